//! Reads a file into a model, and shows what is wrong with it.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::rc::Rc;
use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use anstream::{eprint, eprintln};

use super::exit::{CommandError, Exit};
use super::json;
use super::output::{print, printable};
use super::side_by_side::{STACK_BYTES, with_a_large_stack};
use crate::check::options::Options;
use crate::check::{self, report::Undecided};
use crate::model::{Goal, Model, Origin, read_model};
use crate::session::exploring::reading::ExploredText;
use crate::syntax::limits::TEXT_BYTES;
use crate::syntax::{Diagnostic, Language, closest, decode};

/// However short the time limit, a text of ordinary size is read, so that each of its results can be named.
const LEAST_TIME_TO_READ: Duration = Duration::from_secs(1);
const MOST_SHOWN: usize = 20;
/// A longer line is not quoted.
const LONGEST_LINE: usize = 20_000;

/// How files begin that hold a model only to the eye.
const DOCUMENTS: [(&[u8], &str); 3] =
    [(b"%PDF-", "a PDF"), (b"PK\x03\x04", "a word processor's document or an archive"), (b"{\\rtf", "rich text")];

/// A file that has been read without errors.
pub struct InputFile {
    pub name: String,
    pub text: Rc<str>,
    pub model: Rc<Model>,
    /// The model's, and any about the flags.
    pub warnings: Vec<Diagnostic>,
}

/// How to read a text.
#[derive(Clone, Copy, Default)]
pub struct ReadingLimits {
    pub timeout: Option<Duration>,
    /// Whether errors are also written as JSON.
    pub json: bool,
}

pub fn read(path: &Path, limits: ReadingLimits) -> Result<InputFile, CommandError> {
    let is_piped = path == Path::new("-");
    let name = if is_piped { "<stdin>".into() } else { printable(&path.display().to_string()) };
    let unreadable = |error: std::io::Error| format!("cannot read {name}: {error}");
    let source: Box<dyn Read> =
        if is_piped { Box::new(std::io::stdin()) } else { Box::new(File::open(path).map_err(unreadable)?) };
    let mut bytes = vec![];
    // UTF-32 with CRLF takes up to eight bytes for one of the text.
    source.take(8 * TEXT_BYTES as u64 + 16).read_to_end(&mut bytes).map_err(unreadable)?;
    if let Some((_, kind)) = DOCUMENTS.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(format!("{name} is {kind}, not plain text; paste the model into a text file").into());
    }
    read_text(&name, decode(&bytes), limits)
}

/// The reader cannot pause, so it runs on a thread that can be left behind when time is up.
pub fn read_text(name: &str, text: String, limits: ReadingLimits) -> Result<InputFile, CommandError> {
    let (origin, time) = (Origin::of_file(name), limits.timeout.map(|limit| limit.max(LEAST_TIME_TO_READ)));
    let (sender, receiver) = std::sync::mpsc::channel();
    let work = move || _ = sender.send((read_model(&text, check::parse(&text, time), origin), text));
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work).map_err(|error| error.to_string())?;
    match receiver.recv_timeout(time.unwrap_or(Duration::MAX)) {
        Ok((model, text)) => accept(model, name.into(), text, limits),
        Err(RecvTimeoutError::Disconnected) => std::panic::resume_unwind(thread.join().expect_err("it sent nothing")),
        Err(RecvTimeoutError::Timeout) => {
            let reason = format!("out of time while reading {name}");
            print(&if limits.json { json::unread(&reason) } else { String::new() })?;
            Err(CommandError::undecided(Undecided::Refused(reason)))
        }
    }
}

/// The same file with some formulas, and with all that running it by hand needs.
pub fn explored(source: &InputFile, formulas: &[String], options: &Options) -> Result<ExploredText, CommandError> {
    let (text, origin) = (&*source.text, Origin::of_file(&source.name));
    Ok(with_a_large_stack(|| ExploredText::read(text, origin, formulas, 0, options.timeout))?)
}

/// Two formulas from the command line, as one text in which the second starts a line.
pub fn read_pair(first: &str, second: &str, limits: ReadingLimits) -> Result<InputFile, CommandError> {
    let text = format!("{first}\n{second}");
    accept(Model::of_pair(&text, first.len() + 1), "<formulas>".into(), text, limits)
}

fn accept(
    model: Result<Model, Vec<Diagnostic>>,
    name: String,
    text: String,
    limits: ReadingLimits,
) -> Result<InputFile, CommandError> {
    let model = model.map_err(|diagnostics| {
        show(&diagnostics, &name, &text);
        if limits.json {
            eprint!("{}", json::errors(&diagnostics, &text));
        }
        CommandError { message: None, exit: Exit::BadInput }
    })?;
    show(model.warnings(), &name, &text);
    Ok(InputFile { warnings: model.warnings().to_vec(), name, text: text.into(), model: model.into() })
}

pub fn show(diagnostics: &[Diagnostic], name: &str, text: &str) {
    let (mut shown, warnings): (Vec<&Diagnostic>, Vec<&Diagnostic>) =
        diagnostics.iter().partition(|found| found.is_error());
    shown.extend(warnings);
    shown.truncate(MOST_SHOWN);
    shown.sort();
    for diagnostic in shown {
        let range = diagnostic.range();
        let (line, column) = diagnostic.line_and_column(text);
        let start = text[..range.start].rfind('\n').map_or(0, |newline| newline + 1);
        let end = text[range.start..].find('\n').map_or(text.len(), |newline| range.start + newline);
        let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
        let group = Group::with_title(level.primary_title(printable(diagnostic.message())));
        let group = if range.end == 0 || end - start > LONGEST_LINE {
            group.element(annotate_snippets::Origin::path(name).line(line).char_column(column))
        } else {
            let column = |offset: usize| printable(&text[start..offset]).len();
            let place = AnnotationKind::Primary.span(column(range.start)..column(range.end.min(end)));
            group.element(Snippet::source(printable(&text[start..end])).path(name).line_start(line).annotation(place))
        };
        let help = diagnostic.help().map(|help| Level::HELP.message(printable(help)));
        eprintln!("{}\n", Renderer::styled().render(&[group.elements(help)]));
    }
    if diagnostics.len() > MOST_SHOWN {
        eprintln!("{} more are not shown.", diagnostics.len() - MOST_SHOWN);
    }
}

/// The goal asked for by its name, or else all that are on offer.
pub fn choose<'a>(
    model: &Model,
    offered: Vec<(&'a str, Goal)>,
    wanted: Option<&str>,
) -> Result<Vec<(&'a str, Goal)>, CommandError> {
    let is_ocra = model.language == Language::Ocra;
    let Some(wanted) = wanted else {
        let advice = if is_ocra {
            "there is no contract to check: give one of the system's contracts a REFINEDBY"
        } else if !model.tasks.is_empty() {
            "this exercise has tasks, and no guarantee to check: to grade answers to it, use `altl grade`"
        } else if model.language == Language::Smv {
            "there is no property for this command: add an `LTLSPEC`"
        } else {
            "there is no guarantee to check: add one at the top level, as in `guarantee G (request -> F grant);`"
        };
        return if offered.is_empty() { Err(advice.into()) } else { Ok(offered) };
    };
    if let Some(&found) = offered.iter().find(|&&(name, _)| name == wanted) {
        return Ok(vec![found]);
    }
    let problem = match model.promises().find(|&id| model.promise(id).name == wanted) {
        _ if model.goal_named(wanted).is_some() => format!("`{wanted}` is not at the top level"),
        Some(_) if is_ocra => format!("`{wanted}` is trusted, since it has no REFINEDBY"),
        Some(_) => format!("`{wanted}` is trusted, since its component has no implementation to check it against"),
        None => format!("there is no guarantee `{wanted}`"),
    };
    let offered: Vec<&str> = offered.into_iter().map(|(name, _)| name).collect();
    let list = offered.join(", ");
    let advice = match closest(wanted, offered) {
        Some(near) => format!("did you mean `{near}`? The choices are: {list}"),
        None if list.is_empty() => "the model has none to choose from".into(),
        None => format!("choose one of: {list}"),
    };
    Err(format!("{problem}; {advice}").into())
}
