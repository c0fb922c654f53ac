//! One strongly connected component that plain sweeps have not settled: the shortcuts and the march take turns.

use super::entry::Entry;
use super::iteration::Iteration;
use super::march::March;
use super::shortcut::{Descent, Round};
use super::{Arena, Node, PLAIN_SWEEPS};
use crate::budget::{Limit, Meter};
use crate::function::Function;
use crate::number::{Extremum, Scalar};

/// A function of so many pieces is too dear to sweep over more often than it must be.
const LARGE: usize = 4096;
/// A trail of up to so many pieces is always written out.
const SHORT_TRAIL: u64 = 100;
/// How many times the work of a round goes into marches before the next.
const MARCHES_PER_ROUND: u64 = 8;
/// The most pieces that a march keeps sharp on each side of its front.
const MOST_CONTEXT: usize = 1 << 20;

/// A run on the arena of one component and its exits.
pub struct Component<'a, N> {
    pub arena: &'a Arena<N>,
    /// They lie above the optimal cost, even after the budget has run out.
    pub values: Vec<Function<N>>,
    /// The nodes last seen to fall.
    pub changing: Vec<usize>,
    /// The pieces of a bound that was found, but was too large to write out.
    pub foreseen: Option<u64>,
}

impl<N: Scalar> Component<'_, N> {
    /// Lowers the values until they are the optimal cost.
    pub fn descend(&mut self, meter: &mut Meter<'_>) -> Result<(), Limit> {
        let (can_march, entries) = (self.arena.has_running_cycle(), Entry::all_of(self.arena));
        let (mut sweeps, mut context, mut laps, mut march) = (PLAIN_SWEEPS, March::<N>::CONTEXT, 0, None);
        // The work count at which the next round is due. Large values are better off with a march first.
        let is_large = self.values.iter().any(|value| value.piece_count() > LARGE);
        let mut next_round = if is_large { meter.work().saturating_add(meter.budget().work / 4) } else { 0 };
        loop {
            if !can_march || meter.work() >= next_round {
                let (before, mut descent) = (meter.work(), Descent::new(self.arena, sweeps, None, meter));
                let round = descent.round(&mut self.values, &mut self.changing)?;
                if round == Round::Settled {
                    return Ok(());
                }
                // Marches get most of the work, but a short cycle through a reset is for the rounds to end.
                next_round =
                    meter.work().saturating_add((meter.work() - before).saturating_mul(MARCHES_PER_ROUND));
                sweeps = round.next_sweeps(sweeps);
            }
            if !can_march {
                continue;
            }
            let at_entries = |values: &[Function<N>]| {
                entries.iter().map(|entry| entry.value_in(values)).collect::<Vec<_>>()
            };
            let (mut going, held) = match march.take() {
                Some(begun) => begun,
                None => (March::new(self.arena, &self.values, context, meter)?, at_entries(&self.values)),
            };
            let share = next_round.saturating_sub(meter.work());
            if !going.advance(share, meter).inspect_err(|_| self.lower_to(going.rough_values(&entries)))? {
                march = Some((going, held));
                continue;
            }
            Entry::lower_all(&entries, &mut self.values, &going.rough_values(&entries));
            if at_entries(&self.values) != held {
                laps += 1_usize;
                if laps > 1 && laps.is_power_of_two() && self.arena.nodes.iter().any(Node::can_earn) {
                    Descent::new(self.arena, entries.len().min(laps), None, meter)
                        .round_of_marches(&mut self.values)?;
                }
                // While the entries fall, a long trail would only have to be written out again.
                if going.pieces() > SHORT_TRAIL {
                    continue;
                }
            } else {
                // If this does not settle the values, the covers were too coarse.
                context = context.saturating_add(context / 2).min(MOST_CONTEXT);
            }
            if self.adopt(going, &entries, meter)? {
                return Ok(());
            }
        }
    }

    /// Lowers the values to the trails of a finished `march`, and tells whether a few sweeps then settle them.
    fn adopt(&mut self, march: March<N>, entries: &[Entry], meter: &mut Meter<'_>) -> Result<bool, Limit> {
        if let Err(limit) = march.pay_for_values(meter) {
            self.foreseen = (limit == Limit::Pieces).then(|| march.pieces());
            self.lower_to(march.rough_values(entries));
            return Err(limit);
        }
        self.lower_to(march.into_values());
        let mut iteration = Iteration::new(self.arena, std::mem::take(&mut self.values), None);
        let settled = iteration.settle(&Vec::from_iter(0..self.arena.nodes.len()), PLAIN_SWEEPS, meter);
        self.values = iteration.values;
        settled
    }

    fn lower_to(&mut self, bounds: impl IntoIterator<Item = Function<N>>) {
        for (value, bound) in self.values.iter_mut().zip(bounds) {
            *value = value.envelope(&bound, Extremum::Min).compact();
        }
    }
}
