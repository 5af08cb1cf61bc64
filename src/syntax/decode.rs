//! Bytes as editors save them, to text.

/// Where Windows-1252 differs from Latin-1: the bytes from 0x80 on. A library would bring 150 KB of other encodings'
/// tables into the page.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

type Utf16Order = fn([u8; 2]) -> u16;

/// Decodes a file saved as UTF-8, UTF-16, UTF-32 or Windows-1252, with or without a byte-order mark, and turns every
/// line ending into `\n`.
pub fn decode(bytes: &[u8]) -> String {
    let text = match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => utf32(rest, u32::from_be_bytes),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] => String::from_utf8_lossy(rest).into_owned(),
        _ => unmarked_utf16(bytes).map_or_else(|| utf8_or_legacy(bytes), |unit| utf16(bytes, unit)),
    };
    // CRLF that has been converted twice is still one line break.
    text.trim_start_matches('\u{feff}').replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let character = |&chunk| char::from_u32(unit(chunk)).unwrap_or(char::REPLACEMENT_CHARACTER);
    bytes.as_chunks().0.iter().map(character).collect()
}

fn utf16(bytes: &[u8], unit: Utf16Order) -> String {
    let (pairs, odd_byte) = bytes.as_chunks();
    let units: Vec<u16> = pairs.iter().map(|&pair| unit(pair)).chain(odd_byte.iter().map(|_| 0xfffd)).collect();
    String::from_utf16_lossy(&units)
}

/// No model holds a NUL, but the high byte of every ASCII character in UTF-16 is one.
fn unmarked_utf16(bytes: &[u8]) -> Option<Utf16Order> {
    let zeros = |offset| bytes.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    let even = zeros(0);
    let odd = zeros(1);
    (even.max(odd) * 8 > bytes.len()).then_some(if odd > even { u16::from_le_bytes } else { u16::from_be_bytes })
}

/// Line by line, so that one comment pasted in another encoding does not garble the operators elsewhere.
fn utf8_or_legacy(bytes: &[u8]) -> String {
    let legacy = |&byte: &u8| WINDOWS_1252.chars().nth(byte.wrapping_sub(0x80).into()).unwrap_or(byte.into());
    bytes
        .split_inclusive(|byte| b"\r\n".contains(byte))
        .map(|line| str::from_utf8(line).map_or_else(|_| line.iter().map(legacy).collect(), String::from))
        .collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn windows_1252_is_decoded_as_the_standard_says() {
        let bytes: Vec<u8> = (b' '..=255).collect();
        assert_eq!(super::decode(&bytes), encoding_rs::WINDOWS_1252.decode(&bytes).0);
    }
}
