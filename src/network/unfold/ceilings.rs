//! For each site, how far each clock can still be compared before it is reset (Behrmann, Bouyer, Fleury and Larsen,
//! 2003). A ceiling that is too low would only let the exploration reach more states.

use crate::game::{Ceiling, ClockId, Ticks};
use crate::network::{Address, ClockChange, Condition, Expr, Network, Process, Transition};

/// From below, and from above.
type Sides = [Ceiling; 2];
const UNREAD: Sides = [Ceiling::NONE; 2];

pub(super) struct Ceilings {
    /// Those of the goal.
    everywhere: Vec<Sides>,
    /// For each process and site, the clocks that have any.
    sites: Vec<Vec<Vec<(ClockId, Sides)>>>,
}

/// Each comparison that `condition` can make. A bound that is no constant can be any.
fn comparisons(network: &Network, condition: &Condition, ticks: &Ticks) -> Vec<(ClockId, Sides)> {
    let each = condition.bounds().into_iter().flat_map(|bound| {
        let is_plain = bound.minus.is_none();
        let ceiling =
            bound.bound.as_constant().filter(|_| is_plain).map_or(Ceiling::INFINITE, |it| ticks.ceiling(it));
        let sides = [bound.relation.mirrored(), bound.relation].map(|relation| {
            if is_plain && relation.bounds_below() && !relation.bounds_above() {
                Ceiling::NONE
            } else {
                ceiling
            }
        });
        bound.clocks().filter_map(move |clock| Some((network.clocks[clock].in_game?, sides)))
    });
    each.collect()
}

fn raise(own: &mut Sides, other: Sides) {
    *own = [own[0].max(other[0]), own[1].max(other[1])];
}

fn surely_resets(network: &Network, transition: &Transition, clock: ClockId) -> bool {
    transition.updates.iter().any(|update| {
        let Expr::Clock(update) = update else { return false };
        let target =
            update.clock.as_number().and_then(|address| network.clocks[Address::of(address).index].in_game);
        matches!(update.change, ClockChange::Set(_)) && target == Some(clock)
    })
}

fn of_process(network: &Network, process: &Process, ticks: &Ticks) -> Vec<Vec<(ClockId, Sides)>> {
    let invariants = process.sites.iter().enumerate().map(|(index, site)| (index, &site.invariant));
    let guards = process.transitions.iter().map(|it| (it.source, &it.guard));
    let mut pending: Vec<_> = (invariants.chain(guards))
        .flat_map(|(site, condition)| {
            comparisons(network, condition, ticks).into_iter().map(move |it| (site, it))
        })
        .flat_map(|(site, (clock, [below, above]))| [(below, 0, clock, site), (above, 1, clock, site)])
        .collect();
    let mut incoming = vec![Vec::new(); process.sites.len()];
    process.transitions.iter().for_each(|transition| incoming[transition.destination].push(transition));
    let mut sites: Vec<Vec<(ClockId, Sides)>> = vec![Vec::new(); process.sites.len()];
    // The highest spreads first, so each is set once.
    pending.sort_unstable();
    while let Some((ceiling, side, clock, site)) = pending.pop() {
        let known = sites[site].iter().position(|(own, _)| *own == clock).unwrap_or_else(|| {
            sites[site].push((clock, UNREAD));
            sites[site].len() - 1
        });
        if sites[site][known].1[side] < ceiling {
            sites[site][known].1[side] = ceiling;
            let keeping =
                incoming[site].iter().filter(|transition| !surely_resets(network, transition, clock));
            pending.extend(keeping.map(|transition| (ceiling, side, clock, transition.source)));
        }
    }
    sites
}

impl Ceilings {
    pub fn new(network: &Network, ticks: &Ticks) -> Self {
        let mut everywhere = vec![UNREAD; network.game_clocks.len()];
        for condition in [&network.objective.goal, &network.objective.safe] {
            for (clock, [below, above]) in comparisons(network, condition, ticks) {
                raise(&mut everywhere[clock.0], [below.max(above); 2]);
            }
        }
        Self {
            everywhere,
            sites: network.processes.iter().map(|it| of_process(network, it, ticks)).collect(),
        }
    }

    /// Makes `ceilings` those of each clock in `state`.
    pub fn fill(&self, network: &Network, state: &[i32], ceilings: &mut Vec<Sides>) {
        ceilings.clone_from(&self.everywhere);
        for (process, sites) in network.processes.iter().zip(&self.sites) {
            sites[state[process.cell] as usize]
                .iter()
                .for_each(|&(clock, sides)| raise(&mut ceilings[clock.0], sides));
        }
    }
}
