//! Replays a play from its moves, lets the solver take its turns, and says what can happen next.

use serde::{Deserialize, Serialize};

use super::timeline::Timeline;
use super::{MOST_ROWS, Session, Shown};
use crate::api::{Refusal, StrategyRequest};
use crate::formats::edge_caption;
use crate::function::{Interval, Region};
use crate::game::{Action, EdgeId, Game, LocationId, Role};
use crate::number::{Extended, Rational, Scalar};
use crate::play::{Play, Proposal, Reply, State, Turn};
use crate::plot::{Emphasis, Figure, Window};
use crate::strategy::{Advisor, MOVES_AT_ONCE, explanation, play_out};
use crate::syntax::Diagnostic;

const MOST_MOVES: usize = 2000;

/// An action with the environment's reply. Only the last move can lack a reply that the environment could choose.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Move {
    /// `None` for sitting still, which needs no delay.
    edge: Option<EdgeId>,
    delay: Rational,
    #[serde(default)]
    shift: Option<Rational>,
    /// The environment's edge and delay, in place of a shift.
    #[serde(default)]
    interruption: Option<(EdgeId, Rational)>,
}

impl Move {
    fn new(action: Action, reply: Option<Reply>) -> Self {
        let (edge, delay) = match action {
            Action::Take(edge, delay) => (Some(edge), delay),
            Action::SitStill => (None, Rational::ZERO),
        };
        let (shift, interruption) = match reply {
            Some(Reply::Shift(shift)) => (Some(shift), None),
            Some(Reply::Interrupt(Proposal { edge, delay })) => (None, Some((edge, delay))),
            None => (None, None),
        };
        Self { edge, delay, shift, interruption }
    }

    fn made(turn: &Turn) -> Self {
        let reply = match turn.interrupted {
            Some(_) => Reply::Interrupt(turn.proposal.clone()),
            None => Reply::Shift(turn.shift.clone()),
        };
        Self::new(turn.action(), Some(reply))
    }

    fn action(&self) -> Action {
        self.edge.map_or(Action::SitStill, |edge| Action::Take(edge, self.delay.clone()))
    }

    fn reply(&self) -> Option<Reply> {
        let interruption =
            self.interruption.clone().map(|(edge, delay)| Reply::Interrupt(Proposal { edge, delay }));
        interruption.or(self.shift.clone().map(Reply::Shift))
    }
}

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
    /// Whether the environment had a choice in its reply.
    contested: bool,
    cost: Rational,
    /// What the action and the reply lost against the best, if that is known.
    lost: Option<[Extended; 2]>,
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
    /// What the target costs in which the play has ended.
    toll: Option<Extended>,
    /// The owner's edges or, if the last move awaits a reply, the interruptions.
    choices: Vec<Choice>,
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

pub fn play(session: &mut Session, request: &PlayRequest, window: Window) -> Result<PlayView, Refusal> {
    let (model, game) = (&session.model, session.model.game());
    let start = match request.location.filter(|_| !session.is_network()) {
        Some(location) => State { location: session.existing(location)?, clocks: request.clocks.clone() },
        None => State { location: game.first_initial(), clocks: model.start_clocks() },
    };
    let goal = request.goal.goal()?;
    let build = || Ok(model.advisor(Some(&goal), model.budget));
    let advisor = session.advisor.get(request.goal.clone(), build)?.as_ref();
    let (mut play, mut pending) = replay(game, start, request).map_err(Diagnostic::general)?;
    let is_exhibition = !request.user_is_controller && !request.user_is_environment;
    let explains = advisor.filter(|_| is_exhibition && request.moves.is_empty());
    match (explains, advisor) {
        (Some(advisor), _) => play_out(&mut play, advisor, &mut model.meter()),
        (None, Some(advisor)) => {
            pending = answer(&mut play, pending, advisor, request).map_err(Diagnostic::general)?
        }
        (None, None) => {}
    }
    let hint = advisor.and_then(|advisor| match &pending {
        Some(action) => Some(Move::new(action.clone(), Some(advisor.reply(&play, action)))),
        None => advisor.action(&play).map(|action| Move::new(action, None)),
    });
    let options: Vec<_> = match &pending {
        Some(action) => play.interruptions(action).take(MOST_ROWS).collect(),
        None => play.options().take(MOST_ROWS).collect(),
    };
    let choice = |(edge, delays): (EdgeId, Region)| Choice {
        edge,
        delays: delays.to_string(),
        example: delays.intervals().first().map(Interval::sample),
    };
    let hinted =
        hint.iter().flat_map(|it| it.edge.into_iter().chain(it.interruption.as_ref().map(|(edge, _)| *edge)));
    let named =
        options.iter().map(|(edge, _)| *edge).chain(hinted).chain(pending.as_ref().and_then(Action::edge));
    let timeline = model.unfolding.as_ref().map(|unfolding| Timeline::of(&play, unfolding));
    let chart = timeline
        .iter()
        .zip(&model.unfolding)
        .map(|(it, unfolding)| it.figure(unfolding.written.network(), window));
    let figures = figures(&play, window).into_iter().chain(chart).collect();
    Ok(PlayView {
        captions: named.map(|edge| (edge, edge_caption(game, edge))).collect(),
        has_move_names: !game.move_names.is_empty(),
        timeline,
        shiftable: pending.as_ref().and_then(Action::edge).is_some_and(|edge| game.is_perturbed(edge)),
        moves: play.turns.iter().map(Move::made).chain(pending.map(|action| Move::new(action, None))).collect(),
        turns: turns(&play, advisor),
        here: Whereabouts::of(game, play.state.location),
        clocks: play.state.clocks.clone(),
        cost: (&Extended::Finite(play.cost.clone())).into(),
        prospect: advisor.map(|advisor| (&advisor.value(&play.state).plus(&play.cost)).into()),
        outcome: play.outcome().as_ref().map(Shown::from),
toll: play.outcome().filter(|_| game[play.state.location].is_target()).map(|it| it.plus(&play.cost.negated())),
        choices: options.into_iter().map(choice).collect(),
        timeout: play.timeout(),
        hint,
        caveat: match advisor {
            None => Some("The game is unresolved, so you take both sides."),
            Some(advisor) => advisor.plan.is_none().then_some("No strategy passed the checker here. Each of the solver's moves is best, but together they may never end."),
        },
        has_solver: advisor.is_some(),
        explanation: explains.map(|advisor| explanation(&play, advisor)),
        figures,
    })
}

fn replay<'a>(
    game: &'a Game,
    State { location, mut clocks }: State,
    request: &PlayRequest,
) -> Result<(Play<'a>, Option<Action>), String> {
    clocks.resize(game.clocks.len(), Rational::ZERO);
    if clocks.iter().any(Rational::is_negative) {
        return Err("a clock cannot be negative".into());
    }
    if request.moves.len() > MOST_MOVES {
        return Err("this is past the limit of 2,000 moves in a play".into());
    }
    let mut play = Play::new(game, State { location, clocks });
    for next in &request.moves {
        let (action, reply) = (next.action(), next.reply());
        play.check(&action)?;
        if reply.is_none() && play.is_contested(&action) {
            return Ok((play, Some(action)));
        }
        play.resolve(action, reply.unwrap_or(Reply::Shift(Rational::ZERO)))?;
    }
    Ok((play, None))
}

/// Lets the solver move for as long as it is its turn. Returns an action that awaits the user's reply.
fn answer(
    play: &mut Play<'_>,
    mut pending: Option<Action>,
    advisor: &Advisor,
    request: &PlayRequest,
) -> Result<Option<Action>, String> {
    for _ in 0..MOVES_AT_ONCE {
        let is_controllers = play.game[play.state.location].role == Role::Controller;
        let is_users = if is_controllers { request.user_is_controller } else { request.user_is_environment };
        let Some(action) = pending.take().or_else(|| if is_users { None } else { advisor.action(play) })
        else {
            break;
        };
        if request.user_is_environment && play.is_contested(&action) {
            return Ok(Some(action));
        }
        let reply = advisor.reply(play, &action);
        play.resolve(action, reply)?;
    }
    Ok(None)
}

fn turns(play: &Play<'_>, advisor: Option<&Advisor>) -> Vec<TurnView> {
    let view = |(turn, next): (&Turn, &State)| TurnView {
        from: Whereabouts::of(play.game, turn.from.location),
        clocks: turn.from.clocks.clone(),
        to: play
            .game
            .move_names
            .get(turn.proposal.edge.0)
            .map_or(play.game[next.location].name.as_str(), |name| name)
            .to_owned(),
        delay: turn.proposal.delay.clone(),
        shift: play.game.is_perturbed(turn.proposal.edge).then(|| turn.shift.clone()),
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
