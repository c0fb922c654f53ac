//! Sorts the moves of a table into the legal ones and violations.

use std::cell::LazyCell;
use std::collections::BTreeMap;

use super::Violation;
use super::bands::band_count;
use super::curve::meeting;
use crate::budget::{Limit, Meter};
use crate::function::{Cut, Interval, Region, Window};
use crate::game::{Action, ClockId, EdgeId, LocationId, OneClock, Player, Role, Timeout};
use crate::number::{Rational, Scalar};
use crate::strategy::objection::objection;
use crate::strategy::{Table, Wait};

const CLOCK: ClockId = ClockId(0);

/// The legal moves that one table makes along one edge, or its ways of sitting still.
pub struct Choice {
    /// `None` for sitting still.
    pub edge: Option<EdgeId>,
    /// The clock values from which each delay is proposed, or after which time runs out.
    pub waits: Vec<(Interval, Wait)>,
    /// Every clock value `x + t` that they lead to.
    pub proposed: Region,
}

/// For each location, the legal part of a table.
pub type Plan = Vec<Vec<Choice>>;

/// A game, with what its rules of play say about each edge.
pub struct Referee<'a> {
    pub game: OneClock<'a>,
    pub outgoing: Vec<Vec<EdgeId>>,
    /// For each edge, the clock values `x + t` that may be proposed.
    pub firing_times: Vec<Region>,
}

impl<'a> Referee<'a> {
    pub fn new(game: OneClock<'a>, meter: &mut Meter<'_>) -> Result<Self, Limit> {
        let (mut firing_times, mut held) = (Vec::with_capacity(game.edges.len()), 0);
        for id in game.edge_ids() {
            let edge = &game[id];
            let (departure, arrival) = (&game[edge.source].invariant, &game[edge.destination].invariant);
            // After a wrap, the destination's invariant is laid over every band of the guard.
            let repeats = !edge.wraps.is_empty() && !arrival.is_trivial();
            let copies = if repeats { band_count(&edge.guard.values_of(CLOCK)) } else { 1 };
            let constraints = (copies.saturating_mul(arrival.0.len() as u64))
                .saturating_add((edge.guard.0.len() + departure.0.len()) as u64);
            meter.hold(constraints)?;
            meter.spend(constraints.max(1))?;
            let times = game.firing_times(id, &game.delta);
            held += times.intervals().len() as u64;
            meter.hold(held)?;
            firing_times.push(times);
        }
        Ok(Self { game, outgoing: game.outgoing(), firing_times })
    }

    /// The legal part of `table`. The rest is added to `violations`.
    pub fn plan(
        &self,
        phase: usize,
        table: &Table,
        violations: &mut Vec<Violation>,
        meter: &mut Meter<'_>,
    ) -> Result<Plan, Limit> {
        let (mut plan, mut held) = (Vec::new(), 0);
        for location in self.game.location_ids() {
            let mut by_edge = BTreeMap::<Option<EdgeId>, Vec<_>>::new();
            let timeouts = LazyCell::new(|| self.game.timeouts(location, &self.outgoing[location.0]));
            for (index, rule) in table.get(location.0).into_iter().flatten().enumerate() {
                let waits = match &rule.action {
                    Action::Take(edge, wait) => {
                        let legal = self.legal_states(location, &rule.interval, *edge, wait);
                        legal.intervals().iter().map(|states| (states.clone(), wait.clone())).collect()
                    }
                    Action::SitStill => waits_for_timeouts(&timeouts, &rule.interval),
                };
                let legal: Region = waits.iter().map(|(states, _)| states.clone()).collect();
                let pieces = legal.intervals().len() as u64 + 1;
                held += pieces;
                meter.hold(held)?;
                meter.spend(pieces.saturating_mul(rule.interval.start.at.weight()))?;
                let states = Region::from(rule.interval.clone()).without(&legal);
                if let Some(first) = states.intervals().first() {
                    let x = first.sample();
                    let reason =
                        objection(&self.game, location, std::slice::from_ref(&x), &rule.action_at(&x));
                    violations.push(Violation { phase, location, rule: index, states, reason });
                }
                if !waits.is_empty() {
                    by_edge.entry(rule.action.edge()).or_default().extend(waits);
                }
            }
            plan.push(by_edge.into_iter().map(|(edge, waits)| Choice::new(edge, waits)).collect());
        }
        Ok(plan)
    }

    /// The clock values of `states` from which it is legal to propose `wait` for `edge`.
    fn legal_states(&self, location: LocationId, states: &Interval, edge: EdgeId, wait: &Wait) -> Region {
        let game = self.game;
        let is_own = game.owner(edge) == Player::Controller
            && game[location].role == Role::Controller
            && game[edge].source == location;
        let Some(delays) = game.delay_window(edge, &game.delta).filter(|_| is_own) else {
            return Region::empty();
        };
        let firing_times = &self.firing_times[edge.0];
        match wait {
            Wait::Until(time) if firing_times.contains(time) => {
                timely(&delays, time, states).into_iter().collect()
            }
            Wait::For(delay)
                if delays.from <= *delay && delays.to.as_ref().is_none_or(|most| delay <= most) =>
            {
                landing_in(firing_times, delay, states).into_iter().collect()
            }
            _ => Region::empty(),
        }
    }
}

/// The part of `states` from which one of `delays` leads to `time`.
fn timely(delays: &Window, time: &Rational, states: &Interval) -> Option<Interval> {
    let earliest = delays.to.as_ref().map_or(Rational::ZERO, |most| time.minus(most));
    Interval::closed(earliest, Some(time.minus(&delays.from)))?.intersection(states)
}

/// The parts of `states` from which `delay` leads into `times`.
fn landing_in(times: &Region, delay: &Rational, states: &Interval) -> Vec<Interval> {
    let Some(proposed) = states.shifted(delay) else { return Vec::new() };
    let passing = meeting(times.intervals(), |times| times, &proposed).iter();
    passing.filter_map(|times| times.intersection(&proposed)?.shifted(&delay.negated())).collect()
}

/// The disjoint parts of `states` from which sitting still forces the environment, each with how long it takes.
fn waits_for_timeouts(timeouts: &[Timeout], states: &Interval) -> Vec<(Interval, Wait)> {
    let mut waits: Vec<(Interval, Wait)> = Vec::new();
    for Timeout { delays, times } in timeouts {
        let (parts, wait) = match times.intervals() {
            [only] if only.as_point().is_some() => (
                timely(delays, &only.start.at, states).into_iter().collect(),
                Wait::Until(only.start.at.clone()),
            ),
            _ => (landing_in(times, &delays.from, states), Wait::For(delays.from.clone())),
        };
        let fresh =
            Region::from_iter(parts).without(&waits.iter().map(|(states, _)| states.clone()).collect());
        waits.extend(fresh.intervals().iter().map(|part| (part.clone(), wait.clone())));
    }
    waits
}

impl Choice {
    /// The part of it for clock values below `end`.
    pub fn before(&self, end: &Rational) -> Self {
        let range = Interval::new(Cut::before(Rational::ZERO), Some(Cut::before(end.clone())));
        let clip =
            |(states, wait): &(Interval, Wait)| Some((states.intersection(range.as_ref()?)?, wait.clone()));
        Self::new(self.edge, self.waits.iter().filter_map(clip).collect())
    }

    fn new(edge: Option<EdgeId>, waits: Vec<(Interval, Wait)>) -> Self {
        let proposed = waits.iter().filter_map(|(states, wait)| match wait {
            Wait::Until(time) => Some(Interval::point(time.clone())),
            Wait::For(delay) => states.shifted(delay),
        });
        Self { edge, proposed: proposed.collect(), waits }
    }
}
