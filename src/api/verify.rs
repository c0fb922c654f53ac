//! What any strategy guarantees.

use serde::{Deserialize, Serialize};

use super::broken_guards::{BrokenGuards, are_at_risk};
use super::refolding::unfolding_for;
use super::{FORMAT, InitialValue, MadeFor, Model, Refusal, Status, Surfaces, Values, wording};
use crate::budget::Limit;
use crate::formats::check_length;
use crate::game::{EdgeId, Finding, LocationId, OneClock, Semantics, Space, Subject};
use crate::number::Rational;
use crate::strategy::cells::{self, Breach, CellTable};
use crate::strategy::{self, Plan, Rulebook, Strategy, StrategyFile, Violation, WrittenRule};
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
    /// Whether the strategy forces a target at a bounded cost from every initial state. `None` if unresolved.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wins: Option<bool>,
    /// In words, whatever of `made_for`, `wins`, the illegal rules and `breaks_guards` is bad news.
    pub summary: Vec<String>,
    /// The δ that was used.
    pub delta: Rational,
    /// The semantics that was used.
    pub semantics: Semantics,
    /// For an UPPAAL model, the query that was used.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub query: Option<String>,
    /// For an UPPAAL model, what the guarantees are about, if anything.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<String>,
    /// Those of the four above for which the strategy's file names another value.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub made_for: Option<MadeFor>,
    /// As in [`StrategyAnswer`](crate::StrategyAnswer), if the strategy has no illegal rule.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub breaks_guards: Option<bool>,
    /// The names of the clocks, if there are several.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub clocks: Option<Vec<String>>,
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
    /// If unresolved: the part of the budget to raise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit_met: Option<Limit>,
    /// The warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// Those about the guards that the strategy can break.
    #[serde(skip)]
    pub(super) cautions: Vec<Finding>,
    /// A state that has a rule for a move that the model lacks.
    #[serde(skip)]
    pub(super) unmatched: Option<String>,
}

impl VerifyAnswer {
    /// With no findings yet, and unresolved if a limit was met.
    fn new(model: &Model, limit_met: Option<Limit>) -> Self {
        let reason = limit_met.map(|limit| model.budget.exhausted(limit));
        Self {
            format: FORMAT,
            status: Status::of(reason.as_ref()),
            wins: None,
            summary: Vec::new(),
            delta: model.game.delta.clone(),
            semantics: model.game.semantics,
            query: model.query(),
            cost: model.cost(),
            made_for: None,
            breaks_guards: None,
            clocks: model.several_clocks(),
            initial: Vec::new(),
            values: None,
            surfaces: None,
            illegal_moves: Vec::new(),
            illegal_rules: Vec::new(),
            reason,
            limit_met,
            diagnostics: model.warnings.clone(),
            cautions: Vec::new(),
            unmatched: None,
        }
    }

    /// Adds what follows from the guarantees of `rules`.
    fn judge(&mut self, model: &Model, rules: Rulebook<'_>) {
        self.wins = Some(wording::lost_states(&self.initial).is_empty());
        if self.objections().next().is_some() {
            return;
        }
        let course = if are_at_risk(model, rules) { model.course(rules) } else { None };
        let broken = BrokenGuards::of(model, rules, course.as_ref());
        self.breaks_guards = broken.any;
        self.cautions = broken.warnings;
    }

    /// Puts the findings into words.
    fn explained(mut self, model: &Model, Origin { made_for, unmatched }: Origin) -> Self {
        let mut warnings = self.cautions.clone();
        if let Some(made_for) = made_for.as_ref().filter(|it| it.is_unasked(model)) {
            let message = format!("the strategy {}", wording::mismatch(model, made_for));
            let hint = model.options.shell.pick([
                "`verify` takes these from the game and the flags, so give it the flags that `strategy` had",
                "`verify` takes these from the game and the options, so give it the options that `strategy` had",
                "it is checked in the game as that stands",
            ]);
            warnings.push(Finding::new(Subject::Game, message, hint));
        }
        self.diagnostics = model.warnings_with(warnings);
        self.made_for = made_for;
        self.unmatched = unmatched;
        self.summary = wording::of_verdict(model, &self);
        self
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
    let json = json.trim_start_matches('\u{feff}');
    let refolded = unfolding_for(model, json);
    let model = refolded.as_ref().unwrap_or(model);
    let mut file = serde_json::from_str::<StrategyFile>(json).map_err(|error| vec![error.to_string()]);
    let mut origin = Origin { made_for: MadeFor::read(json, model), unmatched: None };
    if let (Ok(file), Some(unfolding)) = (&mut file, model.partial()) {
        origin.unmatched = file.renumber(&model.game, &unfolding.passages());
    }
    let plan = file.and_then(|file| match model.game.one_clock() {
        Some(game) => Ok(Ok(Plan::OverIntervals(file.read(game)?))),
        None => Ok(file.read_cells(&model.game, &mut model.meter())?.map(Plan::OverCells)),
    });
    let plan = plan.map_err(|problems| {
        let mut report = Report::default();
        for problem in problems {
            report.add(Diagnostic::general(format!("the strategy cannot be read: {problem}")));
        }
        Refusal::of("", report.into_diagnostics())
    })?;
    match plan {
        Ok(plan) => verify_plan(model, &plan, origin, request),
        Err(limit) => Ok(VerifyAnswer::new(model, Some(limit)).explained(model, origin)),
    }
}

/// How a strategy's file differs from the model.
#[derive(Default)]
pub(super) struct Origin {
    made_for: Option<MadeFor>,
    /// A state that has a rule for a move that the model lacks.
    unmatched: Option<String>,
}

pub(super) fn verify_plan(
    model: &Model,
    plan: &Plan,
    origin: Origin,
    request: &VerifyRequest,
) -> Result<VerifyAnswer, Refusal> {
    let outcome = match plan {
        Plan::OverIntervals(strategy) => verify_intervals(model, model.one_clock_game()?, strategy, request),
        Plan::OverCells(table) => verify_cells(model, table, request),
    };
    let mut answer = outcome.map_err(|objections| objections.refusal(model, origin.made_for.as_ref()))?;
    if model.partial().is_some() {
        answer.values = None;
        answer.surfaces = None;
    }
    if answer.status == Status::Solved {
        answer.judge(model, plan.into());
    }
    Ok(answer.explained(model, origin))
}

/// The illegal rules of a strategy that is refused.
struct Objections {
    /// As many as a report holds, each in words and with the place for its error.
    first: Vec<(Subject, String)>,
    count: usize,
}

impl Objections {
    fn of(all: impl ExactSizeIterator<Item = (Subject, String)>) -> Self {
        Self { count: all.len(), first: all.take(Report::CAPACITY).collect() }
    }

    fn refusal(self, model: &Model, made_for: Option<&MadeFor>) -> Refusal {
        let mut hint = "allow illegal moves to see what the strategy still guarantees elsewhere".to_owned();
        if let Some(made_for) = made_for {
            hint = format!("it {}; {hint}", wording::mismatch(model, made_for));
        }
        let listed = self.first.len();
        let errors = self.first.into_iter().map(|(place, message)| Finding::new(place, message, &hint));
        let mut refusal = model.refusal(errors.collect());
        if listed < self.count {
            let message = format!("only {listed} of the {} illegal rules are listed", self.count);
            refusal
                .diagnostics
                .insert(0, Diagnostic::general(message).with_hint("allow illegal moves to list all"));
        }
        refusal
    }
}

/// The place of the error for an illegal rule of `location`: its edge, if it takes one.
fn place(location: LocationId, edge: Option<EdgeId>) -> Subject {
    edge.map_or(Subject::Location(location), Subject::Edge)
}

fn verify_cells(
    model: &Model,
    table: &CellTable,
    request: &VerifyRequest,
) -> Result<VerifyAnswer, Objections> {
    let game = model.game();
    let found = match cells::check(&Space::at(game, &game.delta), table, usize::MAX, &mut model.meter()) {
        Ok(Some(found)) => found,
        unfinished => return Ok(VerifyAnswer::new(model, unfinished.err().or(Some(Limit::Work)))),
    };
    let illegal = found.breaches.iter().map(|Breach { location, rule, reason }| {
        let (name, broken) = (&game[*location].name, &table.0[location.0][*rule]);
        let message =
            format!("the rule of `{name}` that applies {} is illegal: {reason}", broken.place(game));
        (place(*location, broken.action.edge()), IllegalRule { location: name.clone(), phase: 0, message })
    });
    if !found.breaches.is_empty() && !request.allow_illegal {
        return Err(Objections::of(illegal.map(|(place, rule)| (place, rule.message))));
    }
    let (illegal_rules, surfaces) =
        (illegal.map(|(_, rule)| rule).collect(), Surfaces::new(&model.game, found.guarantees));
    Ok(VerifyAnswer {
        initial: surfaces.initial(),
        surfaces: Some(surfaces),
        illegal_rules,
        ..VerifyAnswer::new(model, None)
    })
}

fn verify_intervals(
    model: &Model,
    game: OneClock<'_>,
    strategy: &Strategy,
    request: &VerifyRequest,
) -> Result<VerifyAnswer, Objections> {
    let (values, violations) = match strategy::verify(game, strategy, &mut model.meter()) {
        Ok(verdict) => (Values::new(&model.game, verdict.guarantees), verdict.violations),
        Err(limit) => return Ok(VerifyAnswer::new(model, Some(limit))),
    };
    let tables: Vec<_> = strategy.tables().collect();
    let describe = |Violation { phase, location, rule, states, reason }: &Violation| {
        let (rule, name, clock) =
            (&tables[*phase][location.0][*rule], &game[*location].name, &game.clocks[0]);
        let within = if tables.len() > 1 {
            format!(" in the {} phase", wording::ordinal(phase + 1))
        } else {
            String::new()
        };
        let message = format!(
            "the rule of `{name}` for {}{within} is illegal for {clock} in {states}: {reason}",
            rule.interval.describe(clock)
        );
        (IllegalRule { location: name.clone(), phase: *phase, message }, rule)
    };
    if !violations.is_empty() && !request.allow_illegal {
        let error = |violation: &Violation| {
            let (illegal, rule) = describe(violation);
            (place(violation.location, rule.action.edge()), illegal.message)
        };
        return Err(Objections::of(violations.iter().map(error)));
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
