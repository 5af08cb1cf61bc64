//! The rows that say where a formula holds, with those of its operands as far as the user has unfolded it.

use super::rows::{Cell, Row, RowKind};
use super::subject::Subject;
use crate::collections::Set;
use crate::compose::Premise;
use crate::logic::{BlockId, Connective, Evaluation, Id, Node, Sign, Store, Trace, Truth, Unary, ltlf_truths};
use crate::present::typeset::Typeset;

/// A longer chain of `&` or `|` unfolds into its first operands only.
const MOST_OPERANDS: usize = 60;
/// About two lines of the page.
const GLYPHS_IN_A_LABEL: usize = 160;

/// A formula's row, before its cells are known.
pub struct FormulaRow {
    id: Id,
    row: Row,
    /// A premise about the first state says nothing of the others.
    is_initial: bool,
}

/// What a row unfolds into. Names and constants inside a comparison get no row: they have a lane or a fixed value.
fn operands(store: &Store, id: Id) -> Vec<Id> {
    let is_plain =
        |id| matches!(store[id], Node::Bool(_) | Node::Int(_) | Node::Real(_) | Node::Symbol { .. } | Node::Var(_));
    let found = match store[id] {
        Node::Connect(connective @ (Connective::And | Connective::Or), ..) => store.chain(connective, id),
        Node::Atom(term) => store[term].operands().collect(),
        node => node.operands().collect(),
    };
    found.into_iter().filter(|&operand| !is_plain(operand)).take(MOST_OPERANDS).collect()
}

/// The rows of one formula: its own, and those of the operands of every row that is open.
pub fn unfold(
    subject: &Subject,
    open: &Set<String>,
    key: String,
    name: &str,
    root: Id,
    is_rewritten: bool,
) -> Vec<FormulaRow> {
    let store = subject.store();
    let mut lines = Vec::new();
    let mut pending = vec![(root, key, 0)];
    while let Some((id, key, depth)) = pending.pop() {
        let operands = operands(store, id);
        let is_open = open.contains(&key);
        let inner = operands.iter().enumerate().rev().filter(|_| is_open);
        pending.extend(inner.map(|(index, &operand)| (operand, format!("{key}.{index}"), depth + 1)));
        let set = if is_rewritten {
            Typeset::of(store, id, GLYPHS_IN_A_LABEL)
        } else {
            Typeset::as_written(&subject.model, store, id, GLYPHS_IN_A_LABEL)
        };
        let kind = RowKind::Formula { set, depth };
        let fold = (!operands.is_empty()).then_some((key, is_open));
        lines.push(FormulaRow {
            id,
            row: Row { fold, ..Row::new(if depth == 0 { name } else { "" }, kind) },
            is_initial: false,
        });
    }
    lines
}

/// The rows of one premise: what it assumes and what it says, or else the rewriting of both.
pub fn unfold_premise(subject: &Subject, open: &Set<String>, premise: &Premise, is_rewritten: bool) -> Vec<FormulaRow> {
    let Premise { label, written, original, global, .. } = premise;
    let store = subject.store();
    let is_temporal = |&id: &Id| {
        matches!(
            store[id],
            Node::Unary(..) | Node::Binary(..) | Node::Bounded(..) | Node::Clocked(..) | Node::Alias(..)
        )
    };
    // A program's rule for its steps is shown as it was written, without the `G` that makes it a formula.
    let is_about_each_step = !subject.has_ports()
        && matches!(store[original.formula], Node::Unary(Unary::Always, body)
            if matches!(store[body], Node::Connect(Connective::Or, _, rule) if rule == *written));
    let rows = |name: &str, formula| -> Vec<FormulaRow> {
        let is_initial = !is_about_each_step && !store.reachable([formula]).iter().any(is_temporal);
        let rows = unfold(subject, open, format!("{name} {is_rewritten}"), name, formula, is_rewritten);
        rows.into_iter().map(|row| FormulaRow { is_initial, ..row }).collect()
    };
    match original.assumption {
        _ if is_rewritten => rows(label, *global),
        None => rows(label, if is_about_each_step { *written } else { original.formula }),
        Some((assumption, _)) => {
            let sides = [("assumes", assumption), ("promises", original.formula)];
            sides.into_iter().flat_map(|(verb, formula)| rows(&format!("{label} {verb}"), formula)).collect()
        }
    }
}

/// Some lines, with their truth on one trace.
pub struct EvaluatedRows<'a> {
    pub subject: &'a Subject,
    pub trace: &'a Trace,
    pub lines: Vec<FormulaRow>,
    evaluation: Evaluation<'a>,
    has_readings: bool,
}

impl<'a> EvaluatedRows<'a> {
    /// `trace` is that of `block`.
    pub fn new(subject: &'a Subject, trace: &'a Trace, block: BlockId, lines: Vec<FormulaRow>) -> Self {
        let is_checked_block = block == subject.obligation.block;
        let inputs = if is_checked_block { subject.inputs.clone() } else { subject.model.ports(block).inputs };
        let evaluation = Evaluation::new(subject.store(), trace, &inputs, lines.iter().map(|line| line.id));
        Self { subject, trace, lines, evaluation, has_readings: false }
    }

    /// On a trace that ends, each formula is then also read weakly, strongly and as in LTLf.
    pub fn with_readings(self, are_wanted: bool) -> Self {
        Self { has_readings: are_wanted && self.trace.loop_start.is_none(), ..self }
    }

    /// How many passes of the loop go by before these rows repeat.
    pub fn unsettled_passes(&self) -> usize {
        let settled = self.lines.iter().map(|line| self.evaluation.settles_at(line.id)).max().unwrap_or(0);
        self.trace.loop_start.map_or(0, |start| settled.saturating_sub(start).div_ceil(self.trace.len - start))
    }

    pub fn rows(&self, columns: usize) -> Vec<Row> {
        self.rows_at(&(0..columns).map(Some).collect::<Vec<_>>())
    }

    /// Under the global trace, the rows of a block's own: a member's have cells only at the steps that it sees.
    pub fn rows_under(&self, global: &Trace, block: BlockId, columns: usize) -> Vec<Row> {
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
                return Cell::of(self.subject, store.type_of(id), self.evaluation.value(id, position));
            }
            match [Sign::Weak, Sign::Strong].map(|sign| self.evaluation.truth(id, sign, position)) {
                [Truth::Yes, Truth::Yes] => Cell::Holds(true),
                [Truth::No, Truth::No] => Cell::Holds(false),
                // A program's trace ends only because the rest does not matter.
                [Truth::Yes, Truth::No] if !self.subject.has_ports() => Cell::Holds(true),
                [Truth::Yes, Truth::No] => Cell::Weakly,
                _ => Cell::Unknown,
            }
        };
        let roots: Vec<Id> = self.lines.iter().map(|line| line.id).filter(|_| self.has_readings).collect();
        let in_ltlf = ltlf_truths(store, &self.evaluation, self.trace.len, &roots);
        let mut rows = vec![];
        for &FormulaRow { id, ref row, is_initial } in &self.lines {
            let cells = |cell: &dyn Fn(usize) -> Cell| {
                positions.iter().map(|at| at.filter(|&at| at == 0 || !is_initial).map_or(Cell::Absent, cell)).collect()
            };
            rows.push(Row { cells: cells(&|at| cell(id, at)), ..row.clone() });
            let Some(in_ltlf) = in_ltlf.get(&id) else { continue };
            for (name, sign) in [("weakly", Some(Sign::Weak)), ("strongly", Some(Sign::Strong)), ("in LTLf", None)] {
                let truth = |at: usize| sign.map_or(in_ltlf[at], |sign| self.evaluation.truth(id, sign, at));
                rows.push(Row { cells: cells(&|at| Cell::of_truth(truth(at))), ..Row::new(name, RowKind::Reading) });
            }
        }
        rows
    }
}
