//! Warnings about an unfolded network, each once for its place in the source.

use std::collections::{HashMap, HashSet};

use super::{Network, Unfolded};
use crate::game::{
    Constraint, Edge, EdgeId, Finding, Game, Guard, LocationId, Relation, Role, Subject, TargetCost,
};
use crate::number::Extended;
use crate::syntax::{Diagnostic, Parsed, Report, Severity, Span, broken_starts, dead_edge, lifted_deadlines};

/// The warnings for `network`, which has unfolded to `parsed`.
pub fn lint(network: &Network, Parsed { game, map, .. }: &Parsed, unfolded: &Unfolded) -> Vec<Diagnostic> {
    let can_end = game
        .locations
        .iter()
        .any(|it| it.is_target() && it.role != Role::Target(TargetCost::Constant(Extended::Infinity)));
    let mut findings: Vec<Finding> = broken_starts(game).chain(dead_transitions(game, unfolded)).collect();
    if network.processes.len() == 1 {
        findings.extend(lifted_deadlines(game).take(Report::CAPACITY));
    }
    let mut places = HashSet::new();
    let each = findings.into_iter().map(|finding| map.diagnose(Severity::Warning, finding));
    let place = Some(network.objective.span).filter(|span| *span != Span::default());
    let hopeless = Diagnostic::new(Severity::Warning, place, "no play reaches the goal, so the cost is inf");
    each.filter(|warning| places.insert(warning.span)).chain((!can_end).then_some(hopeless)).collect()
}

/// The transitions that can fire in no state that has them.
fn dead_transitions(game: &Game, unfolded: &Unfolded) -> Vec<Finding> {
    // Each with an edge of it, for as long as all of them are dead.
    let mut witnesses: HashMap<_, Option<EdgeId>> = HashMap::new();
    for edge in game.edge_ids().filter(|&edge| !game[game[edge].source].is_target()) {
        let Some(part) = unfolded.moves[edge.0].first() else { continue };
        let witness = witnesses.entry((part.process, part.transition)).or_insert(Some(edge));
        *witness = witness.filter(|_| dead_edge(game, edge).is_some());
    }
    let mut dead: Vec<_> = witnesses.into_values().flatten().collect();
    dead.sort_unstable();
    dead.into_iter().filter_map(|edge| dead_edge(game, edge)).collect()
}

/// The first location whose edges are all the environment's, and where that is not sure to have to move.
pub fn first_idle_environment(game: &Game) -> Option<Subject> {
    let is_idle = |(id, edges): &(LocationId, Vec<EdgeId>)| {
        let location = &game[*id];
        let must_move = |(clock, bound): (_, &_)| {
            let end = Guard(vec![Constraint::new(clock, Relation::Equal, Clone::clone(bound))]);
            let Some(end) = end.and(&location.invariant) else { return true };
            let is_enabled = |edge: &Edge| {
                let arrival = edge.leading_into(&game[edge.destination].invariant);
                arrival.is_some_and(|arrival| arrival.0.iter().chain(&edge.guard.0).all(|it| end.implies(it)))
            };
            edges.iter().any(|&edge| is_enabled(&game[edge]))
        };
        !edges.is_empty()
            && edges.iter().all(|&edge| game.is_interruption(edge))
            && !location.dwell.is_urgent()
            && (location.deadlines().next().is_none() || !location.deadlines().take(64).all(must_move))
    };
    game.location_ids().zip(game.outgoing()).find(is_idle).map(|(id, _)| Subject::Location(id))
}
