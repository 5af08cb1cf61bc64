//! The command `altl`.

mod arguments;
mod commands;
mod input;
mod json;
mod progress;
mod terminal;

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use anstream::eprintln;
use clap::Parser;

use arguments::Arguments;

#[derive(Clone, Copy)]
enum Exit {
    Answered = 0,
    Invalid = 1,
    BadInput = 2,
    Undecided = 3,
}

/// Why a command could not be carried out. `None` if that has been said already.
struct CommandError(Option<String>);

impl<Message: Into<String>> From<Message> for CommandError {
    fn from(message: Message) -> Self {
        Self(Some(message.into()))
    }
}

pub fn main() -> ExitCode {
    let Arguments { command, verbose } = Arguments::parse();
    progress::start_log(verbose);
    let exit = commands::run(command).unwrap_or_else(|CommandError(message)| {
        message.iter().for_each(|message| eprintln!("{}: {message}", terminal::paint(terminal::BAD, "error")));
        Exit::BadInput
    });
    ExitCode::from(exit as u8)
}

/// A reader that has gone away is no error, and the exit status still tells the verdict.
fn write_out(mut out: impl Write, bytes: &[u8]) -> Result<(), CommandError> {
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(format!("cannot write the output: {error}").into()),
        _ => Ok(()),
    }
}

fn print(text: &str) -> Result<(), CommandError> {
    write_out(anstream::stdout().lock(), text.as_bytes())
}
