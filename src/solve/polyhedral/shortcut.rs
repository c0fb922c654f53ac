//! Proved jumps over the sweeps that negative cycles would take. They rest on the lemma of the one-clock shortcuts.

use std::collections::BTreeSet;

use super::{Arena, Iteration, Side};
use crate::budget::{Limit, Meter};
use crate::game::{ClockId, Valuation};
use crate::number::{Extended, Rational, Scalar};
use crate::polyhedron::{Affine, HalfSpace, Polyhedron, Union};
use crate::solve::extrapolate;
use crate::surface::Surface;

/// How often a set of states may shrink before it is given up.
const REFINEMENTS: usize = 6;

/// A location with its clock values.
type State = (usize, Valuation);

/// Watches `sweeps` more sweeps over `component`, and then lowers the upper bounds where it can prove lower ones.
pub fn descend(
    iteration: &mut Iteration<'_>,
    component: &[usize],
    sweeps: usize,
    meter: &mut Meter<'_>,
) -> Result<(), Limit> {
    let before: Vec<_> = component.iter().map(|&index| iteration.budgets[index].clone()).collect();
    let entries = entries(iteration.arena, component);
    let mut history = vec![Vec::new(); entries.len()];
    for remaining in (0..sweeps).rev() {
        if iteration.settle(component, 1, meter)? {
            return Ok(());
        }
        for (terms, (index, clocks)) in
            history.iter_mut().zip(&entries).filter(|_| remaining < extrapolate::MEMORY)
        {
            meter.spend(iteration.budgets[*index].size())?;
            terms.extend(Surface::of(&iteration.budgets[*index]).at(clocks).finite().cloned());
        }
    }
    let mut test = Test { iteration, component, sweeps };
    if !test.prove_minus_infinity(&before, meter)? {
        meter.spend(8 * history.iter().flatten().map(Rational::weight).sum::<u64>())?;
        let guesses = entries
            .into_iter()
            .zip(history)
            .filter_map(|(state, terms)| Some((state, extrapolate::limit(terms)?)));
        test.prove_limits(guesses.collect(), meter)?;
    }
    Ok(())
}

/// The states that an edge within `component` enters by setting every clock. There are none if δ varies.
fn entries(arena: &Arena<'_>, component: &[usize]) -> BTreeSet<State> {
    let (game, members) = (arena.space.game, component.iter().collect::<BTreeSet<_>>());
    let edges = component.iter().flat_map(|&index| &arena.outgoing[index]).map(|&edge| &game[edge]);
    let inner = edges
        .filter(|edge| members.contains(&edge.destination.0) && arena.space.delta.as_constant().is_some());
    inner
        .filter_map(|edge| {
            let clocks = (0..game.clocks.len()).map(|clock| edge.reset_of(ClockId(clock)).cloned());
            Some((edge.destination.0, clocks.collect::<Option<_>>()?))
        })
        .collect()
}

/// The lemma's test, on the upper bounds of one component.
pub struct Test<'a, 'arena> {
    pub iteration: &'a mut Iteration<'arena>,
    pub component: &'a [usize],
    pub sweeps: usize,
}

impl Test<'_, '_> {
    /// What the test's sweeps make of the budgets that `start` gives for the component and its successors.
    fn swept(
        &self,
        arena: &Arena<'_>,
        meter: &mut Meter<'_>,
        mut start: impl FnMut(usize, &mut Meter<'_>) -> Result<Union, Limit>,
    ) -> Result<Vec<Union>, Limit> {
        let game = arena.space.game;
        meter.spend((game.locations.len() + game.edges.len()) as u64 / 16)?;
        let successors = self
            .component
            .iter()
            .flat_map(|&index| &arena.outgoing[index])
            .map(|&edge| game[edge].destination.0);
        let mut budgets = vec![Union::default(); game.locations.len()];
        for index in successors.chain(self.component.iter().copied()).collect::<BTreeSet<_>>() {
            budgets[index] = start(index, meter)?;
        }
        let mut test = Iteration::new(arena, Side::Upper, budgets);
        test.settle(self.component, self.sweeps, meter)?;
        Ok(test.budgets)
    }

    fn add(&mut self, index: usize, mut budgets: Union, meter: &mut Meter<'_>) -> Result<(), Limit> {
        budgets.extend(self.iteration.budgets[index].clone(), meter)?;
        self.iteration.store(index, budgets.irredundant(meter)?.merged(meter)?);
        Ok(())
    }

    /// States that keep falling by a constant, with every other state counted as `+∞`, are worth `−∞`.
    /// It looks among those that have fallen since `before`, and tells whether it found some.
    pub fn prove_minus_infinity(&mut self, before: &[Union], meter: &mut Meter<'_>) -> Result<bool, Limit> {
        let budgets = &self.iteration.budgets;
        let Some(pace) = self.least_fall(before, meter)?.map(|fall| fall.over(&4.into())) else {
            return Ok(false);
        };
        let mut falling = vec![Union::default(); budgets.len()];
        for (&index, old) in self.component.iter().zip(before) {
            let gained = budgets[index].clone().without(&old.raised(&pace.negated(), meter)?, meter)?;
            falling[index] = gained.shadow(meter)?.merged(meter)?;
        }
        for _ in 0..REFINEMENTS {
            if falling.iter().all(Union::is_empty) {
                break;
            }
            let candidate =
                |index: usize, meter: &mut Meter<'_>| budgets[index].intersection(&falling[index], meter);
            let after = self.swept(self.iteration.arena, meter, |index, meter| {
                let mut start = candidate(index, meter)?;
                start.extend(Surface::of(&budgets[index]).bottomless().cloned(), meter).map(|()| start)
            })?;
            let mut lagging = Vec::new();
            for &index in self.component {
                let wanted = candidate(index, meter)?.raised(&pace.negated(), meter)?;
                lagging.push(wanted.without(&after[index], meter)?.shadow(meter)?);
            }
            if lagging.iter().all(Union::is_empty) {
                let proved = self.component.iter().map(|&index| (index, std::mem::take(&mut falling[index])));
                return proved
                    .into_iter()
                    .try_for_each(|(index, states)| self.add(index, states, meter))
                    .map(|()| true);
            }
            for (&index, lagging) in self.component.iter().zip(&lagging) {
                falling[index] =
                    std::mem::take(&mut falling[index]).without(lagging, meter)?.merged(meter)?;
            }
        }
        Ok(false)
    }

    /// The least finite fall since `before`, over one state of each piece.
    fn least_fall(&self, before: &[Union], meter: &mut Meter<'_>) -> Result<Option<Rational>, Limit> {
        let mut falls = Vec::new();
        for (now, old) in self.component.iter().map(|&index| &self.iteration.budgets[index]).zip(before) {
            for mut state in now.pieces().iter().map(Polyhedron::sample) {
                meter.spend(now.size() + old.size())?;
                state.pop();
                let fall = Surface::of(old).at(&state).excess_over(&Surface::of(now).at(&state));
                falls.extend(fall.finite().filter(|fall| fall.is_positive()).cloned());
            }
        }
        Ok(falls.into_iter().min())
    }

    /// Lowers states to those of their `guesses` that pass the test with η added, for every small enough η > 0 at
    /// once: η is one more coordinate. δ must be fixed.
    pub fn prove_limits(
        &mut self,
        mut guesses: Vec<(State, Rational)>,
        meter: &mut Meter<'_>,
    ) -> Result<(), Limit> {
        let (plain, budgets) = (&self.iteration.arena.space, &self.iteration.budgets);
        guesses.retain(|((index, clocks), guess)| {
            Surface::of(&budgets[*index]).at(clocks).finite().is_some_and(|value| guess < value)
        });
        if guesses.is_empty() {
            return Ok(());
        }
        let arena = Arena::new(plain.with_parameter());
        let (space, width) = (&arena.space, arena.space.width());
        let widened = |face: &HalfSpace| HalfSpace::new(&face.form().widened(), face.strict);
        let only_eta: Vec<_> = (1..width - 1).map(|index| index == width - 2).collect();
        let mut count = usize::MAX;
        while !guesses.is_empty() && guesses.len() < count {
            let after = self.swept(&arena, meter, |index, meter| {
                let mut start = budgets[index].map(meter, |piece, meter| {
                    space.everything.cut(piece.faces().iter().map(widened), meter)
                })?;
                for ((_, clocks), guess) in guesses.iter().filter(|((location, _), _)| *location == index) {
                    let floor = HalfSpace::at_most(
                        &Affine::coordinate(width, width - 2).raised(guess),
                        &space.budget(),
                    );
                    let nudged =
                        space.everything.cut(space.exactly(clocks).into_iter().chain([floor]), meter)?;
                    start.extend(nudged, meter)?;
                }
                Ok(start)
            })?;
            count = guesses.len();
            guesses.retain(|((index, clocks), guess)| {
                let over_eta = Surface::of(&after[*index])
                    .along(&[clocks.as_slice(), &[Rational::ZERO]].concat(), &only_eta);
                let line = &over_eta.breakpoints()[0].after;
                (&line.intercept, &line.slope) < (&Extended::Finite(guess.clone()), &Rational::ONE)
            });
        }
        for ((index, clocks), guess) in guesses {
            let floor = HalfSpace::at_most(&plain.constant(&guess), &plain.budget());
            let proved = plain.everything.cut(plain.exactly(&clocks).into_iter().chain([floor]), meter)?;
            self.add(index, proved.into(), meter)?;
        }
        Ok(())
    }
}
