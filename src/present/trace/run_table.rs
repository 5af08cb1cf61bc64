//! A run of the simulator as rows. It has no loop and no end, so what is still owed is open. Only the trace of a
//! component that has been stopped ends, and there the same is weakly true.

use super::formula_rows::{EvaluatedRows, unfold};
use super::rows::{Cell, Row, RowKind, Section};
use super::subject::Subject;
use super::table::{TraceTable, local_section};
use crate::check::report::{Datum, Run};
use crate::collections::Set;
use crate::compose::Semantics;
use crate::logic::{BlockId, Trace};
use crate::model::Goal;
use crate::session::exploring::view::{Mark, RunView, Script};

impl RunView {
    fn has_stopped(&self, run: &str) -> bool {
        let end = run.replacen("run(", "end(", 1);
        self.script.steps.iter().any(|step| step.get(&end) == Some(&Datum::Bool(true)))
    }

    /// With one more step, for ever, in which all run that have not been stopped.
    pub fn trace(&self, subject: &Subject) -> Option<Trace> {
        let (_, taken) = self.script.steps.split_last()?;
        let mut steps = [taken, &[self.tip.clone(), self.tip.clone()]].concat();
        for (name, value) in steps[taken.len() + 1].iter_mut().filter(|(name, _)| name.starts_with("run(")) {
            *value = Datum::Bool(!self.has_stopped(name));
        }
        subject
            .trace(&Run { params: steps[0].clone(), loop_start: Some(taken.len() + 1), steps, ..Run::default() })
            .ok()
    }
}

impl Subject {
    /// A trace up to a position, as a run. `is_flat` says whether it is a trace of the implementations.
    pub fn script(&self, trace: &Trace, cursor: usize, is_flat: bool) -> Script {
        let variables = trace.signals.keys().chain(trace.rigid.keys()).copied();
        let loop_start = trace.state_at(cursor + 1).map(|_| 0);
        let Run { mut steps, params, .. } = self.run(&trace.select(&Vec::from_iter(0..=cursor), loop_start, variables));
        steps[0].extend(params);
        let has_a_choice = Semantics::default().could_be_flatter(&self.model, Goal::Example(BlockId::TOP));
        Script { steps, cursor, rows: vec![], guarantees: has_a_choice && !is_flat }
    }
}

fn cell(mark: &Mark) -> Cell {
    match mark {
        Mark::Settled(holds) => Cell::Holds(*holds),
        Mark::Open => Cell::Open,
        Mark::Unknown => Cell::Unknown,
        Mark::Value(text) => text.parse().map_or_else(|_| Cell::Value(text.clone()), Cell::Level),
    }
}

impl TraceTable {
    /// `trace` is the view's. `toggled` are the keys of the rows that the user has folded or unfolded.
    pub fn of_run(
        subject: &Subject,
        view: &RunView,
        trace: &Trace,
        toggled: &Set<String>,
        member: Option<BlockId>,
    ) -> Self {
        let len = trace.len - 1;
        let mut global =
            Section { is_open: true, loop_start: None, ..Section::new("The run".into(), "step", trace, 0) };
        subject.groups.iter().for_each(|group| global.add_signals(subject, trace, group));
        (_, _) = (global.states.pop(), global.cursor.pop());
        for row in global.rows.iter_mut().filter(|row| !row.cells.is_empty()) {
            (_, _) = (row.cells.pop(), row.idle.pop());
            let is_input = matches!(row.kind, RowKind::Input | RowKind::Run(_));
            if matches!(row.kind, RowKind::Steps(_)) || is_input && view.is_at_dead_end {
                row.cells[len - 1] = Cell::Absent;
            }
        }
        global.rows.extend((!view.rows.is_empty()).then(|| Row::new("Goals and your rows", RowKind::Heading)));
        let rows = view
            .rows
            .iter()
            .map(|row| Row { cells: row.cells.iter().map(cell).collect(), ..Row::new(&row.name, RowKind::State) });
        global.rows.extend(rows);
        let local = member.map(|member| {
            let block = subject.model.block(member);
            let so_far = trace.select(&global.states, None, trace.signals.keys().chain(trace.rigid.keys()).copied());
            let (own, links) = (subject.projection(&so_far, member), so_far.local_states(block.run));
            // What is owed mostly stands under a `G`, so each guarantee starts unfolded.
            let open = toggled ^ &block.promises.iter().map(|promise| promise.name.clone()).collect();
            let lines = block
                .promises
                .iter()
                .flat_map(|it| unfold(subject, &open, it.name.clone(), &it.name, it.formula, false));
            let mut local =
                local_section(&EvaluatedRows::new(subject, &own, member, lines.collect()), member, 0, &links, len);
            local.is_open = trace.stop(block.run).is_none();
            let cells = local.rows.iter_mut().flat_map(|row| &mut row.cells);
            cells.filter(|cell| local.is_open && **cell == Cell::Weakly).for_each(|cell| *cell = Cell::Open);
            local.rows.pop_if(|_| block.promises.is_empty());
            global.rows.push(Row::new(&local.title, RowKind::Heading));
            global.rows.push(Row::new("projection", RowKind::Links(links)));
            local
        });
        Self { sections: [global].into_iter().chain(local).collect(), is_cut_short: false }
    }
}
