//! The guarantee that a trace is about: its signals by owner, and the traces on which its formulas are read.

use std::rc::Rc;

use crate::check::Scope;
use crate::check::options::Options;
use crate::check::report::Run;
use crate::compose::{Obligation, Premise};
use crate::logic::{BlockId, Evaluation, Id, Set, Sign, Store, Trace, Truth, Type, Value, VarId};
use crate::model::Model;

pub struct Subject {
    pub model: Rc<Model>,
    pub name: String,
    pub obligation: Obligation,
    pub groups: Vec<Group>,
    /// Those of the checked block, the runs at every depth included.
    pub inputs: Set<VarId>,
}

/// The signals that one component drives, or the environment, or the block itself.
pub struct Group {
    pub name: String,
    pub run: Option<VarId>,
    pub signals: Vec<VarId>,
}

impl Subject {
    pub fn new(model: Rc<Model>, name: &str, options: &Options) -> Option<Self> {
        let obligation = Obligation::new(&model, name, options)?;
        let block = model.block(obligation.block);
        let mut groups = vec![Group { name: "Environment".into(), run: None, signals: block.inputs.clone() }];
        for member in obligation.members.iter().map(|&member| model.block(member)) {
            let frames = obligation.frames.iter().filter(|frame| frame.gate == member.run);
            let name = member.path.strip_prefix(&format!("{}.", block.path)).unwrap_or(&member.path).into();
            groups.push(Group { name, run: Some(member.run), signals: frames.map(|frame| frame.signal).collect() });
        }
        let grouped: Set<VarId> = groups.iter().flat_map(|group| &group.signals).copied().collect();
        let own = block.outputs.iter().chain(&block.hidden).filter(|signal| !grouped.contains(signal));
        let own_name = if obligation.block == BlockId::TOP { "Outputs" } else { &block.name };
        groups.push(Group { name: own_name.into(), run: None, signals: own.copied().collect() });
        groups.retain(|group| group.run.is_some() || !group.signals.is_empty());
        let inputs = block.inputs.iter().copied().chain(groups.iter().filter_map(|group| group.run)).collect();
        Some(Self { model, name: name.into(), obligation, groups, inputs })
    }

    pub fn store(&self) -> &Store {
        &self.obligation.store
    }

    /// Fails with the cause if the run, which may come from a link, is not one of this block.
    pub fn trace(&self, run: &Run) -> Result<Trace, String> {
        Scope::new(&self.model, &self.obligation).to_trace(run)
    }

    pub fn run(&self, trace: &Trace) -> Run {
        Scope::new(&self.model, &self.obligation).to_run(trace)
    }

    pub fn text(&self, ty: Type, value: Value) -> String {
        match ty {
            Type::Bool => (value != 0).to_string(),
            Type::Range(..) => value.to_string(),
            Type::Enum(_) => self.store().symbol_name(value as u32).into(),
        }
    }

    pub fn premises_of(&self, block: BlockId) -> impl Iterator<Item = &Premise> {
        self.obligation.premises.iter().filter(move |premise| premise.subject == block)
    }

    /// A member's own trace.
    pub fn projection(&self, trace: &Trace, member: BlockId) -> Trace {
        trace.project(self.model.block(member).run, trace.signals.keys().chain(trace.rigid.keys()).copied())
    }

    /// The infinite trace on which rewritten formulas are read: a finite one stays in its last state, where none runs.
    pub fn endless(&self, trace: &Trace) -> Trace {
        let mut endless = trace.clone();
        if trace.loop_start.is_none() {
            endless.loop_start = Some(trace.len - 1);
            for run in self.groups.iter().filter_map(|group| group.run) {
                endless.signals.entry(run).and_modify(|cells| cells[trace.len - 1] = Some(0));
            }
        }
        endless
    }

    /// Whether a formula of the checked block, or of a member on its projection, holds.
    pub fn truth(&self, trace: &Trace, block: BlockId, formula: Id) -> Truth {
        let holds =
            |trace, inputs| Evaluation::new(self.store(), trace, inputs, [formula]).truth(formula, Sign::Weak, 0);
        if block == self.obligation.block {
            holds(trace, &self.inputs)
        } else {
            holds(&self.projection(trace, block), &self.model.ports(block).inputs)
        }
    }

    /// Whether the rewritten form of a member's premise holds on the global trace.
    pub fn global_truth(&self, trace: &Trace, premise: &Premise) -> Truth {
        self.truth(&self.endless(trace), self.obligation.block, premise.global)
    }
}
