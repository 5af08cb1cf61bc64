//! Reads what a student handed in. Of a link, nothing but the answers is looked at.

use std::ffi::OsStr;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use percent_encoding::percent_decode_str;
use serde::Deserialize;

use crate::check::grading::Submission;
use crate::export::packed::{DAMAGED, unpack};
use crate::syntax::{decode, limits};

#[derive(Deserialize)]
struct HandedInScene {
    answers: Option<Submission>,
}

pub fn read(argument: &OsStr) -> Result<Submission, String> {
    let is_link = |text: &&str| (text.contains("://") || text.contains("v1=")) && !Path::new(text).exists();
    if let Some(link) = argument.to_str().filter(is_link) {
        return from_link(link);
    }
    let unreadable = |error: std::io::Error| format!("it cannot be read: {error}");
    let source: Box<dyn Read> =
        if argument == "-" { Box::new(std::io::stdin()) } else { Box::new(File::open(argument).map_err(unreadable)?) };
    let mut bytes = vec![];
    source.take(limits::TEXT_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() > limits::TEXT_BYTES {
        return Err("it is larger than the limit of 4 MB".into());
    }
    let text = decode(&bytes);
    let text = text.trim_start_matches('\u{feff}').trim();
    match serde_json::from_str::<serde_json::Value>(text) {
        _ if text.is_empty() => Err("it is empty".into()),
        _ if !text.starts_with('{') && (text.contains("v1=") || text.contains("://")) => from_link(text),
        Err(error) => Err(format!("it is neither JSON nor a link: {error}")),
        Ok(_) => serde_json::from_str(text).map_err(|error| error.to_string()),
    }
}

/// A course system may have put the link in a sentence or a page, and a mail program may have broken its line.
fn from_link(text: &str) -> Result<Submission, String> {
    let text = percent_decode_str(text).decode_utf8_lossy();
    let is_packed = |character: char| character.is_ascii_alphanumeric() || "-_".contains(character);
    let mut found = vec![];
    for (start, key) in text.match_indices("v1=") {
        let rest = &text[start + key.len()..];
        let lines = rest.split(|next: char| !is_packed(next) && !next.is_whitespace()).next().unwrap_or_default();
        let [one_line, joined] = [1, usize::MAX].map(|most| lines.split_whitespace().take(most).collect::<String>());
        let json = unpack(&one_line).or_else(|fault| unpack(&joined).map_err(|_| fault))?;
        let scene: HandedInScene = serde_json::from_slice(&json)
            .map_err(|error| if error.is_data() { error.to_string() } else { DAMAGED.into() })?;
        found.extend(scene.answers.filter(|answers| !found.contains(answers)));
        if found.len() > 1 {
            return Err("it holds several links with different answers".into());
        }
    }
    found.pop().ok_or("this link holds no answers: it must come from “Hand in”".into())
}
