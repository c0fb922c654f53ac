//! What any strategy guarantees.

use serde::{Deserialize, Serialize};

use super::{FORMAT, InitialValue, Model, Refusal, Status, Values};
use crate::formats::check_length;
use crate::game::{EdgeId, Finding, LocationId, Semantics, Subject};
use crate::number::Rational;
use crate::strategy::{self, Strategy, StrategyFile, Violation, WrittenRule};
use crate::syntax::{Diagnostic, Report};

/// What to ask of [`verify`].
#[derive(Debug, Clone, Default, PartialEq, Eq, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct VerifyRequest {
    /// Count an illegal move as `inf` and list it, instead of refusing the strategy.
    pub allow_illegal: bool,
}

/// A rule that proposes an illegal move.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct IllegalMove {
    /// The location's name.
    pub location: String,
    /// The rule's phase, from 0. A memoryless strategy has one.
    pub phase: usize,
    /// The rule.
    pub rule: WrittenRule,
    /// The rule, the clock values at which it breaks and the reason, in words.
    pub message: String,
}

/// An illegal rule that is no [`WrittenRule`]: one that sits still, or one over several clocks.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct IllegalRule {
    /// The location's name.
    pub location: String,
    /// The rule's phase, from 0. A memoryless strategy has one.
    pub phase: usize,
    /// The rule, a state at which it breaks and the reason, in words.
    pub message: String,
}

/// The answer of [`verify`].
#[derive(Debug, Clone, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct VerifyAnswer {
    /// The version of this shape: 1.
    pub format: u32,
    /// Whether there are `values`.
    pub status: Status,
    /// The δ that was used.
    pub delta: Rational,
    /// The semantics that was used.
    pub semantics: Semantics,
    /// What the strategy guarantees at each initial state.
    pub initial: Vec<InitialValue>,
    /// What it guarantees from every state: `inf` where it has no rule, or lets the play go on for ever.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub values: Option<Values>,
    /// Empty unless illegal moves were allowed.
    pub illegal_moves: Vec<IllegalMove>,
    /// The same for the rules that `illegal_moves` cannot hold.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub illegal_rules: Vec<IllegalRule>,
    /// Why it is unresolved.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The warnings.
    pub diagnostics: Vec<Diagnostic>,
}

impl VerifyAnswer {
    /// The messages of all the illegal rules.
    #[doc(hidden)]
    pub fn objections(&self) -> impl Iterator<Item = &String> {
        self.illegal_moves.iter().map(|it| &it.message).chain(self.illegal_rules.iter().map(|it| &it.message))
    }
}

/// Exactly what the strategy in `json` guarantees against the best environment.
///
/// # Errors
/// If `json` is no strategy for the game, or the game has several clocks; and, unless the request allows
/// it, if a rule proposes an illegal move.
pub fn verify(model: &Model, json: &str, request: &VerifyRequest) -> Result<VerifyAnswer, Refusal> {
    verify_strategy(model, &read_strategy(model, json)?, request)
}

pub(super) fn read_strategy(model: &Model, json: &str) -> Result<Strategy, Refusal> {
    let game = model.one_clock_game()?;
    check_length(json.len())?;
    let file = serde_json::from_str::<StrategyFile>(json.trim_start_matches('\u{feff}'))
        .map_err(|error| vec![error.to_string()]);
    file.and_then(|file| file.read(&game)).map_err(|problems| {
        let error = |problem| Diagnostic::general(format!("the strategy cannot be read: {problem}"));
        Refusal::of("", problems.into_iter().take(Report::CAPACITY).map(error).collect())
    })
}

pub(super) fn verify_strategy(
    model: &Model,
    strategy: &Strategy,
    request: &VerifyRequest,
) -> Result<VerifyAnswer, Refusal> {
    let game = model.one_clock_game()?;
    let (values, violations, reason) = match strategy::verify(game, strategy, &mut model.meter()) {
        Ok(verdict) => (Some(Values::new(&model.game, verdict.guarantees)), verdict.violations, None),
        Err(limit) => (None, Vec::new(), Some(model.budget.exhausted(limit))),
    };
    let tables: Vec<_> = strategy.tables().collect();
    let describe = |Violation { phase, location, rule, states, reason }: &Violation| {
        let (rule, name, clock) =
            (&tables[*phase][location.0][*rule], &game[*location].name, &game.clocks[0]);
        let within = if tables.len() > 1 { format!(" in phase {phase}") } else { String::new() };
        let message = format!(
            "the rule of `{name}` for {}{within} is illegal for {clock} in {states}: {reason}",
            rule.interval.describe(clock)
        );
        (IllegalRule { location: name.clone(), phase: *phase, message }, rule)
    };
    if !violations.is_empty() && !request.allow_illegal {
        let error = |violation: &Violation| {
            let (illegal, rule) = describe(violation);
            objection(violation.location, rule.action.edge(), illegal.message)
        };
        return Err(model.refusal(violations.iter().take(Report::CAPACITY).map(error).collect()));
    }
    let (mut illegal_moves, mut illegal_rules) = (Vec::new(), Vec::new());
    for (illegal, rule) in violations.iter().map(describe) {
        match (WrittenRule::of(rule), illegal) {
            (Some(rule), IllegalRule { location, phase, message }) => {
                illegal_moves.push(IllegalMove { location, phase, rule, message })
            }
            (None, illegal) => illegal_rules.push(illegal),
        }
    }
    Ok(VerifyAnswer {
        format: FORMAT,
        status: Status::of(reason.as_ref()),
        delta: game.delta.clone(),
        semantics: game.semantics,
        initial: values.as_ref().map_or_else(Vec::new, |values| values.initial(true, None)),
        values,
        illegal_moves,
        illegal_rules,
        reason,
        diagnostics: model.warnings.clone(),
    })
}

/// The error for an illegal rule of `location`, placed at its edge if it takes one.
fn objection(location: LocationId, edge: Option<EdgeId>, message: String) -> Finding {
    let hint = "allow illegal moves to see what the strategy still guarantees elsewhere";
    Finding::new(edge.map_or(Subject::Location(location), Subject::Edge), message, hint)
}
