//! Pictures as plain shapes, so that the page and an exported file draw from the same geometry.

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Colour {
    /// The page's CSS variable, which follows its theme.
    themed: &'static str,
    /// For an exported file.
    light: &'static str,
}

impl Colour {
    pub const TEXT: Self = Self { themed: "var(--text)", light: "#1d1b26" };
    pub const MUTED: Self = Self { themed: "var(--muted)", light: "#615e70" };
    pub const RULE: Self = Self { themed: "var(--rule)", light: "#e1dfe8" };
    pub const SHADE: Self = Self { themed: "var(--shade)", light: "#efeef3" };
    pub const PAPER: Self = Self { themed: "var(--paper)", light: "#ffffff" };
    pub const ACCENT: Self = Self { themed: "var(--accent)", light: "#5b3fc4" };
    pub const INPUT: Self = Self { themed: "var(--input)", light: "#b93226" };
    pub const OUTPUT: Self = Self { themed: "var(--output)", light: "#1a5fb4" };
    pub const GOOD: Self = Self { themed: "var(--good)", light: "#17703c" };
    pub const WARNING: Self = Self { themed: "var(--warning)", light: "#855400" };

    pub fn name(self) -> &'static str {
        self.themed.trim_start_matches("var(--").trim_end_matches(')')
    }

    /// The light one, as six digits.
    pub fn hex(self) -> &'static str {
        &self.light[1..]
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Line {
        path: String,
        colour: Colour,
        width: f64,
        dashed: bool,
    },
    Area {
        path: String,
        colour: Colour,
        opacity: f64,
    },
    /// Centred on `y`. `anchor` is `start`, `middle` or `end`.
    Text {
        x: f64,
        y: f64,
        text: String,
        colour: Colour,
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

/// For text between tags, or in an attribute between double quotes.
pub fn escape_markup(text: &str) -> String {
    // XML cannot hold these in any form.
    let text = text.replace(|character: char| character < ' ' && !character.is_ascii_whitespace(), "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub fn rectangle(x: f64, y: f64, width: f64, height: f64) -> String {
    format!("M{x} {y}h{width}v{height}h-{width}z")
}

/// An SVG element: its tag, its attributes and its text.
pub type Element<'a> = (&'static str, Vec<(&'static str, String)>, &'a str);

impl Shape {
    pub fn line(path: String, colour: Colour, width: f64) -> Self {
        Self::Line { path, colour, width, dashed: false }
    }

    pub fn dashes(path: String, colour: Colour) -> Self {
        Self::Line { path, colour, width: 1.25, dashed: true }
    }

    pub fn area(path: String, colour: Colour, opacity: f64) -> Self {
        Self::Area { path, colour, opacity }
    }

    pub fn label(x: f64, y: f64, text: impl Into<String>, colour: Colour) -> Self {
        Self::Text { x, y, text: text.into(), colour, anchor: "middle" }
    }

    pub fn label_from(x: f64, y: f64, text: impl Into<String>, colour: Colour) -> Self {
        Self::Text { x, y, text: text.into(), colour, anchor: "start" }
    }

    /// `themed` takes colours from the page's variables.
    pub fn element(&self, themed: bool) -> Element<'_> {
        let css = |colour: &Colour| if themed { colour.themed } else { colour.light }.to_string();
        match self {
            Self::Line { path, colour, width, dashed } => {
                let dashes = ("stroke-dasharray", if *dashed { "4 3" } else { "none" }.into());
                let stroke = [("stroke", css(colour)), ("stroke-width", width.to_string()), dashes];
                ("path", [("d", path.clone()), ("fill", "none".into())].into_iter().chain(stroke).collect(), "")
            }
            Self::Area { path, colour, opacity } => {
                ("path", vec![("d", path.clone()), ("fill", css(colour)), ("fill-opacity", opacity.to_string())], "")
            }
            Self::Text { x, y, text, colour, anchor } => {
                let place = [("x", x.to_string()), ("y", (y + 4.0).to_string()), ("text-anchor", anchor.to_string())];
                ("text", place.into_iter().chain([("fill", css(colour))]).collect(), text)
            }
        }
    }

    pub fn colour(&self) -> Colour {
        let (Self::Line { colour, .. } | Self::Area { colour, .. } | Self::Text { colour, .. }) = self;
        *colour
    }
}
