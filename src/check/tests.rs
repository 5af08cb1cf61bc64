use super::options::Options;
use super::replay::{Expect, replay};
use super::report::{Outcome, Report, Run, Undecided, Vacuity, Verdict};
use super::{Host, SharedWork, TraceSignals, fingerprint};
use crate::compose::{Horizon, Obligation, Technique};
use crate::engine::Engine;
use crate::engine::methods::{Method, damaged::Damaged};
use crate::logic::Sign;
use crate::model::Model;
use crate::testing::{DECLARATIONS, Local, boolean_formula, fill, for_all, formula, lassos, pick};

const SENDER: &str = include_str!("../../www/examples/sender-simplified.altl");

fn outcome(text: &str, name: &str, options: &Options) -> Outcome {
    Model::parse(text).unwrap().check(name, options).outcome
}

fn counterexample(text: &str, name: &str, options: &Options) -> Run {
    let Outcome::Invalid { trace, .. } = outcome(text, name, options) else { panic!("{text} is not refuted") };
    trace
}

#[test]
fn counterexamples_have_the_fewest_steps_and_bounded_search_misses_none() {
    let mut lengths = [0; 4];
    for_all(1200, fill("(#) | (#) | (#)", [3, 2, 3].map(boolean_formula).each_ref()), |text| {
        let local = Local::new(&text);
        let Some(fewest) =
            (1..=3).find(|&len| lassos(&local, len).any(|trace| !local.holds(local.formula, &trace, Sign::Weak, 0)))
        else {
            return;
        };
        let bounded = |bound| Options { engine: Engine::Bounded, bound: Some(bound), ..Options::default() };
        for options in [Options::default(), bounded(fewest), bounded(30)] {
            assert_eq!(counterexample(&text, "formula", &options).steps.len(), fewest, "{text}");
        }
        assert_eq!(
            outcome(&text, "formula", &bounded(fewest - 1)),
            Outcome::Unknown(Undecided::Bound(fewest - 1)),
            "{text}"
        );
        lengths[fewest] += 1;
    });
    assert!(lengths[2] > 30 && lengths[3] > 3, "{lengths:?}");
}

#[test]
fn values_change_only_where_they_must() {
    let run = counterexample(
        "input n, idle: -5..100; !(X^2 n = 7 & X^4 n = 9 & X^5 G n = 7 & G idle != 0)",
        "formula",
        &Options::default(),
    );
    let changes = |name: &str| run.steps.windows(2).filter(|pair| pair[0][name] != pair[1][name]).count();
    assert_eq!((run.steps.len(), changes("n"), changes("idle")), (6, 2, 0));
}

#[test]
fn defaults_stay_apart_when_their_terms_are_too_large_to_print() {
    let doubling: String = (1..=12).map(|n| format!("define d{n} = d{0} & d{0};", n - 1)).collect();
    let text = format!("define d0 = a; {doubling} x @P (d12 & a) = x @P (d12 & b)");
    let defaults = counterexample(&text, "formula", &Options::default()).defaults;
    assert!(defaults.len() == 2 && defaults[0].term != defaults[1].term && defaults[0].value != defaults[1].value);
}

#[test]
fn both_techniques_agree_on_random_implementations() {
    let mut valid = 0;
    let behaviour =
        pick(&["trans o' = i & m' >= m;", "init !o; trans o' & !p'; fair m = 0;", "init o & p; trans p & m' = m + 1;"]);
    let ports = DECLARATIONS.replace("param v: 0..2;", "");
    let template = format!("param v: 0..2; component c {{ {ports} $ guarantee g: ($) | ($); }}");
    for_all(300, fill(&template, [&behaviour, &formula(2..=2), &formula(3..=3)]), |text| {
        let [tail, safety] = [Technique::Tail, Technique::Safety]
            .map(|technique| Model::parse(&text).unwrap().check("c.g", &Options { technique, ..Options::default() }));
        assert!(
            tail.verdict() == safety.verdict() && tail.verdict() != Verdict::Unknown,
            "{text}: {tail:?} and {safety:?}"
        );
        if let [Outcome::Invalid { trace: one, .. }, Outcome::Invalid { trace: other, .. }] =
            [&tail.outcome, &safety.outcome]
        {
            assert_eq!(one.steps.len(), other.steps.len(), "{text}");
        }
        valid += usize::from(tail.verdict() == Verdict::Valid);
    });
    assert!((30..270).contains(&valid), "{valid}");
}

#[test]
fn replay_catches_each_way_that_a_trace_can_be_wrong() {
    let model = Model::parse(SENDER).unwrap();
    let options = Options::default();
    let obligation = Obligation::new(&model, model.goal_named("delivered").unwrap(), options.semantics());
    let run = counterexample(SENDER, "delivered", &options);
    let scope = TraceSignals::new(&model, &obligation);
    let fault = |edits: &[(&str, usize, i128)]| {
        let mut trace = scope.to_trace(&run).unwrap();
        for &(name, step, value) in edits {
            let signal = scope.signals.iter().find(|(known, _)| known == name).unwrap().1;
            trace.signals.get_mut(&signal).unwrap()[step] = Some(crate::logic::Value::into(value));
        }
        replay(&model, &obligation, &trace, Expect::GoalFails).err()
    };
    assert_eq!(fault(&[]), None);
    assert_eq!(fault(&[("rec1", 0, 0)]).unwrap(), "the goal does not fail");
    assert_eq!(fault(&[("rec1", 1, 1)]).unwrap(), "`schedule 1` does not hold");
    assert_eq!(fault(&[("try1", 1, 0)]).unwrap(), "`c1.guarantee1` does not hold");
    assert!(fault(&[("run(c2)", 0, 0), ("out", 1, 3)]).unwrap().starts_with("`out` changes after step 0"));
}

#[test]
fn a_fingerprint_changes_with_what_the_result_depends_on_and_with_nothing_else() {
    let text = include_str!("../../www/examples/relay-hierarchy.altl");
    let changed = |from: &str, to: &str| {
        assert!(text.contains(from));
        let before = Model::parse(text).unwrap();
        let after = Model::parse(&text.replacen(from, to, 1)).unwrap();
        let differs = |name: &&str| {
            let [before, after] =
                [&before, &after].map(|model| fingerprint(model, model.goal_named(name).unwrap(), &Options::default()));
            before != after
        };
        before.guarantees().filter(differs).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(changed("component line {", "// A remark.\ncomponent line {"), "");
    assert_eq!(changed("answered: G (request -> F done)", "answered: G (request -> X done)"), "answered");
    assert_eq!(changed("X G seen", "X F seen"), "line.answers line.caused line.latch.holds");
    assert_eq!(changed("0..3", "0..4"), "line.worker.finishes line.worker.caused");
    assert_eq!(changed("fair done if seen", "fair done if !seen"), "line.worker.finishes line.worker.caused");
}

#[test]
fn a_fingerprint_sees_contracts_long_enumerations_and_the_words_of_an_ocra_file() {
    let symbols: String = (0..25).map(|index| format!("k{index}, ")).collect();
    let contract = include_str!("../../www/examples/circular.altl");
    let tank = include_str!("../../www/examples/tank.oss");
    for (text, name, from, to) in [
        (contract, "by_circle", "assume G b", "assume F b"),
        (contract, "by_circle", "using left.circular", "using left.founded"),
        (contract, "left.circular.assume@by_circle", "assume G b", "assume F b"),
        (
            contract,
            "by_induction",
            "{ guarantee G (a & b); using left.f",
            "{ assume a; guarantee G (a & b); using left.f",
        ),
        (tank, "drains", "in the future draining", "in the future (draining)"),
        (&format!("input x: {{{symbols}z}}; guarantee g: x != z;"), "g", "z}", "z, y}"),
    ] {
        let [before, after] = [text, &text.replacen(from, to, 1)].map(|text| {
            let model = Model::parse(text).unwrap();
            fingerprint(&model, model.goal_named(name).unwrap(), &Options::default())
        });
        assert_ne!(before, after, "{to}");
    }
}

#[test]
fn replay_refuses_a_component_that_waits_where_all_must_run() {
    let tank = include_str!("../../www/examples/tank.oss");
    let run = counterexample(tank, "drains", &Options { asynchronous: true, ..Options::default() });
    let model = Model::parse(tank).unwrap();
    let obligation = Obligation::new(&model, model.goal_named("drains").unwrap(), Options::default().semantics());
    let trace = TraceSignals::new(&model, &obligation).to_trace(&run).unwrap();
    assert!(
        replay(&model, &obligation, &trace, Expect::GoalFails).unwrap_err().ends_with("does not run at every step")
    );
}

/// Each question needs a proof about the difference of `x` and `y`, which every method can give.
#[test]
fn a_damaged_proof_from_any_method_fails_every_kind_of_question() {
    use crate::engine::methods::{bounded::BoundedSearch, damaged};
    assert_rejected_everywhere("0..15", &damaged::FINITE, &BoundedSearch);
    assert_rejected_everywhere("int", &damaged::WITH_NUMBERS, &crate::engine::methods::arithmetic::DriftingSearch);
}

fn assert_rejected_everywhere(ty: &str, damaged: &'static [Damaged], bounded: &'static dyn Method) {
    let close =
        format!("output x, y: {ty}; assume x = y & G (x' - x <= 1 & x - x' <= 1 & y' - y = x' - x) & G x - y > -9;");
    let read = |rest: &str| Model::parse(&format!("{close} {rest}")).unwrap();
    let valid = read("component c { output z: bool; } guarantee g: G (x - y <= 1);");
    let contradictory = read("assume F (x - y > 1);");
    let pair = read("G (x - y <= 1)\nG (x - y <= 2)");
    let exercise = format!("{close} task t \"Close.\" means G (x - y <= 1);");
    let attempt = crate::model::Attempt::read(&exercise, "t", "G (x - y <= 2)").model.unwrap();
    let (goal, options) = (valid.goal_named("g").unwrap(), &Options::default());
    for method in damaged {
        let methods: &[&'static dyn Method] = &[bounded, method];
        let ask = |question: &dyn Fn(Host) -> String| {
            let answer =
                question(Host { methods, ..Host::new(&crate::engine::portfolio::Threads::new(0), &mut |_| ()) });
            assert!(
                answer.contains(&format!("Internal(\"the checker rejected a proof by {}", method.name())),
                "{answer}"
            );
        };
        use crate::engine::time_slice::finish;
        ask(&|host| format!("{:?}", finish(super::check(&valid, goal, options, host))));
        ask(&|host| format!("{:?}", finish(super::cuts(&valid, goal, options, host))));
        ask(&|host| format!("{:?}", finish(super::example(&contradictory, options, host))));
        ask(&|host| format!("{:?}", finish(super::compare(&pair, pair.pair().unwrap(), options, host))));
        ask(&|host| format!("{:?}", finish(super::grading::grade_formula(&attempt, None, host))));
    }
}

#[test]
fn the_verdict_is_told_before_the_search_for_vacuity_whose_run_all_properties_share() {
    let model = Model::parse("input p, q: bool; assume G p; guarantee a: F p; guarantee b: G (q -> p);").unwrap();
    let (shared, mut runs) = (SharedWork::default(), vec![]);
    let told = std::cell::RefCell::new(vec![]);
    let preview = |report: Report| told.borrow_mut().push((report.name, report.outcome));
    let options = Options::default();
    for (name, goal) in model.goals() {
        let mut watch = |_| ();
        let pool = crate::engine::portfolio::Threads::new(0);
        let host = Host { preview: Some(&preview), shared: Some(&shared), ..Host::new(&pool, &mut watch) };
        let report = crate::engine::time_slice::finish(super::check(&model, goal, &options, host));
        let Outcome::Valid { proof, vacuity: Vacuity::Example(run) } = report.outcome else { panic!("{report:?}") };
        assert_eq!(told.take(), [(name.into(), Outcome::Valid { proof, vacuity: Vacuity::Undecided })]);
        runs.push(run);
    }
    assert!(std::sync::Arc::ptr_eq(&runs[0], &runs[1]));
}

/// Twenty counters, of which the properties read one.
fn counters(rest: &str) -> Model {
    let counter = |at| format!("VAR n{at} : 0..3; ASSIGN init(n{at}) := 0; next(n{at}) := (n{at} + 1) mod 3;\n");
    Model::parse(&format!("MODULE main\n{}{rest}", (0..20).map(counter).collect::<String>())).unwrap()
}

#[test]
fn a_cone_proves_what_it_can_and_refutes_nothing() {
    let verdict = |rest: &str| {
        let model = counters(rest);
        let (name, goal) = model.goals().next().unwrap();
        let work = SharedWork::default().of(&model, goal, Options::default().semantics(), Horizon::Infinite);
        assert!(work.group.cone(goal).unwrap().formulas.len() < 8, "{rest}");
        match model.check(name, &Options::default()).outcome {
            Outcome::Valid { vacuity: Vacuity::Conflict { .. }, .. } => "vacuous",
            Outcome::Valid { .. } => "valid",
            Outcome::Invalid { trace, .. } if trace.steps[0].len() == 20 => "invalid",
            other => panic!("{other:?}"),
        }
    };
    assert_eq!(verdict("LTLSPEC G n0 < 3"), "valid");
    assert_eq!(verdict("LTLSPEC G n0 < 2"), "invalid");
    // What lies outside the cone rules out the counterexample to the cone alone.
    assert_eq!(verdict("TRANS next(n7) != 2 LTLSPEC G n0 < 2"), "vacuous");
    assert_eq!(verdict("FAIRNESS n7 = 3 LTLSPEC G n0 < 2"), "vacuous");
}

#[test]
fn the_properties_of_a_file_share_one_system_whose_latches_are_its_state() {
    let model = counters("LTLSPEC G (n0 = 1 -> F n1 = 2) LTLSPEC G F n2 = 0 INVARSPEC n3 < 3");
    let shared = SharedWork::default();
    let work = |(_, goal)| {
        let semantics = Options::default().semantics();
        shared.of(&model, goal, semantics, Horizon::of(&model, goal, semantics))
    };
    let [first, second, invariant] = &Vec::from_iter(model.goals().map(work))[..] else { panic!() };
    assert!(std::sync::Arc::ptr_eq(first, second) && !std::sync::Arc::ptr_eq(first, invariant));
    let system = crate::engine::tests::unhurried(|budget| first.system(&model, budget)).unwrap();
    // Two bits for each counter, and one that marks the first step.
    assert!((40..=41).contains(&system.transitions().unwrap().circuit.latches.len()));
}
