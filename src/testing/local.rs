//! One formula of a component, with traces for it.

use super::formulas::DECLARATIONS;
use super::traces::RandomTrace;
use crate::logic::{BlockId, Evaluation, Id, Ports, Role, Sign, Store, Trace, Truth, VarId};
use crate::model::Model;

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

    pub fn random_trace(&self, random: &RandomTrace) -> Trace {
        random.over(&self.store, &self.variables)
    }

    /// A trace from steps such as `"o n=2 run | p"`, where what is not named has its plain value. Every default is the
    /// greatest value of its type.
    pub fn trace(&self, steps: &str, loop_start: Option<usize>) -> Trace {
        let mut trace = Trace { len: steps.split('|').count(), loop_start, ..Trace::default() };
        for &id in self.variables.iter().chain([&self.run]) {
            let variable = &self.store[id];
            let value = |step: &str| {
                let mut words = step.split_whitespace().map(|word| word.split_once('=').unwrap_or((word, "1")));
                Some(
                    words
                        .find(|(name, _)| *name == variable.name)
                        .map_or(0, |(_, value)| value.parse::<i64>().unwrap())
                        .into(),
                )
            };
            match variable.role {
                Role::Default(_) => _ = trace.rigid.insert(id, self.store.bounds(variable.ty).1.into()),
                Role::Param => _ = trace.rigid.insert(id, 0.into()),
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

/// Every lasso of this length over `o` and `p`.
pub fn lassos(local: &Local, len: usize) -> impl Iterator<Item = Trace> {
    (0..1usize << (2 * len)).flat_map(move |code| {
        let steps: Vec<&str> = (0..len).map(|step| ["", "o", "p", "o p"][code >> (2 * step) & 3]).collect();
        (0..len).map(move |loop_start| local.trace(&steps.join("|"), Some(loop_start)))
    })
}
