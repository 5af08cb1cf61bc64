//! `ASSIGN`: each variable has at most one value for each moment, within its type, and not defined by itself.

use indexmap::IndexMap;

use super::flat::{FlatStatement, Purpose};
use super::flattener::{Flattener, Writer};
use super::program::{Lifetime, Moment, PostfixCode};
use super::typing::{Evaluated, SetNode, Sort};
use crate::collections::{Map, Set};
use crate::logic::{Comparison, Id, Node, Type, VarId};
use crate::syntax::faults::FaultId;
use crate::syntax::printer::Printer;
use crate::syntax::{Code, Diagnostic, Span, linearity, shortened};

/// A variable at one moment. A next value is one for each process.
type Target = (VarId, Moment, usize);

/// For each target, its place and the targets whose values it reads.
pub type Dependencies = IndexMap<Target, (Span, Vec<Target>)>;

impl<'a> Flattener<'a> {
    /// `formula` speaks of the first state, of a step, or of every state.
    pub fn constrain(&mut self, moment: Moment, label: String, formula: Id, span: Span) -> Option<()> {
        let add = |this: &mut Self, purpose, formula| {
            this.flat.statements.push(FlatStatement { purpose, label: label.clone(), formula, span });
        };
        match moment {
            Moment::Initial => add(self, Purpose::Initial, formula),
            Moment::Next => add(self, Purpose::Step, formula),
            Moment::Always => {
                add(self, Purpose::Initial, formula);
                let primed = self.typing().prime(formula, span)?;
                add(self, Purpose::Step, primed);
            }
        }
        Some(())
    }

    /// Reports what an expression that speaks of one state cannot use, and the states in which it has no value.
    pub fn admit(&mut self, found: Evaluated, what: &str, has_inputs: bool, has_next: bool) -> Option<()> {
        if let Some(span) = found.next.filter(|_| !has_next) {
            return self.problems.error(
                Code::Misplaced,
                span,
                format!("{what} cannot use `next`"),
                "it speaks of one state; in LTL, write `X`",
            );
        }
        if let Some(span) = found.input.filter(|_| !has_inputs) {
            let help = "an `IVAR`, and `running`, belong to a step and not to a state";
            return self.problems.error(Code::Misplaced, span, format!("{what} cannot read an input"), help);
        }
        self.typing().report_fault(found.fault);
        Some(())
    }

    fn assigned_variable(&mut self, moment: Moment, target: &'a PostfixCode, instance: usize) -> Option<VarId> {
        let found = self.evaluate(target, instance)?;
        self.typing().report_fault(found.fault);
        let variable = match found.sort {
            Sort::Scalar(term) => {
                self.flat.store[term].variable().filter(|_| matches!(self.flat.store[term], Node::Var(_)))
            }
            _ => return self.typing().refuse_sort(found, "a variable"),
        };
        let (message, help) =
            match variable.and_then(|variable| self.variables.get(&variable)).map(|found| found.lifetime) {
                None => (
                    "only a variable can be assigned, and this is not one",
                    "an index on the left of `:=` must be constant",
                ),
                Some(Lifetime::Input) => ("an input cannot be assigned", "make it a `VAR`"),
                Some(Lifetime::Frozen) if moment != Moment::Initial => {
                    ("a `FROZENVAR` has only an initial value", "write `init(…) :=`")
                }
                Some(_) => return variable,
            };
        self.problems.error(Code::Misplaced, target.span, message, help)
    }

    pub fn assign(
        &mut self,
        moment: Moment,
        target: &'a PostfixCode,
        value: &'a PostfixCode,
        instance: usize,
        known: &mut Dependencies,
    ) -> Option<()> {
        let variable = self.assigned_variable(moment, target, instance)?;
        let name = self.flat.store[variable].name.clone();
        let process = if moment == Moment::Next { self.instances[instance].process } else { 0 };
        let is_taken = known.contains_key(&(variable, moment, process))
            || known.contains_key(&(variable, Moment::Always, 0))
            || moment == Moment::Always
                && (known.contains_key(&(variable, Moment::Initial, 0))
                    || !self.variables[&variable].writers.is_empty());
        if is_taken {
            let help = "give it one `init` and one `next`, or one plain `:=`; only processes may share a `next`";
            return self.problems.error(
                Code::Duplicate,
                target.span,
                format!("`{}` is assigned twice", shortened(&name)),
                help,
            );
        }
        let first_arm = self.arms_so_far();
        let found = self.evaluate(value, instance)?;
        self.assign_arms(first_arm, instance, value.span, (variable, moment));
        let is_step = moment == Moment::Next;
        self.admit(found, "this assignment", is_step, is_step)?;
        let set = self.typing().need_set(found)?;
        self.refuse_reals(set, variable, value.span)?;
        if let Some(place) = found.truncation.filter(|_| self.flat.store[variable].ty.is_real()) {
            let warning = linearity::truncation(self.typing().text, place);
            self.problems.report(warning);
        }
        let outside = self.values_outside(set, variable, value.span);
        self.typing().report_fault(outside);
        let now = self.flat.store.add(Node::Var(variable));
        let term = if is_step { self.typing().prime(now, target.span)? } else { now };
        let formula = match found.sort {
            Sort::Scalar(value) => self.typing().equality(term, value, target.span.to(found.span))?,
            _ => self.typing().is_member(term, set, value.span)?,
        };
        let reads = self.reads(set, moment, process, value.span)?;
        known.insert((variable, moment, process), (target.span, reads));
        if is_step {
            self.variables[&variable].writers.push(Writer { process, formula, span: target.span.to(value.span) });
            return Some(());
        }
        let label = if moment == Moment::Initial { format!("init({name})") } else { format!("{name} :=") };
        self.constrain(moment, label, formula, target.span.to(value.span))
    }

    /// Only a real can be assigned a real.
    fn refuse_reals(&mut self, set: usize, variable: VarId, span: Span) -> Option<()> {
        let is_real = |this: &Self, part: usize| matches!(this.values.sets[part], SetNode::Single(term) if this.flat.store.type_of(term).is_real());
        let parts = self.typing().parts_of(set, span)?;
        if self.flat.store[variable].ty.is_real() || !parts.into_iter().any(|part| is_real(self, part)) {
            return Some(());
        }
        self.problems.report(linearity::real_assigned(&self.flat.store[variable].name, span));
        None
    }

    /// The targets that a value must wait for.
    fn reads(&mut self, set: usize, moment: Moment, process: usize, span: Span) -> Option<Vec<Target>> {
        let terms = self.typing().parts_of(set, span)?.into_iter().filter_map(|part| match self.values.sets[part] {
            SetNode::Single(term) | SetNode::Choice(term, ..) => Some(term),
            _ => None,
        });
        let nodes = self.flat.store.reachable(terms);
        self.problems.grow(nodes.len() / 8, span)?;
        let mut targets = Vec::new();
        for id in nodes {
            match (self.flat.store[id], moment) {
                (Node::Var(variable), Moment::Next) => _ = self.processes[process].reads.insert(variable),
                (Node::Var(variable), _) => {
                    targets.extend([(variable, Moment::Initial, 0), (variable, Moment::Always, 0)])
                }
                (Node::Next { term, .. }, _) => {
                    targets.extend(self.flat.store[term].variable().map(|read| (read, moment, process)))
                }
                _ => {}
            }
        }
        Some(targets)
    }

    /// The fault of a set that has a member outside a variable's type. Each value of a `case` is looked at by itself.
    fn values_outside(&mut self, set: usize, variable: VarId, span: Span) -> Option<FaultId> {
        let ty = self.flat.store[variable].ty;
        (ty != Type::Bool && !ty.is_unbounded()).then_some(())?;
        let message = format!(
            "out of range: `{}` is {}, and would be assigned {{}}",
            shortened(&self.flat.store[variable].name),
            if self.values.domains.contains_key(&variable) {
                "one of some numbers".into()
            } else {
                Printer::new(&self.flat.store).type_text(ty)
            }
        );
        let error = Diagnostic::error(Code::OutOfRange, span, message)
            .with_help("guard it with a `case`, use `mod`, or widen the type");
        let mut faults: Map<usize, Option<FaultId>> = Map::default();
        let mut pending = vec![set];
        let mut branches: Map<Id, usize> = Map::default();
        while let Some(&part) = pending.last() {
            self.problems.grow(1, span)?;
            if let SetNode::Single(term) = self.values.sets[part]
                && let Node::Ite { condition, then, otherwise, .. } = self.flat.store[term]
            {
                let [a, b] = [then, otherwise]
                    .map(|term| *branches.entry(term).or_insert_with(|| self.typing().add_set(SetNode::Single(term))));
                if let Some(fault) = self.of_both(Some(condition), a, b, &faults, &mut pending) {
                    faults.insert(part, fault);
                }
                continue;
            }
            let fault = match self.values.sets[part] {
                SetNode::Union(a, b) => self.of_both(None, a, b, &faults, &mut pending),
                SetNode::Choice(condition, a, b) => self.of_both(Some(condition), a, b, &faults, &mut pending),
                SetNode::Single(term) => pending.pop().map(|_| self.outside(term, variable, &error)),
                SetNode::Range(low, high) => pending.pop().map(|_| {
                    // The first few suffice: past as many as the type has, one must lie outside it.
                    let (least, most) = self.flat.store.bounds(ty);
                    let is_range = matches!(ty, Type::Range(..)) && !self.values.domains.contains_key(&variable);
                    let values: Vec<_> = if is_range {
                        vec![low, high]
                    } else {
                        (low..=high.min(low + (most - least + 1).min(1 << 16))).collect()
                    };
                    values.into_iter().find_map(|value| {
                        let value = self.typing().number(value);
                        self.outside(value, variable, &error)
                    })
                }),
            };
            faults.extend(fault.map(|fault| (part, fault)));
        }
        faults[&set]
    }

    /// Takes a union or a choice off the stack with its fault, or else puts on the parts that it waits for.
    fn of_both(
        &mut self,
        condition: Option<Id>,
        a: usize,
        b: usize,
        faults: &Map<usize, Option<FaultId>>,
        pending: &mut Vec<usize>,
    ) -> Option<Option<FaultId>> {
        let Some((&(mut first), &(mut second))) = faults.get(&a).zip(faults.get(&b)) else {
            pending.extend([a, b].into_iter().filter(|part| !faults.contains_key(part)));
            return None;
        };
        pending.pop();
        if let Some(condition) = condition {
            let fails = self.typing().not(condition);
            first = self.typing().guarded(condition, first);
            second = self.typing().guarded(fails, second);
        }
        Some(self.values.faults.either(first, second))
    }

    fn outside(&mut self, term: Id, variable: VarId, error: &Diagnostic) -> Option<FaultId> {
        let own = self.flat.store.add(Node::Var(variable));
        let values: Vec<Id> = match (self.flat.store[variable].ty, self.flat.store.type_of(term)) {
            (own, given) if own == given && !self.values.domains.contains_key(&variable) => return None,
            // That is an error of types, which the assignment itself reports.
            (_, Type::Bool) => return None,
            (Type::Enum(of), _) => {
                let names: Vec<String> =
                    self.flat.store.members(of).iter().map(|&code| self.flat.store.symbol_name(code).into()).collect();
                if self.typing().constant(term).is_some_and(|code| {
                    matches!(self.flat.store[term], Node::Symbol { .. }) && self.flat.store.admits(Type::Enum(of), code)
                }) {
                    return None;
                }
                names.iter().map(|name| self.typing().symbol(name)).collect()
            }
            (_, _) => match self.values.domains.get(&variable) {
                Some(&(domain, _)) => self
                    .flat
                    .store
                    .reachable([domain])
                    .into_iter()
                    .filter(|&id| matches!(self.flat.store[id], Node::Int(_)))
                    .collect(),
                None => vec![],
            },
        };
        let (low, high) = self.typing().bounds(own);
        let members = values.into_iter().map(|value| self.typing().add_set(SetNode::Single(value))).collect::<Vec<_>>();
        let whole = members.into_iter().reduce(|a, b| self.typing().add_set(SetNode::Union(a, b)));
        let whole = whole.unwrap_or_else(|| self.typing().add_set(SetNode::Range(low, high)));
        let is_inside = self.typing().is_member(term, whole, error.span)?;
        let is_outside = self.typing().not(is_inside);
        self.typing().fault_where(is_outside, error.clone(), Some(term))
    }

    pub fn refuse_cycles(&mut self, dependencies: &Dependencies) -> Option<()> {
        let mut finished = Set::default();
        for &start in dependencies.keys() {
            let mut path: IndexMap<Target, usize> = IndexMap::from([(start, 0)]);
            while let Some((&target, next)) = path.last_mut() {
                *next += 1;
                match dependencies[&target].1.get(*next - 1) {
                    Some(read) if finished.contains(read) || !dependencies.contains_key(read) => {}
                    Some(read) if path.contains_key(read) => {
                        let [first, last] = [read, &target].map(|target| shortened(&self.flat.store[target.0].name));
                        let through = if first == last { String::new() } else { format!(", through `{last}`") };
                        let message = format!("`{first}` has a circular definition{through}");
                        return self.problems.error(
                            Code::Circular,
                            dependencies[read].0,
                            message,
                            "read the present value in a `next`, to break the circle",
                        );
                    }
                    Some(&read) => _ = path.insert(read, 0),
                    None => _ = finished.insert(path.pop()?.0),
                }
            }
        }
        Some(())
    }

    /// Gives each variable its type, and its next value under each process.
    pub fn constrain_variables(&mut self) -> Option<()> {
        for index in 0..self.variables.len() {
            let (&variable, found) = self.variables.get_index(index)?;
            let (lifetime, span, writers) = (found.lifetime, found.span, found.writers.clone());
            let name = self.flat.store[variable].name.clone();
            if let Some(&(domain, _)) = self.values.domains.get(&variable) {
                let moment = if lifetime == Lifetime::Input { Moment::Next } else { Moment::Always };
                self.constrain(moment, format!("the type of {name}"), domain, span)?;
            }
            if lifetime != Lifetime::Frozen && writers.is_empty() {
                continue;
            }
            let now = self.flat.store.add(Node::Var(variable));
            let next = self.typing().prime(now, span)?;
            // A variable with one writer is an output of that process. The frame condition keeps it while the process waits.
            let mut formula = if writers.len() == 1 {
                self.typing().truth(true)
            } else {
                self.typing().compare(Comparison::Equal, next, now)
            };
            for writer in writers.iter().rev() {
                let runs = Node::Var(self.processes[writer.process].run);
                let runs = if self.processes.len() > 1 { self.flat.store.add(runs) } else { self.typing().truth(true) };
                formula = self.typing().choose(runs, writer.formula, formula);
            }
            self.constrain(
                Moment::Next,
                format!("next({name})"),
                formula,
                writers.first().map_or(span, |writer| writer.span),
            )?;
        }
        Some(())
    }
}
