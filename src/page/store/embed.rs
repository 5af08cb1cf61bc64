//! The HTML that Share offers for embedding a scene in another page.

use super::link::Framing;
use super::scene::{Scene, View};
use crate::compose::Assumptions;
use crate::present::drawing::escape_markup;

/// What to paste into another page to embed a scene.
pub struct Snippets {
    pub iframe: String,
    pub script: String,
}

/// `folder` is the address of the site, with its closing slash.
pub fn snippets(folder: &str, scene: &Scene, packed: &str, framing: Framing) -> Snippets {
    let mut fields = format!("{packed}&embed");
    let mut attributes = format!(" mode=\"{}\"", scene.options.mode);
    if scene.options.assumptions != Assumptions::default() {
        attributes += &format!(" assumptions=\"{}\"", scene.options.assumptions);
    }
    if scene.options.asynchronous {
        attributes += " async";
    }
    if scene.view != View::default() {
        attributes += &format!(" view={}", serde_json::json!(scene.view));
    }
    if let Some(dark) = framing.dark {
        let theme = if dark { "dark" } else { "light" };
        fields += &format!("&theme={theme}");
        attributes += &format!(" theme=\"{theme}\"");
    }
    if framing.read_only {
        fields += "&readonly";
        attributes += " readonly";
    }
    let [folder, fields, text] = [folder, &fields, scene.text.trim_end()].map(escape_markup);
    Snippets {
        iframe: format!(
            "<iframe src=\"{folder}index.html#{fields}\" title=\"altl playground\" loading=\"lazy\" \
             width=\"100%\" height=\"720\" allow=\"clipboard-write\" style=\"border: 0\"></iframe>"
        ),
        script: format!(
            "<script src=\"{folder}embed.js\" defer></script>\n\
             <altl-playground{attributes}>\n{text}\n</altl-playground>"
        ),
    }
}
