//! The root component, and the start of the page.

use gloo::utils::document;
use yew::prelude::*;

use super::action::Action;
use super::state::State;
use super::views::shell;

struct App(State);

impl Component for App {
    type Message = Action;
    type Properties = ();

    fn create(context: &Context<Self>) -> Self {
        Self(State::new(context.link().callback(|action| action)))
    }

    fn update(&mut self, _: &Context<Self>, action: Action) -> bool {
        // It comes with every move of the pointer.
        if matches!(action, Action::Point(place) if place == self.0.editor.pointed) {
            return false;
        }
        self.0.update(action);
        true
    }

    fn view(&self, _: &Context<Self>) -> Html {
        shell::view(&self.0)
    }
}

/// Draws the playground into `index.html`.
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
    yew::Renderer::<App>::with_root(root).render();
}
