//! The reachable states of a model, to count them and to look at single ones. Nothing here has a proof.

use super::relation::{StepSide, Transitions};
use super::states::function_of;
use super::{Method, SymbolicSearch};
use crate::circuit::{Lit, StateSpace};
use crate::collections::Map;
use crate::engine::bdd::{Bdd, BddManager, BddResult, TooLarge};
use crate::engine::time_slice::TimeSlice;
use crate::number::Number;
use crate::policy::share::Stage;

/// A set of states reads only the bits of the model's variables. A variable is named by its index among those.
pub struct Census<'a> {
    relation: Transitions<'a>,
    /// For each variable, the diagram's variables for its bits.
    words: Vec<Vec<u32>>,
    functions: Map<usize, Bdd>,
    /// Every state, reachable or not.
    pub typed: Bdd,
    pub initial: Bdd,
    pub reachable: Bdd,
    /// The most steps that a state lies from the start.
    pub depth: usize,
}

impl<'a> Census<'a> {
    pub async fn take(space: &'a StateSpace, slice: TimeSlice) -> BddResult<Self> {
        SymbolicSearch.applies_to(&space.circuit).then_some(()).ok_or(TooLarge)?;
        let relation = Transitions::new(&space.circuit, None, Stage::Exploring, slice).await?;
        let word = |(bits, _): &(Vec<Lit>, _)| bits.iter().map(|bit| relation.variables[bit.node()]).collect();
        let words = space.words.iter().map(word).collect();
        let (typed, initial, reachable) = (Bdd::FALSE, Bdd::FALSE, Bdd::FALSE);
        let mut this = Self { relation, words, functions: Map::default(), typed, initial, reachable, depth: 0 };
        let is_state = function_of(&mut this.relation, &mut this.functions, space.is_state).await?;
        this.functions.clear();
        let (start, others) = (this.relation.initial(), this.all_but(&this.variables()));
        this.typed = this.sets().and_exists(&is_state, &Bdd::TRUE, &others).await?;
        this.initial = this.sets().and_exists(&is_state, &start, &others).await?;
        drop((is_state, start));
        let mut frontier = this.initial.clone();
        loop {
            let manager = &mut this.relation.manager;
            this.reachable = manager.or(&this.reachable, &frontier).await?;
            let next = this.relation.image(&frontier, &Bdd::TRUE).await?;
            let manager = &mut this.relation.manager;
            let next = manager.and_exists(&next, &this.typed, &others).await?;
            frontier = manager.and(&next, &!&this.reachable).await?;
            if frontier.is_false() {
                return Ok(this);
            }
            this.depth += 1;
        }
    }

    pub fn sets(&mut self) -> &mut BddManager {
        &mut self.relation.manager
    }

    pub fn variables(&self) -> Vec<usize> {
        (0..self.words.len()).collect()
    }

    /// All that a step starts from, but for the bits of these variables.
    fn all_but(&mut self, kept: &[usize]) -> Bdd {
        let mut is_gone = Vec::from_iter(self.relation.meanings.iter().map(|meaning| meaning.1 != StepSide::After));
        kept.iter().flat_map(|&variable| &self.words[variable]).for_each(|&bit| is_gone[bit as usize] = false);
        self.sets().cube((0..).zip(is_gone).filter(|it| it.1))
    }

    /// The values that these variables have in some states.
    pub async fn project(&mut self, states: &Bdd, variables: &[usize]) -> BddResult {
        let others = self.all_but(variables);
        self.sets().and_exists(states, &Bdd::TRUE, &others).await
    }

    /// Of a set that reads only these variables.
    pub fn count(&self, states: &Bdd, variables: &[usize]) -> Number {
        let two = Number::from(2);
        let bits = variables.iter().flat_map(|&variable| &self.words[variable]);
        let all = bits.fold(Number::ONE, |all, _| &all * &two);
        let read = |counts: &[Number], lit: Lit| {
            if lit.is_negated() { &all - &counts[lit.node()] } else { counts[lit.node()].clone() }
        };
        let mut counts = vec![Number::ZERO];
        let root = self.relation.manager.rebuild(&[states], |_, high, low| {
            counts.push(&(&read(&counts, high) + &read(&counts, low)) / &two);
            Lit::of(counts.len() - 1)
        });
        read(&counts, root[0])
    }

    /// The states of `within` in which a condition holds under some input.
    pub async fn meeting(&mut self, condition: Lit, within: &Bdd) -> BddResult {
        let holds = function_of(&mut self.relation, &mut self.functions, condition).await?;
        let inputs = self.all_but(&self.variables());
        let holds = self.sets().and_exists(&holds, &Bdd::TRUE, &inputs).await?;
        self.sets().and(&holds, within).await
    }

    /// The condition that one of the movers moves.
    pub fn moves(&self, mover: usize) -> Bdd {
        self.relation.goals[mover].clone()
    }

    /// The states of `within` from which some step meets a condition.
    pub async fn with_a_step(&mut self, condition: &Bdd, within: &Bdd) -> BddResult {
        // Preimages are far cheaper if they need to be right only where no step leaves.
        self.relation.restrict_to(if *within == self.reachable { within } else { &Bdd::TRUE });
        let sources = self.relation.preimage(&self.typed.clone(), condition, within).await?;
        self.project(&sources, &self.variables()).await
    }

    pub async fn successors(&mut self, states: &Bdd, condition: &Bdd) -> BddResult {
        let next = self.relation.image(states, condition).await?;
        let others = self.all_but(&self.variables());
        self.relation.manager.and_exists(&next, &self.typed, &others).await
    }

    /// The states in which these variables have these codes.
    pub fn with_codes(&mut self, variables: &[usize], codes: &[u128]) -> Bdd {
        let words = variables.iter().zip(codes).map(|(&variable, code)| (&self.words[variable], code));
        let bits = words.flat_map(|(bits, code)| (0..).zip(bits).map(move |(at, &bit)| (bit, code >> at & 1 == 1)));
        self.relation.manager.cube(bits)
    }

    /// The codes of these variables in some states, at most so many different ones.
    pub async fn list(&mut self, states: &Bdd, variables: &[usize], most: usize) -> BddResult<Vec<Vec<u128>>> {
        let (mut left, mut found) = (states.clone(), vec![]);
        while !left.is_false() && found.len() < most {
            let mut values = vec![false; self.relation.meanings.len()];
            self.relation.manager.satisfy(&left, &mut values);
            let code = |bits: &[u32]| bits.iter().rfold(0, |code, &bit| 2 * code + u128::from(values[bit as usize]));
            let codes = Vec::from_iter(variables.iter().map(|&variable| code(&self.words[variable])));
            let listed = self.with_codes(variables, &codes);
            left = self.sets().and(&left, &!&listed).await?;
            found.push(codes);
        }
        found.sort();
        Ok(found)
    }
}
