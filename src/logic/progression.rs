//! Formula progression (Bacchus and Kabanza 2000), with the past and with terms. Given the values of the first step of
//! an infinite trace, each formula becomes one about the rest of that trace. A run of any length so leaves formulas of
//! about the size that it began with.

use super::residues::simplified;
use super::{
    Arithmetic, Binary, BlockId, Bounded, Connective, Direction, Function, Id, Node, Store, Type, Unary, VarId,
    calculate,
};
use crate::collections::Map;
use crate::number::Number;

/// It owns the defaults that no position reads, so that they are never those of the text.
const NO_BLOCK: BlockId = BlockId(usize::MAX);

pub struct Progression<'a> {
    store: &'a mut Store,
    /// For each node, what has its value at step 0 when it is read at the start of the rest.
    now: Map<Id, Id>,
    /// For each node, what has its value at step `i + 1` when it is read at position `i` of the rest.
    later: Map<Id, Id>,
    /// The terms whose value at step 0 is known.
    known: Map<Id, Number>,
}

/// An integer of over 64 bits is a real as a constant, and a quotient of it would no longer be rounded.
#[derive(Debug)]
pub struct TooLargeToDivide;

impl<'a> Progression<'a> {
    /// `values` has every signal that the roots read. A parameter or a default that it lacks stays open.
    pub fn new(
        store: &'a mut Store,
        values: &Map<VarId, Number>,
        roots: impl IntoIterator<Item = Id>,
    ) -> Result<Self, TooLargeToDivide> {
        let mut this = Self { store, now: Map::default(), later: Map::default(), known: Map::default() };
        for id in this.store.reachable(roots) {
            let later = this.shift(id);
            this.later.insert(id, later);
            let now = if this.store[id].is_formula() { this.truth(id) } else { this.term(id, values)? };
            this.now.insert(id, now);
        }
        Ok(this)
    }

    /// What the rest must meet for a root to hold at step 0.
    pub fn residue(&mut self, root: Id) -> Id {
        simplified(self.store, self.now[&root])
    }

    /// What holds at a position of the rest exactly if a root holds there on the whole trace.
    pub fn shifted(&self, root: Id) -> Id {
        self.later[&root]
    }

    fn connect(&mut self, connective: Connective, a: Id, b: Id) -> Id {
        let constant = self.store.as_constant(a).map(|a| (a, b)).or(self.store.as_constant(b).map(|b| (b, a)));
        match (connective, constant) {
            (Connective::And | Connective::Or, _) => self.store.junction(connective, a, b),
            (_, None) => self.store.add(Node::Connect(connective, a, b)),
            (Connective::Implies, _) => {
                let fails = self.store.not(a);
                self.store.or(fails, b)
            }
            (_, Some((value, other))) if value == (connective == Connective::Iff) => other,
            (_, Some((_, other))) => self.store.not(other),
        }
    }

    fn unary(&mut self, operator: Unary, a: Id) -> Id {
        match (operator, self.store.as_constant(a)) {
            (Unary::Yesterday, Some(true)) | (Unary::WeakYesterday, Some(false)) | (_, None) => {
                self.store.add(Node::Unary(operator, a))
            }
            _ => a,
        }
    }

    fn bounded(&mut self, bounded: Bounded, a: Id) -> Id {
        let sees_the_start = match bounded.operator {
            Unary::Yesterday => Some(true),
            Unary::WeakYesterday => Some(false),
            _ => None,
        };
        let is_constant = self.store.as_constant(a).is_some_and(|value| Some(value) != sees_the_start);
        if bounded.steps == 0 || is_constant { a } else { self.store.add(Node::Bounded(bounded, a)) }
    }

    /// For a past operator whose operands are joined by `|`: true at the start of the rest if `memory` is, and false
    /// everywhere else. For one that joins them by `&`, the dual.
    fn seed(&mut self, join: Connective, memory: Id) -> Id {
        let memory = simplified(self.store, memory);
        let start = self.store.constant(join == Connective::And);
        let is_start = self.unary(if join == Connective::And { Unary::Yesterday } else { Unary::WeakYesterday }, start);
        self.store.junction(dual(join), is_start, memory)
    }

    fn shift(&mut self, id: Id) -> Id {
        let node = self.store[id];
        match (node, node.map(|operand| self.later[&operand])) {
            (Node::Unary(operator, a), Node::Unary(_, later)) if operator.is_past() => {
                self.shift_unary(operator, later, self.now[&a])
            }
            (Node::Binary(operator, _, b), Node::Binary(_, left, right)) if operator.is_past() => {
                let join = if operator == Binary::Since { Connective::Or } else { Connective::And };
                let seed = self.seed(join, self.now[&b]);
                let goes_on = self.store.junction(dual(join), left, seed);
                let right = self.store.junction(join, right, goes_on);
                self.store.add(Node::Binary(operator, left, right))
            }
            (Node::Bounded(bounded, a), Node::Bounded(_, later)) if !bounded.is_future() && bounded.steps > 0 => {
                let join = if bounded.unfolding().0 == Unary::Yesterday { Connective::Or } else { Connective::And };
                let seed = self.seed(join, self.now[&a]);
                let parts = [self.bounded(bounded, later), self.bounded(shorter(bounded), seed)];
                self.store.junction(join, parts[0], parts[1])
            }
            (Node::Clocked(bounded, clock, a), _) if !bounded.is_future() => self.shift_clocked(bounded, clock, a),
            (Node::At { direction: Direction::Past, term, condition, default }, _) => {
                self.shift_last_value(term, condition, default)
            }
            (_, moved) if moved == node => id,
            (_, Node::Not(a)) => self.store.not(a),
            (_, Node::Connect(connective, a, b)) => self.connect(connective, a, b),
            (_, Node::Unary(operator, a)) => self.unary(operator, a),
            (_, Node::Alias(_, body)) => body,
            (_, Node::Ite { condition, then, otherwise, .. }) => {
                self.choice(condition, then, otherwise, |store, branch| store.type_of(branch) == store.type_of(id))
            }
            (_, moved) => self.store.add(moved),
        }
    }

    fn shift_unary(&mut self, operator: Unary, later: Id, now: Id) -> Id {
        match (operator, self.store.as_constant(now)) {
            (Unary::Once, Some(true)) | (Unary::Historically, Some(false)) => now,
            (Unary::Once | Unary::Historically, _) => {
                let join = if operator == Unary::Once { Connective::Or } else { Connective::And };
                let seed = self.seed(join, now);
                let operand = self.store.junction(join, later, seed);
                self.unary(operator, operand)
            }
            (_, Some(true)) => self.unary(Unary::WeakYesterday, later),
            _ => {
                let parts = [self.unary(Unary::Yesterday, later), self.seed(Connective::Or, now)];
                self.store.or(parts[0], parts[1])
            }
        }
    }

    /// If the clock ticks at step 0, that step counts until the rest has had as many ticks as the bound.
    fn shift_clocked(&mut self, bounded: Bounded, clock: Id, a: Id) -> Id {
        let join = bounded.unfolding().1.expect("a power has no clock");
        let (ticks, now, clock, a) = (self.now[&clock], self.now[&a], self.later[&clock], self.later[&a]);
        let window = |store: &mut Store, bounded: Bounded, a| match store.as_constant(a) {
            None if bounded.steps > 0 => store.add(Node::Clocked(bounded, clock, a)),
            _ => a,
        };
        let own = window(self.store, bounded, a);
        if bounded.steps == 0 {
            return own;
        }
        let now = if join == Connective::Or { now } else { self.store.not(now) };
        let counts = self.store.and(ticks, now);
        let seed = self.seed(Connective::Or, counts);
        let has_counted = if self.store.as_constant(counts).is_some() { counts } else { self.unary(Unary::Once, seed) };
        let is_silent = self.store.not(clock);
        let has_been_silent = self.unary(Unary::Historically, is_silent);
        let is_early = self.unary(Unary::WeakYesterday, has_been_silent);
        let mark = self.store.and(is_early, has_counted);
        let mark = if join == Connective::Or { mark } else { self.store.not(mark) };
        let earlier = window(self.store, shorter(bounded), mark);
        self.store.junction(join, own, earlier)
    }

    /// `@P` at the start of the rest, where it has its default. One term alone may read that.
    fn default_of(&mut self, term: Id, condition: Id, default: VarId) -> Id {
        let is_untouched = self.store.as_constant(self.now[&condition]) == Some(false);
        let condition = if is_untouched { self.later[&condition] } else { self.store.constant(false) };
        self.store.add(Node::At { direction: Direction::Past, term: self.later[&term], condition, default })
    }

    fn shift_last_value(&mut self, term: Id, condition: Id, default: VarId) -> Id {
        let untouched = self.default_of(term, condition, default);
        if self.store.as_constant(self.now[&condition]) == Some(false) {
            return untouched;
        }
        let last = |store: &mut Store, term, condition| {
            store.add_with_default(NO_BLOCK, |default| Node::At {
                direction: Direction::Past,
                term,
                condition,
                default,
            })
        };
        let holds = simplified(self.store, self.now[&condition]);
        let mut carried = self.choice(holds, self.now[&term], untouched, |_, _| true);
        if self.store.literal(carried).is_none() {
            let always = self.store.constant(true);
            let is_start = self.seed(Connective::Or, always);
            let kept = last(self.store, carried, is_start);
            carried = self.choice(is_start, carried, kept, |_, _| true);
        }
        let has_held = self.unary(Unary::Once, self.later[&condition]);
        let has_held = self.unary(Unary::Yesterday, has_held);
        let own = last(self.store, self.later[&term], self.later[&condition]);
        self.choice(has_held, own, carried, |_, _| false)
    }

    /// A branch takes the place of the whole only if its type will do.
    fn choice(&mut self, condition: Id, then: Id, otherwise: Id, will_do: impl Fn(&Store, Id) -> bool) -> Id {
        let taken = self.store.as_constant(condition).map(|holds| if holds { then } else { otherwise });
        let taken = taken.filter(|&branch| will_do(self.store, branch));
        taken.unwrap_or_else(|| self.store.add(Node::Ite { condition, then, otherwise, default: None }))
    }

    fn truth(&mut self, id: Id) -> Id {
        let (node, rest) = (self.store[id], self.later[&id]);
        match (node, node.map(|operand| self.now[&operand])) {
            (_, Node::Not(a)) => self.store.not(a),
            (_, Node::Connect(connective, a, b)) => self.connect(connective, a, b),
            (Node::Unary(Unary::Next, a), _) => self.later[&a],
            (_, Node::Unary(Unary::Eventually, a)) => self.store.or(a, rest),
            (_, Node::Unary(Unary::Always, a)) => self.store.and(a, rest),
            (_, Node::Unary(Unary::Yesterday, _)) => self.store.constant(false),
            (_, Node::Unary(Unary::WeakYesterday, _)) => self.store.constant(true),
            (_, Node::Unary(_, a) | Node::Alias(_, a) | Node::Binary(Binary::Since | Binary::Triggered, _, a)) => a,
            (_, Node::Binary(operator, a, b)) => {
                let join = if operator == Binary::Release { Connective::And } else { Connective::Or };
                let goes_on = self.store.junction(dual(join), a, rest);
                self.store.junction(join, b, goes_on)
            }
            (Node::Bounded(bounded, a), Node::Bounded(_, now)) => match bounded.unfolding() {
                _ if bounded.steps == 0 => now,
                (Unary::Next, join) => {
                    let rest = self.bounded(shorter(bounded), self.later[&a]);
                    join.map_or(rest, |join| self.store.junction(join, now, rest))
                }
                (step, None) => self.store.constant(step == Unary::WeakYesterday),
                _ => now,
            },
            (_, Node::Clocked(bounded, _, now)) if !bounded.is_future() => now,
            (Node::Clocked(bounded, clock, a), Node::Clocked(_, ticks, mut now)) => {
                if let (1.., Some(join)) = (bounded.steps, bounded.unfolding().1) {
                    let rest = self.store.add(Node::Clocked(shorter(bounded), self.later[&clock], self.later[&a]));
                    now = self.store.junction(join, now, rest);
                }
                let waits = self.store.not(ticks);
                let ways = [self.store.and(ticks, now), self.store.and(waits, rest)];
                self.store.or(ways[0], ways[1])
            }
            (_, atom) => self.store.add(atom),
        }
    }

    fn term(&mut self, id: Id, values: &Map<VarId, Number>) -> Result<Id, TooLargeToDivide> {
        let (node, ty) = (self.store[id], self.store.type_of(id));
        let known = |operand: Id| self.known.get(&operand);
        let value = match node {
            Node::Var(variable) => values.get(&variable).cloned(),
            Node::Minus(a) => known(a).map(|a| -a),
            Node::Complement(a) => known(a).map(|a| a.is_zero().into()),
            Node::Apply(function, a, b) => known(a).zip(known(b)).map(|(a, b)| calculate(function, ty.is_real(), a, b)),
            Node::Ite { condition, then, otherwise, .. } => {
                let holds = self.store.as_constant(self.now[&condition]);
                holds.and_then(|holds| known(if holds { then } else { otherwise }).cloned())
            }
            _ => self.store.literal(id),
        };
        self.known.extend(value.clone().map(|value| (id, value)));
        if let Some(value) = value.filter(|value| value.to_i64().is_some() || !matches!(ty, Type::Range(..))) {
            return Ok(self.store.value(ty, value));
        }
        // Under `/`, a real must stay a real.
        let will_do = |store: &Store, branch| store.type_of(branch).is_real() || !ty.is_real();
        let now = match (node, node.map(|operand| self.now[&operand])) {
            (Node::Next { term, .. }, _) => self.later[&term],
            (Node::At { direction: Direction::Past, term, condition, default }, _) => {
                self.default_of(term, condition, default)
            }
            (Node::At { term, condition, .. }, _) => {
                self.choice(self.later[&condition], self.later[&term], self.later[&id], will_do)
            }
            (_, Node::Ite { condition, then, otherwise, .. }) => self.choice(condition, then, otherwise, will_do),
            (_, moved) => self.store.add(moved),
        };
        let divides = matches!(node, Node::Apply(Function::Arithmetic(Arithmetic::Divide | Arithmetic::Modulo), ..));
        if divides && self.store.type_of(now).is_real() != ty.is_real() { Err(TooLargeToDivide) } else { Ok(now) }
    }
}

fn dual(connective: Connective) -> Connective {
    if connective == Connective::And { Connective::Or } else { Connective::And }
}

fn shorter(bounded: Bounded) -> Bounded {
    Bounded { steps: bounded.steps - 1, ..bounded }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::{Evaluation, Role, Sign, Trace, Truth};
    use crate::rewrite::{Bounds, Flavour, Mode, Rewriting, rewrite_with};
    use crate::testing::{Local, RandomTrace, for_all, formula};

    /// The formula and the trace that are left after each of some steps.
    fn follow(store: &mut Store, mut formula: Id, trace: &Trace, steps: usize) -> Vec<(Id, Trace)> {
        let variables = Vec::from_iter(trace.signals.keys().chain(trace.rigid.keys()).copied());
        let period = trace.len - trace.loop_start.unwrap();
        let step = |step: usize| {
            let is_given = |variable: &&VarId| !matches!(store[**variable].role, Role::Default(_));
            let values = variables.iter().filter(is_given).map(|&it| (it, trace.number(it, step).unwrap())).collect();
            formula = Progression::new(store, &values, [formula]).unwrap().residue(formula);
            let positions = Vec::from_iter(step + 1..step + 1 + trace.len + period);
            (formula, trace.select(&positions, Some(trace.len), variables.iter().copied()))
        };
        (0..steps).map(step).collect()
    }

    #[test]
    fn what_is_left_of_a_formula_holds_on_the_rest_exactly_if_the_formula_holds_on_the_whole() {
        for_all(2500, (formula(1..=3), RandomTrace::lasso(), 0..3usize), |(text, random, rewriting)| {
            let Local { mut store, formula, ports, run, mut variables } = Local::new(&text);
            let flavour = Flavour::of([Mode::MayStop, Mode::MayStop, Mode::ALL[2]][rewriting], Rewriting::default());
            let rewritten = rewrite_with(&mut store, formula, &ports, run, flavour, Bounds::Counted).formula;
            let formula = if rewriting == 0 { formula } else { rewritten };
            variables.push(run);
            let trace = random.over(&store, &variables);
            let truth = |store: &Store, formula, trace: &Trace| {
                Evaluation::new(store, trace, &Default::default(), [formula]).truth(formula, Sign::Weak, 0)
            };
            let expected = truth(&store, formula, &trace);
            assert_ne!(expected, Truth::Unknown);
            for (step, (left, rest)) in follow(&mut store, formula, &trace, 7).into_iter().enumerate() {
                assert_eq!(truth(&store, left, &rest), expected, "{text} after step {step} of {trace:?}");
            }
        });
    }

    #[test]
    fn what_is_left_does_not_grow_with_the_run() {
        let texts = ["(F o) U (F p)", "G (i -> (F o) W (G p))", "G ((m @P i) = (n @F j) | O<=3 o)", "G H F (o S X p)"];
        for_all(40, (0..texts.len(), RandomTrace::lasso()), |(text, random)| {
            let mut local = Local::new(texts[text]);
            let trace = local.random_trace(&random);
            let left = follow(&mut local.store, local.formula, &trace, 120);
            let largest = left.iter().map(|&(formula, _)| local.store.reachable([formula]).len()).max().unwrap();
            assert!(largest < 80, "{}: {largest}", texts[text]);
        });
    }
}
