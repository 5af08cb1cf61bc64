//! The words that go with a trace. Backticks in them mark code.

use super::edit::Judgement;
use super::plot::signed;
use super::rows::{Cell, RowKind};
use super::subject::{SignalGroup, Subject};
use super::table::TraceTable;
use crate::collections::CompactSort;
use crate::logic::{BlockId, Role, Trace, Truth, VarId};
use crate::model::Goal;

/// Enough of a term to tell whose default it is.
const NODES_IN_A_LABEL: usize = 30;

pub struct Constant {
    pub variable: VarId,
    pub label: String,
    pub value: String,
}

fn holds(truth: Truth) -> &'static str {
    match truth {
        Truth::Yes => "holds",
        Truth::No => "fails",
        Truth::Unknown => "depends on a value that is left out",
    }
}

/// What an edited trace shows.
pub fn standing(subject: &Subject, Judgement { goal, broken }: &Judgement) -> String {
    let truth = if *goal == Truth::Unknown && !broken.is_empty() { "cannot be decided" } else { holds(*goal) };
    let of_goal = (!matches!(subject.goal, Goal::Example(_))).then(|| format!("On it `{}` {truth}. ", subject.name));
    let standing = match (broken.is_empty(), goal) {
        (false, _) => "It is not a run of the model, so it proves nothing.",
        (true, Truth::No) => "It meets every premise, so it is a counterexample.",
        (true, _) => "It meets every premise.",
    };
    of_goal.unwrap_or_default() + standing
}

/// For each premise of a member: its truth on the two traces, and a comment on that.
pub fn theorem(subject: &Subject, trace: &Trace, member: BlockId) -> Vec<(String, &'static str)> {
    let line = |(label, local, global): (&str, Truth, Truth)| {
        let comment = match (local, global) {
            (Truth::Unknown, _) | (_, Truth::Unknown) => "",
            _ if local == global => "They agree.",
            _ => "The theorem needs the frame condition, and for the fair rewriting a component that never stops.",
        };
        let local = holds(local);
        let global = holds(global);
        let both = format!("`{label}` {local} on the local trace, and its rewriting {global} on the global one.");
        (both, comment)
    };
    subject.theorem(trace, member).into_iter().map(line).collect()
}

/// The values that have no lane: parameters, defaults, and inputs that a term reads at the last state.
pub fn constants(subject: &Subject, trace: &Trace) -> Vec<Constant> {
    let store = subject.store();
    let last = trace.len - 1;
    let is_last_input = |variable: &&VarId| {
        trace.loop_start.is_none() && subject.inputs.contains(variable) && store[**variable].role == Role::Signal
    };
    let mut variables: Vec<_> = trace.rigid.keys().chain(trace.signals.keys().filter(is_last_input)).copied().collect();
    variables.compact_sort();
    let constant = |variable: VarId| {
        let declared = &store[variable];
        let value = trace.number(variable, last)?;
        let label = match declared.role {
            Role::Default(term) => {
                let term = subject.model.printer(store, NODES_IN_A_LABEL).text(term);
                let owner = &subject.model.block(declared.owner).path;
                format!("Default of `{term}`{}{owner}", if owner.is_empty() { "" } else { " in " })
            }
            Role::Param => format!("Parameter `{}`", declared.name),
            _ => format!("Last input `{}`", declared.name),
        };
        Some(Constant { variable, label, value: subject.text(declared.ty, &value) })
    };
    variables.into_iter().filter_map(constant).collect()
}

/// The signals that drift, or all that could.
pub fn drifts(subject: &Subject, trace: &Trace, with_zero: bool) -> Vec<Constant> {
    let store = subject.store();
    let may_drift =
        |&signal: &VarId| store.has_arithmetic() && trace.loop_start.is_some() && store[signal].ty.is_unbounded();
    let drift = |variable: VarId| {
        let drift = trace.drift.get(&variable).cloned().or(with_zero.then(Default::default))?;
        Some(Constant { variable, label: format!("`{}` each time round", store[variable].name), value: signed(&drift) })
    };
    let mut signals: Vec<VarId> = subject.groups.iter().flat_map(SignalGroup::variables).filter(may_drift).collect();
    signals.compact_sort();
    signals.dedup();
    signals.into_iter().filter_map(drift).collect()
}

/// What the marks in this table mean.
pub fn legend(subject: &Subject, trace: &Trace, table: &TraceTable) -> Vec<&'static str> {
    let may_wait = !subject.obligation.members.is_empty() && !subject.obligation.is_synchronous();
    let notes = [
        (
            may_wait && subject.has_ports(),
            "Shaded: the component does not run. What it outputs in a step shows in the next.",
        ),
        (
            may_wait && !subject.has_ports(),
            "Shaded: the process does not run. What it assigns in a step shows in the next.",
        ),
        (
            table.shows(&Cell::Breach),
            "A warning sign marks where an assumption first fails, which voids what was promised under it.",
        ),
        (table.shows(&Cell::Weakly), "Weak: holds weakly and fails strongly, as the trace ends too soon to tell."),
        (
            table.sections.iter().flat_map(|section| &section.rows).any(|row| row.kind == RowKind::Reading),
            "Weakly: not broken yet. Strongly: fulfilled already. In LTLf: true if nothing comes after the end, where an input counts as false.",
        ),
        (trace.drifts(), "The loop drifts: each time round, it adds the same amount to some numbers."),
        (
            table.shows(&Cell::Unknown),
            if trace.drifts() {
                "?: changes in a later pass of the loop, or depends on a default that this trace leaves open."
            } else {
                "?: depends on a default, or a last input, that this trace leaves open."
            },
        ),
        (
            table.sections[0].states.len() > trace.len,
            "The loop is unrolled until the rows repeat: 5=3 is step 3 again.",
        ),
        (
            table.is_cut_short,
            "The rows settle only beyond the last column: there the signals repeat, but not yet the formulas.",
        ),
    ];
    notes.into_iter().filter_map(|(applies, note)| applies.then_some(note)).collect()
}
