//! What the editor knows of a language, all of it from the real front end. Offsets here count UTF-16 units, as the
//! editor does.

pub mod analysis;
pub mod highlight;
pub mod insert;
pub mod likeness;
pub mod prose;
pub mod redeclare;

const FUNCTIONS: [&str; 8] = ["run", "end", "state", "next", "ite", "abs", "min", "max"];

fn utf16_len(text: &str) -> usize {
    text.encode_utf16().count()
}

fn byte_offset(text: &str, position: usize) -> usize {
    let mut units = 0;
    let before = text.chars().take_while(|character| {
        units += character.len_utf16();
        units <= position
    });
    before.map(char::len_utf8).sum()
}

#[cfg(test)]
mod tests;
