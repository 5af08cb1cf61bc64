//! The exports, for other tools.

use yew::prelude::*;

use crate::page::browser;
use crate::page::jobs::runner::{Runner, Update};
use crate::page::same::Same;
use crate::page::views::widgets::controls::{Choice, setting};
use crate::session::plan::{Job, Plan};
use crate::session::wording::phrases::sentence;
use crate::session::{JobResult, Question};

#[derive(Properties, PartialEq)]
pub struct DownloadsProps {
    pub plan: Same<Plan>,
}

/// With a worker of its own, so that an export interrupts no search.
#[component]
pub fn Downloads(DownloadsProps { plan }: &DownloadsProps) -> Html {
    let chosen = use_state(|| 0);
    let message = use_state(String::new);
    let say = setting(&message);
    let runner = use_memo((), |()| {
        let say = say.clone();
        let deliver = move |(job, news): (Job, Update)| {
            let name = match job.question {
                Question::Smv => job.name + ".smv",
                Question::Aiger => job.name + ".aig",
                _ => return,
            };
            let Update::Result(result) = news else { return };
            match *result {
                JobResult::File(bytes) => {
                    browser::download(&name, "application/octet-stream", &bytes);
                    say.emit(String::new());
                }
                JobResult::Failed(cause) => say.emit(sentence(&cause)),
                _ => {}
            }
        };
        Runner::new(0, deliver.into())
    });
    let index = (*chosen).min(plan.entries.len() - 1);
    let export = |question: Question| {
        let entry = &plan.entries[index];
        let runner = runner.clone();
        let say = say.clone();
        let job = entry.check.asking(question);
        move |_| {
            say.emit("Writing…".into());
            runner.work_on(Some(&job));
        }
    };
    let choices: Vec<_> = plan.entries.iter().map(|entry| entry.check.name.clone()).collect();
    html! {
        <div class="toolbar">
            <Choice label="For another tool" {choices} chosen={index} choose={setting(&chosen)} />
            <button onclick={export(Question::Smv)}>{"Download SMV"}</button>
            <button onclick={export(Question::Aiger)}>{"Download AIGER"}</button>
            <span class="quiet" role="status">{&*message}</span>
        </div>
    }
}
