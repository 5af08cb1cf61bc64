//! Links to the guide.

use yew::prelude::*;

/// It opens in a tab of its own, so that the text and a running search stay. `dark` is the user's choice, if any.
pub fn guide_link(page: &str, label: &'static str, dark: Option<bool>) -> Html {
    let (file, section) = page.split_at(page.find('#').unwrap_or(page.len()));
    let theme = dark.map_or("", |dark| if dark { "?theme=dark" } else { "?theme=light" });
    html!(<a href={format!("guide/{file}{theme}{section}")} target="_blank">{label}</a>)
}
