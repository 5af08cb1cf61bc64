//! A premise in the words of the text, since a label such as `schedule 1` says little by itself.

use super::report::Cited;
use crate::compose::{Obligation, Premise};
use crate::model::Model;

/// Enough for any premise that a person wrote out.
const NODES_CITED: usize = 200;

pub fn cite(model: &Model, obligation: &Obligation, premise: &Premise) -> Cited {
    let printer = model.printer(&obligation.store, NODES_CITED);
    // One premise stands for all the `step`s of a block, and nobody wrote its formula.
    let mut steppings = model.blocks.iter().filter_map(|block| block.implementation.as_ref()?.stepping.as_ref());
    let is_written = premise.span.is_some() && !steppings.any(|stepping| stepping.name == premise.label);
    let text = if is_written { printer.text(premise.written) } else { String::new() };
    let text = match premise.original.assumption {
        Some((assumption, _)) => format!("assume {}; guarantee {text};", printer.text(assumption)),
        None => text,
    };
    Cited { label: premise.label.clone(), text, span: premise.span }
}

impl Cited {
    /// As in "`schedule 1` fails: `G run(c)`".
    pub fn clause(&self, predicate: &str) -> String {
        let quotation = if self.text.is_empty() { String::new() } else { format!(": `{}`", self.text) };
        format!("`{}` {predicate}{quotation}", self.label)
    }
}
