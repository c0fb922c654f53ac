//! The solver's iteration again, with moves that exist. A rule is replaced only by one that is strictly better, so as
//! with Bellman and Ford's predecessors, the rules can close only negative cycles.

use std::cell::Cell;

use super::choice::Chooser;
use super::table::{clipped, domain, overlaid};
use super::{Goal, Phase, Rule, Strategy, Table};
use crate::budget::{Limit, Meter};
use crate::function::{Function, Region};
use crate::game::{OneClock, components};
use crate::number::{Extended, Extremum, Rational, Scalar};
use crate::solve::{Agenda, Arena};

/// What all attempts on one game share.
pub struct Task<'a> {
    pub game: OneClock<'a>,
    pub arena: Arena,
    /// The costs to come close to.
    pub values: &'a [Function],
    pub goal: &'a Goal,
    /// The work that has gone into guesses.
    pub guessing: Cell<u64>,
    components: Vec<Vec<usize>>,
    /// Their nodes, in turn.
    order: Vec<usize>,
    /// For each node, the node and the index among `all_moves` of each move that leads to it.
    incoming: Vec<Vec<(usize, usize)>>,
}

impl<'a> Task<'a> {
    pub fn new(
        game: OneClock<'a>,
        values: &'a [Function],
        goal: &'a Goal,
        meter: &mut Meter<'_>,
    ) -> Result<Self, Limit> {
        let arena = Arena::new(game, &game.delta, meter)?;
        let components = components(arena.nodes.len(), arena.arcs());
        let order = components.concat();
        let mut incoming = vec![Vec::new(); arena.nodes.len()];
        for (source, node) in arena.nodes.iter().enumerate() {
            node.all_moves()
                .enumerate()
                .for_each(|(index, option)| incoming[option.destination].push((source, index)));
        }
        Ok(Self { game, arena, values, goal, guessing: Cell::new(0), components, order, incoming })
    }
}

/// One run of the iteration, in which each move may lose `tolerance`.
pub struct Attempt<'a> {
    task: &'a Task<'a>,
    tolerance: &'a Rational,
    /// What the rules so far can force.
    bounds: Vec<Function>,
    pub table: Table,
    /// The first rule that each state had. These reach a target in a bounded number of moves.
    pub first_rules: Table,
    agenda: Agenda,
    /// How many sweeps the component with the most has had, roughly.
    pub sweeps: usize,
    held: u64,
}

/// A better bound for one location, with its rules if the controller owns it.
struct Improvement {
    node: usize,
    bound: Function,
    rules: Vec<Rule>,
}

impl<'a> Attempt<'a> {
    pub fn new(task: &'a Task<'a>, tolerance: &'a Rational) -> Self {
        let (bounds, count) = (Arena::starting_values(task.game), task.order.len());
        let (table, held) = (vec![Vec::new(); count], bounds.iter().map(Function::room).sum());
        let agenda = Agenda::new(vec![true; count]);
        Self { task, tolerance, bounds, first_rules: table.clone(), table, agenda, sweeps: 0, held }
    }

    /// Whether no sweep can improve a rule.
    pub fn is_stable(&self) -> bool {
        self.agenda.is_done(&self.task.order)
    }

    fn improvement(&mut self, index: usize, meter: &mut Meter<'_>) -> Result<Option<Improvement>, Limit> {
        self.agenda.visited(index);
        let Task { arena, values, goal, .. } = self.task;
        let (node, old) = (&arena.nodes[index], &self.bounds[index]);
        if node.aim != Some(Extremum::Min) {
            let bound = arena.look_ahead(node, |_| true, &self.bounds, meter)?;
            // After a skip the old bound can be the lower one.
            let bound = bound.map(|bound| bound.envelope(old, Extremum::Min)).filter(|bound| bound != old);
            return Ok(bound.map(|bound| Improvement { node: index, bound, rules: Vec::new() }));
        }
        let chooser = Chooser { aim: Extremum::Min, tolerance: self.tolerance, far: &goal.beat };
        let choice = chooser.among(arena, node, &self.bounds, meter)?;
        meter.spend(4 * (old.weight() + self.table[index].len() as u64) + values[index].weight())?;
        // A gain within the tolerance is taken only if it reaches the optimum: else open ends are chased for ever.
        let clear_gain = choice.worth.clone().raised(self.tolerance).below(old);
        let optimal = values[index].below(&choice.worth).complement();
        let gain = choice.worth.below(old).intervals_meeting(&clear_gain.union(&optimal));
        Ok((!gain.is_empty()).then(|| Improvement {
            node: index,
            bound: old.patched(&gain, &choice.worth),
            rules: overlaid(&self.table[index], &gain, &choice.rules),
        }))
    }

    fn apply(
        &mut self,
        Improvement { node, bound, rules }: Improvement,
        meter: &mut Meter<'_>,
    ) -> Result<(), Limit> {
        let size = |attempt: &Self| {
            attempt.bounds[node].room()
                + 2 * (attempt.table[node].len() + attempt.first_rules[node].len()) as u64
        };
        self.held -= size(self);
        let first = &mut self.first_rules[node];
        *first = overlaid(&rules, &domain(first), first);
        (self.bounds[node], self.table[node]) = (bound, rules);
        self.held += size(self);
        for &(source, index) in &self.task.incoming[node] {
            let from = &self.task.arena.nodes[source];
            let promise = || {
                from.all_moves().nth(index).map_or(Extended::Infinity, |it| it.promise(from, &self.bounds))
            };
            self.agenda.wake(source, promise);
        }
        meter.spend(self.task.incoming[node].len() as u64 / 4)?;
        meter.hold(self.held)
    }

    /// Gives each component in turn up to so many `sweeps`.
    fn sweep(&mut self, sweeps: usize, meter: &mut Meter<'_>) -> Result<(), Limit> {
        let (nodes, earlier) = (&self.task.arena.nodes, self.sweeps);
        for component in &self.task.components {
            for number in earlier..earlier + sweeps {
                meter.spend(component.len() as u64 / 32)?;
                if self.agenda.is_done(component) {
                    break;
                }
                self.sweeps = self.sweeps.max(number + 1);
                self.agenda.begin(component, number, |node| nodes[node].promise(|_| true, &self.bounds));
                while let Some(node) = self.agenda.next(component) {
                    if let Some(improvement) = self.improvement(node, meter)? {
                        self.apply(improvement, meter)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn meets_goal(&self, meter: &mut Meter<'_>) -> Result<bool, Limit> {
        for (bound, value) in self.bounds.iter().zip(self.task.values) {
            meter.spend(bound.weight() + value.weight())?;
            if !self.task.goal.is_met(bound, value) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Sweeps up to `sweeps` times more, and tells whether the bounds have come to meet the goal.
    pub fn improve(&mut self, sweeps: usize, meter: &mut Meter<'_>) -> Result<bool, Limit> {
        let mut done = 0;
        while done < sweeps {
            let batch = (done + 4).min(sweeps - done);
            self.sweep(batch, meter)?;
            done += batch;
            if self.meets_goal(meter)? {
                return Ok(true);
            } else if self.is_stable() {
                break;
            }
        }
        Ok(false)
    }

    /// Once the goal is met, more sweeps may still turn nearly optimal into optimal, a location at a time.
    pub fn polish(&mut self, meter: &mut Meter<'_>) -> Result<(), Limit> {
        let is_bottomless = self.task.values.iter().any(Function::reaches_minus_infinity);
        self.sweep(if is_bottomless { 0 } else { 8 + 2 * self.task.order.len().min(32) }, meter)
    }

    /// Its own rules where they are well within the goal, and those of `guess` elsewhere.
    pub fn completed_by(&self, guess: &Table) -> Table {
        let near = self.task.goal.epsilon.over(&2.into());
        let each = (self.bounds.iter().zip(self.task.values)).zip(self.table.iter().zip(guess));
        each.map(|((bound, value), (own, guess))| {
            overlaid(guess, &bound.below(&value.clone().raised(&near)), own)
        })
        .collect()
    }

    /// Takes the rules of `table` wherever their `guarantees` are better than its bounds.
    pub fn adopt(
        &mut self,
        table: &Table,
        guarantees: &[Function],
        meter: &mut Meter<'_>,
    ) -> Result<(), Limit> {
        for (node, (rules, guarantee)) in table.iter().zip(guarantees).enumerate() {
            meter.spend(4 * (guarantee.weight() + self.bounds[node].weight()))?;
            let gain = guarantee.below(&self.bounds[node]);
            if !gain.is_empty() {
                let bound = self.bounds[node].envelope(guarantee, Extremum::Min);
                self.apply(
                    Improvement { node, bound, rules: overlaid(&self.table[node], &gain, rules) },
                    meter,
                )?;
            }
        }
        Ok(())
    }

    /// Sweeps a few times, and then takes the states that still fall to have fallen all the way: to near their optimal
    /// cost, or by `depth` if that is `−∞`. It is a guess, for the checker to judge.
    pub fn skip_descent(
        &mut self,
        sweeps: usize,
        depth: &Rational,
        meter: &mut Meter<'_>,
    ) -> Result<(), Limit> {
        let before = self.bounds.clone();
        self.sweep(sweeps, meter)?;
        for (node, (before, value)) in before.iter().zip(self.task.values).enumerate() {
            let bound = &self.bounds[node];
            meter.spend(4 * (bound.weight() + value.weight()))?;
            let near = value.clone().raised(&self.task.goal.epsilon.over(&2.into()));
            let deep = bound.clone().raised(&depth.negated());
            let end = deep.patched(&value.finite_region(), &near).envelope(bound, Extremum::Min);
            let falling: Region = bound.below(before);
            let (bound, rules) = (bound.patched(&falling, &end), self.table[node].clone());
            if !falling.is_empty() {
                self.apply(Improvement { node, bound, rules }, meter)?;
            }
        }
        Ok(())
    }

    /// A strategy that plays the tables of all rounds backwards. Round `n` updates all locations at once, so its table is
    /// right with `n` moves to go.
    pub fn counting(mut self, rounds: u64, meter: &mut Meter<'_>) -> Result<Option<Strategy>, Limit> {
        let (mut later, mut moves, mut held) = (Vec::new(), 0, 0);
        for _ in 0..rounds {
            let mut improvements = Vec::new();
            meter.spend(self.task.order.len() as u64 / 32)?;
            for &node in &self.task.order {
                if self.agenda.is_pending(node) {
                    improvements.extend(self.improvement(node, meter)?);
                }
            }
            // Rules for states that had none need no new phase: no play gets there with so few moves to go.
            let overrules =
                |it: &Improvement| clipped(&it.rules, &domain(&self.table[it.node])) != self.table[it.node];
            if improvements.iter().any(overrules) {
                let size = self.table.iter().map(|rules| 2 * rules.len() as u64 + 1).sum::<u64>();
                held += size;
                meter.spend(size).and_then(|()| meter.hold(held))?;
                later.push(Phase { moves: std::mem::take(&mut moves), table: self.table.clone() });
            }
            let is_stable = improvements.is_empty();
            improvements.into_iter().try_for_each(|improvement| self.apply(improvement, meter))?;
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
