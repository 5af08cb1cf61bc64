//! The diagram of a block's components and wires, laid out in layers from left to right.
//!
//! Components take the even layers. An arrow has a point in every layer that it crosses, and its label on the first
//! of them, so nothing overlaps a box or a label.

use indexmap::IndexMap;

use crate::collections::{CompactSort, Map, Set};
use crate::logic::{BlockId, VarId};
use crate::model::Model;
use crate::present::drawing::{Colour, Shape, rectangle, shorten, text_width};

/// A diagram with more would be unreadable, and is left out.
const MOST_COMPONENTS: usize = 64;
const MOST_POINTS: usize = 2_000;
/// The wires that one arrow names. The rest are counted.
const MOST_LABELS: usize = 4;
/// In characters.
const LONGEST_NAME: usize = 16;
/// In pixels: a box, a line of a label, the space within a layer, and the space between two layers.
const BOX_HEIGHT: f64 = 46.0;
const LINE: f64 = 15.0;
const GAP: f64 = 10.0;
const BEND: f64 = 24.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Activity {
    Runs,
    Waits,
    Stopped,
    /// Outside any trace.
    Unstated,
    /// Whether a proof needs some premise of its own.
    Needed(bool),
}

#[derive(Clone, Copy, Debug, Default)]
struct Place {
    layer: usize,
    x: f64,
    y: f64,
    width: f64,
    height: f64,
}

struct Arrow {
    wires: Vec<VarId>,
    /// From left to right, with the boxes at its ends if it has any.
    places: Vec<usize>,
    label: usize,
    points_left: bool,
}

pub struct Wiring {
    pub width: f64,
    pub height: f64,
    /// Each with the place of the same index.
    boxes: Vec<BlockId>,
    arrows: Vec<Arrow>,
    places: Vec<Place>,
}

/// The wires from one component to another. `None` is the outside.
type Connections = IndexMap<(Option<usize>, Option<usize>), Vec<VarId>>;

/// The wires that a wire's value comes from, through any `connect`s. A wire without a `connect` is its own origin.
fn origins(connected: &Map<VarId, &[VarId]>, wire: VarId) -> Vec<VarId> {
    let mut origins = Vec::new();
    let mut pending = vec![wire];
    let mut seen = Set::default();
    while let Some(wire) = pending.pop().filter(|_| seen.len() < MOST_POINTS) {
        match connected.get(&wire) {
            _ if !seen.insert(wire) => {}
            Some(sources) if !sources.is_empty() => pending.extend(sources.iter().rev()),
            _ => origins.push(wire),
        }
    }
    if origins.is_empty() { vec![wire] } else { origins }
}

/// Without the path that an OCRA port has for a name: the boxes at its ends say that.
fn label_of(model: &Model, wire: VarId) -> String {
    let name = &model.store[wire].name;
    shorten(name.rsplit('.').next().unwrap_or(name), LONGEST_NAME)
}

fn connections(model: &Model, around: BlockId, boxes: &[BlockId]) -> Connections {
    let blocks = || boxes.iter().map(|&block| model.block(block)).enumerate();
    let drivers: Map<_, _> =
        blocks().flat_map(|(at, block)| block.outputs.iter().map(move |&wire| (wire, at))).collect();
    let connected = model.block(around).connections.iter().map(|(wire, sources)| (*wire, &sources[..])).collect();
    let mut found = Connections::new();
    for (at, block) in blocks() {
        let mut seen = Set::default();
        for wire in block.inputs.iter().flat_map(|&wire| origins(&connected, wire)).filter(|&wire| seen.insert(wire)) {
            // An arrow from a box to itself has no place in the layers, and comes from the side.
            found.entry((drivers.get(&wire).copied().filter(|&from| from != at), Some(at))).or_default().push(wire);
        }
    }
    let read: Set<_> = found.values().flatten().copied().collect();
    for (at, block) in blocks() {
        for wire in block.outputs.iter().filter(|wire| !read.contains(wire)) {
            found.entry((Some(at), None)).or_default().push(*wire);
        }
    }
    found
}

/// Each component comes after those that it reads. A cycle is entered at the component that was declared first.
fn layers(count: usize, connections: &Connections) -> Vec<usize> {
    let mut layers: Vec<Option<usize>> = vec![None; count];
    let pairs: Vec<_> = connections.keys().filter_map(|&(from, to)| from.zip(to)).collect();
    let sources = |of| pairs.iter().filter(move |pair| pair.1 == of).map(|pair| pair.0);
    while let Some(first) = layers.iter().position(Option::is_none) {
        let ready = (first..count).find(|&at| layers[at].is_none() && sources(at).all(|from| layers[from].is_some()));
        let next = ready.unwrap_or(first);
        let after = sources(next).filter_map(|from| layers[from]).max();
        layers[next] = Some(after.map_or(1, |layer| layer + 2));
    }
    layers.into_iter().flatten().collect()
}

impl Wiring {
    /// `None` if there is nothing to draw, or too much. `widest` is the longest text that a wire's value takes.
    pub fn new(model: &Model, block: BlockId, widest: impl Fn(VarId) -> usize) -> Option<Self> {
        let components = &model.block(block).components;
        let boxes = if components.is_empty() && block != BlockId::TOP { vec![block] } else { components.clone() };
        if !(1..=MOST_COMPONENTS).contains(&boxes.len()) {
            return None;
        }
        let connections = connections(model, block, &boxes);
        let place = |(&block, layer)| {
            let width = (text_width(&shorten(&model.block(block).name, LONGEST_NAME)) + 24.0).max(72.0);
            Place { layer, width, height: BOX_HEIGHT, ..Place::default() }
        };
        let mut places: Vec<_> = boxes.iter().zip(layers(boxes.len(), &connections)).map(place).collect();
        let mut arrows = Vec::new();
        for ((from, to), wires) in connections {
            let points_left = from.zip(to).is_some_and(|(from, to)| places[from].layer > places[to].layer);
            let (left, right) = if points_left { (to, from) } else { (from, to) };
            let first = left.map_or_else(|| places[right.unwrap_or(0)].layer - 1, |left| places[left].layer + 1);
            let end = right.map_or(first + 1, |right| places[right].layer).max(first + 1);
            let label = places.len();
            places.extend((first..end).map(|layer| Place { layer, ..Place::default() }));
            let characters = |&wire: &VarId| label_of(model, wire).chars().count() + widest(wire);
            places[label].width = text_width(&" ".repeat(wires.iter().map(characters).max().unwrap_or(0))) + 10.0;
            places[label].height = wires.len().min(MOST_LABELS).next_multiple_of(2) as f64 * LINE + 4.0;
            let places_passed = left.into_iter().chain(label..places.len()).chain(right).collect();
            arrows.push(Arrow { wires, places: places_passed, label, points_left });
            if places.len() > MOST_POINTS {
                return None;
            }
        }
        let mut this = Self { width: 0.0, height: 0.0, boxes, arrows, places };
        this.arrange();
        Some(this)
    }

    /// Stacks each layer in the order of what lies to its left, which keeps crossings few, and centres it.
    fn arrange(&mut self) {
        let mut columns = vec![Vec::new(); self.places.iter().map(|place| place.layer + 1).max().unwrap_or(0)];
        self.places.iter().enumerate().for_each(|(index, place)| columns[place.layer].push(index));
        let mut to_the_left = vec![Vec::new(); self.places.len()];
        for pair in self.arrows.iter().flat_map(|arrow| arrow.places.windows(2)) {
            to_the_left[pair[1]].push(pair[0]);
        }
        let stacked =
            |column: &[usize], places: &[Place]| column.iter().map(|&at| places[at].height + GAP).sum::<f64>();
        self.height = columns.iter().map(|column| stacked(column, &self.places)).fold(0.0, f64::max);
        for column in columns.iter_mut().filter(|column| !column.is_empty()) {
            let pull = |at: usize| {
                let left = &to_the_left[at];
                left.iter().map(|&other| self.places[other].y).sum::<f64>() / left.len().max(1) as f64
            };
            column.compact_sort_by(|&a, &b| pull(a).total_cmp(&pull(b)));
            let width = column.iter().map(|&at| self.places[at].width).fold(0.0, f64::max).round();
            let mut top = (self.height - stacked(column, &self.places) + GAP) / 2.0;
            for &at in column.iter() {
                let place = &mut self.places[at];
                place.x = self.width + 2.0;
                place.y = top + place.height / 2.0;
                place.width = width;
                top += place.height + GAP;
            }
            self.width += width + BEND;
        }
        self.width -= BEND - 4.0;
    }

    /// The diagram at one step. `value` gives what follows a wire's name, and whether the wire is on.
    pub fn draw(
        &self,
        model: &Model,
        activity: impl Fn(BlockId) -> Activity,
        value: impl Fn(VarId) -> (String, bool),
    ) -> Vec<Shape> {
        let mut shapes = Vec::new();
        for arrow in &self.arrows {
            let label = self.places[arrow.label];
            let shown = arrow.wires.len().min(MOST_LABELS);
            for (line, &wire) in arrow.wires.iter().take(shown).enumerate() {
                let (value, is_on) = value(wire);
                let text = match arrow.wires.len() - line {
                    more @ 2.. if line + 1 == shown => format!("+{more} more"),
                    _ => label_of(model, wire) + &value,
                };
                // Half of the lines stand over the arrow, and half under it.
                let lines_below = line as f64 - shown.div_ceil(2) as f64 + 0.5;
                let y = label.y + lines_below * LINE + lines_below.signum() * 2.0;
                shapes.push(Shape::label(
                    label.x + label.width / 2.0,
                    y,
                    text,
                    if is_on { Colour::ACCENT } else { Colour::MUTED },
                ));
            }
            let is_on = arrow.wires.iter().any(|&wire| value(wire).1);
            let (colour, width) = if is_on { (Colour::ACCENT, 2.25) } else { (Colour::MUTED, 1.0) };
            shapes.push(Shape::line(self.path(arrow), colour, width));
        }
        for (&block, place) in self.boxes.iter().zip(&self.places) {
            let outline = rectangle(place.x, place.y - BOX_HEIGHT / 2.0, place.width, BOX_HEIGHT);
            let (word, colour, opacity, border) = match activity(block) {
                Activity::Runs => ("runs", Colour::ACCENT, 0.14, Shape::line(outline.clone(), Colour::ACCENT, 2.0)),
                Activity::Waits => ("waits", Colour::MUTED, 0.0, Shape::line(outline.clone(), Colour::MUTED, 1.0)),
                Activity::Stopped => ("stopped", Colour::MUTED, 0.12, Shape::dashes(outline.clone(), Colour::MUTED)),
                Activity::Unstated => ("", Colour::MUTED, 0.0, Shape::line(outline.clone(), Colour::TEXT, 1.25)),
                Activity::Needed(true) => {
                    ("needed", Colour::GOOD, 0.14, Shape::line(outline.clone(), Colour::GOOD, 2.0))
                }
                Activity::Needed(false) => ("spare", Colour::MUTED, 0.0, Shape::dashes(outline.clone(), Colour::RULE)),
            };
            let ink = if activity(block) == Activity::Needed(false) { Colour::MUTED } else { Colour::TEXT };
            let rise = if word.is_empty() { 0.0 } else { 8.0 };
            let middle = place.x + place.width / 2.0;
            let name = Shape::label(middle, place.y - rise, shorten(&model.block(block).name, LONGEST_NAME), ink);
            shapes.extend([
                Shape::area(outline, colour, opacity),
                border,
                name,
                Shape::label(middle, place.y + 9.0, word, colour),
            ]);
        }
        shapes
    }

    fn path(&self, arrow: &Arrow) -> String {
        let is_box = |index: usize| arrow.places[index] < self.boxes.len();
        let mut points = Vec::new();
        for (index, &at) in arrow.places.iter().enumerate() {
            let Place { x, y, width, .. } = self.places[at];
            if !is_box(index) {
                points.extend([(x, y), (x + width, y)]);
                continue;
            }
            // Arrows meet a box spread out, in the order in which they come.
            let neighbour = self.places[arrow.places[if index == 0 { 1 } else { index - 1 }]];
            let reach = BOX_HEIGHT / 2.0 - 6.0;
            let offset = ((neighbour.y - y) / reach / 1.2).tanh() * reach;
            points.push((if index == 0 { x + width + 2.0 } else { x - 2.0 }, (y + offset).round()));
        }
        if arrow.points_left {
            points.reverse();
        }
        let mut path = format!("M{} {}", points[0].0, points[0].1);
        for pair in points.windows(2) {
            let [(x0, y0), (x1, y1)] = [pair[0], pair[1]];
            path += &format!("C{0} {y0} {1} {y1} {x1} {y1}", x0 + (x1 - x0) * 0.4, x0 + (x1 - x0) * 0.3);
        }
        path + if arrow.points_left { "m6 -4l-6 4l6 4" } else { "m-6 -4l6 4l-6 4" }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::present::gallery::CATEGORIES;

    #[test]
    fn nothing_overlaps_or_leaves_the_picture() {
        let mut drawn = 0;
        for example in CATEGORIES.iter().flat_map(|(_, examples)| *examples) {
            let model = Model::parse(&example.text(Some(20))).unwrap();
            let Some(wiring) = Wiring::new(&model, BlockId::TOP, |_| 4) else { continue };
            drawn += 1;
            let extent = |at: usize| {
                let Place { x, y, width, height, .. } = wiring.places[at];
                let top = y - height / 2.0;
                (x, x + width, top, top + height)
            };
            for (at, a) in (0..wiring.places.len()).map(extent).enumerate() {
                assert!(a.0 >= 0.0 && a.1 <= wiring.width && a.2 >= 0.0 && a.3 <= wiring.height, "{}", example.title);
                assert!((0..at).map(extent).all(|b| a.1 <= b.0 || b.1 <= a.0 || a.3 <= b.2 || b.3 <= a.2));
            }
        }
        assert!(drawn > 15);
    }

    #[test]
    fn a_cycle_has_one_arrow_back() {
        let model = Model::parse(include_str!("../../../www/examples/crossing.altl")).unwrap();
        let wiring = Wiring::new(&model, BlockId::TOP, |_| 0).unwrap();
        let back = wiring.arrows.iter().filter(|arrow| arrow.points_left);
        assert_eq!(back.map(|arrow| model.store[arrow.wires[0]].name.as_str()).collect::<Vec<_>>(), ["walk"]);
    }
}
