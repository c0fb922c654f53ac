//! One move of look-ahead: what a location is worth, given what its successors are worth.

use super::arena::Update;
use super::{Arena, Move, Node};
use crate::budget::{Limit, Meter};
use crate::function::{Function, Interval, Window};
use crate::game::Timeout;
use crate::number::{Extended, Extremum, Scalar};

impl<N: Scalar> Move<N> {
    /// `y ↦ cost + V(destination)(update(y))`: the worth of crossing the edge when the clock really is `y`.
    pub fn crossing(&self, values: &[Function<N>]) -> Function<N> {
        let destination = &values[self.destination];
        match &self.update {
            Update::Keep => destination.clone(),
            Update::Reset(value) => Function::constant(destination.at(&value.clone().into())),
            Update::Wrap { first, count } => destination.repeated(first, *count),
        }
        .raised(&self.cost)
    }

    /// The clock values at which the edge can really fire, if its destination is worth clipping to them.
    fn landings(&self, delta: &N, destination: &Function<N>) -> Option<Interval<N>> {
        const FEW_PIECES: usize = 16;
        let shift = if self.perturbed { delta.clone() } else { N::zero() };
        let is_large = self.update == Update::Keep && destination.piece_count() > FEW_PIECES;
        self.firing_times.hull().filter(|_| is_large)?.moved(&shift.negated(), &shift)
    }

    /// [`Self::crossing`] at the clock values at which the edge can really fire. Elsewhere it means nothing.
    pub fn clipped_crossing(&self, delta: &N, values: &[Function<N>]) -> Function<N> {
        let destination = &values[self.destination];
        match self.landings(delta, destination) {
            Some(landings) => destination.restricted(&landings.into(), Extended::Infinity).raised(&self.cost),
            None => self.crossing(values),
        }
    }

    /// How many pieces [`Self::clipped_crossing`] can have.
    pub fn crossing_size(&self, delta: &N, values: &[Function<N>]) -> u64 {
        let destination = &values[self.destination];
        let pieces = destination.piece_count();
        match self.update {
            Update::Keep => {
                self.landings(delta, destination).map_or(pieces, |it| destination.pieces_on(&it)) as u64
            }
            Update::Reset(_) => 1,
            Update::Wrap { count, .. } => count.saturating_mul(pieces as u64),
        }
    }

    /// Pays for working out the move's worth.
    pub fn charge(&self, delta: &N, values: &[Function<N>], meter: &mut Meter<'_>) -> Result<(), Limit> {
        /// What a move costs apart from its pieces, in units of work.
        const OVERHEAD: u64 = 3;
        let size = self.crossing_size(delta, values);
        meter.hold(size)?;
        meter.make_room(size, Function::<N>::COPIES / if self.perturbed { 1 } else { 2 })?;
        // Each piece goes through several operations, and one long number makes them all long. A sample must do.
        let all = values[self.destination].breakpoints();
        let sample = &all[all.len() / 2];
        let numbers = [&sample.x, &self.cost, &self.delays.from, delta].into_iter();
        let numbers = numbers.chain(sample.after.intercept.finite()).chain(&self.delays.to);
        let weight = numbers.filter(|it| it.extra_room() > 0).map(|it| 12 * it.weight()).max().unwrap_or(1);
        meter.spend(
            size.saturating_mul(weight).saturating_add(OVERHEAD + self.firing_times.intervals().len() as u64),
        )
    }
}

impl<N: Scalar> Arena<N> {
    /// `y ↦ sup { price·e + crossing(y + e) : |e| ≤ δ }`: the worth of proposing `y`. It means nothing below δ.
    pub fn perturbed(&self, node: &Node<N>, crossing: &Function<N>) -> Function<N> {
        crossing.window(&Window::around(&self.delta), &node.price, Extremum::Max)
    }

    /// The worth of proposing to fire the move at each clock value; the worst for `aim` where that is illegal.
    pub fn firing(
        &self,
        node: &Node<N>,
        option: &Move<N>,
        aim: Extremum,
        values: &[Function<N>],
    ) -> Function<N> {
        let destination = &values[option.destination];
        let legal = |worth: &Function<N>| worth.restricted(&option.firing_times, aim.worst());
        // The first two cases are the third, with the copies and the window that they do not need left out.
        match (&option.update, option.perturbed) {
            (Update::Keep, false) => legal(destination).raised(&option.cost),
            (Update::Reset(value), true) => {
                let overrun = self.delta.times(&node.price.abs());
                legal(&Function::constant(
                    destination.at(&value.clone().into()).plus(&option.cost).plus(&overrun),
                ))
            }
            (_, true) => legal(&self.perturbed(node, &option.clipped_crossing(&self.delta, values))),
            (_, false) => legal(&option.crossing(values)),
        }
    }

    /// The worth of the environment's best interruption at each clock value, if it has any.
    pub fn threat(&self, node: &Node<N>, values: &[Function<N>]) -> Option<Function<N>> {
        let each = node.interruptions.iter().map(|option| self.firing(node, option, Extremum::Max, values));
        Function::envelope_of(each, Extremum::Max)
    }

    /// [`Self::threat`], paid for.
    pub fn threat_within(
        &self,
        node: &Node<N>,
        values: &[Function<N>],
        meter: &mut Meter<'_>,
    ) -> Result<Option<Function<N>>, Limit> {
        node.interruptions.iter().try_for_each(|option| option.charge(&self.delta, values, meter))?;
        let each = node.interruptions.iter().map(|option| self.firing(node, option, Extremum::Max, values));
        Function::envelope_within(each, Extremum::Max, meter)
    }

    /// `firing`, raised to the `threat` that a late shift of `option` lets in.
    pub fn exposed(
        &self,
        node: &Node<N>,
        option: &Move<N>,
        firing: Function<N>,
        threat: &Function<N>,
    ) -> Function<N> {
        if !option.perturbed {
            return firing;
        }
        firing.envelope(&threat.highest_within(&self.delta, &node.price), Extremum::Max)
    }

    /// What `node` is worth if its owner must choose among the moves whose index is `chosen`, or sit still.
    /// `None` if that leaves it nothing, or if the node has no owner.
    pub fn look_ahead(
        &self,
        node: &Node<N>,
        chosen: impl Fn(usize) -> bool,
        values: &[Function<N>],
        meter: &mut Meter<'_>,
    ) -> Result<Option<Function<N>>, Limit> {
        let Some(aim) = node.aim else { return Ok(None) };
        let moves =
            || node.moves.iter().enumerate().filter(|(index, _)| chosen(*index)).map(|(_, option)| option);
        moves().try_for_each(|option| option.charge(&self.delta, values, meter))?;
        let threat = self.threat_within(node, values, meter)?;
        // Perturbed moves share one window of delays, and so do the others.
        let mut groups = [None, None];
        for (perturbed, worth) in [false, true].into_iter().zip(&mut groups) {
            let mut group = moves().filter(|option| option.perturbed == perturbed).peekable();
            let Some(&first) = group.peek() else { continue };
            let each = group.map(|option| self.firing(node, option, aim, values));
            let best = Function::envelope_within(each, aim, meter)?;
            // A perturbation can have tripled the pieces, and a bounded wait or a threat may do so again.
            let pieces = best.iter().chain(&threat).map(|it| it.piece_count() as u64).sum();
            let is_plain = threat.is_none() && first.delays.to.is_none();
            meter.make_room(pieces, Function::<N>::COPIES / if is_plain { 4 } else { 1 })?;
            *worth = best.map(|best| match &threat {
                Some(threat) => {
                    self.exposed(node, first, best, threat).until(threat, &first.delays, &node.price)
                }
                None => best.window(&first.delays, &node.price, aim),
            });
        }
        meter.make_room(threat.as_ref().map_or(0, |it| it.piece_count() as u64), Function::<N>::COPIES)?;
        let still = threat.as_ref().and_then(|threat| node.sitting_still(threat));
        let best =
            groups.into_iter().flatten().chain(still).reduce(|earlier, later| earlier.envelope(&later, aim));
        meter.spend(best.iter().chain(&threat).map(Function::weight).sum())?;
        Ok(if node.stuck.is_empty() { best } else { best.map(|best| node.with_dead_ends(&best)) })
    }
}

impl<N: Scalar> Node<N> {
    /// The worst of `threat` before time runs out, and `+∞` where that forces nothing. `None` if it never does.
    pub fn sitting_still(&self, threat: &Function<N>) -> Option<Function<N>> {
        // Nothing comes after the timeout, so it is a move that is worth `−∞`.
        let each = self.timeouts.iter().map(|Timeout { delays, times }| {
            let ending = Function::constant(Extended::MinusInfinity).restricted(times, Extended::Infinity);
            ending.until(threat, delays, &self.price)
        });
        Function::envelope_of(each, Extremum::Min)
    }

    /// Being stuck costs `+∞`, though the environment's supremum over no move is `−∞`.
    pub fn with_dead_ends(&self, worth: &Function<N>) -> Function<N> {
        worth.restricted(&self.stuck.complement(), Extended::Infinity)
    }
}
