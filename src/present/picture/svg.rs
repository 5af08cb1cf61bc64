//! A picture as SVG.

use super::Picture;
use crate::present::drawing::{Colour, Shape, escape_markup, rectangle};

fn markup(shape: &Shape) -> String {
    let (tag, attributes, text) = shape.element(false);
    let attributes: String = attributes.iter().map(|(name, value)| format!(" {name}=\"{value}\"")).collect();
    format!("<{tag}{attributes}>{}</{tag}>\n", escape_markup(text))
}

impl Picture {
    pub fn svg(&self) -> String {
        let Self { title, width, height, groups } = self;
        let group = |((x, y), shapes): &((f64, f64), Vec<Shape>)| {
            format!("<g transform=\"translate({x} {y})\">\n{}</g>\n", shapes.iter().map(markup).collect::<String>())
        };
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" \
             font-family=\"monospace\" font-size=\"12\" xml:space=\"preserve\">\n<title>{}</title>\n{}{}</svg>\n",
            escape_markup(title),
            markup(&Shape::area(rectangle(0.0, 0.0, *width, *height), Colour::PAPER, 1.0)),
            groups.iter().map(group).collect::<String>(),
        )
    }
}
