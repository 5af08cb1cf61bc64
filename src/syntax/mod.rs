//! Text to a tree with spans, diagnostics, and formulas back to text. Each language has a folder of its own.
//!
//! Nothing here recurses on the input, so no nesting can overflow the stack.

mod added;
pub mod altl;
pub mod ast;
mod characters;
mod code;
mod conventions;
mod cursor;
mod decode;
mod diagnostic;
pub mod expression;
pub mod faults;
mod fix;
mod language;
pub mod lexer;
pub mod limits;
pub mod linearity;
mod normalize;
pub mod ocra;
pub mod printer;
pub mod smv;
mod span;
mod suggestions;
pub mod token;
mod wording;

pub use added::AddedFormulas;
pub use characters::{OPENING_QUOTES, grouped, shortened};
pub use code::Code;
pub use conventions::{Conventions, Notation};
pub use decode::decode;
pub use diagnostic::{Diagnostic, record};
pub use fix::Fix;
pub use language::Language;
pub use lexer::ENTAILMENT;
pub use normalize::{Form, normalized};
pub use span::Span;
pub use suggestions::{Help, MOST_COMPARED, Misspelt, closest};
pub use wording::Wording;

use crate::logic::Oracle;

impl Language {
    /// By how the text starts. A file's name is never asked, since a paste or a link has none.
    pub fn of(text: &str) -> Self {
        if ocra::is_start_of(text) {
            Self::Ocra
        } else if smv::is_start_of(text) {
            Self::Smv
        } else {
            Self::Altl
        }
    }

    pub fn lexicon(self) -> &'static lexer::Lexicon {
        match self {
            Self::Altl => &altl::LEXICON,
            Self::Ocra => &ocra::LEXICON,
            Self::Smv => &smv::LEXICON,
        }
    }
}

/// What a front end has made of a text. It is all of the text unless a diagnostic is an error.
pub struct Source {
    pub file: ast::File,
    /// An SMV file is typed as it is flattened, so it gives this in place of the declarations of its tree.
    pub program: Option<smv::flat::FlatProgram>,
    pub diagnostics: Vec<Diagnostic>,
}

impl From<(ast::File, Vec<Diagnostic>)> for Source {
    fn from((file, diagnostics): (ast::File, Vec<Diagnostic>)) -> Self {
        Self { file, program: None, diagnostics }
    }
}

/// The oracle decides whether an SMV file has an erroneous state, where that is hard.
pub fn parse(text: &str, oracle: Oracle) -> Source {
    if text.len() > limits::TEXT_BYTES {
        return (ast::File::new(text, Language::Altl), vec![limits::too_much_text()]).into();
    }
    match Language::of(text) {
        Language::Altl => parse_ours(text),
        Language::Ocra => ocra::parse(text).into(),
        Language::Smv => {
            let (file, program, diagnostics) = smv::parse(text, oracle);
            Source { file, program, diagnostics }
        }
    }
}

/// The same for a text that is known to be in our language and within the limit. It links no other parser.
pub fn parse_ours(text: &str) -> Source {
    let (mut file, diagnostics) = altl::parse(text);
    let has_errors = diagnostics.iter().any(Diagnostic::is_error);
    let stray = has_errors.then(|| ocra::stray_start(text).or_else(|| smv::stray_start(text))).flatten();
    file.is_misshapen |= stray.is_some();
    (file, stray.map_or(diagnostics, |error| vec![error])).into()
}

#[cfg(test)]
mod tests;
