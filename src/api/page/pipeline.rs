//! The stages of the paper's pipeline, each solved and compared with the original.

use serde::{Deserialize, Serialize};

use super::Session;
use super::graph::Graph;
use crate::api::transform::transformed;
use crate::api::{Model, Refusal};
use crate::formats::Provenance;
use crate::function::Function;
use crate::game::{Game, OneClock};
use crate::number::Rational;
use crate::solve::solve;
use crate::transform::{Stage, Transformed, is_too_large, transform};

const MOST_NOTES: usize = 8;

/// What a game that was unfolded from a network is good for.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct UnfoldedView {
    /// Its δ and semantics, in words.
    scope: String,
    /// Whether the game's own are within those.
    is_covered: bool,
}

impl UnfoldedView {
    pub(super) fn of(text: &str, game: &Game) -> Option<Self> {
        let (provenance, _) = Provenance::read(text)?;
        Some(Self { scope: provenance.scope(), is_covered: provenance.covers(game) })
    }
}

pub struct SolvedStage {
    transformed: Transformed,
    text: String,
    /// The stage's optimal costs as functions of the original's states, unless it is unresolved.
    pub(super) mapped_back: Option<Vec<Function>>,
}

pub(super) fn solved_stage(session: &mut Session, stage: Stage) -> Result<&SolvedStage, Refusal> {
    let model = &session.model;
    session.stage.get(stage, || {
        let (transformed, text) = transformed(model, stage)?;
        let solution = solve(OneClock::derived(&transformed.game), &Rational::ZERO, &mut model.meter());
        let mapped_back = solution
            .stop
            .is_none()
            .then(|| transformed.map_back(&solution.values, model.game.locations.len()));
        Ok(SolvedStage { transformed, text, mapped_back })
    })
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum StageSize {
    /// Its numbers of locations and edges.
    Built(usize, usize),
    TooLarge,
    /// A precondition fails.
    Refused,
}

pub fn sizes(model: &Model) -> Result<Vec<StageSize>, Refusal> {
    let game = model.one_clock_game()?;
    let size = |stage| match transform(game, stage, &mut model.meter()) {
        Ok(built) => StageSize::Built(built.game.locations.len(), built.game.edges.len()),
        Err(findings) if is_too_large(&findings) => StageSize::TooLarge,
        Err(_) => StageSize::Refused,
    };
    Ok(Stage::ALL.map(size).into())
}

#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct StageRequest {
    stage: Stage,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct StageView {
    text: String,
    graph: Graph,
    /// The locations whose values differ from the original's; unknown if either game is unresolved.
    differing: Option<Vec<String>>,
    /// Why the stage had nothing to do, if so.
    idle: Option<Idle>,
    notes: Vec<String>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum Idle {
    /// There are edges to perturb, but δ is 0.
    NoDelta,
    NothingToPerturb,
    NoReset,
    NoCycle,
}

fn idle(original: &Game, stage: Stage, transformed: &Transformed) -> Option<Idle> {
    let origins = &transformed.origins;
    match stage {
        Stage::Dwell if origins.iter().all(|origin| origin.edge.is_none()) => {
            let is_perturbable = original.edge_ids().any(|edge| original.is_perturbable(edge));
            Some(if is_perturbable && original.delta.is_zero() {
                Idle::NoDelta
            } else {
                Idle::NothingToPerturb
            })
        }
        Stage::ResetFree if origins.iter().all(|origin| origin.copy.unwrap_or(0) == 0) => Some(Idle::NoReset),
        Stage::Split if transformed.split_components == 0 => Some(Idle::NoCycle),
        _ => None,
    }
}

pub fn stage(session: &mut Session, request: &StageRequest) -> Result<StageView, Refusal> {
    let (original, solved) = (session.model.game.clone(), session.model.solved()?.clone());
    let SolvedStage { transformed, text, mapped_back } = solved_stage(session, request.stage)?;
    let mut graph = Graph::of(&transformed.game);
    for (node, origin) in graph.nodes.iter_mut().zip(&transformed.origins) {
        let copy = origin.copy.map(|copy| format!("copy {copy}"));
        let band = origin.band.map(|_| format!("{} in {}", original.clocks[0], transformed.span(origin)));
        (node.origin, node.groups) = (origin.location, copy.into_iter().chain(band).collect());
    }
    let differing = mapped_back.as_ref().filter(|_| solved.stop.is_none()).map(|theirs| {
        solved
            .values
            .iter()
            .zip(theirs)
            .filter(|((_, ours), theirs)| ours != theirs)
            .map(|((name, _), _)| name.to_owned())
            .collect()
    });
    let idle = idle(&original, request.stage, transformed);
    // The only warning of an idle stage is that it is idle.
    let warnings = if matches!(idle, Some(Idle::NoCycle)) { &[] } else { &transformed.warnings[..] };
    let mut notes: Vec<_> = warnings
        .iter()
        .take(MOST_NOTES)
        .map(|warning| format!("{}; {}.", warning.message, warning.hint))
        .collect();
    if warnings.len() > MOST_NOTES {
        notes.push("There are more such notes.".to_owned());
    }
    Ok(StageView { text: text.clone(), graph, differing, idle, notes })
}
