//! Whose stopping breaks a guarantee? Each counterexample is shrunk to a minimal set of stopped components, and that
//! set is then blocked, so the work grows with the number of cuts and not with the number of subsets.

use super::options::Options;
use super::replay::Expect;
use super::report::{Cut, Cuts, Undecided};
use super::search::{Found, Host, Search};
use super::vacuity;
use crate::collections::CompactSort;
use crate::compose::{Horizon, Obligation};
use crate::logic::{BlockId, Id, Trace};
use crate::model::{Goal, Model};
use crate::rewrite::Mode;
use crate::syntax::Language;
use crate::syntax::ast::ClaimKind;

/// The minimal cuts of a top-level goal. Components run at their own pace and may stop, and traces are infinite,
/// whatever the options say.
pub async fn cuts(model: &Model, goal: Goal, options: &Options, host: Host<'_>) -> Cuts {
    let rewriting = options.rewriting.for_stopping();
    let options = Options { mode: Mode::MayStop, rewriting, finite: false, asynchronous: true, ..options.clone() };
    let mut found = vec![];
    let work = async |search: &mut Search<'_>| {
        if !has_cuts(model, goal) {
            return Err(Undecided::Refused("only an LTL property has cuts, or CTL that is plainly one".into()));
        }
        let is_remedy_vacuous = enumerate(search, goal, &mut found).await?;
        // A counterexample meets the premises, so only a goal without cuts can be vacuous.
        let vacuity = if found.is_empty() { Some(vacuity::examine(search, goal).await?) } else { None };
        Ok((vacuity, is_remedy_vacuous))
    };
    let ((vacuity, is_remedy_vacuous), incomplete) = match Search::run(model, &options, host, work).await {
        Ok(findings) => (findings, None),
        Err(reason) => ((None, false), Some(reason)),
    };
    found.compact_sort_by(|(a, _), (b, _)| (a.len(), a).cmp(&(b.len(), b)));
    let cuts: Vec<Cut> = found.into_iter().map(|(_, cut)| cut).collect();
    let line = |cut: &Cut| {
        let (keyword, runs): (_, fn(&String) -> String) = match model.language {
            Language::Smv => {
                ("FAIRNESS", |name| if name == "main" { "running".into() } else { format!("{name}.running") })
            }
            _ => ("schedule", |name| format!("G F run({name})")),
        };
        let one_keeps_running: Vec<String> = cut.components.iter().map(runs).collect();
        (!one_keeps_running.is_empty()).then(|| format!("{keyword} {};", one_keeps_running.join(" | ")))
    };
    Cuts {
        name: model.name_of(goal),
        remedy: cuts.iter().filter_map(line).collect(),
        cuts,
        incomplete,
        vacuity,
        is_remedy_vacuous,
    }
}

/// Says whether to rule out all the cuts would leave no trace.
async fn enumerate(
    search: &mut Search<'_>,
    goal: Goal,
    found: &mut Vec<(Vec<BlockId>, Cut)>,
) -> Result<bool, Undecided> {
    let model = search.model;
    let mut obligation = Obligation::over(model, goal, search.options.semantics(), Horizon::Infinite);
    let components = &model.block(obligation.block).components;
    let mut blocked = vec![];
    while let Some(mut trace) = counterexample(search, &obligation, &blocked).await? {
        let stopped = loop {
            let (stopped, running): (Vec<BlockId>, Vec<BlockId>) =
                components.iter().partition(|&&component| trace.stop(model.block(component).run).is_some());
            let groups = running.chunks(1).chain([&stopped[..]]);
            let fewer_stop: Vec<Id> = groups.map(|group| one_keeps_running(model, &mut obligation, group)).collect();
            match counterexample(search, &obligation, &fewer_stop).await? {
                Some(smaller) => trace = smaller,
                None => break stopped,
            }
        };
        blocked.push(one_keeps_running(model, &mut obligation, &stopped));
        let (trace, story) = search.present(&obligation, trace, Expect::GoalFails).await?;
        let components = stopped.iter().map(|&component| model.block(component).name.clone()).collect();
        found.push((stopped, Cut { components, trace, story }));
    }
    if found.first().is_none_or(|(stopped, _)| stopped.is_empty()) {
        return Ok(false);
    }
    search.polishing = None;
    search.budget.shorten(vacuity::TIME_FOR_AN_EXAMPLE);
    let remedied = obligation.under_premises(blocked);
    match search.find(&obligation, &remedied).await {
        Err(fault @ Undecided::Internal(_)) => Err(fault),
        found => Ok(matches!(found, Ok(Found::Nothing { .. }))),
    }
}

async fn counterexample(
    search: &mut Search<'_>,
    obligation: &Obligation,
    also: &[Id],
) -> Result<Option<Trace>, Undecided> {
    let mut query = obligation.refutation();
    query.formulas.extend(also);
    Ok(if let Found::Trace(trace) = search.find(obligation, &query).await? { Some(trace) } else { None })
}

fn one_keeps_running(model: &Model, obligation: &mut Obligation, components: &[BlockId]) -> Id {
    let store = &mut obligation.store;
    let some_run = components.iter().fold(store.constant(false), |some, &component| {
        let runs = store.flag(model.block(component).run);
        store.or(some, runs)
    });
    store.infinitely_often(some_run)
}

/// An invariant speaks of finite traces, on which every component stops.
pub fn has_cuts(model: &Model, goal: Goal) -> bool {
    model.block_of(goal) == BlockId::TOP
        && matches!(model.kind_of(goal), ClaimKind::Linear | ClaimKind::Range | ClaimKind::Universal)
}
