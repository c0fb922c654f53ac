//! Puts a phase of so many moves in front of the guarantees.

use std::collections::BTreeSet;

use super::descent::Lap;
use super::evaluation::{Guarantees, predecessors};
use super::legality::{Plan, Referee};
use super::one_move::worst_cost;
use crate::budget::{Limit, Meter};
use crate::function::{Breakpoint, Function};
use crate::game::LocationId;
use crate::number::Rational;

/// A plan, and what reads each location's guarantee under it.
struct Readers<'a> {
    plan: &'a Plan,
    predecessors: Vec<Vec<usize>>,
    /// For each location, the clock values that edges set as they enter it. `None` if one wraps.
    entries: Vec<Option<BTreeSet<Rational>>>,
}

impl<'a> Readers<'a> {
    fn new(referee: &Referee<'_>, plan: &'a Plan) -> Self {
        let mut entries = vec![Some(BTreeSet::new()); plan.len()];
        for edge in &referee.game.edges {
            let set = &mut entries[edge.destination.0];
            set.take_if(|_| !edge.wraps.is_empty());
            set.iter_mut().for_each(|set| set.extend(edge.resets.iter().map(|reset| reset.value.clone())));
        }
        Self { plan, predecessors: predecessors(referee, plan), entries }
    }
}

/// The states that one more move can change: at these locations, and up to this clock value if it is given.
struct Stale {
    locations: BTreeSet<usize>,
    up_to: Option<Rational>,
}

impl Guarantees<'_> {
    /// Becomes the guarantees of following `plan` for `moves` moves first.
    pub fn prepend(&mut self, plan: &Plan, mut moves: u64, meter: &mut Meter<'_>) -> Result<(), Limit> {
        meter.spend(self.referee.game.edges.len() as u64)?;
        let (readers, mut stale) = (Readers::new(self.referee, plan), self.everything());
        // Brent's search for a cycle: the locations that were stale at a mark, and the guarantees there.
        let mut mark: Option<(BTreeSet<usize>, Vec<Function>)> = None;
        let (mut since, mut patience, mut next_try) = (0, 16, 0);
        while moves > 0 && !stale.locations.is_empty() {
            stale = self.one_more(&readers, stale, meter)?;
            (moves, since) = (moves - 1, since + 1);
            // A lap that seems to close is tried only when the moves have paid for the last try.
            let is_worth_a_try = moves / since > 8 && next_try <= meter.work();
            if let Some((_, before)) =
                mark.as_ref().filter(|mark| is_worth_a_try && mark.0 == stale.locations)
            {
                let start = meter.work();
                let skipped = self.skip(&readers, (before, since), moves / since, meter)?;
                next_try = meter.work() + (meter.work() - start) * (since / 8 + patience / 64);
                if skipped > 0 {
                    (moves, mark, since, patience, stale) =
                        (moves - skipped * since, None, 0, 16, self.everything());
                }
            }
            if since == patience {
                meter.hold(2 * self.pieces).and_then(|()| meter.spend(self.pieces))?;
                (mark, since, patience) =
                    (Some((stale.locations.clone(), self.functions.clone())), 0, 2 * patience);
            }
        }
        Ok(())
    }

    fn everything(&self) -> Stale {
        Stale { locations: (0..self.functions.len()).collect(), up_to: None }
    }

    /// Puts one move in front, and returns what is stale then.
    fn one_more(
        &mut self,
        readers: &Readers<'_>,
        stale: Stale,
        meter: &mut Meter<'_>,
    ) -> Result<Stale, Limit> {
        // Moves are counted here, so the whole round must read the values of the round before.
        let (mut changes, mut held) = (Vec::new(), self.pieces);
        let mut next = Stale { locations: BTreeSet::new(), up_to: Some(Rational::ZERO) };
        for location in stale.locations {
            let old = &self.functions[location];
            let function = self.revised_up_to(readers.plan, location, stale.up_to.as_ref(), meter)?;
            let (before, after) = (old.breakpoints(), function.breakpoints());
            let alike =
                before.iter().rev().zip(after.iter().rev()).take_while(|(one, other)| one == other).count();
            if alike == before.len() && alike == after.len() {
                continue;
            }
            // Without a reset, a state reads only later ones.
            let entries = readers.entries[location].as_ref();
            meter.spend(entries.map_or(0, |it| it.len() as u64))?;
            let is_local = entries.is_some_and(|entries| entries.iter().all(|x| old.at(x) == function.at(x)));
            let end =
                after.get(after.len() - alike).filter(|_| is_local).map(|first_alike| first_alike.x.clone());
            next.up_to = next.up_to.zip(end).map(|(one, other)| one.max(other));
            held += after.len() as u64;
            meter.hold(held)?;
            changes.push((location, function));
        }
        for (location, function) in changes {
            self.store(location, function, meter)?;
            meter.spend(readers.predecessors[location].len() as u64)?;
            next.locations.extend(&readers.predecessors[location]);
        }
        Ok(next)
    }

    /// The location's guarantee with one more move in front, given that this changes none beyond `up_to`.
    fn revised_up_to(
        &self,
        plan: &Plan,
        location: usize,
        up_to: Option<&Rational>,
        meter: &mut Meter<'_>,
    ) -> Result<Function, Limit> {
        let old = self.functions[location].breakpoints();
        let kept = up_to.map_or(&[][..], |up_to| &old[old.partition_point(|at| at.x <= *up_to)..]);
        let cost =
            |choices, meter| worst_cost(self.referee, LocationId(location), choices, &self.functions, meter);
        let Some(Breakpoint { x: end, .. }) = kept.first() else { return cost(&plan[location], meter) };
        meter.spend(
            kept.len() as u64 / 2 + plan[location].iter().map(|it| it.waits.len() as u64).sum::<u64>(),
        )?;
        let choices: Vec<_> = plan[location].iter().map(|choice| choice.before(end)).collect();
        let fresh = cost(&choices, meter)?;
        let fresh = fresh.breakpoints().iter().take_while(|at| at.x < *end);
        Ok(Function::from_breakpoints(fresh.chain(kept).cloned().collect()))
    }

    /// Skips up to `most` laps of `length` moves, if they change the guarantees as the one since `before` did. Returns
    /// how many.
    fn skip(
        &mut self,
        readers: &Readers<'_>,
        (before, length): (&[Function], u64),
        most: u64,
        meter: &mut Meter<'_>,
    ) -> Result<u64, Limit> {
        meter.make_room(self.pieces, 16)?;
        meter.spend(4 * self.pieces)?;
        let Some(lap) = Lap::new(before, &self.functions) else { return Ok(0) };
        let mut goes_on = |laps: u64| {
            let mut copy = Self::of(self.referee, lap.times(laps));
            meter.spend(4 * copy.pieces)?;
            let mut stale = copy.everything();
            for _ in 0..length {
                stale = copy.one_more(readers, stale, meter)?;
            }
            Ok(copy.functions == lap.times(laps + 1))
        };
        if !goes_on(1)? {
            return Ok(0);
        }
        // By convexity, the counts at which it goes on are those up to some count.
        let (mut good, mut bad) = (1, most + 1);
        while good + 1 < bad {
            let laps = if bad > most { most } else { good + (bad - good) / 2 };
            *(if goes_on(laps)? { &mut good } else { &mut bad }) = laps;
        }
        *self = Self::of(self.referee, lap.times(good + 1));
        Ok(good)
    }
}
