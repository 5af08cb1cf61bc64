//! An OCRA or SMV file in our language.

use yew::prelude::*;

use super::widgets::controls::CopyButton;
use super::widgets::dialog::close_dialog;
use crate::check::options::Options;
use crate::page::action::Action;
use crate::page::browser;
use crate::page::store::scene::Scene;
use crate::page::workers::handle::WorkerHandle;
use crate::page::workers::protocol::{Order, Reply, TextOrder};
use crate::rewrite::Mode;
use crate::session::wording::phrases::sentence;
use crate::syntax::Language;

#[derive(Properties, PartialEq)]
pub struct ConversionProps {
    /// Its text has no errors.
    pub scene: Scene,
    pub read_only: bool,
    pub send: Callback<Action>,
}

#[component]
pub fn Conversion(ConversionProps { scene, read_only, send }: &ConversionProps) -> Html {
    let options = &scene.options;
    let converted = use_state(|| None);
    use_effect_with((scene.text.clone(), options.asynchronous), {
        let converted = converted.setter();
        move |&(ref text, asynchronous)| {
            let worker = WorkerHandle::new(browser::release_file("reader"));
            worker.start(
                Order::Text(text.to_string(), TextOrder::Convert { asynchronous }),
                move |reply| match reply {
                    Reply::Converted(outcome) => converted.set(Some(outcome)),
                    Reply::Dying(cause) => converted.set(Some(Err(format!("the worker died: {cause}")))),
                    _ => {}
                },
            );
            move || drop(worker)
        }
    });
    let text: String = match &*converted {
        None => return html!(<p class="quiet">{"Converting…"}</p>),
        Some(Ok(text)) => text.clone(),
        Some(Err(cause)) => return html!(<p role="alert">{sentence(cause)}</p>),
    };
    let mode =
        if options.asynchronous || Language::of(&scene.text) == Language::Smv { options.mode } else { Mode::Fair };
    let opened = Scene { options: Options { mode, asynchronous: false, ..options.clone() }, ..Scene::new(&text) };
    let open = send.reform(move |_| {
        close_dialog();
        Action::OpenConversion(opened.clone())
    });
    let copied = text.clone();
    let saved = text.clone();
    let save = move |_| browser::download("model.altl", "application/octet-stream", saved.as_bytes());
    html! {
        <div class="copyable">
            <div class="toolbar">
                <span class="quiet">{"The same model, with its comments. Your own text stays as it is."}</span>
                <CopyButton label="Copy" text={Callback::from(move |()| copied.clone())} />
                <button onclick={save}>{"Download"}</button>
                if !read_only { <button class="primary" onclick={open}>{"Open it"}</button> }
            </div>
            <textarea readonly=true wrap="off" aria-label="The conversion" rows="24" value={text} />
        </div>
    }
}
