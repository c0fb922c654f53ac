//! Whether a cost is at most a bound. Every shell words the same verdict.

use serde::Serialize;

use super::InitialValue;
use crate::number::{Extended, Rational};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum BoundVerdict {
    /// Some strategy guarantees the bound.
    Yes,
    /// The optimal cost is the bound, but no strategy attains it.
    OnlyInTheLimit,
    /// The optimal cost may be the bound, and no strategy is known to attain it.
    PerhapsOnlyInTheLimit,
    No,
    Unresolved,
}

impl BoundVerdict {
    /// `state` must come from an answer that was asked about `bound`.
    pub fn of(state: &InitialValue, bound: &Rational) -> Self {
        let most = state.value.as_ref().or(state.upper_bound.as_ref());
        let is_tight = most.and_then(Extended::finite) == Some(bound);
        match (state.within_bound, state.attained) {
            (None, _) => Self::Unresolved,
            (Some(false), _) => Self::No,
            (Some(true), Some(false)) => Self::OnlyInTheLimit,
            (Some(true), None) if is_tight => Self::PerhapsOnlyInTheLimit,
            (Some(true), _) => Self::Yes,
        }
    }
}
