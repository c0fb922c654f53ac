//! The best of waiting for a reward while an opponent may stop the wait: the *until* of signal temporal logic
//! (Donzé, Ferrère and Maler, 2013).

use super::envelope::superimpose;
use super::{Breakpoint, Function, Line, Window};
use crate::number::{Extended, Extremum, Rational, Scalar};

#[doc(hidden)]
impl<N: Scalar> Function<N> {
    /// `x ↦ inf over t in window of max(price·t + f(x + t), sup over s in [0, t] of price·s + threat(x + s))`,
    /// in time linear in the number of pieces. The window must not start below 0.
    pub fn until(&self, threat: &Self, window: &Window<N>, price: &Rational) -> Self {
        let mut worth = self.until_any_time(threat, price).delayed(&window.from, price, Extended::Infinity);
        if window.from != N::zero() {
            worth = worth.envelope(&threat.highest_within(&window.from, price), Extremum::Max);
        }
        // If the best time of all is past the window, every time within it meets no more of the threat.
        if window.to.is_some() {
            worth = worth.envelope(&self.window(window, price, Extremum::Min), Extremum::Max);
        }
        worth
    }

    /// `x ↦ sup over s in [0, delay] of price·s + f(x + s)`.
    pub fn highest_within(&self, delay: &N, price: &Rational) -> Self {
        self.window(&Window { from: N::zero(), to: Some(delay.clone()) }, price, Extremum::Max)
    }

    /// [`Self::until`] for the window `[0, ∞)`, swept from right to left.
    fn until_any_time(&self, threat: &Self, price: &Rational) -> Self {
        let stopping = self.envelope(threat, Extremum::Max);
        let mut cells = Vec::new();
        superimpose(&stopping, threat, |x, end, stop, threat| cells.push((x, end, stop, threat)));
        // With `price·x` added, worths at different clock values compare directly.
        let paid = |worth: Extended<N>, x: &N| worth.plus(&x.times(price));
        let (mut from_end, mut reversed) = (Extended::Infinity, Vec::with_capacity(cells.len()));
        for (x, end, stop, threat) in cells.into_iter().rev() {
            // What waiting for the cell's end, or beyond it, is worth.
            let waiting = match end {
                Some(end) => paid(threat.line.at(end), end).max(from_end).min(paid(stop.line.at(end), end)),
                None if stop.line.intercept.finite().is_some() && stop.line.slope < price.negated() => {
                    Extended::MinusInfinity
                }
                None => Extended::Infinity,
            };
            let just_after = paid(stop.line.at(x), x).min(waiting.clone()).max(paid(threat.line.at(x), x));
            from_end = paid(threat.value(x), x).max(just_after).min(paid(stop.value(x), x));
            let value = from_end.plus(&x.times(price).negated());
            reversed.push(Breakpoint { x: x.clone(), value, after: Line::new(price.negated(), waiting) });
        }
        reversed.reverse();
        Self::from_breakpoints(reversed).envelope(&stopping, Extremum::Min).envelope(threat, Extremum::Max)
    }
}
