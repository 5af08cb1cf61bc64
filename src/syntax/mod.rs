//! Text to a tree with spans, diagnostics, and formulas back to text.
//!
//! Nothing here recurses on the input, so no nesting can overflow the stack.

mod advice;
pub mod ast;
mod declarations;
mod decode;
mod diagnostic;
mod expression;
pub mod lexer;
pub mod limits;
mod parser;
pub mod printer;

pub use declarations::KEYWORDS;
pub use decode::decode;
pub use diagnostic::{Diagnostic, Span, closest, record, shortened};
pub use parser::parse;

#[cfg(test)]
mod tests;
