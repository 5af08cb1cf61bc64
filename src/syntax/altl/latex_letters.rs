//! The characters of a name in LaTeX's mathematics, written so that pdfLaTeX sets them and our lexer reads them back.

const GREEK: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho \
    ςvarsigma σsigma τtau υupsilon φvarphi φphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon \
    ΦPhi ΨPsi ΩOmega";
const SIGNS: [(char, &str); 3] = [('^', r"\hat{\ }"), ('~', r"{\sim}"), ('\\', r"{\backslash}")];
/// These mean something to TeX, unless a backslash comes first.
const SPECIAL: &str = "_$#%&{} ";
/// The Latin letters that pdfLaTeX's default fonts lack.
const MISSING: &str = "ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ";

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
        Some((_, command)) => format!(r"{{\{command}}}"),
        None if SPECIAL.contains(character) => format!(r"\{character}"),
        None if character.is_ascii() => character.into(),
        None if is_latin => format!(r"\textit{{{character}}}"),
        None => format!(r"\textit{{[U+{:04X}]}}", u32::from(character)),
    }
}

/// The character that [`escaped`] wrote at the start of this text, and the length of what it wrote.
pub fn unescaped(text: &[char]) -> Option<(char, usize)> {
    let until = |rest: &[char], end| rest.iter().take(16).take_while(|&&next| next != end).collect::<String>();
    let starts_with = |written: &str| written.chars().eq(text.iter().copied().take(written.chars().count()));
    let sign = || SIGNS.iter().find(|(_, written)| starts_with(written)).map(|&(sign, _)| sign);
    let character = match text {
        ['\\', 't', 'e', 'x', 't', 'i', 't', '{', '[', 'U', '+', rest @ ..] => {
            char::from_u32(u32::from_str_radix(&until(rest, ']'), 16).ok()?)?
        }
        ['\\', 't', 'e', 'x', 't', 'i', 't', '{', letter, ..] => *letter,
        ['{', '\\', rest @ ..] => greek_letter(&until(rest, '}')).or_else(sign)?,
        ['\\', special, ..] => sign().unwrap_or(*special),
        _ => *text.first()?,
    };
    let written = escaped(character);
    starts_with(&written).then(|| (character, written.chars().count()))
}
