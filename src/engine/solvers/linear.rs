//! Linear arithmetic as a theory: each atom is a bound for the simplex, and integers are found by splitting.
//!
//! A split is one more atom, whose negation leaves out no integer. So every clause that this theory gives is a plain
//! sum of inequalities, which a checker can add up again.

use super::cone::theory::{Consequence, LitValue, Theory};
use super::simplex::{Bound, Conflict, Delta, Row, Simplex};
use crate::circuit::Lit;
use crate::circuit::linear::{Form, Inequality, Linear, NumberId};
use crate::collections::{CompactSort, Map};
use crate::engine::Fact;
use crate::number::Number;

/// How many atoms of one form, all outside the cone, are passed over in search of one that a bound implies.
const MOST_ATOMS_PASSED: usize = 32;
/// A query gets this many splits on single unknowns before it takes turns with splits on forms.
const PLAIN_SPLITS: usize = 2;
/// Past this, the coefficients of a split make the rows longer than the split is worth.
const LARGEST_SPLIT_COEFFICIENT: i64 = 1 << 20;

/// One on rationals, in the units of the solver.
const WORK_OF_AN_OPERATION: u64 = 2;

struct Atom {
    inequality: Inequality,
    variable: u32,
    /// The lower bound that it sets if it is false, and the upper one if it is true.
    bounds: [Delta; 2],
}

#[derive(Default)]
pub struct LinearTheory {
    pub simplex: Simplex,
    /// By the solver's variable.
    atoms: Vec<Option<Atom>>,
    known: Map<Inequality, Lit>,
    variables: Map<Form, u32>,
    /// For each variable of the simplex, its form, and its atoms from the tightest upper bound on.
    forms: Vec<(Form, Vec<Lit>)>,
    unknowns: Vec<(NumberId, u32)>,
    /// How much of the trail it has seen.
    seen: usize,
    counted: u64,
    /// In this query.
    pub splits: usize,
    /// All that it has proved, if that is wanted.
    pub facts: Option<Vec<Fact>>,
}

impl LinearTheory {
    fn variable(&mut self, form: &Form) -> u32 {
        if let Some(&variable) = self.variables.get(form) {
            return variable;
        }
        let mut row = Row::new();
        if form.len() > 1 {
            row.extend(form.iter().map(|term| (self.variable(&[(term.0, Number::ONE)].into()), term.1.clone())));
            row.compact_sort_by_key(|term| term.0);
        }
        let variable = self.simplex.add_variable(row);
        self.unknowns.extend((form.len() == 1).then(|| (form[0].0, variable)));
        self.forms.push((form.clone(), vec![]));
        self.variables.insert(form.clone(), variable);
        variable
    }

    /// The literal of an inequality. If it has none yet, it takes the variable `unused`.
    pub fn atom(&mut self, inequality: &Inequality, unused: Lit) -> Lit {
        let (inequality, holds) = inequality.atom();
        if let Some(known) = self.known.get(&inequality) {
            return known.is(holds);
        }
        let variable = self.variable(inequality.form());
        let upper = |of: &Inequality| Delta(of.bound().clone(), -&Number::from(of.is_strict()));
        let Delta(lower, infinitesimal) = upper(&inequality.negated());
        let bounds = [Delta(-&lower, -&infinitesimal), upper(&inequality)];
        let place = self.place_among_atoms(variable, &bounds[1]);
        self.forms[variable as usize].1.insert(place, unused);
        self.known.insert(inequality.clone(), unused);
        self.atoms.resize_with(self.atoms.len().max(unused.node() + 1), || None);
        self.atoms[unused.node()] = Some(Atom { inequality, variable, bounds });
        unused.is(holds)
    }

    fn atom_of(&self, lit: Lit) -> &Atom {
        self.atoms[lit.node()].as_ref().expect("it is an atom")
    }

    fn place_among_atoms(&self, variable: u32, upper: &Delta) -> usize {
        self.forms[variable as usize].1.partition_point(|&other| self.atom_of(other).bounds[1] < *upper)
    }

    /// The nearest atom of the same form that a literal implies, if that is still open. It will imply the next.
    fn implied_by(&self, lit: Lit, values: &[LitValue]) -> Option<Lit> {
        let atom = self.atom_of(lit);
        let (tighter, looser) =
            self.forms[atom.variable as usize].1.split_at(self.place_among_atoms(atom.variable, &atom.bounds[1]));
        let is_in_cone = |other: &&Lit| values[other.0 as usize..][..2] != [LitValue::True; 2];
        let nearest = if lit.is_negated() {
            !*tighter.iter().rev().take(MOST_ATOMS_PASSED).find(is_in_cone)?
        } else {
            *looser[1..].iter().take(MOST_ATOMS_PASSED).find(is_in_cone)?
        };
        (values[nearest.0 as usize] == LitValue::Open).then_some(nearest)
    }

    fn note(&mut self, conflict: &[(Lit, Number)]) {
        let Some(facts) = &mut self.facts else { return };
        let part = |(lit, multiplier): &(Lit, Number)| {
            let atom = &self.atoms[lit.node()].as_ref().expect("it is an atom").inequality;
            (if lit.is_negated() { atom.negated() } else { atom.clone() }, multiplier.clone())
        };
        facts.push(Fact(conflict.iter().map(part).collect()));
    }

    fn refuted_by(&mut self, conflict: Conflict) -> Consequence {
        self.note(&conflict);
        Consequence::Conflict(conflict.into_iter().map(|(lit, _)| !lit).collect())
    }

    /// An unknown less the whole parts of its row. One side of a split on that is Gomory's cut, and the other is empty.
    fn cutting_form(&self, unknown: NumberId, variable: u32) -> Option<Linear> {
        let half = &Number::ONE / &2.into();
        let mut form = Linear::from(unknown);
        for (other, coefficient) in self.simplex.row(variable) {
            let other = Linear { terms: self.forms[other as usize].0.to_vec(), constant: Number::ZERO };
            if other.is_integer() {
                form = form.plus(&-&(&coefficient + &half).floor(), &other);
            }
        }
        form.terms.iter().all(|term| term.1.abs() <= LARGEST_SPLIT_COEFFICIENT.into()).then_some(form)
    }

    /// After a model has been found: the value of each unknown, by its index.
    pub fn model(&self) -> Vec<Number> {
        let mut infinitesimal = None;
        let mut model = vec![];
        for &(unknown, variable) in &self.unknowns {
            let Delta(mut value, part) = self.simplex.value(variable);
            if !part.is_zero() {
                value += &(&part * infinitesimal.get_or_insert_with(|| self.simplex.infinitesimal()));
            }
            model.resize(model.len().max(unknown.index() + 1), Number::ZERO);
            model[unknown.index()] = value;
        }
        model
    }
}

fn is_whole(Delta(value, infinitesimal): &Delta) -> bool {
    value.is_integer() && infinitesimal.is_zero()
}

impl Theory for LinearTheory {
    fn consequence(&mut self, trail: &[Lit], values: &[LitValue], work: &mut u64) -> Consequence {
        while let Some(&lit) = trail.get(self.seen) {
            self.seen += 1;
            let Some(Some(atom)) = self.atoms.get(lit.node()) else { continue };
            let bound = Bound { value: atom.bounds[usize::from(!lit.is_negated())].clone(), reason: lit };
            *work += 2;
            if let Err(conflict) = self.simplex.bound(atom.variable, !lit.is_negated(), bound, self.seen - 1) {
                return self.refuted_by(conflict);
            }
            if let Some(implied) = self.implied_by(lit, values) {
                self.note(&[(lit, Number::ONE), (!implied, Number::ONE)]);
                return Consequence::Implies(lit, implied);
            }
        }
        let outcome = self.simplex.check();
        *work += WORK_OF_AN_OPERATION * (self.simplex.work - std::mem::replace(&mut self.counted, self.simplex.work));
        match outcome {
            None => Consequence::Unfinished,
            Some(Ok(())) => Consequence::None,
            Some(Err(conflict)) => self.refuted_by(conflict),
        }
    }

    fn retract(&mut self, len: usize) {
        self.seen = self.seen.min(len);
        self.simplex.retract(len);
    }

    /// What the present values say, which takes no pivot. Between two integers, the side nearer to 0.
    fn phase(&self, variable: usize) -> Option<bool> {
        let Atom { variable, bounds: [lower, upper], .. } = self.atoms.get(variable)?.as_ref()?;
        let value = self.simplex.value(*variable);
        Some(value <= *upper || value < *lower && value.0.is_positive())
    }

    fn split(&mut self, unused: Lit) -> Option<Lit> {
        let is_fractional =
            |&&(unknown, variable): &&(NumberId, u32)| unknown.is_integer() && !is_whole(&self.simplex.value(variable));
        let fractional: Vec<&(NumberId, u32)> = self.unknowns.iter().filter(is_fractional).collect();
        // In turns, so that no unknown waits behind one that can be split for ever.
        let &(unknown, variable) = fractional[(self.splits / 2).checked_rem(fractional.len())?];
        self.splits += 1;
        let cuts = self.splits > PLAIN_SPLITS && self.splits % 2 == 1;
        let form = cuts.then(|| self.cutting_form(unknown, variable)).flatten().unwrap_or_else(|| unknown.into());
        let value_of = |part: fn(Delta) -> Number| {
            form.value(|unknown| part(self.simplex.value(self.variables[&[(unknown, Number::ONE)][..]])))
        };
        let (value, is_just_below) = (value_of(|it| it.0), value_of(|it| it.1).is_negative());
        let below = if is_just_below { &value.ceil() - &Number::ONE } else { value.floor() };
        let split = Inequality::new(&form.minus(&below.into()), false).expect("a constant form is whole");
        Some(self.atom(&split, unused))
    }
}
