//! The solver's window again, but saying which move gives each piece, and using only moves that exist.

use super::table::{clipped, domain, merged, overlaid};
use super::{Rule, Wait};
use crate::budget::{Limit, Meter};
use crate::function::{
    Builder, Candidate, Cut, Function, Interval, Line, Region, Window, reduce_balanced, sliding_best,
};
use crate::game::{Action, EdgeId};
use crate::number::{Extended, Extremum, Rational, Scalar};
use crate::solve::{Arena, Move, Node};

/// Rules, and exactly what following them is worth. They cover every state worth more than nothing.
pub struct Choice {
    pub worth: Function,
    pub rules: Vec<Rule>,
}

impl Choice {
    fn size(&self) -> u64 {
        (self.worth.piece_count() + self.rules.len()) as u64
    }
}

/// Pays for choosing a delay on a function of this `weight`.
pub fn pay_for_choosing(weight: u64, meter: &mut Meter<'_>) -> Result<(), Limit> {
    meter.make_room(weight, 4 * <Function>::COPIES)?;
    meter.spend(weight.saturating_mul(4))
}

/// An edge to choose a delay for.
#[derive(Clone, Copy)]
pub struct Offer<'a> {
    pub edge: EdgeId,
    /// The worth of firing it at each clock value.
    pub firing: &'a Function,
    pub delays: &'a Window,
    pub price: &'a Rational,
    /// The worth of being interrupted at each clock value. Only the controller can be.
    pub threat: Option<&'a Function>,
}

impl<'a> Offer<'a> {
    pub fn of(
        node: &'a Node<Rational>,
        option: &'a Move<Rational>,
        firing: &'a Function,
        threat: Option<&'a Function>,
    ) -> Self {
        Self { edge: option.edge, firing, delays: &option.delays, price: &node.price, threat }
    }
}

/// A player's way of choosing.
#[derive(Clone, Copy)]
pub struct Chooser<'a> {
    pub aim: Extremum,
    /// The most that one move may lose where the best is not attained.
    pub tolerance: &'a Rational,
    /// Where waiting pays without end, a move gets past this by the tolerance's inverse.
    pub far: &'a Rational,
}

impl Chooser<'_> {
    fn nothing(self) -> Choice {
        Choice { worth: Function::constant(self.aim.worst()), rules: Vec::new() }
    }

    /// Where `new` is strictly better than `old`.
    pub fn gain(self, new: &Function, old: &Function) -> Region {
        if self.aim == Extremum::Min { new.below(old) } else { old.below(new) }
    }

    /// The better of the two at each state; `first` in a tie.
    fn better(self, first: Choice, second: &Choice) -> Choice {
        let gain = self.gain(&second.worth, &first.worth);
        if gain.is_empty() {
            return first;
        }
        Choice {
            worth: first.worth.envelope(&second.worth, self.aim),
            rules: overlaid(&first.rules, &gain, &second.rules),
        }
    }

    /// The best of `choices` at each state; the earliest in a tie.
    pub fn best_of(self, choices: impl IntoIterator<Item = Choice>) -> Choice {
        reduce_balanced(choices, |earlier, later| self.better(earlier, &later))
            .unwrap_or_else(|| self.nothing())
    }

    /// Doing `action` wherever that is worth anything.
    pub fn always(self, action: Action<Wait>, worth: Function) -> Choice {
        let everywhere = [Rule { interval: Interval::everything(), action }];
        Choice { rules: clipped(&everywhere, &self.gain(&worth, &self.nothing().worth)), worth }
    }

    /// The best that the node's owner can do, if its successors are worth `values`.
    pub fn among(
        self,
        arena: &Arena,
        node: &Node<Rational>,
        values: &[Function],
        meter: &mut Meter<'_>,
    ) -> Result<Choice, Limit> {
        let threat = arena.threat_within(node, values, meter)?;
        let mut best = Vec::new();
        for option in &node.moves {
            let firing = self.firing(arena, (node, option), (values, threat.as_ref()), meter)?;
            best.push(self.within(Offer::of(node, option, &firing, threat.as_ref())));
            self.thin_out(&mut best, meter)?;
        }
        Ok(self.best_of(best.into_iter().chain(self.sitting_still(node, threat.as_ref()))))
    }

    /// Combines the last of `choices` while they are no smaller than the one before, so that few are held at once.
    fn thin_out(self, choices: &mut Vec<Choice>, meter: &mut Meter<'_>) -> Result<(), Limit> {
        while let [.., earlier, later] = &choices[..]
            && earlier.size() <= 2 * later.size()
        {
            meter.spend(earlier.size() + later.size())?;
            let pair = choices.split_off(choices.len() - 2);
            choices.push(self.best_of(pair));
        }
        meter.hold(choices.iter().map(Choice::size).sum())
    }

    /// Shows `take` each way to move from `node`: an edge with its best delay, its least and its longest; and sitting still.
    pub fn each_way(
        self,
        arena: &Arena,
        node: &Node<Rational>,
        values: &[Function],
        meter: &mut Meter<'_>,
        mut take: impl FnMut(Option<&Move<Rational>>, Choice, &mut Meter<'_>) -> Result<(), Limit>,
    ) -> Result<(), Limit> {
        let threat = arena.threat_within(node, values, meter)?;
        for option in &node.moves {
            let firing = self.firing(arena, (node, option), (values, threat.as_ref()), meter)?;
            let offer = Offer::of(node, option, &firing, threat.as_ref());
            for delay in option.delays.to.iter().chain([&option.delays.from]) {
                take(Some(option), self.after(offer, delay), meter)?;
            }
            take(Some(option), self.within(offer), meter)?;
        }
        self.sitting_still(node, threat.as_ref()).map_or(Ok(()), |choice| take(None, choice, meter))
    }

    /// The worth of proposing to fire the move at each clock value. It pays for choosing a delay too.
    pub fn firing(
        self,
        arena: &Arena,
        (node, option): (&Node<Rational>, &Move<Rational>),
        (values, threat): (&[Function], Option<&Function>),
        meter: &mut Meter<'_>,
    ) -> Result<Function, Limit> {
        option.charge(&arena.delta, values, meter)?;
        let firing = arena.firing(node, option, self.aim, values);
        pay_for_choosing(firing.weight() + 4 * threat.map_or(0, Function::weight), meter)?;
        Ok(match threat {
            Some(threat) => arena.exposed(node, option, firing, threat),
            None => firing,
        })
    }

    fn sitting_still(self, node: &Node<Rational>, threat: Option<&Function>) -> Option<Choice> {
        Some(self.always(Action::SitStill, node.sitting_still(threat?)?))
    }

    /// Firing after `delay`, wherever that is worth anything.
    fn after(self, Offer { edge, firing, price, threat, .. }: Offer<'_>, delay: &Rational) -> Choice {
        let mut worth = firing.delayed(delay, price, self.aim.worst());
        if let Some(threat) = threat {
            worth = worth.envelope(&threat.highest_within(delay, price), Extremum::Max);
        }
        self.always(Action::Take(edge, Wait::For(delay.clone())), worth)
    }

    /// For each `x`, a delay `t` that brings `price·t + firing(x + t)`, or the worst threat on the way if that
    /// is higher, to within the tolerance of its extremum, and to the extremum itself where that is attained.
    pub fn within(self, offer: Offer<'_>) -> Choice {
        let stopping = offer.threat.map(|threat| offer.firing.envelope(threat, Extremum::Max));
        let offer = Offer { firing: stopping.as_ref().unwrap_or(offer.firing), ..offer };
        let Offer { firing, delays, price, threat, .. } = offer;
        let fixed = |delay: &Rational| self.after(offer, delay);
        let stops = self.stops(firing, price);
        let mut to_stop = self.until_best_stop(offer, &stops);
        if let Some(threat) = threat {
            to_stop = self.until_safest_stop(offer, threat, &stops, &to_stop.rules);
        }
        let choice = self.better(fixed(&delays.from), &to_stop);
        match delays.to.clone().or_else(|| Some(delays.from.plus(&self.long_wait(firing, price)?))) {
            Some(longest) => self.better(choice, &fixed(&longest)),
            None => choice,
        }
    }

    /// For each proposed clock value, the environment's best shift of an edge whose `crossing` is worth so much.
    pub fn worst_shift(
        self,
        edge: EdgeId,
        crossing: &Function,
        delta: &Rational,
        price: &Rational,
    ) -> Choice {
        let shifted = self.within(Offer {
            edge,
            firing: crossing,
            delays: &Window::around(delta),
            price,
            threat: None,
        });
        // Where no shift hurts, making none reads best.
        self.better(self.always(Action::Take(edge, Wait::For(Rational::ZERO)), crossing.clone()), &shifted)
    }

    /// A wait that is long enough, if waiting pays without end.
    fn long_wait(self, firing: &Function, price: &Rational) -> Option<Rational> {
        let last = firing.breakpoints().last()?;
        let trend = last.after.slope.plus(price);
        let level = last.after.at(&last.x).finite()?.clone();
        let time_to_far = self.aim.favours(trend.sign()).then(|| self.far.minus(&level).over(&trend))?;
        Some(
            last.x
                .plus(&time_to_far.max(Rational::ZERO))
                .plus(&Rational::ONE.over(&self.tolerance.times(&trend.abs()))),
        )
    }

    /// The clock values worth waiting for: the breakpoints, and a point just inside each open end that
    /// is better than its breakpoint.
    fn stops(self, firing: &Function, price: &Rational) -> Vec<Rational> {
        let mut stops = Vec::new();
        for (at, end) in firing.gaps() {
            let trend = Line::new(at.after.slope.plus(price), at.after.intercept.clone()).slope.abs();
            let room = end.map_or(Rational::ONE, |end| end.minus(&at.x).over(&2.into()));
            let margin = if trend.is_zero() { room } else { room.min(self.tolerance.over(&trend)) };
            let is_open = |x: &Rational| self.aim.prefers(&at.after.at(x), &firing.at(x));
            stops.push(at.x.clone());
            stops.extend(is_open(&at.x).then(|| at.x.plus(&margin)));
            stops.extend(end.filter(|end| is_open(end)).map(|end| end.minus(&margin)));
        }
        stops.dedup();
        stops.retain(|stop| firing.at(stop) != self.aim.worst());
        stops
    }

    /// Waiting for the best of `stops` within the delays, threats aside.
    fn until_best_stop(
        self,
        Offer { edge, firing, delays, price, .. }: Offer<'_>,
        stops: &[Rational],
    ) -> Choice {
        let offer = |stop: &Rational| {
            let worth: Extended = firing.at(stop).plus(&stop.times(price));
            Some((stop.clone(), Candidate { reach: reach(delays, stop)?, worth }))
        };
        let (stops, candidates): (Vec<_>, Vec<_>) = stops.iter().filter_map(offer).unzip();
        let (mut worth, mut rules) = (Builder::new(self.aim.worst()), Vec::new());
        for (interval, index) in sliding_best(&candidates, self.aim) {
            worth.draw(&interval, Line::new(price.negated(), candidates[index].worth.clone()));
            rules.push(Rule::take(interval, edge, Wait::Until(stops[index].clone())));
        }
        Choice { worth: worth.finish(), rules: merged(rules) }
    }

    /// Waiting for the stop that would be best against `threat` if no delay were too long. Where that one is
    /// out of reach, every stop in reach meets less of the threat, so the `heedless` rules are right.
    fn until_safest_stop(
        self,
        offer: Offer<'_>,
        threat: &Function,
        stops: &[Rational],
        heedless: &[Rule],
    ) -> Choice {
        let Offer { edge, firing, delays, price, .. } = offer;
        let at_stops =
            firing.restricted(&stops.iter().cloned().map(Interval::point).collect(), Extended::Infinity);
        let unhurried = at_stops.until(threat, &Window { from: Rational::ZERO, to: None }, price);
        let (mut rules, mut passed) = (Vec::new(), Cut::before(Rational::ZERO));
        for stop in stops.iter().filter(|stop| unhurried.at(stop) == firing.at(stop)) {
            let last = Cut::after(stop.minus(&delays.from));
            let states = Interval::new(std::mem::replace(&mut passed, last.clone()), Some(last));
            let timely =
                states.zip(reach(delays, stop)).and_then(|(states, reach)| states.intersection(&reach));
            rules.extend(timely.map(|interval| Rule::take(interval, edge, Wait::Until(stop.clone()))));
        }
        let worth = at_stops.until(threat, delays, price);
        let rules = overlaid(heedless, &domain(&rules), &rules);
        Choice { rules: clipped(&rules, &self.gain(&worth, &self.nothing().worth)), worth }
    }
}

/// The clock values from which one of `delays` leads to `stop`.
fn reach(delays: &Window, stop: &Rational) -> Option<Interval> {
    delays.reaching_between(&Cut::before(stop.clone()), Some(&Cut::after(stop.clone())))
}
