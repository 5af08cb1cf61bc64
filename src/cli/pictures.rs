//! `--svg`, `--tikz` and `--diagram`: the page's pictures, with no browser.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use anstream::eprintln;

use super::arguments::PictureFlags;
use super::exit::CommandError;
use super::output::{printable, write_out};
use super::terminal::{DOUBTFUL, paint};
use crate::check::options::Options;
use crate::check::report::Run;
use crate::logic::BlockId;
use crate::model::{Goal, Model};
use crate::present::trace::subject::Subject;
use crate::present::trace::table::TraceTable;
use crate::present::wiring;

fn is_standard_output(path: &Path) -> bool {
    path == Path::new("-")
}

impl PictureFlags {
    fn targets(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.svg, &self.tikz, &self.diagram].into_iter().flatten()
    }

    pub fn takes_standard_output(&self) -> bool {
        self.targets().any(|path| is_standard_output(path))
    }

    /// The file to check. In `altl check --svg FILE` it stands where the picture's name could.
    pub fn settle(&mut self, file: Option<PathBuf>, is_json: bool) -> Result<PathBuf, CommandError> {
        let given: Vec<_> = [&mut self.svg, &mut self.tikz, &mut self.diagram].into_iter().flatten().collect();
        let file = match (file, <[_; 1]>::try_from(given)) {
            (Some(file), _) => file,
            (None, Ok([only])) => std::mem::replace(only, "-".into()),
            _ => return Err("name the file to check first, as in `altl check a.altl --svg a.svg --tikz a.tex`".into()),
        };
        if usize::from(is_json) + self.targets().filter(|path| is_standard_output(path)).count() > 1 {
            return Err("only one thing can go to standard output: name a file, as in `--svg trace.svg`".into());
        }
        match self.targets().find(|path| !is_standard_output(path) && holds_other_work(path)) {
            Some(path) => Err(format!("{} is not a picture, and would be overwritten", path.display()).into()),
            None => Ok(file),
        }
    }

    /// `trace` is looked for only if it is to be drawn.
    pub fn draw(
        &self,
        model: &Model,
        block: BlockId,
        options: &Options,
        trace: impl FnOnce() -> Option<(Goal, Run)>,
    ) -> Result<(), CommandError> {
        if let Some(path) = &self.diagram {
            let diagram = wiring::outline(model, block, None).map(|picture| picture.svg());
            write(path, diagram, "a diagram needs from 1 to 64 components")?;
        }
        if self.svg.is_none() && self.tikz.is_none() {
            return Ok(());
        }
        let picture = trace().and_then(|(goal, run)| {
            let subject = Subject::new(Rc::new(model.clone()), goal, options);
            let open = TraceTable::opened_at_first(&subject);
            Some(TraceTable::new(&subject, &subject.trace(&run).ok()?, &open, None).picture(&subject.name))
        });
        let why = "no result has a trace";
        self.svg.iter().try_for_each(|path| write(path, picture.as_ref().map(|picture| picture.svg()), why))?;
        self.tikz.iter().try_for_each(|path| write(path, picture.as_ref().map(|picture| picture.tikz()), why))
    }
}

/// Such as a model: `altl check --svg *.altl` must not replace the first of them.
fn holds_other_work(path: &Path) -> bool {
    let is_named_as_picture =
        path.extension().is_some_and(|ending| ["svg", "tex", "tikz"].iter().any(|known| ending == *known));
    let mut start = vec![];
    let is_read =
        path.is_file() && std::fs::File::open(path).and_then(|file| file.take(4).read_to_end(&mut start)).is_ok();
    is_read && !is_named_as_picture && !matches!(&start[..], b"" | b"<svg" | b"% A ")
}

fn write(path: &Path, picture: Option<String>, why_not: &str) -> Result<(), CommandError> {
    let name = printable(&path.display().to_string());
    match picture {
        None => {
            eprintln!("{}: nothing was drawn: {why_not}", paint(DOUBTFUL, "warning"));
            Ok(())
        }
        Some(text) if is_standard_output(path) => write_out(std::io::stdout().lock(), text.as_bytes()),
        Some(text) => std::fs::write(path, text).map_err(|error| format!("cannot write {name}: {error}").into()),
    }
}
