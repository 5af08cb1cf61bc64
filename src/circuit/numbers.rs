//! The numbers of a circuit with arithmetic. Gates see them only through atoms: inputs that stand for inequalities.

use super::Lit;
use super::linear::{Inequality, NumberId};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Numbers {
    /// Each number with the one whose value it takes at the next step. One without is an input, and is free at every
    /// step. The others are part of the state, and start with any value.
    pub variables: Vec<(NumberId, Option<NumberId>)>,
    /// Each of these inputs is true exactly when its inequality is.
    pub atoms: Vec<(Lit, Inequality)>,
    /// Some of the constraints, each with a number that it defines: whatever the rest of a step is, some value of that
    /// number meets all its definitions. No proof or path is trusted for that.
    pub definitions: Vec<(NumberId, Lit)>,
    /// What a trace shows, each with whether only its value at step 0 counts.
    pub visible: Vec<(NumberId, bool)>,
}

impl Numbers {
    pub fn is_empty(&self) -> bool {
        self.variables.is_empty()
    }

    pub fn fresh(&mut self, is_integer: bool) -> NumberId {
        let number = NumberId::new(self.variables.len(), is_integer);
        self.variables.push((number, None));
        number
    }

    /// `None` for an input, and for a number of another circuit.
    pub fn next_of(&self, number: NumberId) -> Option<NumberId> {
        self.variables.get(number.index()).filter(|found| found.0 == number)?.1
    }

    /// An input becomes part of the state, and loads a new input.
    pub fn foresee(&mut self, number: NumberId) -> NumberId {
        self.next_of(number).unwrap_or_else(|| {
            let next = self.fresh(number.is_integer());
            self.variables[number.index()].1 = Some(next);
            next
        })
    }

    /// The numbers of the state, each with its next value.
    pub fn state(&self) -> impl Iterator<Item = (NumberId, NumberId)> {
        self.variables.iter().filter_map(|&(number, next)| Some((number, next?)))
    }

    /// An inequality over the state, after a step. The error is its truth, if that is constant.
    pub fn after(&self, inequality: &Inequality) -> Result<Inequality, bool> {
        inequality.renamed(|number| self.next_of(number).expect("it speaks of the state"))
    }
}
