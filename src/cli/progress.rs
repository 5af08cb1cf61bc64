//! One line of progress on standard error, if that is a terminal.

use indicatif::ProgressBar;

use crate::check::report::Progress;

pub fn with_progress<T>(name: &str, work: impl FnOnce(&mut dyn FnMut(Progress)) -> T) -> T {
    let mut spinner = None;
    let result = work(&mut |Progress { depth, frames, seconds }| {
        let spinner = spinner.get_or_insert_with(ProgressBar::new_spinner);
        spinner.set_message(format!("{name}: depth {depth}, {frames} frames, {seconds:.1} s"));
        spinner.tick();
    });
    spinner.iter().for_each(ProgressBar::finish_and_clear);
    result
}
