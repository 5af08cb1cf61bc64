//! What a result depends on, as one number, so that an edit re-checks only what it touches.
//!
//! It is the obligation itself that is hashed, with names in place of ids. Each struct is taken apart without `..`, so
//! that a new field does not compile until it is hashed here, or left out on purpose.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::options::Options;
use super::signals::TraceSignals;
use crate::collections::Map;
use crate::compose::{Frame, Obligation, Premise, Property};
use crate::logic::{Alias, BlockId, EnumId, Id, Node, Role, Store, Type, VarId, Variable};
use crate::model::{Goal, Model};

/// As much as any report quotes of one node of an OCRA text.
const NODES_QUOTED: usize = 200;

pub fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

struct Hashes<'a> {
    model: &'a Model,
    store: &'a Store,
    enumerations: Map<EnumId, u64>,
    nodes: Map<Id, u64>,
}

impl<'a> Hashes<'a> {
    fn new(model: &'a Model, store: &'a Store, formulas: impl IntoIterator<Item = Id>) -> Self {
        let symbols = |of| store.members(of).iter().map(|&code| store.symbol_name(code)).collect::<Vec<_>>();
        let enumerations = store.enumerations().map(|of| (of, hash(symbols(of)))).collect();
        let mut hashes = Self { model, store, enumerations, nodes: Map::default() };
        let printer = model.printer(store, NODES_QUOTED);
        for id in store.reachable(formulas) {
            hashes.nodes.insert(id, hash((hashes.node(store[id]), printer.quotation(id))));
        }
        hashes
    }

    fn block(&self, block: BlockId) -> &str {
        &self.model.block(block).path
    }

    fn ty(&self, ty: Type) -> u64 {
        if let Type::Enum(of) = ty { self.enumerations[&of] } else { hash((ty, self.store.bounds(ty))) }
    }

    fn variable(&self, variable: VarId) -> u64 {
        let Variable { name, ty, role, owner } = &self.store[variable];
        // A default is named by a running number. The term that reads it tells which it is.
        let name = (!matches!(role, Role::Default(_))).then_some(name);
        hash((name, self.ty(*ty), std::mem::discriminant(role), self.block(*owner)))
    }

    fn node(&self, node: Node) -> u64 {
        let operands: Vec<u64> = node.operands().map(|operand| self.nodes[&operand]).collect();
        let own = match node {
            Node::Real(real) => hash(&self.store[real]),
            Node::Symbol { code, of } => hash((self.store.symbol_name(code), self.enumerations[&of])),
            Node::Var(variable) | Node::Next { term: _, default: variable } => self.variable(variable),
            Node::At { direction, term: _, condition: _, default } => hash((direction, self.variable(default))),
            Node::Ite { condition: _, then: _, otherwise: _, default } => {
                hash(default.map(|found| self.variable(found)))
            }
            Node::Alias(alias @ (Alias::End(_) | Alias::State(_)), _) => hash(std::mem::discriminant(&alias)),
            // With one id for every operand, only the operator is left.
            _ => hash(node.map(|_| Id::FIRST)),
        };
        hash((std::mem::discriminant(&node), own, operands))
    }

    fn property(&self, Property { subject, formula, sign, assumption }: Property) -> u64 {
        let assumption = assumption.map(|(assumption, sign)| (self.nodes[&assumption], sign));
        hash((self.block(subject), self.nodes[&formula], sign, assumption))
    }
}

/// Of what a goal claims, whatever its premises.
pub fn fingerprint_of_claim(model: &Model, goal: Goal) -> u64 {
    let formulas: Vec<Id> = match goal {
        Goal::Promise(id) => vec![model.promise(id).formula],
        _ => model.assumptions_checked_by(goal).iter().map(|assumption| assumption.formula).collect(),
    };
    let hashes = Hashes::new(model, &model.store, formulas.iter().copied());
    hash(formulas.iter().map(|id| hashes.nodes[id]).collect::<Vec<_>>())
}

/// Places in the text do not count, so a kept report's spans may be out of date: find its premises by label.
pub fn fingerprint(model: &Model, goal: Goal, options: &Options) -> u64 {
    let obligation = Obligation::new(model, goal, options.semantics());
    let Obligation {
        store,
        block,
        horizon,
        tail,
        flavour,
        goal: property,
        failure,
        premises,
        structure,
        frames,
        members,
    } = &obligation;
    let written = premises.iter().map(|premise| premise.written);
    let hashes =
        Hashes::new(model, store, obligation.originals().chain(written).chain(obligation.refutation().formulas));
    let formula = |id: &Id| hashes.nodes[id];
    let variable = |&id: &VarId| hashes.variable(id);
    let premise = |Premise { label, span, written, original, global }: &Premise| {
        hash((label, span.is_some(), formula(written), hashes.property(*original), formula(global)))
    };
    let frame = |Frame { signal, gate, moves_when }: &Frame| hash((variable(signal), variable(gate), moves_when));
    let TraceSignals { signals, inputs, .. } = TraceSignals::new(model, &obligation);
    let lists: [Vec<u64>; 6] = [
        premises.iter().map(premise).collect(),
        structure.iter().map(formula).collect(),
        frames.iter().map(frame).collect(),
        members.iter().map(|&member| hash(hashes.block(member))).collect(),
        signals.iter().map(|(name, signal)| hash((name, variable(signal), inputs.contains(signal)))).collect(),
        model.params.iter().map(variable).collect(),
    ];
    let question =
        (model.name_of(goal), model.kind_of(goal), model.language, options, hashes.block(*block), horizon, flavour);
    hash((question, tail.as_ref().map(variable), hashes.property(*property), formula(failure), lists))
}
