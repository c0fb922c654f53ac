//! The sliding-window extremum: the best that waiting, or being perturbed, can bring.

use std::collections::VecDeque;

use super::envelope::contest;
use super::{Breakpoint, Builder, Cut, Function, Interval, Line, Region};
use crate::number::{Extended, Extremum, Rational, Scalar, unwatched};

/// The delays `[from, to]`, or `[from, ∞)`. `from` is at most `to`, and may be negative if `to` is not.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Window<N = Rational> {
    pub from: N,
    pub to: Option<N>,
}

impl<N: Scalar> Window<N> {
    /// `[−radius, radius]`.
    pub fn around(radius: &N) -> Self {
        Self { from: radius.negated(), to: Some(radius.clone()) }
    }

    /// The same window over other numbers. `embed` must keep order.
    pub fn embedded<M>(&self, embed: impl Fn(&N) -> M) -> Window<M> {
        Window { from: embed(&self.from), to: self.to.as_ref().map(embed) }
    }

    /// The `x` from which some delay in the window leads between the two cuts.
    pub fn reaching_between(&self, start: &Cut<N>, end: Option<&Cut<N>>) -> Option<Interval<N>> {
        let start = self.to.as_ref().map_or(Cut::before(N::zero()), |to| start.shifted(&to.negated()));
        Interval::new(start, end.map(|end| end.shifted(&self.from.negated())))
    }

    /// The `x` from which some delay in the window leads into `region`.
    pub fn reaching(&self, region: &Region<N>) -> Region<N> {
        region
            .intervals()
            .iter()
            .filter_map(|part| self.reaching_between(&part.start, part.end.as_ref()))
            .collect()
    }
}

/// A value on offer from the states in `reach`.
pub struct Candidate<N> {
    pub reach: Interval<N>,
    pub worth: Extended<N>,
}

/// For each stretch of states, the index of the best candidate in reach; the earliest in a tie.
/// The starts of the reaches must not fall, nor may their ends. Linear time, by a monotone deque.
pub fn sliding_best<N: Scalar>(candidates: &[Candidate<N>], extremum: Extremum) -> Vec<(Interval<N>, usize)> {
    let slides = |left: &Candidate<N>, right: &Candidate<N>| {
        left.reach.start <= right.reach.start && !right.reach.ends_before(&left.reach)
    };
    debug_assert!(unwatched(|| candidates.is_sorted_by(slides)), "a reach moves back");
    let mut winners: Vec<(Interval<N>, usize)> = Vec::new();
    let mut in_reach: VecDeque<usize> = VecDeque::new();
    let (mut entered, mut now) = (0, candidates.first().map(|first| &first.reach.start));
    while let Some(cut) = now {
        while let Some(next) = candidates.get(entered).filter(|next| next.reach.start <= *cut) {
            while in_reach
                .pop_back_if(|last| extremum.prefers(&next.worth, &candidates[*last].worth))
                .is_some()
            {}
            in_reach.push_back(entered);
            entered += 1;
        }
        let end_of = |index: usize| candidates[index].reach.end.as_ref();
        while in_reach.pop_front_if(|first| end_of(*first).is_some_and(|end| end <= cut)).is_some() {}
        let best = in_reach.front().copied();
        let next_entry = candidates.get(entered).map(|next| &next.reach.start);
        now = best.and_then(end_of).into_iter().chain(next_entry).min();
        match (best, winners.last_mut()) {
            (Some(best), Some((stretch, last))) if *last == best => stretch.end = now.cloned(),
            (Some(best), _) => winners.push((Interval { start: cut.clone(), end: now.cloned() }, best)),
            (None, _) => {}
        }
    }
    winners
}

#[doc(hidden)]
impl<N: Scalar> Function<N> {
    /// `x ↦ ext { price·t + f(x + t) : t in window, x + t ≥ 0 }`, in time linear in the number of pieces.
    /// One-sided limits count, so the extremum need not be attained.
    pub fn window(&self, window: &Window<N>, price: &Rational, extremum: Extremum) -> Self {
        debug_assert!(
            unwatched(|| window.to.as_ref().is_none_or(|to| window.from <= *to && *to >= N::zero())),
            "the window is empty, or lies below 0"
        );
        let after = |function: &Self, delay: &N| function.delayed(delay, price, extremum.worst());
        match &window.to {
            None if window.from == N::zero() => self.selective_replacement(price, extremum),
            None => after(&self.selective_replacement(price, extremum), &window.from),
            Some(to) if *to == window.from => after(self, to),
            // An affine piece is best at an end: of the window, or of the piece.
            Some(to) => {
                let at_ends = after(self, &window.from).envelope(&after(self, to), extremum);
                match self.best_breakpoint(window, price, extremum) {
                    Some(inside) => at_ends.envelope(&inside, extremum),
                    None => at_ends,
                }
            }
        }
    }

    /// The window's extremum over the values and one-sided limits at the local extrema, if there are any.
    fn best_breakpoint(&self, window: &Window<N>, price: &Rational, extremum: Extremum) -> Option<Self> {
        let mut candidates = Vec::new();
        let mut before: Option<&Line<N>> = None;
        for Breakpoint { x, value, after } in &self.breakpoints {
            // A side that gets better away from `x` has its best elsewhere. Flat ones defer to the right.
            let trend = |line: &Line<N>| line.slope.plus(price).sign();
            let left = before.map(|line| (line.at(x), extremum.favours(trend(line).reverse())));
            let right = (after.at(x), !extremum.favours(trend(after).reverse()));
            let outdone =
                |(limit, leads_on): &(Extended<N>, bool)| *leads_on && !extremum.prefers(value, limit);
            let stands_out =
                |(limit, leads_on): &(Extended<N>, bool)| !leads_on && extremum.prefers(limit, value);
            let mut offer = |worth: &Extended<N>, start: Cut<N>, end: Cut<N>| {
                if let Some(reach) = window.reaching_between(&start, Some(&end)) {
                    candidates.push(Candidate { reach, worth: worth.plus(&x.times(price)) });
                }
            };
            if let Some((limit, _)) = left.as_ref().filter(|side| stands_out(side)) {
                offer(limit, Cut::before(x.clone()), Cut::before(x.clone()));
            }
            if *value != extremum.worst() && !outdone(&right) && !left.as_ref().is_some_and(outdone) {
                offer(value, Cut::before(x.clone()), Cut::after(x.clone()));
            }
            if stands_out(&right) {
                offer(&right.0, Cut::after(x.clone()), Cut::after(x.clone()));
            }
            before = Some(after);
        }
        (!candidates.is_empty()).then(|| {
            let mut builder = Builder::new(extremum.worst());
            for (stretch, index) in sliding_best(&candidates, extremum) {
                builder.draw(&stretch, Line::new(price.negated(), candidates[index].worth.clone()));
            }
            builder.finish()
        })
    }

    /// The window `[0, ∞)`, swept from right to left: step 3 of the paper's Algorithm 1. Wherever waiting
    /// for a later point is better, the function is replaced by the line of slope `−price` through that point.
    fn selective_replacement(&self, price: &Rational, extremum: Extremum) -> Self {
        let slope = price.negated();
        let waiting_for = |x: &N, value: &Extended<N>| Line::new(slope.clone(), value.plus(&x.times(price)));
        // The worth of waiting for the best point that lies right of the current gap.
        let mut waiting = Line::constant(extremum.worst());
        let mut reversed = Vec::with_capacity(self.piece_count() + 1);
        for (Breakpoint { x, value, after }, end) in self.gaps().rev() {
            let line = if after.intercept.finite().is_some() && extremum.prefers(&after.slope, &slope) {
                let to_end =
                    end.map_or(Line::constant(extremum.best()), |end| waiting_for(end, &after.at(end)));
                if extremum.prefers(&to_end.intercept, &waiting.intercept) { to_end } else { waiting }
            } else {
                let (winner, takeover) = contest(extremum, (after, &waiting), (x, end));
                reversed.extend(takeover);
                winner.clone()
            };
            let value = extremum.pick(line.at(x), value.clone());
            waiting = waiting_for(x, &value);
            reversed.push(Breakpoint { x: x.clone(), value, after: line });
        }
        reversed.reverse();
        Self::from_breakpoints(reversed)
    }
}
