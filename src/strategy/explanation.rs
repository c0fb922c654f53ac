//! Says in words what a play between best players shows about the value of its first state.

use super::Advisor;
use crate::game::{Game, Role};
use crate::number::{Extended, Rational, Scalar};
use crate::play::{Play, State, Turn};

/// The most moves that are played in one go.
pub const MOVES_AT_ONCE: usize = 200;

/// Lets both sides do their best, for at most [`MOVES_AT_ONCE`] moves. When the value is infinite, it stops as
/// soon as a state comes round again.
pub fn play_out(play: &mut Play<'_>, advisor: &Advisor) {
    let is_infinite = advisor.value(&play.state).finite().is_none();
    for _ in 0..MOVES_AT_ONCE {
        let Some(proposal) = advisor.proposal(play) else { break };
        let shift = advisor.shift(&play.state, &proposal);
        if play.take(proposal, shift).is_err()
            || (is_infinite && lap(play, |from| *from == play.state).is_some())
        {
            break;
        }
    }
}

/// The turns since the play was last in a state like the present one.
fn lap<'a>(play: &'a Play<'_>, is_alike: impl Fn(&State) -> bool) -> Option<&'a [Turn]> {
    play.turns.iter().rposition(|turn| is_alike(&turn.from)).map(|index| &play.turns[index..])
}

fn route(game: &Game, lap: &[Turn]) -> String {
    let stops = lap.iter().chain(lap.first()).map(|turn| game[turn.from.location].name.as_str());
    stops.collect::<Vec<_>>().join(" → ")
}

fn lap_cost(lap: &[Turn]) -> Rational {
    lap.iter().fold(Rational::ZERO, |sum, turn| sum.plus(&turn.cost))
}

fn state_text(game: &Game, state: &State) -> String {
    format!("{} with {} = {}", game[state.location].name, game.clocks[0], state.clocks[0])
}

/// The explanation of a play that [`play_out`] made from its start.
pub fn explanation(play: &Play<'_>, advisor: &Advisor) -> String {
    let value = advisor.value(play.turns.first().map_or(&play.state, |turn| &turn.from));
    let Some(value) = value.finite() else { return explain_infinity(play, advisor, &value) };
    let end = state_text(play.game, &play.state);
    match play.outcome() {
        Some(cost) if cost.finite() == Some(value) => {
            format!("When both sides do their best, the play ends in {end} and costs exactly {value}.")
        }
        Some(cost) => format!(
            "The play ends in {end} and costs {cost}. A player can come ever closer to {value}, but no single play attains it here."
        ),
        None => format!(
            "The value is {value}. The best play is long, and these are its first {} moves.",
            play.turns.len()
        ),
    }
}

fn explain_infinity(play: &Play<'_>, advisor: &Advisor, value: &Extended) -> String {
    let game = play.game;
    let is_lost = *value == Extended::Infinity;
    // An infinite value turns finite only at a move that stands for ever longer waits.
    if let Some((turn, _)) = play.steps().find(|(_, next)| advisor.value(next).finite().is_some()) {
        let location = &game[turn.from.location];
        let (who, effect) = if is_lost { ("environment", "adds") } else { ("controller", "earns") };
        return format!(
            "The {who} can wait in {} as long as it likes, and each unit of time {effect} {}. No bound holds, so the value is {value}.",
            location.name,
            location.price.abs()
        );
    }
    let end = state_text(game, &play.state);
    if game[play.state.location].is_target() {
        return format!("The play is forced into {end}, a target that costs {value}.");
    }
    if play.outcome().is_some() {
        let owner =
            if game[play.state.location].role == Role::Controller { "controller" } else { "environment" };
        let cause =
            play.turns.iter().rev().find(|turn| !turn.shift.is_zero()).map_or_else(String::new, |turn| {
                let edge = game.edge_name(turn.proposal.edge).replace("->", "→");
                format!("The environment shifts the delay of {edge} by {}. ", turn.shift)
            });
        return format!(
            "{cause}In {end} the {owner} has no legal move. A stuck play costs inf, and no other choice of the controller does better."
        );
    }
    match lap(play, |from| *from == play.state)
        .or_else(|| lap(play, |from| from.location == play.state.location))
    {
        Some(lap) if is_lost => format!(
            "The environment can keep the play in the loop {}, and the controller has no way out that does better. A play that never ends costs inf.",
            route(game, lap)
        ),
        Some(lap) if lap_cost(lap).is_negative() => format!(
            "The cycle {} costs {} a lap. The controller can go round as often as it likes before it leaves, so the value is -inf.",
            route(game, lap),
            lap_cost(lap)
        ),
        _ => {
            format!("The value is {value}. These are the first {} moves of a longer play.", play.turns.len())
        }
    }
}
