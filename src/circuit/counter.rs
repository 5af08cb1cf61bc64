//! Counters for bounded operators. Of all the deadlines that one operator has open only the most urgent matters, so one
//! number holds them, where the unfolded formula has a latch for each step and a state for each set of them.

use super::word::{Word, binary};
use super::{Aig, Lit};
use crate::logic::{Arithmetic, Comparison, Value};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Counting {
    /// Latch k says "at least k + 1". Clauses can then relate two counters, and a larger number is more obligations.
    #[default]
    Unary,
    /// For decision diagrams, which relate two binary numbers in a few nodes.
    Binary,
}

/// A number from 0 to `most`, which starts at 0. Its latches get their next values from one of its two ways to count.
pub struct Counter {
    word: Word,
    most: usize,
    counting: Counting,
    /// Whether a larger number only ever restricts a path.
    is_obligation: bool,
}

impl Counter {
    pub fn new(aig: &mut Aig, most: usize, counting: Counting, is_obligation: bool) -> Self {
        let range = (0, most as Value);
        let word = match counting {
            Counting::Unary => Word { range, bits: (0..most).map(|_| aig.leaf()).collect() },
            Counting::Binary => aig.fresh_word(range),
        };
        Self { word, most, counting, is_obligation: is_obligation && counting == Counting::Unary }
    }

    /// `least` is from 1 to the counter's limit.
    pub fn is_at_least(&self, aig: &mut Aig, least: usize) -> Lit {
        match self.counting {
            Counting::Unary => self.word.bits[least - 1],
            Counting::Binary => aig.compare(Comparison::AtLeast, &self.word, &Word::constant(least as Value)),
        }
    }

    /// It goes back to 0 unless it is `kept`, and else up by one at each `tick`. It must not pass its limit.
    pub fn count_up(self, aig: &mut Aig, kept: Lit, tick: Lit) {
        let bits = &self.word.bits;
        let stepped: Vec<Lit> = match self.counting {
            Counting::Unary => {
                let below = [Lit::TRUE].into_iter().chain(bits.iter().copied());
                below.zip(bits).map(|(below, &own)| aig.mux(tick, below, own)).collect()
            }
            Counting::Binary => aig.arithmetic(Arithmetic::Add, &self.word, &Word::flag(tick)).bits,
        };
        let next = stepped.into_iter().map(|bit| aig.and(kept, bit)).collect();
        self.load(aig, next);
    }

    /// It takes its limit at each `reload`, and else goes down by one at each `tick`, as far as 0.
    pub fn count_down(self, aig: &mut Aig, reload: Lit, tick: Lit) {
        let bits = &self.word.bits;
        let next = match self.counting {
            Counting::Unary => {
                let above = bits.iter().copied().skip(1).chain([Lit::FALSE]);
                let stepped: Vec<Lit> = above.zip(bits).map(|(above, &own)| aig.mux(tick, above, own)).collect();
                stepped.into_iter().map(|bit| aig.or(reload, bit)).collect()
            }
            Counting::Binary => {
                let is_running = self.is_at_least(aig, 1);
                let step = Word::flag(aig.and(tick, is_running));
                let less = aig.arithmetic(Arithmetic::Subtract, &self.word, &step);
                let stepped = aig.fit(&less, self.word.range).bits;
                let limit = binary(self.most as Value, bits.len());
                limit.zip(stepped).map(|(limit, bit)| aig.mux(reload, Lit::constant(limit), bit)).collect()
            }
        };
        self.load(aig, next);
    }

    fn load(self, aig: &mut Aig, next: Vec<Lit>) {
        for (&bit, next) in self.word.bits.iter().zip(next) {
            if self.is_obligation {
                aig.make_obligation(bit, false, next)
            } else {
                aig.make_latch(bit, Some(false), next)
            }
        }
        if self.counting == Counting::Unary {
            aig.mark_as_ordered(&self.word.bits);
        }
    }
}
