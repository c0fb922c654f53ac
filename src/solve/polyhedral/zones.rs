//! For each location, one zone that holds every state that a play from the start can reach there.
//!
//! A zone bounds each clock and each difference of clocks (Dill, 1989). Any superset of the reachable states will do,
//! as long as no move leaves it. So bounds are closed, and one that keeps growing is given up.

use std::collections::VecDeque;

use super::{Arena, Scope};
use crate::budget::{Limit, Meter};
use crate::game::{ClockId, Constraint, EdgeId, Game, LocationId, Space};
use crate::number::{Rational, Scalar};
use crate::polyhedron::HalfSpace;

/// How often a location's zone may grow before the bounds that still move are given up.
const PATIENCE: usize = 3;

/// `bounds[i][j]` is the most that clock `i` can exceed clock `j` by. Clock 0 is the constant 0.
#[derive(Clone, PartialEq)]
struct Zone {
    bounds: Vec<Vec<Option<Rational>>>,
}

impl Zone {
    fn point(clocks: &[Rational]) -> Self {
        let values = || std::iter::once(&Rational::ZERO).chain(clocks);
        Self {
            bounds: values().map(|left| values().map(|right| Some(left.minus(right))).collect()).collect(),
        }
    }

    fn indices(&self) -> std::ops::Range<usize> {
        0..self.bounds.len()
    }

    /// Keeps the states with `clock i − clock j ≤ most`, if there are any.
    fn constrain(&mut self, i: usize, j: usize, most: &Rational) -> Option<()> {
        if self.bounds[j][i].as_ref().is_some_and(|back| back.plus(most).is_negative()) {
            return None;
        }
        for (from, to) in self
            .indices()
            .flat_map(|from| (0..self.bounds.len()).map(move |to| (from, to)))
            .collect::<Vec<_>>()
        {
            let through = self.bounds[from][i]
                .as_ref()
                .zip(self.bounds[j][to].as_ref())
                .map(|(a, b)| a.plus(b).plus(most));
            self.bounds[from][to] = through.into_iter().chain(self.bounds[from][to].take()).min();
        }
        Some(())
    }

    /// Keeps the states that `constraint` allows after a shift of up to `slack`, and their borders.
    fn satisfy(
        &mut self,
        Constraint { clock, minus, relation, bound }: &Constraint,
        slack: &Rational,
    ) -> Option<()> {
        let (i, j) = (clock.0 + 1, minus.map_or(0, |minus| minus.0 + 1));
        let slack = if minus.is_some() { &Rational::ZERO } else { slack };
        if relation.bounds_above() {
            self.constrain(i, j, &bound.plus(slack))?;
        }
        if relation.bounds_below() {
            self.constrain(j, i, &slack.minus(bound))?;
        }
        Some(())
    }

    /// Adds the states that waiting leads to, for at most `longest`.
    fn wait(&mut self, longest: Option<Rational>) {
        for row in &mut self.bounds[1..] {
            row[0] = row[0].as_ref().zip(longest.as_ref()).map(|(most, longest)| most.plus(longest));
        }
    }

    /// Gives `clock` any value from `least` to `most`.
    fn set(&mut self, ClockId(clock): ClockId, least: &Rational, most: Option<&Rational>) {
        for other in self.indices().filter(|&other| other != clock + 1) {
            self.bounds[clock + 1][other] =
                self.bounds[0][other].as_ref().zip(most).map(|(bound, most)| bound.plus(most));
            self.bounds[other][clock + 1] = self.bounds[other][0].as_ref().map(|bound| bound.minus(least));
        }
    }

    /// How much room it takes, in the budget's pieces, and how much work one pass over it is.
    fn size(&self) -> u64 {
        1 + self.bounds.iter().flatten().map(|bound| bound.as_ref().map_or(1, Rational::weight)).sum::<u64>()
            / 4
    }

    /// Keeps the states that all of `constraints` allow after a shift of up to `slack`, and tells whether there are any.
    fn satisfies<'a>(
        &mut self,
        constraints: impl IntoIterator<Item = &'a Constraint>,
        slack: &Rational,
        meter: &mut Meter<'_>,
    ) -> Result<bool, Limit> {
        for constraint in constraints {
            let added =
                self.bounds.len().pow(2) as u64 * (constraint.bound.weight() + slack.weight() - 2) / 4;
            meter.spend(self.size() + added)?;
            if self.satisfy(constraint, slack).is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The states that taking the edge can lead to, unless there are none.
    fn after(mut self, space: &Space<'_>, id: EdgeId, meter: &mut Meter<'_>) -> Result<Option<Self>, Limit> {
        let (game, edge) = (space.game, &space.game[id]);
        let (source, shift) = (&game[edge.source], game.perturbation(id, &space.greatest_delta));
        // An interruption can come as late as any edge of the controller.
        self.wait(source.dwell.most.as_ref().map(|most| most.plus(&space.greatest_delta)));
        if !self.satisfies(edge.guard.0.iter().chain(&source.invariant.0), &shift, meter)? {
            return Ok(None);
        }
        edge.resets.iter().for_each(|reset| self.set(reset.clock, &reset.value, Some(&reset.value)));
        edge.wraps.iter().for_each(|&clock| self.set(clock, &Rational::ZERO, Some(&Rational::ONE)));
        let on_arrival = game[edge.destination].invariant.0.iter().filter(|_| shift.is_zero());
        Ok(self.satisfies(on_arrival, &shift, meter)?.then_some(self))
    }

    /// Grows to hold `other` too, and tells whether it had to. Unless it is `patient`, it drops each bound that moves.
    fn grow(&mut self, other: &Self, patient: bool) -> bool {
        let mut has_grown = false;
        for (own, theirs) in self.bounds.iter_mut().flatten().zip(other.bounds.iter().flatten()) {
            if own.as_ref().is_some_and(|own| theirs.as_ref().is_none_or(|theirs| theirs > own)) {
                (*own, has_grown) = (theirs.clone().filter(|_| patient), true);
            }
        }
        has_grown
    }

    fn faces<'a>(&'a self, space: &'a Space<'_>) -> impl Iterator<Item = HalfSpace> {
        let reading = |index: usize| {
            index
                .checked_sub(1)
                .map_or_else(|| space.constant(&Rational::ZERO), |clock| space.clock(ClockId(clock)))
        };
        self.bounds.iter().enumerate().flat_map(move |(i, row)| {
            let bounded = row
                .iter()
                .enumerate()
                .filter_map(move |(j, most)| Some((j, most.as_ref().filter(|_| i != j)?)));
            bounded.map(move |(j, most)| HalfSpace::at_most(&reading(i), &reading(j).raised(most)))
        })
    }
}

/// For each location and clock, whether a play from there can read the clock before it sets it.
fn active_clocks(game: &Game, incoming: &[Vec<EdgeId>]) -> Vec<Vec<bool>> {
    let mut active = vec![vec![false; game.clocks.len()]; game.locations.len()];
    let invariants = game.locations.iter().map(|location| &location.invariant).enumerate();
    let guards = invariants.chain(game.edges.iter().map(|edge| (edge.source.0, &edge.guard)));
    let mut read: Vec<_> = guards
        .flat_map(|(index, guard)| {
            guard.0.iter().flat_map(Constraint::clocks).map(move |clock| (index, clock))
        })
        .collect();
    while let Some((index, clock)) = read.pop() {
        if !std::mem::replace(&mut active[index][clock.0], true) {
            let keeping =
                incoming[index].iter().map(|&edge| &game[edge]).filter(|edge| edge.reset_of(clock).is_none());
            read.extend(keeping.map(|edge| (edge.source.0, clock)));
        }
    }
    active
}

/// The scope of each location, for plays that start in one of `starts` with these `clocks`.
pub fn scopes(
    arena: &Arena<'_>,
    starts: &[LocationId],
    clocks: &[Rational],
    meter: &mut Meter<'_>,
) -> Result<Vec<Option<Scope>>, Limit> {
    let (space, game) = (&arena.space, arena.space.game);
    meter.spend(((game.locations.len() + game.edges.len()) * game.clocks.len()) as u64 / 16)?;
    let (active, mut size) = (active_clocks(game, &arena.incoming), 0);
    let mut zones: Vec<Option<(Zone, usize)>> = vec![None; game.locations.len()];
    let (mut starts, mut arrivals) =
        (starts.iter().map(|&start| (start, Zone::point(clocks))), VecDeque::new());
    while let Some((LocationId(index), mut arrival)) = starts.next().or_else(|| arrivals.pop_front()) {
        // Bounds on a clock that is never read would only add vertices.
        let idle = (0..clocks.len()).filter(|&clock| !active[index][clock]);
        idle.for_each(|clock| arrival.set(ClockId(clock), &Rational::ZERO, None));
        let is_new = zones[index].is_none();
        size += if is_new { arrival.size() } else { 0 };
        meter.spend(arrival.size())?;
        meter.hold(size)?;
        let (zone, growths) = zones[index].get_or_insert_with(|| (arrival.clone(), 0));
        if is_new || zone.grow(&arrival, *growths < PATIENCE * arena.incoming[index].len()) {
            *growths += 1;
            for &edge in &arena.outgoing[index] {
                meter.spend(zone.size())?;
                let Some(next) = zone.clone().after(space, edge, meter)? else { continue };
                meter.hold(size + next.size() * arrivals.len() as u64)?;
                arrivals.push_back((game[edge].destination, next));
            }
        }
    }
    size = 0;
    let scope = |zone: Option<(Zone, usize)>| {
        let Some((mut zone, _)) = zone else { return Ok(None) };
        let entry = space.everything.cut(zone.faces(space), meter)?;
        zone.wait(None);
        let scope = entry
            .zip(space.everything.cut(zone.faces(space), meter)?)
            .map(|(entry, future)| Scope { entry, future });
        size += scope.as_ref().map_or(0, |scope| scope.entry.size() + scope.future.size());
        meter.hold(size).map(|()| scope)
    };
    zones.into_iter().map(scope).collect()
}
