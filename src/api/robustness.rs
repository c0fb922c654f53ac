//! The optimal cost of a state as a function of δ.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{FORMAT, Model, Refusal, Status};
use crate::budget::Limit;
use crate::function::{Function, Interval, Stretch};
use crate::game::{Game, Semantics};
use crate::network::Reach;
use crate::number::{Extended, Rational};
use crate::play::State;
use crate::robustness::{Curve, Threshold, polyhedral, symbolic};
use crate::syntax::{Diagnostic, shortened};

/// What to ask of [`robustness`].
#[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct RobustnessRequest {
    /// δ ranges from 0 up to this. By default 1.
    pub up_to: Rational,
    /// Also find the largest δ that keeps the cost within this.
    pub budget: Option<Rational>,
    /// The state's location. By default the first initial one.
    pub location: Option<String>,
    /// The state's value of each clock that `clock_values` does not name. By default 0.
    pub clock: Rational,
    /// The state's values of clocks, by their names.
    pub clock_values: BTreeMap<String, Rational>,
}

impl Default for RobustnessRequest {
    fn default() -> Self {
        Self {
            up_to: Rational::ONE,
            budget: None,
            location: None,
            clock: Rational::ZERO,
            clock_values: BTreeMap::new(),
        }
    }
}

impl RobustnessRequest {
    fn state(&self, game: &Game) -> Result<State, Refusal> {
        let unknown = |what: &str, name: &str| {
            Diagnostic::general(format!("the game has no {what} `{}`", shortened(name)))
        };
        let named = |name: &String| game.location_named(name).ok_or_else(|| unknown("location", name));
        let location = self.location.as_ref().map_or(Ok(game.first_initial()), named)?;
        if let Some(name) = self.clock_values.keys().find(|name| !game.clocks.contains(name)) {
            return Err(unknown("clock", name).into());
        }
        if self.clock_values.values().chain([&self.up_to, &self.clock]).any(Rational::is_negative) {
            return Err(Diagnostic::general("neither delta nor the clock can be negative").into());
        }
        let clocks =
            game.clocks.iter().map(|name| self.clock_values.get(name).unwrap_or(&self.clock).clone());
        Ok(State { location, clocks: clocks.collect() })
    }
}

/// The answer of [`robustness`].
#[derive(Debug, Clone, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct RobustnessAnswer {
    /// The version of this shape: 1.
    pub format: u32,
    /// Whether there is a `curve`, or only a `partial_curve`.
    pub status: Status,
    /// The semantics that was used.
    pub semantics: Semantics,
    /// The state's location.
    pub location: String,
    /// The state's value of the first clock.
    pub clock: Rational,
    /// Its value of each clock, if there are several.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub clock_values: BTreeMap<String, Rational>,
    /// The end of the range.
    pub up_to: Rational,
    /// The optimal cost at δ = 0, if it is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unperturbed: Option<Extended>,
    /// Its limit as δ falls to 0, if it is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<Extended>,
    /// The optimal cost as a function of δ, if solved. It means nothing past `up_to`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub curve: Option<Function>,
    /// If unresolved: the optimal cost on the known part of the range, and `inf` elsewhere.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub partial_curve: Option<Function>,
    #[serde(skip_serializing_if = "Option::is_none")]
    known: Option<Vec<Interval>>,
    /// The largest δ at which the cost is below `inf`.
    pub reachable: Threshold,
    /// The largest δ at which the cost is within the budget, if one was given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub within_budget: Option<Threshold>,
    /// The findings above, in words.
    pub summary: Vec<String>,
    /// Why it is unresolved.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// If it is unresolved because the budget ran out: the part to raise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit_met: Option<Limit>,
    /// The warnings.
    pub diagnostics: Vec<Diagnostic>,
}

impl RobustnessAnswer {
    /// Whether the curve, whole or partial, is exact at `delta`.
    ///
    /// ```
    /// let text = "min Heat price 5\ntarget Done\nHeat -> Done when x = 2";
    /// let model = rptg::load(text, &Default::default())?;
    /// let answer = rptg::robustness(&model, &Default::default())?;
    ///
    /// // By default δ ranges from 0 to 1.
    /// assert!(answer.is_known(&1.into()));
    /// assert!(!answer.is_known(&2.into()));
    /// # Ok::<(), rptg::Refusal>(())
    /// ```
    pub fn is_known(&self, delta: &Rational) -> bool {
        !delta.is_negative()
            && *delta <= self.up_to
            && self.known.as_ref().is_none_or(|known| known.iter().any(|part| part.contains(delta)))
    }

    /// The rows of the curve's table, on the known part of the range.
    #[doc(hidden)]
    pub fn stretches(&self) -> Vec<Stretch> {
        let range = Interval::closed(Rational::ZERO, Some(self.up_to.clone()));
        let known = self.known.as_deref().unwrap_or(range.as_slice());
        let rows = self.curve.iter().chain(&self.partial_curve).flat_map(Function::stretches);
        let clip = |row: Stretch| {
            known.iter().filter_map(move |part| {
                Some(Stretch { interval: part.intersection(&row.interval)?, line: row.line.clone() })
            })
        };
        rows.flat_map(clip).collect()
    }
}

/// The optimal cost of one state for every δ in a range, exactly. The game's own δ plays no part.
///
/// ```
/// let text = "min Heat price 5\ntarget Done\nHeat -> Done when x = 2";
/// let mut request = rptg::RobustnessRequest::default();
/// request.budget = Some(11.into());
/// let answer = rptg::robustness(&rptg::load(text, &Default::default())?, &request)?;
///
/// // The cost is 10 + 5δ, so it stays within 11 up to δ = 1/5.
/// assert_eq!(answer.curve.unwrap().at(&1.into()).to_string(), "15");
/// let threshold = rptg::Threshold::UpTo { delta: "1/5".parse()?, attained: true };
/// assert_eq!(answer.within_budget, Some(threshold));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the state does not exist, or the range is negative; or if a network has a fault that a play can reach within the range.
pub fn robustness(model: &Model, request: &RobustnessRequest) -> Result<RobustnessAnswer, Refusal> {
    watched_robustness(model, request, &|_| {}).map(|(answer, _)| answer)
}

pub(super) fn watched_robustness(
    model: &Model,
    request: &RobustnessRequest,
    watch: &impl Fn(&Curve),
) -> Result<(RobustnessAnswer, Curve), Refusal> {
    let (mut state, up_to) = (request.state(model.game())?, &request.up_to);
    let refolded = refolded_for(model, &state, up_to)?;
    if let Some(refolded) = &refolded {
        state.location = refolded.game.first_initial();
    }
    let game = refolded.as_ref().unwrap_or(model).game();
    let curve = match game.one_clock() {
        Some(game) => {
            let start = (state.location, &state.clocks[0]);
            symbolic::curve(game, start, up_to, request.budget.as_ref(), model.budget, watch)
        }
        None => polyhedral::curve(game, &state, up_to, model.budget, watch),
    };
    let known = if curve.known.is_empty() { "no δ".to_owned() } else { format!("δ in {}", curve.known) };
    let reason = curve.limit_met.map(|limit| {
        let endless =
            "the smaller δ is, the more laps of an earning loop fit in, and their steps cannot all be listed";
        let cause = if curve.plunges { endless.to_owned() } else { model.budget.exhausted(limit) };
        format!("{cause}; the curve is known for {known}")
    });
    let within_budget = request.budget.as_ref().map(|budget| curve.within(budget));
    // No budget lists endless steps, but a larger one follows them down to the cost that was asked about.
    let can_work_help = !curve.plunges || within_budget == Some(Threshold::Unresolved);
    let mut answer = RobustnessAnswer {
        format: FORMAT,
        status: Status::of(reason.as_ref()),
        semantics: game.semantics,
        location: game[state.location].name.clone(),
        clock: state.clocks[0].clone(),
        clock_values: model.several_clocks().into_iter().flatten().zip(state.clocks).collect(),
        up_to: request.up_to.clone(),
        unperturbed: curve.known.contains(&Rational::ZERO).then(|| curve.function.at_zero().clone()),
        limit: curve.limit(),
        curve: reason.is_none().then(|| curve.function.clone()),
        partial_curve: reason.is_some().then(|| curve.function.clone()),
        known: reason.is_some().then(|| curve.known.intervals().to_vec()),
        reachable: curve.reachable(),
        within_budget,
        summary: Vec::new(),
        reason,
        limit_met: curve.limit_met.filter(|_| can_work_help),
        diagnostics: model.warnings.clone(),
    };
    answer.summary = summary(&answer, request.budget.as_ref());
    Ok((answer, curve))
}

/// The model that starts in `state` and has the plays of every δ up to `up_to`, unless `model` has all plays already.
fn refolded_for(model: &Model, state: &State, up_to: &Rational) -> Result<Option<Model>, Refusal> {
    let Some(unfolding) = model.partial() else { return Ok(None) };
    let is_own_start = state.location == model.game.first_initial() && unfolding.reach.start.is_none();
    let cells = &unfolding.unfolded.states[state.location.0];
    if !is_own_start && unfolding.written.network().state_name(cells) != model.game[state.location].name {
        return Err(Diagnostic::general("that location is no state of the model").into());
    }
    let reach = Reach {
        // The limit at 0 is read off a range.
        delta: if up_to.is_zero() { Rational::ONE } else { up_to.clone() },
        is_range: true,
        semantics: model.game.semantics,
        start: (!is_own_start).then(|| cells.to_vec()),
        clocks: Some(state.clocks.clone()),
    };
    model.refolded(unfolding, reach).map(Some)
}

fn summary(answer: &RobustnessAnswer, budget: Option<&Rational>) -> Vec<String> {
    let limit = match (&answer.limit, &answer.unperturbed) {
        (Some(limit), Some(ideal)) if limit == ideal => {
            format!("As δ falls to 0 the cost tends to {limit}, its value at δ = 0.")
        }
        (Some(limit), Some(ideal)) => format!(
            "As δ falls to 0 the cost tends to {limit}, but at δ = 0 it is {ideal}: the unperturbed optimum is out of any real controller's reach."
        ),
        (Some(limit), None) => format!("As δ falls to 0 the cost tends to {limit}."),
        (None, _) => "The limit as δ falls to 0 is unresolved.".to_owned(),
    };
    let sentence = |claim: &str, threshold: &Threshold| match threshold {
        Threshold::Never => format!("{claim} for no δ, not even 0."),
        Threshold::UpTo { delta, .. } if delta.is_zero() => format!("{claim} only at δ = 0."),
        Threshold::UpTo { delta, attained: true } => format!("{claim} up to δ = {delta}, which is attained."),
        Threshold::UpTo { delta, attained: false } => {
            format!("{claim} for every δ below {delta}, but not at {delta} itself.")
        }
        Threshold::WholeRange { delta } => format!("{claim} on the whole range, up to δ = {delta}."),
        Threshold::Unresolved => format!("{claim} up to a δ that is unresolved."),
    };
    let within = budget
        .zip(answer.within_budget.as_ref())
        .map(|(budget, threshold)| sentence(&format!("The cost stays within {budget}"), threshold));
    [limit, sentence("A target can be forced at a bounded cost", &answer.reachable)]
        .into_iter()
        .chain(within)
        .collect()
}
