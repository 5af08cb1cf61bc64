//! The rows of a trace table as a timing diagram.

use super::rows::{Cell, Row, RowKind, Section};
use super::table::TraceTable;
use crate::present::drawing::{CHARACTER, Colour, Shape, rectangle, shorten, text_width};

/// In pixels, like all lengths here. Wide enough for a finger, and for the word "runs".
const NARROWEST_COLUMN: f64 = 44.0;
const RUN_COLUMN: f64 = 56.0;
/// In characters. Longer ones are cut short, so that one name or value cannot widen the whole diagram.
pub const LONGEST_NAME: usize = 16;
const LONGEST_VALUE: usize = 14;
/// To the right of the last column, for the end of a finite trace.
pub const MARGIN: f64 = 6.0;
/// The height of a lane, and the two levels of a Boolean in it.
const LANE: f64 = 26.0;
const HIGH: f64 = 5.0;
const LOW: f64 = LANE - HIGH;
/// The height of the ruler, and of the arrows of a projection.
const TALL_ROW: f64 = 44.0;
pub const MIDDLE: f64 = LANE / 2.0;
/// Half the width of an edge.
const SLOPE: f64 = 3.0;

impl TraceTable {
    fn rows(&self) -> impl Iterator<Item = &Row> {
        self.sections.iter().flat_map(|section| &section.rows)
    }

    pub fn label_width(&self) -> f64 {
        let names = self
            .rows()
            .filter(|row| matches!(row.kind, RowKind::Input | RowKind::Output | RowKind::State | RowKind::Run(_)));
        (names.map(|row| text_width(&shorten(&row.name, LONGEST_NAME))).fold(52.0, f64::max) + 44.0).round()
    }

    /// As wide as there is room for, and no narrower than its values.
    pub fn column_width(&self, room: f64) -> f64 {
        let values = self.rows().flat_map(|row| &row.cells).filter(|cell| matches!(cell, Cell::Value(_)));
        let longest = values.map(|cell| cell.text().chars().count().min(LONGEST_VALUE)).max().unwrap_or(0);
        let shared = ((room - MARGIN) / self.sections[0].states.len() as f64).max(NARROWEST_COLUMN);
        // The steps of a run keep their places as it grows.
        let shared = if self.sections[0].is_open { RUN_COLUMN } else { shared };
        shared.max(longest as f64 * CHARACTER + 14.0).floor()
    }

    pub fn shows(&self, wanted: &Cell) -> bool {
        self.rows().any(|row| row.cells.contains(wanted))
    }
}

/// The stretches of equal neighbours, each with its first index and the one after its last.
fn stretches<T: PartialEq>(items: &[T]) -> impl Iterator<Item = (f64, f64, &T)> {
    items.chunk_by(T::eq).scan(0.0, |start, chunk| {
        let from = std::mem::replace(start, *start + chunk.len() as f64);
        Some((from, *start, &chunk[0]))
    })
}

/// A row's height and its shapes.
pub fn draw(section: &Section, row: &Row, column: f64) -> (f64, Vec<Shape>) {
    let signal = |colour| match &row.plot {
        Some(plot) => {
            let texts = Vec::from_iter(row.cells.iter().map(|cell| cell.is_present().then(|| cell.text())));
            plot.draw(&texts, colour, column, LONGEST_VALUE)
        }
        None => (LANE, wave(&row.cells, colour, column)),
    };
    let (height, own) = match &row.kind {
        RowKind::Heading => return (0.0, Vec::new()),
        RowKind::Ruler => return ruler(section, &row.flagged, column),
        RowKind::Numbers => (LANE, numbers(section, column, MIDDLE)),
        RowKind::Links(links) => return (TALL_ROW, vec![projection(links, column, TALL_ROW)]),
        RowKind::Run(stop) => (LANE, runs(&row.cells, *stop, column)),
        RowKind::Steps(_) => (LANE, wave(&row.cells, Colour::ACCENT, column)),
        RowKind::Input => signal(Colour::INPUT),
        RowKind::Output | RowKind::State => signal(Colour::OUTPUT),
        RowKind::Formula { .. } | RowKind::Reading => (LANE, wave(&row.cells, Colour::MUTED, column)),
    };
    let idle = stretches(&row.idle).filter(|stretch| *stretch.2);
    let shade = idle.map(|(from, to, _)| rectangle(from * column, 0.0, (to - from) * column, height)).collect();
    let grid = (0..=section.states.len()).map(|at| format!("M{} 0v{height}", at as f64 * column + 0.5)).collect();
    let mut shapes = vec![Shape::area(shade, Colour::SHADE, 1.0), Shape::line(grid, Colour::RULE, 1.0)];
    shapes.extend((!section.is_open).then(|| match section.loop_start {
        Some(start) => Shape::dashes(format!("M{} 0v{height}", start as f64 * column + 0.5), Colour::ACCENT),
        None => Shape::line(format!("M{} 0v{height}", section.states.len() as f64 * column + 1.5), Colour::TEXT, 3.0),
    }));
    shapes.extend(own);
    shapes.extend(row.flagged.iter().flat_map(|&at| warning_sign((at + 1) as f64 * column - 4.0)));
    (height, shapes)
}

fn warning_sign(x: f64) -> [Shape; 2] {
    [Shape::area(format!("M{x} 2l10 20h-20z"), Colour::WARNING, 1.0), Shape::label(x, 15.0, "!", Colour::PAPER)]
}

fn numbers(section: &Section, column: f64, y: f64) -> Vec<Shape> {
    let number = |(at, &state): (usize, &usize)| {
        let text = if at == state { at.to_string() } else { format!("{at}={state}") };
        Shape::label((at as f64 + 0.5) * column, y, text, Colour::MUTED)
    };
    section.states.iter().enumerate().map(number).collect()
}

fn ruler(section: &Section, marked: &[usize], column: f64) -> (f64, Vec<Shape>) {
    let mark =
        |&at: &usize| Shape::area(rectangle(at as f64 * column + 1.0, 20.0, column - 1.0, 22.0), Colour::WARNING, 0.22);
    let mut shapes: Vec<Shape> = marked.iter().map(mark).chain(numbers(section, column, 31.0)).collect();
    let end = section.states.len() as f64 * column;
    match section.loop_start.map(|start| (start as f64 * column).max(5.0) + 0.5) {
        Some(start) => {
            let middle = (start + end) / 2.0;
            let out = middle + 16.0;
            let back = middle - 16.0;
            let arrow = format!("M{end} 38V14q0 -6 -6 -6H{out}M{back} 8H{}q-6 0 -6 6V38m-4 -6l4 6l4 -6", start + 6.0);
            shapes.extend([Shape::line(arrow, Colour::ACCENT, 1.5), Shape::label(middle, 8.0, "loop", Colour::ACCENT)]);
        }
        None if section.is_open => {}
        None => {
            let bar = Shape::line(format!("M{} 4V{TALL_ROW}", end + 1.5), Colour::TEXT, 3.0);
            shapes.extend([bar, Shape::label(end - 16.0, 10.0, "end", Colour::TEXT)]);
        }
    }
    (TALL_ROW, shapes)
}

/// The arrows of the paper's figure, from each global state that a component sees to its own.
fn projection(links: &[usize], column: f64, height: f64) -> Shape {
    let arrow = |(own, &global): (usize, &usize)| {
        let [from, to] = [global, own].map(|at| (at as f64 + 0.5) * column);
        format!("M{from} 0C{from} 24 {to} 12 {to} {}m-4 -6l4 6l4 -6", height - 2.0)
    };
    Shape::line(links.iter().enumerate().map(arrow).collect(), Colour::INPUT, 1.25)
}

fn runs(cells: &[Cell], stop: Option<usize>, column: f64) -> Vec<Shape> {
    let lefts = (0..cells.len()).filter(|&at| cells[at] == Cell::Level(true)).map(|at| at as f64 * column);
    let blocks = lefts.clone().map(|left| rectangle(left + 3.0, HIGH - 1.0, column - 5.0, LOW - HIGH + 2.0));
    let mut shapes =
        Vec::from_iter(blocks.reduce(|all, block| all + &block).map(|it| Shape::area(it, Colour::ACCENT, 0.16)));
    shapes.extend(lefts.map(|left| Shape::label(left + column / 2.0, MIDDLE, "runs", Colour::ACCENT)));
    // On a finite trace everyone stops at the end, which needs no mark.
    if let Some(stop) = stop.filter(|&stop| cells.get(stop).is_some_and(|cell| *cell != Cell::Absent)) {
        let x = stop as f64 * column;
        let room = (cells.len() - stop) as f64 * column;
        let word = if stop == 0 { "never runs" } else { "stopped" };
        shapes.push(Shape::area(rectangle(x + 5.0, MIDDLE - 4.5, 9.0, 9.0), Colour::TEXT, 1.0));
        shapes.push(Shape::label_from(
            x + 19.0,
            MIDDLE,
            if room >= text_width(word) + 19.0 { word } else { "stop" },
            Colour::TEXT,
        ));
    }
    shapes
}

fn wave(cells: &[Cell], colour: Colour, column: f64) -> Vec<Shape> {
    let mut line = String::new();
    let mut filled = String::new();
    let mut ticks = String::new();
    let mut crosses = String::new();
    let mut verdicts = [String::new(), String::new()];
    let mut labels = Vec::new();
    let mut after_level = false;
    for (from, to, cell) in stretches(cells) {
        let left = from * column;
        let right = to * column;
        let centres = (from as usize..to as usize).map(|at| (at as f64 + 0.5) * column);
        let is_level = |at: f64| matches!(cells.get(at as usize), Some(Cell::Level(_)));
        match cell {
            Cell::Level(is_high) => {
                let y = if *is_high { HIGH } else { LOW };
                let start = if after_level { SLOPE } else { 0.0 };
                let end = if is_level(to) { SLOPE } else { 0.0 };
                line += &format!("{}{} {y}H{}", if after_level { 'L' } else { 'M' }, left + start, right - end);
                if *is_high {
                    filled += &format!(
                        "M{} {LOW}L{} {HIGH}H{}L{} {LOW}z",
                        left - start,
                        left + start,
                        right - end,
                        right + end
                    );
                }
            }
            Cell::Value(text) => {
                let inner_left = left + SLOPE;
                let inner_right = right - SLOPE;
                let band = format!(
                    "M{left} {MIDDLE}L{inner_left} {HIGH}H{inner_right}L{right} {MIDDLE}\
                     L{inner_right} {LOW}H{inner_left}z"
                );
                line += &band;
                labels.extend(centres.map(|x| Shape::label(x, MIDDLE, shorten(text, LONGEST_VALUE), Colour::TEXT)));
            }
            Cell::Holds(true) => ticks.extend(centres.map(|x| format!("M{} {MIDDLE}l3.5 4l6.5 -8", x - 5.0))),
            Cell::Holds(false) => {
                crosses.extend(centres.map(|x| format!("M{} {}l8 8m0 -8l-8 8", x - 4.0, MIDDLE - 4.0)))
            }
            Cell::Weakly => labels.extend(centres.map(|x| Shape::label(x, MIDDLE, cell.text(), Colour::WARNING))),
            Cell::Unknown | Cell::Open => {
                labels.extend(centres.map(|x| Shape::label(x, MIDDLE, cell.text(), Colour::MUTED)))
            }
            Cell::Breach => labels.extend(centres.flat_map(warning_sign)),
            Cell::Absent => {}
        }
        // Each mark has a box as wide as its step, so that it is read with that step and not with the text over it.
        if let Cell::Holds(holds) = cell {
            let boxes =
                (from as usize..to as usize).map(|at| rectangle(at as f64 * column + 3.0, 3.0, column - 5.0, 20.0));
            verdicts[usize::from(*holds)].extend(boxes);
        }
        after_level = is_level(from);
    }
    let [fails, holds] = verdicts;
    let shapes = [
        Shape::area(filled, colour, 0.12),
        Shape::area(holds, Colour::GOOD, 0.12),
        Shape::area(fails, Colour::INPUT, 0.12),
        Shape::line(line, colour, 1.5),
        Shape::line(ticks, Colour::GOOD, 1.75),
        Shape::line(crosses, Colour::INPUT, 1.75),
    ];
    let is_empty =
        |shape: &Shape| matches!(shape, Shape::Line { path, .. } | Shape::Area { path, .. } if path.is_empty());
    shapes.into_iter().filter(|shape| !is_empty(shape)).chain(labels).collect()
}
