//! Explores the game forwards with zones. It finds every edge that a play can take, and perhaps a few more.

use std::collections::VecDeque;

use smallvec::SmallVec;

use super::ceilings::Ceilings;
use super::{Halt, Reach, Unfolder};
use crate::game::{Ceiling, ClockId, EdgeId, LocationId, MAX_LOCATIONS, Ticks, Zone};
use crate::number::Rational;

/// After so many new zones, a location keeps only one that holds them all.
const APART: u32 = 24;
/// After so many, it gives up the bounds that still move. So the work for each location is bounded.
const PATIENCE: u32 = 88;

/// The zones in which a location is entered, each with whether its edges have been tried.
#[derive(Default)]
struct Visits {
    zones: SmallVec<[(Zone, bool); 1]>,
    count: u32,
}

impl Visits {
    fn size(&self) -> u64 {
        self.zones.iter().map(|(zone, _)| zone.size()).sum()
    }

    /// Adds `zone`, and tells whether it has anything new.
    fn add(&mut self, mut zone: Zone) -> bool {
        if self.zones.iter().any(|(known, _)| known.includes(&zone)) {
            return false;
        }
        self.count += 1;
        if self.count > APART {
            for (mut known, _) in self.zones.drain(..) {
                known.grow(&zone, self.count <= PATIENCE);
                zone = known;
            }
        }
        self.zones.retain(|(known, _)| !zone.includes(known));
        self.zones.push((zone, false));
        true
    }
}

impl Reach {
    /// The clock values at the start.
    pub(super) fn zone(&self, clocks: usize, ticks: &Ticks) -> Zone {
        let given = self.clocks.iter().flatten().cloned().chain(std::iter::repeat(Rational::ZERO));
        let mut zone = Zone::point(&given.take(clocks).collect::<Vec<_>>(), ticks);
        (0..clocks).filter(|_| self.clocks.is_none()).for_each(|clock| zone.free(ClockId(clock)));
        zone
    }

    /// The times that it names.
    pub(super) fn times(&self) -> impl Iterator<Item = &Rational> {
        self.clocks.iter().flatten().chain([&self.delta])
    }
}

struct Exploration {
    ceilings: Ceilings,
    /// Room for those of one state.
    own: Vec<[Ceiling; 2]>,
    visits: Vec<Visits>,
    queue: VecDeque<LocationId>,
    reached: usize,
}

impl Exploration {
    fn arrive(
        &mut self,
        unfolder: &mut Unfolder<'_, '_>,
        id: LocationId,
        mut zone: Zone,
    ) -> Result<(), Halt> {
        let node = &mut unfolder.nodes[id.0];
        self.reached += usize::from(!std::mem::replace(&mut node.is_reached, true));
        if self.reached > MAX_LOCATIONS {
            return Err(Halt::Size("200,000", "states"));
        }
        if self.visits.len() <= id.0 {
            self.visits.resize_with(id.0 + 1, Visits::default);
        }
        let visits = &mut self.visits[id.0];
        let (before, mut work) = (visits.size(), visits.size() / 4);
        if !unfolder.game[id].is_target() && !visits.zones.iter().any(|(known, _)| known.includes(&zone)) {
            // In a branching location the processes have not moved on yet, so those ceilings still cover all.
            self.ceilings.fill(unfolder.network, &node.state, &mut self.own);
            zone.extrapolate(&self.own);
            work += zone.size() * self.own.len() as u64 / 4;
            let is_waiting = visits.zones.iter().any(|(_, is_tried)| !is_tried);
            self.queue.extend((visits.add(zone) && !is_waiting).then_some(id));
        }
        unfolder.held = unfolder.held + visits.size() - before;
        unfolder.pay(work)
    }
}

/// For each edge that was made, whether a play from one of `starts` may take it.
pub(super) fn explore(unfolder: &mut Unfolder<'_, '_>, starts: &[LocationId]) -> Result<Vec<bool>, Halt> {
    let (network, reach) = (unfolder.network, unfolder.reach);
    let bounds = network.conditions().flat_map(|condition| condition.bounds());
    let ticks = &Ticks::fitting(reach.times().chain(bounds.filter_map(|it| it.bound.as_constant())));
    let ceilings = Ceilings::new(network, ticks);
    let mut search =
        Exploration { ceilings, own: Vec::new(), visits: Vec::new(), queue: VecDeque::new(), reached: 0 };
    for &start in starts {
        search.arrive(unfolder, start, reach.zone(network.game_clocks.len(), ticks))?;
    }
    let mut taken = Vec::new();
    while let Some(source) = search.queue.pop_front() {
        let edges = unfolder.edges(source)?;
        taken.resize(unfolder.game.edges.len(), false);
        let fresh = search.visits[source.0].zones.iter_mut().filter_map(|(zone, is_tried)| {
            (!std::mem::replace(is_tried, true))
                .then(|| zone.clone().staying(&unfolder.game[source], &reach.delta, ticks))
        });
        for staying in fresh.collect::<SmallVec<[Zone; 1]>>() {
            for edge in edges.clone().map(EdgeId) {
                unfolder.pay(staying.work(&unfolder.game, edge))?;
                if let Some(zone) = staying.after(&unfolder.game, edge, &reach.delta, ticks) {
                    taken[edge.0] = true;
                    search.arrive(unfolder, unfolder.game[edge].destination, zone)?;
                }
            }
        }
    }
    Ok(taken)
}
