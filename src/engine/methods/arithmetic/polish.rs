//! Makes a lasso with numbers easy to read: the fewest steps, no drift and no change that it can do without, and then
//! values that are as plain as it allows.

use super::influence::{Constraints, atom_at};
use super::lassos::Lassos;
use crate::circuit::linear::{Linear, NumberId};
use crate::circuit::{Circuit, Lit};
use crate::engine::methods::polish::{Polishing, Side, soft_constraints};
use crate::engine::solvers::Clauses;
use crate::engine::solvers::smt::Exhausted;
use crate::engine::time_slice::Work;
use crate::number::Number;
use crate::policy::{SHORTENING_WITH_NUMBERS, STEADYING_WITH_NUMBERS};

/// A value is rounded to a multiple of one over each of these in turn, until it fits.
const DENOMINATORS: [i64; 9] = [1, 2, 10, 4, 20, 100, 1_000, 10_000, 1_000_000];

pub fn improve<'a>(polishing: Polishing<'a>) -> Work<'a, ()> {
    Box::pin(async move { _ = shorten_and_steady(polishing).await })
}

async fn shorten_and_steady(
    Polishing { circuit, cnf, best, ruled_out, slice }: Polishing<'_>,
) -> Result<(), Exhausted> {
    // Each stage has an allowance of its own here, so that values are made plain even if the stages before run out.
    ruled_out.set(None);
    let known = best.borrow().clone();
    let mut lassos = Lassos::new(circuit, cnf, slice);
    lassos.solver().effort_left = SHORTENING_WITH_NUMBERS.0;
    let is_shortest = loop {
        match lassos.has_one_of(lassos.len() + 1, slice).await {
            Ok(false) if lassos.len() < known.steps.len() => {}
            outcome => break outcome == Ok(true),
        }
    };
    if !is_shortest {
        lassos = Lassos::new(circuit, cnf, slice);
        lassos.find_again(&known, slice).await?;
    }
    best.replace(lassos.lasso());

    // A variable that only names a term follows from the others.
    let Constraints { definitions, .. } = Constraints::of(circuit);
    let free = || circuit.numbers.visible.iter().filter(|visible| !definitions.contains_key(&visible.0));
    let drifts: Vec<Linear> = free().filter_map(|visible| lassos.drifts[visible.0.index()].clone()).collect();
    let cells = |&(number, is_rigid): &(NumberId, bool)| {
        let steps = if is_rigid { &lassos.steps[..1] } else { &lassos.steps };
        Vec::from_iter(steps.iter().map(|own| Linear::from(own[number.index()])))
    };
    let rows: Vec<Vec<Linear>> = free().map(cells).collect();

    lassos.solver().effort_left = STEADYING_WITH_NUMBERS.0;
    _ = steady(&mut lassos, circuit, &drifts, &rows).await;
    lassos.solver().effort_left = u64::MAX;
    best.replace(lassos.lasso());
    let by_step = (0..lassos.len()).flat_map(|step| rows.iter().filter_map(move |row| row.get(step)));
    for term in drifts.iter().chain(by_step) {
        make_plain(&mut lassos, term).await?;
        best.replace(lassos.lasso());
    }
    Ok(())
}

/// Most wanted first: no drift; a number that never changes; the same for a word; and no change at one step.
async fn steady(
    lassos: &mut Lassos<'_>,
    circuit: &Circuit,
    drifts: &[Linear],
    rows: &[Vec<Linear>],
) -> Result<(), Exhausted> {
    let changes = rows.iter().map(|row| Vec::from_iter(row.windows(2).map(|pair| pair[1].minus(&pair[0]))));
    for terms in drifts.iter().map(|drift| vec![drift.clone()]).chain(changes.clone()) {
        prefer_zero(lassos, &terms).await?;
    }
    let bits = Vec::from_iter(circuit.visible.iter().flat_map(|word| &word.bits));
    let is_free = |side: &Side| {
        side.is_ok_and(|(_, bit)| {
            bits[bit].node() < circuit.first_gate() && atom_at(circuit, bits[bit].node()).is_none()
        })
    };
    for pairs in soft_constraints(circuit, lassos.len()).concat() {
        let lit = |side: Side| side.map_or_else(Lit::constant, |(step, bit)| lassos.unrolling.visible[step][bit]);
        let equal = |(a, b)| [vec![!lit(a), lit(b)], vec![lit(a), !lit(b)]];
        let clauses = Vec::from_iter(pairs.into_iter().filter(|pair| is_free(&pair.0)).flat_map(equal));
        let is_met = clauses.iter().all(|clause| clause.iter().any(|&lit| lassos.solver().value(lit)));
        prefer(lassos, clauses, is_met).await?;
    }
    for change in changes.flatten() {
        prefer_zero(lassos, &[change]).await?;
    }
    Ok(())
}

/// Adds the clauses if some lasso meets them, and says whether one does. Either way the last model is a lasso.
async fn prefer(lassos: &mut Lassos<'_>, clauses: Vec<Vec<Lit>>, is_met: bool) -> Result<bool, Exhausted> {
    let solver = lassos.solver();
    let activation = if is_met { Lit::TRUE } else { solver.activation() };
    clauses.into_iter().for_each(|clause| solver.add(clause.into_iter().chain([!activation])));
    let is_possible = is_met || solver.solve([activation]).await?;
    solver.add([activation.is(is_possible)]);
    Ok(is_possible)
}

fn value(lassos: &mut Lassos, term: &Linear) -> Number {
    term.value(|number| lassos.unrolling.clauses.number(number))
}

async fn prefer_zero(lassos: &mut Lassos<'_>, terms: &[Linear]) -> Result<bool, Exhausted> {
    let is_met = terms.iter().all(|term| value(lassos, term).is_zero());
    let sides = terms.iter().flat_map(|term| lassos.solver().equal(term.clone(), Number::ZERO));
    let clauses = sides.map(|side| vec![side]).collect();
    prefer(lassos, clauses, is_met).await
}

/// Fixes a term: at 0 or 1 if it can be, or else at the roundest number near its present value.
async fn make_plain(lassos: &mut Lassos<'_>, term: &Linear) -> Result<(), Exhausted> {
    let now = value(lassos, term);
    let mut candidates = vec![Number::ZERO, Number::ONE];
    for denominator in DENOMINATORS.map(Number::from) {
        let scaled = &now * &denominator;
        let away_from_zero = if scaled.is_negative() { scaled.floor() } else { scaled.ceil() };
        candidates.extend([scaled.trunc(), away_from_zero].map(|whole| &whole / &denominator));
    }
    candidates.push(now);
    for (index, candidate) in candidates.iter().enumerate() {
        if !candidates[..index].contains(candidate)
            && prefer_zero(lassos, &[term.minus(&candidate.clone().into())]).await?
        {
            break;
        }
    }
    Ok(())
}
