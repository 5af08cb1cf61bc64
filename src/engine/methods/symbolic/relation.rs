//! The steps of a circuit as a conjunction of diagrams, and the images of sets of states under them.
//!
//! The parts are joined into clusters, and each variable is quantified away after the last cluster that reads it
//! (Burch, Clarke and Long, "Symbolic model checking with partitioned transition relations").

use super::order::{first_order, follow};
use crate::circuit::{Circuit, Lit};
use crate::collections::CompactSort;
use crate::engine::bdd::{Bdd, BddManager, BddResult};
use crate::engine::known_states::VariableOrder;
use crate::engine::time_slice::TimeSlice;
use crate::policy::share::{self, Stage};

/// In nodes. Larger clusters mean fewer passes over a set of states, and each a slower one.
const CLUSTER_SIZE: usize = 2_000;
/// The same for preimages, once the reachable states are known. At 20,000 the attempt to join two can take seconds.
const CONFINED_CLUSTER_SIZE: usize = 6_000;
/// Two clusters that are larger than this together are not tried.
const JOINABLE_SIZE: usize = 3_000;
/// For one diagram of all the steps from the reachable states.
const JOINED_SIZE: usize = 30_000;

#[derive(Clone, Copy, PartialEq)]
pub enum StepSide {
    Input,
    Before,
    After,
}

struct Conjunct {
    holds: Bdd,
    support: Vec<u32>,
}

/// Clusters, each with the variables that are quantified away with it.
type Schedule = Vec<(Bdd, Bdd)>;

pub struct Transitions<'a> {
    pub circuit: &'a Circuit,
    pub manager: BddManager,
    /// For each input and latch, by its node. The variable after that of a latch is its next value.
    pub variables: Vec<u32>,
    /// For each variable, its node and what it stands for.
    pub meanings: Vec<(usize, StepSide)>,
    /// Those of [`Circuit::goals`], as conditions on a step.
    pub goals: Vec<Bdd>,
    parts: Vec<Conjunct>,
    /// The parts, joined and without the inputs that only they read.
    clusters: Vec<Conjunct>,
    forward: Schedule,
    backward: Schedule,
    confines: Bdd,
}

/// The operands of the conjunctions among some constraints.
fn conjuncts(circuit: &Circuit, latch_of: &[Option<usize>]) -> Vec<Lit> {
    let mut found = vec![];
    let mut is_seen = vec![false; 2 * circuit.len()];
    let mut pending: Vec<Lit> = circuit.constraints.iter().rev().copied().collect();
    while let Some(lit) = pending.pop() {
        match circuit.gate(lit.node()).filter(|_| !lit.is_negated() && latch_of[lit.node()].is_none()) {
            _ if std::mem::replace(&mut is_seen[lit.0 as usize], true) => {}
            Some((a, b)) => pending.extend([b, a]),
            None => found.push(lit),
        }
    }
    found
}

impl<'a> Transitions<'a> {
    /// `known` is a good order for some of the inputs and latches.
    pub async fn new(
        circuit: &'a Circuit,
        known: Option<VariableOrder>,
        stage: Stage,
        slice: TimeSlice,
    ) -> BddResult<Self> {
        // Whatever reads a latch's next value can read its variable, and need not know how that is worked out.
        let mut latch_of = vec![None; circuit.len()];
        for (index, latch) in circuit.latches.iter().enumerate().rev() {
            let is_state =
                latch.next.node() == 0 || (1 + circuit.inputs..circuit.first_gate()).contains(&latch.next.node());
            latch_of[latch.next.node()] = (!is_state).then_some(index);
        }
        let mut order = first_order(circuit, &latch_of);
        known.iter().for_each(|known| follow(&mut order, &known.leaves));
        let mut variables = vec![0; circuit.first_gate()];
        let mut meanings = vec![];
        for &node in &order {
            variables[node] = meanings.len() as u32;
            let sides =
                if node > circuit.inputs { &[StepSide::Before, StepSide::After][..] } else { &[StepSide::Input] };
            meanings.extend(sides.iter().map(|&side| (node, side)));
        }
        let mut manager = BddManager::new(order.iter().map(|&node| node > circuit.inputs), slice);
        manager.keep_order_below(known.map_or(0, |known| known.good_below));
        let (goals, parts, clusters, forward, backward) = Default::default();
        let mut this = Self {
            circuit,
            manager,
            variables,
            meanings,
            goals,
            parts,
            clusters,
            forward,
            backward,
            confines: Bdd::TRUE,
        };
        this.enter(stage);
        this.build_parts(&latch_of).await?;
        this.join_parts().await?;
        this.forward = this.schedule(StepSide::Before);
        this.backward = this.schedule(StepSide::After);
        Ok(this)
    }

    pub fn enter(&mut self, stage: Stage) {
        let goals = self.circuit.goals().len();
        self.manager.claim_share_by_size(move |nodes| share::of_diagrams(nodes, goals, stage));
    }

    pub fn order(&self) -> VariableOrder {
        let meanings = self.manager.order().iter().map(|&variable| self.meanings[variable as usize]);
        let leaves = meanings.filter(|&(_, side)| side != StepSide::After).map(|(node, _)| node).collect();
        VariableOrder { leaves, good_below: self.manager.next_reordering() }
    }

    /// Lets go of all its own functions.
    pub fn into_manager(self) -> BddManager {
        self.manager
    }

    pub fn latch_variable(&self, index: usize) -> u32 {
        self.variables[self.circuit.latch(index).node()]
    }

    fn part(&self, holds: Bdd) -> Conjunct {
        Conjunct { support: self.manager.support(&holds), holds }
    }

    async fn build_parts(&mut self, latch_of: &[Option<usize>]) -> BddResult<()> {
        let circuit = self.circuit;
        let (constraints, goals) = (conjuncts(circuit, latch_of), circuit.goals());
        let mut uses = vec![0; circuit.len()];
        let roots = circuit.latches.iter().map(|latch| latch.next).chain(constraints.iter().chain(&goals).copied());
        roots.for_each(|root| uses[root.node()] += 1);
        for node in (circuit.first_gate()..circuit.len()).rev() {
            let operands = circuit.gate(node).filter(|_| uses[node] > 0).into_iter().flat_map(<[Lit; 2]>::from);
            operands.for_each(|operand| uses[operand.node()] += 1);
        }
        let mut functions = vec![Bdd::FALSE; circuit.len()];
        // A function is let go at its last use, so that it does not sway the order.
        let take = |functions: &mut [Bdd], uses: &mut [usize], lit: Lit| {
            let function = if lit.is_negated() { !&functions[lit.node()] } else { functions[lit.node()].clone() };
            uses[lit.node()] -= 1;
            if uses[lit.node()] == 0 {
                functions[lit.node()] = Bdd::FALSE;
            }
            function
        };
        for node in 1..circuit.len() {
            functions[node] = match circuit.gate(node) {
                _ if uses[node] == 0 => continue,
                None => self.manager.variable(self.variables[node]),
                Some((a, b)) => {
                    let [a, b] = [a, b].map(|operand| take(&mut functions, &mut uses, operand));
                    self.manager.and(&a, &b).await?
                }
            };
            if let Some(latch) = latch_of[node] {
                let next =
                    self.manager.cube([(self.latch_variable(latch) + 1, !circuit.latches[latch].next.is_negated())]);
                let loads = self.manager.equal(&next, &functions[node]).await?;
                self.parts.push(self.part(loads));
                functions[node] = next;
            }
            if node % 64 == 0 {
                self.manager.pause_if_due().await;
            }
        }
        for (index, latch) in circuit.latches.iter().enumerate() {
            let next = self.manager.variable(self.latch_variable(index) + 1);
            let loads = self.manager.equal(&next, &take(&mut functions, &mut uses, latch.next)).await?;
            self.parts.push(self.part(loads));
        }
        for constraint in constraints {
            self.parts.push(self.part(take(&mut functions, &mut uses, constraint)));
        }
        self.parts.retain(|part| part.holds != Bdd::TRUE);
        self.goals = goals.into_iter().map(|goal| take(&mut functions, &mut uses, goal)).collect();
        Ok(())
    }

    /// Joins neighbours in the order while they stay small. An input goes as soon as one cluster has all its readers.
    async fn join_parts(&mut self) -> BddResult<()> {
        let mut readers = vec![0; self.meanings.len()];
        let goals: Vec<Vec<u32>> = self.goals.iter().map(|goal| self.manager.support(goal)).collect();
        self.parts
            .iter()
            .map(|part| &part.support)
            .chain(&goals)
            .flatten()
            .for_each(|&read| readers[read as usize] += 1);
        let mut parts: Vec<&Conjunct> = self.parts.iter().collect();
        parts.compact_sort_by_key(|part| part.support.last().map(|&lowest| self.manager.level(lowest)));
        let mut cluster = Bdd::TRUE;
        let mut members: Vec<&Conjunct> = vec![];
        let mut clusters = vec![];
        for part in parts {
            loop {
                let reads = |variable: u32| members.iter().filter(|member| member.support.contains(&variable)).count();
                let is_private = |&&read: &&u32| {
                    self.meanings[read as usize].1 == StepSide::Input && readers[read as usize] == 1 + reads(read)
                };
                let private = self.manager.cube(part.support.iter().filter(is_private).map(|&read| (read, true)));
                let joined = self.manager.and_exists(&cluster, &part.holds, &private).await?;
                if members.is_empty() || self.manager.size(&[&joined]) <= CLUSTER_SIZE {
                    cluster = joined;
                    members.push(part);
                    break;
                }
                clusters.push(std::mem::replace(&mut cluster, Bdd::TRUE));
                members.clear();
            }
            self.manager.pause_if_due().await;
        }
        self.clusters = clusters.into_iter().chain([cluster]).map(|holds| self.part(holds)).collect();
        log::debug!("{} parts in {} clusters", self.parts.len(), self.clusters.len());
        Ok(())
    }

    /// For quantifying the inputs and one side away: next the cluster that frees the most variables and brings the fewest.
    fn schedule(&mut self, gone: StepSide) -> Schedule {
        let is_gone = |variable: u32| [StepSide::Input, gone].contains(&self.meanings[variable as usize].1);
        let mut readers = vec![0; self.meanings.len()];
        self.clusters.iter().flat_map(|cluster| &cluster.support).for_each(|&read| readers[read as usize] += 1);
        let mut is_present: Vec<bool> = self.meanings.iter().map(|meaning| meaning.1 == gone).collect();
        let mut freed: Vec<u32> =
            (0..readers.len() as u32).filter(|&it| readers[it as usize] == 0 && is_gone(it)).collect();
        let mut left: Vec<&Conjunct> = self.clusters.iter().collect();
        let mut schedule = vec![];
        while !left.is_empty() {
            let cost = |part: &Conjunct| -> isize {
                let change = |&read: &u32| {
                    isize::from(!is_present[read as usize]) - isize::from(readers[read as usize] == 1 && is_gone(read))
                };
                part.support.iter().map(change).sum()
            };
            let next = left.remove((0..left.len()).min_by_key(|&index| cost(left[index])).expect("one is left"));
            for &read in &next.support {
                is_present[read as usize] = true;
                readers[read as usize] -= 1;
                freed.extend((readers[read as usize] == 0 && is_gone(read)).then_some(read));
            }
            schedule.push((next.holds.clone(), self.manager.cube(freed.drain(..).map(|variable| (variable, true)))));
        }
        schedule
    }

    /// A function that is the same within `care`, and no larger.
    pub async fn simplified(&mut self, function: &Bdd, care: &Bdd) -> BddResult {
        let simpler = self.manager.restrict(function, care).await?;
        let is_smaller = simpler != *function && self.manager.size(&[&simpler]) < self.manager.size(&[function]);
        Ok(if is_smaller { simpler } else { function.clone() })
    }

    /// From now on, preimages are right only within these states, which no step may leave.
    pub fn restrict_to(&mut self, states: &Bdd) {
        self.confines = states.clone();
    }

    /// Tries to make one diagram of all the steps from these states, and tells whether it stayed small. If so, images
    /// and preimages are from now on right only within the states.
    pub async fn join_within(&mut self, states: &Bdd) -> BddResult<bool> {
        let mut last_reader = vec![0; self.meanings.len()];
        for (index, function) in self.parts.iter().map(|part| &part.holds).chain(&self.goals).enumerate() {
            self.manager.support(function).into_iter().for_each(|read| last_reader[read as usize] = index);
        }
        let mut steps = states.clone();
        // The parts stand in the order of the gates, so each next value is fixed before it is read.
        for (index, part) in self.parts.iter().enumerate() {
            let is_done =
                |&read: &u32| self.meanings[read as usize].1 == StepSide::Input && last_reader[read as usize] == index;
            let done = self.manager.cube(part.support.iter().copied().filter(is_done).map(|read| (read, true)));
            steps = self.manager.and_exists(&steps, &part.holds, &done).await?;
            if self.manager.size(&[&steps]) > JOINED_SIZE {
                return Ok(false);
            }
            self.manager.pause_if_due().await;
        }
        log::debug!("one diagram of {} nodes has all the steps", self.manager.size(&[&steps]));
        self.clusters = vec![self.part(steps)];
        self.forward = self.schedule(StepSide::Before);
        self.backward = self.schedule(StepSide::After);
        Ok(true)
    }

    /// The same for many preimages, for which it pays to simplify the relation.
    pub async fn confine_to(&mut self, states: &Bdd) -> BddResult<()> {
        let mut joined: Schedule = vec![];
        for (cluster, freed) in std::mem::take(&mut self.backward) {
            let cluster = self.simplified(&cluster, states).await?;
            // Most of a cluster is about states that are never reached. Without them, several fit in one.
            let is_small = |(earlier, _): &&(Bdd, Bdd)| self.manager.size(&[earlier, &cluster]) <= JOINABLE_SIZE;
            if let Some((earlier, earlier_freed)) = joined.last().filter(is_small) {
                let both = self.manager.and(earlier, &cluster).await?;
                let both = self.simplified(&both, states).await?;
                if self.manager.size(&[&both]) <= CONFINED_CLUSTER_SIZE {
                    let freed = self.manager.and(earlier_freed, &freed).await?;
                    joined.pop();
                    joined.push((both, freed));
                    continue;
                }
            }
            joined.push((cluster, freed));
        }
        log::debug!("{} clusters within the reachable states", joined.len());
        self.backward = joined;
        self.restrict_to(states);
        Ok(())
    }

    pub fn initial(&mut self) -> Bdd {
        let latches = self.circuit.latches.iter().enumerate();
        let values: Vec<_> =
            latches.filter_map(|(index, latch)| Some((self.latch_variable(index), latch.init?))).collect();
        self.manager.cube(values)
    }

    /// The states after those steps from a set that meet a condition.
    pub async fn image(&mut self, states: &Bdd, condition: &Bdd) -> BddResult {
        self.manager.pause_if_due().await;
        let mut product = self.manager.and(states, condition).await?;
        for (cluster, freed) in &self.forward {
            product = self.manager.and_exists(&product, cluster, freed).await?;
        }
        self.manager.swap(&product).await
    }

    /// The states of `within` from which a step that meets a condition leads into a set.
    pub async fn preimage(&mut self, states: &Bdd, condition: &Bdd, within: &Bdd) -> BddResult {
        self.manager.pause_if_due().await;
        let states = self.simplified(states, &self.confines.clone()).await?;
        let after = self.manager.swap(&states).await?;
        let mut product = self.manager.and(&after, condition).await?;
        for (cluster, freed) in &self.backward {
            product = self.manager.and_exists(&product, cluster, freed).await?;
            // Most of a preimage is states that are never reached, and they would make most of its nodes.
            product = self.manager.restrict(&product, &self.confines).await?;
        }
        self.manager.and(&product, within).await
    }

    /// The one state that some values give to the latches, as that of one side of a step.
    pub fn state(&mut self, values: &[bool], side: StepSide) -> Bdd {
        let latches =
            (0..values.len() as u32).filter(|&variable| self.meanings[variable as usize].1 == StepSide::Before);
        self.manager.cube(latches.map(|latch| (latch + u32::from(side == StepSide::After), values[latch as usize])))
    }

    /// Sets the inputs among `from` so that the step meets a condition and leads to `to`. There must be such inputs.
    pub async fn choose_inputs(&mut self, from: &mut [bool], condition: &Bdd, to: &[bool]) -> BddResult<()> {
        let (before, after) = (self.state(from, StepSide::Before), self.state(to, StepSide::After));
        let both = self.manager.and(&before, &after).await?;
        let mut allowed = self.manager.restrict(condition, &both).await?;
        for part in &self.parts {
            let on_inputs = self.manager.restrict(&part.holds, &both).await?;
            allowed = self.manager.and(&allowed, &on_inputs).await?;
        }
        self.manager.satisfy(&allowed, from);
        self.manager.pause_if_due().await;
        Ok(())
    }
}
