//! Functions of few pieces that lie above a function of many.

use super::{Builder, Cut, Function, Interval, Line};
use crate::number::{Extended, Extremum, Rational, Scalar, unwatched};

/// A line may stand for pieces that are together so many times as wide as they are far from the point of interest.
const SPREAD: i64 = 16;
/// Fewer pieces than this are not worth a line.
const SHORTEST_RUN: usize = 4;

#[doc(hidden)]
impl<N: Scalar> Function<N> {
    /// The lowest line of this `slope` that lies above the function on `interval`.
    pub fn cover(&self, interval: &Interval<N>, slope: &Rational) -> Line<N> {
        let region = interval.clone().into();
        let axis = Self::affine(Line::new(slope.clone(), Extended::Finite(N::zero())));
        let heights = self.restricted(&region, Extended::MinusInfinity).excess_over(&axis);
        Line::new(slope.clone(), heights.extremum_on(&region, Extremum::Max))
    }

    /// A function that is nowhere below this one, and equals it on the `kept` pieces on each side of `x`. Farther
    /// away, lines cover ever wider runs of pieces, so their number grows with the logarithm of the distance.
    pub fn coarsened(&self, x: &N, kept: usize) -> Self {
        let (all, mut builder) = (&self.breakpoints, Builder::new(Extended::Infinity));
        let between = |first: usize, end: usize| Interval {
            start: Cut::before(all[first].x.clone()),
            end: all.get(end).map(|end| Cut::before(end.x.clone())),
        };
        // Any runs will do, so choosing them must not narrow the range of a symbol.
        let (centre, mut first) = (unwatched(|| self.index_at(x)), 0);
        while first < all.len() {
            let last = if first < centre { centre.saturating_sub(kept) } else { all.len() - 1 };
            let is_near = (centre..=centre + kept).contains(&first);
            let end = if is_near { first } else { unwatched(|| self.end_of_run(x, first, last)) };
            if end >= first + SHORTEST_RUN {
                let run = between(first, end);
                builder.draw(&run, self.cover(&run, &self.trend(first, end - 1)));
                first = end;
            } else {
                builder.copy(&between(first, first + 1), self);
                first += 1;
            }
        }
        builder.finish()
    }

    /// The breakpoint, `last` at most, at which the run ends that starts with `first`.
    fn end_of_run(&self, x: &N, first: usize, last: usize) -> usize {
        let at = |index: usize| &self.breakpoints[index].x;
        let fits = |from: usize, to: usize, spread: i64| {
            let distance = if at(from) < x { x.minus(at(to)) } else { at(from).minus(x) };
            at(to).minus(at(from)) <= distance.times(&spread.into())
        };
        let ends = |piece: &usize| !fits(first, piece + 1, SPREAD) || !fits(*piece, piece + 1, SPREAD / 4);
        (first..last).find(ends).unwrap_or(last.max(first))
    }

    /// Roughly the slope from one breakpoint to a later one. It is rounded, so that covers of covers stay short.
    fn trend(&self, first: usize, last: usize) -> Rational {
        let point = |index: usize| {
            let at = &self.breakpoints[index];
            Some((at.x.standard(), at.after.at(&at.x).finite()?.standard().clone()))
        };
        let Some(((x, y), (far_x, far_y))) = point(first).zip(point(last)).filter(|(a, b)| a.0 != b.0) else {
            return Rational::ZERO;
        };
        let scale = Rational::from(1 << 12);
        far_y.minus(&y).over(&far_x.minus(x)).times(&scale).floor().over(&scale)
    }
}
