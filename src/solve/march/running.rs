//! The arena that a march is on: the clock only ever runs.

use crate::budget::{Limit, Meter};
use crate::function::{Function, Interval, Region, Window};
use crate::game::components;
use crate::number::{Extended, Extremum, Rational, Scalar};
use crate::solve::{Arena, Move, Node, Update};

impl<N: Scalar> Move<N> {
    /// Whether it can leave the clock as it is, as a wrap does below 1.
    fn can_keep_clock(&self) -> bool {
        match &self.update {
            Update::Keep => true,
            Update::Reset(_) => false,
            Update::Wrap { first, .. } => first.is_zero(),
        }
    }
}

impl<N: Scalar> Arena<N> {
    /// Whether the clock can run on round some cycle.
    pub(in crate::solve) fn has_running_cycle(&self) -> bool {
        let running = (self.nodes.iter().enumerate()).flat_map(|(source, node)| {
            node.all_moves().filter(|it| it.can_keep_clock()).map(move |to| (source, to.destination))
        });
        let running: Vec<_> = running.collect();
        running.iter().any(|(source, destination)| source == destination)
            || components(self.nodes.len(), running).len() < self.nodes.len()
    }

    /// The arena in which a move that sets the clock back leads to a new, fixed node, and the values of all its nodes.
    /// The new node is worth what the move is by `values`.
    pub(super) fn without_resets(
        &self,
        values: &[Function<N>],
        meter: &mut Meter<'_>,
    ) -> Result<(Self, Vec<Function<N>>), Limit> {
        let mut held = values.iter().map(Function::room).sum();
        meter.make_room(held, Function::<N>::COPIES / 2)?;
        let (mut nodes, mut added, mut all) = (self.nodes.clone(), Vec::new(), values.to_vec());
        meter.spend(held)?;
        for option in nodes.iter_mut().flat_map(|node| node.moves.iter_mut().chain(&mut node.interruptions)) {
            meter.spend(1)?;
            if option.update == Update::Keep {
                continue;
            }
            option.charge(&self.delta, values, meter)?;
            held += option.crossing_size(&self.delta, values);
            meter.hold(held)?;
            let crossing = option.crossing(values);
            if option.can_keep_clock() && self.nodes[option.destination].aim.is_some() {
                let below_one = Region::from(Interval::band(&Rational::ZERO));
                all.push(crossing.restricted(&below_one.complement(), Extended::Infinity));
                let at_once = |destination, cost, firing_times| Move {
                    destination,
                    cost,
                    firing_times,
                    edge: option.edge,
                    update: Update::Keep,
                    perturbed: false,
                    delays: Window { from: N::zero(), to: Some(N::zero()) },
                };
                let wrapped = at_once(all.len() - 1, N::zero(), below_one.complement());
                let moves = vec![at_once(option.destination, option.cost.clone(), below_one), wrapped];
                added.extend([Node::fixed(), Node { aim: Some(Extremum::Min), moves, ..Node::fixed() }]);
            } else {
                added.push(Node::fixed());
            }
            all.push(crossing);
            (option.destination, option.cost, option.update) = (all.len() - 1, N::zero(), Update::Keep);
        }
        nodes.extend(added);
        Ok((Self { delta: self.delta.clone(), nodes }, all))
    }
}
