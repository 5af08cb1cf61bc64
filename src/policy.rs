//! The search policy: how much work a side question may take, and how the methods share a thread.
//!
//! Only the user's `--timeout` is measured by the clock. Every other limit counts the work that the solvers do, so that
//! a busy or a slow machine gives the same answers.

use std::time::Duration;

use serde::{Deserialize, Serialize};

/// Work, in units that each take about as long as one propagation of a SAT solver.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Effort(pub u64);

impl Effort {
    /// Years of work, and still a number that JavaScript can hold.
    pub const UNLIMITED: Self = Self(1 << 52);

    /// About what one core of a laptop does in this time.
    pub const fn of_millis(millis: u64) -> Self {
        Self(millis * 15_000)
    }

    pub const fn of_seconds(seconds: u64) -> Self {
        Self::of_millis(1000 * seconds)
    }

    pub const fn times(self, factor: u64) -> Self {
        Self(self.0.saturating_mul(factor))
    }

    pub const fn part(self, divisor: u64) -> Self {
        Self(self.0 / divisor)
    }

    pub const fn plus(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }

    pub const fn minus(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

// Traces that are shown.

/// A counterexample is studied closely, so it is worth a wait to make a long one short. It gets this, or half of what
/// the search took.
pub const POLISHING_A_COUNTEREXAMPLE: Effort = Effort::of_seconds(4);
/// An example run only illustrates a verdict, and must not hold it up.
pub const POLISHING_AN_EXAMPLE: Effort = Effort::of_millis(500);
/// Nobody reads a longer trace step by step.
pub const READABLE_STEPS: usize = 24;
/// The shortest trace is seldom longer than this, however long the first was.
pub const EXPECTED_STEPS: usize = 10;
/// To shorten a trace that is readable already gets this, or an eighth of what the search took.
pub const SHORTENING_A_READABLE_TRACE: Effort = Effort::of_millis(100);
/// The same for a long one, once it is known that none has the expected length.
pub const SHORTENING_A_LONG_TRACE: Effort = Effort::of_millis(10);
/// The same, to make the values of a shortest trace change only where they must.
pub const STEADYING_A_TRACE: Effort = Effort::of_millis(400);
/// A wait that a person notices. A trace that is ready sooner is not worth showing twice.
pub const NOTICEABLE: Duration = Duration::from_millis(200);
/// For `--engine bmc`. A person can hardly read a longer counterexample.
pub const DEFAULT_BOUND: usize = 30;

// Questions that follow a verdict.

/// Even with no timeout, a verdict waits for a trace of its premises only so long, or for ten times its proof.
pub const VACUITY: Effort = Effort::of_seconds(20);
pub const PROOFS_FOR_VACUITY: u64 = 10;
/// A conflict that is not the smallest is still useful, so shrinking it gets only this, or as much as all before it.
pub const SHRINKING_A_CONFLICT: Effort = Effort::of_seconds(5);
/// For an example run in which the triggers occur, and for each attempt to add something to it.
pub const LIVELY_EXAMPLE: Effort = Effort::of_seconds(3);
pub const ONE_FEATURE_OF_AN_EXAMPLE: Effort = Effort::of_millis(600);
pub const COMPONENTS_THAT_CANNOT_STOP: Effort = Effort::of_seconds(20);
/// For all the refuted results of a file. Without a verdict, the command still points to `--flat`.
#[cfg(not(target_arch = "wasm32"))]
pub const FLAT_CHECKS: Effort = Effort::of_seconds(2);

// Warnings that take a search. Each is for a whole file, unless it says otherwise.

pub const DEAD_ENDS: Effort = Effort::of_seconds(1);
/// For one implementation, before its reachable states are asked for.
pub const DEAD_ENDS_BY_RULES_ALONE: Effort = Effort::of_millis(30);
/// The command waits for this on every model with components, so it is short. Small inputs need far less.
pub const RECEPTIVENESS: Effort = Effort::of_millis(200);
pub const RECEPTIVENESS_OF_A_COMPONENT: Effort = Effort::of_millis(100);
/// For all but the first member of each family, which seldom differ from it.
pub const RECEPTIVENESS_OF_COPIES: Effort = Effort::of_millis(20);
/// For the diagrams of all input sequences of one length. On wide inputs they would grow for seconds.
pub const ONE_LENGTH_OF_INPUTS: Effort = Effort::of_millis(20);
/// The lengths of the sequences of inputs that a component is tried on. Each covers the shorter ones.
pub const RECEPTIVE_STEPS: [usize; 3] = [1, 2, 4];
/// For the errors of an SMV file that depend on a state. One hard question must leave room for the others.
pub const ERRORS_OF_A_FILE: Effort = Effort::of_seconds(30);
pub const ONE_ERROR: Effort = Effort::of_seconds(3);

// The page.

/// Each verdict is tried for this long before any gets all its time, so that a quick one never waits behind a slow one.
pub const FIRST_TRY: Duration = Duration::from_secs(1);

// Arithmetic.

/// For the guesses at invariants that come before IC3.
pub const SIMPLE_INVARIANTS: Effort = Effort::of_seconds(2);
/// A search with numbers may never end, so one on a part of the premises must leave time for that on all.
pub const CONE_WITH_NUMBERS: Effort = Effort::of_millis(500);
/// The premises may have no lasso although they have a trace, and then the search for one never ends.
pub const VACUITY_WITH_NUMBERS: Effort = Effort::of_millis(350);
/// For each step of a path that IC3 has found, to make a lasso of it.
pub const COMPLETING_A_STEP: Effort = Effort::of_millis(15);
/// The first two stages of polishing a trace. They leave some of [`STEADYING_A_TRACE`] to make its values plain.
pub const SHORTENING_WITH_NUMBERS: Effort = Effort::of_millis(200);
pub const STEADYING_WITH_NUMBERS: Effort = Effort::of_millis(40);
pub const UNROLLING_A_NODE: Effort = Effort(30);

// The simulator.

/// For the short unrollings that choose the values of one step.
pub const STEERING: Effort = Effort::of_millis(300);
/// A run with numbers may have a future and no lasso, and then the search for one never ends.
pub const FUTURE_WITH_NUMBERS: Effort = Effort::of_millis(400);
/// Whether some values are forced, or whether a formula is settled.
pub const ONE_FINDING: Effort = Effort::of_millis(300);
pub const SHRINKING_A_REFUSAL: Effort = Effort::of_seconds(1);
/// For each proof that no way to a formula is shorter.
pub const A_SHORTER_WAY: Effort = Effort::of_seconds(5);
/// For the warning that no whole trace goes on from a step that an implementation may take.
pub const LACK_OF_FUTURE: Effort = Effort::of_seconds(1);

// The portfolio.

/// With what the methods do to set up.
pub const ENCODING_A_NODE: Effort = Effort(20);

/// Most questions are over before a helper would have paid for its start.
pub const HELPER_DELAY: Duration = Duration::from_millis(25);
/// What a look at the helpers counts, when only they have work left.
pub const WAITING_FOR_HELPERS: Effort = Effort::of_millis(5);

/// Steps times nodes. Simulation finds a lasso soon or never.
pub const SIMULATED_NODES: usize = 2_000_000;

/// A method starts once each of the others has had this long, times its share. The easiest questions are over by then.
pub mod start_delay {
    use std::time::Duration;

    pub const SYMBOLIC: Duration = Duration::from_millis(2);
    pub const RELATIONAL: Duration = Duration::from_millis(2);
    pub const SIMULATION: Duration = Duration::from_millis(3);
    pub const PREDICATES: Duration = Duration::from_millis(5);
    /// Its circuit is costly to set up.
    pub const SAFETY: Duration = Duration::from_millis(10);
}

/// The weights of the methods on one thread. A method that claims none has 1.
pub mod share {
    /// This method decides most of the hard questions.
    pub const TRAPS: u32 = 5;
    /// Where the abstraction is too coarse, a lasso soon ends the search. So the time mostly goes to one that succeeds.
    pub const RELATIONAL: u32 = 32;
    /// The one method with numbers that finds short lassos.
    pub const DRIFTING: u32 = 6;
    /// A method that has a proof is all but done, so its check gets nearly the whole thread.
    pub const CHECK: u32 = 64;

    /// For IC3 with numbers. Each path that it finds with more rounds makes a fair one likelier.
    pub fn of_induction(is_exact: bool, rounds: u64) -> u32 {
        match (is_exact, rounds) {
            (true, 0) => 12,
            (true, 1..=3) => 6,
            (true, _) | (false, 0) => 3,
            (false, _) => 1,
        }
    }

    /// How far a search with decision diagrams has come.
    #[derive(Clone, Copy, PartialEq)]
    pub enum Stage {
        Exploring,
        /// A transition system that an earlier search has begun on. Its reachable states will serve later ones too.
        ExploringAgain,
        /// It knows the reachable states, and then mostly finishes too.
        Reached,
    }

    /// Small diagrams promise a quick answer, and a proof that is quick to check. With many fairness goals each round of
    /// the fixed point takes many searches, where the walk through traps meets many goals at once.
    pub fn of_diagrams(nodes: usize, goals: usize, stage: Stage) -> u32 {
        let by_size = match nodes {
            _ if goals > 8 => return 1,
            ..=20_000 => 8,
            20_001..=60_000 => 4,
            60_001..=200_000 => 2,
            _ => return 1,
        };
        by_size * if stage == Stage::Exploring { 1 } else { 4 }
    }

    /// The check of a large diagram can take far longer than another method's whole search.
    pub fn of_checking_diagrams(nodes: usize) -> u32 {
        if nodes <= 8_000 { 32 } else { 2 }
    }
}
