//! What the integration tests share. Each uses a part of it.
#![allow(dead_code)]

#[path = "../../src/testing/property.rs"]
pub mod property;

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use serde_json::Value;

pub fn example(file: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("www/examples").join(file)).unwrap()
}

/// A path among our own models and their verdicts.
pub fn reference(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/reference").join(name)
}

/// A path among other people's files, in a folder beside the checkout. Without it, the test says that it is skipped.
pub fn shared(name: &str) -> Option<PathBuf> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared").join(name);
    if !path.exists() {
        // Straight to the stream, which the test harness does not capture.
        let test = std::thread::current();
        _ = writeln!(std::io::stderr(), "SKIPPED {}: ../shared/{name} is absent", test.name().unwrap_or("a test"));
    }
    path.exists().then_some(path)
}

/// Runs `altl COMMAND - FLAGS…` with the input on standard input.
pub fn altl(command: &str, input: impl AsRef<[u8]>, flags: &[&str]) -> Output {
    let mut child = Command::new(env!("CARGO_BIN_EXE_altl"))
        .args([command, "-"])
        .args(flags)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A command that refuses its flags never reads its input.
    _ = child.stdin.take().unwrap().write_all(input.as_ref());
    child.wait_with_output().unwrap()
}

/// The same with `--json`: what it printed, and its exit status.
pub fn altl_json(command: &str, input: impl AsRef<[u8]>, flags: &[&str]) -> (Value, i32) {
    let output = altl(command, input, &[flags, &["--json"]].concat());
    let json = serde_json::from_slice(&output.stdout)
        .unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(&output.stderr)));
    (json, output.status.code().unwrap())
}

/// The verdict of every result, by its name, once each `valid` is found certified and each `invalid` to have a trace.
pub fn verdicts(input: impl AsRef<[u8]>, flags: &[&str]) -> BTreeMap<String, String> {
    let verdict = |result: &Value| {
        let verdict = result["verdict"].as_str().unwrap();
        assert!(if verdict == "valid" { result["certified"] == true } else { result["trace"].is_object() }, "{result}");
        (result["name"].as_str().unwrap().to_string(), verdict.to_string())
    };
    altl_json("check", input, flags).0["results"].as_array().unwrap().iter().map(verdict).collect()
}

/// Those verdicts on one line, as in `+goal -c.assume`, sorted by name.
pub fn signs(input: impl AsRef<[u8]>, flags: &[&str]) -> String {
    let sign = |(name, verdict): (String, String)| format!("{}{name}", if verdict == "valid" { '+' } else { '-' });
    verdicts(input, flags).into_iter().map(sign).collect::<Vec<_>>().join(" ")
}

/// One result of `altl check --json`.
pub fn result(input: impl AsRef<[u8]>, name: &str, flags: &[&str]) -> Value {
    altl_json("check", input, &[&["--guarantee", name], flags].concat()).0["results"][0].take()
}

/// The rows of a table in `../shared`, without its heading.
pub fn rows(path: PathBuf) -> Vec<Vec<String>> {
    let table = std::fs::read_to_string(path).unwrap();
    table.lines().skip(1).map(|line| line.split('\t').map(String::from).collect()).collect()
}
