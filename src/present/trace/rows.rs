//! The parts of a trace table: sections of rows of cells.

use super::plot::Plot;
use super::subject::Subject;
use crate::logic::{Truth, Type, VarId};
use crate::number::Number;
use crate::present::typeset::Typeset;
use crate::syntax::Span;

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    /// An input in the last state of a finite trace, or a component's formula at a step that it does not see.
    Absent,
    /// It depends on a value that the trace leaves out.
    Unknown,
    Level(bool),
    Value(String),
    Holds(bool),
    /// It holds weakly and fails strongly.
    Weakly,
    /// The run goes on, and may yet make it true or false.
    Open,
    /// An assumption fails here for the first time.
    Breach,
}

#[derive(Clone, Debug, PartialEq)]
pub enum RowKind {
    /// The step numbers and the loop.
    Ruler,
    /// The step numbers again, over rows that lie far from the ruler.
    Numbers,
    Heading,
    /// With the column from which the component never runs again.
    Run(Option<usize>),
    /// Which `step` its component takes, with the place of each in the text.
    Steps(Vec<Option<Span>>),
    Input,
    Output,
    /// A variable of a program that has no ports.
    State,
    /// One of the three readings of the formula above it.
    Reading,
    Formula {
        set: Typeset,
        depth: usize,
    },
    /// The global column of each local one.
    Links(Vec<usize>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub name: String,
    pub kind: RowKind,
    pub cells: Vec<Cell>,
    /// How its values are drawn, if not as a band.
    pub plot: Option<Plot>,
    /// The columns in which its component does not run.
    pub idle: Vec<bool>,
    /// The columns after which it breaks the frame condition. Of the ruler, the step that matters.
    pub flagged: Vec<usize>,
    /// What the user changes by editing it.
    pub variable: Option<VarId>,
    /// If it can be unfolded: its key, and whether it is.
    pub fold: Option<(String, bool)>,
}

/// One trace: the global one, or that of one component.
pub struct Section {
    pub title: String,
    pub rows: Vec<Row>,
    pub loop_start: Option<usize>,
    /// Whether it has neither a loop nor an end yet.
    pub is_open: bool,
    /// For each column, the state that it shows. A later pass of the loop shows a state again.
    pub states: Vec<usize>,
    /// For each global column, its own column at that moment.
    pub cursor: Vec<usize>,
}

impl Cell {
    pub fn of_truth(truth: Truth) -> Self {
        if truth == Truth::Unknown { Self::Unknown } else { Self::Holds(truth == Truth::Yes) }
    }

    pub fn of(subject: &Subject, ty: Type, value: Option<Number>) -> Self {
        match (ty, value) {
            (_, None) => Self::Unknown,
            (Type::Bool, Some(value)) => Self::Level(!value.is_zero()),
            (_, Some(value)) => Self::Value(subject.text(ty, &value)),
        }
    }

    pub fn is_present(&self) -> bool {
        *self != Self::Absent
    }

    /// As a table, or a screen reader, has it.
    pub fn text(&self) -> &str {
        match self {
            Self::Absent => "none",
            Self::Unknown => "?",
            Self::Level(true) | Self::Holds(true) => "true",
            Self::Level(false) | Self::Holds(false) => "false",
            Self::Value(text) => text,
            Self::Weakly => "weak",
            Self::Open => "open",
            Self::Breach => "first fails",
        }
    }
}

impl Row {
    pub fn new(name: &str, kind: RowKind) -> Self {
        let (cells, plot, idle, flagged, variable, fold) = Default::default();
        Self { name: name.into(), kind, cells, plot, idle, flagged, variable, fold }
    }

    /// As plain text.
    pub fn caption(&self) -> String {
        match &self.kind {
            RowKind::Formula { set, .. } if self.name.is_empty() => set.text(),
            RowKind::Formula { set, .. } => format!("{}: {}", self.name, set.text()),
            RowKind::Run(_) => format!("run({})", self.name),
            _ => self.name.clone(),
        }
    }
}
