//! Applies the operator again and again, revisiting only the moves whose destination changed.

use super::{Agenda, Arena};
use crate::budget::{Limit, Meter};
use crate::function::{Function, Region};
use crate::game::LocationId;
use crate::number::{Extended, Extremum, Scalar};

/// What is known of the values that an iteration starts from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Start {
    /// Nothing. Each step replaces `V(l)` by `min(V(l), F(V)(l))`.
    Anywhere,
    /// They lie above their look-ahead, which saves taking the minimum.
    Above,
    /// They lie below the optimal cost. Each step replaces `V(l)` by `F(V)(l)`, which keeps them there.
    Below,
}

/// Values that change at one node `l` at a time.
pub struct Iteration<'a, N> {
    pub arena: &'a Arena<N>,
    pub values: Vec<Function<N>>,
    start: Start,
    /// If given, the values at all other clock values are frozen.
    focus: Option<Region<N>>,
    /// For each node, the node and the index among `all_moves` of each move of an open node that leads to it.
    incoming: Vec<Vec<(usize, usize)>>,
    /// For each node, which of its moves have changed in worth since it was visited.
    stale: Vec<Vec<bool>>,
    agenda: Agenda,
    sweeps: usize,
    /// The room that each value takes, and that all do.
    rooms: Vec<u64>,
    held: u64,
}

impl<'a, N: Scalar> Iteration<'a, N> {
    /// From any values, with every node open. Only those at the clock values of `focus` change, if it is given.
    pub fn new(arena: &'a Arena<N>, values: Vec<Function<N>>, focus: Option<Region<N>>) -> Self {
        let mut iteration = Self { focus, ..Self::closed(arena, values, Start::Anywhere) };
        iteration.open(0..arena.nodes.len());
        iteration
    }

    /// With no node open yet.
    pub fn closed(arena: &'a Arena<N>, values: Vec<Function<N>>, start: Start) -> Self {
        let count = arena.nodes.len();
        let rooms: Vec<_> = values.iter().map(Function::room).collect();
        Self {
            arena,
            values,
            start,
            focus: None,
            incoming: vec![Vec::new(); count],
            stale: vec![Vec::new(); count],
            agenda: Agenda::new(vec![false; count]),
            sweeps: 0,
            held: rooms.iter().sum(),
            rooms,
        }
    }

    /// Lets `nodes` be visited. Until then they cost nothing, however often their successors change.
    pub fn open(&mut self, nodes: impl IntoIterator<Item = usize>) {
        self.sweeps = 0;
        for source in nodes {
            for (index, option) in self.arena.nodes[source].all_moves().enumerate() {
                self.incoming[option.destination].push((source, index));
                let matters = self.start == Start::Below
                    || !self.values[option.destination].is_constant(&Extended::Infinity);
                self.stale[source].push(matters);
                if matters {
                    self.agenda.wake(source, || Extended::Infinity);
                }
            }
        }
    }

    /// The pieces that the values hold.
    pub fn held(&self) -> u64 {
        self.held
    }

    /// Sets the value of `node` without marking anything, and returns the old one.
    pub fn put(&mut self, node: usize, value: Function<N>) -> Function<N> {
        let room = value.room();
        self.held = self.held + room - std::mem::replace(&mut self.rooms[node], room);
        std::mem::replace(&mut self.values[node], value.compact())
    }

    /// Lends the value of `node`, which must be put back before the next sweep.
    pub fn take(&mut self, node: usize) -> Function<N> {
        self.put(node, Function::constant(Extended::Infinity))
    }

    /// Sets the value of `node`, and marks the moves that this affects.
    fn store(&mut self, node: usize, value: Function<N>) {
        let old = self.put(node, value);
        for &(source, index) in &self.incoming[node] {
            let from = &self.arena.nodes[source];
            let Some(option) = from.all_moves().nth(index) else { continue };
            if option.update.set_value().is_none_or(|x| old.at(&x) != self.values[node].at(&x)) {
                self.stale[source][index] = true;
                self.agenda.wake(source, || option.promise(from, &self.values));
            }
        }
    }

    fn visit(&mut self, index: usize, meter: &mut Meter<'_>) -> Result<(), Limit> {
        let (node, stale, old) = (&self.arena.nodes[index], &self.stale[index], &self.values[index]);
        // The controller's old value already stands for its unchanged moves, unless an interruption of them has
        // changed. The environment's never does.
        let keeps_old = self.start != Start::Below
            && node.aim == Some(Extremum::Min)
            && !stale[node.moves.len()..].contains(&true);
        let fresh = self.arena.look_ahead(node, |option| !keeps_old || stale[option], &self.values, meter)?;
        let needs_minimum =
            (keeps_old || self.start == Start::Anywhere) && !old.is_constant(&Extended::Infinity);
        let value = fresh.map(|fresh| match &self.focus {
            Some(focus) => fresh.restricted(focus, Extended::Infinity).envelope(old, Extremum::Min),
            None if needs_minimum => fresh.envelope(old, Extremum::Min),
            None => fresh,
        });
        let changed = value.filter(|value| value != old);
        let marks = stale.len() / 16 + changed.as_ref().map_or(0, |_| self.incoming[index].len() / 4);
        meter.spend((old.piece_count() + marks) as u64)?;
        meter.hold(self.held - self.rooms[index] + changed.as_ref().unwrap_or(old).room())?;
        self.stale[index].fill(false);
        self.agenda.visited(index);
        if let Some(value) = changed {
            self.store(index, value);
        }
        Ok(())
    }

    /// Those of `nodes` that wait for a visit.
    pub fn unsettled(&self, nodes: &[usize]) -> Vec<LocationId> {
        nodes.iter().filter(|&&node| self.agenda.is_pending(node)).map(|&node| LocationId(node)).collect()
    }

    /// Sweeps over `nodes`, which must be open, up to `sweeps` times, and tells whether they have settled.
    pub fn settle(&mut self, nodes: &[usize], sweeps: usize, meter: &mut Meter<'_>) -> Result<bool, Limit> {
        for _ in 0..sweeps {
            meter.spend(nodes.len() as u64 / 32)?;
            let promise =
                |node: usize| self.arena.nodes[node].promise(|index| self.stale[node][index], &self.values);
            self.agenda.begin(nodes, self.sweeps, promise);
            self.sweeps += 1;
            while let Some(node) = self.agenda.next(nodes) {
                self.visit(node, meter)?;
            }
            if self.agenda.is_done(nodes) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
