//! The types that declarations give, with their names and the ends of their ranges resolved.

use super::reader::Reader;
use super::scope::Entity;
use crate::collections::Set;
use crate::logic::{BlockId, Type, Unbounded};
use crate::syntax::ast::{self, Declaration, Expression, Name};
use crate::syntax::{Code, closest, limits};

impl<'a> Reader<'a> {
    pub fn resolve_types(&mut self, block: BlockId) {
        let renaming = self.scopes[block.0].renaming.clone();
        for (declaration, _) in self.body(block) {
            match declaration {
                _ if self.problems.has_given_up() => return,
                Declaration::Type(name, written) => {
                    let resolved = self.resolve_type(block, written);
                    self.scopes[block.0].types.insert(renaming.apply(&name.text), resolved);
                }
                Declaration::Variables(_, names, written, _) => {
                    let resolved = self.resolve_type(block, written);
                    for name in self.declared_elements(block, names) {
                        if let Some((Entity::Declared { ty, .. }, _)) = self.scopes[block.0].names.get_mut(&name) {
                            *ty = ty.or(resolved);
                        }
                    }
                }
                _ => {}
            }
        }
    }

    fn resolve_type(&mut self, mut block: BlockId, mut written: &'a ast::TypeExpression) -> Option<Type> {
        let mut aliases = Set::default();
        let resolved = loop {
            let name = match written {
                ast::TypeExpression::Bool => break Some(Type::Bool),
                ast::TypeExpression::Range(low, high) => break self.range(block, low, high),
                ast::TypeExpression::Enum(symbols) => break Some(self.enumeration(block, symbols)),
                ast::TypeExpression::Named(name) => Name::new(self.renamed(block, &name.text, name.span), name.span),
            };
            let Some((home, Entity::Type(definition))) = self.resolve(block, &name.text, name.span) else {
                break self.undeclared_type(block, &name);
            };
            if let Some(&known) = self.scopes[home.0].types.get(&name.text) {
                break known;
            }
            if !aliases.insert((home, name.text.clone())) {
                let message = format!("the type `{}` is defined by itself", name.text);
                self.problems.error(
                    Code::Circular,
                    name.span,
                    message,
                    "define it as a range such as `0..3`, or an enumeration",
                );
                break None;
            }
            block = home;
            written = definition;
        };
        for (home, name) in aliases {
            self.scopes[home.0].types.insert(name, resolved);
        }
        resolved
    }

    /// The unbounded types are there only where the model has no type of that name.
    fn undeclared_type(&mut self, block: BlockId, name: &Name) -> Option<Type> {
        match &*name.text {
            _ if self.problems.has_too_many_errors() || self.is_unread(&name.text) => return None,
            "int" | "integer" => return Some(Type::Unbounded(Unbounded::Int)),
            "real" => return Some(Type::Unbounded(Unbounded::Real)),
            _ => {}
        }
        let built_in = closest(&name.text, ["bool", "boolean", "int", "integer", "real"]);
        let misspelt = self.misspelt(&name.text, name.span);
        let ours = |near| if near == "boolean" { self.file.in_language("bool", near) } else { near };
        let built_in = built_in.map(|near| misspelt.meant(ours(near)));
        let help = self.suggestion(block, misspelt, |entity| matches!(entity, Entity::Type(_))).or(built_in);
        let help = help.unwrap_or("a type is `bool`, a range such as `0..3`, `{idle, busy}`, `int` or `real`".into());
        self.problems.error(Code::Undeclared, name.span, format!("there is no type `{}`", name.text), help);
        None
    }

    fn range(&mut self, block: BlockId, low: &'a Expression, high: &'a Expression) -> Option<Type> {
        let span = low.span.to(high.span);
        let low = self.constant(block, low);
        let high = self.constant(block, high);
        let low = low?;
        let high = high?;
        if low.abs().max(high.abs()) > limits::RANGE_END {
            self.problems.error(
                Code::Limit,
                span,
                "this range is past the limit of ±2^31",
                "a range stays within -2147483648..2147483648",
            );
        } else if low > high {
            self.problems.error(
                Code::EmptyRange,
                span,
                format!("the range {low}..{high} is empty"),
                "put the smaller end first",
            );
        } else {
            return Some(Type::Range(low, high));
        }
        None
    }

    fn enumeration(&mut self, block: BlockId, symbols: &[Name]) -> Type {
        self.problems.grow(symbols.len(), symbols[0].span);
        let mut names = Vec::new();
        let mut seen = Set::default();
        for symbol in symbols {
            let name = self.renamed(block, &symbol.text, symbol.span);
            if !seen.insert(name.clone()) {
                self.problems.error(
                    Code::Duplicate,
                    symbol.span,
                    format!("`{name}` is listed twice"),
                    "remove one of the two",
                );
            }
            names.push(name);
            if self.problems.has_given_up() {
                break;
            }
        }
        let of = self.store.enumeration(names.iter().map(|name| &**name));
        if self.enumerations.declared.insert(of) {
            let members = self.store.members(of);
            let listing = &mut self.enumerations.listing;
            listing.resize(listing.len().max(members[members.len() - 1] as usize + 1), vec![]);
            for &code in members {
                let listing = &mut listing[code as usize];
                listing.push(of);
                if members.len() < self.store.members(listing[0]).len() {
                    let last = listing.len() - 1;
                    listing.swap(0, last);
                }
            }
        }
        Type::Enum(of)
    }
}
