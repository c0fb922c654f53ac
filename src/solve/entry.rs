//! The states that resets enter. All that a lap round a reset carries over is their values.

use std::collections::BTreeSet;

use super::{Arena, Node};
use crate::function::{Function, Interval, Region};
use crate::number::{Extended, Rational, Scalar};

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    pub node: usize,
    pub clock: Rational,
}

impl Entry {
    /// Those of the nodes that have an owner, in order.
    pub fn all_of<N: Scalar>(arena: &Arena<N>) -> Vec<Self> {
        let moves = arena
            .nodes
            .iter()
            .flat_map(Node::all_moves)
            .filter(|it| arena.nodes[it.destination].aim.is_some());
        let entries = moves
            .filter_map(|option| Some(Self { node: option.destination, clock: option.update.set_value()? }));
        let mut distinct = BTreeSet::new();
        distinct.extend(entries);
        distinct.into_iter().collect()
    }

    /// For each of so many `nodes`, the clock values of its `entries`.
    pub fn regions<N: Scalar>(entries: &[Self], nodes: usize) -> Vec<Region<N>> {
        let mut points = vec![Vec::new(); nodes];
        entries.iter().for_each(|entry| points[entry.node].push(Interval::point(entry.clock.clone().into())));
        points.into_iter().map(Region::from_iter).collect()
    }

    pub fn value_in<N: Scalar>(&self, values: &[Function<N>]) -> Extended<N> {
        values[self.node].at(&self.clock.clone().into())
    }

    /// Gives the entry `value`, if that is lower, and tells whether it was.
    pub fn lower<N: Scalar>(&self, values: &mut [Function<N>], value: Extended<N>) -> bool {
        let is_lower = value < self.value_in(values);
        if is_lower {
            let here = Interval::point(self.clock.clone().into());
            values[self.node] = values[self.node].patched(&here.into(), &Function::constant(value));
        }
        is_lower
    }

    /// Lowers `values` to `bounds` at all `entries`, and tells whether any fell.
    pub fn lower_all<N: Scalar>(
        entries: &[Self],
        values: &mut [Function<N>],
        bounds: &[Function<N>],
    ) -> bool {
        entries.iter().filter(|entry| entry.lower(values, entry.value_in(bounds))).count() > 0
    }
}
