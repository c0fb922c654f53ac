//! One view of the rules of either kind of strategy.

use super::cells::{CellRule, CellTable};
use super::course::Guide;
use super::{Plan, Rule, Strategy, Wait};
use crate::budget::{Limit, Meter};
use crate::function::Cut;
use crate::game::{ClockId, EdgeId, Game, LocationId, Space};
use crate::number::Scalar;
use crate::polyhedron::HalfSpace;

/// Where a rule stands in its strategy.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RuleId {
    pub phase: usize,
    pub location: LocationId,
    /// Among the rules of that location in that phase.
    pub index: usize,
}

#[derive(Clone, Copy)]
pub enum Rulebook<'a> {
    OverIntervals(&'a Strategy),
    OverCells(&'a CellTable),
}

impl<'a> From<&'a Plan> for Rulebook<'a> {
    fn from(plan: &'a Plan) -> Self {
        match plan {
            Plan::OverIntervals(strategy) => Self::OverIntervals(strategy),
            Plan::OverCells(table) => Self::OverCells(table),
        }
    }
}

impl Rulebook<'_> {
    /// Those of all its rules, in rising order.
    pub fn ids(self) -> Vec<RuleId> {
        match self {
            Self::OverIntervals(strategy) => strategy.tables().enumerate().flat_map(ids_in).collect(),
            Self::OverCells(table) => ids_in((0, &table.0)).collect(),
        }
    }

    /// The edge that a rule takes, unless it sits still.
    pub fn edge(self, RuleId { phase, location, index }: RuleId) -> Option<EdgeId> {
        match self {
            Self::OverIntervals(strategy) => strategy.table_of(phase)[location.0][index].action.edge(),
            Self::OverCells(table) => table.0[location.0][index].action.edge(),
        }
    }

    /// "for x <= 2: wait until x = 2, then go to B". `siblings` are the edges that leave the rule's location.
    pub fn in_words(self, game: &Game, siblings: &[EdgeId], id: RuleId) -> String {
        let RuleId { phase, location, index } = id;
        match self {
            Self::OverIntervals(strategy) => {
                strategy.table_of(phase)[location.0][index].in_words(game, siblings)
            }
            Self::OverCells(table) => table.0[location.0][index].in_words(game, siblings),
        }
    }

    /// When a phase is in force, in words; `None` for a memoryless strategy.
    pub fn phase_heading(self, phase: usize) -> Option<String> {
        match self {
            Self::OverIntervals(strategy) => strategy.phase_heading(phase),
            Self::OverCells(_) => None,
        }
    }
}

impl Guide for Rulebook<'_> {
    fn phase_ends(&self) -> Vec<u64> {
        let Self::OverIntervals(strategy) = self else { return Vec::new() };
        let mut played = 0_u64;
        let mut ends = Vec::new();
        for phase in &strategy.opening {
            played = played.saturating_add(phase.moves);
            ends.push(played);
        }
        ends
    }

    fn rules(
        &mut self,
        space: &Space<'_>,
        phase: usize,
        location: LocationId,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<(usize, CellRule)>, Limit> {
        let strategy = match self {
            Self::OverIntervals(strategy) => strategy,
            Self::OverCells(table) => return Ok(table.0[location.0].iter().cloned().enumerate().collect()),
        };
        let mut rules = Vec::new();
        for (index, rule) in strategy.table_of(phase)[location.0].iter().enumerate() {
            if let Some(rule) = over_cell(space, rule, meter)? {
                rules.push((index, rule));
            }
        }
        Ok(rules)
    }
}

fn ids_in<AnyRule>((phase, table): (usize, &Vec<Vec<AnyRule>>)) -> impl Iterator<Item = RuleId> {
    table.iter().enumerate().flat_map(move |(location, rules)| {
        (0..rules.len()).map(move |index| RuleId { phase, location: LocationId(location), index })
    })
}

/// `None` if the rule's interval lies below 0.
fn over_cell(space: &Space<'_>, rule: &Rule, meter: &mut Meter<'_>) -> Result<Option<CellRule>, Limit> {
    let clock = space.clock(ClockId(0));
    let past = |cut: &Cut| HalfSpace::new(&clock.clone().raised(&cut.at.negated()), cut.is_after);
    let mut faces = vec![past(&rule.interval.start)];
    faces.extend(rule.interval.end.as_ref().map(|end| past(end).complement()));
    let action = rule.action.map(|wait| match wait {
        Wait::Until(time) => clock.negated().raised(time),
        Wait::For(delay) => space.constant(delay),
    });
    Ok(space.everything.cut(faces, meter)?.map(|cell| CellRule { cell, action }))
}
