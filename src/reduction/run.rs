//! Plays the automaton of a machine one instruction at a time, faithfully or not.

use super::assembler::{X2, Y1};
use super::{Conduct, Duty, Module, Obstacle, Reduction};
use crate::budget::Meter;
use crate::function::Region;
use crate::game::EdgeId;
use crate::number::{Extended, Rational, Scalar};
use crate::play::{Play, Proposal};

/// The counter that `clock` encodes: the `n` for which it is within [3/4, 3/2) times `1/2ⁿ`.
pub fn decode(clock: &Rational) -> Option<u32> {
    if !clock.is_positive() || *clock >= Rational::ratio(3, 2) {
        return None;
    }
    let doubled = std::iter::successors(Some(clock.clone()), |value| Some(value.plus(value)));
    (0..).zip(doubled).find(|(_, value)| *value >= Rational::ratio(3, 4)).map(|(count, _)| count)
}

/// How a run is over.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum Ending {
    Halted,
    /// At the target of a challenge's test.
    Challenged,
    /// No move is legal.
    Stuck,
    /// A guess left its clock at 0, so that the only move is a loop in Restore, for ever.
    Trapped,
}

#[derive(Clone)]
pub struct Run<'a> {
    reduction: &'a Reduction,
    pub play: Play<'a>,
}

impl<'a> Run<'a> {
    /// A run that has reached the first instruction.
    pub fn new(reduction: &'a Reduction, meter: &mut Meter<'_>) -> Result<Self, Obstacle> {
        let mut run = Self { reduction, play: Play::from_start(&reduction.game) };
        run.advance(&Conduct::default(), Module::ZeroTest, meter)?;
        Ok(run)
    }

    /// The instruction that is about to start, if the play is at one.
    pub fn line(&self) -> Option<usize> {
        self.reduction.entries.iter().position(|entry| *entry == self.play.state.location)
    }

    /// The module in which an honest controller carries out the next instruction, unless the run is over.
    pub fn module(&self) -> Option<Module> {
        if self.ending().is_some() {
            return None;
        }
        let Some(Duty::Branch(counter)) = self.reduction.duties[self.play.state.location.0] else {
            return Some(Module::Increment);
        };
        let clock = &self.play.state.clocks[counter.clock().0];
        Some(match decode(clock) {
            _ if *clock == Rational::ONE => Module::ZeroTest,
            Some(0 | 1) => Module::DecrementFromOne,
            _ => Module::Decrement,
        })
    }

    pub fn ending(&self) -> Option<Ending> {
        if self.is_trapped() {
            return Some(Ending::Trapped);
        }
        Some(match self.play.outcome()? {
            Extended::Infinity => Ending::Stuck,
            _ if self.line().is_some() => Ending::Halted,
            _ => Ending::Challenged,
        })
    }

    /// The cost of the whole play, if the run is over.
    pub fn outcome(&self) -> Option<Extended> {
        if self.is_trapped() { Some(Extended::Infinity) } else { self.play.outcome() }
    }

    /// The only loop within an instruction is in Restore. It does not reset `x2`, and its way out needs `x2 < 1`.
    fn is_trapped(&self) -> bool {
        let location = self.play.state.location;
        let has_looped = self.play.turns.last().is_some_and(|turn| turn.from.location == location);
        has_looped && self.play.state.clocks[X2.0] >= Rational::ONE
    }

    /// Plays up to the start of the next instruction, or to the end of the run. After an error nothing has changed.
    pub fn execute(&mut self, conduct: &Conduct, meter: &mut Meter<'_>) -> Result<(), Obstacle> {
        let module = conduct.module(self.module().ok_or(Obstacle::Over)?)?;
        if conduct.challenge.is_some() && !self.nudge(conduct).is_positive() {
            return Err(Obstacle::NoNudge);
        }
        let earlier = self.play.turns.len();
        self.advance(conduct, module, meter).inspect_err(|_| self.play.rewind(earlier))
    }

    fn advance(&mut self, conduct: &Conduct, module: Module, meter: &mut Meter<'_>) -> Result<(), Obstacle> {
        while let Some((proposal, shift)) = self.next_move(conduct, module) {
            self.play.charge(meter)?;
            self.play.take(proposal, shift).map_err(Obstacle::Illegal)?;
            if self.line().is_some() || self.is_trapped() {
                break;
            }
        }
        Ok(())
    }

    fn nudge<'b>(&'b self, conduct: &'b Conduct) -> &'b Rational {
        conduct.nudge.as_ref().unwrap_or(&self.reduction.game.delta)
    }

    /// The next proposal and its shift, unless no move is legal.
    fn next_move(&self, conduct: &Conduct, module: Module) -> Option<(Proposal, Rational)> {
        let clocks = &self.play.state.clocks;
        let earliest =
            self.play.options().filter_map(soonest).min_by(|left, right| left.delay.cmp(&right.delay))?;
        let guess = |delay: Rational| {
            // A perturbed move cannot be shorter than δ, so a faithful controller comes as near as it may.
            let delay = delay.max(earliest.delay.clone()).plus(&conduct.cheat);
            Some((Proposal { edge: earliest.edge, delay }, conduct.shift.clone()))
        };
        match self.reduction.duties[self.play.state.location.0] {
            None => Some((earliest, Rational::ZERO)),
            Some(Duty::Halve) => guess(Rational::ONE.minus(&clocks[Y1.0]).over(&2.into())),
            Some(Duty::Double) => guess(Rational::ONE.minus(&clocks[X2.0].times(&2.into()))),
            Some(Duty::Branch(_)) => {
                let branch = match module {
                    Module::ZeroTest => 0,
                    Module::DecrementFromOne => 1,
                    Module::Decrement | Module::Increment => 2,
                };
                Some((soonest(self.play.options().nth(branch)?)?, Rational::ZERO))
            }
            Some(Duty::Choose(least)) => {
                let nudge = self.nudge(conduct);
                let shift = if conduct.challenge >= Some(least) { nudge.clone() } else { nudge.negated() };
                Some((earliest, shift))
            }
        }
    }
}

fn soonest((edge, delays): (EdgeId, Region)) -> Option<Proposal> {
    Some(Proposal { edge, delay: delays.intervals().first()?.sample() })
}
