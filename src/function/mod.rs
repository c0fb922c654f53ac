//! Piecewise-affine functions on [0, ∞), with jumps, isolated points and infinite stretches.
//! Nothing here knows of games.

mod builder;
mod compare;
mod cover;
mod envelope;
mod line;
mod piecewise;
mod region;
mod stretch;
mod until;
mod window;

pub use builder::Builder;
pub use envelope::reduce_balanced;
pub use line::Line;
pub use piecewise::{Breakpoint, Function};
pub use region::{Cut, Interval, Region};
pub use stretch::Stretch;
pub use window::{Candidate, Window, sliding_best};
