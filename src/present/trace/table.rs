//! A trace as rows of cells: the signals, the formulas that the user has unfolded, and one component's own view.
//!
//! A past operator can differ between passes of the loop, so the loop is unrolled until every row shown repeats.

use super::formula_rows::{EvaluatedRows, FormulaRow, unfold, unfold_premise};
use super::plot::Plot;
use super::rows::{Cell, Row, RowKind, Section};
use super::subject::{SignalGroup, Subject};
use crate::check::failure::{Failure, releases};
use crate::collections::{Map, Set};
use crate::logic::{BlockId, Connective, Node, Trace, VarId};
use crate::model::Goal;

/// The loop is not unrolled past this many columns, which keeps drawing quick.
const MOST_COLUMNS: usize = 400;
/// Of the assumptions of one component. More would push the other components out of sight.
const MOST_FAILURES: usize = 4;
/// The key of the row that unfolds into the premises.
const PREMISES: &str = "premises";
/// The key of the guarantee's own row.
pub const GOAL: &str = "goal";
/// The key that unfolds each formula on a finite trace into its three readings.
const READINGS: &str = "readings";
const BESIDE: &str = "beside";

/// What the user has chosen to see of a trace. A link keeps it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TraceLayout {
    /// The path of the component whose local trace is shown, if there is one of that name.
    pub local: String,
    /// Whether a formula on a finite trace is also read weakly, strongly and as in LTLf.
    pub has_readings: bool,
}

pub struct TraceTable {
    /// The global trace, then any local one.
    pub sections: Vec<Section>,
    /// Whether the rows would need more columns to settle than are shown.
    pub is_cut_short: bool,
}

impl Section {
    /// With only its ruler, and `passes` more passes of the loop than the trace has.
    pub(super) fn new(title: String, ruler: &str, trace: &Trace, passes: usize) -> Self {
        let added = trace.loop_start.map_or(0, |start| passes * (trace.len - start));
        let states: Vec<_> = (0..trace.len + added).filter_map(|position| trace.state_at(position)).collect();
        let rows = vec![Row::new(ruler, RowKind::Ruler)];
        let cursor = (0..states.len()).collect();
        Self { title, rows, loop_start: trace.loop_start.map(|start| start + added), is_open: false, states, cursor }
    }

    /// `owner` is the path of what it is shown under.
    fn lane(&self, subject: &Subject, trace: &Trace, owner: &str, variable: VarId, kind: RowKind) -> Row {
        let declared = &subject.store()[variable];
        let is_input = !matches!(kind, RowKind::Output | RowKind::State);
        let is_absent = |state| is_input && trace.loop_start.is_none() && state + 1 == trace.len;
        let value = |position| trace.number(variable, position).filter(|_| !is_absent(position));
        let values: Vec<_> = (0..self.states.len()).map(value).collect();
        let cell = |at| if is_absent(at) { Cell::Absent } else { Cell::of(subject, declared.ty, value(at)) };
        let is_plotted = subject.store().has_arithmetic() && declared.ty.is_number();
        Row {
            cells: (0..values.len()).map(cell).collect(),
            plot: is_plotted.then(|| Plot::of(&values, trace.drift.get(&variable))).flatten(),
            ..Row::new(subject.name_within(owner, variable), kind.clone())
        }
    }

    fn run_lane(&self, subject: &Subject, trace: &Trace, name: &str, run: VarId) -> Row {
        let lane = self.lane(subject, trace, "", run, RowKind::Run(trace.stop(run)));
        let idle = lane.cells.iter().map(|cell| *cell == Cell::Level(false)).collect();
        Row { name: name.into(), idle, variable: Some(run), ..lane }
    }

    pub(super) fn add_signals(&mut self, subject: &Subject, trace: &Trace, group: &SignalGroup) {
        let head = group.run.map(|run| self.run_lane(subject, trace, &group.name, run));
        let head = head.unwrap_or_else(|| Row::new(&group.name, RowKind::Heading));
        let idle = head.idle.clone();
        let block = group.member.unwrap_or(subject.obligation.block);
        let is_module = group.member.is_none() && !subject.has_ports();
        let owner = if is_module { &group.name } else { &subject.model.block(block).path };
        self.rows.push(head);
        let has_own = group.member.is_some() || group.signals.iter().any(|signal| !subject.inputs.contains(signal));
        if let Some(taken) = subject.steps_taken(trace, block).filter(|_| has_own) {
            let cell =
                |&state: &usize| taken[state].map_or(Cell::Absent, |(number, _)| Cell::Value(format!("#{number}")));
            let places = self.states.iter().map(|&state| taken[state].map(|(_, place)| place)).collect();
            let cells = self.states.iter().map(cell).collect();
            self.rows.push(Row { cells, idle: idle.clone(), ..Row::new("step", RowKind::Steps(places)) });
        }
        for &signal in &group.connected {
            let lane = self.lane(subject, trace, owner, signal, RowKind::Input);
            self.rows.push(Row { idle: idle.clone(), variable: Some(signal), ..lane });
        }
        for &signal in &group.signals {
            let breaks = group.run.map(|run| subject.frame_breaks(trace, signal, run)).unwrap_or_default();
            let flagged = (0..self.states.len()).filter(|&at| breaks.contains(&self.states[at])).collect();
            let own = if subject.has_ports() { RowKind::Output } else { RowKind::State };
            let kind = if subject.inputs.contains(&signal) { RowKind::Input } else { own };
            let lane = self.lane(subject, trace, owner, signal, kind);
            self.rows.push(Row { idle: idle.clone(), flagged, variable: Some(signal), ..lane });
        }
    }

    /// Under a member's signals, the part of an assumption that fails, and where it first does.
    fn add_failure(&mut self, subject: &Subject, trace: &Trace, open: &Set<String>, member: BlockId, failure: Failure) {
        let name = match failure.position {
            Some(position) => format!("assumption first fails at step {position}"),
            None => "assumption does not hold strongly".into(),
        };
        let key = format!("{} {name}", subject.model.block(member).path);
        let projection = subject.projection(trace, member);
        let lines = unfold(subject, open, key, &name, failure.formula, false);
        let mut rows =
            EvaluatedRows::new(subject, &projection, member, lines).rows_under(trace, member, self.states.len());
        if let Some(cell) = failure.position.and_then(|position| rows[0].cells.get_mut(position)) {
            *cell = Cell::Breach;
        }
        self.rows.extend(rows);
    }
}

impl TraceTable {
    /// The rows that are unfolded at first: the two sides of a `<->`.
    pub fn opened_at_first(subject: &Subject) -> Set<String> {
        let is_equivalence =
            matches!(subject.store()[subject.obligation.goal.formula], Node::Connect(Connective::Iff, ..));
        is_equivalence.then(|| GOAL.into()).into_iter().collect()
    }

    /// Points out the step that matters.
    pub fn marking(mut self, step: Option<usize>) -> Self {
        self.sections[0].rows[0].flagged.extend(step);
        self
    }

    pub fn laid_out(subject: &Subject, trace: &Trace, open: &Set<String>, layout: &TraceLayout) -> Self {
        let open = open.iter().cloned().chain(layout.has_readings.then(|| READINGS.into())).collect();
        Self::new(subject, trace, &open, subject.member_named(&layout.local))
    }

    /// Whether it shows a trace that ends.
    pub fn has_end(&self) -> bool {
        self.sections.iter().any(|section| section.loop_start.is_none())
    }

    /// `open` holds the keys of the rows that are unfolded, and `member` is the component whose own trace is shown.
    pub fn new(subject: &Subject, trace: &Trace, open: &Set<String>, member: Option<BlockId>) -> Self {
        let obligation = &subject.obligation;
        let block = obligation.block;
        let owner = obligation.goal.subject;
        let premises = |block: Option<BlockId>, is_rewritten: bool| -> Vec<FormulaRow> {
            let premises = block.into_iter().flat_map(|block| subject.premises_of(block));
            premises.flat_map(|premise| unfold_premise(subject, open, premise, is_rewritten)).collect()
        };
        let of_owner = (owner != block).then(|| subject.projection(trace, owner));
        let mut goal = unfold(subject, open, GOAL.into(), &subject.name, obligation.goal.formula, false);
        if let Some(other) = subject.beside.map(|id| subject.model.promise(id)) {
            goal.extend(unfold(subject, open, BESIDE.into(), &other.name, other.formula, false));
        }
        goal.retain(|_| !matches!(subject.goal, Goal::Example(_)));
        let has_readings = open.contains(READINGS) && subject.has_ports();
        let goal =
            EvaluatedRows::new(subject, of_owner.as_ref().unwrap_or(trace), owner, goal).with_readings(has_readings);
        let own = EvaluatedRows::new(subject, trace, block, premises(open.contains(PREMISES).then_some(block), false));
        let mut failures: Map<BlockId, Vec<Failure>> = Map::default();
        for release in releases(&subject.model, obligation, trace) {
            let known = failures.entry(release.premise.original.subject).or_default();
            if known.len() < MOST_FAILURES && !known.contains(&release.failure) {
                known.push(release.failure);
            }
        }
        let endless = subject.endless(trace);
        let rewritten = EvaluatedRows::new(subject, &endless, block, premises(member, true));
        let projection = member.map(|member| (member, subject.projection(trace, member)));
        let local = projection.as_ref().map(|(member, projection)| {
            EvaluatedRows::new(subject, projection, *member, premises(Some(*member), false)).with_readings(has_readings)
        });

        let reads = [&goal, &own, &rewritten].into_iter().chain(&local);
        let last_failure = failures.values().flatten().filter_map(|failure| failure.position).max().unwrap_or(0);
        let to_reach_it =
            (last_failure + 1).saturating_sub(trace.len).div_ceil(trace.len - trace.loop_start.unwrap_or(0));
        let needed = reads
            .map(EvaluatedRows::unsettled_passes)
            .chain([to_reach_it])
            .max()
            .filter(|_| trace.loop_start.is_some())
            .unwrap_or(0);
        let passes = needed.min(MOST_COLUMNS.saturating_sub(trace.len) / (trace.len - trace.loop_start.unwrap_or(0)));

        let mut global = Section::new(
            if subject.has_ports() { "The global trace" } else { "The trace" }.into(),
            "step",
            trace,
            passes,
        );
        let columns = global.states.len();
        for group in &subject.groups {
            global.add_signals(subject, trace, group);
            if let Some((member, failures)) = group.member.and_then(|member| failures.remove_entry(&member)) {
                failures.into_iter().for_each(|failure| global.add_failure(subject, trace, open, member, failure));
            }
        }
        if !goal.lines.is_empty() {
            global.rows.push(Row::new("Why? Where each formula holds", RowKind::Heading));
            global.rows.push(Row::new("step", RowKind::Numbers));
            global.rows.extend(goal.rows_under(trace, owner, columns));
        }
        if subject.premises_of(obligation.block).next().is_some() {
            let fold = Some((PREMISES.into(), open.contains(PREMISES)));
            let heading =
                if subject.has_ports() { "The schedule and other premises" } else { "The rules of the program" };
            global.rows.push(Row { fold, ..Row::new(heading, RowKind::Heading) });
            global.rows.extend(own.rows(columns));
        }
        let local = member.zip(local).map(|(member, local)| {
            let block = subject.model.block(member);
            let heading = format!("What {} guarantees, rewritten for the global trace", block.path);
            global.rows.push(Row::new(&heading, RowKind::Heading));
            global.rows.extend(rewritten.rows(columns));
            global.rows.push(global.run_lane(subject, trace, &block.path, block.run));
            let unrolled = trace.select(&global.states, global.loop_start, [block.run]);
            let links = unrolled.local_states(block.run);
            global.rows.push(Row::new("projection", RowKind::Links(links.clone())));
            local_section(&local, member, passes, &links, columns)
        });
        Self { sections: [global].into_iter().chain(local).collect(), is_cut_short: passes < needed }
    }
}

pub(super) fn local_section(
    local: &EvaluatedRows,
    member: BlockId,
    passes: usize,
    links: &[usize],
    global_columns: usize,
) -> Section {
    let EvaluatedRows { subject, trace, .. } = local;
    let block = local.subject.model.block(member);
    let mut section = Section::new(format!("The local trace of {}", block.path), "local step", trace, passes);
    // A component that waits is already in the state from which it will take its next step.
    let own_column = |column| links.partition_point(|&link| link < column);
    let past_the_last = section.loop_start.unwrap_or(links.len() - 1);
    section.cursor =
        (0..global_columns).map(own_column).map(|at| if at < links.len() { at } else { past_the_last }).collect();
    let ports = subject.model.ports(member);
    let signals = block.inputs.iter().chain(&block.outputs).chain(&block.hidden);
    for signal in signals.filter(|signal| trace.signals.contains_key(signal)) {
        let kind = if ports.outputs.contains(signal) { RowKind::Output } else { RowKind::Input };
        section.rows.push(section.lane(subject, trace, &block.path, *signal, kind));
    }
    section.rows.push(Row::new(&format!("What {} guarantees, on its own trace", block.path), RowKind::Heading));
    section.rows.extend(local.rows(section.states.len()));
    section
}
