//! The worst cost from a location, given the worst costs one move later.
//!
//! A move from `x` that fires at `z` costs `price·z − price·x` and the edge's cost. The second term is the same
//! for every move, so suprema are taken without it and it is added last.

use super::bands::wrapped;
use super::curve::{Curve, Segment};
use super::legality::{Choice, Referee};
use super::supremum::{highest, highest_ahead};
use crate::budget::{Limit, Meter};
use crate::function::{Function, Interval, Line, Region};
use crate::game::{EdgeId, LocationId, OneClock, Role};
use crate::number::{Rational, Scalar};
use crate::strategy::Wait;

/// The supremum of the cost from `location`, when the controller plays `choices` and the rest of the play costs
/// `later`. It is `+∞` where no move is made.
pub fn worst_cost(
    referee: &Referee<'_>,
    location: LocationId,
    choices: &[Choice],
    later: &[Function],
    meter: &mut Meter<'_>,
) -> Result<Function, Limit> {
    let here = &referee.game[location];
    let costs = match &here.role {
        Role::Target(cost) => {
            let cost = cost.function();
            meter.spend(cost.breakpoints().len() as u64)?;
            return Ok(cost);
        }
        Role::Controller => {
            let undisturbed = controller_moves(referee.game, choices, later, meter)?;
            let interrupted = interruptions(referee, location, choices, later, meter)?;
            highest([undisturbed].into_iter().chain(interrupted).collect(), meter)?
        }
        Role::Environment => environment_moves(referee, location, later, meter)?,
    };
    meter.spend(costs.weight())?;
    Ok(costs.tilted(&here.price.negated(), &Rational::ZERO).to_function())
}

/// `x ↦ sup firing_cost(z)` over every edge and every `z` that the environment can legally wait for.
fn environment_moves(
    referee: &Referee<'_>,
    location: LocationId,
    later: &[Function],
    meter: &mut Meter<'_>,
) -> Result<Curve, Limit> {
    let game = referee.game;
    let (mut by_edge, mut held) = (Vec::new(), 0);
    for &edge in &referee.outgoing[location.0] {
        let Some(delays) = game.delay_window(edge, &game.delta) else { continue };
        let firing = firing_cost(game, edge, &referee.firing_times[edge.0], later, meter)?;
        let worst = highest_ahead(&firing, &delays.from, delays.to.as_ref(), meter)?;
        held += worst.pieces();
        meter.hold(held)?;
        by_edge.push(worst);
    }
    highest(by_edge, meter)
}

/// `x ↦ proposal_cost(x + t)`, for the edge and the delay `t` that are chosen at `x`.
fn controller_moves(
    game: OneClock<'_>,
    choices: &[Choice],
    later: &[Function],
    meter: &mut Meter<'_>,
) -> Result<Curve, Limit> {
    let mut segments = Vec::new();
    for choice in choices {
        let Some(edge) = choice.edge else { continue };
        let cost = proposal_cost(game, edge, &choice.proposed, later, meter)?;
        for (states, wait) in &choice.waits {
            let before = segments.len();
            match wait {
                Wait::For(delay) => segments.extend(cost.sampled(states, delay)),
                Wait::Until(time) => segments.extend(
                    cost.at(time)
                        .map(|cost| Segment { interval: states.clone(), line: Line::constant(cost) }),
                ),
            }
            meter.hold(segments.len() as u64)?;
            meter.spend((segments.len() - before) as u64)?;
        }
    }
    Ok(segments.into_iter().collect())
}

/// `x ↦ sup firing_cost(z)` over the interruptions, and every `z` from `x` to the latest that the move chosen at
/// `x` can happen. `None` if the location has no interruption.
fn interruptions(
    referee: &Referee<'_>,
    location: LocationId,
    choices: &[Choice],
    later: &[Function],
    meter: &mut Meter<'_>,
) -> Result<Option<Curve>, Limit> {
    let game = referee.game;
    let edges = referee.outgoing[location.0].iter().filter(|&&edge| game.is_interruption(edge));
    let each = edges.map(|&edge| firing_cost(game, edge, &referee.firing_times[edge.0], later, meter));
    let each = each.collect::<Result<Vec<_>, _>>()?;
    if each.is_empty() {
        return Ok(None);
    }
    let (threat, mut segments) = (highest(each, meter)?, Vec::new());
    for choice in choices {
        let shift = choice.edge.map_or(Rational::ZERO, |edge| game.perturbation(edge, &game.delta));
        for (states, wait) in &choice.waits {
            let (latest, longest) = match wait {
                Wait::Until(time) => (Some(time.plus(&shift)), None),
                Wait::For(delay) => {
                    let longest = delay.plus(&shift);
                    (states.end.as_ref().map(|end| end.at.plus(&longest)), Some(longest))
                }
            };
            let passed =
                threat.within(&Interval::closed(states.start.at.clone(), latest).into_iter().collect());
            segments.extend(
                highest_ahead(&passed, &Rational::ZERO, longest.as_ref(), meter)?
                    .sampled(states, &Rational::ZERO),
            );
            meter.hold(segments.len() as u64)?;
        }
    }
    Ok(Some(segments.into_iter().collect()))
}

/// `y ↦ sup firing_cost(y + e)` over the perturbations `e`. It is right for the `proposed` `y` only.
fn proposal_cost(
    game: OneClock<'_>,
    id: EdgeId,
    proposed: &Region,
    later: &[Function],
    meter: &mut Meter<'_>,
) -> Result<Curve, Limit> {
    let edge = &game[id];
    let mut most = game.perturbation(id, &game.delta);
    let mut least = most.negated();
    // Firing a whole unit later wraps to the same state and adds the price. So the worst perturbation lies
    // within one unit of the dearer end, however large δ is.
    if !edge.wraps.is_empty() && most.minus(&least) > Rational::ONE {
        if game[edge.source].price.is_negative() {
            most = least.plus(&Rational::ONE);
        } else {
            least = most.minus(&Rational::ONE);
        }
    }
    let firing = firing_cost(game, id, &proposed.moved(&least, &most), later, meter)?;
    highest_ahead(&firing, &least, Some(&most), meter)
}

/// `z ↦ price·z + cost + later[destination](update(z))`, for `z` in `times`.
fn firing_cost(
    game: OneClock<'_>,
    edge: EdgeId,
    times: &Region,
    later: &[Function],
    meter: &mut Meter<'_>,
) -> Result<Curve, Limit> {
    let edge = &game[edge];
    let destination = &later[edge.destination.0];
    meter.spend(times.intervals().len() as u64)?;
    let rest = if let Some(reset) = edge.resets.first() {
        let line = Line::constant(destination.at(&reset.value));
        times.intervals().iter().map(|part| Segment { interval: part.clone(), line: line.clone() }).collect()
    } else {
        let read = if edge.wraps.is_empty() { times.hull() } else { Some(Interval::band(&Rational::ZERO)) };
        let whole = read.map_or_else(Curve::default, |read| Curve::covering(destination, &read));
        meter.spend(whole.weight())?;
        if edge.wraps.is_empty() { whole.within(times) } else { wrapped(&whole, times, meter)? }
    };
    Ok(rest.tilted(&game[edge.source].price, &edge.cost))
}
