//! Builds an ε-optimal strategy for the controller.
//!
//! The solver's iteration is run again with moves that exist, and a rule is replaced only by one that is
//! strictly better. As with Bellman and Ford's predecessors, the rules can then close only negative cycles,
//! so with none of those the last table reaches the target. Otherwise a counter plays the tables backwards.

use super::choice::Chooser;
use super::table::{clipped, domain, overlaid};
use super::{Phase, Rule, Strategy, Table, verify};
use crate::budget::{Limit, Meter};
use crate::function::{Function, Region};
use crate::game::{OneClock, components};
use crate::number::{Extended, Extremum, Rational, Scalar};
use crate::solve::Arena;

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
        let bottomless = value.above(Extended::MinusInfinity).complement();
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
    /// The rules stopped improving short of the goal. That happens when the environment can wait as
    /// long as it likes before a state worth `−∞`: no fixed rule then earns every wait back.
    NoFiniteRules,
}

impl From<Limit> for Shortfall {
    fn from(limit: Limit) -> Self {
        Self::Budget(limit)
    }
}

/// Each attempt divides the loss of a move by 10, so the last suits plays far longer than any budget.
const ATTEMPTS: usize = 12;

/// A strategy that meets `goal` in a game whose optimal costs are `values`.
pub fn synthesize(
    game: OneClock<'_>,
    values: &[Function],
    goal: &Goal,
    meter: &mut Meter<'_>,
) -> Result<Checked, Shortfall> {
    assert!(goal.epsilon.is_positive(), "ε is not positive");
    let arena = Arena::new(game, &game.delta, meter)?;
    let order = components(arena.nodes.len(), arena.arcs()).concat();
    let mut predecessors = vec![Vec::new(); arena.nodes.len()];
    arena.arcs().for_each(|(source, destination)| predecessors[destination].push(source));
    let (mut tolerance, mut rounds) = (goal.epsilon.clone(), 64_u64);
    // How many moves share ε is not known beforehand, so each attempt allows more rounds and less loss.
    for _ in 0..ATTEMPTS {
        (tolerance, rounds) = (tolerance.over(&10.into()), rounds.saturating_mul(4));
        let attempt = || Attempt {
            arena: &arena,
            order: &order,
            predecessors: &predecessors,
            values,
            goal,
            chooser: Chooser { aim: Extremum::Min, tolerance: &tolerance, far: &goal.beat },
            bounds: Arena::starting_values(game),
            table: vec![Vec::new(); arena.nodes.len()],
            pending: vec![true; arena.nodes.len()],
        };
        let Some(table) = attempt().memoryless(rounds, meter)? else { continue };
        if let Some(checked) = Checked::new(game, Strategy::memoryless(table), values, goal, meter)? {
            return Ok(checked);
        }
        if let Some(counting) = attempt().counting(rounds.saturating_mul(order.len() as u64), meter)?
            && let Some(checked) = Checked::new(game, counting, values, goal, meter)?
        {
            return Ok(checked);
        }
    }
    Err(Shortfall::NoFiniteRules)
}

struct Attempt<'a> {
    arena: &'a Arena,
    order: &'a [usize],
    predecessors: &'a [Vec<usize>],
    values: &'a [Function],
    goal: &'a Goal,
    chooser: Chooser<'a>,
    /// What the rules so far can force.
    bounds: Vec<Function>,
    table: Table,
    pending: Vec<bool>,
}

/// A better bound for one location, with its rules if the controller owns it.
struct Improvement {
    node: usize,
    bound: Function,
    rules: Vec<Rule>,
}

impl Attempt<'_> {
    fn improvement(&mut self, index: usize, meter: &mut Meter<'_>) -> Result<Option<Improvement>, Limit> {
        if !std::mem::take(&mut self.pending[index]) {
            return Ok(None);
        }
        let (node, old) = (&self.arena.nodes[index], &self.bounds[index]);
        if node.aim != Some(Extremum::Min) {
            let bound =
                self.arena.look_ahead(node, |_| true, &self.bounds, meter)?.filter(|bound| bound != old);
            return Ok(bound.map(|bound| Improvement { node: index, bound, rules: Vec::new() }));
        }
        meter.spend(
            node.all_moves().map(|option| 8 * (option.crossing_size(&self.arena.delta, &self.bounds) + old.weight())).sum(),
        )?;
        let choice = self.chooser.among(self.arena, node, &self.bounds);
        // A gain within the tolerance is taken only if it reaches the optimum: else open ends are chased for ever.
        let clear_gain = choice.worth.clone().raised(self.chooser.tolerance).below(old);
        let optimal = self.values[index].below(&choice.worth).complement();
        let matters = |part: &Region| {
            !part.intersection(&clear_gain).is_empty() || !part.intersection(&optimal).is_empty()
        };
        let gain = choice.worth.below(old);
        let gain: Region =
            gain.intervals().iter().filter(|&part| matters(&part.clone().into())).cloned().collect();
        Ok((!gain.is_empty()).then(|| Improvement {
            node: index,
            bound: old.patched(&gain, &choice.worth),
            rules: overlaid(&self.table[index], &gain, &choice.rules),
        }))
    }

    fn apply(&mut self, Improvement { node, bound, rules }: Improvement) {
        (self.bounds[node], self.table[node]) = (bound, rules);
        self.predecessors[node].iter().for_each(|&source| self.pending[source] = true);
    }

    fn meets_goal(&self, meter: &mut Meter<'_>) -> Result<bool, Limit> {
        meter.spend(self.bounds.iter().map(Function::weight).sum())?;
        Ok(self.goal.is_met_everywhere(&self.bounds, self.values))
    }

    /// The table, if its bounds meet the goal within `rounds`.
    fn memoryless(mut self, rounds: u64, meter: &mut Meter<'_>) -> Result<Option<Table>, Limit> {
        // Once the goal is met, more rounds may still turn nearly optimal into optimal, a location at a time.
        let (mut polished, polishing) = (0, 8 + 2 * self.order.len() as u64);
        for _ in 0..rounds.saturating_add(polishing) {
            for &node in self.order {
                if let Some(improvement) = self.improvement(node, meter)? {
                    self.apply(improvement);
                }
            }
            polished += u64::from(polished > 0 || self.meets_goal(meter)?);
            if polished > polishing || !self.pending.contains(&true) {
                break;
            }
        }
        Ok((polished > 0).then_some(self.table))
    }

    /// Round `n` updates all locations at once, so its table is right with `n` moves to go.
    fn counting(mut self, rounds: u64, meter: &mut Meter<'_>) -> Result<Option<Strategy>, Limit> {
        let (mut later, mut moves, mut held) = (Vec::new(), 0, 0);
        for _ in 0..rounds {
            let mut improvements = Vec::new();
            for &node in self.order {
                improvements.extend(self.improvement(node, meter)?);
            }
            // Rules for states that had none need no new phase: no play gets there with so few moves to go.
            let overrules =
                |it: &Improvement| clipped(&it.rules, &domain(&self.table[it.node])) != self.table[it.node];
            if improvements.iter().any(overrules) {
                held += self.table.iter().map(|rules| rules.len() as u64 + 1).sum::<u64>();
                meter.hold(held)?;
                later.push(Phase { moves: std::mem::take(&mut moves), table: self.table.clone() });
            }
            let is_stable = improvements.is_empty();
            improvements.into_iter().for_each(|improvement| self.apply(improvement));
            moves += 1;
            if self.meets_goal(meter)? {
                later.push(Phase { moves, table: self.table });
                later.reverse();
                return Ok(later.pop().map(|last| Strategy { opening: later, table: last.table }));
            }
            if is_stable {
                break;
            }
        }
        Ok(None)
    }
}
