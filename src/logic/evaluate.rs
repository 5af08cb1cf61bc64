//! Weak and strong truth on a trace, straight from the definitions.
//!
//! A finite trace is read as its states followed by "past the end" for ever, so both kinds of trace give periodic rows.
//! Truth is three-valued because a trace may leave values out: `Yes` and `No` hold whatever those values are.
//! A comparison that a drifting loop makes change its truth in a later pass is unknown too.

use std::ops::Not;

use super::drifting::{Drifting, calculate, stays_affine};
use super::periodic::{LoopShape, Periodic};
use super::{Binary, Bounded, Connective, Direction, Id, Node, Sign, Store, Trace, Type, Unary, VarId};
use crate::collections::{Map, Set};
use crate::number::Number;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Truth {
    No,
    Unknown,
    Yes,
}

impl Not for Truth {
    type Output = Self;

    fn not(self) -> Self {
        [Self::Yes, Self::Unknown, Self::No][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Readings {
    weak: Truth,
    strong: Truth,
}

const PAST_THE_END: Readings = Readings { weak: Truth::Yes, strong: Truth::No };

impl Readings {
    fn both(value: Option<bool>) -> Self {
        let truth = value.map_or(Truth::Unknown, |holds| if holds { Truth::Yes } else { Truth::No });
        Self { weak: truth, strong: truth }
    }

    fn and(self, other: Self) -> Self {
        Self { weak: self.weak.min(other.weak), strong: self.strong.min(other.strong) }
    }

    fn or(self, other: Self) -> Self {
        !(!self).and(!other)
    }

    fn connect(self, connective: Connective, other: Self) -> Self {
        match connective {
            Connective::And => self.and(other),
            Connective::Or => self.or(other),
            Connective::Implies => (!self).or(other),
            Connective::Iff => (!self).or(other).and((!other).or(self)),
            Connective::Xor => !self.connect(Connective::Iff, other),
        }
    }
}

impl Not for Readings {
    type Output = Self;

    fn not(self) -> Self {
        Self { weak: !self.strong, strong: !self.weak }
    }
}

/// The truth of some formulas, and of everything in them, at every position of one trace.
pub struct Evaluation<'a> {
    store: &'a Store,
    trace: &'a Trace,
    formulas: Map<Id, Periodic<Readings>>,
    terms: Map<Id, Drifting>,
    /// The nodes that hold an input, a `next` or an `@F`.
    look_ahead: Set<Id>,
}

impl<'a> Evaluation<'a> {
    pub fn new(store: &'a Store, trace: &'a Trace, inputs: &Set<VarId>, roots: impl IntoIterator<Item = Id>) -> Self {
        let mut this =
            Self { store, trace, formulas: Map::default(), terms: Map::default(), look_ahead: Set::default() };
        for id in store.reachable(roots) {
            let node = store[id];
            let looks_ahead = match node {
                Node::Var(variable) => inputs.contains(&variable),
                Node::Next { .. } | Node::At { direction: Direction::Future, .. } => true,
                _ => node.operands().any(|operand| this.look_ahead.contains(&operand)),
            };
            if looks_ahead {
                this.look_ahead.insert(id);
            }
            let shape = this.shape(node.operands().map(|operand| this.settles_at(operand)).max().unwrap_or(0));
            if node.is_formula() {
                let row = this.formula(node, shape);
                this.formulas.insert(id, row);
            } else {
                let row = this.term(id, shape);
                this.terms.insert(id, row);
            }
        }
        this
    }

    pub fn truth(&self, formula: Id, sign: Sign, position: usize) -> Truth {
        let readings = self.formulas[&formula].at(position);
        if sign == Sign::Weak { readings.weak } else { readings.strong }
    }

    pub fn value(&self, term: Id, position: usize) -> Option<Number> {
        self.terms[&term].at(position)
    }

    /// A comparison, a quotient or a remainder that is unknown only because the loop drifts.
    pub fn unsteady_term(&self) -> Option<Id> {
        let is_unsteady = |&&id: &&Id| {
            let Node::Apply(_, a, b) = self.store[id] else { return false };
            let shape = self.shape(self.settles_at(a).max(self.settles_at(b)));
            let is_known = |term, i| self.value(term, i).is_some();
            (shape.loop_start..shape.loop_start + shape.period)
                .any(|i| is_known(a, i) && is_known(b, i) && !is_known(id, i))
        };
        self.terms.keys().filter(is_unsteady).min().copied()
    }

    /// The position from which a node's truth or value repeats with the trace's loop.
    pub fn settles_at(&self, id: Id) -> usize {
        self.formulas.get(&id).map_or_else(|| self.terms[&id].loop_start(), Periodic::loop_start)
    }

    fn shape(&self, settled: usize) -> LoopShape {
        match self.trace.loop_start {
            Some(start) => LoopShape { loop_start: settled.max(start), period: self.trace.len - start },
            None => LoopShape { loop_start: settled.max(self.trace.len), period: 1 },
        }
    }

    /// Whatever a formula would say past the end, it holds weakly and fails strongly there.
    fn within(&self, position: usize, readings: Readings) -> Readings {
        if self.trace.state_at(position).is_some() { readings } else { PAST_THE_END }
    }

    fn formula(&self, node: Node, shape: LoopShape) -> Periodic<Readings> {
        let row = |id| &self.formulas[&id];
        match node {
            Node::Atom(term) => {
                let values = &self.terms[&term];
                let needs_a_step = self.look_ahead.contains(&term);
                Periodic::tabulate(shape, |i| {
                    self.within(
                        i + usize::from(needs_a_step),
                        Readings::both(values.at(i).map(|value| !value.is_zero())),
                    )
                })
            }
            Node::Not(a) => Periodic::tabulate(shape, |i| !row(a).at(i)),
            Node::Connect(connective, a, b) => {
                Periodic::tabulate(shape, |i| row(a).at(i).connect(connective, row(b).at(i)))
            }
            Node::Unary(operator, a) => self.unary(operator, row(a)),
            Node::Binary(operator, a, b) => self.binary(operator, row(a), row(b), shape),
            Node::Bounded(bounded, a) => self.bounded(bounded, row(a)),
            Node::Clocked(bounded, clock, a) => self.clocked(bounded, row(clock), row(a)),
            Node::Alias(_, body) => row(body).clone(),
            _ => unreachable!("terms have values, not truth"),
        }
    }

    /// `X`, `Y` or `Z`, some number of times.
    fn power(&self, operator: Unary, times: usize, a: &Periodic<Readings>) -> Periodic<Readings> {
        let shape = self.shape(a.loop_start());
        if operator == Unary::Next {
            return Periodic::tabulate(shape, |i| a.at(i + times));
        }
        let at_start = Readings::both(Some(operator == Unary::WeakYesterday));
        let before = |i: usize| i.checked_sub(times).map_or(at_start, |before| a.at(before));
        Periodic::tabulate(shape.delayed(times), |i| self.within(i, before(i)))
    }

    fn connected(&self, connective: Connective, a: &Periodic<Readings>, b: &Periodic<Readings>) -> Periodic<Readings> {
        Periodic::tabulate(self.shape(a.loop_start().max(b.loop_start())), |i| a.at(i).connect(connective, b.at(i)))
    }

    /// A window joined with its own shift is twice as long.
    fn bounded(&self, bounded: Bounded, a: &Periodic<Readings>) -> Periodic<Readings> {
        let steps = usize::from(bounded.steps);
        let (step, join) = bounded.unfolding();
        let Some(join) = join else { return self.power(step, steps, a) };
        let mut window = a.clone();
        let mut covered = 0;
        while covered < steps {
            let more = (covered + 1).min(steps - covered);
            window = self.connected(join, &window, &self.power(step, more, &window));
            covered += more;
        }
        window
    }

    fn clocked(&self, bounded: Bounded, clock: &Periodic<Readings>, a: &Periodic<Readings>) -> Periodic<Readings> {
        let (step, join) = bounded.unfolding();
        let join = join.expect("a power has no clock");
        let at_nearest_tick = |rest: &Periodic<Readings>| {
            let shape = self.shape(rest.loop_start().max(clock.loop_start()));
            let cell = |i, further: Readings| clock.at(i).and(rest.at(i)).or((!clock.at(i)).and(further));
            let if_none = Readings::both(Some(join == Connective::And));
            if bounded.is_future() {
                Periodic::scan_backward(shape, if_none, cell)
            } else {
                Periodic::scan_forward(shape, if_none, cell)
            }
        };
        let further = |rest, _| self.connected(join, a, &self.power(step, 1, &at_nearest_tick(&rest)));
        let window = (0..bounded.steps).fold(a.clone(), further);
        if bounded.is_future() { at_nearest_tick(&window) } else { window }
    }

    fn unary(&self, operator: Unary, a: &Periodic<Readings>) -> Periodic<Readings> {
        let shape = self.shape(a.loop_start());
        let constant = |value| Periodic::tabulate(shape, |i| self.within(i, Readings::both(Some(value))));
        match operator {
            Unary::Next | Unary::Yesterday | Unary::WeakYesterday => self.power(operator, 1, a),
            Unary::Eventually => self.binary(Binary::Until, &constant(true), a, shape),
            Unary::Always => self.binary(Binary::Release, &constant(false), a, shape),
            Unary::Once => self.binary(Binary::Since, &constant(true), a, shape),
            Unary::Historically => self.binary(Binary::Triggered, &constant(false), a, shape),
        }
    }

    fn binary(
        &self,
        operator: Binary,
        a: &Periodic<Readings>,
        b: &Periodic<Readings>,
        shape: LoopShape,
    ) -> Periodic<Readings> {
        let no = Readings::both(Some(false));
        let yes = Readings::both(Some(true));
        let reaches = |i, further| self.within(i, b.at(i).or(a.at(i).and(further)));
        let keeps = |i, further| self.within(i, b.at(i).and(a.at(i).or(further)));
        match operator {
            Binary::Until => Periodic::scan_backward(shape, no, reaches),
            Binary::WeakUntil => Periodic::scan_backward(shape, yes, reaches),
            Binary::Release => Periodic::scan_backward(shape, yes, keeps),
            Binary::Since => Periodic::scan_forward(shape, no, reaches),
            Binary::Triggered => Periodic::scan_forward(shape, yes, keeps),
        }
    }

    fn term(&self, id: Id, shape: LoopShape) -> Drifting {
        let node = self.store[id];
        let value = |id, i| self.terms[&id].at(i);
        let default = || node.variable().and_then(|default| self.trace.rigid.get(&default).cloned());
        let may_drift = self.trace.drifts() && matches!(self.store.type_of(id), Type::Unbounded(_));
        let row = |value: &dyn Fn(usize) -> Option<Number>| Drifting::tabulate(shape, may_drift, value);
        match node {
            Node::Bool(_) | Node::Int(_) | Node::Real(_) | Node::Symbol { .. } => row(&|_| self.store.literal(id)),
            Node::Var(variable) => row(&|i| {
                self.trace.number(variable, i).filter(|value| self.store.admits_number(self.store[variable].ty, value))
            }),
            Node::Minus(a) => row(&|i| Some(-&value(a, i)?)),
            Node::Complement(a) => row(&|i| Some(value(a, i)?.is_zero().into())),
            Node::Apply(function, a, b) => row(&|i| {
                let is_exact = self.store.type_of(id).is_real();
                let (left, right) = (value(a, i)?, value(b, i)?);
                let is_steady = !self.trace.drifts() || i < shape.loop_start || {
                    let [by_left, by_right] = [a, b].map(|operand| self.terms[&operand].drift(i));
                    stays_affine(function, is_exact, [&left, &right], [&by_left, &by_right])
                };
                is_steady.then(|| calculate(function, is_exact, &left, &right))
            }),
            Node::Next { term, .. } => {
                row(&|i| if self.trace.state_at(i + 1).is_some() { value(term, i + 1) } else { default() })
            }
            Node::At { direction, term, condition, .. } => {
                let nearest = |i, further| choose(self.truth(condition, Sign::Strong, i), value(term, i), further);
                // A scan takes its last pass for all later ones. With drift, that pass must lie beyond what is read.
                let scanned = shape.delayed(if may_drift { 3 * shape.period } else { 0 });
                if direction == Direction::Future {
                    let from_here = Periodic::scan_backward(scanned, default(), nearest);
                    return row(&|i| from_here.at(i + 1));
                }
                let up_to_here = Periodic::scan_forward(scanned, default(), nearest);
                let shape = self.shape(up_to_here.loop_start().min(shape.loop_start + shape.period) + 1);
                let before = |i: usize| i.checked_sub(1).map_or_else(default, |before| up_to_here.at(before));
                Drifting::tabulate(shape, may_drift, &before)
            }
            Node::Ite { condition, then, otherwise, .. } => row(&|i| {
                let holds = self.formulas[&condition].at(i);
                choose(holds.strong, value(then, i), choose((!holds).strong, value(otherwise, i), default()))
            }),
            _ => unreachable!("formulas have truth, not values"),
        }
    }
}

fn choose(condition: Truth, then: Option<Number>, otherwise: Option<Number>) -> Option<Number> {
    match condition {
        Truth::Yes => then,
        Truth::No => otherwise,
        Truth::Unknown => then.filter(|then| Some(then) == otherwise.as_ref()),
    }
}
