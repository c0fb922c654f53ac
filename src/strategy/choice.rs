//! The solver's window again, but saying which move gives each piece, and using only moves that exist.

use super::table::{clipped, merged, overlaid};
use super::{Rule, Wait};
use crate::function::{
    Builder, Candidate, Cut, Function, Interval, Line, Region, Window, reduce_balanced, sliding_best,
};
use crate::game::EdgeId;
use crate::number::{Extended, Extremum, Rational, Scalar};
use crate::solve::{Move, Node};

/// Rules, and exactly what following them is worth. They cover every state worth more than nothing.
pub struct Choice {
    pub worth: Function,
    pub rules: Vec<Rule>,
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

    /// The best of the node's moves, where `firing` gives the worth of firing one at each clock value.
    pub fn among(self, node: &Node<Rational>, firing: impl Fn(&Move<Rational>) -> Function) -> Choice {
        let each = node
            .moves
            .iter()
            .map(|option| self.within(option.edge, &firing(option), &option.delays, &node.price));
        reduce_balanced(each, |earlier, later| self.better(earlier, &later)).unwrap_or_else(|| self.nothing())
    }

    /// For each `x`, a delay `t` in `window` that brings `price·t + firing(x + t)` to within the tolerance
    /// of its extremum, and to the extremum itself where that is attained.
    pub fn within(self, edge: EdgeId, firing: &Function, window: &Window, price: &Rational) -> Choice {
        let fixed = |delay: &Rational| {
            let worth = firing.delayed(delay, price, self.aim.worst());
            let always = [Rule { interval: Interval::everything(), edge, wait: Wait::For(delay.clone()) }];
            Choice { rules: clipped(&always, &self.gain(&worth, &self.nothing().worth)), worth }
        };
        let choice = self.better(fixed(&window.from), &self.until_best_stop(edge, firing, window, price));
        match window.to.clone().or_else(|| Some(window.from.plus(&self.long_wait(firing, price)?))) {
            Some(longest) => self.better(choice, &fixed(&longest)),
            None => choice,
        }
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

    fn until_best_stop(self, edge: EdgeId, firing: &Function, window: &Window, price: &Rational) -> Choice {
        let offer = |stop: Rational| {
            let reach =
                window.reaching_between(&Cut::before(stop.clone()), Some(&Cut::after(stop.clone())))?;
            let worth: Extended = firing.at(&stop).plus(&stop.times(price));
            Some((stop, Candidate { reach, worth }))
        };
        let (stops, candidates): (Vec<_>, Vec<_>) =
            self.stops(firing, price).into_iter().filter_map(offer).unzip();
        let (mut worth, mut rules) = (Builder::new(self.aim.worst()), Vec::new());
        for (interval, index) in sliding_best(&candidates, self.aim) {
            worth.draw(&interval, Line::new(price.negated(), candidates[index].worth.clone()));
            rules.push(Rule { interval, edge, wait: Wait::Until(stops[index].clone()) });
        }
        Choice { worth: worth.finish(), rules: merged(rules) }
    }
}
