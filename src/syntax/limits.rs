//! Input past these limits is refused at once, by a message that names the limit.

use super::{Code, Diagnostic, Span};

pub const TEXT_BYTES: usize = 4 << 20;
pub const NESTING: usize = 5_000;
/// Of `F<=` and its like, which are counted, and of `X^` and its like, which take a latch for each step.
pub const BOUND: i128 = 10_000;
pub const POWER: i128 = 1_000;
pub const RANGE_END: i128 = 1 << 31;
/// The digits of a decimal, and its exponent.
pub const DIGITS: usize = 300;
/// The machine words of a constant that is calculated from others. Each product could double them.
pub const CONSTANT_WORDS: u64 = 128;
pub const COMPONENTS: usize = 1_000;
/// Operators, operands and declarations, once copies, `define`s and bounds are expanded.
pub const EXPANSION: usize = 5_000_000;
/// What one step of a bounded operator counts toward [`EXPANSION`]: rewriting makes about this many nodes of it.
pub const BOUND_STEP_COST: usize = 20;
/// A student's answer gets far less than a model, so that no one of a class holds up the rest.
pub const ANSWER_BYTES: usize = 10_000;
pub const ANSWER_EXPANSION: usize = 250_000;
/// Past this many errors of syntax, a parser stops.
pub const SYNTAX_ERRORS: usize = 50;

pub fn too_much_text() -> Diagnostic {
    Diagnostic::error(Code::Limit, Span::default(), "the text is longer than the limit of 4 MB")
        .with_help("split the model, or shorten it with `define` and component copies")
}

pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error(Code::Limit, span, "this is nested deeper than the nesting limit of 5,000")
        .with_help("a flat chain of `&` or `|` needs no brackets, and does not count as nesting")
}

pub fn too_many_components(span: Span) -> Diagnostic {
    Diagnostic::error(Code::Limit, span, "the model has more than the limit of 1,000 components")
        .with_help("copies count, and so do the components inside them")
}

pub fn too_large_expanded(span: Span) -> Diagnostic {
    Diagnostic::error(Code::Limit, span, "the model expands past the size limit of 5,000,000 nodes").with_help(
        "copies, arrays, quantifiers, bounds, wide products and each statement that uses a `define` add to the size",
    )
}

pub fn too_long_constant(span: Span) -> Diagnostic {
    Diagnostic::error(Code::Limit, span, "this constant is past the limit of about 2,400 digits")
        .with_help("round the numbers that it is calculated from")
}
