//! The diagram of the components and wires of a block: by itself, at one step of a trace, or with what a proof needs.

mod layout;

pub use layout::Wiring;

use super::drawing::{Shape, shorten};
use super::picture::Picture;
use super::trace::subject::Subject;
use crate::logic::{BlockId, Trace, Type, VarId};
use crate::model::Model;
use layout::Activity;

/// In characters, beside a wire's name.
const LONGEST_VALUE: usize = 10;

/// What follows a wire's name in the diagram, and whether the wire is on.
fn reading(subject: &Subject, trace: &Trace, wire: VarId, state: usize) -> (String, bool) {
    let is_absent = trace.loop_start.is_none() && state + 1 == trace.len && subject.inputs.contains(&wire);
    match (subject.store()[wire].ty, trace.number(wire, state).filter(|_| !is_absent)) {
        (_, None) => (String::new(), false),
        (Type::Bool, Some(value)) => ((if value.is_zero() { " ○" } else { " ●" }).into(), !value.is_zero()),
        (ty, Some(value)) => (format!("={}", shorten(&subject.text(ty, &value), LONGEST_VALUE)), false),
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

impl Wiring {
    pub fn picture(&self, shapes: Vec<Shape>) -> Picture {
        let title = "The components and wires".into();
        Picture { title, width: self.width.ceil(), height: self.height.ceil(), groups: vec![((0.0, 0.0), shapes)] }
    }
}

/// Without values. If `needed` is given, the components that are not in it are dimmed.
pub fn outline(model: &Model, block: BlockId, needed: Option<&[BlockId]>) -> Option<Picture> {
    let wiring = Wiring::new(model, block, |_| 0)?;
    let activity = |block| needed.map_or(Activity::Unstated, |needed| Activity::Needed(needed.contains(&block)));
    Some(wiring.picture(wiring.draw(model, activity, |_| (String::new(), false))))
}
