//! Assembles a function from left to right.

use super::{Breakpoint, Cut, Function, Interval, Line};
use crate::number::{Extended, Scalar, unwatched};

/// A function under construction: a constant background, painted over on rising, disjoint intervals.
pub struct Builder<N> {
    breakpoints: Vec<Breakpoint<N>>,
    background: Extended<N>,
}

/// Appends a breakpoint to the right of all the others, unless it is removable.
#[inline]
pub(super) fn append<N: Scalar>(breakpoints: &mut Vec<Breakpoint<N>>, next: Breakpoint<N>) {
    debug_assert!(
        unwatched(|| breakpoints.last().is_none_or(|last| last.x < next.x)),
        "a function is built from left to right"
    );
    if !breakpoints.last().is_some_and(|last| next.continues(&last.after)) {
        breakpoints.push(next);
    }
}

impl<N: Scalar> Builder<N> {
    pub fn new(background: Extended<N>) -> Self {
        Self::with_capacity(background, 4)
    }

    pub(super) fn with_capacity(background: Extended<N>, capacity: usize) -> Self {
        let mut breakpoints = Vec::with_capacity(capacity);
        let after = Line::constant(background.clone());
        breakpoints.push(Breakpoint { x: N::zero(), value: background.clone(), after });
        Self { breakpoints, background }
    }

    /// From `cut` on the function is `after`, and `value()` at the cut's own point if that is included.
    fn switch(&mut self, cut: &Cut<N>, value: impl FnOnce() -> Extended<N>, after: Line<N>) {
        let replaced = self.breakpoints.pop_if(|last| last.x == cut.at);
        let value = match (cut.is_after, replaced, self.breakpoints.last()) {
            (true, Some(replaced), _) => replaced.value,
            (true, None, Some(last)) => last.after.at(&cut.at),
            _ => value(),
        };
        append(&mut self.breakpoints, Breakpoint { x: cut.at.clone(), value, after });
    }

    fn close(&mut self, interval: &Interval<N>) {
        if let Some(end) = &interval.end {
            let background = self.background.clone();
            self.switch(end, || background.clone(), Line::constant(background.clone()));
        }
    }

    /// Makes the function `line` on `interval`.
    pub fn draw(&mut self, interval: &Interval<N>, line: Line<N>) {
        self.switch(&interval.start, || line.at(&interval.start.at), line.clone());
        self.close(interval);
    }

    /// Makes the function agree with `source` on `interval`.
    pub fn copy(&mut self, interval: &Interval<N>, source: &Function<N>) {
        let index = source.index_at(&interval.start.at);
        let (first, rest) = (&source.breakpoints[index], &source.breakpoints[index + 1..]);
        self.switch(&interval.start, || first.value_at(&interval.start.at), first.after.clone());
        let inside =
            interval.end.as_ref().map_or(rest.len(), |end| rest.partition_point(|at| end.follows(&at.x)));
        self.breakpoints.extend_from_slice(&rest[..inside]);
        self.close(interval);
    }

    pub fn finish(self) -> Function<N> {
        Function { breakpoints: self.breakpoints }
    }
}
