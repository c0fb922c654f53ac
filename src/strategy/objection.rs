//! Says in words why a rule's action is illegal at a state.

use crate::function::{Interval, Region};
use crate::game::{Action, EdgeId, Game, Guard, LocationId, Player, Role};
use crate::number::{Rational, Scalar};

/// Why the controller may not do `action` at `location` with these `clocks`. It must be illegal there.
pub fn objection(game: &Game, location: LocationId, clocks: &[Rational], action: &Action) -> String {
    let here = &game[location];
    let fault = match action {
        Action::Take(edge, _) if game[*edge].source != location => {
            format!("it takes the edge {}, which does not leave {}", game.edge_name(*edge), here.name)
        }
        _ if here.role != Role::Controller => {
            format!("it proposes a move, but the controller does not move at {}", here.name)
        }
        Action::SitStill => {
            "it sits still, but time does not run out with only the environment's edges enabled".to_owned()
        }
        Action::Take(edge, _) if game.owner(*edge) == Player::Environment => {
            format!("it takes the edge {}, which is the environment's", game.edge_name(*edge))
        }
        Action::Take(edge, delay) => {
            debug_assert!(!game.legal_delays(*edge, clocks).contains(delay), "the move is legal");
            let objection = if delay.is_negative() {
                "a delay cannot be negative".to_owned()
            } else if game.is_perturbed(*edge) && *delay < game.delta {
                format!("a perturbed move needs at least δ = {}", game.delta)
            } else if *delay < here.dwell.least || here.dwell.most.as_ref().is_some_and(|most| delay > most) {
                format!("the dwell interval of {} is {}", here.name, here.dwell)
            } else {
                broken_constraint(
                    game,
                    *edge,
                    &clocks.iter().map(|clock| clock.plus(delay)).collect::<Vec<_>>(),
                )
            };
            format!("it proposes a delay of {delay}, but {objection}")
        }
    };
    format!("at {} {fault}", game.valuation_text(clocks))
}

/// The guard or invariant that forbids proposing the edge for when the clocks are `proposed`.
fn broken_constraint(game: &Game, id: EdgeId, proposed: &[Rational]) -> String {
    let (source, destination) = (&game[game[id].source], &game[game[id].destination]);
    let constraints: [(String, &Guard); 2] = [
        (format!("the guard of {}", game.edge_name(id)), &game[id].guard),
        (format!("the invariant of {}", source.name), &source.invariant),
    ];
    let arrival = format!("the invariant of {}", destination.name);
    if let Some((name, _)) = constraints.iter().find(|(_, guard)| !guard.holds(proposed)) {
        return format!("{name} does not hold at {}", game.valuation_text(proposed));
    }
    let entry = game.valuation_after(id, proposed, &Rational::ZERO);
    if !destination.invariant.holds(&entry) {
        return format!("{arrival} does not hold on entry, at {}", game.valuation_text(&entry));
    }
    let earliest: Vec<_> = proposed.iter().map(|clock| clock.minus(&game.delta)).collect();
    let lateness: Region =
        Interval::closed(Rational::ZERO, Some(game.delta.plus(&game.delta))).into_iter().collect();
    let broken =
        constraints.iter().find(|(_, guard)| !lateness.without(&guard.delays_from(&earliest)).is_empty());
    format!(
        "under conservative semantics {} must hold wherever in {} the perturbation puts {}",
        broken.map_or(&arrival, |(name, _)| name),
        lateness.shifted(&earliest[0]),
        game.clocks[0]
    )
}
