//! A trace table as a timing diagram, with a cursor.

use web_sys::Element;
use yew::prelude::*;

use super::editor::TraceEditor;
use crate::page::browser::{use_printing, use_width};
use crate::page::same::Same;
use crate::page::views::widgets::icons::{FORWARD, icon, picture};
use crate::page::views::widgets::math;
use crate::present::drawing::Shape;
use crate::present::trace::edit::Edit;
use crate::present::trace::rows::{RowKind, Section};
use crate::present::trace::table::TraceTable;
use crate::present::trace::timing::{MARGIN, draw};
use crate::syntax::Span;

/// In pixels, for the control beside a name while the trace is edited.
const FIELD_WIDTH: f64 = 60.0;
/// On a phone the names must leave room for some steps.
const LABEL_SHARE_OF_WIDTH: f64 = 0.55;
const DEEPEST_INDENT: usize = 16;
/// In pixels: what A4 and Letter leave inside their margins and a card, in an embed too.
const PRINTED_WIDTH: f64 = 600.0;
/// In pixels. Each text is an element, so a long trace has only those that lie within about this distance of the view.
const NEAR: f64 = 300.0;
const MOST_STEPS_WITH_ALL_TEXTS: usize = 32;
const EVERYWHERE: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

#[derive(Properties, PartialEq)]
pub struct LanesProps {
    pub table: Same<TraceTable>,
    pub cursor: usize,
    pub seek: Callback<usize>,
    /// Opens or closes the row with this key.
    pub fold: Callback<String>,
    /// Hears of the place of the step that the pointer is on.
    pub point: Callback<Option<Span>>,
    /// While the trace is being edited.
    pub editor: Option<TraceEditor>,
}

#[component]
pub fn Lanes(props @ LanesProps { table, cursor, seek, editor, .. }: &LanesProps) -> Html {
    let node = use_node_ref();
    let visible = use_width(&node);
    let (label, column) = *use_memo((table.clone(), visible, editor.is_some()), |(table, visible, is_editing)| {
        let label = (table.label_width() + if *is_editing { FIELD_WIDTH } else { 0.0 })
            .min(visible * LABEL_SHARE_OF_WIDTH)
            .round();
        (label, table.column_width(visible - label))
    });
    use_effect_with((node.clone(), *cursor), move |(node, cursor)| {
        if let Some(scroller) = node.cast::<Element>() {
            let left = *cursor as f64 * column;
            let scrolled = f64::from(scroller.scroll_left());
            if left < scrolled || left + column > scrolled + visible - label {
                scroller.set_scroll_left((left - column).max(left + column + label - visible).min(left) as i32);
            }
        }
    });
    let scrolled = use_state_eq(|| 0.0);
    let is_long = table.sections[0].states.len() > MOST_STEPS_WITH_ALL_TEXTS;
    let near = if is_long { [*scrolled - NEAR, *scrolled + visible + NEAR] } else { EVERYWHERE };
    let onscroll = move |event: Event| {
        let left = f64::from(event.target_unchecked_into::<Element>().scroll_left());
        scrolled.set((left / NEAR).round() * NEAR);
    };
    let paper = *use_memo(table.clone(), |table| Paper::of(table));
    let is_printing = use_printing();
    let at = *cursor;
    let last = table.sections[0].states.len() - 1;
    let seek = seek.clone();
    let onkeydown = move |event: KeyboardEvent| {
        let to = match event.key().as_str() {
            _ if event.target_dyn_into::<web_sys::HtmlElement>().is_some_and(|target| target.tag_name() != "DIV") => {
                return;
            }
            "ArrowLeft" => at.saturating_sub(1),
            "ArrowRight" => last.min(at + 1),
            "Home" => 0,
            "End" => last,
            _ => return,
        };
        event.prevent_default();
        seek.emit(to);
    };
    let section = |(index, section): (usize, &Section)| {
        html! {
            <div class="lanes" key={index} role="group" aria-label={section.title.clone()}>
                <>{for (0..section.rows.len()).map(|row| lane(props, (index, row), column, near))}</>
                <div class="cursor" style={format!("--cursor: {}", section.cursor[at])} />
            </div>
        }
    };
    let style = format!("--label: {label}px; --column: {column}px; --visible: {visible}px");
    html! {
        <div class="scrolls" ref={node} {style} tabindex="0" role="group" aria-label="Timing diagram" {onkeydown} {onscroll}
            data-printed-rows={table.sections[0].states.len().div_ceil(paper.steps).to_string()}>
            if is_printing { {printed(props, paper)} } else { {for table.sections.iter().enumerate().map(section)} }
        </div>
    }
}

/// The widths of the lanes in print, and how many steps fit side by side.
#[derive(Clone, Copy)]
struct Paper {
    label: f64,
    column: f64,
    steps: usize,
}

impl Paper {
    fn of(table: &TraceTable) -> Self {
        let label = table.label_width();
        let column = table.column_width(PRINTED_WIDTH - label);
        Self { label, column, steps: ((PRINTED_WIDTH - label - MARGIN) / column).max(1.0) as usize }
    }
}

/// Paper does not scroll, so the steps go on in a further row.
fn printed(props: &LanesProps, Paper { label, column, steps }: Paper) -> Html {
    let rows = props.table.sections.iter().enumerate().flat_map(|(index, section)| {
        (0..section.states.len()).step_by(steps).map(move |first| {
            let style = format!("--from: {}px; --width: {}px", first as f64 * column, steps as f64 * column + MARGIN);
            let lanes = (0..section.rows.len()).map(|row| lane(props, (index, row), column, EVERYWHERE));
            html!(<div class="lanes" {style}>{for lanes}</div>)
        })
    });
    html!(<div class="printed" style={format!("--label: {label}px; --visible: {PRINTED_WIDTH}px")}>{for rows}</div>)
}

fn lane(
    LanesProps { table, cursor, seek, fold, point, editor }: &LanesProps,
    place: (usize, usize),
    column: f64,
    near: [f64; 2],
) -> Html {
    let section = &table.sections[place.0];
    let row = &section.rows[place.1];
    let foldable = |content: Html| match row.fold.clone() {
        Some((key, is_open)) => {
            let onclick = fold.reform(move |_| key.clone());
            let expanded = is_open.to_string();
            html! {
                <button class="fold" aria-expanded={expanded} title={row.caption()} {onclick}>
                    {icon(FORWARD)}{content}
                </button>
            }
        }
        None => content,
    };
    let (caption, class, label) = match &row.kind {
        RowKind::Heading => {
            return html!(<div class="caption heads" key={place.1}>{foldable(html!(<b>{&row.name}</b>))}</div>);
        }
        RowKind::Formula { set, depth } => {
            let content = html!(<>if !row.name.is_empty() { <small>{&row.name}</small> }{math::inline(set)}</>);
            let style = format!("--depth: {}", depth.min(&DEEPEST_INDENT));
            (html!(<div class="caption formula" {style}>{foldable(content)}</div>), "", Html::default())
        }
        RowKind::Run(_) => (Html::default(), "", html!(<b>{&row.name}</b>)),
        RowKind::Input => (Html::default(), "in", html!(<><small>{"in"}</small><span>{&row.name}</span></>)),
        RowKind::Output => (Html::default(), "out", html!(<><small>{"out"}</small><span>{&row.name}</span></>)),
        RowKind::State => (Html::default(), "out", html!(<span>{&row.name}</span>)),
        RowKind::Ruler | RowKind::Numbers | RowKind::Links(_) | RowKind::Steps(_) | RowKind::Reading => {
            (Html::default(), "axis", html!(<span>{&row.name}</span>))
        }
    };
    let editable = editor.as_ref().zip(row.variable);
    let field = editable.filter(|_| row.cells[*cursor].is_present()).map(|(editor, variable)| {
        let state = section.states[*cursor];
        editor.field(variable, state, format!("{} at step {state}", row.caption()))
    });
    let onclick = {
        let table = table.clone();
        let seek = seek.clone();
        let edit = editable.map(|(editor, variable)| (editor.edit.clone(), variable));
        move |event: MouseEvent| {
            let section = &table.sections[place.0];
            let at = ((f64::from(event.offset_x()) / column) as usize).min(section.states.len() - 1);
            section.cursor.iter().rposition(|&own| own == at).into_iter().for_each(|global| seek.emit(global));
            if let Some((edit, variable)) = edit.as_ref().filter(|_| section.rows[place.1].cells[at].is_present()) {
                edit.emit(Edit::Cycle(*variable, section.states[at]));
            }
        }
    };
    let (onmousemove, onmouseleave) = if let RowKind::Steps(places) = &row.kind {
        let places = places.clone();
        let under =
            move |event: MouseEvent| places.get((f64::from(event.offset_x()) / column) as usize).copied().flatten();
        (Some(point.reform(under)), Some(point.reform(|_: MouseEvent| None)))
    } else {
        (None, None)
    };
    html! {
        <key={place.1}>
            {caption}
            <div class={classes!("lane", matches!(row.kind, RowKind::Run(_)).then_some("heads"))}>
                <div class={classes!("label", class)} title={row.name.clone()}>{label}{field.unwrap_or_default()}</div>
                <div class="wave" {onclick} {onmousemove} {onmouseleave}>
                    <Wave table={table.clone()} {place} {column} {near} />
                </div>
            </div>
        </>
    }
}

#[derive(Properties, PartialEq)]
struct WaveProps {
    table: Same<TraceTable>,
    place: (usize, usize),
    column: f64,
    near: [f64; 2],
}

/// A component of its own, so that it is not drawn again when the cursor moves.
#[component]
fn Wave(WaveProps { table, place, column, near }: &WaveProps) -> Html {
    let section = &table.sections[place.0];
    let (height, mut shapes) = draw(section, &section.rows[place.1], *column);
    shapes.retain(|shape| !matches!(shape, Shape::Text { x, .. } if !(near[0]..near[1]).contains(x)));
    picture(section.states.len() as f64 * column + MARGIN, height, &shapes)
}
