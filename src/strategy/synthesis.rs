//! Builds an ε-optimal strategy for the controller.
//!
//! With no negative cycle, the last table of an `attempt` reaches the target. Otherwise a counter says when to stop
//! earning. Where plays are long, guesses stand in for the iteration. The checker has the last word on each.

use super::attempt::{Attempt, Task};
use super::concise::concise_table;
use super::{Phase, Strategy, Table, verify};
use crate::budget::{Limit, Meter};
use crate::function::Function;
use crate::game::OneClock;
use crate::number::{Extended, Rational, Scalar};
use crate::solve::Node;

/// What a strategy must achieve.
#[derive(Debug, Clone)]
pub struct Goal {
    /// It costs less than the optimal cost plus this, which is positive.
    pub epsilon: Rational,
    /// Where the optimal cost is `−∞`, it costs less than this.
    pub beat: Rational,
}

impl Goal {
    /// Whether `guarantee` meets the goal at every state of a location whose optimal cost is `value`.
    pub fn is_met(&self, guarantee: &Function, value: &Function) -> bool {
        let bottomless = value.bottomless_region();
        let allowed = value
            .clone()
            .raised(&self.epsilon)
            .patched(&bottomless, &Function::constant(Extended::Finite(self.beat.clone())));
        value.under(Extended::Infinity).without(&guarantee.below(&allowed)).is_empty()
    }

    fn is_met_everywhere(&self, guarantees: &[Function], values: &[Function]) -> bool {
        guarantees.iter().zip(values).all(|(guarantee, value)| self.is_met(guarantee, value))
    }
}

/// A strategy that has passed the checker, with what the checker says it guarantees.
#[derive(Debug, Clone)]
pub struct Checked {
    pub strategy: Strategy,
    pub guarantees: Vec<Function>,
}

impl Checked {
    /// Checks `strategy`, and keeps it if it is legal and meets the goal.
    pub fn new(
        game: OneClock<'_>,
        strategy: Strategy,
        values: &[Function],
        goal: &Goal,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Self>, Limit> {
        let verdict = verify(game, &strategy, meter)?;
        let passes = verdict.violations.is_empty() && goal.is_met_everywhere(&verdict.guarantees, values);
        Ok(passes.then_some(Self { strategy, guarantees: verdict.guarantees }))
    }
}

/// Why there is no strategy to show.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shortfall {
    Budget(Limit),
    /// The rules stopped improving short of the goal.
    NoFiniteRules,
}

impl From<Limit> for Shortfall {
    fn from(limit: Limit) -> Self {
        Self::Budget(limit)
    }
}

/// Each attempt divides the loss of a move by 10, so the last suits plays far longer than any budget.
const ATTEMPTS: usize = 12;

/// An attempt that needs more sweeps than this is probably following a long play, a lap at a time.
const SHORT_PLAY: usize = 5;

/// A strategy that meets `goal` in a game whose optimal costs are `values`. States at `+∞` need no rules.
pub fn synthesize(
    game: OneClock<'_>,
    values: &[Function],
    goal: &Goal,
    meter: &mut Meter<'_>,
) -> Result<Checked, Shortfall> {
    assert!(goal.epsilon.is_positive(), "ε is not positive");
    let task = Task::new(game, values, goal, meter)?;
    let (mut tolerance, mut rounds) = (goal.epsilon.clone(), 64_usize);
    // How many moves share ε is not known beforehand, so each attempt allows more rounds and less loss.
    for _ in 0..ATTEMPTS {
        (tolerance, rounds) = (tolerance.over(&10.into()), rounds.saturating_mul(4));
        if let Some(checked) = task.attempt(&tolerance, rounds, meter)? {
            return Ok(checked);
        }
    }
    Err(Shortfall::NoFiniteRules)
}

fn rule_count(table: &Table) -> usize {
    table.iter().map(Vec::len).sum()
}

impl Task<'_> {
    fn check(&self, strategy: Strategy, meter: &mut Meter<'_>) -> Result<Option<Checked>, Limit> {
        Checked::new(self.game, strategy, self.values, self.goal, meter)
    }

    /// The same, but `shorter` must also be exactly optimal if `found` is.
    fn check_in_place_of(
        &self,
        found: &Checked,
        shorter: Strategy,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Checked>, Limit> {
        let is_no_worse = |it: &Checked| it.guarantees == self.values || found.guarantees != self.values;
        Ok(self.check(shorter, meter)?.filter(is_no_worse))
    }

    /// Runs `guess` for a while that suits the size of the values. All guesses together leave half the budget.
    fn guess(
        &self,
        meter: &mut Meter<'_>,
        guess: impl FnOnce(&mut Meter<'_>) -> Result<Option<Checked>, Limit>,
    ) -> Result<Option<Checked>, Limit> {
        let size = self.values.iter().map(Function::weight).sum::<u64>() + self.game.edges.len() as u64;
        let (left, start) = ((meter.budget().work / 2).saturating_sub(self.guessing.get()), meter.work());
        let checked = meter.trial(left.min(size.saturating_mul(4096).saturating_add(1_000_000)), guess)?;
        self.guessing.set(self.guessing.get() + (meter.work() - start));
        Ok(checked.flatten())
    }

    /// A few sweeps; then the guesses, on a part of the budget; then up to `rounds` sweeps.
    fn attempt(
        &self,
        tolerance: &Rational,
        rounds: usize,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Checked>, Limit> {
        let mut attempt = Attempt::new(self, tolerance);
        let few = 8 + 2 * self.values.len().min(8);
        if !attempt.improve(few, meter)? {
            let concise = |meter: &mut Meter<'_>| {
                self.check(Strategy::memoryless(concise_table(self, tolerance, meter)?), meter)
            };
            if let Some(checked) = self.guess(meter, concise)? {
                return Ok(Some(checked));
            }
            if attempt.is_stable() {
                return Ok(None);
            }
            if let Some(checked) = self.guess(meter, |meter| self.mending(tolerance, meter))? {
                return Ok(Some(checked));
            }
            if self.arena.nodes.iter().any(Node::can_earn)
                && let Some(checked) = self.guess(meter, |meter| self.skipping(tolerance, few, meter))?
            {
                return Ok(Some(checked));
            }
            if !attempt.improve(rounds, meter)? {
                return Ok(None);
            }
        }
        let is_long = attempt.sweeps > SHORT_PLAY;
        attempt.polish(meter)?;
        if let Some(checked) = self.check(Strategy::memoryless(attempt.table.clone()), meter)? {
            let shorter = if is_long {
                self.guess(meter, |meter| self.shortened(&checked, tolerance, meter))?
            } else {
                None
            };
            return Ok(Some(shorter.unwrap_or(checked)));
        }
        if let Some(checked) = self.guess(meter, |meter| self.switching(&attempt, meter))? {
            return Ok(Some(checked));
        }
        let rounds = (rounds as u64).saturating_mul(self.values.len() as u64);
        Attempt::new(self, tolerance)
            .counting(rounds, meter)?
            .map_or(Ok(None), |counting| self.check(counting, meter))
    }

    /// A strategy with fewer rules than `long`.
    fn shortened(
        &self,
        long: &Checked,
        tolerance: &Rational,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Checked>, Limit> {
        let table = concise_table(self, tolerance, meter)?;
        if rule_count(&table) >= rule_count(&long.strategy.table) {
            return Ok(None);
        }
        self.check_in_place_of(long, Strategy::memoryless(table), meter)
    }

    /// Lets the concise table carry an attempt along its long loops, and the attempt mend it where it goes round in circles.
    fn mending(&self, tolerance: &Rational, meter: &mut Meter<'_>) -> Result<Option<Checked>, Limit> {
        const MENDS: usize = 16;
        let (mut attempt, concise) = (Attempt::new(self, tolerance), concise_table(self, tolerance, meter)?);
        for _ in 0..MENDS {
            if attempt.improve(3, meter)? {
                return self.finished(&attempt, meter);
            }
            let guess = Strategy::memoryless(attempt.completed_by(&concise));
            attempt.adopt(&guess.table, &verify(self.game, &guess, meter)?.guarantees, meter)?;
        }
        Ok(None)
    }

    /// Finds the rules of a long descent without following it.
    fn skipping(
        &self,
        tolerance: &Rational,
        sweeps: usize,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Checked>, Limit> {
        /// Each goes a thousand times as deep as the last.
        const SKIPS: usize = 6;
        let (mut attempt, mut depth) =
            (Attempt::new(self, tolerance), self.goal.beat.abs().plus(&Rational::ONE));
        attempt.improve(sweeps / 2, meter)?;
        for _ in 0..SKIPS {
            depth = depth.times(&1000.into());
            attempt.skip_descent(sweeps / 2, &depth, meter)?;
            // The first sweeps after a skip mend the rules that it has made look too good.
            attempt.improve(1, meter)?;
            if attempt.improve(sweeps, meter)? {
                attempt.polish(meter)?;
                return self.finished(&attempt, meter);
            }
        }
        Ok(None)
    }

    /// The table of an attempt that meets the goal, under a counter if it needs one.
    fn finished(&self, attempt: &Attempt<'_>, meter: &mut Meter<'_>) -> Result<Option<Checked>, Limit> {
        match self.check(Strategy::memoryless(attempt.table.clone()), meter)? {
            None => self.switching(attempt, meter),
            memoryless => Ok(memoryless),
        }
    }

    /// Earns by the last rules of `attempt` for some moves, and then leaves by the first. The number of moves doubles
    /// until the checker is content, and then falls again for as long as that is cheap.
    fn switching(&self, attempt: &Attempt<'_>, meter: &mut Meter<'_>) -> Result<Option<Checked>, Limit> {
        let strategy = |moves| Strategy {
            opening: vec![Phase { moves, table: attempt.table.clone() }],
            table: attempt.first_rules.clone(),
        };
        let (mut too_few, mut moves, mut last, start) = (0, 16, Vec::new(), meter.work());
        let mut best = loop {
            let verdict = verify(self.game, &strategy(moves), meter)?;
            if !verdict.violations.is_empty() || verdict.guarantees == last || moves > 1 << 60 {
                return Ok(None);
            } else if self.goal.is_met_everywhere(&verdict.guarantees, self.values) {
                break Checked { strategy: strategy(moves), guarantees: verdict.guarantees };
            }
            (too_few, moves, last) = (moves, 2 * moves, verdict.guarantees);
        };
        meter.trial(HALVING_WORK.saturating_sub(meter.work() - start), |meter| {
            while too_few + 1 < moves {
                let fewer = too_few + (moves - too_few) / 2;
                match self.check_in_place_of(&best, strategy(fewer), meter)? {
                    Some(checked) => (best, moves) = (checked, fewer),
                    None => too_few = fewer,
                }
            }
            Ok(())
        })?;
        Ok(Some(best))
    }
}

/// The most work that a counter may take, if some of it is only to make it shorter.
const HALVING_WORK: u64 = 500_000;
