//! A flat SMV program as a model. It is typed already, so its terms are only copied.
//!
//! The top level has one implementation. A process is a component whose outputs are the variables that it alone assigns.

use super::builder::ModelBuilder;
use super::problems::Problems;
use super::promises::promise;
use super::typing::encoding_cost;
use super::{Arm, Implementation, Model, Promise, Statement};
use crate::collections::{Map, Set};
use crate::logic::{BlockId, Connective, Function, Id, Node, Store, VarId, Variable};
use crate::syntax::ast::File;
use crate::syntax::smv::flat::{FlatArm, FlatProgram, Purpose};
use crate::syntax::{Diagnostic, Span};

/// `a & b` is one atom inside a comparison and two outside, so a node may be needed in both forms.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Form {
    Term,
    Formula,
}

struct Lowering<'a> {
    program: &'a FlatProgram,
    store: Store,
    variables: Map<VarId, VarId>,
    copies: Map<(Id, Form), Id>,
    places: Vec<(Id, Span)>,
    problems: Problems,
}

pub fn lower(
    text: &str,
    file: &File,
    program: &FlatProgram,
    diagnostics: Vec<Diagnostic>,
) -> (Option<Model>, Vec<Diagnostic>) {
    let (store, variables, copies, places) = Default::default();
    let mut lowering = Lowering { program, store, variables, copies, places, problems: Problems::new(diagnostics) };
    let mut model = ModelBuilder::default();
    lowering.declare(&mut model);
    let mut implementation = Implementation::default();
    for found in &program.statements {
        let statement = Statement {
            name: found.label.clone(),
            formula: lowering.formula(found.formula, found.span),
            span: found.span,
        };
        match found.purpose {
            Purpose::Initial => implementation.init.push(statement),
            Purpose::Step => {
                implementation
                    .may_block
                    .extend(program.may_block.contains(&found.span).then_some(implementation.trans.len()));
                implementation.trans.push(statement);
            }
            Purpose::Fairness(owed_if) => {
                implementation.fair.push((statement, owed_if.map(|condition| lowering.formula(condition, found.span))));
            }
            Purpose::Claim(kind) => model.blocks[0].promises.push(Promise { kind, ..promise(statement) }),
        }
    }
    for &FlatArm { span, taken, assigns, is_fallback, .. } in &program.arms {
        let assigns = assigns.map(|(variable, moment)| (lowering.variables[&variable], moment));
        model.arms.push(Arm { span, taken: lowering.formula(taken, span), assigns, is_fallback });
    }
    model.blocks[0].implementation = Some(implementation);
    model.places = lowering.places;
    model.finish(lowering.store, text, file, lowering.problems, vec![])
}

impl Lowering<'_> {
    fn declare(&mut self, model: &mut ModelBuilder) {
        let Self { program, store, variables, .. } = self;
        store.copy_enumerations_of(&program.store);
        let top = model.add_block(store, None, "", Span::default());
        for process in &program.processes {
            let component = model.add_block(store, Some(top), &process.name, process.span);
            model.blocks[top.0].components.push(component);
            variables.insert(process.run, model.blocks[component.0].run);
        }
        let owned: Set<VarId> = program.processes.iter().flat_map(|process| &process.outputs).copied().collect();
        for &(variable, _) in &program.variables {
            let copy = store.declare(Variable::clone(&program.store[variable]));
            variables.insert(variable, copy);
            let top = &mut model.blocks[top.0];
            match (program.inputs.contains(&variable), owned.contains(&variable)) {
                (true, _) => top.inputs.push(copy),
                (_, true) => top.hidden.push(copy),
                _ => top.outputs.push(copy),
            }
        }
        for (process, component) in program.processes.iter().zip(&mut model.blocks[1..]) {
            component.outputs = process.outputs.iter().map(|output| variables[output]).collect();
            component.inputs = process.reads.iter().map(|read| variables[read]).collect();
        }
        if let Some(main) = program.idle_main {
            let idle = program.store.find(Node::Var(main));
            let runs = || model.blocks[1..].iter().map(|component| component.run);
            let terms = Vec::from_iter(runs().map(|run| store.add(Node::Var(run))));
            let some_term =
                terms.into_iter().reduce(|a, b| store.add(Node::Apply(Function::Logic(Connective::Or), a, b)));
            let flags = Vec::from_iter(runs().map(|run| store.flag(run)));
            let some_flag = flags.into_iter().reduce(|a, b| store.or(a, b));
            if let Some(((idle, term), flag)) = idle.zip(some_term).zip(some_flag) {
                self.copies.insert((idle, Form::Term), store.add(Node::Complement(term)));
                self.copies.insert((idle, Form::Formula), store.add(Node::Not(flag)));
            }
        }
    }

    /// What a node is made of in one form.
    fn operands(&self, id: Id, form: Form) -> Vec<(Id, Form)> {
        let node = self.program.store[id];
        let is_connective =
            node.is_formula() || matches!(node, Node::Complement(_) | Node::Apply(Function::Logic(_), ..));
        match (node, form) {
            (_, Form::Formula) if !is_connective => vec![(id, Form::Term)],
            (Node::Ite { condition, then, otherwise, .. }, _) => {
                vec![(condition, Form::Formula), (then, Form::Term), (otherwise, Form::Term)]
            }
            _ => node.operands().map(|operand| (operand, form)).collect(),
        }
    }

    /// `span` is that of the statement.
    fn formula(&mut self, root: Id, span: Span) -> Id {
        let mut pending = vec![(root, Form::Formula)];
        while let Some(&(id, form)) = pending.last() {
            if self.copies.contains_key(&(id, form)) {
                pending.pop();
                continue;
            }
            let operands = self.operands(id, form);
            let Some(copied) =
                operands.iter().map(|operand| self.copies.get(operand).copied()).collect::<Option<Vec<Id>>>()
            else {
                pending.extend(operands.into_iter().rev());
                continue;
            };
            let copy = self.copy(self.program.store[id], form, &copied);
            let place = self.program.places.get(&id).copied();
            self.problems
                .grow(if form == Form::Term { encoding_cost(&self.store, copy) } else { 0 }, place.unwrap_or(span));
            self.places.extend(place.map(|place| (copy, place)));
            self.copies.insert((id, form), copy);
        }
        self.copies[&(root, Form::Formula)]
    }

    fn copy(&mut self, node: Node, form: Form, operands: &[Id]) -> Id {
        let node = match (node, form, operands) {
            (Node::Complement(_), Form::Formula, &[a]) => Node::Not(a),
            (Node::Apply(Function::Logic(connective), ..), Form::Formula, &[a, b]) => Node::Connect(connective, a, b),
            (_, Form::Formula, &[term]) if !node.is_formula() => Node::Atom(term),
            (Node::Var(variable), ..) => Node::Var(self.variables[&variable]),
            (Node::Real(real), ..) => return self.store.real(self.program.store[real].clone()),
            (Node::Next { .. }, _, &[term]) => {
                return self.store.add_with_default(BlockId::TOP, |default| Node::Next { term, default });
            }
            (Node::Ite { .. }, _, &[condition, then, otherwise]) => {
                let ite = |default| Node::Ite { condition, then, otherwise, default: Some(default) };
                return self.store.add_with_default(BlockId::TOP, ite);
            }
            _ => {
                let mut copied = operands.iter().copied();
                node.map(|_| copied.next().expect("each operand has been copied"))
            }
        };
        self.store.add(node)
    }
}
