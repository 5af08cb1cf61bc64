//! Whose stopping breaks a guarantee? Each counterexample is shrunk until no fewer components can stop in one, and its
//! set of stopped components is then blocked. So the smallest cuts come first, and the work grows with the number of
//! cuts and not with the number of subsets.

use super::options::Options;
use super::replay::Expect;
use super::report::{Cut, Cuts, Undecided};
use super::search::{Found, Host, Search, unless_faulty};
use super::{stopping, vacuity};
use crate::collections::CompactSort;
use crate::compose::{Horizon, Obligation};
use crate::logic::{Arithmetic, BlockId, Comparison, Function, Id, Node, Role, Trace, Type, Variable};
use crate::model::{Goal, Model};
use crate::policy;
use crate::syntax::ast::ClaimKind;

/// The minimal cuts of a top-level goal. Components run at their own pace and may stop, and traces are infinite,
/// whatever the options say.
pub async fn cuts(model: &Model, goal: Goal, options: &Options, host: Host<'_>) -> Cuts {
    let options = options.for_stopping();
    let mut found = vec![];
    let work = async |search: &mut Search<'_>| {
        if !has_cuts(model, goal) {
            return Err(Undecided::Refused("only an LTL property has cuts, or CTL that is plainly one".into()));
        }
        search.accept_text(goal)?;
        let is_remedy_vacuous = enumerate(search, goal, &mut found).await?;
        // A counterexample meets the premises, so only a goal without cuts can be vacuous.
        let vacuity = if found.is_empty() { Some(vacuity::examine(search, goal).await?) } else { None };
        Ok((vacuity, is_remedy_vacuous, unless_faulty(stopping::examine(search, goal).await)?))
    };
    let ((vacuity, is_remedy_vacuous, cannot_stop), incomplete) = match Search::run(model, &options, host, work).await {
        Ok(findings) => (findings, None),
        Err(reason) => ((None, false, None), Some(reason)),
    };
    found.compact_sort_by(|(a, _), (b, _)| (a.len(), a).cmp(&(b.len(), b)));
    let cuts: Vec<Cut> = found.into_iter().map(|(_, cut)| cut).collect();
    let line =
        |cut: &Cut| (!cut.components.is_empty()).then(|| model.conventions.notation.one_keeps_running(&cut.components));
    Cuts {
        name: model.name_of(goal),
        remedy: cuts.iter().filter_map(line).collect(),
        cuts,
        incomplete,
        vacuity,
        is_remedy_vacuous,
        cannot_stop,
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
    let stopped_in = |trace: &Trace| -> Vec<BlockId> {
        components.iter().copied().filter(|&component| trace.stop(model.block(component).run).is_some()).collect()
    };
    let limit = StoppingLimit::new(model, &mut obligation);
    // Every cut of fewer components has been found.
    let mut least = 0;
    while let Some(mut trace) = counterexample(search, &obligation, &blocked).await? {
        while let Some(most) = stopped_in(&trace).len().checked_sub(1).filter(|&most| most >= least) {
            // One cut of a size mostly has others beside it.
            let most = if found.last().is_some_and(|(last, _)| last.len() == least) { least } else { most };
            let fewer_stop = [limit.at_most(&mut obligation, most), blocked.clone()].concat();
            match counterexample(search, &obligation, &fewer_stop).await? {
                Some(smaller) => trace = smaller,
                None => least = most + 1,
            }
        }
        let stopped = stopped_in(&trace);
        blocked.push(one_keeps_running(model, &mut obligation, &stopped));
        let (trace, story) = search.present(&obligation, trace, Expect::GoalFails).await?;
        let components = stopped.iter().map(|&component| model.block(component).name.clone()).collect();
        found.push((stopped, Cut { components, trace, story }));
    }
    if found.first().is_none_or(|(stopped, _)| stopped.is_empty()) {
        return Ok(false);
    }
    let remedied = obligation.under_premises(blocked);
    Ok(matches!(search.find_within(policy::VACUITY, &obligation, &remedied).await, Ok(Found::Nothing(_))))
}

/// Bounds how many components stop, with a parameter for each that says whether it may.
struct StoppingLimit {
    /// For each component: that it keeps running, and its parameter.
    components: Vec<(Id, Id)>,
}

impl StoppingLimit {
    fn new(model: &Model, obligation: &mut Obligation) -> Self {
        let owner = obligation.block;
        let of = |&component: &BlockId| {
            let name = format!("may_stop({})", model.block(component).name);
            let may_stop = obligation.store.declare(Variable { name, ty: Type::Bool, role: Role::Param, owner });
            (one_keeps_running(model, obligation, &[component]), obligation.store.flag(may_stop))
        };
        Self { components: model.block(owner).components.iter().map(of).collect() }
    }

    fn at_most(&self, obligation: &mut Obligation, most: usize) -> Vec<Id> {
        if most == 0 {
            return self.components.iter().map(|&(keeps_running, _)| keeps_running).collect();
        }
        let store = &mut obligation.store;
        let [otherwise, then, most] = [0, 1, most as i64].map(|number| store.add(Node::Int(number)));
        let count = self.components.iter().fold(otherwise, |sum, &(_, condition)| {
            let one_if = store.add(Node::Ite { condition, then, otherwise, default: None });
            store.add(Node::Apply(Function::Arithmetic(Arithmetic::Add), sum, one_if))
        });
        let is_within = store.add(Node::Apply(Function::Compare(Comparison::AtMost), count, most));
        let is_within = store.add(Node::Atom(is_within));
        self.components
            .iter()
            .map(|&(keeps_running, may_stop)| store.or(may_stop, keeps_running))
            .chain([is_within])
            .collect()
    }
}

async fn counterexample(
    search: &mut Search<'_>,
    obligation: &Obligation,
    also: &[Id],
) -> Result<Option<Trace>, Undecided> {
    let mut query = obligation.refutation();
    query.formulas.extend(also);
    search.find_to_show(policy::POLISHING_A_COUNTEREXAMPLE, obligation, &query).await.map(Found::trace)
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
