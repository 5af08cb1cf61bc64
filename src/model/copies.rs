//! The tree of blocks. A copy is its source's text, read through a renaming.

use std::rc::Rc;

use super::reader::Reader;
use crate::logic::{BlockId, Map, Set};
use crate::syntax::ast::{Body, Declaration, Item, Name};
use crate::syntax::{Span, closest, limits};

#[derive(Clone, Debug, Default)]
pub struct Renaming(Map<Rc<str>, Rc<str>>);

impl Renaming {
    pub fn apply(&self, name: &Rc<str>) -> Rc<str> {
        self.0.get(name).unwrap_or(name).clone()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn then(&self, later: &Self) -> Self {
        let mut both = later.clone();
        both.0.extend(self.0.iter().map(|(old, new)| (old.clone(), later.apply(new))));
        both
    }
}

/// A body, and the renaming that turns it into one component.
type Source = (usize, Rc<Renaming>);

/// The components that each body declares, with what they have been found to be.
struct Catalogue<'a> {
    declared: Map<(usize, &'a str), &'a Declaration>,
    enclosing: Map<usize, usize>,
    resolved: Map<Span, Option<Source>>,
}

fn component_name(declaration: &Declaration) -> Option<&Name> {
    match declaration {
        Declaration::Component(name, _) | Declaration::Copy { name, .. } => Some(name),
        _ => None,
    }
}

impl<'a> Catalogue<'a> {
    fn new(bodies: &'a [Body]) -> Self {
        let mut catalogue = Self { declared: Map::default(), enclosing: Map::default(), resolved: Map::default() };
        for (index, body) in bodies.iter().enumerate() {
            for (declaration, _) in body {
                if let Declaration::Component(name, inner) = declaration {
                    catalogue.enclosing.insert(*inner, index);
                    catalogue.resolved.insert(name.span, Some((*inner, Rc::default())));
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
        let top = self.add_block(None, &Name { text: "".into(), span: Span::default() }, 0, Rc::default());
        let mut open = vec![(top, self.body(top).iter())];
        while let Some((parent, declarations)) = open.last_mut() {
            let parent = *parent;
            let Some((declaration, _)) = declarations.next() else {
                open.pop();
                continue;
            };
            let Some(name) = component_name(declaration) else { continue };
            if self.blocks.len() > limits::COMPONENTS {
                return self.diagnostics.push(limits::too_many_components(name.span));
            }
            let Some((body, renaming)) = self.source(&mut catalogue, self.scopes[parent.0].body, declaration) else {
                self.scopes[parent.0].is_incomplete = true;
                continue;
            };
            if self.outward(parent).any(|outer| self.scopes[outer.0].body == body) {
                self.error(name.span, "a component cannot hold a copy of itself", "copy another component");
                continue;
            }
            let outer = self.scopes[parent.0].renaming.clone();
            let renaming = if renaming.is_empty() { outer.clone() } else { self.compose(&renaming, &outer, name.span) };
            if self.is_too_large() {
                return;
            }
            let name = Name { text: outer.apply(&name.text), span: name.span };
            let block = self.add_block(Some(parent), &name, body, renaming);
            self.blocks[parent.0].components.push(block);
            if self.scopes[parent.0].components.insert(name.text.clone(), block).is_some() {
                self.error(name.span, format!("there are two components named `{}`", name.text), "rename one");
            }
            open.push((block, self.body(block).iter()));
        }
    }

    fn compose(&mut self, first: &Renaming, later: &Renaming, span: Span) -> Rc<Renaming> {
        self.grow(first.0.len() + later.0.len(), span);
        Rc::new(first.then(later))
    }

    /// Follows a chain of copies to the body at its end.
    fn source(&mut self, catalogue: &mut Catalogue<'a>, mut body: usize, mut at: &'a Declaration) -> Option<Source> {
        let mut chain = Vec::new();
        let mut found = loop {
            if let Some(known) = catalogue.resolved.get(&component_name(at)?.span) {
                break known.clone();
            }
            let Declaration::Copy { name, source, renaming } = at else { unreachable!("components are resolved") };
            catalogue.resolved.insert(name.span, None);
            chain.push((name, source, renaming));
            let Some(next) = catalogue.find(body, source, name) else {
                let known = catalogue.declared.keys().map(|&(_, known)| known).filter(|&known| known != &*name.text);
                let help = closest(&source.text, known).filter(|&near| near != &*source.text);
                let help = help.map_or("copy a component of this block, or of one around it".into(), |near| {
                    format!("did you mean `{near}`?")
                });
                self.error(source.span, format!("there is no component `{}` to copy", source.text), help);
                break None;
            };
            (body, at) = next;
            if chain.len() > limits::COMPONENTS {
                self.diagnostics.push(limits::too_many_components(name.span));
                break None;
            }
            if chain.iter().any(|(earlier, ..)| Some(earlier.span) == component_name(at).map(|name| name.span)) {
                self.error(source.span, "these components are copies of each other", "write one of them out");
                break None;
            }
        };
        for (name, source, pairs) in chain.into_iter().rev() {
            found = found.filter(|_| !self.is_too_large()).map(|(body, earlier)| {
                let later = self.renaming(pairs, source, body, &earlier);
                (body, self.compose(&earlier, &later, name.span))
            });
            catalogue.resolved.insert(name.span, found.clone());
        }
        found
    }

    fn renaming(&mut self, pairs: &[(Name, Name)], source: &Name, body: usize, earlier: &Renaming) -> Renaming {
        let mentioned = self.mentions(body, earlier);
        let mut renaming = Renaming::default();
        for (old, new) in pairs {
            if renaming.0.insert(old.text.clone(), new.text.clone()).is_some() {
                self.error(old.span, format!("`{}` is renamed twice", old.text), "keep one of the two");
            } else if let Some(known) = mentioned.as_ref().filter(|known| !known.contains(&old.text)) {
                let help = match closest(&old.text, known.iter().map(|name| &**name).take(1000)) {
                    _ if known.contains(&new.text) => {
                        format!("the old name comes first: `{} = {}`", new.text, old.text)
                    }
                    Some(near) => format!("did you mean `{near}`?"),
                    None => "write `[old = new]`".into(),
                };
                self.warn(old.span, format!("`{}` does not occur in `{}`", old.text, source.text), help);
            }
        }
        renaming
    }

    /// The names in a body, or `None` if it may use more through its components.
    fn mentions(&mut self, body: usize, renaming: &Renaming) -> Option<Set<Rc<str>>> {
        use crate::syntax::ast::Type;
        let (mut names, mut expressions) = (Vec::new(), Vec::new());
        for (declaration, _) in &self.file.bodies[body] {
            let mut of_type = |ty: &'a Type, names: &mut Vec<&'a Rc<str>>| match ty {
                Type::Bool => {}
                Type::Range(low, high) => expressions.extend([low, high]),
                Type::Enum(symbols) => names.extend(symbols.iter().map(|symbol| &symbol.text)),
                Type::Named(name) => names.push(&name.text),
            };
            match declaration {
                Declaration::Component(..) | Declaration::Copy { .. } => return None,
                Declaration::Type(name, ty) => {
                    names.push(&name.text);
                    of_type(ty, &mut names);
                }
                Declaration::Variables(_, declared, ty) => {
                    names.extend(declared.iter().map(|name| &name.text));
                    of_type(ty, &mut names);
                }
                Declaration::Const(name, value) | Declaration::Define(name, value) => {
                    names.push(&name.text);
                    expressions.push(value);
                }
                Declaration::Guarantee(_, value) | Declaration::Constraint(_, value) | Declaration::Formula(value) => {
                    expressions.push(value);
                }
                Declaration::Fair { goal, condition } => expressions.extend([goal].into_iter().chain(condition)),
            }
        }
        for (item, _) in expressions.into_iter().flat_map(|expression| &expression.items) {
            if let Item::Name(name) = item {
                names.push(name);
            }
        }
        self.grow(names.len() / 8, self.file.extents[body]);
        Some(names.into_iter().map(|name| renaming.apply(name)).collect())
    }
}
