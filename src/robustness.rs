//! The optimal cost of one state as a function of δ, from runs of the solver on symbolic numbers.
//!
//! A run at δ₀ + η gives the line of the curve just above δ₀, and the η up to which no comparison flips.
//! The next run starts there. A second sweep comes down from the end of the range, so that a δ at which
//! runs do not end, or pile up, stops only one of the two.

use std::collections::BTreeSet;

use serde::Serialize;

use crate::budget::{Budget, Limit, Meter};
use crate::function::{Builder, Cut, Function, Interval, Line, Region};
use crate::game::{Edge, Game, LocationId, OneClock, distances};
use crate::number::{Extended, Rational, Scalar, Symbolic, with_horizon};
use crate::solve::solve;

/// What is known of the curve on `[0, up_to]`.
#[derive(Debug, Clone)]
pub struct Curve {
    pub up_to: Rational,
    /// The optimal cost on `known`, and `+∞` on the rest of the range.
    pub function: Function,
    pub known: Region,
    /// Why a part of the range is unknown, if one is.
    pub limit_met: Option<Limit>,
}

/// How far δ can grow while something holds.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
#[non_exhaustive]
pub enum Threshold {
    /// It fails even at δ = 0.
    Never,
    /// It holds below `delta` and fails above it.
    UpTo {
        /// The supremum.
        delta: Rational,
        /// Whether it holds at `delta` itself.
        attained: bool,
    },
    /// It holds on the whole range, up to and including `delta`.
    WholeRange {
        /// The end of the range.
        delta: Rational,
    },
    /// The answer lies in a part of the range that is not known.
    Unresolved,
}

impl Curve {
    /// The limit as δ falls to 0, if it is known.
    pub fn limit(&self) -> Option<Extended> {
        let just_above = Cut::after(Rational::ZERO);
        let first = self.known.intervals().first()?;
        (first.start <= just_above && first.end.as_ref().is_none_or(|end| *end > just_above))
            .then(|| self.function.breakpoints()[0].after.intercept.clone())
    }

    /// The largest δ outside `failing`, which must hold every larger δ with each of its members.
    fn threshold(&self, failing: &Region) -> Threshold {
        let (good, bad) = (self.known.without(failing), self.known.intersection(failing));
        let ends = good.intervals().last().zip(bad.intervals().first());
        assert!(ends.is_none_or(|(good, bad)| good.precedes(bad)), "the cost falls as δ grows");
        match (good.intervals().last().and_then(|last| last.end.as_ref()), bad.intervals().first()) {
            _ if good.contains(&self.up_to) => Threshold::WholeRange { delta: self.up_to.clone() },
            _ if bad.contains(&Rational::ZERO) => Threshold::Never,
            (Some(end), Some(first)) if *end == first.start => {
                Threshold::UpTo { delta: end.at.clone(), attained: end.is_after }
            }
            _ => Threshold::Unresolved,
        }
    }

    /// The largest δ at which the cost is below `+∞`.
    pub fn reachable(&self) -> Threshold {
        self.threshold(&self.function.under(Extended::Infinity).complement())
    }

    /// The largest δ at which the cost is at most `budget`.
    pub fn within(&self, budget: &Rational) -> Threshold {
        self.threshold(&self.function.above(Extended::Finite(budget.clone())))
    }
}

/// The curve of the state `(location, clock)` of a one-clock game, for δ in `[0, up_to]`, with `up_to` ≥ 0.
/// `watch` sees it grow.
pub fn curve(
    game: OneClock<'_>,
    (location, clock): (LocationId, &Rational),
    up_to: &Rational,
    budget: Budget,
    watch: &dyn Fn(&Curve),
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
    };
    let mut fronts = [Front::new(Rational::ZERO, 1), Front::new(up_to.clone(), -1)];
    // The first line is wanted even if the range is one point: it gives the limit.
    sweep.advance(&mut fronts[0], if up_to.is_zero() { &Rational::ONE } else { up_to });
    for runs in 1_usize.. {
        let [low, high] = &mut fronts;
        if low.delta >= high.delta || (low.is_stuck && high.is_stuck) || low.work + high.work > budget.work {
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
}

impl Sweep<'_> {
    /// The value at one δ. No single run may use up more than a part of the budget.
    fn value<N: Scalar>(&mut self, delta: &N) -> Option<Extended<N>> {
        let mut meter = Meter::new(Budget { work: self.budget.work / 8, ..self.budget });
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
        let mut pieces: Vec<_> = self.pieces.iter().collect();
        pieces.sort_by(|left, right| left.0.start.cmp(&right.0.start));
        let known: Region = pieces.iter().map(|(interval, _)| interval.clone()).collect();
        let mut builder = Builder::new(Extended::Infinity);
        pieces.iter().for_each(|(interval, line)| builder.draw(interval, line.clone()));
        // The last line goes on past the range, so that the range's end is no breakpoint of its own.
        let is_whole = known.complement().intervals().iter().all(|gap| gap.start.follows(self.up_to));
        let last_line = pieces.iter().rev().find(|(interval, _)| interval.as_point().is_none());
        if let (true, Some((_, line)), Some(beyond)) =
            (is_whole, last_line, known.complement().intervals().last())
        {
            builder.draw(beyond, line.clone());
        }
        let limit_met = (!is_whole).then(|| self.limit_met.unwrap_or(Limit::Work));
        Curve { up_to: self.up_to.clone(), function: builder.finish(), known, limit_met }
    }
}
