//! The paper's Table 1, run live.

use yew::prelude::*;

use super::widgets::badge::badge;
use crate::check::report::Verdict;
use crate::page::action::Action;
use crate::page::same::Same;
use crate::present::gallery::paper_table::{PaperRow, TABLE};
use crate::session::cache::ResultCache;
use crate::session::plan::Job;
use crate::session::wording::phrases::{seconds, verdict_word};

/// Plain words, and the paper's name.
const MODES: [(&str, &str); 3] =
    [("Components may stop", "TrR"), ("None stops", "TrR+F"), ("None stops, fair rewriting", "TrRuFA")];

#[derive(Properties, PartialEq)]
pub struct PaperTableProps {
    pub jobs: Same<[Job]>,
    pub cache: Same<ResultCache>,
    pub send: Callback<Action>,
}

#[component]
pub fn PaperTable(PaperTableProps { jobs, cache, send }: &PaperTableProps) -> Html {
    let cell = |job: &Job, papers: Verdict, papers_seconds: f64| {
        let verdict = cache.verdict(job);
        let time = cache.answer(job).and_then(|answer| answer.report()).map(|report| seconds(report.seconds));
        html! {
            <td data-verdict={verdict.map(verdict_word)}>
                <div>{badge(verdict)}{" "}{time}</div>
                <small>{format!("Paper: {}, {papers_seconds} s", verdict_word(papers))}</small>
                if verdict.is_some_and(|ours| ours != papers && ours != Verdict::Unknown) { <b>{" Differs"}</b> }
            </td>
        }
    };
    let row = |(row, jobs): (&'static PaperRow, &[Job])| {
        let size = row.size.map(|size| format!(", {size}"));
        html! {
            <tr>
                <th scope="row">
                    <button class="link" onclick={send.reform(|_| Action::OpenExample(row.example.at(row.size)))}>
                        {row.example.title}{size}
                    </button>
                    <small>
                        {if row.is_reconstruction { "Reconstruction" } else { "The paper's model" }}
                    </small>
                </th>
                {for jobs.iter().enumerate().map(|(mode, job)| cell(job, row.verdicts[mode], row.seconds[mode]))}
            </tr>
        }
    };
    let papers = TABLE.iter().flat_map(|row| row.verdicts);
    let matching = jobs.iter().zip(papers).filter(|&(job, papers)| cache.verdict(job) == Some(papers)).count();
    let unknown: Vec<_> = jobs.iter().filter(|job| cache.verdict(job) == Some(Verdict::Unknown)).cloned().collect();
    html! {
        <div class="paper-table">
            <div class="toolbar">
                <h2 aria-live="polite">{format!("{matching} of {} verdicts match the paper's", jobs.len())}</h2>
                if !unknown.is_empty() {
                    <button onclick={send.reform(move |_| Action::KeepGoing(unknown.clone()))}>{"Keep going"}</button>
                }
            </div>
            <div class="scrolls" tabindex="0" role="group" aria-label="Table 1">
                <table>
                    <thead>
                        <tr>
                            <th scope="col">{"Model"}</th>
                            {for MODES.map(|(words, name)| html!(<th scope="col">{words}<small>{name}</small></th>))}
                        </tr>
                    </thead>
                    <tbody>{for TABLE.iter().zip(jobs.chunks(MODES.len())).map(row)}</tbody>
                </table>
            </div>
            <p class="legend">
                {"Every verdict and time in the upper lines comes from your browser. The paper describes most of its \
                  models only in prose, so ours are reconstructions, over small ranges. The verdicts can \
                  be compared; the times cannot."}
            </p>
        </div>
    }
}
