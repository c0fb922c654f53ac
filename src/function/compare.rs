//! Where one function lies below another, and by how much.

use super::builder::append;
use super::envelope::superimpose;
use super::{Breakpoint, Cut, Function, Interval, Line, Region};
use crate::number::{Extended, Extremum, Scalar};

#[doc(hidden)]
impl<N: Scalar> Function<N> {
    /// `x ↦ f(x) − g(x)`, where equal infinities differ by 0.
    pub fn excess_over(&self, other: &Self) -> Self {
        let mut breakpoints = Vec::new();
        superimpose(self, other, |x, _, left, right| {
            let slope = left.line.slope.minus(&right.line.slope);
            let after = Line::new(slope, left.line.intercept.excess_over(&right.line.intercept));
            let value = left.value(x).excess_over(&right.value(x));
            append(&mut breakpoints, Breakpoint { x: x.clone(), value, after });
        });
        Self { breakpoints }
    }

    /// `{x : f(x) < g(x)}`.
    pub fn below(&self, other: &Self) -> Region<N> {
        let mut parts = Vec::new();
        superimpose(self, other, |x, end, left, right| {
            if left.value(x) < right.value(x) {
                parts.push(Interval::point(x.clone()));
            }
            let (mut start, mut end) = (x.clone(), end.cloned());
            match left.line.crossing(right.line) {
                None if left.line.intercept < right.line.intercept => {}
                None => return,
                Some(crossing) if left.line.slope < right.line.slope => start = start.max(crossing),
                Some(crossing) => end = end.into_iter().chain([crossing]).min(),
            }
            parts.extend(Interval::new(Cut::after(start), end.map(Cut::before)));
        });
        parts.into_iter().collect()
    }

    /// Where the two last differ: `None` if nowhere, and `Some(None)` if they do however large `x` is.
    pub fn end_of_difference(&self, other: &Self) -> Option<Option<Cut<N>>> {
        let mut last = None;
        superimpose(self, other, |x, end, left, right| {
            if left.line != right.line {
                last = Some(end.cloned().map(Cut::before));
            } else if left.value(x) != right.value(x) {
                last = Some(Some(Cut::after(x.clone())));
            }
        });
        last
    }

    /// `{x : f(x) > level}`.
    pub fn above(&self, level: Extended<N>) -> Region<N> {
        Self::constant(level).below(self)
    }

    /// `{x : f(x) < level}`.
    pub fn under(&self, level: Extended<N>) -> Region<N> {
        self.below(&Self::constant(level))
    }

    pub fn reaches_minus_infinity(&self) -> bool {
        let is_bottom =
            |at: &Breakpoint<N>| [&at.value, &at.after.intercept].contains(&&Extended::MinusInfinity);
        self.breakpoints.iter().any(is_bottom)
    }

    /// `{x : f(x) = −∞}`.
    pub fn bottomless_region(&self) -> Region<N> {
        self.above(Extended::MinusInfinity).complement()
    }

    /// `{x : f(x) is finite}`.
    pub fn finite_region(&self) -> Region<N> {
        self.above(Extended::MinusInfinity).intersection(&self.under(Extended::Infinity))
    }

    /// The infimum or supremum over `region`, attained or not.
    pub fn extremum_on(&self, region: &Region<N>, extremum: Extremum) -> Extended<N> {
        let part = self.restricted(region, extremum.worst());
        let candidates = part.gaps().flat_map(|(at, end)| {
            let far = match end {
                Some(end) => at.after.at(end),
                None if extremum.favours(at.after.slope.sign()) => extremum.best(),
                None => extremum.worst(),
            };
            [at.value.clone(), at.after.at(&at.x), far]
        });
        candidates.fold(extremum.worst(), |best, next| extremum.pick(best, next))
    }

    /// `replacement` on `region`, and this function elsewhere.
    pub fn patched(&self, region: &Region<N>, replacement: &Self) -> Self {
        let kept = self.restricted(&region.complement(), Extended::Infinity);
        kept.envelope(&replacement.restricted(region, Extended::Infinity), Extremum::Min)
    }
}
