//! The states that resets and wraps enter. All that a lap round one of those carries over is their values.

use std::collections::BTreeSet;

use super::{Arena, Node, Update};
use crate::function::{Builder, Function, Interval, Line, Region};
use crate::number::{Extended, Extremum, Rational, Scalar};

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    pub node: usize,
    pub clock: Rational,
    /// Whether a wrap enters it. It then stands for all clock values below 1.
    is_band: bool,
}

impl Entry {
    /// Those of the nodes that have an owner, in order.
    pub fn all_of<N: Scalar>(arena: &Arena<N>) -> Vec<Self> {
        let moves = arena
            .nodes
            .iter()
            .flat_map(Node::all_moves)
            .filter(|it| arena.nodes[it.destination].aim.is_some());
        let entries = moves.filter(|option| option.update != Update::Keep).map(|option| {
            let clock = option.update.set_value();
            Self {
                node: option.destination,
                is_band: clock.is_none(),
                clock: clock.unwrap_or(Rational::ZERO),
            }
        });
        let mut distinct = BTreeSet::new();
        distinct.extend(entries);
        distinct.into_iter().collect()
    }

    /// For each of so many `nodes`, the clock values of its `entries`.
    pub fn regions<N: Scalar>(entries: &[Self], nodes: usize) -> Vec<Region<N>> {
        let mut points = vec![Vec::new(); nodes];
        entries.iter().for_each(|entry| points[entry.node].push(entry.states()));
        points.into_iter().map(Region::from_iter).collect()
    }

    fn states<N: Scalar>(&self) -> Interval<N> {
        if self.is_band { Interval::band(&self.clock) } else { Interval::point(self.clock.clone().into()) }
    }

    pub fn value_in<N: Scalar>(&self, values: &[Function<N>]) -> Extended<N> {
        values[self.node].at(&self.clock.clone().into())
    }

    /// Lowers the values at the clock values of entries, which must be in order, to the costs beside them.
    pub fn lower_each<N: Scalar>(costs: &[(&Self, Extended<N>)], values: &mut [Function<N>]) {
        for alike in costs.chunk_by(|(one, _), (other, _)| one.node == other.node) {
            let mut bound = Builder::new(Extended::Infinity);
            for same in alike.chunk_by(|(one, _), (other, _)| one.clock == other.clock) {
                bound.draw(
                    &Interval::point(same[0].0.clock.clone().into()),
                    Line::constant(same[0].1.clone()),
                );
            }
            let value = &mut values[alike[0].0.node];
            *value = value.envelope(&bound.finish(), Extremum::Min);
        }
    }

    /// Lowers `values` to `bounds` at those of the `entries` whose own clock value falls by it. Tells whether any does.
    pub fn lower_all<N: Scalar>(
        entries: &[Self],
        values: &mut [Function<N>],
        bounds: &[Function<N>],
    ) -> bool {
        let fallen: Vec<_> =
            entries.iter().filter(|entry| entry.value_in(bounds) < entry.value_in(values)).collect();
        for alike in fallen.chunk_by(|one, other| one.node == other.node) {
            let (node, states) = (alike[0].node, alike.iter().map(|entry| entry.states()).collect());
            values[node] =
                values[node].envelope(&bounds[node].restricted(&states, Extended::Infinity), Extremum::Min);
        }
        !fallen.is_empty()
    }
}
