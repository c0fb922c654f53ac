//! The order in which an iteration visits the nodes whose successors have changed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Move, Node, Update};
use crate::function::Function;
use crate::number::{Extended, Scalar, unwatched};

/// Which nodes wait for a visit, and whose turn it is.
///
/// A sweep goes through its nodes as they are listed, which suits rings and trees. But a list can run against the
/// flow of the costs, as on a line or a grid. So with many nodes every other sweep goes by value instead, as
/// Dijkstra's algorithm does.
pub struct Agenda {
    pending: Vec<bool>,
    /// In a sweep by value: how many more visits each node may have, and the nodes by what they promise.
    turns: Vec<u8>,
    cheapest: BinaryHeap<Reverse<(Extended, usize)>>,
    /// In a sweep by the list: how far it has come.
    place: Option<usize>,
}

/// Up to so many nodes, no order is much worse than another.
const FEW_NODES: usize = 32;
/// The environment's value falls with the last of its successors, so one visit would not do.
const TURNS: u8 = 3;

impl Agenda {
    pub fn new(pending: Vec<bool>) -> Self {
        Self { turns: vec![0; pending.len()], pending, cheapest: BinaryHeap::new(), place: Some(0) }
    }

    pub fn is_pending(&self, node: usize) -> bool {
        self.pending[node]
    }

    pub fn is_done(&self, nodes: &[usize]) -> bool {
        !nodes.iter().any(|&node| self.pending[node])
    }

    /// Starts the sweep with this `number` over `nodes`. `promise` is the least [`Move::promise`] of a node.
    pub fn begin(&mut self, nodes: &[usize], number: usize, promise: impl Fn(usize) -> Extended) {
        self.cheapest.clear();
        self.place = (nodes.len() <= FEW_NODES || number < 2 || number % 2 == 1).then_some(0);
        if self.place.is_none() {
            for &node in nodes {
                self.turns[node] = TURNS;
                self.cheapest.extend(self.pending[node].then(|| Reverse((promise(node), node))));
            }
        }
    }

    /// The next of the sweep's `nodes` to visit. It stays pending until it is [`Self::visited`].
    pub fn next(&mut self, nodes: &[usize]) -> Option<usize> {
        if let Some(place) = &mut self.place {
            *place += nodes[*place..].iter().position(|&node| self.pending[node])? + 1;
            return Some(nodes[*place - 1]);
        }
        while let Some(Reverse((_, node))) = self.cheapest.pop() {
            if self.pending[node] && self.turns[node] > 0 {
                self.turns[node] -= 1;
                return Some(node);
            }
        }
        nodes.iter().for_each(|&node| self.turns[node] = 0);
        None
    }

    pub fn visited(&mut self, node: usize) {
        self.pending[node] = false;
    }

    /// Notes that a move of `node` has changed, and what that move now promises.
    pub fn wake(&mut self, node: usize, promise: impl FnOnce() -> Extended) {
        self.pending[node] = true;
        if self.turns[node] > 0 {
            self.cheapest.push(Reverse((promise(), node)));
        }
    }
}

impl<N: Scalar> Move<N> {
    /// Roughly what the move is worth from clock value 0, if it is made as soon as it can be. It only orders the work.
    pub fn promise(&self, node: &Node<N>, values: &[Function<N>]) -> Extended {
        unwatched(|| {
            let first = self.firing_times.intervals().first().map(|first| &first.start.at);
            let time = first.map_or(&self.delays.from, |first| first.max(&self.delays.from));
            let kept = if self.update == Update::Keep { time.clone() } else { N::zero() };
            let rest = values[self.destination].at(&self.update.set_value().unwrap_or(kept));
            rest.map(|rest| rest.plus(&self.cost).plus(&time.times(&node.price)).standard().clone())
        })
    }
}

impl<N: Scalar> Node<N> {
    /// The least promise of those of its moves whose index is `chosen`.
    pub fn promise(&self, chosen: impl Fn(usize) -> bool, values: &[Function<N>]) -> Extended {
        let moves = self.all_moves().enumerate().filter(|(index, _)| chosen(*index));
        moves.map(|(_, option)| option.promise(self, values)).min().unwrap_or(Extended::Infinity)
    }
}
