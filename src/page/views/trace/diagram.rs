//! The components and wires, at the step that the cursor is on.

use yew::prelude::*;

use crate::logic::Trace;
use crate::page::same::Same;
use crate::page::views::widgets::icons::picture;
use crate::present::trace::subject::Subject;
use crate::present::wiring::{draw, lay_out};

/// The diagram shrinks to this scale to fit, and scrolls beyond it, where its labels would be too small to read.
const SMALLEST_SCALE: f64 = 0.72;

#[derive(Properties, PartialEq)]
pub struct DiagramProps {
    pub subject: Same<Subject>,
    pub trace: Same<Trace>,
    pub position: usize,
}

#[component]
pub fn Diagram(DiagramProps { subject, trace, position }: &DiagramProps) -> Html {
    let wiring = use_memo((subject.clone(), trace.clone()), |(subject, trace)| lay_out(subject, trace));
    let Some(wiring) = &*wiring else { return Html::default() };
    let Some(shapes) = draw(wiring, subject, trace, *position) else { return Html::default() };
    let style = format!("--least: {:.0}px", wiring.width * SMALLEST_SCALE);
    html! {
        <div class="scrolls wiring" {style} tabindex="0" role="img" aria-label="The components and wires at this step">
            {picture(wiring.width, wiring.height, &shapes)}
        </div>
    }
}
