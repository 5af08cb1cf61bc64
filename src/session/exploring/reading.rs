//! A text with formulas that the user asks about.

use std::time::Duration;

use crate::check::with_oracle;
use crate::logic::{Comparison, Connective, Function, Id, Node};
use crate::model::{Goal, Model, Origin, read_model};
use crate::syntax::{AddedFormulas, Diagnostic, Span};

pub struct ExploredText {
    pub model: Model,
    /// The places of the model are in this.
    pub whole: String,
    /// For each formula its node, or a sentence on its first error.
    pub added: Vec<Result<Id, String>>,
}

/// Whether it could be the name of a `define`.
pub fn is_name(formula: &str) -> bool {
    formula.starts_with(char::is_alphabetic) && formula.chars().all(|it| it.is_alphanumeric() || "_.[]".contains(it))
}

fn cause(error: &Diagnostic, whole: &str, place: Span) -> String {
    let column = 1 + whole[place.range().start..error.range().start.clamp(place.range().start, place.range().end)]
        .chars()
        .count();
    let help = error.help().map(|help| format!("; {help}")).unwrap_or_default();
    format!("at column {column}, {}{help}", error.message())
}

impl ExploredText {
    /// The first `terms` of the formulas may also be names of numbers or symbols. Fails only if the text has an error.
    pub fn read(
        text: &str,
        origin: Origin,
        formulas: &[String],
        terms: usize,
        timeout: Option<Duration>,
    ) -> Result<Self, String> {
        let mut texts = formulas.to_vec();
        let mut errors: Vec<Option<String>> = vec![None; texts.len()];
        loop {
            let added = AddedFormulas::new(text, &texts);
            let diagnostics =
                match read_model(&added.whole, with_oracle(timeout, |oracle| added.parse(text, oracle)), origin) {
                    Ok(model) => {
                        let node = |(index, error): (usize, Option<String>)| {
                            error.map_or_else(|| Ok(node_of(&model, index, texts[index] != formulas[index])), Err)
                        };
                        return Ok(Self {
                            added: errors.into_iter().enumerate().map(node).collect(),
                            model,
                            whole: added.whole,
                        });
                    }
                    Err(diagnostics) => diagnostics,
                };
            let error = diagnostics.iter().find(|found| found.is_error()).expect("a text without errors has a model");
            // An error may show only in a `define` that a formula is the first to use.
            let open = || (0..texts.len()).rev().filter(|&index| errors[index].is_none());
            let blamed = open().find(|&index| added.places[index].start <= error.span.start).or(open().next());
            let index = blamed.ok_or(error.message())?;
            let (formula, is_first_try) = (&formulas[index], texts[index] == formulas[index]);
            if index < terms && is_name(formula) && is_first_try {
                texts[index] = format!("{formula} = {formula}");
            } else {
                (errors[index], texts[index]) = (Some(cause(error, &added.whole, added.places[index])), "0 = 0".into());
            }
        }
    }

    /// The goals of the text itself.
    pub fn goals(&self) -> impl Iterator<Item = (&str, Goal)> {
        let added = Vec::from_iter((0..self.added.len()).map(AddedFormulas::name));
        self.model.goals().filter(move |(name, _)| !added.iter().any(|added| added == name))
    }

    /// A place of the text, on one line.
    pub fn quote(&self, place: Span) -> String {
        crate::syntax::shortened(&Vec::from_iter(self.whole[place.range()].split_whitespace()).join(" "))
    }

    pub fn line_of(&self, place: Span) -> usize {
        Diagnostic::warning(crate::syntax::Code::NoEffect, place, "").line_and_column(&self.whole).0
    }
}

/// A term was read as a comparison with itself.
fn node_of(model: &Model, index: usize, is_term: bool) -> Id {
    let Some(Goal::Promise(id)) = model.goal_named(&AddedFormulas::name(index)) else { unreachable!("it was added") };
    let formula = model.promise(id).formula;
    let inner = if let Node::Atom(term) = model.store[formula] { term } else { formula };
    match model.store[inner] {
        Node::Apply(Function::Compare(Comparison::Equal), term, _) | Node::Connect(Connective::Iff, term, _)
            if is_term =>
        {
            term
        }
        _ => formula,
    }
}
