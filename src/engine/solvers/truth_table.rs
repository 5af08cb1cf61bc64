//! A solver for formulas with few free variables: it tries every assignment, many at a time in the bits of a word.
//! Proofs about counters have no short refutation, and a SAT solver would go through the same cases one by one.

use super::Clauses;
use crate::circuit::Lit;
use crate::engine::time_slice::TimeSlice;

/// The assignments that are tried at once: all those of the first [`VARIABLES_IN_A_BLOCK`] variables.
type RowBits = [u64; 8];
const VARIABLES_IN_A_BLOCK: usize = 9;
/// Gates times blocks: some seconds of work.
const MOST_WORK: usize = 1 << 29;

#[derive(Clone, Copy)]
enum TableColumn {
    /// The number of a free variable.
    Free(usize),
    Choice([Lit; 3]),
}

#[derive(Default)]
pub struct TruthTable {
    /// Of each variable but the constant.
    columns: Vec<TableColumn>,
    free: usize,
    /// One literal for each clause.
    required: Vec<Lit>,
}

impl TruthTable {
    fn define(&mut self, column: TableColumn) -> Lit {
        self.columns.push(column);
        Lit::of(self.columns.len())
    }

    fn blocks(&self) -> Option<usize> {
        1usize.checked_shl(self.free.saturating_sub(VARIABLES_IN_A_BLOCK) as u32)
    }

    pub fn is_small(&self) -> bool {
        self.blocks().is_some_and(|blocks| blocks.saturating_mul(self.columns.len()) <= MOST_WORK)
    }

    /// Whether some assignment satisfies all the clauses. The table must be small.
    pub async fn solve(&self, slice: &TimeSlice) -> bool {
        let value = |values: &[RowBits], lit: Lit| {
            let sign = u64::from(lit.is_negated()).wrapping_neg();
            values[lit.node()].map(|bits| bits ^ sign)
        };
        let within_a_block: [RowBits; VARIABLES_IN_A_BLOCK] = std::array::from_fn(|variable| {
            std::array::from_fn(|word| (0..64).map(|bit| ((64 * word as u64 + bit) >> variable & 1) << bit).sum())
        });
        let mut values = vec![RowBits::default(); 1 + self.columns.len()];
        for block in 0..self.blocks().expect("the table is small") {
            slice.pause_if_over().await;
            for (index, &column) in self.columns.iter().enumerate() {
                values[1 + index] = match column {
                    TableColumn::Free(number) => match number.checked_sub(VARIABLES_IN_A_BLOCK) {
                        None => within_a_block[number],
                        Some(bit) => [((block >> bit & 1) as u64).wrapping_neg(); 8],
                    },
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
        self.free += 1;
        self.define(TableColumn::Free(self.free - 1))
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
