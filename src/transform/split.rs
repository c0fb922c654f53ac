//! The unrolling of section 5.4: a component is doubled so that its cheapest location is visited once.
//!
//! Coming back to that location costs at least as much as having waited there, if the controller owns it
//! and may wait, and no edge on the way earns.

use std::collections::HashMap;

use super::transformed::check_size;
use super::{Origin, Stage, Transformed};
use crate::game::{Edge, EdgeId, Finding, Location, LocationId, Role, Subject, components};
use crate::syntax::Report;

/// A cyclic component that can be unrolled.
struct Unrolling {
    cheapest: LocationId,
    members: Vec<LocationId>,
}

/// Unrolls every cyclic component that meets the preconditions. It fails if there are some and none does.
pub fn split(mut result: Transformed) -> Result<Transformed, Vec<Finding>> {
    let outgoing = result.game.outgoing();
    let (mut unrollings, mut obstacles) = (Vec::new(), Vec::<Finding>::new());
    let arcs = result.game.edges.iter().map(|edge| (edge.source.0, edge.destination.0));
    for component in components(result.game.locations.len(), arcs) {
        let mut members: Vec<_> = component.into_iter().map(LocationId).collect();
        members.sort_unstable();
        let leaving = members.iter().flat_map(|member| &outgoing[member.0]).copied();
        let inner: Vec<_> =
            leaving.filter(|&edge| members.binary_search(&result.game[edge].destination).is_ok()).collect();
        if inner.is_empty() {
            continue;
        }
        match cheapest(&result, &members, &inner) {
            Ok(cheapest) => unrollings.push(Unrolling { cheapest, members }),
            Err(_) if obstacles.len() == Report::CAPACITY => {}
            // Bands and copies repeat one obstacle many times.
            Err(obstacle) if obstacles.iter().any(|known| known.subject == obstacle.subject) => {}
            Err(obstacle) => obstacles.push(obstacle),
        }
    }
    if unrollings.is_empty() && !obstacles.is_empty() {
        return Err(obstacles);
    }
    if unrollings.is_empty() {
        let hint = "every location is already visited at most once";
        obstacles.push(Finding::new(
            Subject::Game,
            "`split` changes nothing: the reset-free game has no cycle",
            hint,
        ));
    }
    result.warnings.extend(obstacles);
    let doubled =
        || unrollings.iter().flat_map(|it| it.members.iter().filter(|&&member| member != it.cheapest));
    let edges = result.game.edges.len() + doubled().map(|member| outgoing[member.0].len()).sum::<usize>();
    check_size(Stage::Split, &result.game, result.game.locations.len() + doubled().count(), edges)?;
    result.split_components = unrollings.len();
    let sink = result.sink();
    unrollings.iter().for_each(|unrolling| unroll(&mut result, unrolling, &outgoing, sink));
    Ok(result)
}

/// The location to unroll around. No time passes in an urgent one, so its price does not count.
fn cheapest(source: &Transformed, members: &[LocationId], inner: &[EdgeId]) -> Result<LocationId, Finding> {
    const HINT: &str = "that component is left as it is; the solver itself needs no unrolling";
    let game = &source.game;
    if let Some(&edge) = inner.iter().find(|&&edge| game[edge].cost.is_negative()) {
        let message =
            format!("`split` needs no negative edge cost on a cycle, but `{}` has one", game.edge_name(edge));
        return Err(Finding::new(
            source.edge_origins[edge.0].map_or(Subject::Game, Subject::Edge),
            message,
            HINT,
        ));
    }
    let obstacle = |location: &Location| match location.role {
        Role::Controller if location.dwell.is_free() => None,
        Role::Controller => Some("has a dwell time"),
        _ => Some("is the environment's"),
    };
    let rank =
        |id: &&LocationId| (game[**id].dwell.is_urgent(), &game[**id].price, obstacle(&game[**id]).is_some());
    let best = *members.iter().min_by_key(rank).unwrap_or(&members[0]);
    obstacle(&game[best]).map_or(Ok(best), |obstacle| {
        let message = format!(
            "`split` needs the cheapest location of a cycle to be the controller's and free to wait, but `{}` {obstacle}",
            game[best].name
        );
        Err(Finding::new(source.origins[best.0].subject(), message, HINT))
    })
}

/// The members keep their names for the play before the cheapest location, and get primed copies for after.
fn unroll(
    result: &mut Transformed,
    Unrolling { cheapest, members }: &Unrolling,
    outgoing: &[Vec<EdgeId>],
    sink: LocationId,
) {
    let mut afterwards = HashMap::from([(*cheapest, sink)]);
    for &member in members.iter().filter(|&member| member != cheapest) {
        let copy = Location { initial: false, ..result.game[member].clone() };
        afterwards
            .insert(member, result.add_location(copy, Origin { unrolled: true, ..result.origins[member.0] }));
    }
    for &member in members {
        for &id in &outgoing[member.0] {
            let edge = result.game[id].clone();
            let destination = afterwards.get(&edge.destination).copied().unwrap_or(edge.destination);
            if member == *cheapest {
                result.game.edges[id.0].destination = destination;
            } else {
                result.add_edge(
                    Edge { source: afterwards[&member], destination, ..edge },
                    result.edge_origins[id.0],
                );
            }
        }
    }
}
