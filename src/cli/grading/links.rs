//! Finds the page's links in an argument or a text. Nothing in them counts but the model and the answers.

use std::ffi::OsStr;
use std::path::Path;

use percent_encoding::percent_decode_str;
use serde::Deserialize;
use serde_json::Value;

use crate::check::grading::Submission;
use crate::export::packed::{DAMAGED, unpack};
use crate::present::gallery::Selection;

#[derive(Deserialize)]
pub struct LinkedScene {
    /// Not a `String`, since a damaged model must not cost a student the answers beside it.
    #[serde(default)]
    pub model: Value,
    pub answers: Option<Submission>,
}

pub fn as_link(argument: &OsStr) -> Option<&str> {
    argument.to_str().filter(|text| holds_a_link(text) && !Path::new(text).exists())
}

pub fn holds_a_link(text: &str) -> bool {
    text.contains("://") || text.contains("v1=")
}

/// A course system may have put a link in a sentence or a page, and a mail program may have broken its line.
pub fn scenes_in(text: &str) -> Result<Vec<LinkedScene>, String> {
    let text = percent_decode_str(text).decode_utf8_lossy();
    let is_packed = |character: char| character.is_ascii_alphanumeric() || "-_".contains(character);
    let scene = |(start, key): (usize, &str)| {
        let rest = &text[start + key.len()..];
        let lines = rest.split(|next: char| !is_packed(next) && !next.is_whitespace()).next().unwrap_or_default();
        let [one_line, joined] = [1, usize::MAX].map(|most| lines.split_whitespace().take(most).collect::<String>());
        let json = unpack(&one_line).or_else(|fault| unpack(&joined).map_err(|_| fault))?;
        serde_json::from_slice(&json).map_err(|error| if error.is_data() { error.to_string() } else { DAMAGED.into() })
    };
    text.match_indices("v1=").map(scene).collect()
}

/// The text of the exercise that a link opens.
pub fn exercise_in(link: &str) -> Result<String, String> {
    let fields = link.split_once('#').map_or(link, |(_, fields)| fields);
    let value = |key| fields.split('&').find_map(|field| field.strip_prefix(key));
    if let Some(text) = value("model=") {
        return Ok(percent_decode_str(text).decode_utf8().map_err(|_| DAMAGED)?.into());
    }
    let example = || Some(Selection::named(value("example=")?, None)?.text());
    match scenes_in(fields)?.pop() {
        Some(LinkedScene { answers: Some(_), .. }) => {
            Err("the first link holds a student's answers; your own copy of the exercise comes first".into())
        }
        Some(LinkedScene { model: Value::String(text), .. }) => Ok(text),
        _ => example().ok_or("this link holds no exercise: take the one that Share gives".into()),
    }
}
