//! Builds an ε-optimal table of cell rules, and has it checked.
//!
//! The first try looks one move ahead on the optimal costs. If those rules go round in circles, the game is solved
//! again with a small toll on every edge: each move then brings the play nearer to its end.

use super::greedy::greedy_rules;
use super::{CellTable, check};
use crate::budget::{Limit, Meter};
use crate::game::{Game, Role, Space};
use crate::number::{Rational, Scalar};
use crate::polyhedron::{HalfSpace, Union};
use crate::solve::polyhedral::{Arena, Iteration, Question};
use crate::strategy::{Goal, Shortfall};
use crate::surface::Surface;

/// A table that has passed the checker, with the epigraphs of what it guarantees.
#[derive(Debug, Clone)]
pub struct CheckedCells {
    pub table: CellTable,
    pub guarantees: Vec<Union>,
    /// Whether those are the optimal costs.
    pub is_optimal: bool,
}

impl CheckedCells {
    /// Checks `table` with up to `sweeps` sweeps, and keeps it if it is legal and meets the goal with ε/2 to spare.
    pub fn new(
        game: &Game,
        (table, sweeps): (CellTable, usize),
        values: &[Union],
        goal: &Goal,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Self>, Limit> {
        let (space, half) = (Space::at(game, &game.delta), goal.epsilon.over(&2.into()));
        let Some(found) = check(&space, &table, sweeps, meter)?.filter(|found| found.breaches.is_empty())
        else {
            return Ok(None);
        };
        let (beaten, mut is_optimal) =
            (HalfSpace::at_most(&space.constant(&goal.beat.minus(&half)), &space.budget()), true);
        for (guarantee, value) in found.guarantees.iter().zip(values) {
            if guarantee.includes(value, meter)? {
                continue;
            }
            is_optimal = false;
            if !guarantee.includes(&value.raised(&half, meter)?.floored(&beaten, meter)?, meter)? {
                return Ok(None);
            }
        }
        Ok(Some(Self { table, guarantees: found.guarantees, is_optimal }))
    }
}

/// Each attempt suits plays a hundred times longer than the last, as far as their losses go.
const ATTEMPTS: usize = 3;

/// A memoryless strategy that meets `goal` at the states in `scope`, where the optimal costs have the epigraphs `values`.
pub fn synthesize_cells(
    game: &Game,
    (scope, values): (Question<'_>, &[Union]),
    goal: &Goal,
    meter: &mut Meter<'_>,
) -> Result<CheckedCells, Shortfall> {
    assert!(goal.epsilon.is_positive(), "ε is not positive");
    let is_bottomless = values.iter().any(|value| Surface::of(value).bottomless().next().is_some());
    let (mut slack, mut depth, mut sweeps) =
        (goal.epsilon.over(&10.into()), goal.beat.abs().plus(&goal.epsilon), 64);
    for _ in 0..ATTEMPTS {
        let floor = goal.beat.minus(&depth);
        for toll in [Rational::ZERO, slack.clone()] {
            let mut tolled = game.clone();
            tolled.edges.iter_mut().for_each(|edge| edge.cost = edge.cost.plus(&toll));
            let arena = Arena::new(Space::at(&tolled, &game.delta)).for_question(scope, meter)?;
            let table = if toll.is_zero() && !is_bottomless {
                greedy_table(&arena, values, &slack, meter)?
            } else {
                let mut iteration = Iteration::with_floor(&arena, &floor, meter)?;
                if !iteration.sweep_all(sweeps, meter)? {
                    continue;
                }
                greedy_table(&arena, &iteration.budgets, &slack.over(&2.into()), meter)?
            };
            if let Some(checked) = CheckedCells::new(game, (table, sweeps), values, goal, meter)? {
                return Ok(checked);
            }
        }
        (slack, depth, sweeps) = (slack.over(&100.into()), depth.times(&100.into()), sweeps * 4);
    }
    Err(Shortfall::NoFiniteRules)
}

fn greedy_table(
    arena: &Arena<'_>,
    budgets: &[Union],
    slack: &Rational,
    meter: &mut Meter<'_>,
) -> Result<CellTable, Limit> {
    let (game, mut held) = (arena.space.game, 0);
    let distances = game.steps_to_target();
    let each = game.location_ids().map(|id| {
        let operator = arena.operator(id, budgets).filter(|_| game[id].role == Role::Controller);
        let rules =
            operator.map_or(Ok(Vec::new()), |operator| greedy_rules(&operator, &distances, slack, meter))?;
        held += rules.iter().map(|rule| rule.cell.size()).sum::<u64>();
        meter.hold(held).map(|()| rules)
    });
    each.collect::<Result<_, _>>().map(CellTable)
}
