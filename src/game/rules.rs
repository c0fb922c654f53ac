//! The rules of play, stated once for the solver, the transformations, the checker and single plays.
//!
//! δ is a parameter wherever the solver may want it symbolic.

use super::guard::{Reading, delays_satisfying};
use super::{ClockId, EdgeId, Game, LocationId, Reset, Role, Semantics};
use crate::function::{Cut, Interval, Region, Window};
use crate::number::{Rational, Scalar};

/// A value for each clock.
pub type Valuation = Vec<Rational>;

/// A stretch of delays `t` in which no clock that an edge wraps passes an integer. After the edge, each clock
/// that it does not reset then reads its `origin` plus `t`.
pub struct Passage {
    pub delays: Interval,
    pub origin: Vec<Rational>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Player {
    Controller,
    Environment,
}

/// What the owner of a location can decide, with its delay given as a `Delay`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Action<Delay = Rational> {
    /// Wait, and then take the edge.
    Take(EdgeId, Delay),
    /// Let time run out, so that the environment must interrupt. Only the controller can.
    SitStill,
}

impl<Delay> Action<Delay> {
    pub fn edge(&self) -> Option<EdgeId> {
        if let Self::Take(edge, _) = self { Some(*edge) } else { None }
    }

    pub fn map<Other>(&self, change: impl FnOnce(&Delay) -> Other) -> Action<Other> {
        match self {
            Self::Take(edge, delay) => Action::Take(*edge, change(delay)),
            Self::SitStill => Action::SitStill,
        }
    }
}

impl Game {
    /// Who takes the edge.
    pub fn owner(&self, edge: EdgeId) -> Player {
        if self[edge].uncontrollable || self[self[edge].source].role == Role::Environment {
            Player::Environment
        } else {
            Player::Controller
        }
    }

    /// Whether the environment takes the edge while the controller waits.
    pub fn is_interruption(&self, edge: EdgeId) -> bool {
        self.owner(edge) == Player::Environment && self[self[edge].source].role == Role::Controller
    }

    /// Whether the environment may shift the edge's delay when δ is positive.
    pub fn is_perturbable(&self, edge: EdgeId) -> bool {
        self.owner(edge) == Player::Controller
            && !self[self[edge].source].dwell.is_urgent()
            && !self[edge].exact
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
    /// The dwell time does not bind an interruption.
    pub fn delay_window<N: Scalar>(&self, edge: EdgeId, delta: &N) -> Option<Window<N>> {
        if self.is_interruption(edge) {
            return Some(Window { from: N::zero(), to: None });
        }
        let dwell = &self[self[edge].source].dwell;
        let from = self.perturbation(edge, delta).max(dwell.least.clone().into());
        let to = dwell.most.clone().map(N::from);
        to.as_ref().is_none_or(|to| from <= *to).then_some(Window { from, to })
    }

    /// How many constraints [`Self::enabling_delays`] reads. The invariants count again for each edge.
    pub fn constraints_on(&self, id: EdgeId) -> u64 {
        let edge = &self[id];
        (edge.guard.0.len() + self[edge.source].invariant.0.len() + self[edge.destination].invariant.0.len())
            as u64
    }

    /// The delays after which the guard and the source's invariant hold, and, after the edge's update,
    /// the destination's invariant.
    pub fn enabling_delays(&self, id: EdgeId, valuation: &[Rational]) -> Region {
        let edge = &self[id];
        let arrival = &self[edge.destination].invariant;
        let departure = edge.guard.0.iter().chain(&self[edge.source].invariant.0);
        let delays = delays_satisfying(departure, |clock| Reading::Running(&valuation[clock.0]));
        if arrival.is_trivial() {
            return delays;
        }
        let enabling = |Passage { delays: during, origin }: Passage| {
            let reading = |clock: ClockId| {
                edge.reset_of(clock).map_or(Reading::Running(&origin[clock.0]), Reading::Set)
            };
            delays_satisfying(&arrival.0, reading).intersection(&during.into()).intervals().to_vec()
        };
        self.passages(id, valuation, &delays)
            .into_iter()
            .flat_map(enabling)
            .collect::<Region>()
            .intersection(&delays)
    }

    /// Passages that cover `delays` from `valuation`, in order. If the edge wraps, `delays` must be bounded.
    pub fn passages(&self, edge: EdgeId, valuation: &[Rational], delays: &Region) -> Vec<Passage> {
        let (Some(first), Some(last)) = (delays.intervals().first(), delays.intervals().last()) else {
            return Vec::new();
        };
        let wraps = &self[edge].wraps;
        assert!(wraps.is_empty() || last.end.is_some(), "a wrap without a bound");
        let (mut passages, mut next) = (Vec::new(), Some(first.start.at.clone()));
        while let Some(start) = next.filter(|start| last.end.as_ref().is_none_or(|end| *start <= end.at)) {
            let mut origin = valuation.to_vec();
            for clock in wraps {
                origin[clock.0] = valuation[clock.0].minus(&valuation[clock.0].plus(&start).floor());
            }
            next = wraps.iter().map(|clock| Rational::ONE.minus(&origin[clock.0])).min();
            let delays = Interval { start: Cut::before(start), end: next.clone().map(Cut::before) };
            passages.push(Passage { delays, origin });
        }
        passages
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

    /// How long the controller can sit still before the environment must have interrupted, if it ever must:
    /// when time runs out, an interruption is enabled and no edge of the controller is. `edges` are all those
    /// that leave `location`.
    pub fn timeout(
        &self,
        location: LocationId,
        edges: &[EdgeId],
        valuation: &[Rational],
    ) -> Option<Rational> {
        let to_deadlines = self[location].deadlines().map(|(clock, bound)| bound.minus(&valuation[clock.0]));
        let delay = to_deadlines.chain(self[location].dwell.most.clone()).min()?;
        self.forcing_delays(location, edges, valuation).contains(&delay).then_some(delay)
    }

    /// The delays after which an interruption among `edges` is enabled, and either none of the others is or the
    /// location is `forced`.
    pub(super) fn forcing_delays(
        &self,
        location: LocationId,
        edges: &[EdgeId],
        valuation: &[Rational],
    ) -> Region {
        let enabled = |interrupts: bool| -> Region {
            let edges = edges.iter().filter(|&&edge| self.is_interruption(edge) == interrupts);
            edges.flat_map(|&edge| self.enabling_delays(edge, valuation).intervals().to_vec()).collect()
        };
        let interruptible = enabled(true);
        if interruptible.is_empty() {
            return interruptible;
        }
        let forced =
            self[location].forced.iter().flat_map(|it| it.delays_from(valuation).intervals().to_vec());
        interruptible.without(&enabled(false).without(&forced.collect()))
    }

    /// For how long the environment can interrupt the proposal of `delay` for `edge`.
    pub fn exposure(&self, edge: EdgeId, delay: &Rational) -> Rational {
        delay.plus(&self.perturbation(edge, &self.delta))
    }

    /// The cost of taking the edge after the real delay `elapsed`.
    pub fn move_cost(&self, edge: EdgeId, elapsed: &Rational) -> Rational {
        self[self[edge].source].price.times(elapsed).plus(&self[edge].cost)
    }

    /// The clocks after the real delay `elapsed` and the edge's update.
    pub fn valuation_after(&self, edge: EdgeId, valuation: &[Rational], elapsed: &Rational) -> Valuation {
        let mut next: Valuation = valuation.iter().map(|value| value.plus(elapsed)).collect();
        for Reset { clock, value } in &self[edge].resets {
            next[clock.0] = value.clone();
        }
        for clock in &self[edge].wraps {
            next[clock.0] = next[clock.0].minus(&next[clock.0].floor());
        }
        next
    }
}
