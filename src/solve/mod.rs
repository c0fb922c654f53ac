//! Optimal costs of one-clock games. `polyhedral` has those of any game.
//!
//! | Module | Idea | In the paper |
//! |---|---|---|
//! | `operator` | one move of look-ahead, from envelopes and windows | Algorithm 1, repaired |
//! | `iteration` | apply it from `+∞` until nothing changes | replaces the unrolling of section 5.4 |
//! | `shortcut` | proved jumps over what negative cycles would take for ever | beyond the paper |
//! | `certificate` | proves their result again in one step, for a wider range of δ | beyond the paper |
//! | `steps` | the operator's intermediate functions, to look at | the figures of Algorithm 1 |

mod arena;
mod certificate;
mod extrapolate;
mod iteration;
mod operator;
pub mod polyhedral;
mod shortcut;
mod steps;

pub use arena::{Arena, Move, Node};
pub use certificate::certify;
pub use steps::{Step, StepKind, steps};

use crate::budget::{Limit, Meter};
use crate::function::Function;
use crate::game::{LocationId, OneClock, components};
use crate::number::{Rational, Scalar, with_farther_horizon};
use iteration::Iteration;
use std::collections::BinaryHeap;

/// Why a run ended before its fixed point.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Stop {
    pub limit: Limit,
    /// The locations whose values were still falling.
    pub changing: Vec<LocationId>,
}

#[derive(Debug, Clone)]
pub struct Solution<N = Rational> {
    /// For each location, its optimal cost; only an upper bound on it if there is a `stop`.
    pub values: Vec<Function<N>>,
    pub stop: Option<Stop>,
}

/// How many sweeps a component gets before shortcuts are tried, and after the budget has run out.
const PLAIN_SWEEPS: usize = 8;

/// The optimal cost of every location when delays shift by up to `delta`.
///
/// The optimal cost is the greatest fixed point of the operator. Every iterate lies above it, and the
/// environment can hold any fixed point, so a fixed point that is reached from above is the answer.
pub fn solve<N: Scalar>(game: OneClock<'_>, delta: &N, meter: &mut Meter<'_>) -> Solution<N> {
    let start = Arena::starting_values(game);
    let arena = match Arena::new(game, delta, meter) {
        Ok(arena) => arena,
        Err(limit) => {
            let changing = game.location_ids().filter(|&id| !game[id].is_target()).collect();
            return Solution { values: start, stop: Some(Stop { limit, changing }) };
        }
    };
    let mut iteration = Iteration::from_above(&arena, start);
    let mut stop: Option<Stop> = None;
    for component in components(arena.nodes.len(), arena.arcs()) {
        if stop.is_some() {
            // The answer is unresolved already; a small reserve buys these locations a bound below `+∞`.
            if iteration.settle(&component, PLAIN_SWEEPS, meter).is_err() {
                break;
            }
        } else if let Err(mut cut_short) = solve_component(&mut iteration, &component, meter) {
            cut_short.changing = BinaryHeap::from(cut_short.changing).into_sorted_vec();
            stop = Some(cut_short);
            meter.allow(meter.budget().work / 16);
        }
    }
    Solution { values: iteration.values, stop }
}

fn solve_component<N: Scalar>(
    iteration: &mut Iteration<'_, N>,
    component: &[usize],
    meter: &mut Meter<'_>,
) -> Result<(), Stop> {
    let can_earn = component.iter().any(|&node| iteration.arena.nodes[node].can_earn());
    let settled = iteration.settle(component, if can_earn { PLAIN_SWEEPS } else { usize::MAX }, meter);
    if settled.map_err(|limit| Stop { limit, changing: iteration.unsettled(component) })? {
        return Ok(());
    }
    let (part, members) = iteration.arena.part(component);
    let start: Vec<_> = members.iter().map(|&node| iteration.values[node].clone()).collect();
    let mut falling = (0..component.len()).collect();
    let spare = &mut Meter::new(meter.budget());
    // On symbolic numbers, the search for a shortcut holds for far fewer δ than its result does.
    let (values, outcome) = with_farther_horizon(
        || {
            let mut values = start.clone();
            let outcome = shortcut::descend(&part, &mut values, &mut falling, meter);
            (values, outcome)
        },
        |(values, outcome)| outcome.is_ok() && certify(&part, &start, values, spare) == Ok(true),
    );
    let outcome = outcome.and_then(|()| meter.spend(spare.work()));
    for (&node, value) in component.iter().zip(values) {
        iteration.store(node, value);
    }
    outcome.map_err(|limit| Stop {
        limit,
        changing: falling.iter().map(|&node| LocationId(members[node])).collect(),
    })
}
