//! The representation of a function, and the operations that move or cut it.

use serde::ser::{Serialize, SerializeStruct, Serializer};

use super::{Builder, Cut, Interval, Line, Region};
use crate::number::{Extended, Rational, Scalar, unwatched};

/// A point at which a function may change its line, and the open gap that follows it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Breakpoint<N = Rational> {
    /// Where it is.
    pub x: N,
    /// The value at `x` itself.
    pub value: Extended<N>,
    /// The function up to the next breakpoint, or for ever.
    pub after: Line<N>,
}

/// A piecewise-affine function on [0, ∞).
///
/// Its breakpoints rise from 0 and none but the first is removable, so `==` is equality of functions.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Function<N = Rational> {
    pub(super) breakpoints: Vec<Breakpoint<N>>,
}

impl<N: Scalar> Function<N> {
    /// The breakpoints, from left to right.
    ///
    /// ```
    /// let text = "min Heat price 5\ntarget Done\nHeat -> Done when x = 2";
    /// let model = rptg::load(text, &Default::default())?;
    /// let values = rptg::solve(&model, &Default::default())?.values.unwrap();
    ///
    /// let each = values.get("Heat").unwrap().breakpoints().iter();
    /// let rows: Vec<_> = each.map(|it| format!("{} at {}, then {}", it.value, it.x, it.after)).collect();
    /// assert_eq!(rows, ["10 at 0, then 10 - 5x", "0 at 2, then inf"]);
    /// # Ok::<(), rptg::Refusal>(())
    /// ```
    pub fn breakpoints(&self) -> &[Breakpoint<N>] {
        &self.breakpoints
    }

    /// The value at `x`. Below 0, the first line is continued.
    ///
    /// ```
    /// let text = "min Heat price 5\ntarget Done\nHeat -> Done when x = 2";
    /// let model = rptg::load(text, &Default::default())?;
    /// let values = rptg::solve(&model, &Default::default())?.values.unwrap();
    ///
    /// let heat = values.get("Heat").unwrap();
    /// assert_eq!(heat.at(&"1/2".parse()?).to_string(), "15/2");
    /// assert_eq!(heat.at(&3.into()), rptg::Extended::Infinity);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn at(&self, x: &N) -> Extended<N> {
        self.breakpoints[self.index_at(x)].value_at(x)
    }
}

impl<N: Scalar> Breakpoint<N> {
    /// The function at `x`, which must be this breakpoint or lie in its gap.
    #[inline]
    pub(super) fn value_at(&self, x: &N) -> Extended<N> {
        if self.x == *x { self.value.clone() } else { self.after.at(x) }
    }

    /// Whether the line `before` already says all that this breakpoint does.
    #[inline]
    pub(super) fn continues(&self, before: &Line<N>) -> bool {
        self.after == *before && self.value == before.at(&self.x)
    }
}

fn rise_from_zero<N: Scalar>(breakpoints: &[Breakpoint<N>]) -> bool {
    unwatched(|| {
        breakpoints.first().is_some_and(|first| first.x == N::zero())
            && breakpoints.is_sorted_by(|left, right| left.x < right.x)
    })
}

#[doc(hidden)]
impl<N: Scalar> Function<N> {
    /// About the memory that a bounded window takes on its way for each piece, in plain pieces.
    pub const COPIES: u64 = (8 * size_of::<Breakpoint<N>>() / size_of::<Breakpoint>()) as u64;

    pub fn constant(value: Extended<N>) -> Self {
        Self::affine(Line::constant(value))
    }

    pub fn affine(line: Line<N>) -> Self {
        Self { breakpoints: vec![Breakpoint { x: N::zero(), value: line.intercept.clone(), after: line }] }
    }

    /// From breakpoints that rise from 0, some of which may be removable.
    pub fn from_breakpoints(mut breakpoints: Vec<Breakpoint<N>>) -> Self {
        debug_assert!(rise_from_zero(&breakpoints), "the breakpoints do not rise from 0");
        breakpoints.dedup_by(|next, kept| next.continues(&kept.after));
        Self { breakpoints }
    }

    /// The index of the last breakpoint at or before `x`.
    pub fn index_at(&self, x: &N) -> usize {
        self.breakpoints[1..].partition_point(|breakpoint| breakpoint.x <= *x)
    }

    /// Each breakpoint with the end of its gap.
    pub fn gaps(&self) -> impl DoubleEndedIterator<Item = (&Breakpoint<N>, Option<&N>)> {
        let all = &self.breakpoints;
        all.iter().enumerate().map(|(index, breakpoint)| (breakpoint, all.get(index + 1).map(|next| &next.x)))
    }

    pub fn at_zero(&self) -> &Extended<N> {
        &self.breakpoints[0].value
    }

    pub fn piece_count(&self) -> usize {
        self.breakpoints.len()
    }

    /// How many of its pieces meet `interval`.
    pub fn pieces_on(&self, interval: &Interval<N>) -> usize {
        let last = interval.end.as_ref().map_or(self.piece_count() - 1, |end| self.index_at(&end.at));
        last + 1 - self.index_at(&interval.start.at)
    }

    pub fn is_constant(&self, value: &Extended<N>) -> bool {
        matches!(&self.breakpoints[..], [only] if only.value == *value && only.continues(&Line::constant(value.clone())))
    }

    /// What it costs to pass over the function once, in the units of [`Scalar::weight`].
    pub fn weight(&self) -> u64 {
        let weigh = |at: &Breakpoint<N>| at.x.weight().max(at.after.intercept.finite().map_or(1, N::weight));
        self.breakpoints.iter().map(weigh).sum()
    }

    /// The memory that it takes, in pieces. One with numbers of many words counts for more.
    pub fn room(&self) -> u64 {
        let extra =
            |at: &Breakpoint<N>| at.x.extra_room() + at.after.intercept.finite().map_or(0, N::extra_room);
        self.breakpoints.iter().map(|at| 1 + extra(at)).sum()
    }

    /// Gives back the room that building took, before the function is stored for long.
    pub fn compact(mut self) -> Self {
        self.breakpoints.shrink_to_fit();
        self
    }

    /// The same function over other numbers. `embed` must keep order and sums.
    pub fn embedded<M: Scalar>(&self, embed: impl Fn(&N) -> M) -> Function<M> {
        let breakpoints = self.breakpoints.iter().map(|breakpoint| Breakpoint {
            x: embed(&breakpoint.x),
            value: breakpoint.value.map(&embed),
            after: Line {
                slope: breakpoint.after.slope.clone(),
                intercept: breakpoint.after.intercept.map(&embed),
            },
        });
        let breakpoints: Vec<_> = breakpoints.collect();
        debug_assert!(rise_from_zero(&breakpoints), "the order was not kept");
        Function { breakpoints }
    }

    /// `x ↦ f(x) + term`.
    pub fn raised(mut self, term: &N) -> Self {
        if *term != N::zero() {
            for breakpoint in &mut self.breakpoints {
                breakpoint.value = breakpoint.value.plus(term);
                breakpoint.after.intercept = breakpoint.after.intercept.plus(term);
            }
        }
        self
    }

    /// `x ↦ price·delay + f(x + delay)`, and `outside` where `x + delay` is negative.
    pub fn delayed(&self, delay: &N, price: &Rational, outside: Extended<N>) -> Self {
        let paid = delay.times(price);
        let line = |line: &Line<N>| Line {
            slope: line.slope.clone(),
            intercept: line.intercept.map(|intercept| intercept.plus(&delay.times(&line.slope.plus(price)))),
        };
        let mut breakpoints = Vec::with_capacity(self.breakpoints.len() + 1);
        let rest = if *delay < N::zero() {
            breakpoints.push(Breakpoint {
                x: N::zero(),
                value: outside.clone(),
                after: Line::constant(outside),
            });
            &self.breakpoints[..]
        } else {
            let index = self.index_at(delay);
            let first = &self.breakpoints[index];
            let value = first.value_at(delay).plus(&paid);
            breakpoints.push(Breakpoint { x: N::zero(), value, after: line(&first.after) });
            &self.breakpoints[index + 1..]
        };
        breakpoints.extend(rest.iter().map(|breakpoint| Breakpoint {
            x: breakpoint.x.minus(delay),
            value: breakpoint.value.plus(&paid),
            after: line(&breakpoint.after),
        }));
        Self::from_breakpoints(breakpoints)
    }

    /// The function on `region`, and `outside` elsewhere.
    pub fn restricted(&self, region: &Region<N>, outside: Extended<N>) -> Self {
        let mut builder = Builder::with_capacity(outside, self.breakpoints.len().min(30) + 2);
        for interval in region.intervals() {
            builder.copy(interval, self);
        }
        builder.finish()
    }

    /// `x ↦ f(x − ⌊x⌋)` on the `count` unit intervals from the integer `first` on, and `+∞` elsewhere.
    pub fn repeated(&self, first: &Rational, count: u64) -> Self {
        assert!(*first == first.floor(), "the first band does not start at an integer");
        let period = self.restricted(&Interval::band(&Rational::ZERO).into(), Extended::Infinity);
        let mut builder = Builder::new(Extended::Infinity);
        let mut band = first.clone();
        for _ in 0..count {
            let copy = period.delayed(&band.negated().into(), &Rational::ZERO, Extended::Infinity);
            builder.copy(&Interval::band(&band), &copy);
            band = band.plus(&Rational::ONE);
        }
        builder.finish()
    }
}

#[doc(hidden)]
impl Function {
    /// Affine between the points and constant outside them. Their `x` must rise; with none, it is 0.
    pub fn through(points: &[(Rational, Rational)]) -> Self {
        assert!(points.is_sorted_by(|left, right| left.0 < right.0), "the points do not rise");
        let level = |point: Option<&(Rational, Rational)>| {
            Extended::Finite(point.map_or(Rational::ZERO, |(_, y)| y.clone()))
        };
        let mut builder = Builder::new(level(points.first()));
        for (index, (x, y)) in points.iter().enumerate() {
            let next = points.get(index + 1);
            let slope =
                next.map_or(Rational::ZERO, |(next_x, next_y)| next_y.minus(y).over(&next_x.minus(x)));
            let intercept = Extended::Finite(y.minus(&x.times(&slope)));
            let end = next.map(|(next_x, _)| Cut::before(next_x.clone()));
            if let Some(interval) = Interval::new(Cut::before(x.clone()), end) {
                builder.draw(&interval, Line::new(slope, intercept));
            }
        }
        builder.finish()
    }
}

impl Serialize for Breakpoint {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut breakpoint = serializer.serialize_struct("Breakpoint", 3)?;
        breakpoint.serialize_field("x", &self.x)?;
        breakpoint.serialize_field("value", &self.value)?;
        breakpoint.serialize_field("after", &self.after)?;
        breakpoint.end()
    }
}

impl Serialize for Function {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.breakpoints.serialize(serializer)
    }
}
