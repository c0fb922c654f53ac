//! Zones: sets of clock values given by a bound on each clock and on each difference of clocks (Dill, 1989).
//!
//! They serve to find what a play can reach, where a few states too many do no harm. So they count time in machine
//! words, and round outwards where a number does not fit.

use super::{ClockId, Constraint, EdgeId, Game, Guard, Location, Semantics};
use crate::number::{Rational, Scalar};

/// Twice a number of ticks, plus one if the bound may be met. A smaller one is tighter.
type Bound = i64;
const UNBOUNDED: Bound = i64::MAX;
const AT_MOST_ZERO: Bound = 1;
/// Bounds stay within this, so that two can be added.
const FARTHEST: Bound = 1 << 61;

fn sum(left: Bound, right: Bound) -> Bound {
    if left == UNBOUNDED || right == UNBOUNDED {
        return UNBOUNDED;
    }
    let sum = left + right - ((left | right) & 1);
    if sum > FARTHEST { UNBOUNDED } else { sum.max(-FARTHEST) }
}

/// The unit in which zones count time.
#[derive(Debug, Clone)]
pub struct Ticks {
    per_unit: Rational,
}

impl Ticks {
    /// The longest tick of which each of `times` is a multiple, unless that is shorter than about 10⁻⁹.
    pub fn fitting<'a>(times: impl IntoIterator<Item = &'a Rational>) -> Self {
        let mut per_unit = Rational::ONE;
        for time in times.into_iter().filter(|time| time.to_integer().is_none()) {
            let finer = per_unit.times(&time.times(&per_unit).common_denominator(&Rational::ONE));
            if finer <= (1 << 30).into() {
                per_unit = finer;
            }
        }
        Self { per_unit }
    }

    /// Whether `time` is a whole number of ticks, and so few that millions of them can be added up.
    pub fn measure_exactly(&self, time: &Rational) -> bool {
        time.times(&self.per_unit).to_integer().is_some_and(|ticks| ticks.unsigned_abs() < 1 << 38)
    }

    /// The tightest bound that `≤ time`, or `< time`, implies.
    fn bound(&self, time: &Rational, is_strict: bool) -> Bound {
        let ticks = time.times(&self.per_unit);
        let whole = ticks.to_integer().or_else(|| ticks.floor().to_integer()?.checked_add(1));
        match whole.filter(|whole| whole.unsigned_abs() < 1 << 59) {
            Some(whole) => 2 * whole + i64::from(!is_strict),
            None if time.is_negative() => -FARTHEST,
            None => UNBOUNDED,
        }
    }

    /// The ceiling of a clock that is compared with `time`.
    pub fn ceiling(&self, time: &Rational) -> Ceiling {
        Ceiling(self.bound(time, false))
    }
}

/// The largest constant that a clock is compared with on one side. Beyond it, that side cannot tell values apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ceiling(Bound);

impl Ceiling {
    /// The clock is not compared at all.
    pub const NONE: Self = Self(-FARTHEST);
    /// Every value counts.
    pub const INFINITE: Self = Self(UNBOUNDED);
}

/// A zone that is not empty. Operations that can empty it say so, and it must then be dropped.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Zone {
    /// One more than the clocks: index 0 stands for the constant 0.
    side: usize,
    /// At `i · side + j`, the most by which `i` can exceed `j`.
    bounds: Box<[Bound]>,
}

impl Zone {
    pub fn point(clocks: &[Rational], ticks: &Ticks) -> Self {
        let values = || std::iter::once(&Rational::ZERO).chain(clocks);
        let bounds = values().flat_map(|left| values().map(|right| ticks.bound(&left.minus(right), false)));
        Self { side: clocks.len() + 1, bounds: bounds.collect() }
    }

    fn at(&self, i: usize, j: usize) -> Bound {
        self.bounds[i * self.side + j]
    }

    /// How much room it takes, in the budget's pieces, and how much work one pass over it is.
    pub fn size(&self) -> u64 {
        1 + self.bounds.len() as u64 / 12
    }

    /// Tightens each bound of row `from` by the way through `via`, which is bounded by `first`.
    fn shorten(&mut self, from: usize, first: Bound, via: usize) {
        for to in (0..self.side).filter(|_| first != UNBOUNDED) {
            let through = sum(first, self.at(via, to));
            let own = &mut self.bounds[from * self.side + to];
            *own = through.min(*own);
        }
    }

    /// Keeps the states with `i − j` within `bound`, and tells whether there are any.
    fn constrain(&mut self, i: usize, j: usize, bound: Bound) -> bool {
        if bound < self.at(i, j) {
            if sum(bound, self.at(j, i)) < AT_MOST_ZERO {
                return false;
            }
            (0..self.side).for_each(|from| self.shorten(from, sum(self.at(from, i), bound), j));
        }
        true
    }

    /// Keeps the states that `guard` allows, and tells whether there are any. It ignores each `!=`.
    #[must_use]
    pub fn satisfy(&mut self, guard: &Guard, ticks: &Ticks) -> bool {
        guard.0.iter().all(|Constraint { clock, minus, relation, bound }| {
            let (i, j) = (clock.0 + 1, minus.map_or(0, |minus| minus.0 + 1));
            let is_strict = !relation.admits(std::cmp::Ordering::Equal);
            (!relation.bounds_above() || self.constrain(i, j, ticks.bound(bound, is_strict)))
                && (!relation.bounds_below()
                    || self.constrain(j, i, ticks.bound(&bound.negated(), is_strict)))
        })
    }

    /// Adds any time from `least` to `most` to every clock. `least` may be negative.
    pub fn wait(&mut self, least: &Rational, most: Option<&Rational>, ticks: &Ticks) {
        let earlier = ticks.bound(&least.negated(), false);
        let later = most.map_or(UNBOUNDED, |most| ticks.bound(most, false));
        for clock in 1..self.side {
            self.bounds[clock] = sum(self.at(0, clock), earlier);
            self.bounds[clock * self.side] = sum(self.at(clock, 0), later);
        }
    }

    fn put(&mut self, ClockId(clock): ClockId, [below, above]: [Bound; 2]) {
        for other in (0..self.side).filter(|&other| other != clock + 1) {
            self.bounds[(clock + 1) * self.side + other] = sum(above, self.at(0, other));
            self.bounds[other * self.side + clock + 1] = sum(self.at(other, 0), below);
        }
    }

    /// Lets `clock` have any value.
    pub fn free(&mut self, clock: ClockId) {
        self.put(clock, [AT_MOST_ZERO, UNBOUNDED]);
    }

    /// Applies the edge's resets. A clock that it wraps gets any value below 1.
    pub fn update(&mut self, game: &Game, edge: EdgeId, ticks: &Ticks) {
        for reset in &game[edge].resets {
            self.put(
                reset.clock,
                [ticks.bound(&reset.value.negated(), false), ticks.bound(&reset.value, false)],
            );
        }
        for &clock in &game[edge].wraps {
            self.put(clock, [AT_MOST_ZERO, ticks.bound(&Rational::ONE, true)]);
        }
    }

    /// The states in which `source` can be left, if it is entered in these and δ is at most `delta`.
    pub fn staying(mut self, source: &Location, delta: &Rational, ticks: &Ticks) -> Self {
        if !source.dwell.is_urgent() {
            // An interruption can come as late as any edge of the controller.
            self.wait(
                &Rational::ZERO,
                source.dwell.most.as_ref().map(|most| most.plus(delta)).as_ref(),
                ticks,
            );
        }
        self
    }

    /// The states that the edge can lead to from these, which [`Self::staying`] gave, for any δ up to `delta`.
    pub fn after(&self, game: &Game, id: EdgeId, delta: &Rational, ticks: &Ticks) -> Option<Self> {
        let (edge, mut zone) = (&game[id], self.clone());
        let arrival = &game[edge.destination].invariant;
        let can_overshoot =
            delta.is_positive() && game.semantics == Semantics::Excess && game.is_perturbable(id);
        if !zone.satisfy(&edge.guard, ticks) || !zone.satisfy(&game[edge.source].invariant, ticks) {
            return None;
        }
        if can_overshoot {
            if !zone.satisfy(&edge.leading_into(arrival)?, ticks) {
                return None;
            }
            zone.wait(&delta.negated(), Some(delta), ticks);
            // No shift makes the real delay negative.
            (1..self.side).for_each(|clock| zone.shorten(0, self.at(0, clock), clock));
        }
        zone.update(game, id, ticks);
        (can_overshoot || zone.satisfy(arrival, ticks)).then_some(zone)
    }

    /// The work of [`Self::after`], in the budget's units.
    pub fn work(&self, game: &Game, edge: EdgeId) -> u64 {
        let guards =
            [&game[edge].guard, &game[game[edge].source].invariant, &game[game[edge].destination].invariant];
        let passes = guards.iter().flat_map(|guard| &guard.0).map(|it| self.size() + it.bound.weight());
        self.size() + passes.sum::<u64>() / 4
    }

    pub fn includes(&self, other: &Self) -> bool {
        self.bounds.iter().zip(&other.bounds).all(|(own, theirs)| own >= theirs)
    }

    /// Grows to hold `other` too, and tells whether it had to. Unless it is `patient`, it drops each bound that moves.
    pub fn grow(&mut self, other: &Self, patient: bool) -> bool {
        let mut has_grown = false;
        for (index, (own, &theirs)) in self.bounds.iter_mut().zip(&other.bounds).enumerate() {
            if theirs > *own {
                let loosest = if index < self.side { AT_MOST_ZERO.max(theirs) } else { UNBOUNDED };
                (*own, has_grown) = (if patient { theirs } else { loosest }, true);
            }
        }
        has_grown
    }

    /// Adds states that can do no more than some state of the zone, if each clock is compared only within its two
    /// `ceilings`, from below and from above. This is Extra⁺ of Behrmann, Bouyer, Larsen and Pelánek (2006).
    pub fn extrapolate(&mut self, ceilings: &[[Ceiling; 2]]) {
        let is_past =
            |zone: &Self, clock: usize, Ceiling(ceiling): Ceiling| sum(zone.at(0, clock), ceiling) < 0;
        let mut has_changed = false;
        // Row 0 goes last, since the others read it.
        for i in (0..self.side).rev() {
            let lower = i.checked_sub(1).map(|clock| ceilings[clock][0]);
            let is_row_past = lower.is_some_and(|lower| is_past(self, i, lower));
            for j in (0..self.side).filter(|&j| j != i) {
                let own = self.at(i, j);
                let upper = j.checked_sub(1).map(|clock| ceilings[clock][1]);
                let new = match (lower, upper.filter(|&upper| is_past(self, j, upper))) {
                    (None, Some(Ceiling(upper))) => (1 - upper).min(AT_MOST_ZERO),
                    (Some(Ceiling(lower)), past) if is_row_past || own > lower || past.is_some() => UNBOUNDED,
                    _ => own,
                };
                has_changed |= new != own;
                self.bounds[i * self.side + j] = new;
            }
        }
        for via in (0..self.side).filter(|_| has_changed) {
            (0..self.side).for_each(|from| self.shorten(from, self.at(from, via), via));
        }
    }

    /// Each bound, closed: the first clock exceeds the second by at most the number. `None` is the constant 0.
    pub fn faces<'a>(&'a self, ticks: &'a Ticks) -> impl Iterator<Item = ([Option<ClockId>; 2], Rational)> {
        let pairs = (0..self.side).flat_map(|i| (0..self.side).map(move |j| [i, j]));
        pairs.filter(|&[i, j]| i != j && self.at(i, j) != UNBOUNDED).map(|pair| {
            let most = Rational::from(self.at(pair[0], pair[1]) >> 1).over(&ticks.per_unit);
            (pair.map(|index| index.checked_sub(1).map(ClockId)), most)
        })
    }
}

impl Game {
    /// Every number that stands for a time, but for δ.
    pub fn times(&self) -> impl Iterator<Item = &Rational> {
        let guards =
            self.locations.iter().map(|it| &it.invariant).chain(self.edges.iter().map(|it| &it.guard));
        let dwells =
            self.locations.iter().flat_map(|it| std::iter::once(&it.dwell.least).chain(&it.dwell.most));
        let resets = self.edges.iter().flat_map(|edge| &edge.resets).map(|reset| &reset.value);
        guards.flat_map(|guard| &guard.0).map(|constraint| &constraint.bound).chain(dwells).chain(resets)
    }
}
