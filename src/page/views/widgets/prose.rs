//! Text from the checker or the user, which always stays text.

use yew::prelude::*;

/// Text in which backticks mark code.
pub fn prose(text: &str) -> Html {
    let part = |(index, part): (usize, &str)| if index % 2 == 1 { html!(<code>{part}</code>) } else { html!({ part }) };
    text.split('`').enumerate().map(part).collect()
}
