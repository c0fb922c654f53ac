//! Lower bounds for a run that did not end.

use super::Arena;
use super::iteration::{Iteration, Start};
use crate::budget::Meter;
use crate::function::Function;
use crate::number::{Extended, Scalar};

/// What the environment can force in as many moves as `meter` allows, in a game with no negative number. `values` must
/// be the optimal costs outside the `unsolved` components, which come in the order in which they are solved.
pub fn lower_bounds<N: Scalar>(
    arena: &Arena<N>,
    values: &[Function<N>],
    unsolved: &[Vec<usize>],
    meter: &mut Meter<'_>,
) -> Vec<Function<N>> {
    let nodes: Vec<_> =
        unsolved.iter().flatten().copied().filter(|&node| arena.nodes[node].aim.is_some()).collect();
    let mut start: Vec<_> = values.iter().map(Some).collect();
    nodes.iter().for_each(|&node| start[node] = None);
    let free = || Function::constant(Extended::Finite(N::zero()));
    let start = start.into_iter().map(|value| value.map_or_else(free, Clone::clone)).collect();
    let mut iteration = Iteration::closed(arena, start, Start::Below);
    iteration.open(nodes.iter().copied());
    // Running out only leaves the bounds as they are.
    _ = iteration.settle(&nodes, usize::MAX, meter);
    iteration.values
}
