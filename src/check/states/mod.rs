//! The states of an implementation, or of the product of several: how many are reachable, what is wrong with them, and
//! their graph. Fairness, the schedule and the assumptions play no part.

mod flaws;
mod graph;
mod product;

pub use flaws::Flaw;
pub use graph::{Graph, GraphNode, GraphWish};

use super::report::Undecided;
use super::search::Search;
use crate::circuit::StateSpace;
use crate::engine::methods::symbolic::{Bdd, BddResult, Census};
use crate::engine::time_slice::alone;
use crate::number::Number;
use product::Product;

pub struct States {
    pub reachable: Number,
    pub dead_ends: Number,
    pub depth: usize,
    pub flaws: Vec<Flaw>,
    pub graph: Option<Graph>,
}

pub async fn states(search: &mut Search<'_>, wish: Option<&GraphWish>) -> Result<States, Undecided> {
    let model = search.model;
    let mut product = Product::new(model)?;
    let lines = flaws::lines(model);
    let colour = wish.and_then(|wish| wish.colour).unwrap_or_else(|| product.obligation.store.constant(false));
    let conditions = Vec::from_iter(lines.iter().map(|line| line.taken).chain([colour]));
    let state = Vec::from_iter(product.state.iter().map(|it| it.1));
    // A run that is kept apart costs every image, and a plain count of an SMV file needs none.
    let are_needed = wish.is_some() || model.has_interfaces();
    let runs = Vec::from_iter(product.movers.iter().filter(|_| are_needed).map(|&mover| model.block(mover).run));
    let limit = |search: &Search| if search.budget.is_spent() { Undecided::Time(0) } else { Undecided::Memory };
    let query = product.obligation.query(product.premises.iter().copied());
    let space = &StateSpace::new(&query, &state, &runs, &conditions, search.budget.deadline()).ok_or(limit(search))?;
    let work = async |slice| -> BddResult<_> {
        let census = &mut Census::take(space, slice).await?;
        let (dead_ends, all) = (product.dead_ends(census).await?, census.variables());
        let mut dead = Bdd::FALSE;
        for (_, states) in &dead_ends {
            dead = census.sets().or(&dead, states).await?;
        }
        let first = match dead_ends.first() {
            Some((block, states)) => Some((*block, census.list(states, &all, 1).await?.remove(0))),
            None => None,
        };
        let (flaws, deadlocks) = flaws::of_lines(&product, space, census, &lines).await?;
        let graph = match wish {
            Some(wish) => {
                let stuck = census.sets().or(&dead, &deadlocks).await?;
                Some(graph::graph(&product, space, census, wish, &stuck).await?)
            }
            None => None,
        };
        let [reachable, dead_ends] = [&census.reachable, &dead].map(|states| census.count(states, &all));
        Ok((States { reachable, dead_ends, depth: census.depth, flaws, graph }, first))
    };
    let found = alone(&mut search.budget, |slice| Box::pin(work(slice))).await.and_then(Result::ok);
    let (mut states, first) = found.ok_or(limit(search))?;
    if let Some((block, codes)) = first {
        states.flaws.insert(0, flaws::dead_end(search, &mut product, space, block, &codes).await?);
    }
    Ok(states)
}
