//! What a strategy is: for each location, a move for each interval of clock values.

use crate::function::Interval;
use crate::game::{EdgeId, LocationId};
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
}

/// While the clock is in `interval`, propose `wait` and `edge`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Rule {
    pub interval: Interval,
    pub edge: EdgeId,
    pub wait: Wait,
}

/// For each location, its rules over rising, disjoint intervals.
pub type Table = Vec<Vec<Rule>>;

/// The rule of `rules`, which must rise, that covers `x`.
pub fn rule_at<'a>(rules: &'a [Rule], x: &Rational) -> Option<&'a Rule> {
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
