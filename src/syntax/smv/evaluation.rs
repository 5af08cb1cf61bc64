//! Expressions to terms. A `DEFINE` or an argument is read when it is first used, with a stack of our own.

use std::rc::Rc;

use super::flattener::{Denotation, Flattener};
use super::program::{Operation, PostfixCode};
use super::typing::{Evaluated, Sort};
use crate::logic::Node;
use crate::syntax::expression::Operator;
use crate::syntax::{Code, Diagnostic, Fix, MOST_COMPARED, Span, closest, shortened};

/// A longer cycle of definitions is cut short in its message.
const MOST_NAMED_IN_A_CYCLE: usize = 8;

/// An expression that is partly read.
struct Activation<'a> {
    operations: &'a [(Operation, Span)],
    instance: usize,
    /// The member whose value this is, by its instance and its name, and the place where it is used.
    member: Option<(usize, Rc<str>, Span)>,
}

impl<'a> Flattener<'a> {
    /// `None` after an error.
    pub fn evaluate(&mut self, code: &'a PostfixCode, instance: usize) -> Option<Evaluated> {
        self.run(vec![Activation { operations: &code.operations, instance, member: None }])
    }

    pub fn evaluate_member(&mut self, instance: usize, name: &str, span: Span) -> Option<Evaluated> {
        let mut stack = Vec::new();
        let known = self.member(instance, name, span, &mut stack);
        if stack.is_empty() { known } else { self.run(stack) }
    }

    fn run(&mut self, mut stack: Vec<Activation<'a>>) -> Option<Evaluated> {
        let mut operands: Vec<Option<Evaluated>> = Vec::new();
        let first_arm = self.arms_so_far();
        while let Some(top) = stack.last_mut() {
            let instance = top.instance;
            let found = if let Some((&(ref operation, span), rest)) = top.operations.split_first() {
                top.operations = rest;
                self.problems.grow(1, span)?;
                let given: Option<Vec<_>> =
                    operands.split_off(operands.len() - operation.arity()).into_iter().collect();
                let depth = stack.len();
                let found = match (operation, given.as_deref()) {
                    (_, None) => None,
                    (Operation::Name(name), _) => self.name(instance, name, span, &mut stack),
                    (Operation::Itself, _) => Some(Evaluated::new(Sort::Instance(instance), span)),
                    (
                        Operation::Field(_) | Operation::Element,
                        Some(&[Evaluated { sort: Sort::Prefix(prefix), .. }, ref index @ ..]),
                    ) => {
                        let (owner, start) = self.prefixes[prefix].clone();
                        let name = match operation {
                            Operation::Field(name) => Some(format!("{start}.{name}")),
                            _ => self.typing().need_constant(index[0]).map(|index| format!("{start}[{index}]")),
                        };
                        name.and_then(|name| self.member(owner, &name, span, &mut stack))
                    }
                    (Operation::Field(name), Some(&[owner])) => match owner.sort {
                        Sort::Instance(owner) => self.member(owner, name, span, &mut stack),
                        _ => self.typing().refuse_sort(owner, "a module"),
                    },
                    (Operation::Case(_), Some(given)) if self.keeps_arms => self
                        .note_arms(given, first_arm, instance)
                        .and_then(|()| self.typing().apply(operation, given, span)),
                    (_, Some(given)) => self.typing().apply(operation, given, span),
                };
                if stack.len() > depth {
                    continue;
                }
                found
            } else if let Some((owner, name, span)) = stack.pop()?.member {
                let found = operands.pop()?;
                self.instances[owner].members[&name].0 = found.map_or(Denotation::Missing, Denotation::Read);
                if let Some(Sort::Scalar(term)) = found.map(|found| found.sort).filter(|_| owner == instance) {
                    let path = self.path_to(owner, &name);
                    self.flat.definitions.entry(term).or_insert(path);
                }
                found.map(|found| used_at(found, span))
            } else {
                continue;
            };
            if let ([Activation { instance: 0, member: None, .. }], Some(found)) = (&stack[..], found) {
                self.note_place(found);
            }
            operands.push(found);
        }
        operands.pop()?
    }

    /// The text of another module has names without their paths, so only that of `main` is quoted.
    fn note_place(&mut self, Evaluated { sort, span, .. }: Evaluated) {
        if let Sort::Scalar(id) | Sort::Ltl(id) | Sort::Ctl([Some(id), _]) = sort
            && self.flat.store[id].operands().next().is_some()
        {
            self.flat.places.entry(id).or_insert(span);
        }
    }

    /// The value of a name. If a `DEFINE` or an argument must be read first, an activation is pushed instead.
    fn name(
        &mut self,
        instance: usize,
        name: &Rc<str>,
        span: Span,
        stack: &mut Vec<Activation<'a>>,
    ) -> Option<Evaluated> {
        match (self.instances[instance].members.contains_key(name), self.symbols.contains_key(name)) {
            (false, true) => Some(Evaluated::new(Sort::Scalar(self.typing().symbol(name)), span)),
            (true, true) => {
                let message = format!("`{name}` is both a name in this module and a value of an enumeration");
                self.problems.error(Code::Duplicate, span, message, "rename one of the two")
            }
            _ => self.member(instance, name, span, stack),
        }
    }

    fn member(&mut self, owner: usize, name: &str, span: Span, stack: &mut Vec<Activation<'a>>) -> Option<Evaluated> {
        let is_sound = self.problems.is_sound();
        let Some((_, name, (member, _))) = self.instances[owner].members.get_full_mut(name) else {
            return self.undeclared(owner, name, span);
        };
        let name = name.clone();
        match *member {
            Denotation::Read(found) => Some(used_at(found, span)),
            Denotation::Unread(code, instance) => {
                *member = Denotation::BeingRead;
                stack.push(Activation { operations: &code.operations, instance, member: Some((owner, name, span)) });
                None
            }
            Denotation::BeingRead => {
                let calls = stack.iter().filter_map(|activation| activation.member.as_ref());
                let cycle = calls.skip_while(|call| (call.0, &call.1) != (owner, &name)).take(MOST_NAMED_IN_A_CYCLE);
                let cycle: String =
                    cycle.map(|(owner, name, _)| shortened(&self.path_to(*owner, name)) + " → ").collect();
                let message = format!("`{name}` has a circular definition: {cycle}{}", self.path_to(owner, &name));
                self.problems.error(
                    Code::Circular,
                    span,
                    message,
                    "for a value that depends on its past, use a `VAR` and `next`",
                )
            }
            Denotation::Missing if is_sound => self.problems.error(
                Code::Type,
                span,
                format!("`{name}` is not a constant"),
                "a bound uses numbers, `DEFINE`s and parameters",
            ),
            Denotation::Missing => None,
        }
    }

    /// `running` is known to each process, and to `main` if there are any.
    fn running(&mut self, instance: usize, span: Span) -> Option<Evaluated> {
        let process = self.instances[instance].process;
        let is_own = self.instances[instance].parent.is_none_or(|parent| self.instances[parent].process != process);
        (is_own && self.processes.len() > 1).then_some(())?;
        let runs = self.flat.store.add(Node::Var(self.processes[process].run));
        Some(Evaluated { input: Some(span), ..Evaluated::new(Sort::Scalar(runs), span) })
    }

    fn undeclared(&mut self, owner: usize, name: &str, span: Span) -> Option<Evaluated> {
        if let Some(runs) = (name == "running").then(|| self.running(owner, span)).flatten() {
            return Some(runs);
        }
        if let Some(prefix) = self.prefixes.get_index_of(&(owner, Rc::from(name))) {
            return Some(Evaluated::new(Sort::Prefix(prefix), span));
        }
        let instance = &self.instances[owner];
        let known = || instance.members.keys().chain(self.symbols.keys()).take(MOST_COMPARED).map(|known| &**known);
        let is_difference = name.split_once('-').is_some_and(|(first, _)| instance.members.contains_key(first));
        let (help, meant) = match closest(name, known().chain(["TRUE", "FALSE"])) {
            _ if name == "_process_selector_" => {
                let help = "write `user.running` for \"the process `user` takes this step\"";
                return self.problems.error(Code::Unsupported, span, "`_process_selector_` is not supported", help);
            }
            _ if name == "running" => ("only the instance of a `process` has it".into(), None),
            _ if is_difference => {
                ("a name may hold `-`, so a minus needs spaces".into(), Some(name.replace('-', " - ")))
            }
            _ if ["true", "false"].contains(&&*name.to_lowercase()) => {
                ("the Booleans are written in capitals".into(), Some(name.to_uppercase()))
            }
            _ if instance.parent.is_some_and(|parent| self.instances[parent].members.contains_key(name)) => {
                ("a module sees only its own names: pass this one as a parameter".into(), None)
            }
            Some(near) => (format!("did you mean `{near}`?"), Some(near.to_string())),
            None => ("declare it under `VAR` or `DEFINE`, or list it in an enumeration".into(), None),
        };
        let module = &self.program.modules[instance.module].name.text;
        let own = Span { start: span.end.saturating_sub(name.len() as u32).max(span.start), ..span };
        let fix = meant.filter(|_| self.text.get(own.range()) == Some(name)).map(|meant| Fix::write(own, &meant));
        let error = Diagnostic::error(
            Code::Undeclared,
            span,
            format!("`{}` is not declared in the module `{module}`", shortened(name)),
        );
        self.problems.report(error.with_help(help).with_fixes(fix));
        None
    }
}

fn used_at(found: Evaluated, span: Span) -> Evaluated {
    Evaluated { span, next: found.next.map(|_| span), input: found.input.map(|_| span), ..found }
}
