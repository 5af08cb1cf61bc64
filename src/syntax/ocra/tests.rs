//! How OCRA's expressions are grouped and spelt out, here and in a conversion.

use crate::export::convert;
use crate::model::Model;
use crate::syntax::printer::Printer;
use crate::testing::{Text, either, fill, for_all, pick};

fn specification(formula: &str) -> String {
    format!(
        "@requires discrete-time COMPONENT system INTERFACE OUTPUT p, q, r, s: boolean; OUTPUT x, y: -3..3;
         OUTPUT e: {{a, b, c}}; CONTRACT k assume: true; guarantee: {formula};"
    )
}

/// In our syntax, with every infix operand in brackets.
fn grouped(text: &str) -> String {
    let model = Model::parse(text).unwrap_or_else(|errors| panic!("{text}: {errors:?}"));
    Printer { bracket_all: true, ..Printer::new(&model.store) }.text(model.blocks[0].promises[0].formula)
}

fn assert_read(rows: &[(&str, &str)]) {
    rows.iter().for_each(|(written, meant)| assert_eq!(grouped(&specification(written)), *meant, "{written}"));
}

#[test]
fn each_word_is_its_operator() {
    assert_read(&[
        ("always never in the future then p", "G G !F X p"),
        ("historically in the past previously p", "H O Y p"),
        ("(p until q) releases (r since s)", "(p U q) R (r S s)"),
        ("G (p U F q) & X !p", "G (p U F q) & X !p"),
        ("(p xnor q) xor TRUE", "(p <-> q) xor true"),
        ("next (e != a)", "(e != a)'"),
        ("next(always p)", "X G p"),
        ("change(x + 1)", "(x + 1)' != x + 1"),
        ("rise(p) or fall(q)", "(!p & p') | (q & !q')"),
        ("e in {a, b} and x + 1 in {2}", "(e = a | e = b) & x + 1 = 2"),
        ("case p: 1; q ? r : s: 2; TRUE: 3.0; esac = x", "ite(p, 1, ite(ite(q, r, s), 2, 3)) = x"),
    ]);
}

#[test]
fn operators_bind_as_in_smv() {
    assert_read(&[
        ("not p = q", "(!p) = q"),
        ("not always x = 1", "!G (x = 1)"),
        ("always p until q", "G p U q"),
        ("p until q until r", "(p U q) U r"),
        ("p until q and r", "(p U q) & r"),
        ("always p -> always q and r", "G p -> (G q & r)"),
        ("p or q and r xor s", "(p | (q & r)) xor s"),
        ("p or q xnor r", "(p | q) <-> r"),
        ("p -> q <-> r", "p -> (q <-> r)"),
        ("p iff q implies r implies s", "(p <-> q) -> (r -> s)"),
        ("p | q ? r : s <-> p", "ite(p | q, r, s) <-> p"),
        ("p ? q : r ? s : p", "ite(p, q, ite(r, s, p))"),
        ("x < y = p", "(x < y) = p"),
        ("p = x in {1}", "p = (x = 1)"),
        ("-x * 2 - y - 1 = 0", "-x * 2 - y - 1 = 0"),
        ("p->q--r\n/-- or s --/", "p -> q"),
    ]);
}

/// Few of its operands have brackets, so that precedence decides much.
fn formula(depth: usize) -> Text {
    let infix = &pick(&["and", "or", "xor", "xnor", "implies", "iff", "until", "since", "releases", "="]);
    let atom = pick(&["p", "q", "r", "(e in {a, c})"]);
    let operand = pick(&["x", "y", "2"]);
    let deeper = |(formula, number): (Text, Text), _| {
        let formulas = [
            (1, atom.clone()),
            (4, fill("# $ #", [&formula, infix, &formula])),
            (1, fill("$ #", [&pick(&["not", "never", "then", "in the past"]), &formula])),
            (2, fill("$(#)", [&pick(&["", "", "next", "rise", "change"]), &formula])),
            (1, fill("($ $ $)", [&number, &pick(&["=", "<"]), &number])),
        ];
        let numbers = [
            (2, operand.clone()),
            (2, fill("# $ #", [&number, &pick(&["+", "-", "*"]), &number])),
            (1, fill("$(#)", [&pick(&["", "- ", "next"]), &number])),
            (1, fill("($ ? # : #)", [&formula, &number, &number])),
        ];
        (either(formulas), either(numbers))
    };
    (0..depth).fold((atom.clone(), operand.clone()), deeper).0
}

#[test]
fn a_conversion_is_read_as_the_same_formula() {
    let mut compared = 0;
    for_all(2000, formula(4), |formula| {
        // Under an operator, so that it is not split at its `and`s.
        let text = specification(&format!("always ({formula})"));
        if Model::parse(&text).is_ok() {
            assert_eq!(grouped(&convert(&text, false).unwrap()), grouped(&text), "{text}");
            compared += 1;
        }
    });
    assert!(compared > 1000, "{compared}");
}
