//! How to read a game, and how much work may go into it.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer};

use crate::budget::Budget;
use crate::formats::uppaal::Shell;
use crate::game::Semantics;
use crate::network::{Network, Reach};
use crate::number::Rational;

/// How to read a game, and how much work may go into it.
#[derive(Debug, Clone, Default, PartialEq, Eq, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Options {
    /// δ, in place of the text's.
    pub delta: Option<Rational>,
    /// The semantics, in place of the text's.
    pub semantics: Option<Semantics>,
    /// Values of constants, by their names, in place of the text's.
    pub set: BTreeMap<String, Rational>,
    /// For an UPPAAL model: the query to answer, or its number among the model's, from 1.
    #[serde(deserialize_with = "text_or_number")]
    pub query: Option<String>,
    /// For an UPPAAL model: the text of the `.q` file that goes with it.
    pub queries: Option<String>,
    /// The targets of an UPPAAL model, with commas between them, in place of a query.
    pub target: Option<String>,
    /// For an UPPAAL model: what to minimise. `time` is the time that has passed.
    pub cost: Option<String>,
    /// For an UPPAAL model: whether the environment must move wherever only it can. In Tiga it need not.
    pub turn_based: bool,
    /// The most work that a step of an operation may do, in affine pieces processed. By default 50,000,000.
    pub max_work: Option<u64>,
    /// The most affine pieces that it may hold at once. By default 5,000,000.
    pub max_pieces: Option<u64>,
    #[serde(skip)]
    #[doc(hidden)]
    pub shell: Shell,
    /// Whether `meta` variables that cannot affect the answer are part of the state all the same.
    #[serde(skip)]
    pub(super) keeps_meta: bool,
}

impl Options {
    /// The plays from the network's own start, under these options' δ and semantics.
    pub(super) fn own_reach(&self, network: &Network) -> Reach {
        Reach {
            delta: self.delta.as_ref().unwrap_or(&network.delta).clone(),
            is_range: false,
            semantics: self.semantics.unwrap_or(network.semantics),
            start: None,
            clocks: Some(Vec::new()),
        }
    }

    /// Unfolding a small `text` is free, so that a small budget leaves it unresolved, as it does a game.
    pub(super) fn budget_for_unfolding(&self, text: &str) -> Budget {
        let Budget { work, pieces } = self.budget();
        let length = text.len() as u64;
        Budget {
            work: work.saturating_add(1_000_000 + 4 * length),
            pieces: pieces.saturating_add(100_000 + length),
        }
    }

    pub(super) fn budget(&self) -> Budget {
        let Budget { work, pieces } = Budget::default();
        Budget { work: self.max_work.unwrap_or(work), pieces: self.max_pieces.unwrap_or(pieces) }
    }
}

fn text_or_number<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<String>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "a query, or its number")]
    enum Query {
        Text(String),
        Number(u32),
    }
    Ok(Option::deserialize(deserializer)?.map(|query| match query {
        Query::Text(text) => text,
        Query::Number(number) => number.to_string(),
    }))
}
