//! The rules of play once more, for all states at once: as sets of points.
//!
//! A point has the clocks, then δ if that varies, and as its height a *budget*: what may still be spent.

use super::{ClockId, Constraint, EdgeId, Game, Guard, LocationId, Relation};
use crate::budget::{Limit, Meter};
use crate::function::{Cut, Function, Stretch};
use crate::number::{Extended, Rational, Scalar};
use crate::polyhedron::{Affine, HalfSpace, Polyhedron, Substitution, Sweep, Union};

/// The points of a game, and how its moves act on them.
#[derive(Debug, Clone)]
pub struct Space<'a> {
    pub game: &'a Game,
    /// δ, as a form of the point.
    pub delta: Affine,
    /// The most that δ can be.
    pub greatest_delta: Rational,
    pub everything: Polyhedron,
}

impl<'a> Space<'a> {
    /// For one δ ≥ 0.
    pub fn at(game: &'a Game, delta: &Rational) -> Self {
        assert!(!delta.is_negative(), "δ is negative");
        let width = game.clocks.len() + 2;
        let everything = Polyhedron::everything(width);
        Self {
            game,
            delta: Affine::constant(width, delta.clone()),
            greatest_delta: delta.clone(),
            everything,
        }
    }

    /// For every δ from `least` ≥ 0 to `most` ≥ `least` at once.
    pub fn between(
        game: &'a Game,
        [least, most]: [&Rational; 2],
        meter: &mut Meter<'_>,
    ) -> Result<Self, Limit> {
        assert!(!least.is_negative() && least <= most, "the range of δ is empty, or starts below 0");
        let width = game.clocks.len() + 3;
        let (delta, everything) = (Affine::coordinate(width, width - 2), Polyhedron::everything(width));
        let [low, high] = [least, most].map(|end| Affine::constant(width, end.clone()));
        let range = [HalfSpace::at_most(&low, &delta), HalfSpace::at_most(&delta, &high)];
        let everything = everything.cut(range, meter)?.unwrap_or(everything);
        Ok(Self { game, delta, greatest_delta: most.clone(), everything })
    }

    /// The same with one more coordinate before the height, which no move reads or changes. δ must be fixed.
    pub fn with_parameter(&self) -> Self {
        assert!(self.delta.as_constant().is_some(), "δ varies");
        Self {
            delta: self.delta.widened(),
            everything: Polyhedron::everything(self.width() + 1),
            ..self.clone()
        }
    }

    pub fn width(&self) -> usize {
        self.delta.0.len()
    }

    pub fn constant(&self, value: &Rational) -> Affine {
        Affine::constant(self.width(), value.clone())
    }

    pub fn clock(&self, clock: ClockId) -> Affine {
        Affine::coordinate(self.width(), 1 + clock.0)
    }

    pub fn budget(&self) -> Affine {
        Affine::height(self.width())
    }

    /// The half-spaces that hold the points with these clock values.
    pub fn exactly(&self, clocks: &[Rational]) -> Vec<HalfSpace> {
        let offsets = clocks
            .iter()
            .enumerate()
            .map(|(index, value)| self.clock(ClockId(index)).raised(&value.negated()));
        offsets
            .flat_map(|offset| [HalfSpace::new(&offset.negated(), false), HalfSpace::new(&offset, false)])
            .collect()
    }

    /// How a point moves in one unit of time at `location`: the clocks rise, and the budget pays the price.
    fn direction(&self, location: LocationId) -> Vec<Rational> {
        let mut direction = vec![Rational::ZERO; self.width()];
        direction[1..=self.game.clocks.len()].fill(Rational::ONE);
        direction[self.width() - 1] = self.game[location].price.negated();
        direction
    }

    /// Waiting at `location` for any time.
    pub fn waiting(&self, location: LocationId) -> Sweep {
        Sweep::new(&self.direction(location))
    }

    /// Waiting at `location` for `delay`.
    pub fn elapse(&self, location: LocationId, delay: &Affine) -> Substitution {
        Substitution::shift(&self.direction(location), delay)
    }

    /// The points of `within` whose budget is at least `cost`, a function of the first clock.
    pub fn at_least(
        &self,
        cost: &Function,
        within: &Polyhedron,
        meter: &mut Meter<'_>,
    ) -> Result<Union, Limit> {
        let (clock, mut points) = (self.clock(ClockId(0)), Union::default());
        for Stretch { interval, line } in
            cost.stretches().filter(|it| it.line.intercept != Extended::Infinity)
        {
            let past = |cut: &Cut| HalfSpace::new(&clock.clone().raised(&cut.at.negated()), cut.is_after);
            let floor = line.intercept.finite().map(|intercept| {
                HalfSpace::at_most(&clock.times(&line.slope).raised(intercept), &self.budget())
            });
            let faces = [Some(past(&interval.start)), interval.end.map(|end| past(&end).complement()), floor];
            let piece = within.cut(faces.into_iter().flatten(), meter)?;
            points.extend(piece, meter)?;
        }
        Ok(points)
    }

    /// How far the environment may shift the edge's delay, unless that is always 0.
    pub fn perturbation(&self, edge: EdgeId) -> Option<&Affine> {
        (self.greatest_delta.is_positive() && self.game.is_perturbable(edge)).then_some(&self.delta)
    }

    /// The points of `within` at which the edge is enabled.
    pub fn enabled(&self, id: EdgeId, within: &Polyhedron, meter: &mut Meter<'_>) -> Result<Union, Limit> {
        let (edge, mut points) = (&self.game[id], Union::from(within.clone()));
        for guard in [&edge.guard, &self.game[edge.source].invariant] {
            points = self.satisfying(guard, points, meter)?;
        }
        let arrival = &self.game[edge.destination].invariant;
        if arrival.is_trivial() {
            return Ok(points);
        }
        self.crossing(id, &self.satisfying(arrival, self.everything.clone().into(), meter)?, &points, meter)
    }

    fn satisfying(&self, guard: &Guard, points: Union, meter: &mut Meter<'_>) -> Result<Union, Limit> {
        guard.0.iter().try_fold(points, |points, Constraint { clock, minus, relation, bound }| {
            let read = minus.iter().fold(self.clock(*clock), |read, other| read.minus(&self.clock(*other)));
            let excess = read.raised(&bound.negated());
            if *relation != Relation::Unequal {
                return points.cut(&relation.half_spaces(&excess), meter);
            }
            let [above, below] = [Relation::Greater, Relation::Less].map(|side| side.half_spaces(&excess));
            points.map(meter, |piece, meter| {
                Ok(piece.cut(&above, meter)?.into_iter().chain(piece.cut(&below, meter)?))
            })
        })
    }

    /// The points of `within` from which the edge's update and cost lead into `target`. Its guard is not asked,
    /// but a clock that it wraps must be within a shift of what the guard allows.
    pub fn crossing(
        &self,
        id: EdgeId,
        target: &Union,
        within: &Union,
        meter: &mut Meter<'_>,
    ) -> Result<Union, Limit> {
        let edge = &self.game[id];
        let resets = edge.resets.iter().map(|reset| (1 + reset.clock.0, self.constant(&reset.value)));
        let payment =
            (!edge.cost.is_zero()).then(|| (self.width() - 1, self.budget().raised(&edge.cost.negated())));
        self.wrapping(
            id,
            &edge.wraps,
            &mut Substitution(resets.chain(payment).collect()),
            (target, within),
            meter,
        )
    }

    /// [`Self::crossing`] with `update`, extended for each unit interval of each of `clocks` in turn.
    fn wrapping(
        &self,
        id: EdgeId,
        clocks: &[ClockId],
        update: &mut Substitution,
        (target, within): (&Union, &Union),
        meter: &mut Meter<'_>,
    ) -> Result<Union, Limit> {
        let Some((&clock, others)) = clocks.split_first().filter(|_| !within.is_empty()) else {
            return target.preimage(update, within, meter);
        };
        let shift = self.game.perturbation(id, &self.greatest_delta);
        let values = self.game[id].guard.values_of(clock).moved(&shift.negated(), &shift);
        let mut points = Union::default();
        let (Some(first), Some(last)) = (values.intervals().first(), values.intervals().last()) else {
            return Ok(points);
        };
        assert!(last.end.is_some(), "a wrap without a bound");
        let mut floor = first.start.at.floor();
        while last.end.as_ref().is_some_and(|end| end.follows(&floor)) {
            let fraction = self.clock(clock).raised(&floor.negated());
            let band = [
                HalfSpace::new(&fraction, false),
                HalfSpace::new(&fraction.negated().raised(&Rational::ONE), true),
            ];
            update.0.push((1 + clock.0, fraction));
            let crossed = self.wrapping(id, others, update, (target, &within.cut(&band, meter)?), meter)?;
            points.extend(crossed, meter)?;
            update.0.pop();
            floor = floor.plus(&Rational::ONE);
        }
        Ok(points)
    }

    /// [`Game::timeout`] for all the points of `within`: each way for time to run out, as the points at which
    /// that forces the environment and the waits that lead there. `edges` are all those that leave `location`.
    pub fn timeouts(
        &self,
        location: LocationId,
        edges: &[EdgeId],
        within: &Polyhedron,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<Expiry>, Limit> {
        let here = &self.game[location];
        let longest = here.dwell.most.as_ref().map(|most| self.constant(most));
        let to_deadlines = here.deadlines().map(|(clock, bound)| self.clock(clock).negated().raised(bound));
        let mut timeouts = Vec::new();
        for delay in to_deadlines.chain(longest.clone()) {
            let mut waiting = longest.iter().fold(self.waiting(location), Sweep::at_most);
            let ends = if delay.as_constant().is_some() {
                waiting = waiting.at_least(&delay);
                Some(within.clone())
            } else {
                within.cut(Relation::Equal.half_spaces(&delay), meter)?
            };
            let Some(ends) = ends else { continue };
            let [mut theirs, mut ours] = [Union::default(), Union::default()];
            for &edge in edges {
                let enabled = self.enabled(edge, &ends, meter)?;
                if self.game.is_interruption(edge) { &mut theirs } else { &mut ours }
                    .extend(enabled, meter)?;
            }
            for guard in &here.forced {
                ours = ours.without(&self.satisfying(guard, ends.clone().into(), meter)?, meter)?;
            }
            timeouts.push(Expiry { ends: theirs.without(&ours, meter)?, waiting, delay });
        }
        timeouts.retain(|timeout| !timeout.ends.is_empty());
        Ok(timeouts)
    }
}

/// A [`Timeout`](super::Timeout) for any number of clocks.
#[derive(Debug, Clone)]
pub struct Expiry {
    /// The points at which it runs out.
    pub ends: Union,
    /// The waits that can lead there.
    pub waiting: Sweep,
    /// How long it takes from a point that gets there.
    pub delay: Affine,
}
