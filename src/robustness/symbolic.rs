//! The curve of a one-clock game, from runs of the solver on symbolic numbers.
//!
//! A run at δ₀ + η gives the line of the curve just above δ₀, and the η up to which no comparison flips.
//! The next run starts there. A second sweep comes down from the end of the range, so that a δ at which
//! runs do not end, or pile up, stops only one of the two.

use std::collections::BTreeSet;

use super::Curve;
use crate::budget::{Budget, Limit, Meter};
use crate::function::{Cut, Interval, Line};
use crate::game::{Edge, Game, LocationId, OneClock, distances};
use crate::number::{Extended, Rational, Scalar, Symbolic, unwatched, with_horizon};
use crate::solve::{plunges, solve};

/// The curve of the state `(location, clock)` of a one-clock game, for δ in `[0, up_to]`, with `up_to` ≥ 0.
/// If it has endlessly many steps, it is followed down until it meets `cost_bound`. `watch` sees it grow.
pub fn curve(
    game: OneClock<'_>,
    (location, clock): (LocationId, &Rational),
    up_to: &Rational,
    cost_bound: Option<&Rational>,
    budget: Budget,
    watch: &impl Fn(&Curve),
) -> Curve {
    assert!(!up_to.is_negative() && !clock.is_negative(), "δ or the clock is negative");
    let mut sweep = Sweep {
        game: seen_from(&game, location),
        location,
        clock,
        up_to,
        budget,
        work: 0,
        pieces: Vec::new(),
        limit_met: None,
        points_tried: BTreeSet::new(),
        plunges: false,
    };
    let mut fronts = [Front::new(Rational::ZERO, 1), Front::new(up_to.clone(), -1)];
    sweep.plunges = game.has_negative_number() && sweep.proves_plunge();
    if sweep.plunges {
        fronts[0].is_stuck = true;
    } else {
        // The first line is wanted even if the range is one point: it gives the limit.
        sweep.advance(&mut fronts[0], if up_to.is_zero() { &Rational::ONE } else { up_to });
    }
    for runs in 1_usize.. {
        let [low, high] = &mut fronts;
        // No budget would get through all the steps, so the sweep shows the first, and as many more as were asked about.
        if sweep.plunges && cost_bound.is_none_or(|bound| high.has_fallen_to(bound)) {
            sweep.budget.work = budget.work.min(PLUNGING_WORK);
        }
        if low.delta >= high.delta
            || (low.is_stuck && high.is_stuck)
            || low.work + high.work > sweep.budget.work
        {
            break;
        }
        if runs.is_power_of_two() || runs.is_multiple_of(64) {
            watch(&sweep.curve());
        }
        let (front, other) =
            if (low.is_stuck, low.work) <= (high.is_stuck, high.work) { (low, high) } else { (high, low) };
        sweep.advance(front, &other.delta);
    }
    for Front { delta, .. } in fronts.iter().filter(|front| front.delta <= *up_to) {
        sweep.settle_point(delta, None);
    }
    sweep.curve()
}

/// The work that goes into a curve that falls without bound, and into finding that out.
const PLUNGING_WORK: u64 = 500_000;

/// How far one of the two sweeps has come.
struct Front {
    delta: Rational,
    /// 1 going up, and −1 going down.
    rate: Rational,
    /// The line that it came along.
    behind: Option<Line>,
    work: u64,
    is_stuck: bool,
}

impl Front {
    fn new(delta: Rational, rate: i64) -> Self {
        Self { delta, rate: rate.into(), behind: None, work: 0, is_stuck: false }
    }

    fn has_fallen_to(&self, cost: &Rational) -> bool {
        self.behind.as_ref().is_some_and(|line| line.at(&self.delta) <= Extended::Finite(cost.clone()))
    }
}

/// The game without the edges that no play from `start` takes: their comparisons would only add runs.
fn seen_from(game: &Game, start: LocationId) -> Game {
    let arcs = game.edges.iter().map(|edge| (edge.source.0, edge.destination.0));
    let steps = distances(game.locations.len(), arcs, [start.0]);
    let is_seen = |edge: &&Edge| steps[edge.source.0].is_some();
    Game { edges: game.edges.iter().filter(is_seen).cloned().collect(), ..game.clone() }
}

struct Sweep<'a> {
    game: Game,
    location: LocationId,
    clock: &'a Rational,
    up_to: &'a Rational,
    budget: Budget,
    work: u64,
    pieces: Vec<(Interval, Line)>,
    limit_met: Option<Limit>,
    points_tried: BTreeSet<Rational>,
    plunges: bool,
}

impl Sweep<'_> {
    /// Whether a short run just above δ = 0 does not end, and the cost can be shown to tend to `−∞` there.
    fn proves_plunge(&self) -> bool {
        let size = (self.game.locations.len() + self.game.edges.len()) as u64;
        let meter = || {
            Meter::new(Budget {
                work: (self.budget.work / 8).min(PLUNGING_WORK / 4 + 1024 * size),
                ..self.budget
            })
        };
        let (game, delta) =
            (OneClock::derived(&self.game), Symbolic { base: Rational::ZERO, rate: Rational::ONE });
        unwatched(|| {
            let solution = solve(game, &delta, &mut meter());
            // A cost that is `−∞` for small δ already has a curve that a longer run can find.
            let is_bottomless = || {
                let values = solve(game, &Rational::ratio(1, 1024), &mut meter()).values;
                values[self.location.0].at(self.clock) == Extended::MinusInfinity
            };
            solution.stop.is_some()
                && plunges(game, &solution.values, (self.location, self.clock), &mut meter()) == Ok(true)
                && !is_bottomless()
        })
    }

    /// The value at one δ. No single run may use up more than a part of the budget. The first, which gives the
    /// limit, gets the largest.
    fn value<N: Scalar>(&mut self, delta: &N) -> Option<Extended<N>> {
        let work = self.budget.work / if self.work == 0 { 2 } else { 8 };
        let mut meter = Meter::new(Budget { work, ..self.budget });
        let solution = solve(OneClock::derived(&self.game), delta, &mut meter);
        self.work = self.work.saturating_add(meter.work() + self.game.locations.len() as u64);
        self.limit_met = solution.stop.as_ref().map(|stop| stop.limit).or(self.limit_met);
        solution.stop.is_none().then(|| solution.values[self.location.0].at(&self.clock.clone().into()))
    }

    /// The curve's line just beside `delta`, in the direction `rate` = ±1, and how far it holds.
    fn line(&mut self, delta: &Rational, rate: &Rational) -> Option<(Line, Option<Rational>)> {
        let (value, horizon) =
            with_horizon(|| self.value(&Symbolic { base: delta.clone(), rate: rate.clone() }));
        let value = value?;
        let slope = value.finite().map_or(Rational::ZERO, |value| value.rate.times(rate));
        // The cost never falls as δ grows, so an infinity that lies ahead is there to stay.
        let last_word = if rate.is_positive() { Extended::Infinity } else { Extended::MinusInfinity };
        let line = Line::new(slope.clone(), value.map(|value| value.base.minus(&delta.times(&slope))));
        let horizon = horizon.filter(|_| line.intercept != last_word);
        Some((line, horizon))
    }

    /// Records the value at `delta` itself, unless that has been tried.
    fn settle_point(&mut self, delta: &Rational, known: Option<Extended>) {
        if self.points_tried.insert(delta.clone())
            && let Some(value) = known.or_else(|| self.value(delta))
        {
            self.pieces.push((Interval::point(delta.clone()), Line::constant(value)));
        }
    }

    /// Moves `front` along one line, but not past `end`.
    fn advance(&mut self, front: &mut Front, end: &Rational) {
        let (delta, earlier_work) = (front.delta.clone(), self.work);
        let ahead = self.line(&delta, &front.rate);
        // Between equal limits, a cost that never falls has no choice.
        let squeezed = front.behind.as_ref().map(|line| line.at(&delta));
        self.settle_point(
            &delta,
            squeezed.filter(|limit| ahead.as_ref().is_some_and(|(line, _)| line.at(&delta) == *limit)),
        );
        (front.work, front.is_stuck) = (front.work + (self.work - earlier_work), ahead.is_none());
        let Some((line, horizon)) = ahead else { return };
        let room = end.minus(&delta).abs();
        front.delta =
            delta.plus(&horizon.filter(|horizon| *horizon < room).unwrap_or(room).times(&front.rate));
        let (low, high) = ((&delta).min(&front.delta).clone(), (&delta).max(&front.delta).clone());
        self.pieces.push((Interval { start: Cut::after(low), end: Some(Cut::before(high)) }, line.clone()));
        front.behind = Some(line);
    }

    fn curve(&self) -> Curve {
        let curve = Curve::of(&self.pieces, self.up_to, self.limit_met);
        // The other sweep may have found `−∞` itself.
        Curve { plunges: self.plunges && curve.limit().is_none(), ..curve }
    }
}
