//! A solver for formulas with few free variables: it tries every assignment, many at a time in the bits of a word.
//! Proofs about counters have no short refutation, and a SAT solver would go through the same cases one by one.
//!
//! A formula that shrinks when a variable is set, as a long `case` does, is first split on that variable.

use super::Clauses;
use crate::circuit::Lit;
use crate::engine::time_slice::TimeSlice;

/// The assignments that are tried at once: all those of the first [`VARIABLES_IN_A_BLOCK`] variables.
type RowBits = [u64; 8];
const VARIABLES_IN_A_BLOCK: usize = 9;
/// Gates times blocks: some seconds of work.
const MOST_WORK: usize = 1 << 29;
/// A smaller table is not worth splitting, and one with more variables would hardly get small.
const LEAST_WORK_SPLIT: usize = 1 << 12;
const MOST_VARIABLES_SPLIT: usize = 40;

#[derive(Clone, Copy)]
enum TableColumn {
    /// A free variable, with a name that it keeps through splits.
    Free(usize),
    Choice([Lit; 3]),
}

#[derive(Clone, Default)]
pub struct TruthTable {
    /// Of each variable but the constant.
    columns: Vec<TableColumn>,
    /// The names of the free variables.
    free: Vec<usize>,
    /// One literal for each clause.
    required: Vec<Lit>,
}

impl TruthTable {
    fn define(&mut self, column: TableColumn) -> Lit {
        self.free.extend(if let TableColumn::Free(name) = column { Some(name) } else { None });
        self.columns.push(column);
        Lit::of(self.columns.len())
    }

    fn blocks(&self) -> usize {
        1usize.checked_shl(self.free.len().saturating_sub(VARIABLES_IN_A_BLOCK) as u32).unwrap_or(usize::MAX)
    }

    fn work(&self) -> usize {
        self.blocks().saturating_mul(self.columns.len())
    }

    /// The same formula with a value for one variable, and without the columns that then no longer matter.
    fn cofactor(&self, variable: usize, value: bool) -> Self {
        let read = |lits: &[Lit], lit: Lit| lits[lit.node()].is(!lit.is_negated());
        // For each column, an earlier one or a constant that it equals, or else itself.
        let mut same = vec![Lit::FALSE];
        for (index, &column) in self.columns.iter().enumerate() {
            same.push(match column {
                TableColumn::Free(name) if name == variable => Lit::constant(value),
                TableColumn::Free(_) => Lit::of(1 + index),
                TableColumn::Choice(operands) => match operands.map(|operand| read(&same, operand)) {
                    [Lit::TRUE, chosen, _] | [Lit::FALSE, _, chosen] | [chosen, Lit::TRUE, Lit::FALSE] => chosen,
                    [_, then, otherwise] if then == otherwise => then,
                    _ => Lit::of(1 + index),
                },
            });
        }
        let mut required: Vec<Lit> = self.required.iter().map(|&lit| read(&same, lit)).collect();
        if required.contains(&Lit::FALSE) {
            required = vec![Lit::FALSE];
        }
        let mut is_needed = vec![false; same.len()];
        required.iter().for_each(|lit| is_needed[lit.node()] = true);
        for (index, column) in self.columns.iter().enumerate().rev() {
            if let (true, TableColumn::Choice(operands)) = (is_needed[1 + index], column) {
                operands.iter().for_each(|&operand| is_needed[read(&same, operand).node()] = true);
            }
        }
        let (mut table, mut renamed) = (Self::default(), vec![Lit::FALSE; same.len()]);
        for (index, &column) in self.columns.iter().enumerate().filter(|(index, _)| is_needed[1 + index]) {
            renamed[1 + index] = table.define(match column {
                TableColumn::Choice(operands) => {
                    TableColumn::Choice(operands.map(|operand| read(&renamed, read(&same, operand))))
                }
                free => free,
            });
        }
        table.required = required.into_iter().filter(|&lit| lit != Lit::TRUE).map(|lit| read(&renamed, lit)).collect();
        table
    }

    /// Both cofactors, if they are much smaller on average.
    fn split(&self, variable: usize) -> Option<[Self; 2]> {
        let halves = [false, true].map(|value| self.cofactor(variable, value));
        (halves[0].columns.len() + halves[1].columns.len() <= self.columns.len() * 3 / 2).then_some(halves)
    }

    /// Whether some assignment satisfies all the clauses. `None` if there are too many to try.
    pub async fn solve(self, slice: &TimeSlice) -> Option<bool> {
        (self.free.len() <= MOST_VARIABLES_SPLIT).then_some(())?;
        // Those that have served come first, since the halves of a table are mostly alike.
        let mut variables = self.free.clone();
        let mut pending = vec![self];
        'tables: while let Some(table) = pending.pop() {
            let candidates = if table.work() > LEAST_WORK_SPLIT { 0..variables.len() } else { 0..0 };
            for index in candidates {
                slice.spend(1 + table.columns.len() as u64 / 4);
                slice.pause_if_over().await;
                if let Some(halves) =
                    table.free.contains(&variables[index]).then(|| table.split(variables[index])).flatten()
                {
                    variables[..=index].rotate_right(1);
                    pending.extend(halves);
                    continue 'tables;
                }
            }
            (table.work() <= MOST_WORK).then_some(())?;
            if table.has_true_row(slice).await {
                return Some(true);
            }
        }
        Some(false)
    }

    async fn has_true_row(&self, slice: &TimeSlice) -> bool {
        let value = |values: &[RowBits], lit: Lit| {
            let sign = u64::from(lit.is_negated()).wrapping_neg();
            values[lit.node()].map(|bits| bits ^ sign)
        };
        let within_a_block: [RowBits; VARIABLES_IN_A_BLOCK] = std::array::from_fn(|variable| {
            std::array::from_fn(|word| (0..64).map(|bit| ((64 * word as u64 + bit) >> variable & 1) << bit).sum())
        });
        let mut values = vec![RowBits::default(); 1 + self.columns.len()];
        for block in 0..self.blocks() {
            slice.spend(1 + self.columns.len() as u64 / 16);
            slice.pause_if_over().await;
            let mut number = 0usize;
            for (index, &column) in self.columns.iter().enumerate() {
                values[1 + index] = match column {
                    TableColumn::Free(_) => {
                        number += 1;
                        match (number - 1).checked_sub(VARIABLES_IN_A_BLOCK) {
                            None => within_a_block[number - 1],
                            Some(bit) => [((block >> bit & 1) as u64).wrapping_neg(); 8],
                        }
                    }
                    TableColumn::Choice([condition, then, otherwise]) => {
                        let (condition, then) = (value(&values, condition), value(&values, then));
                        let mut chosen = value(&values, otherwise);
                        (0..chosen.len())
                            .for_each(|word| chosen[word] ^= condition[word] & (then[word] ^ chosen[word]));
                        chosen
                    }
                };
            }
            let satisfying = |word| self.required.iter().fold(u64::MAX, |all, &lit| all & value(&values, lit)[word]);
            if (0..values[0].len()).any(|word| satisfying(word) != 0) {
                return true;
            }
        }
        false
    }
}

impl Clauses for TruthTable {
    fn fresh(&mut self) -> Lit {
        self.define(TableColumn::Free(self.columns.len()))
    }

    fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        let is_broken = self.conjunction(&Vec::from_iter(clause.into_iter().map(|lit| !lit)));
        self.required.push(!is_broken);
    }

    fn choice(&mut self, operands: [Lit; 3]) -> Lit {
        self.define(TableColumn::Choice(operands))
    }

    fn conjunction(&mut self, lits: &[Lit]) -> Lit {
        lits.iter().copied().reduce(|all, lit| self.choice([lit, all, Lit::FALSE])).unwrap_or(Lit::TRUE)
    }
}
