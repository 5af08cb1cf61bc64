//! One formula under each rewriting. Every explanation is a [`Step`] that the rewriting itself recorded.

use indexmap::IndexSet;

use super::typeset::{MOST_GLYPHS, PENDING_STRONG, PENDING_WEAK, Typeset, printer, symbolic};
use crate::collections::{Map, Set};
use crate::logic::{BlockId, Id, Node, Role, Sign, Store, VarId};
use crate::model::Model;
use crate::rewrite::{Flavour, Rewritten, Step, rewrite};
use crate::syntax::printer::Piece;

/// No rule puts more nodes than this above the operator that it started from.
const REACH_OF_A_RULE: usize = 8;
/// Many pieces, such as the start and end of a node, give no glyph. This many are sure to fill the page.
const MOST_PIECES: usize = 100 * MOST_GLYPHS;

/// What an explanation is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    /// The rule that goes around everything.
    Whole,
    Subformula(Id),
}

pub struct Explorer {
    pub store: Store,
    pub original: Id,
    pub columns: [Column; 4],
    /// From the outside in, and from left to right.
    pub parts: IndexSet<Part>,
    run: VarId,
}

pub struct Column {
    pub flavour: Flavour,
    pub rewritten: Rewritten,
    /// The nodes that stand for something the user wrote. The rewriting added the others.
    pub written: Set<Id>,
}

/// The rule of one step, in words and as mathematics.
pub struct Explanation {
    pub title: String,
    pub is_shortcut: bool,
    pub schema: String,
}

impl Explanation {
    pub fn of(step: &Step) -> Self {
        let sign = step.sign.map_or("", |sign| if sign == Sign::Weak { ", weak (−)" } else { ", strong (+)" });
        let reason = step.definition.map(|definition| format!(", since {}", symbolic(definition)));
        Self {
            title: format!("Rule: {}{sign}", step.rule.name),
            is_shortcut: step.rule.is_shortcut,
            schema: symbolic(step.rule.schema) + &reason.unwrap_or_default(),
        }
    }
}

/// A formula that gets rewritten: what a promise guarantees, or what it assumes.
#[derive(Clone, PartialEq)]
pub struct Candidate {
    pub name: String,
    pub block: BlockId,
    pub formula: Id,
    /// An assumption that is read strongly is rewritten under a negation.
    pub is_negated: bool,
    /// How the two sides make one premise, if there are two.
    pub premise: Option<String>,
}

/// Those of components, or if there are none, the guarantees of the top level. `sign` is how assumptions are read.
pub fn candidates(model: &Model, sign: Sign) -> Vec<Candidate> {
    let (top, local): (Vec<_>, Vec<_>) = model.promises().partition(|id| id.block == BlockId::TOP);
    let mut candidates = Vec::new();
    for id in if local.is_empty() { top } else { local } {
        let promise = model.promise(id);
        let block = id.block;
        let assumption = promise.assumption.filter(|_| block != BlockId::TOP);
        let premise = |shown: &str| {
            let form = if sign == Sign::Weak { "ℛ(φ) → ℛ(ψ)" } else { "¬ℛ(¬φ) → ℛ(ψ)" };
            let name = &promise.name;
            format!("`{name}` assumes φ and guarantees ψ, so it gives the premise {form}. Below is {shown}.")
        };
        let name = promise.name.clone();
        let guarantee = Candidate { name, block, formula: promise.formula, is_negated: false, premise: None };
        candidates.push(Candidate { premise: assumption.map(|_| premise("ψ")), ..guarantee });
        candidates.extend(assumption.map(|formula| Candidate {
            name: format!("{}, its assumption", promise.name),
            block,
            formula,
            is_negated: sign == Sign::Strong,
            premise: Some(premise(if sign == Sign::Weak { "φ" } else { "¬φ" })),
        }));
    }
    candidates
}

/// The operators and atoms of a formula as a tree, with `state` and `end` as one each.
pub fn size(store: &Store, formula: Id) -> f64 {
    let mut sizes = Map::<Id, f64>::default();
    for id in store.reachable([formula]) {
        let operands = || store[id].operands().map(|operand| sizes[&operand]).sum::<f64>();
        let size = match store[id] {
            Node::Alias(..) => 1.0,
            Node::Atom(_) => operands(),
            _ => 1.0 + operands(),
        };
        sizes.insert(id, size);
    }
    sizes[&formula]
}

impl Explorer {
    pub fn new(model: &Model, &Candidate { block, formula, is_negated, .. }: &Candidate) -> Self {
        let mut store = model.store.clone();
        let ports = model.ports(block);
        let run = model.block(block).run;
        let original = if is_negated { store.add(Node::Not(formula)) } else { formula };
        let columns = [Flavour::Base, Flavour::Optimized, Flavour::Fair, Flavour::Events].map(|flavour| {
            let rewritten = rewrite(&mut store, original, &ports, run, flavour);
            Column { flavour, written: written(&store, original, &rewritten), rewritten }
        });
        let has_rule: Set<Id> = columns[0].rewritten.steps.iter().map(|step| step.original).collect();
        let shown = Typeset::of(&store, original, MOST_GLYPHS).groups.into_iter().map(|group| group.id);
        let parts = [Part::Whole].into_iter().chain(shown.filter(|id| has_rule.contains(id)).map(Part::Subformula));
        Self { parts: parts.collect(), store, original, columns, run }
    }

    /// A column after this many parts have had their rule applied, or with `None`, all of them.
    pub fn typeset(&self, column: &Column, applied: Option<usize>) -> Typeset {
        let later = self.parts.iter().skip(applied.unwrap_or(usize::MAX)).flat_map(|&part| column.steps(part));
        let pending: Map<Id, &Step> =
            later.filter(|step| step.result != step.original).map(|step| (step.result, step)).collect();
        let printer = printer(&self.store);
        let mut pieces = Vec::new();
        let mut skipped_depth = 0;
        for piece in printer.pieces(column.rewritten.formula) {
            match piece {
                _ if pieces.len() > MOST_PIECES => break,
                Piece::Open(_) if skipped_depth > 0 => skipped_depth += 1,
                Piece::Close if skipped_depth > 0 => skipped_depth -= 1,
                _ if skipped_depth > 0 => {}
                Piece::Open(id) if pending.contains_key(&id) => {
                    let step = pending[&id];
                    let mark =
                        step.sign.map_or("ℛ", |sign| if sign == Sign::Weak { PENDING_WEAK } else { PENDING_STRONG });
                    pieces.extend([Piece::Open(id), Piece::Operator(mark), Piece::Mark("(")]);
                    pieces.extend(printer.pieces(step.original));
                    pieces.extend([Piece::Mark(")"), Piece::Close]);
                    skipped_depth = 1;
                }
                _ => pieces.push(piece),
            }
        }
        // There is one component here, so its name goes without saying, as in the paper.
        let owner = self.store[self.run].name.trim_start_matches("run");
        for piece in &mut pieces {
            if let Piece::Name(name) = piece
                && let Some(word @ ("run" | "end" | "state")) = name.strip_suffix(owner)
            {
                *name = word.to_string().into();
            }
        }
        Typeset::new(&self.store, pieces, MOST_GLYPHS)
    }

    /// The part behind the innermost of some nodes, of a column or else of the original.
    pub fn part_at(&self, column: Option<&Column>, nodes: &[Id]) -> Option<Part> {
        let Some(column) = column else {
            return nodes.iter().map(|&id| Part::Subformula(id)).find(|part| self.parts.contains(part));
        };
        let (_, steps) = column.rewritten.steps.split_last()?;
        let step = nodes.iter().find_map(|&id| steps.iter().find(|step| step.result == id));
        Some(step.map_or(Part::Whole, |step| Part::Subformula(step.original)))
    }
}

impl Column {
    /// Two, for a subformula that is read both weakly and strongly.
    pub fn steps(&self, part: Part) -> impl Iterator<Item = &Step> {
        let steps = &self.rewritten.steps;
        let is_about = move |(index, step): &(usize, &Step)| {
            part == if index + 1 == steps.len() { Part::Whole } else { Part::Subformula(step.original) }
        };
        steps.iter().enumerate().filter(is_about).map(|(_, step)| step)
    }
}

/// What is left of the original, the terms made of it, and in each step's result the operator that it started from.
fn written(store: &Store, original: Id, rewritten: &Rewritten) -> Set<Id> {
    let mut written: Set<Id> = store.reachable([original]).into_iter().collect();
    for id in store.reachable([rewritten.formula]) {
        let is_added =
            matches!(store[id], Node::Var(variable) if matches!(store[variable].role, Role::Run(_) | Role::Default(_)));
        written.extend((!store[id].is_formula() && !is_added).then_some(id));
    }
    let operator = |id: Id| store[id].map(|_| original);
    for step in &rewritten.steps[..rewritten.steps.len() - 1] {
        let mut nearest_first = vec![step.result];
        for index in 0..REACH_OF_A_RULE {
            let Some(&id) = nearest_first.get(index) else { break };
            if operator(id) == operator(step.original) {
                written.insert(id);
                break;
            }
            nearest_first.extend(store[id].operands());
        }
    }
    written
}

#[cfg(test)]
mod tests {
    use super::*;

    fn explore(text: &str) -> Explorer {
        let model = Model::parse(text).unwrap();
        Explorer::new(&model, &candidates(&model, Sign::Weak)[0])
    }

    const RESPONSE: &str = "component c { input i: bool; output o: bool; guarantee i -> X o; }";

    #[test]
    fn stepping_applies_one_rule_at_a_time_from_the_outside_in() {
        let explorer = explore(RESPONSE);
        let after = |applied| explorer.typeset(&explorer.columns[1], applied).text();
        assert_eq!(after(Some(1)), "state R (¬state ∨ (ℛ⁻(i → X o)))");
        assert_eq!(after(Some(2)), "state R (¬state ∨ (ℛ⁺(i) → ℛ⁻(X o)))");
        assert_eq!(after(Some(3)), "state R (¬state ∨ (run ∧ i → ℛ⁻(X o)))");
        assert_eq!(after(Some(explorer.parts.len())), after(None));
    }

    #[test]
    fn what_the_user_wrote_is_told_from_what_was_added() {
        let explorer = explore(RESPONSE);
        for column in &explorer.columns {
            let set = explorer.typeset(column, None);
            let kept = set.glyphs.iter().filter(|glyph| column.written.contains(&set.groups[glyph.group].id));
            let kept: String = kept.map(|glyph| glyph.text.trim_matches([' ', '(', ')'])).collect();
            assert_eq!(kept, "i→Xo");
        }
    }

    #[test]
    fn sizes_count_operators_and_atoms() {
        let explorer = explore(RESPONSE);
        assert_eq!(size(&explorer.store, explorer.original), 4.0);
        assert_eq!(size(&explorer.store, explorer.columns[1].rewritten.formula), 13.0);
    }
}
