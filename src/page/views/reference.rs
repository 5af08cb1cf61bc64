//! The syntax reference.

use yew::prelude::*;

use super::widgets::prose::prose;
use crate::present::reference::{KEYS, Topic, topics};
use crate::syntax::Language;

pub fn reference(language: Language, notices: String) -> Html {
    let [declarations, operators] = topics(language);
    let row = |&(form, meaning): &(&str, &str)| html!(<><dt><code>{form}</code></dt><dd>{prose(meaning)}</dd></>);
    let topic = |(title, rows): Topic| html!(<section><h3>{title}</h3><dl>{for rows.iter().map(row)}</dl></section>);
    html! {
        <>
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
