//! Checks whether the LTL guarantees of asynchronous components, which may stop for good, imply a property of the
//! whole. It follows Bombardelli and Tonetta, "Asynchronous Composition of LTL Properties over Infinite and Finite
//! Traces".
//!
//! ```
//! use altl::{Mode, Model, Options, Verdict};
//!
//! let model = Model::parse(
//!     "component server {
//!        input request: bool;
//!        output reply: bool;
//!        guarantee G (request -> F reply);
//!      }
//!      schedule G (request -> run(server));
//!      guarantee answered: G (request -> F reply);",
//! )
//! .expect("the model has no errors");
//!
//! // The server may stop before it replies.
//! let mut options = Options::default();
//! assert_eq!(model.check("answered", &options).verdict(), Verdict::Invalid);
//!
//! options.mode = Mode::Fair;
//! assert_eq!(model.check("answered", &options).verdict(), Verdict::Valid);
//! ```
//!
//! `docs/inside/architecture.md` in the repository has a map of the code.

#![warn(missing_docs)]
// The worker uses little of the library, and the command little of `session`, `present` and `page`. The page's build finds what
// is dead there.
#![cfg_attr(all(feature = "worker", not(feature = "web")), allow(dead_code, unused_imports))]

mod check;
mod choice;
mod circuit;
#[cfg(not(target_arch = "wasm32"))]
#[doc(hidden)]
pub mod cli;
mod collections;
mod compose;
mod engine;
mod export;
mod logic;
mod model;
mod number;
#[doc(hidden)]
#[cfg_attr(not(feature = "web"), allow(dead_code))]
pub mod page;
mod policy;
#[cfg_attr(not(feature = "web"), allow(dead_code))]
mod present;
mod random;
mod rewrite;
#[cfg_attr(not(feature = "web"), allow(dead_code))]
mod session;
mod syntax;
#[cfg(test)]
mod testing;

/// Runs the example in the guide.
#[cfg(doctest)]
#[allow(rustdoc::invalid_codeblock_attributes, reason = "the guide gives its models attributes")]
#[doc = include_str!("../docs/reference/command.md")]
struct Guide;

pub use check::options::Options;
pub use check::report::{Report, Verdict};
pub use compose::{Assumptions, Technique};
pub use engine::Engine;
pub use model::Model;
pub use rewrite::{Mode, Rewriting};
pub use syntax::Diagnostic;

impl Model {
    /// Proves or refutes one of [`Model::guarantees`]. Any other name gives [`Verdict::Unknown`], with the reason.
    pub fn check(&self, guarantee: &str, options: &Options) -> Report {
        let Some(goal) = self.goal_named(guarantee) else {
            return Report::refused(guarantee, format!("no checked guarantee is named `{guarantee}`"));
        };
        match session::answer_natively(self, &session::Request::new(session::Question::Check, goal, options)) {
            session::JobResult::Report(report) => report,
            _ => unreachable!("a check is answered with a report"),
        }
    }
}
