//! The states that are drawn, and the steps between them.

use indexmap::IndexMap;

use super::product::Product;
use crate::check::TraceSignals;
use crate::check::simulation::NamedStep;
use crate::circuit::StateSpace;
use crate::engine::methods::symbolic::{Bdd, BddResult, Census};
use crate::logic::Id;
use crate::number::Number;

/// A graph with at most this many states is drawn whole.
const MOST_DRAWN_WHOLE: i64 = 64;
/// Of a larger one, for the initial states and for those after one state, and for all.
const MOST_SUCCESSORS: usize = 12;
const MOST_NODES: usize = 150;

#[derive(Default)]
pub struct GraphWish {
    /// The names of the variables that a node leaves out. States that differ only in those are one node.
    pub hidden: Vec<String>,
    /// For a large graph: the state to start from, and those whose successors are shown.
    pub start: Option<NamedStep>,
    pub expanded: Vec<NamedStep>,
    /// A formula of one step.
    pub colour: Option<Id>,
}

pub struct Graph {
    /// The variables that vary, shown or not.
    pub variables: Vec<String>,
    /// In the order of a breadth-first search.
    pub nodes: Vec<GraphNode>,
    /// From, to, and who moves.
    pub edges: Vec<(usize, usize, String)>,
    pub is_whole: bool,
}

pub struct GraphNode {
    pub values: NamedStep,
    /// The steps from the first nodes.
    pub depth: usize,
    pub is_initial: bool,
    /// Whether it has a dead end or a deadlock.
    pub is_stuck: bool,
    pub is_coloured: bool,
    /// Whether it has successors that are not drawn.
    pub has_more: bool,
}

/// `None` unless the step has a value of its type for each of the variables.
fn codes_of(product: &Product, space: &StateSpace, variables: &[usize], step: &NamedStep) -> Option<Vec<u128>> {
    let signals = TraceSignals::new(product.model, &product.obligation);
    let code = |&index: &usize| {
        let (name, variable) = &product.state[index];
        Some((signals.value(*variable, step.get(name)?).ok()?.to_i128()? - space.words[index].1) as u128)
    };
    variables.iter().map(code).collect()
}

/// The last condition of the space is the colour.
pub async fn graph(
    product: &Product<'_>,
    space: &StateSpace,
    census: &mut Census<'_>,
    wish: &GraphWish,
    stuck: &Bdd,
) -> BddResult<Graph> {
    let (model, reachable, initial) = (product.model, census.reachable.clone(), census.initial.clone());
    let mut varying = vec![];
    for variable in census.variables() {
        varying.extend((census.list(&reachable, &[variable], 2).await?.len() > 1).then_some(variable));
    }
    let shown = Vec::from_iter(varying.iter().copied().filter(|&it| !wish.hidden.contains(&product.state[it].0)));
    let projection = census.project(&reachable, &shown).await?;
    let is_whole = census.count(&projection, &shown) <= Number::from(MOST_DRAWN_WHOLE);
    let most = if is_whole { usize::MAX } else { MOST_SUCCESSORS };
    let coloured = census.meeting(space.conditions[space.conditions.len() - 1], &reachable).await?;
    let codes = |step| codes_of(product, space, &shown, step);
    let mut roots = initial.clone();
    if let Some(start) = wish.start.as_ref().and_then(codes).filter(|_| !is_whole) {
        let start = census.with_codes(&shown, &start);
        roots = Some(census.sets().and(&start, &reachable).await?).filter(|it| !it.is_false()).unwrap_or(roots);
    }
    let expanded = Vec::from_iter(wish.expanded.iter().filter_map(codes));
    let mut alone = vec![];
    for mover in 0..product.movers.len() {
        let mut condition = census.moves(mover);
        for other in (0..product.movers.len())
            .filter(|&other| other != mover)
            .map(|other| !&census.moves(other))
            .collect::<Vec<_>>()
        {
            condition = census.sets().and(&condition, &other).await?;
        }
        alone.push((Some(model.block(product.movers[mover])), condition));
    }
    // What no component does alone, several do together.
    alone.push((None, Bdd::TRUE));
    let mut depths =
        IndexMap::<_, _>::from_iter(census.list(&roots, &shown, most).await?.into_iter().map(|codes| (codes, 0)));
    let (mut nodes, mut labels) = (vec![], IndexMap::<(usize, usize), Vec<String>>::new());
    while let Some((codes, &depth)) = depths.get_index(nodes.len()).map(|(codes, depth)| (codes.clone(), depth)) {
        let (from, cube) = (nodes.len(), census.with_codes(&shown, &codes));
        let states = census.sets().and(&cube, &reachable).await?;
        let is_expanded = is_whole || from == 0 || expanded.contains(&codes);
        let mut has_more = false;
        for (mover, condition) in &alone {
            let next = census.successors(&states, condition).await?;
            let listed = census.list(&next, &shown, most.saturating_add(1)).await?;
            has_more |= listed.len() > most;
            // A component that waits, or a step that changes nothing shown, would put a loop on every node.
            let has_loops = alone.len() == 1 && shown.len() == varying.len();
            for next in listed.into_iter().take(most).filter(|next| has_loops || *next != codes) {
                if is_expanded && depths.len() < MOST_NODES {
                    depths.entry(next.clone()).or_insert(depth + 1);
                }
                let Some(to) = depths.get_index_of(&next) else {
                    has_more = true;
                    continue;
                };
                let changes = |block: &&crate::model::Block| {
                    let changed =
                        shown.iter().zip(codes.iter().zip(&next)).filter(|(_, (before, after))| before != after);
                    changed
                        .map(|it| product.state[*it.0].1)
                        .any(|it| block.outputs.contains(&it) || block.hidden.contains(&it))
                };
                let together =
                    product.movers.iter().map(|&it| model.block(it)).filter(changes).map(|block| &*block.path);
                let label = labels.entry((from, to)).or_default();
                match mover {
                    Some(mover) => label.push(mover.path.clone()),
                    None if label.is_empty() => label.push(Vec::from_iter(together).join("+")),
                    None => {}
                }
            }
        }
        let mut flags = vec![];
        for set in [&initial, stuck, &coloured] {
            flags.push(!census.sets().and(&states, set).await?.is_false());
        }
        let values = product.named(space, &shown, &codes);
        nodes.push(GraphNode {
            values,
            depth,
            is_initial: flags[0],
            is_stuck: flags[1],
            is_coloured: flags[2],
            has_more,
        });
    }
    Ok(Graph {
        variables: varying.into_iter().map(|index| product.state[index].0.clone()).collect(),
        nodes,
        edges: labels.into_iter().map(|((from, to), movers)| (from, to, movers.join(", "))).collect(),
        is_whole,
    })
}
