//! The components and wires, at the step that the cursor is on.

use yew::prelude::*;

use crate::logic::Trace;
use crate::page::same::Same;
use crate::page::views::widgets::icons::picture;
use crate::present::picture::Picture;
use crate::present::trace::subject::Subject;
use crate::present::wiring::{Wiring, draw};

/// The diagram shrinks to this scale to fit, and scrolls beyond it, where its labels would be too small to read.
const SMALLEST_SCALE: f64 = 0.72;

#[derive(Properties, PartialEq)]
pub struct DiagramProps {
    pub subject: Same<Subject>,
    pub trace: Same<Trace>,
    pub wiring: Same<Option<Wiring>>,
    pub position: usize,
}

#[component]
pub fn Diagram(DiagramProps { subject, trace, wiring, position }: &DiagramProps) -> Html {
    let Some(wiring) = &**wiring else { return Html::default() };
    let Some(shapes) = draw(wiring, subject, trace, *position) else { return Html::default() };
    figure(&wiring.picture(shapes), "The components and wires at this step")
}

pub fn figure(Picture { width, height, groups, .. }: &Picture, label: &'static str) -> Html {
    let style = format!("--least: {:.0}px", width * SMALLEST_SCALE);
    html! {
        <div class="scrolls wiring" {style} tabindex="0" role="img" aria-label={label}>
            {picture(*width, *height, &groups[0].1)}
        </div>
    }
}
