//! Memoryless strategies for games with several clocks: rules over convex cells, with affine delays.

mod checker;
mod from_start;
mod greedy;
mod json;
mod synthesis;

pub use checker::{Assessment, Breach, check};
pub use from_start::synthesize_from;
pub use json::{WrittenCellRule, WrittenCellTable, read_cell_table, written_cell_table};
pub use synthesis::{CheckedCells, synthesize_cells};

use std::collections::BTreeSet;

use super::rules::action_words;
use crate::formats::{Clocks, Spelling};
use crate::game::{Action, EdgeId, Game};
use crate::number::{Rational, Scalar};
use crate::play::State;
use crate::polyhedron::{Affine, Polyhedron};

/// While the clocks are in `cell`, do `action`. Neither reads the height.
#[derive(Debug, Clone)]
pub struct CellRule {
    pub cell: Polyhedron,
    pub action: Action<Affine>,
}

impl CellRule {
    /// What it does with these clock values.
    pub fn action_at(&self, clocks: &[Rational]) -> Action {
        self.action.map(|delay| delay.at(clocks))
    }

    /// "wait until x = 2, then go to B".
    pub fn action_in_words(&self, game: &Game, siblings: &[EdgeId]) -> String {
        action_words(game, siblings, &self.action, |delay| delay_in_words(game, delay))
    }

    /// "for x <= 2, y = 0: wait until x = 2, then go to B".
    pub fn in_words(&self, game: &Game, siblings: &[EdgeId]) -> String {
        format!("{}: {}", self.place(game), self.action_in_words(game, siblings))
    }

    /// "for x <= 2, y = 0", or "everywhere".
    pub fn place(&self, game: &Game) -> String {
        let cell = Clocks(&game.clocks).cell_text(&self.cell, Spelling::Plain);
        if cell.is_empty() { "everywhere".to_owned() } else { format!("for {cell}") }
    }
}

/// "until x = 2" or "3 - 2y", and nothing for no delay.
pub fn delay_in_words(game: &Game, delay: &Affine) -> Option<String> {
    let mut read = game.clocks.iter().zip(&delay.0[1..]).filter(|(_, rate)| !rate.is_zero());
    match (read.next(), read.next()) {
        (None, _) if delay.0[0].is_zero() => None,
        (Some((clock, rate)), None) if rate.negated() == Rational::ONE => {
            Some(format!("until {clock} = {}", delay.0[0]))
        }
        _ => Some(Clocks(&game.clocks).formula_text(delay, Spelling::Plain)),
    }
}

/// For each location, its rules over disjoint cells.
#[derive(Debug, Clone)]
pub struct CellTable(pub Vec<Vec<CellRule>>);

impl CellTable {
    /// The rule that covers `state`.
    pub fn rule(&self, State { location, clocks }: &State) -> Option<&CellRule> {
        self.0[location.0].iter().find(|rule| rule.cell.contains(clocks))
    }

    /// The edges that its rules take.
    pub fn edges(&self) -> BTreeSet<EdgeId> {
        self.0.iter().flatten().filter_map(|rule| rule.action.edge()).collect()
    }
}
