//! The diagram of the components and wires of a trace, at one of its steps.

mod layout;

pub use layout::Wiring;

use super::drawing::{Shape, shorten};
use super::trace::subject::Subject;
use crate::logic::{Trace, Type, VarId};
use layout::Activity;

/// In characters, beside a wire's name.
const LONGEST_VALUE: usize = 10;

/// What follows a wire's name in the diagram, and whether the wire is on.
fn reading(subject: &Subject, trace: &Trace, wire: VarId, state: usize) -> (String, bool) {
    let is_absent = trace.loop_start.is_none() && state + 1 == trace.len && subject.inputs.contains(&wire);
    match (subject.store()[wire].ty, trace.value(wire, state).filter(|_| !is_absent)) {
        (_, None) => (String::new(), false),
        (Type::Bool, Some(value)) => ((if value == 1 { " ●" } else { " ○" }).into(), value == 1),
        (ty, Some(value)) => (format!("={}", shorten(&subject.text(ty, value), LONGEST_VALUE)), false),
    }
}

/// One layout for all the steps, with room for the widest value of each wire.
pub fn lay_out(subject: &Subject, trace: &Trace) -> Option<Wiring> {
    let widest = |wire| (0..trace.len).map(|state| reading(subject, trace, wire, state).0.chars().count()).max();
    Wiring::new(&subject.model, subject.obligation.block, |wire| widest(wire).unwrap_or(0))
}

/// `None` past the end of a finite trace.
pub fn draw(wiring: &Wiring, subject: &Subject, trace: &Trace, position: usize) -> Option<Vec<Shape>> {
    let state = trace.state_at(position)?;
    let activity = |block| {
        let run = subject.model.block(block).run;
        let has_ended = trace.loop_start.is_none() && state + 1 == trace.len;
        match block == subject.obligation.block {
            _ if has_ended => Activity::Stopped,
            true => Activity::Runs,
            false if trace.value(run, state) == Some(1) => Activity::Runs,
            false if trace.stop(run).is_some_and(|stop| stop <= position) => Activity::Stopped,
            false => Activity::Waits,
        }
    };
    Some(wiring.draw(&subject.model, activity, |wire| reading(subject, trace, wire, state)))
}
