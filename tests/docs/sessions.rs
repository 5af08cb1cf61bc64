//! Runs the shell sessions of a page.

use std::io::Write;
use std::path::Path;
use std::process::Command;

use crate::pages::Page;

/// A shell's status for a program that is not there.
const NOT_FOUND: i32 = 127;

/// `…` stands for any text, and so does a time.
fn is_shown(printed: &str, shown: &str) -> bool {
    let shown = shown.trim().replace("0.00 s", "… s");
    let mut parts = shown.split('…');
    let rest = printed.trim().strip_prefix(parts.next().unwrap());
    let rest = parts.fold(rest, |rest, part| Some(rest?.split_once(part)?.1));
    rest.is_some_and(|rest| rest.is_empty() || shown.ends_with('…'))
}

pub fn run(page: &Page) {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("guide").join(&page.name);
    _ = std::fs::remove_dir_all(&folder);
    std::fs::create_dir_all(&folder).unwrap();
    let ours = Path::new(env!("CARGO_BIN_EXE_altl")).parent().unwrap().to_path_buf();
    let others = std::env::var_os("PATH").unwrap();
    let path = std::env::join_paths([ours].into_iter().chain(std::env::split_paths(&others))).unwrap();
    for block in &page.blocks {
        if let Some(file) = block.attribute("file").map(|name| folder.join(name)) {
            std::fs::create_dir_all(file.parent().unwrap()).unwrap();
            std::fs::write(file, &block.text).unwrap();
        }
        for step in format!("\n{}", block.text).split("\n$ ").skip(1).filter(|_| block.language == "console") {
            let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
            let mut shell = Command::new("sh");
            let output = shell
                .args(["-c", &format!("exec 2>&1; {command}")])
                .current_dir(&folder)
                .env("PATH", &path)
                .output()
                .unwrap();
            let printed = String::from_utf8_lossy(&output.stdout);
            if output.status.code() == Some(NOT_FOUND) && !command.starts_with("altl") {
                // Straight to the stream, which the test harness does not capture.
                _ = writeln!(std::io::stderr(), "SKIPPED in {}, for want of the program: {command}", page.name);
            } else {
                let is_refused = command.starts_with("altl") && output.status.code() == Some(2);
                assert!(!is_refused && is_shown(&printed, shown), "{}: {command}\n{printed}", page.name);
            }
        }
    }
}

#[test]
fn other_output_is_noticed() {
    assert!(is_shown("a: valid (0.25 s)\nmore\n", "a: valid (0.00 s)\n…"));
    assert!(!is_shown("a: invalid", "a: valid…") && !is_shown("1\n0", "1") && !is_shown("error", ""));
}
