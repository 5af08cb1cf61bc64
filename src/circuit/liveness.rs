//! Liveness to safety (Biere, Artho and Schuppan): guess where the loop starts, remember that state, and report a bad
//! state on coming back to it with every fairness condition met.

use super::{Aig, Circuit, Lit, Visible};

impl Circuit {
    /// A circuit whose one goal can be reached exactly when this one has a fair path. Its visible
    /// words are this one's, and then one bit that says "the loop has started".
    pub fn to_safety(&self) -> Circuit {
        let mut aig = Aig::default();
        let leaves: Vec<Lit> = (1..self.first_gate()).map(|_| aig.leaf()).collect();
        let copy = aig.copy_gates(self, &leaves);
        let was_looping = aig.leaf();
        let starts_now = aig.leaf();
        // No loop needs to start before the transient obligations are met.
        let may_start = aig.all(self.settled.iter().map(|&settled| copy(settled)).chain([starts_now]));
        let is_looping = aig.or(was_looping, may_start);
        aig.make_latch(was_looping, Some(false), is_looping);
        let mut closes = vec![is_looping];
        for (index, latch) in self.latches.iter().enumerate() {
            let now = copy(self.latch(index));
            let next = copy(latch.next);
            aig.make_latch(now, latch.init, next);
            if next != now {
                let saved = aig.leaf();
                let at_start = aig.mux(was_looping, saved, now);
                aig.make_latch(saved, Some(false), at_start);
                closes.push(if latch.is_obligation { aig.or(!next, at_start) } else { !aig.xor(next, at_start) });
            }
        }
        for &condition in &self.fairness {
            let was_met = aig.leaf();
            let counts = aig.and(is_looping, copy(condition));
            let is_met = aig.or(was_met, counts);
            aig.make_latch(was_met, Some(false), is_met);
            closes.push(is_met);
        }
        aig.circuit.settled = vec![aig.all(closes)];
        aig.circuit.constraints = self.constraints.iter().map(|&constraint| copy(constraint)).collect();
        let words = self
            .visible
            .iter()
            .map(|word| Visible { bits: word.bits.iter().map(|&bit| copy(bit)).collect(), ..word.clone() });
        aig.circuit.visible =
            words.chain([Visible { bits: vec![is_looping], preferred: vec![false], is_rigid: false }]).collect();
        aig.finish()
    }
}
