//! Writes answers to standard output.

use std::io::{ErrorKind, Write};

use super::exit::CommandError;

/// A reader that has gone away is no error, and the exit status still tells the verdict.
pub fn write_out(mut out: impl Write, bytes: &[u8]) -> Result<(), CommandError> {
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(format!("cannot write the output: {error}").into()),
        _ => Ok(()),
    }
}

pub fn print(text: &str) -> Result<(), CommandError> {
    write_out(anstream::stdout().lock(), text.as_bytes())
}

/// A user's text without the control characters that a terminal would obey.
pub fn printable(text: &str) -> String {
    let is_obeyed = |character: char| character.is_control() && !matches!(character, '\n' | '\t');
    text.replace('\r', "").replace(is_obeyed, "\u{fffd}")
}
