//! The headline value, each location's plot, and the exact value under the pointer.

use serde::{Deserialize, Serialize};

use super::{MOST_ROWS, Session, Shown};
use crate::api::{Refusal, SolveRequest};
use crate::function::Stretch;
use crate::game::LocationId;
use crate::number::{Rational, Scalar};
use crate::plot::{Emphasis, Figure, horizon};

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Headline {
    location: String,
    /// Only an upper bound, if there is a reason.
    value: Shown,
    unperturbed: Option<Shown>,
    within_bound: Option<bool>,
}

#[derive(Debug, Serialize)]
pub struct Summary {
    /// Why the game is unresolved.
    reason: Option<String>,
    initial: Vec<Headline>,
}

pub fn summary(session: &mut Session, request: &SolveRequest) -> Result<Summary, Refusal> {
    let solved = session.model.solved()?.clone();
    let states = solved.values.initial(solved.stop.is_none(), request.bound.as_ref());
    let mut initial = Vec::new();
    for (id, state) in session.model.game.initial_locations().into_iter().zip(states).take(8) {
        let unperturbed = session.unperturbed(id)?.map(|function| function.at_zero().into());
        let value = solved.values.functions()[id.0].at_zero().into();
        initial.push(Headline {
            location: state.location,
            value,
            unperturbed,
            within_bound: state.within_bound,
        });
    }
    Ok(Summary { reason: solved.stop.map(|stop| session.model.reason(&stop)), initial })
}

#[derive(Debug, Deserialize)]
pub struct PlotRequest {
    pub(super) location: LocationId,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Plot {
    pub(super) figure: Figure,
    at_zero: Shown,
    /// The first rows of the function's table: an interval and a formula each.
    rows: Vec<[String; 2]>,
    row_count: usize,
    /// Whether the function is only an upper bound.
    is_bound: bool,
    /// Whether the stage's values equal these.
    pub(super) agrees: Option<bool>,
}

pub(super) fn row(Stretch { interval, line }: &Stretch, variable: &str) -> [String; 2] {
    [interval.describe(variable), line.formula(variable)]
}

pub fn plot(session: &mut Session, PlotRequest { location }: &PlotRequest) -> Result<Plot, Refusal> {
    let id = session.existing(*location)?;
    let (solved, game) = (session.model.solved()?.clone(), session.model.game.clone());
    let (value, clock) = (&solved.values.functions()[id.0], &game.clocks[0]);
    let unperturbed = session.unperturbed(id)?;
    let mut figure = Figure::new(clock, &horizon(solved.values.functions().iter().chain(&unperturbed)));
    unperturbed.iter().for_each(|function| figure.add("δ = 0", 0, Emphasis::Faint, function));
    let label = if solved.stop.is_some() { "upper bound".to_owned() } else { format!("δ = {}", game.delta) };
    figure.add(label, 0, Emphasis::Solid, value);

    let rows = value.stretches().take(MOST_ROWS).map(|stretch| row(&stretch, clock)).collect();
    Ok(Plot {
        figure,
        at_zero: value.at_zero().into(),
        rows,
        row_count: value.stretches().count(),
        is_bound: solved.stop.is_some(),
        agrees: None,
    })
}

#[derive(Debug, Deserialize)]
pub struct ProbeRequest {
    location: LocationId,
    x: Rational,
    /// A breakpoint this near to `x` is taken instead.
    radius: Rational,
}

#[derive(Debug, Serialize)]
pub struct Probe {
    x: Rational,
    /// `x` for pixels.
    position: f64,
    value: Shown,
    unperturbed: Option<Shown>,
}

pub fn probe(
    session: &mut Session,
    ProbeRequest { location, x, radius }: &ProbeRequest,
) -> Result<Probe, Refusal> {
    let id = session.existing(*location)?;
    let unperturbed = session.unperturbed(id)?;
    let value = &session.model.solved()?.values.functions()[id.0];
    let distance = |other: &&Rational| other.minus(x).abs();
    let neighbours = value.breakpoints()[value.index_at(x)..].iter().take(2).map(|at| &at.x);
    let x = neighbours.min_by_key(distance).filter(|nearest| distance(nearest) <= *radius).unwrap_or(x);
    Ok(Probe {
        x: x.clone(),
        position: x.to_f64(),
        value: (&value.at(x)).into(),
        unperturbed: unperturbed.map(|it| (&it.at(x)).into()),
    })
}
