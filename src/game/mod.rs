//! The model of a game, and the rules of play.

mod cases;
mod finding;
mod graph;
mod guard;
mod model;
mod one_clock;
mod rules;
mod space;
mod zone;

pub use cases::{Cases, TooManyCases};
pub use finding::{Finding, Subject};
pub use graph::{components, distances};
pub use guard::{Constraint, Guard, Relation};
pub use model::{
    ClockId, Dwell, Edge, EdgeId, Game, Location, LocationId, Marks, Pin, Reset, Role, Semantics, TargetCost,
};
pub use one_clock::{OneClock, Timeout};
pub use rules::{Action, Passage, Player, Valuation};
pub use space::{Expiry, Space};
pub use zone::{Ceiling, Ticks, Zone};

/// The most locations that a game may have.
pub const MAX_LOCATIONS: usize = 200_000;
/// The most edges that a game may have.
pub const MAX_EDGES: usize = 1_000_000;
/// The most clocks that a game may have.
pub const MAX_CLOCKS: usize = 64;
/// The most unit intervals that the guard of a `wrap` may span: each becomes a piece of a function.
pub const MAX_WRAP_BANDS: i64 = 10_000;
