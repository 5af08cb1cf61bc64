//! What a proof needs, as places in the text and boxes of the diagram.

use crate::check::Needs;
use crate::check::options::Options;
use crate::collections::{CompactSort, Set};
use crate::compose::{Obligation, Premise};
use crate::logic::BlockId;
use crate::model::{Goal, Model};
use crate::syntax::Span;

pub struct NeededParts {
    /// The premises that are not needed, in the order of the text.
    pub spare: Vec<Span>,
    /// The block's components that a needed premise comes from, or whose running one names.
    pub components: Vec<BlockId>,
}

impl NeededParts {
    /// By label, since the text may have moved since the premises were found.
    pub fn of(model: &Model, goal: Goal, options: &Options, needs: &Needs) -> Self {
        let obligation = Obligation::new(model, goal, options.semantics());
        let labels: Set<&str> = needs.premises.iter().map(|premise| &*premise.label).collect();
        let (needed, others): (Vec<&Premise>, Vec<&Premise>) =
            obligation.premises.iter().partition(|premise| labels.contains(&*premise.label));
        // The components of a family, and copies, share their text.
        let used: Set<Span> = needed.iter().filter_map(|premise| premise.span).collect();
        let is_used = |span: &Span| used.iter().any(|needed| span.start < needed.end && needed.start < span.end);
        let mut spare: Vec<Span> =
            others.iter().filter_map(|premise| premise.span).filter(|span| !is_used(span)).collect();
        spare.compact_sort();
        spare.dedup();
        let named = obligation.store.variables_in(needed.iter().map(|premise| premise.original.formula));
        let around = |block| std::iter::successors(Some(block), |&inner| model.block(inner).parent);
        let owners: Set<BlockId> = needed.iter().flat_map(|premise| around(premise.original.subject)).collect();
        let is_needed =
            |component: &BlockId| owners.contains(component) || named.contains(&model.block(*component).run);
        Self { spare, components: model.block(obligation.block).components.iter().copied().filter(is_needed).collect() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::{Host, needs};

    #[test]
    fn a_line_is_spare_only_if_no_copy_of_it_is_needed() {
        let text = "component a { output x: bool; guarantee G x; guarantee F x; } component b = a [x = y];
            component c { output z: bool; contract k { assume z; guarantee G z; } } guarantee g: x;";
        let model = Model::parse(text).unwrap();
        let goal = model.goal_named("g").unwrap();
        let options = Options::default();
        let found = Host::run_natively(&mut |_| (), async |host| needs(&model, goal, &options, host).await).unwrap();
        let parts = NeededParts::of(&model, goal, &options, &found);
        let spare: Vec<&str> = parts.spare.iter().map(|span| &text[span.range()]).collect();
        assert_eq!((spare, parts.components), (vec!["F x", "k { assume z; guarantee G z"], vec![BlockId(1)]));
    }
}
