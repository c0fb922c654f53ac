//! One typed request and answer for each operation. The command line, the npm package and the page all
//! go through these.

mod answer;
mod bound;
mod broken_guards;
mod convert;
mod listing;
mod made_for;
mod model;
mod options;
#[cfg(feature = "page")]
pub mod page;
mod refolding;
mod remarks;
mod robustness;
mod solve;
mod source;
mod strategy;
mod surfaces;
mod transform;
mod unfolding;
mod verify;
mod wording;

pub use answer::{InitialValue, Refusal, Status, TextAnswer, Values};
pub use bound::BoundVerdict;
pub use convert::{Format, convert, link, reduce};
pub use listing::Listing;
pub use made_for::MadeFor;
pub use model::{CheckAnswer, Model, check, load};
pub use options::Options;
pub use robustness::{RobustnessAnswer, RobustnessRequest, robustness};
pub use solve::{SolveAnswer, SolveRequest, solve};
pub use strategy::{EnvironmentRules, StrategyAnswer, StrategyRequest, strategy};
pub use surfaces::{Piece, Surfaces};
pub use transform::{LocationOrigin, TransformAnswer, transform};
pub use verify::{IllegalMove, IllegalRule, VerifyAnswer, VerifyRequest, verify};

/// The version of every answer's JSON.
const FORMAT: u32 = 1;
