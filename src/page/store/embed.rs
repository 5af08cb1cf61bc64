//! What Share offers for embedding a scene in another page.

use super::link::{self, Framing};
use super::scene::{Scene, View};
use super::settings::{self, Field};
use crate::present::drawing::escape_markup;

/// The shortest fence of Markdown.
const LEAST_BACKTICKS: usize = 3;
/// In pixels, for a frame that cannot size itself.
const FORMULA_HEIGHT: usize = 250;
const RUN_HEIGHT: usize = 320;
const MODEL_HEIGHT: usize = 720;

/// What to paste into another page to embed a scene.
pub struct Snippets {
    pub iframe: String,
    /// The scene is packed in a link, which no converter or editor changes, and which is of use without the script.
    pub script: String,
    /// The text can be read and changed in the page's source. `None` for an exercise, whose solutions would show, and
    /// for a run, which it could not hold.
    pub markdown: Option<String>,
}

fn attributes(fields: impl Iterator<Item = Field>) -> String {
    // With a value even where it is empty, which converters that read HTML as XML require.
    fields.map(|(name, value)| format!(" {name}=\"{}\"", escape_markup(&value))).collect()
}

/// `folder` is the address of the site, with its closing slash.
pub fn snippets(folder: &str, scene: &Scene, packed: &str, framing: Framing, is_formula: bool) -> Snippets {
    let folder = escape_markup(folder);
    let fields = escape_markup(&link::extended(format!("{packed}&embed"), framing.fields()));
    let height = match scene.view {
        _ if framing.expanded => MODEL_HEIGHT,
        _ if is_formula => FORMULA_HEIGHT,
        View::Simulator => RUN_HEIGHT,
        _ => MODEL_HEIGHT,
    };
    let script = format!("<script src=\"{folder}embed.js\" defer></script>");
    let framed = attributes(framing.fields());
    let set = attributes(settings::changes(&Scene::new(""), scene));
    let text = scene.text.trim_end();
    let longest_run = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(LEAST_BACKTICKS.max(longest_run + 1));
    Snippets {
        iframe: format!(
            "<iframe src=\"{folder}index.html#{fields}\" title=\"altl playground\" loading=\"lazy\" \
             width=\"100%\" height=\"{height}\" allow=\"clipboard-write\" style=\"border: 0\"></iframe>"
        ),
        script: format!(
            "{script}\n<div><altl-playground{framed}>\
             <a href=\"{folder}index.html#{packed}\">Open this model in altl</a></altl-playground></div>"
        ),
        // Jekyll's converter reads Markdown inside a tag only when `markdown` says so.
        markdown: (!scene.is_for_students && scene.run.is_none()).then(|| {
            format!(
                "{script}\n\n<altl-playground{set}{framed} markdown=\"block\">\n\n\
             {fence}text\n{text}\n{fence}\n\n</altl-playground>"
            )
        }),
    }
}
