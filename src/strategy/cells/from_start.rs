//! A table with rules only for the states that its own plays come to. That takes far less work than rules for all
//! states, and needs the optimal cost only at the start.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::greedy::greedy_rules;
use super::{CellRule, CellTable, CheckedCells};
use crate::budget::{Limit, Meter};
use crate::game::{Game, LocationId, Space};
use crate::number::{Rational, Scalar};
use crate::play::State;
use crate::polyhedron::Union;
use crate::solve::polyhedral::{Arena, Question};
use crate::strategy::course::{Guide, follow_guide};
use crate::strategy::{Goal, Shortfall};
use crate::surface::Surface;

/// Enough for the plays of any table that could be followed to their ends.
const SWEEPS: usize = 1024;

/// A memoryless strategy that meets `goal` at `starts`, which must be in `scope`. `upper` has the epigraphs that an
/// iteration from above has come to, and must have the optimal costs at `starts`.
pub fn synthesize_from(
    game: &Game,
    starts: &[State],
    (scope, upper): (Question<'_>, &[Union]),
    goal: &Goal,
    meter: &mut Meter<'_>,
) -> Result<CheckedCells, Shortfall> {
    if upper.iter().any(|value| Surface::of(value).bottomless().next().is_some()) {
        return Err(Shortfall::NoFiniteRules);
    }
    let arena = Arena::new(Space::at(game, &game.delta)).for_question(scope, meter)?;
    let mut greedy = Greedy {
        arena: &arena,
        budgets: upper,
        distances: game.steps_to_target(),
        // A play may lose this at each move.
        slack: goal.epsilon.over(&1000.into()),
        rules: HashMap::new(),
        held: 0,
    };
    let course = follow_guide(game, &mut greedy, starts, meter)?;
    let mut table = vec![Vec::new(); game.locations.len()];
    for id in course.rules {
        table[id.location.0].push(greedy.rules[&id.location][id.index].clone());
    }
    let mut aims = vec![Union::default(); game.locations.len()];
    for State { location, clocks } in starts {
        let there = upper[location.0].cut(&arena.space.exactly(clocks), meter)?;
        aims[location.0].extend(there, meter)?;
    }
    CheckedCells::new(game, (CellTable(table), SWEEPS), &aims, goal, meter)?.ok_or(Shortfall::NoFiniteRules)
}

/// Makes a location's rules when a play first comes there.
struct Greedy<'a> {
    arena: &'a Arena<'a>,
    budgets: &'a [Union],
    distances: Vec<Option<usize>>,
    slack: Rational,
    rules: HashMap<LocationId, Vec<CellRule>>,
    held: u64,
}

impl Guide for Greedy<'_> {
    fn phase_ends(&self) -> Vec<u64> {
        Vec::new()
    }

    fn rules(
        &mut self,
        _: &Space<'_>,
        _: usize,
        location: LocationId,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<(usize, CellRule)>, Limit> {
        let Some(operator) = self.arena.operator(location, self.budgets) else { return Ok(Vec::new()) };
        if let Entry::Vacant(entry) = self.rules.entry(location) {
            let rules = greedy_rules(&operator, &self.distances, &self.slack, meter)?;
            self.held += rules.iter().map(|rule| rule.cell.size()).sum::<u64>();
            meter.hold(self.held)?;
            entry.insert(rules);
        }
        Ok(self.rules[&location].iter().cloned().enumerate().collect())
    }
}
