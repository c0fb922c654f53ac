//! The edges of the game, made when a play first reaches their source.

use std::fmt::Write;
use std::ops::Range;
use std::sync::Arc;

use super::Halt;
use super::locations::{Endings, Kind, Unfolder};
use super::moves::{Move, Moves, Part, Parts};
use crate::game::{Cases, Constraint, Dwell, Edge, Guard, LocationId, Relation, Role, TooManyCases};
use crate::network::condition::too_many_cases;
use crate::network::{Fault, Network};

/// Edges, each with the transitions that it stands for.
pub(super) type Edges = Vec<(Edge, Parts)>;

impl Unfolder<'_, '_> {
    /// Makes the edges of every location, and marks them all as taken.
    pub(super) fn expand_all(&mut self) -> Result<Vec<bool>, Halt> {
        let mut next = 0;
        while next < self.nodes.len() {
            self.nodes[next].is_reached = true;
            self.edges(LocationId(next))?;
            next += 1;
        }
        Ok(vec![true; self.game.edges.len()])
    }

    /// The edges that leave `source`. If they cannot be worked out, it becomes a fault.
    pub(super) fn edges(&mut self, source: LocationId) -> Result<Range<usize>, Halt> {
        if self.nodes[source.0].edges.is_none() {
            let edges = self.edges_of_state(source);
            self.pay(1)?;
            match edges {
                Ok(edges) => self.attach(source, edges),
                // The play is over in a target, so nothing in its edges can go wrong.
                Err(Halt::Fault(_)) if self.game[source].is_target() => {}
                Err(Halt::Fault(fault)) => self.nodes[source.0].kind = Kind::Fault(fault),
                Err(halt) => return Err(halt),
            }
        }
        Ok(self.nodes[source.0].edges.get_or_insert(0..0).clone())
    }

    pub(super) fn attach(&mut self, source: LocationId, edges: Edges) {
        let (first, network) = (self.game.edges.len(), self.network);
        let is_sent = matches!(self.nodes[source.0].kind, Kind::Sent(_));
        for (edge, parts) in edges {
            // Writing the game out spells the names of both ends at each edge.
            let spelt = self.nodes[source.0].name_bytes + self.nodes[edge.destination.0].name_bytes;
            self.held += 2 + ((edge.guard.0.len() + edge.resets.len()) / 2 + spelt / 400) as u64;
            let (parts, name) = self.move_names.entry(parts).or_insert_with_key(|parts| {
                let name = move_name(network, parts);
                self.held += 2 + (parts.len() + name.len() / 100) as u64;
                (parts[..].into(), name.into())
            });
            self.moves.push(parts.clone());
            let mut name = name.clone();
            if is_sent {
                // Under the move's own name, a play would seem to send the broadcast twice.
                name = format!("the delivery of {name}").into();
                self.held += 1 + (name.len() / 100) as u64;
            }
            self.game.move_names.push(name);
            self.game.edges.push(edge);
        }
        self.nodes[source.0].edges = Some(first..self.game.edges.len());
    }

    fn edges_of_state(&mut self, source: LocationId) -> Result<Edges, Halt> {
        let (network, state, mut edges) = (self.network, self.nodes[source.0].state.clone(), Edges::new());
        self.machine.memory.state.copy_from_slice(&state);
        let Moves { all, is_urgent, timed } = self.moves()?;
        let count = all.len();
        for (number, next) in all.into_iter().enumerate() {
            self.add_move(source, &state, (number, next), &mut edges)?;
            self.pay(1 + edges.len() as u64 / 1024)?;
            self.meter.hold(self.held + 2 * edges.len() as u64)?;
        }
        let location = &mut self.game.locations[source.0];
        if location.is_target() {
            return Ok(edges);
        }
        if is_urgent || network.sites(&state).any(|site| site.is_urgent()) {
            location.dwell = Dwell::URGENT;
        }
        let is_theirs = !edges.is_empty() && edges.iter().all(|(edge, _)| edge.uncontrollable);
        if location.role == Role::Environment || (is_theirs && network.objective.is_turn_based) {
            location.role = Role::Environment;
            edges.iter_mut().for_each(|(edge, _)| edge.uncontrollable = false);
        } else if !is_theirs {
            let forced = self.forced(source, &state, &edges)?;
            self.game.locations[source.0].forced.extend(forced.0);
        }
        if self.reach.delta.is_positive() && !self.game[source].dwell.is_urgent() {
            self.postpone_listeners(source, timed, count, &mut edges)?;
        }
        match self.endings.get(&source) {
            Some(_) if self.game[source].role == Role::Environment => {
                let message = "a query that reads clocks cannot be answered where the environment must move";
                Err(Fault::new(network.objective.span, message).into())
            }
            Some(endings) => {
                let work =
                    endings.goal.0.work_with(&endings.goal.0) + endings.lost.0.work_with(&endings.lost.0);
                self.machine.spend(work.saturating_mul(edges.len()))?;
                Ok(with_endings(source, edges, endings).map_err(too_many_cases(network.objective.span))?)
            }
            None => Ok(edges),
        }
    }

    /// An edge of `source` that says only whose move `parts` are, and whether it is exact.
    pub(super) fn blank_edge(&self, source: LocationId, parts: &[Part]) -> Edge {
        let transitions = || parts.iter().map(|part| part.of(self.network));
        Edge {
            exact: transitions().any(|it| it.exact),
            uncontrollable: !self.network.objective.is_cooperative
                && transitions().any(|it| it.uncontrollable),
            ..Edge::new(source, source)
        }
    }

    fn add_move(
        &mut self,
        source: LocationId,
        state: &Arc<[i32]>,
        (number, Move { parts, mut guard }): (usize, Move),
        edges: &mut Edges,
    ) -> Result<(), Halt> {
        let network = self.network;
        let is_cooperative = network.objective.is_cooperative;
        let mut plain = self.blank_edge(source, &parts);
        let branches = self.branches(&parts)?;
        let is_forked = branches.len() > 1 && !plain.uncontrollable && !is_cooperative;
        let span = parts[0].of(network).span;
        if is_forked {
            let is_urgent = network.sites(state).any(|site| site.is_urgent());
            let (fork, open) = self.fork((source, number), &branches, !plain.exact && !is_urgent)?;
            self.machine.spend(guard.work_with(&open))?;
            (plain.destination, guard) = (fork, guard.and(&open).map_err(too_many_cases(span))?);
        }
        self.machine.spend(guard.work_with(&guard))?;
        if !plain.exact && !plain.uncontrollable {
            guard = guard.seamless().map_err(too_many_cases(span))?;
        }
        if is_forked {
            edges.extend(guard.0.into_iter().map(|guard| (Edge { guard, ..plain.clone() }, parts.clone())));
            return Ok(());
        }
        let count = branches.len();
        branches.into_iter().enumerate().try_for_each(|(index, parts)| {
            let guard = if index + 1 == count { std::mem::take(&mut guard) } else { guard.clone() };
            self.add_outcome(state, plain.clone(), guard, parts, edges)
        })
    }

    /// Adds `edge` once for each case of `guard`, leading to where `parts` lead from `state`.
    pub(super) fn add_outcome(
        &mut self,
        state: &Arc<[i32]>,
        mut edge: Edge,
        mut guard: Cases,
        parts: Parts,
        edges: &mut Edges,
    ) -> Result<(), Halt> {
        self.machine.memory.state.copy_from_slice(state);
        match self.fire(&parts, &mut edge).map(|()| self.door()) {
            Err(fault) => edge.destination = self.add_fault(state, fault),
            Ok(None) => return Ok(()),
            Ok(Some(door)) if door.entry == door.inside => edge.destination = door.inside,
            Ok(Some(door)) => {
                let Some(arrival) = edge.leading_into(&self.game[door.inside].invariant) else {
                    return Ok(());
                };
                guard.0.iter_mut().for_each(|case| case.0.extend_from_slice(&arrival.0));
                edge.destination = door.entry;
            }
        }
        let Some(last) = guard.0.pop() else { return Ok(()) };
        edges.extend(guard.0.into_iter().map(|guard| (Edge { guard, ..edge.clone() }, parts.clone())));
        edges.push((Edge { guard: last, ..edge }, parts));
        self.pay(1)
    }

    /// Where a process makes the environment move, whatever the others can do: its own time has run out, and it has
    /// a part in an enabled move of the environment and in none of the controller's.
    fn forced(&mut self, source: LocationId, state: &[i32], edges: &Edges) -> Result<Cases, Halt> {
        let (network, mut forced) = (self.network, Cases::default());
        if network.processes.len() == 1 || !edges.iter().any(|(edge, _)| edge.uncontrollable) {
            return Ok(forced);
        }
        for (process, site) in network.sites(state).enumerate() {
            self.machine.spend(edges.len())?;
            let is_own = |parts: &Parts| parts.iter().any(|part| part.process == process);
            let of = |theirs: bool| {
                edges.iter().filter(move |(edge, parts)| edge.uncontrollable == theirs && is_own(parts))
            };
            // With no move of the controller that leaves it out, the rule for the whole state says as much.
            if of(true).next().is_none()
                || edges.iter().all(|(edge, parts)| edge.uncontrollable || is_own(parts))
            {
                continue;
            }
            let mut ends = Cases::always();
            if !site.is_urgent() {
                self.machine.memory.state.copy_from_slice(state);
                let own = self.machine.invariant(site, &network.clocks, &mut Vec::new())?;
                let deadlines = own.iter().flat_map(Guard::deadlines);
                ends = Cases(
                    deadlines
                        .map(|(clock, at)| Guard(vec![Constraint::new(clock, Relation::Equal, at.clone())]))
                        .collect(),
                );
            }
            let [theirs, ours] = [true, false]
                .map(|owner| Cases(of(owner).filter_map(|(edge, _)| self.enabling(edge)).collect()));
            self.machine.spend(ends.work_with(&theirs) + theirs.work_with(&ours))?;
            let own = ends.and(&theirs).and_then(|cases| cases.outside(&ours.0));
            let invariant = &self.game[source].invariant;
            own.and_then(|own| {
                let possible = own.0.into_iter().filter(|guard| invariant.clone().and(guard).is_some());
                possible
                    .filter_map(|guard| Guard::default().and(&guard))
                    .try_for_each(|guard| forced.add(guard))
            })
            .map_err(too_many_cases(site.span))?;
        }
        Ok(forced)
    }
}

/// The play ends at the first instant at which the goal holds. Both players get an edge that ends it there: then the
/// controller gains nothing by waiting on, and the other edges need only be kept out of the goal. Likewise the
/// environment can end the play wherever it is not safe.
fn with_endings(
    source: LocationId,
    edges: Edges,
    Endings { goal, lost }: &Endings,
) -> Result<Edges, TooManyCases> {
    let mut all = Edges::new();
    for (edge, parts) in edges {
        let cases = Cases::from(edge.guard.clone()).outside(goal.0.0.iter().chain(&lost.0.0))?;
        let cases = if edge.uncontrollable || edge.exact { cases } else { cases.seamless()? };
        all.extend(cases.0.into_iter().map(|guard| (Edge { guard, ..edge.clone() }, parts.clone())));
    }
    for ((cases, target), uncontrollable) in [(goal, false), (goal, true), (lost, true)] {
        let plain = Edge { uncontrollable, exact: !uncontrollable, ..Edge::new(source, *target) };
        all.extend(
            cases.0.iter().map(|guard| (Edge { guard: guard.clone(), ..plain.clone() }, Parts::new())),
        );
    }
    Ok(all)
}

/// `P: Idle → Busy (e = 2), Q: On → Off`.
fn move_name(network: &Network, parts: &[Part]) -> String {
    let mut name = String::from(if parts.is_empty() { "the query's test" } else { "" });
    for (index, part) in parts.iter().enumerate() {
        name.push_str(if index > 0 { ", " } else { "" });
        network.write_transition(&mut name, part.process, part.transition);
        for (cell, value) in part.selection(network) {
            _ = write!(name, " ({} = {value})", network.program.scratch[cell].name);
        }
    }
    name
}
