//! The editor of `www/script/editor.ts`, and the list of problems under it.

use std::rc::Rc;

use serde::Serialize;
use wasm_bindgen::prelude::*;
use web_sys::Element;
use yew::prelude::*;

use super::widgets::prose::prose;
use crate::page::same::Same;
use crate::present::editor::analysis::{self, AnalysedText, EditorProblem};
use crate::present::editor::highlight::highlight;

type EditorQuery = Closure<dyn Fn(String, Option<usize>) -> JsValue>;

#[wasm_bindgen(js_namespace = altl)]
extern "C" {
    #[wasm_bindgen(js_name = Editor)]
    type CodeMirror;

    #[wasm_bindgen(constructor, js_class = "Editor")]
    fn new(
        parent: &Element,
        read_only: bool,
        changed: &Closure<dyn Fn(String)>,
        tokens: &EditorQuery,
        problems: &EditorQuery,
        names: &EditorQuery,
    ) -> CodeMirror;

    #[wasm_bindgen(method, js_class = "Editor")]
    fn show(this: &CodeMirror, text: &str);

    #[wasm_bindgen(method, js_class = "Editor")]
    fn select(this: &CodeMirror, from: usize, to: usize);

    #[wasm_bindgen(method, js_class = "Editor")]
    fn destroy(this: &CodeMirror);
}

fn query(answer: fn(&str, usize) -> JsValue) -> EditorQuery {
    Closure::new(move |text: String, position: Option<usize>| answer(&text, position.unwrap_or(0)))
}

fn to_script(value: &impl Serialize) -> JsValue {
    serde_wasm_bindgen::to_value(value).unwrap_throw()
}

#[derive(Properties, PartialEq)]
pub struct EditorProps {
    pub text: Same<str>,
    /// Changes when the page, not the user, changes the text. Typing is not sent back, so it cannot arrive late.
    pub revision: usize,
    pub reading: Same<AnalysedText>,
    pub read_only: bool,
    pub changed: Callback<Rc<str>>,
}

#[component]
pub fn Editor(EditorProps { text, revision, reading, read_only, changed }: &EditorProps) -> Html {
    let node = use_node_ref();
    let editor = use_mut_ref(|| None::<CodeMirror>);
    use_effect_with((), {
        let node = node.clone();
        let editor = editor.clone();
        let read_only = *read_only;
        let changed = changed.clone();
        move |()| {
            let changed = Closure::new(move |text: String| changed.emit(text.into()));
            let tokens = query(|text, from| to_script(&highlight(text, from)));
            let problems = query(|text, _| to_script(&analysis::read(text).problems));
            let names = query(|text, position| to_script(&analysis::read(text).names(position)));
            let parent = node.cast().unwrap_throw();
            editor.replace(Some(CodeMirror::new(&parent, read_only, &changed, &tokens, &problems, &names)));
            move || {
                editor.take().inspect(CodeMirror::destroy);
                drop((changed, tokens, problems, names));
            }
        }
    });
    use_effect_with(*revision, {
        let editor = editor.clone();
        let text = text.clone();
        move |_| editor.borrow().iter().for_each(|editor| editor.show(&text))
    });
    let problem =
        |&EditorProblem { from, to, severity, ref message, line_and_column: (line, column) }: &EditorProblem| {
            let editor = editor.clone();
            let onclick = move |_| editor.borrow().iter().for_each(|editor| editor.select(from, to));
            let (what, help) = message.split_once('\n').unwrap_or((message, ""));
            html! {
                <li class={severity}>
                    <button {onclick}>
                        <b>{format!("{} at {line}:{column}", if severity == "error" { "Error" } else { "Warning" })}</b>
                        <span>{prose(what)}<small>{prose(help)}</small></span>
                    </button>
                </li>
            }
        };
    html! {
        <>
            <div class="editor" ref={node} />
            <ul class="problems" aria-label="Problems" aria-live="polite">
                {for reading.problems.iter().map(problem)}
            </ul>
        </>
    }
}
