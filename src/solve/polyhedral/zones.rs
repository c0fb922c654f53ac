//! For each location, one zone that holds every state that a play from the start can reach there.
//!
//! Any superset of the reachable states will do, as long as no move leaves it. So a bound that keeps growing is given
//! up.

use std::collections::VecDeque;

use super::{Arena, Scope};
use crate::budget::{Limit, Meter};
use crate::game::{ClockId, Constraint, EdgeId, Game, LocationId, Space, Ticks, Zone};
use crate::number::Rational;
use crate::polyhedron::HalfSpace;

/// How often a location's zone may grow before the bounds that still move are given up.
const PATIENCE: usize = 3;

fn faces<'a>(zone: &'a Zone, space: &'a Space<'_>, ticks: &'a Ticks) -> impl Iterator<Item = HalfSpace> {
    zone.faces(ticks).map(|(pair, most)| {
        let [left, right] =
            pair.map(|clock| clock.map_or_else(|| space.constant(&Rational::ZERO), |it| space.clock(it)));
        HalfSpace::at_most(&left, &right.raised(&most))
    })
}

/// For each location and clock, whether a play from there can read the clock before it sets it.
fn active_clocks(game: &Game, incoming: &[Vec<EdgeId>]) -> Vec<Vec<bool>> {
    let mut active = vec![vec![false; game.clocks.len()]; game.locations.len()];
    let invariants = game.locations.iter().map(|location| &location.invariant).enumerate();
    let forced =
        (0..).zip(&game.locations).flat_map(|(index, it)| it.forced.iter().map(move |guard| (index, guard)));
    let guards = invariants.chain(forced).chain(game.edges.iter().map(|edge| (edge.source.0, &edge.guard)));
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

/// The scope of each location, for plays that start in one of `starts` with these `clocks`, and δ up to `delta`.
pub fn scopes(
    arena: &Arena<'_>,
    (starts, clocks): (&[LocationId], &[Rational]),
    delta: &Rational,
    meter: &mut Meter<'_>,
) -> Result<Vec<Option<Scope>>, Limit> {
    let (space, game) = (&arena.space, arena.space.game);
    meter.spend(((game.locations.len() + game.edges.len()) * game.clocks.len()) as u64 / 16)?;
    let (active, mut size) = (active_clocks(game, &arena.incoming), 0);
    let ticks = &Ticks::fitting(game.times().chain(clocks).chain([delta]));
    let mut zones: Vec<Option<(Zone, usize)>> = vec![None; game.locations.len()];
    let (mut starts, mut arrivals) =
        (starts.iter().map(|&start| (start, Zone::point(clocks, ticks))), VecDeque::new());
    while let Some((LocationId(index), mut arrival)) = starts.next().or_else(|| arrivals.pop_front()) {
        if !arena.has_hope[index] {
            continue;
        }
        // Bounds on a clock that is never read would only add vertices.
        let idle = (0..clocks.len()).filter(|&clock| !active[index][clock]);
        idle.for_each(|clock| arrival.free(ClockId(clock)));
        let is_new = zones[index].is_none();
        size += if is_new { arrival.size() } else { 0 };
        meter.spend(arrival.size())?;
        meter.hold(size)?;
        let (zone, growths) = zones[index].get_or_insert_with(|| (arrival.clone(), 0));
        if is_new || zone.grow(&arrival, *growths < PATIENCE * arena.incoming[index].len()) {
            *growths += 1;
            let staying = zone.clone().staying(&game.locations[index], delta, ticks);
            for &edge in &arena.outgoing[index] {
                meter.spend(staying.work(game, edge))?;
                let Some(next) = staying.after(game, edge, delta, ticks) else { continue };
                meter.hold(size + next.size() * arrivals.len() as u64)?;
                arrivals.push_back((game[edge].destination, next));
            }
        }
    }
    size = 0;
    let scope = |zone: Option<(Zone, usize)>| {
        let Some((mut zone, _)) = zone else { return Ok(None) };
        let entry = space.everything.cut(faces(&zone, space, ticks), meter)?;
        zone.wait(&Rational::ZERO, None, ticks);
        let scope = entry
            .zip(space.everything.cut(faces(&zone, space, ticks), meter)?)
            .map(|(entry, future)| Scope { entry, future });
        size += scope.as_ref().map_or(0, |scope| scope.entry.size() + scope.future.size());
        meter.hold(size).map(|()| scope)
    };
    zones.into_iter().map(scope).collect()
}
