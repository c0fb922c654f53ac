//! From single moves to whole plays.

use std::collections::BTreeSet;

use super::curve::Curve;
use super::legality::{Plan, Referee};
use super::one_move::worst_cost;
use super::stride::Watch;
use crate::budget::{Limit, Meter};
use crate::function::Function;
use crate::game::{LocationId, Player, components};

/// For each location, the worst cost of the plays that start there.
pub struct Guarantees<'a> {
    pub(super) referee: &'a Referee<'a>,
    pub(super) functions: Vec<Function>,
    /// The breakpoints of all the functions.
    pub(super) pieces: u64,
}

impl<'a> Guarantees<'a> {
    /// The guarantees of following `plan` for ever.
    ///
    /// They are reached from `+∞` downwards. The controller has no choice left, so a state stays at `+∞` until
    /// every play from it is known to end, and then takes its final value. A state from which the environment
    /// can loop thus never changes. The iteration ends because the constants of the game and the plan share a
    /// denominator: its clock regions form a finite bisimulation, which bounds the length of the plays
    /// from any state that has no endless one.
    pub fn for_ever(referee: &'a Referee<'a>, plan: &Plan, meter: &mut Meter<'_>) -> Result<Self, Limit> {
        let count = referee.game.locations.len();
        let mut guarantees = Self::of(referee, vec![Curve::default().to_function(); count]);
        let predecessors = predecessors(referee, plan);
        let arcs = (0..count).flat_map(|to| predecessors[to].iter().map(move |&from| (from, to)));
        let components = components(count, arcs);
        let mut places = vec![(0, 0); count];
        for (index, component) in components.iter().enumerate() {
            for (rank, &location) in component.iter().enumerate() {
                places[location] = (index, rank);
            }
        }
        for (index, component) in components.iter().enumerate() {
            // Ordered by sweep, then by rank: a location waits for the rest of the sweep before its next turn.
            let mut stale: BTreeSet<(u64, usize)> = (0..component.len()).map(|rank| (0, rank)).collect();
            let mut watch = Watch::new();
            while let Some(&(sweep, rank)) = stale.first() {
                if let Some(fronts) = watch.fronts_before(sweep)
                    && guarantees.stride(plan, component, fronts, meter)?
                {
                    watch.forget();
                    stale.extend((0..component.len()).map(|rank| (sweep, rank)));
                    continue;
                }
                stale.pop_first();
                let location = component[rank];
                let Some(function) = guarantees.revised(plan, location, meter)? else { continue };
                watch.note(sweep, &guarantees.functions[location], &function);
                guarantees.store(location, function, meter)?;
                meter.spend(predecessors[location].len() as u64)?;
                let affected = predecessors[location].iter().map(|&from| places[from]);
                let inside = affected.filter(|&(other, _)| other == index);
                stale.extend(inside.map(|(_, next)| (sweep + u64::from(next <= rank), next)));
            }
        }
        Ok(guarantees)
    }

    pub(super) fn of(referee: &'a Referee<'a>, functions: Vec<Function>) -> Self {
        let pieces = functions.iter().map(|function| function.breakpoints().len() as u64).sum();
        Self { referee, functions, pieces }
    }

    pub fn into_functions(self) -> Vec<Function> {
        self.functions
    }

    /// The location's guarantee with one more move in front, if that differs.
    pub(super) fn revised(
        &self,
        plan: &Plan,
        location: usize,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Function>, Limit> {
        let function =
            worst_cost(self.referee, LocationId(location), &plan[location], &self.functions, meter)?;
        Ok((function != self.functions[location]).then_some(function))
    }

    pub(super) fn store(
        &mut self,
        location: usize,
        function: Function,
        meter: &Meter<'_>,
    ) -> Result<(), Limit> {
        self.pieces += function.breakpoints().len() as u64;
        let old = std::mem::replace(&mut self.functions[location], function);
        self.pieces -= old.breakpoints().len() as u64;
        meter.hold(self.pieces)
    }
}

/// For each location, those from which one move under `plan` may lead to it.
pub(super) fn predecessors(referee: &Referee<'_>, plan: &Plan) -> Vec<Vec<usize>> {
    let game = referee.game;
    let environment = game
        .edge_ids()
        .filter(|&edge| game.owner(edge) == Player::Environment && !game[game[edge].source].is_target());
    let mut predecessors = vec![Vec::new(); game.locations.len()];
    for edge in plan.iter().flatten().filter_map(|choice| choice.edge).chain(environment) {
        predecessors[game[edge].destination.0].push(game[edge].source.0);
    }
    predecessors
}
