//! The graph of states, in rows by their distance from the start. An edge that passes a row has a narrow place in it, so
//! that it crosses no node (Sugiyama, Tagawa and Toda 1981).

use serde::{Deserialize, Serialize};

use super::drawing::{shorten, text_width};
use crate::check::report::Datum;
use crate::check::simulation::NamedStep;
use crate::check::states::{Graph, GraphNode};
use crate::collections::CompactSort;

/// In characters.
const LONGEST_LINE: usize = 17;
const MOST_LINES: usize = 8;
/// Names make a node wider, so only few variables have them, and only in a graph with short rows.
const MOST_NAMED: usize = 5;
const MOST_NAMED_IN_A_ROW: usize = 6;
/// In pixels.
pub const LINE: f64 = 15.0;
const PADDING: f64 = 7.0;
const BETWEEN_NODES: f64 = 14.0;
const BETWEEN_ROWS: f64 = 52.0;
const MARGIN: f64 = 24.0;
const PASSING_EDGE: f64 = 8.0;
const SWEEPS: usize = 12;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct StateGraph {
    pub width: f64,
    pub height: f64,
    /// Says which variable stands where in a node.
    pub key: String,
    /// Those that vary, shown or not.
    pub variables: Vec<String>,
    pub is_whole: bool,
    pub nodes: Vec<StateNode>,
    pub edges: Vec<StateEdge>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StateNode {
    /// Left, top, width and height.
    pub frame: [f64; 4],
    pub lines: Vec<String>,
    /// Its values by name, and its marks, in words.
    pub title: String,
    pub values: NamedStep,
    /// Those of `initial`, `stuck`, `coloured` and `more` that apply.
    pub marks: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StateEdge {
    pub ends: [usize; 2],
    /// With its arrowhead.
    pub path: String,
    pub label: String,
    pub label_at: [f64; 2],
}

/// A node, or the place of an edge in a row that it passes.
#[derive(Default)]
struct Slot {
    row: usize,
    width: f64,
    x: f64,
    /// In the row above and in the row below, each with the edge that leads there.
    neighbours: [Vec<(usize, usize)>; 2],
}

/// What a node says of each variable. With names, a truth value is its name or a dash.
fn value_texts(values: &NamedStep, has_names: bool) -> Vec<String> {
    // In `wolf.across` and `goat.across`, the instance says it all.
    let mut fields = values.keys().filter_map(|name| name.rfind('.').map(|dot| &name[dot..]));
    let shared = fields.next().filter(|first| fields.all(|field| field == *first)).unwrap_or_default();
    let text = |(name, datum): (&String, &Datum)| {
        let name = shorten(name.strip_suffix(shared).unwrap_or(name), LONGEST_LINE);
        match (datum, has_names) {
            (Datum::Bool(true), true) => name,
            (Datum::Bool(false), true) => "-".into(),
            (Datum::Bool(value), false) => if *value { "T" } else { "F" }.into(),
            (Datum::Int(value), true) => format!("{name}={value}"),
            (other, _) => shorten(&other.to_string(), LONGEST_LINE),
        }
    };
    values.iter().map(text).collect()
}

/// The indices of the variables on each line of every node. Symbols get lines apart from truths and numbers.
fn lines(graph: &Graph, texts: &[Vec<String>]) -> Vec<Vec<usize>> {
    let Some(first) = graph.nodes.first() else { return vec![] };
    let width = |index: usize| texts.iter().map(|node| node[index].chars().count()).max().unwrap_or(0);
    let mut order = Vec::from_iter(0..first.values.len());
    let is_symbol = |index: usize| matches!(first.values[index], Datum::Text(_));
    order.compact_sort_by_key(|&index| !is_symbol(index));
    let (mut lines, mut used): (Vec<Vec<usize>>, _) = (vec![], 0);
    for index in order {
        match lines
            .last_mut()
            .filter(|line| used + 1 + width(index) <= LONGEST_LINE && is_symbol(line[0]) == is_symbol(index))
        {
            Some(line) => (_, used) = (line.push(index), used + 1 + width(index)),
            None => (_, used) = (lines.push(vec![index]), width(index)),
        }
    }
    lines
}

/// Orders each row by where the neighbours of its slots stand, and gives the width of the widest.
fn arrange(slots: &mut [Slot], nodes: usize) -> f64 {
    let mut rows = vec![vec![]; slots.iter().map(|slot| slot.row + 1).max().unwrap_or(0)];
    slots.iter().enumerate().for_each(|(index, slot)| rows[slot.row].push(index));
    let room = |slots: &[Slot], index: usize| slots[index].width + if index < nodes { BETWEEN_NODES } else { 0.0 };
    let span = |slots: &[Slot], row: &[usize]| row.iter().map(|&index| room(slots, index)).sum::<f64>();
    for sweep in 0..=SWEEPS {
        let side = sweep % 2;
        for at in 0..rows.len() {
            let at = if side == 0 { at } else { rows.len() - 1 - at };
            let pull = |&index: &usize| match &slots[index].neighbours[side][..] {
                [] => slots[index].x,
                near => near.iter().map(|it| slots[it.0].x).sum::<f64>() / near.len() as f64,
            };
            rows[at].compact_sort_by(|a, b| pull(a).total_cmp(&pull(b)));
            let mut left = -span(slots, &rows[at]) / 2.0;
            for &index in &rows[at] {
                slots[index].x = left + room(slots, index) / 2.0;
                left += room(slots, index);
            }
        }
    }
    let widest = rows.iter().map(|row| span(slots, row)).fold(0.0, f64::max);
    slots.iter_mut().for_each(|slot| slot.x = (slot.x + widest / 2.0 + MARGIN).round());
    widest + 2.0 * MARGIN
}

impl StateGraph {
    pub fn of(graph: &Graph) -> Self {
        let data = || graph.nodes.iter().take(1).flat_map(|node| node.values.values());
        let is_narrow = graph.nodes.chunk_by(|a, b| a.depth == b.depth).all(|row| row.len() <= MOST_NAMED_IN_A_ROW);
        let has_names = is_narrow && data().filter(|datum| !matches!(datum, Datum::Text(_))).count() <= MOST_NAMED;
        let has_dashes = has_names && data().any(|datum| matches!(datum, Datum::Bool(_)));
        let values = Vec::from_iter(graph.nodes.iter().map(|node| value_texts(&node.values, has_names)));
        let by_line = lines(graph, &values);
        let text =
            |line: &Vec<usize>, of: &dyn Fn(usize) -> String| Vec::from_iter(line.iter().map(|&it| of(it))).join(" ");
        let texts = Vec::from_iter(values.iter().map(|node| {
            let more = (by_line.len() > MOST_LINES).then(|| "…".into());
            Vec::from_iter(by_line.iter().take(MOST_LINES).map(|line| text(line, &|it| node[it].clone())).chain(more))
        }));
        let width = (texts.iter().flatten().map(|line| text_width(line)).fold(LINE, f64::max) + 2.0 * PADDING).round();
        let height = texts.first().map_or(1, Vec::len).max(1) as f64 * LINE + PADDING;
        let mut slots =
            Vec::from_iter(graph.nodes.iter().map(|node| Slot { row: node.depth, width, ..Slot::default() }));
        let mut routes = vec![];
        for (edge, &(from, to, _)) in graph.edges.iter().enumerate() {
            let mut route = vec![from];
            while let (last, row) = (route[route.len() - 1], slots[route[route.len() - 1]].row)
                && row != slots[to].row
            {
                let goes_down = row < slots[to].row;
                let row = if goes_down { row + 1 } else { row - 1 };
                let next = if row == slots[to].row { to } else { slots.len() };
                slots.extend((next != to).then(|| Slot { row, width: PASSING_EDGE, ..Slot::default() }));
                slots[last].neighbours[usize::from(goes_down)].push((next, edge));
                slots[next].neighbours[usize::from(!goes_down)].push((last, edge));
                route.push(next);
            }
            routes.push(route);
        }
        let whole_width = arrange(&mut slots, graph.nodes.len());
        let top = |slot: usize| MARGIN + slots[slot].row as f64 * (height + BETWEEN_ROWS);
        // The edges at one side of a node are spread along it, in the order of where they lead.
        let port = |slot: usize, is_below: bool, edge: usize| {
            let mut near = slots[slot].neighbours[usize::from(is_below)].clone();
            near.compact_sort_by(|a, b| slots[a.0].x.total_cmp(&slots[b.0].x));
            let share = (near.iter().position(|it| it.1 == edge).unwrap_or(0) as f64 + 0.5) / near.len() as f64 - 0.5;
            [
                (slots[slot].x + share * (slots[slot].width - PADDING)).round(),
                top(slot) + if is_below { height } else { 0.0 },
            ]
        };
        let edge = |(edge, route): (usize, &Vec<usize>)| {
            let (from, to, ref label) = graph.edges[edge];
            let (mut path, mut label_at, mut goes_down) = (String::new(), None, false);
            for pair in route.windows(2) {
                goes_down = slots[pair[0]].row < slots[pair[1]].row;
                let ([x0, y0], [x1, y1]) = (port(pair[0], goes_down, edge), port(pair[1], !goes_down, edge));
                let middle = (y0 + y1) / 2.0;
                path += &format!(
                    "{}{x0} {y0}C{x0} {middle} {x1} {middle} {x1} {y1}",
                    if path.is_empty() { 'M' } else { 'L' }
                );
                label_at.get_or_insert([x0 + (x1 - x0) * 0.16, y0 + (y1 - y0) * 0.26]);
            }
            if route.len() == 1 {
                let (y, way) = (top(from) + height, if slots[from].x <= slots[to].x { 1.0 } else { -1.0 });
                let x0 = slots[from].x + way * (width / 2.0 - if from == to { 16.0 } else { 3.0 });
                let x1 = slots[to].x + way * if from == to { width / 2.0 - 3.0 } else { 6.0 - width / 2.0 };
                let low = y + 20.0 + way * 4.0;
                (path, label_at) = (format!("M{x0} {y}C{x0} {low} {x1} {low} {x1} {y}"), Some([(x0 + x1) / 2.0, low]));
            }
            path += if goes_down { "m-3.5 -6l3.5 6l3.5 -6" } else { "m-3.5 6l3.5 -6l3.5 6" };
            StateEdge {
                ends: [from, to],
                path,
                label: shorten(label, LONGEST_LINE),
                label_at: label_at.unwrap_or_default(),
            }
        };
        let edges = routes.iter().enumerate().map(edge).collect();
        let node = |(index, (node, lines)): (usize, (&GraphNode, Vec<String>))| {
            let marks = [
                (node.is_initial, "initial", "initial"),
                (node.is_stuck, "stuck", "nothing can move"),
                (node.is_coloured, "coloured", "the formula holds"),
                (node.has_more, "more", "has more successors"),
            ];
            let marks = marks.into_iter().filter(|mark| mark.0);
            let values = node.values.iter().map(|(name, datum)| format!("{name} = {datum}"));
            StateNode {
                frame: [slots[index].x - width / 2.0, top(index), width, height],
                lines,
                title: Vec::from_iter(values.chain(marks.clone().map(|mark| mark.2.into()))).join(", "),
                values: node.values.clone(),
                marks: marks.map(|mark| mark.1.into()).collect(),
            }
        };
        let name = |index: usize| graph.nodes[0].values.get_index(index).map(|it| it.0.clone()).unwrap_or_default();
        Self {
            variables: graph.variables.clone(),
            is_whole: graph.is_whole,
            width: whole_width,
            height: (0..slots.len()).map(top).fold(0.0, f64::max) + height + MARGIN + PADDING,
            key: Vec::from_iter(by_line.iter().take(MOST_LINES).map(|line| text(line, &name))).join(" / ")
                + if has_dashes { ", with a dash for false" } else { "" },
            nodes: graph.nodes.iter().zip(texts).enumerate().map(node).collect(),
            edges,
        }
    }
}
