//! A checked ε-optimal strategy.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::{FORMAT, InitialValue, Model, Refusal, Status, Values};
use crate::budget::Limit;
use crate::function::{Cut, Function};
use crate::game::{OneClock, Role, Semantics};
use crate::number::{Rational, Scalar};
use crate::solve::{Arena, solve};
use crate::strategy::{
    Checked, Goal, Memory, Replies, Shortfall, Strategy, WrittenEdge, WrittenInterval, WrittenPhase,
    WrittenRule, carry_back, synthesize, written_edges, written_stillness, written_table,
};
use crate::syntax::Diagnostic;
use crate::transform::{Stage, transform};

/// What to ask of [`strategy`].
#[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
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

/// The answer of [`strategy`], which is also a strategy file. If unresolved, it has no rules.
#[derive(Debug, Clone, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct StrategyAnswer {
    /// The version of this shape: 1.
    pub format: u32,
    /// Whether a strategy was found and checked.
    pub status: Status,
    /// The δ that it is for.
    pub delta: Rational,
    /// The semantics that it is for.
    pub semantics: Semantics,
    /// Whether it has `rules` or `phases`.
    pub memory: Memory,
    /// As requested.
    pub epsilon: Rational,
    /// As requested, if some state is worth `-inf`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub beat: Option<Rational>,
    /// Whether it guarantees exactly the optimal cost from every state.
    pub optimal: bool,
    /// The paper's N: the intervals of a partition of `[0, 1)` on each of whose integer shifts the rules are
    /// constant and the cost is affine.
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
    /// The phases of a strategy with a counter.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub phases: Option<Vec<WrittenPhase>>,
    /// The edges that the rules name, so that [`verify`](crate::verify) can tell if the game's have moved.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub game_edges: Option<Vec<WrittenEdge>>,
    /// The other side's answers.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub environment: Option<EnvironmentRules>,
    /// Why it is unresolved.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The warnings.
    pub diagnostics: Vec<Diagnostic>,
    #[serde(skip)]
    #[doc(hidden)]
    pub checked: Option<Checked>,
}

impl StrategyAnswer {
    /// What kind of strategy it is, in a sentence.
    #[doc(hidden)]
    pub fn summary(&self) -> String {
        let memory = if self.memory == Memory::None { "Memoryless" } else { "With a counter of moves" };
        let quality = match &self.beat {
            _ if self.optimal => "exactly optimal".to_owned(),
            Some(beat) => {
                format!("within ε = {} of optimal, and below {beat} where the value is -inf", self.epsilon)
            }
            None => format!("within ε = {} of optimal", self.epsilon),
        };
        format!("{memory}, {quality}; N = {}. It has passed the independent checker.", self.intervals)
    }
}

/// A strategy for the controller that the independent checker has found to be within ε everywhere.
///
/// # Errors
/// If ε is not positive, the game has several clocks, or a precondition of `via` fails.
pub fn strategy(model: &Model, request: &StrategyRequest) -> Result<StrategyAnswer, Refusal> {
    let (goal, game, solved) = (request.goal()?, model.one_clock_game()?, model.solved()?);
    let values = solved.values.functions();
    let mut answer = StrategyAnswer {
        format: FORMAT,
        status: Status::Unresolved,
        delta: game.delta.clone(),
        semantics: game.semantics,
        memory: Memory::None,
        epsilon: goal.epsilon.clone(),
        beat: values.iter().any(Function::reaches_minus_infinity).then(|| goal.beat.clone()),
        optimal: false,
        intervals: 0,
        initial: Vec::new(),
        rules: None,
        sit_still: BTreeMap::new(),
        phases: None,
        game_edges: None,
        environment: None,
        reason: solved.stop.as_ref().map(|stop| model.reason(stop)),
        diagnostics: model.warnings.clone(),
        checked: None,
    };
    if answer.reason.is_none() {
        let found = match request.via {
            None => synthesize(game, values, &goal, &mut model.meter()),
            Some(stage) => carried(model, stage, values, &goal)?,
        };
        let outcome = found.and_then(|checked| Ok(fill_in(&mut answer, model, game, values, checked)?));
        answer.reason = outcome.err().map(|shortfall| match shortfall {
            Shortfall::Budget(limit) => format!("{} before a strategy had passed the checker", model.budget.exhausted(limit)),
            Shortfall::NoFiniteRules => "no finite table of rules was found to meet the goal; the environment may be able to wait \
                as long as it likes before a state worth -inf, so that the controller would have to remember the cost so far"
                .to_owned(),
        });
    }
    Ok(answer)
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
    let replies = Replies::new(&arena, values, guarantees, &answer.epsilon);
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
    answer.environment = Some(EnvironmentRules {
        rules: written_table(&game, &replies.moves, &Role::Environment),
        perturbations: replies.shifts.iter().flatten().filter_map(WrittenRule::of).collect(),
    });
    answer.initial = Values::new(&model.game, guarantees.as_slice()).initial(true, None);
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
