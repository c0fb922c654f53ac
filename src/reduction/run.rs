//! Plays the automaton of a machine one instruction at a time, faithfully or not.

use serde::Deserialize;

use super::assembler::{X2, Y1};
use super::{Duty, Reduction};
use crate::function::Region;
use crate::number::{Rational, Scalar};
use crate::play::{Play, Proposal};

/// What the environment claims about the encoding that the controller has just produced.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum Challenge {
    TooLarge,
    TooSmall,
    /// The decrement for counters above 1 was used on a smaller one. Elsewhere it acts as `TooSmall`.
    WrongBranch,
}

/// How both players behave during one instruction. The default is faithful and unperturbed.
#[derive(Debug, Clone, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(default, rename_all = "camelCase")]
pub struct Conduct {
    /// What the controller adds to the delay that it must guess.
    pub cheat: Rational,
    /// Whether the controller takes the decrement for 1 on a greater counter, or the other way round.
    pub wrong_branch: bool,
    /// What the environment adds to the guessed delay.
    pub shift: Rational,
    /// How far the environment shifts to make each choice: in (0, δ]; δ if it is not given.
    #[cfg_attr(feature = "shapes", ts(skip))]
    pub nudge: Option<Rational>,
    pub challenge: Option<Challenge>,
}

/// The counter that `clock` encodes: the `n` for which it is within [3/4, 3/2) times `1/2ⁿ`.
pub fn decode(clock: &Rational) -> Option<u32> {
    if !clock.is_positive() || *clock >= Rational::ratio(3, 2) {
        return None;
    }
    let doubled = std::iter::successors(Some(clock.clone()), |value| Some(value.plus(value)));
    (0..).zip(doubled).find(|(_, value)| *value >= Rational::ratio(3, 4)).map(|(count, _)| count)
}

#[derive(Clone)]
pub struct Run<'a> {
    reduction: &'a Reduction,
    pub play: Play<'a>,
}

impl<'a> Run<'a> {
    /// A run that has reached the first instruction.
    pub fn new(reduction: &'a Reduction) -> Result<Self, String> {
        let mut run = Self { reduction, play: Play::from_start(&reduction.game) };
        run.execute(&Conduct::default())?;
        Ok(run)
    }

    /// The instruction that is about to start, if the play is at one.
    pub fn line(&self) -> Option<usize> {
        self.reduction.entries.iter().position(|entry| *entry == self.play.state.location)
    }

    /// Plays up to the start of the next instruction, or to the end of the play. An illegal move is an error.
    pub fn execute(&mut self, conduct: &Conduct) -> Result<(), String> {
        while self.play.outcome().is_none() {
            let Some((proposal, shift)) = self.next_move(conduct) else { break };
            self.play.take(proposal, shift)?;
            if self.line().is_some() {
                break;
            }
        }
        Ok(())
    }

    fn next_move(&self, conduct: &Conduct) -> Option<(Proposal, Rational)> {
        let clocks = &self.play.state.clocks;
        let soonest = |(edge, delays): (_, Region)| {
            Some(Proposal { edge, delay: delays.intervals().first()?.sample() })
        };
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
            Some(Duty::Branch(counter)) => {
                let clock = &clocks[counter.clock().0];
                let is_one = decode(clock).is_some_and(|count| count <= 1);
                let branch =
                    if *clock == Rational::ONE { 0 } else { 1 + usize::from(is_one == conduct.wrong_branch) };
                Some((soonest(self.play.options().nth(branch)?)?, Rational::ZERO))
            }
            Some(Duty::Choose(least)) => {
                let nudge = conduct.nudge.as_ref().unwrap_or(&self.reduction.game.delta);
                Some((
                    earliest,
                    if conduct.challenge >= Some(least) { nudge.clone() } else { nudge.negated() },
                ))
            }
        }
    }
}
