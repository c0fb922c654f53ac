//! Partial piecewise-affine functions of the clock. Where one is undefined, there is no move.

use crate::function::{Breakpoint, Cut, Function, Interval, Line, Region};
use crate::number::{Extended, Rational, Scalar};

/// A line over an interval.
#[derive(Debug, Clone)]
pub struct Segment {
    pub interval: Interval,
    pub line: Line,
}

/// Segments over rising, disjoint intervals.
#[derive(Debug, Clone, Default)]
pub struct Curve(Vec<Segment>);

/// `line(x)`.
pub fn height(line: &Line, x: &Rational) -> Extended {
    line.intercept.plus(&line.slope.times(x))
}

/// `x ↦ line(x + offset)`.
pub fn advanced(line: &Line, offset: &Rational) -> Line {
    Line::new(line.slope.clone(), height(line, offset))
}

/// Those of `items` that meet `range`. Their intervals must be rising and disjoint.
pub fn meeting<'a, T>(items: &'a [T], interval: impl Fn(&T) -> &Interval, range: &Interval) -> &'a [T] {
    let rest = &items[items.partition_point(|item| interval(item).precedes(range))..];
    let met = &rest[..rest.partition_point(|item| !range.precedes(interval(item)))];
    // Checking all the items would make the search linear.
    debug_assert!(
        met.is_sorted_by(|left, right| interval(left).precedes(interval(right))),
        "the items do not rise"
    );
    met
}

impl Curve {
    pub fn segments(&self) -> &[Segment] {
        &self.0
    }

    pub fn pieces(&self) -> u64 {
        self.0.len() as u64
    }

    /// The work of one pass over the curve. It is never 0, so every loop runs the budget down.
    pub fn weight(&self) -> u64 {
        let weigh = |Segment { interval, line }: &Segment| {
            let intercept = line.intercept.finite().map_or(1, Rational::weight);
            interval.start.at.weight().max(line.slope.weight()).max(intercept)
        };
        self.0.iter().map(weigh).sum::<u64>().max(1)
    }

    /// Extends the curve by `line` over `interval`, which must lie to the right of all that is there.
    pub fn push(&mut self, interval: Interval, line: Line) {
        debug_assert!(
            self.0.last().is_none_or(|last| last.interval.precedes(&interval)),
            "a curve is built from left to right"
        );
        if let Some(last) =
            self.0.last_mut().filter(|last| last.interval.end.as_ref() == Some(&interval.start))
        {
            let agree = |x: &Rational| height(&last.line, x) == height(&line, x);
            if last.line == line || interval.as_point().is_some_and(agree) {
                last.interval.end = interval.end;
                return;
            }
            if last.interval.as_point().is_some_and(agree) {
                (last.interval.end, last.line) = (interval.end, line);
                return;
            }
        }
        self.0.push(Segment { interval, line });
    }

    /// Extends the curve over `interval` by `left` below `x`, and by `right` from `x` on.
    pub fn push_bent(&mut self, interval: &Interval, left: Line, x: &Rational, right: Line) {
        let bend = Cut::before(x.clone());
        let below = Interval::new(Cut::before(Rational::ZERO), Some(bend.clone()));
        for (side, line) in [(below, left), (Interval::new(bend, None), right)] {
            if let Some(part) = side.and_then(|side| side.intersection(interval)) {
                self.push(part, line);
            }
        }
    }

    /// The segments of `x ↦ f(x + offset)` for `x` in `range`.
    pub fn sampled<'a>(&'a self, range: &'a Interval, offset: &'a Rational) -> impl Iterator<Item = Segment> {
        let read = range.shifted(offset);
        let segments = read.map_or(&[][..], |read| meeting(&self.0, |segment| &segment.interval, &read));
        let back = offset.negated();
        segments.iter().filter_map(move |segment| {
            let interval = segment.interval.shifted(&back)?.intersection(range)?;
            Some(Segment { interval, line: advanced(&segment.line, offset) })
        })
    }

    /// `f` on `region`, and undefined elsewhere.
    pub fn within(&self, region: &Region) -> Self {
        let mut curve = Self::default();
        for range in region.intervals() {
            for segment in meeting(&self.0, |segment| &segment.interval, range) {
                if let Some(interval) = segment.interval.intersection(range) {
                    curve.push(interval, segment.line.clone());
                }
            }
        }
        curve
    }

    /// `f(x)`, if it is defined.
    pub fn at(&self, x: &Rational) -> Option<Extended> {
        let found = meeting(&self.0, |segment| &segment.interval, &Interval::point(x.clone()));
        found.first().map(|segment| height(&segment.line, x))
    }

    /// `x ↦ f(x) + slope·x + constant`.
    pub fn tilted(mut self, slope: &Rational, constant: &Rational) -> Self {
        for Segment { line, .. } in &mut self.0 {
            *line = Line::new(line.slope.plus(slope), line.intercept.plus(constant));
        }
        self
    }

    /// The clock values at which it is defined, and `is_wanted` holds of the line's intercept.
    pub fn domain(&self, is_wanted: impl Fn(&Extended) -> bool) -> Region {
        self.0.iter().filter(|it| is_wanted(&it.line.intercept)).map(|it| it.interval.clone()).collect()
    }

    /// `x ↦ combine(f, g)` of the two lines at `x`, where both curves are defined.
    pub fn combined(&self, other: &Self, combine: impl Fn(&Line, &Line) -> Line) -> Self {
        let mut curve = Self::default();
        for own in &self.0 {
            for theirs in meeting(&other.0, |segment| &segment.interval, &own.interval) {
                if let Some(interval) = own.interval.intersection(&theirs.interval) {
                    curve.push(interval, combine(&own.line, &theirs.line));
                }
            }
        }
        curve
    }

    pub fn from_function(function: &Function) -> Self {
        Self::covering(function, &Interval::everything())
    }

    /// The pieces of `function` that meet `range`.
    pub fn covering(function: &Function, range: &Interval) -> Self {
        let all = function.breakpoints();
        let first = all.partition_point(|at| at.x <= range.start.at) - 1;
        let past = range.end.as_ref().map_or(all.len(), |end| all.partition_point(|at| at.x <= end.at));
        let mut curve = Self(Vec::with_capacity(past - first));
        for (index, Breakpoint { x, value, after }) in (first..).zip(&all[first..past]) {
            let end = all.get(index + 1).map(|next| Cut::before(next.x.clone()));
            curve.push(Interval::point(x.clone()), Line::constant(value.clone()));
            curve.push(Interval { start: Cut::after(x.clone()), end }, after.clone());
        }
        curve
    }

    /// `f` where it is defined, and `+∞` elsewhere.
    pub fn to_function(&self) -> Function {
        let infinite = Line::constant(Extended::Infinity);
        let mut breakpoints =
            vec![Breakpoint { x: Rational::ZERO, value: Extended::Infinity, after: infinite.clone() }];
        // Paints `line` over everything to the right of `cut`. The cuts never go back.
        let mut paint = |cut: &Cut, line: &Line| {
            let last = breakpoints.pop_if(|last| last.x == cut.at);
            let value = match (cut.is_after, last) {
                (false, _) => height(line, &cut.at),
                (true, Some(last)) => last.value,
                (true, None) => {
                    breakpoints.last().map_or(Extended::Infinity, |last| height(&last.after, &cut.at))
                }
            };
            breakpoints.push(Breakpoint { x: cut.at.clone(), value, after: line.clone() });
        };
        for Segment { interval, line } in &self.0 {
            paint(&interval.start, line);
            if let Some(end) = &interval.end {
                paint(end, &infinite);
            }
        }
        Function::from_breakpoints(breakpoints)
    }
}

/// From disjoint segments in any order.
impl FromIterator<Segment> for Curve {
    fn from_iter<I: IntoIterator<Item = Segment>>(segments: I) -> Self {
        let mut segments: Vec<_> = segments.into_iter().collect();
        segments.sort_by(|left, right| left.interval.start.cmp(&right.interval.start));
        debug_assert!(
            segments.is_sorted_by(|left, right| left.interval.precedes(&right.interval)),
            "the segments overlap"
        );
        Self(segments)
    }
}
