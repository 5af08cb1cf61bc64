//! The graph of states as a picture, and for Graphviz.

use super::Picture;
use crate::present::drawing::{Colour, Shape, rectangle, text_width};
use crate::present::state_graph::{LINE, StateGraph, StateNode};

fn has(node: &StateNode, mark: &str) -> bool {
    node.marks.iter().any(|found| found == mark)
}

impl StateGraph {
    pub fn picture(&self, title: String) -> Picture {
        let mut shapes =
            Vec::from_iter(self.edges.iter().map(|edge| Shape::line(edge.path.clone(), Colour::MUTED, 1.0)));
        let labelled = self.edges.iter().filter(|edge| !edge.label.is_empty());
        shapes.extend(
            labelled.map(|edge| Shape::label(edge.label_at[0], edge.label_at[1], &*edge.label, Colour::ACCENT)),
        );
        for node in &self.nodes {
            let [x, y, width, height] = node.frame;
            let frame = rectangle(x, y, width, height);
            let (colour, stroke) = if has(node, "stuck") { (Colour::INPUT, 3.0) } else { (Colour::TEXT, 1.0) };
            shapes.push(Shape::area(frame.clone(), Colour::PAPER, 1.0));
            shapes.push(Shape::Line { path: frame, colour, width: stroke, dashed: has(node, "more") });
            shapes.extend(
                has(node, "initial").then(|| Shape::area(format!("M{} {y}l-5 -9h10z", x + 6.0), Colour::TEXT, 1.0)),
            );
            let first = y + (height - (node.lines.len() as f64 - 1.0) * LINE) / 2.0;
            let line = |(at, line): (usize, &String)| {
                Shape::label(x + width / 2.0, first + at as f64 * LINE, &**line, Colour::TEXT)
            };
            shapes.extend(node.lines.iter().enumerate().map(line));
        }
        let key = format!("A state shows {}", self.key);
        let width = self.width.max(text_width(&key) + 2.0 * LINE);
        shapes.push(Shape::label_from(LINE, self.height, key, Colour::MUTED));
        Picture { title, width, height: self.height + LINE, groups: vec![((0.0, 0.0), shapes)] }
    }

    pub fn dot(&self) -> String {
        let escaped = |text: &str| text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
        let mut dot = "digraph states {\n  node [shape=box];\n".to_string();
        for (index, node) in self.nodes.iter().enumerate() {
            let values = Vec::from_iter(node.values.iter().map(|(name, datum)| escaped(&format!("{name} = {datum}"))));
            let styles =
                [("initial", ", peripheries=2"), ("stuck", ", color=red, penwidth=3"), ("more", ", style=dashed")];
            let style = String::from_iter(styles.into_iter().filter(|style| has(node, style.0)).map(|style| style.1));
            dot += &format!("  s{index} [label=\"{}\"{style}];\n", values.join("\\n"));
        }
        dot.extend(
            self.edges
                .iter()
                .map(|it| format!("  s{} -> s{} [label=\"{}\"];\n", it.ends[0], it.ends[1], escaped(&it.label))),
        );
        dot + "}\n"
    }
}
