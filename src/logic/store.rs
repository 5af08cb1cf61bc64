//! One context of interned nodes: equal trees get one id, so a formula that is exponential as a tree stays small.
//!
//! Operands are interned before their parents. Passes therefore loop over [`Store::reachable`] and never recurse.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};

use super::types::{Domain, MAX_MAGNITUDE};
use super::{EnumId, Function, Id, Node, RealId, Type, Unbounded, Value, VarId};
use crate::collections::{Map, Set};
use crate::number::Number;

/// The top level or a component, numbered by the model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct BlockId(pub usize);

impl BlockId {
    pub const TOP: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    /// A port, a wire or a `var`.
    Signal,
    Param,
    /// The default of this term.
    Default(Id),
    /// Whether this component takes a step.
    Run(BlockId),
    /// True from the last state of a finite trace on.
    Tail,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Variable {
    pub name: String,
    pub ty: Type,
    pub role: Role,
    /// The outermost block that can name it.
    pub owner: BlockId,
}

impl Variable {
    pub fn is_rigid(&self) -> bool {
        matches!(self.role, Role::Param | Role::Default(_))
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Store {
    nodes: IndexSet<Node, FxBuildHasher>,
    types: Vec<Type>,
    variables: Vec<Variable>,
    symbols: IndexSet<String>,
    /// The codes of each enumeration's symbols, sorted.
    enums: IndexSet<Vec<u32>>,
    defaults: Map<(BlockId, Node), VarId>,
    reals: IndexSet<Number, FxBuildHasher>,
    /// Only if no term calculates with unbounded data.
    pub(super) domain: Option<Domain>,
    /// The names of variables and symbols that are shown in quotes.
    pub quoted: Set<String>,
}

impl std::ops::Index<Id> for Store {
    type Output = Node;

    fn index(&self, id: Id) -> &Node {
        &self.nodes[id.0 as usize]
    }
}

impl std::ops::Index<VarId> for Store {
    type Output = Variable;

    fn index(&self, variable: VarId) -> &Variable {
        &self.variables[variable.0 as usize]
    }
}

impl std::ops::Index<RealId> for Store {
    type Output = Number;

    fn index(&self, real: RealId) -> &Number {
        &self.reals[real.0 as usize]
    }
}

impl Store {
    /// Interns a well-typed node exactly as it is.
    pub fn add(&mut self, node: Node) -> Id {
        let (index, is_new) = self.nodes.insert_full(node);
        if is_new {
            let ty = self.infer(node);
            self.types.push(ty);
        }
        Id(index as u32)
    }

    pub fn find(&self, node: Node) -> Option<Id> {
        self.nodes.get_index_of(&node).map(|index| Id(index as u32))
    }

    /// Interns a `next`, `@F`, `@P` or `ite`, with the default that its block keeps for that tree.
    pub fn add_with_default(&mut self, block: BlockId, term: impl Fn(VarId) -> Node) -> Id {
        let tree = term(VarId(u32::MAX));
        if let Some(&default) = self.defaults.get(&(block, tree)) {
            return self.add(term(default));
        }
        let default = VarId(self.variables.len() as u32);
        let id = self.add(term(default));
        self.defaults.insert((block, tree), default);
        let name = format!("default_{}", self.defaults.len());
        self.declare(Variable { name, ty: self.type_of(id), role: Role::Default(id), owner: block });
        id
    }

    /// A constant of type `real`.
    pub fn real(&mut self, value: Number) -> Id {
        let index = self.reals.insert_full(value).0;
        self.add(Node::Real(RealId(index as u32)))
    }

    /// The value of a term that is a constant by itself.
    pub fn literal(&self, term: Id) -> Option<Number> {
        match self[term] {
            Node::Bool(value) => Some(value.into()),
            Node::Int(value) => Some(value.into()),
            Node::Real(real) => Some(self[real].clone()),
            Node::Symbol { code, .. } => Some(code.into()),
            _ => None,
        }
    }

    pub fn has_unbounded_variables(&self) -> bool {
        self.variables.iter().any(|variable| variable.ty.is_unbounded())
    }

    pub fn declare(&mut self, variable: Variable) -> VarId {
        self.variables.push(variable);
        VarId(self.variables.len() as u32 - 1)
    }

    pub fn enumeration<'a>(&mut self, names: impl IntoIterator<Item = &'a str>) -> EnumId {
        let mut codes: Vec<u32> =
            names.into_iter().map(|name| self.symbols.insert_full(name.into()).0 as u32).collect();
        codes.sort_unstable();
        codes.dedup();
        EnumId(self.enums.insert_full(codes).0 as u32)
    }

    /// For a store that has none yet. Each symbol keeps its code, and each enumeration its id.
    pub fn copy_enumerations_of(&mut self, other: &Self) {
        (self.symbols, self.enums) = (other.symbols.clone(), other.enums.clone());
    }

    pub fn members(&self, enumeration: EnumId) -> &[u32] {
        &self.enums[enumeration.0 as usize]
    }

    pub fn enumerations(&self) -> impl Iterator<Item = EnumId> + use<> {
        (0..self.enums.len() as u32).map(EnumId)
    }

    pub fn symbol_name(&self, code: u32) -> &str {
        &self.symbols[code as usize]
    }

    pub fn symbols(&self) -> impl Iterator<Item = &str> {
        self.symbols.iter().map(String::as_str)
    }

    pub fn symbol_code(&self, name: &str) -> Option<u32> {
        self.symbols.get_index_of(name).map(|code| code as u32)
    }

    pub fn type_of(&self, id: Id) -> Type {
        self.types[id.0 as usize]
    }

    /// The least and the greatest value of a type. An enumeration may skip values in between. For an unbounded
    /// type, those of the range that stands in for it, or else two that lie beyond every range.
    pub fn bounds(&self, ty: Type) -> (Value, Value) {
        match ty {
            Type::Bool => (0, 1),
            Type::Range(low, high) => (low, high),
            Type::Unbounded(_) => self.domain.as_ref().map_or((-MAX_MAGNITUDE, MAX_MAGNITUDE), |domain| domain.range),
            Type::Enum(enumeration) => {
                let codes = self.members(enumeration);
                (codes[0].into(), codes[codes.len() - 1].into())
            }
        }
    }

    pub fn admits(&self, ty: Type, value: Value) -> bool {
        let (low, high) = self.bounds(ty);
        (matches!(ty, Type::Unbounded(_)) || (low..=high).contains(&value))
            && !matches!(ty, Type::Enum(of) if self.members(of).binary_search(&(value as u32)).is_err())
    }

    pub fn admits_number(&self, ty: Type, value: &Number) -> bool {
        match ty {
            Type::Unbounded(_) => ty.is_real() || value.is_integer(),
            _ => value.to_i128().is_some_and(|value| self.admits(ty, value)),
        }
    }

    /// The value to show where any would do: the one nearest to zero.
    pub fn plain_value(&self, ty: Type) -> Value {
        let (low, high) = self.bounds(ty);
        0.clamp(low, high)
    }

    pub(super) fn ids(&self) -> impl Iterator<Item = Id> + use<> {
        (0..self.nodes.len() as u32).map(Id)
    }

    /// The roots and everything under them, operands first.
    pub fn reachable(&self, roots: impl IntoIterator<Item = Id>) -> Vec<Id> {
        let mut seen = Set::default();
        let mut pending: Vec<Id> = roots.into_iter().collect();
        while let Some(id) = pending.pop() {
            if seen.insert(id) {
                pending.extend(self[id].operands());
            }
        }
        let mut ids: Vec<Id> = seen.into_iter().collect();
        ids.sort_unstable();
        ids
    }

    /// The variables that the roots read, defaults included, in order of declaration.
    pub fn variables_in(&self, roots: impl IntoIterator<Item = Id>) -> Vec<VarId> {
        let mut variables: Vec<_> = self.reachable(roots).into_iter().filter_map(|id| self[id].variable()).collect();
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    fn infer(&mut self, node: Node) -> Type {
        let bounds = |id| self.bounds(self.type_of(id));
        match node {
            Node::Int(value) => Type::Range(value.into(), value.into()),
            Node::Real(_) => Type::Unbounded(Unbounded::Real),
            Node::Symbol { of, .. } => Type::Enum(of),
            Node::Var(variable) => self[variable].ty,
            Node::Minus(a @ b)
            | Node::Apply(Function::Arithmetic(_), a, b)
            | Node::Ite { then: a, otherwise: b, .. }
                if self.type_of(a).is_unbounded() || self.type_of(b).is_unbounded() =>
            {
                self.type_of(a).widened(self.type_of(b))
            }
            Node::Minus(a) => Type::Range(-bounds(a).1, -bounds(a).0),
            Node::Apply(Function::Arithmetic(operator), a, b) => {
                let (low, high) = operator.range(bounds(a), bounds(b)).expect("the model refuses wider terms");
                Type::Range(low, high)
            }
            Node::Next { term, .. } | Node::At { term, .. } => self.type_of(term),
            Node::Ite { then, otherwise, .. } => match (self.type_of(then), self.type_of(otherwise)) {
                (Type::Range(a, b), Type::Range(c, d)) => Type::Range(a.min(c), b.max(d)),
                (Type::Enum(a), Type::Enum(b)) if a != b => {
                    let mut codes = [self.members(a), self.members(b)].concat();
                    codes.sort_unstable();
                    codes.dedup();
                    Type::Enum(EnumId(self.enums.insert_full(codes).0 as u32))
                }
                (ty, _) => ty,
            },
            _ => Type::Bool,
        }
    }
}
