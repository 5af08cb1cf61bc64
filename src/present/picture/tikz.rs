//! A picture as TikZ: a file that compiles by itself, and that a paper can `\input`.

use super::Picture;
use crate::collections::CompactSort;
use crate::present::drawing::{CHARACTER, Colour, Shape};

/// As in CSS.
const POINTS_PER_PIXEL: f64 = 0.75;
/// TeX has no length over 16,383 points, and a PDF no page over 14,400. A larger picture is scaled down.
const MOST_POINTS: f64 = 14_000.0;
/// The width of a character of TeX's typewriter font, as a part of its size.
const TYPEWRITER_WIDTH: f64 = 0.525;

/// The signs that formulas and diagrams have, as TeX's mathematics spells them.
const SIGNS: [(char, &str); 17] = [
    ('¬', r"\neg"),
    ('∧', r"\land"),
    ('∨', r"\lor"),
    ('→', r"\rightarrow"),
    ('↔', r"\leftrightarrow"),
    ('⊕', r"\oplus"),
    ('≠', r"\neq"),
    ('≤', r"\leq"),
    ('≥', r"\geq"),
    ('−', "-"),
    ('×', r"\times"),
    ('′', "'"),
    ('…', r"\ldots"),
    ('●', r"\bullet"),
    ('○', r"\circ"),
    ('φ', r"\varphi"),
    ('ψ', r"\psi"),
];

/// No character of a user's text is left for TeX to act on.
fn escaped(character: char) -> String {
    match SIGNS.iter().find(|(sign, _)| *sign == character) {
        Some((_, command)) => format!("${command}$"),
        None if character == ' ' => r"\ ".into(),
        None if character.is_ascii_alphanumeric() || "()[]=+.,".contains(character) => character.into(),
        None if character.is_ascii_graphic() => format!(r"{{\char{}}}", u32::from(character)),
        None if ('À'..='ÿ').contains(&character) && !"ÐðÞþ÷".contains(character) => character.into(),
        // pdfLaTeX stops at a character that its fonts lack.
        None if character.is_alphanumeric() => {
            format!(r"\ifdefined\Umathchar {character}\else [U+{:04X}]\fi ", u32::from(character))
        }
        None => format!("[U+{:04X}]", u32::from(character)),
    }
}

/// Turns the lengths of one group into points.
#[derive(Clone, Copy)]
struct Placement {
    origin: (f64, f64),
    scale: f64,
}

impl Placement {
    fn point(self, (x, y): (f64, f64)) -> String {
        format!("({:.2},{:.2})", (self.origin.0 + x) * self.scale, (self.origin.1 + y) * self.scale)
    }

    /// Of the commands of SVG that our shapes use.
    fn path(self, path: &str) -> String {
        let mut text = String::new();
        let mut at = (0.0, 0.0);
        for (index, command) in path.match_indices(char::is_alphabetic) {
            let arguments = path[index + 1..].split(char::is_alphabetic).next().unwrap_or_default();
            let numbers: Vec<f64> = arguments.split(' ').filter_map(|number| number.parse().ok()).collect();
            let from = at;
            let base = if command.starts_with(char::is_lowercase) { from } else { (0.0, 0.0) };
            let nth = |point: usize| (base.0 + numbers[2 * point], base.1 + numbers[2 * point + 1]);
            let third = |a: (f64, f64), b: (f64, f64)| self.point(((a.0 + 2.0 * b.0) / 3.0, (a.1 + 2.0 * b.1) / 3.0));
            let (joint, to) = match &*command.to_ascii_uppercase() {
                "M" => (String::new(), nth(0)),
                "L" => ("--".into(), nth(0)),
                "H" => ("--".into(), (base.0 + numbers[0], from.1)),
                "V" => ("--".into(), (from.0, base.1 + numbers[0])),
                "C" => (format!("..controls{}and{}..", self.point(nth(0)), self.point(nth(1))), nth(2)),
                "Q" => (format!("..controls{}and{}..", third(from, nth(0)), third(nth(1), nth(0))), nth(1)),
                _ => {
                    text += "--cycle";
                    continue;
                }
            };
            at = to;
            // TeX reads a line into a buffer of fixed size.
            text +=
                &format!("{}{joint}{}", if joint.is_empty() || index % 8 == 0 { "\n " } else { "" }, self.point(at));
        }
        text
    }

    fn shape(self, shape: &Shape) -> String {
        let colour = colour_name(shape.colour());
        match shape {
            Shape::Line { path, .. } | Shape::Area { path, .. } if path.is_empty() => String::new(),
            Shape::Line { path, width, dashed, .. } => {
                let dashes = if *dashed { ",dashed" } else { "" };
                format!("\\draw[{colour},line width={:.2}pt{dashes}]{};\n", width * self.scale, self.path(path))
            }
            Shape::Area { path, opacity, .. } => format!("\\fill[{colour},opacity={opacity}]{};\n", self.path(path)),
            Shape::Text { x, y, text, anchor, .. } => {
                let anchor = if *anchor == "start" { "base west" } else { "base" };
                let text: String = text.chars().map(escaped).collect();
                format!("\\node[text={colour},anchor={anchor}] at {} {{{text}}};\n", self.point((*x, y + 4.0)))
            }
        }
    }
}

fn colour_name(colour: Colour) -> String {
    format!("altl{}", colour.name())
}

impl Picture {
    pub fn tikz(&self) -> String {
        let scale = POINTS_PER_PIXEL.min(MOST_POINTS / self.width.max(self.height));
        let (width, height) = (self.width * scale, self.height * scale);
        let size = CHARACTER * scale / TYPEWRITER_WIDTH;
        let mut colours: Vec<String> = (self.groups.iter().flat_map(|(_, shapes)| shapes).map(Shape::colour))
            .map(|colour| {
                format!("\\definecolor{{{}}}{{HTML}}{{{}}}%\n", colour_name(colour), colour.hex().to_uppercase())
            })
            .collect();
        colours.compact_sort();
        colours.dedup();
        let shapes = self
            .groups
            .iter()
            .flat_map(|&(origin, ref shapes)| shapes.iter().map(move |shape| Placement { origin, scale }.shape(shape)));
        format!(
            r"% {title}
% Compile this file as it is, or \input it into a document that has \usepackage{{tikz}}.
\ifdefined\tikzpicture\let\altlend\relax\else
\documentclass{{article}}
\usepackage[paperwidth={width:.0}pt,paperheight={page:.0}pt,margin=0pt]{{geometry}}
\usepackage{{tikz}}
\begin{{document}}\noindent\def\altlend{{\end{{document}}}}\fi
{colours}\begin{{tikzpicture}}[x=1pt,y=-1pt,inner sep=0pt,font=\ttfamily\fontsize{{{size:.1}}}{{{size:.1}}}\selectfont]
\useasboundingbox (0,0) rectangle ({width:.0},{height:.0});
{shapes}\end{{tikzpicture}}\altlend
",
            title = self.title.chars().map(escaped).collect::<String>().replace(r"\ ", " "),
            page = height + 2.0,
            colours = colours.concat(),
            shapes = shapes.collect::<String>(),
        )
    }
}
