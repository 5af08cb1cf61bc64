//! What SMV spells in its own way, and how to tell its texts from ours.

use crate::number::Number;
use crate::syntax::characters::is_in_name;
use crate::syntax::lexer::{Lexer, Lexicon, tokenize};
use crate::syntax::token::{IFF, Kind, Token};
use crate::syntax::{Code, Diagnostic, Fix, altl, limits, shortened};

/// The words that start a module or one of its sections.
pub const KEYWORDS: [&str; 20] = [
    "MODULE",
    "VAR",
    "IVAR",
    "FROZENVAR",
    "DEFINE",
    "CONSTANTS",
    "ISA",
    "ASSIGN",
    "INIT",
    "INVAR",
    "TRANS",
    "FAIRNESS",
    "JUSTICE",
    "COMPASSION",
    "LTLSPEC",
    "INVARSPEC",
    "SPEC",
    "CTLSPEC",
    "PSLSPEC",
    "COMPUTE",
];

/// The other words that cannot be names.
pub const OPERATORS: [&str; 28] = [
    "case", "esac", "init", "next", "in", "union", "self", "process", "array", "of", "boolean", "NAME", "IN", "A", "E",
    "AG", "AF", "AX", "EG", "EF", "EX", "ABF", "ABG", "EBF", "EBG", "BU", "word", "integer",
];

pub const LEXICON: Lexicon = Lexicon {
    reserved,
    joined_operators: &[],
    name_length,
    own_token,
    block_comments: &[("/--", "--/")],
    paths_follow: None,
};

fn reserved(word: &str) -> Option<Kind> {
    match word {
        "X" | "F" | "G" | "Y" | "Z" | "O" | "H" | "U" | "V" | "S" | "T" | "xor" | "mod" | "TRUE" | "FALSE" => {
            altl::reserved(word)
        }
        "xnor" => Some(IFF),
        _ => None,
    }
}

pub const NO_WORDS: &str = "use a range, such as `0..255`, with `mod` where it should wrap";

fn own_token(lexer: &mut Lexer, start: usize) -> Option<usize> {
    let rest = &lexer.characters[start..];
    let line = || rest.iter().take_while(|&&character| character != '\n').count();
    let (code, length, message, help) = match *rest {
        [':', '=', ..] => return Some(lexer.push(Kind::Assign, start, 2)),
        ['.', '.', ..] => return None,
        [mark @ ('.' | '?'), ..] => return Some(lexer.push(Kind::Mark(mark), start, 1)),
        ['f' | 'F', '\'', '0'..='9', ..] => return Some(fraction(lexer, start)),
        ['#', ..] => {
            (Code::Unsupported, line(), "there is no preprocessor", "write a `DEFINE`; a comment starts with `--`")
        }
        ['/', '/' | '*', ..] => (Code::Syntax, line(), "this is not a comment in SMV", "a comment starts with `--`"),
        [':', ':', ..] | ['<', '<', ..] | ['>', '>', ..] => {
            (Code::Unsupported, 2, "operators on words are not supported", NO_WORDS)
        }
        ['0', ..] if is_word_constant(rest) => {
            (Code::Unsupported, name_length(rest), "words are not supported", NO_WORDS)
        }
        _ => return None,
    };
    lexer.report(code, start, length, message.into(), help);
    Some(lexer.push(Kind::Invalid, start, length))
}

/// nuXmv's `f'1/2`.
fn fraction(lexer: &mut Lexer, start: usize) -> usize {
    let digits = |from: usize| lexer.characters.iter().skip(from).take_while(|next| next.is_ascii_digit()).count();
    let slash = start + 2 + digits(start + 2);
    let end = if lexer.characters.get(slash) == Some(&'/') { slash + 1 + digits(slash + 1) } else { slash };
    let written = String::from_iter(&lexer.characters[start + 2..end]);
    let value = Some(written).filter(|text| text.len() <= limits::DIGITS).and_then(|text| Number::parse(&text));
    if value.is_none() {
        let help = "write `f'1/2`, with a denominator that is not 0 and at most 300 digits";
        lexer.report(Code::Syntax, start, end - start, "this is not a fraction".into(), help);
    }
    lexer.push(value.map_or(Kind::Invalid, Kind::Decimal), start, end - start)
}

/// As in `0ud8_255`.
fn is_word_constant(text: &[char]) -> bool {
    let rest = if matches!(text.get(1), Some('u' | 's')) { &text[2..] } else { &text[1..] };
    matches!(rest, ['b' | 'B' | 'o' | 'O' | 'd' | 'D' | 'h' | 'H', '0'..='9' | '_', ..])
}

/// A `-` is part of a name, except where it starts `->` or a comment.
fn name_length(text: &[char]) -> usize {
    let belongs = |index: &usize| match text[*index..] {
        ['-', '>', ..] | [] => false,
        ['-', '-', next, ..] => is_in_name(next),
        [character, ..] => is_in_name(character) || matches!(character, '$' | '#' | '-'),
    };
    (0..text.len()).take_while(belongs).count()
}

/// Whether the text starts with `MODULE` and a name. No text in our language does.
pub fn is_start_of(text: &str) -> bool {
    if !text.contains("MODULE") {
        return false;
    }
    let (tokens, _) = tokenize(text, &LEXICON);
    let mut start = tokens.iter().map(|token| &token.kind).filter(|&kind| *kind != Kind::Comment);
    match (start.next(), start.next()) {
        // `MODULE or done` is a formula of ours.
        (Some(Kind::Name(first)), Some(Kind::Name(name))) if &**first == "MODULE" => {
            let is_our_operator = name.split('-').next().and_then(altl::reserved).is_some();
            !is_our_operator || start.filter(|kind| matches!(kind, Kind::Name(word) if &**word == "MODULE")).count() > 0
        }
        _ => false,
    }
}

/// For a text that is not ours either: if it is SMV after a title or a preprocessor line, that is its one error.
pub fn stray_start(text: &str) -> Option<Diagnostic> {
    let is_main = |line: &str| line.split_whitespace().take(2).map(str::to_lowercase).eq(["module", "main"]);
    text.lines().any(is_main).then_some(())?;
    let (mut tokens, _) = tokenize(text, &LEXICON);
    tokens.retain(|token| token.kind != Kind::Comment);
    let first = tokens[0].span;
    let spelling = |token: &Token| &text[token.span.range()];
    if let [sign, word, ..] = &tokens[..]
        && [spelling(sign), spelling(word)] == ["@", "TIME_DOMAIN"]
    {
        let error = Diagnostic::error(
            Code::Unsupported,
            first.to(word.span),
            "`@TIME_DOMAIN` asks for real time, which is not supported",
        );
        return Some(error.with_help("remove this line, and keep the time in a `real` in place of each `clock`"));
    }
    if spelling(&tokens[0]).eq_ignore_ascii_case("module") && spelling(&tokens[0]) != "MODULE" {
        // `init(x)` is rightly in lower case.
        let sections = tokens.windows(2).filter(|pair| spelling(&pair[0]) != "init" || pair[1].kind != Kind::Mark('('));
        let in_capitals = |pair: &[Token]| {
            let keyword = KEYWORDS.into_iter().find(|keyword| keyword.eq_ignore_ascii_case(spelling(&pair[0])));
            keyword
                .filter(|_| !matches!(pair[1].kind, Kind::Mark(':' | ',' | ';' | '}' | ')') | Kind::Assign))
                .map(|keyword| (pair[0].span, keyword))
        };
        let fix = Fix::new("Write the keywords in upper case", sections.filter_map(in_capitals));
        let error = Diagnostic::error(Code::Syntax, first, "SMV's keywords are upper case");
        return Some(error.with_help("write `MODULE`, `VAR`, `ASSIGN` and so on").with_fixes([fix]));
    }
    let message = format!("this looks like SMV, but starts with `{}`", shortened(&text[first.range()]));
    let help = "start with `MODULE`; a comment starts with `--`, and there is no preprocessor";
    Some(Diagnostic::error(Code::Syntax, first, message).with_help(help))
}
