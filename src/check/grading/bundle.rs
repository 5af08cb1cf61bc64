//! One submission for all the exercises of a course page. The answers to one exercise stand at the top, as in any
//! submission, and those to the others are listed under a key that no task can have.

use serde_json::json;

use super::submission::Submission;

const EXERCISE_KEY: &str = "$exercise";
const OTHERS_KEY: &str = "$others";

/// The answers to one exercise.
#[derive(Clone, Debug, PartialEq)]
pub struct ExerciseAnswers {
    /// The exercise's identity, where it is known.
    pub exercise: Option<u64>,
    pub answers: Submission,
}

impl ExerciseAnswers {
    /// With no others, it is a plain submission.
    #[cfg(feature = "web")]
    pub fn bundled_with(self, others: Vec<Self>) -> Submission {
        if others.is_empty() {
            return self.answers;
        }
        let labelled = |Self { exercise, mut answers }| {
            answers.0.insert(EXERCISE_KEY.into(), json!(exercise.map(|identity| format!("{identity:016x}"))));
            answers
        };
        let mut bundle = labelled(self);
        bundle.0.insert(OTHERS_KEY.into(), json!(others.into_iter().map(labelled).collect::<Vec<_>>()));
        bundle
    }

    /// `exercise` is that of the link that held the submission.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn unbundled(mut bundle: Submission, exercise: Option<u64>) -> Result<Vec<Self>, String> {
        let others: Vec<Submission> = serde_json::from_value(bundle.0.shift_remove(OTHERS_KEY).unwrap_or(json!([])))
            .map_err(|error| format!("its `{OTHERS_KEY}` is damaged: {error}"))?;
        let part = |mut answers: Submission, exercise| {
            let label = answers.0.shift_remove(EXERCISE_KEY);
            let labelled = label.and_then(|hex| u64::from_str_radix(hex.as_str()?, 16).ok());
            Self { exercise: labelled.or(exercise), answers }
        };
        Ok([part(bundle, exercise)].into_iter().chain(others.into_iter().map(|other| part(other, None))).collect())
    }
}
