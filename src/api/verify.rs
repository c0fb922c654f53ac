//! What any strategy guarantees.

use serde::{Deserialize, Serialize};

use super::{FORMAT, InitialValue, Model, Refusal, Status, Surfaces, Values};
use crate::budget::Limit;
use crate::formats::check_length;
use crate::game::{EdgeId, Finding, LocationId, Semantics, Space, Subject};
use crate::number::Rational;
use crate::strategy::cells::{self, Breach, CellTable};
use crate::strategy::{self, Plan, Strategy, StrategyFile, Violation, WrittenRule};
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
    /// Whether the guarantees are known. A model with variables or several processes has only the `initial` ones.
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
    /// In place of `values`, if the game has several clocks.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub surfaces: Option<Surfaces>,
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
    /// With no findings yet, and unresolved if a limit was met.
    fn new(model: &Model, limit_met: Option<Limit>) -> Self {
        let reason = limit_met.map(|limit| model.budget.exhausted(limit));
        Self {
            format: FORMAT,
            status: Status::of(reason.as_ref()),
            delta: model.game.delta.clone(),
            semantics: model.game.semantics,
            initial: Vec::new(),
            values: None,
            surfaces: None,
            illegal_moves: Vec::new(),
            illegal_rules: Vec::new(),
            reason,
            diagnostics: model.warnings.clone(),
        }
    }

    /// The messages of all the illegal rules.
    #[doc(hidden)]
    pub fn objections(&self) -> impl Iterator<Item = &String> {
        self.illegal_moves.iter().map(|it| &it.message).chain(self.illegal_rules.iter().map(|it| &it.message))
    }
}

/// Exactly what the strategy in `json` guarantees against the best environment.
///
/// ```
/// let text = "min Heat price 5\ntarget Done\nHeat -> Done when x >= 2";
/// let model = rptg::load(text, &Default::default())?;
/// // Waiting until x = 3 is legal, but costs 15 where 10 is optimal.
/// let late = r#"{"format": 1, "memory": "none", "rules": {"Heat": [
///     {"from": "0", "fromClosed": true, "to": "3", "toClosed": true, "edge": 0, "until": "3"}]}}"#;
/// let answer = rptg::verify(&model, late, &Default::default())?;
///
/// assert_eq!(answer.initial[0].value.as_ref().unwrap().to_string(), "15");
/// # Ok::<(), rptg::Refusal>(())
/// ```
///
/// # Errors
/// If `json` is no strategy for the game; and, unless the request allows it, if a rule proposes an illegal move.
pub fn verify(model: &Model, json: &str, request: &VerifyRequest) -> Result<VerifyAnswer, Refusal> {
    check_length(json.len())?;
    let file = serde_json::from_str::<StrategyFile>(json.trim_start_matches('\u{feff}'))
        .map_err(|error| vec![error.to_string()]);
    let file = file.map(|file| if model.partial().is_some() { file.renumbered(&model.game) } else { file });
    let plan = file.and_then(|file| match model.game.one_clock() {
        Some(game) => Ok(Ok(Plan::OverIntervals(file.read(game)?))),
        None => Ok(file.read_cells(&model.game, &mut model.meter())?.map(Plan::OverCells)),
    });
    let plan = plan.map_err(|problems| {
        let error = |problem| Diagnostic::general(format!("the strategy cannot be read: {problem}"));
        Refusal::of("", problems.into_iter().take(Report::CAPACITY).map(error).collect())
    })?;
    plan.map_or_else(
        |limit| Ok(VerifyAnswer::new(model, Some(limit))),
        |plan| verify_plan(model, &plan, request),
    )
}

pub(super) fn verify_plan(
    model: &Model,
    plan: &Plan,
    request: &VerifyRequest,
) -> Result<VerifyAnswer, Refusal> {
    let answer = match plan {
        Plan::OverIntervals(strategy) => verify_intervals(model, strategy, request),
        Plan::OverCells(table) => verify_cells(model, table, request),
    }?;
    Ok(if model.partial().is_some() {
        VerifyAnswer { values: None, surfaces: None, ..answer }
    } else {
        answer
    })
}

fn verify_cells(model: &Model, table: &CellTable, request: &VerifyRequest) -> Result<VerifyAnswer, Refusal> {
    let game = model.game();
    let found = match cells::check(&Space::at(game, &game.delta), table, usize::MAX, &mut model.meter()) {
        Ok(Some(found)) => found,
        unfinished => return Ok(VerifyAnswer::new(model, unfinished.err().or(Some(Limit::Work)))),
    };
    let illegal = found.breaches.iter().map(|Breach { location, rule, reason }| {
        let (name, broken) = (&game[*location].name, &table.0[location.0][*rule]);
        let message = format!("rule {rule} of `{name}`, {}, is illegal: {reason}", broken.place(game));
        (*location, broken.action.edge(), IllegalRule { location: name.clone(), phase: 0, message })
    });
    if !found.breaches.is_empty() && !request.allow_illegal {
        let errors = illegal
            .take(Report::CAPACITY)
            .map(|(location, edge, rule)| objection(location, edge, rule.message));
        return Err(model.refusal(errors.collect()));
    }
    let (illegal_rules, surfaces) =
        (illegal.map(|(_, _, rule)| rule).collect(), Surfaces::new(&model.game, found.guarantees));
    Ok(VerifyAnswer {
        initial: surfaces.initial(),
        surfaces: Some(surfaces),
        illegal_rules,
        ..VerifyAnswer::new(model, None)
    })
}

fn verify_intervals(
    model: &Model,
    strategy: &Strategy,
    request: &VerifyRequest,
) -> Result<VerifyAnswer, Refusal> {
    let game = model.one_clock_game()?;
    let (values, violations) = match strategy::verify(game, strategy, &mut model.meter()) {
        Ok(verdict) => (Values::new(&model.game, verdict.guarantees), verdict.violations),
        Err(limit) => return Ok(VerifyAnswer::new(model, Some(limit))),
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
    let initial = values.initial();
    Ok(VerifyAnswer {
        initial,
        values: Some(values),
        illegal_moves,
        illegal_rules,
        ..VerifyAnswer::new(model, None)
    })
}

/// The error for an illegal rule of `location`, placed at its edge if it takes one.
fn objection(location: LocationId, edge: Option<EdgeId>, message: String) -> Finding {
    let hint = "allow illegal moves to see what the strategy still guarantees elsewhere";
    Finding::new(edge.map_or(Subject::Location(location), Subject::Edge), message, hint)
}
