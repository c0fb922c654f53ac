//! Proves that a cost falls without bound as δ falls to 0.
//!
//! A move that need take no more than 2δ can be made about 1/δ times while the clock hardly runs. If the controller
//! can earn by such moves alone, it earns ever more as δ falls, though at each δ the clock may end the loop.

use super::iteration::Iteration;
use super::shortcut::{Descent, Round};
use super::{Arena, Move, Node, PLAIN_SWEEPS, Update};
use crate::budget::{Limit, Meter};
use crate::function::{Cut, Function, Interval, Region, Window};
use crate::game::{LocationId, OneClock, components};
use crate::number::{Extended, Extremum, Rational, Scalar, Symbolic};

/// Whether the cost of the state can be shown to tend to `−∞`. `upper` must lie above the optimal cost at δ = η.
pub fn plunges(
    game: OneClock<'_>,
    upper: &[Function<Symbolic>],
    (location, clock): (LocationId, &Rational),
    meter: &mut Meter<'_>,
) -> Result<bool, Limit> {
    let arena = Arena::new(game, &Symbolic { base: Rational::ZERO, rate: Rational::ONE }, meter)?;
    // A very low cost can pass for `−∞` in a few moves, but only if no move can cost arbitrarily much.
    if arena.nodes.iter().any(|node| node.endless_charges().next().is_some()) {
        return Ok(false);
    }
    let bounded: Vec<_> = upper.iter().map(|value| value.under(Extended::Infinity)).collect();
    let (earning, roomy) = (earning_states(&arena, &bounded, meter)?, roomy_times(&arena, &bounded));
    let sunk = upper.iter().zip(earning).map(|(value, earning)| {
        value.restricted(&earning.intersection(&roomy).complement(), Extended::MinusInfinity)
    });
    meter.spend((upper.len() * roomy.intervals().len()) as u64)?;
    let mut iteration = Iteration::new(&arena, sunk.collect(), None);
    iteration.settle(&components(arena.nodes.len(), arena.arcs()).concat(), 2 * PLAIN_SWEEPS, meter)?;
    Ok(iteration.values[location.0].at(&clock.clone().into()) == Extended::MinusInfinity)
}

/// The states from which the controller earns without end if hasty moves take no time, and it keeps to `bounded` ones.
fn earning_states(
    arena: &Arena<Symbolic>,
    bounded: &[Region<Symbolic>],
    meter: &mut Meter<'_>,
) -> Result<Vec<Region<Symbolic>>, Limit> {
    let (zero, nowhere) = (Symbolic::zero, arena.nodes.len());
    let instant = |option: &Move<Symbolic>| Move {
        destination: if option.update == Update::Keep { option.destination } else { nowhere },
        update: Update::Keep,
        perturbed: false,
        delays: Window { from: zero(), to: Some(zero()) },
        ..option.clone()
    };
    let hasty = |node: &Node<Symbolic>| {
        let can_dawdle = node.moves.iter().any(|option| option.delays.to != Some(zero()));
        if node.aim == Some(Extremum::Max) && can_dawdle {
            return Node::fixed();
        }
        let moves = node.moves.iter().filter(|option| option.delays.from.standard().is_zero());
        let interruptions = node.interruptions.iter().map(instant).collect();
        Node { moves: moves.map(instant).collect(), interruptions, timeouts: Vec::new(), ..node.clone() }
    };
    let hasty =
        Arena { delta: zero(), nodes: arena.nodes.iter().map(hasty).chain([Node::fixed()]).collect() };
    let free = |region| Function::constant(Extended::Finite(zero())).restricted(region, Extended::Infinity);
    let mut values: Vec<_> =
        bounded.iter().map(free).chain([Function::constant(Extended::Infinity)]).collect();
    let mut sweeps = PLAIN_SWEEPS;
    loop {
        match Descent::new(&hasty, sweeps, None, meter).round(&mut values, &mut Vec::new())? {
            Round::Settled => break,
            round => sweeps = round.next_sweeps(sweeps),
        }
    }
    Ok(values.iter().map(|value| value.bottomless_region()).collect())
}

/// The clock values after which nothing changes for a time that does not shrink with δ.
fn roomy_times(arena: &Arena<Symbolic>, bounded: &[Region<Symbolic>]) -> Region<Symbolic> {
    let guards =
        arena.nodes.iter().flat_map(|node| node.all_moves().map(|it| &it.firing_times).chain([&node.stuck]));
    let ends =
        guards.chain(bounded).flat_map(Region::intervals).flat_map(|it| [Some(&it.start), it.end.as_ref()]);
    let mut cuts: Vec<_> = ends.flatten().cloned().chain([Cut::before(Symbolic::zero())]).collect();
    cuts.sort_unstable();
    let cells = cuts.iter().enumerate().filter_map(|(index, start)| {
        let Some(end) = cuts.get(index + 1) else { return Interval::new(start.clone(), None) };
        let room = end.at.minus(&start.at).standard().over(&1024.into());
        Interval::new(start.clone(), Some(end.shifted(&room.negated().into()))).filter(|_| room.is_positive())
    });
    cells.collect()
}
