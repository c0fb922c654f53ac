//! Finds the variables that a play may read before it gives them a value.

use std::collections::BTreeSet;

use super::Halt;
use super::locations::{Kind, Unfolder};
use crate::game::{Edge, LocationId};
use crate::network::machine::Watch;

/// Those of the network's `unset` cells that may be read first, on the edges that are `taken` from `starts`.
pub(super) fn read_first(
    unfolder: &mut Unfolder<'_, '_>,
    starts: &[LocationId],
    taken: &[bool],
) -> Vec<usize> {
    let unset: BTreeSet<_> = unfolder.network.unset.iter().map(|(cell, _)| *cell).collect();
    if unset.is_empty() || unfolder.reach.start.is_some() {
        return Vec::new();
    }
    unfolder.machine.watch = Some(Watch::default());
    let outcome = unfolder.follow(starts, &unset, taken);
    let watch = unfolder.machine.watch.take().unwrap_or_default();
    // If the budget runs out, any of them may be.
    Vec::from_iter(if outcome.is_ok() { watch.read_first } else { unset })
}

impl Unfolder<'_, '_> {
    /// Does again what the plays do, for as long as one of `unset` may not have been written.
    fn follow(&mut self, starts: &[LocationId], unset: &BTreeSet<usize>, taken: &[bool]) -> Result<(), Halt> {
        let mut seen = vec![BTreeSet::new(); self.nodes.len()];
        let mut pending: Vec<_> = starts.iter().map(|&start| (start, unset.clone())).collect();
        while let Some((location, mut unwritten)) = pending.pop() {
            unwritten.retain(|&cell| seen[location.0].insert(cell));
            if unwritten.is_empty() {
                continue;
            }
            self.held += 1 + unwritten.len() as u64 / 4;
            self.enter_watched(location, &unwritten);
            self.read_conditions(location);
            if self.game[location].is_target() {
                continue;
            }
            for edge in self.nodes[location.0].edges.clone().unwrap_or_default().filter(|&edge| taken[edge]) {
                let destination = self.game.edges[edge].destination;
                self.enter_watched(location, &unwritten);
                // The updates of a move that is not settled yet run on the edges that go on from there.
                if !matches!(self.nodes[destination.0].kind, Kind::Branching(_) | Kind::Sent(_)) {
                    let parts = self.moves[edge].clone();
                    _ = self.fire(&parts, &mut Edge::new(location, destination));
                }
                let left = self.machine.watch.as_mut().map(|watch| std::mem::take(&mut watch.unwritten));
                pending.extend(left.map(|left| (destination, left)));
                self.pay(1 + unwritten.len() as u64)?;
                self.meter.hold(self.held + (pending.len() * unwritten.len()) as u64 / 4)?;
            }
        }
        Ok(())
    }

    fn enter_watched(&mut self, location: LocationId, unwritten: &BTreeSet<usize>) {
        self.machine.memory.state.copy_from_slice(&self.nodes[location.0].state);
        if let Some(watch) = &mut self.machine.watch {
            watch.unwritten.clone_from(unwritten);
        }
    }

    /// Evaluates the invariants, the goal and the guards of a state. Their faults are known already.
    fn read_conditions(&mut self, location: LocationId) {
        let network = self.network;
        let state = self.nodes[location.0].state.clone();
        let objective = &network.objective;
        let mut rates = Vec::new();
        for condition in
            network.sites(&state).map(|site| &site.invariant).chain([&objective.goal, &objective.safe])
        {
            _ = self.machine.cases(condition, &network.clocks, &mut rates);
        }
        if self.game[location].is_target() {
            _ = self.machine.amount(&objective.toll);
        } else {
            _ = self.price(&rates);
            _ = self.moves();
        }
    }
}
