//! Reads what a student handed in, and picks the answers that belong to the exercise.

use std::cmp::Reverse;
use std::ffi::OsStr;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::links::{LinkedScene, as_link, holds_a_link, scenes_in};
use crate::check::grading::{ExerciseAnswers, Submission};
use crate::cli::input::InputFile;
use crate::present::exercise::identity;
use crate::syntax::{decode, limits};

/// The answers to each exercise that a file or a link has any for.
pub fn read(argument: &OsStr) -> Result<Vec<ExerciseAnswers>, String> {
    if let Some(link) = as_link(argument) {
        return from_links(link);
    }
    let unreadable = |error: std::io::Error| format!("it cannot be read: {error}");
    let source: Box<dyn Read> =
        if argument == "-" { Box::new(std::io::stdin()) } else { Box::new(File::open(argument).map_err(unreadable)?) };
    let mut bytes = vec![];
    source.take(limits::TEXT_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.starts_with(b"PK\x03\x04") {
        return Err("it is an archive or a word processor's document; unpack it, or save it as text".into());
    }
    if bytes.len() > limits::TEXT_BYTES {
        return Err("it is larger than the limit of 4 MB".into());
    }
    let text = decode(&bytes);
    let text = text.trim_start_matches('\u{feff}').trim();
    match serde_json::from_str::<serde_json::Value>(text) {
        _ if text.is_empty() => Err("it is empty".into()),
        _ if !text.starts_with('{') && holds_a_link(text) => from_links(text),
        Err(error) => Err(format!("it is neither JSON nor a link: {error}")),
        Ok(_) => ExerciseAnswers::unbundled(serde_json::from_str(text).map_err(|error| error.to_string())?, None),
    }
}

fn from_links(text: &str) -> Result<Vec<ExerciseAnswers>, String> {
    let mut parts = vec![];
    for LinkedScene { model, answers } in scenes_in(text)? {
        if let Some(answers) = answers {
            parts.extend(ExerciseAnswers::unbundled(answers, model.as_str().map(identity))?);
        }
    }
    if parts.is_empty() { Err("this link holds no answers: it must come from “Hand in”".into()) } else { Ok(parts) }
}

/// The different sets of answers to this exercise. It may have been corrected since, and then it is the one whose task
/// names fit best.
pub fn belonging_to(exercise: &InputFile, parts: &[ExerciseAnswers]) -> Vec<Submission> {
    let own = Some(identity(&exercise.text));
    let fit = |part: &ExerciseAnswers| {
        let names = part.answers.0.keys();
        let known = names.filter(|name| exercise.model.tasks.iter().any(|task| task.name == **name)).count();
        (part.exercise == own || known > 0).then_some((part.exercise == own, known, Reverse(part.answers.0.len())))
    };
    let Some(best) = parts.iter().filter_map(fit).max() else { return vec![] };
    let fitting: Vec<_> = parts.iter().filter(|part| fit(part) == Some(best)).map(|part| part.exercise).collect();
    let mut found = vec![];
    for part in parts.iter().filter(|part| fitting.contains(&part.exercise)) {
        let mut answers = part.answers.clone();
        answers.0.retain(|_, answer| !answer.is_null());
        if !found.contains(&answers) {
            found.push(answers);
        }
    }
    found
}

pub fn pick(exercise: &InputFile, parts: &[ExerciseAnswers]) -> Result<Submission, String> {
    match (parts, &belonging_to(exercise, parts)[..]) {
        ([first, others @ ..], _) if others.iter().all(|other| other == first) => Ok(first.answers.clone()),
        (_, [only]) => Ok(only.clone()),
        (_, []) => Err("it holds answers to other exercises only".into()),
        _ => Err("it holds several links with different answers".into()),
    }
}

/// Whether a file holds a student's work, and not the grades of an earlier run.
pub fn is_submission(file: &Path) -> bool {
    let is_grades = |part: &ExerciseAnswers| part.answers.given("submissions").is_array();
    let is_table =
        || std::fs::read(file).is_ok_and(|bytes| decode(&bytes).trim_start_matches('\u{feff}').starts_with("source,"));
    file.is_file() && read(file.as_os_str()).is_ok_and(|parts| !parts.iter().any(is_grades)) && !is_table()
}
