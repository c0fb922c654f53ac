//! Sorts the moves of a table into the legal ones and violations.

use std::collections::BTreeMap;

use super::Violation;
use super::bands::band_count;
use super::curve::meeting;
use crate::budget::{Limit, Meter};
use crate::function::{Interval, Region};
use crate::game::{ClockId, EdgeId, Guard, LocationId, OneClock, Role};
use crate::number::{Rational, Scalar};
use crate::strategy::{Rule, Table, Wait};

const CLOCK: ClockId = ClockId(0);

/// The legal moves that one table makes along one edge.
pub struct Choice<'a> {
    pub edge: EdgeId,
    /// The clock values from which each delay is proposed.
    pub waits: Vec<(Interval, &'a Wait)>,
    /// Every clock value `x + t` that they propose.
    pub proposed: Region,
}

/// For each location, the legal part of a table.
pub type Plan<'a> = Vec<Vec<Choice<'a>>>;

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
    pub fn plan<'t>(
        &self,
        phase: usize,
        table: &'t Table,
        violations: &mut Vec<Violation>,
        meter: &mut Meter<'_>,
    ) -> Result<Plan<'t>, Limit> {
        let (mut plan, mut held) = (Vec::new(), 0);
        for location in self.game.location_ids() {
            let mut by_edge = BTreeMap::<EdgeId, Vec<_>>::new();
            for (index, rule) in table.get(location.0).into_iter().flatten().enumerate() {
                let legal = self.legal_states(location, rule);
                let pieces = legal.intervals().len() as u64 + 1;
                held += pieces;
                meter.hold(held)?;
                meter.spend(pieces.saturating_mul(rule.interval.start.at.weight()))?;
                let states = Region::from(rule.interval.clone()).without(&legal);
                if let Some(first) = states.intervals().first() {
                    let reason = self.reason(location, rule, &first.sample());
                    violations.push(Violation { phase, location, rule: index, states, reason });
                }
                for interval in legal.intervals() {
                    by_edge.entry(rule.edge).or_default().push((interval.clone(), &rule.wait));
                }
            }
            plan.push(by_edge.into_iter().map(|(edge, waits)| Choice::new(edge, waits)).collect());
        }
        Ok(plan)
    }

    /// The clock values of the rule's interval from which its move is legal.
    fn legal_states(&self, location: LocationId, rule: &Rule) -> Region {
        let game = self.game;
        let is_own = game[location].role == Role::Controller && game[rule.edge].source == location;
        let Some(delays) = game.delay_window(rule.edge, &game.delta).filter(|_| is_own) else {
            return Region::empty();
        };
        let firing_times = &self.firing_times[rule.edge.0];
        match &rule.wait {
            Wait::Until(time) if firing_times.contains(time) => {
                let earliest = delays.to.map_or(Rational::ZERO, |most| time.minus(&most));
                let timely = Interval::closed(earliest, Some(time.minus(&delays.from)));
                timely.and_then(|timely| timely.intersection(&rule.interval)).into_iter().collect()
            }
            Wait::For(delay)
                if delays.from <= *delay && delays.to.as_ref().is_none_or(|most| delay <= most) =>
            {
                let Some(proposed) = rule.interval.shifted(delay) else { return Region::empty() };
                let passing = meeting(firing_times.intervals(), |times| times, &proposed).iter();
                passing.filter_map(|times| times.intersection(&proposed)?.shifted(&delay.negated())).collect()
            }
            _ => Region::empty(),
        }
    }

    /// Why the rule's move is illegal from `x`, which it must be.
    fn reason(&self, location: LocationId, rule: &Rule, x: &Rational) -> String {
        debug_assert!(!self.legal_states(location, rule).contains(x), "the move is legal");
        let game = self.game;
        let (here, delay) = (&game[location], rule.wait.delay_from(x));
        let fault = if game[rule.edge].source != location {
            format!("it takes the edge {}, which does not leave {}", game.edge_name(rule.edge), here.name)
        } else if here.role != Role::Controller {
            format!("it proposes a move, but the controller does not move at {}", here.name)
        } else {
            let objection = if delay.is_negative() {
                "a delay cannot be negative".to_owned()
            } else if game.is_perturbed(rule.edge) && delay < game.delta {
                format!("a perturbed move needs at least δ = {}", game.delta)
            } else if delay < here.dwell.least || here.dwell.most.as_ref().is_some_and(|most| delay > *most) {
                format!("the dwell interval of {} is {}", here.name, here.dwell)
            } else {
                self.broken_constraint(rule.edge, &x.plus(&delay))
            };
            format!("it proposes a delay of {delay}, but {objection}")
        };
        format!("at {} = {x} {fault}", game.clocks[CLOCK.0])
    }

    /// The guard or invariant that forbids proposing the edge at `time`. One must.
    fn broken_constraint(&self, id: EdgeId, time: &Rational) -> String {
        debug_assert!(!self.firing_times[id.0].contains(time), "no constraint is broken");
        let (game, edge) = (self.game, &self.game[id]);
        let (clock, source, destination) =
            (&game.clocks[CLOCK.0], &game[edge.source], &game[edge.destination]);
        let constraints: [(String, &Guard); 2] = [
            (format!("the guard of {}", game.edge_name(id)), &edge.guard),
            (format!("the invariant of {}", source.name), &source.invariant),
        ];
        let arrival = format!("the invariant of {}", destination.name);
        let proposed = [time.clone()];
        if let Some((name, _)) = constraints.iter().find(|(_, guard)| !guard.holds(&proposed)) {
            return format!("{name} does not hold at {clock} = {time}");
        }
        let entry = game.valuation_after(id, &proposed, &Rational::ZERO);
        if !destination.invariant.holds(&entry) {
            return format!("{arrival} does not hold on entry, at {clock} = {}", entry[CLOCK.0]);
        }
        let (earliest, latest) = (time.minus(&game.delta), time.plus(&game.delta));
        let possible: Region = Interval::closed(earliest, Some(latest)).into_iter().collect();
        let broken =
            constraints.iter().find(|(_, guard)| !possible.without(&guard.values_of(CLOCK)).is_empty());
        let name = broken.map_or(&arrival, |(name, _)| name);
        format!(
            "under conservative semantics {name} must hold wherever in {possible} the perturbation puts {clock}"
        )
    }
}

impl<'a> Choice<'a> {
    fn new(edge: EdgeId, waits: Vec<(Interval, &'a Wait)>) -> Self {
        let proposed = waits.iter().filter_map(|(states, wait)| match wait {
            Wait::Until(time) => Some(Interval::point(time.clone())),
            Wait::For(delay) => states.shifted(delay),
        });
        Self { edge, proposed: proposed.collect(), waits }
    }
}
