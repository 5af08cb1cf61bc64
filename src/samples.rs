//! Formulas and traces for the tests: seeded random ones, and ones written by hand.

use fastrand::Rng;

use crate::logic::{BlockId, Evaluation, Id, Ports, Role, Sign, Store, Trace, Truth, Type, Value, VarId};
use crate::model::Model;

pub const DECLARATIONS: &str = "input i, j: bool; input n: 0..2; output o, p: bool; output m: -1..1; \
    output e: {red, amber, green}; param v: 0..2;";

pub fn pick<'a>(rng: &mut Rng, words: &[&'a str]) -> &'a str {
    words[rng.usize(..words.len())]
}

/// Any formula over [`DECLARATIONS`].
pub fn formula(rng: &mut Rng, depth: usize) -> String {
    let Some(below) = depth.checked_sub(1) else {
        return pick(rng, &["i", "j", "o", "p", "o", "p", "true", "false", "e = red", "m < v", "n = 1"]).into();
    };
    let part = |rng: &mut Rng| format!("({})", formula(rng, rng.clone().usize(below.saturating_sub(1)..=below)));
    match rng.usize(..12) {
        0..4 => format!("{} {}", pick(rng, &["!", "X", "X", "F", "G", "Y", "Z", "O", "H"]), part(rng)),
        4 => format!("{}{} {}", pick(rng, &["F<=", "G<=", "O<=", "H<=", "X^", "Y^", "Z^"]), rng.usize(..3), part(rng)),
        5..7 => format!("{} {} {}", part(rng), pick(rng, &["U", "U", "R", "W", "S", "T"]), part(rng)),
        7..9 => format!("{} {} {}", part(rng), pick(rng, &["&", "|", "->", "<->", "xor"]), part(rng)),
        9 => term(rng, depth, |rng| pick(rng, &["i", "o", "p", "((o & !i) = p)"]).into()),
        _ => format!(
            "{} {} {}",
            number(rng, below),
            pick(rng, &["=", "=", "!=", "<", "<=", ">", ">="]),
            number(rng, below)
        ),
    }
}

fn number(rng: &mut Rng, depth: usize) -> String {
    let leaf = |rng: &mut Rng| pick(rng, &["n", "m", "m", "v", "1", "(-2)"]).into();
    match rng.usize(..10) {
        0 => format!("({} {} {})", term(rng, depth, leaf), pick(rng, &["+", "-", "*"]), term(rng, depth, leaf)),
        1 => format!(
            "({} {} {})",
            term(rng, depth, leaf),
            pick(rng, &["/", "mod"]),
            pick(rng, &["2", "(n + 1)", "(m - 2)"])
        ),
        _ => term(rng, depth, leaf),
    }
}

fn term(rng: &mut Rng, depth: usize, leaf: fn(&mut Rng) -> String) -> String {
    let Some(below) = depth.checked_sub(1) else { return leaf(rng) };
    match rng.usize(..6) {
        0 => format!("next({})", term(rng, below, leaf)),
        1..3 => format!("({} {} ({}))", term(rng, below, leaf), pick(rng, &["@F", "@P"]), formula(rng, below)),
        3 => format!("ite({}, {}, {})", formula(rng, below), term(rng, below, leaf), leaf(rng)),
        _ => leaf(rng),
    }
}

/// A formula over [`DECLARATIONS`], as the guarantee of a component that has those ports.
pub struct Local {
    pub store: Store,
    pub formula: Id,
    pub ports: Ports,
    pub run: VarId,
    pub variables: Vec<VarId>,
}

impl Local {
    pub fn new(text: &str) -> Self {
        let model =
            Model::parse(&format!("{DECLARATIONS} {text}")).unwrap_or_else(|errors| panic!("{text}: {errors:?}"));
        let top = model.block(BlockId::TOP);
        let ports = model.ports(BlockId::TOP);
        let formula = top.promises[0].formula;
        let mut variables =
            [&top.inputs[..], &top.outputs, &model.params, &model.store.variables_in([formula])].concat();
        variables.sort();
        variables.dedup();
        Self { formula, ports, run: top.run, variables, store: model.store }
    }

    pub fn random_trace(&self, rng: &mut Rng, is_finite: bool) -> Trace {
        let len = rng.usize(1..=6);
        random_trace(rng, &self.store, &self.variables, len, (!is_finite).then(|| rng.clone().usize(..len)))
    }

    /// A trace from steps such as `"o n=2 run | p"`, where what is not named has its plain value. Every default is the
    /// greatest value of its type.
    pub fn trace(&self, steps: &str, loop_start: Option<usize>) -> Trace {
        let mut trace = Trace { len: steps.split('|').count(), loop_start, ..Trace::default() };
        for &id in self.variables.iter().chain([&self.run]) {
            let variable = &self.store[id];
            let value = |step: &str| {
                let mut words = step.split_whitespace().map(|word| word.split_once('=').unwrap_or((word, "1")));
                Some(words.find(|(name, _)| *name == variable.name).map_or(0, |(_, value)| value.parse().unwrap()))
            };
            match variable.role {
                Role::Default(_) => _ = trace.rigid.insert(id, self.store.bounds(variable.ty).1),
                Role::Param => _ = trace.rigid.insert(id, 0),
                _ => _ = trace.signals.insert(id, steps.split('|').map(value).collect()),
            }
        }
        trace
    }

    pub fn holds(&self, formula: Id, trace: &Trace, sign: Sign, position: usize) -> bool {
        let truth = Evaluation::new(&self.store, trace, &self.ports.inputs, [formula]).truth(formula, sign, position);
        assert_ne!(truth, Truth::Unknown);
        truth == Truth::Yes
    }
}

pub fn random_value(rng: &mut Rng, store: &Store, ty: Type) -> Value {
    let (low, high) = store.bounds(ty);
    std::iter::repeat_with(|| rng.i128(low..=high)).find(|&value| store.admits(ty, value)).unwrap()
}

pub fn random_trace(rng: &mut Rng, store: &Store, variables: &[VarId], len: usize, loop_start: Option<usize>) -> Trace {
    let mut trace = Trace { len, loop_start, ..Trace::default() };
    for &variable in variables {
        let mut value = || random_value(rng, store, store[variable].ty);
        if store[variable].is_rigid() {
            trace.rigid.insert(variable, value());
        } else {
            trace.signals.insert(variable, (0..len).map(|_| Some(value())).collect());
        }
    }
    trace
}

/// Changes an output of a lasso until it obeys the frame condition.
pub fn freeze(trace: &mut Trace, output: VarId, run: VarId) {
    for state in (0..trace.len).cycle().take(3 * trace.len) {
        let next = trace.state_at(state + 1).unwrap();
        if trace.value(run, state) == Some(0) {
            let cells = trace.signals.get_mut(&output).unwrap();
            (cells[state], cells[next]) = (cells[state].min(cells[next]), cells[state].min(cells[next]));
        }
    }
    let is_frozen = |state| {
        trace.value(run, state) == Some(1)
            || trace.value(output, state) == trace.value(output, trace.state_at(state + 1).unwrap())
    };
    if !(0..trace.len).all(is_frozen) {
        freeze(trace, output, run);
    }
}
