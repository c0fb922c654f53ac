//! Skips the moves of a long phase, once each lap of them changes the guarantees alike.
//!
//! Only the environment chooses, so a guarantee after some moves is a supremum of sums, and convex in the guarantees `g`
//! before them. Say that a lap takes `g` to `g + d`. Then `k ↦ lap(g + k·d) − (g + (k + 1)·d)` is convex at each state.
//! If it is 0 at 0, at 1 and at some larger `K`, it is 0 in between, and `K + 1` laps give exactly `g + (K + 1)·d`.

use super::curve::Curve;
use crate::function::{Function, Line};
use crate::number::{Rational, Scalar};

/// What one lap did to the guarantees.
pub struct Lap {
    before: Vec<Curve>,
    after: Vec<Curve>,
}

impl Lap {
    /// Unless a state became finite or infinite in it.
    pub fn new(before: &[Function], after: &[Function]) -> Option<Self> {
        let [before, after] =
            [before, after].map(|it| it.iter().map(Curve::from_function).collect::<Vec<_>>());
        let lap = Self { before, after };
        let keeps_infinities = lap.before.iter().zip(&lap.after).all(|(before, after)| {
            let marked = |curve: &Curve| {
                curve.combined(curve, |it, _| Line::constant(it.intercept.map(|_| Rational::ZERO)))
            };
            marked(before).to_function() == marked(after).to_function()
        });
        keeps_infinities.then_some(lap)
    }

    /// `g + laps·d`.
    pub fn times(&self, laps: u64) -> Vec<Function> {
        let half = Rational::from((laps / 2) as i64);
        let laps = half.plus(&half).plus(&((laps % 2) as i64).into());
        let onwards = |from: &Rational, to: &Rational| from.plus(&to.minus(from).times(&laps));
        let line = |from: &Line, to: &Line| match to.intercept.finite() {
            Some(end) => {
                Line::new(onwards(&from.slope, &to.slope), from.intercept.map(|start| onwards(start, end)))
            }
            None => to.clone(),
        };
        self.before
            .iter()
            .zip(&self.after)
            .map(|(before, after)| before.combined(after, line).to_function())
            .collect()
    }
}
