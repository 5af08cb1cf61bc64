//! The command `altl`.

mod arguments;
mod checking;
mod commands;
mod counting;
mod cutting;
mod exit;
mod findings;
mod grading;
mod input;
mod json;
mod output;
mod pictures;
mod progress;
mod side_by_side;
mod simulating;
mod terminal;

use std::process::ExitCode;

use anstream::eprintln;
use clap::Parser;

use arguments::Arguments;
use exit::CommandError;

pub fn main() -> ExitCode {
    let Arguments { command, verbose } = Arguments::parse();
    progress::start_log(verbose);
    let exit = commands::run(command).unwrap_or_else(|CommandError { message, exit }| {
        let error = terminal::paint(terminal::BAD, "error");
        message.iter().for_each(|message| eprintln!("{error}: {}", output::printable(message)));
        exit
    });
    ExitCode::from(exit as u8)
}
