//! The paper's logic: formulas, terms, traces, and what it means for one to hold on another.
//!
//! The evaluator follows the definitions and shares no code with `rewrite` or `circuit`. That is what makes replaying
//! a counterexample through it worth something.

mod build;
mod drifting;
mod evaluate;
mod ltlf;
mod node;
mod periodic;
mod polarity;
mod progression;
mod residues;
mod solve;
mod store;
mod trace;
mod types;
mod unbounded;

pub use drifting::calculate;
pub use evaluate::{Evaluation, Truth};
pub use ltlf::ltlf_truths;
pub use node::{
    Alias, Arithmetic, Binary, Bounded, Comparison, Connective, Direction, EnumId, Function, Id, Node, RealId, Sign,
    Unary, VarId,
};
pub use progression::Progression;
pub use solve::{Oracle, Solution, confirm, solve};
pub use store::{BlockId, Role, Store, Variable};
pub use trace::{Ports, Trace};
pub use types::{Type, Unbounded, Value, apply};

#[cfg(test)]
mod tests;
