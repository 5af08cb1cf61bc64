//! The sentences of the simulator and of the states.

pub use super::phrases::sentence;
use crate::check::report::{Conflict, Datum, Undecided};
use crate::check::simulation::NamedStep;
use crate::check::states::States;
use crate::syntax::Notation;

/// A longer list is no longer read.
const MOST_VALUES_NAMED: usize = 12;

pub const NO_RUN: &str = "The model has no run: no trace meets these premises.";
pub const NO_NEXT_STEP: &str = "No step can follow this one.";
pub const NO_LOOP_FOUND: &str = "no loop was found that goes on from this run, and no proof that there is none. A number that shrinks or grows by a factor never repeats";
pub const FUTURE_UNKNOWN: &str =
    "It is not known whether this run can go on for ever: no loop was found, and no proof that there is none.";
pub const NO_WHOLE_TRACE: &str = "The implementation can take these steps, but no infinite trace that starts with them \
    meets these premises. So no verdict on infinite traces speaks of this run.";
pub const NOT_OF_A_STATE: &str = "Only a formula of one state can colour the states. This one speaks of other steps.";

pub fn lack_of_future(conflict: &Conflict) -> &'static str {
    match conflict.premises.len() {
        0 => {
            "the run itself rules that out. An output changes only after its component runs, a chosen `step` makes its \
              assignments, and a component that has stopped never runs"
        }
        1 => "this premise leaves that no future",
        _ => "these premises together leave that no future",
    }
}

pub fn refusal(name: &str, datum: &Datum, conflict: &Conflict) -> String {
    let inside = |word: &str| name.strip_prefix(word)?.strip_prefix('(')?.strip_suffix(')');
    let deed = match (inside("run"), inside("end"), datum) {
        (Some(component), _, Datum::Bool(true)) => format!("`{component}` cannot run"),
        (Some(component), ..) => format!("`{component}` cannot wait"),
        (_, Some(component), _) => format!("`{component}` cannot stop for good"),
        _ => format!("`{name}` cannot be {datum}"),
    };
    format!("{deed} here: {}.", lack_of_future(conflict))
}

pub fn cut(step: usize, cause: &str) -> String {
    format!("The run is cut at step {step}: {cause}. The rest is kept until you change a step.")
}

pub fn unknown_name(step: usize, name: &str) -> String {
    format!("Step {step} of the run names `{name}`, which is not a signal here. The run is shown without such names.")
}

pub fn unreadable(cause: &str) -> String {
    format!("This formula cannot be read: {cause}.")
}

pub fn unreadable_row(row: &str, cause: &str) -> String {
    format!("The row `{row}` cannot be read: {cause}.")
}

pub fn dead_end(step: usize) -> String {
    format!("Step {step} is a dead end: these lines leave its state without a successor.")
}

pub fn dead_end_of_a_component(step: usize) -> String {
    format!("Step {step} is a dead end for a component: these lines leave it without a successor, so it can only wait.")
}

/// A formula about later steps has a truth only on a whole trace.
pub fn event(formula: &str, looks_ahead: bool) -> String {
    format!("`{}` holds{}", formula.trim(), if looks_ahead { " on an infinite trace" } else { "" })
}

pub fn no_loop(dead_end: Option<usize>) -> String {
    let cause = dead_end.map_or("No infinite trace starts with this run and meets these premises.".into(), |step| {
        format!("Every way on leads to a dead end. On one, these lines leave step {step} without a successor.")
    });
    format!("The loop cannot be closed. {cause}")
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn arrival(event: &str, steps: usize, is_shortest: bool) -> String {
    let doubt = if is_shortest { "No way is shorter" } else { "A shorter way may exist" };
    if steps == 0 {
        format!("At this step {event} already.")
    } else {
        format!("After {} {event}. {doubt}.", counted(steps, "step"))
    }
}

pub fn out_of_reach(event: &str, from: usize) -> String {
    format!("From step {from} there is no way to a step at which {event}. A separate checker has confirmed the proof.")
}

pub fn no_way_found(event: &str, reason: &Undecided) -> String {
    format!("No way was found to a step at which {event}, and no proof that there is none: {reason}.")
}

pub fn state(values: &NamedStep, notation: Notation) -> String {
    let value = |(name, datum): (&String, &Datum)| match datum {
        Datum::Bool(value) => format!("{name} = {}", notation.truth(*value)),
        _ => format!("{name} = {datum}"),
    };
    let more = (values.len() > MOST_VALUES_NAMED).then(|| "…".into());
    Vec::from_iter(values.iter().map(value).take(MOST_VALUES_NAMED).chain(more)).join(" & ")
}

pub fn dead_state(values: &NamedStep, notation: Notation) -> String {
    format!("A dead end: these lines leave `{}` without a successor.", state(values, notation))
}

fn waits(waiting: &[(String, Vec<String>)]) -> String {
    let clause =
        |(path, awaited): &(String, Vec<String>)| match (if path.is_empty() { "it" } else { path }, &awaited[..]) {
            (name, []) => format!("{name} has no step left"),
            (name, _) => format!("{name} waits for `{}`", awaited.join("` or `")),
        };
    Vec::from_iter(waiting.iter().map(clause)).join(", ")
}

pub fn deadlock(values: &NamedStep, notation: Notation, waiting: &[(String, Vec<String>)]) -> String {
    format!("A deadlock in `{}`: {}.", state(values, notation), waits(waiting))
}

pub fn deadlock_at(step: usize, waiting: &[(String, Vec<String>)]) -> String {
    format!("Step {step} is a deadlock: {}.", waits(waiting))
}

pub fn summary(States { reachable, dead_ends, depth, .. }: &States) -> String {
    if reachable.is_zero() {
        return "No state is reachable, because none meets the initial conditions.".into();
    }
    let states = if reachable.to_i64() == Some(1) { "state is" } else { "states are" };
    let dead_ends = match dead_ends.to_i64() {
        Some(0) => "None is a dead end".into(),
        Some(1) => "One is a dead end".into(),
        _ => format!("{dead_ends} are dead ends"),
    };
    format!("{reachable} {states} reachable, within {} of the start. {dead_ends}.", counted(*depth, "step"))
}
