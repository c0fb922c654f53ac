//! Jumps over the sweeps that negative cycles would take, each jump with a proof.
//!
//! All rest on one lemma. Let `V` lie above the optimal cost `V*`, and let `W` be `V` lowered by a bounded
//! amount on a set `S`. **If some sweeps `G` lower `W` by at least a constant `c > 0` on all of `S`, then
//! `W` lies above `V*` too.** For otherwise `m = sup (V* − W)` is positive and is approached on `S`, yet
//! there `V* = G(V*) ≤ G(W + m) ≤ G(W) + m ≤ W + m − c`.

use super::entry::Entry;
use super::iteration::Iteration;
use super::march::March;
use super::{Arena, extrapolate};
use crate::budget::{Limit, Meter};
use crate::function::{Function, Region};
use crate::number::{Extended, Extremum, Nudged, Rational, Scalar, unwatched, with_reach};

/// How often a set of states may shrink before it is given up.
const REFINEMENTS: usize = 12;
/// How often it may lose only the states that fail.
const GENTLE_REFINEMENTS: usize = 9;

/// A set of states: a region for each node.
type States<N> = Vec<Region<N>>;

fn drops<N: Scalar>(before: &[Function<N>], after: &[Function<N>]) -> Vec<Function<N>> {
    before.iter().zip(after).map(|(before, after)| before.excess_over(after)).collect()
}

/// Sets `states` to `−∞`.
fn sink<N: Scalar>(values: &mut [Function<N>], states: &States<N>) {
    for (value, region) in values.iter_mut().zip(states) {
        *value = value.restricted(&region.complement(), Extended::MinusInfinity);
    }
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

/// Rounds of plain sweeps, each followed by the shortcuts.
pub struct Descent<'a, 'meter, N> {
    arena: &'a Arena<N>,
    order: Vec<usize>,
    entries: Vec<Entry>,
    /// The length of one observation or test.
    sweeps: usize,
    /// Whether each of those sweeps is a whole march.
    marches: bool,
    /// If given, the values at all other clock values are frozen.
    focus: Option<Region<N>>,
    meter: &'a mut Meter<'meter>,
}

/// What a round came to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Round {
    Settled,
    Jumped,
    Crept,
}

impl Round {
    /// The length of the round after one of `sweeps`. It grows fast while nothing is proved, to fit longer cycles.
    pub fn next_sweeps(self, sweeps: usize) -> usize {
        sweeps + if self == Self::Jumped { 1 } else { sweeps / 2 }
    }
}

impl<'a, 'meter, N: Scalar> Descent<'a, 'meter, N> {
    pub fn new(
        arena: &'a Arena<N>,
        sweeps: usize,
        focus: Option<Region<N>>,
        meter: &'a mut Meter<'meter>,
    ) -> Self {
        let order = (0..arena.nodes.len()).collect();
        Self { arena, order, entries: Entry::all_of(arena), sweeps, marches: false, focus, meter }
    }

    /// Lowers `values`, which must lie above the optimal cost, and still do when the budget runs out.
    /// `changing` gets the nodes that were seen to fall.
    pub fn round(
        &mut self,
        values: &mut Vec<Function<N>>,
        changing: &mut Vec<usize>,
    ) -> Result<Round, Limit> {
        /// The shortcuts hold so many copies of the values, or the like.
        const COPIES: u64 = 8;
        let has_room = |values: &[Function<N>], meter: &Meter<'_>| {
            meter.hold(COPIES * values.iter().map(Function::room).sum::<u64>()).is_ok()
        };
        let before = has_room(values, self.meter).then(|| values.clone());
        let Some(history) = self.watch(values)? else { return Ok(Round::Settled) };
        let Some(before) = before.filter(|_| has_room(values, self.meter)) else { return Ok(Round::Crept) };
        *changing = (0..values.len()).filter(|&node| values[node] != before[node]).collect();
        if !changing.iter().any(|&node| self.arena.nodes[node].can_earn()) {
            return Ok(Round::Crept);
        }
        let falls = drops(&before, values);
        let falling = values
            .iter()
            .zip(&falls)
            .map(|(value, fall)| positive(fall).intersection(&value.finite_region()));
        let falling: States<N> = falling.collect();
        let jumped = self.prove_minus_infinity(values, &falling)?
            || self.jump_to_limit(values, &history)?
            || self.gallop(values, &falling, &falls)?;
        Ok(if jumped { Round::Jumped } else { Round::Crept })
    }

    /// A round for cycles that reset the clock only after many laps. It lowers `values` at the entries alone.
    pub fn round_of_marches(mut self, values: &mut [Function<N>]) -> Result<(), Limit> {
        self.marches = true;
        let mut rough = self.swept(values.to_vec())?;
        let falls = drops(values, &rough);
        let entries = Entry::regions(&self.entries, values.len());
        let falling: States<N> = (falls.iter().zip(&entries).zip(&rough))
            .map(|((fall, entries), value)| {
                positive(fall).intersection(entries).intersection(&value.finite_region())
            })
            .collect();
        // A loop in which the environment can stall needs finite values to start from. So the test also keeps the
        // states from which a falling entry can be forced. They start high, since only the entries need merit a fall.
        let mut sunk = values.to_vec();
        sink(&mut sunk, &falling);
        let sunk = self.swept(sunk)?;
        let drawn_in: States<N> = (sunk.iter().zip(&*values))
            .map(|(sunk, value)| value.finite_region().without(&sunk.above(Extended::MinusInfinity)))
            .collect();
        let margin = greatest_drop(&falls, &drawn_in).unwrap_or_else(N::zero).plus(&Rational::ONE.into());
        let mut high: Vec<_> = (values.iter().zip(&entries).zip(&rough))
            .map(|((value, entries), rough)| value.clone().raised(&margin).patched(entries, rough))
            .collect();
        if self.prove_minus_infinity(&mut high, &drawn_in)? {
            Entry::lower_all(&self.entries, &mut rough, &high);
        } else {
            self.gallop(&mut rough, &falling, &falls)?;
        }
        Entry::lower_all(&self.entries, values, &rough);
        Ok(())
    }

    /// The lemma's `G(values)`.
    fn swept(&mut self, mut values: Vec<Function<N>>) -> Result<Vec<Function<N>>, Limit> {
        if !self.marches {
            let mut test = Iteration::new(self.arena, values, self.focus.clone());
            test.settle(&self.order, self.sweeps, self.meter)?;
            return Ok(test.values);
        }
        for remaining in (0..self.sweeps).rev() {
            let mut march = March::new(self.arena, &values, March::<N>::CONTEXT, self.meter)?;
            march.advance(u64::MAX, self.meter)?;
            let rough = march.rough_values(&self.entries);
            if !Entry::lower_all(&self.entries, &mut values, &rough) || remaining == 0 {
                values
                    .iter_mut()
                    .zip(&rough)
                    .for_each(|(value, rough)| *value = value.envelope(rough, Extremum::Min));
                break;
            }
        }
        Ok(values)
    }

    /// Sweeps plainly. Unless the values settle, returns the values that each entry had.
    fn watch(&mut self, values: &mut Vec<Function<N>>) -> Result<Option<Vec<Vec<N>>>, Limit> {
        let mut iteration = Iteration::new(self.arena, std::mem::take(values), self.focus.clone());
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
        for refinement in 0..REFINEMENTS {
            if states.iter().all(Region::is_empty) {
                break;
            }
            let candidate: Vec<_> =
                states.iter().enumerate().map(|(node, region)| lowered(node, region)).collect();
            let values = self.swept(candidate.clone())?;
            let falls = drops(&candidate, &values);
            self.meter.spend(falls.iter().map(Function::weight).sum())?;
            if extremum_on(&falls, &states, Extremum::Min) > Extended::Finite(N::zero()) {
                return Ok(Some(Proof { states, values }));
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
            if refinement >= GENTLE_REFINEMENTS {
                // A loop that advances the clock would lose its interval a few laps at a time.
                kept = kept
                    .iter()
                    .zip(&states)
                    .map(|(kept, old)| old.without(&old.intervals_meeting(&old.without(kept))))
                    .collect();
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
            let bottomless = values[node].bottomless_region();
            values[node].restricted(&region.union(&bottomless), Extended::Infinity)
        };
        let Some(proof) = self.find_proof(falling.clone(), cut_off)? else { return Ok(false) };
        sink(values, &proof.states);
        Ok(true)
    }

    /// Whether `states` pass the test when they are lowered by τ, for every τ > 0. They are then worth `−∞`. This
    /// finds what the other proof cannot: a descent that leans on an endless wait before a finite exit.
    fn is_bottomless(&mut self, values: &[Function<N>], states: &States<N>) -> Result<bool, Limit> {
        let embed = |number: &N| Nudged::<N>::fixed(number.clone());
        let (arena, depth) = (self.arena.embedded(embed), Nudged { base: N::zero(), rate: (-1).into() });
        let states: States<_> = states.iter().map(|region| region.embedded(embed)).collect();
        let (passes, reach) = with_reach::<N, _>(|| {
            let lowered = values.iter().map(|value| value.embedded(embed)).zip(&states);
            let candidate: Vec<_> =
                lowered.map(|(value, region)| value.patched(region, &value.clone().raised(&depth))).collect();
            let mut test =
                Iteration::new(&arena, candidate.clone(), self.focus.as_ref().map(|it| it.embedded(embed)));
            test.settle(&self.order, self.sweeps, self.meter)?;
            Ok(extremum_on(&drops(&candidate, &test.values), &states, Extremum::Min)
                > Extended::Finite(Nudged::zero()))
        });
        Ok(passes? && reach.is_none())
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
        for count in 1..=MAX_STRIDES {
            if self.jump(values, states, &step)? {
                covered = covered.plus(&step);
            } else {
                overshot = true;
            }
            if !overshot && !self.marches && count % 16 == 0 && self.is_bottomless(values, states)? {
                sink(values, states);
                break;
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
        if guesses.is_empty() {
            return Ok(false);
        }
        let embed = |number: &N| Nudged::<N>::fixed(number.clone());
        let arena = self.arena.embedded(embed);
        while !guesses.is_empty() {
            let nudged = |guess: &N| Nudged::<N> { base: guess.clone(), rate: Rational::ONE };
            let mut candidate: Vec<_> = values.iter().map(|value| value.embedded(embed)).collect();
            let costs: Vec<_> =
                guesses.iter().map(|(entry, guess)| (*entry, Extended::Finite(nudged(guess)))).collect();
            Entry::lower_each(&costs, &mut candidate);
            let mut test = Iteration::new(&arena, candidate, None);
            test.settle(&self.order, self.sweeps, self.meter)?;
            let count = guesses.len();
            guesses.retain(|(entry, guess)| entry.value_in(&test.values) < Extended::Finite(nudged(guess)));
            if guesses.len() == count {
                let costs: Vec<_> =
                    guesses.into_iter().map(|(entry, guess)| (entry, Extended::Finite(guess))).collect();
                Entry::lower_each(&costs, values);
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// The most tests in one gallop: enough for a descent of 2¹⁰⁰ laps before it starts afresh.
const MAX_STRIDES: usize = 200;
