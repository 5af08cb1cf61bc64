//! A number that changes, as a small step plot over its values.

use crate::number::Number;
use crate::present::drawing::{Colour, Shape, shorten};

/// In pixels, from the top of the lane.
const HIGHEST: f64 = 5.0;
const LOWEST: f64 = 27.0;
const VALUES: f64 = 38.0;
const LINE_OF_TEXT: f64 = 15.0;
const LEVELS: i64 = 44;

#[derive(Clone, Debug, PartialEq)]
pub struct Plot {
    /// For each column, from 0 for the least value to [`LEVELS`] for the greatest.
    levels: Vec<Option<i64>>,
    drift: Option<Number>,
}

pub fn signed(drift: &Number) -> String {
    format!("{}{drift}", if drift.is_positive() { "+" } else { "" })
}

impl Plot {
    /// `None` if the number never changes.
    pub fn of(values: &[Option<Number>], drift: Option<&Number>) -> Option<Self> {
        let (least, greatest) = values.iter().flatten().min().zip(values.iter().flatten().max())?;
        (least != greatest || drift.is_some()).then_some(())?;
        let level = |value: &Number| match greatest - least {
            span if span.is_zero() => Some(LEVELS / 2),
            span => (&(&(value - least) * &LEVELS.into()) / &span).floor().to_i64(),
        };
        Some(Self { levels: values.iter().map(|value| level(value.as_ref()?)).collect(), drift: drift.cloned() })
    }

    /// Its height and its shapes. `texts` has those of the columns that are present, and is cut to `longest`.
    pub fn draw(&self, texts: &[Option<&str>], colour: Colour, column: f64, longest: usize) -> (f64, Vec<Shape>) {
        let (mut line, mut filled, mut labels) = (String::new(), String::new(), vec![]);
        let mut is_joined = false;
        for (at, (level, text)) in self.levels.iter().zip(texts).enumerate() {
            let left = at as f64 * column;
            let level = level.filter(|_| text.is_some());
            if let Some(level) = level {
                let y = LOWEST - (LOWEST - HIGHEST) * level as f64 / LEVELS as f64;
                line += &format!("{}{left} {y}h{column}", if is_joined { 'L' } else { 'M' });
                filled += &format!("M{left} {y}h{column}V{}H{left}z", LOWEST + 2.0);
            }
            is_joined = level.is_some();
            let text = text.map(|text| shorten(text, longest));
            labels.extend(text.map(|text| Shape::label(left + column / 2.0, VALUES, text, Colour::TEXT)));
        }
        labels.extend(self.drift.iter().map(|drift| Shape::Text {
            x: self.levels.len() as f64 * column - 4.0,
            y: VALUES + LINE_OF_TEXT,
            text: format!("{} each time round", shorten(&signed(drift), longest)),
            colour: Colour::ACCENT,
            anchor: "end",
        }));
        let height = VALUES + 9.0 + if self.drift.is_some() { LINE_OF_TEXT } else { 0.0 };
        (
            height,
            [Shape::area(filled, colour, 0.12), Shape::line(line, colour, 1.5)].into_iter().chain(labels).collect(),
        )
    }
}
