//! A modal dialog.

use web_sys::HtmlDialogElement;
use yew::prelude::*;

use super::icons::{CROSS, icon_button};

#[derive(Properties, PartialEq)]
pub struct DialogProps {
    pub title: AttrValue,
    pub closed: Callback<()>,
    pub children: Html,
}

/// Closed by the browser, which then returns the focus to where it was.
pub fn close_dialog() {
    use wasm_bindgen::JsCast;
    if let Ok(Some(dialog)) = gloo::utils::document().query_selector("dialog[open]") {
        dialog.unchecked_into::<HtmlDialogElement>().close();
    }
}

#[component]
pub fn Dialog(DialogProps { title, closed, children }: &DialogProps) -> Html {
    let node = use_node_ref();
    use_effect_with(node.clone(), |node| _ = node.cast::<HtmlDialogElement>().map(|dialog| dialog.show_modal()));
    let on_backdrop = {
        let node = node.clone();
        move |event: MouseEvent| {
            if event.target_dyn_into::<web_sys::Node>() == node.get() {
                close_dialog();
            }
        }
    };
    html! {
        <dialog ref={node} aria-label={title} onclose={closed.reform(|_| ())} onclick={on_backdrop}>
            <div class="dialog-head">
                <h2>{title}</h2>
                {icon_button("Close", CROSS, Callback::from(|_| close_dialog()))}
            </div>
            <div class="dialog-body">{children}</div>
        </dialog>
    }
}
