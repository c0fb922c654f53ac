//! Which of a strategy's rules people are shown, and what they are told about the others.

use std::collections::BTreeSet;

use super::Model;
use super::wording::counted;
use crate::game::{Game, LocationId, Player, distances};
use crate::strategy::{Course, RuleId, Rulebook};

/// How the rules of a [`Listing`] were chosen.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
enum Choice {
    #[default]
    All,
    /// Those that some play from an initial state applies.
    Applied,
    /// Those of the locations that the strategy's edges lead to, whatever the clocks are.
    Connected,
}

/// The rules of a strategy's table.
#[derive(Debug, Clone, Default)]
pub struct Listing {
    /// Phase by phase, and within a phase location by location.
    pub rules: Vec<RuleId>,
    /// How many the strategy has.
    pub total: usize,
    choice: Choice,
}

impl Listing {
    /// All the rules of a game. Of a network, only those for the plays from its start, whose `course` may be known.
    pub(super) fn of(model: &Model, rulebook: Rulebook<'_>, course: Option<&Course>) -> Self {
        let mut rules = rulebook.ids();
        let total = rules.len();
        if model.partial().is_none() {
            return Self { rules, total, choice: Choice::All };
        }
        let (choice, locations) = match course {
            Some(course) => {
                rules.retain(|id| course.rules.contains(id));
                (Choice::Applied, course.locations.clone())
            }
            None => (Choice::Connected, connected(model.game(), rulebook, &rules)),
        };
        let mut ranks = vec![None; model.game.locations.len()];
        for (rank, location) in locations.into_iter().enumerate() {
            ranks[location.0] = Some(rank);
        }
        rules.retain(|id| ranks[id.location.0].is_some());
        rules.sort_by_key(|id| (id.phase, ranks[id.location.0]));
        Self { rules, total, choice }
    }

    /// How many of the strategy's rules it lacks.
    pub fn omitted(&self) -> usize {
        self.total - self.rules.len()
    }

    /// Which rules it has, in words, unless it plainly has them all.
    pub fn note(&self) -> Option<String> {
        let listed = self.rules.len();
        let total = counted(self.total, "rule");
        match self.choice {
            Choice::Connected if listed > 0 => Some(format!(
                "The table has {listed} of its {total}: those of the locations that its moves lead to. Its plays were too many \
                to follow, so some of these may be for clock values that no play comes to."
            )),
            _ if self.omitted() == 0 => None,
            _ if listed == 0 => Some(format!(
                "No table is shown, since its plays from the initial state never come to its {total}."
            )),
            _ => Some(format!(
                "The table has {listed} of its {total}. Its plays from the initial state never come to the rest."
            )),
        }
    }
}

/// The locations that the edges of `rules` and of the environment lead to, the nearest first.
fn connected(game: &Game, rulebook: Rulebook<'_>, rules: &[RuleId]) -> Vec<LocationId> {
    let taken: BTreeSet<_> = rules.iter().filter_map(|&id| rulebook.edge(id)).collect();
    let possible =
        game.edge_ids().filter(|&edge| game.owner(edge) == Player::Environment || taken.contains(&edge));
    let arcs = possible.map(|edge| (game[edge].source.0, game[edge].destination.0));
    let starts = game.initial_locations().into_iter().map(|id| id.0);
    let steps = distances(game.locations.len(), arcs, starts);
    let mut locations: Vec<_> = game.location_ids().filter(|id| steps[id.0].is_some()).collect();
    locations.sort_by_key(|id| steps[id.0]);
    locations
}
