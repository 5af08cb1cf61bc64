//! What people type: the notations of other tools, and the fixes for those that cannot be taken as they are.

use crate::model::{Model, Origin};
use crate::syntax::Diagnostic;

fn read(text: &str) -> Model {
    Model::parse(text).unwrap_or_else(|errors| panic!("{text}: {errors:?}"))
}

/// Each result as `name: formula`, and a formula on its own without its name.
fn reading(model: &Model) -> String {
    let printer = model.printer(&model.store, 1000);
    let promises = model.promises().map(|id| model.promise(id));
    let lines: Vec<_> =
        promises.map(|promise| format!("{}: {}", promise.name, printer.text(promise.formula))).collect();
    lines.join("; ").trim_start_matches("formula: ").into()
}

fn assert_read(rows: &[[&str; 2]]) {
    let wrong = |&[text, meant]: &[&str; 2]| {
        let found = Model::parse(text).map(|model| (reading(&model), model.warnings));
        (found != Ok((meant.into(), vec![]))).then(|| format!("{text}\n    {found:?}\n"))
    };
    assert_eq!(rows.iter().filter_map(wrong).collect::<String>(), "");
}

/// Each row is a text, a part of its first message, and what each of that message's fixes makes of the text.
fn assert_offered(is_error: bool, rows: &[(&str, &str, &[&str])]) {
    let wrong = |&(text, message, fixed): &(&str, &str, &[&str])| {
        let found = Model::parse(text).map_or_else(|errors| errors, |model| model.warnings);
        let results: Vec<String> =
            found.iter().take(1).flat_map(|first| &first.fixes).map(|fix| fix.apply(text)).collect();
        let is_right = |first: &Diagnostic| first.is_error() == is_error && first.to_string().contains(message);
        let is_sound = results == fixed && results.iter().all(|result| Model::parse(result).is_ok());
        (!found.first().is_some_and(is_right) || !is_sound).then(|| format!("{text}\n    {results:?} {found:?}\n"))
    };
    let wrong: String = rows.iter().filter_map(wrong).collect();
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn other_notations_mean_what_they_do_there() {
    assert_read(&[
        ["G p --> p", "G p -> p"],
        ["(p)-->q' --> 1", "p -> (q' -> true)"],
        ["R --> p", "R -> p"],
        ["guarantee R --> T; p", "guarantee1: R -> T; formula: p"],
        ["input m: {a, b}; m in {a} --> p", "m = a -> p"],
        ["p <--> (q ==> r) <==> s ≡ t", "((p <-> (q -> r)) <-> s) <-> t"],
        ["G (Q & F R -> P U R) & G (S -> F T)", "G (Q & F R -> P U R) & G (S -> F T)"],
        ["(R R R) & (U U W) & V", "R R R & U U W & V"],
        [
            "const T = 2; input R, S: T..3; guarantee R - 1 < S; F<=T R = S",
            "guarantee1: R - 1 < S; formula: F<=2 (R = S)",
        ],
        ["XG a -> XX !a & GFX(b)", "X G a -> X X !a & G F X b"],
        ["input n: 0..3; n /= 1 stronguntil q", "n != 1 U q"],
        ["p M q & r", "q U (p & q) & r"],
        ["M M M", "M U (M & M)"],
        ["p & q ~> r | s", "G (p & q -> F (r | s))"],
        ["p ~> q leads to r", "G (p -> F G (q -> F r))"],
        [
            "F[2..5] p & G[0,3] q & H[1:2] r & O[3,3] s & X[2] t",
            "X^2 F<=3 p & G<=3 q & Z^1 H<=1 r & Y^3 O<=0 s & X^2 t",
        ],
        ["always (p implies eventually q) and (p until q) and never r", "G (p -> F q) & p U q & G !r"],
        ["Always NOT p OR next q AND (a weak until b) AND next(F c)", "G !p | X q & a W b & X F c"],
        ["in the future R", "F R"],
        ["1 U p | !0", "true U p | !false"],
        ["G (\"door open\" -> F “Fan”) & \"G\" & \"always\"", "G (\"door open\" -> F Fan) & \"G\" & always"],
        ["input m: {a, b, c}; G m in {a, b} & m ∈ {c}", "G (m = a | m = b) & m = c"],
        ["input n: 0..3; G (p ? n % 2 : 0) < 2", "G (ite(p, n mod 2, 0) < 2)"],
        ["a ? b -> c : d ? e : f | g", "ite(a, b -> c, ite(d, e, f | g))"],
        ["# a note\nG p # another", "G p"],
    ]);
}

#[test]
fn latex_is_read_as_it_is_typeset() {
    assert_read(&[
        [
            r"$\Box (p \rightarrow \Diamond \neg q) \land \bigcirc (p \mathbin{\mathcal{U}} q)$",
            "G (p -> F !q) & X (p U q)",
        ],
        [r"\mathbf{G}\,\mathbf{F}\,p \to \left( p \vee q \right)", "G F p -> p | q"],
        [r"\[ \mathsf{GF}\mathit{a\_1} \lor p_{12} \lor \varphi \]", "G F a_1 | p_12 | φ"],
        [r"F_{\leq 3} p \wedge X^{2} q \wedge \mathop{{}\mathbf{G}}\nolimits^{\leq 2} r", "F<=3 p & X^2 q & G<=2 r"],
        [r"\mathit{\mathord{\Delta}t} \land \mathit{gr\hbox{\it ö}n} \land \omega", "Δt & grön & ω"],
        [r"\mathit{G{\alpha}} \land \mathrm{{\alpha}U{\beta}}", "G α & α U β"],
        [r"p /\top \/ q", "p & top | q"],
    ]);
}

#[test]
fn formulas_may_stand_one_to_a_line() {
    assert_read(&[
        ["G p -> p\nF q", "formula1: G p -> p; formula2: F q"],
        ["G p ->\np\n& q\nU r\nuntil_now; !s", "formula1: G p -> p & q U r; formula2: until_now; formula3: !s"],
        ["(p\n| q)\n(t)\nR -> M\nM & s", "formula1: p | q; formula2: t; formula3: R -> M; formula4: M & s"],
        ["LTLSPEC G p", "G p"],
        ["LTLSPEC p; LTLSPEC NAME live := F q LTLSPEC r", "formula1: p; live: F q; formula3: r"],
        ["ltl safe { [] p }\nltl { <> q }\ninput p: bool;", "safe: G p; formula2: F q"],
    ]);
}

#[test]
fn a_text_that_was_accepted_keeps_its_meaning() {
    assert_read(&[
        [
            "always U never & until & in & M & ltl & LTLSPEC & XX & AG & WX",
            "always U never & until & in & M & ltl & LTLSPEC & XX & AG & WX",
        ],
        ["always R next", "always R next"],
        ["output XX, always: 0..3; XX - 1 < always - 1", "XX - 1 < always - 1"],
        ["output always, a: bool; fair always if a; next(a)", "a'"],
        ["init R done", "init R done"],
        ["input p: bool; --> between declarations this is still a comment\nG p", "G p"],
        ["output Fail, Go, a, b: bool; G (Go -> F Fail | a = b)", "G (Go -> F Fail | a = b)"],
        [
            "G (dataReady -> F BUSY | RUN | OFF | māja | p' = !p | q = true)",
            "G (dataReady -> F BUSY | RUN | OFF | māja | p' = (!p) | q = true)",
        ],
        ["output n, m: 0..3; X n = m & X(n) = 1 & X (n = n)", "X (n = m) & X (n = 1) & X (n = n)"],
    ]);
    assert_eq!(reading(&read("type M = {a --> first\n, b}; input m: M --> its mode\n; m = a")), "m = a");
}

#[test]
fn a_likely_misreading_is_named_and_can_be_fixed() {
    assert_offered(
        false,
        &[
            ("Gp -> !Gp", "`Gp` is read as one name", &["G p -> !G p", "output Gp: bool;\nGp -> !Gp"]),
            (
                "// Note.\nFGrant",
                "`F G rant` or `F Grant`",
                &["// Note.\nF G rant", "// Note.\nF Grant", "// Note.\noutput FGrant: bool;\nFGrant"],
            ),
            ("pUq", "`p U q`", &["p U q", "output pUq: bool;\npUq"]),
            ("For", "declare it", &["output For: bool;\nFor"]),
            ("p̄ | ā", "negation of `p`", &["!p | ā", "output p̄: bool;\np̄ | ā"]),
            ("ā", "`!a`", &["!a", "output ā: bool;\nā"]),
            ("G b -> F B", "`B` and `b` differ only in case", &["G b -> F b", "output B: bool;\nG b -> F B"]),
            (
                "input req: bool; Req",
                "only in case",
                &["input req: bool; req", "output Req: bool;\ninput req: bool; Req"],
            ),
            (
                "l == RED | GREEN != l",
                "`l`, `RED`, `GREEN` are not declared",
                &[
                    "output l: {RED, GREEN};\nl == RED | GREEN != l",
                    "output l, RED, GREEN: 0..3;\nl == RED | GREEN != l",
                    "output l, RED, GREEN: bool;\nl == RED | GREEN != l",
                ],
            ),
            ("p = q & q", "compared as Booleans", &["output p, q: bool;\np = q & q"]),
            ("G (X(n) = n)", "`n' = n`", &["G (n' = n)", "G (X ((n) = n))"]),
            (
                "output n: 0..3; X n = n + 1",
                "`n' = n + 1`",
                &["output n: 0..3; n' = n + 1", "output n: 0..3; X  (n = n + 1)"],
            ),
            ("X! p", "with a negation", &["X p", "X !p"]),
            ("a until! b", "with a negation", &["a until b", "a until !b"]),
            ("eventually! p", "with a negation", &["eventually p", "eventually !p"]),
            ("GFP -> P", "`G F P`", &["G F P -> P", "output GFP: bool;\nGFP -> P"]),
            ("Hp -> p", "`H p`", &["H p -> p", "output Hp: bool;\nHp -> p"]),
            ("p1Up2 -> p2", "`p1 U p2`", &["p1 U p2 -> p2", "output p1Up2: bool;\np1Up2 -> p2"]),
            ("tt U p", "`true`", &["true U p", "output tt: bool;\ntt U p"]),
            ("p -- > q", "starts a comment", &["p -> q"]),
            ("p ---> q", "starts a comment", &["p -> q"]),
            ("\"G (p -> F q)\"", "one name", &["G (p -> F q)"]),
            ("ltl a { [] p U q }", "Spin groups", &[]),
            ("ltl a { p -> q -> r }", "Spin groups", &[]),
        ],
    );
    assert_eq!(read("ltl a { ([] p) U q -> (q -> r) }").warnings, []);
    let text = "Fail & pUq & p & P";
    assert_eq!(
        crate::model::read_model(text, crate::check::parse(text, None), Origin::of_file("a.PLTL")).unwrap().warnings,
        []
    );
}

#[test]
fn a_warning_bears_on_the_formulas_that_have_its_name() {
    let model = read("Fp\nq\n!Fp | Gq");
    assert_eq!(model.goals().map(|(_, goal)| model.warnings_for(goal).count()).collect::<Vec<_>>(), [1, 0, 2]);
}

#[test]
fn what_is_refused_offers_what_was_meant() {
    assert_offered(
        true,
        &[
            ("G (~q v F p)", "`|`", &["G (~q | F p)", "G (~q R F p)"]),
            ("p v q;", "`|`", &["p | q;", "p R q;"]),
            ("p^q", "`xor`", &["p&q", "p xor q"]),
            ("-p | p", "`!p`", &["!p | p"]),
            ("G (-(F p))", "`!(F p)`", &["G (!(F p))"]),
            ("(p) + !q", "`(p) | !q`", &["(p) | !q"]),
            ("G (n == 1)", "output n: 0..3;", &["output n: 0..3;\nG (n == 1)"]),
            ("G (n < 10)", "output n: 0..20;", &["output n: 0..20;\nG (n < 10)"]),
            ("g(p)", "capitals", &["G(p)"]),
            ("[a SU b]", "`a U b`", &["a U b"]),
            ("G [a -> F {b}]", "grouped with", &["G (a -> F (b))"]),
            ("G (p -> Y)", "`\"Y\"`", &["G (p -> \"Y\")"]),
            ("G (p -> F q", "never closed", &["G (p -> F q)"]),
            (r"$\Box~p$", "a space", &[r"$\Box p$", r"$\Box\neg p$"]),
            ("a$ | !b$", "`$`", &[]),
            ("$ G p", "`$`", &[]),
            (r"\bar p", "not known", &[]),
            ("#define p q\nG p", "no preprocessor", &[]),
            ("input n: 0..3; G 0 < n < 3", "do not chain", &["input n: 0..3; G (0 < n & n < 3)"]),
            ("p # q", "`!=`", &[]),
            ("[](x # 4)", "`!=`", &[]),
            ("G p |= F p", "entails", &[]),
            ("G p |- p", "entails", &[]),
            ("p <- q", "`b -> a`", &[]),
            ("■ p", "past operators", &[]),
            ("F[3..2] p", "empty", &[]),
            ("input request: bool; guarantee reqeust;", "`request`?", &["input request: bool; guarantee request;"]),
            ("input p, q: bool; guarantee pUq;", "`p U q`", &["input p, q: bool; guarantee p U q;"]),
            ("G p\ninput p: bool;", "needs a keyword", &[]),
            ("WX p", "LTLf", &["X p"]),
            ("p & X[!] q", "cut short", &["p & X q"]),
        ],
    );
}

#[test]
fn operators_of_one_level_are_refused_with_both_readings() {
    assert_offered(
        true,
        &[
            ("a M b U !c & d", "`(a M b) U !c` or `a M (b U !c)`", &["(a M b) U !c & d", "a M (b U !c) & d"]),
            ("a -> b ~> c | d", "add brackets", &["(a -> b) ~> c | d", "a -> (b ~> c | d)"]),
            ("a -> b ? c : d", "`(a -> b) ? c : d` or `a -> (b ? c : d)`", &["(a -> b) ? c : d", "a -> (b ? c : d)"]),
            ("G (a ? b : c <-> d)", "add brackets", &["G ((a ? b : c) <-> d)", "G (a ? b : (c <-> d))"]),
            ("input m: {a, b}; m in {a} = p", "do not chain", &[]),
        ],
    );
}

#[test]
fn ctl_is_refused_and_offered_as_ltl_only_where_that_is_the_same() {
    let rows: &[(&str, &[&str])] = &[
        ("AG (p -> AF q)", &["G (p -> F q)"]),
        ("AGAF p & A[a U b]", &["G F p & (a U b)"]),
        ("A[] (p | AX q)", &["[] (p | X q)"]),
        ("SPEC AG p", &["LTLSPEC G p"]),
        ("AG (p -> EF q)", &[]),
        ("E<> p", &[]),
        ("AF AG p", &[]),
        ("AF AX p", &[]),
        ("AG p | AG q", &[]),
        ("!AG p", &[]),
        ("AG p -> q", &[]),
        ("F AG p", &[]),
        ("AG p & A A G p", &[]),
    ];
    rows.iter().for_each(|&(text, fixed)| assert_offered(true, &[(text, "is CTL", fixed)]));
}
