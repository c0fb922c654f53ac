//! The moves of a network in one state: which transitions fire together, when, and with what effect.

use smallvec::{SmallVec, smallvec};

use super::{Halt, Unfolder};
use crate::game::{Cases, Edge, Reset};
use crate::network::condition::too_many_cases;
use crate::network::machine::Effect;
use crate::network::{Evaluation, Fault, Network, SiteKind, Transition};
use crate::number::Scalar;

/// The most moves of one state.
const MOST_MOVES: usize = 100_000;

/// One process's share in a move.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Part {
    pub process: usize,
    pub transition: usize,
    /// Counts through all that the transition can select.
    choice: usize,
}

pub(super) type Parts = SmallVec<[Part; 2]>;

impl Part {
    pub(super) fn of(self, network: &Network) -> &Transition {
        &network.processes[self.process].transitions[self.transition]
    }

    /// Each scratch cell that it selects a value for, with that value.
    pub(super) fn selection(self, network: &Network) -> impl Iterator<Item = (usize, i32)> {
        self.of(network).select.iter().scan(self.choice, |rest, &cell| {
            let (least, count) =
                (network.program.scratch[cell].range[0], network.program.scratch[cell].count());
            let offset = *rest % count;
            *rest /= count;
            Some((cell, least + offset as i32))
        })
    }

    /// Each way in which `process` can leave `site`.
    fn leaving(network: &Network, process: usize, site: usize) -> impl Iterator<Item = Self> {
        network.processes[process].sites[site].outgoing.iter().flat_map(move |&transition| {
            let select = &network.processes[process].transitions[transition].select;
            let choices = select.iter().map(|&cell| network.program.scratch[cell].count()).product();
            (0..choices).map(move |choice| Self { process, transition, choice })
        })
    }
}

#[derive(Clone)]
pub(super) struct Move {
    /// The sender first, and then the receivers in the order of the processes.
    pub parts: Parts,
    pub guard: Cases,
}

impl Move {
    fn is_possible(&self) -> bool {
        self.guard.0.iter().any(|guard| guard.simplified().is_some())
    }
}

/// All that can happen in one state.
pub(super) struct Moves {
    pub all: Vec<Move>,
    /// Whether one on an urgent channel keeps time from passing.
    pub is_urgent: bool,
    /// The broadcasts among them that have a listener who compares clocks.
    pub timed: Vec<Broadcast>,
}

pub(super) struct Broadcast {
    pub sender: Move,
    /// In the order of the processes.
    pub listeners: Vec<Offer>,
}

/// A transition on a channel, whose guard can hold.
#[derive(Clone)]
pub(super) struct Offer {
    pub part: Part,
    pub guard: Cases,
    channel: usize,
}

impl Unfolder<'_, '_> {
    fn bind(&mut self, part: Part) {
        part.selection(self.network).for_each(|(cell, value)| self.machine.memory.scratch[cell] = value);
    }

    /// The moves of the machine's state.
    pub(super) fn moves(&mut self) -> Result<Moves, Halt> {
        let network = self.network;
        let sites: SmallVec<[usize; 16]> = network
            .processes
            .iter()
            .map(|process| self.machine.memory.state[process.cell] as usize)
            .collect();
        let is_committed =
            |process: usize| network.processes[process].sites[sites[process]].kind == SiteKind::Committed;
        let is_bound = (0..sites.len()).any(is_committed);
        let (mut moves, mut senders, mut receivers) = (Vec::new(), Vec::new(), Vec::new());
        for part in
            sites.iter().enumerate().flat_map(|(process, &site)| Part::leaving(network, process, site))
        {
            let Transition { guard, synchronisation, .. } = part.of(network);
            self.machine.spend(1)?;
            if is_bound && synchronisation.is_none() && !is_committed(part.process) {
                continue;
            }
            self.bind(part);
            let guard = self.machine.cases(guard, &network.clocks, &mut Vec::new())?;
            match synchronisation {
                _ if guard.is_never() => {}
                None => moves.push(Move { parts: smallvec![part], guard }),
                Some(sync) => {
                    let offer = Offer { part, guard, channel: self.machine.index(&sync.channel)? };
                    if sync.sends { &mut senders } else { &mut receivers }.push(offer);
                }
            }
            check_count(moves.len() + senders.len() + receivers.len())?;
        }
        receivers.sort_by_key(|offer| offer.channel);
        let mut is_urgent = false;
        let mut timed = Vec::new();
        for sender in senders {
            let first = receivers.partition_point(|offer| offer.channel < sender.channel);
            let listening = receivers[first..].iter().take_while(|offer| offer.channel == sender.channel);
            let others: Vec<_> =
                listening.filter(|offer| offer.part.process != sender.part.process).collect();
            let (channel, known) = (&network.channels[sender.channel], moves.len());
            let alone = Move { parts: smallvec![sender.part], guard: sender.guard };
            self.machine.spend(others.len())?;
            if channel.is_broadcast {
                if others.iter().any(|offer| !offer.guard.is_always()) {
                    self.machine.spend(others.iter().map(|offer| 8 * offer.guard.0.len()).sum())?;
                    let listeners = others.iter().copied().cloned().collect();
                    timed.push(Broadcast { sender: alone.clone(), listeners });
                }
                moves.extend(self.broadcasts(alone, &others)?);
            } else {
                others
                    .iter()
                    .try_for_each(|receiver| self.joined(&alone, receiver).map(|it| moves.extend(it)))?;
            }
            is_urgent |= channel.is_urgent && moves.len() > known;
            check_count(moves.len())?;
        }
        moves.retain(|it| !is_bound || it.parts.iter().any(|part| is_committed(part.process)));
        Ok(Moves { all: moves, is_urgent, timed })
    }

    fn joined(&mut self, Move { parts, guard }: &Move, receiver: &Offer) -> Evaluation<Option<Move>> {
        self.machine.spend(8 * parts.len() + guard.work_with(&receiver.guard))?;
        let guard = guard
            .clone()
            .and(&receiver.guard)
            .map_err(too_many_cases(receiver.part.of(self.network).span))?;
        Ok((!guard.is_never())
            .then(|| Move { parts: parts.iter().copied().chain([receiver.part]).collect(), guard }))
    }

    /// The sender with one transition of each process that can receive.
    pub(super) fn broadcasts(&mut self, sender: Move, receivers: &[&Offer]) -> Result<Vec<Move>, Halt> {
        let mut moves = vec![sender];
        for offers in receivers.chunk_by(|left, right| left.part.process == right.part.process) {
            for earlier in std::mem::take(&mut moves) {
                let mut deaf = earlier.guard.clone();
                for offer in offers {
                    let heard = self.joined(&earlier, offer)?;
                    moves.extend(heard.filter(Move::is_possible));
                    self.machine.spend(deaf.work_with(&offer.guard))?;
                    deaf = deaf
                        .outside(&offer.guard.0)
                        .map_err(too_many_cases(offer.part.of(self.network).span))?;
                }
                moves.extend((!deaf.is_never()).then_some(Move { guard: deaf, ..earlier }));
                check_count(moves.len())?;
            }
        }
        Ok(moves)
    }

    /// `parts` with each way on from the branch points that they lead to.
    pub(super) fn branches(&mut self, parts: &Parts) -> Result<SmallVec<[Parts; 1]>, Halt> {
        let (network, mut all): (_, SmallVec<[Parts; 1]>) = (self.network, smallvec![Parts::new()]);
        for &part in parts {
            all.iter_mut().for_each(|parts| parts.push(part));
            let destination = part.of(network).destination;
            if network.processes[part.process].sites[destination].kind == SiteKind::BranchPoint {
                let onward = |parts: Parts| {
                    Part::leaving(network, part.process, destination)
                        .map(move |branch| parts.iter().copied().chain([branch]).collect())
                };
                all = all.into_iter().flat_map(onward).take(MOST_MOVES + 1).collect();
                self.machine.spend(all.len() * parts.len())?;
                check_count(all.len())?;
            }
        }
        Ok(all)
    }

    /// Runs the updates of `parts` on the machine's state, and gives `edge` their resets and their cost.
    pub(super) fn fire(&mut self, parts: &[Part], edge: &mut Edge) -> Evaluation<()> {
        let network = self.network;
        self.machine.effects = Some(Vec::new());
        let outcome = parts.iter().try_for_each(|&part| {
            let Transition { updates, destination, wraps, .. } = part.of(network);
            self.bind(part);
            edge.wraps.extend(wraps);
            self.machine.memory.state[network.processes[part.process].cell] = *destination as i32;
            updates.iter().try_for_each(|update| self.machine.integer(update).map(drop))
        });
        for (index, effect, span) in self.machine.effects.take().into_iter().flatten() {
            let clock = &network.clocks[index];
            let refusal = |what: &str| Err(Fault::new(span, format!("`{}` {what}", clock.name)));
            match (effect, clock.in_game) {
                (Effect::Other(Some(fault)), in_game) if in_game.is_some() || !clock.weight.is_zero() => {
                    return Err(fault);
                }
                (Effect::Set(_) | Effect::Other(_), _) if !clock.weight.is_zero() => {
                    return refusal("is the cost, so an update may only add a number to it");
                }
                (Effect::Set(value), Some(_)) if value.is_negative() => return refusal("would be negative"),
                (Effect::Set(value), Some(clock)) => {
                    match edge.resets.iter_mut().find(|it| it.clock == clock) {
                        Some(earlier) => earlier.value = value,
                        None => edge.resets.push(Reset { clock, value }),
                    }
                }
                (_, Some(_)) => {
                    return refusal("is read by a condition, so an update may only set it to a number");
                }
                (Effect::Add(value), None) => edge.cost = edge.cost.plus(&value.times(&clock.weight)),
                (_, None) => {}
            }
        }
        outcome
    }
}

fn check_count(moves: usize) -> Result<(), Halt> {
    if moves > MOST_MOVES { Err(Halt::Size("100,000", "moves from one state")) } else { Ok(()) }
}
