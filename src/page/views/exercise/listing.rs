//! The model that the tasks are about, to read only.

use yew::prelude::*;

use crate::logic::BlockId;
use crate::model::TaskKind;
use crate::page::same::Same;
use crate::present::editor::highlight::highlight;
use crate::present::exercise::public_text;
use crate::session::worksheet::Worksheet;

#[derive(Properties, PartialEq)]
pub struct ListingProps {
    pub worksheet: Same<Worksheet>,
    pub is_embedded: bool,
}

#[component]
pub fn Listing(ListingProps { worksheet, is_embedded }: &ListingProps) -> Html {
    let plan = &worksheet.plan;
    let text = public_text(&plan.text, &plan.model);
    let units: Vec<u16> = text.encode_utf16().collect();
    let mut parts = vec![];
    let mut done = 0;
    for styled in highlight(&text, 0) {
        parts.push(html!({ String::from_utf16_lossy(&units[done..styled.from]) }));
        let token = String::from_utf16_lossy(&units[styled.from..styled.to]);
        parts.push(html!(<span class={format!("token-{}", styled.style)}>{token}</span>));
        done = styled.to;
    }
    // For a `means` task the names will do, and its card lists them.
    let is_needed = worksheet.entries.iter().any(|entry| !matches!(entry.task.kind, TaskKind::Means(_)))
        || !plan.model.block(BlockId::TOP).assumptions.is_empty();
    html! {
        if !text.is_empty() {
            <details class="listing" open={is_needed || !is_embedded}>
                <summary>{"The model"}</summary>
                <pre tabindex="0">{for parts}{String::from_utf16_lossy(&units[done..])}</pre>
            </details>
        }
    }
}
