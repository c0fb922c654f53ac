//! Where the environment picks the branch of a move that the controller made.

use super::Halt;
use super::edges::Edges;
use super::locations::{Kind, Unfolder, has_lower_bound, urgent};
use super::moves::Parts;
use crate::game::{Cases, Edge, Guard, Location, LocationId, Role, Semantics};
use crate::network::Fault;
use crate::network::condition::too_many_cases;

impl Unfolder<'_, '_> {
    /// The location in which it picks one of `branches`, which belong to the move of `source` with this `number`; and
    /// the clock values at which there is one to pick.
    pub(super) fn fork(
        &mut self,
        (source, number): (LocationId, usize),
        branches: &[Parts],
        is_shifted: bool,
    ) -> Result<(LocationId, Cases), Halt> {
        let (state, span) = (self.nodes[source.0].state.clone(), branches[0][0].of(self.network).span);
        let (fork, mut onward) =
            (self.add(&state, Kind::Branching(number), urgent(Role::Environment)), Edges::new());
        for parts in branches {
            self.add_outcome(&state, Edge::new(fork, fork), Cases::always(), parts.clone(), &mut onward)?;
        }
        let mut arrivals = Vec::new();
        onward.retain(|(edge, _)| {
            self.enabling(&Edge { source, ..edge.clone() }).map(|guard| arrivals.push(guard)).is_some()
        });
        // Excess semantics looks at invariants at the proposed time, but the fork sees only the shifted one.
        if is_shifted && self.reach.delta.is_positive() && self.reach.semantics == Semantics::Excess {
            let implies =
                |left: &Guard, right: &Guard| right.0.iter().all(|constraint| left.implies(constraint));
            if !arrivals.iter().all(|own| implies(own, &arrivals[0]) && implies(&arrivals[0], own)) {
                let message = "under excess semantics, the invariants after a branch point must allow all its branches at once";
                return Err(Fault::new(span, message).into());
            }
            for (edge, _) in &mut onward {
                if has_lower_bound(&self.game[edge.destination].invariant) {
                    return Err(
                        Fault::new(span, "the invariants after a branch point must be upper bounds").into()
                    );
                }
                (edge.guard, edge.destination) = (Guard::default(), self.unguarded(edge));
            }
        }
        self.attach(fork, onward);
        let mut open = Cases::default();
        arrivals.into_iter().try_for_each(|guard| open.add(guard)).map_err(too_many_cases(span))?;
        Ok((fork, open))
    }

    /// A way into the destination of `edge` that no invariant bars. Past the invariant, the play is stuck there.
    pub(super) fn unguarded(&mut self, edge: &Edge) -> LocationId {
        let Location { role, invariant, .. } = self.game[edge.destination].clone();
        if edge.leading_into(&invariant).is_some_and(|arrival| arrival.is_trivial()) {
            return edge.destination;
        }
        let (state, kind) = (self.nodes[edge.destination.0].state.clone(), Kind::Branched);
        if self.game[edge.destination].is_target() {
            return self.add(&state, kind, Location::new(String::new(), role));
        }
        let way = self.add(&state, kind, urgent(Role::Environment));
        self.attach(way, vec![(Edge::new(way, edge.destination), Parts::new())]);
        way
    }
}
