//! Transformation 3: copies of the banded game that only resets link, the last leading to a sink.
//!
//! If no lap through a reset earns, a good play enters each reset's destination once. Between two such
//! resets it only climbs the bands, so (destinations + 1) × bands copies are enough.

use std::collections::{BTreeSet, HashMap};

use super::transformed::check_size;
use super::{Origin, Stage, Transformed};
use crate::budget::Meter;
use crate::game::{
    Edge, EdgeId, Finding, Game, Location, LocationId, MAX_EDGES, MAX_LOCATIONS, OneClock, Role, Subject,
    TargetCost, components,
};
use crate::number::{Extended, Rational};
use crate::solve::solve;

fn restarts(edge: &Edge) -> bool {
    !edge.resets.is_empty() || !edge.wraps.is_empty()
}

/// The stage's preconditions, checked on the result of the dwell stage.
pub fn check_cycles(original: &Game, dwell: &Transformed, meter: &mut Meter<'_>) -> Result<(), Vec<Finding>> {
    let game = &dwell.game;
    let mut component_of = vec![0; game.locations.len()];
    let arcs = game.edges.iter().map(|edge| (edge.source.0, edge.destination.0));
    for (index, component) in components(game.locations.len(), arcs).into_iter().enumerate() {
        component.into_iter().for_each(|location| component_of[location] = index);
    }
    let cyclic = || {
        game.edge_ids().filter(|&id| component_of[game[id].source.0] == component_of[game[id].destination.0])
    };
    let wraps: BTreeSet<EdgeId> =
        cyclic().filter(|&id| !game[id].wraps.is_empty()).filter_map(|id| dwell.edge_origins[id.0]).collect();
    let mut failures: Vec<_> = (wraps.into_iter())
        .map(|edge| {
            let message =
                format!("`reset-free` needs no `wrap` on a cycle, but `{}` is one", original.edge_name(edge));
            Finding::new(
                Subject::Edge(edge),
                message,
                "a wrap can be entered at ever new clock values, so no number of copies is enough",
            )
        })
        .collect();
    if cyclic().any(|id| game[id].cost.is_negative() || game[game[id].source].price.is_negative()) {
        let entered: BTreeSet<_> =
            cyclic().filter(|&id| !game[id].resets.is_empty()).map(|id| game[id].destination).collect();
        for start in entered {
            let name = &game[start].name;
            let problem = match cheapest_lap(game, start, meter) {
                Some(cost) if cost >= Extended::Finite(Rational::ZERO) => continue,
                Some(cost) => {
                    format!("a lap from `{name}` back to a reset into it can cost as little as {cost}")
                }
                None => format!("the budget ran out before the laps through `{name}` were checked"),
            };
            let message = format!("`reset-free` needs non-negative cycles, but {problem}");
            failures.push(Finding::new(
                Subject::Location(start),
                message,
                "the solver itself handles negative cycles directly",
            ));
            if meter.spend(0).is_err() {
                break;
            }
        }
    }
    if failures.is_empty() { Ok(()) } else { Err(failures) }
}

/// The least cost of a play from `(start, 0)` to a reset into `start`, with both players helping.
fn cheapest_lap(game: &Game, start: LocationId, meter: &mut Meter<'_>) -> Option<Extended> {
    let mut lap = game.clone();
    for location in &mut lap.locations {
        let dead_end = Role::Target(TargetCost::Constant(Extended::Infinity));
        location.role = if location.is_target() { dead_end } else { Role::Controller };
    }
    lap.edges.iter_mut().for_each(|edge| edge.uncontrollable = false);
    let finish = lap.add_location(Location::new("", Role::Target(TargetCost::FREE)));
    for edge in lap.edges.iter_mut().filter(|edge| edge.destination == start && !edge.resets.is_empty()) {
        edge.destination = finish;
    }
    let solution = solve(OneClock::derived(&lap), &Rational::ZERO, meter);
    solution.stop.is_none().then(|| solution.values[start.0].at_zero().clone())
}

pub fn reset_free(original: &Game, source: &Transformed) -> Result<Transformed, Vec<Finding>> {
    let (game, outgoing) = (&source.game, source.game.outgoing());
    let entered: BTreeSet<_> = original
        .edges
        .iter()
        .filter(|edge| restarts(edge))
        .map(|edge| (edge.destination, edge.resets.is_empty()))
        .collect();
    let most_copies = (entered.len() + 1).saturating_mul(source.last_band as usize + 1);

    // Copy 0 has every location; each later one only those that a reset from the one before leads to.
    let mut copies: Vec<BTreeSet<LocationId>> = Vec::new();
    let (mut members, mut locations, mut edges) = (game.location_ids().collect::<BTreeSet<_>>(), 1, 0);
    while !members.is_empty()
        && copies.len() < most_copies
        && locations <= MAX_LOCATIONS
        && edges <= MAX_EDGES
    {
        let leaving = || members.iter().flat_map(|member| &outgoing[member.0]).map(|&id| &game[id]);
        (locations, edges) = (locations + members.len(), edges + leaving().count());
        let mut frontier: Vec<_> =
            leaving().filter(|edge| restarts(edge)).map(|edge| edge.destination).collect();
        copies.push(std::mem::take(&mut members));
        while let Some(location) = frontier.pop() {
            if members.insert(location) {
                let staying = outgoing[location.0].iter().map(|&id| &game[id]).filter(|edge| !restarts(edge));
                frontier.extend(staying.map(|edge| edge.destination));
            }
        }
    }
    check_size(Stage::ResetFree, game, locations, edges)?;

    let mut result = Transformed::empty(game, source.warnings.clone());
    result.last_band = source.last_band;
    let each =
        || (0_u32..).zip(&copies).flat_map(|(copy, members)| members.iter().map(move |&id| (id, copy)));
    let mut placed = HashMap::new();
    for (id, copy) in each() {
        let (name, initial) = (format!("{}^{copy}", game[id].name), game[id].initial && copy == 0);
        let origin = Origin { copy: Some(copy), ..source.origins[id.0] };
        placed
            .insert((id, copy), result.add_location(Location { name, initial, ..game[id].clone() }, origin));
    }
    let sink = result.sink();
    for (id, copy) in each() {
        for &edge in &outgoing[id.0] {
            let next = (game[edge].destination, copy + u32::from(restarts(&game[edge])));
            let destination = placed.get(&next).copied().unwrap_or(sink);
            result.add_edge(
                Edge { source: placed[&(id, copy)], destination, ..game[edge].clone() },
                source.edge_origins[edge.0],
            );
        }
    }
    Ok(result)
}
