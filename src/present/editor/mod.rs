//! What the editor knows of a language, all of it from the real front end. Offsets here count UTF-16 units, as the
//! editor does.

pub mod analysis;
pub mod highlight;
pub mod redeclare;

const FUNCTIONS: [&str; 4] = ["run", "end", "next", "ite"];

fn utf16_len(text: &str) -> usize {
    text.encode_utf16().count()
}

#[cfg(test)]
mod tests;
