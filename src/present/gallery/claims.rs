//! Holds each caption to what the checker says of its example.

use super::examples;
use crate::check::grading::{grade_formula, grade_trace};
use crate::check::report::{Outcome, Vacuity};
use crate::check::simulation::Simulator;
use crate::check::{self, Host};
use crate::model::{Attempt, Model, TaskKind};
use crate::present::rewritings::rewritings;
use crate::session::exploring::walk::read_steps;
use crate::session::wording::feedback::relation_word;
use crate::{Assumptions, Mode, Options, Verdict};

/// Each line has an example, words of its caption, what is done to it, and what must then be found.
const CLAIMS: &str = r#"
tour-local | the same formula fails | | -same
tour-local | the two traces are one | G F run(counter) & G (run(counter) -> X !run(counter)) => G run(counter) | +same
tour-formula | skips the steps where it does not run | | rewriting has !state
tour-formula | make `i` an output | input i => output i | rewriting lacks run & i
tour-run | the server refuses | | run fails at 0: [{"reply": true}]
tour-run | make `request` true, and press Step | | run goes on: [{"request": true, "run(server)": true}, {"reply": true}]
tour-run | and never comes | | run fails at 2: [{"request": true, "run(server)": true}, {"reply": false, "end(server)": true}, {"reply": true}]
tour-component | only sees an input on a step where it runs | fair | -answered
tour-schedule | the guarantee is proved | | +answered
tour-stopping | a component that stops owes nothing | | cuts answered c
tour-stopping | the guarantee is valid again | fair | +answered
sender-simplified | because one may stop halfway | | cuts delivered c1
sender-simplified | let no component stop | fair | +delivered
sender | holds whoever stops | | +delivered
sender | Delete the last `schedule` | schedule G (H<=p try1 -> run(c3)); => | -delivered
sensor | needs ten steps, not nine | | +within10 -within9
sensor | Read every fourth step | G<=3 !read & X^5 => G<=2 !read & X^4 | +within9
wheel-brake | either control unit is enough | | cuts brakes bscu1+bscu2
brake-bugged | when the actuator stops | | cuts brakes actuator
brake-fixed | the deadline leaves time | | +brakes
brake-fixed | Tighten `F<=3` to `F<=2` | F<=3 => F<=2 | -brakes
events | runs both of its ends | | +answered -completed
events | `completed` fails only if the client stops | | cuts completed client
events | calls get lost | run(client) & run(server) => run(client) | -answered
crossing | Safety holds whoever stops | | +safe +amber_first
crossing | only while both lights run | | cuts served cars people
counter | on finite traces too | | -counter.below3
counter | they no longer count | fair | +counter.below3
relay-hierarchy | `line` is proved from its parts | | +line.answers +line.caused +line.latch.holds +line.worker.finishes
relay-hierarchy | since `line` may stop | | cuts answered line
relay-hierarchy | Delete the `fair` line | fair done if seen; => | -line.worker.finishes +line.answers
weak-guarantee | its guarantee does not say so | | -stays_on +latch.sets
weak-guarantee | The latch stays on | flat | +stays_on
weak-guarantee | Strengthen `X on` | X on => X G on | +stays_on +latch.sets
contradiction | prove anything | | ∅anything
contradiction | Delete one of the premises | schedule F G lamp; => | -anything
untriggered | The premises have traces | | +held
untriggered | none with a press | | untriggered held press
untriggered | delete `saves` | guarantee saves: G (press -> !lit); => | -held
untriggered | the lamp refuses one | | refuses lamp
counter | refuses to go on from 3 | | refuses counter
pedals | it seems to prove | | +driver
pedals | cannot keep both promises | | refuses motor
pedals | the false proof is gone | G (accel -> => G (accel & !brake -> | -driver
compare | The first is weaker | | relation weaker
compare | it is the stronger | G F request -> G F reply => G (request -> X F reply) | relation stronger
arithmetic | Integers never wrap | | +no_wrap
arithmetic | a default of its own | | -own_default
circular | That proves nothing, until | | -by_circle +by_induction
circular | the circle is back | Z H => H | -by_induction
assumptions | under the weak reading that is enough | | +safe
assumptions | the limiter owes nothing | strong | -safe
tank | both contracts of the tank hold | | +drains +no_waste
tank | see which survives | async | -drains +no_waste
tolerance | at their worst at once | | +settles -closer
tolerance | Raise the size | const n = 3 => const n = 5 | +settles
low-pass | never gets there | | +within -low
low-pass | the output overshoots | 0.25 * raw => 0.3 * raw | -within
milliseconds | the counterexample drifts | | -fresh +recent
milliseconds | the data is fresh | drawn <= 5 => drawn <= 4 | +fresh
budget | the supply covers both parts | | +supplied -frugal
budget | at most 0.7 | 0.2 and amps <= 0.75 => 0.2 and amps <= 0.7 | +frugal
peterson | Nothing breaks mutual exclusion | | +exclusive
peterson | only while the other runs too | | cuts served p[0] p[1]
philosophers | even in the mode in which none stops | fair | -no_deadlock -someone_eats
philosophers | The deadlock is gone | contrary = 0 => contrary = 1 | +no_deadlock -someone_eats
alternating-bit | Lost frames do no harm | | +acknowledged_is_received
alternating-bit | the way back is not needed | | cuts arrives forth receiver
river | its counterexample is one | | -impossible
mutex | may never get its turn | | cuts served left right
mutex | add `FAIRNESS running` | MODULE main => FAIRNESS running MODULE main | +served
exercise-formulas | Any formula with the right meaning | | grade again correct: !F G !open
exercise-formulas | Answer `again` with `F open` | | grade again too weak: F open
exercise-server | unless it runs at that step | | grade attentive correct: G (request -> run(server))
exercise-server | misses a request | | refutable missed
exercise-sender | A message can be lost | | refutable lost
exercise-sender | keep their promises | | grade repaired correct: G F run(c1)
exercise-sender | is too strict | | grade repaired too strict: G (run(c1) & run(c2))
response | unless it stops first | | cuts goal c[1] c[2] c[3]
response-event | The same chain | | cuts goal c[1] c[2] c[3]
response-event | Let no component stop | fair | +goal
universality | if nobody stops | fair | +goal
universality | if nobody stops | | -goal
precedence | no stopping can break | | +goal
writers | any one of them can lose it | | cuts goal w[1] w[2] w[3]
pipeline | a word of eight bits | | rewriting has d[1]
pipeline | Let no component stop | fair | +goal
"#;

fn natively<T>(work: impl AsyncFnOnce(Host) -> T) -> T {
    Host::run_natively(&mut |_| (), work)
}

/// `+` is valid, `-` invalid, and `∅` vacuously valid.
fn signed(model: &Model, name: &str, options: &Options) -> String {
    let report = model.check(name, options);
    let sign = match (&report.outcome, report.verdict()) {
        (Outcome::Valid { vacuity: Vacuity::Conflict { .. }, .. }, _) => "∅",
        (_, Verdict::Valid) => "+",
        (_, Verdict::Invalid) => "-",
        (_, Verdict::Unknown) => "?",
    };
    format!("{sign}{name}")
}

fn refusing(model: &Model) -> Vec<String> {
    let found = natively(async |host| check::refusals(model, &Options::default(), host).await).unwrap();
    found.iter().map(|refusal| model.block(refusal.component).path.clone()).collect()
}

/// What is found, in the words that a claim would use for it.
fn finding(text: &str, options: &Options, claim: &str) -> String {
    let model = Model::parse(text).unwrap();
    let (kind, rest) = claim.split_once(' ').unwrap_or_default();
    let (name, rest) = rest.split_once(' ').unwrap_or((rest, ""));
    let goal = || model.goal_named(name).unwrap();
    match kind {
        "cuts" => {
            let found = natively(async |host| check::cuts(&model, goal(), options, host).await);
            format!(
                "cuts {name} {}",
                found.cuts.iter().map(|cut| cut.components.join("+")).collect::<Vec<_>>().join(" ")
            )
        }
        "untriggered" => {
            let found = natively(async |host| check::activity(&model, goal(), options, host).await).unwrap();
            format!("untriggered {name} {}", found.untriggered.join(" "))
        }
        "run" => {
            let steps = claim.split_once(": ").unwrap().1;
            let mut simulator = Simulator::new(&model, options.semantics(), &[]);
            let given = read_steps(&model, &simulator, &serde_json::from_str::<Vec<_>>(steps).unwrap()).unwrap();
            let follow = async |search: &mut check::Search| simulator.follow(search, &given).await;
            match natively(async |host| check::Search::run(&model, options, host, follow).await).unwrap() {
                Ok(_) => format!("run goes on: {steps}"),
                Err(lack) => format!("run fails at {}: {steps}", lack.step),
            }
        }
        "refuses" => format!("refuses {}", refusing(&model).join(" ")),
        "relation" => {
            let found = natively(async |host| check::compare(&model, model.pair().unwrap(), options, host).await);
            format!("relation {}", relation_word(found.relation()))
        }
        "rewriting" => {
            let has = rewritings(&model, options.semantics(), true)[0].rewritten.contains(rest);
            format!("rewriting {} {rest}", if has { "has" } else { "lacks" })
        }
        "grade" => {
            let answer = rest.split_once(": ").unwrap().1;
            let attempt = Attempt::read(text, name, answer).model.unwrap();
            let grade = natively(async |host| grade_formula(&attempt, None, host).await);
            format!("grade {name} {}: {answer}", grade.why().unwrap_or(grade.word().into()))
        }
        "refutable" => {
            let task = model.tasks.iter().find(|task| task.name == name).unwrap();
            let TaskKind::Refutes(goal) = task.kind else { return "another kind of task".into() };
            match model.check(&model.promise(goal).name, options).outcome {
                Outcome::Invalid { trace, .. } if grade_trace(&model, goal, &trace).why().is_none() => claim.into(),
                other => format!("{other:?}"),
            }
        }
        _ => {
            let names = claim.split(' ').map(|word| word.trim_start_matches(['+', '-', '∅']));
            names.map(|name| signed(&model, name, options)).collect::<Vec<_>>().join(" ")
        }
    }
}

fn claims() -> impl Iterator<Item = [&'static str; 4]> {
    CLAIMS.trim().lines().map(|line| line.split('|').map(str::trim).collect::<Vec<_>>().try_into().unwrap())
}

#[test]
fn each_caption_says_what_the_checker_finds() {
    for [id, words, change, claim] in claims() {
        let example = examples().find(|example| example.id() == id).unwrap();
        assert!(example.notice.contains(words) || example.try_this.contains(words), "{id} no longer says: {words}");
        let mut text = example.text(None);
        let mut options = Options::default();
        match change.split_once("=>") {
            Some((old, new)) => {
                assert!(text.contains(old.trim()), "{id} has no {old}");
                text = text.replace(old.trim(), new.trim());
            }
            None if change == "fair" => options.mode = Mode::Fair,
            None if change == "flat" => options.flat = true,
            None if change == "async" => options.asynchronous = true,
            None if change == "strong" => options.assumptions = Assumptions::Strong,
            None => assert_eq!(change, ""),
        }
        assert_eq!(finding(&text, &options, claim), claim, "{id}: {words}");
    }
}

#[test]
fn every_caption_has_a_claim() {
    for example in examples() {
        let is_held = claims().any(|[id, words, ..]| id == example.id() && example.notice.contains(words));
        assert!(is_held, "{}", example.id());
    }
}

#[test]
fn a_component_refuses_inputs_only_where_the_caption_says_so() {
    for example in examples() {
        let is_explained = claims().any(|[id, .., claim]| id == example.id() && claim.starts_with("refuses"));
        let found = refusing(&Model::parse(&example.text(None)).unwrap());
        assert!(is_explained || found.is_empty(), "{}: {found:?}", example.id());
    }
}
