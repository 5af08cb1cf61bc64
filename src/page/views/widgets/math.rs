//! A formula on the page.

use yew::prelude::*;

use crate::collections::Set;
use crate::logic::Id;
use crate::page::browser::use_width;
use crate::present::typeset::{Glyph, INDENT, Style, Typeset};

/// The size of `.math` in the style sheet.
const PIXELS_PER_EM: f64 = 17.0;

fn class(glyph: &Glyph) -> Option<&'static str> {
    match glyph.style {
        Style::Name => Some("name"),
        Style::Temporal => Some("temporal"),
        Style::Raised => Some("raised"),
        Style::Quote => Some("quote"),
        Style::Plain => None,
    }
}

/// On one line, as a label.
pub fn inline(set: &Typeset) -> Html {
    let glyph = |glyph: &Glyph| html!(<span class={classes!(class(glyph))}>{&glyph.text}</span>);
    html!(<span class="math">{for set.glyphs.iter().map(glyph)}</span>)
}

#[derive(Properties, PartialEq)]
pub struct MathProps {
    pub set: Typeset,
    /// The nodes that a rewriting added.
    #[prop_or_default]
    pub added: Set<Id>,
    #[prop_or_default]
    pub lit: Vec<Id>,
    /// Told of the nodes under the pointer, from the innermost out.
    #[prop_or_default]
    pub point: Option<Callback<Vec<Id>>>,
}

/// Broken and indented to the width that it is given.
#[component]
pub fn Math(MathProps { set, added, lit, point }: &MathProps) -> Html {
    let node = use_node_ref();
    let breaks = set.breaks(use_width(&node) / PIXELS_PER_EM);
    let mut is_lit = vec![false; set.glyphs.len()];
    set.groups.iter().filter(|group| lit.contains(&group.id)).for_each(|group| is_lit[group.glyphs.clone()].fill(true));
    let glyph = |(index, glyph): (usize, &Glyph)| {
        if let Some(&indent) = breaks.get(&index) {
            return html!(<><br /><span class="indent" style={format!("width: {}em", indent as f64 * INDENT)} /></>);
        }
        let is_added = added.contains(&set.groups[glyph.group].id);
        let is_mark = [" ", "(", ")"].contains(&glyph.text.as_str());
        let class = classes!(
            class(glyph),
            is_mark.then_some("mark"),
            is_added.then_some("added"),
            is_lit[index].then_some("lit")
        );
        html!(<span {class} data-glyph={point.as_ref().map(|_| index.to_string())}>{&glyph.text}</span>)
    };
    let onmouseover = point.as_ref().map(|point| {
        let set = set.clone();
        point.filter_reform(move |event: MouseEvent| {
            let index = event.target_dyn_into::<web_sys::Element>()?.get_attribute("data-glyph")?.parse().ok()?;
            Some(set.around(index).map(|group| group.id).collect())
        })
    });
    let onmouseover = onmouseover.map(|over| Callback::from(move |event| _ = over.emit(event)));
    let onmouseleave = point.as_ref().map(|point| point.reform(|_| Vec::new()));
    html! {
        <div class="math" ref={node} {onmouseover} {onmouseleave}>{for set.glyphs.iter().enumerate().map(glyph)}</div>
    }
}
