//! Icons and pictures, as inline SVG.

use yew::prelude::*;
use yew::virtual_dom::{VTag, VText};

use crate::present::drawing::Shape;

pub fn picture(width: f64, height: f64, shapes: &[Shape]) -> Html {
    let element = |shape: &Shape| {
        let (tag, attributes, text) = shape.element(true);
        let mut element = VTag::new(tag);
        attributes.into_iter().for_each(|(name, value)| element.add_attribute(name, value));
        if !text.is_empty() {
            element.add_child(VText::new(text.to_string()).into());
        }
        Html::from(element)
    };
    html! {
        <svg width={width.to_string()} height={height.to_string()} viewBox={format!("0 0 {width} {height}")}
            aria-hidden="true">
            {for shapes.iter().map(element)}
        </svg>
    }
}

/// A line drawing on a grid of 16.
pub fn icon(path: &'static str) -> Html {
    html!(<svg class="icon" viewBox="0 0 16 16" aria-hidden="true"><path d={path} /></svg>)
}

pub const BACK: &str = "M10 3L5 8l5 5";
pub const FORWARD: &str = "M6 3l5 5l-5 5";
pub const CROSS: &str = "M4 4l8 8M12 4l-8 8";

pub fn icon_button(label: &str, path: &'static str, onclick: Callback<MouseEvent>) -> Html {
    let label = AttrValue::from(label.to_string());
    html!(<button class="square" aria-label={&label} title={&label} {onclick}>{icon(path)}</button>)
}
