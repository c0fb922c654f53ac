//! The headline value, each location's plot, and the exact value under the pointer.

use serde::{Deserialize, Serialize};

use super::session::Plotted;
use super::{MOST_ROWS, Session, Shown};
use crate::api::unfolding::Unfolding;
use crate::api::{self, BoundVerdict, InitialValue, Model, Refusal, SolveRequest};
use crate::function::{Function, Stretch};
use crate::game::LocationId;
use crate::number::{Extended, Rational, Scalar};
use crate::plot::{Emphasis, Figure, Window, horizon};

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
    /// If a bound was asked about.
    verdict: Option<BoundVerdict>,
}

impl Headline {
    pub(super) fn new(state: InitialValue, unperturbed: Option<Extended>, bound: Option<&Rational>) -> Self {
        let verdict = bound.map(|bound| BoundVerdict::of(&state, bound));
        let [value, lower_bound, upper_bound, unperturbed] =
            [state.value, state.lower_bound, state.upper_bound, unperturbed]
                .map(|cost| cost.as_ref().map(Shown::from));
        Self { location: state.location, value, lower_bound, upper_bound, unperturbed, verdict }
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

/// The summary, unless the bound is the very cost of an initial state.
pub fn plain_summary(session: &Session, plotted: &Plotted, request: &SummaryRequest) -> Option<Summary> {
    let states = plotted.solved.initial(&session.model.game, &Rational::ZERO, request.bound.as_ref());
    let bound = request.bound.clone().map(Extended::Finite);
    let is_tight = bound.is_some() && states.iter().any(|state| state.value == bound);
    (!is_tight).then(|| summary_of(session, plotted, states, request.bound.as_ref()))
}

/// The summary, which then says whether that bound is attained.
pub fn summary(session: &mut Session, request: &SummaryRequest) -> Result<Summary, Refusal> {
    let plotted = session.plotted()?;
    let request =
        SolveRequest { bound: request.bound.clone(), initial_only: true, ..SolveRequest::default() };
    let states = api::solve(&session.model, &request)?.initial;
    Ok(summary_of(session, &plotted, states, request.bound.as_ref()))
}

fn summary_of(
    session: &Session,
    plotted: &Plotted,
    states: Vec<InitialValue>,
    bound: Option<&Rational>,
) -> Summary {
    let each = session.model.game.initial_locations().into_iter().zip(states).take(MOST_HEADLINES);
    let unperturbed = |id| plotted.unperturbed(id).map(|it| it.at_zero().clone());
    let initial = each.map(|(id, state)| Headline::new(state, unperturbed(id), bound));
    let reason = plotted.solved.stop.as_ref().map(|stop| session.model.reason(stop));
    Summary { reason, clocks: 1, heading: None, initial: initial.collect() }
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
    /// The value with the clock at 0; on a map, at the point that the wait starts from.
    pub(super) at_start: Shown,
    /// The first rows of the function's table: where each holds, and its formula.
    pub(super) rows: Vec<[String; 2]>,
    pub(super) row_count: usize,
    /// Whether the function is only an upper bound.
    pub(super) is_bound: bool,
    /// Whether the value and the rows are what a strategy guarantees, rather than the optimal cost.
    pub(super) is_guarantee: bool,
    /// Whether the stage's values equal these.
    pub(super) agrees: Option<bool>,
}

pub(super) fn title(is_bound: bool, subject: &str) -> String {
    format!("{} of {subject}", if is_bound { "Upper bound on the cost" } else { "Optimal cost" })
}

/// What a title calls the location with this `name`. That of a network's state lists every process and variable.
pub(super) fn subject(model: &Model, name: &str) -> String {
    const LONGEST: usize = 32;
    if name.chars().count() <= LONGEST {
        return name.to_owned();
    }
    match &model.unfolding {
        Some(unfolding) if starts_as_written(unfolding) => "the initial locations".to_owned(),
        Some(_) => "the picked locations".to_owned(),
        None => name.chars().take(LONGEST - 1).chain(['…']).collect(),
    }
}

fn starts_as_written(Unfolding { reach, written, .. }: &Unfolding) -> bool {
    reach.start.as_ref().is_none_or(|start| *start == written.network().memory.state)
}

/// Adds the optimal cost at `delta`, or an upper bound on it, which must not look the same.
pub(super) fn add_cost(figure: &mut Figure, is_bound: bool, delta: &Rational, cost: &Function) {
    if is_bound {
        figure.add("upper bound", 2, Emphasis::Dashed, cost);
    } else {
        figure.add(format!("δ = {delta}"), 0, Emphasis::Solid, cost);
    }
}

pub(super) fn row(Stretch { interval, line }: &Stretch, variable: &str) -> [String; 2] {
    [interval.describe(variable), line.formula(variable)]
}

pub fn plot(
    session: &Session,
    plotted: &Plotted,
    PlotRequest { location }: &PlotRequest,
    window: Window,
) -> Result<Plot, Refusal> {
    let id = session.existing(*location)?;
    let (solved, game) = (&plotted.solved, &session.model.game);
    let (value, clock) = (&solved.values.functions()[id.0], &game.clocks[0]);
    let unperturbed = plotted.unperturbed(id);
    let mut figure =
        Figure::new(clock, &horizon(solved.values.functions().iter().chain(unperturbed)), window);
    figure.title = title(solved.stop.is_some(), &subject(&session.model, &game[id].name));
    unperturbed.iter().for_each(|function| figure.add("δ = 0", 0, Emphasis::Faint, function));
    add_cost(&mut figure, solved.stop.is_some(), &game.delta, value);

    let rows = value.stretches().take(MOST_ROWS).map(|stretch| row(&stretch, clock)).collect();
    Ok(Plot {
        figure,
        at_start: value.at_zero().into(),
        rows,
        row_count: value.stretches().count(),
        is_bound: solved.stop.is_some(),
        is_guarantee: false,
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
    x: Shown,
    /// `x` for pixels.
    position: f64,
    value: Shown,
    unperturbed: Option<Shown>,
    /// That of the strategy which is being compared with the best one.
    pub(super) guarantee: Option<Shown>,
}

pub fn probe(session: &Session, plotted: &Plotted, request: &ProbeRequest) -> Result<Probe, Refusal> {
    let id = session.existing(request.location)?;
    Ok(request.on(&plotted.solved.values.functions()[id.0], plotted.unperturbed(id)))
}

impl ProbeRequest {
    /// The breakpoint of `value` that is within the radius, or else `x`.
    pub(super) fn snapped<'a>(&'a self, value: &'a Function) -> &'a Rational {
        let Self { x, radius, .. } = self;
        let distance = |other: &&Rational| other.minus(x).abs();
        let neighbours = value.breakpoints()[value.index_at(x)..].iter().take(2).map(|at| &at.x);
        neighbours.min_by_key(distance).filter(|nearest| distance(nearest) <= *radius).unwrap_or(x)
    }

    pub(super) fn on(&self, value: &Function, unperturbed: Option<&Function>) -> Probe {
        Probe::at(self.snapped(value), value, unperturbed)
    }
}

impl Probe {
    pub(super) fn at(x: &Rational, value: &Function, unperturbed: Option<&Function>) -> Self {
        Self {
            x: x.into(),
            position: x.to_f64(),
            value: (&value.at(x)).into(),
            unperturbed: unperturbed.map(|it| (&it.at(x)).into()),
            guarantee: None,
        }
    }
}
