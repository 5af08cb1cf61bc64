//! The earlier and the undone versions of something that the user edits.

/// Which of the two steps can be taken.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Undoable {
    pub can_undo: bool,
    pub can_redo: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum UndoStep {
    Undo,
    Redo,
}

#[derive(Default)]
pub struct UndoHistory<T> {
    earlier: Vec<T>,
    undone: Vec<T>,
}

impl<T: Clone> UndoHistory<T> {
    pub fn undoable(&self) -> Undoable {
        Undoable { can_undo: !self.earlier.is_empty(), can_redo: !self.undone.is_empty() }
    }

    /// Keeps a version that an edit replaces.
    pub fn record(&mut self, replaced: T) {
        self.undone.clear();
        self.earlier.push(replaced);
    }

    /// The version that takes the place of the current one, if there is any.
    pub fn step(&mut self, step: UndoStep, current: &T) -> Option<T> {
        let (from, to) = match step {
            UndoStep::Undo => (&mut self.earlier, &mut self.undone),
            UndoStep::Redo => (&mut self.undone, &mut self.earlier),
        };
        from.pop().inspect(|_| to.push(current.clone()))
    }
}
