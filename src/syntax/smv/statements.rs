//! The constraints and the specifications of each instance.

use super::assignments::Dependencies;
use super::flat::{FlatStatement, Purpose};
use super::flattener::{Denotation, Flattener};
use super::program::{Clause, Logic, Moment, PostfixCode};
use super::typing::Sort;
use crate::collections::{CompactSort, Map, Set};
use crate::logic::{Comparison, Function, Node, Unary};
use crate::syntax::ast::ClaimKind;
use crate::syntax::{Code, Diagnostic};

impl<'a> Flattener<'a> {
    pub fn read_statements(&mut self) {
        let mut entries = self.entries_in_order();
        // Results come in the order of `main`, and its specifications are the first to word the terms.
        entries
            .compact_sort_by_key(|&(instance, entry)| (!matches!(entry, Clause::Specification { .. }), instance > 0));
        let mut counts: Map<(usize, &str), usize> = Map::default();
        let mut names = Set::default();
        let written = entries.iter().filter_map(|&(instance, entry)| match entry {
            Clause::Specification { name: Some(name), .. } => Some(self.path_to(instance, &name.text)),
            _ => None,
        });
        let written: Set<String> = written.collect();
        let mut dependencies = Dependencies::new();
        for &(instance, entry) in &entries {
            let mut numbered = |this: &Self, word: &'a str, gap: &str| {
                let number = *counts.entry((instance, word)).and_modify(|count| *count += 1).or_insert(1);
                this.path_to(instance, &format!("{word}{gap}{number}"))
            };
            match entry {
                Clause::Assign(moment, target, value) => {
                    self.assign(*moment, target, value, instance, &mut dependencies)
                }
                Clause::Constraint(moment, keyword, code) => {
                    self.constraint(*moment, numbered(self, &self.text[keyword.range()], " "), code, instance)
                }
                Clause::Fairness { condition, goal } => {
                    let word = if condition.is_some() { "COMPASSION" } else { "FAIRNESS" };
                    self.fairness(numbered(self, word, " "), condition.as_ref(), goal, instance)
                }
                Clause::Specification { logic, name, formula, context } => {
                    let mut unnamed = numbered(self, ["ltl", "invar", "ctl"][*logic as usize], "");
                    while name.is_none() && written.contains(&unnamed) {
                        unnamed.push('_');
                    }
                    let label = name.as_ref().map_or(unnamed, |name| self.path_to(instance, &name.text));
                    if names.insert(label.clone()) {
                        self.specification(*logic, label, formula, context.as_ref(), instance)
                    } else {
                        let span = name.as_ref().map_or(formula.span, |name| name.span);
                        self.problems.error(
                            Code::Duplicate,
                            span,
                            format!("there are two properties named `{label}`"),
                            "rename one",
                        )
                    }
                }
                _ => None,
            };
        }
        self.read_unused_defines();
        self.warn_of_compassion();
        _ = self
            .refuse_cycles(&dependencies)
            .and_then(|()| self.constrain_variables())
            .and_then(|()| self.interleave());
    }

    fn constraint(&mut self, moment: Moment, label: String, code: &'a PostfixCode, instance: usize) -> Option<()> {
        let found = self.evaluate(code, instance)?;
        let is_step = moment == Moment::Next;
        self.admit(found, ["`INIT`", "`TRANS`", "`INVAR`"][moment as usize], is_step, is_step)?;
        self.flat.may_block.extend((moment != Moment::Initial).then_some(code.span));
        let formula = self.typing().need_boolean(found)?;
        self.constrain(moment, label, formula, code.span)
    }

    fn fairness(
        &mut self,
        label: String,
        condition: Option<&'a PostfixCode>,
        goal: &'a PostfixCode,
        instance: usize,
    ) -> Option<()> {
        let mut read = |code| {
            let found = self.evaluate(code, instance)?;
            self.admit(found, "a fairness condition", true, false)?;
            self.typing().need_boolean(found)
        };
        let formula = read(goal)?;
        let purpose = Purpose::Fairness(if let Some(code) = condition { Some(read(code)?) } else { None });
        self.flat.statements.push(FlatStatement {
            purpose,
            label,
            formula,
            span: condition.unwrap_or(goal).span.to(goal.span),
        });
        Some(())
    }

    fn specification(
        &mut self,
        logic: Logic,
        label: String,
        code: &'a PostfixCode,
        context: Option<&'a PostfixCode>,
        mut instance: usize,
    ) -> Option<()> {
        if let Some(context) = context {
            let found = self.evaluate(context, instance)?;
            let Sort::Instance(inner) = found.sort else { return self.typing().refuse_sort(found, "a module") };
            instance = inner;
        }
        let first_arm = self.arms_so_far();
        let found = self.evaluate(code, instance)?;
        self.forget_arms(first_arm, instance, code.span);
        self.admit(found, "a CTL property", logic != Logic::Ctl, logic != Logic::Ctl)?;
        let (kind, formula) = match logic {
            Logic::Ltl => (ClaimKind::Linear, self.typing().need_ltl(found)?),
            Logic::Invariant => {
                let mut holds = self.typing().need_boolean(found)?;
                // One that speaks of a step is asked only where there is a step, so all of it must be one atom.
                if found.next.or(found.input).is_some() {
                    let always = self.typing().truth(true);
                    holds = self.flat.store.add(Node::Apply(Function::Compare(Comparison::Equal), holds, always));
                    self.flat.places.insert(holds, code.span);
                }
                (ClaimKind::Invariant, self.flat.store.add(Node::Unary(Unary::Always, holds)))
            }
            Logic::Ctl => match self.typing().need_ctl(found)? {
                [Some(own), _] => (ClaimKind::Universal, own),
                [_, Some(negation)] => (ClaimKind::Existential, self.typing().witnessed(negation)),
                _ => (ClaimKind::OtherCtl, self.typing().truth(true)),
            },
        };
        self.flat.statements.push(FlatStatement { purpose: Purpose::Claim(kind), label, formula, span: code.span });
        Some(())
    }

    /// NuSMV checks their names and types, and not their values.
    fn read_unused_defines(&mut self) {
        for instance in 0..self.instances.len() {
            let parameters = self.program.modules[self.instances[instance].module].parameters.len();
            for index in parameters..self.instances[instance].members.len() {
                if let Some((name, &(Denotation::Unread(..), span))) = self.instances[instance].members.get_index(index)
                {
                    self.evaluate_member(instance, &name.clone(), span);
                }
            }
        }
    }

    fn warn_of_compassion(&mut self) {
        let has_compassion =
            self.flat.statements.iter().any(|found| matches!(found.purpose, Purpose::Fairness(Some(_))));
        let is_ctl = |found: &&FlatStatement| {
            matches!(found.purpose, Purpose::Claim(ClaimKind::Universal | ClaimKind::Existential))
        };
        let mut places = self.flat.statements.iter().filter(is_ctl).map(|found| found.span);
        if let Some(first) = places.next().filter(|_| has_compassion) {
            let warning = Diagnostic::warning(Code::NoEffect, first, "CTL ignores `COMPASSION`, as it does in NuSMV");
            self.problems.report(Diagnostic {
                related: places.collect(),
                ..warning.with_help("write the property as an `LTLSPEC`")
            });
        }
    }

    /// Exactly one process takes each step. An idle `main` is no component, and runs when no other does.
    fn interleave(&mut self) -> Option<()> {
        (self.processes.len() > 1).then_some(())?;
        let mut some = self.typing().truth(false);
        let mut at_most_one = self.typing().truth(true);
        for index in usize::from(self.is_main_idle())..self.processes.len() {
            let runs = self.flat.store.add(Node::Var(self.processes[index].run));
            let clash = self.typing().and(some, runs);
            let no_clash = self.typing().not(clash);
            at_most_one = self.typing().and(at_most_one, no_clash);
            some = self.typing().or(some, runs);
        }
        let formula = if self.is_main_idle() { at_most_one } else { self.typing().and(at_most_one, some) };
        self.constrain(Moment::Next, "one process at a time".into(), formula, self.processes[1].span)
    }
}
