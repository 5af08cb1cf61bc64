//! A trace table as an HTML table, which a screen reader can read.

use yew::prelude::*;

use crate::page::same::Same;
use crate::present::trace::rows::{Row, Section};
use crate::present::trace::table::TraceTable;

#[derive(Properties, PartialEq)]
pub struct TableViewProps {
    pub table: Same<TraceTable>,
}

#[component]
pub fn TableView(TableViewProps { table }: &TableViewProps) -> Html {
    let row = |row: &Row| {
        let cells = row.cells.iter().map(|cell| html!(<td>{cell.text()}</td>));
        html!(<tr><th scope="row">{row.caption()}</th>{for cells}</tr>)
    };
    let section = |section: &Section| {
        let last = section.states.len() - 1;
        let ending = match section.loop_start {
            Some(start) => format!("After step {last} it goes back to step {start}."),
            None if section.is_open => "It can go on.".into(),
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
    let tables = table.sections.iter().map(section);
    html!(<div class="scrolls" tabindex="0" role="group" aria-label="The trace as a table">{for tables}</div>)
}
