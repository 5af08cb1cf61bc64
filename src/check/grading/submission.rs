//! A student's answers, as a file, a link and the browser's storage hold them: a JSON object from task names to answers.

use indexmap::IndexMap;
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::Value;

use super::grade::Grade;
use crate::check::report::Run;
use crate::model::{PromiseId, Task, TaskKind};
use crate::syntax::shortened;

/// No task can have this name. An object without it is of version 1.
const VERSION_KEY: &str = "$version";
const VERSION: u64 = 1;
/// It may quote a huge value.
const LONGEST_CAUSE: usize = 200;

/// Each answer stays as it came, so that a damaged one costs only its own task.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Submission(pub IndexMap<String, Value>);

/// An answer of the kind that its task asks for.
pub enum Answered<'a> {
    Formula(&'a str),
    /// With the guarantee that it is to refute.
    Trace(PromiseId, Box<Run>),
}

impl Submission {
    /// `Null` if there is none.
    pub fn given(&self, task: &str) -> &Value {
        self.0.get(task).unwrap_or(&Value::Null)
    }

    /// Or else its grade.
    pub fn answer_to(&self, task: &Task) -> Result<Answered<'_>, Grade> {
        let unreadable = |error: &str| Grade::Unreadable(error.into());
        match (self.given(&task.name), &task.kind) {
            (Value::Null, _) => Err(Grade::Unanswered),
            (Value::String(text), _) if text.trim().is_empty() => Err(Grade::Unanswered),
            (run @ Value::Object(_), &TaskKind::Refutes(goal)) => serde_json::from_str(&run.to_string())
                .map(|run| Answered::Trace(goal, run))
                .map_err(|error| unreadable(&format!("this is not a trace: {}", cause(&error)))),
            (_, TaskKind::Refutes(_)) => Err(unreadable("this task asks for a trace, with `steps` and `loop`")),
            (Value::String(text), _) => Ok(Answered::Formula(text)),
            _ => Err(unreadable("this task asks for a formula, in quotes")),
        }
    }
}

/// Without the place, which is in a text that the student never saw.
fn cause(error: &serde_json::Error) -> String {
    error.to_string().split(" at line ").next().unwrap_or_default().chars().take(LONGEST_CAUSE).collect()
}

impl Serialize for Submission {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let version = Value::from(VERSION);
        let answers = self.0.iter().map(|(task, answer)| (task.as_str(), answer));
        serializer.collect_map([(VERSION_KEY, &version)].into_iter().chain(answers))
    }
}

struct SubmissionVisitor;

impl<'de> Visitor<'de> for SubmissionVisitor {
    type Value = Submission;

    fn expecting(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str("an object from task names to answers")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Submission, A::Error> {
        use serde::de::Error;
        let mut answers = IndexMap::new();
        while let Some((task, answer)) = entries.next_entry::<String, Value>()? {
            if answers.get(&task).is_some_and(|earlier| *earlier != answer) {
                return Err(A::Error::custom(format!("it has two answers to `{}`", shortened(&task))));
            }
            answers.insert(task, answer);
        }
        match answers.shift_remove(VERSION_KEY) {
            Some(version) if version != VERSION => Err(A::Error::custom("it was made by a newer version of altl")),
            _ => Ok(Submission(answers)),
        }
    }
}

impl<'de> Deserialize<'de> for Submission {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(SubmissionVisitor)
    }
}
