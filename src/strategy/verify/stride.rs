//! Skips the laps of a loop that advances the clock.
//!
//! It guesses that the guarantees left of the latest ones repeat those on their right. If every cycle there takes time,
//! each state's guarantee follows from those of later states. A guess that one more move leaves as it is, from some clock
//! value on, is then right from that value on.

use super::curve::{Curve, Segment, height};
use super::evaluation::Guarantees;
use super::legality::{Plan, Referee};
use crate::budget::{Limit, Meter};
use crate::function::{Cut, Function, Interval, Region};
use crate::game::{EdgeId, Player, components};
use crate::number::{Extended, Rational, Scalar};
use crate::strategy::Wait;

/// The sweeps between two looks at a loop. Laps of up to six sweeps fit in a whole number of times.
const PAUSE: u64 = 60;

/// Looks, in one sweep of many, at how far left the known states have come.
pub struct Watch {
    sweep: u64,
    /// The end of the clock values that have become known in that sweep so far, if they have one.
    front: Option<Rational>,
    /// The same, for the sweep that was watched before.
    earlier: Option<Rational>,
}

impl Watch {
    pub fn new() -> Self {
        Self { sweep: PAUSE, front: Some(Rational::ZERO), earlier: None }
    }

    pub fn note(&mut self, sweep: u64, before: &Function, after: &Function) {
        if sweep == self.sweep {
            self.front = self.front.take().zip(end_of_news(before, after)).map(|(one, other)| one.max(other));
        }
    }

    /// The last two fronts, if `sweep` is the first after a watched one.
    pub fn fronts_before(&mut self, sweep: u64) -> Option<(Rational, Rational)> {
        if sweep <= self.sweep {
            return None;
        }
        self.sweep += PAUSE * (1 + sweep / 1024);
        let now = self.front.replace(Rational::ZERO);
        std::mem::replace(&mut self.earlier, now.clone()).zip(now)
    }

    /// After a stride, the last front says nothing of the next.
    pub fn forget(&mut self) {
        self.earlier = None;
    }
}

impl Guarantees<'_> {
    /// Extends the guarantees of `component` leftwards, for as long as they go on as they did between two fronts.
    /// Tells whether they did at all.
    pub(super) fn stride(
        &mut self,
        plan: &Plan,
        component: &[usize],
        (earlier, now): (Rational, Rational),
        meter: &mut Meter<'_>,
    ) -> Result<bool, Limit> {
        let (mut length, mut end) = (earlier.minus(&now), Cut::after(now));
        let (game, mut checked, mut has_moved) = (self.referee.game, length.clone(), false);
        meter.spend((game.locations.len() + game.edges.len()) as u64)?;
        let floor = Cut::after(past_resets(self.referee));
        let (mut span, shortest) = (length.clone(), length.over(&64.into()));
        while let Some(range) =
            Interval::new(end.shifted(&span.negated()).max(floor.clone()), Some(end.clone()))
        {
            meter.spend((game.locations.len() + game.edges.len()) as u64)?;
            if !takes_time(self.referee, plan, component, &range) {
                span = span.over(&2.into());
                if span < shortest {
                    break;
                }
                continue;
            }
            meter.make_room(self.pieces, 16)?;
            meter.spend(4 * self.pieces)?;
            let start = self.adopt_guess(plan, component, (&range, &length), meter)?;
            has_moved |= start < end;
            if start != range.start {
                break;
            }
            // What has been checked is the model for the next guess, of which a part must show how the guess rises.
            checked = checked.plus(&span);
            if span == length && checked >= length.times(&3.into()) {
                length = length.times(&2.into());
                span = length.clone();
            }
            end = start;
        }
        Ok(has_moved)
    }

    /// Gives `component` the guess for `range` that repeats every `length`, as far left as it is right. Returns that place.
    fn adopt_guess(
        &mut self,
        plan: &Plan,
        component: &[usize],
        (range, length): (&Interval, &Rational),
        meter: &mut Meter<'_>,
    ) -> Result<Cut, Limit> {
        let mut known = Vec::new();
        for &location in component {
            known.push(self.functions[location].clone());
            self.store(location, guess(&self.functions[location], range, length), meter)?;
        }
        let mut start = range.start.clone();
        for &location in component {
            let revised = self.revised(plan, location, meter)?;
            let fault = revised.and_then(|revised| end_of_faults(&self.functions[location], &revised, range));
            start = fault.into_iter().fold(start, Ord::max);
        }
        for (&location, known) in component.iter().zip(known) {
            self.store(location, joined(&known, &start, &self.functions[location]), meter)?;
        }
        Ok(start)
    }
}

fn is_known(cost: &Extended) -> bool {
    *cost != Extended::Infinity
}

/// The end of the clock values at which `after` is below `+∞` and `before` is not: `None` if they have none.
fn end_of_news(before: &Function, after: &Function) -> Option<Rational> {
    let [before, after] = [before, after].map(|it| Curve::from_function(it).domain(is_known));
    after.without(&before).hull().map_or(Some(Rational::ZERO), |news| Some(news.end?.at))
}

/// `known`, and where that is `+∞` within `range`, what it is `length` later, raised to join up at the range's end.
fn guess(known: &Function, range: &Interval, length: &Rational) -> Function {
    let curve = Curve::from_function(known);
    let known_states = curve.domain(is_known);
    let seen = range.end.as_ref().and_then(|end| Interval::new(end.clone(), Some(end.shifted(length))));
    let finite = curve.within(&seen.into_iter().collect()).domain(|cost| cost.finite().is_some());
    let rise = finite.intervals().first().and_then(|first| {
        let x = first.sample();
        Some(known.at(&x).finite()?.minus(known.at(&x.plus(length)).finite()?))
    });
    let missing = Region::from(range.clone()).without(&known_states);
    let copies: Curve = missing.intervals().iter().flat_map(|part| curve.sampled(part, length)).collect();
    let parts =
        [copies.tilted(&Rational::ZERO, &rise.unwrap_or(Rational::ZERO)), curve.within(&known_states)];
    parts.iter().flat_map(Curve::segments).cloned().collect::<Curve>().to_function()
}

/// The end of the clock values in `range`, which must be bounded, at which `guess` is below `+∞` and `revised` differs
/// from it, if there are any.
fn end_of_faults(guess: &Function, revised: &Function, range: &Interval) -> Option<Cut> {
    let guess = Curve::from_function(guess);
    let claimed = guess.within(&guess.domain(is_known).intersection(&range.clone().into()));
    let revised = Curve::from_function(revised);
    let mut faults = claimed.segments().iter().rev().filter_map(|own| {
        let differs = |theirs: &Segment| match theirs.interval.as_point() {
            Some(x) => height(&own.line, x) != height(&theirs.line, x),
            None => own.line != theirs.line,
        };
        revised.sampled(&own.interval, &Rational::ZERO).filter(differs).last()
    });
    faults.next()?.interval.end
}

/// `guess` from `start` on, and `known` before it.
fn joined(known: &Function, start: &Cut, guess: &Function) -> Function {
    let right = Region::from(Interval { start: start.clone(), end: None });
    let parts =
        [Curve::from_function(known).within(&right.complement()), Curve::from_function(guess).within(&right)];
    parts.iter().flat_map(Curve::segments).cloned().collect::<Curve>().to_function()
}

/// Whether every cycle of `plan` through the states of `locations` with the clock in `range` takes some least time.
/// No edge may set the clock into the range.
fn takes_time(referee: &Referee<'_>, plan: &Plan, locations: &[usize], range: &Interval) -> bool {
    let game = referee.game;
    let mut instant: Vec<EdgeId> = Vec::new();
    for &location in locations {
        for choice in &plan[location] {
            let Some(edge) = choice.edge else { continue };
            let shift = game.perturbation(edge, &game.delta);
            let is_instant = |(states, wait): &(Interval, Wait)| {
                let least = |part: Interval| part.end.map(|end| wait.delay_from(&end.at));
                states.intersection(range).is_some_and(|part| least(part).is_none_or(|least| least <= shift))
            };
            instant.extend(choice.waits.iter().any(is_instant).then_some(edge));
        }
        let theirs =
            referee.outgoing[location].iter().filter(|&&edge| game.owner(edge) == Player::Environment);
        instant.extend(
            theirs.filter(|&&edge| game.delay_window(edge, &game.delta).is_some_and(|it| it.from.is_zero())),
        );
    }
    let running = instant
        .iter()
        .map(|&edge| &game[edge])
        .filter(|edge| edge.resets.is_empty() && edge.wraps.is_empty());
    let arcs: Vec<_> = running.map(|edge| (edge.source.0, edge.destination.0)).collect();
    arcs.iter().all(|(source, destination)| source != destination)
        && components(game.locations.len(), arcs).len() == game.locations.len()
}

/// The clock value beyond which no edge sets the clock.
fn past_resets(referee: &Referee<'_>) -> Rational {
    let values = referee.game.edges.iter().flat_map(|edge| &edge.resets).map(|reset| &reset.value);
    values.fold(&Rational::ONE, Ord::max).clone()
}
