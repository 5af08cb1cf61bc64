//! The yew components. `app` owns all state that outlives a view.
//!
//! Yew matches children without keys from the last one back, so a child that comes and goes rebuilds all those before
//! it, and they lose their state and the focus. Write it with `if`, which keeps its place, and not as an `Option`.

mod app;
mod argument;
mod browser;
mod card;
mod contract;
mod conversion;
mod drafts;
mod editor;
mod examples;
mod lanes;
mod math;
mod options;
mod player;
mod results;
mod rewriting;
mod runner;
mod share;
mod shell;
mod syntax;
mod table;
mod trace;
mod widgets;

use std::rc::Rc;

use gloo::utils::document;

/// Equal only to its own clones, so that yew can tell at no cost whether a large property has changed.
struct Same<T: ?Sized>(Rc<T>);

impl<T: ?Sized> Clone for Same<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: ?Sized> PartialEq for Same<T> {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl<T: ?Sized> std::ops::Deref for Same<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

pub fn start() {
    yew::set_custom_panic_hook(Box::new(|panic| {
        gloo::console::error!(panic.to_string());
        // The editor is script, and lives on. The results would no longer follow it.
        if let Ok(Some(results)) = document().query_selector(".answers") {
            let message = format!("altl has hit an internal error. Copy your text, then reload the page. ({panic})");
            results.set_text_content(Some(&message));
        }
    }));
    let root = document().get_element_by_id("app").expect("index.html has it");
    yew::Renderer::<app::App>::with_root(root).render();
}
