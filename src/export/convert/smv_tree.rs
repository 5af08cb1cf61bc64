//! A flat SMV program as the tree of our language. A term that is used more than once, or that has a name, becomes a
//! `define`.

use std::rc::Rc;

use crate::collections::{CompactSort, Map, Set};
use crate::logic::{Connective, Function, Id, Node, Role, Type, VarId};
use crate::syntax::Span;
use crate::syntax::ast::{
    Body, ConstraintKind, Declaration, Expression, File, Item, Name, TypeExpression, VariableKind,
};
use crate::syntax::smv::flat::{FlatProgram, FlatStatement, Purpose};

/// The names of the terms that are defines.
type Defines = Map<Id, Rc<str>>;

pub fn write(program: &FlatProgram, file: &mut File) {
    let FlatProgram { store, variables, .. } = program;
    let mut top = Body::new();
    let everywhere = file.extents[0];
    let symbols: Vec<Name> = store.symbols().map(|symbol| Name::new(symbol, everywhere)).collect();
    // Our language takes the type of a symbol from an enumeration that lists it with those beside it.
    let lists_all = |&(variable, _): &(VarId, Span)| matches!(store[variable].ty, Type::Enum(of) if store.members(of).len() == symbols.len());
    if !symbols.is_empty() && !variables.iter().any(lists_all) {
        top.push((Declaration::Type(Name::new("@Symbol", everywhere), TypeExpression::Enum(symbols)), everywhere));
    }
    let places: Map<VarId, Span> = variables.iter().copied().collect();
    let owned: Set<VarId> = program.processes.iter().flat_map(|process| &process.outputs).copied().collect();
    for &(variable, span) in variables.iter().filter(|(variable, _)| !owned.contains(variable)) {
        let kind = if program.inputs.contains(&variable) { VariableKind::Input } else { VariableKind::Output };
        top.push(port(program, kind, variable, span));
    }
    for process in &program.processes {
        let outputs = process.outputs.iter().map(|output| port(program, VariableKind::Output, *output, places[output]));
        let inputs = process.reads.iter().map(|read| port(program, VariableKind::Input, *read, places[read]));
        top.push((Declaration::Component(Name::new(&*process.name, process.span), file.bodies.len()), process.span));
        file.bodies.push(outputs.chain(inputs).collect());
        file.extents.push(process.span);
    }
    let defines = defines(program);
    let mut named: Vec<_> = defines.iter().collect();
    named.compact_sort();
    for (&term, name) in named {
        top.push((
            Declaration::Define(
                Name::new(name.clone(), everywhere),
                expression(program, term, true, &defines, everywhere),
            ),
            everywhere,
        ));
    }
    for FlatStatement { purpose, label, formula, span } in &program.statements {
        let written = |term| expression(program, term, false, &defines, *span);
        let formula = written(*formula);
        let declaration = match *purpose {
            Purpose::Initial => Declaration::Constraint(ConstraintKind::Init, formula),
            Purpose::Step => Declaration::Constraint(ConstraintKind::Trans, formula),
            Purpose::Fairness(condition) => Declaration::Fair { goal: formula, condition: condition.map(written) },
            Purpose::Claim(kind) => Declaration::Claim(Name::new(&**label, *span), kind, formula),
        };
        file.labels.insert(top.len(), label.clone());
        top.push((declaration, *span));
    }
    file.bodies[0] = top;
    file.may_block = Some(program.may_block.clone());
}

fn port(program: &FlatProgram, kind: VariableKind, variable: VarId, span: Span) -> (Declaration, Span) {
    let number = |value| Expression { items: vec![(Item::Number(value as i64), Span::default())], span };
    let ty = match program.store[variable].ty {
        Type::Range(low, high) => TypeExpression::Range(number(low), number(high)),
        Type::Enum(of) => TypeExpression::Enum(
            program.store.members(of).iter().map(|&code| Name::new(program.store.symbol_name(code), span)).collect(),
        ),
        ty @ Type::Unbounded(_) => {
            TypeExpression::Named(Name::new(if ty.is_real() { "real" } else { "integer" }, span))
        }
        Type::Bool => TypeExpression::Bool,
    };
    (Declaration::Variables(kind, vec![Name::new(&*program.store[variable].name, span)], ty, vec![]), span)
}

fn defines(program: &FlatProgram) -> Defines {
    let roots: Vec<Id> = program.roots().collect();
    let nodes = program.store.reachable(roots.iter().copied());
    let mut uses: Map<Id, usize> = Map::default();
    for id in nodes.iter().flat_map(|&id| program.store[id].operands()).chain(roots) {
        *uses.entry(id).or_default() += 1;
    }
    let is_simple =
        |id: Id| matches!(program.store[id], Node::Next { .. }) || program.store[id].operands().next().is_none();
    let is_short = |id: Id| program.store[id].operands().all(is_simple);
    let mut defines = Defines::default();
    for id in nodes.into_iter().filter(|&id| !is_simple(id)) {
        let is_short = is_short(id) || matches!(program.store[id], Node::Complement(inner) if is_short(inner));
        let common = || (uses[&id] > 1 && !is_short).then(|| format!("@common{}", defines.len() + 1));
        defines.extend(program.definitions.get(&id).cloned().or_else(common).map(|name| (id, name.into())));
    }
    defines
}

/// An item has a place only if the text there spells its term out.
fn expression(program: &FlatProgram, root: Id, is_body: bool, defines: &Defines, span: Span) -> Expression {
    let mut items = Vec::new();
    let mut pending = vec![root];
    let nowhere = Span::default();
    // The items come out in reverse.
    while let Some(id) = pending.pop() {
        let place = program.places.get(&id).copied().unwrap_or(nowhere);
        if let Some(name) = defines.get(&id).filter(|_| id != root || !is_body) {
            items.push((Item::Name(name.clone()), nowhere));
            continue;
        }
        let node = program.store[id];
        let item = match node {
            Node::Var(variable) if program.idle_main == Some(variable) => {
                items.push((Item::Not, nowhere));
                items
                    .extend(std::iter::repeat_n((Item::Connect(Connective::Or), nowhere), program.processes.len() - 1));
                items
                    .extend(program.processes.iter().map(|process| (Item::Run(process.name.as_str().into()), nowhere)));
                continue;
            }
            Node::Var(variable) => match program.store[variable].role {
                Role::Run(number) => Item::Run(
                    program.processes[number.0 - usize::from(program.idle_main.is_some())].name.as_str().into(),
                ),
                _ => Item::Name(program.store[variable].name.as_str().into()),
            },
            Node::Bool(value) => Item::Bool(value),
            Node::Int(value) => Item::Number(value),
            Node::Real(real) => Item::Decimal(program.store[real].clone()),
            Node::Symbol { code, .. } => Item::Symbol(program.store.symbol_name(code).into()),
            Node::Minus(_) => Item::Minus,
            Node::Complement(_) | Node::Not(_) => Item::Not,
            Node::Apply(Function::Arithmetic(operator), ..) => Item::Arithmetic(operator),
            Node::Apply(Function::Compare(comparison), ..) => Item::Compare(comparison),
            Node::Apply(Function::Logic(connective), ..) | Node::Connect(connective, ..) => Item::Connect(connective),
            Node::Next { .. } => Item::Next,
            Node::Ite { .. } => Item::Ite,
            Node::Unary(operator, _) => Item::Unary(operator),
            Node::Binary(operator, ..) => Item::Binary(operator),
            Node::Bounded(bounded, _) => {
                pending.extend(program.store.find(Node::Int(bounded.steps.into())));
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
