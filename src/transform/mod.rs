//! The transformations of the paper's section 5, repaired. Each keeps every optimal cost.

mod bands;
mod dwell;
mod reset_free;
mod split;
mod transformed;

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

pub use transformed::{Origin, Part, Transformed, is_too_large};

use crate::budget::Meter;
use crate::game::{EdgeId, Finding, Game, OneClock, Subject};
use crate::syntax::Report;

/// A step of the paper's pipeline. Each runs those before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Stage {
    /// Perturbations become dwell times of the environment.
    Dwell,
    /// One copy for each integer band of the clock.
    Bands,
    /// Copies that only resets link.
    ResetFree,
    /// Each cyclic component unrolled around its cheapest location.
    Split,
}

impl Stage {
    pub(crate) const ALL: [Self; 4] = [Self::Dwell, Self::Bands, Self::ResetFree, Self::Split];
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Dwell => "dwell",
            Self::Bands => "bands",
            Self::ResetFree => "reset-free",
            Self::Split => "split",
        })
    }
}

impl FromStr for Stage {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Self::ALL
            .into_iter()
            .find(|stage| stage.to_string() == text)
            .ok_or("expected dwell, bands, reset-free or split")
    }
}

/// Runs the stages up to `last`. A failure says which precondition fails, and where
/// in `original`.
pub fn transform(
    original: OneClock<'_>,
    last: Stage,
    meter: &mut Meter<'_>,
) -> Result<Transformed, Vec<Finding>> {
    check_language(&original)?;
    let mut result = dwell::dwell(original)?;
    if last >= Stage::ResetFree {
        reset_free::check_cycles(&original, &result, meter)?;
    }
    if last >= Stage::Bands {
        result = bands::bands(result)?;
    }
    if last >= Stage::ResetFree {
        result = reset_free::reset_free(&original, &result)?;
    }
    if last >= Stage::Split {
        result = split::split(result)?;
    }
    Ok(result)
}

/// The paper's constructions are for the paper's games.
fn check_language(game: &Game) -> Result<(), Vec<Finding>> {
    let beyond = |id: EdgeId| {
        let what = if game.is_interruption(id) {
            "interrupts the controller"
        } else if game[id].resets.iter().any(|reset| !reset.value.is_zero()) {
            "sets the clock to more than 0"
        } else {
            return None;
        };
        let message =
            format!("the paper's transformations cannot take `{}`, which {what}", game.edge_name(id));
        Some(Finding::new(Subject::Edge(id), message, "the solver itself handles such edges directly"))
    };
    let findings: Vec<_> = game.edge_ids().filter_map(beyond).take(Report::CAPACITY).collect();
    if findings.is_empty() { Ok(()) } else { Err(findings) }
}
