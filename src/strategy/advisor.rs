//! Both players' best moves in a play of a one-clock game, and what any other move loses.

use super::choice::Chooser;
use super::{Checked, Goal, Replies, Rule, rule_at, synthesize};
use crate::budget::{Budget, Limit, Meter};
use crate::function::Function;
use crate::game::{OneClock, Role, distances};
use crate::number::{Extended, Extremum, Rational, Scalar};
use crate::play::{Play, Proposal, State, Turn};
use crate::solve::{Arena, Move, solve};

pub struct Advisor {
    arena: Arena,
    values: Vec<Function>,
    tolerance: Rational,
    /// Without one, the controller's moves are each the best, but need not lead to a target.
    pub checked: Option<Checked>,
    replies: Replies,
    /// Where every move loses, the controller tries what would work without perturbation.
    unperturbed: Vec<Function>,
    steps_to_target: Vec<Option<usize>>,
}

impl Advisor {
    /// `values` are the game's optimal costs.
    pub fn new(game: OneClock<'_>, values: &[Function], goal: &Goal, budget: Budget) -> Result<Self, Limit> {
        let checked = synthesize(game, values, goal, &mut Meter::new(budget)).ok();
        let meter = &mut Meter::new(budget);
        let arena = Arena::new(game, &game.delta, meter)?;
        let tolerance = goal.epsilon.over(&10.into());
        let guarantees = checked.as_ref().map_or(values, |checked| &checked.guarantees);
        let replies = Replies::new(&arena, values, guarantees, &goal.epsilon);
        let targets = game.location_ids().filter(|&id| game[id].is_target()).map(|id| id.0);
        let steps_to_target = distances(values.len(), arena.arcs().map(|(from, to)| (to, from)), targets);
        let unperturbed = solve(game, &Rational::ZERO, meter).values;
        Ok(Self { arena, values: values.to_vec(), tolerance, checked, replies, unperturbed, steps_to_target })
    }

    pub fn value(&self, state: &State) -> Extended {
        self.values[state.location.0].at(&state.clocks[0])
    }

    /// The owner's best move, unless the play is over.
    pub fn proposal(&self, play: &Play<'_>) -> Option<Proposal> {
        let State { location, clocks } = &play.state;
        let follow = |rule: &Rule| Proposal { edge: rule.edge, delay: rule.wait.delay_from(&clocks[0]) };
        if play.game[*location].role == Role::Environment {
            return rule_at(&self.replies.moves[location.0], &clocks[0]).map(follow);
        }
        let planned = self.planned(self.moves_on_plan(play), &play.state).map(follow);
        planned.or_else(|| rule_at(&self.hopeful_rules(&play.state), &clocks[0]).map(follow)).or_else(|| {
            let legal = play.options().filter_map(|(edge, delays)| {
                Some(Proposal { edge, delay: delays.intervals().first()?.sample() })
            });
            legal
                .min_by_key(|it| self.steps_to_target[play.game[it.edge].destination.0].unwrap_or(usize::MAX))
        })
    }

    fn planned(&self, played: u64, state: &State) -> Option<&Rule> {
        self.checked.as_ref()?.strategy.rule(played, state.location, &state.clocks[0])
    }

    /// The strategy's counter: it starts afresh after each move that was not the strategy's own.
    fn moves_on_plan(&self, play: &Play<'_>) -> u64 {
        play.turns.iter().fold(0, |played, Turn { from, proposal, .. }| {
            let rule = self.planned(played, from);
            let obeyed = rule.is_some_and(|rule| {
                rule.edge == proposal.edge && rule.wait.delay_from(&from.clocks[0]) == proposal.delay
            });
            let is_winning = self.value(from) < Extended::Infinity;
            if obeyed || (is_winning && play.game[from.location].role == Role::Environment) {
                played + 1
            } else {
                0
            }
        })
    }

    fn hopeful_rules(&self, state: &State) -> Vec<Rule> {
        let (node, is_lost) = (&self.arena.nodes[state.location.0], self.value(state) == Extended::Infinity);
        let worth = |option: &Move<Rational>| match is_lost {
            true => option.crossing(&self.unperturbed).restricted(&option.firing_times, Extended::Infinity),
            false => self.arena.firing(node, option, Extremum::Min, &self.values),
        };
        Chooser { aim: Extremum::Min, tolerance: &self.tolerance, far: &Rational::ZERO }
            .among(node, worth)
            .rules
    }

    /// The environment's worst perturbation of a legal proposal.
    pub fn shift(&self, state: &State, proposal: &Proposal) -> Rational {
        let time = state.clocks[0].plus(&proposal.delay);
        let shifts = &self.replies.shifts;
        let rules = shifts
            .binary_search_by_key(&proposal.edge, |rules| rules[0].edge)
            .ok()
            .map(|index| &shifts[index]);
        rules
            .and_then(|rules| rule_at(rules, &time))
            .map_or(Rational::ZERO, |rule| rule.wait.delay_from(&time))
    }

    /// What the turn's proposal lost its owner, and what its shift lost the environment, against the best.
    pub fn losses(&self, turn: &Turn, next: &State) -> [Extended; 2] {
        let (before, after) = (self.value(&turn.from), self.value(next).plus(&turn.cost));
        let node = &self.arena.nodes[turn.from.location.0];
        match node.moves.iter().find(|option| option.edge == turn.proposal.edge) {
            Some(option) if node.aim == Some(Extremum::Min) => {
                let delay = &turn.proposal.delay;
                let firing = self.arena.firing(node, option, Extremum::Min, &self.values);
                let proposed = firing.at(&turn.from.clocks[0].plus(delay)).plus(&node.price.times(delay));
                [proposed.excess_over(&before), proposed.excess_over(&after)]
            }
            _ => [before.excess_over(&after), Extended::Finite(Rational::ZERO)],
        }
    }
}
