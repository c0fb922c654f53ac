//! Warnings about what is legal but probably unmeant.

use super::Report;
use crate::function::{Interval, Region};
use crate::game::{ClockId, EdgeId, Finding, Game, OneClock, Role, Semantics, Subject, distances};
use crate::number::{Rational, Scalar};

/// The most constraints that the lints read, over all edges.
const MOST_CONSTRAINTS: u64 = 2_000_000;

/// The warnings for the game at its own δ and semantics.
pub fn lint(game: &Game) -> Vec<Finding> {
    let mut findings = Vec::new();
    if game.edge_ids().map(|edge| game.constraints_on(edge)).sum::<u64>() > MOST_CONSTRAINTS {
        let message =
            "the edges were not checked for mistakes, since their guards and invariants are too long";
        let hint = format!(
            "an invariant counts for each edge at its location, and the limit is {MOST_CONSTRAINTS} terms in all"
        );
        findings.push(Finding::new(Subject::Game, message, hint));
        findings.extend(broken_starts(game).take(Report::CAPACITY));
        findings.extend(hopeless_locations(game, &Vec::from_iter(game.edge_ids())).take(Report::CAPACITY));
        return findings;
    }
    let mut live = Vec::new();
    for edge in game.edge_ids() {
        match dead_edge(game, edge) {
            Some(_) if findings.len() > Report::CAPACITY => {}
            Some(finding) => findings.push(finding),
            None => live.push(edge),
        }
    }
    findings.extend(broken_starts(game).take(Report::CAPACITY));
    findings.extend(hopeless_locations(game, &live).take(Report::CAPACITY));
    findings.extend(lifted_deadlines(game).take(Report::CAPACITY));
    if let Some(game) = game.one_clock() {
        findings.extend(stranded_environments(game, &live).take(Report::CAPACITY));
    }
    findings
}

/// The clock values at which a one-clock game can really propose the edge, from some state.
fn proposals(game: OneClock<'_>, edge: EdgeId, delta: &Rational) -> Region {
    game.firing_times(edge, delta).intersection(&late_enough(&game, edge, delta))
}

/// The values that a clock can have after a delay that the edge allows.
fn late_enough(game: &Game, edge: EdgeId, delta: &Rational) -> Region {
    game.delay_window(edge, delta)
        .and_then(|window| Interval::closed(window.from, None))
        .into_iter()
        .collect()
}

/// Whether some state has a legal delay for the edge. With several clocks, each is judged on its own.
fn can_fire(game: &Game, edge: EdgeId, delta: &Rational) -> bool {
    if let Some(game) = game.one_clock() {
        return !proposals(game, edge, delta).is_empty();
    }
    let late_enough = late_enough(game, edge, delta);
    let margin = if game.semantics == Semantics::Conservative {
        game.perturbation(edge, delta)
    } else {
        Rational::ZERO
    };
    (0..game.clocks.len()).map(ClockId).all(|clock| {
        let allowed = game[edge]
            .guard
            .values_of(clock)
            .intersection(&game[game[edge].source].invariant.values_of(clock));
        !allowed.moved(&margin, &margin.negated()).intersection(&late_enough).is_empty()
    })
}

/// The warning for an edge that no play can take.
pub fn dead_edge(game: &Game, edge: EdgeId) -> Option<Finding> {
    let finding = |message: String, hint: &str| Some(Finding::new(Subject::Edge(edge), message, hint));
    if game[game[edge].source].is_target() {
        finding("this edge can never fire".into(), "the play ends on entering a target")
    } else if can_fire(game, edge, &game.delta) {
        None
    } else if !can_fire(game, edge, &Rational::ZERO) {
        finding(
            "this edge can never fire".into(),
            "no clock value suits its guard, the invariants and the dwell time",
        )
    } else {
        let hint = match game.semantics {
            Semantics::Excess => {
                "a perturbed move needs a delay of at least δ; widen the guard, or mark the edge `exact`"
            }
            Semantics::Conservative => {
                "a conservative move needs a delay of at least δ, and a guard at least 2δ wide; widen it, or mark the edge `exact`"
            }
        };
        finding(format!("this edge can never fire at δ = {}", game.delta), hint)
    }
}

/// Initial locations whose invariant fails with every clock at 0.
pub fn broken_starts(game: &Game) -> impl Iterator<Item = Finding> {
    let zeros = game.zeros();
    game.initial_locations().into_iter().filter(move |&id| !game[id].invariant.holds(&zeros)).map(|id| {
        let message = format!("the play starts in `{}`, whose invariant does not hold at 0", game[id].name);
        Finding::new(Subject::Location(id), message, "no edge can leave it until the invariant holds")
    })
}

fn hopeless_locations<'a>(game: &'a Game, live: &[EdgeId]) -> impl Iterator<Item = Finding> + 'a {
    let backwards = live.iter().map(|&edge| (game[edge].destination.0, game[edge].source.0));
    let targets: Vec<usize> = game.location_ids().filter(|&id| game[id].is_target()).map(|id| id.0).collect();
    let has_target = !targets.is_empty();
    let steps = distances(game.locations.len(), backwards, targets);
    let hopeless = game.location_ids().filter(move |id| has_target && steps[id.0].is_none()).map(|id| {
        let message = format!("`{}` has no way to a target", game[id].name);
        Finding::new(
            Subject::Location(id),
            message,
            "every play from it costs inf; give it an edge that can fire",
        )
    });
    let aimless =
        Finding::new(Subject::Game, "the game has no target, so every play costs inf", "add `target Done`");
    (!has_target).then_some(aimless).into_iter().chain(hopeless)
}

/// Edges of the controller that are all that keeps the environment from having to move at a deadline.
pub fn lifted_deadlines(game: &Game) -> impl Iterator<Item = Finding> {
    let can_be_interrupted = game.edges.iter().any(|edge| edge.uncontrollable);
    let outgoing = if can_be_interrupted { game.outgoing() } else { Vec::new() };
    let unforced = game.locations.iter().zip(outgoing).filter(|(location, _)| location.forced.is_empty());
    unforced.filter_map(move |(location, edges)| {
        (0..game.clocks.len()).map(ClockId).find_map(|clock| {
            let lifted = LiftedDeadline::among(game, &edges, clock, |left, right| left == right)?;
            Some(lifted.finding(&game.clocks[clock.0], &location.name))
        })
    })
}

/// An edge of the controller that is still enabled when a clock reaches `bound`, and time runs out.
pub struct LiftedDeadline<'a> {
    edge: EdgeId,
    bound: &'a Rational,
}

impl<'a> LiftedDeadline<'a> {
    /// The one of `edges`, which leave one location, that spares the environment its move when time runs out on
    /// `clock`. `is_same` tells whether two stand for one edge of the text.
    pub fn among(
        game: &'a Game,
        edges: &[EdgeId],
        clock: ClockId,
        is_same: impl Fn(EdgeId, EdgeId) -> bool,
    ) -> Option<Self> {
        let deadlines = game[game[*edges.first()?].source].deadlines();
        // Only the earliest deadline of a clock can be met.
        let bound = deadlines.filter(|(own, _)| *own == clock).map(|(_, bound)| bound).min()?;
        let is_enabled = |&&edge: &&EdgeId| match game.one_clock() {
            Some(game) => game.firing_times(edge, &Rational::ZERO).contains(bound),
            None => game[edge].guard.values_of(clock).contains(bound),
        };
        let (theirs, ours): (Vec<EdgeId>, _) =
            edges.iter().filter(is_enabled).partition(|&&edge| game.is_interruption(edge));
        let edge = *ours.first()?;
        if theirs.is_empty() || !ours.iter().all(|&other| is_same(edge, other)) {
            return None;
        }
        // An edge that cannot fire any earlier is meant to be there.
        let is_early = game[edge].guard.values_of(clock).intervals().first()?.start.at < *bound;
        is_early.then_some(Self { edge, bound })
    }

    pub fn edge(&self) -> EdgeId {
        self.edge
    }

    /// The warning, with these names for the clock and the location.
    pub fn finding(&self, clock: &str, location: &str) -> Finding {
        let bound = self.bound;
        Finding::new(
            Subject::Edge(self.edge),
            format!(
                "this edge is still enabled at {clock} = {bound}, so the environment need not move when time runs out in `{location}`"
            ),
            format!("to make it move by then, add `{clock} < {bound}` to this guard"),
        )
    }
}

/// Environment locations that have a move at the proposed arrival time, but none at a perturbed one.
fn stranded_environments<'a>(game: OneClock<'a>, live: &'a [EdgeId]) -> impl Iterator<Item = Finding> + 'a {
    let outgoing = game.outgoing();
    let mut stuck_regions: Vec<Option<Region>> = vec![None; game.locations.len()];
    let exposed = live.iter().copied().filter(move |&edge| {
        game.is_perturbed(edge)
            && game[edge].resets.is_empty()
            && game[game[edge].destination].role == Role::Environment
    });
    exposed.filter_map(move |edge| {
        let destination = game[edge].destination;
        let stuck = stuck_regions[destination.0].get_or_insert_with(|| game.stuck_region(&outgoing[destination.0], &game.delta));
        let arrivals = |times: Region| if game[edge].wraps.is_empty() { times } else { fractional_parts(&times) };
        let meant = arrivals(proposals(game, edge, &game.delta)).without(stuck);
        let lift = if game[edge].wraps.is_empty() { Rational::ZERO } else { game.delta.floor().plus(&Rational::ONE) };
        let landed = arrivals(meant.shifted(&lift).moved(&game.delta.negated(), &game.delta)).intersection(stuck);
        if landed.is_empty() {
            return None;
        }
        // One warning for each location is enough.
        *stuck = Region::empty();
        let message = format!("a perturbation can leave `{}` stuck, which costs inf", game[destination].name);
        let hint = format!(
            "`{}` can arrive with {} in {landed}, where the environment has no move; widen a guard or add an edge",
            game.edge_name(edge),
            game.clocks[0]
        );
        Some(Finding::new(Subject::Location(destination), message, hint))
    })
}

/// `{x − ⌊x⌋ : x in region}`.
fn fractional_parts(region: &Region) -> Region {
    let unit = Interval::band(&Rational::ZERO);
    let parts = region.intervals().iter().flat_map(|interval| {
        let band = interval.start.at.floor();
        [band.clone(), band.plus(&Rational::ONE)]
            .map(|band| interval.shifted(&band.negated())?.intersection(&unit))
    });
    parts.flatten().collect()
}
