//! Single plays, with any number of clocks.

use crate::budget::{Limit, Meter};
use crate::function::{Interval, Region};
use crate::game::{Action, EdgeId, Game, LocationId, Role, Valuation};
use crate::number::{Extended, Rational, Scalar};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct State {
    pub location: LocationId,
    pub clocks: Valuation,
}

/// A delay, and the edge to take after it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Proposal {
    pub edge: EdgeId,
    pub delay: Rational,
}

/// How the environment answers an action.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Reply {
    /// It lets the move happen, and adds this to its delay.
    Shift(Rational),
    /// It takes an edge of its own first.
    Interrupt(Proposal),
}

/// A move that was made.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Turn {
    pub from: State,
    pub proposal: Proposal,
    /// What the environment added to the delay.
    pub shift: Rational,
    /// What the controller meant to do, if the move is an interruption.
    pub interrupted: Option<Action>,
    /// Whether the environment had a choice in its reply.
    pub contested: bool,
    pub cost: Rational,
}

impl Turn {
    /// What the location's owner decided.
    pub fn action(&self) -> Action {
        self.interrupted
            .clone()
            .unwrap_or_else(|| Action::Take(self.proposal.edge, self.proposal.delay.clone()))
    }
}

/// A play so far.
#[derive(Debug, Clone)]
pub struct Play<'a> {
    pub game: &'a Game,
    outgoing: Vec<Vec<EdgeId>>,
    pub turns: Vec<Turn>,
    pub state: State,
    /// The cost of the turns, without a target's own.
    pub cost: Rational,
}

impl<'a> Play<'a> {
    /// `start` must have a value of at least 0 for each clock.
    pub fn new(game: &'a Game, start: State) -> Self {
        assert!(
            start.clocks.len() == game.clocks.len() && !start.clocks.iter().any(Rational::is_negative),
            "each clock needs a value of at least 0"
        );
        Self { game, outgoing: game.outgoing(), turns: Vec::new(), state: start, cost: Rational::ZERO }
    }

    /// From the first initial location, with every clock at 0.
    pub fn from_start(game: &'a Game) -> Self {
        Self::new(game, State { location: game.first_initial(), clocks: game.zeros() })
    }

    /// The edges of both players that leave `location`.
    pub fn edges(&self, location: LocationId) -> &[EdgeId] {
        &self.outgoing[location.0]
    }

    /// Each edge of the current location's owner, with its legal delays, which may be none.
    pub fn options(&self) -> impl Iterator<Item = (EdgeId, Region)> {
        let edges = self.edges(self.state.location).iter().filter(|&&edge| !self.game.is_interruption(edge));
        edges.map(|&edge| (edge, self.game.legal_delays(edge, &self.state.clocks)))
    }

    /// How long sitting still would last, if the controller can.
    pub fn timeout(&self) -> Option<Rational> {
        self.game.timeout(self.state.location, self.edges(self.state.location), &self.state.clocks)
    }

    /// Each interruption of a legal `action`, with the delays after which it can come, which may be none.
    pub fn interruptions(&self, action: &Action) -> impl Iterator<Item = (EdgeId, Region)> {
        let longest = match action {
            Action::Take(edge, delay) => Some(self.game.exposure(*edge, delay)),
            Action::SitStill => self.timeout(),
        };
        let in_time: Region =
            longest.and_then(|longest| Interval::closed(Rational::ZERO, Some(longest))).into_iter().collect();
        let edges = self.edges(self.state.location).iter().filter(|&&edge| self.game.is_interruption(edge));
        edges
            .map(move |&edge| (edge, self.game.legal_delays(edge, &self.state.clocks).intersection(&in_time)))
    }

    /// Whether the environment has a choice in answering a legal `action`.
    pub fn is_contested(&self, action: &Action) -> bool {
        action.edge().is_some_and(|edge| self.game.is_perturbed(edge))
            || self.interruptions(action).any(|(_, delays)| !delays.is_empty())
    }

    /// Each turn, with the state that it led to.
    pub fn steps(&self) -> impl Iterator<Item = (&Turn, &State)> {
        self.turns.iter().zip(self.turns.iter().skip(1).map(|turn| &turn.from).chain([&self.state]))
    }

    /// The cost of the whole play, if it is over: at a target, or stuck.
    pub fn outcome(&self) -> Option<Extended> {
        match &self.game[self.state.location].role {
            Role::Target(cost) => Some(cost.function().at(&self.state.clocks[0]).plus(&self.cost)),
            _ => (self.options().all(|(_, delays)| delays.is_empty()) && self.timeout().is_none())
                .then_some(Extended::Infinity),
        }
    }

    /// Whether the clocks break the invariant of the location. A chosen start can, and so can a shift under excess semantics.
    pub fn breaks_invariant(&self) -> bool {
        !self.game[self.state.location].invariant.holds(&self.state.clocks)
    }

    /// Pays for finding the legal moves of the present state, and for keeping one more turn.
    pub fn charge(&self, meter: &mut Meter<'_>) -> Result<(), Limit> {
        let weight: u64 = self.state.clocks.iter().map(Rational::weight).sum();
        let edges = self.edges(self.state.location);
        let constraints: u64 = edges.iter().map(|&edge| 1 + self.game.constraints_on(edge)).sum();
        meter.hold(self.turns.len() as u64 * self.state.clocks.len() as u64)?;
        meter.spend(weight.saturating_add(constraints))
    }

    /// Takes back all but the first `kept` turns.
    pub fn rewind(&mut self, kept: usize) {
        for turn in self.turns.split_off(kept).into_iter().rev() {
            self.cost = self.cost.minus(&turn.cost);
            self.state = turn.from;
        }
    }

    /// Says why `action` is illegal now, if it is.
    pub fn check(&self, action: &Action) -> Result<(), String> {
        match action {
            Action::Take(edge, delay) => self.check_among(self.options(), *edge, delay),
            Action::SitStill if self.timeout().is_some() => Ok(()),
            Action::SitStill => Err("sitting still would not make the environment move".to_owned()),
        }
    }

    fn check_among(
        &self,
        mut options: impl Iterator<Item = (EdgeId, Region)>,
        edge: EdgeId,
        delay: &Rational,
    ) -> Result<(), String> {
        let here = &self.game[self.state.location].name;
        match options.find(|(option, _)| *option == edge) {
            None if self.edges(self.state.location).contains(&edge) => {
                Err(format!("{} is the other player's edge", self.game.edge_name(edge)))
            }
            None => Err(format!("edge {} does not leave {here}", edge.0)),
            Some((_, delays)) if delays.contains(delay) => Ok(()),
            Some((_, delays)) if delays.is_empty() => {
                Err(format!("{} cannot fire any more", self.game.edge_name(edge)))
            }
            Some((_, delays)) => Err(format!(
                "a delay of {delay} is not legal for {}: it must be in {delays}",
                self.game.edge_name(edge)
            )),
        }
    }

    /// Makes a move that is not interrupted, or says why it is illegal.
    pub fn take(&mut self, Proposal { edge, delay }: Proposal, shift: Rational) -> Result<(), String> {
        self.resolve(Action::Take(edge, delay), Reply::Shift(shift))
    }

    /// Makes the move that comes of the owner's `action` and the environment's `reply`, or says why one is illegal.
    pub fn resolve(&mut self, action: Action, reply: Reply) -> Result<(), String> {
        self.check(&action)?;
        let contested = self.is_contested(&action);
        let (proposal, shift, interrupted) = match (action, reply) {
            (action, Reply::Interrupt(proposal)) => {
                self.check_among(self.interruptions(&action), proposal.edge, &proposal.delay)?;
                (proposal, Rational::ZERO, Some(action))
            }
            (Action::SitStill, Reply::Shift(_)) => {
                return Err("the environment must move before time runs out".to_owned());
            }
            (Action::Take(edge, delay), Reply::Shift(shift)) => (Proposal { edge, delay }, shift, None),
        };
        let most = self.game.perturbation(proposal.edge, &self.game.delta);
        if shift.abs() > most {
            return Err(format!(
                "a perturbation of {shift} is not legal: it must be in [{}, {most}]",
                most.negated()
            ));
        }
        let elapsed = proposal.delay.plus(&shift);
        let cost = self.game.move_cost(proposal.edge, &elapsed);
        let clocks = self.game.valuation_after(proposal.edge, &self.state.clocks, &elapsed);
        let next = State { location: self.game[proposal.edge].destination, clocks };
        self.cost = self.cost.plus(&cost);
        self.turns.push(Turn {
            from: std::mem::replace(&mut self.state, next),
            proposal,
            shift,
            interrupted,
            contested,
            cost,
        });
        Ok(())
    }
}
