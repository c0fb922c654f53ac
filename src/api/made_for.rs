//! The question that a strategy file was made for, where that is not the one for which it is checked.

use serde::{Deserialize, Serialize};

use super::Model;
use crate::game::Semantics;
use crate::number::Rational;
use crate::syntax::shortened;

/// What a strategy's file says that it was made for. It has only what differs from the game that it was checked in.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MadeFor {
    /// Its δ.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub delta: Option<Rational>,
    /// Its semantics.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub semantics: Option<Semantics>,
    /// The query of an UPPAAL model.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub query: Option<String>,
    /// What it minimises in an UPPAAL model.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<String>,
}

impl MadeFor {
    /// All that `model` asks.
    pub(super) fn of(model: &Model) -> Self {
        Self {
            delta: Some(model.game.delta.clone()),
            semantics: Some(model.game.semantics),
            query: model.query(),
            cost: model.cost(),
        }
    }

    /// How the strategy file `json` differs from `model`, if it says so.
    pub(super) fn read(json: &str, model: &Model) -> Option<Self> {
        // These fields are no part of the strategy, so a slip in them must not refuse it.
        let file: Self = serde_json::from_str(json).ok()?;
        let here = Self::of(model);
        let mut differences = Self {
            delta: file.delta.filter(|delta| *delta != model.game.delta),
            semantics: file.semantics.filter(|semantics| *semantics != model.game.semantics),
            ..Self::default()
        };
        if here.query.is_some() {
            differences.query = other_text(file.query, here.query);
            differences.cost = other_text(file.cost, here.cost);
        }
        (differences != Self::default()).then_some(differences)
    }

    /// Whether the user has not asked for one of the differences.
    pub(super) fn is_unasked(&self, model: &Model) -> bool {
        let options = &model.options;
        (self.delta.is_some() && options.delta.is_none())
            || (self.semantics.is_some() && options.semantics.is_none())
            || (self.query.is_some() && options.query.is_none() && options.target.is_none())
            || (self.cost.is_some() && options.cost.is_none())
    }
}

/// `written`, unless it is `own` but for its spaces.
fn other_text(written: Option<String>, own: Option<String>) -> Option<String> {
    let written = written?;
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    (Some(squeezed(&written)) != own.as_deref().map(squeezed)).then(|| shortened(&written))
}
