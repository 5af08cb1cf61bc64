//! The tree of blocks. A copy is its source's text, read through a renaming.

use std::rc::Rc;

use super::problems::BYTES_PER_NODE;
use super::reader::Reader;
use super::scope::Renaming;
use crate::collections::{Map, Set};
use crate::logic::BlockId;
use crate::syntax::ast::{Body, Declaration, Expression, Name, TypeExpression};
use crate::syntax::{Code, Span, closest, limits};

/// Keeps the search for a suggestion quick, since it is made for each pair of a renaming.
const MOST_NAMES_COMPARED: usize = 1000;

/// A body, and the renaming that turns it into one component.
type CopySource = (usize, Rc<Renaming>);

/// The components that each body declares, with what they have been found to be.
#[derive(Default)]
struct Catalogue<'a> {
    declared: Map<(usize, &'a str), &'a Declaration>,
    enclosing: Map<usize, usize>,
    /// Of copies, by the place of their names. Components may share a place: a reader makes one for each instance.
    resolved: Map<Span, Option<CopySource>>,
    /// A component may use these names through a `define` from outside it.
    in_defines: Set<&'a str>,
}

fn component_name(declaration: &Declaration) -> Option<&Name> {
    match declaration {
        Declaration::Component(name, _) | Declaration::Copy { name, .. } => Some(name),
        _ => None,
    }
}

fn bounds_in(name: &Name) -> impl Iterator<Item = &Expression> {
    name.indices.iter().flat_map(|index| [&index.low].into_iter().chain(&index.high))
}

impl<'a> Catalogue<'a> {
    fn new(bodies: &'a [Body]) -> Self {
        let mut catalogue = Self::default();
        for (index, body) in bodies.iter().enumerate() {
            for (declaration, _) in body {
                if let Declaration::Component(_, inner) = declaration {
                    catalogue.enclosing.insert(*inner, index);
                }
                if let Declaration::Define(_, value) = declaration {
                    catalogue.in_defines.extend(value.names().map(|name| &**name));
                }
                if let Some(name) = component_name(declaration) {
                    catalogue.declared.entry((index, &name.text)).or_insert(declaration);
                }
            }
        }
        catalogue
    }

    /// Siblings come first, then the components of the blocks around. A copy may take its source's name.
    fn find(&self, body: usize, source: &'a Name, copy: &Name) -> Option<(usize, &'a Declaration)> {
        std::iter::successors(Some(body), |body| self.enclosing.get(body).copied())
            .filter_map(|body| Some((body, *self.declared.get(&(body, &*source.text))?)))
            .find(|(_, found)| component_name(found).is_some_and(|name| name.span != copy.span))
    }
}

impl<'a> Reader<'a> {
    pub fn instantiate(&mut self) {
        let mut catalogue = Catalogue::new(&self.file.bodies);
        let top = self.add_block(None, &Name::new("", Span::default()), 0, Rc::default());
        self.declare_names(top, &[]);
        let mut open = vec![(top, self.body(top).iter())];
        while let Some((parent, declarations)) = open.last_mut() {
            let parent = *parent;
            let Some((declaration, _)) = declarations.next() else {
                open.pop();
                continue;
            };
            let Some(name) = component_name(declaration) else { continue };
            let Some((body, renaming)) = self.source(&mut catalogue, self.scopes[parent.0].body, declaration) else {
                self.scopes[parent.0].is_incomplete = true;
                continue;
            };
            if self.outward(parent).any(|outer| self.scopes[outer.0].body == body) {
                self.problems.error(
                    Code::Circular,
                    name.span,
                    "a component cannot hold a copy of itself",
                    "copy another component",
                );
                continue;
            }
            let outer = self.scopes[parent.0].renaming.clone();
            self.refuse_renamed_source(&catalogue, parent, declaration);
            let renaming = if renaming.is_empty() { outer.clone() } else { self.compose(&renaming, &outer, name.span) };
            if self.problems.is_too_large() {
                return;
            }
            let Some(members) = self.family(parent, name) else {
                self.scopes[parent.0].is_incomplete = true;
                continue;
            };
            let first = open.len();
            for (text, indices) in members {
                if self.model.blocks.len() > limits::COMPONENTS {
                    return self.problems.diagnostics.push(limits::too_many_components(name.span));
                }
                let block = self.add_block(Some(parent), &Name::new(text.clone(), name.span), body, renaming.clone());
                self.model.blocks[parent.0].components.push(block);
                if self.scopes[parent.0].components.insert(text.clone(), block).is_some() {
                    self.problems.error(
                        Code::Duplicate,
                        name.span,
                        format!("there are two components named `{text}`"),
                        "rename one",
                    );
                }
                self.declare_names(block, &indices);
                open.push((block, self.body(block).iter()));
            }
            open[first..].reverse();
        }
    }

    /// Sources are found once, by the text. A renaming that would pick another must not pass for having done so.
    fn refuse_renamed_source(&mut self, catalogue: &Catalogue<'a>, parent: BlockId, declaration: &'a Declaration) {
        let Declaration::Copy { name, source, .. } = declaration else { return };
        let Some((home, _)) = catalogue.find(self.scopes[parent.0].body, source, name) else { return };
        let read_in = |block: BlockId| self.scopes[block.0].renaming.apply(&source.text);
        let declared_as = self.outward(parent).find(|outer| self.scopes[outer.0].body == home).map(read_in);
        let wanted = read_in(parent);
        if wanted != source.text && declared_as.is_none_or(|declared| declared != wanted) {
            let message = format!("a renaming cannot make this a copy of `{wanted}`");
            self.problems.error(
                Code::Misplaced,
                source.span,
                message,
                "write the component around it out, with the other source",
            );
        }
    }

    fn compose(&mut self, first: &Renaming, later: &Renaming, span: Span) -> Rc<Renaming> {
        let pairs = first.0.iter().chain(&later.0);
        self.problems.grow(pairs.map(|(old, new)| 1 + (old.len() + new.len()) / BYTES_PER_NODE).sum(), span);
        Rc::new(first.then(later))
    }

    /// Follows a chain of copies to the body at its end.
    fn source(
        &mut self,
        catalogue: &mut Catalogue<'a>,
        mut body: usize,
        mut at: &'a Declaration,
    ) -> Option<CopySource> {
        let mut chain = Vec::new();
        let mut found = loop {
            let (name, source, renaming) = match at {
                Declaration::Copy { name, source, renaming } => (name, source, renaming),
                Declaration::Component(family, _) if !family.indices.is_empty() && !chain.is_empty() => {
                    let (_, source, _): (_, &Name, _) = chain[chain.len() - 1];
                    self.problems.error(
                        Code::Misplaced,
                        source.span,
                        format!("`{}` is a family, and cannot be copied", source.text),
                        "widen its range",
                    );
                    break None;
                }
                Declaration::Component(_, body) => break Some((*body, Rc::default())),
                _ => unreachable!("a source is a component"),
            };
            if let Some(known) = catalogue.resolved.get(&name.span) {
                break known.clone();
            }
            catalogue.resolved.insert(name.span, None);
            chain.push((name, source, renaming));
            let Some(next) = catalogue.find(body, source, name) else {
                let known = catalogue.declared.keys().map(|&(_, known)| known).filter(|&known| known != &*name.text);
                let help = closest(&source.text, known).filter(|&near| near != &*source.text);
                let help = help.map_or("copy a component of this block, or of one around it".into(), |near| {
                    self.misspelt(&source.text, source.span).meant(near)
                });
                self.problems.error(
                    Code::Undeclared,
                    source.span,
                    format!("there is no component `{}` to copy", source.text),
                    help,
                );
                break None;
            };
            (body, at) = next;
            if chain.iter().any(|(earlier, ..)| Some(earlier.span) == component_name(at).map(|name| name.span)) {
                self.problems.error(
                    Code::Circular,
                    source.span,
                    "these components are copies of each other",
                    "write one of them out",
                );
                break None;
            }
        };
        for (name, source, pairs) in chain.into_iter().rev() {
            found = found.filter(|_| !self.problems.is_too_large()).map(|earlier| {
                let later = self.renaming(pairs, source, &earlier, &catalogue.in_defines);
                (earlier.0, self.compose(&earlier.1, &later, name.span))
            });
            catalogue.resolved.insert(name.span, found.clone());
        }
        found
    }

    fn renaming(
        &mut self,
        pairs: &[(Name, Name)],
        source: &Name,
        (body, earlier): &CopySource,
        in_defines: &Set<&str>,
    ) -> Renaming {
        let mentioned = if pairs.is_empty() { None } else { self.mentions(*body, earlier) };
        let mut renaming = Renaming::default();
        for (old, new) in pairs {
            if renaming.0.insert(old.text.clone(), new.text.clone()).is_some() {
                self.problems.error(
                    Code::Duplicate,
                    old.span,
                    format!("`{}` is renamed twice", old.text),
                    "keep one of the two",
                );
            } else if let Some(known) = mentioned.as_ref().filter(|known| !known.contains(&old.text))
                && !in_defines.contains(&*old.text)
                && !self.problems.has_too_many_warnings()
            {
                let help = match closest(&old.text, known.iter().map(|name| &**name).take(MOST_NAMES_COMPARED)) {
                    _ if known.contains(&new.text) => {
                        format!("the old name comes first: `{} = {}`", new.text, old.text).into()
                    }
                    Some(near) => self.misspelt(&old.text, old.span).meant(near),
                    None => "write `[old = new]`".into(),
                };
                self.problems.warn(
                    Code::NoEffect,
                    old.span,
                    format!("`{}` does not occur in `{}`", old.text, source.text),
                    help,
                );
            }
        }
        renaming
    }

    /// The names in a body, or `None` if it may use more through its components.
    fn mentions(&mut self, body: usize, renaming: &Renaming) -> Option<Set<Rc<str>>> {
        let mut names = Vec::new();
        let mut expressions = Vec::new();
        for (declaration, _) in &self.file.bodies[body] {
            let mut of_type = |ty: &'a TypeExpression, names: &mut Vec<&'a Rc<str>>| match ty {
                TypeExpression::Bool => {}
                TypeExpression::Range(low, high) => expressions.extend([low, high]),
                TypeExpression::Enum(symbols) => names.extend(symbols.iter().map(|symbol| &symbol.text)),
                TypeExpression::Named(name) => names.push(&name.text),
            };
            match declaration {
                Declaration::Component(..) | Declaration::Copy { .. } => return None,
                Declaration::Type(name, ty) => {
                    names.push(&name.text);
                    of_type(ty, &mut names);
                }
                Declaration::Variables(_, declared, ty, initial) => {
                    names.extend(declared.iter().map(|name| &name.text));
                    of_type(ty, &mut names);
                    expressions.extend(initial.iter().chain(declared.iter().flat_map(bounds_in)));
                }
                Declaration::Step(step) => {
                    names.extend(step.assignments.iter().map(|(target, _)| &target.text));
                    expressions.extend(&step.guard);
                    expressions
                        .extend(step.assignments.iter().flat_map(|(target, values)| bounds_in(target).chain(values)));
                }
                Declaration::Const(name, value) | Declaration::Define(name, value) => {
                    names.push(&name.text);
                    expressions.push(value);
                }
                Declaration::Guarantee(_, value)
                | Declaration::Constraint(_, value)
                | Declaration::Claim(_, _, value)
                | Declaration::Formula(_, value) => {
                    expressions.push(value);
                }
                Declaration::Contract(contract) => {
                    expressions.extend(contract.assumptions.iter().chain(&contract.guarantees));
                }
                Declaration::Connect(wire, value) => {
                    names.push(&wire.text);
                    expressions.extend(value);
                }
                Declaration::Fair { goal, condition } => expressions.extend([goal].into_iter().chain(condition)),
                Declaration::Task(_) => {}
            }
        }
        names.extend(expressions.into_iter().flat_map(Expression::names));
        let extent = self.file.extents[body];
        self.problems.grow(extent.range().len() / 16, extent);
        Some(names.into_iter().map(|name| renaming.apply(name)).collect())
    }
}
