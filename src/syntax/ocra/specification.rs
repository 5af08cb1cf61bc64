//! An OCRA file as it is written: a list of component types. A path such as `motor.go` is one name.

use crate::syntax::ast::{Contract, Expression, Name, Symbol, TypeExpression, VariableKind};
use crate::syntax::cursor::Cursor;
use crate::syntax::{Span, shortened};

pub type OcraParser<'a> = Cursor<'a, Specification>;

#[derive(Default)]
pub struct Specification {
    pub components: Vec<ComponentType>,
    /// How many items were written more than once to spell out `change`, `in` and their like.
    pub repeated_items: usize,
}

pub struct ComponentType {
    /// The root may have none.
    pub name: Option<Name>,
    /// Of the word `system`.
    pub root_mark: Option<Span>,
    pub extent: Span,
    /// Each with the span of its keyword.
    pub members: Vec<(Member, Span)>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum OcraSection {
    Interface,
    Refinement,
}

pub enum Member {
    /// A port or a parameter, with the span of its type.
    Variable(VariableKind, Name, TypeExpression, Span),
    Define(OcraSection, Name, Expression),
    Contract(Contract),
    /// The instance, and its type.
    Sub(Name, Name),
    Connection(Name, Expression),
    Constraint(Expression),
    RefinedBy(Name, Vec<(Name, Name)>),
}

impl ComponentType {
    pub fn title(&self) -> String {
        self.name.as_ref().map_or("the system".into(), |name| format!("`{}`", shortened(&name.text)))
    }

    pub fn subs(&self) -> impl Iterator<Item = (&Name, &Name)> {
        self.members.iter().filter_map(|(member, _)| match member {
            Member::Sub(instance, ty) => Some((instance, ty)),
            _ => None,
        })
    }
}

impl Specification {
    /// What each type declares, for completion and hover.
    pub fn symbols(&self, text: &str) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        for component in &self.components {
            let mut add = |name: &Name, description: String, scope: Span| {
                symbols.push(Symbol { name: name.text.to_string(), description, scope });
            };
            let everywhere = Span::new(0, text.len());
            component.name.iter().for_each(|name| add(name, "component".into(), everywhere));
            for (member, keyword) in &component.members {
                let noun = text[keyword.range()].to_lowercase();
                match member {
                    Member::Variable(_, name, ty, written) => {
                        add(name, format!("{noun}: {}", shortened(&text[written.range()])), component.extent);
                        if let TypeExpression::Enum(values) = ty {
                            values.iter().for_each(|value| add(value, "value".into(), component.extent));
                        }
                    }
                    Member::Sub(name, ty) => add(name, format!("{noun}: {}", shortened(&ty.text)), component.extent),
                    Member::Define(_, name, _) | Member::Contract(Contract { name, .. }) => {
                        add(name, noun, component.extent)
                    }
                    _ => {}
                }
            }
        }
        symbols
    }
}
