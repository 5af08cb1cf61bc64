//! Is there a trace for some formulas? A short unrolling mostly finds one at once, and the same one each time. Where it
//! does not, the engines decide.

use super::stages::Stages;
use crate::check::TraceSignals;
use crate::check::report::Undecided;
use crate::check::search::{Found, Search, decoded};
use crate::circuit::{Encoding, encode};
use crate::compose::Obligation;
use crate::engine::methods::arithmetic::steering::{self, Length};
use crate::engine::{Budget, Lasso};
use crate::logic::{BlockId, Id, Role, Trace, Type, VarId, Variable};
use crate::policy::{self, Effort};

/// A longer unrolling takes too long to steer.
const MOST_DOUBLINGS: usize = 4;

pub struct Future {
    pub trace: Trace,
    /// Why the trace is only a path, which may not go on.
    pub doubt: Option<Undecided>,
}

/// Boolean signals that the model lacks. Each turns one formula on, for the first step.
#[derive(Default)]
pub struct Switches(Vec<VarId>);

impl Switches {
    /// The encoding of some formulas with some that are optional, and for each of those the index of its bit.
    fn encode(
        &mut self,
        obligation: &mut Obligation,
        formulas: &[Id],
        optional: &[Id],
        budget: &Budget,
    ) -> Result<(Encoding, Vec<usize>), Undecided> {
        let store = &mut obligation.store;
        let switch = || Variable { name: "switch()".into(), ty: Type::Bool, role: Role::Signal, owner: BlockId::TOP };
        self.0.resize_with(self.0.len().max(optional.len()), || store.declare(switch()));
        let switched = Vec::from_iter(self.0.iter().zip(optional).map(|(&switch, &formula)| {
            let is_on = store.flag(switch);
            store.implies(is_on, formula)
        }));
        store.narrow_again();
        let encoding = encode(&obligation.query(formulas.iter().copied().chain(switched)), budget.deadline());
        let encoding = encoding.ok_or(if budget.is_spent() { Undecided::Time(0) } else { Undecided::Memory })?;
        let widths = encoding.circuit.visible.iter().map(|word| word.bits.len());
        let starts = widths.scan(0, |next, width| Some(std::mem::replace(next, *next + width)));
        let bits: crate::collections::Map<VarId, usize> =
            encoding.variables().iter().map(|it| it.0).zip(starts).collect();
        Ok((encoding, self.0[..optional.len()].iter().map(|switch| bits[switch]).collect()))
    }

    /// A trace of some formulas that meets, of each group of wishes in turn, the first that it can. `lengths` are those
    /// of the lassos to try before the engines are asked. `None` if it is proved that there is no trace.
    pub async fn future(
        &mut self,
        search: &mut Search<'_>,
        Stages { obligation, .. }: &mut Stages,
        formulas: &[Id],
        wishes: &[Vec<Id>],
        lengths: &[usize],
    ) -> Result<Option<Future>, Undecided> {
        let (encoding, bits) = self.encode(obligation, formulas, &wishes.concat(), &search.budget)?;
        let mut bits = bits.into_iter();
        let groups = Vec::from_iter(wishes.iter().map(|group| bits.by_ref().take(group.len()).collect()));
        let steer = async |search: &mut Search<'_>, effort, lengths: Vec<Length>| {
            let work = async |budget: &mut Budget<'_>| {
                for length in lengths {
                    match steering::preferring(&encoding.circuit, length, &groups, budget).await {
                        None if !budget.is_spent() => {}
                        found => return found,
                    }
                }
                None
            };
            let lasso: Lasso = search.budget.aside(effort, work).await?;
            Some(TraceSignals::new(search.model, obligation).complete(decoded(&obligation.store, &encoding, &lasso)))
        };
        let known = |trace| Ok(Some(Future { trace, doubt: None }));
        // With numbers, each further step of an unrolling is dear.
        let has_numbers = !encoding.circuit.numbers.is_empty();
        let half = has_numbers.then(|| lengths[0] / 2).filter(|&steps| steps > 1);
        let short = half.iter().chain(lengths).map(|&steps| Length::Lasso(steps)).collect();
        if let Some(trace) = steer(search, policy::STEERING, short).await {
            return known(trace);
        }
        let longest = lengths[lengths.len() - 1];
        let allowance = if has_numbers { policy::FUTURE_WITH_NUMBERS } else { Effort::UNLIMITED };
        match search.find_within(allowance, obligation, &obligation.query(formulas.iter().copied())).await {
            Ok(Found::Nothing(_)) => Ok(None),
            Ok(Found::Trace(any)) => {
                let longer = (1..=MOST_DOUBLINGS).map(|doublings| Length::Lasso(longest << doublings)).collect();
                known(steer(search, policy::STEERING, longer).await.unwrap_or(any))
            }
            Err(doubt @ Undecided::Diverged { .. }) => {
                let path = steer(search, policy::STEERING, vec![Length::Path(longest)]).await;
                path.map(|trace| Some(Future { trace, doubt: Some(doubt.clone()) })).ok_or(doubt)
            }
            Err(reason) => Err(reason),
        }
    }

    /// For each of the options, whether a lasso of this length was found that meets it and the formulas.
    pub async fn met(
        &mut self,
        search: &mut Search<'_>,
        Stages { obligation, .. }: &mut Stages,
        formulas: &[Id],
        options: &[Id],
        length: usize,
    ) -> Result<Vec<bool>, Undecided> {
        let (encoding, bits) = self.encode(obligation, formulas, options, &search.budget)?;
        let work = async |budget: &mut Budget<'_>| {
            steering::possible(&encoding.circuit, Length::Lasso(length), &bits, budget).await
        };
        let found = search.budget.aside(policy::STEERING, work).await.unwrap_or_default();
        Ok(bits.iter().map(|bit| found.contains(bit)).collect())
    }
}
