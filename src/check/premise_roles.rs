//! What each premise is to the runs and the states of a model.

use crate::collections::Map;
use crate::compose::Obligation;
use crate::model::Model;
use crate::syntax::Span;

#[derive(Clone, Copy, PartialEq)]
pub enum PremiseRole {
    /// How an implementation starts, or what its steps are.
    Steps,
    /// What a `connect` or a `shared` variable says.
    Wiring,
    /// Of an implementation.
    Fairness,
    /// That a component runs infinitely often.
    Mode,
    /// A guarantee, an assumption or a schedule.
    Formula,
}

pub fn roles(model: &Model, obligation: &Obligation) -> Vec<PremiseRole> {
    let mut by_place: Map<Span, PremiseRole> = Map::default();
    for block in &model.blocks {
        let wiring = block.schedule.iter().filter(|line| !block.written_schedule.contains(&line.span));
        by_place.extend(wiring.map(|line| (line.span, PremiseRole::Wiring)));
        let Some(found) = &block.implementation else { continue };
        let steps = found.init.iter().chain(&found.trans).chain(&found.stepping);
        by_place.extend(steps.map(|line| (line.span, PremiseRole::Steps)));
        by_place.extend(found.fair.iter().map(|(line, _)| (line.span, PremiseRole::Fairness)));
    }
    let role = |place| by_place.get(&place).copied().unwrap_or(PremiseRole::Formula);
    obligation.premises.iter().map(|premise| premise.span.map_or(PremiseRole::Mode, role)).collect()
}
