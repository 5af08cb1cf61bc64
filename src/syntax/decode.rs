//! Bytes as editors save them, to text.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes a file saved as UTF-8, UTF-16, UTF-32 or Windows-1252, with or without a byte-order mark, and turns every
/// line ending into `\n`.
pub fn decode(bytes: &[u8]) -> String {
    let text = match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => utf32(rest, u32::from_be_bytes),
        _ => match Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or_else(|| unmarked_utf16(bytes)) {
            Some(encoding) => encoding.decode(bytes).0.into_owned(),
            None => utf8_or_legacy(bytes),
        },
    };
    // CRLF that has been converted twice is still one line break.
    text.trim_start_matches('\u{feff}').replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let character = |&chunk| char::from_u32(unit(chunk)).unwrap_or(char::REPLACEMENT_CHARACTER);
    bytes.as_chunks().0.iter().map(character).collect()
}

/// No model holds a NUL, but the high byte of every ASCII character in UTF-16 is one.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros = |offset| bytes.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    (even.max(odd) * 8 > bytes.len()).then_some(if odd > even { UTF_16LE } else { UTF_16BE })
}

/// Line by line, so that one comment pasted in another encoding does not garble the operators elsewhere.
fn utf8_or_legacy(bytes: &[u8]) -> String {
    bytes
        .split_inclusive(|byte| b"\r\n".contains(byte))
        .map(|line| str::from_utf8(line).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(line).0, Into::into))
        .collect()
}
