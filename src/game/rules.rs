//! The rules of play, stated once for the solver, the transformations, the checker and single plays.
//!
//! δ is a parameter wherever the solver may want it symbolic.

use super::guard::delays_satisfying;
use super::{ClockId, EdgeId, Game, Role, Semantics};
use crate::function::{Interval, Region, Window};
use crate::number::{Rational, Scalar};

/// A value for each clock.
pub type Valuation = Vec<Rational>;

impl Game {
    /// Whether the environment may shift the edge's delay when δ is positive.
    pub fn is_perturbable(&self, edge: EdgeId) -> bool {
        let source = &self[self[edge].source];
        source.role == Role::Controller && !source.dwell.is_urgent() && !self[edge].exact
    }

    /// Whether the environment may shift the edge's delay at the game's own δ.
    pub fn is_perturbed(&self, edge: EdgeId) -> bool {
        self.delta.is_positive() && self.is_perturbable(edge)
    }

    /// How far the environment may shift the edge's delay: δ or 0.
    pub fn perturbation<N: Scalar>(&self, edge: EdgeId, delta: &N) -> N {
        if self.is_perturbable(edge) { delta.clone() } else { N::zero() }
    }

    /// The delays that may be proposed for the edge, clocks aside: the dwell time, and at least δ if perturbed.
    pub fn delay_window<N: Scalar>(&self, edge: EdgeId, delta: &N) -> Option<Window<N>> {
        let dwell = &self[self[edge].source].dwell;
        let from = self.perturbation(edge, delta).max(dwell.least.clone().into());
        let to = dwell.most.clone().map(N::from);
        to.as_ref().is_none_or(|to| from <= *to).then_some(Window { from, to })
    }

    /// The delays after which the guard and the source's invariant hold, and, after the edge's update,
    /// the destination's invariant.
    fn enabling_delays(&self, edge: EdgeId, valuation: &[Rational]) -> Region {
        let edge = &self[edge];
        let arrival = &self[edge.destination].invariant;
        let updated = |clock: &ClockId| edge.resets.contains(clock) || edge.wraps.contains(clock);
        let constraints = (edge.guard.0.iter().chain(&self[edge.source].invariant.0))
            .chain(arrival.0.iter().filter(|constraint| !updated(&constraint.clock)));
        let mut delays = delays_satisfying(constraints, |clock| &valuation[clock.0]);
        if arrival.is_trivial() {
            return delays;
        }
        if edge.resets.iter().any(|&clock| !arrival.values_of(clock).contains(&Rational::ZERO)) {
            return Region::empty();
        }
        for &clock in &edge.wraps {
            let fractions = arrival.values_of(clock).intersection(&Interval::band(&Rational::ZERO).into());
            delays = delays.intersection(&each_band(&fractions, &delays, &valuation[clock.0]));
        }
        delays
    }

    /// The proposed delays that pass the edge's guard and invariants under the game's semantics.
    /// Only those within [`Self::delay_window`] mean anything.
    pub(super) fn passing_delays<N: Scalar>(
        &self,
        edge: EdgeId,
        valuation: &[Rational],
        delta: &N,
    ) -> Region<N> {
        let enabling = self.enabling_delays(edge, valuation).embedded(|delay| N::from(delay.clone()));
        match self.semantics {
            Semantics::Conservative if self.is_perturbable(edge) => enabling.moved(delta, &delta.negated()),
            _ => enabling,
        }
    }

    /// The delays that the owner may propose for the edge from `valuation`.
    pub fn legal_delays(&self, edge: EdgeId, valuation: &[Rational]) -> Region {
        let window =
            self.delay_window(edge, &self.delta).and_then(|window| Interval::closed(window.from, window.to));
        window.map_or_else(Region::empty, |window| {
            self.passing_delays(edge, valuation, &self.delta).intersection(&window.into())
        })
    }

    /// The cost of taking the edge after the real delay `elapsed`.
    pub fn move_cost(&self, edge: EdgeId, elapsed: &Rational) -> Rational {
        self[self[edge].source].price.times(elapsed).plus(&self[edge].cost)
    }

    /// The clocks after the real delay `elapsed` and the edge's update.
    pub fn valuation_after(&self, edge: EdgeId, valuation: &[Rational], elapsed: &Rational) -> Valuation {
        let mut next: Valuation = valuation.iter().map(|value| value.plus(elapsed)).collect();
        for clock in &self[edge].resets {
            next[clock.0] = Rational::ZERO;
        }
        for clock in &self[edge].wraps {
            next[clock.0] = next[clock.0].minus(&next[clock.0].floor());
        }
        next
    }
}

/// The delays `t` for which the fractional part of `value + t` is in `fractions`, over the span of `delays`,
/// which must be bounded.
fn each_band(fractions: &Region, delays: &Region, value: &Rational) -> Region {
    assert!(delays.intervals().last().is_none_or(|last| last.end.is_some()), "a wrap without a bound");
    let (Some(first), Some(Interval { end: Some(end), .. })) =
        (delays.intervals().first(), delays.intervals().last())
    else {
        return Region::empty();
    };
    let first_offset = value.plus(&first.start.at).floor().minus(value);
    std::iter::successors(Some(first_offset), |offset| Some(offset.plus(&Rational::ONE)))
        .take_while(|offset| *offset <= end.at)
        .flat_map(|offset| fractions.shifted(&offset).intervals().to_vec())
        .collect()
}
