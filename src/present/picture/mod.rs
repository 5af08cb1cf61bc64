//! A picture as a file of its own, in the light colours.

#[cfg(not(target_arch = "wasm32"))]
mod states;
mod svg;
mod tikz;

use super::drawing::Shape;

pub struct Picture {
    pub title: String,
    pub width: f64,
    pub height: f64,
    /// Shapes, each group with the point that is its origin.
    pub groups: Vec<((f64, f64), Vec<Shape>)>,
}
