//! The life of an edited trace: undoing and redoing its edits, and its tie to the formula that it was made for.

use std::rc::Rc;

use super::store::scene::Edited;
use super::undo::{UndoHistory, UndoStep, Undoable};
use crate::check::fingerprint_of_claim;
use crate::model::Model;

/// `None` stands for the checker's own trace.
type Version = Option<Rc<Edited>>;

#[derive(Default)]
pub struct TraceEdits {
    history: UndoHistory<Version>,
    /// The fingerprint of the trace's formula, once a model has been read with it.
    made_for: Option<Option<u64>>,
    /// While the text has another formula. It comes back with its own, so that a slip of a key loses nothing.
    set_aside: Version,
}

impl TraceEdits {
    pub fn undoable(&self) -> Undoable {
        self.history.undoable()
    }

    pub fn edit(&mut self, current: &mut Version, edited: Version) {
        let earlier = self.replace(current, edited);
        self.history.record(earlier);
    }

    pub fn step(&mut self, current: &mut Version, step: UndoStep) {
        if let Some(next) = self.history.step(step, current) {
            self.replace(current, next);
        }
    }

    fn replace(&mut self, current: &mut Version, next: Version) -> Version {
        self.made_for = None;
        self.set_aside = None;
        std::mem::replace(current, next)
    }

    /// The text has changed, so that is what Ctrl-Z undoes next.
    pub fn yield_to_text(&mut self) {
        self.history = UndoHistory::default();
    }

    /// To be called after each of the above, and for each new model.
    pub fn follow(&mut self, current: &mut Version, model: &Model) {
        let Some(trace) = current.take().or(self.set_aside.take()) else { return };
        let claim = model.goal_named(&trace.guarantee).map(|goal| fingerprint_of_claim(model, goal));
        if *self.made_for.get_or_insert(claim) == claim {
            *current = Some(trace);
        } else {
            self.set_aside = Some(trace);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn trace(value: bool) -> Version {
        let run = serde_json::from_value(serde_json::json!({"steps": [{"p": value}], "loop": 0})).unwrap();
        Some(Rc::new(Edited { guarantee: "g".into(), run }))
    }

    #[test]
    fn edits_are_undone_and_redone_in_order() {
        let mut edits = TraceEdits::default();
        let mut current = None;
        [true, false].into_iter().for_each(|value| edits.edit(&mut current, trace(value)));
        let seen = [UndoStep::Undo, UndoStep::Undo, UndoStep::Undo, UndoStep::Redo].map(|step| {
            edits.step(&mut current, step);
            current.clone()
        });
        assert_eq!(seen, [trace(true), None, None, trace(true)]);
        assert!(edits.undoable() == Undoable { can_undo: true, can_redo: true });
        edits.yield_to_text();
        assert!(edits.undoable() == Undoable::default());
    }

    #[test]
    fn a_trace_lasts_as_long_as_its_formula() {
        let mut edits = TraceEdits::default();
        let mut current = trace(true);
        for (rest, is_kept) in [
            ("guarantee g: G p;", true),
            ("assume F p; guarantee g: G (p); // the same", true),
            ("guarantee g: F p;", false),
            ("guarantee h: G p;", false),
            ("guarantee g: G p;", true),
        ] {
            edits.follow(&mut current, &Model::parse(&format!("input p: bool; {rest}")).unwrap());
            assert_eq!(current.is_some(), is_kept, "{rest}");
        }
    }
}
