//! Pictures as plain shapes, so that the page and an exported SVG draw from the same geometry.

use super::link::escape_markup;

/// A colour: the name of the page's CSS variable, and its value in an exported file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ink(&'static str, &'static str);

impl Ink {
    pub const TEXT: Self = Self("var(--text)", "#1d1b26");
    pub const MUTED: Self = Self("var(--muted)", "#615e70");
    pub const RULE: Self = Self("var(--rule)", "#e1dfe8");
    pub const SHADE: Self = Self("var(--shade)", "#efeef3");
    pub const PAPER: Self = Self("var(--paper)", "#ffffff");
    pub const ACCENT: Self = Self("var(--accent)", "#5b3fc4");
    pub const INPUT: Self = Self("var(--input)", "#b93226");
    pub const OUTPUT: Self = Self("var(--output)", "#1a5fb4");
    pub const GOOD: Self = Self("var(--good)", "#17703c");
    pub const WARNING: Self = Self("var(--warning)", "#855400");
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Line {
        path: String,
        ink: Ink,
        width: f64,
        dashed: bool,
    },
    Area {
        path: String,
        ink: Ink,
        opacity: f64,
    },
    /// Centred on `y`. `anchor` is `start`, `middle` or `end`.
    Text {
        x: f64,
        y: f64,
        text: String,
        ink: Ink,
        anchor: &'static str,
    },
}

/// The width of one character of a label.
pub const CHARACTER: f64 = 7.2;

pub fn text_width(text: &str) -> f64 {
    text.chars().count() as f64 * CHARACTER
}

pub fn shorten(text: &str, most: usize) -> String {
    if text.chars().count() <= most { text.into() } else { text.chars().take(most - 1).chain(['…']).collect() }
}

pub fn rectangle(x: f64, y: f64, width: f64, height: f64) -> String {
    format!("M{x} {y}h{width}v{height}h-{width}z")
}

/// An SVG element: its tag, its attributes and its text.
pub type Element<'a> = (&'static str, Vec<(&'static str, String)>, &'a str);

impl Shape {
    pub fn line(path: String, ink: Ink, width: f64) -> Self {
        Self::Line { path, ink, width, dashed: false }
    }

    pub fn dashes(path: String, ink: Ink) -> Self {
        Self::Line { path, ink, width: 1.25, dashed: true }
    }

    pub fn area(path: String, ink: Ink, opacity: f64) -> Self {
        Self::Area { path, ink, opacity }
    }

    pub fn label(x: f64, y: f64, text: impl Into<String>, ink: Ink) -> Self {
        Self::Text { x, y, text: text.into(), ink, anchor: "middle" }
    }

    pub fn label_from(x: f64, y: f64, text: impl Into<String>, ink: Ink) -> Self {
        Self::Text { x, y, text: text.into(), ink, anchor: "start" }
    }

    /// `themed` takes colours from the page's variables.
    pub fn element(&self, themed: bool) -> Element<'_> {
        let colour = |ink: &Ink| if themed { ink.0 } else { ink.1 }.to_string();
        match self {
            Self::Line { path, ink, width, dashed } => {
                let dashes = ("stroke-dasharray", if *dashed { "4 3" } else { "none" }.into());
                let stroke = [("stroke", colour(ink)), ("stroke-width", width.to_string()), dashes];
                ("path", [("d", path.clone()), ("fill", "none".into())].into_iter().chain(stroke).collect(), "")
            }
            Self::Area { path, ink, opacity } => {
                ("path", vec![("d", path.clone()), ("fill", colour(ink)), ("fill-opacity", opacity.to_string())], "")
            }
            Self::Text { x, y, text, ink, anchor } => {
                let place = [("x", x.to_string()), ("y", (y + 4.0).to_string()), ("text-anchor", anchor.to_string())];
                ("text", place.into_iter().chain([("fill", colour(ink))]).collect(), text)
            }
        }
    }

    pub fn markup(&self) -> String {
        let (tag, attributes, text) = self.element(false);
        let attributes: String = attributes.iter().map(|(name, value)| format!(" {name}=\"{value}\"")).collect();
        format!("<{tag}{attributes}>{}</{tag}>\n", escape_markup(text))
    }
}
