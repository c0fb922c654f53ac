//! Single plays, with any number of clocks.

use crate::function::Region;
use crate::game::{EdgeId, Game, LocationId, Role, Valuation};
use crate::number::{Extended, Rational, Scalar};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct State {
    pub location: LocationId,
    pub clocks: Valuation,
}

/// What the owner of a location proposes.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Proposal {
    pub edge: EdgeId,
    pub delay: Rational,
}

/// A move that was made.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Turn {
    pub from: State,
    pub proposal: Proposal,
    /// What the environment added to the delay.
    pub shift: Rational,
    pub cost: Rational,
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
        Self::new(
            game,
            State { location: game.first_initial(), clocks: vec![Rational::ZERO; game.clocks.len()] },
        )
    }

    /// Each edge that leaves the current location, with its legal delays, which may be none.
    pub fn options(&self) -> impl Iterator<Item = (EdgeId, Region)> {
        let edges = self.outgoing[self.state.location.0].iter();
        edges.map(|&edge| (edge, self.game.legal_delays(edge, &self.state.clocks)))
    }

    /// Each turn, with the state that it led to.
    pub fn steps(&self) -> impl Iterator<Item = (&Turn, &State)> {
        self.turns.iter().zip(self.turns.iter().skip(1).map(|turn| &turn.from).chain([&self.state]))
    }

    /// The cost of the whole play, if it is over: at a target, or stuck.
    pub fn outcome(&self) -> Option<Extended> {
        match &self.game[self.state.location].role {
            Role::Target(cost) => Some(cost.function().at(&self.state.clocks[0]).plus(&self.cost)),
            _ => self.options().all(|(_, delays)| delays.is_empty()).then_some(Extended::Infinity),
        }
    }

    /// Says why `proposal` is illegal now, if it is.
    pub fn check(&self, proposal: &Proposal) -> Result<(), String> {
        let here = &self.game[self.state.location].name;
        match self.options().find(|(edge, _)| *edge == proposal.edge) {
            None => Err(format!("edge {} does not leave {here}", proposal.edge.0)),
            Some((_, delays)) if delays.contains(&proposal.delay) => Ok(()),
            Some((edge, delays)) if delays.is_empty() => {
                Err(format!("{} cannot fire any more", self.game.edge_name(edge)))
            }
            Some((edge, delays)) => Err(format!(
                "a delay of {} is not legal for {}: it must be in {delays}",
                proposal.delay,
                self.game.edge_name(edge)
            )),
        }
    }

    /// Makes a move, or says why it is illegal.
    pub fn take(&mut self, proposal: Proposal, shift: Rational) -> Result<(), String> {
        self.check(&proposal)?;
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
        self.turns.push(Turn { from: std::mem::replace(&mut self.state, next), proposal, shift, cost });
        Ok(())
    }
}
