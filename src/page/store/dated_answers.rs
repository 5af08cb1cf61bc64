//! A student's answers to one exercise, each with its time, so that copies in several windows can be merged.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::check::grading::Submission;

/// Times are in milliseconds since 1970.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct DatedAnswers {
    /// The time of the newest answer, and of any that has none of its own.
    pub saved: f64,
    /// A submission holds its own version number.
    pub answers: Submission,
    #[serde(default)]
    times: IndexMap<String, f64>,
}

/// What "Open in a new tab" takes along from an embed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CarriedAnswers {
    #[serde(flatten)]
    pub answers: DatedAnswers,
    /// Whether the embed is in a page of another site, so that its storage is not the new tab's.
    pub is_third_party: bool,
}

impl DatedAnswers {
    fn time(&self, task: &str) -> Option<f64> {
        self.answers.0.contains_key(task).then(|| self.times.get(task).copied().unwrap_or(self.saved))
    }

    /// It counts as newer than all before it, even if the clock has been put back.
    pub fn set(&mut self, task: &str, answer: Value, now: f64) {
        self.insert(task, answer, now.max(self.saved + 1.0));
    }

    fn insert(&mut self, task: &str, answer: Value, time: f64) {
        for known in self.answers.0.keys() {
            self.times.entry(known.clone()).or_insert(self.saved);
        }
        self.answers.0.insert(task.into(), answer);
        self.times.insert(task.into(), time);
        self.saved = self.saved.max(time);
    }

    /// The same answers, older than any other.
    pub fn backdated(self) -> Self {
        Self { answers: self.answers, ..Self::default() }
    }

    fn newer_in<'a>(&self, other: &'a Self) -> Vec<(&'a String, &'a Value)> {
        other.answers.0.iter().filter(|(task, _)| other.time(task) > self.time(task)).collect()
    }

    /// Takes the newer answer to each task, and says whether there was any.
    pub fn merge(&mut self, other: &Self) -> bool {
        let newer = self.newer_in(other);
        newer.iter().for_each(|&(task, answer)| self.insert(task, answer.clone(), other.time(task).unwrap_or(0.0)));
        !newer.is_empty()
    }

    /// Whether to merge would take the place of an answer.
    pub fn would_lose_to(&self, other: &Self) -> bool {
        self.newer_in(other).iter().any(|(task, answer)| ![&Value::Null, *answer].contains(&self.answers.given(task)))
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn answers_stored_without_times_still_open_and_merge_by_task() {
        let stored = r#"{"saved":10.0,"answers":{"$version":1,"a":"G p","b":"F p"}}"#;
        let mut here: DatedAnswers = serde_json::from_str(stored).unwrap();
        let mut there = here.clone();
        there.set("a", json!("newer"), 20.0);
        here.set("b", Value::Null, 30.0);
        assert!(here.would_lose_to(&there) && !DatedAnswers::default().would_lose_to(&there));
        assert!(here.merge(&there) && there.merge(&here) && !here.merge(&there));
        assert_eq!(json!(here.answers), json!({"$version": 1, "a": "newer", "b": null}));
        assert_eq!(here, there);
        here.set("a", json!("after the clock went back"), 5.0);
        assert!(there.merge(&here));
    }
}
