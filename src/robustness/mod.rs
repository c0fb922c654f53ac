//! The optimal cost of one state as a function of δ.

pub mod polyhedral;
pub mod symbolic;

use serde::Serialize;

use crate::budget::Limit;
use crate::function::{Builder, Cut, Function, Interval, Line, Region};
use crate::number::{Extended, Rational};

/// What is known of the curve on `[0, up_to]`.
#[derive(Debug, Clone)]
pub struct Curve {
    pub up_to: Rational,
    /// The optimal cost on `known`, and `+∞` on the rest of the range.
    pub function: Function,
    pub known: Region,
    /// Why a part of the range is unknown, if one is.
    pub limit_met: Option<Limit>,
    /// Whether the cost was proved to tend to `−∞` as δ falls to 0, where the curve itself is not known.
    pub plunges: bool,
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
    /// The curve that is known on the disjoint intervals of `pieces`.
    fn of(pieces: &[(Interval, Line)], up_to: &Rational, limit_met: Option<Limit>) -> Self {
        let mut pieces: Vec<_> = pieces.iter().collect();
        pieces.sort_by(|left, right| left.0.start.cmp(&right.0.start));
        let known: Region = pieces.iter().map(|(interval, _)| interval.clone()).collect();
        let mut builder = Builder::new(Extended::Infinity);
        pieces.iter().for_each(|(interval, line)| builder.draw(interval, line.clone()));
        // The last line goes on past the range, so that the range's end is no breakpoint of its own.
        let is_whole = known.complement().intervals().iter().all(|gap| gap.start.follows(up_to));
        let last_line = pieces.iter().rev().find(|(interval, _)| interval.as_point().is_none());
        if let (true, Some((_, line)), Some(beyond)) =
            (is_whole, last_line, known.complement().intervals().last())
        {
            builder.draw(beyond, line.clone());
        }
        let limit_met = (!is_whole).then(|| limit_met.unwrap_or(Limit::Work));
        Self { up_to: up_to.clone(), function: builder.finish(), known, limit_met, plunges: false }
    }

    /// The limit as δ falls to 0, if it is known.
    pub fn limit(&self) -> Option<Extended> {
        if self.plunges {
            return Some(Extended::MinusInfinity);
        }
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
