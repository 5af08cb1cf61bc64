//! The characters of a name in LaTeX's mathematics, written so that pdfLaTeX sets them and our lexer reads them back.
//!
//! `\mathord` and `\hbox` tie a letter to its name. After a plain `G`, a `{\alpha}` would be the operand of an operator.

const GREEK: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho \
    ςvarsigma σsigma τtau υupsilon φvarphi φphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon \
    ΦPhi ΨPsi ΩOmega";
const SIGNS: [(char, &str); 3] = [('^', r"\hat{\ }"), ('~', r"{\sim}"), ('\\', r"{\backslash}")];
/// These mean something to TeX, unless a backslash comes first.
const SPECIAL: &str = "_$#%&{} ";
/// The Latin letters that pdfLaTeX's default fonts lack.
const MISSING: &str = "ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ";
/// In characters.
const LONGEST_ESCAPE: usize = 24;

fn greek() -> impl Iterator<Item = (char, &'static str)> {
    GREEK.split(' ').filter_map(|entry| entry.chars().next().map(|letter| (letter, &entry[letter.len_utf8()..])))
}

/// The letter that a command such as `\varphi` sets.
pub fn greek_letter(command: &str) -> Option<char> {
    greek().find_map(|(letter, name)| (name == command).then_some(letter))
}

pub fn escaped(character: char) -> String {
    if let Some((_, sign)) = SIGNS.iter().find(|(sign, _)| *sign == character) {
        return (*sign).into();
    }
    let is_latin = ('À'..='ſ').contains(&character) && character.is_alphabetic() && !MISSING.contains(character);
    match greek().find(|(letter, _)| *letter == character) {
        Some((_, command)) => format!(r"\mathord{{\{command}}}"),
        None if SPECIAL.contains(character) => format!(r"\{character}"),
        None if character.is_ascii() => character.into(),
        None if is_latin => format!(r"\hbox{{\it {character}}}"),
        None => format!(r"\hbox{{\it [U+{:04X}]}}", u32::from(character)),
    }
}

/// The character that [`escaped`] wrote at the start of this text, and the length of what it wrote.
pub fn unescaped(text: &[char]) -> Option<(char, usize)> {
    if !matches!(text.first()?, '\\' | '{') {
        return Some((text[0], 1)).filter(|&(plain, _)| escaped(plain).len() == 1);
    }
    let start: String = text.iter().take(LONGEST_ESCAPE).collect();
    let inside = |opening: &str, closing| Some(start.strip_prefix(opening)?.split_once(closing)?.0);
    let character = (inside(r"\hbox{\it [U+", ']')
        .and_then(|code| char::from_u32(u32::from_str_radix(code, 16).ok()?)))
    .or_else(|| inside(r"\hbox{\it ", '}')?.chars().next())
    .or_else(|| greek_letter(inside(r"\mathord{\", '}')?))
    .or_else(|| SIGNS.iter().find(|(_, written)| start.starts_with(written)).map(|&(sign, _)| sign))
    .or(text.get(1).copied())?;
    let written = escaped(character);
    start.starts_with(&written).then(|| (character, written.chars().count()))
}
