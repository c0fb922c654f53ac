//! The curve of a game with any number of clocks: δ is one more coordinate, so one run gives a whole range.
//!
//! A run fails to end if it does for any δ in its range, as it often does near 0. What it leaves unknown is tried
//! again in smaller ranges.

use super::Curve;
use crate::budget::{Budget, Limit, Meter};
use crate::function::{Function, Interval, Line, Region};
use crate::game::{Game, Space};
use crate::number::{Extended, Rational, Scalar};
use crate::play::State;
use crate::solve::polyhedral::{Question, solve};
use crate::surface::Surface;

/// How often the range is halved.
const HALVINGS: usize = 6;

/// The curve of `state` for δ in `[0, up_to]`, with `up_to` ≥ 0. `watch` sees it grow.
pub fn curve(game: &Game, state: &State, up_to: &Rational, budget: Budget, watch: &impl Fn(&Curve)) -> Curve {
    // A range is wanted even if `up_to` is 0: it gives the limit.
    let mut top = if up_to.is_zero() { Rational::ONE } else { up_to.clone() };
    let mut ranges = vec![[Rational::ZERO, top.clone()], [Rational::ZERO, Rational::ZERO]];
    for _ in 0..HALVINGS {
        let middle = top.over(&2.into());
        ranges.extend([[middle.clone(), top], [Rational::ZERO, middle.clone()]]);
        top = middle;
    }
    let (mut pieces, mut limit_met, mut left) = (Vec::<(Interval, Line)>::new(), None, budget.work);
    for (index, [least, most]) in ranges.into_iter().enumerate() {
        let range: Region = Interval::closed(least.clone(), Some(most.clone())).into_iter().collect();
        let wanted = range.without(&pieces.iter().map(|(known, _)| known.clone()).collect());
        if wanted.is_empty() {
            continue;
        }
        let meter = &mut Meter::new(Budget { work: left / if index == 0 { 2 } else { 4 }, ..budget });
        match run(game, state, [&least, &most], meter) {
            Ok((function, known, limit)) => {
                let gained = known.intersection(&wanted);
                pieces.extend(function.stretches().flat_map(|stretch| {
                    let parts = gained.intervals().iter();
                    parts.filter_map(move |part| {
                        Some((part.intersection(&stretch.interval)?, stretch.line.clone()))
                    })
                }));
                limit_met = limit.or(limit_met);
            }
            Err(limit) => limit_met = Some(limit),
        }
        left = left.saturating_sub(meter.work());
        watch(&Curve::of(&pieces, up_to, limit_met));
    }
    Curve::of(&pieces, up_to, limit_met)
}

/// An upper bound on the curve within `range`, where it is exact, and the limit that the run met, if it met one.
fn run(
    game: &Game,
    State { location, clocks }: &State,
    range: [&Rational; 2],
    meter: &mut Meter<'_>,
) -> Result<(Function, Region, Option<Limit>), Limit> {
    // A fixed δ allows more shortcuts.
    let is_fixed = range[0] == range[1];
    let space = if is_fixed { Space::at(game, range[0]) } else { Space::between(game, range, meter)? };
    let bounds = solve(space, Question::At(&[*location], clocks), meter);
    let origin = [clocks.as_slice(), &[Rational::ZERO]].concat();
    let only_delta: Vec<_> = (0..origin.len()).map(|index| index == clocks.len()).collect();
    let over_delta = |budgets| match is_fixed {
        true => Function::constant(Surface::of(budgets).at(clocks)),
        false => Surface::of(budgets).along(&origin, &only_delta),
    };
    let upper = over_delta(&bounds.upper[location.0]);
    let lower = bounds.lower(*location).map_or(Function::constant(Extended::MinusInfinity), over_delta);
    let known = lower.below(&upper).complement();
    Ok((upper, known, bounds.stop.as_ref().map(|stop| stop.limit)))
}
