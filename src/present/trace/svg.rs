//! A timing diagram as a file of its own.

use super::rows::RowKind;
use super::table::TraceTable;
use super::timing::{LONGEST_NAME, MARGIN, MIDDLE, draw};
use crate::present::drawing::{Colour, Shape, escape_markup, rectangle, shorten, text_width};

/// A short trace gets columns this wide, and a longer one shares the room of `WIDE_COLUMNS` of them.
const EXPORTED_COLUMN: f64 = 100.0;
const WIDE_COLUMNS: usize = 10;

impl TraceTable {
    /// In the light colours.
    pub fn svg(&self, title: &str) -> String {
        let left = self.label_width() + 16.0;
        let column = self.column_width(self.sections[0].states.len().min(WIDE_COLUMNS) as f64 * EXPORTED_COLUMN);
        let mut width = left + self.sections[0].states.len() as f64 * column + MARGIN;
        let mut body = String::new();
        let mut y = 8.0;
        for (section, row) in
            self.sections.iter().flat_map(|section| section.rows.iter().map(move |row| (section, row)))
        {
            let (indent, caption) = match &row.kind {
                RowKind::Heading if matches!(row.fold, Some((_, false))) => continue,
                RowKind::Heading => (0, row.name.clone()),
                RowKind::Formula { depth, .. } => (*depth, row.caption()),
                _ => (0, String::new()),
            };
            if !caption.is_empty() {
                let x = 8.0 + indent as f64 * 14.0;
                width = width.max(x + text_width(&caption) + 8.0);
                body += &Shape::label_from(x, y + 14.0, caption, Colour::TEXT).markup();
                y += 24.0;
            }
            let (height, shapes) = draw(section, row, column);
            let name = shorten(&row.name, LONGEST_NAME);
            let label = match row.kind {
                RowKind::Input => Some((format!("in  {name}"), Colour::INPUT)),
                RowKind::Output => Some((format!("out {name}"), Colour::OUTPUT)),
                RowKind::Heading | RowKind::Formula { .. } => None,
                _ => Some((name, Colour::TEXT)),
            };
            body.extend(label.map(|(text, colour)| Shape::label_from(8.0, y + height - MIDDLE, text, colour).markup()));
            let shapes: String = shapes.iter().map(Shape::markup).collect();
            body += &format!("<g transform=\"translate({left} {y})\">\n{shapes}</g>\n");
            y += height;
        }
        let width = width.ceil();
        let height = y + 8.0;
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" \
             font-family=\"monospace\" font-size=\"12\" xml:space=\"preserve\">\n<title>{}</title>\n{}{body}</svg>\n",
            escape_markup(title),
            Shape::area(rectangle(0.0, 0.0, width, height), Colour::PAPER, 1.0).markup(),
        )
    }
}
