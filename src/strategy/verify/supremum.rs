//! Suprema of curves: pointwise, and over a sliding range. The supremum of nothing is undefined.

use super::curve::{Curve, Segment, advanced, height};
use crate::budget::{Limit, Meter};
use crate::function::{Cut, Interval, Line};
use crate::number::{Extended, Rational, Scalar};

/// `x ↦ max f(x)` over those of `curves` that are defined at `x`.
pub fn highest(mut curves: Vec<Curve>, meter: &mut Meter<'_>) -> Result<Curve, Limit> {
    // Merging in rounds passes over each segment a logarithmic number of times.
    while curves.len() > 1 {
        meter.hold(curves.iter().map(Curve::pieces).sum())?;
        let mut rest = std::mem::take(&mut curves).into_iter();
        while let Some(first) = rest.next() {
            curves.push(match rest.next() {
                Some(second) => {
                    meter.spend(first.weight() + second.weight())?;
                    higher(&first, &second)
                }
                None => first,
            });
        }
    }
    Ok(curves.pop().unwrap_or_default())
}

/// `x ↦ sup f(z)` over the `z` in `[x + from, x + to]` at which `f` is defined.
/// `from ≤ to`, either may be negative, and no `to` means no upper end.
pub fn highest_ahead(
    curve: &Curve,
    from: &Rational,
    to: Option<&Rational>,
    meter: &mut Meter<'_>,
) -> Result<Curve, Limit> {
    assert!(to.is_none_or(|to| from <= to), "the range is empty");
    meter.make_room(curve.pieces(), 16)?;
    meter.spend(curve.weight().saturating_mul(from.weight().max(to.map_or(1, Rational::weight))))?;
    if to == Some(from) {
        return Ok(curve.sampled(&Interval::everything(), from).collect());
    }
    highest(curve.segments().iter().map(|segment| segment_ahead(segment, from, to)).collect(), meter)
}

/// [`highest_ahead`] for one segment: its line at the higher end of the part that is in range.
fn segment_ahead(Segment { interval, line }: &Segment, from: &Rational, to: Option<&Rational>) -> Curve {
    let mut curve = Curve::default();
    let first = to.map_or(Cut::before(Rational::ZERO), |to| interval.start.shifted(&to.negated()));
    let last = interval.end.as_ref().map(|end| end.shifted(&from.negated()));
    let Some(in_range) = Interval::new(first, last) else { return curve };
    let level = |z: &Rational| Line::constant(height(line, z));
    if line.slope.is_positive() {
        // The line at min(x + to, end).
        match (to, interval.end.as_ref().map(|end| &end.at)) {
            (Some(to), Some(end)) => {
                curve.push_bent(&in_range, advanced(line, to), &end.minus(to), level(end))
            }
            (Some(to), None) => curve.push(in_range, advanced(line, to)),
            (None, Some(end)) => curve.push(in_range, level(end)),
            (None, None) => curve.push(in_range, Line::constant(Extended::Infinity)),
        }
    } else {
        // The line at max(x + from, start).
        let start = &interval.start.at;
        curve.push_bent(&in_range, level(start), &start.minus(from), advanced(line, from));
    }
    curve
}

/// [`highest`] for two curves. Between two neighbouring cuts each is one line, or undefined.
fn higher(first: &Curve, second: &Curve) -> Curve {
    let (mut first, mut second) = (first.segments(), second.segments());
    let intervals = first.iter().chain(second).map(|segment| &segment.interval);
    let mut cuts: Vec<&Cut> =
        intervals.flat_map(|part| [Some(&part.start), part.end.as_ref()]).flatten().collect();
    cuts.sort();
    cuts.dedup();
    let mut curve = Curve::default();
    for (index, &cut) in cuts.iter().enumerate() {
        let cell = Interval { start: cut.clone(), end: cuts.get(index + 1).map(|&next| next.clone()) };
        match (line_after(&mut first, cut), line_after(&mut second, cut)) {
            (Some(one), Some(other)) => push_higher(&mut curve, cell, one, other),
            (Some(only), None) | (None, Some(only)) => curve.push(cell, only.clone()),
            (None, None) => {}
        }
    }
    curve
}

/// The line just to the right of `cut`. Drops the segments that end by then.
fn line_after<'a>(segments: &mut &'a [Segment], cut: &Cut) -> Option<&'a Line> {
    while let [first, rest @ ..] = *segments {
        if first.interval.end.as_ref().is_none_or(|end| cut < end) {
            return (first.interval.start <= *cut).then_some(&first.line);
        }
        *segments = rest;
    }
    None
}

fn push_higher(curve: &mut Curve, cell: Interval, one: &Line, other: &Line) {
    let (shallow, steep) = if one.slope <= other.slope { (one, other) } else { (other, one) };
    match (shallow.intercept.finite(), steep.intercept.finite()) {
        (Some(shallow_at_zero), Some(steep_at_zero)) if shallow.slope != steep.slope => {
            let crossing = shallow_at_zero.minus(steep_at_zero).over(&steep.slope.minus(&shallow.slope));
            curve.push_bent(&cell, shallow.clone(), &crossing, steep.clone());
        }
        _ => curve.push(cell, if one.intercept >= other.intercept { one } else { other }.clone()),
    }
}
