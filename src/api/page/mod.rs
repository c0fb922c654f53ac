//! The operations that only the page needs. `www/tools/shapes.rs` writes their shapes as TypeScript.

pub mod algorithm;
pub mod curve;
pub mod delta;
pub mod files;
pub mod graph;
pub mod machine;
pub mod maps;
pub mod network;
pub mod outline;
pub mod overlay;
pub mod pictures;
pub mod pipeline;
pub mod play;
pub mod plots;
mod processes;
mod referee;
mod session;
pub mod settings;
pub mod strategy;
mod timeline;

pub use session::{Session, Setting, load_game};

use serde::Serialize;

use crate::number::{Extended, Rational};

/// A number as the page shows it.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Shown {
    exact: Extended,
    /// Such as `≈ 14.3333`, for a fraction.
    decimal: Option<String>,
}

impl From<&Extended> for Shown {
    fn from(value: &Extended) -> Self {
        Self { exact: value.clone(), decimal: value.finite().and_then(Rational::decimal_label) }
    }
}

impl From<&Rational> for Shown {
    fn from(number: &Rational) -> Self {
        (&Extended::Finite(number.clone())).into()
    }
}

/// The most rows of one table that cross to the page. Exports have them all.
const MOST_ROWS: usize = 200;
