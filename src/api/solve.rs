//! The optimal cost of every location.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::remarks::{explain_infinity, note_attainment};
use super::{FORMAT, InitialValue, Model, Refusal, Status, Surfaces, Values};
use crate::budget::Limit;
use crate::game::Semantics;
use crate::number::{Extended, Rational};
use crate::solve::polyhedral::Question;
use crate::syntax::Diagnostic;

/// What to ask of [`solve`].
#[derive(Debug, Clone, Default, PartialEq, Eq, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct SolveRequest {
    /// Also decide whether the optimal cost is at most this, at each initial state.
    pub bound: Option<Rational>,
    /// Also explain an infinite value at the first initial state.
    pub explain: bool,
    /// Leave out `values` and `surfaces`. With several clocks this can solve a game that is otherwise unresolved.
    pub initial_only: bool,
    /// If unresolved, give the upper bounds as they were found. Otherwise long functions are replaced by short ones
    /// above them, and long surfaces are left out.
    pub full_bounds: bool,
}

/// The answer of [`solve`].
#[derive(Debug, Clone, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct SolveAnswer {
    /// The version of this shape: 1.
    pub format: u32,
    /// Whether the costs that were asked for are exact, or only bounds.
    pub status: Status,
    /// The δ that was used.
    pub delta: Rational,
    /// The semantics that was used.
    pub semantics: Semantics,
    /// For an UPPAAL model, the query that was answered.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub query: Option<String>,
    /// For an UPPAAL model, what was minimised, if anything.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<String>,
    /// The names of the clocks, if there are several.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub clocks: Option<Vec<String>>,
    /// The bound that was asked about.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bound: Option<Rational>,
    /// The cost at each initial state.
    pub initial: Vec<InitialValue>,
    /// The optimal cost of every location, if solved and the game has one clock.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub values: Option<Values>,
    /// An upper bound for every location, if unresolved and the game has one clock.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub upper_bounds: Option<Values>,
    /// In place of `values`, if the game has several clocks.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub surfaces: Option<Surfaces>,
    /// In place of `upper_bounds`, if the game has several clocks.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub upper_surfaces: Option<Surfaces>,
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

/// The optimal cost of every location, as a function of the clocks. For a model with variables or several processes
/// it is only that of the initial state, since its game has only what a play from there can reach.
///
/// ```
/// let text = "delta 1/10\nmin Heat price 5\ntarget Done\nHeat -> Done when x = 2";
/// let mut request = rptg::SolveRequest::default();
/// request.bound = Some(10.into());
/// let answer = rptg::solve(&rptg::load(text, &Default::default())?, &request)?;
///
/// // The environment can stretch the delay from 2 to 21/10.
/// assert_eq!(answer.initial[0].value.as_ref().unwrap().to_string(), "21/2");
/// assert_eq!(answer.initial[0].within_bound, Some(false));
/// # Ok::<(), rptg::Refusal>(())
/// ```
///
/// # Errors
/// None at present: every game that loads can be asked.
pub fn solve(model: &Model, request: &SolveRequest) -> Result<SolveAnswer, Refusal> {
    let (game, bound) = (&model.game, request.bound.as_ref());
    let is_whole = !request.initial_only && model.partial().is_none();
    let clocks = model.start_clocks();
    let (mut initial, values, surfaces, stop) = if game.one_clock().is_some() {
        let solved = model.solved()?;
        let mut initial = solved.initial(game, &clocks[0], bound);
        let mut stop = solved.stop.clone();
        // The bounds meet at all the states that were asked about.
        if !is_whole && initial.iter().all(|state| state.value.is_some()) {
            stop = None;
            for state in &mut initial {
                state.lower_bound = None;
                state.upper_bound = None;
            }
        }
        (initial, Some(solved.values.clone()), None, stop)
    } else {
        let starts = game.initial_locations();
        let bounds = if is_whole {
            Cow::Borrowed(model.bounds())
        } else {
            Cow::Owned(model.bounds_for(Question::At(&starts, &clocks)))
        };
        if bounds.is_settled() {
            model.remember(&bounds);
        }
        let initial = InitialValue::all(game, bounds.stop.is_none(), bound, |id| bounds.at(id, &clocks));
        (initial, None, Some(Surfaces::new(game, bounds.upper.clone())), bounds.stop.clone())
    };
    note_attainment(model, &mut initial, bound);
    let (reason, exact) = (stop.as_ref().map(|stop| model.reason(stop)), stop.is_none());
    let is_infinite = initial[0].value.as_ref().is_some_and(|value| value.finite().is_none());
    let is_lost = initial[0].value == Some(Extended::Infinity);
    // The play behind an explanation needs the cost of every state that it can reach.
    let can_play = !request.initial_only && (game.one_clock().is_some() || model.bounds.get().is_some());
    Ok(SolveAnswer {
        format: FORMAT,
        status: Status::of(reason.as_ref()),
        delta: game.delta.clone(),
        semantics: game.semantics,
        query: model.query(),
        cost: model.cost(),
        clocks: model.several_clocks(),
        bound: request.bound.clone(),
        initial,
        values: values.clone().filter(|_| is_whole && exact),
        upper_bounds: values
            .filter(|_| is_whole && !exact)
            .map(|it| if request.full_bounds { it } else { it.shortened() }),
        surfaces: surfaces.clone().filter(|_| is_whole && exact),
        upper_surfaces: surfaces.filter(|it| is_whole && !exact && (request.full_bounds || is_short(it))),
        reason,
        limit_met: stop.map(|stop| stop.limit),
        explanation: (request.explain && is_infinite && can_play)
            .then(|| explain_infinity(model, is_lost))
            .flatten(),
        diagnostics: model.warnings.clone(),
    })
}

fn is_short(surfaces: &Surfaces) -> bool {
    surfaces.epigraphs().iter().all(|epigraph| epigraph.pieces().len() <= 16)
}
