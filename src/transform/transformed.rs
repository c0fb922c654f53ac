//! A transformed game, with the map back to the original.

use std::collections::HashSet;

use serde::Serialize;

use super::Stage;
use crate::function::{Builder, Function, Interval};
use crate::game::{
    Edge, EdgeId, Finding, Game, Location, LocationId, MAX_EDGES, MAX_LOCATIONS, Role, Subject, TargetCost,
};
use crate::number::{Extended, Rational, Scalar};
use crate::syntax::{MAX_TEXT_BYTES, print};

/// What a location of a transformed game stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Part {
    /// The original location, as it is entered.
    Main,
    /// The location once the controller has chosen to take an exact edge.
    Exact,
    /// The location once the controller has chosen to take a perturbed edge.
    Perturbed,
    /// The location once its least dwell time has passed.
    Rest,
    /// `(A,e)`, where the environment picks the sign of its perturbation.
    Choice,
    /// `(A,e)−`.
    Early,
    /// `(A,e)+`.
    Late,
    /// The target of cost `inf`.
    Sink,
}

/// Where a location of a transformed game comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Origin {
    pub location: Option<LocationId>,
    /// The perturbed edge, for the three locations of its gadget.
    pub edge: Option<EdgeId>,
    pub part: Part,
    /// The original clock is this plus the transformed one.
    pub band: Option<u32>,
    /// How many resets have been taken.
    pub copy: Option<u32>,
    /// Whether the cheapest location of its component has been visited.
    pub unrolled: bool,
}

impl Origin {
    pub(super) fn new(location: Option<LocationId>, part: Part) -> Self {
        Self { location, edge: None, part, band: None, copy: None, unrolled: false }
    }

    pub fn offset(&self) -> Rational {
        i64::from(self.band.unwrap_or(0)).into()
    }

    /// Whether this is where a play from the original location starts.
    pub fn is_entry(&self) -> bool {
        self.part == Part::Main && self.copy.unwrap_or(0) == 0 && !self.unrolled
    }

    pub(super) fn subject(&self) -> Subject {
        self.location.map_or(Subject::Game, Subject::Location)
    }
}

/// An unperturbed game with no invariants.
#[derive(Debug, Clone)]
pub struct Transformed {
    pub game: Game,
    pub origins: Vec<Origin>,
    /// The original edge that each edge is part of. `None` for one that stays within an original location.
    pub edge_origins: Vec<Option<EdgeId>>,
    /// The number of the unbounded band.
    pub last_band: u32,
    /// How many cyclic components have been unrolled.
    pub split_components: usize,
    /// About the original game.
    pub warnings: Vec<Finding>,
    names: HashSet<String>,
}

impl Transformed {
    pub(super) fn empty(like: &Game, warnings: Vec<Finding>) -> Self {
        let game = Game { title: like.title.clone(), clocks: like.clocks.clone(), ..Game::default() };
        Self {
            game,
            origins: vec![],
            edge_origins: vec![],
            last_band: 0,
            split_components: 0,
            warnings,
            names: HashSet::new(),
        }
    }

    /// Adds the location, with primes on its name if that is taken.
    pub(super) fn add_location(&mut self, mut location: Location, origin: Origin) -> LocationId {
        while !self.names.insert(location.name.clone()) {
            location.name.push('\'');
        }
        self.origins.push(origin);
        self.game.add_location(location)
    }

    pub(super) fn add_edge(&mut self, edge: Edge, origin: Option<EdgeId>) {
        self.game.edges.push(edge);
        self.edge_origins.push(origin);
    }

    /// The target of cost `inf`, added if it is not there yet.
    pub(super) fn sink(&mut self) -> LocationId {
        self.origins.iter().position(|origin| origin.part == Part::Sink).map(LocationId).unwrap_or_else(
            || {
                let sink = Location::new("Sink", Role::Target(TargetCost::Constant(Extended::Infinity)));
                self.add_location(sink, Origin::new(None, Part::Sink))
            },
        )
    }

    /// The original clock values for which a location with this origin stands.
    pub fn span(&self, origin: &Origin) -> Interval {
        let band = Interval::band(&origin.offset());
        if origin.band.unwrap_or(0) == self.last_band { Interval { end: None, ..band } } else { band }
    }

    /// `function`, of a location with this origin, as a function of the original clock on its span.
    pub fn lifted(&self, origin: &Origin, function: &Function) -> Function {
        let shifted = function.delayed(&origin.offset().negated(), &Rational::ZERO, Extended::Infinity);
        shifted.restricted(&self.span(origin).into(), Extended::Infinity)
    }

    /// For each of the original's `count` locations, its function, pieced together from `values`.
    pub fn map_back(&self, values: &[Function], count: usize) -> Vec<Function> {
        let mut entries: Vec<_> =
            self.origins.iter().zip(values).filter(|(origin, _)| origin.is_entry()).collect();
        entries.sort_by_key(|(origin, _)| origin.band);
        let mut builders: Vec<_> = (0..count).map(|_| Builder::new(Extended::Infinity)).collect();
        for (origin, value) in entries {
            if let Some(location) = origin.location {
                builders[location.0].copy(&self.span(origin), &self.lifted(origin, value));
            }
        }
        builders.into_iter().map(Builder::finish).collect()
    }
}

/// Refuses a result that would be past a limit. `source` is the game that it would be made from.
pub(super) fn check_size(
    stage: Stage,
    source: &Game,
    locations: usize,
    edges: usize,
) -> Result<(), Vec<Finding>> {
    // Names and numbers are copied many times, so long ones must be caught before they fill the memory.
    let longest_line = || print(source).lines().map(str::len).max().unwrap_or(0);
    let limit = if locations > MAX_LOCATIONS {
        "200,000 locations"
    } else if edges > MAX_EDGES {
        "1,000,000 edges"
    } else if (locations + edges).saturating_mul(longest_line()) / 16 > MAX_TEXT_BYTES {
        "16 MiB of text"
    } else {
        return Ok(());
    };
    Err(too_large(stage, limit))
}

const TOO_LARGE: &str = "use smaller constants or fewer resets; the solver itself needs no transformation";

pub(super) fn too_large(stage: Stage, limit: &str) -> Vec<Finding> {
    vec![Finding::new(
        Subject::Game,
        format!("the `{stage}` stage would be past the limit of {limit}"),
        TOO_LARGE,
    )]
}

/// Whether a stage was refused for its size, and not for a precondition.
pub fn is_too_large(refusal: &[Finding]) -> bool {
    refusal.iter().any(|finding| finding.hint == TOO_LARGE)
}
