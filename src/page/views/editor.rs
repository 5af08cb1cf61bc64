//! The editor of `www/script/editor.ts`, and the list of problems under it.

use serde::Serialize;
use wasm_bindgen::prelude::*;
use web_sys::Element;
use yew::prelude::*;

use super::widgets::prose::prose;
use crate::page::action::Action;
use crate::page::same::Same;
use crate::present::editor::analysis::{self, AnalysedText, EditorProblem};
use crate::present::editor::highlight::highlight;
use crate::present::editor::prose::is_free_text;
use crate::syntax::{Fix, Span};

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
        names: &EditorQuery,
        is_free_text: &EditorQuery,
    ) -> CodeMirror;

    #[wasm_bindgen(method, js_class = "Editor")]
    fn open(this: &CodeMirror, text: &str);

    #[wasm_bindgen(method, js_class = "Editor")]
    fn show(this: &CodeMirror, text: &str);

    #[wasm_bindgen(method, js_class = "Editor")]
    fn select(this: &CodeMirror, from: usize, to: usize);

    #[wasm_bindgen(method, js_class = "Editor")]
    fn light(this: &CodeMirror, ends: Vec<usize>);

    #[wasm_bindgen(method, js_class = "Editor")]
    fn dim(this: &CodeMirror, ends: Vec<usize>);

    #[wasm_bindgen(method, js_class = "Editor")]
    fn underline(this: &CodeMirror, text: &str, problems: JsValue);

    #[wasm_bindgen(method, js_class = "Editor")]
    fn destroy(this: &CodeMirror);
}

fn query(answer: impl Fn(&str, usize) -> JsValue + 'static) -> EditorQuery {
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
    /// The revision that undo goes back to, and no further.
    pub first_revision: usize,
    pub reading: Same<AnalysedText>,
    pub read_only: bool,
    pub lit: Vec<Span>,
    pub dimmed: Vec<Span>,
    /// The revision at which it takes the focus.
    pub started: Option<usize>,
    pub send: Callback<Action>,
}

#[component]
pub fn Editor(
    EditorProps { text, revision, first_revision, reading, read_only, lit, dimmed, started, send }: &EditorProps,
) -> Html {
    let latest = use_mut_ref(|| reading.0.clone());
    latest.replace(reading.0.clone());
    let node = use_node_ref();
    let editor = use_mut_ref(|| None::<CodeMirror>);
    use_effect_with((), {
        let node = node.clone();
        let editor = editor.clone();
        let read_only = *read_only;
        let send = send.clone();
        move |()| {
            let changed = Closure::new(move |text: String| send.emit(Action::Typed(text.into())));
            let is_free_text = query(|text, position| is_free_text(text, position).into());
            let tokens = query(|text, from| to_script(&highlight(text, from)));
            let names = query(move |text, position| {
                let latest = latest.borrow().clone();
                to_script(&analysis::read_if_quick(text, latest.origin).unwrap_or(latest).names(position))
            });
            let parent = node.cast().unwrap_throw();
            editor.replace(Some(CodeMirror::new(&parent, read_only, &changed, &tokens, &names, &is_free_text)));
            move || {
                editor.take().inspect(CodeMirror::destroy);
                drop((changed, tokens, names, is_free_text));
            }
        }
    });
    use_effect_with(*first_revision, {
        let editor = editor.clone();
        let text = text.clone();
        move |_| editor.borrow().iter().for_each(|editor| editor.open(&text))
    });
    use_effect_with(*revision, {
        let editor = editor.clone();
        let text = text.clone();
        move |_| editor.borrow().iter().for_each(|editor| editor.show(&text))
    });
    use_effect_with((reading.clone(), *revision, reading.text == text.0), {
        let editor = editor.clone();
        move |(reading, ..)| {
            editor.borrow().iter().for_each(|editor| editor.underline(&reading.text, to_script(&reading.problems)))
        }
    });
    let ends = |places: &[Span]| {
        Vec::from_iter(places.iter().filter_map(|&place| reading.in_editor(place)).flat_map(<[usize; 2]>::from))
    };
    let marking = |mark: fn(&CodeMirror, Vec<usize>)| {
        let editor = editor.clone();
        move |(ends, _): &(Vec<usize>, _)| editor.borrow().iter().for_each(|editor| mark(editor, ends.clone()))
    };
    use_effect_with((ends(lit), reading.clone()), marking(CodeMirror::light));
    use_effect_with((ends(dimmed), reading.clone()), marking(CodeMirror::dim));
    use_effect_with(started.filter(|started| started == revision), {
        let editor = editor.clone();
        move |started| editor.borrow().iter().filter(|_| started.is_some()).for_each(|editor| editor.select(0, 0))
    });
    let select = |from, to| {
        let editor = editor.clone();
        move |_| editor.borrow().iter().for_each(|editor| editor.select(from, to))
    };
    // A fix is an edit of the text that was read, and of no other.
    let disabled = reading.text != text.0;
    let problem =
        |&EditorProblem { from, to, ref severity, ref message, line_and_column, ref fixes }: &EditorProblem| {
            let (line, column) = line_and_column;
            let (what, help) = message.split_once('\n').unwrap_or((message, ""));
            let button = |fix: &Fix| {
                let focus = select(from, from);
                let reading = reading.clone();
                let edit = fix.clone();
                let onclick = send.reform(move |event| {
                    // The button is about to go, and Ctrl-Z should find the editor.
                    focus(event);
                    Action::Rewrite(reading.fixed(&edit))
                });
                html!(<button {onclick} {disabled}><span>{prose(&fix.title)}</span></button>)
            };
            html! {
                <li class={severity.clone()}>
                    <button onclick={select(from, to)}>
                        <b>{format!("{} at {line}:{column}", if severity == "error" { "Error" } else { "Warning" })}</b>
                        <span>{prose(what)}<small>{prose(help)}</small></span>
                    </button>
                    if !read_only && !fixes.is_empty() {
                        <div class="toolbar" role="group" aria-label="Fixes">{for fixes.iter().map(button)}</div>
                    }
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
