//! What several answers have in common.

use std::fmt;
use std::sync::Arc;

use serde::{Serialize, Serializer};

use crate::function::Function;
use crate::game::{Game, LocationId};
use crate::number::{Extended, Rational};
use crate::syntax::Diagnostic;

/// Whether an answer is complete.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// It is exact.
    Solved,
    /// The budget ran out, or no strategy passed the checker. The answer has a reason, and holds only what was proved.
    Unresolved,
}

impl Status {
    pub(super) fn of(reason: Option<&String>) -> Self {
        if reason.is_some() { Self::Unresolved } else { Self::Solved }
    }
}

/// Input that was refused.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refusal {
    /// At least one error, and any warnings, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
}

impl Refusal {
    /// The refusal of `text`, to which the spans of `diagnostics` refer.
    pub(super) fn of(text: &str, diagnostics: Vec<Diagnostic>) -> Self {
        Self { diagnostics: Diagnostic::locate(text, diagnostics) }
    }
}

/// For a diagnostic that has no span, or has been located.
#[doc(hidden)]
impl From<Diagnostic> for Refusal {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostics: vec![diagnostic] }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let errors: Vec<_> =
            self.diagnostics.iter().filter(|it| it.is_error()).map(Diagnostic::to_string).collect();
        f.write_str(&errors.join("\n"))
    }
}

impl std::error::Error for Refusal {}

/// A function of the clock for each location.
#[derive(Debug, Clone)]
pub struct Values {
    game: Arc<Game>,
    functions: Arc<[Function]>,
}

impl Values {
    pub(super) fn new(game: &Arc<Game>, functions: impl Into<Arc<[Function]>>) -> Self {
        Self { game: game.clone(), functions: functions.into() }
    }

    /// Each location's name and function, in the order of their declarations.
    ///
    /// ```
    /// let text = "min Heat price 5\ntarget Done\nHeat -> Done when x = 2";
    /// let model = rptg::load(text, &Default::default())?;
    /// let values = rptg::solve(&model, &Default::default())?.values.unwrap();
    ///
    /// let at_zero = values.iter().map(|(name, cost)| format!("{name}: {}", cost.at(&0.into())));
    /// assert_eq!(at_zero.collect::<Vec<_>>(), ["Heat: 10", "Done: 0"]);
    /// # Ok::<(), rptg::Refusal>(())
    /// ```
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Function)> {
        self.game.locations.iter().map(|location| location.name.as_str()).zip(self.functions.iter())
    }

    /// The function of the location with this name.
    ///
    /// ```
    /// let text = "min Heat price 5\ntarget Done\nHeat -> Done when x = 2";
    /// let model = rptg::load(text, &Default::default())?;
    /// let values = rptg::solve(&model, &Default::default())?.values.unwrap();
    ///
    /// assert_eq!(values.get("Heat").unwrap().at(&1.into()).to_string(), "5");
    /// assert!(values.get("Cool").is_none());
    /// # Ok::<(), rptg::Refusal>(())
    /// ```
    pub fn get(&self, location: &str) -> Option<&Function> {
        self.game.location_named(location).map(|id| &self.functions[id.0])
    }

    pub(super) fn functions(&self) -> &[Function] {
        &self.functions
    }

    pub(super) fn shared(&self) -> Arc<[Function]> {
        self.functions.clone()
    }

    /// Upper bounds on these that are short enough to read, and exact near 0.
    pub(super) fn shortened(&self) -> Self {
        const SHARP_PIECES: usize = 16;
        let short = |it: &Function| {
            if it.piece_count() > 4 * SHARP_PIECES {
                it.coarsened(&Rational::ZERO, SHARP_PIECES)
            } else {
                it.clone()
            }
        };
        Self::new(&self.game, self.functions.iter().map(short).collect::<Vec<_>>())
    }

    /// The values at the initial states. They must be exact.
    pub(super) fn initial(&self) -> Vec<InitialValue> {
        InitialValue::all(&self.game, true, None, |id| {
            let cost = self.functions[id.0].at_zero();
            (Some(cost.clone()), cost.clone())
        })
    }
}

impl Serialize for Values {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}

/// The cost from an initial location, with every clock at 0.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct InitialValue {
    /// The location's name.
    pub location: String,
    /// The exact cost, if it is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<Extended>,
    /// An upper bound, if the answer is unresolved.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub upper_bound: Option<Extended>,
    /// A lower bound, if the answer is unresolved and one was proved. Where the two meet, there is a `value` too.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lower_bound: Option<Extended>,
    /// Whether the cost is at most the bound, if one was given and this is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub within_bound: Option<bool>,
    /// If the cost equals the bound: whether some strategy guarantees the bound itself, if this is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub attained: Option<bool>,
}

impl InitialValue {
    /// For each initial location, from the lower and the upper bound that `bounds` gives for it. `is_solved` is the
    /// status of the whole answer.
    pub(super) fn all(
        game: &Game,
        is_solved: bool,
        bound: Option<&Rational>,
        bounds: impl Fn(LocationId) -> (Option<Extended>, Extended),
    ) -> Vec<Self> {
        let each = game.initial_locations().into_iter().map(|id| {
            let (lower, upper) = bounds(id);
            // An upper bound can prove a yes, and a lower one a no.
            let within_bound = bound.cloned().map(Extended::Finite).and_then(|bound| {
                (upper <= bound || lower.as_ref().is_some_and(|lower| *lower > bound))
                    .then_some(upper <= bound)
            });
            let value = lower.clone().filter(|lower| *lower == upper);
            let (lower_bound, upper_bound) = if is_solved { (None, None) } else { (lower, Some(upper)) };
            Self {
                location: game[id].name.clone(),
                value,
                upper_bound,
                lower_bound,
                within_bound,
                attained: None,
            }
        });
        each.collect()
    }
}

/// An answer that is a file.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct TextAnswer {
    /// The version of this shape: 1.
    pub format: u32,
    /// The file's content.
    pub text: String,
    /// Warnings, such as about what the format cannot say.
    pub diagnostics: Vec<Diagnostic>,
}
