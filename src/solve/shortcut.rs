//! Jumps over the sweeps that negative cycles would take, each jump with a proof.
//!
//! All rest on one lemma. Let `V` lie above the optimal cost `V*`, and let `W` be `V` lowered by a bounded
//! amount on a set `S`. **If some sweeps `G` lower `W` by at least a constant `c > 0` on all of `S`, then
//! `W` lies above `V*` too.** For otherwise `m = sup (V* − W)` is positive and is approached on `S`, yet
//! there `V* = G(V*) ≤ G(W + m) ≤ G(W) + m ≤ W + m − c`.

use std::collections::BTreeSet;

use super::iteration::Iteration;
use super::{Arena, Node, PLAIN_SWEEPS, extrapolate};
use crate::budget::{Limit, Meter};
use crate::function::{Function, Interval, Region};
use crate::number::{Extended, Extremum, Nudged, Rational, Scalar, unwatched};

/// How often a set of states may shrink before it is given up.
const REFINEMENTS: usize = 10;

/// A set of states: a region for each node.
type States<N> = Vec<Region<N>>;

/// Lowers `values`, which must lie above the optimal cost, until they are the optimal cost.
/// When the budget runs out they still lie above it, and `changing` has the nodes last seen to fall.
pub fn descend<N: Scalar>(
    arena: &Arena<N>,
    values: &mut Vec<Function<N>>,
    changing: &mut Vec<usize>,
    meter: &mut Meter<'_>,
) -> Result<(), Limit> {
    let order = (0..arena.nodes.len()).collect();
    let mut descent = Descent { arena, order, entries: Entry::all_of(arena), sweeps: PLAIN_SWEEPS, meter };
    loop {
        let before = values.clone();
        let Some(history) = descent.watch(values)? else { return Ok(()) };
        *changing = (0..values.len()).filter(|&node| values[node] != before[node]).collect();
        let falls = drops(&before, values);
        let falling = values
            .iter()
            .zip(&falls)
            .map(|(value, fall)| positive(fall).intersection(&value.finite_region()));
        let falling: States<N> = falling.collect();
        let jumped = descent.prove_minus_infinity(values, &falling)?
            || descent.jump_to_limit(values, &history)?
            || descent.gallop(values, &falling, &falls)?;
        descent.sweeps += if jumped { 1 } else { descent.sweeps / 2 };
    }
}

fn drops<N: Scalar>(before: &[Function<N>], after: &[Function<N>]) -> Vec<Function<N>> {
    before.iter().zip(after).map(|(before, after)| before.excess_over(after)).collect()
}

fn positive<N: Scalar>(function: &Function<N>) -> Region<N> {
    function.above(Extended::Finite(N::zero()))
}

fn extremum_on<N: Scalar>(functions: &[Function<N>], states: &States<N>, extremum: Extremum) -> Extended<N> {
    let each = functions.iter().zip(states).map(|(function, region)| function.extremum_on(region, extremum));
    each.fold(extremum.worst(), |best, next| extremum.pick(best, next))
}

/// The greatest finite drop on `states`, if any is finite.
fn greatest_drop<N: Scalar>(drops: &[Function<N>], states: &States<N>) -> Option<N> {
    let finite =
        drops.iter().zip(states).map(|(drop, region)| region.intersection(&drop.finite_region())).collect();
    extremum_on(drops, &finite, Extremum::Max).finite().cloned()
}

/// A set of states that passed the lemma's test, and the values that the test's sweeps left.
struct Proof<N> {
    states: States<N>,
    values: Vec<Function<N>>,
}

struct Descent<'a, 'meter, N> {
    arena: &'a Arena<N>,
    order: Vec<usize>,
    entries: Vec<Entry>,
    /// The length of one observation or test. It grows while nothing is proved, to fit longer cycles.
    sweeps: usize,
    meter: &'a mut Meter<'meter>,
}

impl<N: Scalar> Descent<'_, '_, N> {
    /// Sweeps plainly. Unless the values settle, returns the values that each entry had.
    fn watch(&mut self, values: &mut Vec<Function<N>>) -> Result<Option<Vec<Vec<N>>>, Limit> {
        let mut iteration = Iteration::new(self.arena, std::mem::take(values));
        let mut history = vec![Vec::new(); self.entries.len()];
        let mut outcome = Ok(false);
        for remaining in (0..self.sweeps).rev() {
            outcome = iteration.settle(&self.order, 1, self.meter);
            if outcome != Ok(false) {
                break;
            }
            if remaining < extrapolate::MEMORY {
                for (terms, entry) in history.iter_mut().zip(&self.entries) {
                    terms.extend(entry.value_in(&iteration.values).finite().cloned());
                }
            }
        }
        *values = iteration.values;
        Ok((!outcome?).then_some(history))
    }

    /// Looks for a part of `states` on which the candidate `lowered(part)` passes the lemma's test.
    fn find_proof(
        &mut self,
        mut states: States<N>,
        lowered: impl Fn(usize, &Region<N>) -> Function<N>,
    ) -> Result<Option<Proof<N>>, Limit> {
        for _ in 0..REFINEMENTS {
            if states.iter().all(Region::is_empty) {
                break;
            }
            let candidate: Vec<_> =
                states.iter().enumerate().map(|(node, region)| lowered(node, region)).collect();
            let mut test = Iteration::new(self.arena, candidate.clone());
            test.settle(&self.order, self.sweeps, self.meter)?;
            let falls = drops(&candidate, &test.values);
            self.meter.spend(falls.iter().map(Function::weight).sum())?;
            if extremum_on(&falls, &states, Extremum::Min) > Extended::Finite(N::zero()) {
                return Ok(Some(Proof { states, values: test.values }));
            }
            let keep_above = |floor: N| -> States<N> {
                let floor = Extended::Finite(floor);
                falls
                    .iter()
                    .zip(&states)
                    .map(|(fall, region)| region.intersection(&fall.above(floor.clone())))
                    .collect()
            };
            let mut kept = keep_above(N::zero());
            if kept == states {
                // Every state falls, but by amounts that tend to 0 somewhere. Cut that fringe off.
                kept = keep_above(greatest_drop(&falls, &states).unwrap_or_else(N::zero).over(&8.into()));
            }
            states = kept;
        }
        Ok(None)
    }

    /// States that keep falling with every other state counted as `+∞` would pass the test however far
    /// they were lowered, so they are worth `−∞`.
    fn prove_minus_infinity(
        &mut self,
        values: &mut [Function<N>],
        falling: &States<N>,
    ) -> Result<bool, Limit> {
        let cut_off = |node: usize, region: &Region<N>| {
            let bottomless = values[node].above(Extended::MinusInfinity).complement();
            let kept = region.intervals().iter().chain(bottomless.intervals()).cloned().collect();
            values[node].restricted(&kept, Extended::Infinity)
        };
        let Some(proof) = self.find_proof(falling.clone(), cut_off)? else { return Ok(false) };
        for (value, region) in values.iter_mut().zip(&proof.states) {
            *value = value.restricted(&region.complement(), Extended::MinusInfinity);
        }
        Ok(true)
    }

    /// Skips a long steady descent.
    fn gallop(
        &mut self,
        values: &mut Vec<Function<N>>,
        falling: &States<N>,
        falls: &[Function<N>],
    ) -> Result<bool, Limit> {
        let Some(pace) = greatest_drop(falls, falling) else { return Ok(false) };
        let mut states = falling.clone();
        let mut jumped = false;
        // No number of doublings makes a multiple of a symbol finite. So bracket the finite part of the
        // descent, guess that it is a simple fraction, and stop a few paces short of that.
        if pace.standard().is_zero() {
            let fine = Rational::ratio(1, 1 << 24);
            let covered = self.stride(values, &mut states, &fine.clone().into())?.standard().clone();
            let rest =
                extrapolate::simplest_between(&covered, &covered.plus(&fine).plus(&fine)).minus(&covered);
            if rest.is_positive() {
                self.jump(values, &mut states, &N::from(rest).minus(&pace.times(&4096.into())))?;
            }
            jumped = covered.is_positive();
        }
        Ok(self.stride(values, &mut states, &pace)? > N::zero() || jumped)
    }

    /// Jumps by ever larger steps above `pace`, then by ever smaller ones, and returns their sum.
    fn stride(
        &mut self,
        values: &mut Vec<Function<N>>,
        states: &mut States<N>,
        pace: &N,
    ) -> Result<N, Limit> {
        let two = Rational::from(2);
        let (mut step, mut covered, mut overshot) = (pace.times(&two), N::zero(), false);
        // Each proved jump stands on its own, so the search may stop anywhere.
        for _ in 0..MAX_STRIDES {
            if self.jump(values, states, &step)? {
                covered = covered.plus(&step);
            } else {
                overshot = true;
            }
            step = if overshot { step.over(&two) } else { step.times(&two) };
            if step <= *pace {
                break;
            }
        }
        Ok(covered)
    }

    /// Lowers `values` by `step` > 0 on a part of `states` where that can be proved, if there is one,
    /// and keeps only that part.
    fn jump(
        &mut self,
        values: &mut Vec<Function<N>>,
        states: &mut States<N>,
        step: &N,
    ) -> Result<bool, Limit> {
        debug_assert!(unwatched(|| *step > N::zero()), "a jump must go down");
        let lowered = |node: usize, region: &Region<N>| {
            values[node].patched(region, &values[node].clone().raised(&step.negated()))
        };
        let Some(proof) = self.find_proof(states.clone(), lowered)? else { return Ok(false) };
        (*values, *states) = (proof.values, proof.states);
        Ok(true)
    }

    /// Skips geometric convergence: guesses the limits at the states that resets enter, and tests the
    /// guess plus η, for every small enough η > 0 at once.
    fn jump_to_limit(&mut self, values: &mut [Function<N>], history: &[Vec<N>]) -> Result<bool, Limit> {
        let mut guesses: Vec<(&Entry, N)> = Vec::new();
        for (entry, terms) in self.entries.iter().zip(history) {
            self.meter.spend(8 * terms.iter().map(N::weight).sum::<u64>())?;
            let guess = N::coordinatewise(terms, extrapolate::limit);
            let is_lower = |guess: &N| entry.value_in(values).finite().is_some_and(|value| guess < value);
            guesses.extend(guess.filter(is_lower).map(|guess| (entry, guess)));
        }
        let embed = |number: &N| Nudged::<N>::fixed(number.clone());
        let arena = self.arena.embedded(embed);
        while !guesses.is_empty() {
            let nudged = |guess: &N| Nudged::<N> { base: guess.clone(), rate: Rational::ONE };
            let mut candidate: Vec<_> = values.iter().map(|value| value.embedded(embed)).collect();
            for (entry, guess) in &guesses {
                entry.set(&mut candidate, nudged(guess));
            }
            let mut test = Iteration::new(&arena, candidate);
            test.settle(&self.order, self.sweeps, self.meter)?;
            let count = guesses.len();
            guesses.retain(|(entry, guess)| entry.value_in(&test.values) < Extended::Finite(nudged(guess)));
            if guesses.len() == count {
                guesses.into_iter().for_each(|(entry, guess)| entry.set(values, guess));
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// The most tests in one gallop: enough for a descent of 2¹⁰⁰ laps before it starts afresh.
const MAX_STRIDES: usize = 200;

/// A state that a reset enters.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    node: usize,
    clock: Rational,
}

impl Entry {
    fn all_of<N: Scalar>(arena: &Arena<N>) -> Vec<Self> {
        let moves = arena.nodes.iter().flat_map(Node::all_moves);
        let entries = moves
            .filter_map(|option| Some(Self { node: option.destination, clock: option.update.set_value()? }));
        let mut distinct = BTreeSet::new();
        distinct.extend(entries);
        distinct.into_iter().collect()
    }

    fn value_in<N: Scalar>(&self, values: &[Function<N>]) -> Extended<N> {
        values[self.node].at(&self.clock.clone().into())
    }

    fn set<N: Scalar>(&self, values: &mut [Function<N>], value: N) {
        let (function, here) = (&mut values[self.node], Interval::point(self.clock.clone().into()));
        *function = function.patched(&here.into(), &Function::constant(Extended::Finite(value)));
    }
}
