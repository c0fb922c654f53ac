//! The game of a network: a location for each state of its processes and variables that a play can reach.
//!
//! | Module | Its job |
//! |---|---|
//! | `moves` | which transitions fire together in a state, and what their updates do |
//! | `locations`, `edges`, `fork`, `listeners` | the same as a game, built as it is asked for |
//! | `reach` | explores that game with zones, whose `ceilings` keep them few |
//! | `unset` | finds the variables that may be read before they have a value |
//! | `errors` | decides whether a play really runs into a fault, and says what made too many states |

mod ceilings;
mod edges;
mod errors;
mod fork;
mod listeners;
mod locations;
mod moves;
mod reach;
mod unset;

use std::sync::Arc;

use super::{Fault, Network};
use crate::budget::{Limit, Meter};
use crate::game::{Edge, EdgeId, Game, LocationId, Semantics};
use crate::number::Rational;
use crate::syntax::{Diagnostic, Parsed, SourceMap, Statement};
pub use errors::broken_start;
use locations::{Kind, Unfolder};
pub use moves::Part;

/// The plays that the game must hold.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Reach {
    /// It holds those of each smaller δ too.
    pub delta: Rational,
    /// Whether those will be asked about, so that a fault in one of them is an error too.
    pub is_range: bool,
    pub semantics: Semantics,
    /// The state in which they start, in place of the network's own. The network must admit it.
    pub start: Option<Vec<i32>>,
    /// The values of the clocks then, where a missing one is 0; or `None` for all values.
    pub clocks: Option<Vec<Rational>>,
}

/// What the locations and edges of an unfolded game stand for.
#[derive(Debug, Clone)]
pub struct Unfolded {
    /// For each location, the network's state cells.
    pub states: Vec<Arc<[i32]>>,
    /// For each location, whether it is only a step within a move of the network, or the end of a play.
    pub is_passage: Vec<bool>,
    /// For each edge, the transitions that fire. An edge that only ends the play has none.
    pub moves: Vec<Arc<[Part]>>,
    /// Whether it has just the sites as its locations, and is right at every state, not only at those in reach.
    pub is_whole: bool,
    /// Whether it has a location that stands for a fault. No play at the δ in question gets there.
    pub has_faults: bool,
    /// Those of the network's `unset` cells that a play may read before it writes them.
    pub read_unset: Vec<usize>,
}

/// Why a state has no moves, or the whole unfolding no end.
enum Halt {
    Fault(Box<Fault>),
    Budget(Limit),
    /// Past the limit of so many of these.
    Size(&'static str, &'static str),
}

impl From<Box<Fault>> for Halt {
    fn from(fault: Box<Fault>) -> Self {
        Self::Fault(fault)
    }
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Self {
        Self::Budget(limit)
    }
}

/// The game in which each state in `reach` has the same plays as in `network`.
///
/// A plain network that starts where it says keeps all its locations and edges, in their order.
pub fn unfold(
    network: &Network,
    reach: &Reach,
    meter: &mut Meter<'_>,
) -> Result<(Parsed, Unfolded), Diagnostic> {
    assert!(!reach.delta.is_negative(), "δ is negative");
    assert!(reach.start.as_ref().is_none_or(|start| network.admits(start)), "the start is no state");
    let mut unfolder = Unfolder::new(network, reach, meter);
    let keeps_all = network.is_plain() && reach.start.is_none();
    let starts = unfolder.starts(keeps_all)?;
    let taken = if keeps_all { unfolder.expand_all() } else { reach::explore(&mut unfolder, &starts) };
    let fault = errors::first_fault(&mut unfolder, &starts, taken.is_ok());
    let taken = match (taken, fault) {
        (Err(_), Some((error, true))) | (Ok(_), Some((error, _))) => return Err(error),
        (Err(halt), _) => return Err(errors::refusal(&unfolder, halt)),
        (Ok(taken), None) => taken,
    };
    let read_unset = unset::read_first(&mut unfolder, &starts, &taken);
    let (parsed, unfolded) = finish(unfolder, &taken, keeps_all);
    Ok((parsed, Unfolded { read_unset, ..unfolded }))
}

/// Keeps the edges that are `taken`, and the locations that they reach.
fn finish(unfolder: Unfolder<'_, '_>, taken: &[bool], keeps_all: bool) -> (Parsed, Unfolded) {
    let mut order: Vec<usize> = (0..taken.len()).filter(|&edge| taken[edge]).collect();
    if keeps_all {
        order.sort_by_key(|&edge| unfolder.moves[edge].first().map_or(usize::MAX, |part| part.transition));
    }
    let mut is_kept: Vec<bool> = unfolder.game.locations.iter().map(|it| keeps_all || it.initial).collect();
    order.iter().for_each(|&edge| is_kept[unfolder.game.edges[edge].destination.0] = true);
    let names: Vec<_> =
        unfolder.game.location_ids().filter(|id| is_kept[id.0]).map(|id| unfolder.name(id)).collect();
    let mut map = SourceMap::default();
    map.edges.extend(order.iter().map(|&edge| Statement::whole(unfolder.span(EdgeId(edge)))));

    let Unfolder { network, game: mut all, nodes, moves, .. } = unfolder;
    let mut unfolded = Unfolded {
        states: Vec::new(),
        is_passage: Vec::new(),
        moves: Vec::new(),
        is_whole: keeps_all,
        has_faults: false,
        read_unset: Vec::new(),
    };
    let (locations, mut edges) = (std::mem::take(&mut all.locations), std::mem::take(&mut all.edges));
    let mut game = Game { move_names: Vec::new(), ..all };
    let mut renamed = vec![LocationId(0); nodes.len()];
    let kept = locations.into_iter().zip(nodes).enumerate().filter(|(index, _)| is_kept[*index]);
    for ((index, (mut location, node)), name) in kept.zip(names) {
        location.name = name;
        renamed[index] = game.add_location(location);
        map.locations.extend(network.sites(&node.state).take(1).map(|site| Statement::whole(site.span)));
        unfolded.has_faults |= matches!(node.kind, Kind::Fault(_));
        unfolded.is_whole &= matches!(node.kind, Kind::State);
        unfolded.is_passage.push(!matches!(node.kind, Kind::State));
        unfolded.states.push(node.state);
    }
    for index in order {
        let ends = [edges[index].source, edges[index].destination].map(|end| renamed[end.0]);
        let edge = std::mem::replace(&mut edges[index], Edge::new(ends[0], ends[1]));
        game.edges.push(Edge { source: ends[0], destination: ends[1], ..edge });
        game.move_names.extend((!network.is_plain()).then(|| all.move_names[index].clone()));
        unfolded.moves.push(moves[index].clone());
    }
    (Parsed { game, map, warnings: Vec::new() }, unfolded)
}
