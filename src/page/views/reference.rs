//! The syntax reference.

use yew::prelude::*;

use super::widgets::guide::guide_link;
use super::widgets::prose::prose;
use crate::present::reference::{KEYS, Topic, first_steps, topics};
use crate::syntax::Language;

pub fn reference(language: Language, notices: String, dark: Option<bool>) -> Html {
    let [declarations, operators] = topics(language);
    let row = |&(form, meaning): &(&str, &str)| html!(<><dt><code>{form}</code></dt><dd>{prose(meaning)}</dd></>);
    let topic = |(title, rows): Topic| html!(<section><h3>{title}</h3><dl>{for rows.iter().map(row)}</dl></section>);
    html! {
        <>
            if let Some(first) = first_steps(language) {
                <div class="reference">{topic(first)}</div>
                <p class="next">{guide_link("learn/formulas.html", "The guide teaches these, one at a time.", dark)}</p>
                <hr />
            }
            <div class="reference">{topic(declarations)}<div>{topic(operators)}{topic(KEYS)}</div></div>
            <hr />
            <p class="quiet">
                {"After A. Bombardelli and S. Tonetta, “Asynchronous Composition of LTL Properties over Infinite and \
                  Finite Traces”, Logical Methods in Computer Science 22(1). "}
                <a href={notices} target="_blank">{"Licence and notices"}</a>
            </p>
        </>
    }
}
