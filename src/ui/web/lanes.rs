//! A sheet on the page: as a timing diagram, or as a table.

use web_sys::Element;
use yew::prelude::*;

use super::browser::use_width;
use super::widgets::{Choice, FORWARD, icon, picture, typed};
use super::{Same, math};
use crate::logic::{Trace, Type, VarId};
use crate::ui::trace::edit::Edit;
use crate::ui::trace::sheet::{Kind, Row, Section, Sheet};
use crate::ui::trace::subject::Subject;
use crate::ui::trace::waves::{MARGIN, draw};

/// What it takes to change a trace.
#[derive(Clone, PartialEq)]
pub struct Pen {
    pub subject: Same<Subject>,
    pub trace: Same<Trace>,
    pub edit: Callback<Edit>,
}

impl Pen {
    /// A control for the value of a variable in one state.
    pub fn field(&self, variable: VarId, state: usize, label: String) -> Html {
        let (store, value) = (self.subject.store(), self.trace.value(variable, state));
        match store[variable].ty {
            Type::Bool => {
                let (is_on, onclick) = (
                    value == Some(1),
                    self.edit.reform(move |_| Edit::Set(variable, state, (value != Some(1)).into())),
                );
                let word = is_on.to_string();
                html!(<button aria-label={label} aria-pressed={word.clone()} {onclick}>{word}</button>)
            }
            ty @ (Type::Range(..) | Type::Unbounded(_)) => {
                let (low, high) =
                    if let Type::Range(low, high) = ty { (low, high) } else { (i64::MIN.into(), i64::MAX.into()) };
                let read = move |event| typed(&event).parse().unwrap_or(0).clamp(low, high);
                let onchange = self.edit.reform(move |event| Edit::Set(variable, state, read(event)));
                let value = value.map(|value| value.to_string()).unwrap_or_default();
                let (min, max) = (low.to_string(), high.to_string());
                html!(<input type="number" aria-label={label} {min} {max} {value} {onchange} />)
            }
            Type::Enum(of) => {
                let codes = store.members(of).to_vec();
                let choices: Vec<_> = codes.iter().map(|&code| store.symbol_name(code).to_string()).collect();
                let chosen = codes.iter().position(|&code| Some(code.into()) == value).unwrap_or(0);
                let choose = self.edit.reform(move |index: usize| Edit::Set(variable, state, codes[index].into()));
                html!(<Choice {label} hide_label=true {choices} {chosen} {choose} />)
            }
        }
    }
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub sheet: Same<Sheet>,
    pub cursor: usize,
    pub seek: Callback<usize>,
    /// Opens or closes the row with this key.
    pub fold: Callback<String>,
    /// While the trace is being edited.
    pub pen: Option<Pen>,
}

#[component]
pub fn Lanes(props @ Props { sheet, cursor, seek, pen, .. }: &Props) -> Html {
    let node = use_node_ref();
    let visible = use_width(&node);
    let (label, column) = *use_memo((sheet.clone(), visible, pen.is_some()), |(sheet, visible, is_editing)| {
        let label = (sheet.label_width() + if *is_editing { 60.0 } else { 0.0 }).min(visible * 0.55).round();
        (label, sheet.column_width(visible - label))
    });
    use_effect_with((node.clone(), *cursor), move |(node, cursor)| {
        if let Some(scroller) = node.cast::<Element>() {
            let (left, scrolled) = (*cursor as f64 * column, f64::from(scroller.scroll_left()));
            if left < scrolled || left + column > scrolled + visible - label {
                scroller.set_scroll_left((left - column).max(left + column + label - visible).min(left) as i32);
            }
        }
    });
    let (at, last) = (*cursor, sheet.sections[0].states.len() - 1);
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
                <>{for (0..section.rows.len()).map(|row| lane(props, (index, row), column))}</>
                <div class="cursor" style={format!("--cursor: {}", section.cursor[at])} />
            </div>
        }
    };
    let style = format!("--label: {label}px; --column: {column}px; --visible: {visible}px");
    html! {
        <div class="scrolls" ref={node} {style} tabindex="0" role="group" aria-label="Timing diagram" {onkeydown}>
            {for sheet.sections.iter().enumerate().map(section)}
        </div>
    }
}

fn lane(Props { sheet, cursor, seek, fold, pen }: &Props, place: (usize, usize), column: f64) -> Html {
    let section = &sheet.sections[place.0];
    let row = &section.rows[place.1];
    let foldable = |content: Html| match row.fold.clone() {
        Some((key, is_open)) => {
            let (onclick, expanded) = (fold.reform(move |_| key.clone()), is_open.to_string());
            html! {
                <button class="fold" aria-expanded={expanded} title={row.caption()} {onclick}>
                    {icon(FORWARD)}{content}
                </button>
            }
        }
        None => content,
    };
    let (caption, class, label) = match &row.kind {
        Kind::Heading => {
            return html!(<div class="caption heads" key={place.1}>{foldable(html!(<b>{&row.name}</b>))}</div>);
        }
        Kind::Formula { set, depth } => {
            let content = html!(<>if !row.name.is_empty() { <small>{&row.name}</small> }{math::inline(set)}</>);
            let style = format!("--depth: {}", depth.min(&16));
            (html!(<div class="caption" {style}>{foldable(content)}</div>), "", Html::default())
        }
        Kind::Run(_) => (Html::default(), "", html!(<b>{&row.name}</b>)),
        Kind::Input => (Html::default(), "in", html!(<><small>{"in"}</small><span>{&row.name}</span></>)),
        Kind::Output => (Html::default(), "out", html!(<><small>{"out"}</small><span>{&row.name}</span></>)),
        Kind::Ruler | Kind::Links(_) => (Html::default(), "axis", html!(<span>{&row.name}</span>)),
    };
    let editable = pen.as_ref().zip(row.variable);
    let field = editable.filter(|_| row.cells[*cursor].is_present()).map(|(pen, variable)| {
        let state = section.states[*cursor];
        pen.field(variable, state, format!("{} at step {state}", row.caption()))
    });
    let onclick = {
        let (sheet, seek, edit) =
            (sheet.clone(), seek.clone(), editable.map(|(pen, variable)| (pen.edit.clone(), variable)));
        move |event: MouseEvent| {
            let section = &sheet.sections[place.0];
            let at = ((f64::from(event.offset_x()) / column) as usize).min(section.states.len() - 1);
            section.cursor.iter().rposition(|&own| own == at).into_iter().for_each(|global| seek.emit(global));
            if let Some((edit, variable)) = edit.as_ref().filter(|_| section.rows[place.1].cells[at].is_present()) {
                edit.emit(Edit::Cycle(*variable, section.states[at]));
            }
        }
    };
    html! {
        <key={place.1}>
            {caption}
            <div class={classes!("lane", matches!(row.kind, Kind::Run(_)).then_some("heads"))}>
                <div class={classes!("label", class)} title={row.name.clone()}>{label}{field.unwrap_or_default()}</div>
                <div class="wave" {onclick}><Wave sheet={sheet.clone()} {place} {column} /></div>
            </div>
        </>
    }
}

#[derive(Properties, PartialEq)]
struct WaveProps {
    sheet: Same<Sheet>,
    place: (usize, usize),
    column: f64,
}

/// A component of its own, so that it is not drawn again when the cursor moves.
#[component]
fn Wave(WaveProps { sheet, place, column }: &WaveProps) -> Html {
    let section = &sheet.sections[place.0];
    let (height, shapes) = draw(section, &section.rows[place.1], *column);
    picture(section.states.len() as f64 * column + MARGIN, height, &shapes)
}

#[derive(Properties, PartialEq)]
pub struct TableProps {
    pub sheet: Same<Sheet>,
}

#[component]
pub fn SheetTable(TableProps { sheet }: &TableProps) -> Html {
    let row = |row: &Row| {
        let cells = row.cells.iter().map(|cell| html!(<td>{cell.text()}</td>));
        html!(<tr><th scope="row">{row.caption()}</th>{for cells}</tr>)
    };
    let table = |section: &Section| {
        let last = section.states.len() - 1;
        let ending = match section.loop_start {
            Some(start) => format!("After step {last} it goes back to step {start}."),
            None => format!("It ends at step {last}, which has no inputs."),
        };
        html! {
            <table>
                <caption>{format!("{}. {ending}", section.title)}</caption>
                <thead>
                    <tr>
                        <th scope="col">{"Step"}</th>
                        {for (0..=last).map(|step| html!(<th scope="col">{step}</th>))}
                    </tr>
                </thead>
                <tbody>{for section.rows.iter().filter(|row| !row.cells.is_empty()).map(row)}</tbody>
            </table>
        }
    };
    let tables = sheet.sections.iter().map(table);
    html!(<div class="scrolls" tabindex="0" role="group" aria-label="The trace as a table">{for tables}</div>)
}
