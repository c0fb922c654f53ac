//! Loops that advance the clock, solved from right to left.
//!
//! Without a reset, a value depends only on later clock values. So with the resets held at what they are now worth,
//! everything right of the last change is settled. The march freezes that part, puts it on a trail, and goes on with
//! a few lines that cover it. Each lap then takes the same work, however many came before. Where the trail repeats
//! itself, `leap` skips laps.
//!
//! A cover can only raise a value. So the trail is an upper bound, like the result of any other shortcut.

mod leap;
mod pattern;
mod running;
mod trail;

pub use leap::Leap;
pub use pattern::{Pattern, Repetition};

use super::entry::Entry;
use super::iteration::Iteration;
use super::shortcut::{Descent, Round};
use super::{Arena, PLAIN_SWEEPS};
use crate::budget::{Limit, Meter};
use crate::function::{Cut, Function, Interval, Region};
use crate::number::{Extended, Extremum, Scalar};
use pattern::periods;
use trail::{Flight, Trail};

pub struct March<N> {
    arena: Arena<N>,
    /// The nodes that have an owner.
    order: Vec<usize>,
    /// Upper bounds that are only sharp near the front.
    view: Vec<Function<N>>,
    /// Those of the first values that are too large to keep in view.
    large: Vec<Option<Function<N>>>,
    /// How many pieces on each side of the front stay sharp.
    context: usize,
    /// All on its right is settled. With none, nothing is yet.
    front: Option<Cut<N>>,
    /// One for each node that has an owner, but for those that `without_resets` adds.
    trails: Vec<Trail<N>>,
    /// The length of a round of shortcuts, for when the front stands still.
    sweeps: usize,
    /// How many advances to let pass before the next leap is tried, and after that one if it fails.
    rest: (usize, usize),
}

impl<N: Scalar> March<N> {
    /// The pieces on each side of the front that are usually enough to keep sharp.
    pub const CONTEXT: usize = 16;

    /// The nodes of `arena` that have an owner must come first, and `values` must lie above the optimal cost.
    pub fn new(
        arena: &Arena<N>,
        values: &[Function<N>],
        context: usize,
        meter: &mut Meter<'_>,
    ) -> Result<Self, Limit> {
        let trails = arena.nodes.iter().take_while(|node| node.aim.is_some()).map(|_| Trail::new()).collect();
        let (arena, view) = arena.without_resets(values, meter)?;
        let order = (0..view.len()).filter(|&node| arena.nodes[node].aim.is_some()).collect();
        let large = vec![None; view.len()];
        Ok(Self {
            arena,
            order,
            view,
            large,
            context,
            front: None,
            trails,
            sweeps: PLAIN_SWEEPS,
            rest: (0, 1),
        })
    }

    /// Goes on until it has done this much `work`, and tells whether it has reached clock value 0.
    pub fn advance(&mut self, work: u64, meter: &mut Meter<'_>) -> Result<bool, Limit> {
        let end = meter.work().saturating_add(work);
        while meter.work() < end {
            let Some(front) = self.sweep(meter)? else {
                self.pass(Cut::before(N::zero()), meter)?;
                return Ok(true);
            };
            match front.filter(|front| self.front.as_ref().is_none_or(|old| front < old)) {
                Some(front) => {
                    let gone = self.front.as_ref().map(|old| old.at.minus(&front.at));
                    self.pass(front, meter)?;
                    self.refocus(meter)?;
                    if let Some(gone) = gone.filter(|gone| *gone > N::zero()) {
                        self.try_leap(&gone.over(&(4 * PLAIN_SWEEPS as i64).into()), meter)?;
                    }
                }
                None => {
                    let mut descent = Descent::new(&self.arena, self.sweeps, self.focus(), meter);
                    let round = descent.round(&mut self.view, &mut Vec::new())?;
                    self.sweeps =
                        if round == Round::Crept { round.next_sweeps(self.sweeps) } else { self.sweeps };
                    self.refocus(meter)?;
                }
            }
        }
        Ok(false)
    }

    fn focus(&self) -> Option<Region<N>> {
        let front = self.front.clone()?;
        Some(Interval::new(Cut::before(N::zero()), Some(front)).into_iter().collect())
    }

    /// Sweeps a few times. Unless the view settles, returns the end of the last sweep's changes, if they have one.
    fn sweep(&mut self, meter: &mut Meter<'_>) -> Result<Option<Option<Cut<N>>>, Limit> {
        let is_large = self.view.iter().any(|value| value.piece_count() > 64 * self.context);
        let (focus, view) = (self.focus(), std::mem::take(&mut self.view));
        let mut iteration = Iteration::new(&self.arena, view, focus);
        let mut before = Vec::new();
        let settled = iteration
            .settle(&self.order, if is_large { 0 } else { PLAIN_SWEEPS - 1 }, meter)
            .and_then(|_| {
                before = self.order.iter().map(|&node| iteration.values[node].clone()).collect();
                iteration.settle(&self.order, 1, meter)
            });
        self.view = iteration.values;
        let ends = before
            .iter()
            .zip(&self.order)
            .filter_map(|(before, &node)| before.end_of_difference(&self.view[node]));
        let last = ends.reduce(|one, other| Some(one?.max(other?)));
        Ok(if settled? { None } else { last })
    }

    /// Moves the front to `front`, and puts what it passes on the trail.
    fn pass(&mut self, front: Cut<N>, meter: &Meter<'_>) -> Result<(), Limit> {
        if let Some(passed) = Interval::new(front.clone(), self.front.replace(front)) {
            for (trail, value) in self.trails.iter_mut().zip(&self.view) {
                trail.push(Flight::of(value, passed.clone()));
            }
        }
        meter.hold(self.trails.iter().map(|trail| trail.held).sum())
    }

    /// Makes the view sharp near the front, and coarse far from it.
    fn refocus(&mut self, meter: &mut Meter<'_>) -> Result<(), Limit> {
        let Some(Cut { at: front, .. }) = &self.front else { return Ok(()) };
        for (value, large) in self.view.iter_mut().zip(&mut self.large) {
            if let Some(large) = large {
                let (all, centre) = (large.breakpoints(), large.index_at(front));
                let end = all.get(centre + self.context).map(|at| at.x.clone());
                let near = Interval::closed(all[centre.saturating_sub(self.context)].x.clone(), end);
                let sharp = large.restricted(&near.into_iter().collect(), Extended::Infinity);
                *value = value.envelope(&sharp, Extremum::Min);
            }
            if value.piece_count() > 2 * self.context {
                meter.spend(value.weight())?;
                let sharp = std::mem::replace(value, value.coarsened(front, self.context));
                if large.is_none() && sharp.piece_count() > 8 * self.context {
                    *large = Some(sharp);
                }
            }
        }
        Ok(())
    }

    /// Skips the laps that repeat the last ones, if that can be proved. `stride` is a part of the last lap.
    fn try_leap(&mut self, stride: &N, meter: &mut Meter<'_>) -> Result<(), Limit> {
        let (Some(front), (0, pause)) = (self.front.clone(), self.rest) else {
            self.rest.0 = self.rest.0.saturating_sub(1);
            return Ok(());
        };
        meter.spend(16 * self.order.iter().map(|&node| self.view[node].weight()).sum::<u64>())?;
        let pattern = Pattern::guess(&self.view, &self.order, &front, self.context, stride);
        let mut leap =
            Leap { arena: &self.arena, values: &self.view, front: &front, pattern, sweeps: self.sweeps };
        let distance = leap.prove(meter)?;
        // A short leap costs more than the laps that it saves. One along lines that lowers nothing has missed the loop.
        let landing = leap.landing(&distance);
        let pays =
            distance > stride.times(&64.into()) && !(leap.pattern.is_straight() && landing == self.view);
        self.rest = if pays { (0, 1) } else { (pause, pause + pause.div_ceil(2)) };
        if !pays {
            return Ok(());
        }
        let Pattern { period, nodes } = leap.pattern;
        let passed = Interval::new(front.shifted(&distance.negated()), Some(front.clone()));
        for (((trail, repetition), old), new) in
            self.trails.iter_mut().zip(nodes).zip(&self.view).zip(&landing)
        {
            let flight = match repetition.filter(|it| !it.is_straight) {
                Some(Repetition { rate, .. }) => periods(&front, &period, (-1, 0)).map(|first| {
                    let count = distance
                        .standard()
                        .over(period.standard())
                        .to_integer()
                        .unwrap_or(i64::MAX)
                        .unsigned_abs();
                    let step = Flight::of(&old.delayed(&period, &rate, Extended::Infinity), first);
                    Flight { rise: period.times(&rate), period: period.clone(), count, ..step }
                }),
                None => passed.clone().map(|passed| Flight::of(new, passed)),
            };
            flight.into_iter().for_each(|flight| trail.push(flight));
        }
        (self.view, self.front) =
            (landing, Some(front.shifted(&distance.negated()).max(Cut::before(N::zero()))));
        Ok(())
    }

    /// Upper bounds of few pieces, for the nodes that have an owner. They are sharp at `entries`.
    pub fn rough_values(&self, entries: &[Entry]) -> Vec<Function<N>> {
        let mut values = self.view[..self.trails.len()].to_vec();
        let costs: Vec<_> =
            entries.iter().map(|it| (it, self.trails[it.node].at(&it.clock.clone().into()))).collect();
        Entry::lower_each(&costs, &mut values);
        values
    }

    /// Roughly how many pieces [`Self::into_values`] would have.
    pub fn pieces(&self) -> u64 {
        self.trails.iter().fold(0, |sum, trail| sum.saturating_add(trail.pieces))
    }

    /// Pays for [`Self::into_values`].
    pub fn pay_for_values(&self, meter: &mut Meter<'_>) -> Result<(), Limit> {
        let total = |each: fn(&Trail<N>) -> u64| {
            self.trails
                .iter()
                .fold(0_u64, |sum, trail| sum.saturating_add(trail.pieces.saturating_mul(each(trail))))
        };
        meter.hold(total(|trail| trail.room))?;
        meter.spend(total(|trail| trail.weight))
    }

    /// The trails, written out.
    pub fn into_values(self) -> impl Iterator<Item = Function<N>> {
        self.trails.into_iter().map(Trail::into_function)
    }
}
