//! One block for the root, and one for each `SUB` under it, with every name made a path from the root.
//!
//! Our blocks see the parameters of the top level, and the `define`s of the blocks around. So parameters go to the top,
//! and the `DEFINE`s of an interface to the block that holds the instance, which may name them too.

use std::rc::Rc;

use super::expression::is_temporal;
use super::specification::{ComponentType, Member, OcraSection, Specification};
use crate::collections::{Map, Set};
use crate::logic::{Comparison, Connective, Unary};
use crate::syntax::ast::{
    ConstraintKind, Contract, Declaration, Expression, File, Item, Name, TypeExpression, VariableKind,
};
use crate::syntax::{Code, Diagnostic, Span, limits};

/// Has the index of its body in the tree.
struct Instance {
    ty: usize,
    /// As in `line.latch.`, and empty for the root.
    prefix: Rc<str>,
    parent: Option<usize>,
}

struct Builder<'a> {
    types: &'a [ComponentType],
    by_name: Map<&'a str, usize>,
    instances: Vec<Instance>,
    file: &'a mut File,
    /// Of the tree so far, counted as the limit on the expanded model counts.
    size: usize,
}

/// For a specification whose names have been resolved without an error.
pub fn instantiate(specification: &Specification, root: usize, file: &mut File) -> Result<(), Diagnostic> {
    let types = &specification.components[..];
    let by_name = types.iter().enumerate().filter_map(|(index, ty)| Some((&*ty.name.as_ref()?.text, index))).collect();
    file.extents[0] = types[root].extent;
    let instances = vec![Instance { ty: root, prefix: "".into(), parent: None }];
    let mut builder = Builder { types, by_name, instances, file, size: 0 };
    let mut body = 0;
    while body < builder.instances.len() {
        builder.fill(body)?;
        body += 1;
    }
    Ok(())
}

/// `always (target = value)`, or with `iff` for a value that is a temporal formula.
fn always_equal(target: Name, value: Expression) -> Expression {
    let span = target.span.to(value.span);
    let equal =
        if is_temporal(&value.items) { Item::Connect(Connective::Iff) } else { Item::Compare(Comparison::Equal) };
    let mut items = vec![(Item::Name(target.text), target.span)];
    items.extend(value.items.into_iter().chain([(equal, span), (Item::Unary(Unary::Always), span)]));
    Expression { items, span }
}

/// The ports of one direction.
fn ports(ty: &ComponentType, wanted: VariableKind) -> impl Iterator<Item = &Name> {
    ty.members.iter().filter_map(move |(member, _)| match member {
        Member::Variable(kind, name, ..) if *kind == wanted => Some(name),
        _ => None,
    })
}

impl Builder<'_> {
    fn fill(&mut self, body: usize) -> Result<(), Diagnostic> {
        let Instance { ty, parent, .. } = self.instances[body];
        let component = &self.types[ty];
        let has_subs = component.subs().next().is_some();
        let unconnected = if has_subs { self.connectable(component)? } else { Vec::new() };
        let mut is_open: Set<Rc<str>> = unconnected.iter().map(|port| port.text.clone()).collect();
        let premise = if has_subs { ConstraintKind::Schedule } else { ConstraintKind::Assume };
        for &(ref member, keyword) in &component.members {
            self.grow(1, keyword)?;
            let (home, declaration) = match member {
                Member::Variable(kind, name, ty, _) => {
                    let variables =
                        Declaration::Variables(*kind, vec![self.name(body, name)?], self.ty(body, ty)?, vec![]);
                    (if *kind == VariableKind::Param { 0 } else { body }, variables)
                }
                Member::Define(section, name, value) => {
                    let home = parent.filter(|_| *section == OcraSection::Interface).unwrap_or(body);
                    (home, Declaration::Define(self.name(body, name)?, self.expression(body, value)?))
                }
                Member::Contract(contract) => (body, Declaration::Contract(self.contract(body, contract)?)),
                Member::Sub(name, ty) => {
                    (body, Declaration::Component(name.clone(), self.add_instance(body, name, ty)?))
                }
                Member::RefinedBy(..) => continue,
                // `names` has warned that these have no effect.
                Member::Connection(..) | Member::Constraint(_) if !has_subs && parent.is_some() => continue,
                Member::Constraint(formula) => {
                    (body, Declaration::Constraint(premise, self.expression(body, formula)?))
                }
                Member::Connection(target, value) => {
                    let is_wire = !is_temporal(&value.items) && is_open.remove(&target.text);
                    let target = self.name(body, target)?;
                    let value = self.expression(body, value)?;
                    if is_wire {
                        (body, Declaration::Connect(target, Some(value)))
                    } else {
                        (body, Declaration::Constraint(premise, always_equal(target, value)))
                    }
                }
            };
            self.file.bodies[home].push((declaration, keyword));
        }
        for port in unconnected.iter().filter(|port| is_open.contains(&port.text)) {
            let free = Declaration::Connect(self.name(body, port)?, None);
            self.file.bodies[body].push((free, port.span));
        }
        Ok(())
    }

    /// The ports that only a connection gives a value: the component's own outputs, and the inputs of its `SUB`s.
    fn connectable(&mut self, component: &ComponentType) -> Result<Vec<Name>, Diagnostic> {
        let mut found: Vec<Name> = ports(component, VariableKind::Output).cloned().collect();
        for (instance, ty) in component.subs() {
            let ty = &self.types[self.by_name[&*ty.text]];
            self.grow(ty.members.len() / 8, instance.span)?;
            for port in ports(ty, VariableKind::Input) {
                let text = self.joined(&format!("{}.", instance.text), &port.text, instance.span)?;
                found.push(Name::new(text, instance.span));
            }
        }
        Ok(found)
    }

    fn add_instance(&mut self, parent: usize, name: &Name, written: &Name) -> Result<usize, Diagnostic> {
        let ty = self.by_name[&*written.text];
        if std::iter::successors(Some(parent), |&inner| self.instances[inner].parent)
            .any(|outer| self.instances[outer].ty == ty)
        {
            let error = Diagnostic::error(
                Code::Circular,
                written.span,
                format!("`{}` would hold a SUB of its own type", written.text),
            );
            return Err(error.with_help("a refinement cannot be cyclic"));
        }
        if self.instances.len() > limits::COMPONENTS {
            return Err(limits::too_many_components(name.span));
        }
        let prefix = format!("{}.", self.name(parent, name)?.text).into();
        self.instances.push(Instance { ty, prefix, parent: Some(parent) });
        self.file.bodies.push(vec![]);
        self.file.extents.push(self.types[ty].extent);
        Ok(self.instances.len() - 1)
    }

    fn grow(&mut self, nodes: usize, span: Span) -> Result<(), Diagnostic> {
        self.size += nodes;
        if self.size > limits::EXPANSION { Err(limits::too_large_expanded(span)) } else { Ok(()) }
    }

    fn joined(&mut self, prefix: &str, name: &str, span: Span) -> Result<Rc<str>, Diagnostic> {
        self.grow(1 + (prefix.len() + name.len()) / 32, span)?;
        Ok([prefix, name].concat().into())
    }

    fn name(&mut self, body: usize, name: &Name) -> Result<Name, Diagnostic> {
        let prefix = self.instances[body].prefix.clone();
        Ok(Name::new(self.joined(&prefix, &name.text, name.span)?, name.span))
    }

    fn expression(&mut self, body: usize, written: &Expression) -> Result<Expression, Diagnostic> {
        self.grow(written.items.len() / 2, written.span)?;
        let prefix = self.instances[body].prefix.clone();
        let mut expression = written.clone();
        for (item, span) in &mut expression.items {
            if let Item::Name(name) = item {
                *name = self.joined(&prefix, name, *span)?;
            }
        }
        Ok(expression)
    }

    fn ty(&mut self, body: usize, ty: &TypeExpression) -> Result<TypeExpression, Diagnostic> {
        Ok(match ty {
            TypeExpression::Range(low, high) => {
                TypeExpression::Range(self.expression(body, low)?, self.expression(body, high)?)
            }
            TypeExpression::Enum(values) => self.grow(values.len(), values[0].span).map(|()| ty.clone())?,
            TypeExpression::Bool | TypeExpression::Named(_) => ty.clone(),
        })
    }

    fn contract(&mut self, body: usize, written: &Contract) -> Result<Contract, Diagnostic> {
        self.grow(written.using.as_ref().map_or(0, Vec::len), written.name.span)?;
        let mut all = |formulas: &[Expression]| -> Result<Vec<_>, _> {
            formulas.iter().map(|formula| self.expression(body, formula)).collect()
        };
        Ok(Contract {
            name: written.name.clone(),
            assumptions: all(&written.assumptions)?,
            guarantees: all(&written.guarantees)?,
            using: written.using.clone(),
            is_trusted: written.is_trusted,
        })
    }
}
