//! A play as the page shows it: what has happened, and what can happen next.

use serde::{Deserialize, Serialize};

use super::referee::{Foul, Move, Pause, Referee, Sides};
use super::timeline::Timeline;
use super::{MOST_ROWS, Session, Shown};
use crate::api::{Refusal, StrategyRequest};
use crate::budget::Budget;
use crate::formats::edge_caption;
use crate::function::{Interval, Region};
use crate::game::{Action, EdgeId, Game, LocationId};
use crate::number::{Extended, Rational, Scalar};
use crate::play::{Play, State, Turn};
use crate::plot::{Emphasis, Figure, Window};
use crate::strategy::{Advisor, explanation, play_out};
use crate::syntax::{Diagnostic, Notation, guard_text};

#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct PlayRequest {
    /// A network starts where it was unfolded from.
    location: Option<LocationId>,
    /// Missing ones are 0.
    clocks: Vec<Rational>,
    moves: Vec<Move>,
    user_is_controller: bool,
    user_is_environment: bool,
    goal: StrategyRequest,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct TurnView {
    from: Whereabouts,
    clocks: Vec<Rational>,
    /// Where it leads; in a network, the move's own name.
    to: String,
    delay: Rational,
    /// `None` if the edge is not perturbed.
    shift: Option<Rational>,
    /// What the controller meant to do, if the move is an interruption.
    thwarted: Option<Thwarted>,
    /// Whether the environment had a choice in its reply.
    contested: bool,
    cost: Rational,
    /// What the action and the reply lost against the best, if that is known.
    lost: Option<[Extended; 2]>,
}

/// An action that was interrupted.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Thwarted {
    SitStill,
    Take {
        to: String,
        delay: Rational,
        /// If the interruption came after that delay: how long a shift could have made it.
        until: Option<Rational>,
    },
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Whereabouts {
    location: LocationId,
    name: String,
    #[cfg_attr(feature = "shapes", ts(type = r#""min" | "max" | "target""#))]
    role: &'static str,
}

impl Whereabouts {
    fn of(game: &Game, location: LocationId) -> Self {
        Self { location, name: game[location].name.clone(), role: game[location].role.keyword() }
    }
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Choice {
    edge: EdgeId,
    /// The legal delays in words, and one of them.
    delays: String,
    example: Option<Rational>,
}

impl Choice {
    fn of((edge, delays): (EdgeId, Region)) -> Self {
        Self { edge, delays: delays.to_string(), example: delays.intervals().first().map(Interval::sample) }
    }
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct PlayView {
    /// The request's moves, and those that the solver added.
    moves: Vec<Move>,
    turns: Vec<TurnView>,
    here: Whereabouts,
    clocks: Vec<Rational>,
    cost: Shown,
    /// The cost so far plus the optimal cost from here.
    prospect: Option<Shown>,
    outcome: Option<Shown>,
    /// The location's invariant, if the play is stuck at clock values that break it.
    broken_invariant: Option<String>,
    pause: Option<Pause>,
    /// What the target costs in which the play has ended.
    toll: Option<Extended>,
    /// The owner's edges or, if the last move awaits a reply, the interruptions.
    choices: Vec<Choice>,
    /// How many more there are.
    omitted_choices: usize,
    /// What people call each edge of the choices, the hint and the last move.
    captions: Vec<(EdgeId, String)>,
    /// Whether those name the moves of processes, and not destinations.
    has_move_names: bool,
    /// How long sitting still would last, if the controller can.
    timeout: Option<Rational>,
    /// Whether the last move awaits a reply that can shift it.
    shiftable: bool,
    /// The best next step: an action, or the last move with its worst reply.
    hint: Option<Move>,
    /// Why the solver cannot play, or plays without a checked strategy.
    caveat: Option<&'static str>,
    has_solver: bool,
    explanation: Option<String>,
    /// The clocks over time, the cost over time, and a network's timeline.
    pub(super) figures: Vec<Figure>,
    timeline: Option<Timeline>,
}

fn start(session: &Session, request: &PlayRequest) -> Result<State, Refusal> {
    let game = session.model.game();
    let mut start = match request.location {
        Some(location) if !session.is_network() => {
            State { location: session.existing(location)?, clocks: request.clocks.clone() }
        }
        _ => State { location: game.first_initial(), clocks: session.model.start_clocks() },
    };
    start.clocks.resize(game.clocks.len(), Rational::ZERO);
    if start.clocks.iter().any(Rational::is_negative) {
        return Err(Diagnostic::general("a clock cannot be negative").into());
    }
    Ok(start)
}

fn refusal(foul: Foul, budget: Budget) -> Diagnostic {
    Diagnostic::general(match foul {
        Foul::Illegal(objection) => objection,
        Foul::NoReply => "a move before the last one lacks the environment's reply".to_owned(),
        Foul::TooMany => "this is past the limit of 2,000 moves in a play".to_owned(),
        Foul::Budget(limit) => format!("the moves cannot be replayed: {}", budget.exhausted(limit)),
    })
}

pub fn play(session: &mut Session, request: &PlayRequest, window: Window) -> Result<PlayView, Refusal> {
    let start = start(session, request)?;
    let model = &session.model;
    let game = model.game();
    let goal = request.goal.goal()?;
    let build = || Ok(model.advisor(Some(&goal), model.budget));
    let advisor = session.advisor.get(request.goal.clone(), build)?.as_ref();
    let user = Sides { controller: request.user_is_controller, environment: request.user_is_environment };
    let is_exhibition = !user.controller && !user.environment && request.moves.is_empty();

    let mut referee = Referee { play: Play::new(game, start), pending: None, advisor, meter: model.meter() };
    referee.replay(&request.moves).map_err(|foul| refusal(foul, model.budget))?;
    match advisor {
        Some(advisor) if is_exhibition => play_out(&mut referee.play, advisor, &mut referee.meter),
        _ => referee.answer(user).map_err(|foul| refusal(foul, model.budget))?,
    }
    let pause = referee.pause(user);
    let hint = referee.hint();
    let moves = referee.moves();
    let Referee { play, pending, .. } = referee;

    let mut options: Vec<_> = match &pending {
        Some(action) => play.interruptions(action).collect(),
        None => play.options().collect(),
    };
    let omitted_choices = options.len().saturating_sub(MOST_ROWS);
    if omitted_choices > 0 {
        // The best edge must stay on offer, and then as many as can still be taken.
        let is_hinted = |edge: EdgeId| hint.iter().flat_map(Move::edges).any(|own| own == edge);
        options.sort_by_key(|(edge, delays)| (!is_hinted(*edge), delays.is_empty()));
        options.truncate(MOST_ROWS);
    }
    let proposed = pending.as_ref().and_then(Action::edge);
    let named =
        options.iter().map(|(edge, _)| *edge).chain(hint.iter().flat_map(Move::edges)).chain(proposed);

    let mut figures = Vec::from(figures(&play, window));
    let mut timeline = None;
    if let Some(unfolding) = &model.unfolding {
        let own = timeline.insert(Timeline::of(&play, unfolding));
        figures.push(own.figure(unfolding.written.network(), window));
    }
    let outcome = play.outcome();
    let is_in_target = game[play.state.location].is_target();
    let broken_invariant = (outcome.is_some() && !is_in_target && play.breaks_invariant())
        .then(|| guard_text(&game[play.state.location].invariant, &game.clocks, &Notation::DISPLAY));
    // A start that is no state of the game says nothing about the value.
    let explains = is_exhibition && (broken_invariant.is_none() || !play.turns.is_empty());
    Ok(PlayView {
        captions: named.map(|edge| (edge, edge_caption(game, edge))).collect(),
        has_move_names: !game.move_names.is_empty(),
        timeline,
        shiftable: proposed.is_some_and(|edge| game.is_perturbed(edge)),
        moves,
        turns: turns(&play, advisor),
        here: Whereabouts::of(game, play.state.location),
        clocks: play.state.clocks.clone(),
        cost: (&Extended::Finite(play.cost.clone())).into(),
        prospect: advisor.map(|advisor| (&advisor.value(&play.state).plus(&play.cost)).into()),
        outcome: outcome.as_ref().map(Shown::from),
        broken_invariant,
        pause,
        toll: if is_in_target { outcome.map(|total| total.plus(&play.cost.negated())) } else { None },
        choices: options.into_iter().map(Choice::of).collect(),
        omitted_choices,
        timeout: play.timeout(),
        hint,
        caveat: caveat(advisor),
        has_solver: advisor.is_some(),
        explanation: if explains { advisor.map(|advisor| explanation(&play, advisor)) } else { None },
        figures,
    })
}

fn caveat(advisor: Option<&Advisor>) -> Option<&'static str> {
    match advisor {
        None => Some("The game is unresolved, so you take both sides."),
        Some(advisor) if advisor.plan.is_none() => Some(
            "No strategy passed the checker here. Each of the solver's moves is best, but together they may never end.",
        ),
        Some(_) => None,
    }
}

/// Where `edge` leads; in a network, the move's own name.
fn destination(game: &Game, edge: EdgeId) -> String {
    game.move_names.get(edge.0).map_or(game[game[edge].destination].name.as_str(), |name| name).to_owned()
}

fn thwarted(game: &Game, turn: &Turn) -> Option<Thwarted> {
    Some(match turn.interrupted.as_ref()? {
        Action::SitStill => Thwarted::SitStill,
        Action::Take(edge, delay) => Thwarted::Take {
            to: destination(game, *edge),
            delay: delay.clone(),
            until: (turn.proposal.delay > *delay).then(|| game.exposure(*edge, delay)),
        },
    })
}

fn turns(play: &Play<'_>, advisor: Option<&Advisor>) -> Vec<TurnView> {
    let view = |(turn, next): (&Turn, &State)| TurnView {
        from: Whereabouts::of(play.game, turn.from.location),
        clocks: turn.from.clocks.clone(),
        to: destination(play.game, turn.proposal.edge),
        delay: turn.proposal.delay.clone(),
        shift: play.game.is_perturbed(turn.proposal.edge).then(|| turn.shift.clone()),
        thwarted: thwarted(play.game, turn),
        contested: turn.contested,
        cost: turn.cost.clone(),
        lost: advisor.map(|advisor| advisor.losses(play, turn, next)),
    };
    play.steps().map(view).collect()
}

fn figures(play: &Play<'_>, window: Window) -> [Figure; 2] {
    let (game, mut now, mut cost) = (play.game, Rational::ZERO, Rational::ZERO);
    let (mut clocks, mut costs) =
        (vec![Vec::new(); game.clocks.len()], vec![(Rational::ZERO, Rational::ZERO)]);
    for (Turn { from, proposal, shift, cost: paid, .. }, next) in play.steps() {
        let elapsed = proposal.delay.plus(shift);
        let then = now.plus(&elapsed);
        for ((path, before), after) in clocks.iter_mut().zip(&from.clocks).zip(&next.clocks) {
            path.extend([
                (now.clone(), before.clone()),
                (then.clone(), before.plus(&elapsed)),
                (then.clone(), after.clone()),
            ]);
        }
        cost = cost.plus(paid);
        costs.extend([(then.clone(), cost.minus(&game[proposal.edge].cost)), (then.clone(), cost.clone())]);
        now = then;
    }
    costs.extend(play.outcome().and_then(|total| Some((now.clone(), total.finite()?.clone()))));
    let extent = if now.is_zero() { Rational::ONE } else { now.times(&Rational::ratio(11, 10)) };
    let mut figures = ["The clocks over time", "The cost over time"]
        .map(|title| Figure { title: title.to_owned(), ..Figure::new("time", &extent, window) });
    for (colour, (name, path)) in game.clocks.iter().zip(&clocks).enumerate() {
        figures[0].add_path(
            name,
            colour,
            if colour % 2 == 0 { Emphasis::Solid } else { Emphasis::Dashed },
            path,
        );
    }
    figures[1].add_path("cost", 1, Emphasis::Solid, &costs);
    figures
}
