//! Optimal costs of one-clock games. `polyhedral` has those of any game.
//!
//! | Module | Idea | In the paper |
//! |---|---|---|
//! | `operator` | one move of look-ahead, from envelopes and windows | Algorithm 1, repaired |
//! | `iteration` | apply it from `+∞` until nothing changes | replaces the unrolling of section 5.4 |
//! | `agenda` | the order of its visits | |
//! | `shortcut` | proved jumps over what negative cycles would take for ever | beyond the paper |
//! | `march` | loops that advance the clock, from right to left, with proved leaps | beyond the paper |
//! | `component` | lets those two take turns | |
//! | `certificate` | proves their result again in one step, for a wider range of δ | beyond the paper |
//! | `floor` | lower bounds, if the budget runs out | |
//! | `goals` | which locations have a way to a target at all | |
//! | `plunge` | proves that a cost tends to `−∞` as δ falls | beyond the paper |
//! | `steps` | the operator's intermediate functions, to look at | the figures of Algorithm 1 |

mod agenda;
mod arena;
mod certificate;
mod component;
mod entry;
mod extrapolate;
mod floor;
mod goals;
mod iteration;
pub mod march;
mod operator;
mod plunge;
pub mod polyhedral;
mod shortcut;
mod steps;

pub use agenda::Agenda;
pub use arena::{Arena, Move, Node, Update};
pub use certificate::certify;
pub use goals::{goals, leads_to_goal};
pub use plunge::plunges;
pub use steps::{Step, StepKind, steps};

use crate::budget::{Limit, Meter};
use crate::function::Function;
use crate::game::{LocationId, OneClock, components};
use crate::number::{Extended, Rational, Scalar, with_farther_horizon};
use component::Component;
use iteration::{Iteration, Start};
use std::collections::BinaryHeap;

/// Why a run ended before its fixed point.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Stop {
    pub limit: Limit,
    /// The locations whose values were still falling.
    pub changing: Vec<LocationId>,
    /// The pieces of a bound that was found, but was too large to write out.
    pub foreseen: Option<u64>,
}

impl Stop {
    pub fn new(limit: Limit, changing: Vec<LocationId>) -> Self {
        Self { limit, changing, foreseen: None }
    }
}

#[derive(Debug, Clone)]
pub struct Solution<N = Rational> {
    /// For each location, its optimal cost; only an upper bound on it if there is a `stop`.
    pub values: Vec<Function<N>>,
    pub stop: Option<Stop>,
    /// If there is a `stop`, and the game has no negative number: a lower bound for each location.
    pub lower: Option<Vec<Function<N>>>,
}

/// How many sweeps a component gets before shortcuts are tried, and after the budget has run out.
const PLAIN_SWEEPS: usize = 8;
/// The work after which a small component gets no more of them.
const DEAR: u64 = 1_000_000;
/// The work that goes into each bound of an answer that was soon seen to be out of reach.
const RESERVE: u64 = 200_000;

/// The optimal cost of every location when delays shift by up to `delta`.
///
/// The optimal cost is the greatest fixed point of the operator. Every iterate lies above it. And it lies above
/// every fixed point, since the environment can keep the cost that high. So a fixed point that is reached from above is the answer.
pub fn solve<N: Scalar>(game: OneClock<'_>, delta: &N, meter: &mut Meter<'_>) -> Solution<N> {
    let start = Arena::starting_values(game);
    let arena = match Arena::new(game, delta, meter) {
        Ok(arena) => arena,
        Err(limit) => {
            let changing = game.location_ids().filter(|&id| !game[id].is_target()).collect();
            let stop = Some(Stop::new(limit, changing));
            let free = vec![Function::constant(Extended::Finite(N::zero())); start.len()];
            return Solution { values: start, stop, lower: (!game.has_negative_number()).then_some(free) };
        }
    };
    let mut iteration = Iteration::closed(&arena, start, Start::Above);
    let components = components(arena.nodes.len(), arena.arcs());
    for (index, component) in components.iter().enumerate() {
        iteration.open(component.iter().copied());
        let Err(mut stop) = solve_component(&mut iteration, component, meter) else { continue };
        stop.changing = BinaryHeap::from(stop.changing).into_sorted_vec();
        // The answer is unresolved already. Two small reserves buy bounds for the locations that are left.
        let reserve = (meter.budget().work / 16).min(RESERVE + meter.work() / 16);
        meter.allow(reserve);
        _ = components[index + 1..].iter().try_for_each(|component| {
            iteration.open(component.iter().copied());
            iteration.settle(component, PLAIN_SWEEPS, meter).map(|_| ())
        });
        meter.allow(reserve);
        let lower = (!game.has_negative_number())
            .then(|| floor::lower_bounds(&arena, &iteration.values, &components[index..], meter));
        return Solution { values: iteration.values, stop: Some(stop), lower };
    }
    Solution { values: iteration.values, stop: None, lower: None }
}

/// [`solve`], if plain sweeps are enough. The page's first screen has only this, which is much less code.
pub fn solve_plainly(game: OneClock<'_>, delta: &Rational, meter: &mut Meter<'_>) -> Option<Solution> {
    let arena = Arena::new(game, delta, meter).ok()?;
    let mut iteration = Iteration::closed(&arena, Arena::starting_values(game), Start::Above);
    let is_solved = components(arena.nodes.len(), arena.arcs()).iter().all(|component| {
        iteration.open(component.iter().copied());
        settles_plainly(&mut iteration, component, meter) == Ok(true)
    });
    is_solved.then_some(Solution { values: iteration.values, stop: None, lower: None })
}

/// Gives `component` the sweeps that come before any shortcut, and tells whether they settle it.
fn settles_plainly<N: Scalar>(
    iteration: &mut Iteration<'_, N>,
    component: &[usize],
    meter: &mut Meter<'_>,
) -> Result<bool, Limit> {
    let can_earn = component.iter().any(|&node| iteration.arena.nodes[node].can_earn());
    // Large values leave the budget room for only a few sweeps.
    let dear = meter.work() + DEAR + 1024 * component.len() as u64;
    for sweep in 0..if can_earn { PLAIN_SWEEPS } else { 4 * PLAIN_SWEEPS } {
        if iteration.settle(component, 1, meter)? {
            return Ok(true);
        } else if sweep > 0 && meter.work() > dear {
            break;
        }
    }
    Ok(false)
}

fn solve_component<N: Scalar>(
    iteration: &mut Iteration<'_, N>,
    component: &[usize],
    meter: &mut Meter<'_>,
) -> Result<(), Stop> {
    let settled = settles_plainly(iteration, component, meter);
    if settled.map_err(|limit| Stop::new(limit, iteration.unsettled(component)))? {
        return Ok(());
    }
    let (part, members) = iteration.arena.part(component);
    // Large values are too dear to copy, so the run borrows them.
    let values: Vec<_> = members.iter().map(|&node| iteration.take(node)).collect();
    let size: u64 = values.iter().map(Function::room).sum();
    let start = meter.make_room(size, 5 * Function::<N>::COPIES).is_ok().then(|| values.clone());
    let mut run =
        Component { arena: &part, values, changing: (0..component.len()).collect(), foreseen: None };
    let spare = &mut Meter::new(meter.budget());
    // On symbolic numbers, the search for a shortcut holds for far fewer δ than its result does.
    let (run, outcome) = with_farther_horizon(
        || {
            let outcome =
                meter.beside(iteration.held(), |meter| meter.spend(size).and_then(|()| run.descend(meter)));
            (run, outcome)
        },
        |(run, outcome)| {
            outcome.is_ok()
                && start.is_some_and(|start| certify(&part, &start, &run.values, spare) == Ok(true))
        },
    );
    let outcome = outcome.and_then(|()| meter.spend(spare.work()));
    for (&node, value) in members.iter().zip(run.values) {
        iteration.put(node, value);
    }
    outcome.map_err(|limit| Stop {
        limit,
        changing: run.changing.iter().map(|&node| LocationId(members[node])).collect(),
        foreseen: run.foreseen,
    })
}
