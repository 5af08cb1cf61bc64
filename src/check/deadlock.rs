//! What the components wait for in a state in which no `step` is enabled.

use crate::logic::{Connective, Evaluation, Id, Sign, Store, Trace, Truth, VarId};
use crate::model::{Block, Model};

/// Enough for any guard that a person wrote out.
const NODES_QUOTED: usize = 60;

/// Each component's path, and the conditions that it waits for.
pub type Waiting = Vec<(String, Vec<String>)>;

/// For each `step` of a block, the parts of its guard that fail at the start of a trace.
fn failing_parts(store: &Store, block: &Block, state: &Trace) -> Option<Vec<Vec<Id>>> {
    let guards = block.implementation.as_ref()?.steps.iter().map(|step| step.enabled);
    let evaluation = Evaluation::new(store, state, &Default::default(), guards.clone());
    let fails = |&part: &Id| evaluation.truth(part, Sign::Weak, 0) != Truth::Yes;
    Some(guards.map(|guard| store.chain(Connective::And, guard).into_iter().filter(fails).collect()).collect())
}

/// A component waits for the parts of a guard that fail, if those that read only its own variables all hold.
pub fn waiting(model: &Model, store: &Store, state: &Trace) -> Waiting {
    let printer = model.printer(store, NODES_QUOTED);
    let of_block = |block: &Block| {
        let is_own = |&part: &Id| {
            store.variables_in([part]).iter().all(|it| block.outputs.contains(it) || block.hidden.contains(it))
        };
        let awaited = failing_parts(store, block, state)?.into_iter().filter(|parts| !parts.iter().any(is_own));
        let text = |parts: Vec<Id>| Vec::from_iter(parts.into_iter().map(|part| printer.text(part))).join(" & ");
        Some((block.path.clone(), awaited.map(text).collect()))
    };
    model.blocks.iter().filter_map(of_block).collect()
}

/// Whether the block has `step`s, and each guard has a part that fails without reading an input.
pub fn is_blocked(store: &Store, block: &Block, state: &Trace, is_input: impl Fn(&VarId) -> bool) -> bool {
    let is_of_state = |&part: &Id| !store.variables_in([part]).iter().any(&is_input);
    let parts = failing_parts(store, block, state).unwrap_or_default();
    !parts.is_empty() && parts.iter().all(|parts| parts.iter().any(is_of_state))
}
