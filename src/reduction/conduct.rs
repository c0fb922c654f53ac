//! What the two players can choose during one instruction.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::budget::Limit;
use crate::number::Rational;

/// What the environment claims about the encoding that the controller has just produced.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum Challenge {
    /// After a decrement from 1, this says that the counter was above 1.
    TooLarge,
    /// After a decrement from 1, this says that the counter was 0.
    TooSmall,
    /// The decrement for counters above 1 was used on a smaller one.
    WrongBranch,
}

/// The part of the automaton that carries out an instruction.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS), ts(rename = "MachineModule"))]
#[serde(rename_all = "camelCase")]
pub enum Module {
    Increment,
    /// For a counter above 1.
    Decrement,
    DecrementFromOne,
    /// A decrement that finds its counter at 0.
    ZeroTest,
}

impl Module {
    /// Whether the controller guesses a delay in it. Nothing else can be cheated on, or shifted.
    pub fn has_guess(self) -> bool {
        matches!(self, Self::Increment | Self::Decrement)
    }

    pub fn challenges(self) -> &'static [Challenge] {
        match self {
            Self::Increment | Self::DecrementFromOne => &[Challenge::TooSmall, Challenge::TooLarge],
            Self::Decrement => &[Challenge::TooSmall, Challenge::TooLarge, Challenge::WrongBranch],
            Self::ZeroTest => &[],
        }
    }

    /// The module that the controller can wrongly take in its place.
    pub fn wrong_branch(self) -> Option<Self> {
        match self {
            Self::Decrement => Some(Self::DecrementFromOne),
            Self::DecrementFromOne => Some(Self::Decrement),
            Self::Increment | Self::ZeroTest => None,
        }
    }
}

impl fmt::Display for Module {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Increment => "an increment",
            Self::Decrement => "a decrement from above 1",
            Self::DecrementFromOne => "a decrement from 1",
            Self::ZeroTest => "a test that finds 0",
        })
    }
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

impl Conduct {
    /// The module that it takes where `honest` is the right one, if that module has all its choices.
    pub(super) fn module(&self, honest: Module) -> Result<Module, Obstacle> {
        let module =
            if self.wrong_branch { honest.wrong_branch().ok_or(Obstacle::NoBranch(honest))? } else { honest };
        let changes_guess = !self.cheat.is_zero() || !self.shift.is_zero();
        if changes_guess && !module.has_guess() {
            return Err(Obstacle::NoGuess(module));
        }
        if self.challenge.is_some_and(|challenge| !module.challenges().contains(&challenge)) {
            return Err(Obstacle::NoSuchChallenge(module));
        }
        Ok(module)
    }
}

/// Why an instruction was not run.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Obstacle {
    Over,
    NoBranch(Module),
    NoGuess(Module),
    NoSuchChallenge(Module),
    /// The environment challenges by the sign of a shift, and has none.
    NoNudge,
    /// What the rules of play say against a move.
    Illegal(String),
    Budget(Limit),
}

impl From<Limit> for Obstacle {
    fn from(limit: Limit) -> Self {
        Self::Budget(limit)
    }
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Over => write!(f, "the play is over"),
            Self::NoBranch(module) => write!(f, "{module} has no wrong decrement to take"),
            Self::NoGuess(module) => write!(f, "{module} has no guess to cheat on or to shift"),
            Self::NoSuchChallenge(module) => write!(f, "{module} has no such challenge"),
            Self::NoNudge => write!(f, "at δ = 0 the environment cannot challenge"),
            Self::Illegal(objection) => f.write_str(objection),
            Self::Budget(_) => write!(f, "the run is too long, or its numbers are too large, to go on"),
        }
    }
}
