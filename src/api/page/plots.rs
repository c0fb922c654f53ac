//! The headline value, each location's plot, and the exact value under the pointer.

use serde::{Deserialize, Serialize};

use super::{MOST_ROWS, Session, Shown};
use crate::api::{self, InitialValue, Refusal, SolveRequest};
use crate::function::{Function, Stretch};
use crate::game::LocationId;
use crate::number::{Extended, Rational, Scalar};
use crate::plot::{Emphasis, Figure, horizon};

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Headline {
    location: String,
    /// The cost, if it is known; or else the bounds on it.
    value: Option<Shown>,
    lower_bound: Option<Shown>,
    upper_bound: Option<Shown>,
    unperturbed: Option<Shown>,
    within_bound: Option<bool>,
    /// If the cost equals the bound: whether a strategy guarantees the bound itself, if that is known.
    attained: Option<bool>,
}

impl Headline {
    pub(super) fn new(state: InitialValue, unperturbed: Option<Extended>) -> Self {
        let [value, lower_bound, upper_bound, unperturbed] =
            [state.value, state.lower_bound, state.upper_bound, unperturbed]
                .map(|cost| cost.as_ref().map(Shown::from));
        Self {
            location: state.location,
            value,
            lower_bound,
            upper_bound,
            unperturbed,
            within_bound: state.within_bound,
            attained: state.attained,
        }
    }
}

/// The most initial states that a summary has.
pub(super) const MOST_HEADLINES: usize = 8;

#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct SummaryRequest {
    pub(super) bound: Option<Rational>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Summary {
    /// Why some states are unresolved.
    pub(super) reason: Option<String>,
    pub(super) clocks: usize,
    /// What the value of a network is.
    pub(super) heading: Option<String>,
    pub(super) initial: Vec<Headline>,
}

impl SummaryRequest {
    /// Whether the bound is the very cost of an initial state. Only the whole module can tell if it is then attained.
    pub fn is_tight(&self, session: &Session) -> Result<bool, Refusal> {
        let Some(bound) = self.bound.clone().map(Extended::Finite) else { return Ok(false) };
        let states = session.model.solved()?.initial(&session.model.game, &Rational::ZERO, None);
        Ok(states.iter().any(|state| state.value.as_ref() == Some(&bound)))
    }
}

/// [`summary`], with whether a tight bound is attained.
pub fn tight_summary(session: &mut Session, request: &SummaryRequest) -> Result<Summary, Refusal> {
    let mut summary = summary(session, request)?;
    let request =
        SolveRequest { bound: request.bound.clone(), initial_only: true, ..SolveRequest::default() };
    for (headline, state) in summary.initial.iter_mut().zip(api::solve(&session.model, &request)?.initial) {
        headline.attained = state.attained;
    }
    Ok(summary)
}

pub fn summary(session: &mut Session, request: &SummaryRequest) -> Result<Summary, Refusal> {
    let solved = session.model.solved()?.clone();
    let states = solved.initial(&session.model.game, &Rational::ZERO, request.bound.as_ref());
    let mut initial = Vec::new();
    for (id, state) in session.model.game.initial_locations().into_iter().zip(states).take(MOST_HEADLINES) {
        initial
            .push(Headline::new(state, session.unperturbed(id)?.map(|function| function.at_zero().clone())));
    }
    Ok(Summary {
        reason: solved.stop.map(|stop| session.model.reason(&stop)),
        clocks: 1,
        heading: None,
        initial,
    })
}

#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct PlotRequest {
    pub(super) location: LocationId,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Plot {
    pub(super) figure: Figure,
    pub(super) at_zero: Shown,
    /// The first rows of the function's table: where each holds, and its formula.
    pub(super) rows: Vec<[String; 2]>,
    pub(super) row_count: usize,
    /// Whether the function is only an upper bound.
    pub(super) is_bound: bool,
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
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct ProbeRequest {
    pub(super) location: LocationId,
    x: Rational,
    /// A breakpoint this near to `x` is taken instead.
    radius: Rational,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Probe {
    x: Rational,
    /// `x` for pixels.
    position: f64,
    value: Shown,
    unperturbed: Option<Shown>,
}

pub fn probe(session: &mut Session, request: &ProbeRequest) -> Result<Probe, Refusal> {
    let id = session.existing(request.location)?;
    let unperturbed = session.unperturbed(id)?;
    Ok(request.on(&session.model.solved()?.values.functions()[id.0], unperturbed.as_ref()))
}

impl ProbeRequest {
    pub(super) fn on(&self, value: &Function, unperturbed: Option<&Function>) -> Probe {
        let Self { x, radius, .. } = self;
        let distance = |other: &&Rational| other.minus(x).abs();
        let neighbours = value.breakpoints()[value.index_at(x)..].iter().take(2).map(|at| &at.x);
        let x = neighbours.min_by_key(distance).filter(|nearest| distance(nearest) <= *radius).unwrap_or(x);
        Probe {
            x: x.clone(),
            position: x.to_f64(),
            value: (&value.at(x)).into(),
            unperturbed: unperturbed.map(|it| (&it.at(x)).into()),
        }
    }
}
