//! Writes answers to standard output or a file.

use std::io::{ErrorKind, Write};
use std::path::Path;

use super::exit::CommandError;

/// A reader that has gone away is no error, and the exit status still tells the verdict.
pub fn write_out(mut out: impl Write, bytes: &[u8]) -> Result<(), CommandError> {
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(format!("cannot write the output: {error}").into()),
        _ => Ok(()),
    }
}

/// To the file that `-o` names, or else to standard output. `input` is never overwritten.
pub fn write_to(file: Option<&Path>, input: &Path, bytes: &[u8]) -> Result<(), CommandError> {
    let Some(file) = file.filter(|file| *file != Path::new("-")) else {
        return write_out(std::io::stdout().lock(), bytes);
    };
    let name = printable(&file.to_string_lossy());
    if file.canonicalize().is_ok_and(|file| input.canonicalize().is_ok_and(|input| input == file)) {
        return Err(format!("{name} is the input, and would be overwritten").into());
    }
    std::fs::write(file, bytes).map_err(|error| format!("cannot write {name}: {error}").into())
}

pub fn print(text: &str) -> Result<(), CommandError> {
    write_out(anstream::stdout().lock(), text.as_bytes())
}

/// A user's text without the control characters that a terminal would obey.
pub fn printable(text: &str) -> String {
    let is_obeyed = |character: char| character.is_control() && !matches!(character, '\n' | '\t');
    text.replace('\r', "").replace(is_obeyed, "\u{fffd}")
}
