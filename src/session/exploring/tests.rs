//! The moves of the page, without a page.

use super::moves::RunSession;
use super::view::{Field, Mark, Move, RunView, Script};
use crate::check::Host;
use crate::check::options::Options;
use crate::check::report::Datum;
use crate::model::Origin;

const SERVER: &str = "component server { input request: bool; output reply: bool;
    guarantee replies: G (request -> F reply); guarantee modest: G (reply -> Y O request); }
    guarantee asked: F request; guarantee silent: G !reply;";
const COUNTER: &str =
    "component c { input up: bool; output n: 0..3 = 0;\nstep up & n < 3: n := n + 1;\nstep !up: n := 0; }";

fn choose(name: &str, value: bool) -> Move {
    Move::Choose(name.into(), Datum::Bool(value))
}

/// The view after the last move.
fn play(text: &str, mut script: Script, moves: &[Move]) -> RunView {
    let (mut session, mut view) = (None, RunView::default());
    for wanted in moves {
        let opened = RunSession::open(session.take(), (text, Origin::default()), &Options::default(), &script, wanted);
        let session = session.insert(opened.unwrap());
        view =
            Host::run_natively(&mut |_| (), async |host| session.answer(&script, wanted, host, &|_| ()).await).unwrap();
        script = view.script.clone();
    }
    view
}

fn after(text: &str, moves: &[Move]) -> RunView {
    play(text, Script::default(), moves)
}

fn field<'a>(view: &'a RunView, name: &str) -> &'a Field {
    view.fields.iter().find(|field| field.name == name).unwrap()
}

#[test]
fn a_refused_choice_leaves_the_run_as_it_was() {
    let before = after(SERVER, &[Move::Step]);
    let view = after(SERVER, &[Move::Step, Move::Back, choose("reply", true)]);
    assert_eq!(view.script.steps, before.script.steps);
    assert_eq!((&*field(&view, "reply").freedom, &*field(&view, "request").freedom), ("forced", "free"));
    assert_eq!(view.notices[0].premises.len(), 1);
}

#[test]
fn a_row_is_settled_from_the_step_that_decides_it() {
    let moves = [choose("request", false), Move::Step, choose("request", true), Move::Until("reply".into())];
    let view = after(SERVER, &moves);
    assert_eq!(view.rows[0].cells, [Mark::Open, Mark::Settled(true), Mark::Settled(true)]);
    assert_eq!(view.rows[1].cells, [Mark::Open, Mark::Open, Mark::Settled(false)]);
}

#[test]
fn a_formula_that_cannot_be_read_adds_no_row() {
    let view = after(SERVER, &[Move::Watch("F reply".into()), Move::Watch("F replay".into())]);
    assert_eq!((&view.script.rows[..], view.rows.len()), (&["F reply".to_string()][..], 3));
    assert!(view.notices[0].text.contains("replay"));
}

#[test]
fn a_value_names_the_step_that_gave_it() {
    let view = after(COUNTER, &[choose("run(c)", true), choose("up", true), Move::Step]);
    assert_eq!(field(&view, "n").value, "1");
    assert!(field(&view, "n").origin.as_ref().unwrap().0.starts_with("Line 2 "));
}

#[test]
fn an_edit_keeps_the_steps_that_are_still_possible() {
    let script = after(COUNTER, &[Move::Until("n = 3".into())]).script;
    let view = play(&COUNTER.replace("n < 3", "n < 1"), script.clone(), &[Move::Stay]);
    assert_eq!((&view.script.steps[..2], view.script.steps.len()), (&script.steps[..2], 3));
    assert!(view.notices[0].text.starts_with("The run is cut at step 2"), "{:?}", view.notices);
}

#[test]
fn the_loop_closes_after_the_run() {
    let view = after(SERVER, &[choose("run(server)", true), choose("request", true), Move::Step, Move::Close]);
    let lasso = view.lasso.unwrap();
    assert!(lasso.loop_start.is_some() && lasso.steps[0]["request"] == Datum::Bool(true));
    assert!(lasso.steps.iter().any(|step| step["reply"] == Datum::Bool(true)), "nobody has stopped the server");
}

#[test]
fn a_new_worker_takes_up_any_run() {
    for (text, seed) in [SERVER, COUNTER].into_iter().flat_map(|text| (0..4).map(move |seed: u32| (text, seed))) {
        let random = |index: u32| Move::Random(7 * seed + index);
        let view = after(text, &[random(0), random(1), random(2), Move::Back, random(3), Move::Seek(1)]);
        let again = play(text, view.script.clone(), &[Move::Stay]);
        assert_eq!((again.script, again.fields, again.notices), (view.script, view.fields, vec![]));
    }
}

#[test]
fn a_deadlock_is_named_unless_an_input_can_end_it() {
    let stuck = "component c { input go: bool; output n: 0..1 = 0; step n = 0 & go: n := 1; }";
    assert_eq!(after(stuck, &[choose("go", false)]).notices, []);
    let view = after(stuck, &[Move::Until("n = 1".into()), Move::Stay]);
    assert_eq!(view.notices[0].text, "Step 1 is a deadlock: c has no step left.");
}

#[test]
fn a_dead_end_is_named_although_its_component_may_wait() {
    let stuck = "component c { output n: 0..1; init n = 0; trans n' = n + 1; }";
    assert_eq!(after(stuck, &[Move::Stay]).notices, []);
    let view = after(stuck, &[Move::Until("n = 1".into()), Move::Stay]);
    assert!(view.notices[0].text.starts_with("Step 1 is a dead end for a component"), "{:?}", view.notices);
}

#[test]
fn choosing_what_a_step_already_has_keeps_the_steps_after_it() {
    let view =
        after(SERVER, &[choose("request", true), Move::Step, Move::Step, Move::Seek(0), choose("request", true)]);
    assert_eq!(view.script.steps.len(), 3);
}
