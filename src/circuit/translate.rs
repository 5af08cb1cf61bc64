//! Formulas and terms to signals, operands first.

use web_time::Instant;

use super::Lit;
use super::counter::Counting;
use super::formula::Formula::{self, Now};
use super::formula::{FALSE, Formulas, TRUE, Window};
use super::numeric_terms::NumericTerms;
use super::word::{Range, Word};
use crate::collections::{Map, Set};
use crate::compose::{Frame, Query};
use crate::logic::{
    Alias, Arithmetic, Binary, Bounded, Comparison, Connective, Direction, Function, Id, Node, Role, Store, Type,
    Unary, Value, VarId,
};

/// A circuit larger than this would not fit in a browser's memory beside a solver.
const MOST_NODES: usize = 8_000_000;
const NODES_BETWEEN_LOOKS_AT_THE_CLOCK: usize = 256;

/// From this power on, diagrams get `X^n` as a chain of obligations: to foresee n values would make 2^n states of one.
pub const LEAST_STEPS_OWED: u16 = 6;

/// `S` is the store, or `()` while it is put aside.
#[derive(Clone)]
pub struct Translator<S> {
    pub store: S,
    pub formulas: Formulas,
    pub frames: Map<VarId, Frame>,
    pub variables: Map<VarId, Word>,
    pub shown: Vec<(VarId, Value)>,
    /// That the bits of a variable spell a value of its type.
    pub type_constraints: Vec<(VarId, Lit)>,
    pub interchangeable: Map<Type, Range>,
    /// The interchangeable types that have a parameter with a fixed value.
    pub pinned: Set<Type>,
    /// The runs that the query demands at every step.
    pub always_running: Set<VarId>,
    /// The formulas that the query demands infinitely often.
    recurring: Set<Id>,
    truths: Map<Id, Formula>,
    pub words: Map<Id, Word>,
    pub numeric: NumericTerms,
    /// Signals that stay true once they are, by the signal for `Y` of them.
    pub risen: Map<Lit, Lit>,
    deadline: Option<Instant>,
}

impl<S> Translator<S> {
    pub fn with_store<T>(self, store: T, deadline: Option<Instant>) -> Translator<T> {
        let Self {
            formulas,
            frames,
            variables,
            shown,
            type_constraints,
            interchangeable,
            pinned,
            always_running,
            recurring,
            truths,
            words,
            numeric,
            risen,
            ..
        } = self;
        Translator {
            store,
            formulas,
            frames,
            variables,
            shown,
            type_constraints,
            interchangeable,
            pinned,
            always_running,
            recurring,
            truths,
            words,
            numeric,
            risen,
            deadline,
        }
    }
}

impl<'a> Translator<&'a Store> {
    pub fn new(
        query: &Query<'a>,
        interchangeable: Map<Type, Range>,
        numeric: NumericTerms,
        deadline: Option<Instant>,
    ) -> Self {
        let store = query.store;
        let frames = query.frames.iter().filter(|frame| frame.moves_when || !numeric.may_stay_an_input(frame.signal));
        Self {
            store,
            formulas: Formulas::default(),
            frames: frames.map(|&frame| (frame.signal, frame)).collect(),
            variables: Map::default(),
            shown: vec![],
            type_constraints: vec![],
            interchangeable,
            pinned: Set::default(),
            always_running: query.formulas.iter().flat_map(|&formula| always_running(store, formula)).collect(),
            recurring: query.formulas.iter().filter_map(|&formula| recurring_part(store, formula)).collect(),
            truths: Map::default(),
            words: Map::default(),
            numeric,
            risen: Map::default(),
            deadline,
        }
    }
}

/// The runs of `G (run(c) & …)`.
fn always_running(store: &Store, formula: Id) -> Vec<VarId> {
    let Node::Unary(Unary::Always, body) = store[formula] else { return vec![] };
    let run = |conjunct: Id| {
        let Node::Atom(term) = store[conjunct] else { return None };
        let Node::Var(variable) = store[term] else { return None };
        matches!(store[variable].role, Role::Run(_)).then_some(variable)
    };
    store.chain(Connective::And, body).into_iter().filter_map(run).collect()
}

/// The `a` of `G F a`.
fn recurring_part(store: &Store, formula: Id) -> Option<Id> {
    let Node::Unary(Unary::Always, inner) = store[formula] else { return None };
    let Node::Unary(Unary::Eventually, part) = store[inner] else { return None };
    Some(part)
}

impl Translator<&Store> {
    fn is_translated(&self, id: Id) -> bool {
        self.truths.contains_key(&id) || self.words.contains_key(&id) || self.numeric.is_translated(id)
    }

    /// Of a formula or a Boolean term, which need not have been translated.
    pub fn truth_of(&mut self, id: Id) -> Option<Lit> {
        self.translate_all(id)?;
        Some(self.condition(id))
    }

    /// Of a formula or a Boolean term that has been translated.
    pub fn condition(&mut self, id: Id) -> Lit {
        if self.store[id].is_formula() { self.signal(id) } else { self.bit(id) }
    }

    pub fn word_of(&mut self, term: Id) -> Option<Word> {
        self.translate_all(term).map(|()| self.words[&term].clone())
    }

    pub fn translate_all(&mut self, root: Id) -> Option<()> {
        let mut pending = vec![root];
        while let Some(&id) = pending.last() {
            let waiting = pending.len();
            pending.extend(self.store[id].operands().rev().filter(|&operand| !self.is_translated(operand)));
            if pending.len() == waiting {
                self.translate(id)?;
                pending.pop();
            }
        }
        Some(())
    }

    /// In the order of their ids, which keeps the parts of one formula together.
    pub fn formulas_of(&mut self, roots: &[Id]) -> Option<Vec<Formula>> {
        self.store.reachable(roots.iter().copied()).into_iter().try_for_each(|id| self.translate(id))?;
        Some(roots.iter().map(|root| self.truths[root]).collect())
    }

    /// Where a root says that some latches start with certain values, they do, and the root is no longer needed.
    pub fn without_initial_values(&mut self, mut roots: Vec<Formula>) -> Vec<Formula> {
        roots.retain(
            |&root| !matches!(root, Now(signal) if self.formulas.aig.start_with(signal, &self.formulas.variables)),
        );
        roots
    }

    /// Its operands have been translated. `None` once the circuit is too large, or time is up.
    fn translate(&mut self, id: Id) -> Option<()> {
        if self.is_translated(id) {
            return Some(());
        }
        if self.store[id].is_formula() {
            let formula = self.formula(self.store[id]);
            if let (Now(signal), true) = (formula, self.recurring.contains(&id)) {
                self.formulas.recurring.insert(signal);
            }
            self.truths.insert(id, formula);
        } else if self.numeric.has(id) {
            self.translate_number(id);
        } else {
            let word = self.term(id);
            self.words.insert(id, word);
        }
        let is_due = (self.truths.len() + self.words.len()).is_multiple_of(NODES_BETWEEN_LOOKS_AT_THE_CLOCK);
        let is_late = is_due && self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        (self.formulas.aig.len() <= MOST_NODES && !is_late).then_some(())
    }

    fn signal(&mut self, formula: Id) -> Lit {
        self.formulas.signal(self.truths[&formula])
    }

    fn bit(&mut self, term: Id) -> Lit {
        self.formulas.aig.fit(&self.words[&term], (0, 1)).bits[0]
    }

    fn formula(&mut self, node: Node) -> Formula {
        match node {
            Node::Atom(term) => Now(self.bit(term)),
            Node::Not(a) => !self.truths[&a],
            Node::Connect(connective, a, b) => self.connect(connective, self.truths[&a], self.truths[&b]),
            Node::Unary(Unary::Yesterday, a) if self.only_rises(a) => self.yesterday_of_rising(a),
            Node::Unary(operator, a) => self.unary(operator, self.truths[&a]),
            Node::Binary(operator, a, b) => self.binary(operator, self.truths[&a], self.truths[&b]),
            Node::Bounded(bounded, a) if bounded.is_counted() => self.counted(bounded, Lit::TRUE, self.truths[&a]),
            Node::Clocked(bounded, clock, a) => {
                let clock = self.signal(clock);
                self.counted(bounded, clock, self.truths[&a])
            }
            Node::Bounded(Bounded { operator: Unary::Next, steps: steps @ LEAST_STEPS_OWED.. }, a)
                if self.formulas.counting == Counting::Binary =>
            {
                (0..steps).fold(self.truths[&a], |rest, _| self.formulas.owed_next(rest))
            }
            Node::Bounded(bounded, a) => {
                let (step, join) = bounded.unfolding();
                let a = self.truths[&a];
                (0..bounded.steps).fold(a, |rest, _| {
                    let shifted = self.unary(step, rest);
                    join.map_or(shifted, |connective| self.connect(connective, a, shifted))
                })
            }
            Node::Alias(Alias::End(run), _) if self.never_stops(run) => FALSE,
            Node::Alias(Alias::End(_), body) => Now(self.signal(body)),
            Node::Alias(Alias::State(_), body) => self.truths[&body],
            _ => unreachable!("terms have values, not truth"),
        }
    }

    fn counted(&mut self, bounded: Bounded, clock: Lit, a: Formula) -> Formula {
        let window = Window { steps: bounded.steps.into(), clock };
        let is_dual = matches!(bounded.operator, Unary::Always | Unary::Historically);
        let a = if is_dual { !a } else { a };
        let some = if bounded.is_future() {
            self.formulas.within(window, a)
        } else {
            let signal = self.formulas.signal(a);
            Now(self.formulas.lately(window, signal))
        };
        if is_dual { !some } else { some }
    }

    fn never_stops(&self, run: VarId) -> bool {
        let flag = self.store.find(Node::Var(run)).and_then(|term| self.store.find(Node::Atom(term)));
        flag.is_some_and(|flag| self.recurring.contains(&flag))
    }

    fn only_rises(&self, formula: Id) -> bool {
        match self.store[formula] {
            Node::Atom(term) => {
                matches!(self.store[term], Node::Var(variable) if self.store[variable].role == Role::Tail)
            }
            node => matches!(node, Node::Alias(Alias::End(_), _)),
        }
    }

    /// `Y end` is `end & Y !run`, which shares its latch with `state` and has no unreachable combinations.
    fn yesterday_of_rising(&mut self, formula: Id) -> Formula {
        let now = self.signal(formula);
        let held = match self.store[formula] {
            Node::Alias(Alias::End(run), _) => !self.variable(run).bits[0],
            _ => now,
        };
        let before = self.formulas.delay(held, false);
        let yesterday = self.formulas.aig.and(now, before);
        self.risen.insert(yesterday, now);
        Now(yesterday)
    }

    fn connect(&mut self, connective: Connective, a: Formula, b: Formula) -> Formula {
        match connective {
            Connective::And => self.formulas.and(a, b),
            Connective::Or => self.formulas.or(a, b),
            Connective::Implies => self.formulas.or(!a, b),
            Connective::Iff => self.formulas.xor(!a, b),
            Connective::Xor => self.formulas.xor(a, b),
        }
    }

    fn unary(&mut self, operator: Unary, a: Formula) -> Formula {
        match operator {
            Unary::Next => self.formulas.next(a),
            Unary::Eventually => self.binary(Binary::Until, TRUE, a),
            Unary::Always => self.binary(Binary::Release, FALSE, a),
            Unary::Once => self.binary(Binary::Since, TRUE, a),
            Unary::Historically => self.binary(Binary::Triggered, FALSE, a),
            Unary::Yesterday | Unary::WeakYesterday => {
                let signal = self.formulas.signal(a);
                Now(self.formulas.delay(signal, operator == Unary::WeakYesterday))
            }
        }
    }

    fn binary(&mut self, operator: Binary, a: Formula, b: Formula) -> Formula {
        match operator {
            Binary::Until => self.formulas.until(a, b),
            Binary::Release => !self.formulas.until(!a, !b),
            Binary::WeakUntil => {
                let either = self.formulas.or(a, b);
                self.binary(Binary::Release, b, either)
            }
            Binary::Since => {
                let a = self.formulas.signal(a);
                let b = self.formulas.signal(b);
                Now(self.formulas.since(a, b))
            }
            Binary::Triggered => !self.binary(Binary::Since, !a, !b),
        }
    }

    fn term(&mut self, id: Id) -> Word {
        match self.store[id] {
            Node::Bool(value) => Word::constant(value.into()),
            Node::Int(value) => Word::constant(value.into()),
            Node::Symbol { code, .. } => Word::constant(code.into()),
            Node::Var(variable) => self.variable(variable),
            Node::Minus(a) => self.formulas.aig.arithmetic(Arithmetic::Subtract, &Word::constant(0), &self.words[&a]),
            Node::Complement(a) => Word::flag(!self.bit(a)),
            Node::Apply(Function::Arithmetic(operator), a, b) => {
                self.formulas.aig.arithmetic(operator, &self.words[&a], &self.words[&b])
            }
            Node::Apply(Function::Compare(comparison), a, b) if self.numeric.has(a) || self.numeric.has(b) => {
                Word::flag(self.compare_numbers(comparison, a, b))
            }
            Node::Apply(Function::Compare(comparison), a, b) => {
                Word::flag(self.formulas.aig.compare(comparison, &self.words[&a], &self.words[&b]))
            }
            Node::Apply(Function::Logic(connective), a, b) => {
                let a = Now(self.bit(a));
                let b = Now(self.bit(b));
                let both = self.connect(connective, a, b);
                Word::flag(self.formulas.signal(both))
            }
            Node::Next { term, .. } => self.next(term),
            Node::At { direction: Direction::Future, term, condition, default } => {
                self.at_next(term, condition, default)
            }
            Node::At { direction: Direction::Past, term, condition, default } => {
                // The latch starts with the default, which no other term reads.
                let last = self.shown_word(default);
                let condition = self.signal(condition);
                self.load(&last, condition, &self.words[&term].clone());
                last
            }
            Node::Ite { condition, then, otherwise, .. } => {
                let condition = self.condition(condition);
                self.formulas.aig.choose(condition, &self.words[&then], &self.words[&otherwise])
            }
            _ => unreachable!("formulas have truth, not values"),
        }
    }

    fn next(&mut self, term: Id) -> Word {
        let Word { range, bits } = &self.words[&term];
        Word { range: *range, bits: bits.iter().map(|&bit| self.formulas.foresee(bit)).collect() }
    }

    fn at_next(&mut self, term: Id, condition: Id, default: VarId) -> Word {
        let holds = self.signal(condition);
        if holds == Lit::TRUE {
            return self.next(term);
        }
        let default = self.variable(default);
        if let Some(&has_ended) = self.risen.get(&!holds) {
            let next = self.next(term);
            return self.formulas.aig.choose(has_ended, &default, &next);
        }
        // A prophecy of the value at the nearest position, this one included, where the condition holds.
        let range = self.range(self.store.type_of(term));
        let aig = &mut self.formulas.aig;
        let nearest = aig.fresh_word(range);
        let guess = aig.fresh_word(range);
        let is_right = aig.compare(Comparison::Equal, &nearest, &self.words[&term]);
        aig.require(holds, is_right);
        let is_default = aig.compare(Comparison::Equal, &nearest, &default);
        let is_justified = aig.or(holds, is_default);
        aig.circuit.fairness.push(is_justified);
        self.load(&nearest, holds, &guess)
    }

    /// Turns the search for a fair path into one for a bad state: the trace has ended, nothing is owed, and nothing
    /// changes any more. A finite trace has such a state, since past its end every signal can stand still. A path
    /// with numbers is completed by a search of its own, and need not show that.
    pub fn ask_for_an_end(&mut self, tail: VarId) {
        let has_ended = self.variable(tail).bits[0];
        let aig = &mut self.formulas.aig;
        let owed = [std::mem::take(&mut aig.circuit.fairness), std::mem::take(&mut aig.circuit.transient)].concat();
        let still = if self.numeric.is_empty() { aig.stands_still() } else { Lit::TRUE };
        let conditions = [&[has_ended, still], &aig.circuit.settled[..], &owed].concat();
        aig.circuit.settled = vec![aig.all(conditions)];
        aig.circuit.transient = owed.into_iter().chain([has_ended]).collect();
    }
}
