use crate::model::Model;
use crate::syntax::Language;

const NAMES: &str = "MODULE main VAR a : boolean; b : boolean; c : boolean; n : 0..3; r : array 0..1 of boolean;";

/// The first property, with all its brackets.
fn reading(property: &str) -> String {
    let model = Model::parse(&format!("{NAMES} {property}")).unwrap_or_else(|errors| panic!("{property}: {errors:?}"));
    let printer =
        crate::syntax::printer::Printer { bracket_all: true, wording: None, ..model.printer(&model.store, 200) };
    printer.text(model.promise(model.promises().next().unwrap()).formula)
}

#[test]
fn operators_bind_as_in_nusmv() {
    for [written, bracketed] in [
        ["!a = b", "(!a) = b"],
        ["G n = 1 U a & b", "((G (n = 1)) U a) & b"],
        ["! G a U b", "(!(G a)) U b"],
        ["a U b S c", "(a U b) S c"],
        ["a | b xnor c & a", "(a | b) <-> (c & a)"],
        ["a -> b <-> c -> a", "a -> ((b <-> c) -> a)"],
        ["a | b ? c : a <-> b", "((a | b) ? c : a) <-> b"],
        ["a ? b : c ? a : b", "a ? b : (c ? a : b)"],
        ["n + 1 in 1 union 2 = a", "((n + 1) in {1, 2}) = a"],
        ["n + n mod 2 * 3 < 04", "(n + ((n mod 2) * 3)) < 4"],
        ["a = 1 & case b : 0; 1 : c; esac", "a = TRUE & case b : FALSE; TRUE : c; esac"],
        ["n - +1 = +2", "n - 1 = 2"],
        ["next(r)[1]", "next(r[1])"],
        ["(a ? r : [b, c])[1]", "a ? r[1] : c"],
        ["/-- a\n--/ a->b -- c", "a -> b"],
    ] {
        assert_eq!(reading(&format!("LTLSPEC {written}")), reading(&format!("LTLSPEC {bracketed}")), "{written}");
    }
    assert_eq!(reading("LTLSPEC F [2, 5] a & H [0, 1] b"), "X^2 F<=3 a & H<=1 b");
}

#[test]
fn each_error_has_its_place_and_its_cause() {
    for [text, place, cause] in [
        ["ASSIGN next(n) := n + 1;", "n + 1", "would be assigned 4 when `n = 3`"],
        ["ASSIGN init(n) := {1, 7};", "{1, 7}", "would be assigned 7"],
        ["ASSIGN next(n) := 2..4;", "2..4", "would be assigned 4"],
        ["VAR e : {0, 2}; ASSIGN next(e) := a ? 1 : 2;", "a ? 1 : 2", "assigned 1 when `a = TRUE`"],
        ["VAR e : {on, off}; f : {off, no}; ASSIGN e := f;", "f", "assigned no when `f = no`"],
        ["ASSIGN next(a) := case n < 2 : b; n = 3 : c; esac;", "case", "no condition holds when `n = 2`"],
        ["DEFINE d := case a : 1; esac; TRANS next(d) = 1", "case", "when `next(a) = FALSE`"],
        ["VAR s : array 1..2 of boolean; INIT (a ? r : s)[1]", "a ? r : s", "arrays with different indices"],
        ["INIT a + b mod 2", "b", "write `a xor b`"],
        ["VAR e : {running, off}; FAIRNESS running", "running", "rename the value"],
        ["INVARSPEC r[n]", "n", "this one is 2 when `n = 2`"],
        ["INVARSPEC 6 / n > 0", "n", "divisor is 0 when `n = 0`"],
        ["ASSIGN init(a) := b; init(a) := c;", "init(a)", "`a` is assigned twice"],
        ["ASSIGN next(a) := b; a := c;", "a", "`a` is assigned twice"],
        ["ASSIGN next(a) := next(b); next(b) := !next(a);", "next(a)", "circular definition, through `b`"],
        ["ASSIGN a := b; init(b) := a;", "a", "circular definition"],
        ["DEFINE d := e; e := !d;", "d", "circular definition: d → e → d"],
        ["ASSIGN next(r[2]) := a;", "2", "this one is 2"],
        ["ASSIGN next(r[n mod 2]) := a;", "next(r[n mod 2])", "only a variable can be assigned"],
        ["ASSIGN next(n) := a;", "next(n) := a", "one side is a number and the other a Boolean"],
        ["ASSIGN next(n) := n-1;", "n-1", "a minus needs spaces"],
        ["ASSIGN init(a) := true;", "true", "in capitals"],
        ["IVAR i : boolean; SPEC AG i", "i", "cannot read an input"],
        ["INIT next(a)", "next(a)", "cannot use `next`"],
        ["FROZENVAR k : boolean; ASSIGN next(k) := a;", "next(k)", "only an initial value"],
        ["LTLSPEC !n = 1", "n", "binds tighter"],
        ["LTLSPEC n = {1, 2}", "{1, 2}", "a set, where a value is needed"],
        ["LTLSPEC AG a", "AG a", "CTL, inside LTL"],
        ["SPEC AG F a", "F a", "LTL, inside CTL"],
        ["LTLSPEC running", "running", "`process`"],
        ["VAR e : {a, z}; INIT e = a", "a", "both a name in this module and a value"],
        ["VAR w : word[8];", "word", "not supported"],
        ["VAR w : clock;", "clock", "not supported"],
        ["VAR w : clock;", "clock", "not supported"],
        ["INIT n = 0ud8_1", "0ud8_1", "words are not supported"],
        ["\n#define N 3\n", "#define N 3", "no preprocessor"],
        ["VAR m : part(a); MODULE part", "part", "0 parameters, and gets 1"],
        ["VAR m : part; MODULE part VAR again : part;", "part", "an instance of itself"],
        ["VAR m : part; MODULE part INIT a", "a", "pass this one as a parameter"],
        ["VAR m : 0..n;", "n", "not a constant"],
        ["ASSIGN next(a) := case b : c; next(b) := a;", ":=", "expected `:`"],
        [
            "VAR big : array 1..1000 of array 1..1000 of boolean;",
            "array 1..1000 of array 1..1000 of boolean",
            "size limit",
        ],
    ] {
        let text = format!("{NAMES} {text}");
        let errors = Model::parse(&text).expect_err(&text);
        assert!(&text[errors[0].range()] == place && errors[0].to_string().contains(cause), "{text}: {errors:?}");
    }
}

#[test]
fn what_a_guard_rules_out_is_no_error() {
    for text in [
        "ASSIGN next(n) := case n < 3 : n + 1; n = 3 : 0; esac;",
        "ASSIGN next(a) := case n < 2 : r[n]; TRUE : a; esac;",
        "TRANS r[n] & n < 2",
        "TRANS n < 2 & r[n]",
        "ASSIGN next(a) := case n = 0 : a; b : case n > 0 : 6 / n = 2; esac; TRUE : c; esac;",
        "VAR e : {0, 2, 5}; ASSIGN next(e) := case e = 0 : 2; e = 2 : 5; e = 5 : 0; esac;",
        "DEFINE unused := case a : 1; esac;",
        "VAR wide : 0..2000000000; ASSIGN next(wide) := wide < 1999999999 ? wide + 2 : 0;",
        "VAR clock : boolean; floor : 0..last; x[1] : boolean; DEFINE last := 2 * 2; INIT x[0 + 1]",
    ] {
        assert_eq!(Model::parse(&format!("{NAMES} {text}")).map(|model| model.warnings), Ok(vec![]), "{text}");
    }
}

#[test]
fn results_are_named_by_their_kind_and_their_place() {
    let text = "MODULE main VAR m : part; SPEC TRUE LTLSPEC NAME safe := TRUE; LTLSPEC TRUE INVARSPEC TRUE \
                PSLSPEC always {a; b} |=> c; COMPUTE MIN [m.x, m.x] CTLSPEC x IN m MODULE part VAR x : boolean; LTLSPEC x";
    let model = Model::parse(text).unwrap();
    assert_eq!(model.guarantees().collect::<Vec<_>>(), ["ctl1", "safe", "ltl2", "invar1", "ctl2", "m.ltl1"]);
    assert_eq!(model.warnings.iter().map(|warning| &text[warning.range()]).collect::<Vec<_>>(), ["PSLSPEC", "COMPUTE"]);
    let model = Model::parse("MODULE main SPEC TRUE SPEC NAME ctl1 := TRUE SPEC NAME a.b := TRUE").unwrap();
    assert_eq!(model.guarantees().collect::<Vec<_>>(), ["ctl1_", "ctl1", "a.b"]);
}

#[test]
fn a_text_is_smv_by_how_it_starts() {
    assert_eq!(["-- a note\nMODULE main", "MODULE and-gate MODULE main"].map(Language::of), [Language::Smv; 2]);
    assert_eq!(["MODULE", "MODULE or done", "MODULE U done"].map(Language::of), [Language::Altl; 3]);
    assert!(Model::parse("#include \"a.smv\"\nMODULE main").unwrap_err()[0].message().contains("looks like SMV"));
}
