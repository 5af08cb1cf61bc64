//! Progress on standard error: one line if that is a terminal, or under `--verbose` the log of the engines.

use std::cell::Cell;
use std::io::{IsTerminal, Write};
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use indicatif::{MultiProgress, ProgressBar, ProgressStyle};
use log::LevelFilter;

use super::input::InputFile;
use super::side_by_side::{side_by_side, with_a_large_stack};
use crate::check::options::Options;
use crate::check::report::{Progress, Report};
use crate::check::{Host, SharedWork};
use crate::engine::portfolio::helpers::HelperPool;
use crate::engine::time_slice::finish;
use crate::session::batch::Batch;
use crate::session::plan::Plan;
use crate::session::wording::phrases::{after_the_verdict, verdict_word};
use crate::session::wording::verdicts::work_on;
use crate::session::{JobResult, Request, Session};

/// In a log, where a bar cannot be drawn over.
const BETWEEN_LINES: Duration = Duration::from_secs(5);
const ITEMS_BETWEEN_LINES: u64 = 100;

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

/// For work on many things: a bar on a terminal, and elsewhere a line now and then.
pub struct Tally {
    bar: ProgressBar,
    last_line: Instant,
}

impl Tally {
    pub fn new(verb: &'static str, total: usize) -> Self {
        let style =
            ProgressStyle::with_template("{prefix} {pos} of {len} {wide_bar} {eta}").expect("it is well formed");
        Self { bar: ProgressBar::new(total as u64).with_style(style).with_prefix(verb), last_line: Instant::now() }
    }

    pub fn count_one(&mut self) {
        self.bar.inc(1);
        let (done, total) = (self.bar.position(), self.bar.length().unwrap_or(0));
        let is_due = self.last_line.elapsed() >= BETWEEN_LINES || done % ITEMS_BETWEEN_LINES == 0;
        if self.bar.is_hidden() && is_due {
            self.last_line = Instant::now();
            anstream::eprintln!("{} {done} of {total}", self.bar.prefix());
        }
    }

    /// Keeps the bar out of what the work prints.
    pub fn aside<T>(&self, work: impl FnOnce() -> T) -> T {
        self.bar.suspend(work)
    }
}

impl Drop for Tally {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

/// Gives the work a batch whose questions are answered side by side, with their progress shown.
pub fn with_batch<T>(source: &InputFile, options: &Options, work: impl FnOnce(&mut Batch) -> T) -> T {
    let session = Session { model: &source.model, shared: &SharedWork::default() };
    let answerer = |requests: &[(&str, Request)]| {
        side_by_side(requests, |(name, request), helpers| answer(session, name, request, helpers))
    };
    work(&mut Batch::new(Plan::of_fixed_text(source.text.clone(), source.model.clone(), options.clone()), &answerer))
}

/// Does one piece of work with all the cores, and shows for how long it has run.
pub fn with_host<T: Send>(doing: &str, work: impl AsyncFnOnce(Host) -> T + Send) -> T {
    let spinner = if log::max_level() == LevelFilter::Off { ProgressBar::new_spinner() } else { ProgressBar::hidden() };
    let mut show = |Progress { seconds, .. }| {
        spinner.set_message(format!("{doing}: {seconds:.1} s"));
        spinner.tick();
    };
    let result = with_a_large_stack(|| Host::run_natively(&mut show, work));
    spinner.finish_and_clear();
    result
}

/// Checks that run side by side get a line each.
fn answer(session: Session, name: &str, request: &Request, helpers: &dyn HelperPool) -> JobResult {
    static LINES: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);
    let mut spinner = None;
    let verdict = Cell::new(None);
    let mut show = |Progress { depth, frames, seconds }| {
        // A spinner would write over the log.
        if log::max_level() != LevelFilter::Off {
            return;
        }
        let spinner = spinner.get_or_insert_with(|| LINES.add(ProgressBar::new_spinner()));
        spinner.set_message(match verdict.get() {
            Some(known) => format!("{name}: {}. {} {seconds:.1} s", verdict_word(known), after_the_verdict(known)),
            None => format!("{}: depth {depth}, {frames} frames, {seconds:.1} s", work_on(request.question, name)),
        });
        spinner.tick();
    };
    let note = |report: Report| verdict.set(Some(report.verdict()));
    // Only a terminal shows the line, and a trace that is shown early is replayed twice.
    let preview = std::io::stderr().is_terminal().then_some(&note as &dyn Fn(Report));
    let result = finish(session.answer(request, Host { preview, ..Host::new(helpers, &mut show) }));
    spinner.iter().for_each(ProgressBar::finish_and_clear);
    result
}
