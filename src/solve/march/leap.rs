//! Proves that a pattern goes on to the left of a front, for many periods at once.
//!
//! The arena has no resets. Call the period that lies τ left of the first known one a *step*. Suppose that the pattern
//! lies above the optimal cost on the right of a step. Start the step itself a little above the pattern where a finite
//! bound is known, and at `+∞` elsewhere. **If some sweeps bring it down to the pattern, the pattern lies above the
//! optimal cost there too**, by the lemma of `shortcut`. One run with τ a symbol shows this for every step up to the
//! run's reach, and induction from the right does the rest.

use super::pattern::{Pattern, Repetition, periods};
use crate::budget::{Limit, Meter};
use crate::function::{Cut, Function, Interval, Region};
use crate::number::{Extended, Extremum, Nudged, Rational, Scalar, with_reach};
use crate::solve::Arena;
use crate::solve::iteration::Iteration;

/// The most symbolic runs in one leap. Each ends where a look-ahead passes a breakpoint.
const MOST_RUNS: usize = 48;

/// A claim that `values`, which lie above the optimal cost, can be continued from `front` by `pattern`.
pub struct Leap<'a, N> {
    pub arena: &'a Arena<N>,
    pub values: &'a [Function<N>],
    pub front: &'a Cut<N>,
    pub pattern: Pattern<N>,
    /// The length of one test.
    pub sweeps: usize,
}

impl<N: Scalar> Leap<'_, N> {
    /// How far left of the front the pattern is proved, which is a whole number of periods unless it is straight.
    /// The nodes that fail the very first step leave the pattern.
    pub fn prove(&mut self, meter: &mut Meter<'_>) -> Result<N, Limit> {
        let (arena, period) =
            (self.arena.embedded(|it| Nudged::fixed(it.clone())), self.pattern.period.clone());
        self.pattern.keep_what_holds(self.values, self.front);
        loop {
            let failed = self.failures(&arena, &Nudged::fixed(period.clone()), meter)?;
            failed.iter().for_each(|&node| self.pattern.nodes[node] = None);
            if self.pattern.nodes.iter().all(Option::is_none) {
                return Ok(N::zero());
            } else if failed.is_empty() {
                break;
            }
        }
        let (mut proved, is_straight) = (period.clone(), self.pattern.is_straight());
        for _ in 0..MOST_RUNS {
            let beyond = Nudged { base: proved.clone(), rate: Rational::ONE };
            let (failed, reach) = with_reach::<N, _>(|| self.failures(&arena, &beyond, meter));
            if !failed?.is_empty() {
                break;
            }
            // Every step short of this one is proved.
            let reach = reach.unwrap_or_else(|| self.front.at.clone());
            let next = proved.plus(&if is_straight { reach } else { rounded_up(&reach, &period) });
            if !self.failures(&arena, &Nudged::fixed(next.clone()), meter)?.is_empty() {
                return Ok(next.minus(&period).max(proved));
            }
            proved = next;
            if proved > self.front.at {
                break;
            }
        }
        Ok(proved)
    }

    /// The nodes of the pattern that the test does not bring to it exactly, on the step at `distance`.
    fn failures(
        &self,
        arena: &Arena<Nudged<N>>,
        distance: &Nudged<N>,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<usize>, Limit> {
        let embed = |number: &N| Nudged::<N>::fixed(number.clone());
        let (front, period) =
            (Cut { at: embed(&self.front.at), is_after: self.front.is_after }, embed(&self.pattern.period));
        let step: Region<_> =
            periods(&front.shifted(&distance.negated()), &period, (0, 1)).into_iter().collect();
        // Any positive margin is sound, and the smaller it is, the sooner the sweeps have used it up.
        let margin = period.clone().min(Rational::ONE.into()).over(&(1 << 10).into());
        let (mut values, mut claims, mut bounded) = (Vec::new(), Vec::new(), Vec::new());
        for (node, (value, repetition)) in self.values.iter().zip(&self.pattern.nodes).enumerate() {
            meter.spend(16 * value.weight())?;
            let value = value.embedded(embed);
            let Some(repetition) = repetition else {
                values.push(value);
                continue;
            };
            let continued = continued(&value, &front, &period, repetition, distance);
            // The old value's own breakpoints would only shorten the reach.
            let infinite = Function::constant(Extended::Infinity);
            let unknown = infinite.restricted(&value.above(Extended::MinusInfinity), Extended::MinusInfinity);
            values.push(continued.patched(&step, &unknown));
            bounded.push(value.under(Extended::Infinity));
            claims.push((node, continued.restricted(&step, Extended::Infinity)));
        }
        let (order, mut failed): (Vec<_>, _) = ((0..values.len()).collect(), Vec::new());
        // Where no finite bound is known, a first test can show that there is one. It shows no more than that.
        for _ in 0..2 {
            let mut start = values.clone();
            for ((node, claim), bounded) in claims.iter().zip(&bounded) {
                let above = claim.clone().raised(&margin);
                start[*node] = start[*node].patched(&bounded.intersection(&claim.finite_region()), &above);
            }
            let mut test = Iteration::new(arena, start, Some(step.clone()));
            test.settle(&order, self.sweeps, meter)?;
            let reached = test.values;
            bounded = claims.iter().map(|(node, _)| reached[*node].under(Extended::Infinity)).collect();
            let fails =
                |(node, claim): &&(usize, _)| reached[*node].restricted(&step, Extended::Infinity) != *claim;
            failed = claims.iter().filter(fails).map(|(node, _)| *node).collect();
            if failed.is_empty() {
                break;
            }
        }
        Ok(failed)
    }

    /// The values after a leap of a proved `distance`.
    pub fn landing(&self, distance: &N) -> Vec<Function<N>> {
        let each = self.values.iter().zip(&self.pattern.nodes).map(|(value, repetition)| match repetition {
            Some(repetition) => continued(value, self.front, &self.pattern.period, repetition, distance)
                .envelope(value, Extremum::Min),
            None => value.clone(),
        });
        each.collect()
    }
}

/// `value` with the periods that were seen moved left by `distance`, and one line above the pattern in the gap that
/// this leaves. It is `+∞` on their left.
fn continued<N: Scalar>(
    value: &Function<N>,
    front: &Cut<N>,
    period: &N,
    Repetition { rate, periods: count, .. }: &Repetition,
    distance: &N,
) -> Function<N> {
    let Some(seen) = periods(front, period, (0, *count)) else { return value.clone() };
    let end = front.shifted(&period.times(&(*count).into()));
    let moved = value.restricted(&seen.clone().into(), Extended::Infinity).delayed(
        distance,
        rate,
        Extended::Infinity,
    );
    let gap: Region<N> =
        Interval::new(end.shifted(&distance.negated()), Some(end.clone())).into_iter().collect();
    let beyond = Interval { start: end, end: None }.into();
    moved.patched(&gap, &Function::affine(value.cover(&seen, &rate.negated()))).patched(&beyond, value)
}

/// The least multiple of `period` that is at least `length`. Both must be positive, and the period no mere symbol.
fn rounded_up<N: Scalar>(length: &N, period: &N) -> N {
    let mut multiple = period.times(&length.standard().over(period.standard()).floor().plus(&Rational::ONE));
    while multiple.minus(period) >= *length {
        multiple = multiple.minus(period);
    }
    multiple
}
