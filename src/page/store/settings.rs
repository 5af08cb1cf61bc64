//! The settings of a scene as words: the fields of a plain link, which are also the attributes of an embed.

use std::time::Duration;

use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::scene::Scene;
use crate::check::options::Options;

/// A name and a value, which is empty for a switch that is on.
pub type Field = (&'static str, String);

fn word(value: Value) -> String {
    match value {
        Value::String(word) => word,
        Value::Null => "none".into(),
        Value::Bool(true) => String::new(),
        other => other.to_string(),
    }
}

/// `www/script/embed.ts` repeats the names.
fn all(scene: &Scene) -> [(&'static str, Value); 15] {
    let Scene {
        text: _,
        origin,
        options,
        view,
        focus,
        layout,
        edited: _,
        run: _,
        answers: _,
        shows_source: _,
        is_for_students: _,
    } = scene;
    let Options { mode, rewriting, engine, bound, timeout, finite, flat, technique, assumptions, asynchronous } =
        options;
    [
        ("mode", json!(mode)),
        ("assumptions", json!(assumptions)),
        ("async", json!(asynchronous)),
        ("rewriting", json!(rewriting)),
        ("engine", json!(engine)),
        ("bound", json!(bound)),
        ("seconds", json!(timeout.map(|limit| limit.as_secs()))),
        ("finite", json!(finite)),
        ("flat", json!(flat)),
        ("technique", json!(technique)),
        ("origin", json!(origin)),
        ("view", json!(view)),
        ("focus", json!(focus)),
        ("local", json!(layout.local)),
        ("readings", json!(layout.has_readings)),
    ]
}

pub fn is_setting(name: &str) -> bool {
    all(&Scene::new("")).iter().any(|(key, _)| *key == name)
}

/// The fields that give `before` the settings of `after`.
pub fn changes(before: &Scene, after: &Scene) -> impl Iterator<Item = Field> + use<> {
    let changed = all(after).into_iter().zip(all(before)).filter(|(after, before)| after != before);
    // `none` could be the name of a guarantee.
    changed.filter(|(after, _)| *after != ("focus", Value::Null)).map(|((key, value), _)| (key, word(value)))
}

fn choice<T: DeserializeOwned>(value: &str, kind: &str, choices: &str) -> Result<T, String> {
    serde_json::from_value(json!(value)).map_err(|_| format!("This link has an unknown {kind}. Choose from {choices}."))
}

fn limit(key: &str, value: &str) -> Result<Option<u32>, String> {
    let fault = |_| format!("In this link, `{key}` must be a whole number or `none`.");
    (value != "none").then(|| value.parse().map_err(fault)).transpose()
}

/// Or says in a sentence what is wrong with the value.
pub fn set(scene: &mut Scene, key: &str, value: &str) -> Result<(), String> {
    let options = &mut scene.options;
    let is_on = value != "false";
    match key {
        "mode" => options.mode = choice(value, key, "trr, trr+f and trrufa")?,
        "assumptions" => options.assumptions = choice(value, "reading of assumptions", "weak and strong")?,
        "async" => options.asynchronous = is_on,
        "rewriting" => options.rewriting = choice(value, key, "optimized, base and events")?,
        "engine" => options.engine = choice(value, key, "auto and bmc")?,
        "bound" => options.bound = limit(key, value)?.map(|steps| steps as usize),
        "seconds" => options.timeout = limit(key, value)?.map(|seconds| Duration::from_secs(seconds.into())),
        "finite" => options.finite = is_on,
        "flat" => options.flat = is_on,
        "technique" => options.technique = choice(value, key, "tail and safety")?,
        "origin" => scene.origin = choice(value, key, "typed and black")?,
        "view" => scene.view = choice(value, key, "verdicts, rewriting, simulator, states, table and tasks")?,
        "focus" => scene.focus = Some(value.into()),
        "local" => scene.layout.local = value.into(),
        "readings" => scene.layout.has_readings = is_on,
        _ => return Err(format!("This link has an unknown field `{key}`.")),
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_embed_has_an_attribute_for_every_setting() {
        let script = include_str!("../../../www/script/embed.ts");
        all(&Scene::new("")).iter().for_each(|(key, _)| assert!(script.contains(&format!("\"{key}\"")), "{key}"));
    }

    #[test]
    fn every_choice_that_an_error_offers_is_taken() {
        let mut scene = Scene::new("");
        for key in ["mode", "assumptions", "rewriting", "engine", "technique", "origin", "view"] {
            let error = set(&mut scene, key, "?").unwrap_err().replace(" and", ",");
            for offered in error.split_once("from ").unwrap().1.trim_end_matches('.').split(", ") {
                assert_eq!(set(&mut scene, key, offered), Ok(()));
            }
        }
    }
}
