//! A text that has been read. With variables it is a network of one process, and without them a game.

use super::{Parsed, Span};
use crate::game::{ClockId, Constraint, Edge, Guard, Location};
use crate::network::{
    Amount, Cell, Clock, ClockBound, ClockChange, ClockUpdate, Condition, Expr, Network, Process, Region,
    Site, Transition,
};
use crate::number::Rational;

/// A number of a statement.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Slot {
    Price,
    /// An edge's, or a target's.
    Cost,
    Reset(ClockId),
    LeastDwell,
    MostDwell,
}

/// The parts of one statement that read variables.
#[derive(Debug, Default)]
pub(super) struct Varying {
    pub amounts: Vec<(Slot, Amount)>,
    /// Conjuncts of its guard or its invariant.
    pub conditions: Vec<Condition>,
    pub assignments: Vec<Expr>,
}

impl Varying {
    /// The amount in `slot`, or else `fixed`.
    fn amount(&self, slot: Slot, fixed: &Rational) -> Amount {
        let own = self.amounts.iter().find(|(own, _)| *own == slot);
        own.map_or_else(|| Amount::Constant(fixed.clone()), |(_, amount)| amount.clone())
    }
}

pub struct Script {
    /// If there are variables, this is only the outline: it lacks every part that reads one.
    pub parsed: Parsed,
    /// Each with its first value.
    pub(super) variables: Vec<(Cell, i32)>,
    /// If there are variables, one for each location, and one for each edge.
    pub(super) locations: Vec<Varying>,
    pub(super) edges: Vec<Varying>,
}

fn bounds(guard: &Guard) -> impl Iterator<Item = Condition> {
    guard.0.iter().map(|Constraint { clock, minus, relation, bound }| {
        ClockBound::on(*clock, *minus, *relation, Amount::Constant(bound.clone()))
    })
}

impl Script {
    pub fn has_variables(&self) -> bool {
        !self.variables.is_empty()
    }

    /// The network of a text that has variables. The cost is one more clock, after the game's.
    pub fn network(&self) -> Network {
        assert!(self.has_variables(), "the text is a game already");
        let (Parsed { game, map, .. }, mut network) = (&self.parsed, Network::default());
        (network.title, network.delta, network.semantics) =
            (game.title.clone(), game.delta.clone(), game.semantics);
        let clock = |name: &str, in_game, weight| Clock {
            name: name.into(),
            in_game,
            weight,
            default_rate: Rational::ZERO,
        };
        let clocks = game
            .clocks
            .iter()
            .enumerate()
            .map(|(index, name)| clock(name, Some(ClockId(index)), Rational::ZERO));
        network.clocks = clocks.chain([clock("cost", None, Rational::ONE)]).collect();
        network.game_clocks.clone_from(&game.clocks);
        for (index, (cell, first)) in self.variables.iter().enumerate() {
            network.variables.push((cell.name.clone(), index..index + 1));
            network.program.state.push(cell.clone());
            network.memory.state.push(*first);
        }
        let mut starts = game.initial_locations().into_iter().map(|id| id.0);
        let range = [0, game.locations.len() as i32 - 1];
        network.program.state.push(Cell { name: String::new(), range, is_boolean: false });
        network.memory.state.extend(starts.next().map(|first| first as i32));
        network.other_starts.extend(starts);

        let locations = game.locations.iter().zip(&self.locations).zip(&map.locations);
        let sites =
            locations.map(|((location, varying), statement)| self.site(location, varying, statement.head[1]));
        let mut process = Process {
            name: String::new(),
            cell: self.variables.len(),
            sites: sites.collect(),
            transitions: Vec::new(),
        };
        for ((edge, varying), statement) in game.edges.iter().zip(&self.edges).zip(&map.edges) {
            process.add(self.transition(edge, varying, statement.span));
        }
        network.processes.push(process);
        network
    }

    fn site(&self, location: &Location, varying: &Varying, span: Span) -> Site {
        let price = Condition::rate(
            self.parsed.game.clocks.len(),
            varying.amount(Slot::Price, &location.price),
            span,
        );
        let conjuncts = varying.conditions.iter().cloned().chain(bounds(&location.invariant)).chain([price]);
        let most = location.dwell.most.as_ref().map(|most| varying.amount(Slot::MostDwell, most));
        Site {
            role: location.role.clone(),
            toll: varying.amount(Slot::Cost, &Rational::ZERO),
            invariant: Condition::All(conjuncts.collect()),
            forced: location.forced.iter().map(|guard| Condition::All(bounds(guard).collect())).collect(),
            dwell: Some((varying.amount(Slot::LeastDwell, &location.dwell.least), most)),
            position: location.position.clone(),
            ..Site::new(&location.name, span)
        }
    }

    fn transition(&self, edge: &Edge, varying: &Varying, span: Span) -> Transition {
        let update = |clock, change| {
            Expr::Clock(Box::new(ClockUpdate { clock: Region::Clock.at(clock), change, span }))
        };
        let resets = edge.resets.iter().map(|reset| {
            update(reset.clock.0, ClockChange::Set(varying.amount(Slot::Reset(reset.clock), &reset.value)))
        });
        let cost = update(
            self.parsed.game.clocks.len(),
            ClockChange::Add(varying.amount(Slot::Cost, &edge.cost), None),
        );
        Transition {
            guard: Condition::All(varying.conditions.iter().cloned().chain(bounds(&edge.guard)).collect()),
            // The assignments go last, so that the order of the clauses does not matter.
            updates: resets.chain([cost]).chain(varying.assignments.iter().cloned()).collect(),
            wraps: edge.wraps.clone(),
            exact: edge.exact,
            uncontrollable: edge.uncontrollable,
            ..Transition::new(edge.source.0, edge.destination.0, span)
        }
    }
}
