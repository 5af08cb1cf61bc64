//! A trace as rows of cells: the signals, the formulas that the user has unfolded, and one component's own view.
//!
//! A past operator can differ between passes of the loop, so the loop is unrolled until every row shown repeats.

use super::subject::{Group, Subject};
use crate::check::failure::{Failure, releases};
use crate::collections::{Map, Set};
use crate::compose::Premise;
use crate::logic::{BlockId, Connective, Evaluation, Id, Node, Sign, Store, Trace, Truth, Type, Value, VarId};
use crate::model::Goal;
use crate::ui::typeset::Typeset;

/// The loop is not unrolled past this many columns.
const MOST_COLUMNS: usize = 400;
const MOST_OPERANDS: usize = 60;
/// Of the assumptions of one component.
const MOST_FAILURES: usize = 4;
const GLYPHS_IN_A_LABEL: usize = 160;
const PREMISES: &str = "premises";
/// The key of the guarantee's own row.
pub const GOAL: &str = "goal";

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    /// An input in the last state of a finite trace, or a component's formula at a step that it does not see.
    Absent,
    /// It depends on a value that the trace leaves out.
    Unknown,
    Level(bool),
    Value(String),
    Holds(bool),
    /// It holds weakly and fails strongly.
    Weakly,
    /// An assumption fails here for the first time.
    Breach,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// The step numbers and the loop.
    Ruler,
    Heading,
    /// With the column from which the component never runs again.
    Run(Option<usize>),
    Input,
    Output,
    Formula {
        set: Typeset,
        depth: usize,
    },
    /// The global column of each local one.
    Links(Vec<usize>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub name: String,
    pub kind: Kind,
    pub cells: Vec<Cell>,
    /// The columns in which its component does not run.
    pub idle: Vec<bool>,
    /// The columns after which it breaks the frame condition.
    pub flagged: Vec<usize>,
    /// What the user changes by editing it.
    pub variable: Option<VarId>,
    /// If it can be unfolded: its key, and whether it is.
    pub fold: Option<(String, bool)>,
}

pub struct Section {
    pub title: String,
    pub rows: Vec<Row>,
    pub loop_start: Option<usize>,
    /// For each column, the state that it shows. A later pass of the loop shows a state again.
    pub states: Vec<usize>,
    /// For each global column, its own column at that moment.
    pub cursor: Vec<usize>,
}

pub struct Sheet {
    /// The global trace, then any local one.
    pub sections: Vec<Section>,
    /// Whether the rows would need more columns to settle than are shown.
    pub is_cut_short: bool,
}

impl Row {
    fn new(name: &str, kind: Kind) -> Self {
        Self { name: name.into(), kind, cells: vec![], idle: vec![], flagged: vec![], variable: None, fold: None }
    }
}

/// A formula's row, before its cells are known.
struct Line {
    id: Id,
    row: Row,
}

/// What a row unfolds into. Names and constants inside a comparison get no row: they have a lane or a fixed value.
fn operands(store: &Store, id: Id) -> Vec<Id> {
    let is_plain = |id| matches!(store[id], Node::Bool(_) | Node::Int(_) | Node::Symbol { .. } | Node::Var(_));
    let found = match store[id] {
        Node::Connect(connective @ (Connective::And | Connective::Or), ..) => store.chain(connective, id),
        Node::Atom(term) => store[term].operands().collect(),
        node => node.operands().collect(),
    };
    found.into_iter().filter(|&operand| !is_plain(operand)).take(MOST_OPERANDS).collect()
}

/// The rows of one formula: its own, and those of the operands of every row that is open.
fn unfold(subject: &Subject, open: &Set<String>, key: String, name: &str, root: Id, is_rewritten: bool) -> Vec<Line> {
    let store = subject.store();
    let (mut lines, mut pending) = (Vec::new(), vec![(root, key, 0)]);
    while let Some((id, key, depth)) = pending.pop() {
        let (operands, is_open) = (operands(store, id), open.contains(&key));
        let inner = operands.iter().enumerate().rev().filter(|_| is_open);
        pending.extend(inner.map(|(index, &operand)| (operand, format!("{key}.{index}"), depth + 1)));
        let set = if is_rewritten {
            Typeset::of(store, id, GLYPHS_IN_A_LABEL)
        } else {
            Typeset::as_written(&subject.model, store, id, GLYPHS_IN_A_LABEL)
        };
        let kind = Kind::Formula { set, depth };
        let fold = (!operands.is_empty()).then_some((key, is_open));
        lines.push(Line { id, row: Row { fold, ..Row::new(if depth == 0 { name } else { "" }, kind) } });
    }
    lines
}

/// The rows of one premise: what it assumes and what it says, or else the rewriting of both.
fn unfold_premise(subject: &Subject, open: &Set<String>, premise: &Premise, is_rewritten: bool) -> Vec<Line> {
    let Premise { label, original, global, .. } = premise;
    let rows =
        |name: &str, formula| unfold(subject, open, format!("{name} {is_rewritten}"), name, formula, is_rewritten);
    match original.assumption {
        _ if is_rewritten => rows(label, *global),
        None => rows(label, original.formula),
        Some((assumption, _)) => {
            let sides = [("assumes", assumption), ("promises", original.formula)];
            sides.into_iter().flat_map(|(verb, formula)| rows(&format!("{label} {verb}"), formula)).collect()
        }
    }
}

/// Some lines, with their truth on one trace.
struct Read<'a> {
    subject: &'a Subject,
    trace: &'a Trace,
    lines: Vec<Line>,
    evaluation: Evaluation<'a>,
}

impl<'a> Read<'a> {
    /// `trace` is that of `block`.
    fn new(subject: &'a Subject, trace: &'a Trace, block: BlockId, lines: Vec<Line>) -> Self {
        let is_checked_block = block == subject.obligation.block;
        let inputs = if is_checked_block { subject.inputs.clone() } else { subject.model.ports(block).inputs };
        let evaluation = Evaluation::new(subject.store(), trace, &inputs, lines.iter().map(|line| line.id));
        Self { subject, trace, lines, evaluation }
    }

    /// How many passes of the loop go by before these rows repeat.
    fn unsettled_passes(&self) -> usize {
        let settled = self.lines.iter().map(|line| self.evaluation.settles_at(line.id)).max().unwrap_or(0);
        self.trace.loop_start.map_or(0, |start| settled.saturating_sub(start).div_ceil(self.trace.len - start))
    }

    fn rows(&self, columns: usize) -> Vec<Row> {
        self.rows_at(&(0..columns).map(Some).collect::<Vec<_>>())
    }

    /// Under the global trace, the rows of a block's own: a member's have cells only at the steps that it sees.
    fn rows_under(&self, global: &Trace, block: BlockId, columns: usize) -> Vec<Row> {
        if block == self.subject.obligation.block {
            return self.rows(columns);
        }
        let mut positions = vec![None; columns];
        let seen = global.local_positions(self.subject.model.block(block).run).take_while(|&column| column < columns);
        seen.enumerate().for_each(|(own, column)| positions[column] = Some(own));
        self.rows_at(&positions)
    }

    fn rows_at(&self, positions: &[Option<usize>]) -> Vec<Row> {
        let store = self.subject.store();
        let cell = |id: Id, position| {
            if !store[id].is_formula() {
                return cell(self.subject, store.type_of(id), self.evaluation.value(id, position));
            }
            match [Sign::Weak, Sign::Strong].map(|sign| self.evaluation.truth(id, sign, position)) {
                [Truth::Yes, Truth::Yes] => Cell::Holds(true),
                [Truth::No, Truth::No] => Cell::Holds(false),
                [Truth::Yes, Truth::No] => Cell::Weakly,
                _ => Cell::Unknown,
            }
        };
        let cells = |id| positions.iter().map(|at| at.map_or(Cell::Absent, |at| cell(id, at))).collect();
        self.lines.iter().map(|line| Row { cells: cells(line.id), ..line.row.clone() }).collect()
    }
}

fn cell(subject: &Subject, ty: Type, value: Option<Value>) -> Cell {
    match (ty, value) {
        (_, None) => Cell::Unknown,
        (Type::Bool, Some(value)) => Cell::Level(value != 0),
        (_, Some(value)) => Cell::Value(subject.text(ty, value)),
    }
}

impl Section {
    /// With only its ruler, and `passes` more passes of the loop than the trace has.
    fn new(title: String, ruler: &str, trace: &Trace, passes: usize) -> Self {
        let added = trace.loop_start.map_or(0, |start| passes * (trace.len - start));
        let states: Vec<_> = (0..trace.len + added).filter_map(|position| trace.state_at(position)).collect();
        let (rows, cursor) = (vec![Row::new(ruler, Kind::Ruler)], (0..states.len()).collect());
        Self { title, rows, loop_start: trace.loop_start.map(|start| start + added), states, cursor }
    }

    /// `owner` is the block that it is shown under.
    fn lane(&self, subject: &Subject, trace: &Trace, owner: BlockId, variable: VarId, kind: Kind) -> Row {
        let declared = &subject.store()[variable];
        let is_absent = |state| kind != Kind::Output && trace.loop_start.is_none() && state + 1 == trace.len;
        let cell = |&state: &usize| {
            if is_absent(state) { Cell::Absent } else { cell(subject, declared.ty, trace.value(variable, state)) }
        };
        Row {
            cells: self.states.iter().map(cell).collect(),
            ..Row::new(subject.name_within(owner, variable), kind.clone())
        }
    }

    fn run_lane(&self, subject: &Subject, trace: &Trace, name: &str, run: VarId) -> Row {
        let lane = self.lane(subject, trace, BlockId::TOP, run, Kind::Run(trace.stop(run)));
        let idle = lane.cells.iter().map(|cell| *cell == Cell::Level(false)).collect();
        Row { name: name.into(), idle, variable: Some(run), ..lane }
    }

    fn add_signals(&mut self, subject: &Subject, trace: &Trace, group: &Group) {
        let head = group.run.map(|run| self.run_lane(subject, trace, &group.name, run));
        let head = head.unwrap_or_else(|| Row::new(&group.name, Kind::Heading));
        let (idle, owner) = (head.idle.clone(), group.member.unwrap_or(subject.obligation.block));
        self.rows.push(head);
        for &signal in &group.connected {
            let lane = self.lane(subject, trace, owner, signal, Kind::Input);
            self.rows.push(Row { idle: idle.clone(), variable: Some(signal), ..lane });
        }
        for &signal in &group.signals {
            let breaks = group.run.map(|run| subject.frame_breaks(trace, signal, run)).unwrap_or_default();
            let flagged = (0..self.states.len()).filter(|&at| breaks.contains(&self.states[at])).collect();
            let kind = if subject.inputs.contains(&signal) { Kind::Input } else { Kind::Output };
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
        let (projection, lines) =
            (subject.projection(trace, member), unfold(subject, open, key, &name, failure.formula, false));
        let mut rows = Read::new(subject, &projection, member, lines).rows_under(trace, member, self.states.len());
        if let Some(cell) = failure.position.and_then(|position| rows[0].cells.get_mut(position)) {
            *cell = Cell::Breach;
        }
        self.rows.extend(rows);
    }
}

impl Sheet {
    /// `open` holds the keys of the rows that are unfolded, and `member` is the component whose own trace is shown.
    pub fn new(subject: &Subject, trace: &Trace, open: &Set<String>, member: Option<BlockId>) -> Self {
        let obligation = &subject.obligation;
        let (block, owner) = (obligation.block, obligation.goal.subject);
        let premises = |block: Option<BlockId>, is_rewritten: bool| -> Vec<Line> {
            let premises = block.into_iter().flat_map(|block| subject.premises_of(block));
            premises.flat_map(|premise| unfold_premise(subject, open, premise, is_rewritten)).collect()
        };
        let of_owner = (owner != block).then(|| subject.projection(trace, owner));
        let mut goal = unfold(subject, open, GOAL.into(), &subject.name, obligation.goal.formula, false);
        goal.retain(|_| subject.goal != Goal::Example);
        let goal = Read::new(subject, of_owner.as_ref().unwrap_or(trace), owner, goal);
        let own = Read::new(subject, trace, block, premises(Some(block).filter(|_| open.contains(PREMISES)), false));
        let mut failures: Map<BlockId, Vec<Failure>> = Map::default();
        for release in releases(&subject.model, obligation, trace) {
            let known = failures.entry(release.premise.original.subject).or_default();
            if known.len() < MOST_FAILURES && !known.contains(&release.failure) {
                known.push(release.failure);
            }
        }
        let endless = subject.endless(trace);
        let rewritten = Read::new(subject, &endless, block, premises(member, true));
        let projection = member.map(|member| (member, subject.projection(trace, member)));
        let local = projection
            .as_ref()
            .map(|(member, projection)| Read::new(subject, projection, *member, premises(Some(*member), false)));

        let reads = [&goal, &own, &rewritten].into_iter().chain(&local);
        let last_failure = failures.values().flatten().filter_map(|failure| failure.position).max().unwrap_or(0);
        let to_reach_it =
            (last_failure + 1).saturating_sub(trace.len).div_ceil(trace.len - trace.loop_start.unwrap_or(0));
        let needed = reads
            .map(Read::unsettled_passes)
            .chain([to_reach_it])
            .max()
            .filter(|_| trace.loop_start.is_some())
            .unwrap_or(0);
        let passes = needed.min(MOST_COLUMNS.saturating_sub(trace.len) / (trace.len - trace.loop_start.unwrap_or(0)));

        let mut global = Section::new("The global trace".into(), "step", trace, passes);
        let columns = global.states.len();
        for group in &subject.groups {
            global.add_signals(subject, trace, group);
            if let Some((member, failures)) = group.member.and_then(|member| failures.remove_entry(&member)) {
                failures.into_iter().for_each(|failure| global.add_failure(subject, trace, open, member, failure));
            }
        }
        if !goal.lines.is_empty() {
            global.rows.push(Row::new("Why? Where each formula holds", Kind::Heading));
            global.rows.extend(goal.rows_under(trace, owner, columns));
        }
        if subject.premises_of(obligation.block).next().is_some() {
            let fold = Some((PREMISES.into(), open.contains(PREMISES)));
            global.rows.push(Row { fold, ..Row::new("The schedule and other premises", Kind::Heading) });
            global.rows.extend(own.rows(columns));
        }
        let local = member.zip(local).map(|(member, local)| {
            let block = subject.model.block(member);
            let heading = format!("What {} guarantees, rewritten for the global trace", block.path);
            global.rows.push(Row::new(&heading, Kind::Heading));
            global.rows.extend(rewritten.rows(columns));
            global.rows.push(global.run_lane(subject, trace, &block.path, block.run));
            let unrolled = trace.select(&global.states, global.loop_start, [block.run]);
            let links = unrolled.local_states(block.run);
            global.rows.push(Row::new("projection", Kind::Links(links.clone())));
            local_section(&local, member, passes, &links, columns)
        });
        Self { sections: [global].into_iter().chain(local).collect(), is_cut_short: passes < needed }
    }
}

fn local_section(local: &Read, member: BlockId, passes: usize, links: &[usize], global_columns: usize) -> Section {
    let (Read { subject, trace, .. }, block) = (local, local.subject.model.block(member));
    let mut section = Section::new(format!("The local trace of {}", block.path), "local step", trace, passes);
    // A component that waits is already in the state from which it will take its next step.
    let own_column = |column| links.partition_point(|&link| link < column);
    let past_the_last = section.loop_start.unwrap_or(links.len() - 1);
    section.cursor =
        (0..global_columns).map(own_column).map(|at| if at < links.len() { at } else { past_the_last }).collect();
    let (ports, signals) =
        (subject.model.ports(member), block.inputs.iter().chain(&block.outputs).chain(&block.hidden));
    for signal in signals.filter(|signal| trace.signals.contains_key(signal)) {
        let kind = if ports.outputs.contains(signal) { Kind::Output } else { Kind::Input };
        section.rows.push(section.lane(subject, trace, member, *signal, kind));
    }
    section.rows.push(Row::new(&format!("What {} guarantees, on its own trace", block.path), Kind::Heading));
    section.rows.extend(local.rows(section.states.len()));
    section
}
