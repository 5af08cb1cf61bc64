//! What OCRA spells in its own way, and how to tell its texts from ours.

use crate::logic::{Binary, Unary};
use crate::syntax::characters::is_in_name;
use crate::syntax::lexer::{Lexer, Lexicon, tokenize};
use crate::syntax::token::Kind;
use crate::syntax::{Code, Diagnostic, altl, shortened};

pub const KEYWORDS: [&str; 13] = [
    "COMPONENT",
    "INTERFACE",
    "REFINEMENT",
    "INPUT",
    "OUTPUT",
    "PORT",
    "PARAMETER",
    "DEFINE",
    "CONTRACT",
    "REFINEDBY",
    "SUB",
    "CONNECTION",
    "CONSTRAINT",
];

/// The temporal operators, as an editor offers them.
pub const OPERATORS: [&str; 14] = [
    "always",
    "never",
    "in the future",
    "then",
    "until",
    "releases",
    "historically",
    "in the past",
    "previously",
    "since",
    "next",
    "change",
    "rise",
    "fall",
];

const NO_PREPROCESSOR: &str = "paste an included file in its place, and write a DEFINE for a macro";

pub const LEXICON: Lexicon = Lexicon {
    reserved,
    joined_operators: &[],
    name_length,
    own_token,
    block_comments: &[("/*", "*/"), ("/--", "--/")],
    paths_follow: None,
};

/// The token that a word stands for, unless it is a name. Letters such as `G` are names here: ports have them.
pub fn reserved(word: &str) -> Option<Kind> {
    Some(match word {
        "always" => Kind::Unary(Unary::Always),
        "then" => Kind::Unary(Unary::Next),
        "historically" => Kind::Unary(Unary::Historically),
        "previously" => Kind::Unary(Unary::Yesterday),
        "until" => Kind::Binary(Binary::Until),
        "releases" => Kind::Binary(Binary::Release),
        "since" => Kind::Binary(Binary::Since),
        // An enumeration may list these. Where none does, `names` takes them for the Booleans.
        "True" | "False" => return None,
        _ => return altl::reserved(word).filter(|kind| !matches!(kind, Kind::Unary(_) | Kind::Binary(_))),
    })
}

/// The symbols that our language lacks.
fn own_token(lexer: &mut Lexer, start: usize) -> Option<usize> {
    let (kind, length) = match lexer.characters[start..] {
        [':', '=', ..] => (Kind::Assign, 2),
        ['.', '.', ..] => return None,
        ['#', first, ..] if first.is_alphabetic() => {
            let rest = &lexer.characters[start..];
            let line = rest.iter().take_while(|&&character| character != '\n').count();
            let word: String = rest[1..].iter().take_while(|letter| letter.is_alphabetic()).collect();
            let message = format!("`#{}` is not supported, since there is no preprocessor", shortened(&word));
            lexer.report(Code::Unsupported, start, 1 + word.chars().count(), message, NO_PREPROCESSOR);
            return Some(lexer.push(Kind::Comment, start, line));
        }
        [mark @ ('.' | '?' | '@'), ..] => (Kind::Mark(mark), 1),
        _ => return None,
    };
    Some(lexer.push(kind, start, length))
}

/// A `-` is part of a name only before more of it, so that `a->b` and `a--` read as they look.
fn name_length(text: &[char]) -> usize {
    let belongs = |index: &usize| match text[*index..] {
        ['-', next, ..] => is_in_name(next),
        [character, ..] => is_in_name(character) || matches!(character, '$' | '#'),
        [] => false,
    };
    (0..text.len()).take_while(belongs).count()
}

/// Whether the text starts with `@requires`, or with `COMPONENT` and a name. No text in our language does.
pub fn is_start_of(text: &str) -> bool {
    if !text.contains("COMPONENT") && !text.contains("requires") {
        return false;
    }
    let (tokens, _) = tokenize(text, &LEXICON);
    let start: Vec<&Kind> =
        tokens.iter().map(|token| &token.kind).filter(|&kind| *kind != Kind::Comment).take(4).collect();
    // `COMPONENT U done` is a formula of ours, but a name never follows a name in one.
    let is_our_operator = |name: &str| name.split('-').next().and_then(altl::reserved).is_some();
    match start[..] {
        [Kind::Mark('@'), Kind::Name(word), ..] => &**word == "requires",
        [Kind::Name(first), Kind::Name(name), ref rest @ ..] if &**first == "COMPONENT" => {
            let is_name = |kind: &Kind| matches!(kind, Kind::Name(name) if !is_our_operator(name));
            !is_our_operator(name) || rest.len() == 2 && rest.iter().all(|kind| is_name(kind))
        }
        _ => false,
    }
}

/// For a text that is not ours either: if it is OCRA after a title or a preprocessor line, that is its one error.
pub fn stray_start(text: &str) -> Option<Diagnostic> {
    if !text.contains("INTERFACE") {
        return None;
    }
    let (mut tokens, _) = tokenize(text, &LEXICON);
    tokens.retain(|token| token.kind != Kind::Comment);
    let has = |word: &str| tokens.iter().any(|token| matches!(&token.kind, Kind::Name(name) if **name == *word));
    let first = tokens[0].span;
    let message = format!("this looks like OCRA, but starts with `{}`", shortened(&text[first.range()]));
    let help = "start with `@requires` or `COMPONENT`; a comment starts with `--`, and there is no preprocessor";
    ["COMPONENT", "INTERFACE", "system"]
        .into_iter()
        .all(has)
        .then(|| Diagnostic::error(Code::Syntax, first, message).with_help(help))
}
