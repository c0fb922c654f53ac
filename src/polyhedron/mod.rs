//! Exact convex polyhedra, whose faces may be strict, and their unions. Nothing here knows of games.
//!
//! A point has some coordinates that are never negative, and a last one, its *height*, that can have any sign.
//! Coordinate 0 is the constant 1, so that an affine form is a plain vector. The *width* counts them all.

mod affine;
mod bits;
mod convex;
mod description;
mod halfspace;
mod incidence;
mod partition;
mod row;
mod sweep;
mod union;

pub use affine::{Affine, Substitution};
pub use convex::Polyhedron;
pub use description::Description;
pub use halfspace::HalfSpace;
pub use partition::partition;
pub use sweep::{Sweep, TimeLimit};
pub use union::Union;
