//! A trace and its diagram as files, for slides and papers.

use wasm_bindgen::prelude::*;
use yew::prelude::*;

use crate::page::browser;
use crate::page::same::Same;
use crate::present::picture::Picture;
use crate::present::trace::table::TraceTable;

#[wasm_bindgen(js_namespace = altl)]
extern "C" {
    /// `www/script/png.ts`.
    #[wasm_bindgen(js_name = downloadPng)]
    fn download_png(name: &str, svg: &str);
}

/// `diagram` draws the one at the cursor, if there is one.
pub fn exports(name: &str, table: &Same<TraceTable>, diagram: Option<Callback<(), Option<Picture>>>) -> Html {
    let button = |label: &'static str, save: fn(&str, Picture), picture: Callback<(), Option<Picture>>| {
        let name = name.to_string();
        let onclick = move |_| picture.emit(()).into_iter().for_each(|picture| save(&name, picture));
        html!(<button class="link" aria-label={format!("Export {label}")} {onclick}>{label}</button>)
    };
    let (table, title) = (table.clone(), name.to_string());
    let trace = Callback::from(move |()| Some(table.picture(&title)));
    html! {
        <div class="toolbar exports">
            <span class="quiet">{"Export"}</span>
            {button("SVG", save_svg, trace.clone())}
            {button("PNG", |name, picture| download_png(&format!("{name}.png"), &picture.svg()), trace.clone())}
            {button("TikZ", |name, picture| browser::download(&format!("{name}.tex"), "application/x-tex", picture.tikz().as_bytes()), trace)}
            if let Some(diagram) = diagram {
                {button("diagram", |name, picture| save_svg(&format!("{name}-diagram"), picture), diagram)}
            }
        </div>
    }
}

fn save_svg(name: &str, picture: Picture) {
    browser::download(&format!("{name}.svg"), "image/svg+xml", picture.svg().as_bytes());
}
