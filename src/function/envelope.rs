//! The pointwise minimum or maximum of two functions: the paper's interior and exterior.

use std::cmp::Ordering;

use super::builder::append;
use super::{Breakpoint, Function, Line};
use crate::budget::{Limit, Meter};
use crate::number::{Extended, Extremum, Scalar};

/// One function's share of a cell.
pub(super) struct Side<'a, N> {
    pub line: &'a Line<N>,
    /// The value at the cell's left end, if the function has a breakpoint there.
    own_value: Option<&'a Extended<N>>,
}

impl<N: Scalar> Side<'_, N> {
    #[inline]
    pub fn value(&self, x: &N) -> Extended<N> {
        self.own_value.map_or_else(|| self.line.at(x), Clone::clone)
    }
}

/// Superimposes two functions: calls `visit(x, end, left, right)` for each breakpoint `x` of either,
/// where `end` is the next one. Both functions are single lines between `x` and `end`.
#[inline]
pub(super) fn superimpose<'a, N: Scalar>(
    left: &'a Function<N>,
    right: &'a Function<N>,
    mut visit: impl FnMut(&'a N, Option<&'a N>, Side<'a, N>, Side<'a, N>),
) {
    let (mut left, mut right) = (&left.breakpoints[..], &right.breakpoints[..]);
    let mut order = Ordering::Equal;
    loop {
        let x = if order.is_le() { &left[0].x } else { &right[0].x };
        let side =
            |at: &'a Breakpoint<N>, own: bool| Side { line: &at.after, own_value: own.then_some(&at.value) };
        let (left_side, right_side) = (side(&left[0], order.is_le()), side(&right[0], order.is_ge()));
        order = match (left.get(1), right.get(1)) {
            (Some(left), Some(right)) => left.x.cmp(&right.x),
            (Some(_), None) => Ordering::Less,
            (None, Some(_)) => Ordering::Greater,
            (None, None) => return visit(x, None, left_side, right_side),
        };
        visit(x, Some(if order.is_le() { &left[1].x } else { &right[1].x }), left_side, right_side);
        if order.is_le() {
            left = &left[1..];
        }
        if order.is_ge() {
            right = &right[1..];
        }
    }
}

/// The better of two lines just after `x`, and the point before `end` at which the other takes over.
#[inline]
pub(super) fn contest<'a, N: Scalar>(
    extremum: Extremum,
    (left, right): (&'a Line<N>, &'a Line<N>),
    (x, end): (&N, Option<&N>),
) -> (&'a Line<N>, Option<Breakpoint<N>>) {
    let Some(crossing) = left.crossing(right) else {
        return (if extremum.prefers(&right.intercept, &left.intercept) { right } else { left }, None);
    };
    let (early, late) =
        if extremum.prefers(&left.slope, &right.slope) { (right, left) } else { (left, right) };
    if crossing <= *x {
        (late, None)
    } else if end.is_some_and(|end| crossing >= *end) {
        (early, None)
    } else {
        (early, Some(Breakpoint { value: late.at(&crossing), x: crossing, after: late.clone() }))
    }
}

#[doc(hidden)]
impl<N: Scalar> Function<N> {
    /// `x ↦ min(f(x), g(x))` or `max(f(x), g(x))`, in time linear in the number of pieces.
    pub fn envelope(&self, other: &Self, extremum: Extremum) -> Self {
        let mut breakpoints = Vec::with_capacity(self.piece_count() + other.piece_count());
        superimpose(self, other, |x, end, left, right| {
            let (winner, takeover) = contest(extremum, (left.line, right.line), (x, end));
            let value = extremum.pick(left.value(x), right.value(x));
            append(&mut breakpoints, Breakpoint { x: x.clone(), value, after: winner.clone() });
            breakpoints.extend(takeover);
        });
        Self { breakpoints }
    }

    /// The envelope of any number of functions.
    pub fn envelope_of(functions: impl IntoIterator<Item = Self>, extremum: Extremum) -> Option<Self> {
        reduce_balanced(functions, |earlier, later| earlier.envelope(&later, extremum))
    }

    /// The same, unless it outgrows the budget on the way.
    pub fn envelope_within(
        functions: impl IntoIterator<Item = Self>,
        extremum: Extremum,
        meter: &Meter<'_>,
    ) -> Result<Option<Self>, Limit> {
        let combine = |earlier: Result<Self, Limit>, later: Result<Self, Limit>| {
            let both = earlier?.envelope(&later?, extremum);
            let pieces = both.piece_count() as u64;
            meter.hold(pieces).and_then(|()| meter.make_room(pieces, Self::COPIES / 2)).map(|()| both)
        };
        reduce_balanced(functions.into_iter().map(Ok), combine).transpose()
    }
}

/// Combines neighbours as a balanced tree does, which keeps a location with many edges from being quadratic.
pub fn reduce_balanced<T>(items: impl IntoIterator<Item = T>, combine: impl Fn(T, T) -> T) -> Option<T> {
    let mut stack = Vec::new();
    for (count, mut item) in (1_usize..).zip(items) {
        for _ in 0..count.trailing_zeros() {
            item = combine(stack.pop()?, item);
        }
        stack.push(item);
    }
    stack.into_iter().rev().reduce(|later, earlier| combine(earlier, later))
}
