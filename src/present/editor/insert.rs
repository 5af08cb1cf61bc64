//! The edit that adds declarations to a text, such as the schedule that rules out some cuts.

use crate::syntax::ast::Declaration;
use crate::syntax::lexer::tokenize;
use crate::syntax::token::Kind;
use crate::syntax::{Language, parse_ours};

/// They go at the end, but before the formulas that stand alone, since nothing may follow those.
pub fn with_declarations(text: &str, lines: &str) -> String {
    let file = parse_ours(text).file;
    let formulas = file.bodies[0].iter().rev().take_while(|(found, _)| matches!(found, Declaration::Formula(..)));
    let Some((_, formula)) = formulas.last() else { return format!("{}\n\n{lines}\n", text.trim_end()) };
    let (tokens, _) = tokenize(text, Language::Altl.lexicon());
    let before = &tokens[..tokens.partition_point(|token| token.span.start < formula.start)];
    let code = before.iter().rposition(|token| token.kind != Kind::Comment);
    let mut place = code.map_or(0, |index| before[index].span.range().end);
    // A comment on the line of the last declaration stays with it.
    for comment in code.map_or(&[][..], |index| &before[index + 1..]) {
        if !text[place..comment.span.range().start].contains('\n') {
            place = comment.span.range().end;
        }
    }
    format!("{}\n\n{lines}\n\n{}", &text[..place], text[place..].trim_start()).trim_start().into()
}
