//! The rewritten formulas as they stand, in the language of NuSMV and nuXmv. Nothing here shares code with `circuit`,
//! so another tool's verdict on it is a second opinion on the encoding and the engines.

use std::fmt::Write;

use super::names;
use crate::collections::{CompactSort, Map, Set};
use crate::compose::Obligation;
use crate::logic::{
    Arithmetic, Binary, Bounded, Direction, EnumId, Function, Id, Node, Store, Type, Unary, Value, VarId,
};
use crate::model::Model;
use crate::number::Number;
use crate::syntax::printer::{arithmetic_word, comparison_word, connective_word, unary_word};

/// A longer expression gets a name, so that a shared formula is not written out as a tree.
const LONGEST_INLINE: usize = 1500;
/// NuSMV spells an integer range out value by value. Past this many bits, all numbers are written as words.
const WIDEST_INTEGER: u32 = 14;

/// Only long names or enumerations, each repeated very often, make this much of a model that can be read.
const MOST_BYTES: usize = 256 << 20;

struct SmvWriter<'a> {
    model: &'a Model,
    store: &'a Store,
    word_width: Option<u32>,
    /// Of the nodes that still have a use to come.
    texts: Map<Id, String>,
    uses_to_come: Map<Id, usize>,
    /// Of all the text that is held.
    bytes: usize,
    temporal: Set<Id>,
    enumerations: Map<EnumId, String>,
    sections: String,
    /// They tie each name for a temporal formula to its meaning.
    definitions: Vec<String>,
    helpers: usize,
}

pub fn write(model: &Model, obligation: &Obligation, heading: &str) -> Result<String, String> {
    let store = &obligation.store;
    let query = obligation.refutation();
    let nodes = store.reachable(query.formulas.iter().copied());
    let mut variables = store.variables_in(query.formulas.iter().copied());
    let frames: Vec<_> = query.frames.iter().filter(|frame| variables.binary_search(&frame.signal).is_ok()).collect();
    variables.extend(frames.iter().map(|frame| frame.gate));
    variables.compact_sort();
    variables.dedup();
    let widest = nodes.iter().map(|&id| signed_width(finite(store, store.type_of(id)))).max().unwrap_or(0);
    let word_width = (widest > WIDEST_INTEGER && !store.has_arithmetic()).then_some(widest);
    let (texts, temporal, enumerations, sections, definitions) = Default::default();
    let mut uses_to_come = Map::default();
    for id in nodes.iter().flat_map(|&id| store[id].operands()).chain(query.formulas.iter().copied()) {
        *uses_to_come.entry(id).or_default() += 1;
    }
    let mut writer = SmvWriter {
        model,
        store,
        word_width,
        texts,
        uses_to_come,
        bytes: 0,
        temporal,
        enumerations,
        sections,
        definitions,
        helpers: 0,
    };
    for variable in variables {
        writer.declare(
            if store[variable].is_rigid() { "FROZENVAR" } else { "VAR" },
            &writer.name(variable),
            store[variable].ty,
        );
        writer.check_size()?;
    }
    for frame in frames {
        let signal = writer.name(frame.signal);
        let gate = writer.name(frame.gate);
        let sign = if frame.moves_when { "" } else { "!" };
        writer.line(format_args!("TRANS {sign}{gate} | next({signal}) = {signal};"));
        writer.check_size()?;
    }
    for &id in &nodes {
        writer.translate(id);
        writer.check_size()?;
    }
    writer.declare_constants(&nodes);
    writer.bytes += query.formulas.iter().map(|formula| writer.texts[formula].len()).sum::<usize>();
    writer.check_size()?;
    let SmvWriter { texts, sections, definitions, .. } = writer;
    let conjuncts: Vec<&str> =
        definitions.iter().chain(query.formulas.iter().map(|formula| &texts[formula])).map(String::as_str).collect();
    Ok(format!(
        "-- The guarantee {heading}, written by altl. It is valid exactly when the specification is true:\n\
         -- no trace meets all the premises and fails the goal, which comes last.\n\
         MODULE main\n{sections}LTLSPEC !(\n    {}\n);\n",
        conjuncts.join("\n  & ")
    ))
}

impl SmvWriter<'_> {
    fn check_size(&self) -> Result<(), &'static str> {
        if self.bytes + self.sections.len() > MOST_BYTES {
            Err("the SMV text is past the limit of 256 MB")
        } else {
            Ok(())
        }
    }

    fn line(&mut self, line: std::fmt::Arguments) {
        writeln!(self.sections, "{line}").expect("a string takes any text");
    }

    fn keep(&mut self, id: Id, text: String) {
        self.bytes += text.len();
        self.bytes -= self.texts.insert(id, text).map_or(0, |earlier| earlier.len());
    }

    fn name(&self, variable: VarId) -> String {
        names::variable(self.model, self.store, variable)
    }

    fn number(&self, value: Value) -> String {
        let digits =
            self.word_width.map_or_else(|| value.abs().to_string(), |width| format!("0sd{width}_{}", value.abs()));
        if value < 0 { format!("(-{digits})") } else { digits }
    }

    /// A word is declared with only the bits that it needs, and computed with at the common width.
    fn widened(&self, name: String, ty: Type) -> String {
        let ty = finite(self.store, ty);
        match (ty, self.word_width) {
            (Type::Range(..), Some(width)) if width > signed_width(ty) => {
                format!("extend({name}, {})", width - signed_width(ty))
            }
            _ => name,
        }
    }

    fn value(&self, variable: VarId) -> String {
        self.widened(self.name(variable), self.store[variable].ty)
    }

    fn declare(&mut self, section: &str, name: &str, ty: Type) {
        let ty = finite(self.store, ty);
        let text = match (ty, self.word_width) {
            (Type::Bool, _) => "boolean".into(),
            (Type::Range(low, high), None) => format!("{low}..{high}"),
            (Type::Unbounded(_), _) => if ty.is_real() { "real" } else { "integer" }.into(),
            (Type::Range(..), _) => format!("signed word[{}]", signed_width(ty)),
            (Type::Enum(of), _) => {
                let symbols =
                    self.store.members(of).iter().map(|&code| names::identifier(self.store.symbol_name(code)));
                let spell = || format!("{{{}}}", symbols.collect::<Vec<_>>().join(", "));
                self.enumerations.entry(of).or_insert_with(spell).clone()
            }
        };
        self.line(format_args!("{section} {name} : {text};"));
        if let (Type::Range(low, high), Some(_)) = (ty, self.word_width) {
            let value = self.widened(name.into(), ty);
            self.line(format_args!("INVAR {} <= {value} & {value} <= {};", self.number(low), self.number(high)));
        }
    }

    /// NuSMV knows a symbol only from the type of a variable, or from `CONSTANTS`.
    fn declare_constants(&mut self, nodes: &[Id]) {
        let mut known: Set<u32> = self.enumerations.keys().flat_map(|&of| self.store.members(of)).copied().collect();
        let used = nodes
            .iter()
            .filter_map(|&id| if let Node::Symbol { code, .. } = self.store[id] { Some(code) } else { None });
        let missing: Vec<String> = used
            .filter(|&code| known.insert(code))
            .map(|code| names::identifier(self.store.symbol_name(code)))
            .collect();
        if !missing.is_empty() {
            self.line(format_args!("CONSTANTS {};", missing.join(", ")));
        }
    }

    fn helper_name(&mut self, purpose: &str) -> String {
        self.helpers += 1;
        format!("{purpose}$${}", self.helpers)
    }

    fn helper(&mut self, purpose: &str, ty: Type) -> String {
        let name = self.helper_name(purpose);
        self.declare("VAR", &name, ty);
        self.widened(name, ty)
    }

    fn named(&mut self, text: &str, is_temporal: bool) -> String {
        if is_temporal {
            let name = self.helper("holds", Type::Bool);
            self.bytes += text.len();
            self.definitions.push(format!("G ({name} <-> {text})"));
            return name;
        }
        let name = self.helper_name("part");
        self.line(format_args!("DEFINE {name} := {text};"));
        name
    }

    /// A formula as a plain expression, which a term can hold.
    fn condition(&mut self, formula: Id) -> String {
        if self.temporal.remove(&formula) {
            let name = self.named(&self.texts[&formula].clone(), true);
            self.keep(formula, name);
        }
        self.texts[&formula].clone()
    }

    fn translate(&mut self, id: Id) {
        let node = self.store[id];
        let is_temporal = match node {
            Node::Bounded(bounded, _) | Node::Clocked(bounded, ..) => !bounded.is_counted(),
            Node::Unary(..) | Node::Binary(..) => true,
            _ => node.is_formula() && node.operands().any(|operand| self.temporal.contains(&operand)),
        };
        let mut text = self.text(id);
        if text.len() > LONGEST_INLINE {
            text = self.named(&text, is_temporal);
        } else if is_temporal {
            self.temporal.insert(id);
        }
        self.keep(id, text);
        for operand in node.operands() {
            let uses = self.uses_to_come.get_mut(&operand).expect("every operand is counted");
            *uses -= 1;
            if *uses == 0 {
                self.bytes -= self.texts.remove(&operand).map_or(0, |text| text.len());
            }
        }
    }

    /// With a variable for the number of ticks to the nearest one that decides it, up to one more than the bound.
    fn counted(&mut self, Bounded { operator, steps }: Bounded, clock: &str, a: Id) -> String {
        let sign = if matches!(operator, Unary::Always | Unary::Historically) { "!" } else { "" };
        let decides = format!("{sign}{}", self.condition(a));
        let (own, far) = (self.helper_name("distance"), steps + 1);
        self.line(format_args!("VAR {own} : 0..{far};"));
        let further = |from: &str| {
            format!("case !{clock} : {from}; {decides} : 0; {from} = {far} : {far}; TRUE : {from} + 1; esac")
        };
        if (Bounded { operator, steps }).is_future() {
            self.line(format_args!("TRANS {own} = {};", further(&format!("next({own})"))));
            format!("({sign}({own} <= {steps}))")
        } else {
            self.line(format_args!("INIT {own} = {far};\nTRANS next({own}) = {};", further(&own)));
            format!("({sign}({decides} | {own} < {steps}))")
        }
    }

    fn text(&mut self, id: Id) -> String {
        let ty = self.store.type_of(id);
        let texts = &self.texts;
        let infix = |a, word, b| format!("({} {word} {})", texts[&a], texts[&b]);
        match self.store[id] {
            Node::Bool(value) => value.to_string().to_uppercase(),
            Node::Int(value) => self.number(value.into()),
            Node::Real(real) => fraction(&self.store[real]),
            Node::Symbol { code, .. } => names::identifier(self.store.symbol_name(code)),
            Node::Var(variable) => self.value(variable),
            Node::Atom(a) | Node::Alias(_, a) => texts[&a].clone(),
            Node::Minus(a) => format!("(- {})", texts[&a]),
            Node::Complement(a) | Node::Not(a) => format!("(!{})", texts[&a]),
            // NuSMV's check for division by zero sees no guard in another atom, and takes any word to be possibly 0.
            Node::Apply(Function::Arithmetic(operator @ (Arithmetic::Divide | Arithmetic::Modulo)), a, b)
                if self.word_width.is_some() || !ty.is_unbounded() && self.store.admits(self.store.type_of(b), 0) =>
            {
                let zero = self.number(0);
                let one = self.number(1);
                let divisor = &texts[&b];
                format!("({} {} ({divisor} = {zero} ? {one} : {divisor}))", texts[&a], arithmetic_word(operator))
            }
            Node::Apply(Function::Arithmetic(operator), a, b) => infix(a, arithmetic_word(operator), b),
            Node::Apply(Function::Compare(comparison), a, b) => infix(a, comparison_word(comparison), b),
            Node::Apply(Function::Logic(connective), a, b) | Node::Connect(connective, a, b) => {
                infix(a, connective_word(connective), b)
            }
            Node::Unary(operator, a) => prefix(operator, &texts[&a]),
            Node::Binary(Binary::Until, a, b) => infix(a, "U", b),
            Node::Binary(Binary::Release, a, b) => infix(a, "V", b),
            Node::Binary(Binary::Since, a, b) => infix(a, "S", b),
            Node::Binary(Binary::Triggered, a, b) => infix(a, "T", b),
            Node::Binary(Binary::WeakUntil, a, b) => format!("({} V {})", texts[&b], infix(a, "|", b)),
            Node::Bounded(bounded, a) if bounded.is_counted() => self.counted(bounded, "TRUE", a),
            Node::Clocked(bounded, clock, a) => {
                let clock = self.condition(clock);
                self.counted(bounded, &clock, a)
            }
            Node::Bounded(bounded, a) => {
                let (step, join) = bounded.unfolding();
                let is_temporal = self.temporal.contains(&a);
                let mut a = texts[&a].clone();
                if join.is_some() && a.len() * usize::from(bounded.steps) > LONGEST_INLINE {
                    a = self.named(&a, is_temporal);
                }
                (0..bounded.steps).fold(a.clone(), |rest, _| {
                    let shifted =
                        prefix(step, &if rest.len() > LONGEST_INLINE { self.named(&rest, true) } else { rest });
                    join.map_or_else(
                        || shifted.clone(),
                        |connective| format!("({a} {} {shifted})", connective_word(connective)),
                    )
                })
            }
            Node::Ite { condition, then, otherwise, .. } => {
                let condition = self.condition(condition);
                format!("({condition} ? {} : {})", self.texts[&then], self.texts[&otherwise])
            }
            Node::Next { term, .. } => {
                let term = texts[&term].clone();
                let own = self.helper("next", ty);
                self.line(format_args!("TRANS {own} = next({term});"));
                own
            }
            Node::At { direction, term, condition, default } => {
                let term = texts[&term].clone();
                let default = self.value(default);
                let condition = self.condition(condition);
                let own = self.helper("at", ty);
                if direction == Direction::Future {
                    self.line(format_args!("TRANS {own} = next({condition} ? {term} : {own});"));
                    self.line(format_args!("JUSTICE {condition} | {own} = {default};"));
                } else {
                    self.line(format_args!("INIT {own} = {default};"));
                    self.line(format_args!("TRANS next({own}) = ({condition} ? {term} : {own});"));
                }
                own
            }
        }
    }
}

fn fraction(value: &Number) -> String {
    let (above, below) = value.abs().fraction();
    if value.is_negative() { format!("(-f'{above}/{below})") } else { format!("f'{above}/{below}") }
}

/// An unbounded type as the range that stands in for it, if one does.
fn finite(store: &Store, ty: Type) -> Type {
    let (low, high) = store.bounds(ty);
    if ty.is_unbounded() && !store.has_arithmetic() { Type::Range(low, high) } else { ty }
}

/// The bits that hold a range's values and their negations. 0 for any other type.
fn signed_width(ty: Type) -> u32 {
    let Type::Range(low, high) = ty else { return 0 };
    Value::BITS - low.abs().max(high.abs()).leading_zeros() + 1
}

fn prefix(operator: Unary, operand: &str) -> String {
    format!("({} {operand})", unary_word(operator))
}
