//! A whole timing diagram as one picture.

use super::rows::RowKind;
use super::table::TraceTable;
use super::timing::{LONGEST_NAME, MARGIN, MIDDLE, draw};
use crate::present::drawing::{Colour, Shape, shorten, text_width};
use crate::present::picture::Picture;

/// A short trace gets columns this wide, and a longer one shares the room of `WIDE_COLUMNS` of them.
const EXPORTED_COLUMN: f64 = 100.0;
const WIDE_COLUMNS: usize = 10;

impl TraceTable {
    /// `name` is that of the result.
    pub fn picture(&self, name: &str) -> Picture {
        let left = self.label_width() + 16.0;
        let column = self.column_width(self.sections[0].states.len().min(WIDE_COLUMNS) as f64 * EXPORTED_COLUMN);
        let mut width = left + self.sections[0].states.len() as f64 * column + MARGIN;
        let mut groups = Vec::new();
        let mut labels = Vec::new();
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
                labels.push(Shape::label_from(x, y + 14.0, caption, Colour::TEXT));
                y += 24.0;
            }
            let (height, shapes) = draw(section, row, column);
            let name = shorten(&row.name, LONGEST_NAME);
            let label = match row.kind {
                RowKind::Input => Some((format!("in  {name}"), Colour::INPUT)),
                RowKind::Output => Some((format!("out {name}"), Colour::OUTPUT)),
                RowKind::State => Some((name, Colour::OUTPUT)),
                RowKind::Reading => Some((format!("  {name}"), Colour::MUTED)),
                RowKind::Heading | RowKind::Formula { .. } => None,
                _ => Some((name, Colour::TEXT)),
            };
            labels.extend(label.map(|(text, colour)| Shape::label_from(8.0, y + height - MIDDLE, text, colour)));
            groups.push(((left, y), shapes));
            y += height;
        }
        groups.push(((0.0, 0.0), labels));
        Picture { title: format!("A trace for {name}"), width: width.ceil(), height: y + 8.0, groups }
    }
}
