//! Whether any play reaches a target, if both players help.

use std::collections::VecDeque;

use crate::budget::{Limit, Meter};
use crate::game::{EdgeId, Game, Semantics, Space};
use crate::number::Scalar;
use crate::play::State;
use crate::polyhedron::{Polyhedron, Union};
use crate::solve::{goals, leads_to_goal};

/// Whether it is proved that no play from `start` ends in a target that costs less than `inf`.
///
/// It searches backwards from the targets. An interruption is allowed at any time, though the controller may have no
/// action that lasts so long. That only adds plays.
pub fn is_goal_out_of_reach(game: &Game, start: &State, meter: &mut Meter<'_>) -> Result<bool, Limit> {
    if !leads_to_goal(game)[start.location.0] {
        return Ok(true);
    }
    let space = Space::at(game, &game.delta);
    let mut incoming = vec![Vec::new(); game.locations.len()];
    for edge in game.outgoing().into_iter().flatten() {
        incoming[game[edge].destination.0].push(edge);
    }
    let mut hopeful = vec![Union::default(); game.locations.len()];
    let mut queue: VecDeque<_> = goals(game).map(|id| (id, space.everything.clone())).collect();
    let mut held = 0;
    while let Some((location, points)) = queue.pop_front() {
        if location == start.location && points.contains(&start.clocks) {
            return Ok(false);
        }
        if hopeful[location.0].covers(&points, meter)? {
            continue;
        }
        for &edge in &incoming[location.0] {
            let earlier = before_move(&space, edge, &points, meter)?;
            held += earlier.size();
            meter.hold(held)?;
            queue.extend(earlier.into_iter().map(|piece| (game[edge].source, piece)));
        }
        hopeful[location.0].insert(points, meter)?;
    }
    Ok(true)
}

/// The points from which a legal proposal of `edge`, with some shift, leads into `target`.
fn before_move(
    space: &Space<'_>,
    edge: EdgeId,
    target: &Polyhedron,
    meter: &mut Meter<'_>,
) -> Result<Union, Limit> {
    let game = space.game;
    let Some(window) = game.delay_window(edge, &game.delta) else { return Ok(Union::default()) };
    let source = game[edge].source;
    let everywhere = Union::from(space.everything.clone());
    let enabled = space.enabled(edge, &space.everything, meter)?;
    let arriving = space.crossing(edge, &target.clone().into(), &everywhere, meter)?;

    // These sets hold the earliest point at which a proposal can fire.
    let shift = game.perturbation(edge, &game.delta);
    let shifting = space.waiting(source).at_most(&space.constant(&shift.plus(&shift)));
    let mut legal = enabled.preimage(&space.elapse(source, &space.constant(&shift)), &everywhere, meter)?;
    if game.semantics == Semantics::Conservative {
        let disabled = everywhere.without(&enabled, meter)?;
        legal = legal.without(&disabled.before(&shifting, &space.everything, meter)?, meter)?;
    }
    let useful = legal.intersection(&arriving.before(&shifting, &space.everything, meter)?, meter)?;

    let mut waiting = space.waiting(source).at_least(&space.constant(&window.from.minus(&shift)));
    if let Some(most) = window.to {
        waiting = waiting.at_most(&space.constant(&most.minus(&shift)));
    }
    useful.before(&waiting, &space.everything, meter)
}
