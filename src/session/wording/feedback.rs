//! Grades, comparisons and explanations in words. Backticks mark code.

use super::phrases::{list, sentence};
use crate::check::grading::{Grade, Mistake};
use crate::check::{Activity, Needs, Relation, Violation};
use crate::model::TaskKind;

/// As many as a sentence can carry.
const MOST_TRIGGERS_NAMED: usize = 6;

/// What a grade comes to. The sentence of each of its traces follows it.
pub fn grade(grade: &Grade, kind: &TaskKind) -> String {
    let fixed = match (grade, kind) {
        (Grade::Correct, TaskKind::Means(_)) => "Correct: your formula allows exactly the right traces.",
        (Grade::Correct, TaskKind::Fixes { .. }) => "Correct: with your schedule the guarantee is proved.",
        (Grade::Correct, TaskKind::Refutes(_)) => "Correct: your trace meets every premise and breaks the guarantee.",
        (Grade::Unanswered, _) => "",
        (Grade::Unreadable(error), _) => return sentence(error),
        (Grade::Unknown(reason), _) => return format!("Not graded: {reason}."),
        (Grade::Wrong(Mistake::NotEquivalent { allows: Some(_), forbids: Some(_) }), _) => {
            "Incomparable: your formula is both too weak and too strong."
        }
        (Grade::Wrong(Mistake::NotEquivalent { .. } | Mistake::StillInvalid(_)), _) => "",
        (Grade::Wrong(Mistake::TooStrict { .. }), TaskKind::Fixes { allowing: Some(_), .. }) => {
            "Too strict: the task asks that some behaviour stays possible, and your schedule rules it out."
        }
        (Grade::Wrong(Mistake::TooStrict { .. }), _) => "Too strict: your schedule leaves no trace at all.",
        (Grade::Wrong(Mistake::BreaksAPremise { story, .. }), _) => return format!("Breaks a premise: {story}."),
        (Grade::Wrong(Mistake::KeepsTheGuarantee), _) => {
            "Keeps the guarantee: your trace is a run of the model, but nothing goes wrong in it."
        }
    };
    fixed.into()
}

/// Each trace of a fault, with its sentence.
pub fn evidence(fault: &Mistake) -> Vec<(String, &Violation)> {
    let allowed = |&Violation { step, is_settled, .. }: &Violation| {
        let fault = if is_settled { "It goes wrong at" } else { "Something is left owing from" };
        format!("Too weak: your formula allows this trace, and should not. {fault} step {step}.")
    };
    let forbidden = |found: &Violation| {
        format!("Too strong: your formula forbids this trace, and should not. On it {}.", with_step(found))
    };
    match fault {
        Mistake::NotEquivalent { allows, forbids } => {
            let allows = allows.iter().map(|found| (allowed(found), &**found));
            allows.chain(forbids.iter().map(|found| (forbidden(found), &**found))).collect()
        }
        Mistake::StillInvalid(found) => vec![(format!("Still invalid: {}.", with_step(found)), found)],
        _ => vec![],
    }
}

/// The story, and the step that settles it unless the story ends on that.
pub fn with_step(Violation { story, step, is_settled, .. }: &Violation) -> String {
    let is_told = story
        .match_indices("at step ")
        .last()
        .is_some_and(|(at, words)| story[at + words.len()..].split([' ', ',']).next() == Some(&step.to_string()));
    if *is_settled && !is_told { format!("{story}, as is clear by step {step}") } else { story.clone() }
}

pub fn relation_word(relation: Relation) -> &'static str {
    match relation {
        Relation::Equivalent => "equivalent",
        Relation::Stronger => "stronger",
        Relation::Weaker => "weaker",
        Relation::Incomparable => "incomparable",
        Relation::Unknown => "unknown",
    }
}

pub fn relation(relation: Relation) -> &'static str {
    match relation {
        Relation::Equivalent => "they hold on the same traces",
        Relation::Stronger => "the first implies the second, and the second allows more",
        Relation::Weaker => "the second implies the first, and the first allows more",
        Relation::Incomparable => "neither implies the other",
        Relation::Unknown => "the search ended early",
    }
}

/// What goes before the list of the premises.
pub fn needs(Needs { premises, is_minimal }: &Needs) -> &'static str {
    match (premises.len(), is_minimal) {
        (0, _) => "It needs no premise: it holds of every trace.",
        (_, false) => "It follows from these premises. Time ran out, so some of them may be spare:",
        (1, _) => "It follows from this premise alone:",
        _ => "It follows from these premises, and none of them can be left out:",
    }
}

/// `None` if every trigger occurs.
pub fn untriggered(Activity { untriggered, .. }: &Activity) -> Option<String> {
    let names = list(untriggered.iter().map(|trigger| format!("`{trigger}`")), MOST_TRIGGERS_NAMED);
    let subject = if untriggered.len() == 1 {
        format!("trigger {names} never occurs")
    } else {
        format!("triggers {names} never occur")
    };
    (!untriggered.is_empty()).then(|| format!("The {subject}, so what should follow is never put to the test."))
}
