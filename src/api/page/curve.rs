//! The optimal cost as a function of δ, under both semantics.

use serde::Serialize;

use super::MOST_ROWS;
use super::plots::row;
use crate::api::robustness::watched_robustness;
use crate::api::{Model, Refusal, RobustnessRequest};
use crate::game::Semantics;
use crate::plot::{Emphasis, Figure};
use crate::robustness::Curve;

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Findings {
    semantics: Semantics,
    summary: Vec<String>,
    reason: Option<String>,
    rows: Vec<[String; 2]>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct CurveView {
    figure: Figure,
    findings: Vec<Findings>,
}

/// `watch` sees the figure fill in.
pub fn curves(
    model: &Model,
    request: &RobustnessRequest,
    watch: &impl Fn(&Figure),
) -> Result<CurveView, Refusal> {
    let mut view = CurveView { figure: Figure::new("δ", &request.up_to), findings: Vec::new() };
    for (colour, (semantics, emphasis)) in
        [(Semantics::Excess, Emphasis::Solid), (Semantics::Conservative, Emphasis::Dashed)]
            .into_iter()
            .enumerate()
    {
        let with = |curve: &Curve| {
            let mut figure = view.figure.clone();
            figure.add_on(&curve.known, semantics.to_string(), colour, emphasis, &curve.function);
            figure
        };
        let variant = model.variant(|game| game.semantics = semantics);
        let (answer, curve) = watched_robustness(&variant, request, &|curve| watch(&with(curve)))?;
        view.figure = with(&curve);
        let rows = answer.stretches().iter().take(MOST_ROWS).map(|stretch| row(stretch, "δ")).collect();
        view.findings.push(Findings { semantics, summary: answer.summary, reason: answer.reason, rows });
    }
    Ok(view)
}
