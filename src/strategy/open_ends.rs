//! Proves that the optimal cost of a state is only approached: no strategy guarantees it.
//!
//! That is so where the controller's best delay lies at an open end. It is also so where, whatever best move the
//! controller makes, the environment can go on to such a state and lose nothing by it.

use super::choice::{Chooser, Offer, pay_for_choosing};
use crate::budget::{Limit, Meter};
use crate::function::{Function, Region};
use crate::game::{LocationId, OneClock, components};
use crate::number::{Extended, Extremum, Rational};
use crate::solve::Arena;

/// Whether that can be shown of the state, whose optimal cost in `values` must be finite.
pub fn is_only_approached(
    game: OneClock<'_>,
    values: &[Function],
    (location, clock): (LocationId, &Rational),
    meter: &mut Meter<'_>,
) -> Result<bool, Limit> {
    let arena = Arena::new(game, &game.delta, meter)?;
    let order = components(arena.nodes.len(), arena.arcs()).concat();
    // The optimal cost at the states that are known to be so, and `−∞` at the others.
    let mut approached = vec![Function::constant(Extended::MinusInfinity); values.len()];
    loop {
        let mut has_grown = false;
        for &node in &order {
            meter.spend(1 + values[node].weight())?;
            let states = approached_at(&arena, node, (values, &approached), meter)?;
            let found = values[node]
                .restricted(&states.intersection(&values[node].finite_region()), Extended::MinusInfinity);
            has_grown |= found != approached[node];
            approached[node] = found;
        }
        let is_shown = approached[location.0].at(clock) != Extended::MinusInfinity;
        if is_shown || !has_grown {
            return Ok(is_shown);
        }
    }
}

/// The clock values at which one more move shows it for the node.
fn approached_at(
    arena: &Arena,
    index: usize,
    (values, approached): (&[Function], &[Function]),
    meter: &mut Meter<'_>,
) -> Result<Region, Limit> {
    // A chooser attains an extremum wherever a move does, and falls short of it elsewhere, whatever its tolerance.
    let chooser = |aim| Chooser { aim, tolerance: &Rational::ONE, far: &Rational::ZERO };
    let (node, value, ours, theirs) =
        (&arena.nodes[index], &values[index], chooser(Extremum::Min), chooser(Extremum::Max));
    match node.aim {
        None => return Ok(Region::empty()),
        Some(Extremum::Max) => {
            return Ok(theirs.among(arena, node, approached, meter)?.worth.below(value).complement());
        }
        Some(Extremum::Min) => {}
    }
    // These are all the states at which the cost may be attained, and perhaps more.
    let still = arena.threat_within(node, values, meter)?.and_then(|threat| node.sitting_still(&threat));
    let mut attained =
        still.map_or_else(Vec::new, |worth| value.below(&worth).complement().intervals().to_vec());
    for option in &node.moves {
        let firing = ours.firing(arena, (node, option), (values, None), meter)?;
        let mut spoilt = option.clipped_crossing(&arena.delta, approached);
        pay_for_choosing(spoilt.weight(), meter)?;
        meter.spend(value.weight())?;
        if option.perturbed {
            spoilt = theirs.worst_shift(option.edge, &spoilt, &arena.delta, &node.price).worth;
        }
        let unspoilt = firing.restricted(&spoilt.below(&firing), Extended::Infinity);
        let worth = ours.within(Offer::of(node, option, &unspoilt, None)).worth;
        attained.extend_from_slice(value.below(&worth).complement().intervals());
        // Where an interruption is dearer than the move, the move has room to spare.
        attained.extend_from_slice(
            firing.window(&option.delays, &node.price, Extremum::Min).below(value).intervals(),
        );
        meter.hold(attained.len() as u64)?;
    }
    Ok(Region::from_iter(attained).complement())
}
