//! Both players' best moves in a play, and what any other move loses.

use std::sync::Arc;

use super::cells::{CellTable, synthesize_cells, synthesize_from};
use super::choice::pay_for_choosing;
use super::{
    Checked, Chooser, Costs, Goal, Outlook, Shortfall, Strategy, attainable, is_goal_out_of_reach, synthesize,
};
use crate::budget::{Budget, Limit, Meter};
use crate::function::Function;
use crate::game::{Action, Game, OneClock, Role, Space};
use crate::number::{Extended, Extremum, Rational, Scalar};
use crate::play::{Play, Reply, State, Turn};
use crate::polyhedron::Union;
use crate::solve::polyhedral::{self, Question};
use crate::solve::solve;

/// A checked strategy of the controller.
pub enum Plan {
    OverIntervals(Strategy),
    OverCells(CellTable),
}

impl Plan {
    /// Its action at `state` after `played` moves, if it has a rule there.
    pub fn action(&self, played: u64, state @ State { location, clocks }: &State) -> Option<Action> {
        match self {
            Self::OverIntervals(strategy) => {
                strategy.rule(played, *location, &clocks[0]).map(|rule| rule.action_at(&clocks[0]))
            }
            Self::OverCells(table) => table.rule(state).map(|rule| rule.action_at(clocks)),
        }
    }
}

pub struct Advisor {
    values: Costs,
    /// With what it guarantees. Without one, the controller's moves are each the best, but need not lead to a target.
    pub plan: Option<(Plan, Costs)>,
    /// Where every move loses, the controller tries what would work without perturbation.
    unperturbed: Costs,
    tolerance: Rational,
    steps_to_target: Vec<Option<usize>>,
    budget: Budget,
}

impl Advisor {
    /// `values` are the game's optimal costs. With no `goal` it looks for no strategy.
    pub fn for_one_clock(
        game: OneClock<'_>,
        values: Arc<[Function]>,
        goal: Option<&Goal>,
        budget: Budget,
    ) -> Self {
        let checked = goal.and_then(|goal| {
            let meter = &mut Meter::new(budget);
            let attainable = attainable(game, &values, meter).ok()?;
            synthesize(game, attainable.as_ref().map_or(&values, |it| &it.values[..]), goal, meter).ok()
        });
        let plan = checked.map(|Checked { strategy, guarantees }| {
            (Plan::OverIntervals(strategy), Costs::Functions(guarantees.into()))
        });
        let unperturbed =
            game.delta.is_positive().then(|| solve(game, &Rational::ZERO, &mut Meter::new(budget)).values);
        let unperturbed = Costs::Functions(unperturbed.map_or_else(|| values.clone(), Arc::from));
        Self::new(&game, Costs::Functions(values), plan, unperturbed, goal, budget)
    }

    /// `values` are the epigraphs of the game's optimal costs in `scope`.
    pub fn for_several_clocks(
        game: &Game,
        (scope, values): (Question<'_>, &Arc<[Union]>),
        goal: Option<&Goal>,
        budget: Budget,
    ) -> Self {
        let checked = goal.and_then(|goal| {
            let outcome = synthesize_cells(game, (scope, values), goal, &mut Meter::new(budget));
            let (Err(Shortfall::Budget(_)), Question::From(locations, clocks, _)) = (&outcome, scope) else {
                return outcome.ok();
            };
            let starts: Vec<_> =
                locations.iter().map(|&location| State { location, clocks: clocks.to_vec() }).collect();
            synthesize_from(game, &starts, (scope, values), goal, &mut Meter::new(budget)).ok()
        });
        let plan = checked.map(|it| (Plan::OverCells(it.table), Costs::Surfaces(it.guarantees.into())));
        let unperturbed = game.delta.is_positive().then(|| {
            // These only make a lost play look sensible, which is not worth a long wait.
            let meter = &mut Meter::new(Budget { work: budget.work / 10, ..budget });
            polyhedral::solve(Space::at(game, &Rational::ZERO), scope, meter).upper
        });
        let unperturbed = Costs::Surfaces(unperturbed.unwrap_or_else(|| values.clone()));
        Self::new(game, Costs::Surfaces(values.clone()), plan, unperturbed, goal, budget)
    }

    fn new(
        game: &Game,
        values: Costs,
        plan: Option<(Plan, Costs)>,
        unperturbed: Costs,
        goal: Option<&Goal>,
        budget: Budget,
    ) -> Self {
        let tolerance = goal.map_or(Rational::ratio(1, 1000), |goal| goal.epsilon.over(&10.into()));
        Self { values, plan, unperturbed, tolerance, steps_to_target: game.steps_to_target(), budget }
    }

    /// Whether it is soon proved that no play from `state` reaches a goal, whoever chooses its moves.
    pub fn is_hopeless(&self, game: &Game, state: &State) -> bool {
        /// An explanation is not worth a long wait.
        const MOST_WORK: u64 = 1_000_000;
        let meter = &mut Meter::new(Budget { work: self.budget.work.min(MOST_WORK), ..self.budget });
        is_goal_out_of_reach(game, state, meter) == Ok(true)
    }

    /// Pays for an action and a reply at the play's state.
    pub fn charge(&self, play: &Play<'_>, meter: &mut Meter<'_>) -> Result<(), Limit> {
        let costs = [&self.values, &self.unperturbed]
            .into_iter()
            .chain(self.plan.iter().map(|(_, guarantees)| guarantees));
        let mut held = 0;
        play.edges(play.state.location).iter().try_for_each(|&id| {
            let (game, edge) = (play.game, &play.game[id]);
            let bands = edge
                .wraps
                .iter()
                .filter_map(|&clock| edge.guard.values_of(clock).hull()?.end?.at.floor().to_integer());
            let pieces = costs.clone().map(|costs| costs.size(edge.destination)).max().unwrap_or(0);
            let size = (pieces + game.constraints_on(id))
                .saturating_mul(1 + bands.map(i64::unsigned_abs).sum::<u64>());
            held = size.saturating_add(held);
            meter.hold(held).and_then(|()| pay_for_choosing(size, meter))
        })
    }

    /// Whether `state` is worth `−∞`, and stays so however far the `running` clocks advance.
    pub fn stays_bottomless(&self, state: &State, running: &[bool]) -> bool {
        self.values.along(state.location, &state.clocks, running).is_constant(&Extended::MinusInfinity)
    }

    pub fn value(&self, state: &State) -> Extended {
        self.values.at(state)
    }

    fn chooser(&self, aim: Extremum) -> Chooser<'_> {
        const FAR: &Rational = &Rational::ZERO;
        Chooser { aim, tolerance: &self.tolerance, far: FAR }
    }

    /// What the environment plays against: the optimal costs; where all its answers are worth `−∞`, the
    /// controller's actual guarantees; and failing that, nothing, so that it just moves.
    fn outlooks<'a>(&'a self, play: &'a Play<'_>) -> impl Iterator<Item = Outlook<'a>> {
        let guarantees = self.plan.as_ref().map(|(_, guarantees)| guarantees);
        [Some(&self.values), guarantees]
            .into_iter()
            .flatten()
            .map(Some)
            .chain([None])
            .map(|costs| Outlook::new(play, &play.state, costs))
    }

    /// The owner's best action, unless the play is over.
    pub fn action(&self, play: &Play<'_>) -> Option<Action> {
        let state = &play.state;
        if play.game[state.location].role == Role::Environment {
            let best = self
                .outlooks(play)
                .find_map(|outlook| outlook.best_action(self.chooser(Extremum::Max), true));
            return best.map(|(action, _)| action);
        }
        let hopeful = || {
            let is_lost = self.value(state) == Extended::Infinity;
            let outlook =
                Outlook::new(play, state, Some(if is_lost { &self.unperturbed } else { &self.values }));
            outlook.best_action(self.chooser(Extremum::Min), !is_lost).map(|(action, _)| action)
        };
        let any = || {
            let legal = play
                .options()
                .filter_map(|(edge, delays)| Some((edge, delays.intervals().first()?.sample())));
            let nearest = legal.min_by_key(|(edge, _)| {
                self.steps_to_target[play.game[*edge].destination.0].unwrap_or(usize::MAX)
            });
            nearest
                .map(|(edge, delay)| Action::Take(edge, delay))
                .or_else(|| play.timeout().map(|_| Action::SitStill))
        };
        self.planned(self.moves_on_plan(play), state).or_else(hopeful).or_else(any)
    }

    fn planned(&self, played: u64, state: &State) -> Option<Action> {
        self.plan.as_ref()?.0.action(played, state)
    }

    /// The strategy's counter: it starts afresh after each move that was not the strategy's own.
    fn moves_on_plan(&self, play: &Play<'_>) -> u64 {
        play.turns.iter().fold(0, |played, turn| {
            let is_obeyed = match play.game[turn.from.location].role {
                Role::Environment => self.value(&turn.from) < Extended::Infinity,
                _ => self.planned(played, &turn.from) == Some(turn.action()),
            };
            if is_obeyed { played + 1 } else { 0 }
        })
    }

    /// The environment's worst answer to a legal action.
    pub fn reply(&self, play: &Play<'_>, action: &Action) -> Reply {
        let interruptions: Vec<_> = play.interruptions(action).collect();
        let mut outlooks = self.outlooks(play).filter(|_| play.is_contested(action));
        let best = outlooks
            .find_map(|outlook| outlook.best_reply(self.chooser(Extremum::Max), action, &interruptions));
        best.unwrap_or(Reply::Shift(Rational::ZERO))
    }

    /// Whether the controller gave something up in this turn, though it had a move that is exactly best.
    pub fn concedes(&self, play: &Play<'_>, turn: &Turn) -> bool {
        let (outlook, value) = (Outlook::new(play, &turn.from, Some(&self.values)), self.value(&turn.from));
        play.game[turn.from.location].role == Role::Controller
            && outlook.worth_of(&turn.action()) > value
            && outlook
                .best_action(self.chooser(Extremum::Min), true)
                .is_some_and(|(best, _)| outlook.worth_of(&best) == value)
    }

    /// What the turn's action lost its owner, and what its reply lost the environment, against the best.
    pub fn losses(&self, play: &Play<'_>, turn: &Turn, next: &State) -> [Extended; 2] {
        let (before, after) = (self.value(&turn.from), self.value(next).plus(&turn.cost));
        if play.game[turn.from.location].role == Role::Environment {
            return [before.excess_over(&after), Extended::Finite(Rational::ZERO)];
        }
        let proposed = Outlook::new(play, &turn.from, Some(&self.values)).worth_of(&turn.action());
        [proposed.excess_over(&before), proposed.excess_over(&after)]
    }
}
