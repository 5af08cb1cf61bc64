//! Progress on standard error: one line if that is a terminal, or under `--verbose` the log of the engines.

use std::io::Write;
use std::time::Instant;

use indicatif::ProgressBar;
use log::LevelFilter;

use crate::check::Host;
use crate::check::report::Progress;

/// `verbosity` is how often `--verbose` was given.
pub fn start_log(verbosity: u8) {
    let level = match verbosity {
        0 => return,
        1 => LevelFilter::Info,
        2 => LevelFilter::Debug,
        _ => LevelFilter::Trace,
    };
    let started = Instant::now();
    let mut logger = env_logger::Builder::new();
    logger.filter_module("altl", level).format(move |out, record| {
        let source = record.target().rsplit("::").next().unwrap_or_default();
        writeln!(out, "{:8.3} s  {source:11}  {}", started.elapsed().as_secs_f64(), record.args())
    });
    logger.init();
}

pub fn with_progress<T>(name: &str, work: impl AsyncFnOnce(Host) -> T) -> T {
    let mut spinner = None;
    let mut show = |Progress { depth, frames, seconds }| {
        // A spinner would write over the log.
        if log::max_level() != LevelFilter::Off {
            return;
        }
        let spinner = spinner.get_or_insert_with(ProgressBar::new_spinner);
        spinner.set_message(format!("{name}: depth {depth}, {frames} frames, {seconds:.1} s"));
        spinner.tick();
    };
    let result = Host::run_natively(&mut show, work);
    spinner.iter().for_each(ProgressBar::finish_and_clear);
    result
}
