//! A student's answers in the browser's storage, with one entry for each exercise.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::storage::{keys, storage, write};
use crate::check::grading::Submission;
use crate::collections::CompactSort;

const PREFIX: &str = "altl.answers.";

#[derive(Serialize, Deserialize)]
struct StoredAnswers {
    /// In milliseconds since 1970.
    saved: f64,
    /// They have their version in them.
    answers: Submission,
}

fn key(exercise: u64) -> String {
    format!("{PREFIX}{exercise:016x}")
}

/// `None` also for an entry of a later version, which must not be written over.
fn read(key: &str) -> Option<StoredAnswers> {
    let none = StoredAnswers { saved: 0.0, answers: Submission::default() };
    storage()?.get_item(key).ok()?.map_or(Some(none), |json| serde_json::from_str(&json).ok())
}

pub fn load(exercise: u64) -> Submission {
    read(&key(exercise)).map(|stored| stored.answers).unwrap_or_default()
}

/// The newest answer under each name in other exercises. One of those may be this one, before it was corrected.
pub fn elsewhere(exercise: u64) -> Submission {
    let mut entries: Vec<_> =
        keys(PREFIX).iter().filter(|other| **other != key(exercise)).filter_map(|key| read(key)).collect();
    entries.compact_sort_by(|a, b| a.saved.total_cmp(&b.saved));
    Submission(entries.into_iter().flat_map(|stored| stored.answers.0).collect())
}

/// One answer at a time, since other tabs and embeds may hold the same exercise. `None` if it could not be kept.
pub fn save(exercise: u64, task: &str, answer: &Value) -> Option<()> {
    let mut answers = read(&key(exercise))?.answers;
    answers.0.insert(task.into(), answer.clone());
    write(&key(exercise), &serde_json::to_string(&StoredAnswers { saved: js_sys::Date::now(), answers }).ok()?)
}
