//! Random formulas, with every operator and every kind of term.

use std::ops::RangeInclusive;

use super::property::{Text, either, fill, pick};

pub const DECLARATIONS: &str = "input i, j: bool; input n: 0..2; output o, p: bool; output m: -1..1; \
    output e: {red, amber, green}; param v: 0..2;";

/// Any formula over [`DECLARATIONS`], of one of these depths.
pub fn formula(depths: RangeInclusive<usize>) -> Text {
    let mut by_depth = vec![pick(&["o", "p", "i", "j", "o", "p", "true", "false", "e = red", "m < v", "n = 1"])];
    while by_depth.len() <= *depths.end() {
        by_depth.push(deeper_than(&by_depth));
    }
    either(by_depth.drain(depths).map(|formula| (1, formula)))
}

/// `shallower` has the formulas of each lesser depth, here and below.
fn deeper_than(shallower: &[Text]) -> Text {
    let operand = &either(shallower.iter().rev().take(2).map(|formula| (1, formula.clone())));
    let number = &number(&shallower[..shallower.len() - 1]);
    let bounded = &pick(&["F<=", "G<=", "O<=", "H<=", "X^", "Y^", "Z^"]);
    either([
        (4, fill("$ (#)", [&pick(&["!", "X", "X", "F", "G", "Y", "Z", "O", "H"]), operand])),
        (1, fill("$$ (#)", [bounded, &pick(&["0", "1", "2", "4", "5"]), operand])),
        (2, fill("(#) $ (#)", [operand, &pick(&["U", "U", "R", "W", "S", "T"]), operand])),
        (2, fill("(#) $ (#)", [operand, &pick(&["&", "|", "->", "<->", "xor"]), operand])),
        (1, term(shallower, &pick(&["o", "i", "p", "((o & !i) = p)"]))),
        (2, fill("$ $ $", [number, &pick(&["=", "=", "!=", "<", "<=", ">", ">="]), number])),
    ])
}

fn number(shallower: &[Text]) -> Text {
    let term = &term(shallower, &pick(&["m", "n", "m", "v", "1", "(-2)"]));
    either([
        (8, term.clone()),
        (1, fill("(# $ #)", [term, &pick(&["+", "-", "*"]), term])),
        (1, fill("(# $ $)", [term, &pick(&["/", "mod"]), &pick(&["2", "(n + 1)", "(m - 2)"])])),
    ])
}

fn term(shallower: &[Text], leaf: &Text) -> Text {
    shallower.iter().fold(leaf.clone(), |term, condition| {
        either([
            (2, leaf.clone()),
            (1, fill("next(#)", [&term])),
            (2, fill("(# $ ($))", [&term, &pick(&["@F", "@P"]), condition])),
            (1, fill("ite($, #, #)", [condition, &term, leaf])),
        ])
    })
}

/// Over `o` and `p` alone, so that all short traces can be tried.
pub fn boolean_formula(depth: usize) -> Text {
    (0..depth).fold(pick(&["o", "p", "!o", "!p"]), |operand, _| {
        either([
            (1, fill("$ (#)", [&pick(&["X", "F", "G", "Y", "Z", "O", "H", "Y^2"]), &operand])),
            (1, fill("(#) $ (#)", [&operand, &pick(&["|", "|", "<->", "U", "R", "S"]), &operand])),
        ])
    })
}
