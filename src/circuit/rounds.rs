//! Liveness by counting (Claessen and Sörensson, "A liveness checking algorithm that counts"). A round is over once
//! every fairness condition has been met. If no path has more than some number of rounds, none is fair.

use super::linear::{Linear, NumberId};
use super::{Aig, Circuit, Lit, Visible};
use crate::number::Number;

pub struct Rounds {
    /// It has the same paths. Its one goal is that all one-time eventualities are met and the rounds are complete. The
    /// other circuit's fairness conditions are its transient ones.
    pub circuit: Circuit,
    /// The latch that is true at step 0 alone.
    pub is_first: Lit,
    /// That all one-time eventualities are met.
    pub is_settled: Lit,
    /// The rounds so far, unless none are asked for.
    pub count: Option<NumberId>,
}

impl Circuit {
    /// The latches and the numbers are the same for any number of rounds but 0.
    pub fn counting_rounds(&self, rounds: u64) -> Rounds {
        let mut aig = Aig::default();
        let leaves: Vec<Lit> = (1..self.first_gate()).map(|_| aig.leaf()).collect();
        let copy = aig.copy_gates(self, &leaves);
        aig.copy_numbers(&self.numbers, &copy);
        let mut is_first = None;
        for (index, latch) in self.latches.iter().enumerate() {
            aig.make_latch(copy(self.latch(index)), latch.init, copy(latch.next));
            is_first = is_first.or((latch.init == Some(true) && latch.next == Lit::FALSE).then(|| self.latch(index)));
        }
        let is_first = is_first.map_or_else(|| aig.leaf(), &copy);
        aig.make_latch(is_first, Some(true), Lit::FALSE);
        aig.circuit.constraints = self.constraints.iter().map(|&constraint| copy(constraint)).collect();
        let fairness: Vec<Lit> = self.fairness.iter().map(|&condition| copy(condition)).collect();
        let is_settled = aig.all(self.settled.iter().map(|&settled| copy(settled)));
        let count = (rounds > 0).then(|| count_rounds(&mut aig, &fairness, is_first, is_settled));
        let is_complete = count.map_or(Lit::TRUE, |count| {
            aig.atom(&Linear::from(Number::from(i128::from(rounds))).minus(&count.into()), false)
        });
        aig.circuit.settled = vec![aig.and(is_settled, is_complete)];
        aig.circuit.transient = fairness.into_iter().chain(self.transient.iter().map(|&lit| copy(lit))).collect();
        let copy_word =
            |word: &Visible| Visible { bits: word.bits.iter().map(|&bit| copy(bit)).collect(), ..word.clone() };
        aig.circuit.visible = self.visible.iter().map(copy_word).collect();
        // These recur on every fair path too, and listing them keeps their signals.
        aig.circuit.fairness = vec![is_settled, !is_first];
        let (circuit, renumbered) = aig.finish_with_numbers();
        let [is_first, is_settled] = [is_first, is_settled].map(|lit| renumbered(lit).expect("it is kept"));
        Rounds { circuit, is_first, is_settled, count }
    }
}

fn count_rounds(aig: &mut Aig, fairness: &[Lit], is_first: Lit, is_settled: Lit) -> NumberId {
    let flags: Vec<(Lit, Lit)> = Vec::from_iter(fairness.iter().map(|&condition| {
        let was_met = if fairness.len() > 1 { aig.leaf() } else { Lit::FALSE };
        let is_met = aig.or(was_met, condition);
        (was_met, aig.and(is_settled, is_met))
    }));
    let is_over = aig.all(flags.iter().map(|flag| flag.1).chain([is_settled]));
    for (was_met, is_met) in flags.into_iter().filter(|flag| flag.0 != Lit::FALSE) {
        let stays_met = aig.and(is_met, !is_over);
        aig.make_latch(was_met, Some(false), stays_met);
    }
    let count = aig.circuit.numbers.fresh(true);
    let next = aig.circuit.numbers.foresee(count);
    let gain = Linear::from(next).minus(&count.into());
    let starts_at_zero = aig.is_zero(&count.into());
    aig.require(is_first, starts_at_zero);
    for (condition, zero) in [(is_over, gain.minus(&Number::ONE.into())), (!is_over, gain)] {
        let is_zero = aig.is_zero(&zero);
        aig.define(next, condition, is_zero);
    }
    count
}
