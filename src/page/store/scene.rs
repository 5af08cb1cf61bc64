//! What a link or a draft holds: the text, the options, the view, any edited trace, run or answers.

use std::rc::Rc;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::check::grading::Submission;
use crate::check::options::Options;
use crate::check::report::Run;
use crate::compose::{Assumptions, Technique};
use crate::engine::Engine;
use crate::model::Origin;
use crate::present::gallery::Selection;
use crate::present::trace::table::TraceLayout;
use crate::rewrite::{Mode, Rewriting};
use crate::session::exploring::view::Script;
use crate::session::plan::{Job, Plan};

/// The time limit of a check, unless the user sets another.
const DEFAULT_SECONDS: u32 = 30;

/// After the name of a goal, the focus that opens its explanation.
pub const WHY: &str = "(why)";

/// The check whose explanation this focus opens.
pub fn explained<'a>(plan: &'a Plan, focus: &str) -> Option<&'a Job> {
    let name = focus.strip_suffix(WHY)?;
    plan.entries.iter().map(|entry| &entry.check).find(|check| check.name == name)
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum View {
    #[default]
    Verdicts,
    Rewriting,
    Simulator,
    States,
    /// The paper's Table 1.
    Table,
    /// Those of an exercise, beside its source.
    Tasks,
}

/// A trace that the user has changed, and so no longer an answer of the checker.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Edited {
    pub guarantee: String,
    pub run: Run,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "Version1", into = "Version1")]
pub struct Scene {
    pub text: Rc<str>,
    pub origin: Origin,
    pub options: Options,
    pub view: View,
    /// The guarantee that is unfolded or being rewritten. With `None` the page chooses.
    pub focus: Option<String>,
    pub layout: TraceLayout,
    pub edited: Option<Rc<Edited>>,
    /// The simulator's.
    pub run: Option<Rc<Script>>,
    /// Those that were handed in. A student's own are kept apart, in `answers.rs`.
    pub answers: Option<Rc<Submission>>,
    /// Whether a text with tasks is in the editor, solutions and all.
    pub shows_source: bool,
    /// Whether it was given to a student, who is offered no way to the source of its tasks.
    pub is_for_students: bool,
}

impl Scene {
    pub fn new(text: &str) -> Self {
        Version1 { model: text.into(), ..Version1::default() }.into()
    }

    pub fn of_example(selection: Selection) -> Self {
        let view = match selection.example {
            example if example.opens_on_rewriting() => View::Rewriting,
            example if example.opens_on_simulator() => View::Simulator,
            _ => View::Verdicts,
        };
        let layout = TraceLayout { local: selection.example.local_trace().into(), has_readings: false };
        Self { view, layout, ..Self::new(&selection.text()) }
    }

    /// An edit that replaces most of a file's text leaves a text that is no longer that file.
    pub fn edit(&mut self, text: Rc<str>) {
        let start = self.text.bytes().zip(text.bytes()).take_while(|(old, new)| old == new).count();
        let end = self.text.bytes().rev().zip(text.bytes().rev()).take_while(|(old, new)| old == new).count();
        if 2 * (start + end) <= self.text.len() {
            self.origin = Origin::Typed;
        }
        self.text = text;
        self.shows_source = true;
    }

    /// An exercise then opens as a student sees it, and with no answers.
    pub fn for_sharing(&self) -> Self {
        Self { answers: None, shows_source: false, ..self.clone() }
    }

    /// Of an exercise. What its author had open stays out: a trace may be a solution, and a focus would hide tasks.
    pub fn for_students(&self) -> Self {
        Self { options: self.options.clone(), is_for_students: true, ..Self::new(&self.text) }
    }

    /// Whether the user's work is the same, however it is checked and shown.
    pub fn has_work_of(&self, other: &Self) -> bool {
        self.text == other.text && self.edited == other.edited && self.run == other.run && self.answers == other.answers
    }
}

/// The stored form, apart from [`Options`] so that it never changes by accident. Fields may be added; none may change.
#[derive(Serialize, Deserialize)]
#[serde(default)]
struct Version1 {
    model: String,
    #[serde(skip_serializing_if = "is_typed")]
    origin: Origin,
    mode: Mode,
    rewriting: Rewriting,
    engine: Engine,
    bound: Option<usize>,
    seconds: Option<u32>,
    finite: bool,
    flat: bool,
    technique: Technique,
    assumptions: Assumptions,
    #[serde(rename = "async")]
    asynchronous: bool,
    view: View,
    focus: Option<String>,
    #[serde(skip_serializing_if = "String::is_empty")]
    local: String,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    readings: bool,
    edited: Option<Edited>,
    #[serde(skip_serializing_if = "Option::is_none")]
    run: Option<Rc<Script>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    answers: Option<Submission>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    source: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    student: bool,
}

fn is_typed(origin: &Origin) -> bool {
    *origin == Origin::Typed
}

impl Default for Version1 {
    fn default() -> Self {
        let options = Options { timeout: Some(Duration::from_secs(DEFAULT_SECONDS.into())), ..Options::default() };
        Scene {
            text: "".into(),
            origin: Origin::Typed,
            options,
            view: View::default(),
            focus: None,
            layout: TraceLayout::default(),
            edited: None,
            run: None,
            answers: None,
            shows_source: false,
            is_for_students: false,
        }
        .into()
    }
}

impl From<Scene> for Version1 {
    fn from(
        Scene { text, origin, options, view, focus, layout, edited, run, answers, shows_source, is_for_students }: Scene,
    ) -> Self {
        let Options { mode, rewriting, engine, bound, timeout, finite, flat, technique, assumptions, asynchronous } =
            options;
        let model = text.to_string();
        let edited = edited.map(Rc::unwrap_or_clone);
        let seconds = timeout.map(|limit| limit.as_secs() as u32);
        Self {
            model,
            origin,
            mode,
            rewriting,
            engine,
            bound,
            seconds,
            finite,
            flat,
            technique,
            assumptions,
            asynchronous,
            view,
            focus,
            local: layout.local,
            readings: layout.has_readings,
            edited,
            run,
            answers: answers.map(Rc::unwrap_or_clone),
            source: shows_source,
            student: is_for_students,
        }
    }
}

impl From<Version1> for Scene {
    fn from(stored: Version1) -> Self {
        let Version1 {
            mode,
            rewriting,
            engine,
            bound,
            finite,
            flat,
            technique,
            assumptions,
            asynchronous,
            view,
            focus,
            ..
        } = stored;
        let timeout = stored.seconds.map(|seconds| Duration::from_secs(seconds.into()));
        let options =
            Options { mode, rewriting, engine, bound, timeout, finite, flat, technique, assumptions, asynchronous };
        // The editor counts every line ending as one character.
        let text = stored.model.replace("\r\n", "\n").replace('\r', "\n").into();
        Self {
            text,
            origin: stored.origin,
            options,
            view,
            focus,
            layout: TraceLayout { local: stored.local, has_readings: stored.readings },
            edited: stored.edited.map(Rc::new),
            run: stored.run,
            answers: stored.answers.map(Rc::new),
            shows_source: stored.source && !stored.student,
            is_for_students: stored.student,
        }
    }
}

/// One text that the user has worked on, as the browser's storage keeps it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "version")]
pub enum Draft {
    /// `saved` is in milliseconds since 1970.
    #[serde(rename = "1")]
    Version1 {
        saved: f64,
        scene: Scene,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        file: Option<String>,
    },
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_keeps_its_origin_until_its_text_is_replaced() {
        let mut scene = Scene { origin: Origin::Black, ..Scene::new("Gp & (a -> b)") };
        scene.edit("Gp & (a -> c)".into());
        assert_eq!(scene.origin, Origin::Black);
        scene.edit("G (req -> Fgrant)".into());
        assert_eq!(scene.origin, Origin::Typed);
    }

    #[test]
    fn a_draft_of_version_1_still_opens() {
        let stored = r#"{"version":"1","saved":1797865200000.0,"scene":{"model":"G p","mode":"trr+f","seconds":null}}"#;
        let Draft::Version1 { saved, scene, file } = serde_json::from_str(stored).unwrap();
        assert_eq!((saved, &*scene.text, file), (1_797_865_200_000.0, "G p", None));
        assert_eq!((scene.options.mode, scene.options.timeout), (Mode::Fair, None));
        assert!(serde_json::from_str::<Draft>(&stored.replacen('1', "2", 1)).is_err());
    }
}
