//! Unicode normalisation. A browser has the tables already, and they would be an eighth of the page's size.

#[derive(Clone, Copy)]
pub enum Form {
    /// NFC: an accent and its letter become one character.
    Composed,
    /// NFKC: ligatures, full-width forms and their like become plain as well.
    Compatible,
    /// NFD: an accent follows its letter.
    Decomposed,
}

pub fn normalized(text: String, form: Form) -> String {
    if text.is_ascii() { text } else { by_tables(&text, form) }
}

#[cfg(all(target_arch = "wasm32", feature = "worker"))]
fn by_tables(text: &str, form: Form) -> String {
    js_sys::JsString::from(text).normalize(["NFC", "NFKC", "NFD"][form as usize]).into()
}

#[cfg(not(all(target_arch = "wasm32", feature = "worker")))]
fn by_tables(text: &str, form: Form) -> String {
    use unicode_normalization::UnicodeNormalization;
    match form {
        Form::Composed => text.nfc().collect(),
        Form::Compatible => text.nfkc().collect(),
        Form::Decomposed => text.nfd().collect(),
    }
}
