//! The instances of the modules, from `main` down, and their variables.

use std::rc::Rc;

use indexmap::IndexMap;

use super::flattener::{DECLARATION_COST, Denotation, FlatVariable, Flattener, ModuleInstance, Process};
use super::program::{Clause, ElementType, Lifetime, PostfixCode, WrittenType};
use super::typing::{Array, Evaluated, SetNode, Sort};
use crate::collections::{Map, Set};
use crate::logic::{BlockId, Comparison, Id, Node, Role, Type, Value, Variable};
use crate::syntax::ast::Name;
use crate::syntax::{Code, Misspelt, Span, closest, limits};

type Modules<'a> = Map<&'a str, usize>;

impl<'a> Flattener<'a> {
    pub fn instantiate(&mut self) {
        _ = self.add_instances().and_then(|()| self.add_variables());
    }

    fn add_instances(&mut self) -> Option<()> {
        let program = self.program;
        let mut modules = Modules::default();
        for (index, module) in program.modules.iter().enumerate() {
            if modules.insert(&module.name.text, index).is_some() {
                return self.problems.error(
                    Code::Duplicate,
                    module.name.span,
                    format!("there are two modules named `{}`", module.name.text),
                    "rename one",
                );
            }
        }
        let Some(&main) = modules.get("main") else {
            return self.problems.error(
                Code::NoModel,
                program.modules[0].name.span,
                "there is no `MODULE main`",
                "the outermost module has that name",
            );
        };
        if let Some(parameter) = program.modules[main].parameters.first() {
            return self.problems.error(
                Code::Misplaced,
                parameter.span,
                "`main` cannot have parameters",
                "declare them under `VAR`",
            );
        }
        self.add_process("main".into(), program.modules[main].name.span)?;
        self.add_instance(&modules, main, None, String::new(), &[], 0)?;
        let mut next = 0;
        while let Some(entries) = self.instances.get(next).map(|instance| instance.entries.clone()) {
            for entry in entries {
                if let Clause::Variable(
                    name,
                    lifetime,
                    ty @ WrittenType { element: ElementType::Instance { .. }, .. },
                ) = entry
                {
                    if *lifetime != Lifetime::State {
                        return self.problems.error(
                            Code::Misplaced,
                            ty.span,
                            "a module can be declared only under `VAR`",
                            "move it there",
                        );
                    }
                    self.declare(next, name, ty, |this, path| this.add_child(&modules, next, &ty.element, path))?;
                }
            }
            next += 1;
        }
        Some(())
    }

    fn add_process(&mut self, name: String, span: Span) -> Option<usize> {
        if self.processes.len() > limits::COMPONENTS {
            self.problems.report(limits::too_many_components(span));
            return None;
        }
        let role = Role::Run(BlockId(self.processes.len()));
        let run = self.flat.store.declare(Variable {
            name: format!("{name}.running"),
            ty: Type::Bool,
            role,
            owner: BlockId::TOP,
        });
        self.processes.push(Process { name, run, span, reads: Set::default() });
        Some(self.processes.len() - 1)
    }

    fn module_named(&mut self, modules: &Modules, name: &Name) -> Option<usize> {
        modules.get(&*name.text).copied().or_else(|| {
            let help = match closest(&name.text, modules.keys().copied().chain(["boolean"])) {
                _ if &*name.text == "clock" => {
                    return self.problems.error(
                        Code::Unsupported,
                        name.span,
                        "the type `clock` is not supported",
                        "count steps in a range",
                    );
                }
                Some(near) => Misspelt { name: &name.text, text: self.text, span: name.span }.meant(near),
                None => {
                    format!("write `MODULE {}`, or use a type such as `boolean`, `0..3` or `{{on, off}}`", name.text)
                        .into()
                }
            };
            self.problems.error(Code::Undeclared, name.span, format!("there is no module `{}`", name.text), help)
        })
    }

    fn add_child(&mut self, modules: &Modules, parent: usize, ty: &'a ElementType, path: String) -> Option<Evaluated> {
        let ElementType::Instance { module: name, arguments, is_process } = ty else { return None };
        let module = self.module_named(modules, name)?;
        let mut outward = std::iter::successors(Some(parent), |&inner| self.instances[inner].parent);
        if outward.any(|outer| self.instances[outer].module == module) {
            return self.problems.error(
                Code::Circular,
                name.span,
                format!("the module `{}` holds an instance of itself", name.text),
                "a model is finite",
            );
        }
        let wanted = self.program.modules[module].parameters.len();
        if wanted != arguments.len() {
            let message = format!("`{}` has {wanted} parameters, and gets {} arguments", name.text, arguments.len());
            return self.problems.error(Code::Type, name.span, message, "give one argument for each");
        }
        let process =
            if *is_process { self.add_process(path.clone(), name.span)? } else { self.instances[parent].process };
        let instance = self.add_instance(modules, module, Some(parent), path, arguments, process)?;
        Some(Evaluated::new(Sort::Instance(instance), name.span))
    }

    fn add_instance(
        &mut self,
        modules: &Modules,
        module: usize,
        parent: Option<usize>,
        path: String,
        arguments: &'a [PostfixCode],
        process: usize,
    ) -> Option<usize> {
        let instance = self.instances.len();
        let entries = self.entries_of(modules, module)?;
        self.instances.push(ModuleInstance {
            path,
            parent,
            module,
            entries: entries.clone(),
            members: IndexMap::new(),
            process,
        });
        for (name, argument) in self.program.modules[module].parameters.iter().zip(arguments) {
            self.add_member(instance, name, Denotation::Unread(argument, parent?))?;
        }
        for entry in entries {
            let symbols = match entry {
                Clause::Variable(name, _, ty) => {
                    self.add_member(instance, name, Denotation::Missing)?;
                    if let ElementType::Enumeration(values) = &ty.element { &values[..] } else { &[] }
                }
                Clause::Define(path, code) if path.len() == 1 => {
                    self.add_member(instance, &path[0], Denotation::Unread(code, instance))?;
                    &[]
                }
                Clause::Constants(names) => &names[..],
                _ => &[],
            };
            for symbol in symbols.iter().filter(|symbol| symbol.text.parse::<Value>().is_err()) {
                self.problems.grow(1, symbol.span)?;
                self.symbols.entry(symbol.text.clone()).or_insert(symbol.span);
            }
        }
        Some(instance)
    }

    fn entries_of(&mut self, modules: &Modules, module: usize) -> Option<Vec<&'a Clause>> {
        let program = self.program;
        let mut entries = Vec::new();
        let mut open = vec![(module, program.modules[module].entries.iter())];
        while let Some((_, rest)) = open.last_mut() {
            match rest.next() {
                None => _ = open.pop(),
                Some(Clause::Isa(name)) => {
                    let other = self.module_named(modules, name)?;
                    self.problems.grow(open.len(), name.span)?;
                    if open.iter().any(|(outer, _)| *outer == other) || !program.modules[other].parameters.is_empty() {
                        return self.problems.error(
                            Code::Misplaced,
                            name.span,
                            "`ISA` needs another module, without parameters",
                            "use an instance instead",
                        );
                    }
                    open.push((other, program.modules[other].entries.iter()));
                }
                Some(entry) => entries.push(entry),
            }
            self.problems.grow(1, program.modules[module].name.span)?;
        }
        Some(entries)
    }

    fn add_member(&mut self, instance: usize, name: &Name, member: Denotation<'a>) -> Option<()> {
        self.problems.grow(1 + (self.instances[instance].path.len() + name.text.len()) / 8, name.span)?;
        for (end, _) in name.text.match_indices(['[', '.']) {
            self.problems.grow(1 + end / 8, name.span)?;
            self.prefixes.insert((instance, name.text[..end].into()));
        }
        if self.instances[instance].members.insert(name.text.clone(), (member, name.span)).is_some() {
            return self.problems.error(
                Code::Duplicate,
                name.span,
                format!("`{}` is declared twice", name.text),
                "remove or rename one of the two",
            );
        }
        Some(())
    }

    fn range(&mut self, code: &'a PostfixCode, instance: usize) -> Option<(Value, Value)> {
        let Sort::Set(set) = self.evaluate(code, instance)?.sort else { return None };
        let SetNode::Range(low, high) = self.values.sets[set] else { return None };
        if low.abs().max(high.abs()) > limits::RANGE_END {
            return self.problems.error(
                Code::Limit,
                code.span,
                "this range is past the limit of ±2^31",
                "a range stays within -2147483648..2147483648",
            );
        }
        Some((low, high))
    }

    /// Gives a member its value: one element, or an array of as many as its type says. `element` gets the path of each.
    fn declare(
        &mut self,
        instance: usize,
        name: &Name,
        ty: &'a WrittenType,
        mut element: impl FnMut(&mut Self, String) -> Option<Evaluated>,
    ) -> Option<()> {
        let ranges: Option<Vec<_>> = ty.dimensions.iter().map(|code| self.range(code, instance)).collect();
        let ranges = ranges?;
        let mut paths = vec![self.path_to(instance, &name.text)];
        let count = ranges.iter().fold(1, |count: usize, (low, high)| {
            count.saturating_mul(usize::try_from(high - low + 1).unwrap_or(usize::MAX))
        });
        self.problems
            .grow(count.saturating_mul(DECLARATION_COST + (paths[0].len() + ranges.len().pow(2)) / 8), ty.span)?;
        for &(low, high) in &ranges {
            paths = paths.iter().flat_map(|path| (low..=high).map(move |index| format!("{path}[{index}]"))).collect();
        }
        let mut values: Vec<Evaluated> = paths.into_iter().map(|path| element(self, path)).collect::<Option<_>>()?;
        for &(low, high) in ranges.iter().rev() {
            let row = |elements: &[Evaluated]| {
                self.values.arrays.push(Array { low, elements: elements.to_vec() });
                Evaluated::new(Sort::Array(self.values.arrays.len() - 1), name.span)
            };
            values = values.chunks((high - low + 1) as usize).map(row).collect();
        }
        self.instances[instance].members[&name.text].0 = Denotation::Read(values[0]);
        Some(())
    }

    fn add_variables(&mut self) -> Option<()> {
        let all = self.entries_in_order();
        for &(instance, entry) in &all {
            let Clause::Define(path, code) = entry else { continue };
            let Some((name, owners)) = path.split_last().filter(|(_, owners)| !owners.is_empty()) else { continue };
            let mut owner = instance;
            for step in owners {
                let found = self.evaluate_member(owner, &step.text, step.span)?;
                let Sort::Instance(inner) = found.sort else { return self.typing().refuse_sort(found, "a module") };
                owner = inner;
            }
            self.add_member(owner, name, Denotation::Unread(code, instance))?;
        }
        for (instance, entry) in all {
            let Clause::Variable(name, lifetime, written) = entry else { continue };
            let (ty, listed) = match &written.element {
                ElementType::Instance { .. } => continue,
                ElementType::Boolean => (Type::Bool, vec![]),
                &ElementType::Unbounded(kind) => (Type::Unbounded(kind), vec![]),
                ElementType::Range(code) => {
                    (self.range(code, instance).map(|(low, high)| Type::Range(low, high))?, vec![])
                }
                ElementType::Enumeration(values) => self.enumeration(values)?,
            };
            self.declare(instance, name, written, |this, path| {
                this.add_variable(path, ty, &listed, *lifetime, name.span)
            })?;
        }
        Some(())
    }

    /// Every entry with its instance, and those of an instance where it is declared.
    pub fn entries_in_order(&self) -> Vec<(usize, &'a Clause)> {
        let mut all = Vec::new();
        let mut open = vec![(0, 0)];
        while let Some((instance, index)) = open.pop() {
            let Some(&entry) = self.instances[instance].entries.get(index) else { continue };
            all.push((instance, entry));
            open.push((instance, index + 1));
            let Clause::Variable(name, _, WrittenType { element: ElementType::Instance { .. }, .. }) = entry else {
                continue;
            };
            let Denotation::Read(declared) = self.instances[instance].members[&name.text].0 else { continue };
            let mut pending = vec![declared.sort];
            while let Some(sort) = pending.pop() {
                match sort {
                    Sort::Instance(inner) => open.push((inner, 0)),
                    Sort::Array(array) => {
                        pending.extend(self.values.arrays[array].elements.iter().map(|element| element.sort))
                    }
                    _ => {}
                }
            }
        }
        all
    }

    /// The type, and if that is a range with gaps, the numbers that are listed.
    fn enumeration(&mut self, values: &[Name]) -> Option<(Type, Vec<Value>)> {
        let mut seen: Set<&Rc<str>> = Set::default();
        if let Some(again) = values.iter().find(|value| !seen.insert(&value.text)) {
            return self.problems.error(
                Code::Duplicate,
                again.span,
                format!("`{}` is listed twice", again.text),
                "remove one of the two",
            );
        }
        let Ok(numbers) = values.iter().map(|value| value.text.parse()).collect::<Result<Vec<Value>, _>>() else {
            return Some((Type::Enum(self.flat.store.enumeration(values.iter().map(|value| &*value.text))), vec![]));
        };
        let (&low, &high) = numbers.iter().min().zip(numbers.iter().max())?;
        if low.abs().max(high.abs()) > limits::RANGE_END {
            return self.problems.error(
                Code::Limit,
                values[0].span,
                "these numbers are past the limit of ±2^31",
                "use smaller ones",
            );
        }
        Some((Type::Range(low, high), if high - low < numbers.len() as Value { vec![] } else { numbers }))
    }

    fn add_variable(
        &mut self,
        name: String,
        ty: Type,
        listed: &[Value],
        lifetime: Lifetime,
        span: Span,
    ) -> Option<Evaluated> {
        self.problems.grow(
            3 * listed.len() + if let Type::Enum(of) = ty { self.flat.store.members(of).len() } else { 0 },
            span,
        )?;
        let variable = self.flat.store.declare(Variable { name, ty, role: Role::Signal, owner: BlockId::TOP });
        let term = self.flat.store.add(Node::Var(variable));
        let cases: Vec<Id> =
            listed.iter().map(|&value| self.typing().compare_with(Comparison::Equal, term, value)).collect();
        let domain = (!cases.is_empty()).then(|| self.typing().any(cases));
        self.variables.insert(variable, FlatVariable { lifetime, span, writers: vec![] });
        self.values.domains.extend(domain.map(|domain| (variable, (domain, span))));
        Some(Evaluated {
            input: (lifetime == Lifetime::Input).then_some(span),
            ..Evaluated::new(Sort::Scalar(term), span)
        })
    }
}
