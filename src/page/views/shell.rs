//! The frame of the page: the bar on top, the model on one side and the answers on the other.

use yew::prelude::*;

use super::conversion::Conversion;
use super::editor::Editor;
use super::example_note::example_note;
use super::examples::Gallery;
use super::exercise::listing::Listing;
use super::exercise::tasks::tasks;
use super::exploring::simulator::simulator;
use super::exploring::states::states;
use super::options::panel::OptionsPanel;
use super::options::switches::{AssumptionSwitch, AsynchronySwitch, ModeSwitch};
use super::paper_table::PaperTable;
use super::reference::reference;
use super::rewriting::RewritingView;
use super::share::{FullPageLink, Share};
use super::trace::undo_keys::UndoKeys;
use super::verdicts::results::Results;
use super::verdicts::variables::Variables;
use super::welcome::welcome;
use super::widgets::badge::{DOUBTFUL, toned_badge};
use super::widgets::controls::file_button;
use super::widgets::dialog::Dialog;
use super::widgets::guide::guide_link;
use super::widgets::icons::{CROSS, icon, icon_button};
use super::widgets::prose::prose;
use crate::logic::BlockId;
use crate::page::action::{Action, DialogKind};
use crate::page::browser;
use crate::page::same::Same;
use crate::page::state::State;
use crate::page::store::scene::{Scene, View};
use crate::rewrite::Mode;
use crate::session::wording::verdicts::work_on;
use crate::syntax::Language;

const WAVE: &str = "M1 12h4V4h6v8h4";
const MOON: &str = "M13.5 9.5A5.5 5.5 0 0 1 6.5 2.5a5.8 5.8 0 1 0 7 7z";

pub fn view(state: &State) -> Html {
    let State { send, framing, .. } = state;
    // The text of an exercise with an error would give the solutions away.
    if state.hides_solutions() && state.editor.reading.model.is_none() {
        let message =
            "This exercise has an error. Please tell your instructor: `altl check` shows its place and cause.";
        return html!(<main><div class="notice" role="alert"><p>{prose(message)}</p></div></main>);
    }
    let ondragover = |event: DragEvent| event.prevent_default();
    let ondrop = drop_handler(state);
    let has_no_parts = state.checks.plan.as_ref().is_none_or(|plan| plan.model.blocks.len() == 1);
    let class = classes!(
        "page",
        state.is_compact().then_some("compact"),
        state.is_run_alone().then_some("alone"),
        has_no_parts.then_some("partless"),
        state.is_exercise().then_some("exercise")
    );
    html! {
        <div {class} {ondragover} {ondrop}>
            {bar(state)}
            if state.opened.is_welcome { {welcome(send)} }
            <main>
                <section class="source" aria-label="Model">
                    if let Some(notice) = &state.notice {
                        <div class="notice" role="alert">
                            <p>{prose(notice)}</p>
                            {icon_button("Dismiss", CROSS, send.reform(|_| Action::Dismiss))}
                        </div>
                    }
                    {example_note(state)}
                    {file_line(state)}
                    if let Some(worksheet) = state.answers.worksheet.clone().filter(|_| state.is_exercise()) {
                        <Listing {worksheet} is_embedded={framing.embedded} />
                    } else {
                        {editor(state)}
                    }
                </section>
                <section class="answers" aria-label="Answers">{answers(state)}</section>
            </main>
            if let Some(kind) = state.dialog {
                {dialog(state, kind)}
            } else {
                {undo_keys(state)}
            }
        </div>
    }
}

/// Ctrl-Z acts on what was changed last.
fn undo_keys(state: &State) -> Html {
    match state.answers.latest.clone().filter(|_| state.shows_tasks()) {
        Some(task) => {
            let undoable = state.answers.undoable(&task);
            html!(<UndoKeys {undoable} step={state.send.reform(move |step| Action::UndoAnswer(task.clone(), step))} />)
        }
        None => {
            html!(<UndoKeys undoable={state.trace_edits.undoable()} step={state.send.reform(Action::UndoTraceEdit)} />)
        }
    }
}

/// Where the text comes from and whether it is kept, if there is anything to say of that.
fn file_line(state: &State) -> Html {
    let unsaved = "Not kept in this browser. Save it or share it.";
    html! {
        if state.opened.file_name.is_some() || state.draft.is_refused || state.embedding.is_restored {
            <div class="file-line">
                if let Some(name) = &state.opened.file_name { <b title="The open file">{name}</b> }
                if state.draft.is_refused { {toned_badge(DOUBTFUL, unsaved)} }
                if state.embedding.is_restored {
                    <span class="quiet">{"Your earlier edits are back."}</span>
                    <button class="link" onclick={state.send.reform(|_| Action::ReturnToOriginal)}>{"Return to the original"}</button>
                }
            </div>
        }
    }
}

fn editor(state: &State) -> Html {
    html! {
        <Editor
            key={state.framing.read_only.to_string()}
            text={Same(state.scene.text.clone())}
            revision={state.editor.revision}
            first_revision={state.editor.first_revision}
            reading={state.editor.reading.clone()}
            read_only={state.framing.read_only}
            lit={Vec::from_iter(state.editor.pointed.into_iter().chain(state.blamed()).filter(|_| !state.is_stale()))}
            dimmed={state.editor.dimmed.clone()}
            started={state.editor.started}
            send={&state.send}
        />
    }
}

fn drop_handler(state: &State) -> impl Fn(DragEvent) + use<> {
    let send = state.send.clone();
    let read_only = state.framing.embedded && (state.framing.read_only || state.is_exercise());
    move |event| {
        if let Some(file) = event.data_transfer().and_then(|data| data.files()?.get(0)) {
            event.prevent_default();
            if !read_only {
                send.emit(Action::OpenFile(file));
            }
        }
    }
}

fn bar(state: &State) -> Html {
    let send = &state.send;
    let show = |kind| send.reform(move |_| Action::Show(Some(kind)));
    let is_compact = state.is_compact() || state.is_run_alone();
    let is_exercise = state.is_exercise();
    let for_new_tab = || match is_exercise {
        true => Scene { answers: state.scene.answers.clone(), ..state.scene.for_students() },
        false => state.scene.clone(),
    };
    html! {
        <header>
            <h1>{icon(WAVE)}{"altl"}</h1>
            <p>{"LTL for systems whose parts run out of step and may stop"}</p>
            <div class="tools">
                if state.framing.embedded {
                    <button onclick={show(DialogKind::Syntax)}>{"Syntax"}</button>
                    <FullPageLink scene={for_new_tab()} carried={state.answers_to_carry()} {send} />
                    if !is_exercise && state.scene.edited.is_none() {
                        <button onclick={send.reform(move |_| Action::Expand(is_compact))}>
                            {if is_compact { "More" } else { "Less" }}
                        </button>
                    }
                } else {
                    {guide_link("index.html", "Guide", state.framing.dark)}
                    <button onclick={show(DialogKind::Examples)}>{"Examples"}</button>
                    <button onclick={show(DialogKind::Syntax)}>{"Syntax"}</button>
                    <button onclick={send.reform(|_| Action::Start(""))}>{"New"}</button>
                    {file_button("Open", send.reform(Action::OpenFile))}
                    if !state.hides_solutions() { <button onclick={send.reform(|_| Action::Save)}>{"Save"}</button> }
                    {icon_button("Switch between light and dark", MOON, send.reform(|_| Action::SwitchTheme))}
                    <button class="primary" onclick={show(DialogKind::Share)}>{"Share"}</button>
                }
            </div>
        </header>
    }
}

fn dialog(state: &State, kind: DialogKind) -> Html {
    let (title, body) = match kind {
        DialogKind::Examples => ("Examples", html!(<Gallery send={&state.send} />)),
        DialogKind::Conversion => {
            let scene = state.scene.clone();
            let read_only = state.framing.read_only;
            ("In altl's language", html!(<Conversion {scene} {read_only} send={&state.send} />))
        }
        DialogKind::Syntax => {
            ("Syntax", reference(state.editor.reading.language, browser::release_file("notices"), state.framing.dark))
        }
        DialogKind::Share => {
            let is_formula = state
                .editor
                .reading
                .model
                .as_ref()
                .is_some_and(|model| model.is_formula() && model.goals().count() == 1);
            let scene = if state.has_tasks() { state.scene.for_students() } else { state.scene.for_sharing() };
            let is_students = state.hides_solutions();
            ("Share", html!(<Share {scene} {is_formula} {is_students} send={&state.send} />))
        }
    };
    html!(<Dialog {title} closed={state.send.reform(|()| Action::Show(None))}>{body}</Dialog>)
}

/// An SMV file speaks of the global trace already.
fn has_rewritings(state: &State) -> bool {
    state.checks.plan.as_ref().is_none_or(|plan| !plan.model.conventions.is_one_program)
}

fn answers(state: &State) -> Html {
    let State { scene, send, .. } = state;
    let shown = match scene.view {
        View::Tasks if !state.shows_tasks() => View::Verdicts,
        View::Rewriting if !has_rewritings(state) => View::Verdicts,
        View::Simulator if !state.has_simulator() => View::Verdicts,
        View::States if !state.has_states() => View::Verdicts,
        view => view,
    };
    let tab = |view, name| {
        let current = (view == shown).then_some("true");
        html!(<button aria-current={current} onclick={send.reform(move |_| Action::SetView(view))}>{name}</button>)
    };
    let is_table = scene.view == View::Table && !state.is_exercise();
    html! {
        <>
            <div class="tabs">
                if !state.is_exercise() {
                    <nav aria-label="Views">
                        {tab(View::Verdicts, "Verdicts")}
                        if has_rewritings(state) { {tab(View::Rewriting, "Rewriting")} }
                        if state.has_simulator() && state.checks.plan.is_some() { {tab(View::Simulator, "Simulator")} }
                        if state.has_states() { {tab(View::States, "States")} }
                        if state.answers.worksheet.is_some() { {tab(View::Tasks, "Tasks")} }
                        if is_table { {tab(View::Table, "Table 1")} }
                    </nav>
                }
                {status(state)}
            </div>
            if is_table {
                <PaperTable jobs={state.checks.table.clone()} cache={state.checks.cache.clone()} {send} />
            } else if state.shows_tasks() {
                <div class={classes!(state.is_stale().then_some("stale"))} inert={state.is_stale()}>{tasks(state)}</div>
            } else {
                if shown != View::States { {settings(state)} }
                {model_view(state)}
            }
        </>
    }
}

fn settings(state: &State) -> Html {
    let (options, send) = (&state.scene.options, &state.send);
    let model = state.checks.plan.as_ref().map(|plan| Same(plan.model.clone()));
    let language = state.editor.reading.language;
    let is_ocra = language == Language::Ocra;
    let has_components = model.as_ref().is_some_and(|model| model.blocks.len() > 1);
    let has_readings = model.as_ref().is_some_and(|model| {
        options.semantics().may_stop(model)
            && model.promises().any(|id| id.block != BlockId::TOP && model.promise(id).assumption.is_some())
    });
    // Without components, the mode matters only to the Rewriting tab, and to which options are refused.
    let is_refused = model.as_ref().is_some_and(|model| options.semantics().refusal(model).is_some());
    let is_rewriting = state.scene.view == View::Rewriting && language == Language::Altl;
    let modes = html!(<ModeSwitch options={options.clone()} is_for_processes={language == Language::Smv} {send} />);
    let convert = send.reform(|_| Action::Show(Some(DialogKind::Conversion)));
    let plan = state.checks.plan.clone().filter(|_| !state.is_stale());
    html! {
        <div class="settings">
            if is_ocra {
                <AsynchronySwitch options={options.clone()} {send} />
            } else if has_components || is_refused || is_rewriting || options.mode != Mode::MayStop {
                {modes.clone()}
            }
            if language != Language::Altl { <button onclick={convert} disabled={state.is_stale()}>{"Convert"}</button> }
            <OptionsPanel options={options.clone()} {model} {plan} dark={state.framing.dark} {send} />
            if is_ocra && options.asynchronous { <div class="row">{modes}</div> }
            if has_readings { <div class="row"><AssumptionSwitch options={options.clone()} {send} /></div> }
        </div>
    }
}

fn model_view(state: &State) -> Html {
    let State { scene, send, .. } = state;
    let stale = state.is_stale();
    let Some(plan) = state.checks.plan.clone() else {
        let hint = "Type a formula such as `G (request -> F answer)`, two on two lines to compare them, or a model.";
        let message = match scene.text.trim() {
            _ if state.is_reading() => "Reading the text…",
            "" => hint,
            _ => "The answers will come once the errors are mended.",
        };
        return html!(<p class="empty">{prose(message)}</p>);
    };
    let model = Same(plan.model.clone());
    // The empty focus opens nothing.
    let focus = if state.is_compact() { Some(String::new()) } else { scene.focus.clone() };
    let flavour = scene.options.semantics().flavour(&model);
    html! {
        <div class={classes!("outcome", stale.then_some("stale"))} inert={stale}>
            if model.is_formula() { <Variables plan={plan.clone()} read_only={state.framing.read_only} {send} /> }
            if scene.view == View::Rewriting && has_rewritings(state) {
                <RewritingView {model} {focus} {flavour} sign={scene.options.assumptions.sign()} {send} />
            } else if scene.view == View::Simulator && state.has_simulator() {
                {simulator(state)}
            } else if scene.view == View::States && state.has_states() {
                {states(state)}
            } else {
                <Results
                    {plan}
                    cache={state.checks.cache.clone()}
                    {focus}
                    layout={scene.layout.clone()}
                    edited={scene.edited.clone().map(Same)}
                    undoable={state.trace_edits.undoable()}
                    {stale}
                    read_only={state.framing.read_only}
                    {send}
                />
            }
        </div>
    }
}

fn status(state: &State) -> Html {
    if state.is_stale() && state.checks.plan.is_some() && state.scene.view != View::Table {
        let why = match state.editor.reading.model {
            _ if state.is_reading() => "the text is being read",
            None if state.editor.reading.problems.is_empty() => "there is no model",
            None => "the model has errors",
            Some(_) => "you are typing",
        };
        return html!(<div class="status out-of-date">{format!("Out of date: {why}")}</div>);
    }
    let Some((job, progress)) = &state.checks.running else { return Html::default() };
    let doing = work_on(job.question, &job.name);
    html! {
        <div class="status" key="running">
            <span class="spinner" />
            <span class="progress">
                {format!("{doing}: depth {}, {} frames, {:.0} s", progress.depth, progress.frames, progress.seconds)}
            </span>
            <button onclick={state.send.reform(|_| Action::Stop)}>{"Stop"}</button>
        </div>
    }
}
