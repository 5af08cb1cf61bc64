//! Formulas that a user asks about, which are read with the names of a text. Each is parsed apart from the text, so
//! that nothing in it can become a declaration.

use super::ast::{Declaration, Name};
use super::{Language, Source, Span, altl, ocra, smv};
use crate::logic::Oracle;

pub struct AddedFormulas {
    /// The text, and then each formula on a line of its own. The places of the model are in this.
    pub whole: String,
    pub places: Vec<Span>,
}

impl AddedFormulas {
    pub fn new(text: &str, formulas: &[String]) -> Self {
        let mut whole = text.to_string();
        let add = |formula: &String| {
            whole.extend(["\n", formula]);
            Span::new(whole.len() - formula.len(), whole.len())
        };
        let places = formulas.iter().map(add).collect();
        Self { whole, places }
    }

    /// The name of the guarantee that a formula becomes. No text can spell it.
    pub fn name(index: usize) -> String {
        format!("\"added {index}\"")
    }

    /// Each formula's name, and the formula after as many spaces as put it at its place.
    fn padded(&self) -> impl Iterator<Item = (Name, String)> {
        self.places.iter().enumerate().map(|(index, &place)| {
            (Name::new(Self::name(index), place), " ".repeat(place.range().start) + &self.whole[place.range()])
        })
    }

    /// `text` has no errors. The arms of an SMV file's `case`s are kept too.
    pub fn parse(&self, text: &str, oracle: Oracle) -> Source {
        let language = Language::of(text);
        if language == Language::Smv {
            let (file, program, diagnostics) =
                smv::parse_with(text, Some((&self.whole, self.padded().collect())), oracle);
            return Source { file, program, diagnostics };
        }
        let mut source = super::parse(text, oracle);
        let body = &mut source.file.bodies[0];
        let stands_alone = body.iter().any(|(found, _)| matches!(found, Declaration::Formula(..)));
        for (name, padded) in self.padded() {
            let (formula, diagnostics) =
                if language == Language::Ocra { ocra::parse_formula(&padded) } else { altl::parse_formula(&padded) };
            source.diagnostics.extend(diagnostics);
            let (place, declare) =
                (name.span, if stands_alone { Declaration::Formula } else { Declaration::Guarantee });
            body.extend(formula.map(|formula| (declare(Some(name), formula), place)));
        }
        source
    }
}
