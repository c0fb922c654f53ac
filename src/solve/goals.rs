//! What the graph alone says about reaching a target.

use crate::game::{Game, LocationId, Role, TargetCost, distances};
use crate::number::Extended;

/// The targets that cost less than `inf`.
pub fn goals(game: &Game) -> impl Iterator<Item = LocationId> {
    let hopeless = Role::Target(TargetCost::Constant(Extended::Infinity));
    game.location_ids().filter(move |&id| game[id].is_target() && game[id].role != hopeless)
}

/// For each location, whether edges lead from it to one of the [`goals`]. If not, it is worth `inf` throughout.
pub fn leads_to_goal(game: &Game) -> Vec<bool> {
    let edges = game.edges.iter().filter(|edge| !game[edge.source].is_target());
    let backwards = edges.map(|edge| (edge.destination.0, edge.source.0));
    let steps = distances(game.locations.len(), backwards, goals(game).map(|id| id.0));
    steps.iter().map(Option::is_some).collect()
}
