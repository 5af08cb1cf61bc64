//! Formulas as LaTeX writes them. Fonts and spacing are passed over, so the tokens are those of the typeset formula.

use super::latex_letters::{greek_letter, unescaped};
use crate::logic::{Arithmetic, Binary, Comparison, Unary};
use crate::syntax::characters::is_in_name;
use crate::syntax::lexer::Lexer;
use crate::syntax::token::{AND, IFF, IMPLIES, Kind, OR, XOR};
use crate::syntax::{Code, shortened};

const FONTS: &str = "mathbf mathcal mathsf mathrm mathit mathtt mathbb mathscr mathbin mathrel mathop operatorname text \
    textbf textsf textit texttt textrm textsc mbox boldsymbol bm ensuremath";
const SPACING: &str =
    ", ; : ! \\ ( ) [ ] quad qquad left right big Big bigl bigr Bigl Bigr bigg Bigg nolimits displaystyle";

fn symbol(command: &str) -> Option<Kind> {
    Some(match command {
        "Box" | "square" | "always" | "G" => Kind::Unary(Unary::Always),
        "Diamond" | "diamond" | "lozenge" | "diamondsuit" | "eventually" | "F" => Kind::Unary(Unary::Eventually),
        "bigcirc" | "circ" | "ocircle" | "Circle" | "next" | "X" => Kind::Unary(Unary::Next),
        "until" | "U" => Kind::Binary(Binary::Until),
        "release" | "R" => Kind::Binary(Binary::Release),
        "W" => Kind::Binary(Binary::WeakUntil),
        "neg" | "lnot" | "sim" => Kind::Not,
        "land" | "wedge" | "&" => AND,
        "lor" | "vee" => OR,
        "to" | "rightarrow" | "Rightarrow" | "longrightarrow" | "Longrightarrow" | "implies" | "supset" => IMPLIES,
        "leftrightarrow" | "Leftrightarrow" | "longleftrightarrow" | "Longleftrightarrow" | "iff" | "equiv" => IFF,
        "oplus" | "veebar" => XOR,
        "leadsto" | "rightsquigarrow" => Kind::LeadsTo,
        "top" => Kind::Bool(true),
        "bot" | "perp" => Kind::Bool(false),
        "ne" | "neq" => Kind::Compare(Comparison::Unequal),
        "le" | "leq" | "leqslant" => Kind::Compare(Comparison::AtMost),
        "ge" | "geq" | "geqslant" => Kind::Compare(Comparison::AtLeast),
        "lt" => Kind::Compare(Comparison::Less),
        "gt" => Kind::Compare(Comparison::Greater),
        "times" | "cdot" => Kind::Arithmetic(Arithmetic::Multiply),
        "bmod" | "mod" => Kind::Arithmetic(Arithmetic::Modulo),
        "in" => Kind::In,
        "{" => Kind::Mark('{'),
        "}" => Kind::Mark('}'),
        _ => return None,
    })
}

/// Whether this opens the bound of an operator, as in `F_{\leq 3}` and `F_{[1,3]}`.
fn opens_bound(text: &[char]) -> bool {
    matches!(text, ['_' | '^', '{', '\\', 'l', 'e', ..] | ['_' | '^', '{', '<' | '≤' | '[', ..])
}

/// A name may hold `\_`, and a subscript in braces.
pub fn name_length(text: &[char]) -> usize {
    let mut length = 0;
    loop {
        length += match &text[length..] {
            rest if opens_bound(rest) => return length,
            ['\\', '_', ..] => 2,
            ['_', '{', rest @ ..] => match rest.iter().take_while(|letter| letter.is_alphanumeric()).count() {
                letters @ 1.. if rest.get(letters) == Some(&'}') => letters + 3,
                _ => 1,
            },
            [character, ..] if is_in_name(*character) => 1,
            _ => return length,
        };
    }
}

/// A name in a group that has escaped characters, as "Copy LaTeX" writes it, and its length.
pub fn escaped_name(lexer: &Lexer, start: usize) -> Option<(String, usize)> {
    lexer.latex_groups.filter(|&open| open > 0)?;
    let text = &lexer.characters[start..];
    let quotes = usize::from(text[0] == '"');
    let belongs = |&(next, _): &(char, usize)| is_in_name(next) || quotes > 0 && !"\"`\\".contains(next);
    let (mut name, mut length) = (String::new(), quotes);
    while let Some((character, written)) = unescaped(&text[length..]).filter(belongs) {
        name.push(character);
        length += written;
    }
    let is_whole = if quotes > 0 { text.get(length) == Some(&'"') } else { !name.is_ascii() && !text[0].is_numeric() };
    let is_plain = !name.trim().is_empty() && !name.contains(char::is_control);
    (is_whole && is_plain && length - quotes > name.chars().count()).then_some((name, length + quotes))
}

/// Reads the LaTeX at this place, if there is any, and gives its length.
pub fn read(lexer: &mut Lexer, start: usize) -> Option<usize> {
    let open = lexer.latex_groups.unwrap_or(0);
    let (length, open) = match &lexer.characters[start..] {
        ['$', ..] => (dollars(lexer, start)?, open),
        ['\\', '/', ..] => return None,
        ['\\', next, ..] if next.is_whitespace() => (1, open),
        ['\\', _, ..] => command(lexer, start, open),
        rest if opens_bound(rest) => (2, open + 1),
        ['^', '{', ..] => (lexer.push(Kind::Mark('^'), start, 1) + 1, open + 1),
        ['{', ..] if open > 0 => (1, open + 1),
        ['}', ..] if open > 0 => (1, open - 1),
        _ => return None,
    };
    lexer.latex_groups = Some(open);
    Some(length)
}

/// The length of a `$` or `$$` that opens or closes a formula. One that is part of a name, or stands alone, does neither.
fn dollars(lexer: &mut Lexer, start: usize) -> Option<usize> {
    let (before, rest) = lexer.characters.split_at(start);
    let length = if rest.get(1) == Some(&'$') { 2 } else { 1 };
    let opens = || !before.last().is_some_and(|&last| is_in_name(last)) && rest[length..].contains(&'$');
    (lexer.is_in_math || opens()).then(|| {
        lexer.is_in_math = !lexer.is_in_math;
        length
    })
}

/// Its length, and how many braces are open after it.
fn command(lexer: &mut Lexer, start: usize, open: usize) -> (usize, usize) {
    let rest = &lexer.characters[start + 1..];
    let letters = rest.iter().take_while(|letter| letter.is_ascii_alphabetic()).count().max(1);
    let name: String = rest[..letters].iter().collect();
    let is_listed = |list: &str| list.split_whitespace().any(|listed| listed == name);
    let length = 1 + letters;
    if is_listed(FONTS) {
        let brace = usize::from(rest.get(letters) == Some(&'{'));
        return (length + brace, open + brace);
    }
    let kind = symbol(&name).or_else(|| greek_letter(&name).map(|letter| Kind::Name(letter.to_string().into())));
    if kind.is_none() && is_listed(SPACING) {
        return (length, open);
    }
    if kind.is_none() {
        let help = match &*name {
            "bar" | "overline" => "for a negation, write `\\neg`",
            _ => "write the operator that it stands for, such as `G`, `F`, `U` or `->`",
        };
        let message = format!("the LaTeX command `\\{}` is not known here", shortened(&name));
        lexer.report(Code::Syntax, start, length, message, help);
    }
    (lexer.push(kind.unwrap_or(Kind::Invalid), start, length), open)
}
