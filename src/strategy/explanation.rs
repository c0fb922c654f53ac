//! Says in words what a play between best players shows about the value of its first state.

use super::Advisor;
use crate::budget::Meter;
use crate::game::{ClockId, Game, Location, LocationId, Player, Relation, Role};
use crate::number::{Extended, Rational, Scalar};
use crate::play::{Play, State, Turn};

/// The most moves that are played in one go.
pub const MOVES_AT_ONCE: usize = 200;

/// The explanation of a loss from `start` that is no one's doing.
pub fn no_play_wins(game: &Game, start: LocationId) -> String {
    let origin = if game.initial_locations().len() > 1 { &game[start].name } else { "the start" };
    format!("No play from {origin} reaches the goal, whoever chooses its moves.")
}

/// Lets both sides do their best, for at most [`MOVES_AT_ONCE`] moves and as long as `meter` lasts. When the value is
/// infinite, it stops as soon as a state comes round again.
pub fn play_out(play: &mut Play<'_>, advisor: &Advisor, meter: &mut Meter<'_>) {
    let is_infinite = advisor.value(&play.state).finite().is_none();
    for _ in 0..MOVES_AT_ONCE {
        let Some(action) = advisor.charge(play, meter).ok().and_then(|()| advisor.action(play)) else {
            break;
        };
        let reply = advisor.reply(play, &action);
        if play.resolve(action, reply).is_err()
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
    if !game.move_names.is_empty() {
        return format!(
            "[{}]",
            lap.iter().map(|turn| game.edge_name(turn.proposal.edge)).collect::<Vec<_>>().join("; ")
        );
    }
    let stops = lap.iter().chain(lap.first()).map(|turn| game[turn.from.location].name.as_str());
    stops.collect::<Vec<_>>().join(" → ")
}

fn lap_cost(lap: &[Turn]) -> Rational {
    lap.iter().fold(Rational::ZERO, |sum, turn| sum.plus(&turn.cost))
}

fn state_text(game: &Game, state: &State) -> String {
    format!("{} with {}", game[state.location].name, game.valuation_text(&state.clocks))
}

/// The explanation of a play that [`play_out`] made from its start.
pub fn explanation(play: &Play<'_>, advisor: &Advisor) -> String {
    let start = play.turns.first().map_or(&play.state, |turn| &turn.from);
    let value = advisor.value(start);
    if value == Extended::Infinity {
        return explain_loss(play, advisor, start);
    }
    let Some(value) = value.finite() else { return explain_infinity(play, advisor, &value) };
    // The name of a network's state says more than a reader wants here.
    let end = if play.game.move_names.is_empty() {
        state_text(play.game, &play.state)
    } else {
        format!("{} move{}", play.turns.len(), if play.turns.len() == 1 { "" } else { "s" })
    };
    match play.outcome() {
        Some(cost) if cost.finite() == Some(value) => {
            format!("When both sides do their best, the play ends in {end} and costs exactly {value}.")
        }
        Some(cost) if play.turns.iter().any(|turn| advisor.concedes(play, turn)) => format!(
            "The play ends in {end} and costs {cost}. The value is {value}: moves that are each best need not end the play, since the environment may keep it in a loop. So the controller gives up a little, at most ε, to be sure of a target."
        ),
        Some(cost) => format!(
            "The play ends in {end} and costs {cost}. The value is {value}: a player whose best move lies at an open end can only come close to it."
        ),
        None => format!(
            "The value is {value}. The best play is long, and these are its first {} moves.",
            play.turns.len()
        ),
    }
}

/// A turn that stands for ever longer waits, each better for its owner than the last.
fn endless_wait<'a>(play: &'a Play<'_>, advisor: &Advisor, winner: &Role) -> Option<&'a Turn> {
    let game = play.game;
    let (turn, _) = play.steps().find(|(_, next)| advisor.value(next).finite().is_some())?;
    let (location, delays) =
        (&game[turn.from.location], game.legal_delays(turn.proposal.edge, &turn.from.clocks));
    let pays = location.role.aim().is_some_and(|aim| aim.favours(location.price.sign()));
    (location.role == *winner
        && turn.interrupted.is_none()
        && pays
        && delays.intervals().last().is_some_and(|last| last.end.is_none()))
    .then_some(turn)
}

/// The first stretch of the play that comes back to its location at a cost below 0, and can repeat for ever.
fn earning_lap<'a>(play: &'a Play<'_>, advisor: &Advisor) -> Option<&'a [Turn]> {
    play.steps().enumerate().find_map(|(last, (_, next))| {
        let starts = (0..=last).rev().filter(|&first| play.turns[first].from.location == next.location);
        let mut laps = starts.map(|first| &play.turns[first..=last]).take(LAPS_TRIED);
        laps.find(|lap| lap_cost(lap).is_negative() && can_repeat(play.game, lap, next, advisor))
    })
}

/// A cycle may pass its first location more than once.
const LAPS_TRIED: usize = 4;

/// Whether the moves of `lap`, which ends in `end`, stay legal however often they are repeated, among states worth `−∞`.
fn can_repeat(game: &Game, lap: &[Turn], end: &State, advisor: &Advisor) -> bool {
    let Some(start) = lap.first().map(|turn| &turn.from) else { return false };
    let edges = || lap.iter().map(|turn| (turn, &game[turn.proposal.edge]));
    let can_take_time = lap.iter().any(|turn| turn.proposal.delay.is_positive());
    let is_set = |clock: ClockId| {
        edges().any(|(_, edge)| edge.reset_of(clock).is_some() || edge.wraps.contains(&clock))
    };
    let grows: Vec<_> =
        (0..game.clocks.len()).map(|clock| can_take_time && !is_set(ClockId(clock))).collect();
    let comes_back = (0..grows.len()).all(|clock| grows[clock] || start.clocks[clock] == end.clocks[clock]);
    let stays_legal = edges().all(|(turn, edge)| {
        let conditions = [&edge.guard, &game[edge.source].invariant, &game[edge.destination].invariant];
        conditions.into_iter().flat_map(|guard| &guard.0).all(|it| {
            match (grows[it.clock.0], it.minus.map(|it| grows[it.0])) {
                (false, None | Some(false)) | (true, Some(true)) => true,
                (true, None) if it.relation == Relation::Unequal => it.bound < turn.from.clocks[it.clock.0],
                (true, _) => matches!(it.relation, Relation::AtLeast | Relation::Greater),
                (false, Some(true)) => matches!(it.relation, Relation::AtMost | Relation::Less),
            }
        })
    });
    comes_back && stays_legal && lap.iter().all(|turn| advisor.stays_bottomless(&turn.from, &grows))
}

/// Where all moves lose, the controller takes any. So the end of the play is the cause only if it had no choice.
fn explain_loss(play: &Play<'_>, advisor: &Advisor, start: &State) -> String {
    let game = play.game;
    let ending = explain_infinity(play, advisor, &Extended::Infinity);
    let had_choice = play.turns.iter().any(|turn| {
        let own =
            play.edges(turn.from.location).iter().filter(|&&edge| game.owner(edge) == Player::Controller);
        own.count() > 1
    });
    match (advisor.is_hopeless(game, start), had_choice) {
        (true, true) => no_play_wins(game, start.location),
        (true, false) => format!("{} {ending}", no_play_wins(game, start.location)),
        (false, true) => {
            format!("Every choice of the controller loses, and this is only one of them. {ending}")
        }
        (false, false) => ending,
    }
}

fn explain_infinity(play: &Play<'_>, advisor: &Advisor, value: &Extended) -> String {
    let (game, is_lost) = (play.game, *value == Extended::Infinity);
    let (winner, who, effect) = if is_lost {
        (Role::Environment, "environment", "adds")
    } else {
        (Role::Controller, "controller", "earns")
    };
    if let Some(turn) = endless_wait(play, advisor, &winner) {
        let Location { name, price, .. } = &game[turn.from.location];
        return format!(
            "The {who} can wait in {name} as long as it likes, and each unit of time {effect} {}. No bound holds, so the value is {value}.",
            price.abs()
        );
    }
    if play.outcome().as_ref() == Some(value) {
        return explain_end(play, value);
    }
    let cycle = match is_lost {
        true => lap(play, |from| *from == play.state)
            .or_else(|| lap(play, |from| from.location == play.state.location)),
        false => earning_lap(play, advisor),
    };
    match cycle {
        Some(lap) if is_lost => format!(
            "The play goes round the loop {}, and the controller cannot force a way out at a bounded cost. A play that never ends costs inf.",
            route(game, lap)
        ),
        Some(lap) => format!(
            "The cycle {} costs {} a lap. The controller can go on earning for as long as it likes before it leaves, so the value is -inf.",
            route(game, lap),
            lap_cost(lap)
        ),
        None => {
            format!("The value is {value}: no bound holds. These are {} moves of one play.", play.turns.len())
        }
    }
}

/// For a play that is stuck, or in a target of infinite cost.
fn explain_end(play: &Play<'_>, value: &Extended) -> String {
    let (game, end) = (play.game, state_text(play.game, &play.state));
    let owner = match game[play.state.location].role {
        Role::Target(_) => return format!("The play ends in {end}, a target that costs {value}."),
        Role::Controller => "controller",
        Role::Environment => "environment",
    };
    let cause = play.turns.iter().rev().find_map(|turn| {
        let edge = game.edge_name(turn.proposal.edge).replace("->", "→");
        match &turn.interrupted {
            Some(_) => {
                Some(format!("The environment interrupts with {edge} after {}. ", turn.proposal.delay))
            }
            None => (!turn.shift.is_zero())
                .then(|| format!("The environment shifts the delay of {edge} by {}. ", turn.shift)),
        }
    });
    let could_interrupt = play.edges(play.state.location).iter().any(|&edge| game.is_interruption(edge));
    let deadline = game[play.state.location]
        .deadlines()
        .min_by_key(|(clock, bound)| bound.minus(&play.state.clocks[clock.0]));
    let timelock = deadline
        .filter(|(clock, bound)| {
            could_interrupt
                && game[play.state.location].dwell.is_free()
                && play.state.clocks[clock.0] <= **bound
        })
        .map(|(clock, bound)| {
            format!(" It can wait until {} = {bound}, where time stops: a timelock.", game.clocks[clock.0])
        });
    format!(
        "{}In {end} the {owner} has no legal move{}.{} A stuck play costs inf, and no other choice of the controller does better.",
        cause.unwrap_or_default(),
        if could_interrupt { ", and nothing makes the environment take an edge of its own" } else { "" },
        timelock.unwrap_or_default()
    )
}
