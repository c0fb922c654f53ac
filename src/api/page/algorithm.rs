//! Algorithm 1 at one location, as figures with words.

use serde::{Deserialize, Serialize};

use super::Session;
use crate::api::Refusal;
use crate::budget::{Limit, Meter};
use crate::formats::edge_caption;
use crate::function::Function;
use crate::game::{Game, LocationId, Role};
use crate::number::Scalar;
use crate::plot::{Emphasis, Figure, Scale, Window, horizon};
use crate::solve::{Arena, Step, StepKind, steps};
use crate::syntax::{Diagnostic, shortened};

const MOST_REPLACEMENTS: usize = 40;
const MOST_CURVES: usize = 12;

#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct StepsRequest {
    location: LocationId,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct StepView {
    title: String,
    text: String,
    pub(super) figure: Figure,
}

pub fn algorithm(
    session: &Session,
    request: &StepsRequest,
    window: Window,
) -> Result<Vec<StepView>, Refusal> {
    let (model, id) = (&session.model, session.existing(request.location)?);
    let (game, values) = (model.game(), model.exact_values()?);
    let meter = &mut model.meter();
    let exhausted = |limit| Diagnostic::general(model.budget.exhausted(limit));
    let arena = Arena::new(model.one_clock_game()?, &game.delta, meter).map_err(exhausted)?;
    pay_for_steps(game, id, values, meter).map_err(exhausted)?;
    let steps = steps(&arena, id, values, MOST_REPLACEMENTS);
    let extent = horizon(steps.iter().flat_map(|step| &step.made).map(|(_, function)| function));
    let mut views: Vec<_> = (steps.iter().enumerate())
        .map(|(index, step)| {
            let mut figure = Figure::new(&game.clocks[0], &extent, window);
            step.from
                .iter()
                .take(MOST_CURVES)
                .for_each(|function| figure.add("before this step", 0, Emphasis::Faint, function));
            for (index, (edge, function)) in step.made.iter().take(MOST_CURVES).enumerate() {
                let label = edge
                    .map_or_else(|| "after it".to_owned(), |edge| format!("to {}", edge_caption(game, edge)));
                figure.add(
                    label,
                    index,
                    if index % 2 == 0 { Emphasis::Solid } else { Emphasis::Dashed },
                    function,
                );
            }
            // An edge that cannot fire is no infinity of the location's.
            figure.shades = step.made.len() == 1
                && !matches!(step.kind, StepKind::Perturb | StepKind::Restrict | StepKind::Interruptions);
            if let StepKind::Replace(interval, slope) = &step.kind {
                figure.add_band(interval, 0, 1, format!("slope {slope}"));
            }
            let (title, mut text) = words(game, id, step);
            text.extend(omissions(&steps[..=index]));
            let group = step
                .perturbed
                .map_or("", |perturbed| if perturbed { " (perturbed edges)" } else { " (exact edges)" });
            figure.title = format!("{}: {title}{group}", shortened(&game[id].name));
            StepView { title: format!("{title}{group}"), text, figure }
        })
        .collect();
    // One scale for all steps, so that only the function moves between them.
    let scale = Scale::fitting(views.iter().flat_map(|view| view.figure.spans()).collect(), 0.0);
    let heights: Vec<_> = scale.iter().flat_map(Scale::parts).map(|part| part.taken).collect();
    views.iter_mut().for_each(|view| view.figure.heights.clone_from(&heights));
    Ok(views)
}

/// Each step keeps its own functions, which together have about as many pieces as those of the successors.
fn pay_for_steps(
    game: &Game,
    id: LocationId,
    values: &[Function],
    meter: &mut Meter<'_>,
) -> Result<(), Limit> {
    const STEPS: u64 = 16 + 2 * MOST_REPLACEMENTS as u64;
    let leaving = game.edges.iter().filter(|edge| edge.source == id);
    let pieces: u64 = leaving.map(|edge| values[edge.destination.0].breakpoints().len() as u64).sum();
    meter.make_room(pieces, STEPS)?;
    meter.spend(pieces)
}

/// What the figure of the last of `steps` leaves out, or lumps together.
fn omissions(steps: &[Step]) -> Option<String> {
    let last = steps.last()?;
    let replacements = steps.iter().rev().take_while(|step| matches!(step.kind, StepKind::Replace(..)));
    let curves = last.made.len().max(last.from.len());
    if replacements.count() == MOST_REPLACEMENTS {
        Some(" Any replacements that remain further left are made in this step too.".to_owned())
    } else if curves > MOST_CURVES {
        Some(format!(" Only the first {MOST_CURVES} of the {curves} curves are drawn."))
    } else {
        None
    }
}

fn words(game: &Game, id: LocationId, step: &Step) -> (&'static str, String) {
    let (location, clock) = (&game[id], &game.clocks[0]);
    let (name, is_controller) = (&location.name, location.role == Role::Controller);
    match &step.kind {
        StepKind::Superimpose => (
            "Superimpose",
            format!("Each curve is the cost of crossing one edge at clock value {clock}: its own cost, and its destination's optimal cost after any reset."),
        ),
        StepKind::Perturb => (
            "Perturb",
            format!("The environment may shift the crossing by up to δ = {}. Each curve rises to the worst that lies within δ, counting {name}'s price for the shift.", game.delta),
        ),
        StepKind::Restrict => ("Apply the guards", "Each curve is kept only where its guard and the invariants let the edge fire.".to_owned()),
        StepKind::Envelope if is_controller => ("Take the interior", "The controller takes the lowest curve: the best that it can do without waiting.".to_owned()),
        StepKind::Envelope => ("Take the exterior", "The environment takes the highest curve: the best that it can do without waiting. −∞ marks where no edge can fire.".to_owned()),
        StepKind::Delay(least) => (
            "Wait the least delay",
            format!("{name} must wait at least {least}. The curve moves left by that much, and the wait adds {}.", least.times(&location.price)),
        ),
        StepKind::Replace(interval, slope) => {
            let how = if *slope == location.price.negated() { "towards a better point further right" } else { "as long as the dwell time allows" };
            let slope = if step.made.iter().all(|(_, made)| made.at(&interval.sample()).finite().is_some()) {
                format!("a line of slope {slope}")
            } else {
                "an infinity".to_owned()
            };
            ("Replace selectively", format!("For {} it is better to wait, {how}. That stretch is replaced by {slope}.", interval.describe(clock)))
        }
        StepKind::Interruptions => (
            "Interruptions",
            format!("Each curve is the cost if the environment takes one of its own edges at clock value {clock}. It is drawn only where that edge is enabled."),
        ),
        StepKind::Until => (
            "Let the environment interrupt",
            "A wait now costs at least as much as the worst interruption that it passes, its last instant and a late shift included. The controller chooses again how long to wait.".to_owned(),
        ),
        StepKind::SitStill => (
            "Sit still",
            "Where time runs out with only the environment's edges enabled, the controller can simply wait. That costs as much as the worst interruption on the way.".to_owned(),
        ),
        StepKind::Result if location.is_target() => ("Result", format!("{name} is a target, so its cost is given, not computed.")),
        StepKind::Result => ("Result", format!("This is the optimal cost of {name}, as the solver gives it. Where no move is legal, it is +∞.")),
    }
}
