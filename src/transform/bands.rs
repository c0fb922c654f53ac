//! Transformation 2: one copy of each location for each integer band of the clock.
//!
//! `(A@b, x)` stands for `(A, b + x)`. The last band lies past every constant and is unbounded.

use super::transformed::check_size;
use super::{Origin, Part, Stage, Transformed};
use crate::function::{Cut, Interval};
use crate::game::{
    ClockId, Dwell, Edge, EdgeId, Finding, Game, Guard, Location, LocationId, MAX_EDGES, Reset, Role,
    TargetCost,
};
use crate::number::{Extended, Rational, Scalar};

const CLOCK: ClockId = ClockId(0);

pub fn bands(mut source: Transformed) -> Result<Transformed, Vec<Finding>> {
    separate_open_dwells(&mut source);
    let game = &source.game;
    let last = whole(&greatest_constant(game)).saturating_add(1);
    let count = game.locations.len().saturating_mul((last as usize).saturating_add(1));
    check_size(Stage::Bands, game, count, 0)?;
    let banding = Banding { source: &source, last };
    check_size(Stage::Bands, game, count, banding.edges().take(MAX_EDGES + 1).count())?;

    let mut result = Transformed::empty(game, source.warnings.clone());
    result.last_band = last;
    for band in 0..=last {
        for (location, origin) in game.locations.iter().zip(&source.origins) {
            let role = match &location.role {
                Role::Target(cost) => Role::Target(cost_in_band(cost, band)),
                owner => owner.clone(),
            };
            let (name, initial) = (format!("{}@{band}", location.name), location.initial && band == 0);
            result.add_location(
                Location { name, role, initial, ..location.clone() },
                Origin { band: Some(band), ..*origin },
            );
        }
    }
    banding.edges().for_each(|(edge, origin)| result.add_edge(edge, origin));
    Ok(result)
}

/// `⌊number⌋`, kept within the range of a band's number.
fn whole(number: &Rational) -> u32 {
    let beyond = if number.is_negative() { 0 } else { u32::MAX };
    number.floor().to_integer().and_then(|floor| floor.try_into().ok()).unwrap_or(beyond)
}

fn integer(band: u32) -> Rational {
    i64::from(band).into()
}

/// A dwell of `[a, inf]` is a dwell of `[a, a]` followed by a free location, which may hop.
fn separate_open_dwells(source: &mut Transformed) {
    for (id, edges) in source.game.location_ids().zip(source.game.outgoing()) {
        let location = source.game[id].clone();
        if location.dwell.most.is_none() && !location.dwell.is_free() {
            source.game.locations[id.0].dwell.most = Some(location.dwell.least.clone());
            let name = format!("{}.rest", location.name);
            let rest = Location { name, dwell: Dwell::default(), initial: false, ..location };
            let rest = source.add_location(rest, Origin { part: Part::Rest, ..source.origins[id.0] });
            edges.iter().for_each(|edge| source.game.edges[edge.0].source = rest);
            source.add_edge(Edge::new(id, rest), None);
        }
    }
}

fn greatest_constant(game: &Game) -> Rational {
    let bounds = game.edges.iter().flat_map(|edge| &edge.guard.0).map(|constraint| &constraint.bound);
    let corners = game.locations.iter().filter_map(|location| match &location.role {
        Role::Target(TargetCost::Points(points)) => points.last().map(|(x, _)| x),
        _ => None,
    });
    bounds.chain(corners).max().cloned().unwrap_or_default()
}

fn cost_in_band(cost: &TargetCost, band: u32) -> TargetCost {
    let TargetCost::Points(points) = cost else { return cost.clone() };
    let (function, start) = (cost.function(), integer(band));
    let inside =
        points.iter().map(|(x, _)| x.minus(&start)).filter(|x| x.is_positive() && *x < Rational::ONE);
    let corners = std::iter::once(Rational::ZERO).chain(inside).chain([Rational::ONE]);
    let points: Vec<_> =
        corners.filter_map(|x| Some((x.clone(), function.at(&x.plus(&start)).finite()?.clone()))).collect();
    match &points[..] {
        [(_, first), rest @ ..] if rest.iter().all(|(_, y)| y == first) => {
            TargetCost::Constant(Extended::Finite(first.clone()))
        }
        _ => TargetCost::Points(points),
    }
}

struct Banding<'a> {
    source: &'a Transformed,
    last: u32,
}

impl Banding<'_> {
    fn at(&self, location: LocationId, band: u32) -> LocationId {
        LocationId(band as usize * self.source.game.locations.len() + location.0)
    }

    fn edges(&self) -> impl Iterator<Item = (Edge, Option<EdgeId>)> {
        let game = &self.source.game;
        let moves = game
            .edge_ids()
            .flat_map(move |id| self.copies(id).map(move |edge| (edge, self.source.edge_origins[id.0])));
        let hops =
            game.location_ids().zip(game.outgoing()).flat_map(move |(id, edges)| self.hops(id, &edges));
        moves.chain(hops.map(|hop| (hop, None)))
    }

    /// The first and last bands in which the edge can fire, with the clock values at which it can.
    fn firing(&self, id: EdgeId) -> Option<(Interval, u32, u32)> {
        // The stage before gave each edge one interval.
        let times = self.source.game[id].guard.values_of(CLOCK).intervals().first()?.clone();
        let latest = times.end.as_ref().map_or(self.last, |end| {
            whole(&end.at).saturating_sub(u32::from(!end.is_after && end.at == end.at.floor()))
        });
        let earliest = whole(&times.start.at);
        Some((times, earliest, latest))
    }

    /// A free location may hop at `x = 1`, but only while an edge can still fire: otherwise the environment
    /// would gain a way to get stuck.
    fn hops(&self, id: LocationId, edges: &[EdgeId]) -> impl Iterator<Item = Edge> + use<'_> {
        let latest = edges.iter().filter_map(|&edge| self.firing(edge)).map(|(_, _, latest)| latest).max();
        let latest = latest.filter(|_| self.source.game[id].dwell.is_free()).unwrap_or(0);
        (0..latest).map(move |band| Edge {
            guard: Guard::within(CLOCK, &Interval::point(Rational::ONE)),
            resets: vec![Reset::to_zero(CLOCK)],
            ..Edge::new(self.at(id, band), self.at(id, band + 1))
        })
    }

    /// A location with a dwell time cannot hop, since that would restart its dwell time. Its edges get
    /// a copy for each band that they can leave from and each that they can land in.
    fn copies(&self, id: EdgeId) -> impl Iterator<Item = Edge> {
        let dwell = &self.source.game[self.source.game[id].source].dwell;
        let most = dwell.most.clone().unwrap_or_default();
        let (shortest, longest) =
            (whole(&dwell.least), whole(&most).saturating_add(u32::from(most != most.floor())));
        self.firing(id).into_iter().flat_map(move |(times, earliest, latest)| {
            // From a later band the least dwell time overshoots the guard. Without this bound the search for
            // copies would take far longer than there are copies, and only those count against the limit.
            let sources_end =
                if latest == self.last { latest + 1 } else { (latest + 1).saturating_sub(shortest) };
            (earliest.saturating_sub(longest)..sources_end).flat_map(move |from| {
                // One past the last band stands for all that lie beyond it.
                let beyond = if from == self.last { from } else { self.last + 1 };
                let latest = if latest == self.last { beyond } else { latest };
                let landings = from.saturating_add(shortest).min(beyond).max(earliest)
                    ..=from.saturating_add(longest).min(latest);
                let times = times.clone();
                landings.filter_map(move |to| self.copy(id, &times, from, to))
            })
        })
    }

    fn copy(&self, id: EdgeId, times: &Interval, from: u32, to: u32) -> Option<Edge> {
        let edge = &self.source.game[id];
        let end = (to <= self.last && from < self.last).then(|| Cut::before(integer(to + 1)));
        let landing = Interval { start: Cut::before(integer(to)), end };
        let guard = Guard::within(CLOCK, &times.intersection(&landing)?.shifted(&integer(from).negated())?);
        let restarts = !edge.resets.is_empty() || !edge.wraps.is_empty();
        let destination = self.at(edge.destination, if restarts { 0 } else { to.min(self.last) });
        // Past every constant all clock values are alike, so a reset loses nothing there.
        let resets =
            if !edge.resets.is_empty() || to > self.last { vec![Reset::to_zero(CLOCK)] } else { vec![] };
        let wraps = if resets.is_empty() && to > from { vec![CLOCK] } else { vec![] };
        Some(Edge { source: self.at(edge.source, from), destination, guard, resets, wraps, ..edge.clone() })
    }
}
