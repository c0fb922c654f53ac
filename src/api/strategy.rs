//! A checked ε-optimal strategy.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::broken_guards::{BrokenGuards, are_at_risk};
use super::model::listed;
use super::{FORMAT, InitialValue, Listing, Model, Refusal, Status, Surfaces, Values, wording};
use crate::budget::Limit;
use crate::function::{Cut, Function};
use crate::game::{Finding, Game, LocationId, OneClock, Role, Semantics};
use crate::number::{Rational, Scalar};
use crate::play::State;
use crate::solve::{Arena, Stop, solve};
use crate::strategy::cells::{
    CheckedCells, WrittenCellRule, synthesize_cells, synthesize_from, written_cell_table,
};
use crate::strategy::{
    Attainable, Checked, Goal, Memory, Replies, Rulebook, Shortfall, Strategy, WrittenEdge, WrittenInterval,
    WrittenPhase, WrittenRule, attainable, carry_back, synthesize, written_edges, written_stillness,
    written_table,
};
use crate::surface::Surface;
use crate::syntax::Diagnostic;
use crate::transform::{Stage, transform};

/// What to ask of [`strategy`].
#[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS), ts(rename = "Goal", optional_fields))]
#[serde(default)]
#[non_exhaustive]
pub struct StrategyRequest {
    /// The strategy costs less than the optimal cost plus this. By default 1/100.
    pub epsilon: Rational,
    /// Where the optimal cost is `-inf`, the strategy costs less than this. By default −100.
    pub beat: Rational,
    /// Build the strategy on this transformed game and carry it back, as the paper does.
    pub via: Option<Stage>,
}

impl Default for StrategyRequest {
    fn default() -> Self {
        Self { epsilon: Rational::ratio(1, 100), beat: (-100).into(), via: None }
    }
}

impl StrategyRequest {
    pub(super) fn goal(&self) -> Result<Goal, Refusal> {
        if !self.epsilon.is_positive() {
            let hint = "the answer says whether the strategy is exactly optimal anyway";
            return Err(Diagnostic::general("epsilon must be above 0").with_hint(hint).into());
        }
        Ok(Goal { epsilon: self.epsilon.clone(), beat: self.beat.clone() })
    }
}

/// The environment's best answers, each to within a tenth of ε.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct EnvironmentRules {
    /// Its moves, by the name of its location.
    pub rules: BTreeMap<String, Vec<WrittenRule>>,
    /// Its perturbations. Here a rule's interval holds the clock value that the controller proposes for
    /// the edge; `for` is the shift, and `until` the clock value to land on.
    pub perturbations: Vec<WrittenRule>,
}

/// The answer of [`strategy`], which is also a strategy file. If unresolved, it has no rules, unless
/// only some states can have none: it then has rules for the others, and `reason` says which.
#[derive(Debug, Clone, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct StrategyAnswer {
    /// The version of this shape: 1.
    pub format: u32,
    /// Whether a strategy was found and checked.
    pub status: Status,
    /// Whether it forces a target at a bounded cost from every initial state. A strategy that does not can still be
    /// `optimal`, since no other does. `None` if there are no rules.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wins: Option<bool>,
    /// What it achieves, in words.
    pub summary: Vec<String>,
    /// The δ that it is for.
    pub delta: Rational,
    /// The semantics that it is for.
    pub semantics: Semantics,
    /// For an UPPAAL model, the query that it is for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub query: Option<String>,
    /// For an UPPAAL model, what it minimises, if anything.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<String>,
    /// For an UPPAAL model under excess semantics with δ > 0: whether, in a play from the initial state, a shift can make
    /// it take an edge whose guard or invariants do not hold. `None` also if its plays were too many to follow.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub breaks_guards: Option<bool>,
    /// Whether it has `phases`. If not, it has `rules`, or with several clocks `cell_rules`.
    pub memory: Memory,
    /// As requested.
    pub epsilon: Rational,
    /// As requested, if some state is worth `-inf`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub beat: Option<Rational>,
    /// Whether it guarantees exactly the optimal cost from every state; in a network, from every one that can be reached.
    pub optimal: bool,
    /// Whether it has rules only for the states that its own plays come to, since the budget did not suffice for all the
    /// states of a network. `optimal` and `epsilon` are then about the initial states alone.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub own_plays_only: bool,
    /// The paper's N: the intervals of a partition of `[0, 1)` on each of whose integer shifts the rules are
    /// constant and the cost is affine. With several clocks it is the number of rules.
    #[serde(rename = "N")]
    pub intervals: usize,
    /// What it guarantees at each initial state.
    pub initial: Vec<InitialValue>,
    /// The rules of a memoryless strategy, by the name of their location.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rules: Option<BTreeMap<String, Vec<WrittenRule>>>,
    /// Where a memoryless strategy sits still instead, by the name of the location.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub sit_still: BTreeMap<String, Vec<WrittenInterval>>,
    /// The rules for several clocks, by the name of their location.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cell_rules: Option<BTreeMap<String, Vec<WrittenCellRule>>>,
    /// The phases of a strategy with a counter.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub phases: Option<Vec<WrittenPhase>>,
    /// The edges that the rules name, so that [`verify`](crate::verify) can tell if the game's have moved.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub game_edges: Option<Vec<WrittenEdge>>,
    /// The other side's answers, if the game has one clock and they fit in the budget.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub environment: Option<EnvironmentRules>,
    /// Why it is unresolved.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// If it is unresolved because the budget ran out: the part to raise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit_met: Option<Limit>,
    /// The warnings.
    pub diagnostics: Vec<Diagnostic>,
    #[serde(skip)]
    #[doc(hidden)]
    pub checked: Option<Checked>,
    #[serde(skip)]
    #[doc(hidden)]
    pub checked_cells: Option<CheckedCells>,
    #[serde(skip)]
    #[doc(hidden)]
    pub listing: Listing,
    /// The warnings that are about the strategy, and not about the game.
    #[serde(skip)]
    pub(super) cautions: Vec<Finding>,
}

impl StrategyAnswer {
    /// The rules that have passed the checker, if there are any.
    #[doc(hidden)]
    pub fn rulebook(&self) -> Option<Rulebook<'_>> {
        match (&self.checked, &self.checked_cells) {
            (Some(checked), _) => Some(Rulebook::OverIntervals(&checked.strategy)),
            (_, Some(checked)) => Some(Rulebook::OverCells(&checked.table)),
            _ => None,
        }
    }

    /// Adds what a reader must know beside the rules.
    fn explain(&mut self, model: &Model) {
        let Some(rules) = self.rulebook() else { return };
        let needs_course = model.partial().is_some() || are_at_risk(model, rules);
        let course = if needs_course { model.course(rules) } else { None };
        let broken = BrokenGuards::of(model, rules, course.as_ref());
        self.listing = Listing::of(model, rules, course.as_ref());
        self.wins = Some(wording::lost_states(&self.initial).is_empty());
        self.breaks_guards = broken.any;
        self.diagnostics = model.warnings_with(broken.warnings.clone());
        self.cautions = broken.warnings;
        self.summary = wording::of_strategy(model, self);
    }
}

/// A strategy for the controller that the independent checker has found to be within ε everywhere.
///
/// ```
/// let text = "delta 1/10\nmin Heat price 5\ntarget Done\nHeat -> Done when x = 2";
/// let model = rptg::load(text, &Default::default())?;
/// let answer = rptg::strategy(&model, &Default::default())?;
///
/// // Wait until x = 2, then take edge 0.
/// let rule = &answer.rules.as_ref().unwrap()["Heat"][0];
/// assert_eq!((rule.edge, rule.until.clone()), (0, Some(2.into())));
/// assert!(answer.optimal);
/// # Ok::<(), rptg::Refusal>(())
/// ```
///
/// # Errors
/// If ε is not positive, or a precondition of `via` fails.
pub fn strategy(model: &Model, request: &StrategyRequest) -> Result<StrategyAnswer, Refusal> {
    let (goal, game) = (request.goal()?, model.game());
    let mut answer = StrategyAnswer {
        format: FORMAT,
        status: Status::Unresolved,
        wins: None,
        summary: Vec::new(),
        delta: game.delta.clone(),
        semantics: game.semantics,
        query: model.query(),
        cost: model.cost(),
        breaks_guards: None,
        memory: Memory::None,
        epsilon: goal.epsilon.clone(),
        beat: None,
        optimal: false,
        own_plays_only: false,
        intervals: 0,
        initial: Vec::new(),
        rules: None,
        sit_still: BTreeMap::new(),
        cell_rules: None,
        phases: None,
        game_edges: None,
        environment: None,
        reason: None,
        limit_met: None,
        diagnostics: model.warnings.clone(),
        checked: None,
        checked_cells: None,
        listing: Listing::default(),
        cautions: Vec::new(),
    };
    let excuse = match (game.one_clock(), request.via) {
        (None, None) => over_cells(&mut answer, model, &goal).err(),
        (_, via) => over_intervals(&mut answer, model, &goal, via)?.err(),
    };
    if let Some(Excuse { reason, limit }) = excuse {
        answer.reason = Some(reason);
        answer.limit_met = limit;
    }
    answer.explain(model);
    Ok(answer)
}

/// Why an answer is unresolved.
struct Excuse {
    reason: String,
    /// If a larger budget may help.
    limit: Option<Limit>,
}

/// For a game whose values are not known.
fn unsolved(model: &Model, stop: &Stop) -> Excuse {
    Excuse { reason: model.reason(stop), limit: Some(stop.limit) }
}

/// For a game whose values are known. `no_rules` is the reason for a search that ended.
fn excuse(model: &Model, shortfall: Shortfall, no_rules: &str) -> Excuse {
    match shortfall {
        Shortfall::Budget(limit) => {
            let reason = format!("{} before a strategy was found and checked", model.budget.exhausted(limit));
            Excuse { reason, limit: Some(limit) }
        }
        Shortfall::NoFiniteRules => Excuse { reason: no_rules.to_owned(), limit: None },
    }
}

/// Fills in `answer` for several clocks, or says why it is unresolved.
fn over_cells(answer: &mut StrategyAnswer, model: &Model, goal: &Goal) -> Result<(), Excuse> {
    let (game, bounds) = (model.game(), model.bounds());
    let no_rules = "no memoryless strategy was found to meet the goal; the controller may have to count its laps, as round \
        a negative cycle, and with several clocks such strategies are not built";
    let everywhere = match &bounds.stop {
        Some(stop) => Err(unsolved(model, stop)),
        None => {
            let is_bottomless =
                bounds.upper.iter().any(|value| Surface::of(value).bottomless().next().is_some());
            answer.beat = is_bottomless.then(|| goal.beat.clone());
            synthesize_cells(game, (model.scope(), &bounds.upper), goal, &mut model.meter())
                .map_err(|shortfall| excuse(model, shortfall, no_rules))
        }
    };
    let checked = match everywhere {
        Err(excuse) if excuse.limit.is_some() => {
            let checked = for_own_plays(model, goal).ok_or(excuse)?;
            answer.own_plays_only = true;
            checked
        }
        outcome => outcome?,
    };
    let edges = written_edges(game, checked.table.edges(), &model.meter());
    answer.game_edges = Some(edges.map_err(|limit| excuse(model, limit.into(), no_rules))?);
    answer.cell_rules = Some(written_cell_table(game, &checked.table));
    answer.initial = Surfaces::new(&model.game, checked.guarantees.as_slice()).initial();
    (answer.status, answer.optimal) = (Status::Solved, checked.is_optimal);
    answer.intervals = checked.table.0.iter().map(Vec::len).sum();
    answer.checked_cells = Some(checked);
    Ok(())
}

/// A network is asked only about its start, so rules for the plays from there will do, if its cost there is known.
fn for_own_plays(model: &Model, goal: &Goal) -> Option<CheckedCells> {
    let bounds = model.bounds();
    let starts = model.starts();
    let is_exact = |State { location, clocks }: &State| {
        let (lower, upper) = bounds.at(*location, clocks);
        bounds.stop.is_none() || lower == Some(upper)
    };
    if model.partial().is_none() || !starts.iter().all(is_exact) {
        return None;
    }
    synthesize_from(model.game(), &starts, (model.scope(), &bounds.upper), goal, &mut model.meter()).ok()
}

/// Fills in `answer` for one clock, or says why it is unresolved.
fn over_intervals(
    answer: &mut StrategyAnswer,
    model: &Model,
    goal: &Goal,
    via: Option<Stage>,
) -> Result<Result<(), Excuse>, Refusal> {
    let (game, solved) = (model.one_clock_game()?, model.solved()?);
    let values = solved.values.functions();
    answer.beat = values.iter().any(Function::reaches_minus_infinity).then(|| goal.beat.clone());
    if let Some(stop) = &solved.stop {
        return Ok(Err(unsolved(model, stop)));
    }
    let no_rules = "no finite table of rules was found to meet the goal";
    let attainable = match attainable(game, values, &mut model.meter()) {
        Ok(attainable) => attainable,
        Err(limit) => return Ok(Err(excuse(model, limit.into(), no_rules))),
    };
    let aims = attainable.as_ref().map_or(values, |it| &it.values);
    let found = match via {
        None => synthesize(game, aims, goal, &mut model.meter()),
        Some(stage) => carried(model, stage, aims, goal)?,
    };
    let outcome = found.and_then(|checked| Ok(fill_in(answer, model, game, values, checked)?));
    Ok(match (outcome.map_err(|shortfall| excuse(model, shortfall, no_rules)), attainable) {
        (outcome, None) => outcome,
        (outcome, Some(attainable)) => {
            answer.status = Status::Unresolved;
            let why = why_unattainable(&game, values, &attainable);
            Err(match outcome {
                Ok(()) => {
                    let reason = format!("{why}. The rules are for the other states, and avoid that wait");
                    Excuse { reason, limit: None }
                }
                Err(Excuse { reason, limit }) => {
                    Excuse { reason: format!("{why}. As for the other states, {reason}"), limit }
                }
            })
        }
    })
}

fn why_unattainable(
    game: &Game,
    values: &[Function],
    Attainable { waits, values: aims }: &Attainable,
) -> String {
    let is_worse = |id: &LocationId| aims[id.0] != values[id.0];
    format!(
        "no finite table of rules can meet the goal at {}: the environment can wait in {} as long as it likes, at a price, \
        and the controller would have to remember the cost so far to earn it back",
        listed(game, &game.location_ids().filter(is_worse).collect::<Vec<_>>()),
        listed(game, waits),
    )
}

fn fill_in(
    answer: &mut StrategyAnswer,
    model: &Model,
    game: OneClock<'_>,
    values: &[Function],
    checked: Checked,
) -> Result<(), Limit> {
    let Checked { strategy, guarantees } = &checked;
    let arena = Arena::new(game, &game.delta, &mut model.meter())?;
    answer.game_edges = Some(written_edges(&game, strategy.edges(), &model.meter())?);
    // The controller's rules stand without these.
    let replies = Replies::new(&arena, values, guarantees, &answer.epsilon, &mut model.meter()).ok();
    let written = |table| written_table(&game, table, &Role::Controller);
    if strategy.opening.is_empty() {
        answer.rules = Some(written(&strategy.table));
        answer.sit_still = written_stillness(&game, &strategy.table);
    } else {
        let lengths =
            strategy.opening.iter().map(|phase| Some(Rational::from(phase.moves as i64))).chain([None]);
        answer.phases = Some(
            lengths
                .zip(strategy.tables())
                .map(|(moves, table)| WrittenPhase {
                    moves,
                    rules: written(table),
                    sit_still: written_stillness(&game, table),
                })
                .collect(),
        );
        answer.memory = Memory::Counter;
    }
    answer.environment = replies.map(|replies| EnvironmentRules {
        rules: written_table(&game, &replies.moves, &Role::Environment),
        perturbations: replies.shifts.iter().flatten().filter_map(WrittenRule::of).collect(),
    });
    answer.initial = Values::new(&model.game, guarantees.as_slice()).initial();
    (answer.status, answer.optimal, answer.intervals) =
        (Status::Solved, guarantees == values, interval_count(&checked));
    answer.checked = Some(checked);
    Ok(())
}

fn interval_count(Checked { strategy, guarantees }: &Checked) -> usize {
    let rules = strategy.tables().flatten().flatten().map(|rule| rule.interval.clone());
    let intervals =
        rules.chain(guarantees.iter().flat_map(Function::stretches).map(|stretch| stretch.interval));
    let cuts = intervals.flat_map(|interval| [Some(interval.start), interval.end]).flatten();
    cuts.map(|cut| Cut { at: cut.at.minus(&cut.at.floor()), ..cut }).collect::<BTreeSet<_>>().len()
}

/// A strategy of `stage`, carried back. It is built within ε/2, since copies can double the loss.
fn carried(
    model: &Model,
    stage: Stage,
    values: &[Function],
    goal: &Goal,
) -> Result<Result<Checked, Shortfall>, Refusal> {
    let (game, meter) = (model.one_clock_game()?, &mut model.meter());
    let transformed = transform(game, stage, meter).map_err(|findings| model.refusal(findings))?;
    let theirs = OneClock::derived(&transformed.game);
    let solution = solve(theirs, &Rational::ZERO, meter);
    let half = Goal { epsilon: goal.epsilon.over(&2.into()), ..goal.clone() };
    let theirs = solution
        .stop
        .map_or_else(|| synthesize(theirs, &solution.values, &half, meter), |stop| Err(stop.limit.into()));
    let ours = theirs.and_then(|Checked { strategy, guarantees }| {
        let table = carry_back(&game, &transformed, &strategy.table, &guarantees);
        if strategy.opening.is_empty() {
            Ok(Checked::new(game, Strategy::memoryless(table), values, goal, meter)?)
        } else {
            Ok(None)
        }
    });
    ours.transpose().ok_or_else(|| {
        let message = format!("no memoryless strategy of the `{stage}` stage carries back to this game");
        Diagnostic::general(message).with_hint("negative cycles can need a counter; leave out `via`").into()
    })
}
