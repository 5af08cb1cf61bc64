//! What the integration tests share. Each uses a part of it.
#![allow(dead_code)]

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use serde_json::Value;

pub fn example(file: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("www/examples").join(file)).unwrap()
}

/// A path in the folder of reference material beside the checkout. Without it, the test says that it is skipped.
pub fn shared(name: &str) -> Option<PathBuf> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared").join(name);
    if !path.exists() {
        // Straight to the stream, which the test harness does not capture.
        _ = writeln!(std::io::stderr(), "skipped: ../shared/{name} is absent");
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
