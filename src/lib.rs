//! An exact solver for robust priced timed games.
//!
//! A controller wants to reach a target cheaply; the environment opposes it and may shift each of its
//! delays by up to δ. [`load`] reads a game, and each operation takes the [`Model`] that it returns.
//!
//! ```
//! use rptg::{Options, SolveRequest, Status};
//!
//! let text = "delta 1/10
//!             min Heat price 5
//!             target Done
//!             Heat -> Done when x = 2";
//! let model = rptg::load(text, &Options::default())?;
//! let answer = rptg::solve(&model, &SolveRequest::default())?;
//!
//! assert_eq!(answer.status, Status::Solved);
//! let heat = answer.values.as_ref().and_then(|values| values.get("Heat")).unwrap();
//! assert_eq!(heat.at(&0.into()).to_string(), "21/2");
//! assert_eq!(heat.at(&2.into()).to_string(), "inf");
//! # Ok::<(), rptg::Refusal>(())
//! ```
//!
//! Every answer is exact or has the status [`Status::Unresolved`], and serialises to the JSON that the
//! command line prints. What this page lists is the public interface. The crate's modules are open only
//! to its own tests, tools and page, and may change in any release.

#[doc(hidden)]
pub mod api;
#[doc(hidden)]
pub mod budget;
#[doc(hidden)]
pub mod drawing;
#[doc(hidden)]
pub mod families;
#[doc(hidden)]
pub mod formats;
#[doc(hidden)]
pub mod function;
#[doc(hidden)]
pub mod game;
#[doc(hidden)]
pub mod network;
#[doc(hidden)]
pub mod number;
#[doc(hidden)]
pub mod play;
#[doc(hidden)]
pub mod plot;
#[doc(hidden)]
pub mod polyhedron;
#[doc(hidden)]
pub mod reduction;
#[doc(hidden)]
pub mod robustness;
#[doc(hidden)]
pub mod solve;
#[doc(hidden)]
pub mod strategy;
#[doc(hidden)]
pub mod surface;
#[doc(hidden)]
pub mod syntax;
#[doc(hidden)]
pub mod transform;
#[cfg(target_arch = "wasm32")]
#[doc(hidden)]
pub mod wasm;

#[doc(inline)]
pub use {
    api::{
        CheckAnswer, EnvironmentRules, Format, IllegalMove, IllegalRule, InitialValue, LocationOrigin,
        MadeFor, Model, Options, Piece, Refusal, RobustnessAnswer, RobustnessRequest, SolveAnswer,
        SolveRequest, Status, StrategyAnswer, StrategyRequest, Surfaces, TextAnswer, TransformAnswer, Values,
        VerifyAnswer, VerifyRequest, check, convert, link, load, reduce, robustness, solve, strategy,
        transform, verify,
    },
    budget::Limit,
    formats::{Condition, Formula},
    function::{Breakpoint, Function, Line},
    game::Semantics,
    number::{Extended, NumberError, Rational},
    robustness::Threshold,
    strategy::{Memory, WrittenEdge, WrittenInterval, WrittenPhase, WrittenRule, cells::WrittenCellRule},
    syntax::{Diagnostic, Severity},
    transform::{Part, Stage},
};
