//! What declarations mean: wires, copies, nesting and types.

use super::{Model, analyse};
use crate::logic::{BlockId, VarId};
use crate::syntax::printer::Printer;
use crate::{Options, Verdict};

fn read(text: &str) -> Model {
    let model = Model::parse(text).unwrap_or_else(|errors| panic!("{text}: {errors:?}"));
    assert_eq!(model.warnings(), [], "{text}");
    model
}

/// Every guarantee, as `path: formula`.
fn guarantees(text: &str) -> Vec<String> {
    let model = read(text);
    let printer = Printer::new(&model.store);
    model
        .promises()
        .map(|id| model.promise(id))
        .map(|found| format!("{}: {}", found.name, printer.text(found.formula)))
        .collect()
}

fn names(model: &Model, variables: &[VarId]) -> String {
    variables.iter().map(|&variable| model.store[variable].name.as_str()).collect::<Vec<_>>().join(" ")
}

fn verdicts(text: &str) -> Vec<Verdict> {
    let model = read(text);
    model.guarantees().map(|name| model.check(name, &Options::default()).verdict()).collect()
}

#[test]
fn guarantees_are_named_by_label_or_place() {
    let text = "guarantee a; guarantee x: a; guarantee a; guarantee 1: a; guarantee GF: a; guarantee 2nd: a; \
                guarantee U: a; component c { input a: bool; guarantee !a; }";
    let expected = ["guarantee1", "x", "guarantee3", "1", "GF", "2nd", "U"].map(|name| format!("{name}: a"));
    assert_eq!(guarantees(text), [&expected[..], &["c.guarantee1: !a".into()]].concat());
}

#[test]
fn order_within_a_block_does_not_matter() {
    let text = "guarantee F<=m big; define big = n > k; input n: B; type B = A; type A = -k..m; const m = 2 * k + 1; \
                const k = 1;";
    assert_eq!(guarantees(text), ["guarantee1: F<=3 (n > 1)"]);
}

#[test]
fn inner_names_hide_outer_ones() {
    let text = "const k = 1; component c { const k = 2; output n: 0..3; guarantee n = k; } guarantee n = k;";
    assert_eq!(guarantees(text), ["guarantee1: n = 1", "c.guarantee1: n = 2"]);
}

#[test]
fn types_and_components_may_be_named_like_operators() {
    let text = "type T = 0..1; type U = 0..3; component S { output a: T; } component R = S [a = b, T = U]; \
                guarantee G (run(S) | end(R) | b = 3);";
    assert_eq!(guarantees(text), ["guarantee1: G (run(S) | end(R) | b = 3)"]);
}

#[test]
fn ports_that_share_a_name_are_one_wire() {
    let model = read(
        "component a { input env: bool; output w: bool; }
         component b { input w, env: bool; output out: bool; component x { input w: bool; output inner: bool; }
                       component y { input inner: bool; output out: bool; } }
         component c { input w: bool; var inner: bool; }",
    );
    let [top, a, b, x, y, c] = &model.blocks[..] else { panic!("six blocks") };
    assert_eq!([&top.inputs, &top.hidden, &b.hidden].map(|wires| names(&model, wires)), ["env", "w out", "inner"]);
    assert_eq!([b.inputs[1], x.inputs[0], c.inputs[0]], [a.outputs[0]; 3]);
    assert_eq!((&x.outputs, &y.outputs), (&y.inputs, &b.outputs));
    assert_ne!(c.hidden, b.hidden);
    assert_eq!(y.path, "b.y");
}

#[test]
fn only_blocks_with_insides_are_checked() {
    let model = read(
        "component leaf { guarantee t: true; } component built { var s: bool; guarantee v: true; }
         component outer { guarantee o: true; component inner { output a: bool; fair a; guarantee i: true; } }
         guarantee top: true;",
    );
    assert_eq!(model.guarantees().collect::<Vec<_>>(), ["top", "built.v", "outer.o", "outer.inner.i"]);
}

#[test]
fn copies_replace_names_all_at_once() {
    let text = "component c { input a: bool; output b: bool; guarantee g: a U b; }
                component swapped = c [a = b, b = a]; component again = swapped [a = z]; component e { }
                component plain = e; component empty = e []; component spaced = e [ ];";
    assert_eq!(guarantees(text), ["c.g: a U b", "swapped.g: b U a", "again.g: b U z"]);
}

#[test]
fn copies_rename_constants_symbols_and_what_a_define_expands_to() {
    let text = "const low = 1; const high = 2; define braking = force > low;
                component c { output force: 0..3; output m: {on, off}; guarantee g: braking & m = on; }
                component d = c [force = f2, low = high, m = m2, on = up]; guarantee g: braking;";
    assert_eq!(guarantees(text), ["g: force > 1", "c.g: force > 1 & m = on", "d.g: f2 > 2 & m2 = up"]);
}

#[test]
fn copies_reach_into_nested_blocks_and_keep_their_hidden_wires_apart() {
    let text = "component cell { input i: bool; output o: bool; guarantee g: i -> o; }
                component pair { input a: bool; output b: bool; schedule run(first);
                                 component first = cell [i = a, o = mid]; component second = first [a = mid, mid = b]; }
                component other = pair [a = b, b = c, first = head];";
    let expected =
        ["pair.first.g: a -> mid", "pair.second.g: mid -> b", "other.head.g: b -> mid", "other.second.g: mid -> c"];
    assert_eq!(guarantees(text)[1..], expected);
    let model = read(text);
    assert_ne!(model.blocks[2].hidden, model.blocks[5].hidden);
    assert_eq!(Printer::new(&model.store).text(model.blocks[5].schedule[0].formula), "run(head)");
}

#[test]
fn a_formula_file_has_boolean_outputs_unless_it_says_otherwise() {
    let model = read("input n: 0..3; G (req -> out' = (n > 1))");
    let top = model.block(BlockId::TOP);
    assert!(model.is_formula() && !read("input p: bool; guarantee p;").is_formula());
    assert_eq!([names(&model, &top.inputs), names(&model, &top.outputs)], ["n", "req out"]);
    assert_eq!(model.guarantees().collect::<Vec<_>>(), ["formula"]);
}

#[test]
fn enumerations_may_share_symbols() {
    let text = "type Low = {a, b}; type High = {b, c}; input all: {a, b, c}; input low: Low; input high: High;
                input p, q: bool;
                guarantee low = high -> low = b & b = high;
                guarantee all = ite(p, a, ite(q, b, c)) & !p & !q -> all = c;
                guarantee all = ite(p, ite(q, a, b), ite(q, b, c)) & !p & !q -> all = c;
                guarantee G !p -> ite(q, low, high) @F p != c;
                guarantee G !p -> ite(q, low, a) @F p != high | high = b;
                guarantee G !p -> ite(q, low, a) @F p = a;";
    let [valid, invalid] = [Verdict::Valid, Verdict::Invalid];
    assert_eq!(verdicts(text), [valid, valid, valid, invalid, valid, invalid]);
}

#[test]
fn the_default_of_a_shared_symbol_does_not_depend_on_the_order_of_declarations() {
    let goals = "guarantee n = c -> n != b @P false; guarantee n = c -> n != ite(true, b, b) @P false;";
    for ports in ["output m: {a, b}; output n: {b, c};", "output n: {b, c}; output m: {a, b};"] {
        assert_eq!(verdicts(&format!("{ports} {goals}")), [Verdict::Invalid; 2]);
    }
}

#[test]
fn the_order_of_symbols_does_not_make_another_type() {
    let text = "component c { output m: {a, b}; } component d { input m: {b, a}; } guarantee m = a | m = b;";
    assert_eq!(verdicts(text), [Verdict::Valid]);
}

#[test]
fn a_text_with_errors_still_describes_its_names() {
    let text = "const k = 2; type M = {on, off}; component c { input n: 0..k; guarantee G (; }";
    let found = analyse(text, crate::check::parse(text, None), Default::default());
    let described: Vec<_> =
        found.symbols.iter().map(|symbol| format!("{} {}", symbol.name, symbol.description)).collect();
    let expected = [
        "k const = 2",
        "M type: {on, off}",
        "n wire: 0..2",
        "c component",
        "n input: 0..2",
        "on value: {on, off}",
        "off value: {on, off}",
    ];
    assert_eq!(described, expected);
    assert!(found.model.is_none());
}
