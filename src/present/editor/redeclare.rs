//! The edit that a click on a variable makes to the text.

use crate::syntax::altl::spelt;
use crate::syntax::ast::{Declaration, VariableKind};
use crate::syntax::lexer::tokenize;
use crate::syntax::token::Kind;
use crate::syntax::{Language, parse_ours};

/// The text of a formula file, with one of its variables declared as an input or as an output.
pub fn redeclare(text: &str, name: &str, as_input: bool) -> String {
    let keyword = if as_input { "input" } else { "output" };
    let file = parse_ours(text).file;
    let mut edited = text.to_string();
    for (declaration, start) in &file.bodies[0] {
        let Declaration::Variables(VariableKind::Input | VariableKind::Output, names, _, _) = declaration else {
            continue;
        };
        let Some(index) = names.iter().position(|found| *found.text == *name) else { continue };
        if names.len() == 1 {
            edited.replace_range(start.range(), keyword);
            return edited;
        }
        let (tokens, _) = tokenize(text, Language::Altl.lexicon());
        let mark = |mark| tokens.iter().find(|token| token.span > *start && token.kind == Kind::Mark(mark));
        let (Some(colon), Some(semicolon)) = (mark(':'), mark(';')) else { return edited };
        let ty = &text[colon.span.to(semicolon.span).range()];
        edited.insert_str(semicolon.span.range().end, &format!("\n{keyword} {}{ty}", spelt(name)));
        let with_its_comma = match index {
            0 => names[0].span.range().start..names[1].span.range().start,
            _ => names[index - 1].span.range().end..names[index].span.range().end,
        };
        edited.replace_range(with_its_comma, "");
        return edited;
    }
    edited.insert_str(file.top(text).range().start, &format!("{keyword} {}: bool;\n", spelt(name)));
    edited
}
