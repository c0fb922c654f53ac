//! The strategy in words, and the audit of one that was made elsewhere.

use serde::{Deserialize, Serialize};

use super::{MOST_ROWS, Session, Shown};
use crate::api::verify::verify_plan;
use crate::api::{
    self, InitialValue, Refusal, SolveRequest, StrategyAnswer, StrategyRequest, VerifyAnswer, VerifyRequest,
};
use crate::game::{Game, LocationId};
use crate::number::Rational;
use crate::strategy::cells::CheckedCells;
use crate::strategy::{Checked, Plan};
use crate::syntax::Diagnostic;

pub(super) fn synthesized<'a>(
    session: &'a mut Session,
    goal: &StrategyRequest,
) -> Result<&'a StrategyAnswer, Refusal> {
    session.strategy.get(goal.clone(), || api::strategy(&session.model, goal))
}

pub(super) fn unresolved(reason: Option<&String>) -> Refusal {
    Diagnostic::general(format!("unresolved: {}", reason.map_or("", String::as_str))).into()
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct PhaseView {
    heading: Option<String>,
    /// The name of each location that has rules, with them in words.
    locations: Vec<(String, Vec<String>)>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct StrategyView {
    summary: String,
    /// Whether some state is worth `-inf`, so that the bound to beat matters.
    beats: bool,
    phases: Vec<PhaseView>,
    /// How many rules are left out of `phases`.
    omitted: usize,
}

/// The rules of `table` for the `shown` locations that `room` allows, unless that is none.
fn phase<Rule>(
    heading: Option<String>,
    (game, shown): (&Game, &[LocationId]),
    table: &[Vec<Rule>],
    room: &mut usize,
    words: impl Fn(&Rule, LocationId) -> String,
) -> Option<PhaseView> {
    let each = shown.iter().filter_map(|&id| {
        let rules: Vec<_> = table[id.0].iter().take(*room).map(|rule| words(rule, id)).collect();
        *room -= rules.len();
        (!rules.is_empty()).then(|| (game[id].name.clone(), rules))
    });
    Some(PhaseView { heading, locations: each.collect() }).filter(|phase| !phase.locations.is_empty())
}

pub fn strategy(session: &mut Session, request: &StrategyRequest) -> Result<StrategyView, Refusal> {
    let game = session.model.game.clone();
    let answer = synthesized(session, request)?;
    let (outgoing, mut room) = (game.outgoing(), MOST_ROWS);
    let shown = (&*game, &answer.shown_locations(&game)[..]);
    let (phases, count) = match (&answer.checked, &answer.checked_cells) {
        (Some(Checked { strategy, .. }), _) => {
            let each = strategy.tables().enumerate().filter_map(|(index, table)| {
                phase(strategy.phase_heading(index), shown, table, &mut room, |rule, id| {
                    rule.in_words(&game, &outgoing[id.0])
                })
            });
            (each.collect(), strategy.tables().flatten().flatten().count())
        }
        (_, Some(CheckedCells { table, .. })) => {
            let only =
                phase(None, shown, &table.0, &mut room, |rule, id| rule.in_words(&game, &outgoing[id.0]));
            (Vec::from_iter(only), answer.intervals)
        }
        _ => return Err(unresolved(answer.reason.as_ref())),
    };
    Ok(StrategyView {
        summary: answer.reason.iter().map(|reason| format!("Unresolved: {reason}. ")).collect::<String>()
            + &answer.summary(),
        beats: answer.beat.is_some(),
        phases,
        omitted: count - (MOST_ROWS - room),
    })
}

#[derive(Debug, Clone, PartialEq, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct AuditRequest {
    /// A strategy file. Without one, the strategy for δ = 0 is audited.
    #[serde(default)]
    json: Option<String>,
    goal: StrategyRequest,
}

pub(super) fn audited<'a>(
    session: &'a mut Session,
    request: &AuditRequest,
) -> Result<&'a VerifyAnswer, Refusal> {
    let model = &session.model;
    session.audit.get(request.clone(), || {
        let lenient = &VerifyRequest { allow_illegal: true };
        if let Some(json) = &request.json {
            return api::verify(model, json, lenient);
        }
        let ideal = api::strategy(&model.variant(|game| game.delta = Rational::ZERO), &request.goal)?;
        let plan = ideal.checked.map(|it| Plan::OverIntervals(it.strategy));
        let plan = plan.or(ideal.checked_cells.map(|it| Plan::OverCells(it.table)));
        verify_plan(model, &plan.ok_or_else(|| unresolved(ideal.reason.as_ref()))?, lenient)
    })
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Audit {
    /// At the first initial state.
    guarantee: Shown,
    optimum: Shown,
    illegal: Vec<String>,
}

pub fn audit(session: &mut Session, request: &AuditRequest) -> Result<Audit, Refusal> {
    let start = |initial: &[InitialValue], reason: Option<&String>| {
        initial
            .first()
            .and_then(|state| state.value.as_ref())
            .map(Shown::from)
            .ok_or_else(|| unresolved(reason))
    };
    let best = api::solve(&session.model, &SolveRequest::default())?;
    let (optimum, answer) = (start(&best.initial, best.reason.as_ref())?, audited(session, request)?);
    let illegal = answer.objections().take(MOST_ROWS).cloned().collect();
    Ok(Audit { guarantee: start(&answer.initial, answer.reason.as_ref())?, optimum, illegal })
}
