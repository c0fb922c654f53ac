//! Warnings about an unfolded network, each once for its place in the source.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::{Network, Unfolded};
use crate::game::{
    Constraint, Edge, EdgeId, Finding, Game, Guard, LocationId, Relation, Role, Subject, TargetCost,
};
use crate::number::Extended;
use crate::syntax::{
    Diagnostic, LiftedDeadline, Parsed, Report, Severity, Span, broken_starts, dead_edge, lifted_deadlines,
    shortened,
};

/// The warnings for `network`, which has unfolded to `parsed`.
pub fn lint(network: &Network, Parsed { game, map, .. }: &Parsed, unfolded: &Unfolded) -> Vec<Diagnostic> {
    let can_end = game
        .locations
        .iter()
        .any(|it| it.is_target() && it.role != Role::Target(TargetCost::Constant(Extended::Infinity)));
    let mut findings: Vec<Finding> = broken_starts(game).chain(dead_transitions(game, unfolded)).collect();
    if network.processes.len() == 1 && network.has_interruptions() {
        // The edges that end a play are not the model's.
        let is_written = |finding: &Finding| !matches!(finding.subject, Subject::Edge(edge) if unfolded.moves[edge.0].is_empty());
        findings.extend(lifted_deadlines(game).filter(is_written).take(Report::CAPACITY));
    }
    let mut places = HashSet::new();
    let each = findings.into_iter().map(|finding| map.diagnose(Severity::Warning, finding));
    let each = each.chain(lifted_by_processes(network, game, unfolded)).chain(unset_reads(network, unfolded));
    let place = Some(network.objective.span).filter(|span| *span != Span::default());
    let hopeless = Diagnostic::new(Severity::Warning, place, "no play reaches the goal, so the cost is inf");
    each.filter(|warning| places.insert(warning.span)).chain((!can_end).then_some(hopeless)).collect()
}

/// The variables whose first value is our choice, and may matter.
fn unset_reads<'a>(network: &'a Network, unfolded: &'a Unfolded) -> impl Iterator<Item = Diagnostic> + 'a {
    let read = network.unset.iter().filter(|(cell, _)| unfolded.read_unset.binary_search(cell).is_ok());
    read.map(|&(cell, span)| {
        unset_warning(span, &network.program.state[cell].name, network.memory.state[cell])
    })
}

/// For the variable that is declared at `span`, and starts at `first`.
pub fn unset_warning(span: Span, name: &str, first: i32) -> Diagnostic {
    let message =
        format!("`{}` may be read before it is given a value, and is then {first}", shortened(name));
    Diagnostic::warning(span, message)
        .with_hint("its range lacks 0, so it starts at the bound nearest 0; give it an initial value")
}

/// With several processes: each transition that is all that keeps the environment from having to move when time runs
/// out for the transition's own process.
fn lifted_by_processes(network: &Network, game: &Game, unfolded: &Unfolded) -> Vec<Diagnostic> {
    if network.processes.len() == 1 || !game.edges.iter().any(|edge| edge.uncontrollable) {
        return Vec::new();
    }
    let mut warnings = BTreeMap::new();
    for (location, edges) in game.location_ids().zip(game.outgoing()) {
        let mut shares: BTreeMap<usize, Vec<EdgeId>> = BTreeMap::new();
        for edge in edges {
            // A deadline is seldom meant to force a move of the environment that another process starts.
            let count = if game.is_interruption(edge) { 1 } else { usize::MAX };
            for part in unfolded.moves[edge.0].iter().take(count) {
                shares.entry(part.process).or_default().push(edge);
            }
        }
        for (index, edges) in shares {
            if !edges.iter().any(|&edge| game.is_interruption(edge)) {
                continue;
            }
            let process = &network.processes[index];
            let site = &process.sites[unfolded.states[location.0][process.cell] as usize];
            let transition = |edge: EdgeId| {
                unfolded.moves[edge.0].iter().find(|part| part.process == index).map(|part| part.transition)
            };
            let bounds = site.invariant.bounds();
            let clocks = bounds.iter().flat_map(|it| it.clocks()).filter_map(|it| network.clocks[it].in_game);
            for clock in clocks.collect::<BTreeSet<_>>() {
                let is_same = |left, right| transition(left) == transition(right);
                let Some(lifted) = LiftedDeadline::among(game, &edges, clock, is_same) else { continue };
                let Some(own) = transition(lifted.edge()) else { continue };
                warnings.entry((index, own)).or_insert_with(|| {
                    let name = &game.clocks[clock.0];
                    let local = name.strip_prefix(&format!("{}.", process.name)).unwrap_or(name);
                    let Finding { message, hint, .. } = lifted.finding(local, &site.name);
                    Diagnostic::warning(process.transitions[own].span, message).with_hint(hint)
                });
            }
        }
    }
    warnings.into_values().collect()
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
