//! Strategy files.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use serde::{Deserialize, Serialize};

use super::cells::{CellTable, WrittenCellTable, read_cell_table};
use super::edges::{displaced_edges, new_numbers};
use super::{Passages, Phase, Rule, Strategy, Table, Wait, WrittenEdge};
use crate::budget::{Limit, Meter};
use crate::function::{Cut, Interval};
use crate::game::{Action, EdgeId, Game, LocationId, OneClock, Role};
use crate::number::{Extended, Rational};
use crate::syntax::{nearest, shortened};

/// A rule as a file has it: while the clock is in the interval, propose the wait and the edge.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[non_exhaustive]
pub struct WrittenRule {
    /// The interval's left end.
    pub from: Rational,
    /// Whether the interval includes `from`.
    pub from_closed: bool,
    /// The interval's right end.
    pub to: Extended,
    /// Whether the interval includes `to`.
    pub to_closed: bool,
    /// The edge, counting the game's edge statements from 0.
    pub edge: usize,
    /// The clock value to wait for, unless `delay` is given.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub until: Option<Rational>,
    /// The delay to propose, unless `until` is given.
    #[serde(default, rename = "for", skip_serializing_if = "Option::is_none")]
    pub delay: Option<Rational>,
}

/// Clock values, as a file has them.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[non_exhaustive]
pub struct WrittenInterval {
    /// The left end.
    pub from: Rational,
    /// Whether it includes `from`.
    pub from_closed: bool,
    /// The right end.
    pub to: Extended,
    /// Whether it includes `to`.
    pub to_closed: bool,
}

/// Rules by the name of their location.
pub type WrittenTable = BTreeMap<String, Vec<WrittenRule>>;

/// Where the controller sits still, by the name of the location.
pub type WrittenStillness = BTreeMap<String, Vec<WrittenInterval>>;

/// One phase of a strategy with a counter.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct WrittenPhase {
    /// How many moves, by either player, it lasts. The last phase has no end.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub moves: Option<Rational>,
    /// Its rules, by the name of their location.
    pub rules: WrittenTable,
    /// Where it sits still instead, by the name of the location.
    #[serde(default, rename = "sitStill", skip_serializing_if = "BTreeMap::is_empty")]
    pub sit_still: WrittenStillness,
}

/// What a strategy remembers.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Memory {
    /// Nothing: the strategy has `rules`.
    #[default]
    None,
    /// The number of moves so far: the strategy has `phases`.
    Counter,
}

/// The part of a strategy file that says how to play. Other fields are left unread.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct StrategyFile {
    format: Option<Rational>,
    #[serde(default)]
    memory: Memory,
    rules: Option<WrittenTable>,
    #[serde(default)]
    sit_still: WrittenStillness,
    phases: Option<Vec<WrittenPhase>>,
    cell_rules: Option<WrittenCellTable>,
    game_edges: Option<Vec<WrittenEdge>>,
}

impl WrittenInterval {
    pub(crate) fn of(Interval { start, end }: &Interval) -> Self {
        Self {
            from: start.at.clone(),
            from_closed: !start.is_after,
            to: end.as_ref().map_or(Extended::Infinity, |end| Extended::Finite(end.at.clone())),
            to_closed: end.as_ref().is_some_and(|end| end.is_after),
        }
    }

    fn read(&self) -> Result<Interval, String> {
        let start = Cut { at: self.from.clone(), is_after: !self.from_closed };
        let end = self.to.finite().map(|to| Cut { at: to.clone(), is_after: self.to_closed });
        let interval = Interval::new(start, end).filter(|_| self.to != Extended::MinusInfinity);
        interval.ok_or_else(|| "its interval is empty".to_owned())
    }
}

impl WrittenRule {
    /// `None` for a rule that sits still.
    pub(crate) fn of(rule: &Rule) -> Option<Self> {
        let Action::Take(edge, wait) = &rule.action else { return None };
        let (until, delay) = match wait.clone() {
            Wait::Until(time) => (Some(time), None),
            Wait::For(delay) => (None, Some(delay)),
        };
        let WrittenInterval { from, from_closed, to, to_closed } = WrittenInterval::of(&rule.interval);
        Some(Self { from, from_closed, to, to_closed, edge: edge.0, until, delay })
    }

    fn read(&self, game: &Game) -> Result<Rule, String> {
        let Self { from, from_closed, to, to_closed, edge, until, delay } = self.clone();
        let interval = WrittenInterval { from, from_closed, to, to_closed }.read()?;
        let wait = match (until, delay) {
            (Some(time), None) => Wait::Until(time),
            (None, Some(delay)) => Wait::For(delay),
            _ => return Err("it needs exactly one of `until` and `for`".into()),
        };
        Ok(Rule::take(interval, existing_edge(game, edge)?, wait))
    }
}

pub(super) fn existing_edge(game: &Game, edge: usize) -> Result<EdgeId, String> {
    if edge >= game.edges.len() {
        return Err(format!("there is no edge {edge}; the game's {} edges count from 0", game.edges.len()));
    }
    Ok(EdgeId(edge))
}

/// The rules that take an edge, of every location that `owner` owns.
pub fn written_table(game: &Game, table: &Table, owner: &Role) -> WrittenTable {
    let owned = game.locations.iter().zip(table).filter(|(location, _)| location.role == *owner);
    owned
        .map(|(location, rules)| (location.name.clone(), rules.iter().filter_map(WrittenRule::of).collect()))
        .collect()
}

/// The other rules.
pub fn written_stillness(game: &Game, table: &Table) -> WrittenStillness {
    let each = game.locations.iter().zip(table).filter_map(|(location, rules)| {
        let still = rules.iter().filter(|rule| rule.action == Action::SitStill);
        let intervals: Vec<_> = still.map(|rule| WrittenInterval::of(&rule.interval)).collect();
        (!intervals.is_empty()).then(|| (location.name.clone(), intervals))
    });
    each.collect()
}

/// For each location, what `read` makes of the items written under its name. `item` names one in a problem.
pub(super) fn by_location<Written, Read>(
    game: &Game,
    (item, written): (&str, &BTreeMap<String, Vec<Written>>),
    problems: &mut Vec<String>,
    mut read: impl FnMut(&Written) -> Result<Read, String>,
) -> Vec<Vec<Read>> {
    let indices: HashMap<&str, usize> =
        game.locations.iter().map(|location| location.name.as_str()).zip(0..).collect();
    let mut table: Vec<Vec<Read>> = game.locations.iter().map(|_| Vec::new()).collect();
    for (name, rules) in written {
        let shown = shortened(name);
        let Some(&index) = indices.get(name.as_str()) else {
            let names = game
                .locations
                .iter()
                .map(|location| location.name.as_str())
                .take_while(|_| problems.len() < 10);
            let guess =
                nearest(name, names).map_or_else(String::new, |guess| format!("; did you mean `{guess}`?"));
            problems.push(format!("the game has no location `{shown}`{guess}"));
            continue;
        };
        if game.locations[index].role != Role::Controller && !rules.is_empty() {
            problems.push(format!("`{shown}` is not the controller's, so it cannot have rules"));
        }
        for (number, rule) in rules.iter().enumerate() {
            match read(rule) {
                Ok(rule) => table[index].push(rule),
                Err(problem) => problems.push(format!("{item} {number} of `{shown}`: {problem}")),
            }
        }
    }
    table
}

fn read_table(
    game: &Game,
    written: &WrittenTable,
    still: &WrittenStillness,
    problems: &mut Vec<String>,
) -> Table {
    let mut table = by_location(game, ("rule", written), problems, |rule| rule.read(game));
    let sit_still =
        |written: &WrittenInterval| Ok(Rule { interval: written.read()?, action: Action::SitStill });
    let still = by_location(game, ("`sitStill` interval", still), problems, sit_still);
    for ((rules, still), location) in table.iter_mut().zip(still).zip(&game.locations) {
        rules.extend(still);
        rules.sort_by(|left, right| left.interval.start.cmp(&right.interval.start));
        let overlaps =
            rules.windows(2).filter(|pair| pair[0].interval.intersection(&pair[1].interval).is_some());
        problems.extend(overlaps.map(|pair| {
            let shown = shortened(&location.name);
            format!("the rules of `{shown}` for {} and {} overlap", pair[0].interval, pair[1].interval)
        }));
    }
    table
}

impl StrategyFile {
    /// Makes it a strategy for `game`, which may be another unfolding of the network than the one it was made for. The
    /// rules for states and moves that `game` lacks are left out. Returns one of its states that has lost a rule so.
    pub fn renumber(&mut self, game: &Game, passages: &Passages) -> Option<String> {
        let numbers = new_numbers(game, self.game_edges.as_deref()?, passages);
        // A strategy that shares no edge with the game is for another model, and is left to be refused.
        if numbers.is_empty() {
            return None;
        }
        // An earlier release had rules for some of the passages in which there is nothing to choose.
        let needs_rules = |id: &LocationId| !passages.contains_key(id) || game[*id].role == Role::Controller;
        let names: HashSet<_> =
            game.location_ids().filter(needs_rules).map(|id| game[id].name.as_str()).collect();
        let unmatched = self.game_edges.take()?.into_iter().filter(|old| !numbers.contains_key(&old.edge));
        let bereft = unmatched.map(|old| old.source).find(|source| names.contains(source.as_str()));
        let renumber = |edge: &mut usize| numbers.get(edge).map(|new| *edge = new.0).is_some();
        let phases =
            self.phases.iter_mut().flatten().map(|phase| (Some(&mut phase.rules), &mut phase.sit_still));
        for (table, still) in phases.chain([(self.rules.as_mut(), &mut self.sit_still)]) {
            still.retain(|name, _| names.contains(name.as_str()));
            let Some(table) = table else { continue };
            table.retain(|name, _| names.contains(name.as_str()));
            table.values_mut().for_each(|rules| rules.retain_mut(|rule| renumber(&mut rule.edge)));
        }
        if let Some(table) = &mut self.cell_rules {
            table.retain(|name, _| names.contains(name.as_str()));
            table
                .values_mut()
                .for_each(|rules| rules.retain_mut(|rule| rule.edge.as_mut().is_none_or(renumber)));
        }
        bereft
    }

    fn check_format(&self) -> Result<(), Vec<String>> {
        match self.format.as_ref().filter(|format| **format != Rational::ONE) {
            Some(format) => {
                Err(vec![format!("it has format {format}, and this version of rptg reads format 1")])
            }
            None => Ok(()),
        }
    }

    /// `strategy`, unless there are `problems`, or one of the edges that it takes has moved.
    fn accept<Read>(
        &self,
        game: &Game,
        strategy: Read,
        taken: BTreeSet<EdgeId>,
        mut problems: Vec<String>,
    ) -> Result<Read, Vec<String>> {
        problems.extend(
            self.game_edges.as_ref().map_or_else(Vec::new, |written| displaced_edges(game, taken, written)),
        );
        if problems.is_empty() { Ok(strategy) } else { Err(problems) }
    }

    /// The table, unless the budget runs out; or everything that keeps it from being one for a game with several clocks.
    pub fn read_cells(
        &self,
        game: &Game,
        meter: &mut Meter<'_>,
    ) -> Result<Result<CellTable, Limit>, Vec<String>> {
        self.check_format()?;
        let is_plain = self.memory == Memory::None
            && self.rules.is_none()
            && self.phases.is_none()
            && self.sit_still.is_empty();
        let Some(written) = self.cell_rules.as_ref().filter(|_| is_plain) else {
            return Err(vec![
                "the game has several clocks, so it needs `cellRules`, and no rules over intervals".into(),
            ]);
        };
        let mut problems = Vec::new();
        let table = read_cell_table(game, written, &mut problems, meter);
        let taken = table.as_ref().map(CellTable::edges).unwrap_or_default();
        self.accept(game, table, taken, problems)
    }

    /// The strategy, or everything that keeps it from being one for `game`.
    pub fn read(&self, game: OneClock<'_>) -> Result<Strategy, Vec<String>> {
        self.check_format()?;
        let game = &*game;
        let (opening, last, still) = match (self.memory, &self.rules, self.phases.as_deref()) {
            (Memory::None, Some(rules), None) => (&[][..], rules, &self.sit_still),
            (Memory::Counter, None, Some([opening @ .., last])) => (opening, &last.rules, &last.sit_still),
            (_, None, None) if self.cell_rules.is_some() => {
                return Err(vec!["its `cellRules` are for several clocks, and the game has one".into()]);
            }
            _ => {
                return Err(vec![
                    "it needs `rules`, or else `\"memory\": \"counter\"` and a list of `phases`".into(),
                ]);
            }
        };
        if opening.len().saturating_mul(game.locations.len()) > 5_000_000 {
            return Err(vec!["it is past the limit of 5,000,000 for phases times locations".into()]);
        }
        let mut problems = Vec::new();
        let mut strategy = Strategy::memoryless(read_table(game, last, still, &mut problems));
        for (number, phase) in opening.iter().enumerate() {
            match phase.moves.as_ref().and_then(Rational::to_integer).and_then(|moves| moves.try_into().ok())
            {
                Some(moves) => strategy.opening.push(Phase {
                    moves,
                    table: read_table(game, &phase.rules, &phase.sit_still, &mut problems),
                }),
                None => problems
                    .push(format!("phase {number} needs a whole number of `moves`; only the last has none")),
            }
        }
        let taken = strategy.edges();
        self.accept(game, strategy, taken, problems)
    }
}
