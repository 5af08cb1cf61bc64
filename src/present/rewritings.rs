//! Every local promise beside its global form, as text.

use serde::Serialize;

use super::aliases::Aliases;
use crate::compose::Semantics;
use crate::logic::{BlockId, Store};
use crate::model::Model;
use crate::rewrite::{Flavour, kept, rewrite};
use crate::syntax::printer::Printer;

/// All the promises share this, which bounds the output at some tens of megabytes.
const MOST_NODES_PRINTED: usize = 10_000_000;

#[derive(Serialize)]
pub struct RewrittenPromise<'a> {
    pub name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub assumption: Option<String>,
    pub original: String,
    pub rewritten: String,
    #[serde(skip)]
    pub aliases: Aliases,
}

/// For a person, the local form has all its brackets and the global one abbreviates `state`.
pub fn rewritings(model: &Model, semantics: Semantics, for_a_person: bool) -> Vec<RewrittenPromise<'_>> {
    let mut store = model.store.clone();
    let local = (usize::from(!model.is_formula())..model.blocks.len()).map(BlockId);
    let count: usize = local.clone().map(|block| model.block(block).promises.len()).sum();
    let max_nodes = Printer::new(&store).max_nodes.min(MOST_NODES_PRINTED / count.max(1));
    let mut rewritings = vec![];
    for id in local {
        let block = model.block(id);
        let ports = model.ports(id);
        let weakly = |store: &mut Store, formula| {
            rewrite(store, formula, &ports, block.run, Flavour::of(semantics.mode, semantics.rewriting)).formula
        };
        for promise in &block.promises {
            // What the top level assumes is a premise of its own, and no part of a promise to a parent.
            let assumption = promise.assumption.filter(|_| id != BlockId::TOP);
            let global = kept(&mut store, assumption, semantics.assumptions.sign(), promise.formula, weakly);
            let printer = Printer { abbreviate_state: for_a_person, max_nodes, ..Printer::new(&store) };
            let local = |formula| Printer { bracket_all: for_a_person, ..printer }.text(formula);
            rewritings.push(RewrittenPromise {
                name: &promise.name,
                assumption: assumption.map(local),
                original: local(promise.formula),
                rewritten: printer.text(global),
                aliases: Aliases::of(&store, global),
            });
        }
    }
    rewritings
}
