//! What a table of cell rules guarantees against the best environment.
//!
//! It works on the *losing budgets*: the points (clocks, c) from which some play costs more than c. Every choice is
//! then the environment's, so one move of look-ahead is a union, and needs none of the solver's operator. The two share
//! the polyhedra and the rules of play in [`Space`], which is why the tests also compare the checker with naive play.

use super::{CellRule, CellTable};
use crate::budget::{Limit, Meter};
use crate::game::{Action, EdgeId, LocationId, Player, Role, Semantics, Space, components};
use crate::polyhedron::{Affine, HalfSpace, Polyhedron, Sweep, Union};
use crate::strategy::objection::objection;

/// A rule whose action breaks the rules of play somewhere.
#[derive(Debug, Clone)]
pub struct Breach {
    pub location: LocationId,
    /// An index into the location's rules.
    pub rule: usize,
    /// What goes wrong at one state, in words for a user.
    pub reason: String,
}

/// What the checker found.
#[derive(Debug, Clone)]
pub struct Assessment {
    /// For each location, the epigraph of the supremum of the cost over all that the environment can do. A state
    /// without a rule, an illegal action, a stuck environment and an endless play all cost `+∞`.
    pub guarantees: Vec<Union>,
    pub breaches: Vec<Breach>,
}

/// From `from`, the environment can make any of `waits` happen, and then `edge` at a point of `firing`.
struct Outcome {
    from: Polyhedron,
    waits: Sweep,
    edge: EdgeId,
    firing: Union,
}

/// All that can happen at one location.
#[derive(Default)]
struct Prospect {
    /// The points that lose whatever comes after.
    lost: Union,
    outcomes: Vec<Outcome>,
}

/// Evaluates `table` exactly, unless a component needs more than `sweeps` sweeps. δ must be fixed.
///
/// After n sweeps a cost is finite only where every play is over within the moves looked at, so it is then exact. When
/// a sweep changes nothing, the environment can keep the play for ever among the states that are left.
pub fn check(
    space: &Space<'_>,
    table: &CellTable,
    sweeps: usize,
    meter: &mut Meter<'_>,
) -> Result<Option<Assessment>, Limit> {
    let (game, outgoing, mut breaches) = (space.game, space.game.outgoing(), Vec::new());
    assert!(table.0.len() == game.locations.len(), "the table is not one for this game");
    let arcs = outgoing.iter().flatten().map(|&edge| (game[edge].source.0, game[edge].destination.0));
    let everything = Union::from(space.everything.clone());
    let (mut losing, mut held) = (vec![everything.clone(); game.locations.len()], 0);
    for component in components(game.locations.len(), arcs) {
        let mut prospects = Vec::new();
        for &index in &component {
            let referee = Referee { space, location: LocationId(index), edges: &outgoing[index] };
            let prospect = referee.prospect(&table.0[index], &mut breaches, meter)?;
            held += prospect.lost.size() + prospect.outcomes.iter().map(|it| it.firing.size()).sum::<u64>();
            meter.hold(held)?;
            prospects.push((index, prospect));
        }
        if !settle(space, &prospects, sweeps, &mut losing, meter)? {
            return Ok(None);
        }
        held += component.iter().map(|&index| losing[index].size()).sum::<u64>();
    }
    let mut winning =
        |losing: Union| everything.clone().without(&losing, meter)?.irredundant(meter)?.merged(meter);
    let guarantees = losing.into_iter().map(&mut winning).collect::<Result<_, _>>()?;
    breaches.sort_by_key(|breach| (breach.location, breach.rule));
    Ok(Some(Assessment { guarantees, breaches }))
}

/// Sweeps over one component up to `sweeps` times, and tells whether its losing budgets have stopped shrinking.
fn settle(
    space: &Space<'_>,
    prospects: &[(usize, Prospect)],
    sweeps: usize,
    losing: &mut [Union],
    meter: &mut Meter<'_>,
) -> Result<bool, Limit> {
    let leads_to = |outcome: &Outcome| space.game[outcome.edge].destination.0;
    let mut changed: Option<Vec<usize>> = None;
    for _ in 0..sweeps {
        let mut changing = Vec::new();
        for (index, Prospect { lost, outcomes }) in prospects {
            meter.spend(1 + outcomes.len() as u64)?;
            let is_stale =
                |changed: &Vec<usize>| outcomes.iter().any(|it| changed.binary_search(&leads_to(it)).is_ok());
            if !changed.as_ref().is_none_or(is_stale) {
                continue;
            }
            let mut fresh = lost.clone();
            for outcome @ Outcome { from, waits, edge, firing } in outcomes {
                let too_dear = space.crossing(*edge, &losing[leads_to(outcome)], firing, meter)?;
                fresh.extend(too_dear.before(waits, from, meter)?, meter)?;
            }
            if !fresh.includes(&losing[*index], meter)? {
                losing[*index] = fresh.irredundant(meter)?.merged(meter)?;
                changing.push(*index);
            }
        }
        meter.hold(prospects.iter().map(|(index, _)| losing[*index].size()).sum())?;
        if changing.is_empty() {
            return Ok(true);
        }
        changing.sort_unstable();
        changed = Some(changing);
    }
    Ok(false)
}

/// Applies the rules of play at one location.
struct Referee<'a> {
    space: &'a Space<'a>,
    location: LocationId,
    /// All those that leave it.
    edges: &'a [EdgeId],
}

impl Referee<'_> {
    fn prospect(
        &self,
        rules: &[CellRule],
        breaches: &mut Vec<Breach>,
        meter: &mut Meter<'_>,
    ) -> Result<Prospect, Limit> {
        let (space, here) = (self.space, &self.space.game[self.location]);
        let mut prospect = Prospect::default();
        // The points at which the play goes on, or ends within its budget.
        let mut alive = Union::default();
        match &here.role {
            Role::Target(cost) => alive = space.at_least(&cost.function(), &space.everything, meter)?,
            Role::Environment => {
                let waits = space.waiting(self.location).at_least(&space.constant(&here.dwell.least));
                let waits =
                    here.dwell.most.iter().fold(waits, |waits, most| waits.at_most(&space.constant(most)));
                prospect.outcomes = self.environments_moves(&space.everything, &waits, meter)?;
                for Outcome { from, waits, firing, .. } in &prospect.outcomes {
                    alive.extend(firing.before(waits, from, meter)?, meter)?;
                }
            }
            Role::Controller => alive.extend(rules.iter().map(|rule| rule.cell.clone()), meter)?,
        }
        prospect.lost = Union::from(space.everything.clone()).without(&alive.merged(meter)?, meter)?;
        for (index, rule) in rules.iter().enumerate() {
            let illegal = match &rule.action {
                Action::Take(edge, delay) => {
                    self.take(&rule.cell, *edge, delay, &mut prospect.outcomes, meter)?
                }
                Action::SitStill => self.sit_still(&rule.cell, &mut prospect.outcomes, meter)?,
            };
            if let Some(piece) = illegal.pieces().first() {
                let clocks = &piece.sample()[..space.game.clocks.len()];
                let reason = objection(space.game, self.location, clocks, &rule.action_at(clocks));
                breaches.push(Breach { location: self.location, rule: index, reason });
            }
            prospect.lost.extend(illegal, meter)?;
        }
        Ok(prospect)
    }

    /// Each edge of the environment, taken from `from` after any of `waits`.
    fn environments_moves(
        &self,
        from: &Polyhedron,
        waits: &Sweep,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<Outcome>, Limit> {
        let theirs = self.edges.iter().filter(|&&edge| self.space.game.owner(edge) == Player::Environment);
        let outcome = |&edge: &EdgeId| {
            let firing = self.space.enabled(edge, &self.space.everything, meter)?;
            Ok(Outcome { from: from.clone(), waits: waits.clone(), edge, firing })
        };
        theirs.map(outcome).collect()
    }

    /// Adds the outcomes of proposing `delay` and `edge` in `cell`, and returns the points at which that is illegal.
    fn take(
        &self,
        cell: &Polyhedron,
        edge: EdgeId,
        delay: &Affine,
        outcomes: &mut Vec<Outcome>,
        meter: &mut Meter<'_>,
    ) -> Result<Union, Limit> {
        let (space, game) = (self.space, self.space.game);
        let is_own = game[edge].source == self.location && game.owner(edge) == Player::Controller;
        let Some(window) =
            game.delay_window(edge, &space.greatest_delta).filter(|_| is_own && self.edges.contains(&edge))
        else {
            return Ok(cell.clone().into());
        };
        let shift = game.perturbation(edge, &space.greatest_delta);
        let (earliest, latest) = (delay.clone().minus(&space.constant(&shift)), delay.clone().raised(&shift));
        let between = |least, most| space.waiting(self.location).at_least(least).at_most(most);
        let everything = Union::from(space.everything.clone());
        outcomes.extend(self.environments_moves(
            cell,
            &space.waiting(self.location).at_most(&latest),
            meter,
        )?);
        outcomes.push(Outcome {
            from: cell.clone(),
            waits: between(&earliest, &latest),
            edge,
            firing: everything.clone(),
        });

        let checked = match game.semantics {
            Semantics::Excess => between(delay, delay),
            Semantics::Conservative => between(&earliest, &latest),
        };
        let disabled = everything.without(&space.enabled(edge, &space.everything, meter)?, meter)?;
        let mut illegal = disabled.before(&checked, cell, meter)?;
        let in_time = [HalfSpace::at_most(&space.constant(&window.from), delay)];
        for bound in
            in_time.into_iter().chain(window.to.map(|most| HalfSpace::at_most(delay, &space.constant(&most))))
        {
            illegal.extend(cell.cut([bound.complement()], meter)?, meter)?;
        }
        Ok(illegal)
    }

    /// Adds the outcomes of sitting still in `cell`, and returns the points at which that forces nothing.
    fn sit_still(
        &self,
        cell: &Polyhedron,
        outcomes: &mut Vec<Outcome>,
        meter: &mut Meter<'_>,
    ) -> Result<Union, Limit> {
        let (space, mut illegal) = (self.space, Union::from(cell.clone()));
        for timeout in space.timeouts(self.location, self.edges, &space.everything, meter)? {
            for from in timeout.ends.before(&timeout.waiting, cell, meter)? {
                let waits = space.waiting(self.location).at_most(&timeout.delay);
                outcomes.extend(self.environments_moves(&from, &waits, meter)?);
                illegal = illegal.without_piece(&from, meter)?;
            }
        }
        Ok(illegal)
    }
}
