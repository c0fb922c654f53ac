//! The strategy in words, and the audit of one that was made elsewhere.

use serde::{Deserialize, Serialize};

use super::{MOST_ROWS, Session, Shown};
use crate::api::verify::verify_plan;
use crate::api::{self, Refusal, StrategyAnswer, StrategyRequest, VerifyAnswer, VerifyRequest};
use crate::game::LocationId;
use crate::number::Rational;
use crate::strategy::Plan;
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
pub struct PhaseView {
    heading: Option<String>,
    /// Each location that has rules, with them in words.
    locations: Vec<(LocationId, Vec<String>)>,
}

#[derive(Debug, Serialize)]
pub struct StrategyView {
    summary: String,
    /// Whether some state is worth `-inf`, so that the bound to beat matters.
    beats: bool,
    phases: Vec<PhaseView>,
    /// How many rules are left out of `phases`.
    omitted: usize,
}

pub fn strategy(session: &mut Session, request: &StrategyRequest) -> Result<StrategyView, Refusal> {
    let game = session.model.game.clone();
    let answer = synthesized(session, request)?;
    let strategy = &answer.checked.as_ref().ok_or_else(|| unresolved(answer.reason.as_ref()))?.strategy;
    let (outgoing, mut room) = (game.outgoing(), MOST_ROWS);
    let mut phases = Vec::new();
    for (index, table) in strategy.tables().enumerate() {
        let mut locations = Vec::new();
        for (id, rules) in game.location_ids().zip(table) {
            let words: Vec<_> =
                rules.iter().take(room).map(|rule| rule.in_words(&game, &outgoing[id.0])).collect();
            room -= words.len();
            locations.extend((!words.is_empty()).then_some((id, words)));
        }
        phases.extend(
            (!locations.is_empty()).then(|| PhaseView { heading: strategy.phase_heading(index), locations }),
        );
    }
    let omitted = strategy.tables().flatten().flatten().count() - (MOST_ROWS - room);
    Ok(StrategyView { summary: answer.summary(), beats: answer.beat.is_some(), phases, omitted })
}

#[derive(Debug, Clone, PartialEq, Deserialize)]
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
        let ideal = api::strategy(
            &Session::variant(model, |options| options.delta = Some(Rational::ZERO))?,
            &request.goal,
        )?;
        let plan = ideal.checked.map(|it| Plan::OverIntervals(it.strategy));
        let plan = plan.or(ideal.checked_cells.map(|it| Plan::OverCells(it.table)));
        verify_plan(model, &plan.ok_or_else(|| unresolved(ideal.reason.as_ref()))?, lenient)
    })
}

#[derive(Debug, Serialize)]
pub struct Audit {
    /// At the first initial state.
    guarantee: Shown,
    optimum: Shown,
    illegal: Vec<String>,
}

pub fn audit(session: &mut Session, request: &AuditRequest) -> Result<Audit, Refusal> {
    let start = session.model.game.first_initial().0;
    let optimum = session.model.exact_values()?[start].at_zero().into();
    let answer = audited(session, request)?;
    let guarantees = answer.values.as_ref().ok_or_else(|| unresolved(answer.reason.as_ref()))?;
    let illegal = answer.objections().take(MOST_ROWS).cloned().collect();
    Ok(Audit { guarantee: guarantees.functions()[start].at_zero().into(), optimum, illegal })
}
