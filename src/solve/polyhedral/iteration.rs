//! Applies the operator again and again, revisiting only the locations that a change can affect.

use super::Arena;
use crate::budget::{Limit, Meter};
use crate::game::{LocationId, Player};
use crate::number::{Extended, Rational};
use crate::polyhedron::{HalfSpace, Union};

/// Which bound on the optimal cost an iteration improves.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    /// Each step replaces `V(l)` by `min(V(l), F(V)(l))`, so the winning budgets grow.
    Upper,
    /// Each step replaces `V(l)` by `F(V)(l)`, which must not be less, so they shrink.
    Lower,
}

pub struct Iteration<'a> {
    pub arena: &'a Arena<'a>,
    side: Side,
    pub budgets: Vec<Union>,
    /// For each edge, whether its destination has changed since its source was visited.
    stale: Vec<bool>,
    pending: Vec<bool>,
    size: u64,
    /// If there is one, a cost of `−∞` counts as the least budget in it.
    floor: Option<HalfSpace>,
}

impl<'a> Iteration<'a> {
    pub fn new(arena: &'a Arena<'a>, side: Side, budgets: Vec<Union>) -> Self {
        let game = arena.space.game;
        let pending = game.locations.iter().map(|location| !location.is_target()).collect();
        let size = budgets.iter().map(Union::size).sum();
        Self { arena, side, budgets, stale: vec![true; game.edges.len()], pending, size, floor: None }
    }

    /// From above, with `floor` in place of each `−∞`.
    pub fn with_floor(arena: &'a Arena<'a>, floor: &Rational, meter: &mut Meter<'_>) -> Result<Self, Limit> {
        let floor = HalfSpace::at_most(&arena.space.constant(floor), &arena.space.budget());
        let start = arena.starting_budgets(&Extended::Infinity, meter)?;
        let start =
            start.into_iter().map(|budgets| budgets.floored(&floor, meter)).collect::<Result<_, _>>()?;
        Ok(Self { floor: Some(floor), ..Self::new(arena, Side::Upper, start) })
    }

    /// Sets the winning budgets of `location`, and marks the edges that this affects.
    pub fn store(&mut self, location: usize, budgets: Union) {
        for &edge in &self.arena.incoming[location] {
            self.stale[edge.0] = true;
            self.pending[self.arena.space.game[edge].source.0] = true;
        }
        self.size = self.size + budgets.size() - self.budgets[location].size();
        self.budgets[location] = budgets;
    }

    fn visit(&mut self, index: usize, meter: &mut Meter<'_>) -> Result<(), Limit> {
        let (game, edges, old) = (self.arena.space.game, &self.arena.outgoing[index], &self.budgets[index]);
        let mut changed = None;
        if let Some(operator) = self.arena.operator(LocationId(index), &self.budgets) {
            // The old budgets already stand for the controller's unchanged edges, unless a threat has changed.
            let is_threat_stale =
                edges.iter().any(|&edge| self.stale[edge.0] && game.owner(edge) == Player::Environment);
            let keeps_old = self.side == Side::Upper && !is_threat_stale;
            let fresh = operator.look_ahead(|edge| !keeps_old || self.stale[edge.0], meter)?;
            let fresh = self.floor.iter().try_fold(fresh, |fresh, floor| fresh.floored(floor, meter))?;
            changed = match self.side {
                Side::Upper if old.is_empty() => Some(fresh).filter(|fresh| !fresh.is_empty()),
                Side::Upper if old.includes(&fresh, meter)? => None,
                Side::Upper => {
                    let mut both = old.clone();
                    both.extend(fresh, meter)?;
                    Some(both)
                }
                Side::Lower => (!fresh.includes(old, meter)?).then_some(fresh),
            };
        }
        let changed = changed.map(|budgets| budgets.irredundant(meter)?.merged(meter)).transpose()?;
        meter.hold(self.size + changed.as_ref().map_or(0, Union::size))?;
        edges.iter().for_each(|edge| self.stale[edge.0] = false);
        self.pending[index] = false;
        if let Some(budgets) = changed {
            self.store(index, budgets);
        }
        Ok(())
    }

    /// The locations that wait for a visit.
    pub fn unsettled(&self) -> impl Iterator<Item = LocationId> {
        (0..self.pending.len()).filter(|&index| self.pending[index]).map(LocationId)
    }

    /// For each location, whether neither it nor any that it leads to waits for a visit.
    pub fn settled_for_good(&self) -> Vec<bool> {
        let (game, mut is_settled) = (self.arena.space.game, vec![true; self.pending.len()]);
        for component in &self.arena.components {
            let can_change = |&index: &usize| {
                self.pending[index]
                    || self.arena.outgoing[index].iter().any(|&edge| !is_settled[game[edge].destination.0])
            };
            if component.iter().any(can_change) {
                component.iter().for_each(|&index| is_settled[index] = false);
            }
        }
        is_settled
    }

    /// Takes over the budgets that `other` has settled for good.
    pub fn adopt(&mut self, other: &Self) {
        let is_settled = other.settled_for_good();
        let settled = || (0..is_settled.len()).filter(|&index| is_settled[index]);
        settled().for_each(|index| self.store(index, other.budgets[index].clone()));
        settled().for_each(|index| self.pending[index] = false);
    }

    /// Gives each component in turn up to `sweeps` sweeps, and tells whether all have settled.
    pub fn sweep_all(&mut self, sweeps: usize, meter: &mut Meter<'_>) -> Result<bool, Limit> {
        let arena = self.arena;
        arena
            .components
            .iter()
            .try_fold(true, |all, component| Ok(self.settle(component, sweeps, meter)? && all))
    }

    /// Sweeps once over each component after the first that has not settled.
    pub fn pass_upstream(&mut self, meter: &mut Meter<'_>) -> Result<(), Limit> {
        let components = &self.arena.components;
        let first =
            components.iter().position(|component| component.iter().any(|&index| self.pending[index]));
        let mut later = components.iter().skip(first.map_or(components.len(), |first| first + 1));
        later.try_for_each(|component| self.settle(component, 1, meter).map(drop))
    }

    /// Sweeps over `locations` up to `sweeps` times, and tells whether they have settled.
    pub fn settle(
        &mut self,
        locations: &[usize],
        sweeps: usize,
        meter: &mut Meter<'_>,
    ) -> Result<bool, Limit> {
        for _ in 0..sweeps {
            meter.spend(1 + locations.len() as u64 / 32)?;
            for &location in locations {
                if self.pending[location] {
                    self.visit(location, meter)?;
                }
            }
            if !locations.iter().any(|&location| self.pending[location]) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
