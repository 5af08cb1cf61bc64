//! The frame of the page: the bar on top, the model on one side and the answers on the other.

use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::app::{Action, App, Sheet};
use super::conversion::Conversion;
use super::editor::Editor;
use super::examples::{ExampleNote, Gallery};
use super::options::{AssumptionSwitch, AsynchronySwitch, ModeSwitch, OptionsPanel};
use super::results::{Results, Variables};
use super::rewriting::RewritingView;
use super::share::{FullPageLink, Share};
use super::table::PaperTable;
use super::widgets::{CROSS, Dialog, icon, icon_button, prose};
use super::{Same, browser, syntax};
use crate::logic::BlockId;
use crate::syntax::Language;
use crate::ui::protocol::Question;
use crate::ui::scene::View;

const WAVE: &str = "M1 12h4V4h6v8h4";
const MOON: &str = "M13.5 9.5A5.5 5.5 0 0 1 6.5 2.5a5.8 5.8 0 1 0 7 7z";

pub fn view(app: &App) -> Html {
    let App { send, framing, .. } = app;
    let (ondragover, ondrop) = (|event: DragEvent| event.prevent_default(), drop_handler(app));
    html! {
        <div class="page" {ondragover} {ondrop}>
            {bar(app)}
            <main>
                <section class="source" aria-label="Model">
                    if let Some(notice) = &app.notice {
                        <div class="notice" role="alert">
                            <p>{prose(notice)}</p>
                            {icon_button("Dismiss", CROSS, send.reform(|_| Action::Dismiss))}
                        </div>
                    }
                    if let Some((example, size)) = app.example { <ExampleNote {example} {size} {send} /> }
                    <Editor
                        key={framing.read_only.to_string()}
                        text={Same(app.scene.text.clone())}
                        revision={app.revision}
                        reading={app.reading.clone()}
                        read_only={framing.read_only}
                        changed={send.reform(Action::Typed)}
                    />
                </section>
                <section class="answers" aria-label="Answers">{answers(app)}</section>
            </main>
            if let Some(sheet) = app.sheet { {dialog(app, sheet)} }
        </div>
    }
}

fn drop_handler(app: &App) -> impl Fn(DragEvent) + use<> {
    let (send, read_only) = (app.send.clone(), app.framing.read_only);
    move |event| {
        if let Some(file) = event.data_transfer().and_then(|data| data.files()?.get(0)) {
            event.prevent_default();
            if !read_only {
                send.emit(Action::OpenFile(file));
            }
        }
    }
}

fn bar(app: &App) -> Html {
    let send = &app.send;
    let show = |sheet| send.reform(move |_| Action::Show(Some(sheet)));
    let open = send.clone();
    let onchange = move |event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        input.files().and_then(|files| files.get(0)).into_iter().for_each(|file| open.emit(Action::OpenFile(file)));
        // So that the same file can be opened again.
        input.set_value("");
    };
    html! {
        <header>
            <h1>{icon(WAVE)}{"altl"}</h1>
            <p>{"Does the whole keep its promise, when the parts run out of step and may stop?"}</p>
            <div class="tools">
                if app.framing.embedded {
                    <button onclick={show(Sheet::Syntax)}>{"Syntax"}</button>
                    <FullPageLink scene={app.scene.clone()} />
                } else {
                    <button onclick={show(Sheet::Examples)}>{"Examples"}</button>
                    <button onclick={show(Sheet::Syntax)}>{"Syntax"}</button>
                    <label class="button">
                        {"Open"}<input class="unseen" type="file" disabled={app.framing.read_only} {onchange} />
                    </label>
                    <button onclick={send.reform(|_| Action::Save)}>{"Save"}</button>
                    {icon_button("Switch between light and dark", MOON, send.reform(|_| Action::SwitchTheme))}
                    <button class="primary" onclick={show(Sheet::Share)}>{"Share"}</button>
                }
            </div>
        </header>
    }
}

fn dialog(app: &App, sheet: Sheet) -> Html {
    let (title, body) = match sheet {
        Sheet::Examples => ("Examples", html!(<Gallery send={&app.send} />)),
        Sheet::Conversion => {
            let (scene, read_only) = (app.scene.clone(), app.framing.read_only);
            ("In altl's language", html!(<Conversion {scene} {read_only} send={&app.send} />))
        }
        Sheet::Syntax => ("Syntax", syntax::reference(app.reading.language, browser::release_file("notices"))),
        Sheet::Share => ("Share", html!(<Share scene={app.scene.clone()} />)),
    };
    html!(<Dialog {title} closed={app.send.reform(|()| Action::Show(None))}>{body}</Dialog>)
}

fn answers(app: &App) -> Html {
    let App { scene, send, .. } = app;
    let tab = |view, name| {
        let current = (scene.view == view).then_some("true");
        html!(<button aria-current={current} onclick={send.reform(move |_| Action::SetView(view))}>{name}</button>)
    };
    let is_table = scene.view == View::Table;
    html! {
        <>
            <div class="tabs">
                <nav aria-label="Views">
                    {tab(View::Verdicts, "Verdicts")}
                    {tab(View::Rewriting, "Rewriting")}
                    if is_table { {tab(View::Table, "Table 1")} }
                </nav>
                {status(app)}
            </div>
            if is_table {
                <PaperTable jobs={app.table.clone()} ledger={app.ledger.clone()} {send} />
            } else {
                {settings(app)}
                {model_view(app)}
            }
        </>
    }
}

fn settings(app: &App) -> Html {
    let (options, send) = (&app.scene.options, &app.send);
    let is_ocra = app.reading.language == Language::Ocra;
    let has_readings = app.plan.as_ref().is_some_and(|plan| {
        options.semantics().may_stop(&plan.model)
            && plan.model.promises().any(|id| id.block != BlockId::TOP && plan.model.promise(id).assumption.is_some())
    });
    let convert = send.reform(|_| Action::Show(Some(Sheet::Conversion)));
    html! {
        <div class="settings">
            if is_ocra { <AsynchronySwitch options={options.clone()} {send} /> }
            if is_ocra { <button onclick={convert} disabled={app.is_stale()}>{"Convert"}</button> }
            if !is_ocra { <ModeSwitch options={options.clone()} {send} /> }
            <OptionsPanel options={options.clone()} plan={app.plan.clone().filter(|_| !app.is_stale())} {send} />
            if is_ocra && options.asynchronous {
                <div class="row"><ModeSwitch options={options.clone()} {send} /></div>
            }
            if has_readings { <div class="row"><AssumptionSwitch options={options.clone()} {send} /></div> }
        </div>
    }
}

fn model_view(app: &App) -> Html {
    let (App { scene, send, .. }, stale) = (app, app.is_stale());
    let Some(plan) = app.plan.clone() else {
        let hint = "Type a model, or one formula such as `G (request -> F answer)`.";
        let message =
            if scene.text.trim().is_empty() { hint } else { "The answers will come once the errors are mended." };
        return html!(<p class="empty">{prose(message)}</p>);
    };
    let (model, focus) = (Same(plan.model.clone()), scene.focus.clone());
    let flavour = scene.options.semantics().flavour(&model);
    html! {
        <div class={classes!("outcome", stale.then_some("stale"))} inert={stale}>
            if model.is_formula { <Variables plan={plan.clone()} read_only={app.framing.read_only} {send} /> }
            if scene.view == View::Rewriting {
                <RewritingView {model} {focus} {flavour} sign={scene.options.assumptions.sign()} {send} />
            } else {
                <Results
                    {plan}
                    ledger={app.ledger.clone()}
                    {focus}
                    edited={scene.edited.clone().map(Same)}
                    {stale}
                    read_only={app.framing.read_only}
                    {send}
                />
            }
        </div>
    }
}

fn status(app: &App) -> Html {
    if app.is_stale() && app.plan.is_some() && app.scene.view != View::Table {
        let why = match app.reading.model {
            None if app.reading.problems.is_empty() => "there is no model",
            None => "the model has errors",
            Some(_) => "you are typing",
        };
        return html!(<div class="status out-of-date">{format!("Out of date: {why}")}</div>);
    }
    let Some((job, progress)) = &app.running else { return Html::default() };
    let doing = match &job.question {
        Question::Cuts => format!("Finding the cuts of {}", job.name),
        Question::Check => format!("Checking {}", job.name),
        Question::Example => "Looking for an example run".into(),
        _ => "Looking for a witness".into(),
    };
    html! {
        <div class="status" key="running">
            <span class="spinner" />
            <span class="progress">
                {format!("{doing}: depth {}, {} frames, {:.0} s", progress.depth, progress.frames, progress.seconds)}
            </span>
            <button onclick={app.send.reform(|_| Action::Stop)}>{"Stop"}</button>
        </div>
    }
}
