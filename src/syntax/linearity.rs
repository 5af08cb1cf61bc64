//! What every language refuses of arithmetic on `int` and `real`.

use super::{Code, Diagnostic, Span, limits, shortened};
use crate::logic::{Arithmetic, Function, calculate};
use crate::number::Number;

const USE_RANGES: &str = "make one side a constant, or give the variables ranges, such as `0..100`";

/// For an operation with an unbounded operand, given those operands that are constant. Gives its value if both are.
pub fn check(
    operator: Arithmetic,
    is_real: bool,
    constants: [Option<&Number>; 2],
    span: Span,
) -> Result<Option<Number>, Diagnostic> {
    let refuse = |code, message: &str, help: &str| Err(Diagnostic::error(code, span, message).with_help(help));
    match (operator, constants) {
        (Arithmetic::Modulo, _) if is_real => {
            refuse(Code::Type, "`mod` needs integers, and this has a real", "a quotient of reals leaves no remainder")
        }
        (Arithmetic::Multiply, [None, None]) => {
            refuse(Code::Unsupported, "a product of two variables is not linear", USE_RANGES)
        }
        (Arithmetic::Divide | Arithmetic::Modulo, [_, None]) => {
            let help = "divide by a constant, or give the variables ranges, such as `1..100`";
            refuse(Code::Unsupported, "a division by a variable is not linear", help)
        }
        (_, [Some(a), Some(b)]) => Some(calculate(Function::Arithmetic(operator), is_real, a, b))
            .filter(|value| value.extra_words() <= limits::CONSTANT_WORDS)
            .map(Some)
            .ok_or_else(|| limits::too_long_constant(span)),
        _ => Ok(None),
    }
}

pub fn real_assigned(variable: &str, span: Span) -> Diagnostic {
    let message = format!("this is a real, and `{}` is not", shortened(variable));
    Diagnostic::error(Code::Type, span, message).with_help("declare it as a `real`, or calculate with integers")
}

/// For a quotient of integers that stands beside a real.
pub fn truncation(text: &str, span: Span) -> Diagnostic {
    let message = format!("`{}` divides integers, so it drops the fraction", shortened(&text[span.range()]));
    Diagnostic::warning(Code::DoubtfulReading, span, message)
        .with_help("for the exact quotient, write a decimal on one side, as in `1 / 2.0`")
}
