//! The headline value, each location's plot, and the exact value under the pointer.

use serde::{Deserialize, Serialize};

use super::strategy::{AuditRequest, audited, synthesized};
use super::{MOST_ROWS, Session, Shown, pipeline};
use crate::api::{Refusal, SolveRequest, solve};
use crate::function::Stretch;
use crate::game::LocationId;
use crate::number::{Rational, Scalar};
use crate::plot::{Emphasis, Figure, horizon};
use crate::strategy::Wait;
use crate::transform::Stage;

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
    let answer = solve(&session.model, request)?;
    let mut initial = Vec::new();
    for (id, state) in session.model.game.initial_locations().into_iter().zip(answer.initial).take(8) {
        let unperturbed = session.unperturbed(id)?.map(|function| function.at_zero().into());
        let value = session.model.solved()?.values.functions()[id.0].at_zero().into();
        initial.push(Headline {
            location: state.location,
            value,
            unperturbed,
            within_bound: state.within_bound,
        });
    }
    Ok(Summary { reason: answer.reason, initial })
}

/// What a view adds to the plots.
#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub struct Overlay {
    /// This stage's values, mapped back.
    stage: Option<Stage>,
    /// The rules of the strategy for this ε.
    epsilon: Option<Rational>,
    /// What another strategy guarantees.
    audit: Option<AuditRequest>,
}

#[derive(Debug, Deserialize)]
pub struct PlotRequest {
    location: LocationId,
    #[serde(default)]
    overlay: Overlay,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Plot {
    figure: Figure,
    at_zero: Shown,
    /// The first rows of the function's table: an interval and a formula each.
    rows: Vec<[String; 2]>,
    row_count: usize,
    /// Whether the function is only an upper bound.
    is_bound: bool,
    /// Whether the stage's values equal these.
    agrees: Option<bool>,
}

pub(super) fn row(Stretch { interval, line }: &Stretch, variable: &str) -> [String; 2] {
    [interval.describe(variable), line.formula(variable)]
}

pub fn plot(session: &mut Session, PlotRequest { location, overlay }: &PlotRequest) -> Result<Plot, Refusal> {
    let id = session.existing(*location)?;
    let (solved, game) = (session.model.solved()?.clone(), session.model.game.clone());
    let (value, clock) = (&solved.values.functions()[id.0], &game.clocks[0]);
    let unperturbed = session.unperturbed(id)?;
    let mut figure = Figure::new(clock, &horizon(solved.values.functions().iter().chain(&unperturbed)));
    unperturbed.iter().for_each(|function| figure.add("δ = 0", 0, Emphasis::Faint, function));
    let label = if solved.stop.is_some() { "upper bound".to_owned() } else { format!("δ = {}", game.delta) };
    figure.add(label, 0, Emphasis::Solid, value);

    let mut agrees = None;
    if let Some(stage) = overlay.stage
        && let Some(values) = &pipeline::solved_stage(session, stage)?.mapped_back
    {
        figure.add(format!("{stage} stage"), 1, Emphasis::Dashed, &values[id.0]);
        agrees = Some(values[id.0] == *value);
    }
    if let Some(request) = &overlay.audit
        && let Some(guarantees) = &audited(session, request)?.values
    {
        figure.add("guarantee", 1, Emphasis::Dashed, &guarantees.functions()[id.0]);
    } else if let Some(epsilon) = &overlay.epsilon
        && let Some(checked) = &synthesized(session, epsilon)?.checked
    {
        let rules = checked.strategy.tables().take(1).flat_map(|table| &table[id.0]);
        for (colour, rule) in rules.enumerate() {
            let wait = match &rule.wait {
                Wait::Until(time) => format!("until {time}"),
                Wait::For(delay) if delay.is_zero() => "at once".to_owned(),
                Wait::For(delay) => format!("wait {delay}"),
            };
            figure.add_band(
                &rule.interval,
                colour,
                format!("{wait}, → {}", game[game[rule.edge].destination].name),
            );
        }
    }
    let rows = value.stretches().take(MOST_ROWS).map(|stretch| row(&stretch, clock)).collect();
    Ok(Plot { figure, at_zero: value.at_zero().into(), rows, row_count: value.stretches().count(), is_bound: solved.stop.is_some(), agrees })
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
