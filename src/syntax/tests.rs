//! How formulas are spelt and grouped.

use super::printer::Printer;
use crate::logic::BlockId;
use crate::model::Model;

const DECLARATIONS: &str = "const k = 2; output p, q, r, s: bool; output x, y: -3..3; output d: 1..3;";

/// Whether two formulas are one tree.
fn are_alike(a: &str, b: &str) -> bool {
    let text = format!("{DECLARATIONS} guarantee {a}; guarantee {b};");
    let model = Model::parse(&text).unwrap_or_else(|errors| panic!("{text}: {errors:?}"));
    let guarantees = &model.block(BlockId::TOP).promises;
    guarantees[0].formula == guarantees[1].formula
}

fn printed(text: &str, bracket_all: bool, max_nodes: usize) -> String {
    let model = Model::parse(text).unwrap_or_else(|errors| panic!("{text}: {errors:?}"));
    let printer = Printer { bracket_all, max_nodes, ..Printer::new(&model.store) };
    printer.text(model.block(BlockId::TOP).promises[0].formula)
}

#[test]
fn every_spelling_means_the_same() {
    let spellings = [
        ("_ p", "! ~ ¬ not"),
        ("p _ q", r"& && /\ ∧ and"),
        ("p _ q", r"| || \/ ∨ or"),
        ("p _ q", "-> => → ⇒ implies ⟶ ⟹ –> —> −>"),
        ("p _ q", "<-> <=> ↔ ⇔ iff ⟷ ⟺ <–> ←>"),
        ("p _ q", "xor ⊕"),
        ("_ p", "G [] □"),
        ("_ p", "F <> ◇ ◊"),
        ("_ p", "X ○ ◯"),
        ("p _ q", "R V"),
        ("x _ y", "= =="),
        ("x _ y", "!= ≠ =\u{338}"),
        ("x _ y", "<= ≤"),
        ("x _ y", ">= ≥"),
        ("p_", "' ′ ’ ‘"),
        ("x _ y = 0", "- − – —"),
        ("_", "true TRUE True ⊤"),
        ("_", "false FALSE False ⊥"),
    ];
    let mut meanings: Vec<String> = vec![];
    for (frame, words) in spellings {
        let formulas: Vec<String> = words.split(' ').map(|word| frame.replace('_', word)).collect();
        for formula in &formulas {
            assert!(are_alike(&formulas[0], formula), "{formula}");
        }
        assert!(meanings.iter().all(|other| !are_alike(other, &formulas[0])), "{}", formulas[0]);
        meanings.push(formulas[0].clone());
    }
    assert_eq!(printed("input a: boolean; a", false, 9), "a");
}

#[test]
fn operators_group_by_their_precedence() {
    // What is written, what it means, and the other grouping if that has a type.
    let groupings = [
        ("p & q -> r", "(p & q) -> r", "p & (q -> r)"),
        ("p -> q & r", "p -> (q & r)", "(p -> q) & r"),
        ("p -> q -> r", "p -> (q -> r)", "(p -> q) -> r"),
        ("p | q -> r", "(p | q) -> r", "p | (q -> r)"),
        ("p <-> q xor r", "p <-> (q xor r)", "(p <-> q) xor r"),
        ("p <-> q <-> r", "(p <-> q) <-> r", "p <-> (q <-> r)"),
        ("p | q & r", "p | (q & r)", "(p | q) & r"),
        ("p xor q & r", "p xor (q & r)", "(p xor q) & r"),
        ("p | q xor r", "(p | q) xor r", "p | (q xor r)"),
        ("p xor q | r", "(p xor q) | r", "p xor (q | r)"),
        ("p & q U r", "p & (q U r)", "(p & q) U r"),
        ("p R q & r", "(p R q) & r", "p R (q & r)"),
        ("p W q | r S s", "(p W q) | (r S s)", "p W ((q | r) S s)"),
        ("!p U q", "(!p) U q", "!(p U q)"),
        ("G p T q", "(G p) T q", "G (p T q)"),
        ("F<=2 p & q", "(F<=2 p) & q", "F<=2 (p & q)"),
        ("X^k p U q", "(X^2 p) U q", "X^2 (p U q)"),
        ("G x = 1", "G (x = 1)", ""),
        ("!p = q", "!(p = q)", "(!p) = q"),
        ("! G ! F ! p", "!(G (!(F (!p))))", ""),
        ("Y Z O H X p", "Y (Z (O (H (X p))))", ""),
        ("GF p & FG q", "(G (F p)) & (F (G q))", "G F (p & F G q)"),
        ("F<=2p", "F<=2 p", ""),
        ("x + y < d", "(x + y) < d", ""),
        ("x - y - d = 0", "(x - y) - d = 0", "x - (y - d) = 0"),
        ("x + y * d = 0", "x + (y * d) = 0", "(x + y) * d = 0"),
        ("x * y / d = 0", "(x * y) / d = 0", "x * (y / d) = 0"),
        ("x - y mod d = 0", "x - (y mod d) = 0", "(x - y) mod d = 0"),
        ("-x * y = 0", "(-x) * y = 0", "-(x * y) = 0"),
        ("-x' = 0", "-(x') = 0", "(-x)' = 0"),
        ("x<-1", "x < (-1)", ""),
        ("x' = y", "next(x) = y", ""),
        ("x + y @P r = 0", "x + (y @P r) = 0", "(x + y) @P r = 0"),
        ("x @P r @F s = 0", "(x @P r) @F s = 0", "x @P (r @F s) = 0"),
        ("p @F q & r", "(p @F q) & r", "p @F (q & r)"),
        ("x @P r' = 0", "(x @P r)' = 0", "x @P (r') = 0"),
        ("ite(F p, x, y) + 1 = 0", "(ite((F p), x, y)) + 1 = 0", ""),
        ("p /* a -> b */ & q // or r\n | r -- or s\n", "(p & q) | r", ""),
    ];
    for (written, meant, other) in groupings {
        assert!(are_alike(written, meant), "{written}");
        assert!(other.is_empty() || !are_alike(written, other), "{written}");
    }
}

#[test]
fn groupings_that_tools_disagree_on_are_refused_with_both_bracketings() {
    let temporal = ["U", "R", "W", "S", "T"];
    let pairs = temporal.iter().flat_map(|&a| temporal.map(|b| (a, b))).chain([("->", "<->"), ("<->", "->")]);
    for (first, second) in pairs {
        let errors = Model::parse(&format!("a {first} b {second} c")).unwrap_err();
        let help = format!("write `(a {first} b) {second} c` or `a {first} (b {second} c)`");
        assert_eq!(errors.iter().map(|error| error.help()).collect::<Vec<_>>(), [Some(&*help)]);
    }
}

#[test]
fn words_are_read_whole() {
    let names = "req_1 Fail Go Xu OFF GFp Up Until android notice order model truer _ _1 größe 状态 φ₁ x² \
                 run end next ite if bool type const define param input output var component schedule init trans fair";
    for name in names.split_whitespace() {
        for formula in [format!("G ({name} U p)"), format!("{name} -> p"), format!("{name}' = p"), name.into()] {
            assert_eq!(printed(&formula, false, 99), formula);
        }
        assert_eq!(printed(&format!("{name};"), false, 99), name);
        assert_eq!(
            printed(&format!("input {name}: bool; guarantee\n{name} &\n{name};"), false, 99),
            format!("{name} & {name}")
        );
    }
    assert_eq!(printed("output x: 0..1; init & x = 1", false, 99), "init & x = 1");
}

#[test]
fn pasted_letters_are_the_typed_ones() {
    assert_eq!(printed("ﬁre & 𝑝 & e\u{301} & re\u{ad}q\u{200b}", false, 99), "fire & p & é & req");
}

#[test]
fn a_reading_shows_its_grouping() {
    assert_eq!(printed("p & q -> r -> s | t U u", true, 99), "(p & q) -> (r -> (s | (t U u)))");
}

#[test]
fn a_formula_too_large_to_print_keeps_its_outer_levels() {
    let chain = (0..1000).map(|index| format!("p{index}")).collect::<Vec<_>>().join(" & ");
    assert_eq!(printed(&format!("G ({chain})"), false, 8), "G (… & p996 & p997 & p998 & p999)");
    assert_eq!(printed(&chain, false, 1999), chain);
    assert_eq!(printed("G (a -> X (b U !c)) & F d", false, 6), "G (a -> …) & F d");
}
