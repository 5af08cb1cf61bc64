//! Sets, and the ways in which a value of one type stands in for one of another.

use super::context::Typing;
use super::values::{Evaluated, SetNode, Sort};
use crate::collections::{CompactSort, Map, Set};
use crate::logic::{Comparison, Connective, Id, Node, Type, Value};
use crate::syntax::{Code, Span};

impl Typing<'_> {
    pub fn describe(&self, sort: Sort) -> &'static str {
        match sort {
            Sort::Scalar(term) => match self.store.type_of(term) {
                Type::Bool => "a Boolean",
                Type::Enum(_) => "a symbol",
                ty if ty.is_real() => "a real",
                _ => "a number",
            },
            Sort::Set(_) => "a set",
            Sort::Array(_) | Sort::Prefix(_) => "an array",
            Sort::Instance(_) => "a module",
            Sort::Ltl(_) => "an LTL formula",
            Sort::Ctl(_) => "a CTL formula",
        }
    }

    pub fn refuse_sort<T>(&mut self, found: Evaluated, wanted: &str) -> Option<T> {
        let before = self.text[..found.span.range().start].trim_end();
        let help = match (found.sort, wanted) {
            (Sort::Scalar(_), "a Boolean") if before.ends_with('!') => "`!` binds tighter than `=`: write `!(x = y)`",
            (Sort::Scalar(_), "a Boolean") if &self.text[found.span.range()] == "running" => {
                "a value named `running` hides the `running` of a process: rename the value"
            }
            (Sort::Scalar(_), "a Boolean") => "compare it, as in `x = 1`",
            (Sort::Scalar(term), "a number") if self.store.type_of(term) == Type::Bool => {
                "`toint(b)` is 1 or 0; for the `a + b mod 2` of older files, write `a xor b`"
            }
            (Sort::Scalar(_), "an integer") => "a real can lie between two integers, and nothing rounds it",
            (Sort::Scalar(_), "a number") => "symbols have no order and no arithmetic, even beside numbers",
            (Sort::Set(_), _) => "a set can be assigned, or stand beside `in`",
            (Sort::Array(_) | Sort::Prefix(_), _) => "take one element, as in `a[0]`",
            (Sort::Instance(_), _) => "name one of its variables, as in `user.state`",
            (Sort::Ltl(_) | Sort::Ctl(_), _) => {
                "temporal operators stand only in an `LTLSPEC` or a `SPEC`, outside values"
            }
            (Sort::Scalar(_), _) => "check the name against its declaration",
        };
        self.problems.error(
            Code::Type,
            found.span,
            format!("this is {}, where {wanted} is needed", self.describe(found.sort)),
            help,
        )
    }

    /// Files from before NuSMV 2.5 write `1` and `0`, also as the values of a `case`.
    fn as_old_boolean(&mut self, term: Id, span: Span) -> Option<Id> {
        let leaf = |this: &mut Self, leaf| match this.store[leaf] {
            Node::Int(digit @ (0 | 1)) => Some(this.truth(digit == 1)),
            _ => None,
        };
        self.map_choices(term, leaf, span).inspect(|_| self.values.old_booleans.push(span))
    }

    pub fn as_boolean(&mut self, term: Id, span: Span) -> Option<Id> {
        if self.store.type_of(term) == Type::Bool { Some(term) } else { self.as_old_boolean(term, span) }
    }

    pub fn need_boolean(&mut self, found: Evaluated) -> Option<Id> {
        let Sort::Scalar(term) = found.sort else { return self.refuse_sort(found, "a Boolean") };
        self.as_boolean(term, found.span).or_else(|| self.refuse_sort(found, "a Boolean"))
    }

    pub fn need_number(&mut self, found: Evaluated) -> Option<Id> {
        match found.sort {
            Sort::Scalar(term) if self.store.type_of(term).is_number() => Some(term),
            _ => self.refuse_sort(found, "a number"),
        }
    }

    pub fn need_integer(&mut self, found: Evaluated) -> Option<Id> {
        let term = self.need_number(found)?;
        if self.store.type_of(term).is_real() { self.refuse_sort(found, "an integer") } else { Some(term) }
    }

    pub fn need_constant(&mut self, found: Evaluated) -> Option<Value> {
        let term = self.need_integer(found)?;
        self.report_fault(found.fault);
        self.constant(term).or_else(|| {
            self.problems.error(Code::Type, found.span, "this is not a constant", "use numbers and `DEFINE`s")
        })
    }

    /// A number as the symbol made of its digits.
    fn as_symbol(&mut self, term: Id, span: Span) -> Option<Id> {
        let leaf = |this: &mut Self, leaf| {
            let (low, high) = this.bounds(leaf);
            // Each choice makes an enumeration of all the values after it.
            this.problems.grow(usize::try_from((high - low).saturating_pow(2)).unwrap_or(usize::MAX), span)?;
            let last = this.symbol(&high.to_string());
            Some((low..high).rfold(last, |rest, value| {
                let is_this = this.compare_with(Comparison::Equal, leaf, value);
                let this_symbol = this.symbol(&value.to_string());
                this.choose(is_this, this_symbol, rest)
            }))
        };
        self.map_choices(term, leaf, span)
    }

    /// The numbers among the values of a symbolic term.
    fn numbers_among(&self, term: Id) -> Vec<Value> {
        let Type::Enum(of) = self.store.type_of(term) else { return vec![] };
        self.store.members(of).iter().filter_map(|&code| self.store.symbol_name(code).parse().ok()).collect()
    }

    /// Two terms as terms of one kind, to be chosen between.
    pub fn unified(&mut self, a: Id, b: Id, span: Span) -> Option<(Id, Id)> {
        let both = match (self.store.type_of(a), self.store.type_of(b)) {
            (Type::Bool, _) | (_, Type::Bool) => self.as_boolean(a, span).zip(self.as_boolean(b, span)),
            (Type::Enum(_), Type::Range(..)) => Some((a, self.as_symbol(b, span)?)),
            (Type::Range(..), Type::Enum(_)) => Some((self.as_symbol(a, span)?, b)),
            (Type::Enum(_), Type::Unbounded(_)) | (Type::Unbounded(_), Type::Enum(_)) => None,
            _ => Some((a, b)),
        };
        both.or_else(|| self.refuse_pair(a, b, span))
    }

    pub fn refuse_pair<T>(&mut self, a: Id, b: Id, span: Span) -> Option<T> {
        let [a, b] = [a, b].map(|term| self.describe(Sort::Scalar(term)));
        self.problems.error(
            Code::Type,
            span,
            format!("one side is {a} and the other {b}"),
            "both sides need the same type",
        )
    }

    /// Unlike `equality`, it lets any symbol meet a number, as the members of one set may.
    fn equal(&mut self, a: Id, b: Id, span: Span) -> Option<Id> {
        let (symbolic, number) = match (self.store.type_of(a), self.store.type_of(b)) {
            (Type::Enum(_), other) if other.is_number() => (a, b),
            (other, Type::Enum(_)) if other.is_number() => (b, a),
            _ => return self.unified(a, b, span).map(|(a, b)| self.compare(Comparison::Equal, a, b)),
        };
        let values = self.numbers_among(symbolic);
        self.problems.grow(values.len(), span)?;
        let both = |value: Value| {
            let digits = self.symbol(&value.to_string());
            let is_symbol = self.compare(Comparison::Equal, symbolic, digits);
            let is_number = self.compare_with(Comparison::Equal, number, value);
            self.and(is_symbol, is_number)
        };
        let cases: Vec<Id> = values.into_iter().map(both).collect();
        Some(self.any(cases))
    }

    /// `a = b`, where a number may meet only an enumeration that has numbers.
    pub fn equality(&mut self, a: Id, b: Id, span: Span) -> Option<Id> {
        let is_pure = |this: &Self, term| {
            matches!(this.store.type_of(term), Type::Enum(_)) && this.numbers_among(term).is_empty()
        };
        let is_number = |this: &Self, term| this.store.type_of(term).is_number();
        if is_number(self, a) && is_pure(self, b) || is_number(self, b) && is_pure(self, a) {
            return self.refuse_pair(a, b, span);
        }
        self.equal(a, b, span)
    }

    pub fn add_set(&mut self, node: SetNode) -> usize {
        self.values.sets.push(node);
        self.values.sets.len() - 1
    }

    pub fn need_set(&mut self, found: Evaluated) -> Option<usize> {
        match found.sort {
            Sort::Set(set) => Some(set),
            Sort::Scalar(term) => Some(self.add_set(SetNode::Single(term))),
            _ => self.refuse_sort(found, "a value or a set"),
        }
    }

    /// A set and all its parts, those first.
    pub fn parts_of(&mut self, set: usize, span: Span) -> Option<Vec<usize>> {
        let mut seen = Set::default();
        let mut pending = vec![set];
        while let Some(part) = pending.pop() {
            if let (true, SetNode::Union(a, b) | SetNode::Choice(_, a, b)) = (seen.insert(part), self.values.sets[part])
            {
                pending.extend([a, b]);
            }
        }
        self.problems.grow(seen.len(), span)?;
        let mut parts = Vec::from_iter(seen);
        parts.compact_sort();
        Some(parts)
    }

    /// That some member has a property, or that all have. `of_range` says it for the members of a range.
    fn over_members(
        &mut self,
        set: usize,
        connective: Connective,
        of_single: impl Fn(&mut Self, Id) -> Option<Id>,
        of_range: impl Fn(&mut Self, Value, Value) -> Option<Id>,
        span: Span,
    ) -> Option<Id> {
        let mut results: Map<usize, Id> = Map::default();
        for part in self.parts_of(set, span)? {
            let result = match self.values.sets[part] {
                SetNode::Single(term) => of_single(self, term)?,
                SetNode::Range(low, high) => of_range(self, low, high)?,
                SetNode::Union(a, b) => self.connect(connective, results[&a], results[&b]),
                SetNode::Choice(condition, a, b) => self.choose(condition, results[&a], results[&b]),
            };
            results.insert(part, result);
        }
        Some(results[&set])
    }

    pub fn is_between(&mut self, term: Id, low: Value, high: Value) -> Id {
        let (least, most) = self.bounds(term);
        let always = self.truth(true);
        let above = if least >= low { always } else { self.compare_with(Comparison::AtLeast, term, low) };
        let below = if most <= high { always } else { self.compare_with(Comparison::AtMost, term, high) };
        self.and(above, below)
    }

    pub fn is_member(&mut self, term: Id, set: usize, span: Span) -> Option<Id> {
        let of_range = |this: &mut Self, low, high| {
            let values = match this.store.type_of(term) {
                ty if ty.is_real() => {
                    this.problems.grow(usize::try_from(high - low).unwrap_or(usize::MAX), span)?;
                    (low..=high).collect()
                }
                ty if ty.is_number() => return Some(this.is_between(term, low, high)),
                Type::Bool => vec![0, 1],
                _ => this.numbers_among(term),
            };
            let values: Vec<Id> = values
                .into_iter()
                .filter(|value| (low..=high).contains(value))
                .map(|value| this.number(value))
                .collect();
            let cases: Option<Vec<Id>> = values.into_iter().map(|value| this.equal(term, value, span)).collect();
            Some(this.any(cases?))
        };
        self.over_members(set, Connective::Or, |this, member| this.equal(term, member, span), of_range, span)
    }

    pub fn is_subset(&mut self, part: usize, whole: usize, span: Span) -> Option<Id> {
        let of_range = |this: &mut Self, low: Value, high| {
            let mut all = this.truth(true);
            for value in low..=high {
                let value = this.number(value);
                let is_in = this.is_member(value, whole, span)?;
                all = this.and(all, is_in);
            }
            Some(all)
        };
        self.over_members(part, Connective::And, |this, member| this.is_member(member, whole, span), of_range, span)
    }

    pub fn prime_set(&mut self, set: usize, span: Span) -> Option<usize> {
        let mut primed: Map<usize, usize> = Map::default();
        for part in self.parts_of(set, span)? {
            let node = match self.values.sets[part] {
                SetNode::Single(term) => SetNode::Single(self.prime(term, span)?),
                range @ SetNode::Range(..) => range,
                SetNode::Union(a, b) => SetNode::Union(primed[&a], primed[&b]),
                SetNode::Choice(condition, a, b) => {
                    SetNode::Choice(self.prime(condition, span)?, primed[&a], primed[&b])
                }
            };
            primed.insert(part, self.add_set(node));
        }
        Some(primed[&set])
    }
}
