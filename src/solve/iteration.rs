//! Applies the operator again and again, revisiting only the moves whose destination changed.

use super::Arena;
use crate::budget::{Limit, Meter};
use crate::function::Function;
use crate::game::LocationId;
use crate::number::{Extended, Extremum, Scalar};

/// Values that only fall: each step replaces `V(l)` by `min(V(l), F(V)(l))` for one node `l`.
pub struct Iteration<'a, N> {
    pub arena: &'a Arena<N>,
    pub values: Vec<Function<N>>,
    /// Whether the values are known to lie above their look-ahead, which saves taking the minimum.
    from_above: bool,
    /// For each node, the node and the index among `all_moves` of each move that leads to it.
    incoming: Vec<Vec<(usize, usize)>>,
    /// For each node, which of its moves have changed in worth since it was visited.
    stale: Vec<Vec<bool>>,
    pending: Vec<bool>,
    pieces: u64,
}

impl<'a, N: Scalar> Iteration<'a, N> {
    /// From any values.
    pub fn new(arena: &'a Arena<N>, values: Vec<Function<N>>) -> Self {
        let mut incoming = vec![Vec::new(); arena.nodes.len()];
        for (source, node) in arena.nodes.iter().enumerate() {
            for (index, option) in node.all_moves().enumerate() {
                incoming[option.destination].push((source, index));
            }
        }
        let is_hopeless = |destination: usize| values[destination].is_constant(&Extended::Infinity);
        let stale = (arena.nodes.iter())
            .map(|node| node.all_moves().map(|option| !is_hopeless(option.destination)).collect::<Vec<_>>())
            .collect::<Vec<_>>();
        let pending = stale.iter().map(|moves| moves.contains(&true)).collect();
        let pieces = values.iter().map(|value| value.piece_count() as u64).sum();
        Self { arena, values, from_above: false, incoming, stale, pending, pieces }
    }

    /// From [`Arena::starting_values`].
    pub fn from_above(arena: &'a Arena<N>, values: Vec<Function<N>>) -> Self {
        Self { from_above: true, ..Self::new(arena, values) }
    }

    /// Sets the value of `node`, and marks the moves that this affects.
    pub fn store(&mut self, node: usize, value: Function<N>) {
        for &(source, index) in &self.incoming[node] {
            let entry = self.arena.nodes[source].all_moves().nth(index).and_then(|it| it.update.set_value());
            if entry.is_none_or(|x| value.at(&x) != self.values[node].at(&x)) {
                self.stale[source][index] = true;
                self.pending[source] = true;
            }
        }
        self.pieces = self.pieces + value.piece_count() as u64 - self.values[node].piece_count() as u64;
        self.values[node] = value.compact();
    }

    fn visit(&mut self, index: usize, meter: &mut Meter<'_>) -> Result<(), Limit> {
        let (node, stale, old) = (&self.arena.nodes[index], &self.stale[index], &self.values[index]);
        // The controller's old value already stands for its unchanged moves, unless an interruption of them has
        // changed. The environment's never does.
        let keeps_old = node.aim == Some(Extremum::Min) && !stale[node.moves.len()..].contains(&true);
        let fresh = self.arena.look_ahead(node, |option| !keeps_old || stale[option], &self.values, meter)?;
        let needs_minimum = (keeps_old || !self.from_above) && !old.is_constant(&Extended::Infinity);
        let value = fresh.map(|fresh| if needs_minimum { fresh.envelope(old, Extremum::Min) } else { fresh });
        let lowered = value.filter(|value| value != old);
        meter.spend(old.piece_count() as u64)?;
        meter.hold(self.pieces + lowered.as_ref().map_or(0, Function::piece_count) as u64)?;
        self.stale[index].fill(false);
        self.pending[index] = false;
        if let Some(value) = lowered {
            self.store(index, value);
        }
        Ok(())
    }

    /// Those of `nodes` that wait for a visit.
    pub fn unsettled(&self, nodes: &[usize]) -> Vec<LocationId> {
        nodes.iter().filter(|&&node| self.pending[node]).map(|&node| LocationId(node)).collect()
    }

    /// Sweeps over `nodes` up to `sweeps` times, and tells whether they have settled.
    pub fn settle(&mut self, nodes: &[usize], sweeps: usize, meter: &mut Meter<'_>) -> Result<bool, Limit> {
        for _ in 0..sweeps {
            meter.spend(nodes.len() as u64 / 32)?;
            for &node in nodes {
                if self.pending[node] {
                    self.visit(node, meter)?;
                }
            }
            if !nodes.iter().any(|&node| self.pending[node]) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
