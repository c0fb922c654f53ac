//! Shifted broadcasts whose listeners compare clocks. The controller only sends: who hears is settled at the real
//! instant, in a location of its own.

use super::Halt;
use super::edges::Edges;
use super::locations::{Kind, Unfolder, has_lower_bound, urgent};
use super::moves::{Broadcast, Move, Offer, Parts};
use crate::game::{Cases, Edge, LocationId, Role, Semantics};
use crate::network::condition::too_many_cases;
use crate::network::{Evaluation, Fault};
use crate::syntax::Span;

/// One way in which a broadcast can be heard.
struct Reception {
    edge: Edge,
    parts: Parts,
    /// Where just these listeners can receive.
    heard: Cases,
    /// Where the invariants that it leads into hold too.
    enabled: Cases,
    /// Whether those hold wherever it is heard.
    is_free: bool,
}

impl Unfolder<'_, '_> {
    /// Replaces the shifted edges of each of `broadcasts` by edges that only send. `source` has `count` moves.
    pub(super) fn postpone_listeners(
        &mut self,
        source: LocationId,
        broadcasts: Vec<Broadcast>,
        mut count: usize,
        edges: &mut Edges,
    ) -> Result<(), Halt> {
        for Broadcast { sender, listeners } in broadcasts {
            let plain = self.blank_edge(source, &sender.parts);
            if plain.exact || plain.uncontrollable || self.game[source].role == Role::Environment {
                continue;
            }
            self.machine.spend(edges.len())?;
            edges.retain(|(edge, parts)| parts[0] != sender.parts[0] || edge.exact || edge.uncontrollable);

            // A shift can carry the broadcast out of the sender's guard.
            let anytime = Move { guard: Cases::always(), parts: sender.parts.clone() };
            let audiences = self.broadcasts(anytime, &Vec::from_iter(&listeners))?;
            // The edges of a listener who compares no clock are chosen before the shift, as in any other move.
            let timed: Vec<_> =
                listeners.iter().filter(|it| !it.guard.is_always()).map(|it| it.part.process).collect();
            let mut proposals: Vec<(Parts, Vec<Move>)> = Vec::new();
            for audience in audiences {
                self.machine.spend((proposals.len() + timed.len()) * audience.parts.len())?;
                let chosen: Parts =
                    audience.parts.iter().copied().filter(|part| !timed.contains(&part.process)).collect();
                match proposals.iter_mut().find(|(known, _)| *known == chosen) {
                    Some((_, own)) => own.push(audience),
                    None => proposals.push((chosen, vec![audience])),
                }
            }

            let span = sender.parts[0].of(self.network).span;
            let has_choice = self.can_choose(source, &listeners, &timed)?;
            for (chosen, audiences) in proposals {
                let (destination, open) =
                    self.settle_listeners(source, audiences, has_choice, &mut count, span)?;
                self.machine.spend(sender.guard.work_with(&open) + open.work_with(&open))?;
                let cases = sender.guard.clone().and(&open).and_then(Cases::seamless);
                for guard in cases.map_err(too_many_cases(span))?.0 {
                    edges.push((Edge { guard, destination, ..plain.clone() }, chosen.clone()));
                }
                self.pay(1)?;
            }
        }
        Ok(())
    }

    /// Whether one of the `timed` processes may have two offers of the controller enabled at once.
    fn can_choose(&mut self, source: LocationId, listeners: &[Offer], timed: &[usize]) -> Evaluation<bool> {
        let by_process = listeners.chunk_by(|left, right| left.part.process == right.part.process);
        for offers in by_process.filter(|offers| timed.contains(&offers[0].part.process)) {
            let own = offers.iter().filter(|offer| !self.blank_edge(source, &[offer.part]).uncontrollable);
            let guards: Vec<_> =
                own.flat_map(|offer| offer.guard.0.iter().map(|it| (offer.part, it))).collect();
            for (index, (part, guard)) in guards.iter().enumerate() {
                self.machine.spend(index * (1 + guard.0.len()))?;
                let mut others = guards[..index].iter().filter(|(other, _)| other != part);
                if others.any(|(_, other)| (*guard).clone().and(other).is_some()) {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// The location in which one of `audiences` hears, and the clock values at which the controller may send. It is the
    /// controller's only if that may have a choice there, so that a strategy needs no rules for it otherwise.
    fn settle_listeners(
        &mut self,
        source: LocationId,
        audiences: Vec<Move>,
        mut has_choice: bool,
        count: &mut usize,
        span: Span,
    ) -> Result<(LocationId, Cases), Halt> {
        let state = self.nodes[source.0].state.clone();
        let sent = self.add(&state, Kind::Sent(*count), urgent(Role::Controller));
        let mut receptions = Vec::new();
        for audience in audiences {
            let known = receptions.len();
            self.add_receptions((sent, *count), audience, &mut receptions)?;
            has_choice |= receptions.len() > known + 1;
            *count += 1;
        }

        let mut open = Cases::default();
        let mut onward = Edges::new();
        for Reception { edge, parts, enabled, .. } in &receptions {
            for guard in &enabled.0 {
                onward.push((Edge { guard: guard.clone(), ..edge.clone() }, parts.clone()));
                if !edge.exact && !edge.uncontrollable {
                    self.machine.spend((1 + open.0.len()) * (1 + guard.0.len()).pow(2))?;
                    open.merge(guard.clone()).map_err(too_many_cases(span))?;
                }
            }
        }
        if self.reach.semantics == Semantics::Excess {
            self.add_overshoots(&receptions, span, &mut onward)?;
        }
        if !has_choice {
            self.game.locations[sent.0].role = Role::Environment;
            for (edge, _) in &mut onward {
                edge.exact = false;
                edge.uncontrollable = false;
            }
        }
        self.attach(sent, onward);
        Ok((sent, open))
    }

    /// Adds the ways in which `audience`, which is the move with this `number`, leaves the location `sent`.
    fn add_receptions(
        &mut self,
        (sent, number): (LocationId, usize),
        Move { parts, guard: heard }: Move,
        receptions: &mut Vec<Reception>,
    ) -> Result<(), Halt> {
        let state = self.nodes[sent.0].state.clone();
        let plain = self.blank_edge(sent, &parts);
        let span = parts[0].of(self.network).span;
        let branches = self.branches(&parts)?;
        let mut ways = Vec::new();
        if branches.len() > 1 && !plain.uncontrollable && !self.network.objective.is_cooperative {
            let (destination, open) = self.fork((sent, number), &branches, true)?;
            ways.push((Edge { destination, ..plain }, parts, open));
        } else {
            let mut outcomes = Edges::new();
            for branch in branches {
                self.add_outcome(&state, plain.clone(), Cases::always(), branch, &mut outcomes)?;
            }
            for (edge, parts) in outcomes {
                let open = Cases(Vec::from_iter(self.enabling(&edge)));
                ways.push((edge, parts, open));
            }
        }
        for (edge, parts, open) in ways.into_iter().filter(|(.., open)| !open.is_never()) {
            self.machine.spend(heard.work_with(&open))?;
            let enabled = heard.clone().and(&open).map_err(too_many_cases(span))?;
            receptions.push(Reception {
                edge,
                parts,
                heard: heard.clone(),
                enabled,
                is_free: open.is_always(),
            });
        }
        Ok(())
    }

    /// Excess semantics looks at invariants only at the proposed time. So where a shift has broken those of every
    /// reception, the broadcast is still heard.
    fn add_overshoots(
        &mut self,
        receptions: &[Reception],
        span: Span,
        onward: &mut Edges,
    ) -> Result<(), Halt> {
        let enabled = Cases(receptions.iter().flat_map(|it| it.enabled.0.clone()).collect());
        for Reception { edge, parts, heard, .. } in receptions.iter().filter(|it| !it.is_free) {
            self.machine.spend(heard.work_with(&enabled))?;
            let barred = heard.clone().outside(&enabled.0).map_err(too_many_cases(span))?;
            if barred.is_never() {
                continue;
            }
            let destination = if has_lower_bound(&self.game[edge.destination].invariant) {
                let message =
                    "where a listener compares clocks, the invariants after a broadcast must be upper bounds";
                let state = self.nodes[edge.source.0].state.clone();
                self.add_fault(&state, Fault::new(span, message))
            } else {
                self.unguarded(edge)
            };
            for guard in barred.0 {
                onward.push((Edge { guard, destination, ..edge.clone() }, parts.clone()));
            }
        }
        Ok(())
    }
}
