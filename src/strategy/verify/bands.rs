//! The unit intervals over which a `wrap` repeats a function.

use super::curve::Curve;
use crate::budget::{Limit, Meter};
use crate::function::{Cut, Interval, Region};
use crate::number::{Rational, Scalar};

/// The union of the bands `[n, n + 1)` that meet the closure of `region`.
fn bands(region: &Region) -> Region {
    let widened = |part: &Interval| Interval {
        start: Cut::before(part.start.at.floor()),
        end: part.end.as_ref().map(|end| Cut::before(end.at.floor().plus(&Rational::ONE))),
    };
    region.intervals().iter().map(widened).collect()
}

/// How many [`bands`] `region` has, or `u64::MAX` if they are too many to count.
pub fn band_count(region: &Region) -> u64 {
    let length = |run: &Interval| u64::try_from(run.end.as_ref()?.at.minus(&run.start.at).to_integer()?).ok();
    bands(region).intervals().iter().map(|run| length(run).unwrap_or(u64::MAX)).fold(0, u64::saturating_add)
}

/// `z ↦ f(z − ⌊z⌋)` on `region`. An unbounded region exceeds every budget.
pub fn wrapped(curve: &Curve, region: &Region, meter: &mut Meter<'_>) -> Result<Curve, Limit> {
    let period = curve.within(&Interval::band(&Rational::ZERO).into());
    let count = band_count(region);
    if count == u64::MAX {
        return Err(Limit::Pieces);
    }
    meter.hold(count.saturating_mul(period.pieces()))?;
    let mut copies = Curve::default();
    for run in bands(region).intervals() {
        let mut floor = run.start.at.clone();
        while run.contains(&floor) {
            meter.spend(period.weight().saturating_mul(floor.weight()))?;
            for segment in period.sampled(&Interval::band(&floor), &floor.negated()) {
                copies.push(segment.interval, segment.line);
            }
            floor = floor.plus(&Rational::ONE);
        }
    }
    Ok(copies.within(region))
}
