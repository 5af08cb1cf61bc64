//! The flattened model as the common tree. A term that is used more than once, or that has a name, becomes a `define`.

use std::rc::Rc;

use super::flattener::{FlatStatement, Flattener, Purpose};
use super::program::Lifetime;
use crate::collections::{CompactSort, Map};
use crate::logic::{BlockId, Connective, Function, Id, Node, Role, Type, VarId};
use crate::syntax::Span;
use crate::syntax::ast::{Body, Declaration, Expression, File, Item, Name, TypeExpression, VariableKind};

/// The names of the terms that are defines.
type Defines = Map<Id, Rc<str>>;

impl Flattener<'_> {
    pub fn write_tree(&self, file: &mut File) {
        let mut top = Body::new();
        let everywhere = file.extents[0];
        let symbols: Vec<Name> = self.store.symbols().map(|symbol| Name::new(symbol, everywhere)).collect();
        // Our language takes the type of a symbol from an enumeration that lists it with those beside it.
        let lists_all = |&variable: &VarId| matches!(self.store[variable].ty, Type::Enum(of) if self.store.members(of).len() == symbols.len());
        if !symbols.is_empty() && !self.variables.keys().any(lists_all) {
            top.push((Declaration::Type(Name::new("@Symbol", everywhere), TypeExpression::Enum(symbols)), everywhere));
        }
        let has_processes = self.processes.len() > 1;
        let mut owned = vec![vec![]; self.processes.len()];
        for (&variable, found) in &self.variables {
            match (found.lifetime, &found.writers[..]) {
                (Lifetime::Input, _) => top.push(self.port(VariableKind::Input, variable)),
                (_, &[only]) if has_processes => owned[only.process].push(self.port(VariableKind::Output, variable)),
                _ => top.push(self.port(VariableKind::Output, variable)),
            }
        }
        let first = if has_processes { usize::from(self.is_main_idle()) } else { 1 };
        for ((index, process), mut body) in self.processes.iter().enumerate().zip(owned).skip(first) {
            let is_foreign = |read: &VarId| {
                self.variables
                    .get(read)
                    .is_some_and(|found| !matches!(found.writers[..], [only] if only.process == index))
            };
            let mut reads: Vec<VarId> = process.reads.iter().copied().filter(is_foreign).collect();
            reads.compact_sort();
            body.extend(reads.into_iter().map(|read| self.port(VariableKind::Input, read)));
            top.push((
                Declaration::Component(Name::new(&*process.name, process.span), file.bodies.len()),
                process.span,
            ));
            file.bodies.push(body);
            file.extents.push(process.span);
        }
        let defines = self.defines();
        let mut named: Vec<_> = defines.iter().collect();
        named.compact_sort();
        for (&term, name) in named {
            top.push((
                Declaration::Define(
                    Name::new(name.clone(), everywhere),
                    self.expression(term, true, &defines, everywhere),
                ),
                everywhere,
            ));
        }
        for FlatStatement { purpose, label, formula, span } in &self.statements {
            let expression = |term| self.expression(term, false, &defines, *span);
            let formula = expression(*formula);
            let declaration = match *purpose {
                Purpose::Constraint(kind) => Declaration::Constraint(kind, formula),
                Purpose::Fairness(condition) => {
                    Declaration::Fair { goal: formula, condition: condition.map(expression) }
                }
                Purpose::Claim(kind) => Declaration::Claim(Name::new(&**label, *span), kind, formula),
            };
            file.labels.insert(top.len(), label.clone());
            top.push((declaration, *span));
        }
        file.bodies[0] = top;
        file.may_block = Some(self.may_block.clone());
    }

    fn port(&self, kind: VariableKind, variable: VarId) -> (Declaration, Span) {
        let span = self.variables[&variable].span;
        let number = |value| Expression { items: vec![(Item::Number(value as i64), Span::default())], span };
        let ty = match self.store[variable].ty {
            Type::Range(low, high) => TypeExpression::Range(number(low), number(high)),
            Type::Enum(of) => TypeExpression::Enum(
                self.store.members(of).iter().map(|&code| Name::new(self.store.symbol_name(code), span)).collect(),
            ),
            _ => TypeExpression::Bool,
        };
        (Declaration::Variables(kind, vec![Name::new(&*self.store[variable].name, span)], ty, vec![]), span)
    }

    fn defines(&self) -> Defines {
        let conditions = self
            .statements
            .iter()
            .filter_map(|found| if let Purpose::Fairness(owed_if) = found.purpose { owed_if } else { None });
        let roots: Vec<Id> = self.statements.iter().map(|found| found.formula).chain(conditions).collect();
        let nodes = self.store.reachable(roots.iter().copied());
        let mut uses: Map<Id, usize> = Map::default();
        for id in nodes.iter().flat_map(|&id| self.store[id].operands()).chain(roots) {
            *uses.entry(id).or_default() += 1;
        }
        let is_simple =
            |id: Id| matches!(self.store[id], Node::Next { .. }) || self.store[id].operands().next().is_none();
        let is_short = |id: Id| self.store[id].operands().all(is_simple);
        let mut defines = Defines::default();
        for id in nodes.into_iter().filter(|&id| !is_simple(id)) {
            let is_short = is_short(id) || matches!(self.store[id], Node::Complement(inner) if is_short(inner));
            let common = || (uses[&id] > 1 && !is_short).then(|| format!("@common{}", defines.len() + 1));
            defines.extend(self.definitions.get(&id).cloned().or_else(common).map(|name| (id, name.into())));
        }
        defines
    }

    /// An item has a place only if the text there spells its term out.
    fn expression(&self, root: Id, is_body: bool, defines: &Defines, span: Span) -> Expression {
        let mut items = Vec::new();
        let mut pending = vec![root];
        let nowhere = Span::default();
        // The items come out in reverse.
        while let Some(id) = pending.pop() {
            let place = self.places.get(&id).copied().unwrap_or(nowhere);
            if let Some(name) = defines.get(&id).filter(|_| id != root || !is_body) {
                items.push((Item::Name(name.clone()), nowhere));
                continue;
            }
            let node = self.store[id];
            let item = match node {
                Node::Var(variable) if self.store[variable].role == Role::Run(BlockId::TOP) && self.is_main_idle() => {
                    items.push((Item::Not, nowhere));
                    items.extend(std::iter::repeat_n(
                        (Item::Connect(Connective::Or), nowhere),
                        self.processes.len() - 2,
                    ));
                    items.extend(
                        self.processes[1..].iter().map(|process| (Item::Run(process.name.as_str().into()), nowhere)),
                    );
                    continue;
                }
                Node::Var(variable) => match self.store[variable].role {
                    Role::Run(process) => Item::Run(self.processes[process.0].name.as_str().into()),
                    _ => Item::Name(self.store[variable].name.as_str().into()),
                },
                Node::Bool(value) => Item::Bool(value),
                Node::Int(value) => Item::Number(value),
                Node::Symbol { code, .. } => Item::Symbol(self.store.symbol_name(code).into()),
                Node::Minus(_) => Item::Minus,
                Node::Complement(_) | Node::Not(_) => Item::Not,
                Node::Apply(Function::Arithmetic(operator), ..) => Item::Arithmetic(operator),
                Node::Apply(Function::Compare(comparison), ..) => Item::Compare(comparison),
                Node::Apply(Function::Logic(connective), ..) | Node::Connect(connective, ..) => {
                    Item::Connect(connective)
                }
                Node::Next { .. } => Item::Next,
                Node::Ite { .. } => Item::Ite,
                Node::Unary(operator, _) => Item::Unary(operator),
                Node::Binary(operator, ..) => Item::Binary(operator),
                Node::Bounded(bounded, _) => {
                    pending.extend(self.store.find(Node::Int(bounded.steps.into())));
                    Item::Bounded(bounded.operator)
                }
                Node::At { .. } | Node::Atom(_) | Node::Clocked(..) | Node::Alias(..) => {
                    unreachable!("SMV has none of these")
                }
            };
            items.push((item, place));
            pending.extend(node.operands());
        }
        items.reverse();
        Expression { items, span }
    }
}
