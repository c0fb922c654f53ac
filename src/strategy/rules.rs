//! What a strategy is: for each location, a move for each interval of clock values.

use std::collections::BTreeSet;

use crate::formats::edge_caption;
use crate::function::Interval;
use crate::game::{Action, EdgeId, Game, LocationId};
use crate::number::{Rational, Scalar};

/// The delay that a rule proposes.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Wait {
    /// Until the clock has this value.
    Until(Rational),
    /// For this long.
    For(Rational),
}

impl Wait {
    /// The delay from clock value `x`. It is negative if `x` is past an `Until`.
    pub fn delay_from(&self, x: &Rational) -> Rational {
        match self {
            Self::Until(time) => time.minus(x),
            Self::For(delay) => delay.clone(),
        }
    }

    /// "until x = 2", or with no `clock` "until 2"; or the delay, unless that is 0.
    pub fn in_words(&self, clock: Option<&str>) -> Option<String> {
        match self {
            Self::Until(time) => {
                Some(clock.map_or_else(|| format!("until {time}"), |clock| format!("until {clock} = {time}")))
            }
            Self::For(delay) => (!delay.is_zero()).then(|| delay.to_string()),
        }
    }
}

/// While the clock is in `interval`, do `action`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Rule {
    pub interval: Interval,
    pub action: Action<Wait>,
}

/// An action in words, with its delay as `wait` words it: "wait until x = 4/3, then go to B". No words mean
/// no delay. Where several of `siblings` lead to the same place, it says which edge.
pub fn action_words<Delay>(
    game: &Game,
    siblings: &[EdgeId],
    action: &Action<Delay>,
    wait: impl FnOnce(&Delay) -> Option<String>,
) -> String {
    let Action::Take(edge, delay) = action else { return "sit still until the environment moves".to_owned() };
    let destination = game[*edge].destination;
    let is_ambiguous = siblings.iter().any(|other| {
        other != edge && game[*other].destination == destination && !game.is_interruption(*other)
    });
    let step = match game.move_names.get(edge.0) {
        Some(_) if is_ambiguous => format!("take {}", edge_caption(game, *edge)),
        Some(name) => format!("take {name}"),
        None if is_ambiguous => format!("go to {}", edge_caption(game, *edge)),
        None => format!("go to {}", game[destination].name),
    };
    // Many rules can name one place, so a name of any length would make the table of any size.
    const LONGEST: usize = 1000;
    let step = step
        .char_indices()
        .nth(LONGEST)
        .map_or_else(|| step.clone(), |(end, _)| format!("{}…", &step[..end]));
    wait(delay).map_or_else(|| format!("{step} at once"), |wait| format!("wait {wait}, then {step}"))
}

impl Rule {
    pub fn take(interval: Interval, edge: EdgeId, wait: Wait) -> Self {
        Self { interval, action: Action::Take(edge, wait) }
    }

    /// What it does at clock value `x`.
    pub fn action_at(&self, x: &Rational) -> Action {
        self.action.map(|wait| wait.delay_from(x))
    }

    /// "for x in [0, 4/3): wait until x = 4/3, then go to B".
    pub fn in_words(&self, game: &Game, siblings: &[EdgeId]) -> String {
        let clock = &game.clocks[0];
        let action = action_words(game, siblings, &self.action, |wait| wait.in_words(Some(clock)));
        format!("for {}: {action}", self.interval.describe(clock))
    }
}

/// For each location, its rules over rising, disjoint intervals.
pub type Table = Vec<Vec<Rule>>;

/// Whether the rules' intervals are disjoint, and in order.
pub(super) fn are_rising(rules: &[Rule]) -> bool {
    rules.is_sorted_by(|left, right| left.interval.precedes(&right.interval))
}

/// The rule of `rules`, which must rise, that covers `x`.
pub fn rule_at<'a>(rules: &'a [Rule], x: &Rational) -> Option<&'a Rule> {
    debug_assert!(are_rising(rules), "the rules do not rise");
    let beyond = rules.partition_point(|rule| !rule.interval.start.follows(x));
    rules[..beyond].last().filter(|rule| rule.interval.contains(x))
}

/// A table that is in force for `moves` moves of the play, counting both players'.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Phase {
    pub moves: u64,
    pub table: Table,
}

/// The controller's strategy: the `opening` phases in turn, then `table` for ever.
/// It is memoryless when there is no opening.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Strategy {
    pub opening: Vec<Phase>,
    pub table: Table,
}

impl Strategy {
    pub fn memoryless(table: Table) -> Self {
        Self { opening: Vec::new(), table }
    }

    /// Every table, in the order of play.
    pub fn tables(&self) -> impl Iterator<Item = &Table> {
        self.opening.iter().map(|phase| &phase.table).chain([&self.table])
    }

    /// The table of a phase. The last phase comes after the opening.
    pub fn table_of(&self, phase: usize) -> &Table {
        self.opening.get(phase).map_or(&self.table, |phase| &phase.table)
    }

    /// The edges that its rules take.
    pub fn edges(&self) -> BTreeSet<EdgeId> {
        self.tables().flatten().flatten().filter_map(|rule| rule.action.edge()).collect()
    }

    /// Whether each table has rising rules for every location of `game`, and only its edges.
    pub fn fits(&self, game: &Game) -> bool {
        let fit = |rules: &Vec<Rule>| {
            are_rising(rules)
                && rules.iter().filter_map(|rule| rule.action.edge()).all(|edge| edge.0 < game.edges.len())
        };
        self.tables().all(|table| table.len() == game.locations.len() && table.iter().all(fit))
    }

    /// When the table with this index is in force, in words; `None` for a memoryless strategy.
    pub fn phase_heading(&self, phase: usize) -> Option<String> {
        let length = self
            .opening
            .get(phase)
            .map(|it| if it.moves == 1 { "move".to_owned() } else { format!("{} moves", it.moves) });
        match length {
            Some(length) => {
                Some(format!("For the {} {length} of the play", if phase == 0 { "first" } else { "next" }))
            }
            None => (phase > 0).then(|| "From then on".to_owned()),
        }
    }

    /// The rule for clock value `x` at `location`, after `played` moves.
    pub fn rule(&self, mut played: u64, location: LocationId, x: &Rational) -> Option<&Rule> {
        let in_force = self.opening.iter().find(|phase| {
            let lasts = played < phase.moves;
            played = played.saturating_sub(phase.moves);
            lasts
        });
        rule_at(&in_force.map_or(&self.table, |phase| &phase.table)[location.0], x)
    }
}
