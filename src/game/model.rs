//! Locations, edges and the game that holds them.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::Index;
use std::str::FromStr;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Constraint, Guard, distances};
use crate::function::Function;
use crate::number::{Extended, Extremum, Rational, Scalar};

/// A location's place among the declarations.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct LocationId(pub usize);

/// An edge's place among the edge statements.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct EdgeId(pub usize);

/// A clock's place among the clocks.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ClockId(pub usize);

/// When the guard of a perturbed move is checked.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Semantics {
    /// At the proposed time alone.
    #[default]
    Excess,
    /// At every time that the perturbation can bring.
    Conservative,
}

impl fmt::Display for Semantics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Excess => "excess",
            Self::Conservative => "conservative",
        })
    }
}

impl FromStr for Semantics {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let named = |semantics: &Self| semantics.to_string().eq_ignore_ascii_case(text);
        [Self::Excess, Self::Conservative]
            .into_iter()
            .find(named)
            .ok_or("expected `excess` or `conservative`")
    }
}

/// What entering a target adds to the cost.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum TargetCost {
    Constant(Extended),
    /// Points with rising clock values: affine between them, constant outside. One clock only.
    Points(Vec<(Rational, Rational)>),
}

impl TargetCost {
    pub const FREE: Self = Self::Constant(Extended::Finite(Rational::ZERO));

    pub fn function(&self) -> Function {
        match self {
            Self::Constant(cost) => Function::constant(cost.clone()),
            Self::Points(points) => Function::through(points),
        }
    }
}

/// Who moves at a location, if anyone does.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Role {
    Controller,
    Environment,
    Target(TargetCost),
}

impl Role {
    pub fn keyword(&self) -> &'static str {
        match self {
            Self::Controller => "min",
            Self::Environment => "max",
            Self::Target(_) => "target",
        }
    }

    /// What the owner does to the cost. A target has no owner.
    pub fn aim(&self) -> Option<Extremum> {
        match self {
            Self::Controller => Some(Extremum::Min),
            Self::Environment => Some(Extremum::Max),
            Self::Target(_) => None,
        }
    }
}

/// The delays that may be proposed at a location: `0 ≤ least ≤ most`. The default allows all.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Dwell {
    pub least: Rational,
    pub most: Option<Rational>,
}

impl Dwell {
    pub const URGENT: Self = Self { least: Rational::ZERO, most: Some(Rational::ZERO) };

    pub fn is_urgent(&self) -> bool {
        *self == Self::URGENT
    }

    pub fn is_free(&self) -> bool {
        *self == Self::default()
    }
}

impl fmt::Display for Dwell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{}, {}]", self.least, self.most.clone().map_or(Extended::Infinity, Extended::Finite))
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Location {
    pub name: String,
    pub role: Role,
    /// The cost of one unit of time spent here.
    pub price: Rational,
    pub dwell: Dwell,
    pub invariant: Guard,
    /// Where one of these holds as time runs out, no edge of the controller spares the environment its move.
    pub forced: Vec<Guard>,
    /// Whether it is marked `initial`; see [`Game::initial_locations`].
    pub initial: bool,
    /// Where it is pinned in the drawing.
    pub position: Option<Pin>,
}

/// A point of the drawing, in pixels.
pub type Pin = (Rational, Rational);

/// How its author wants an edge or a location to be drawn.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Marks {
    /// The points that an edge is led through.
    pub bends: Vec<Pin>,
    /// The upper left corner of an edge's label, or of a location's name.
    pub label: Option<Pin>,
}

impl Location {
    pub fn new(name: impl Into<String>, role: Role) -> Self {
        Self {
            name: name.into(),
            role,
            price: Rational::ZERO,
            dwell: Dwell::default(),
            invariant: Guard::default(),
            forced: Vec::new(),
            initial: false,
            position: None,
        }
    }

    pub fn is_target(&self) -> bool {
        matches!(self.role, Role::Target(_))
    }

    /// Time runs out when one of these is met.
    pub fn deadlines(&self) -> impl Iterator<Item = (ClockId, &Rational)> {
        self.invariant.deadlines()
    }
}

/// `clock := value`, where `value` ≥ 0.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Reset {
    pub clock: ClockId,
    pub value: Rational,
}

impl Reset {
    pub const fn to_zero(clock: ClockId) -> Self {
        Self { clock, value: Rational::ZERO }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Edge {
    pub source: LocationId,
    pub destination: LocationId,
    pub guard: Guard,
    /// At most one for each clock.
    pub resets: Vec<Reset>,
    /// The clocks that keep only their fractional part. The guard bounds each from above.
    pub wraps: Vec<ClockId>,
    pub cost: Rational,
    /// Whether the edge is shielded from perturbation.
    pub exact: bool,
    /// Whether it is marked as the environment's. Ask [`Game::owner`] whose it is.
    pub uncontrollable: bool,
}

impl Edge {
    pub fn new(source: LocationId, destination: LocationId) -> Self {
        Self {
            source,
            destination,
            guard: Guard::default(),
            resets: Vec::new(),
            wraps: Vec::new(),
            cost: Rational::ZERO,
            exact: false,
            uncontrollable: false,
        }
    }

    /// The value that the edge sets `clock` to, if it does.
    pub fn reset_of(&self, clock: ClockId) -> Option<&Rational> {
        self.resets.iter().find(|reset| reset.clock == clock).map(|reset| &reset.value)
    }

    /// The guard that holds before the edge's resets just if `later` holds after them, unless it never does. What
    /// `later` says of a clock that the edge wraps is left out.
    pub fn leading_into(&self, later: &Guard) -> Option<Guard> {
        let mut earlier = Vec::new();
        for constraint in later.0.iter().filter(|it| it.clocks().all(|clock| !self.wraps.contains(&clock))) {
            let Constraint { clock, minus, relation, bound } = constraint;
            let subtracted = minus.map_or(Some(&Rational::ZERO), |minus| self.reset_of(minus));
            earlier.push(match (self.reset_of(*clock), subtracted, *minus) {
                (Some(left), Some(right), _) if relation.admits(left.minus(right).cmp(bound)) => continue,
                (Some(left), None, Some(minus)) => {
                    Constraint::new(minus, relation.mirrored(), left.minus(bound))
                }
                (Some(_), ..) => return None,
                (None, Some(right), _) => Constraint::new(*clock, *relation, bound.plus(right)),
                (None, None, _) => constraint.clone(),
            });
        }
        Some(Guard(earlier))
    }
}

/// A robust priced timed game. It has at least one location and one clock, and `delta` ≥ 0.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Game {
    pub title: Option<String>,
    pub delta: Rational,
    pub semantics: Semantics,
    pub clocks: Vec<String>,
    pub locations: Vec<Location>,
    pub edges: Vec<Edge>,
    /// If the game is an unfolded network: for each edge, what it is in the network's own words. Otherwise empty.
    pub move_names: Vec<Arc<str>>,
    /// Only for those that have any.
    pub location_marks: BTreeMap<LocationId, Marks>,
    pub edge_marks: BTreeMap<EdgeId, Marks>,
}

impl Default for Game {
    fn default() -> Self {
        Self {
            title: None,
            delta: Rational::ZERO,
            semantics: Semantics::Excess,
            clocks: vec!["x".to_owned()],
            locations: Vec::new(),
            edges: Vec::new(),
            move_names: Vec::new(),
            location_marks: BTreeMap::new(),
            edge_marks: BTreeMap::new(),
        }
    }
}

impl Game {
    pub fn location_ids(&self) -> impl DoubleEndedIterator<Item = LocationId> + use<> {
        (0..self.locations.len()).map(LocationId)
    }

    pub fn edge_ids(&self) -> impl Iterator<Item = EdgeId> + use<> {
        (0..self.edges.len()).map(EdgeId)
    }

    pub fn add_location(&mut self, location: Location) -> LocationId {
        self.locations.push(location);
        LocationId(self.locations.len() - 1)
    }

    pub fn location_named(&self, name: &str) -> Option<LocationId> {
        self.locations.iter().position(|location| location.name == name).map(LocationId)
    }

    /// Those marked `initial`, or else the first.
    pub fn initial_locations(&self) -> Vec<LocationId> {
        let marked: Vec<_> = self.location_ids().filter(|&id| self[id].initial).collect();
        if marked.is_empty() { vec![LocationId(0)] } else { marked }
    }

    pub fn first_initial(&self) -> LocationId {
        self.location_ids().find(|&id| self[id].initial).unwrap_or(LocationId(0))
    }

    /// Every clock at 0.
    pub fn zeros(&self) -> Vec<Rational> {
        vec![Rational::ZERO; self.clocks.len()]
    }

    /// The edges that leave each location. Play ends at a target, so none leaves one.
    pub fn outgoing(&self) -> Vec<Vec<EdgeId>> {
        let mut outgoing = vec![Vec::new(); self.locations.len()];
        for id in self.edge_ids().filter(|&id| !self[self[id].source].is_target()) {
            outgoing[self[id].source.0].push(id);
        }
        outgoing
    }

    /// For each location, the fewest edges that lead from it to a target, if any do.
    pub fn steps_to_target(&self) -> Vec<Option<usize>> {
        let targets = self.location_ids().filter(|&id| self[id].is_target()).map(|id| id.0);
        distances(
            self.locations.len(),
            self.edges.iter().map(|edge| (edge.destination.0, edge.source.0)),
            targets,
        )
    }

    /// Whether a price, an edge's cost or a target's cost is negative.
    pub fn has_negative_number(&self) -> bool {
        let pays = |location: &Location| match &location.role {
            Role::Target(cost) => !cost.function().under(Extended::Finite(Rational::ZERO)).is_empty(),
            _ => location.price.is_negative(),
        };
        self.locations.iter().any(pays) || self.edges.iter().any(|edge| edge.cost.is_negative())
    }

    /// `x = 1, y = 0`, for messages.
    pub fn valuation_text(&self, valuation: &[Rational]) -> String {
        let each = self.clocks.iter().zip(valuation).map(|(name, value)| format!("{name} = {value}"));
        each.collect::<Vec<_>>().join(", ")
    }

    /// `A -> B`, for messages.
    pub fn edge_name(&self, edge: EdgeId) -> String {
        let ends = || format!("{} -> {}", self[self[edge].source].name, self[self[edge].destination].name);
        self.move_names.get(edge.0).map_or_else(ends, |name| name.to_string())
    }
}

impl Index<LocationId> for Game {
    type Output = Location;

    fn index(&self, id: LocationId) -> &Location {
        &self.locations[id.0]
    }
}

impl Index<EdgeId> for Game {
    type Output = Edge;

    fn index(&self, id: EdgeId) -> &Edge {
        &self.edges[id.0]
    }
}
