//! Whole messages, as the command prints them.

use insta::assert_snapshot;

use super::common::altl;

fn printed(text: &str, flags: &[&str]) -> String {
    String::from_utf8(altl("check", text, flags).stderr).unwrap()
}

#[test]
fn several_errors_in_one_run() {
    let text = "component server {\n  input request: bool\n  output reply: bool;\n  \
        guarantee G (request -> F repyl);\n}\nguarantee G (request u reply);\n";
    assert_snapshot!(printed(text, &[]));
}

#[test]
fn an_error_of_type_after_wide_letters() {
    assert_snapshot!(printed("input größe: 0..3;\nguarantee □ (größe ∧ true);\n", &[]));
}

#[test]
fn an_error_in_ocra() {
    let text = "COMPONENT system\nINTERFACE\n  INPUT PORT go: boolean;\n  CONTRACT moves\n    assume: true;\n    \
        guarantee: always gone;\n";
    assert_snapshot!(printed(text, &[]));
}

#[test]
fn a_guarantee_that_is_not_there() {
    assert_snapshot!(printed("input p: bool; guarantee safe: p; guarantee live: F p;", &["--guarantee", "save"]));
}
