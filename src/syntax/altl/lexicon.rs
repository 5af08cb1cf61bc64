//! The tokens that our language has and the others lack: other tools' arrows and comments, and names in quotes.

use super::words::{CONTEXTUAL_KEYWORDS, KEYWORDS, QUANTIFIERS, reserved};
use super::{latex, prompts};
use crate::logic::{Arithmetic, Comparison};
use crate::syntax::characters::is_in_name;
use crate::syntax::lexer::{ENTAILMENT, Lexer, Lexicon};
use crate::syntax::token::{IFF, IMPLIES, Kind};
use crate::syntax::{Code, Diagnostic, Fix, Form, OPENING_QUOTES, normalized, shortened};

pub const LEXICON: Lexicon = Lexicon {
    reserved,
    joined_operators: &["GF", "FG"],
    name_length: latex::name_length,
    own_token,
    block_comments: &[("/*", "*/")],
    paths_follow: Some("using"),
};

/// The declarations that hold no formula.
const NAMING_KEYWORDS: [&str; 9] = ["shared", "type", "const", "param", "input", "output", "var", "component", "using"];
/// To take these for comments would drop a part of a Promela text in silence.
const DIRECTIVES: [&str; 5] = ["define", "include", "ifdef", "ifndef", "undef"];

/// Whether a name can only be written in quotes.
pub fn needs_quotes(name: &str) -> bool {
    let is_operator = match reserved(name) {
        Some(kind) => !matches!(kind, Kind::Binary(_)),
        None => LEXICON.joined_operators.contains(&name),
    };
    let starts_well =
        name.starts_with(|first: char| first == '_' || first.is_alphanumeric() && !first.is_ascii_digit());
    is_operator || !starts_well || !name.chars().all(is_in_name)
}

/// A name as a text must write it.
pub fn spelt(name: &str) -> String {
    if needs_quotes(name) { format!("\"{name}\"") } else { name.into() }
}

fn own_token(lexer: &mut Lexer, start: usize) -> Option<usize> {
    if let Some((name, length)) = latex::escaped_name(lexer, start) {
        return Some(lexer.push(Kind::Name(normalized(name, Form::Composed).into()), start, length));
    }
    let (kind, length) = match lexer.characters[start..] {
        ['-', '-', '>', ..] if follows_operand(lexer) => (IMPLIES, 3),
        ['<', '-', '-', '>', ..] | ['<', '=', '=', '>', ..] if follows_operand(lexer) => (IFF, 4),
        ['<', '-', '-', '-', '>', ..] if follows_operand(lexer) => (IFF, 5),
        ['=', '=', '>', ..] => (IMPLIES, 3),
        ['~' | '∼', '>', ..] => (Kind::LeadsTo, 2),
        ['⇝' | '↝' | '⤳' | '⟿', ..] => (Kind::LeadsTo, 1),
        ['/', '=', ..] => (Kind::Compare(Comparison::Unequal), 2),
        ['|', '=', ..] => {
            lexer.report(Code::Syntax, start, 2, "`|=` is no operator".into(), ENTAILMENT);
            (Kind::Invalid, 2)
        }
        [':', '=', ..] => (Kind::Assign, 2),
        ['∀', ..] => (Kind::Name("forall".into()), 1),
        ['∃', ..] => (Kind::Name("exists".into()), 1),
        ['.', '.', ..] => (Kind::Dots, 2),
        ['.', ..] if lexer.open_quantifiers > 0 => {
            lexer.open_quantifiers -= 1;
            (Kind::Mark('.'), 1)
        }
        [':', ..] => {
            let is_quantifier = |kind: &Kind| matches!(kind, Kind::Name(word) if QUANTIFIERS.contains(&&**word));
            let is_bound = matches!(&lexer.tokens[..], [.., before, _] if is_quantifier(&before.kind));
            lexer.open_quantifiers += usize::from(is_bound);
            return None;
        }
        ['@', 'F' | 'P', next, ..] if is_in_name(next) && start > 0 && is_in_name(lexer.characters[start - 1]) => {
            warn_of_location(lexer, start);
            return None;
        }
        ['∈', ..] => (Kind::In, 1),
        ['%', ..] => (Kind::Arithmetic(Arithmetic::Modulo), 1),
        ['?', ..] => (Kind::Mark('?'), 1),
        ['~', ..] => {
            lexer.tildes.push(lexer.span(start, 1));
            return None;
        }
        ['#', ..] => hash_comment(lexer, start),
        [quote, ..] if OPENING_QUOTES.contains(&quote) => match prompts::length(lexer, start) {
            Some(length) => (Kind::Prompt, length),
            None => quoted_name(lexer, start),
        },
        _ => return latex::read(lexer, start),
    };
    Some(lexer.push(kind, start, length))
}

/// Whether the last token ends an operand in a formula. Elsewhere `-->` starts a comment, as `--` does.
fn follows_operand(lexer: &Lexer) -> bool {
    let is_one_of = |kind: &Kind, words: &[&str]| matches!(kind, Kind::Name(word) if words.contains(&&**word));
    match lexer.statement() {
        _ if lexer.is_in_list => false,
        [] => false,
        [only] if is_one_of(&only.kind, &KEYWORDS) || is_one_of(&only.kind, &CONTEXTUAL_KEYWORDS) => false,
        [first, second, ..]
            if (is_one_of(&first.kind, &NAMING_KEYWORDS) || is_one_of(&first.kind, &["contract"]))
                && matches!(second.kind, Kind::Name(_)) =>
        {
            false
        }
        // `R --> p` starts with the name `R`, and in `p R --> note` an operand is still to come.
        [.., before, last] if matches!(last.kind, Kind::Binary(_)) => {
            !before.kind.ends_operand() || is_one_of(&before.kind, &KEYWORDS)
        }
        [.., last] => last.kind.ends_operand() || matches!(last.kind, Kind::Binary(_)),
    }
}

/// `P@Finished` is a process at a label to Spin, and `P @F inished` here.
fn warn_of_location(lexer: &mut Lexer, start: usize) {
    let before = lexer.characters[..start].iter().rev().take_while(|&&letter| is_in_name(letter)).count();
    let after = lexer.characters[start + 1..].iter().take_while(|&&letter| is_in_name(letter)).count();
    let word: String = lexer.characters[start - before..=start + after].iter().collect();
    let span = lexer.span(start - before, before + 1 + after);
    let operator: String = lexer.characters[start..start + 2].iter().collect();
    let offers = [format!("\"{word}\""), word.replacen(&operator, &format!(" {operator} "), 1)];
    let warning =
        Diagnostic::warning(Code::DoubtfulReading, span, format!("this is read as `{}`", shortened(&offers[1])))
            .with_help(format!("for one name, write `{}`", shortened(&offers[0])));
    lexer.warn(warning.with_fixes(offers.map(|offer| Fix::write(span, &offer))));
}

fn line_from(lexer: &Lexer, start: usize) -> impl Iterator<Item = char> {
    lexer.characters[start..].iter().copied().take_while(|&character| character != '\n')
}

fn hash_comment(lexer: &mut Lexer, start: usize) -> (Kind, usize) {
    let word: String = line_from(lexer, start + 1).take_while(char::is_ascii_alphabetic).collect();
    let length = line_from(lexer, start).count();
    if DIRECTIVES.contains(&&*word) {
        let help = "for an abbreviation, write `define busy = n > 0;`";
        lexer.report(
            Code::Unsupported,
            start,
            1 + word.len(),
            format!("there is no preprocessor to read `#{word}`"),
            help,
        );
    } else if start > 0 && is_in_name(lexer.characters[start - 1]) && length > 1 {
        lexer.report(
            Code::Syntax,
            start,
            1,
            "a name cannot hold `#`".into(),
            "put the name in quotes, or a space before the comment",
        );
    } else if is_inequality(lexer, start) {
        lexer.report(
            Code::Syntax,
            start,
            1,
            "`#` would start a comment".into(),
            "for \"not equal\", write `!=`; for a comment, `//`",
        );
    } else {
        return (Kind::Comment, length);
    }
    (Kind::Invalid, length)
}

/// Whether a `#` looks like TLA+'s: it stands between an operand and a number, a letter, or a word that a formula goes on from.
fn is_inequality(lexer: &Lexer, start: usize) -> bool {
    let before = lexer.characters[..start].iter().rev().find(|&&character| character != ' ');
    let line: String = line_from(lexer, start + 1).collect();
    let rest = line.trim().trim_start_matches(is_in_name);
    let word = &line.trim()[..line.trim().len() - rest.len()];
    let is_short = word.chars().count() == 1 || word.parse::<u64>().is_ok();
    let goes_on = [")", "&", "|", "->", "=>", "/\\", "\\/"].iter().any(|sign| rest.trim_start().starts_with(sign));
    before != Some(&'\n') && follows_operand(lexer) && !word.is_empty() && (goes_on || is_short && rest.is_empty())
}

fn quoted_name(lexer: &mut Lexer, start: usize) -> (Kind, usize) {
    let name: String =
        line_from(lexer, start + 1).take_while(|character| !['"', '“', '”'].contains(character)).collect();
    let length = 1 + name.chars().count();
    if line_from(lexer, start + length).next().is_none() {
        let help = "close it on the same line; the next value of x is `x'`";
        lexer.report(Code::Syntax, start, 1, "this quote is never closed".into(), help);
        return (Kind::Invalid, length);
    }
    // Messages mark code with backticks, and other tools take a backslash for an escape.
    if name.trim().is_empty() || name.contains(|character: char| character.is_control() || "`\\".contains(character)) {
        let help = "a name in quotes is not empty, and has no backtick, backslash or control character";
        lexer.report(Code::Syntax, start, length + 1, "this cannot be a name".into(), help);
        return (Kind::Invalid, length + 1);
    }
    let name = name.chars().map(|character| if character.is_whitespace() { ' ' } else { character }).collect();
    (Kind::Name(normalized(name, Form::Composed).into()), length + 1)
}
