//! Cell rules in strategy files.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{CellRule, CellTable};
use crate::budget::{Limit, Meter};
use crate::formats::{Clocks, Condition, Formula};
use crate::game::{Action, Game, Role, Space};
use crate::polyhedron::{Affine, HalfSpace};
use crate::strategy::json::{by_location, existing_edge};
use crate::syntax::{Report, shortened};

/// A rule for several clocks, as a file has it: while all the conditions hold, propose the delay and the edge, or else
/// sit still.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[non_exhaustive]
pub struct WrittenCellRule {
    /// The cell is where all of these hold.
    #[serde(rename = "where")]
    pub conditions: Vec<Condition>,
    /// The edge, counting the game's edge statements from 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub edge: Option<usize>,
    /// The delay to propose.
    #[serde(default, rename = "for", skip_serializing_if = "Option::is_none")]
    pub delay: Option<Formula>,
    /// Whether it lets time run out, in place of an edge and a delay.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub sit_still: bool,
}

/// Rules by the name of their location.
pub type WrittenCellTable = BTreeMap<String, Vec<WrittenCellRule>>;

impl WrittenCellRule {
    fn of(game: &Game, CellRule { cell, action }: &CellRule) -> Self {
        let clocks = Clocks(&game.clocks);
        let delay = if let Action::Take(_, delay) = action { Some(clocks.formula(delay)) } else { None };
        Self {
            conditions: clocks.conditions(cell),
            edge: action.edge().map(|edge| edge.0),
            sit_still: delay.is_none(),
            delay,
        }
    }

    fn read(&self, game: &Game) -> Result<(Vec<HalfSpace>, Action<Affine>), String> {
        let clocks = Clocks(&game.clocks);
        let action = match (self.edge, &self.delay, self.sit_still) {
            (Some(edge), Some(delay), false) => {
                Action::Take(existing_edge(game, edge)?, clocks.read_formula(delay)?)
            }
            (None, None, true) => Action::SitStill,
            _ => return Err("it needs `edge` and `for`, or else `\"sitStill\": true`".into()),
        };
        let faces: Result<Vec<_>, _> =
            self.conditions.iter().map(|condition| clocks.read_condition(condition)).collect();
        Ok((faces?.concat(), action))
    }
}

/// The rules of every location that the controller owns.
pub fn written_cell_table(game: &Game, table: &CellTable) -> WrittenCellTable {
    let owned = game.locations.iter().zip(&table.0).filter(|(location, _)| location.role == Role::Controller);
    owned
        .map(|(location, rules)| {
            (location.name.clone(), rules.iter().map(|rule| WrittenCellRule::of(game, rule)).collect())
        })
        .collect()
}

/// The table. What keeps it from being one for `game` is added to `problems`.
pub fn read_cell_table(
    game: &Game,
    written: &WrittenCellTable,
    problems: &mut Vec<String>,
    meter: &mut Meter<'_>,
) -> Result<CellTable, Limit> {
    let (everything, mut table, mut held) = (Space::at(game, &game.delta).everything, Vec::new(), 0);
    let read = by_location(game, ("rule", written), problems, |rule| rule.read(game));
    // A rule that was left out would shift the numbers of those after it.
    let is_whole = problems.is_empty();
    for (location, read) in game.locations.iter().zip(read) {
        let (name, mut rules) = (shortened(&location.name), Vec::<(usize, CellRule)>::new());
        for (number, (faces, action)) in read.into_iter().enumerate().filter(|_| is_whole) {
            let Some(cell) = everything.cut(faces, meter)? else {
                problems.push(format!("rule {number} of `{name}`: its conditions hold nowhere"));
                continue;
            };
            for (earlier, other) in &rules {
                if let Some(common) = cell.intersection(&other.cell, meter)?
                    && problems.len() < Report::CAPACITY
                {
                    let state = game.valuation_text(&common.sample());
                    problems.push(format!("rules {earlier} and {number} of `{name}` overlap, as at {state}"));
                }
            }
            held += cell.size();
            meter.hold(held)?;
            rules.push((number, CellRule { cell, action }));
        }
        table.push(rules.into_iter().map(|(_, rule)| rule).collect());
    }
    Ok(CellTable(table))
}
