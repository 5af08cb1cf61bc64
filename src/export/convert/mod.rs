//! An OCRA or SMV file in our language, for a person to read and to edit. It is written from the tree, so it keeps the
//! `DEFINE`s and the comments. A check never goes through this text.

mod comments;
mod formulas;
mod naming;
mod smv_tree;

use crate::check::parse;
use crate::collections::CompactSort;
use crate::model::Model;
use crate::syntax::ast::{
    ClaimKind, ConstraintKind, Contract, Declaration, Expression, File, Item, Name, TypeExpression, VariableKind,
};
use crate::syntax::{Language, Source, Span};
use comments::Comments;
use formulas::{FormulaWriter, line_break};
use naming::Naming;

/// Deeper blocks are indented no further.
const DEEPEST_INDENT: usize = 20;
const WIDTH: usize = 100;
const TRUSTED: &str = "The OCRA file trusts this contract, since it has no REFINEDBY. Here it gains a verdict,\n\
    and so does what the components assume under it.";
const IN_STEP: &str = "In OCRA all run at every step. Delete this line, and they run at their own pace.";

struct ModelWriter<'a> {
    file: &'a File,
    naming: Naming,
    comments: Comments<'a>,
    is_asynchronous: bool,
    source: &'a str,
    /// Of an SMV file.
    may_lose_states: bool,
    has_compassion: bool,
    text: String,
    depth: usize,
}

enum BlockTask<'a> {
    Declare(usize, &'a Declaration, Span),
    Schedule(usize),
    Close,
}

/// For a text without errors. One in our own language comes back as it is.
pub fn convert(text: &str, is_asynchronous: bool) -> Result<String, String> {
    let Source { mut file, program, .. } = parse(text, None);
    program.iter().for_each(|program| smv_tree::write(program, &mut file));
    if file.language == Language::Altl {
        return Ok(text.into());
    }
    let naming = Naming::new(&file);
    let comments = Comments::new(text, &file);
    let fairness = || {
        file.bodies[0].iter().filter_map(|(found, _)| {
            if let Declaration::Fair { condition, .. } = found { Some(condition) } else { None }
        })
    };
    let may_lose_states = fairness().next().is_some() || file.may_block.as_ref().is_some_and(|lines| !lines.is_empty());
    let has_compassion = fairness().any(Option::is_some);
    let mut writer = ModelWriter {
        file: &file,
        naming,
        comments,
        is_asynchronous,
        source: text,
        may_lose_states,
        has_compassion,
        text: String::new(),
        depth: 0,
    };
    writer.model();
    match Model::parse(&writer.text) {
        Ok(_) => Ok(writer.text),
        // Brackets and the instances written out can take it past a limit that the file itself is within.
        Err(found) => Err(format!(
            "the conversion could not be read back: {}",
            found.iter().find(|found| found.is_error()).unwrap_or(&found[0])
        )),
    }
}

/// The order of a block's declarations.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum DeclarationGroup {
    Variables,
    Defines,
    Components,
    Premises,
    Contracts,
}

impl BlockTask<'_> {
    fn part(&self) -> DeclarationGroup {
        match self {
            Self::Declare(_, Declaration::Variables(..) | Declaration::Type(..), _) => DeclarationGroup::Variables,
            Self::Declare(_, Declaration::Define(..), _) => DeclarationGroup::Defines,
            Self::Declare(_, Declaration::Component(..), _) | Self::Close => DeclarationGroup::Components,
            Self::Declare(_, Declaration::Contract(_) | Declaration::Claim(..), _) => DeclarationGroup::Contracts,
            Self::Declare(..) | Self::Schedule(_) => DeclarationGroup::Premises,
        }
    }
}

impl<'a> ModelWriter<'a> {
    fn line(&mut self, line: &str) {
        self.text += &"  ".repeat(self.depth.min(DEEPEST_INDENT));
        self.text += line.trim_end();
        self.text += "\n";
    }

    /// A declaration, over as many lines as it needs.
    fn code(&mut self, mut rest: &str) {
        let mut indent = "";
        let room = WIDTH - 2 * self.depth.min(DEEPEST_INDENT);
        while let Some(end) = line_break(rest, room - indent.len()) {
            self.line(&[indent, &rest[..end]].concat());
            indent = "    ";
            rest = &rest[end + 1..];
        }
        self.line(&[indent, rest].concat());
    }

    /// An empty line, unless one would set nothing apart.
    fn gap(&mut self) {
        if !self.text.ends_with("\n\n") && !self.text.ends_with("{\n") {
            self.text += "\n";
        }
    }

    fn comment(&mut self, lines: impl IntoIterator<Item = impl AsRef<str>>) {
        lines.into_iter().for_each(|line| self.line(&format!("// {}", line.as_ref())));
    }

    fn comments_at(&mut self, place: Span) {
        let lines = self.comments.take(place);
        self.comment(lines);
    }

    fn model(&mut self) {
        self.comment([if self.is_smv() {
            "Converted from SMV, with the instances of its modules written out."
        } else if self.is_asynchronous {
            "Converted from OCRA, with the components running at their own pace."
        } else {
            "Converted from OCRA. In mode trr+f it has the verdicts of the original."
        }]);
        self.comments_at(self.file.extents[0]);
        self.gap();
        for (name, values) in self.naming.types.clone() {
            self.code(&format!("type {name} = {};", self.enumeration(&values)));
        }
        self.gap();
        let mut tasks = self.tasks_of(0);
        if tasks.is_empty() {
            // A text of ours cannot be empty.
            self.line("assume true;");
        }
        let mut previous = DeclarationGroup::Variables;
        while let Some(task) = tasks.pop() {
            let part = task.part();
            let is_set_apart = match task {
                BlockTask::Close => false,
                _ if part == DeclarationGroup::Components || part == DeclarationGroup::Contracts && self.depth == 0 => {
                    true
                }
                _ => part != previous && (self.depth == 0 || previous == DeclarationGroup::Components),
            };
            if is_set_apart {
                self.gap();
            }
            previous = part;
            match task {
                BlockTask::Declare(body, declaration, keyword) => {
                    self.comments_at(keyword);
                    self.declaration(body, declaration);
                    if let &Declaration::Component(_, inner) = declaration {
                        previous = DeclarationGroup::Variables;
                        tasks.push(BlockTask::Close);
                        tasks.extend(self.tasks_of(inner));
                    }
                }
                BlockTask::Schedule(body) => self.schedule(body),
                BlockTask::Close => {
                    self.depth -= 1;
                    self.line("}");
                }
            }
        }
        let rest = self.comments.rest();
        self.comment(rest);
    }

    /// The last first.
    fn tasks_of(&self, body: usize) -> Vec<BlockTask<'a>> {
        let is_wanted = |declaration, keyword| !self.naming.makes_needless(declaration) || self.comments.has(keyword);
        let written = self.file.bodies[body].iter().filter(|(declaration, keyword)| is_wanted(declaration, *keyword));
        let mut tasks: Vec<BlockTask> =
            written.map(|(declaration, keyword)| BlockTask::Declare(body, declaration, *keyword)).collect();
        if !self.is_asynchronous && !self.is_smv() && self.components(body).next().is_some() {
            tasks.insert(0, BlockTask::Schedule(body));
        }
        tasks.compact_sort_by_key(BlockTask::part);
        tasks.reverse();
        tasks
    }

    fn components(&self, body: usize) -> impl Iterator<Item = &'a Name> + use<'a> {
        self.file.bodies[body].iter().filter_map(|(declaration, _)| match declaration {
            Declaration::Component(name, _) => Some(name),
            _ => None,
        })
    }

    fn schedule(&mut self, body: usize) {
        let runs: Vec<String> = self.components(body).map(|name| format!("run({})", self.naming.label(name))).collect();
        self.comment([IN_STEP]);
        self.code(&format!("schedule G ({});", runs.join(" & ")));
    }

    fn declaration(&mut self, body: usize, declaration: &Declaration) {
        let line = match declaration {
            Declaration::Variables(kind, names, ty, _) => {
                let keyword = match kind {
                    VariableKind::Input => "input",
                    // A top level with components has no implementation, so its own variables are assumed to behave.
                    VariableKind::Output if body == 0 && self.has_processes() => "input",
                    VariableKind::Output => "output",
                    VariableKind::Shared => "shared",
                    VariableKind::Var => "var",
                    VariableKind::Param => "param",
                };
                format!("{keyword} {}: {};", self.naming.value(&names[0].text), self.ty(ty))
            }
            Declaration::Define(name, value) => {
                format!("define {} = {};", self.naming.value(&name.text), self.formula(value).as_value())
            }
            // It is here for the sake of its comments.
            Declaration::Connect(wire, _) if self.naming.makes_needless(declaration) => {
                return self.comment([format!("({} is connected by its name.)", self.naming.value(&wire.text))]);
            }
            Declaration::Connect(wire, Some(value)) => {
                format!("connect {} = {};", self.naming.value(&wire.text), self.formula(value).as_value())
            }
            Declaration::Connect(wire, None) => {
                self.comment(["Nothing drives this port, so it is free."]);
                format!("connect {0} = {0};", self.naming.value(&wire.text))
            }
            Declaration::Constraint(kind, formula) => {
                let formula = self.formula(formula).text();
                match (kind, self.has_processes()) {
                    (ConstraintKind::Schedule, _) => format!("schedule {formula};"),
                    (ConstraintKind::Assume, _) | (ConstraintKind::Init, true) => format!("assume {formula};"),
                    (ConstraintKind::Trans, true) => format!("assume G ({formula});"),
                    (ConstraintKind::Init, false) => format!("init {formula};"),
                    (ConstraintKind::Trans, false) => format!("trans {formula};"),
                }
            }
            Declaration::Fair { goal, condition } => {
                let goal = self.formula(goal).text();
                match (condition.as_ref().map(|condition| self.formula(condition).text()), self.has_processes()) {
                    (None, false) => format!("fair {goal};"),
                    (Some(condition), false) => format!("fair {goal} if {condition};"),
                    (None, true) => format!("assume G F ({goal});"),
                    (Some(condition), true) => format!("assume G F ({condition}) -> G F ({goal});"),
                }
            }
            Declaration::Type(name, ty) => format!("type {} = {};", self.naming.value(&name.text), self.listed(ty)),
            Declaration::Claim(name, kind, formula) => return self.claim(name, *kind, formula),
            Declaration::Component(name, inner) => {
                self.comments_at(self.file.extents[*inner]);
                self.line(&format!("component {} {{", self.naming.label(name)));
                self.depth += 1;
                return;
            }
            Declaration::Contract(contract) => return self.contract(body, contract),
            _ => unreachable!("the readers make no other declaration"),
        };
        self.code(&line);
    }

    fn is_smv(&self) -> bool {
        self.file.language == Language::Smv
    }

    fn has_processes(&self) -> bool {
        self.is_smv() && self.file.bodies.len() > 1
    }

    fn listed(&self, ty: &TypeExpression) -> String {
        if let TypeExpression::Enum(values) = ty { self.enumeration(values) } else { self.ty(ty) }
    }

    /// A guarantee speaks of all fair infinite traces. What does not is kept as a comment, so that no verdict changes.
    fn claim(&mut self, name: &Name, kind: ClaimKind, formula: &Expression) {
        let line = format!("guarantee {}: {};", self.naming.label(name), self.formula(formula).text());
        let reason = match kind {
            ClaimKind::Invariant if self.may_lose_states => {
                "an invariant counts states that no fair infinite trace reaches"
            }
            ClaimKind::Universal if self.has_compassion => "CTL ignores compassion",
            ClaimKind::Existential | ClaimKind::OtherCtl => "this CTL property is not one of all traces",
            _ => return self.code(&line),
        };
        let original = self.source[formula.span.range()].split_whitespace().collect::<Vec<_>>().join(" ");
        self.comment([format!("{} is left out, since {reason}: {original}", name.text)]);
        if matches!(kind, ClaimKind::Invariant | ClaimKind::Universal) {
            self.comment([format!("The nearest is: {line}")]);
        }
    }

    fn contract(&mut self, body: usize, contract: &Contract) {
        if contract.is_trusted && (body == 0 || self.components(body).next().is_some()) {
            self.comment(TRUSTED.lines());
        }
        self.line(&format!("contract {} {{", self.naming.label(&contract.name)));
        self.depth += 1;
        let assumptions =
            contract.assumptions.iter().filter(|found| !matches!(found.items[..], [(Item::Bool(true), _)]));
        let clauses = assumptions
            .map(|found| ("assume", found))
            .chain(contract.guarantees.iter().map(|found| ("guarantee", found)));
        for (keyword, formula) in clauses {
            let mut conjuncts = self.formula(formula).conjuncts();
            // `true and true` has a check, and two lines of `true` would have none.
            if keyword == "assume" && conjuncts.iter().all(|conjunct| conjunct == "true") {
                conjuncts = vec![conjuncts.join(" & ")];
            }
            conjuncts.iter().for_each(|conjunct| self.code(&format!("{keyword} {conjunct};")));
        }
        if let Some(using) = &contract.using {
            let path =
                |(owner, name): &(Name, Name)| format!("{}.{}", self.naming.label(owner), self.naming.label(name));
            self.code(&format!("using {};", using.iter().map(path).collect::<Vec<_>>().join(", ")));
        }
        self.depth -= 1;
        self.line("}");
    }

    fn formula<'b>(&'b self, expression: &'b Expression) -> FormulaWriter<'b> {
        FormulaWriter::new(expression, &self.naming)
    }

    fn enumeration(&self, values: &[Name]) -> String {
        format!("{{{}}}", values.iter().map(|value| self.naming.symbol(&value.text)).collect::<Vec<_>>().join(", "))
    }

    fn ty(&self, ty: &TypeExpression) -> String {
        match ty {
            TypeExpression::Bool => "bool".into(),
            TypeExpression::Range(low, high) => format!("{}..{}", self.formula(low).text(), self.formula(high).text()),
            TypeExpression::Enum(values) => {
                self.naming.type_name(values).map_or_else(|| self.enumeration(values), String::from)
            }
            TypeExpression::Named(name) => if &*name.text == "real" { "real" } else { "int" }.into(),
        }
    }
}
