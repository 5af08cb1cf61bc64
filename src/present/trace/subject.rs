//! The goal that a trace is about: its signals by owner, and the traces on which its formulas are read.

use std::rc::Rc;

use indexmap::IndexMap;

use crate::check::options::Options;
use crate::check::report::Run;
use crate::check::{TraceSignals, replay};
use crate::collections::{Map, Set};
use crate::compose::{Obligation, Premise, Property};
use crate::logic::{BlockId, Evaluation, Sign, Store, Trace, Truth, Type, VarId};
use crate::model::{Goal, Model, PromiseId};
use crate::number::Number;
use crate::syntax::Span;

pub struct Subject {
    pub model: Rc<Model>,
    pub goal: Goal,
    pub name: String,
    /// A formula that the goal's is compared with.
    pub beside: Option<PromiseId>,
    pub obligation: Obligation,
    pub groups: Vec<SignalGroup>,
    /// Those of the checked block, the runs at every depth included.
    pub inputs: Set<VarId>,
}

/// The signals that one component drives, or the environment, or the block itself.
pub struct SignalGroup {
    pub name: String,
    pub member: Option<BlockId>,
    pub run: Option<VarId>,
    /// The inputs that only this component has, and that a `connect` gives their values.
    pub connected: Vec<VarId>,
    pub signals: Vec<VarId>,
}

impl SignalGroup {
    fn of_block(name: &str, signals: Vec<VarId>) -> Self {
        Self { name: name.into(), member: None, run: None, connected: vec![], signals }
    }

    pub fn variables(&self) -> impl Iterator<Item = VarId> {
        self.run.into_iter().chain(self.connected.iter().chain(&self.signals).copied())
    }
}

/// Adds each variable of an SMV file to the group of its module's instance, which for a process is there already.
fn by_module(model: &Model, groups: Vec<SignalGroup>, signals: Vec<VarId>) -> Vec<SignalGroup> {
    let main = SignalGroup::of_block("main", vec![]);
    let mut groups: IndexMap<String, SignalGroup> =
        groups.into_iter().map(|group| (group.name.clone(), group)).collect();
    if !groups.contains_key("main") {
        groups.shift_insert(1, main.name.clone(), main);
    }
    for signal in signals {
        let instance = model.store[signal].name.rsplit_once('.').map_or("main", |(instance, _)| instance);
        groups.entry(instance.into()).or_insert_with(|| SignalGroup::of_block(instance, vec![])).signals.push(signal);
    }
    groups.into_values().collect()
}

impl Subject {
    pub fn new(model: Rc<Model>, goal: Goal, options: &Options) -> Self {
        let obligation = Obligation::new(&model, goal, options.semantics());
        let block = model.block(obligation.block);
        let mut readers: Map<VarId, usize> = block.connections.iter().map(|&(wire, _)| (wire, 0)).collect();
        block.outputs.iter().for_each(|output| _ = readers.remove(output));
        for input in block.components.iter().flat_map(|&component| &model.block(component).inputs) {
            readers.entry(*input).and_modify(|count| *count += 1);
        }
        let group = |&id: &BlockId| {
            let member = model.block(id);
            let is_its_alone =
                |input: &VarId| member.parent == Some(obligation.block) && readers.get(input) == Some(&1);
            let frames = obligation.frames.iter().filter(|frame| frame.gate == member.run);
            SignalGroup {
                name: member.path.strip_prefix(&format!("{}.", block.path)).unwrap_or(&member.path).into(),
                member: Some(id),
                run: Some(member.run),
                connected: member.inputs.iter().copied().filter(is_its_alone).collect(),
                signals: frames.map(|frame| frame.signal).collect(),
            }
        };
        let members: Vec<SignalGroup> = obligation.members.iter().map(group).collect();
        let grouped: Set<VarId> = members.iter().flat_map(SignalGroup::variables).collect();
        let rest = |signals: &[VarId]| signals.iter().copied().filter(|signal| !grouped.contains(signal)).collect();
        let own_name = if obligation.block == BlockId::TOP { "Outputs" } else { &block.name };
        let mut own: Vec<VarId> = rest(&[&block.outputs[..], &block.hidden].concat());
        let mut groups = vec![SignalGroup::of_block("Environment", rest(&block.inputs))];
        groups.push(SignalGroup::of_block(
            "Shared",
            own.extract_if(.., |signal| model.shared.contains(signal)).collect(),
        ));
        groups.extend(members);
        if model.conventions.is_one_program {
            groups = by_module(&model, groups, own);
        } else {
            groups.push(SignalGroup::of_block(own_name, own));
        }
        groups.retain(|group| group.variables().next().is_some());
        let inputs = block.inputs.iter().copied().chain(groups.iter().filter_map(|group| group.run)).collect();
        Self { name: model.name_of(goal), model, goal, beside: None, obligation, groups, inputs }
    }

    /// A signal's name, without the path that in OCRA and SMV it shares with the group that it is shown under.
    pub fn name_within(&self, group: &str, signal: VarId) -> &str {
        let name = &self.store()[signal].name;
        name.strip_prefix(group).and_then(|rest| rest.strip_prefix('.')).unwrap_or(name)
    }

    /// If the trace follows a block's `step`s: for each state, the number and the place of the one that it takes.
    pub fn steps_taken(&self, trace: &Trace, block: BlockId) -> Option<Vec<Option<(usize, Span)>>> {
        let signals = TraceSignals::new(&self.model, &self.obligation);
        let steps = &self.model.block(block).implementation.as_ref().filter(|found| !found.steps.is_empty())?.steps;
        signals.with_steps().find(|&found| found == block)?;
        Some(
            signals
                .taken(trace, block)
                .into_iter()
                .map(|taken| taken.map(|number| (number, steps[number - 1].span)))
                .collect(),
        )
    }

    /// Otherwise it is one program, to which the paper's words do not apply.
    pub fn has_ports(&self) -> bool {
        !self.model.conventions.is_one_program
    }

    pub fn store(&self) -> &Store {
        &self.obligation.store
    }

    /// Fails with the cause if the run, which may come from a link, is not one of this block.
    pub fn trace(&self, run: &Run) -> Result<Trace, String> {
        TraceSignals::new(&self.model, &self.obligation).to_trace(run)
    }

    pub fn run(&self, trace: &Trace) -> Run {
        TraceSignals::new(&self.model, &self.obligation).to_run(trace)
    }

    pub fn text(&self, ty: Type, value: &Number) -> String {
        match ty {
            Type::Bool => (!value.is_zero()).to_string(),
            Type::Range(..) | Type::Unbounded(_) => value.to_string(),
            Type::Enum(_) => self.store().symbol_name(value.to_i64().expect("it is a code") as u32).into(),
        }
    }

    pub fn premises_of(&self, block: BlockId) -> impl Iterator<Item = &Premise> {
        self.obligation.premises.iter().filter(move |premise| premise.original.subject == block)
    }

    /// The members that have a trace of their own. The processes of one program have none.
    pub fn members_with_ports(&self) -> impl Iterator<Item = BlockId> {
        self.obligation.members.iter().copied().filter(|_| self.has_ports())
    }

    pub fn member_named(&self, path: &str) -> Option<BlockId> {
        self.members_with_ports().find(|&member| self.model.block(member).path == path)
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
                endless.signals.entry(run).and_modify(|cells| cells[trace.len - 1] = Some(Number::ZERO));
            }
        }
        endless
    }

    /// Whether a property of the checked block, or of a member on its projection, holds.
    pub fn truth(&self, trace: &Trace, property: Property) -> Truth {
        replay::truth(&self.model, &self.obligation, trace, property)
    }

    /// Whether the rewritten form of a member's premise holds on the global trace.
    pub fn global_truth(&self, trace: &Trace, premise: &Premise) -> Truth {
        let endless = self.endless(trace);
        Evaluation::new(self.store(), &endless, &self.inputs, [premise.global]).truth(premise.global, Sign::Weak, 0)
    }
}
