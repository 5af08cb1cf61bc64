//! Guarded commands and initial values, as formulas of an implementation.

use indexmap::IndexMap;

use super::TakenStep;
use super::elements::outside_the_array;
use super::meaning::{Meaning, Uses, Visibility};
use super::reader::Reader;
use super::scope::Entity;
use crate::collections::CompactSort;
use crate::logic::{BlockId, Comparison, Connective, Function, Id, Node, Type, VarId};
use crate::syntax::ast::{ClaimKind, Declaration, Expression, GuardedCommand, Item, Name, VariableKind};
use crate::syntax::linearity;
use crate::syntax::{Code, Span};

/// One step, without what it leaves alone.
struct ReadStep {
    span: Span,
    is_enabled: Id,
    /// That the values lie within their types wherever the guard holds. `None` if the types say so.
    stays_in_range: Option<Id>,
    /// What becomes of each variable that it may assign.
    effects: IndexMap<VarId, Id>,
}

/// That some variables keep their values, as a balanced tree of conjunctions. A step then says "all the others stay"
/// in a few nodes, however many there are.
struct Frames {
    variables: IndexMap<VarId, Id>,
    /// The conjunction at `i` joins those at `2 i` and `2 i + 1`, and the variables' own come last.
    tree: Vec<Id>,
}

impl<'a> Reader<'a> {
    /// A value or a formula of an implementation, which speaks of one step at most.
    pub fn step_meaning(&mut self, block: BlockId, keyword: &str, expression: &'a Expression) -> Option<Meaning> {
        self.step_meaning_under(None, block, keyword, expression)
    }

    /// The same for a part of a `step`, which is read only where the guard holds.
    fn step_meaning_under(
        &mut self,
        guard: Option<Meaning>,
        block: BlockId,
        keyword: &str,
        expression: &'a Expression,
    ) -> Option<Meaning> {
        let meaning = self.meaning_to_guard(block, Visibility::Inside, expression)?;
        let meaning = self.faultless_under(guard, meaning)?;
        let Uses { time, input, prime, primed_input, double_prime } = meaning.uses;
        let only_in = |wanted: &str, found: Option<Span>| found.filter(|_| keyword == wanted);
        let shared = only_in("init", input).filter(|_| {
            let read = self.store.variables_in(meaning.term.or(meaning.formula));
            read.into_iter().any(|variable| self.scopes[block.0].shared.contains(&variable))
        });
        let faults = [
            (time, "use a temporal operator", "it speaks of one step; write `x'` for the next value of `x`"),
            (only_in("init", prime), "use a next value", "it speaks of the first state; move this to `trans`"),
            (only_in("step", prime), "use a next value", "its guard and its right sides read the old values"),
            (
                shared,
                "read a shared variable",
                "it may change before this component first runs; give both the same `const`",
            ),
            (
                only_in("init", input),
                "read an input",
                "the environment chooses inputs; constrain only outputs and `var`s",
            ),
            (primed_input, "prime an input", "the environment chooses the next input; read the input as it is now"),
            (double_prime, "look two steps ahead", "keep the value in a `var` for one step"),
        ];
        if let Some((span, deed, help)) = faults.into_iter().find_map(|(span, deed, help)| Some((span?, deed, help))) {
            self.problems.error(Code::Misplaced, span, format!("`{keyword}` cannot {deed}"), help);
        }
        Some(meaning)
    }

    fn faultless_under(&mut self, guard: Option<Meaning>, meaning: Meaning) -> Option<Meaning> {
        let fault = guard.map_or(meaning.fault, |guard| self.typing().masked(meaning.fault, guard, true));
        self.typing().faultless(Meaning { fault, ..meaning })
    }

    /// That a variable, or its next value, is one of some values.
    fn is_one_of(
        &mut self,
        block: BlockId,
        variable: VarId,
        is_next: bool,
        values: &[Meaning],
        span: Span,
    ) -> Option<Id> {
        let mut target = self.typing().term(Node::Var(variable), Uses::default(), span);
        if is_next {
            target = self.typing().operator(block, &Item::Next, &[target], span)?;
        }
        let mut any = self.store.constant(false);
        for &value in values {
            let value = if self.store[variable].ty == Type::Bool { self.typing().as_truth(value) } else { value };
            let equal =
                self.typing().operator(block, &Item::Compare(Comparison::Equal), &[target, value], value.span)?;
            any = self.store.or(any, equal.formula?);
        }
        Some(any)
    }

    pub fn stays(&mut self, block: BlockId, variable: VarId, span: Span) -> Option<Id> {
        let now = self.typing().term(Node::Var(variable), Uses::default(), span);
        self.is_one_of(block, variable, true, &[now], span)
    }

    /// That a value lies within a variable's type. It is `true` where the types say so.
    fn fits(&mut self, value: Meaning, variable: VarId) -> Option<Id> {
        let term = value.term?;
        let mut tests = Vec::new();
        let connective = match (self.store[variable].ty, self.store.type_of(term)) {
            (own, given) if given.is_real() && !own.is_real() && own.is_number() => {
                self.problems.report(linearity::real_assigned(&self.store[variable].name, value.span));
                return None;
            }
            (Type::Range(low, high), given) if given.is_number() => {
                let (least, most) = self.store.bounds(given);
                if let Some(constant) = value.constant {
                    return Some(self.store.constant((low..=high).contains(&constant)));
                }
                tests.extend((least < low).then_some((Comparison::AtLeast, Node::Int(low as i64))));
                tests.extend((most > high).then_some((Comparison::AtMost, Node::Int(high as i64))));
                Connective::And
            }
            (Type::Enum(of), Type::Enum(_)) if !self.values_fit(term, of) => {
                tests.extend(self.store.members(of).iter().map(|&code| (Comparison::Equal, Node::Symbol { code, of })));
                Connective::Or
            }
            _ => Connective::And,
        };
        self.problems.grow(tests.len(), value.span);
        let neutral = self.store.constant(connective == Connective::And);
        Some(tests.into_iter().fold(neutral, |earlier, (comparison, bound)| {
            let bound = self.store.add(bound);
            let test = self.store.add(Node::Apply(Function::Compare(comparison), term, bound));
            let test = self.store.add(Node::Atom(test));
            self.store.junction(connective, earlier, test)
        }))
    }

    pub fn initial_values(&mut self, block: BlockId, names: &[Name], written: &'a [Expression]) -> Option<()> {
        let values: Option<Vec<Meaning>> =
            written.iter().map(|value| self.step_meaning(block, "init", value)).collect();
        let values = values?;
        let span = names[0].span.to(written.last()?.span);
        for name in self.declared_elements(block, names) {
            let (Entity::Declared { kind, variable, .. }, _) = *self.scopes[block.0].names.get(&name)? else {
                continue;
            };
            let variable = variable.filter(|_| !self.problems.has_given_up())?;
            for &value in &values {
                if self.fits(value, variable).and_then(|fits| self.store.as_constant(fits)) == Some(false) {
                    self.problems.error(
                        Code::OutOfRange,
                        value.span,
                        format!("this lies outside the range of `{name}`"),
                        "change it, or widen the range",
                    );
                    return None;
                }
            }
            let formula = self.is_one_of(block, variable, false, &values, span);
            let statement = self.statement(block, &format!("init {name}"), formula, span);
            match kind {
                VariableKind::Shared => self.model.blocks[block.0].schedule.extend(statement),
                _ => self.model.blocks[block.0].implementation.get_or_insert_default().init.extend(statement),
            }
        }
        Some(())
    }

    /// The variables that a target may be, each with the condition under which it is.
    fn targets(&mut self, block: BlockId, guard: Option<Meaning>, target: &'a Name) -> Option<Vec<(VarId, Id)>> {
        if let Some(range) = target.indices.iter().find_map(|index| index.high.as_ref()) {
            self.problems.error(
                Code::Misplaced,
                range.span,
                "a step assigns one element at a time",
                "list the elements, with commas between them",
            );
            return None;
        }
        let indices: Option<Vec<_>> =
            target.indices.iter().map(|index| self.step_meaning_under(guard, block, "step", &index.low)).collect();
        let mut targets = Vec::new();
        for (name, condition) in self.choices(block, &target.text, &indices?, target.span)? {
            let Some((_, entity)) = self.resolve(block, &name, target.span) else {
                if let Some(is_this) = condition {
                    let faulty =
                        self.typing().faulty_where(is_this, is_this.formula?, outside_the_array(&name, target.span));
                    self.faultless_under(guard, faulty)?;
                    continue;
                }
                return self.undeclared(block, Visibility::Constants, name, target.span).and_then(|symbol| {
                    self.problems.error(
                        Code::Misplaced,
                        symbol.span,
                        "this is a value, and cannot be assigned",
                        "put the variable on the left",
                    );
                    None
                });
            };
            let Entity::Declared {
                kind: VariableKind::Output | VariableKind::Var | VariableKind::Shared,
                variable,
                ..
            } = entity
            else {
                let message = format!("`{name}` is declared as `{}`, and cannot be assigned", entity.noun());
                self.problems.error(
                    Code::Misplaced,
                    target.span,
                    message,
                    "a step assigns an `output`, a `var` or a `shared` variable",
                );
                return None;
            };
            self.variable(block, Visibility::Inside, &name, entity, target.span)?;
            targets
                .push((variable?, condition.map_or(Some(self.store.constant(true)), |condition| condition.formula)?));
        }
        Some(targets)
    }

    fn command(
        &mut self,
        block: BlockId,
        GuardedCommand { guard, assignments, span }: &'a GuardedCommand,
    ) -> Option<ReadStep> {
        let always = self.store.constant(true);
        let written = guard.as_ref().map_or(Some(None), |guard| self.step_meaning(block, "step", guard).map(Some))?;
        let guard = written.map_or(Some(always), |guard| self.typing().need_formula(guard))?;
        let mut is_enabled = guard;
        let mut all_fit = always;
        let mut effects = IndexMap::new();
        for (target, values) in assignments {
            let values: Option<Vec<Meaning>> =
                values.iter().map(|value| self.step_meaning_under(written, block, "step", value)).collect();
            let values = values?;
            for (variable, is_this) in self.targets(block, written, target)? {
                (!self.problems.has_given_up()).then_some(())?;
                let is_other = self.store.not(is_this);
                let assigned = self.is_one_of(block, variable, true, &values, target.span)?;
                let stays = self.stays(block, variable, target.span)?;
                let [if_this, if_other] = [(is_other, assigned), (is_this, stays)].map(|(a, b)| self.store.or(a, b));
                if effects.insert(variable, self.store.and(if_this, if_other)).is_some() {
                    let message = format!("this step could assign `{}` twice", self.store[variable].name);
                    self.problems.error(Code::Duplicate, target.span, message, "assign it once, or make two steps");
                    return None;
                }
                let mut some_fits = is_other;
                for &value in &values {
                    let fits = self.fits(value, variable)?;
                    let is_harmless = self.store.or(is_other, fits);
                    some_fits = self.store.or(some_fits, fits);
                    all_fit = self.store.and(all_fit, is_harmless);
                }
                is_enabled = self.store.and(is_enabled, some_fits);
            }
        }
        let stays_in_range = (all_fit != always).then(|| self.store.implies(guard, all_fit));
        Some(ReadStep { span: *span, is_enabled, stays_in_range, effects })
    }

    fn frames(&mut self, block: BlockId, variables: impl Iterator<Item = VarId>, span: Span) -> Option<Frames> {
        let variables: IndexMap<VarId, Id> =
            variables.map(|variable| Some((variable, self.stays(block, variable, span)?))).collect::<Option<_>>()?;
        let mut tree: Vec<Id> = variables.values().chain(variables.values()).copied().collect();
        for at in (1..variables.len()).rev() {
            tree[at] = self.store.and(tree[2 * at], tree[2 * at + 1]);
        }
        Some(Frames { variables, tree })
    }

    /// That the variables of the frames have these effects, and the rest of them stay.
    fn changes(&mut self, frames: &Frames, effects: &IndexMap<VarId, Id>, span: Span) -> Id {
        let count = frames.variables.len();
        let mut assigned: Vec<(usize, Id)> = effects
            .iter()
            .filter_map(|(variable, &effect)| Some((frames.variables.get_index_of(variable)?, effect)))
            .collect();
        assigned.compact_sort();
        let mut parts: Vec<Id> = assigned.iter().map(|&(_, effect)| effect).collect();
        let starts = [0].into_iter().chain(assigned.iter().map(|&(at, _)| at + 1));
        for (start, end) in starts.zip(assigned.iter().map(|&(at, _)| at).chain([count])) {
            let mut gap = start + count..end + count;
            while !gap.is_empty() {
                parts.extend((gap.start % 2 == 1).then(|| frames.tree[gap.start]));
                parts.extend((gap.end % 2 == 1).then(|| frames.tree[gap.end - 1]));
                gap = gap.start.div_ceil(2)..gap.end / 2;
            }
        }
        self.problems.grow(parts.len(), span);
        let always = self.store.constant(true);
        parts.into_iter().fold(always, |all, part| self.store.and(all, part))
    }

    pub fn read_steps(&mut self, block: BlockId) -> Option<()> {
        let written = self
            .body(block)
            .iter()
            .filter_map(|(found, _)| if let Declaration::Step(step) = found { Some(step) } else { None });
        let commands: Vec<Option<ReadStep>> = written.map(|step| self.command(block, step)).collect();
        let commands: Vec<ReadStep> = commands.into_iter().collect::<Option<_>>()?;
        let span = commands.first()?.span.to(commands.last()?.span);
        let own = [&self.model.blocks[block.0].outputs[..], &self.model.blocks[block.0].hidden].concat();
        let own = self.frames(block, own.into_iter(), span)?;
        let assigned = commands.iter().flat_map(|command| command.effects.keys().copied());
        let shared = self.frames(block, assigned.filter(|variable| !own.variables.contains_key(variable)), span)?;
        shared.variables.keys().for_each(|&variable| self.writers.entry(variable).or_default().push(block));
        let never = self.store.constant(false);
        let some_enabled = commands.iter().fold(never, |some, command| self.store.or(some, command.is_enabled));
        let idle =
            ReadStep { span, is_enabled: self.store.not(some_enabled), stays_in_range: None, effects: IndexMap::new() };
        let mut steps = Vec::new();
        for ReadStep { span, is_enabled, effects, .. } in commands.iter().chain([&idle]) {
            let [own, shared] = [&own, &shared].map(|frames| self.changes(frames, effects, *span));
            let taken = self.store.and(*is_enabled, own);
            steps.push(TakenStep {
                span: *span,
                enabled: *is_enabled,
                taken,
                taken_with_shared: self.store.and(taken, shared),
            });
        }
        let [stepping, with_shared] = [|step: &TakenStep| step.taken, |step: &TakenStep| step.taken_with_shared]
            .map(|taken| steps.iter().fold(never, |some, step| self.store.or(some, taken(step))));
        steps.pop();
        let stepping = self.statement(block, "steps", Some(stepping), span);
        let implementation = self.model.blocks[block.0].implementation.get_or_insert_default();
        implementation.steps = steps;
        implementation.stepping = stepping;
        implementation.stepping_with_shared = (!shared.variables.is_empty()).then_some(with_shared);
        self.add_range_check(block, &commands)
    }

    /// A shared variable has its values only in the product, so a component that uses one is checked there.
    fn add_range_check(&mut self, block: BlockId, commands: &[ReadStep]) -> Option<()> {
        let span = commands.iter().find(|command| command.stays_in_range.is_some())?.span;
        let mut holds = self.store.conjunction(commands.iter().filter_map(|command| command.stays_in_range))?;
        let mut owner = (block, "range".to_string());
        if !self.scopes[block.0].shared.is_empty() {
            let runs = self.store.flag(self.model.blocks[block.0].run);
            holds = self.store.implies(runs, holds);
            owner = (BlockId::TOP, self.model.path_to(block, "range"));
        }
        let formula = self.store.always(holds);
        self.add_claim(owner.0, &Name::new(owner.1, span), ClaimKind::Range, Some(formula), span);
        Some(())
    }
}
