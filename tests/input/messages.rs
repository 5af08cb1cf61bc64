//! Each mistake gets one message, at its place, with a suggestion.

use altl::{Diagnostic, Model};

fn diagnostics(text: &str) -> Vec<Diagnostic> {
    Model::parse(text).map_or_else(|errors| errors, |model| model.warnings().to_vec())
}

/// Each row is a text with its one fault between `«` and `»`, a part of the message, and a part of the help.
pub fn assert_reported(is_error: bool, rows: &[[&str; 3]]) {
    let is_wrong = |&[marked, message, help]: &[&str; 3]| {
        let (start, end) = (marked.find('«').unwrap(), marked.find('»').unwrap() - '«'.len_utf8());
        let found = diagnostics(&marked.replace(['«', '»'], ""));
        let is_right = matches!(&found[..], [only] if only.is_error() == is_error && only.range() == (start..end)
            && only.message().contains(message) && only.help().unwrap().contains(help));
        (!is_right).then(|| format!("{marked}\n    {found:?}\n"))
    };
    let wrong: String = rows.iter().filter_map(is_wrong).collect();
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn faults_of_syntax() {
    assert_reported(
        true,
        &[
            ["«»", "no model", "G (request"],
            ["«»// nothing", "no model", "G (request"],
            ["input a: bool«»\nguarantee a;", "missing `;`", "add `;`"],
            ["component c { output a: bool; guarantee a«» }", "missing `;`", "add `;`"],
            ["G «(»p -> F q", "never closed", "`)`"],
            ["input a: bool; guarantee G a«)»;", "no `(`", "remove it"],
            ["«component c» { output a: bool;\ncomponent d { }\nschedule run(c);", "never closed", "add `}`"],
            ["component c { } «}»", "closes nothing", "remove it"],
            ["p «/*» q", "never closed", "*/"],
            ["input a: bool; guarantee a ->\n«guarantee» b: a;", "expected a formula", "`->` is an operator"],
            ["«imput» a: bool; guarantee a;", "does not start", "`input`"],
            ["input a: bool; «Guarantee» (a);", "does not start", "`guarantee`"],
            ["fail «G» p", "expected an operator", "join"],
            ["«a»: bool; guarantee a;", "expected a declaration", "`input`"],
            ["input a «bool»;", "expected `:`", "a, b: bool"],
            ["input n: «[»0..3]; G n = 1", "expected a type", "0..3"],
            ["define x «:=» 3;", "expected `=`", "define busy ="],
            ["input «X»: bool;", "cannot be a name", "X1"],
            ["«G p»;\ninput p: bool;", "needs a keyword", "`guarantee`"],
            ["G (p «u» q)", "expected an operator", "`U`"],
            ["a «<>» b", "expected an operator", "`!=`"],
            ["a «^» b", "expected an operator", "xor"],
            ["G «[»p]", "expected a formula", "`(`"],
            ["p U«<=»3 q", "expected a formula", "`p U[0,3] q`"],
            ["input p: 0..3; G (sqrt«(»p) < 2)", "expected an operator", "only functions"],
            ["x @P «!»r", "bracketed formula", "(!read)"],
            ["«ite(p, q)»", "number of arguments", "ite(condition"],
            ["input n: 0..3; 0 < n «<» 3", "do not chain", "`0 < n & n < 3`"],
            ["component c { } G c«.»out", "no meaning", "without its component"],
            ["p «\"»", "never closed", "same line"],
            ["input a: bool; init s«:» a;", "expected `;`", "only a guarantee"],
        ],
    );
}

#[test]
fn faults_of_names_and_types() {
    assert_reported(
        true,
        &[
            ["input request: bool; guarantee G «reqeust»;", "not declared", "`request`?"],
            ["input m: {idle, busy}; guarantee m = «bussy»;", "not declared", "`busy`?"],
            ["input p: bool; guarantee «GFp»;", "not declared", "`G F p`"],
            ["component c { } guarantee «c»;", "not declared", "run(c)"],
            ["component pump { } schedule «run(pupm)»;", "no component", "`pump`?"],
            ["input a: «Bool»;", "no type", "`bool`?"],
            ["input a: «float»;", "no type", "`real`"],
            ["input a: bool; output «a»: bool;", "declared twice", "rename"],
            ["guarantee g: true; guarantee «g»: true;", "two guarantees", "rename"],
            ["type M = {a, «a»};", "listed twice", "remove"],
            ["input p: bool; guarantee «p = 1»;", "a Boolean and the other a number", "`p` or `!p`"],
            ["«0 != p»", "a number and the other a Boolean", "`p` or `!p`"],
            ["G «x» > 3", "a number is needed", "output x: 0..6"],
            ["G «x = 3»", "a Boolean and the other a number", "output x: 0..6"],
            ["input m: {idle, busy}; «m = bussy»", "the other a Boolean", "spelling"],
            ["input n: 0..3; G «n»", "a Boolean is needed", "n != 0"],
            ["input m: {a, b}; input k: {c}; «m = c»", "one side", "same enumeration"],
            ["input m: {a, b}; input k: {c}; «m = c»", "one side", "same enumeration"],
            ["input m: {a, b}; «m» < 1", "a number is needed", "no order"],
            ["(«F p») = q", "temporal formula", "<->"],
            ["(«p U q»)'", "temporal formula", "x'"],
            ["input n: 0..3; 4 / «n» = 1", "can be 0", "leaves 0 out"],
            ["input n: «3..0»;", "empty", "smaller end"],
            ["input n: 0..3; F<=«n» p", "must be constant", "const"],
            ["const k = -1; X^«k» p", "negative", "look back"],
            ["input n: 0..3; const k = «n»;", "not a constant", "const"],
            ["define a = b; define b = !«a»; guarantee a;", "a → b → a", "cyclic"],
            ["define a = X «a»;", "a → a", "cyclic"],
            ["const a = «a» + 1;", "a → a", "cyclic"],
            ["type A = «A»;", "defined by itself", "range"],
        ],
    );
}

#[test]
fn faults_of_wiring_and_place() {
    assert_reported(
        true,
        &[
            [
                "component c { output w: bool; } component d { output «w»: bool; }",
                "`c` and `d` both output",
                "one writer",
            ],
            ["component c { output w: bool; } component «d» = c;", "both output `w`", "rename"],
            [
                "component c { output w: bool; } component d { input «w»: 0..1; }",
                "`0..1` in `d` but `bool`",
                "one type",
            ],
            ["input w: bool; component c { output «w»: bool; }", "input of the top level", "one writer"],
            ["component c { output w: bool; } component d { guarantee «w»; }", "belongs to `c`", "`input` of `d`"],
            ["component c { var s: bool; guarantee «s»; }", "hidden inside", "`output`"],
            ["component c { var s: bool; } guarantee «s»;", "hidden inside `c`", "`output`"],
            ["component c { component d { output w: bool; } guarantee «w»; }", "hidden inside", "`output`"],
            ["component c { component d { input «w»: bool; } }", "nothing in `c` writes it", "`input` of `c`"],
            ["component c { output «w»: bool; component d { } }", "none of its components", "output w"],
            ["component c { component d { } guarantee «run(d)»; }", "cannot be used here", "`schedule`"],
            ["component c { component d { } } schedule «end(d)»;", "no component `d`", "own components"],
            ["param v: bool; component c { input «v»: bool; }", "both a port and a `param`", "needs no port"],
            ["component c { } component «c» { }", "two components", "rename"],
            ["component pump { } component d = «pomp»;", "no component", "`pump`?"],
            ["component a = b; component b = «a»;", "copies of each other", "write one"],
            ["component c { component «d» = c; }", "copy of itself", "another"],
            ["component c { input a: bool; } component d = c [a = x, «a» = y];", "renamed twice", "keep one"],
            [
                "component a { } component b { } component c { component x = «a»; } component d = c [a = b];",
                "copy of `b`",
                "out",
            ],
            ["component c { «param» v: bool; }", "top level", "move"],
            ["component c { «schedule» true; }", "needs components", "around"],
            ["«schedule» true;", "needs components", "`assume`"],
            ["component c { } «init» true;", "implementation", "move"],
            ["component c { input i: bool; init «i»; }", "read an input", "environment"],
            ["component c { output o: bool; init «o'»; }", "next value", "`trans`"],
            ["component c { input i: bool; trans «i'»; }", "prime an input", "environment"],
            ["component c { input i: bool; define d = !i; trans «next(d)»; }", "prime an input", "environment"],
            ["component c { output o: bool; trans «X o»; }", "temporal operator", "x'"],
            ["component c { output o: bool; trans «o @P o»; }", "temporal operator", "one step"],
            ["component c { output o: bool; trans «o''»; }", "two steps", "`var`"],
            ["component c { output o: bool; fair o if «F o»; }", "temporal operator", "one step"],
        ],
    );
}

#[test]
fn warnings() {
    assert_reported(
        false,
        &[
            ["input n: 0..3; G «n = 4»", "never hold", "`n` stays within 0..3"],
            ["input n: 0..3; F «0 > n»", "never hold", "0..3"],
            ["input n: 0..3; F «n + 1 >= 5»", "never hold", "1..4"],
            ["component c { output send: bool; } component d { input «Send»: bool; }", "letter case", "alike"],
            ["«GFp»", "one name", "`G F p`"],
            ["p «--->» q", "starts a comment", "`->`"],
            ["component c { input a: bool; } component d = c [«b» = a];", "does not occur", "`a = b`"],
            ["output «o»: bool; component c { }", "none of its components", "any value"],
        ],
    );
}

#[test]
fn several_mistakes_are_reported_at_once_and_once_each() {
    let text = "component c {\r\n\tinput größe: bool\r\n\toutput b: bool;\r\n\tguarantee G (größe -> F b;\r\n\
                \tguarantee größe ∧ bb;\r\n}\r\ncomponent d = c [b = e];\r\nguarantee b = 1;";
    let places: Vec<_> = diagnostics(text).iter().map(|found| found.line_and_column(text)).collect();
    assert_eq!(places, [(2, 19), (4, 14), (5, 20), (8, 11)]);
}

#[test]
fn no_number_of_warnings_hides_an_error() {
    assert!(Model::parse(&format!("p {} $", "---> q\n".repeat(1000))).is_err());
    assert!(Model::parse(&format!("input n: 0..1; {} n", "n = 2 & ".repeat(1000))).is_err());
}

#[test]
fn faults_of_contracts() {
    let with_c = |rest: &str| format!("component c {{ input i: 0..1; output o: bool; guarantee sure: o; }} {rest}");
    let rows = [
        ["contract «k» { assume o; }", "promises nothing", "`guarantee`"],
        ["«contract» { guarantee o; }", "no name", "contract safe"],
        ["«contract k» { guarantee o;", "never closed", "add `}`"],
        ["contract k { «schedule» o; guarantee o; }", "expected `assume`", "contract safe"],
        ["contract k { assume«:» o; guarantee o; }", "expected a formula", "leave the `:` out"],
        ["contract k { guarantee o«» }", "missing `;`", "add `;`"],
        ["contract k { guarantee o; using «d».sure; }", "no component `d`", "own components"],
        ["contract k { guarantee o; using c.«sur»; }", "no contract or guarantee", "`sure`"],
        ["contract k { guarantee o; using c«;» }", "expected `.`", "using c.k"],
        ["contract k { guarantee o; using c.d«.»sure; }", "too long", "own components"],
        ["contract k { guarantee o; using c.sure; «using» c.sure; }", "one `using`", "list them"],
        ["«using» c.sure;", "belongs in a contract", "contract k"],
        ["guarantee k: o; contract «k» { guarantee o; }", "two guarantees or contracts", "rename"],
        ["component d { var s: bool; assume «s»; }", "hidden inside", "`output`"],
        ["component d { input o: bool; assume «o»; guarantee assume: o; }", "named `d.assume`", "rename"],
        ["connect «o» = true;", "has a writer", "one writer"],
        ["connect «w» = true;", "no wire `w`", "`define`"],
        ["connect i = 0; connect «i» = 1;", "connected twice", "keep one"],
        ["connect i = ite(«F o», 0, 1);", "temporal operator", "`schedule`"],
        ["connect «i = o»;", "a number and the other a Boolean", "same type"],
        ["component d { output p: bool; «connect» p = true; }", "needs components", "`define`"],
        ["component d { input o: bool; component e { } connect «o» = true; }", "from outside", "block around"],
    ];
    rows.into_iter().for_each(|[text, message, help]| assert_reported(true, &[[&with_c(text), message, help]]));
    assert_reported(
        false,
        &[
            [&with_c("input n: 0..3; connect i = «n»;"), "any of 0..3", "ruled out"],
            [&with_c("contract k { guarantee «g»: o; }"), "not used", "`k`"],
        ],
    );
}

#[test]
fn a_number_is_no_boolean() {
    assert_reported(true, &[["input x: int; G «x»", "where a Boolean is needed", "x != 0"]]);
}
