//! Strategy files.

use std::collections::{BTreeMap, HashMap};

use serde::{Deserialize, Serialize};

use super::edges::displaced_edges;
use super::{Phase, Rule, Strategy, Table, Wait, WrittenEdge};
use crate::function::{Cut, Interval};
use crate::game::{EdgeId, Game, Role};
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

/// Rules by the name of their location.
pub type WrittenTable = BTreeMap<String, Vec<WrittenRule>>;

/// One phase of a strategy with a counter.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct WrittenPhase {
    /// How many moves, by either player, it lasts. The last phase has no end.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub moves: Option<Rational>,
    /// Its rules, by the name of their location.
    pub rules: WrittenTable,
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
    phases: Option<Vec<WrittenPhase>>,
    game_edges: Option<Vec<WrittenEdge>>,
}

#[doc(hidden)]
impl From<&Rule> for WrittenRule {
    fn from(Rule { interval, edge, wait }: &Rule) -> Self {
        let (until, delay) = match wait.clone() {
            Wait::Until(time) => (Some(time), None),
            Wait::For(delay) => (None, Some(delay)),
        };
        let (from, from_closed) = (interval.start.at.clone(), !interval.start.is_after);
        let to = interval.end.as_ref().map_or(Extended::Infinity, |end| Extended::Finite(end.at.clone()));
        Self {
            from,
            from_closed,
            to,
            to_closed: interval.end.as_ref().is_some_and(|end| end.is_after),
            edge: edge.0,
            until,
            delay,
        }
    }
}

impl WrittenRule {
    pub(crate) fn read(&self, game: &Game) -> Result<Rule, String> {
        let start = Cut { at: self.from.clone(), is_after: !self.from_closed };
        let end = self.to.finite().map(|to| Cut { at: to.clone(), is_after: self.to_closed });
        let interval = Interval::new(start, end)
            .filter(|_| self.to != Extended::MinusInfinity)
            .ok_or("its interval is empty")?;
        let wait = match (&self.until, &self.delay) {
            (Some(time), None) => Wait::Until(time.clone()),
            (None, Some(delay)) => Wait::For(delay.clone()),
            _ => return Err("it needs exactly one of `until` and `for`".into()),
        };
        if self.edge >= game.edges.len() {
            return Err(format!(
                "there is no edge {}; the game's {} edges count from 0",
                self.edge,
                game.edges.len()
            ));
        }
        Ok(Rule { interval, edge: EdgeId(self.edge), wait })
    }
}

/// The rules of every location that `owner` owns.
pub fn written_table(game: &Game, table: &Table, owner: &Role) -> WrittenTable {
    let owned = game.locations.iter().zip(table).filter(|(location, _)| location.role == *owner);
    owned
        .map(|(location, rules)| (location.name.clone(), rules.iter().map(WrittenRule::from).collect()))
        .collect()
}

fn read_table(game: &Game, written: &WrittenTable, problems: &mut Vec<String>) -> Table {
    let indices: HashMap<&str, usize> =
        game.locations.iter().map(|location| location.name.as_str()).zip(0..).collect();
    let mut table = vec![Vec::new(); game.locations.len()];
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
            match rule.read(game) {
                Ok(rule) => table[index].push(rule),
                Err(problem) => problems.push(format!("rule {number} of `{shown}`: {problem}")),
            }
        }
        table[index].sort_by(|left: &Rule, right| left.interval.start.cmp(&right.interval.start));
        let overlaps =
            table[index].windows(2).filter(|pair| pair[0].interval.intersection(&pair[1].interval).is_some());
        problems.extend(overlaps.map(|pair| {
            format!("the rules of `{shown}` for {} and {} overlap", pair[0].interval, pair[1].interval)
        }));
    }
    table
}

impl StrategyFile {
    /// The strategy, or everything that keeps it from being one for `game`.
    pub fn read(&self, game: &Game) -> Result<Strategy, Vec<String>> {
        if let Some(format) = self.format.as_ref().filter(|format| **format != Rational::ONE) {
            return Err(vec![format!("it has format {format}, and this version of rptg reads format 1")]);
        }
        let (opening, last) = match (self.memory, &self.rules, self.phases.as_deref()) {
            (Memory::None, Some(rules), None) => (&[][..], rules),
            (Memory::Counter, None, Some([opening @ .., last])) => (opening, &last.rules),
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
        let mut strategy = Strategy::memoryless(read_table(game, last, &mut problems));
        for (number, phase) in opening.iter().enumerate() {
            match phase.moves.as_ref().and_then(Rational::to_integer).and_then(|moves| moves.try_into().ok())
            {
                Some(moves) => strategy
                    .opening
                    .push(Phase { moves, table: read_table(game, &phase.rules, &mut problems) }),
                None => problems
                    .push(format!("phase {number} needs a whole number of `moves`; only the last has none")),
            }
        }
        problems.extend(self.game_edges.iter().flat_map(|written| displaced_edges(game, &strategy, written)));
        if problems.is_empty() { Ok(strategy) } else { Err(problems) }
    }
}
