//! Guesses how the values go on to the left of a front, from how they go on its right.

use crate::function::{Breakpoint, Cut, Function, Interval};
use crate::number::{Extended, Rational, Scalar, unwatched};

/// For some nodes, `V(x − period) = V(x) + rate·period`.
#[derive(Clone)]
pub struct Pattern<N> {
    /// It is positive.
    pub period: N,
    pub nodes: Vec<Option<Repetition>>,
}

/// How one node's value repeats.
#[derive(Clone, PartialEq, Eq)]
pub struct Repetition {
    pub rate: Rational,
    /// For how many periods from the front on it is seen to do so. At least 2.
    pub periods: i64,
    /// Whether it is one line there.
    pub is_straight: bool,
}

/// No look-ahead worth following reads more periods than this.
const MOST_PERIODS: i64 = 32;

/// The clock values from `from` periods right of `front` up to `to` periods, unless those are all negative.
pub fn periods<N: Scalar>(front: &Cut<N>, period: &N, (from, to): (i64, i64)) -> Option<Interval<N>> {
    let cut = |count: i64| front.shifted(&period.times(&count.into()));
    Interval::new(cut(from), Some(cut(to)))
}

impl<N: Scalar> Pattern<N> {
    /// Whether every value that repeats is a line, so that the period might be any.
    pub fn is_straight(&self) -> bool {
        self.nodes.iter().flatten().all(|it| it.is_straight)
    }

    /// Leaves out the nodes whose `values` do not repeat as it says.
    pub fn keep_what_holds(&mut self, values: &[Function<N>], front: &Cut<N>) {
        for (repetition, value) in self.nodes.iter_mut().zip(values) {
            repetition.take_if(|it| Repetition::of(value, front, &self.period).as_ref() != Some(it));
        }
    }

    /// The pattern that the `values` of the most `nodes` have right of `front`, among their first `context` pieces there.
    /// One with steps goes first. Lines get the period `stride`, which must be positive.
    pub fn guess(
        values: &[Function<N>],
        nodes: &[usize],
        front: &Cut<N>,
        context: usize,
        stride: &N,
    ) -> Self {
        /// The nodes whose breakpoints suggest periods.
        const SUGGESTIONS: usize = 4;
        let with = |period: N| {
            let mut repetitions = vec![None; values.len()];
            nodes.iter().for_each(|&node| repetitions[node] = Repetition::of(&values[node], front, &period));
            Self { period, nodes: repetitions }
        };
        let suggested = nodes.iter().map(|&node| &values[node]).filter_map(|value| {
            let ahead = &value.breakpoints()[value.index_at(&front.at) + 1..];
            let gaps = (1..=(ahead.len().min(context) / 3)).map(|step| ahead[step].x.minus(&ahead[0].x));
            gaps.into_iter().find(|gap| {
                Repetition::of(value, front, gap).is_some_and(|it| it.periods > 2 && !it.is_straight)
            })
        });
        let repeating = |pattern: &Self| pattern.nodes.iter().flatten().count();
        let stepped = suggested
            .take(SUGGESTIONS)
            .map(with)
            .reduce(|best, next| if repeating(&next) > repeating(&best) { next } else { best });
        stepped.unwrap_or_else(|| {
            let mut lines = with(stride.clone());
            lines.nodes.iter_mut().for_each(|it| _ = it.take_if(|it| !it.is_straight));
            lines
        })
    }
}

impl Repetition {
    fn of<N: Scalar>(value: &Function<N>, front: &Cut<N>, period: &N) -> Option<Self> {
        let on = |function: &Function<N>, span| {
            Some(function.restricted(&periods(front, period, span)?.into(), Extended::Infinity))
        };
        let (seen, first) = (on(value, (0, MOST_PERIODS))?, on(value, (0, 1))?);
        let line = &value.breakpoints()[value.index_at(&front.at)].after;
        let is_straight = Some(&first) == on(&Function::affine(line.clone()), (0, 1)).as_ref();
        let is_line = is_straight && on(value, (0, 2)) == on(&Function::affine(line.clone()), (0, 2));
        let rate = if is_line { line.slope.negated() } else { rate_of(&first, &seen, period)? };
        let moved = seen.delayed(period, &rate, Extended::Infinity);
        let agrees = |count: &i64| on(&moved, (0, count - 1)) == on(&seen, (0, count - 1));
        let periods = [2, 3, 4, 6, 8, 12, 16, MOST_PERIODS].into_iter().take_while(agrees).last()?;
        Some(Self { rate, periods, is_straight: is_line })
    }
}

/// How much higher `first` is than `seen` is a period later, for each unit of the period. A rate cannot depend on a
/// symbol, so it is only a guess.
fn rate_of<N: Scalar>(first: &Function<N>, seen: &Function<N>, period: &N) -> Option<Rational> {
    let rise = unwatched(|| {
        let later = seen.delayed(period, &Rational::ZERO, Extended::Infinity);
        let rises = first.excess_over(&later).restricted(&first.finite_region(), Extended::Infinity);
        let finite = |at: &Breakpoint<N>| at.value.finite().or(at.after.intercept.finite()).cloned();
        rises.breakpoints().iter().find_map(finite).unwrap_or_else(N::zero)
    });
    (!period.standard().is_zero()).then(|| rise.standard().over(period.standard()))
}
