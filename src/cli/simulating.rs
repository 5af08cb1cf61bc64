//! `altl simulate`: a run with given steps, random ones, and the way to a formula.

use std::path::Path;

use anstream::eprintln;
use serde_json::{Value, json};

use super::arguments::SimulateFlags;
use super::exit::{CommandError, Exit};
use super::input::{InputFile, explored};
use super::json;
use super::output::{print, printable};
use super::progress::with_host;
use super::terminal::{BAD, DOUBTFUL, GOOD, cited, paint};
use crate::check::Search;
use crate::check::options::Options;
use crate::check::report::{Conflict, Datum, Undecided, conflict_json};
use crate::check::simulation::{Ending, MOST_STEPS, NamedStep, Simulator};
use crate::present::trace::text::table;
use crate::session::exploring::walk::{Walk, Walked, read_steps};
use crate::session::wording::exploring as words;
use crate::syntax::decode;

const RANDOM_STEPS: usize = 10;

fn named_step(step: &Value, place: &str) -> Result<NamedStep, String> {
    let datum = |(name, value): (&String, &Value)| match value {
        Value::Bool(value) => Ok((name.clone(), Datum::Bool(*value))),
        Value::Number(number) => {
            Ok((name.clone(), number.as_i64().map_or_else(|| Datum::Text(number.to_string()), Datum::Int)))
        }
        Value::String(text) => Ok((name.clone(), Datum::Text(text.clone()))),
        _ => Err(format!("{place}: `{name}` needs a truth value, a number or a symbol")),
    };
    step.as_object().ok_or(format!("{place} must be an object, such as {{\"go\": true}}"))?.iter().map(datum).collect()
}

/// The parameters are part of the first step.
fn read_run(path: &Path) -> Result<Vec<NamedStep>, String> {
    let is_piped = path == Path::new("-");
    let text =
        if is_piped { std::io::read_to_string(std::io::stdin()) } else { std::fs::read(path).map(|it| decode(&it)) };
    let run: Value = serde_json::from_str(text.map_err(|error| error.to_string())?.trim_start_matches('\u{feff}'))
        .map_err(|error| format!("it is no JSON: {error}"))?;
    let steps = run["steps"].as_array().ok_or("a run needs a list of steps, as in {\"steps\": [{\"go\": true}]}")?;
    let steps = steps.iter().enumerate().map(|(number, step)| named_step(step, &format!("step {number}")));
    let mut steps: Vec<NamedStep> = steps.collect::<Result<_, _>>()?;
    let params = run.get("params").map(|params| named_step(params, "`params`")).transpose()?.unwrap_or_default();
    steps.resize_with(steps.len().max(usize::from(!params.is_empty())), NamedStep::new);
    steps.iter_mut().take(1).for_each(|first| first.extend(params.clone()));
    let fields = run
        .as_object()
        .into_iter()
        .flatten()
        .filter(|it| !["steps", "params", "taken"].contains(&&**it.0) && !it.1.is_null());
    let unused = Vec::from_iter(fields.map(|(name, _)| printable(name)));
    if !unused.is_empty() {
        eprintln!(
            "{}: a run is only steps and parameters, so these play no part: {}",
            paint(DOUBTFUL, "note"),
            unused.join(", ")
        );
    }
    Ok(steps)
}

fn as_json(walked: &Result<Walked, Undecided>) -> Value {
    let cited = |conflict: &Conflict| conflict_json(&conflict.premises, conflict.is_smallest);
    match walked {
        Ok(Walked::Possible { ending, chosen, is_shortest }) => {
            let Ending { trace, conflict, is_dead_end } = &**ending;
            let mut answer = json!({"possible": true, "trace": trace, "chosen": chosen, "dead_end": is_dead_end});
            conflict.iter().for_each(|found| answer["conflict"] = cited(found));
            if !is_shortest {
                answer["shortest"] = false.into();
            }
            answer
        }
        Ok(Walked::Impossible { step, conflict: found }) => {
            json!({"possible": false, "step": step, "conflict": cited(found)})
        }
        Err(reason) => json!({"possible": null, "reason": reason.to_string()}),
    }
}

fn for_a_person(walked: &Result<Walked, Undecided>, event: Option<String>) -> String {
    match walked {
        Ok(Walked::Possible { ending, chosen, is_shortest }) => {
            let Ending { trace, conflict, is_dead_end } = &**ending;
            let mut text = format!(
                "{}: the run is the first {} of this trace.",
                paint(GOOD, "possible"),
                words::counted(*chosen, "step")
            );
            let doubt = if *is_shortest { "no way is shorter" } else { "a shorter way may exist" };
            text.extend(event.map(|event| format!(" At step {} {event}, and {doubt}.", chosen - 1)));
            text += &format!("\n\n{}", table(trace));
            let Some(conflict) = conflict else { return text };
            let finding =
                if *is_dead_end { words::dead_end(trace.steps.len() - 1) } else { words::NO_WHOLE_TRACE.into() };
            text + &format!("\n{}\n{}", paint(DOUBTFUL, &finding), cited(&conflict.premises))
        }
        Ok(Walked::Impossible { step, conflict }) => {
            let finding = match step {
                Some(step) => format!("the run fails at step {step}: {}.", words::lack_of_future(conflict)),
                None => format!("there is no way to a step at which {} (certified).", event.unwrap_or_default()),
            };
            format!("{}: {finding}\n{}", paint(BAD, "impossible"), cited(&conflict.premises))
        }
        Err(reason) => format!("{}: {reason}\n", paint(DOUBTFUL, "unknown")),
    }
}

pub fn run(source: &InputFile, flags: &SimulateFlags, options: &Options) -> Result<Exit, CommandError> {
    let text = explored(source, flags.until.as_slice(), options)?;
    let target = text.added.first().cloned().transpose().map_err(|cause| format!("--until: {cause}"))?;
    let mut simulator = Simulator::new(&text.model, options.semantics(), target.as_slice());
    let given = flags.from.as_deref().map(|path| {
        let steps = read_run(path).and_then(|steps| read_steps(&text.model, &simulator, &steps));
        steps.map_err(|cause| format!("{}: {cause}", path.display()))
    });
    let given = given.transpose()?;
    let random_steps = flags.steps.unwrap_or(if given.is_some() || target.is_some() { 0 } else { RANDOM_STEPS });
    let walk = Walk { given: given.unwrap_or_default(), random_steps, seed: flags.seed, has_target: target.is_some() };
    if walk.given.len().saturating_add(random_steps) >= MOST_STEPS {
        return Err("a run has fewer than 10,000 steps".into());
    }
    let walked = with_host("simulating", async |host| {
        Search::run(&text.model, options, host, async |search| walk.take(search, &mut simulator).await).await
    });
    let as_json =
        || json::answer(json::with_options(as_json(&walked), options), &source.text, &source.warnings, vec![]);
    let event = flags.until.as_ref().zip(target);
    let event = event.map(|(formula, id)| words::event(&printable(formula), text.model.store.looks_ahead(id)));
    print(&if flags.json { as_json() } else { for_a_person(&walked, event) })?;
    Ok(if walked.is_ok() { Exit::Answered } else { Exit::Undecided })
}
