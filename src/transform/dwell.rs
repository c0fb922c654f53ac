//! Transformation 1: the perturbation of an edge becomes a wait of the environment.
//!
//! The controller leaves δ early, and the environment then waits `[0, δ]` or `[δ, 2δ]` at the same price.
//! Invariants go into the guards, since excess semantics does not check them where the play really lands.

use super::transformed::{check_size, too_large};
use super::{Origin, Part, Stage, Transformed};
use crate::function::{Interval, Region};
use crate::game::{ClockId, Dwell, Edge, EdgeId, Finding, Game, Guard, Location, LocationId, OneClock, Role};
use crate::number::{Rational, Scalar};
use crate::syntax::dead_edge;

const CLOCK: ClockId = ClockId(0);

pub fn dwell(original: OneClock<'_>) -> Result<Transformed, Vec<Finding>> {
    // The invariants go into every guard, so the work is their product with the edges.
    if original.edge_ids().map(|edge| original.constraints_on(edge)).sum::<u64>() > 8_000_000 {
        return Err(too_large(Stage::Dwell, "8,000,000 terms in its guards"));
    }
    let mut outgoing = original.outgoing();
    outgoing.iter_mut().for_each(|edges| edges.retain(|&edge| dead_edge(&original, edge).is_none()));
    let (mut locations, mut edges) = (original.locations.len(), 0);
    for (id, live) in original.location_ids().zip(&outgoing) {
        let gadgets = live.iter().filter(|&&edge| original.is_perturbed(edge)).count();
        let halves = if must_split(&original, id, live) { 2 } else { 0 };
        locations += 3 * gadgets + halves;
        edges += 4 * gadgets + halves;
        edges += live
            .iter()
            .map(|&edge| original.firing_times(edge, &original.delta).intervals().len())
            .sum::<usize>();
    }
    check_size(Stage::Dwell, &original, locations, edges)?;

    let mut result = Transformed::empty(&original, Vec::new());
    for (id, location) in original.location_ids().zip(&original.locations) {
        let bare =
            Location { invariant: Guard::default(), position: None, initial: false, ..location.clone() };
        result.add_location(bare, Origin::new(Some(id), Part::Main));
    }
    for id in original.initial_locations() {
        result.game.locations[id.0].initial = true;
    }
    for (id, live) in original.location_ids().zip(&outgoing) {
        let [exact_source, perturbed_source] = sources(&mut result, &original, id, live);
        for &edge in live {
            let times = original.firing_times(edge, &original.delta);
            if original.is_perturbed(edge) {
                let choice = add_gadget(&mut result, &original, edge, &times);
                add_guarded(
                    &mut result,
                    &Edge::new(perturbed_source, choice),
                    &times.shifted(&original.delta.negated()),
                    edge,
                );
            } else {
                add_guarded(
                    &mut result,
                    &Edge { source: exact_source, exact: false, ..original[edge].clone() },
                    &times,
                    edge,
                );
            }
        }
    }
    Ok(result)
}

/// Perturbed edges leave δ earlier than exact ones, so the two kinds cannot share a dwell time.
fn must_split(original: &Game, id: LocationId, edges: &[EdgeId]) -> bool {
    let has = |perturbed: bool| edges.iter().any(|&edge| original.is_perturbed(edge) == perturbed);
    !original[id].dwell.is_free() && has(true) && has(false)
}

/// The locations that the exact and the perturbed edges of `id` leave from, with their dwell times set.
fn sources(result: &mut Transformed, original: &Game, id: LocationId, edges: &[EdgeId]) -> [LocationId; 2] {
    let delta = &original.delta;
    let perturbed = edges.iter().find(|&&edge| original.is_perturbed(edge));
    let Some(window) = perturbed.and_then(|&edge| original.delay_window(edge, delta)) else { return [id; 2] };
    let earlier = Dwell { least: window.from.minus(delta), most: window.to.map(|most| most.minus(delta)) };
    if !must_split(original, id, edges) {
        result.game.locations[id.0].dwell = earlier;
        return [id; 2];
    }
    result.game.locations[id.0].dwell = Dwell::URGENT;
    [("exact", Part::Exact, original[id].dwell.clone()), ("perturbed", Part::Perturbed, earlier)].map(
        |(suffix, part, dwell)| {
            let name = format!("{}.{suffix}", original[id].name);
            let half = Location {
                price: original[id].price.clone(),
                dwell,
                ..Location::new(name, Role::Controller)
            };
            let half = result.add_location(half, Origin::new(Some(id), part));
            result.add_edge(Edge::new(id, half), None);
            half
        },
    )
}

/// Adds `(A,e)`, `(A,e)−` and `(A,e)+` for an edge that may be proposed at `times`, and returns the first.
fn add_gadget(result: &mut Transformed, original: &Game, id: EdgeId, times: &Region) -> LocationId {
    let (edge, delta) = (&original[id], &original.delta);
    let source = &original[edge.source];
    let mut add = |sign: &str, part: Part, price: &Rational, dwell: Dwell| {
        let name = format!("({},e{}){sign}", source.name, id.0);
        let location = Location { price: price.clone(), dwell, ..Location::new(name, Role::Environment) };
        result.add_location(location, Origin { edge: Some(id), ..Origin::new(Some(edge.source), part) })
    };
    let choice = add("", Part::Choice, &Rational::ZERO, Dwell::URGENT);
    let early =
        add("−", Part::Early, &source.price, Dwell { least: Rational::ZERO, most: Some(delta.clone()) });
    let late =
        add("+", Part::Late, &source.price, Dwell { least: delta.clone(), most: Some(delta.plus(delta)) });
    // A wrap needs a bounded guard; this one holds wherever the play can land.
    let hull = (times.intervals().first().zip(times.intervals().last())).and_then(|(first, last)| {
        Interval::new(first.start.clone(), last.end.clone())?.moved(&delta.negated(), delta)
    });
    let guard = hull
        .filter(|_| !edge.wraps.is_empty())
        .map_or_else(Guard::default, |hull| Guard::within(CLOCK, &hull));
    for side in [early, late] {
        result.add_edge(Edge::new(choice, side), Some(id));
        result.add_edge(Edge { source: side, guard: guard.clone(), ..edge.clone() }, Some(id));
    }
    choice
}

/// Adds a copy of `edge` for each interval of `times`.
fn add_guarded(result: &mut Transformed, edge: &Edge, times: &Region, origin: EdgeId) {
    for interval in times.intervals() {
        result.add_edge(Edge { guard: Guard::within(CLOCK, interval), ..edge.clone() }, Some(origin));
    }
}
