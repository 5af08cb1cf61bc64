//! Grades against the evaluator, on every short trace.

use super::{Grade, Mistake, grade_formula, grade_trace};
use crate::check::report::Run;
use crate::check::{Host, TraceSignals};
use crate::compose::{Obligation, Semantics};
use crate::logic::{Sign, Trace};
use crate::model::{ANSWER, Attempt, Goal, Model, TaskKind};
use crate::testing::{Local, RandomTrace, boolean_formula, fill, for_all, lassos, pick};

const SERVER: &str = "component c { input i: bool; output o: bool; guarantee G (i -> F o); } \
    schedule G (i -> run(c)); guarantee g: G (i -> F o); define done = o; \
    task mend \"\" fixes g allowing G F i; task draw \"\" refutes g; task say \"\" means G (i -> run(c));";

fn grade(exercise: &str, task: &str, answer: &str) -> Grade {
    let attempt = Attempt::read(exercise, task, answer);
    let Some(model) = attempt.model else { return Grade::of_errors(&attempt.diagnostics, answer) };
    Host::run_natively(&mut |_| (), async |host| grade_formula(&model, None, host).await)
}

fn why(exercise: &str, task: &str, answer: &str) -> String {
    grade(exercise, task, answer).why().unwrap_or("correct".into())
}

fn holds(formula: &str, steps: &str, loop_start: Option<usize>) -> bool {
    let local = Local::new(formula);
    local.holds(local.formula, &local.trace(steps, loop_start), Sign::Weak, 0)
}

/// In the words of [`Local::trace`].
fn steps_of(run: &Run) -> String {
    let on = |step: &indexmap::IndexMap<_, _>| {
        let names =
            step.iter().filter(|(_, value): &(&String, &super::super::report::Datum)| value.to_string() == "true");
        names.map(|(name, _)| name.as_str()).collect::<Vec<_>>().join(" ")
    };
    run.steps.iter().map(on).collect::<Vec<_>>().join("|")
}

#[test]
fn the_grade_of_a_formula_agrees_with_the_evaluator() {
    let mut seen = std::collections::BTreeMap::<String, usize>::new();
    let assumption = pick(&["true", "true", "G F o", "G (o -> p)"]);
    for_all(400, (assumption, boolean_formula(2), boolean_formula(2)), |(assumption, solution, answer)| {
        let exercise = format!("output o, p: bool; assume {assumption}; task t \"\" means {solution};");
        let grade = grade(&exercise, "t", &answer);
        let (allows, forbids) = match &grade {
            Grade::Correct => (&None, &None),
            Grade::Wrong(Mistake::NotEquivalent { allows, forbids }) => (allows, forbids),
            other => panic!("{other:?}"),
        };
        for (evidence, holding, failing) in [(allows, &answer, &solution), (forbids, &solution, &answer)] {
            let difference = format!("({assumption}) & ({holding}) & !({failing})");
            if let Some(found) = evidence {
                assert!(holds(&difference, &steps_of(&found.trace), found.trace.loop_start), "{exercise} {answer}");
                continue;
            }
            let local = Local::new(&difference);
            let differs = |trace: Trace| local.holds(local.formula, &trace, Sign::Weak, 0);
            assert!(!(1..=3).any(|len| lassos(&local, len).any(differs)), "{exercise} {answer}");
        }
        *seen.entry(grade.why().unwrap_or_default()).or_default() += 1;
    });
    assert!(seen.len() == 4 && seen.values().all(|&count| count >= 10), "{seen:?}");
}

#[test]
fn the_grade_of_a_trace_agrees_with_the_evaluator() {
    let mut seen = std::collections::BTreeMap::<String, usize>::new();
    let formulas = fill("$;$", [&boolean_formula(1), &boolean_formula(2)]);
    for_all(600, (formulas, RandomTrace::lasso()), |(formulas, random)| {
        let (premise, goal) = formulas.split_once(';').unwrap();
        let model =
            Model::parse(&format!("output o, p: bool; assume {premise}; guarantee g: {goal}; task t \"\" refutes g;"))
                .unwrap();
        let obligation = Obligation::new(&model, Goal::Promise(ANSWER), Semantics::default());
        let run = TraceSignals::new(&model, &obligation).to_run(&random.over(&model.store, &model.blocks[0].outputs));
        let expected = match [premise, goal].map(|formula| holds(formula, &steps_of(&run), run.loop_start)) {
            [false, _] => Some("breaks a premise"),
            [true, true] => Some("keeps the guarantee"),
            [true, false] => None,
        };
        assert_eq!(grade_trace(&model, ANSWER, &run).why().as_deref(), expected, "{formulas} {run:?}");
        *seen.entry(format!("{expected:?}")).or_default() += 1;
    });
    assert!(seen.len() == 3 && seen.values().all(|&count| count >= 50), "{seen:?}");
}

#[test]
fn a_schedule_is_graded_as_the_text_with_that_line_is_checked() {
    let mut seen = std::collections::BTreeMap::<String, usize>::new();
    for_all(150, fill("$ ($)", [&pick(&["", "G", "G F"]), &boolean_formula(2)]), |formula| {
        let answer = formula.replace('o', "i").replace('p', "run(c)");
        let text = format!("{SERVER} schedule {answer}; guarantee rules_out: !G F i;");
        let verdicts =
            ["g", "rules_out"].map(|name| Model::parse(&text).unwrap().check(name, &Default::default()).verdict());
        let expected = match verdicts.map(|verdict| verdict == crate::Verdict::Valid) {
            [false, _] => "still invalid",
            [true, true] => "too strict",
            [true, false] => "correct",
        };
        assert_eq!(why(SERVER, "mend", &answer), expected, "{answer}");
        *seen.entry(expected.into()).or_default() += 1;
    });
    assert!(seen.len() == 3 && seen.values().all(|&count| count >= 10), "{seen:?}");
}

#[test]
fn a_formula_is_compared_on_all_traces_and_not_only_on_those_of_the_components() {
    assert_eq!(why(SERVER, "say", "true"), "too weak");
    assert_eq!(why(SERVER, "say", "G (!run(c) -> !i) & (end(c) -> G !i)"), "correct");
    assert_eq!(why(SERVER, "say", "G (i -> run(c)) & G (!run(c) -> o' = o)"), "too strong");
}

#[test]
fn an_answer_is_one_formula_over_the_names_of_the_exercise() {
    let implicit = "task t \"\" means G (request -> F reply);";
    for (exercise, task, answer, start) in [
        (SERVER, "mend", "schedule G F run(c);", "correct"),
        (SERVER, "mend", "G F run(c) // and o", "correct"),
        (SERVER, "mend", "true; assume false", "at column 7: expected nothing more"),
        (SERVER, "mend", "true\nfalse", "at line 2, column 1: expected an operator"),
        (SERVER, "mend", "true /*", "at column 6: this comment is never closed"),
        (SERVER, "mend", "G (i -> F done)", "at column 1: a schedule cannot name `o`"),
        (SERVER, "mend", "G (i @P o)", "at column 9: a schedule cannot name `o`"),
        (SERVER, "say", "3", "at column 1: "),
        (SERVER, "say", "forall k: 1..1000000 . i", "at column 1: this answer expands past the limit"),
        (SERVER, "say", &"i & ".repeat(3000), "at column 1: this answer is longer than the limit"),
        (implicit, "t", "G (request -> Freply)", "at column 15: `Freply` is not declared (a word is read whole"),
        (implicit, "t", "G (request -> F door)", "at column 17: `door` is not declared (use the names"),
        (implicit, "t", "request ~> reply", "correct"),
    ] {
        let found = why(exercise, task, answer);
        assert!(found.starts_with(start), "{found}");
    }
}

#[test]
fn the_step_that_matters_is_the_first_that_settles_the_failure() {
    let exercise = "output o, p: bool; assume !o & !p & X (!o & !p) & X X (o | p); task t \"\" means !o W p;";
    let Grade::Wrong(fault) = grade(exercise, "t", "true") else { panic!() };
    let Mistake::NotEquivalent { allows: Some(found), .. } = fault else { panic!() };
    assert_eq!((found.step, found.is_settled, &*found.story), (2, true, ""));
}

#[test]
fn a_trace_must_be_whole_and_is_told_which_premise_it_breaks_and_where() {
    let model = Model::parse(SERVER).unwrap();
    let TaskKind::Refutes(goal) = model.tasks[1].kind else { panic!() };
    let told = |steps: &[[bool; 3]], loop_start: Option<usize>, edit: (&str, &str)| {
        let step = |&[i, o, runs]: &[bool; 3]| serde_json::json!({"i": i, "o": o, "run(c)": runs});
        let json = serde_json::json!({"steps": steps.iter().map(step).collect::<Vec<_>>(), "loop": loop_start});
        match grade_trace(&model, goal, &serde_json::from_str(&json.to_string().replacen(edit.0, edit.1, 1)).unwrap()) {
            Grade::Wrong(Mistake::BreaksAPremise { premise, step, .. }) => format!("{premise} at {step}"),
            other => other.why().unwrap_or("correct".into()),
        }
    };
    let (asks, rests, same) = ([true, false, true], [false; 3], ("", ""));
    assert_eq!(told(&[asks, rests], Some(1), same), "correct");
    assert_eq!(told(&[rests, rests, [true, false, false]], Some(2), same), "schedule 1 at 2");
    assert_eq!(told(&[rests, asks], Some(1), same), "c.guarantee1 at 1");
    assert_eq!(told(&[asks, rests, [false, true, false]], Some(2), same), "frame condition at 1");
    assert_eq!(told(&[asks, rests], Some(1), (",\"run(c)\":false", "")), "step 1 leaves out `run(c)`");
    assert!(told(&[asks, rests], Some(1), ("run(c)", "run(d)")).ends_with("did you mean `run(c)`?"));
    assert_eq!(told(&[asks, rests], Some(1), ("true", "7")), "`i` cannot be 7");
    assert!(told(&[asks, rests], None, same).contains("only infinite ones"));
    assert!(told(&[asks, rests], Some(2), same).contains("its loop must lead"));
    assert!(told(&[], Some(0), same).contains("needs a step"));
}
