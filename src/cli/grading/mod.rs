//! `altl grade`: every submission against the instructor's own copy of the exercise.

mod class;
mod links;
mod marks;
mod results;
mod submissions;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::time::Duration;

use anstream::eprintln;

use super::arguments::GradeFlags;
use super::exit::{CommandError, Exit};
use super::input::{InputFile, ReadingLimits, read, read_text};
use super::output::{print, printable, write_to};
use super::progress::Tally;
use super::{json, terminal};
use crate::check::grading::{Answered, Grade, Submission};
use crate::check::report::Undecided;
use crate::collections::Map;
use crate::model::{Task, TaskKind};
use crate::present::drawing::shorten;
use crate::session::answer_natively;
use crate::session::worksheet::ReadAnswer;
use crate::syntax::{limits, shortened};
use class::{Class, HandedIn};
use results::{Graded, GradedSubmission};

struct Grader<'a> {
    exercise: &'a InputFile,
    timeout: Duration,
    /// By task and answer. A class gives few different answers.
    known: Map<(&'a str, String), Rc<Graded>>,
}

impl<'a> Grader<'a> {
    fn grade(&mut self, task: &'a Task, submission: &Submission) -> Rc<Graded> {
        let key = (task.name.as_str(), submission.given(&task.name).to_string());
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        }
        let graded = catch_unwind(AssertUnwindSafe(|| self.grade_afresh(task, submission)));
        let graded =
            Rc::new(graded.unwrap_or_else(|_| Grade::Unknown(Undecided::Internal("it panicked".into())).into()));
        if key.1.len() <= limits::ANSWER_BYTES {
            self.known.insert(key, graded.clone());
        }
        graded
    }

    fn grade_afresh(&self, task: &Task, submission: &Submission) -> Graded {
        let read = ReadAnswer::new(&self.exercise.text, &self.exercise.model, Some(self.timeout), task, submission);
        let grade = read.grade_by(|job| Some(answer_natively(&job.model, &job.request()))).expect("it is searched for");
        let Ok(Answered::Formula(text)) = submission.answer_to(task) else { return grade.into() };
        let warnings = read.diagnostics.into_iter().filter(|found| !found.is_error()).collect();
        Graded { grade, answer: Some(shorten(text, limits::ANSWER_BYTES)), warnings }
    }

    /// A task that `true` answers was hardly meant so.
    fn warn_of_empty_tasks(&mut self) {
        for task in &self.exercise.model.tasks {
            let mut accepts = |answer: &str| {
                let submission = Submission([(task.name.clone(), answer.into())].into_iter().collect());
                self.grade(task, &submission).grade == Grade::Correct
            };
            let fault = match task.kind {
                TaskKind::Means(_) if accepts("true") && accepts("false") => {
                    "the `assume`s contradict each other, so every answer is correct"
                }
                TaskKind::Fixes { .. } if accepts("true") => "its guarantee is valid already, so `true` is correct",
                _ => continue,
            };
            eprintln!("{}: task {}: {fault}", terminal::paint(terminal::DOUBTFUL, "warning"), printable(&task.name));
        }
    }

    fn grade_all(&mut self, HandedIn { source, answers, passed_over }: HandedIn) -> GradedSubmission {
        let tasks = &self.exercise.model.tasks;
        match answers {
            Ok(submission) => {
                let is_task = |name: &&String| tasks.iter().any(|task| task.name == **name);
                let ignored = submission.0.keys().filter(|name| !is_task(name)).map(|name| shortened(name)).collect();
                let results = tasks.iter().map(|task| self.grade(task, &submission)).collect();
                GradedSubmission { source, error: None, ignored, passed_over, results }
            }
            Err(error) => {
                let unreadable = Rc::new(Graded::from(Grade::Unreadable(error.clone())));
                let results = vec![unreadable; tasks.len()];
                GradedSubmission { source, error: Some(error), ignored: vec![], passed_over, results }
            }
        }
    }
}

pub fn run(flags: &GradeFlags) -> Result<Exit, CommandError> {
    let limits = ReadingLimits { timeout: None, json: flags.json };
    let exercise = match links::as_link(flags.exercise.as_os_str()) {
        Some(link) => read_text("<link>", links::exercise_in(link)?, limits)?,
        None => read(&flags.exercise, limits)?,
    };
    let tasks = &exercise.model.tasks;
    if tasks.is_empty() {
        return Err(
            format!("{} has no `task`; the exercise comes first, and then the submissions", exercise.name).into()
        );
    }
    if let Some(file) = flags.output.as_deref().filter(|file| submissions::is_submission(file)) {
        return Err(format!("{} is a submission, and would be overwritten", printable(&file.to_string_lossy())).into());
    }
    let mut grader = Grader { exercise: &exercise, timeout: flags.timeout, known: Map::default() };
    grader.warn_of_empty_tasks();
    let Class { submissions, empty_folders } = Class::read(&flags.submissions, &exercise);
    let count = submissions.len();
    let is_csv = flags.csv || flags.excel;
    let mut tally = Tally::new("graded", count);
    let mut class = vec![];
    for handed_in in submissions {
        let graded = grader.grade_all(handed_in);
        tally.aside(|| {
            if flags.json || is_csv {
                let warning = terminal::paint(terminal::DOUBTFUL, "warning");
                graded
                    .remark()
                    .iter()
                    .for_each(|remark| eprintln!("{warning}: {}: {}", graded.title(), printable(remark)));
                return Ok(());
            }
            print(&graded.text(tasks, count == 1))
        })?;
        class.push(graded);
        tally.count_one();
    }
    drop(tally);
    if flags.json {
        let submissions: serde_json::Value = class.iter().map(|graded| graded.json(tasks)).collect();
        let line =
            json::answer(serde_json::json!({"submissions": submissions}), &exercise.text, &exercise.warnings, vec![]);
        write_to(flags.output.as_deref(), &flags.exercise, line.as_bytes())?;
    } else if is_csv {
        write_to(flags.output.as_deref(), &flags.exercise, &marks::csv(tasks, &class, flags.excel))?;
    }
    if !empty_folders.is_empty() {
        let names: Vec<_> = empty_folders.iter().map(|folder| folder.to_string_lossy()).collect();
        return Err(format!("there is no submission in {}", printable(&names.join(", "))).into());
    }
    let is_unknown = |graded: &Rc<Graded>| matches!(graded.grade, Grade::Unknown(_));
    Ok(if class.iter().flat_map(|graded| &graded.results).any(is_unknown) { Exit::Undecided } else { Exit::Answered })
}
