//! Replays the moves of a play, and lets the solver take its turns, all on one meter.

use serde::{Deserialize, Serialize};

use crate::budget::{Limit, Meter};
use crate::game::{Action, EdgeId, Role};
use crate::number::Rational;
use crate::play::{Play, Proposal, Reply, Turn};
use crate::strategy::{Advisor, MOVES_AT_ONCE};

/// As many as a link holds.
const MOST_MOVES: usize = 2000;

/// An action with the environment's reply. Only the last move can lack a reply that the environment could choose.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Move {
    /// `None` for sitting still, which needs no delay.
    edge: Option<EdgeId>,
    delay: Rational,
    #[serde(default)]
    shift: Option<Rational>,
    /// The environment's edge and delay, in place of a shift.
    #[serde(default)]
    interruption: Option<(EdgeId, Rational)>,
}

impl Move {
    fn new(action: Action, reply: Option<Reply>) -> Self {
        let (edge, delay) = match action {
            Action::Take(edge, delay) => (Some(edge), delay),
            Action::SitStill => (None, Rational::ZERO),
        };
        let (shift, interruption) = match reply {
            Some(Reply::Shift(shift)) => (Some(shift), None),
            Some(Reply::Interrupt(Proposal { edge, delay })) => (None, Some((edge, delay))),
            None => (None, None),
        };
        Self { edge, delay, shift, interruption }
    }

    fn made(turn: &Turn) -> Self {
        let reply = match turn.interrupted {
            Some(_) => Reply::Interrupt(turn.proposal.clone()),
            None => Reply::Shift(turn.shift.clone()),
        };
        Self::new(turn.action(), Some(reply))
    }

    /// Its own edge, and that of its interruption.
    pub(super) fn edges(&self) -> impl Iterator<Item = EdgeId> + use<> {
        self.edge.into_iter().chain(self.interruption.as_ref().map(|(edge, _)| *edge))
    }

    fn action(&self) -> Action {
        self.edge.map_or(Action::SitStill, |edge| Action::Take(edge, self.delay.clone()))
    }

    fn reply(&self) -> Option<Reply> {
        let interruption =
            self.interruption.clone().map(|(edge, delay)| Reply::Interrupt(Proposal { edge, delay }));
        interruption.or(self.shift.clone().map(Reply::Shift))
    }
}

/// Which sides the user plays. The solver plays the others.
#[derive(Clone, Copy)]
pub(super) struct Sides {
    pub controller: bool,
    pub environment: bool,
}

/// Why a play that is not over offers the user no move.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum Pause {
    /// The solver has made as many moves as it makes in one go, and it is still its turn.
    SolversTurn,
    /// The budget is too small for its next move.
    Budget,
    TooLong,
}

/// Why moves cannot be replayed.
pub(super) enum Foul {
    /// What the rules of play say against one.
    Illegal(String),
    NoReply,
    TooMany,
    Budget(Limit),
}

impl From<Limit> for Foul {
    fn from(limit: Limit) -> Self {
        Self::Budget(limit)
    }
}

pub(super) struct Referee<'a> {
    pub play: Play<'a>,
    /// An action that awaits the environment's reply.
    pub pending: Option<Action>,
    pub advisor: Option<&'a Advisor>,
    pub meter: Meter<'a>,
}

impl Referee<'_> {
    /// Pays for one move from the present state, and for what the solver says of it.
    pub fn charge(&mut self) -> Result<(), Limit> {
        self.play.charge(&mut self.meter)?;
        self.advisor.map_or(Ok(()), |advisor| advisor.charge(&self.play, &mut self.meter))
    }

    pub fn replay(&mut self, moves: &[Move]) -> Result<(), Foul> {
        if moves.len() > MOST_MOVES {
            return Err(Foul::TooMany);
        }
        for next in moves {
            if self.pending.is_some() {
                return Err(Foul::NoReply);
            }
            self.charge()?;
            let action = next.action();
            self.play.check(&action).map_err(Foul::Illegal)?;
            match next.reply() {
                None if self.play.is_contested(&action) => self.pending = Some(action),
                reply => {
                    let reply = reply.unwrap_or(Reply::Shift(Rational::ZERO));
                    self.play.resolve(action, reply).map_err(Foul::Illegal)?;
                }
            }
        }
        Ok(())
    }

    fn is_users_turn(&self, user: Sides) -> bool {
        let is_controllers = self.play.game[self.play.state.location].role == Role::Controller;
        if is_controllers && self.pending.is_none() { user.controller } else { user.environment }
    }

    /// Lets the solver move for as long as it is its turn, but at most [`MOVES_AT_ONCE`] times.
    pub fn answer(&mut self, user: Sides) -> Result<(), Foul> {
        let Some(advisor) = self.advisor else { return Ok(()) };
        let last = MOST_MOVES.min(self.play.turns.len() + MOVES_AT_ONCE);
        while self.play.turns.len() < last && !self.is_users_turn(user) && self.charge().is_ok() {
            let Some(action) = self.pending.take().or_else(|| advisor.action(&self.play)) else { break };
            if user.environment && self.play.is_contested(&action) {
                self.pending = Some(action);
            } else {
                let reply = advisor.reply(&self.play, &action);
                self.play.resolve(action, reply).map_err(Foul::Illegal)?;
            }
        }
        Ok(())
    }

    /// The best next step: an action, or the pending one with its worst reply.
    pub fn hint(&mut self) -> Option<Move> {
        let advisor = self.advisor?;
        self.charge().ok()?;
        match &self.pending {
            Some(action) => Some(Move::new(action.clone(), Some(advisor.reply(&self.play, action)))),
            None => advisor.action(&self.play).map(|action| Move::new(action, None)),
        }
    }

    pub fn pause(&mut self, user: Sides) -> Option<Pause> {
        if self.play.outcome().is_some() {
            None
        } else if self.play.turns.len() >= MOST_MOVES {
            Some(Pause::TooLong)
        } else if self.advisor.is_none() || self.is_users_turn(user) {
            None
        } else if self.charge().is_err() {
            Some(Pause::Budget)
        } else {
            Some(Pause::SolversTurn)
        }
    }

    /// The moves that were made, and then the one that is pending.
    pub fn moves(&self) -> Vec<Move> {
        let pending = self.pending.clone().map(|action| Move::new(action, None));
        self.play.turns.iter().map(Move::made).chain(pending).collect()
    }
}
