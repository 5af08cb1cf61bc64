use std::cell::RefCell;
use std::rc::Rc;

use proptest::prelude::*;

use super::agenda::{Round, all_questions};
use super::batch::Batch;
use super::cache::ResultCache;
use super::plan::{Job, Plan};
use super::review::{Recheck, Review};
use super::{JobResult, Question, Request};
use crate::check::TraceSignals;
use crate::check::replay::{Expect, replay};
use crate::check::report::{Outcome, Run, Satisfiability, Vacuity};
use crate::compose::Obligation;
use crate::testing::for_all;
use crate::{Assumptions, Mode, Model, Options, Verdict};

/// A model has one choice from each row. The last four rows are its options.
const CHOICES: [&[&str]; 16] = [
    &["type K = {LIST};", "type K = {LIST, k25};", "type K = {k25, LIST};", "type K = {LIST, k26};"],
    &["const top = 2;", "const top = 3;"],
    &["input n: 0..top;", "input n: 0..2;", "output n: 0..2;", "param n: 0..2;"],
    &["input x: K;", "param x: K;"],
    &["define d = o;", "define d = !o;", "define d = n < 3;"],
    &[
        "component c { output o: bool; input i: bool;",
        "component c { output o, i: bool;",
        "component e { output o: bool; input i: bool;",
    ],
    &[
        "guarantee k: G (i -> F o);",
        "guarantee k: G (i -> X o);",
        "contract k { assume F i; guarantee G o; }",
        "contract k { assume G i; guarantee G o; }",
    ],
    &["}", "init o; }", "init o; trans o' = o; }", "fair o; }", "fair o if i; }", "guarantee F !o; }"],
    &["", "component b { input o: bool; }", "component b { input o: bool; assume G o; }"],
    &["", "assume G i;", "schedule G i;", "assume G !i; assume F i;", "assume F i; assume G !i;"],
    &[
        "guarantee g: G (ANY);",
        "guarantee g: G n < 3;",
        "guarantee g: G F d;",
        "contract g { assume G i; guarantee F d; }",
        "guarantee h: G F d;",
    ],
    &["", "d & !d", "d & d", "guarantee formula: F o;"],
    &["trr", "trr+f"],
    &["weak", "strong"],
    &["", "flat"],
    &["", "finite"],
];
/// The same without the component, so that the last formula is asked to be satisfied too.
const ROWS_OF_THE_COMPONENT: std::ops::Range<usize> = 5..9;

fn plan(choices: &[usize], has_component: bool) -> Option<Plan> {
    let mut rows: Vec<&str> = CHOICES.iter().zip(choices).map(|(row, choice)| row[choice % row.len()]).collect();
    let [mode, assumptions, flat, finite] = rows.split_off(12)[..] else { unreachable!() };
    if !has_component {
        rows.splice(ROWS_OF_THE_COMPONENT, ["output o, i: bool;"]);
    }
    let symbols: Vec<String> = (0..25).map(|index| format!("k{index}")).collect();
    let text = rows
        .join("\n")
        .replace("LIST", &symbols.join(", "))
        .replace("ANY", &format!("x = {}", symbols.join(" | x = ")));
    let options = Options {
        mode: mode.parse::<Mode>().unwrap(),
        assumptions: assumptions.parse::<Assumptions>().unwrap(),
        flat: !flat.is_empty(),
        finite: !finite.is_empty() && mode == "trr",
        ..Options::default()
    };
    Some(Plan::new(text.as_str().into(), Model::parse(&text).ok()?.into(), options))
}

fn jobs(plan: &Plan) -> impl Iterator<Item = &Job> {
    plan.entries
        .iter()
        .flat_map(|entry| [&entry.check].into_iter().chain(&entry.satisfy).chain(&entry.cuts).chain(&entry.flat))
}

pub fn ask(job: &Job) -> JobResult {
    super::answer_natively(&Model::from_bytes(&job.model.to_bytes()).unwrap(), &job.request())
}

/// All that an answer says. Two searches may find different traces, so a trace counts by its names and its replay.
fn substance(answer: &JobResult, job: &Job, model: &Model) -> String {
    let obligation = Obligation::new(model, job.goal, job.options.semantics());
    let shows = |run: &Run, expect| {
        let trace = TraceSignals::new(model, &obligation).to_trace(run);
        let replayed = trace.and_then(|trace| replay(model, &obligation, &trace, expect));
        format!(
            "{:?} {:?} {replayed:?}",
            run.params.keys(),
            run.steps[0].keys().filter(|name| !name.starts_with("run")).max()
        )
    };
    match answer {
        JobResult::Report(report) => match &report.outcome {
            Outcome::Invalid { trace, .. } => format!("{} invalid {}", report.name, shows(trace, Expect::GoalFails)),
            Outcome::Valid { vacuity: Vacuity::Example(run), .. } => {
                format!("{} valid {}", report.name, shows(run, Expect::PremisesOnly))
            }
            Outcome::Valid { vacuity: Vacuity::Conflict { premises, .. }, .. } => {
                format!(
                    "{} {:?}",
                    report.name,
                    premises.iter().map(|cited| (&cited.label, &cited.text)).collect::<Vec<_>>()
                )
            }
            other => panic!("{other:?}"),
        },
        JobResult::Cuts(found) => format!("{} {:?} {}", found.name, found.remedy, found.cuts.len()),
        JobResult::Satisfiability(Satisfiability::Sat(run)) => shows(run, Expect::GoalHolds),
        JobResult::Satisfiability(unsat) => format!("{unsat:?}"),
        _ => panic!("{} is not answered", job.name),
    }
}

#[test]
fn every_kept_result_equals_a_fresh_one() {
    let [mut kept, mut dropped] = [0, 0];
    let edit = (0..CHOICES.len(), 1..6usize);
    for_all(
        500,
        (prop::collection::vec(0..60usize, CHOICES.len()), edit, prop::bool::weighted(0.7)),
        |(before, (row, by), has_component)| {
            let mut after = before.clone();
            after[row] += by;
            let Some((old, new)) = plan(&before, has_component).zip(plan(&after, has_component)) else { return };
            if (&old.text, &old.options) == (&new.text, &new.options) {
                return;
            }
            let mut cache = ResultCache::default();
            jobs(&old)
                .filter(|job| jobs(&new).any(|later| later.key() == job.key()))
                .for_each(|job| cache.record(job, ask(job)));
            for job in jobs(&new) {
                let Some(answer) = cache.answer(job) else {
                    dropped += 1;
                    continue;
                };
                kept += 1;
                assert_eq!(
                    substance(answer, job, &new.model),
                    substance(&ask(job), job, &new.model),
                    "{}\n{}",
                    old.text,
                    new.text
                );
            }
        },
    );
    assert!(kept > 100 && dropped > 100, "{kept} kept, {dropped} dropped");
}

#[test]
fn a_model_reaches_a_worker_whole() {
    for text in [include_str!("../../www/examples/tank.oss"), include_str!("../../www/examples/sensor.altl")] {
        let bytes = Model::parse(text).unwrap().to_bytes();
        let [sent, arrived] = [Model::parse(text).unwrap(), Model::from_bytes(&bytes).unwrap()].map(|model| {
            let options = crate::Options::default();
            model.goals().map(|(_, goal)| crate::check::fingerprint(&model, goal, &options)).collect::<Vec<_>>()
        });
        assert_eq!(sent, arrived);
        assert!(Model::from_bytes(&bytes[..bytes.len() - 1]).is_none());
    }
}

/// The questions that a batch asks in `work`, in order, and what `work` gives.
fn asked<T>(text: &str, options: Options, work: impl FnOnce(&mut Batch) -> T) -> (Vec<Question>, T) {
    let model = Rc::new(Model::parse(text).unwrap());
    let questions = RefCell::new(vec![]);
    let answerer = |requests: &[(&str, Request)]| {
        questions.borrow_mut().extend(requests.iter().map(|(_, request)| request.question));
        requests.iter().map(|(_, request)| super::answer_natively(&model, request)).collect()
    };
    let found = work(&mut Batch::new(Plan::of_fixed_text(text.into(), model.clone(), options), &answerer));
    (questions.take(), found)
}

fn check_all(batch: &mut Batch) {
    batch.check(Vec::from_iter(batch.plan.model.goals().map(|(_, goal)| goal))).unwrap();
    batch.go_through(Round::Warnings).unwrap();
}

#[test]
fn the_command_when_it_explains_has_asked_all_that_the_page_asks() {
    let examples = [
        (include_str!("../../www/examples/weak-guarantee.altl"), false),
        (include_str!("../../www/examples/pedals.altl"), false),
        (include_str!("../../www/examples/tank.oss"), true),
        (include_str!("../../www/examples/mutex.smv"), false),
    ];
    for (text, asynchronous) in examples {
        asked(text, Options { asynchronous, ..Options::default() }, |batch| {
            check_all(batch);
            let is_open = |batch: &Batch| {
                let Review { plan, cache, .. } = batch.review();
                cache.next(&all_questions(plan, cache)).is_some()
            };
            let has_proof = batch.review().reports().iter().any(|(_, report)| report.verdict() == Verdict::Valid);
            assert!(is_open(batch) || !has_proof);
            batch.explain().unwrap();
            assert!(!is_open(batch), "{text}");
        });
    }
}

#[test]
fn a_question_is_asked_only_where_its_answer_could_matter() {
    let questions = |text| asked(text, Options::default(), check_all).0;
    assert_eq!(questions("G p -> F p"), [Question::Check]);
    let stuck = "MODULE main VAR n : 0..3; TRANS next(n) = n + 1 LTLSPEC G n < 2";
    assert_eq!(questions(stuck), [Question::Check, Question::DeadEnds]);
    let implemented = |goal| format!("component c {{ output o: bool; init o; }} guarantee g: {goal};");
    let (valid, refuted) = (implemented("true"), implemented("o"));
    assert_eq!(questions(&valid), [Question::Check, Question::Receptiveness]);
    assert_eq!(questions(&refuted), [Question::Check, Question::Check, Question::Receptiveness]);
}

#[test]
fn a_check_that_holds_on_the_implementations_only_vacuously_is_not_said_to_hold() {
    let text = "component c { output o: bool; init o; trans o'; } assume F !o; guarantee g: G o;";
    let (_, flat) = asked(text, Options::default(), |batch| {
        check_all(batch);
        batch.review().flat(&batch.plan.entries[0]).map(Recheck::of)
    });
    assert_eq!(flat, Some(Recheck::HoldsVacuously));
}

#[test]
fn a_finding_bears_only_on_the_verdicts_that_may_reflect_it() {
    let text = "MODULE main VAR n : 0..3; TRANS next(n) = n + 1 LTLSPEC G n < 2 INVARSPEC n < 4";
    asked(text, Options::default(), |batch| {
        check_all(batch);
        let [finding] = &batch.review().findings()[..] else { panic!("there is one dead end") };
        let bears =
            Vec::from_iter(batch.plan.entries.iter().map(|entry| finding.bears_on(&batch.plan, entry.check.goal)));
        assert_eq!((bears, batch.review().has_reservation()), (vec![true, false], true));
    });
}
