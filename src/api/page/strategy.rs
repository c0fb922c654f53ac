//! The strategy in words, and the audit of one that was made elsewhere.

use serde::{Deserialize, Serialize};

use super::{MOST_ROWS, Session, Shown};
use crate::api::verify::{Origin, verify_plan};
use crate::api::{
    self, Refusal, SolveRequest, StrategyAnswer, StrategyRequest, VerifyAnswer, VerifyRequest, wording,
};
use crate::game::{Finding, Game};
use crate::number::Rational;
use crate::strategy::{Plan, RuleId, Rulebook};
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
    /// The first sentence is true on its own.
    summary: Vec<String>,
    /// Whether it wins from every initial state.
    wins: bool,
    /// Whether the summary gives the paper's N.
    sized: bool,
    /// The guards that it can break.
    cautions: Vec<String>,
    /// Whether some state is worth `-inf`, so that the bound to beat matters.
    beats: bool,
    /// Which of its rules are listed, unless that is all.
    choice: Option<String>,
    /// The first of those that are listed.
    phases: Vec<PhaseView>,
    /// How many rules are in `phases`, how many are listed, and how many the strategy has.
    shown: usize,
    listed: usize,
    total: usize,
}

/// The rules with these `ids`, in words.
fn phases(game: &Game, rulebook: Rulebook<'_>, ids: &[RuleId]) -> Vec<PhaseView> {
    let outgoing = game.outgoing();
    let location = |ids: &[RuleId]| {
        let here = ids[0].location;
        let rules = ids.iter().map(|&id| rulebook.in_words(game, &outgoing[here.0], id));
        (game[here].name.clone(), rules.collect())
    };
    let phase = |ids: &[RuleId]| PhaseView {
        heading: rulebook.phase_heading(ids[0].phase),
        locations: ids.chunk_by(|left, right| left.location == right.location).map(location).collect(),
    };
    ids.chunk_by(|left, right| left.phase == right.phase).map(phase).collect()
}

/// The first few warnings, how many more there are, and the hint that they share.
fn cautions(warnings: &[Finding]) -> Vec<String> {
    const SHOWN: usize = 5;
    let mut lines: Vec<_> = warnings.iter().take(SHOWN).map(|warning| warning.message.clone()).collect();
    if warnings.len() > SHOWN {
        lines.push(format!("the same goes for {}", wording::counted(warnings.len() - SHOWN, "more edge")));
    }
    lines.extend(warnings.first().map(|warning| warning.hint.clone()));
    lines
}

pub fn strategy(session: &mut Session, request: &StrategyRequest) -> Result<StrategyView, Refusal> {
    let game = session.model.game.clone();
    let answer = synthesized(session, request)?;
    let rulebook = answer.rulebook().ok_or_else(|| unresolved(answer.reason.as_ref()))?;
    let listed = &answer.listing.rules;
    let shown = listed.len().min(MOST_ROWS);
    let shortfall = answer.reason.iter().map(|reason| format!("Unresolved: {reason}."));
    Ok(StrategyView {
        summary: shortfall.chain(answer.summary.iter().cloned()).collect(),
        wins: answer.wins == Some(true),
        sized: answer.checked.is_some() && answer.listing.total > 0,
        cautions: cautions(&answer.cautions),
        beats: answer.beat.is_some(),
        choice: answer.listing.note(),
        phases: phases(&game, rulebook, &listed[..shown]),
        shown,
        listed: listed.len(),
        total: answer.listing.total,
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
        verify_plan(
            model,
            &plan.ok_or_else(|| unresolved(ideal.reason.as_ref()))?,
            Origin::default(),
            lenient,
        )
    })
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Audit {
    /// The first initial location, if there are several. The costs are for that one.
    start: Option<String>,
    guarantee: Shown,
    /// Unless it is unresolved.
    optimum: Option<Shown>,
    /// "was made for δ = 1/2, but is checked here for δ = 0".
    mismatch: Option<String>,
    /// The guards that it can break.
    cautions: Vec<String>,
    /// The first of its illegal rules, and how many there are.
    illegal: Vec<String>,
    #[serde(rename = "illegalCount")]
    illegal_count: usize,
}

pub fn audit(session: &mut Session, request: &AuditRequest) -> Result<Audit, Refusal> {
    let best = api::solve(&session.model, &SolveRequest::default())?;
    let answer = audited(session, request)?.clone();
    let first = answer.initial.first().and_then(|state| Some((&state.location, state.value.as_ref()?)));
    let (start, guarantee) = first.ok_or_else(|| unresolved(answer.reason.as_ref()))?;
    Ok(Audit {
        start: (answer.initial.len() > 1).then(|| start.clone()),
        guarantee: guarantee.into(),
        optimum: best.initial[0].value.as_ref().map(Shown::from),
        mismatch: answer.made_for.as_ref().map(|made_for| wording::mismatch(&session.model, made_for)),
        cautions: cautions(&answer.cautions),
        illegal: answer.objections().take(MOST_ROWS).cloned().collect(),
        illegal_count: answer.objections().count(),
    })
}
