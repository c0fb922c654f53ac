//! A naive solver for two clocks on a grid of time, written from the rules of play. It uses the model's fields and
//! none of its methods, and tries every delay, every perturbation and every interruption.

use rptg::game::{Edge, Game, Guard, Location, Relation, Role, Semantics, TargetCost};
use rptg::number::{Rational, Scalar};

use crate::grid::{INFINITE, compares};

/// Ticks in a unit of time. Costs are counted in the same fraction.
pub const TICKS: i64 = 12;
/// Every guard of a game must keep both clocks at most 2, and δ must be at most 1/2. No move then leads past this.
pub const LAST: i64 = 5 * TICKS / 2;

type Clocks = [i64; 2];
/// For each location, the cost at each tick of the first clock and of the second.
type Costs = Vec<Vec<Vec<i64>>>;

fn ticks(number: &Rational) -> i64 {
    number.times(&TICKS.into()).to_integer().unwrap()
}

fn holds(guard: &Guard, clocks: Clocks) -> bool {
    guard.0.iter().all(|it| {
        let excess = clocks[it.clock.0] - it.minus.map_or(0, |other| clocks[other.0]) - ticks(&it.bound);
        compares(excess, it.relation)
    })
}

fn updated(edge: &Edge, mut clocks: Clocks) -> Clocks {
    edge.resets.iter().for_each(|reset| clocks[reset.clock.0] = ticks(&reset.value));
    edge.wraps.iter().for_each(|clock| clocks[clock.0] %= TICKS);
    clocks
}

fn best_move(game: &Game, source: usize, clocks: Clocks, costs: &Costs) -> i64 {
    let Location { role, price, dwell, invariant, .. } = &game.locations[source];
    let (is_controller, most) = (*role == Role::Controller, dwell.most.as_ref().map(ticks));
    let leaving = game.edges.iter().filter(|edge| edge.source.0 == source);
    let (theirs, ours): (Vec<&Edge>, Vec<_>) = leaving.partition(|edge| is_controller && edge.uncontrollable);
    let after = |delay: i64| clocks.map(|clock| clock + delay);
    let is_enabled = |edge: &Edge, delay| {
        holds(&edge.guard, after(delay))
            && holds(invariant, after(delay))
            && holds(&game[edge.destination].invariant, updated(edge, after(delay)))
    };
    let landing = |edge: &Edge, delay: i64| {
        let [x, y] = updated(edge, after(delay));
        price.to_integer().unwrap() * delay
            + ticks(&edge.cost)
            + costs[edge.destination.0][x as usize][y as usize]
    };
    let threat_at =
        |delay| theirs.iter().filter(|edge| is_enabled(edge, delay)).map(|edge| landing(edge, delay)).max();
    let threats: Vec<_> = (0..=2 * LAST).map(threat_at).collect();
    let worst_until = |delay: i64| threats[..=delay as usize].iter().copied().max().flatten();

    let deadlines = invariant
        .0
        .iter()
        .filter(|it| it.minus.is_none() && matches!(it.relation, Relation::AtMost | Relation::Equal));
    let timeout = deadlines.map(|it| ticks(&it.bound) - clocks[it.clock.0]).chain(most).min();
    let forces = |&delay: &i64| {
        delay >= 0 && threat_at(delay).is_some() && !ours.iter().any(|edge| is_enabled(edge, delay))
    };
    let mut worths: Vec<_> = timeout.filter(forces).and_then(worst_until).into_iter().collect();
    for edge in &ours {
        let shift = if is_controller && most != Some(0) && !edge.exact { ticks(&game.delta) } else { 0 };
        for delay in
            (ticks(&dwell.least).max(shift)..=most.unwrap_or(LAST)).filter(|&delay| is_enabled(edge, delay))
        {
            let real = delay - shift..=delay + shift;
            if game.semantics == Semantics::Excess || real.clone().all(|real| is_enabled(edge, real)) {
                worths.extend(real.map(|real| landing(edge, real)).chain(worst_until(delay + shift)).max());
            }
        }
    }
    let best = if is_controller { worths.into_iter().min() } else { worths.into_iter().max() };
    best.map_or(INFINITE, |best| best.min(INFINITE))
}

/// Prices and costs must not be negative.
pub fn solve_on_plane(game: &Game) -> Costs {
    let plane = |cost: &dyn Fn(Clocks) -> i64| -> Vec<Vec<i64>> {
        (0..=LAST).map(|x| (0..=LAST).map(|y| cost([x, y])).collect()).collect()
    };
    let start = |location: &Location| match &location.role {
        Role::Target(TargetCost::Constant(cost)) => cost.finite().map_or(INFINITE, ticks),
        _ => INFINITE,
    };
    let mut costs: Costs = game.locations.iter().map(|location| plane(&|_| start(location))).collect();
    loop {
        let before = costs.clone();
        for source in
            (0..costs.len()).rev().filter(|&source| !matches!(game.locations[source].role, Role::Target(_)))
        {
            costs[source] = plane(&|clocks| best_move(game, source, clocks, &costs));
        }
        if costs == before {
            return costs;
        }
    }
}
