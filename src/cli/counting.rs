//! `altl states`: how many states are reachable, what is wrong with them, and their graph.

use std::path::Path;

use anstream::eprintln;
use serde_json::{Value, json};

use super::arguments::StatesFlags;
use super::exit::{CommandError, Exit};
use super::input::{InputFile, explored};
use super::json;
use super::output::{print, printable, write_to};
use super::progress::with_host;
use super::terminal::{DOUBTFUL, cited, paint};
use crate::check::options::Options;
use crate::check::report::Undecided;
use crate::check::states::{Flaw, States};
use crate::present::state_graph::StateGraph;
use crate::session::exploring::census::{GraphChoices, count, describe};
use crate::session::exploring::reading::ExploredText;
use crate::session::wording::exploring::summary;

fn as_json(text: &ExploredText, states: &States) -> Value {
    let finding = |flaw: &Flaw| {
        let (notice, state) = describe(text, flaw);
        let code = match flaw {
            Flaw::DeadEnd(..) => "dead-end",
            Flaw::Deadlock(..) => "deadlock",
            Flaw::UntakenArm(_) | Flaw::UntakenStep(_) => "never-taken",
        };
        let lines = Vec::from_iter(notice.premises.iter().filter_map(|premise| Some(text.line_of(premise.span?))));
        json!({"code": code, "message": notice.text, "lines": lines, "state": state})
    };
    json!({
        "reachable": states.reachable.to_string(),
        "dead_ends": states.dead_ends.to_string(),
        "depth": states.depth,
        "findings": states.flaws.iter().map(finding).collect::<Value>(),
    })
}

fn for_a_person(text: &ExploredText, states: &States) -> String {
    let findings = states.flaws.iter().map(|flaw| describe(text, flaw).0);
    let findings = findings.map(|notice| {
        format!("\n{}\n{}", paint(DOUBTFUL, &printable(&notice.text)), printable(&cited(&notice.premises)))
    });
    [summary(states) + "\n"].into_iter().chain(findings).collect()
}

pub fn run(source: &InputFile, flags: &StatesFlags, options: &Options) -> Result<Exit, CommandError> {
    let piped = [&flags.svg, &flags.dot].into_iter().flatten().filter(|out| *out == Path::new("-")).count();
    if piped + usize::from(flags.json) > 1 {
        return Err("only one of --json, --svg and --dot can go to standard output".into());
    }
    let text = explored(source, &[], options)?;
    let graph = flags.svg.as_ref().or(flags.dot.as_ref()).map(|_| GraphChoices::default());
    let answer = |fields| json::answer(fields, &source.text, &source.warnings, vec![]);
    let states = match with_host("counting states", async |host| count(&text, options, graph.as_ref(), host).await) {
        Ok((states, _)) => states,
        Err(Undecided::Refused(why)) => return Err(why.into()),
        Err(reason) => {
            let fields = json!({"reachable": null, "dead_ends": null, "depth": null, "reason": reason.to_string()});
            print(&if flags.json { answer(fields) } else { format!("{}: {reason}\n", paint(DOUBTFUL, "unknown")) })?;
            return Ok(Exit::Undecided);
        }
    };
    if let Some(graph) = &states.graph {
        if !graph.is_whole {
            eprintln!(
                "{}: there are too many states to draw, so the graph has only the first steps",
                paint(DOUBTFUL, "note")
            );
        }
        let drawn = StateGraph::of(graph);
        for (out, file) in
            [(&flags.svg, drawn.picture(format!("The states of {}", source.name)).svg()), (&flags.dot, drawn.dot())]
        {
            out.iter().try_for_each(|out| write_to(Some(out), &flags.file, file.as_bytes()))?;
        }
    }
    if piped == 0 {
        print(&if flags.json { answer(as_json(&text, &states)) } else { for_a_person(&text, &states) })?;
    }
    Ok(Exit::Answered)
}
