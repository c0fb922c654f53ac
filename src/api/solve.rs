//! The optimal cost of every location.

use serde::{Deserialize, Serialize};

use super::{FORMAT, InitialValue, Model, Refusal, Status, StrategyRequest, Values};
use crate::budget::{Budget, Limit};
use crate::game::Semantics;
use crate::number::Rational;
use crate::play::Play;
use crate::strategy::{explanation, play_out};
use crate::syntax::Diagnostic;

/// What to ask of [`solve`].
#[derive(Debug, Clone, Default, PartialEq, Eq, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct SolveRequest {
    /// Also decide whether the optimal cost is at most this, at each initial state.
    pub bound: Option<Rational>,
    /// Also explain an infinite value at the first initial state.
    pub explain: bool,
}

/// The answer of [`solve`].
#[derive(Debug, Clone, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct SolveAnswer {
    /// The version of this shape: 1.
    pub format: u32,
    /// Whether there are `values`, or only `upper_bounds`.
    pub status: Status,
    /// The δ that was used.
    pub delta: Rational,
    /// The semantics that was used.
    pub semantics: Semantics,
    /// The bound that was asked about.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bound: Option<Rational>,
    /// The cost at each initial state.
    pub initial: Vec<InitialValue>,
    /// The optimal cost of every location, if solved.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub values: Option<Values>,
    /// An upper bound for every location, if unresolved.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub upper_bounds: Option<Values>,
    /// If unresolved: the limit that was met and the locations still changing, in words.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// If unresolved: the part of the budget to raise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit_met: Option<Limit>,
    /// The cycle, dead end or endless wait behind an infinite value, if it was asked for and found quickly.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub explanation: Option<String>,
    /// The warnings.
    pub diagnostics: Vec<Diagnostic>,
}

/// The optimal cost of every location, as a function of the clock.
///
/// # Errors
/// If the game has several clocks.
pub fn solve(model: &Model, request: &SolveRequest) -> Result<SolveAnswer, Refusal> {
    let solved = model.solved()?;
    let (reason, exact) = (solved.stop.as_ref().map(|stop| model.reason(stop)), solved.stop.is_none());
    let initial = solved.values.initial(exact, request.bound.as_ref());
    let is_infinite = initial[0].value.as_ref().is_some_and(|value| value.finite().is_none());
    Ok(SolveAnswer {
        format: FORMAT,
        status: Status::of(reason.as_ref()),
        delta: model.game.delta.clone(),
        semantics: model.game.semantics,
        bound: request.bound.clone(),
        initial,
        values: exact.then(|| solved.values.clone()),
        upper_bounds: (!exact).then(|| solved.values.clone()),
        reason,
        limit_met: solved.stop.as_ref().map(|stop| stop.limit),
        explanation: (request.explain && is_infinite).then(|| explain_infinity(model)).flatten(),
        diagnostics: model.warnings.clone(),
    })
}

/// The explanation of an infinite value at the first initial state.
fn explain_infinity(model: &Model) -> Option<String> {
    // An explanation is a courtesy, and must not make the answer slow.
    let budget = Budget { work: model.budget.work / 10, ..model.budget };
    let advisor = model.advisor(&StrategyRequest::default().goal().ok()?, budget)?;
    let mut play = Play::from_start(model.game());
    play_out(&mut play, &advisor);
    Some(explanation(&play, &advisor))
}
