//! Exactly where the plays of a strategy can get, whatever the environment does.

use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};

use super::cells::CellRule;
use super::onward::{Delays, after_update, after_waiting};
use super::{RuleId, Rulebook};
use crate::budget::{Limit, Meter};
use crate::game::{Action, EdgeId, Game, LocationId, Player, Role, Space};
use crate::number::Rational;
use crate::play::State;
use crate::polyhedron::{Affine, Polyhedron, Union};

/// What happens in some play of a strategy.
#[derive(Debug, Default)]
pub struct Course {
    /// The locations that are entered, those that take the fewest moves first.
    pub locations: Vec<LocationId>,
    /// The rules that are applied.
    pub rules: BTreeSet<RuleId>,
    /// For each perturbed edge that is taken, the clock values at which it really fires.
    pub firings: BTreeMap<EdgeId, Union>,
}

/// Where a search gets its rules from. They must be legal.
pub(super) trait Guide {
    /// For each phase but the last, the number of moves after which it is over.
    fn phase_ends(&self) -> Vec<u64>;

    /// The rules of `location` in `phase`, over cells, each with its index.
    fn rules(
        &mut self,
        space: &Space<'_>,
        phase: usize,
        location: LocationId,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<(usize, CellRule)>, Limit>;
}

/// The course of the plays from `starts`. The rules must be legal.
pub fn follow(
    game: &Game,
    mut rules: Rulebook<'_>,
    starts: &[State],
    meter: &mut Meter<'_>,
) -> Result<Course, Limit> {
    follow_guide(game, &mut rules, starts, meter)
}

pub(super) fn follow_guide(
    game: &Game,
    guide: &mut impl Guide,
    starts: &[State],
    meter: &mut Meter<'_>,
) -> Result<Course, Limit> {
    let mut search = Search {
        space: Space::at(game, &game.delta),
        outgoing: game.outgoing(),
        phase_ends: guide.phase_ends(),
        guide,
        visited: HashMap::new(),
        is_entered: vec![false; game.locations.len()],
        queue: VecDeque::new(),
        held: 0,
        course: Course::default(),
    };
    for State { location, clocks } in starts {
        let point = search.space.everything.cut(search.space.exactly(clocks), meter)?;
        search.enter(Position { location: *location, played: 0 }, point.into(), meter)?;
    }
    while let Some((position, points)) = search.queue.pop_front() {
        search.expand(position, &points, meter)?;
    }
    Ok(search.course)
}

/// All that a strategy sees of a play, besides the clocks.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Position {
    location: LocationId,
    /// The moves so far. They are no longer counted once the last phase has begun.
    played: u64,
}

struct Search<'a, AnyGuide> {
    space: Space<'a>,
    outgoing: Vec<Vec<EdgeId>>,
    guide: &'a mut AnyGuide,
    phase_ends: Vec<u64>,
    visited: HashMap<Position, Union>,
    is_entered: Vec<bool>,
    queue: VecDeque<(Position, Polyhedron)>,
    held: u64,
    course: Course,
}

impl<AnyGuide: Guide> Search<'_, AnyGuide> {
    fn enter(&mut self, position: Position, points: Union, meter: &mut Meter<'_>) -> Result<(), Limit> {
        let location = position.location;
        for piece in points {
            if !self.is_entered[location.0] {
                self.is_entered[location.0] = true;
                self.course.locations.push(location);
            }
            let visited = self.visited.entry(position).or_default();
            if self.space.game[location].is_target() || visited.covers(&piece, meter)? {
                continue;
            }
            visited.insert(piece.clone(), meter)?;
            // It is held once as visited, and once in the queue.
            self.held += 2 * piece.size();
            meter.hold(self.held)?;
            self.queue.push_back((position, piece));
        }
        Ok(())
    }

    fn expand(&mut self, position: Position, from: &Polyhedron, meter: &mut Meter<'_>) -> Result<(), Limit> {
        let location = position.location;
        let here = &self.space.game[location];
        if here.role == Role::Environment {
            let least = self.space.constant(&here.dwell.least);
            let most = here.dwell.most.as_ref().map(|most| self.space.constant(most));
            return self.environment_moves(position, from, &Delays { least, most }, meter);
        }
        let phase = self.phase_ends.partition_point(|&end| end <= position.played);
        for (index, CellRule { cell, action }) in self.guide.rules(&self.space, phase, location, meter)? {
            meter.spend(cell.size())?;
            let Some(from) = from.intersection(&cell, meter)? else { continue };
            self.course.rules.insert(RuleId { phase, location, index });
            match action {
                Action::Take(edge, delay) => self.propose(position, &from, edge, delay, meter)?,
                Action::SitStill => self.sit_still(position, &from, meter)?,
            }
        }
        Ok(())
    }

    fn propose(
        &mut self,
        position: Position,
        from: &Polyhedron,
        edge: EdgeId,
        delay: Affine,
        meter: &mut Meter<'_>,
    ) -> Result<(), Limit> {
        let game = self.space.game;
        let shift = self.space.constant(&game.perturbation(edge, &game.delta));
        let earliest = delay.clone().minus(&shift);
        let latest = delay.plus(&shift);
        let delays = Delays { least: earliest, most: Some(latest.clone()) };
        let firing = after_waiting(&self.space, from, &delays, meter)?;
        if game.is_perturbed(edge) {
            self.held += firing.size();
            self.course.firings.entry(edge).or_default().extend(firing.clone(), meter)?;
        }
        self.fire(position, edge, firing, meter)?;
        self.environment_moves(position, from, &self.up_to(latest), meter)
    }

    fn sit_still(
        &mut self,
        position: Position,
        from: &Polyhedron,
        meter: &mut Meter<'_>,
    ) -> Result<(), Limit> {
        let edges = &self.outgoing[position.location.0];
        for timeout in self.space.timeouts(position.location, edges, &self.space.everything, meter)? {
            let delays = self.up_to(timeout.delay);
            for from in timeout.ends.before(&timeout.waiting, from, meter)? {
                self.environment_moves(position, &from, &delays, meter)?;
            }
        }
        Ok(())
    }

    fn up_to(&self, most: Affine) -> Delays {
        Delays { least: self.space.constant(&Rational::ZERO), most: Some(most) }
    }

    /// Takes each of the environment's edges after each of `delays` that enables it.
    fn environment_moves(
        &mut self,
        position: Position,
        from: &Polyhedron,
        delays: &Delays,
        meter: &mut Meter<'_>,
    ) -> Result<(), Limit> {
        let mut edges = self.outgoing[position.location.0].clone();
        meter.spend(edges.len() as u64)?;
        edges.retain(|&edge| self.space.game.owner(edge) == Player::Environment);
        if edges.is_empty() {
            return Ok(());
        }
        for passed in after_waiting(&self.space, from, delays, meter)? {
            for &edge in &edges {
                let firing = self.space.enabled(edge, &passed, meter)?;
                self.fire(position, edge, firing, meter)?;
            }
        }
        Ok(())
    }

    fn fire(
        &mut self,
        from: Position,
        edge: EdgeId,
        firing: Union,
        meter: &mut Meter<'_>,
    ) -> Result<(), Limit> {
        let last_phase_begins = self.phase_ends.last().copied().unwrap_or(0);
        let played = from.played.saturating_add(1).min(last_phase_begins);
        let location = self.space.game[edge].destination;
        let arrivals = after_update(&self.space, edge, firing, meter)?;
        self.enter(Position { location, played }, arrivals, meter)
    }
}
