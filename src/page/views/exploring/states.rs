//! The states of a model: their number, what is wrong with them, and their graph.

use yew::prelude::*;

use super::notices::{notice, plain_button, progress};
use crate::check::report::Outcome;
use crate::check::simulation::NamedStep;
use crate::page::action::{Action, ExploringAction};
use crate::page::state::State;
use crate::page::store::scene::View;
use crate::page::views::widgets::controls::{toggle, typed};
use crate::page::workers::protocol::StatesView;
use crate::present::state_graph::{LINE, StateEdge, StateNode};
use crate::session::exploring::census::GraphChoices;
use crate::session::exploring::view::{Move, Notice};

/// The graph shrinks to this scale to fit, and scrolls beyond it.
const SMALLEST_SCALE: f64 = 0.7;
const KEY: &str = "A triangle marks an initial state, a double frame one in which nothing can move, and a dot one in \
    which the formula holds. Click a state for a shortest way there.";

/// What is lit, and its steps: the run, or else the counterexample that the verdicts have open.
fn lit_steps(state: &State) -> Option<(String, Vec<&NamedStep>)> {
    if let Some((_, view)) = state.exploring.run.as_ref().filter(|_| state.scene.run.is_some()) {
        let (_, taken) = view.script.steps.split_last()?;
        return Some(("Your run".into(), taken.iter().chain([&view.tip]).collect()));
    }
    let checks = state.checks.plan.iter().flat_map(|plan| &plan.entries).map(|entry| &entry.check);
    checks.filter(|check| state.scene.focus.as_ref().is_none_or(|focus| *focus == check.name)).find_map(|check| {
        let Outcome::Invalid { trace, .. } = &state.checks.cache.shown(check)?.report()?.outcome else { return None };
        let steps = trace.steps.iter().chain(trace.loop_start.map(|start| &trace.steps[start]));
        Some((format!("The counterexample to {}", check.name), steps.collect()))
    })
}

fn graph(state: &State, StatesView { graph, .. }: &StatesView, steps: &[&NamedStep]) -> Html {
    // A parameter is named only by the first step.
    let is_at = |node: &StateNode, step: &NamedStep| {
        node.values.iter().all(|(name, value)| step.get(name).or(steps[0].get(name)) == Some(value))
    };
    let way = Vec::from_iter(steps.iter().map(|step| graph.nodes.iter().position(|node| is_at(node, step))));
    let edge = |StateEdge { ends, path, label, label_at: [x, y] }: &StateEdge| {
        let is_lit = way.windows(2).any(|pair| *pair == ends.map(Some));
        html! {
            <g class={classes!("edge", is_lit.then_some("lit"))}>
                <path d={path.clone()} /><text x={x.to_string()} y={y.to_string()} paint-order="stroke">{label}</text>
            </g>
        }
    };
    let node = |(index, StateNode { frame: [x, y, width, height], lines, title, values, marks }): (
        usize,
        &StateNode,
    )| {
        let (send, values, mut choices) =
            (state.send.reform(Action::Explore), values.clone(), state.exploring.graph.clone());
        choices.expanded.extend(marks.iter().any(|mark| mark == "more").then(|| values.clone()));
        let choose = Callback::from(move |()| {
            send.emit(ExploringAction::Move(Move::Reach(values.clone())));
            send.emit(ExploringAction::Graph(choices.clone()));
        });
        let by_key = choose.clone();
        let onkeydown = move |event: KeyboardEvent| {
            if ["Enter", " "].contains(&&*event.key()) {
                event.prevent_default();
                by_key.emit(());
            }
        };
        let line = |(at, line): (usize, &String)| html!(<text x={(width / 2.0).to_string()} y={((at + 1) as f64 * LINE).to_string()}>{line}</text>);
        let class = classes!("state", marks.clone(), way.contains(&Some(index)).then_some("lit"));
        html! {
            <g {class} transform={format!("translate({x} {y})")} role="button" tabindex="0"
                onclick={choose.reform(|_| ())} {onkeydown}>
                <title>{title}</title>
                <path class="outer" d={format!("M-3 -3h{0}v{1}h-{0}z", width + 6.0, height + 6.0)} />
                <path class="frame" d={format!("M0 0h{width}v{height}H0z")} />
                <path class="start" d="M0 -1l-5 -9h10z" />
                <path class="dot" d={format!("M{width} 0h0")} />
                <>{for lines.iter().enumerate().map(line)}</>
            </g>
        }
    };
    let (width, height) = (graph.width, graph.height);
    html! {
        <div class="scrolls states" style={format!("--least: {:.0}px", width * SMALLEST_SCALE)}>
            <svg width={width.to_string()} height={height.to_string()} viewBox={format!("0 0 {width} {height}")}
                role="group" aria-label="The graph of states">
                <>{for graph.edges.iter().map(edge)}</>
                <>{for graph.nodes.iter().enumerate().map(node)}</>
            </svg>
        </div>
    }
}

pub fn states(state: &State) -> Html {
    let (exploring, send) = (&state.exploring, &state.send);
    let Some(view) = &exploring.states else { return progress(state, false) };
    let to_simulator = send.reform(|_| Action::SetView(View::Simulator));
    let finding = |(found, values): &(Notice, Option<NamedStep>)| {
        let way = values.clone().map(|values| {
            let (send, to_simulator) = (send.clone(), to_simulator.clone());
            let onclick = move |event| {
                send.emit(Action::Explore(ExploringAction::Move(Move::Reach(values.clone()))));
                to_simulator.emit(event);
            };
            plain_button("The way there", onclick.into(), false)
        });
        notice(found, way.unwrap_or_default())
    };
    let choices = exploring.graph.clone();
    let change = send.reform(move |(colour, flipped): (Option<String>, Option<String>)| {
        let GraphChoices { mut hidden, start, expanded, colour: before } = choices.clone();
        let was_hidden = hidden.extract_if(.., |name| Some(&*name) == flipped.as_ref()).count() > 0;
        hidden.extend(flipped.filter(|_| !was_hidden));
        Action::Explore(ExploringAction::Graph(GraphChoices {
            hidden,
            start,
            expanded,
            colour: colour.unwrap_or(before),
        }))
    });
    let variable = |name: &String| {
        let own = name.clone();
        toggle(name, !exploring.graph.hidden.contains(name), change.reform(move |_| (None, Some(own.clone()))))
    };
    let (lit, steps) = lit_steps(state).unzip();
    let of_run =
        exploring.run.iter().flat_map(|(_, view)| &view.notices).filter(|_| state.scene.run.is_some() || lit.is_none());
    let size = if view.graph.is_whole {
        ""
    } else {
        "They are too many to draw. Click a dashed state for its successors, or hide some variables. "
    };
    html! {
        <article class="card" data-states={exploring.is_idle().then_some("")}>
            <p class="says">{&view.summary}</p>
            <p class="quiet">{size}{"Fairness, the schedule and the assumptions play no part here."}</p>
            <>{for view.findings.iter().map(finding)}</>
            <div class="toolbar" role="group" aria-label="The variables that are shown">{for view.graph.variables.iter().map(variable)}</div>
            <div class="toolbar asking">
                <input type="text" class="number" aria-label="Colour the states where this holds" spellcheck="false" autocapitalize="off"
                    placeholder="a formula to colour the states" onchange={change.reform(|event| (Some(typed(&event)), None))}
                    ~defaultValue={exploring.graph.colour.clone()} />
                if state.scene.run.is_some() { {plain_button("Open the run", to_simulator.clone(), false)} }
            </div>
            <div class="messages" role="status">
                {progress(state, true)}
                <>{for view.fault.iter().chain(of_run).map(|it| notice(it, Html::default()))}</>
            </div>
            <p class="legend">
                if !view.graph.key.is_empty() { {format!("A state shows {}. ", view.graph.key)} }
                {KEY}
                {lit.map(|lit| format!(" {lit} is drawn in bold.")).unwrap_or_default()}
            </p>
            {graph(state, view, &steps.unwrap_or_default())}
        </article>
    }
}
