//! One line of progress on standard error, if that is a terminal.

use indicatif::ProgressBar;

use crate::check::Host;
use crate::check::report::Progress;

pub fn with_progress<T>(name: &str, work: impl AsyncFnOnce(Host) -> T) -> T {
    let mut spinner = None;
    let mut show = |Progress { depth, frames, seconds }| {
        let spinner = spinner.get_or_insert_with(ProgressBar::new_spinner);
        spinner.set_message(format!("{name}: depth {depth}, {frames} frames, {seconds:.1} s"));
        spinner.tick();
    };
    let result = Host::run_natively(&mut show, work);
    spinner.iter().for_each(ProgressBar::finish_and_clear);
    result
}
