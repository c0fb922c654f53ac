//! A small language for drawing the reduction's modules, one path at a time.

use super::{Challenge, Counter};
use crate::game::{
    ClockId, Constraint, Edge, Game, Guard, Location, LocationId, Relation, Reset, Role, TargetCost,
};
use crate::number::Rational;

pub const X1: ClockId = ClockId(0);
pub const Z: ClockId = ClockId(1);
pub const X2: ClockId = ClockId(2);
pub const Y1: ClockId = ClockId(3);
pub const Y2: ClockId = ClockId(4);

impl Counter {
    /// The clock that holds `1/2ⁿ` when the counter holds `n`.
    pub fn clock(self) -> ClockId {
        [X1, Z][self.0]
    }

    pub(super) fn other(self) -> Self {
        Self(1 - self.0)
    }
}

/// The decision that is taken at a location. Elsewhere the earliest legal move is the right one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Duty {
    /// The controller guesses the delay that halves the encoding.
    Halve,
    /// The controller guesses the delay that doubles it.
    Double,
    /// The controller says whether this counter is 0, 1 or more: the location's three edges, in that order.
    Branch(Counter),
    /// The environment goes on with a shift above 0 if it makes this challenge or a later one.
    Choose(Challenge),
}

/// The automaton of a machine.
#[derive(Debug, Clone)]
pub struct Reduction {
    pub game: Game,
    /// For each location, the modules around it from the outside in.
    pub modules: Vec<Vec<String>>,
    pub duties: Vec<Option<Duty>>,
    /// For each instruction, the location at which it starts, with the clocks in normal form.
    pub entries: Vec<LocationId>,
}

pub fn is(clock: ClockId, bound: i64) -> Constraint {
    compare(clock, Relation::Equal, bound)
}

pub fn compare(clock: ClockId, relation: Relation, bound: i64) -> Constraint {
    Constraint::new(clock, relation, bound.into())
}

impl Reduction {
    pub(super) fn new() -> Self {
        let clocks = ["x1", "z", "x2", "y1", "y2"].map(String::from).to_vec();
        let game = Game { delta: Rational::ratio(1, 1000), clocks, ..Game::default() };
        Self { game, modules: Vec::new(), duties: Vec::new(), entries: Vec::new() }
    }

    /// Adds a controller location of price 0.
    pub(super) fn place(&mut self, module: &[String], name: &str) -> LocationId {
        let path: Vec<&str> = module.iter().map(String::as_str).chain([name]).collect();
        self.modules.push(module.to_vec());
        self.duties.push(None);
        self.game.add_location(Location::new(path.join("."), Role::Controller))
    }

    /// Starts drawing in `module`, from `location`.
    pub(super) fn pen(&mut self, module: &[String], location: LocationId) -> Pen<'_> {
        Pen { reduction: self, module: module.to_vec(), at: location }
    }
}

/// Draws edges from the location that it is at.
pub(super) struct Pen<'a> {
    reduction: &'a mut Reduction,
    module: Vec<String>,
    pub at: LocationId,
}

impl Pen<'_> {
    /// A pen at the same location, for a module inside this one.
    pub fn inside(&mut self, name: &str) -> Pen<'_> {
        let module = [self.module.as_slice(), &[name.to_owned()]].concat();
        self.reduction.pen(&module, self.at)
    }

    pub fn from(&mut self, location: LocationId) -> &mut Self {
        self.at = location;
        self
    }

    /// An exact edge to a location that exists.
    pub fn join(&mut self, guard: &[Constraint], resets: &[ClockId], destination: LocationId) -> &mut Self {
        let (guard, resets) = (Guard(guard.to_vec()), resets.iter().copied().map(Reset::to_zero).collect());
        self.reduction.game.edges.push(Edge {
            guard,
            resets,
            exact: true,
            ..Edge::new(self.at, destination)
        });
        self.from(destination)
    }

    /// An exact edge to a new location.
    pub fn to(&mut self, guard: &[Constraint], resets: &[ClockId], name: &str) -> &mut Self {
        let destination = self.reduction.place(&self.module, name);
        self.join(guard, resets, destination)
    }

    /// A perturbed edge to a new location. Only such an edge carries a decision.
    pub fn perturbed(&mut self, duty: Duty, guard: Constraint, reset: ClockId, name: &str) -> &mut Self {
        self.duty(duty).to(&[guard], &[reset], name);
        if let Some(edge) = self.reduction.game.edges.last_mut() {
            edge.exact = false;
        }
        self
    }

    pub fn duty(&mut self, duty: Duty) -> &mut Self {
        self.reduction.duties[self.at.0] = Some(duty);
        self
    }

    /// Gives the current location the price 1.
    pub fn charged(&mut self) -> &mut Self {
        self.reduction.game.locations[self.at.0].price = Rational::ONE;
        self
    }

    /// Makes the current location a target of cost 0.
    pub fn finish(&mut self) {
        self.reduction.game.locations[self.at.0].role = Role::Target(TargetCost::FREE);
    }

    /// Renames the current location within its module.
    pub fn named(&mut self, name: &str) -> &mut Self {
        self.reduction.game.locations[self.at.0].name = format!("{}.{name}", self.module.join("."));
        self
    }
}
