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
//! Inside, data flows down this list once:
//!
//! | Module | Job |
//! |---|---|
//! | `logic` | Shared formulas and terms, traces, weak and strong truth, projection |
//! | `syntax` | Our language and OCRA's to one tree with spans, diagnostics, and the printer |
//! | `model` | Names, types, wires and hierarchy, checked; the goals |
//! | `rewrite` | The paper's rules |
//! | `compose` | A goal to its proof obligation |
//! | `circuit` | Bit-blasting, the tableau, liveness to safety |
//! | `engine` | Bounded search, IC3 and certificates |
//! | `check` | Obligations to verdicts: replay, vacuity, cuts |
//! | `export` | SMV, AIGER, and OCRA in our language |
//! | `cli`, `ui` | The command and the page. Neither is part of the API. |

#![warn(missing_docs)]
// The worker alone uses little of the library. The page's build, and the native one, still find what is dead.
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
mod rewrite;
#[cfg(test)]
mod samples;
mod syntax;
#[doc(hidden)]
pub mod ui;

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
        check::Host::run_natively(&mut |_| (), async |host| check::check(self, goal, options, host).await)
    }
}
