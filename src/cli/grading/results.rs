//! The grades of one submission, as JSON and for a person.

use std::rc::Rc;

use serde_json::{Value, json};

use crate::check::grading::{Grade, Mistake};
use crate::check::report::conflict_json;
use crate::cli::json::diagnostic;
use crate::cli::output::printable;
use crate::cli::terminal::{BAD, DOUBTFUL, GOOD, cited, paint};
use crate::model::Task;
use crate::present::drawing::shorten;
use crate::present::trace::text::table;
use crate::session::wording::{feedback, phrases};
use crate::syntax::Diagnostic;

/// A link is far longer than a line.
const LONGEST_TITLE: usize = 100;
const MOST_IGNORED_NAMED: usize = 6;

pub struct Graded {
    pub grade: Grade,
    /// If it is a formula.
    pub answer: Option<String>,
    /// About that formula.
    pub warnings: Vec<Diagnostic>,
}

impl From<Grade> for Graded {
    fn from(grade: Grade) -> Self {
        Self { grade, answer: None, warnings: vec![] }
    }
}

pub struct GradedSubmission {
    pub source: String,
    /// Why none of it could be read.
    pub error: Option<String>,
    /// The names in it that no task has.
    pub ignored: Vec<String>,
    /// The other files in the student's folder.
    pub passed_over: Vec<String>,
    /// One for each task.
    pub results: Vec<Rc<Graded>>,
}

impl Graded {
    fn json(&self, task: &Task) -> Value {
        let mut result = json!({"name": task.name, "grade": self.grade.word()});
        self.grade.why().into_iter().for_each(|why| result["why"] = why.into());
        let violations = if let Grade::Wrong(fault) = &self.grade { feedback::evidence(fault) } else { vec![] };
        result["traces"] = violations.iter().map(|(_, found)| json!(found.trace)).collect();
        result["steps"] = violations.iter().map(|(_, found)| found.step).collect();
        match &self.grade {
            Grade::Wrong(Mistake::TooStrict { premises, smallest }) => {
                result["conflict"] = conflict_json(premises, *smallest)
            }
            Grade::Wrong(Mistake::BreaksAPremise { premise, step, .. }) => {
                (result["premise"], result["step"]) = (json!(premise), json!(step));
            }
            _ => {}
        }
        if let Some(answer) = &self.answer {
            result["answer"] = json!(answer);
            result["warnings"] = self.warnings.iter().map(|warning| diagnostic(warning, answer)).collect();
        }
        result
    }

    fn text(&self, task: &Task, with_evidence: bool) -> String {
        let style = match self.grade {
            Grade::Correct => GOOD,
            Grade::Wrong(_) => BAD,
            _ => DOUBTFUL,
        };
        let why = self.grade.why().filter(|_| self.grade != Grade::Unanswered).map(|why| format!(": {why}"));
        let mut details = why.unwrap_or_default() + "\n";
        details.extend(self.warnings.iter().map(|warning| format!("    warning: {warning}\n")));
        match &self.grade {
            _ if !with_evidence => {}
            Grade::Wrong(Mistake::TooStrict { premises, .. }) => {
                details += &format!("    These premises conflict:\n{}", cited(premises));
            }
            Grade::Wrong(Mistake::BreaksAPremise { story, .. }) => {
                details += &format!("    {}\n", phrases::sentence(story))
            }
            Grade::Wrong(fault) => details.extend(
                feedback::evidence(fault)
                    .iter()
                    .map(|(says, found)| format!("    {says}\n\n{}\n", table(&found.trace))),
            ),
            _ => {}
        }
        format!("  {}: {}{}", task.name, paint(style, self.grade.word()), printable(&details))
    }
}

impl GradedSubmission {
    pub fn correct(&self) -> usize {
        self.results.iter().filter(|graded| graded.grade == Grade::Correct).count()
    }

    pub fn title(&self) -> String {
        printable(&shorten(&self.source, LONGEST_TITLE))
    }

    /// What the instructor should know of the submission as a whole.
    pub fn remark(&self) -> Option<String> {
        let about = |what: &str, names: &[String]| {
            let listed = phrases::list(names.iter().map(|name| format!("`{name}`")), MOST_IGNORED_NAMED);
            (!names.is_empty()).then(|| format!("{what} {listed}"))
        };
        let remarks =
            [about("the exercise has no task for", &self.ignored), about("the folder also has", &self.passed_over)];
        self.error.clone().or(remarks.into_iter().flatten().reduce(|first, second| format!("{first}, and {second}")))
    }

    pub fn json(&self, tasks: &[Task]) -> Value {
        let results: Value = self.results.iter().zip(tasks).map(|(graded, task)| graded.json(task)).collect();
        let mut submission = json!({"source": self.source, "results": results, "ignored": self.ignored});
        self.error.iter().for_each(|error| submission["error"] = json!(error));
        if !self.passed_over.is_empty() {
            submission["passed_over"] = json!(self.passed_over);
        }
        submission
    }

    pub fn text(&self, tasks: &[Task], with_evidence: bool) -> String {
        let mut text = format!("{}: {} of {} correct\n", self.title(), self.correct(), tasks.len());
        text.extend(self.remark().map(|remark| format!("  {}\n", paint(DOUBTFUL, &printable(&remark)))));
        let results = self.results.iter().zip(tasks).filter(|_| self.error.is_none());
        text.extend(results.map(|(graded, task)| graded.text(task, with_evidence)));
        text
    }
}
