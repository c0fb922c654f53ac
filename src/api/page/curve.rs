//! The optimal cost as a function of δ, under both semantics.

use serde::{Deserialize, Serialize};

use super::plots::{row, subject, title};
use super::{MOST_ROWS, Shown};
use crate::api::robustness::watched_robustness;
use crate::api::{Model, Refusal, RobustnessAnswer, RobustnessRequest};
use crate::function::{Cut, Interval, Line, Region, Stretch};
use crate::game::Semantics;
use crate::number::{Extended, Rational, Scalar};
use crate::plot::{Emphasis, Figure, Window};
use crate::robustness::{Curve, Threshold};

/// What may help where a part of the curve is unresolved.
#[derive(Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Remedies {
    /// A range that ends below this.
    pub range_below: Option<Rational>,
    pub more_work: bool,
}

impl Remedies {
    fn of(answer: &RobustnessAnswer, curve: &Curve) -> Self {
        if answer.reason.is_none() {
            return Self::default();
        }
        // The steps never end, so more work is done only to find where the cost meets its bound.
        if curve.plunges {
            return Self {
                range_below: None,
                more_work: answer.within_budget == Some(Threshold::Unresolved),
            };
        }
        let above_zero = curve.known.without(&Interval::point(Rational::ZERO).into());
        let range_below = match above_zero.intervals().first() {
            None if curve.up_to.is_positive() => Some(curve.up_to.over(&5.into())),
            Some(first) if first.start.at.is_zero() => first.end.as_ref().map(|end| end.at.clone()),
            _ => None,
        };
        Self { range_below, more_work: true }
    }
}

/// A stretch of a curve, in a form that can come back from the page.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Piece {
    /// Each a value of δ, and whether the cut lies just after it.
    ends: [(Rational, bool); 2],
    slope: Rational,
    intercept: Extended,
}

impl Piece {
    fn of(Stretch { interval, line }: &Stretch) -> Option<Self> {
        let ends = [&interval.start, interval.end.as_ref()?].map(|cut| (cut.at.clone(), cut.is_after));
        Some(Self { ends, slope: line.slope.clone(), intercept: line.intercept.clone() })
    }

    /// Its value at `delta`, if it holds there.
    fn at(&self, delta: &Rational) -> Option<Extended> {
        let [start, end] = self.ends.clone().map(|(at, is_after)| Cut { at, is_after });
        let interval = Interval::new(start, Some(end))?;
        interval.contains(delta).then(|| Line::new(self.slope.clone(), self.intercept.clone()).at(delta))
    }
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Findings {
    semantics: Semantics,
    summary: Vec<String>,
    reason: Option<String>,
    pub remedies: Remedies,
    /// The first rows of the table of `pieces`.
    rows: Vec<[String; 2]>,
    pub pieces: Vec<Piece>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct CurveView {
    pub(super) figure: Figure,
    pub findings: Vec<Findings>,
}

impl CurveView {
    pub(super) fn is_unresolved(&self) -> bool {
        self.findings.iter().any(|findings| findings.reason.is_some())
    }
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
    let styles = [(Semantics::Excess, Emphasis::Solid), (Semantics::Conservative, Emphasis::Dashed)];
    for (colour, (semantics, emphasis)) in styles.into_iter().enumerate() {
        let with = |curve: &Curve| {
            let mut figure = view.figure.clone();
            let known = curve.known.intersection(&range);
            figure.add_on(&known, semantics.to_string(), colour, emphasis, &curve.function);
            figure
        };
        let variant = model.variant(|game| game.semantics = semantics);
        let (answer, curve) = watched_robustness(&variant, request, &|curve| watch(&with(curve)))?;
        view.figure = with(&curve);
        view.figure.title = title(false, &format!("{}, as δ grows", state_text(model, &answer)));
        let stretches = answer.stretches();
        view.findings.push(Findings {
            semantics,
            remedies: Remedies::of(&answer, &curve),
            summary: answer.summary,
            reason: answer.reason,
            rows: stretches.iter().take(MOST_ROWS).map(|stretch| row(stretch, "δ")).collect(),
            pieces: stretches.iter().filter_map(Piece::of).collect(),
        });
    }
    Ok(view)
}

/// The state that `answer` is about, for a title.
fn state_text(model: &Model, answer: &RobustnessAnswer) -> String {
    let place = subject(model, &answer.location);
    let value = |name: &String| answer.clock_values.get(name).unwrap_or(&answer.clock).clone();
    let clocks: Vec<Rational> = model.game.clocks.iter().map(value).collect();
    if clocks.iter().all(Rational::is_zero) {
        place
    } else {
        format!("{place} with {}", model.game.valuation_text(&clocks))
    }
}

#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct CurveProbeRequest {
    pub curves: Vec<Vec<Piece>>,
    pub delta: Rational,
    /// The end of a piece that is this near to `delta` is taken instead.
    pub radius: Rational,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct CurveProbe {
    pub delta: Shown,
    /// That of each curve, unless it is unresolved there.
    pub values: Vec<Option<Shown>>,
}

/// The exact values of the curves at one δ. It needs no model, so the page need not wait for a worker.
pub fn probe(CurveProbeRequest { curves, delta, radius }: &CurveProbeRequest) -> CurveProbe {
    let distance = |end: &&Rational| end.minus(delta).abs();
    let ends = curves.iter().flatten().flat_map(|piece| &piece.ends).map(|(at, _)| at);
    let delta = ends.min_by_key(distance).filter(|end| distance(end) <= *radius).unwrap_or(delta);
    let value =
        |pieces: &Vec<Piece>| pieces.iter().find_map(|piece| piece.at(delta)).as_ref().map(Shown::from);
    CurveProbe { delta: delta.into(), values: curves.iter().map(value).collect() }
}
