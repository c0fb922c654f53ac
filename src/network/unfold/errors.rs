//! The two ways in which unfolding fails: a play runs into a fault, or there are too many states.

use std::collections::HashSet;

use super::Halt;
use super::locations::{Endings, Kind, Unfolder};
use crate::budget::{Limit, Meter};
use crate::game::{
    Cases, Ceiling, Constraint, EdgeId, Game, Guard, LocationId, Relation, Semantics, Ticks, Zone,
};
use crate::network::{Machine, Memory, Network};
use crate::number::{Rational, Scalar};
use crate::syntax::{Diagnostic, shortened};

/// The error for starting in `state`, whose invariant does not hold with every clock at 0.
pub fn broken_start(network: &Network, state: Vec<i32>) -> Diagnostic {
    const ALLOWANCE: u64 = 10_000_000;
    let (sites, zeros): (Vec<_>, _) =
        (network.sites(&state).collect(), vec![Rational::ZERO; network.game_clocks.len()]);
    let mut machine = Machine::new(&network.program, Memory { state, ..network.memory.clone() }, ALLOWANCE);
    let broken = sites.iter().find(|site| {
        let cases = machine.cases(&site.invariant, &network.clocks, &mut Vec::new());
        cases.is_ok_and(|cases| !cases.0.iter().any(|guard| guard.holds(&zeros)))
    });
    let site = broken.unwrap_or(&sites[0]);
    Diagnostic::error(site.span, "the state in which the play starts breaks its invariant")
        .with_hint(format!("that of `{}` does not hold", shortened(&site.name)))
}

/// The error for a fault that a play runs into, and whether that is certain. The exploration may have found one that
/// no play does, so this looks for a play, with exact zones. `is_complete` tells whether the exploration came to its end.
pub(super) fn first_fault(
    unfolder: &mut Unfolder<'_, '_>,
    starts: &[LocationId],
    is_complete: bool,
) -> Option<(Diagnostic, bool)> {
    let fault_at = |id: LocationId| match &unfolder.nodes[id.0].kind {
        Kind::Fault(fault) if unfolder.nodes[id.0].is_reached => Some(Diagnostic::from(fault.clone())),
        _ => None,
    };
    let suspect = unfolder.game.location_ids().find_map(fault_at)?;
    let reach = unfolder.reach;
    let mut budget = unfolder.meter.budget();
    budget.work /= if is_complete { 2 } else { 16 };
    let (meter, mut is_ruled_out) = (&mut Meter::new(budget), !reach.is_range);
    for delta in reach.is_range.then_some(&Rational::ZERO).into_iter().chain([&reach.delta]) {
        let search = Search::new(unfolder, delta);
        let Ok(found) = search.path(starts, |id| fault_at(id).is_some(), meter) else {
            is_ruled_out = false;
            continue;
        };
        let Some((end, path)) = found else { continue };
        let is_certain = search.is_exact && path.iter().all(|&edge| unfolder.game[edge].wraps.is_empty());
        let hint = route(&unfolder.game, &path, &unfolder.network.state_name(&unfolder.nodes[end.0].state));
        let lead = if delta.is_zero() { String::new() } else { format!("at δ = {delta}, ") };
        let verb = if is_certain { "gets" } else { "may get" };
        return Some((fault_at(end)?.with_hint(format!("{lead}a play {verb} here {hint}")), is_certain));
    }
    let hint = format!("it could not be ruled out that a play gets here, with δ up to {}", reach.delta);
    (!is_ruled_out).then(|| (suspect.with_hint(hint), false))
}

/// "by A → B; B → C, in C [n=2]".
fn route(game: &Game, path: &[EdgeId], state: &str) -> String {
    const ENDS: usize = 4;
    let names = |edges: &[EdgeId]| {
        edges.iter().map(|&edge| shortened(&game.edge_name(edge))).collect::<Vec<_>>().join("; ")
    };
    let way = match path.len() {
        0 => "at the start".to_owned(),
        length if length <= 3 * ENDS => format!("by {}", names(path)),
        length => format!(
            "by {}; {} more moves; {}",
            names(&path[..ENDS]),
            length - 2 * ENDS,
            names(&path[length - ENDS..])
        ),
    };
    format!("{way}, in the state {}", &state[..state.floor_char_boundary(300)])
}

/// A location and a zone, with the visit before it and the edge from there.
type Visit = (LocationId, Zone, Option<(usize, EdgeId)>);

/// A search for plays at one δ, in the part of the game that has been made.
struct Search<'a, 'meter> {
    unfolder: &'a Unfolder<'a, 'meter>,
    delta: &'a Rational,
    ticks: Ticks,
    ceilings: Vec<[Ceiling; 2]>,
    /// Whether no time has to be rounded.
    is_exact: bool,
}

impl<'a, 'meter> Search<'a, 'meter> {
    fn new(unfolder: &'a Unfolder<'a, 'meter>, delta: &'a Rational) -> Self {
        let game = &unfolder.game;
        let times = || game.times().chain(unfolder.reach.times());
        let ticks = Ticks::fitting(times());
        let mut ceilings = vec![[Ceiling::NONE; 2]; game.clocks.len()];
        let guards =
            game.locations.iter().map(|it| &it.invariant).chain(game.edges.iter().map(|it| &it.guard));
        for constraint in guards.flat_map(|guard| &guard.0) {
            let own = constraint.minus.map_or(ticks.ceiling(&constraint.bound), |_| Ceiling::INFINITE);
            constraint.clocks().for_each(|clock| ceilings[clock.0] = [ceilings[clock.0][0].max(own); 2]);
        }
        Self { unfolder, delta, is_exact: times().all(|time| ticks.measure_exactly(time)), ticks, ceilings }
    }

    /// A location that `is_wanted` and the edges that lead there, as few as can be; `None` if no play gets to one.
    fn path(
        &self,
        starts: &[LocationId],
        is_wanted: impl Fn(LocationId) -> bool,
        meter: &mut Meter<'_>,
    ) -> Result<Option<(LocationId, Vec<EdgeId>)>, Limit> {
        let (game, nodes) = (&self.unfolder.game, &self.unfolder.nodes);
        let first = self.unfolder.reach.zone(game.clocks.len(), &self.ticks);
        let mut visits: Vec<Visit> = starts.iter().map(|&start| (start, first.clone(), None)).collect();
        let (mut at, mut next): (Vec<Vec<usize>>, _) = (vec![Vec::new(); nodes.len()], 0);
        while let Some((source, zone, step)) = visits.get(next).cloned() {
            if is_wanted(source) {
                let steps = std::iter::successors(step, |&(earlier, _)| visits[earlier].2);
                let mut path: Vec<_> = steps.map(|(_, edge)| edge).collect();
                path.reverse();
                return Ok(Some((source, path)));
            }
            for edge in
                nodes[source.0].edges.clone().into_iter().flatten().filter(|_| !game[source].is_target())
            {
                let (edge, destination) = (EdgeId(edge), game.edges[edge].destination);
                for mut arrival in self.after(&zone, edge, meter)? {
                    arrival.extrapolate(&self.ceilings);
                    meter.spend(arrival.size() * (at[destination.0].len() + game.clocks.len()) as u64 / 4)?;
                    if !at[destination.0].iter().any(|&known| visits[known].1.includes(&arrival)) {
                        meter.hold((1 + arrival.size()) * visits.len() as u64)?;
                        at[destination.0].push(visits.len());
                        visits.push((destination, arrival, Some((next, edge))));
                    }
                }
            }
            next += 1;
        }
        Ok(None)
    }

    /// The states that the edge leads to from `zone`, by the rules of play.
    fn after(&self, zone: &Zone, id: EdgeId, meter: &mut Meter<'_>) -> Result<Vec<Zone>, Limit> {
        let (game, edge, ticks) = (&self.unfolder.game, &self.unfolder.game[id], &self.ticks);
        let source = &game[edge.source];
        let (Some(window), Some(arrival)) =
            (game.delay_window(id, self.delta), edge.leading_into(&game[edge.destination].invariant))
        else {
            return Ok(Vec::new());
        };
        let shift = game.perturbation(id, self.delta);
        let margin = if game.semantics == Semantics::Conservative { &shift } else { &Rational::ZERO };
        let enabled = Guard([&edge.guard.0[..], &source.invariant.0, &arrival.0].concat());
        let pieces = Cases::from(enabled).convex().map_err(|_| Limit::Pieces)?;
        let mut arrivals = Vec::new();
        for (mut proposed, limit) in self.before_the_end(zone, edge.source, meter)? {
            meter.spend(zone.work(game, id) * (1 + pieces.0.len() as u64))?;
            if game.is_interruption(id) {
                proposed = proposed.staying(source, self.delta, ticks);
            } else {
                proposed.wait(&window.from, window.to.as_ref(), ticks);
            }
            arrivals.extend(pieces.0.iter().filter_map(|piece| {
                let mut zone = proposed.clone();
                (zone.satisfy(&limit, ticks) && zone.satisfy(&narrowed(piece, margin), ticks)).then(|| {
                    zone.wait(&shift.negated(), Some(&shift), ticks);
                    zone.update(game, id, ticks);
                    zone
                })
            }));
        }
        Ok(arrivals)
    }

    /// The parts of `zone`, each with a guard that keeps a wait from passing where the play ends in `location`.
    fn before_the_end(
        &self,
        zone: &Zone,
        location: LocationId,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<(Zone, Guard)>, Limit> {
        let mut parts = vec![(zone.clone(), Guard::default())];
        let Some(Endings { goal, lost }) = self.unfolder.endings.get(&location) else { return Ok(parts) };
        let ends = Cases([&goal.0.0[..], &lost.0.0].concat()).convex().map_err(|_| Limit::Pieces)?;
        for ahead in ends.0.iter().filter_map(Guard::ahead) {
            let clear = Cases::always()
                .without(&ahead)
                .and_then(|cases| cases.convex())
                .map_err(|_| Limit::Pieces)?;
            meter.spend(zone.size() * (parts.len() * (1 + clear.0.len()) * (1 + ahead.0.len())) as u64)?;
            meter.hold(zone.size() * (parts.len() * (1 + clear.0.len())) as u64)?;
            for (zone, limit) in std::mem::take(&mut parts) {
                let cut = |guard: &Guard| {
                    Some(zone.clone()).and_then(|mut part| part.satisfy(guard, &self.ticks).then_some(part))
                };
                parts.extend(clear.0.iter().filter_map(cut).map(|part| (part, limit.clone())));
                parts.extend(cut(&ahead).map(|part| (part, Guard([&limit.0[..], &ahead.0].concat()))));
            }
        }
        Ok(parts)
    }
}

/// Where a convex guard holds from `margin` earlier to `margin` later.
fn narrowed(guard: &Guard, margin: &Rational) -> Guard {
    let each = guard.0.iter().flat_map(|it| {
        let margin = if it.minus.is_some() { &Rational::ZERO } else { margin };
        let side = |closed, bound| Constraint {
            relation: if it.relation == Relation::Equal { closed } else { it.relation },
            bound,
            ..it.clone()
        };
        let lower = it.relation.bounds_below().then(|| side(Relation::AtLeast, it.bound.plus(margin)));
        lower
            .into_iter()
            .chain(it.relation.bounds_above().then(|| side(Relation::AtMost, it.bound.minus(margin))))
    });
    Guard(each.collect())
}

/// The error for an unfolding that could not be finished, which names what has the most values.
pub(super) fn refusal(unfolder: &Unfolder<'_, '_>, halt: Halt) -> Diagnostic {
    const NAMED: usize = 5;
    let (network, reached) = (unfolder.network, || unfolder.nodes.iter().filter(|node| node.is_reached));
    let error = match halt {
        Halt::Fault(fault) => return fault.into(),
        Halt::Size(limit, what) => Diagnostic::over_limit(None, limit, what),
        Halt::Budget(limit) => {
            let part = if limit == Limit::Work { "work" } else { "pieces" };
            Diagnostic::general(format!(
                "the budget of {part} ran out after unfolding {} states",
                reached().count()
            ))
        }
    };
    let processes = network.processes.iter().map(|it| (&it.name, it.cell..it.cell + 1, "locations"));
    let variables = network.variables.iter().map(|(name, cells)| (name, cells.clone(), "values"));
    let mut counts: Vec<_> = (processes.chain(variables))
        .map(|(name, cells, unit)| {
            (reached().map(|node| &node.state[cells.clone()]).collect::<HashSet<_>>().len(), name, unit)
        })
        .filter(|(count, ..)| *count > 1)
        .collect();
    counts.sort_by_key(|(count, ..)| std::cmp::Reverse(*count));
    let mut causes: Vec<_> = counts
        .iter()
        .take(NAMED)
        .map(|(count, name, unit)| format!("`{}` with {count} {unit}", shortened(name)))
        .collect();
    causes.extend((counts.len() > NAMED).then(|| format!("and {} more", counts.len() - NAMED)));
    if causes.is_empty() {
        error
    } else {
        error.with_hint(format!("the states come from {}", causes.join(", ")))
    }
}
