//! Each mistake in an OCRA file gets one message, at its place, and what is not supported is refused by name.

use crate::messages::assert_reported;

const SYSTEM: &str = "@requires discrete-time
    COMPONENT Door system INTERFACE INPUT PORT push: boolean; OUTPUT PORT open: boolean;
      CONTRACT opens assume: true; guarantee: always open;
    REFINEMENT SUB motor: Motor; CONNECTION motor.go := push; CONTRACT opens REFINEDBY motor.rises;
    COMPONENT Motor INTERFACE INPUT PORT go: boolean; OUTPUT PORT at: {low, top}; OUTPUT PORT n: 0..3;
      CONTRACT rises assume: true; guarantee: go;";

/// Each row is a part of the system, what takes its place, a part of the message, and a part of the help.
fn assert_edits(is_error: bool, rows: &[[&str; 4]]) {
    let texts: Vec<String> = rows.iter().map(|[old, new, ..]| SYSTEM.replacen(old, new, 1)).collect();
    assert_reported(is_error, &texts.iter().zip(rows).map(|(text, row)| [text, row[2], row[3]]).collect::<Vec<_>>());
}

#[test]
fn what_is_not_supported_is_refused_by_name() {
    assert_edits(
        true,
        &[
            ["0..3", "«continuous»", "`continuous` is not supported", "use `real`"],
            ["0..3", "«clock»", "`clock` is not supported", "let each step advance it"],
            ["0..3", "«event»", "`event` is not supported", "`boolean`"],
            ["0..3", "«array» 0..1 of boolean", "`array` is not supported", "each element"],
            ["0..3", "«{0, 2}»", "with gaps", "range"],
            ["REFINEMENT", "«ASYNC» REFINEMENT", "`ASYNC` is not supported", "--async"],
            ["SUB motor", "«CONSISTENCY» NAME c := ALL; SUB motor", "`CONSISTENCY` is not supported", "comment it out"],
            [": go;", ": «der»(n) = 1;", "`der` is not supported", "next(x)"],
            [": go;", ": «time_until»(go) < 3;", "`time_until` is not supported", "`then`"],
            [": go;", ": «time_since»(go) < 3;", "`time_since` is not supported", "`previously`"],
            [": go;", ": in the future «[»0, 3] go;", "bounds of time", "`then`"],
            [": go;", ": n «at» next go = 1;", "expected `;`", "`at` is not supported"],
            [": go;", ": case go: go; «not go»: go; esac;", "last condition", "TRUE"],
            ["discrete-time", "«dense-time»", "expected `discrete-time`", "@requires"],
        ],
    );
}

#[test]
fn faults_of_syntax() {
    assert_edits(
        true,
        &[
            ["@requires", "«#include» <a.h>\n@requires", "no preprocessor", "paste"],
            ["@requires", "«Door» model\n@requires", "looks like OCRA", "start with"],
            ["always open;", "always open«»", "missing `;`", "add `;`"],
            ["true; guarantee: go", "true«» guarantee: go", "missing `;`", "add `;`"],
            ["always open", "always «(»open", "never closed", "`)`"],
            ["always open", "open «?» push", "never closed", "`:`"],
            ["always open", "open and «;»", "expected a formula", "in the future"],
            ["always open", "eventually «open»", "expected `;`", "`in the future`"],
            ["always open", "if «push» then open", "expected `;`", "`condition ? a : b`"],
            ["always open", "in «the» futur open", "expected `;`", "`in the future`"],
            ["always open", "change(open«,» push)", "expected an operator or `)`", "one argument"],
            ["motor.rises", "motor.inner«.»rises", "too long", "SUBs"],
            ["always open", "open«'»", "expected `;`", "`next(x)`"],
            ["motor.go :=", "motor.go «=»", "expected `:=`", "CONNECTION"],
            ["SUB motor: Motor;", "«Sub» motor: Motor;", "expected a declaration", "`SUB`"],
            ["REFINEMENT SUB motor: Motor;", "«SUB» motor: Motor; REFINEMENT", "belongs in the REFINEMENT", "after"],
            ["n: 0..3", "n: «bool»", "expected a type", "`boolean`"],
            [": go;", ": go; «/--» a remark", "never closed", "`--/`"],
        ],
    );
}

#[test]
fn faults_of_names_and_types() {
    assert_edits(
        true,
        &[
            ["Door system", "«Door»", "no component is marked", "mark the root"],
            ["COMPONENT Motor", "COMPONENT Motor «system»", "two components are marked", "root alone"],
            ["motor: Motor", "motor: Motor; SUB spare: «Moter»", "no component type", "`Motor`"],
            [": go;", ": go; REFINEMENT SUB inner: «Motor»;", "its own type", "cyclic"],
            ["motor.rises", "motor.«rise»", "`Motor` has no contract `rise`", "`rises`"],
            ["motor.rises", "«moter».rises", "`Door` has no SUB `moter`", "`motor`"],
            ["opens REF", "«open» REF", "has no contract `open`", "`opens`"],
            ["motor.go", "«motor.goo»", "`Motor` has no port or value `goo`", "`go`"],
            [": go;", ": «push»;", "`Motor` has no port or value `push`", "INPUT PORT push"],
            [": go;", ": «n-1» = 0;", "no port or value `n-1`", "`n - 1`"],
            ["PORT n: 0..3;", "PORT n: 0..3; INPUT «n»: 0..3;", "declared twice", "rename"],
            [": go;", ": not «at» = top;", "a Boolean is needed", "bracket it"],
            [": go;", ": «go in {1, 2, 3}»;", "a Boolean and the other a number", "stands alone"],
            [": go;", ": «at»;", "a Boolean is needed", "`at = low`"],
            [":= push", ":= push; CONNECTION «open := motor.at»", "a Boolean and the other a value", "same type"],
            ["n: 0..3;", "n: real; DEFINE high := «n * n» > 2;", "not linear", "range"],
            ["n: 0..3;", "n: 0..3; DEFINE a := not «a»;", "defined by itself", "an OUTPUT"],
        ],
    );
}

#[test]
fn what_is_read_but_may_not_be_meant() {
    assert_edits(
        false,
        &[
            ["@requires discrete-time\n    COMPONENT", "«COMPONENT»", "hybrid time", "@requires discrete-time"],
            [": go;", ": go; COMPONENT «Spare» INTERFACE", "not part of the system", "SUB"],
            [": go;", ": go; «CONSTRAINT» go;", "no effect", "CONTRACT"],
            ["PORT n: 0..3;", "PORT n: 0..3; OUTPUT «n»: 0..3;", "declared twice, alike", "remove"],
            ["motor.go := push", "«push» := motor.go", "from outside", "wrong way round"],
            [":= push", ":= push; CONNECTION «motor.go» := open", "connected twice", "both connections hold"],
        ],
    );
}
