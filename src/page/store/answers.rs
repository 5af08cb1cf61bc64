//! A student's answers in the browser's storage, with one entry for each exercise.

use super::dated_answers::DatedAnswers;
use super::storage::{keys, storage, write};
use crate::check::grading::Submission;
use crate::collections::CompactSort;

const PREFIX: &str = "altl.answers.";

fn key(exercise: u64) -> String {
    format!("{PREFIX}{exercise:016x}")
}

/// `None` also for an entry of a later version, which must not be written over.
fn read(key: &str) -> Option<DatedAnswers> {
    storage()?.get_item(key).ok()?.map_or(Some(DatedAnswers::default()), |json| serde_json::from_str(&json).ok())
}

pub fn load(exercise: u64) -> DatedAnswers {
    read(&key(exercise)).unwrap_or_default()
}

/// The newest answer under each name in other exercises. One of those may be this one, before it was corrected.
pub fn elsewhere(exercise: u64) -> Submission {
    let mut entries: Vec<_> =
        keys(PREFIX).iter().filter(|other| **other != key(exercise)).filter_map(|key| read(key)).collect();
    entries.compact_sort_by(|a, b| a.saved.total_cmp(&b.saved));
    Submission(entries.into_iter().flat_map(|stored| stored.answers.0).collect())
}

/// They are merged in, since other tabs and embeds may hold the same exercise. `None` if they could not be kept.
pub fn save(exercise: u64, answers: &DatedAnswers) -> Option<()> {
    let mut stored = read(&key(exercise))?;
    if stored.merge(answers) { write(&key(exercise), &serde_json::to_string(&stored).ok()?) } else { Some(()) }
}
