//! A verdict as a sentence, and what the questions after it add.

use super::phrases::{CERTIFIED, sentence};
use crate::check::report::{Outcome, Vacuity};
use crate::model::{Goal, Model};
use crate::session::question::{JobResult, Question};
use crate::session::review::{Recheck, is_all_implemented};
use crate::syntax::ast::ClaimKind;

pub const VACUOUS: &str = "Valid only because no trace meets the premises. Anything else would be valid too.";
pub const TRIGGERS_UNDECIDED: &str = "Time ran out before each trigger was seen to occur.";

pub const ON_IMPLEMENTATIONS: &str = "The components have implementations and no guarantees, so the page checks the \
    implementations themselves. The command does that with `--flat`.";

/// What follows the word "trace" in a verdict about this goal.
pub fn of_the_premises(model: &Model, goal: Goal) -> &'static str {
    let has_none = !model.block(model.block_of(goal)).has_insides() && model.assumptions_of(goal).next().is_none();
    if has_none { "" } else { " that meets the premises" }
}

/// `None` for a verdict that is unknown or vacuous, which takes more than a sentence.
pub fn verdict(model: &Model, goal: Goal, outcome: &Outcome) -> Option<String> {
    Some(match outcome {
        Outcome::Invalid { story, .. } => format!("Invalid: {story}."),
        Outcome::Valid { vacuity: Vacuity::Conflict { .. }, .. } | Outcome::Unknown(_) => return None,
        Outcome::Valid { .. } => {
            let extent = match model.kind_of(goal) {
                ClaimKind::Invariant => "in every reachable state".into(),
                _ if model.conventions.is_one_program => "on every fair infinite path".into(),
                _ => format!("on every trace{}", of_the_premises(model, goal)),
            };
            format!("Valid: it holds {extent}. {CERTIFIED}")
        }
        Outcome::Witnessed { .. } => "Valid: from each initial state there is such a trace.".into(),
        Outcome::NoWitness { story, .. } => format!("Invalid: {story}. {CERTIFIED}"),
    })
}

/// Why more time could add to a result.
pub fn unfinished(result: &JobResult) -> String {
    match (result, result.undecided()) {
        (JobResult::Failed(cause), _) => sentence(cause),
        (_, Some(why)) => sentence(&why.to_string()),
        (JobResult::Stopped, _) => "You stopped the search.".into(),
        (JobResult::Needs(_), _) => "There was no time to try each premise.".into(),
        (JobResult::Activity(_), _) => TRIGGERS_UNDECIDED.into(),
        _ => "Time ran out before the premises were fully examined for a contradiction.".into(),
    }
}

/// What is being done about the goal of this name.
pub fn work_on(question: Question, name: &str) -> String {
    match question {
        Question::Check => format!("Checking {name}"),
        Question::Cuts => format!("Finding the cuts of {name}"),
        Question::Satisfy => "Looking for a witness".into(),
        Question::Example => "Looking for an example run".into(),
        Question::DeadEnds => "Looking for dead ends".into(),
        Question::Receptiveness => "Looking for inputs that a component refuses".into(),
        Question::CannotStop => "Looking for components that cannot stop".into(),
        Question::Needs => format!("Finding the premises that {name} needs"),
        Question::Activity => format!("Trying the triggers of {name}"),
        Question::Compare => "Comparing the two".into(),
        Question::Grade => format!("Grading {name}"),
        Question::Smv | Question::Aiger => format!("Writing {name}"),
    }
}

/// What the check on the implementations shows, and why. `None` if it is undecided.
pub fn on_implementations(model: &Model, flat: Recheck) -> Option<(&'static str, &'static str)> {
    Some(match flat {
        Recheck::Holds => (
            "The system is right, and the guarantees are too weak.",
            "It holds on the product of the implementations, so some component does more than it promises.",
        ),
        Recheck::HoldsVacuously => {
            ("The implementations have no trace together.", "It holds on their product, but only vacuously.")
        }
        Recheck::Fails if is_all_implemented(model) => {
            ("The system itself is wrong.", "It fails on the product of the implementations too.")
        }
        Recheck::Fails => (
            "The implementations do not save it.",
            "It fails on their product too, in which a component without one stands for all that its guarantees allow.",
        ),
        Recheck::Undecided => return None,
    })
}

/// The same for a user of the command. `None` where the flag would change nothing.
#[cfg(not(target_arch = "wasm32"))]
pub fn flat_advice(name: &str, flat: Recheck) -> Option<String> {
    let advice = match flat {
        Recheck::Holds => {
            "fails only because the components guarantee less than their implementations do. It holds with --flat."
        }
        Recheck::HoldsVacuously => "holds with --flat, but only vacuously: the implementations have no trace together.",
        Recheck::Undecided => {
            "is checked on the components' guarantees. To check it on their implementations, use --flat."
        }
        Recheck::Fails => return None,
    };
    Some(format!("{name} {advice}"))
}

/// What the check with all components in step shows, and why.
pub fn in_step(synchronous: Recheck) -> (&'static str, &'static str) {
    match synchronous {
        Recheck::Holds => ("Asynchrony breaks it.", "It holds when all run at every step."),
        Recheck::HoldsVacuously => {
            ("In step it is valid only vacuously.", "No trace meets the premises when all run at every step.")
        }
        Recheck::Fails => ("Asynchrony is not to blame.", "It also fails when all run at every step."),
        Recheck::Undecided => ("Asynchrony may be to blame.", "The check with all in step did not finish."),
    }
}

/// The same after the word "invalid".
pub fn in_step_in_short(synchronous: Recheck) -> &'static str {
    match synchronous {
        Recheck::Holds => "only under asynchrony",
        Recheck::HoldsVacuously => "and vacuous in step",
        Recheck::Fails => "in step too",
        Recheck::Undecided => "and undecided in step",
    }
}
