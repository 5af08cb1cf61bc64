//! A counterexample in one sentence. It says only what the trace shows: whose assumption fails, who stops and when,
//! and where the goal fails.

use indexmap::IndexMap;

use super::failure::{Failure, Release, first_failure, releases};
use super::replay::own_trace;
use crate::collections::Map;
use crate::compose::Obligation;
use crate::logic::{Connective, Evaluation, Id, Node, Sign, Trace, Truth, Unary};
use crate::model::Model;

const MOST_NAMED: usize = 3;
/// Each takes a clause of its own, with a formula in it.
const MOST_RELEASES_NAMED: usize = 2;
const NODES_QUOTED: usize = 25;

struct Story<'a> {
    model: &'a Model,
    obligation: &'a Obligation,
    trace: &'a Trace,
}

pub fn story(model: &Model, obligation: &Obligation, trace: &Trace) -> String {
    let story = Story { model, obligation, trace };
    let stops = story.stops();
    let failure = first_failure(model, obligation, trace, obligation.goal);
    let failure = failure.map_or("the goal does not fail".into(), |failure| story.goal(failure));
    let mut clauses = story.releases();
    clauses.push(if stops.is_empty() { failure } else { format!("{}, and {failure}", stops.join(", ")) });
    clauses.join("; ")
}

impl Story<'_> {
    fn text(&self, formula: Id) -> String {
        self.model.printer(&self.obligation.store, NODES_QUOTED).text(formula)
    }

    fn place(&self, position: usize) -> String {
        match (self.trace.state_at(position), self.trace.loop_start) {
            (Some(state), Some(start)) if state != position => {
                format!("step {state}, on pass {} of the loop", 1 + (position - start) / (self.trace.len - start))
            }
            _ => format!("step {position}"),
        }
    }

    /// A component is named if none of its promises is left, and otherwise each promise that is not.
    fn releases(&self) -> Vec<String> {
        let all = releases(self.model, self.obligation, self.trace);
        let mut left: Map<_, usize> = Map::default();
        self.obligation.premises.iter().for_each(|premise| *left.entry(premise.original.subject).or_default() += 1);
        all.iter().for_each(|release| *left.entry(release.premise.original.subject).or_default() -= 1);
        let mut named: IndexMap<&str, Failure> = IndexMap::new();
        for &Release { premise, failure } in &all {
            let subject = premise.original.subject;
            named
                .entry(if left[&subject] == 0 { &self.model.block(subject).path } else { &premise.label })
                .or_insert(failure);
        }
        let clause = |(name, &Failure { formula, position }): (&&str, &Failure)| match position {
            Some(position) => {
                format!("{name} promises nothing from {}, where `{}` fails", self.place(position), self.text(formula))
            }
            None => {
                format!("{name} promises nothing, since its trace ends before `{}` holds strongly", self.text(formula))
            }
        };
        let more = match named.len().saturating_sub(MOST_RELEASES_NAMED) {
            0 => None,
            1 => Some("one more assumption fails".into()),
            more => Some(format!("{more} more assumptions fail")),
        };
        named.iter().take(MOST_RELEASES_NAMED).map(clause).chain(more).collect()
    }

    fn stops(&self) -> Vec<String> {
        let Self { model, obligation, trace } = self;
        if trace.loop_start.is_none() {
            return vec![format!("the trace ends at step {}", trace.len - 1)];
        }
        let members = obligation.members.iter().map(|&member| model.block(member));
        let stops: Vec<(&str, usize)> =
            members.filter_map(|member| Some((member.path.as_str(), trace.stop(member.run)?))).collect();
        let named = stops.iter().take(MOST_NAMED).map(|&(name, stop)| match stop {
            0 => format!("{name} never runs"),
            _ => format!("{name} stops after step {}", stop - 1),
        });
        let could_stop = !obligation.members.is_empty() && !obligation.is_synchronous();
        let rest = match stops.len().saturating_sub(MOST_NAMED) {
            0 => (stops.is_empty() && could_stop).then(|| "no component stops".into()),
            1 => Some("one more component stops".into()),
            more => Some(format!("{more} more components stop")),
        };
        named.chain(rest).collect()
    }

    /// Of a part of the goal, at a position of the global trace.
    fn holds_strongly(&self, formula: Id, position: usize) -> bool {
        let Self { model, obligation, trace } = *self;
        let subject = obligation.goal.subject;
        let own = own_trace(model, obligation, trace, &[obligation.goal]);
        let earlier = || trace.local_positions(model.block(subject).run).take_while(|&seen| seen < position).count();
        let position = if subject == obligation.block { position } else { earlier() };
        let evaluation = Evaluation::new(&obligation.store, &own, &model.ports(subject).inputs, [formula]);
        evaluation.truth(formula, Sign::Strong, position) == Truth::Yes
    }

    fn goal(&self, Failure { formula, position }: Failure) -> String {
        let store = &self.obligation.store;
        let Some(place) = position.map(|position| self.place(position)) else {
            let owner = &self.model.block(self.obligation.goal.subject).path;
            return format!("the trace of {owner} ends before `{}` holds strongly", self.text(formula));
        };
        match store[formula] {
            Node::Connect(Connective::Implies, cause, effect) => match store[effect] {
                Node::Unary(Unary::Eventually, awaited) => {
                    format!("`{}` at {place} is never followed by `{}`", self.text(cause), self.text(awaited))
                }
                Node::Connect(Connective::Iff, left, _) => {
                    let side = if position.is_some_and(|at| self.holds_strongly(left, at)) { "left" } else { "right" };
                    format!(
                        "`{}` holds at {place} but only the {side} side of `{}` does",
                        self.text(cause),
                        self.text(effect)
                    )
                }
                _ => format!("`{}` holds at {place} but `{}` does not", self.text(cause), self.text(effect)),
            },
            Node::Connect(Connective::Iff, left, right) => {
                let is_left = position.is_some_and(|position| self.holds_strongly(left, position));
                let sides =
                    [("left", left), ("right", right)].map(|(side, id)| format!("{side} side, `{}`,", self.text(id)));
                let [holds, fails] = [!is_left, is_left].map(|is_right| &sides[usize::from(is_right)]);
                format!("at {place} the {holds} holds and the {fails} does not")
            }
            Node::Unary(Unary::Eventually, awaited) => format!("`{}` never holds from {place} on", self.text(awaited)),
            _ => format!("`{}` fails at {place}", self.text(formula)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::TraceSignals;
    use crate::compose::Semantics;

    const SERVER: &str = "component c { input i: bool; output o: bool; contract answers { assume G !(i & Y i); \
        guarantee G (i -> F o); } }";

    /// Each step lists what is true in it. The traces are given, so that no change to an engine changes a story.
    fn told(text: &str, steps: &[&str], loop_start: Option<usize>) -> String {
        let model = Model::parse(text).unwrap();
        let goal = model.goal_named("g").unwrap();
        let obligation = Obligation::new(&model, goal, Semantics::default());
        let step = |step: &&str| -> serde_json::Value {
            let signals =
                ["i", "o", "run(c)"].into_iter().filter(|signal| *signal != "run(c)" || text.contains(SERVER));
            signals.map(|signal| (signal, step.split(' ').any(|word| word == signal))).collect()
        };
        let run = serde_json::json!({"steps": steps.iter().map(step).collect::<Vec<_>>(), "loop": loop_start});
        let trace = TraceSignals::new(&model, &obligation).to_trace(&serde_json::from_value(run).unwrap()).unwrap();
        story(&model, &obligation, &trace)
    }

    #[test]
    fn each_kind_of_story() {
        let alone = |formula| format!("input i, o: bool; guarantee g: {formula};");
        let served = |formula| format!("{SERVER} guarantee g: {formula};");
        let stories = [
            told(&alone("G !i"), &["", "i"], Some(0)),
            told(&alone("G F o"), &["o", ""], Some(1)),
            told(&alone("G (i -> X o)"), &["i", ""], Some(1)),
            told(&alone("G !(Y Y i)"), &["i"], Some(0)),
            told(&alone("F i <-> G F i"), &["i", ""], Some(1)),
            told(&alone("G (o <-> Y i)"), &["i", ""], Some(1)),
            told(&served("G (i -> F o)"), &["i"], Some(0)),
            told(&served("G (i -> F o)"), &["i run(c)", ""], Some(1)),
            told(&served("G (i -> F o)"), &["i run(c)"], Some(0)),
        ];
        insta::assert_snapshot!(stories.join("\n"));
    }
}
