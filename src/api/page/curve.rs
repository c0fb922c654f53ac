//! The optimal cost as a function of δ, under both semantics.

use serde::Serialize;

use super::MOST_ROWS;
use super::plots::{row, title};
use crate::api::robustness::watched_robustness;
use crate::api::{Model, Refusal, RobustnessRequest};
use crate::function::{Interval, Region};
use crate::game::Semantics;
use crate::number::Rational;
use crate::plot::{Emphasis, Figure, Window};
use crate::robustness::Curve;
use crate::syntax::shortened;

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
    pub(super) figure: Figure,
    findings: Vec<Findings>,
}

/// `watch` sees the figure fill in.
pub fn curves(
    model: &Model,
    request: &RobustnessRequest,
    window: Window,
    watch: &impl Fn(&Figure),
) -> Result<CurveView, Refusal> {
    let mut figure =
        Figure { marker: Some(model.game.delta.to_f64()), ..Figure::new("δ", &request.up_to, window) };
    // It has no points, and only gives the marker its key in the legend.
    figure.add_path("the game's δ", 0, Emphasis::Faint, &[]);
    let range = Region::from_iter(Interval::closed(Rational::ZERO, Some(request.up_to.clone())));
    let mut view = CurveView { figure, findings: Vec::new() };
    for (colour, (semantics, emphasis)) in
        [(Semantics::Excess, Emphasis::Solid), (Semantics::Conservative, Emphasis::Dashed)]
            .into_iter()
            .enumerate()
    {
        let with = |curve: &Curve| {
            let mut figure = view.figure.clone();
            figure.add_on(
                &curve.known.intersection(&range),
                semantics.to_string(),
                colour,
                emphasis,
                &curve.function,
            );
            figure
        };
        let variant = model.variant(|game| game.semantics = semantics);
        let (answer, curve) = watched_robustness(&variant, request, &|curve| watch(&with(curve)))?;
        view.figure = with(&curve);
        let clocks = if answer.clock_values.is_empty() {
            vec![answer.clock.clone()]
        } else {
            Vec::from_iter(model.game.clocks.iter().filter_map(|name| answer.clock_values.get(name).cloned()))
        };
        let place = if clocks.iter().all(Rational::is_zero) {
            String::new()
        } else {
            format!(" with {}", model.game.valuation_text(&clocks))
        };
        view.figure.title = title(false, &format!("{}{place}, as δ grows", shortened(&answer.location)));
        let rows = answer.stretches().iter().take(MOST_ROWS).map(|stretch| row(stretch, "δ")).collect();
        view.findings.push(Findings { semantics, summary: answer.summary, reason: answer.reason, rows });
    }
    Ok(view)
}
