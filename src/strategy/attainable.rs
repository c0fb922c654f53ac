//! The locations at which no table of rules can come near the optimal cost.
//!
//! If the environment can wait as long as it likes at a price above 0, the value is below `+∞` only because `−∞`
//! follows. Unless that is a target's cost, the controller must then earn back whatever the wait has cost. Rules and a
//! counter earn a bounded amount, so they guarantee nothing there.

use crate::budget::{Limit, Meter};
use crate::function::Function;
use crate::game::{Game, LocationId, OneClock, Role, TargetCost};
use crate::number::{Extended, Rational};
use crate::solve::{Arena, Update, solve};

/// What rules can come near, where that is not the optimal cost.
pub struct Attainable {
    /// The locations of such waits.
    pub waits: Vec<LocationId>,
    /// The optimal costs if those locations are lost.
    pub values: Vec<Function>,
}

/// `None` if rules can come near the optimal costs `values` everywhere, for all that this can tell.
pub fn attainable(
    game: OneClock<'_>,
    values: &[Function],
    meter: &mut Meter<'_>,
) -> Result<Option<Attainable>, Limit> {
    if !values.iter().any(Function::reaches_minus_infinity) {
        return Ok(None);
    }
    let arena = Arena::new(game, &game.delta, meter)?;
    let is_suspect = |id: &LocationId| {
        arena.nodes[id.0].endless_charges().next().is_some() && !values[id.0].is_constant(&Extended::Infinity)
    };
    let mut waits: Vec<_> = game.location_ids().filter(is_suspect).collect();
    if !waits.is_empty()
        && game
            .locations
            .iter()
            .any(|it| it.role == Role::Target(TargetCost::Constant(Extended::MinusInfinity)))
    {
        let sure = solved(&only_for_bottomless_targets(&game), meter)?;
        waits.retain(|id| {
            arena.nodes[id.0].endless_charges().any(|option| {
                let after = &sure[option.destination];
                let late = || {
                    after.breakpoints().last().map_or(Extended::Infinity, |last| last.after.intercept.clone())
                };
                (if let Update::Reset(clock) = &option.update { after.at(clock) } else { late() })
                    != Extended::MinusInfinity
            })
        });
    }
    if waits.is_empty() {
        return Ok(None);
    }
    let edges =
        game.edges.iter().filter(|edge| waits.binary_search(&edge.source).is_err()).cloned().collect();
    let values = solved(&Game { edges, ..(*game).clone() }, meter)?;
    Ok(Some(Attainable { waits, values }))
}

fn solved(game: &Game, meter: &mut Meter<'_>) -> Result<Vec<Function>, Limit> {
    let solution = solve(OneClock::derived(game), &game.delta, meter);
    solution.stop.map_or(Ok(solution.values), |stop| Err(stop.limit))
}

/// The game in which time and edges are free, so that a state is worth `−∞` only if a target of that cost can be forced.
fn only_for_bottomless_targets(game: &Game) -> Game {
    let mut free = game.clone();
    free.locations.iter_mut().for_each(|location| location.price = Rational::ZERO);
    free.edges.iter_mut().for_each(|edge| edge.cost = Rational::ZERO);
    free
}
