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

/// From the points of a polyhedron, any of these waits can happen.
type Waits = (Polyhedron, Sweep);

/// All that can happen at one location.
#[derive(Default)]
struct Prospect {
    /// The points that lose whatever comes after.
    lost: Union,
    /// The controller's edges, each after the waits that its shifts allow.
    proposals: Vec<(EdgeId, Waits)>,
    /// The environment's edges, each with the points at which it is enabled.
    threats: Vec<(EdgeId, Union)>,
    /// The waits after which it can take any of those.
    exposures: Vec<Waits>,
}

impl Prospect {
    fn edges(&self) -> impl Iterator<Item = EdgeId> {
        self.proposals.iter().map(|(edge, _)| *edge).chain(self.threats.iter().map(|(edge, _)| *edge))
    }

    /// Its losing budgets, if those of the locations after it are `losing`.
    fn look_ahead(&self, space: &Space<'_>, losing: &[Union], meter: &mut Meter<'_>) -> Result<Union, Limit> {
        let too_dear = |edge: EdgeId, firing: &Union, meter: &mut Meter<'_>| {
            space.crossing(edge, &losing[space.game[edge].destination.0], firing, meter)
        };
        let (everywhere, mut lost, mut threatened) =
            (space.everything.clone().into(), self.lost.clone(), Union::default());
        for (edge, (from, waits)) in &self.proposals {
            lost.extend(too_dear(*edge, &everywhere, meter)?.before(waits, from, meter)?, meter)?;
        }
        for (edge, enabled) in &self.threats {
            threatened.extend(too_dear(*edge, enabled, meter)?, meter)?;
        }
        for (from, waits) in &self.exposures {
            lost.extend(threatened.before(waits, from, meter)?, meter)?;
        }
        Ok(lost)
    }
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
    let (mut losing, mut held) = (vec![Union::default(); game.locations.len()], 0);
    for component in components(game.locations.len(), arcs) {
        let mut prospects = Vec::new();
        for &index in &component {
            let mut referee = Referee {
                space,
                location: LocationId(index),
                edges: &outgoing[index],
                prospect: Prospect::default(),
                held: held + everything.size(),
            };
            referee.judge(&table.0[index], &mut breaches, meter)?;
            (losing[index], held) = (everything.clone(), referee.held);
            prospects.push((index, referee.prospect));
        }
        if !settle(space, &prospects, sweeps, &mut losing, meter)? {
            return Ok(None);
        }
        held += component.iter().map(|&index| losing[index].size()).sum::<u64>();
    }
    let mut guarantees = Vec::new();
    for losing in losing {
        guarantees.push(everything.clone().without(&losing, meter)?.irredundant(meter)?.merged(meter)?);
        held += guarantees.last().map_or(0, Union::size);
        meter.hold(held)?;
    }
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
    let mut changed: Option<Vec<usize>> = None;
    for _ in 0..sweeps {
        let mut changing = Vec::new();
        for (index, prospect) in prospects {
            meter.spend(1 + prospect.edges().count() as u64)?;
            let is_stale = |changed: &Vec<usize>| {
                prospect.edges().any(|edge| changed.binary_search(&space.game[edge].destination.0).is_ok())
            };
            if !changed.as_ref().is_none_or(is_stale) {
                continue;
            }
            let fresh = prospect.look_ahead(space, losing, meter)?;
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
    prospect: Prospect,
    /// The pieces that the whole check holds.
    held: u64,
}

impl Referee<'_> {
    fn keep(&mut self, size: u64, meter: &mut Meter<'_>) -> Result<(), Limit> {
        self.held += size;
        meter.spend(1 + size / 4)?;
        meter.hold(self.held)
    }

    fn expose(&mut self, from: &Polyhedron, waits: Sweep, meter: &mut Meter<'_>) -> Result<(), Limit> {
        if self.prospect.threats.is_empty() {
            return Ok(());
        }
        self.prospect.exposures.push((from.clone(), waits));
        self.keep(from.size(), meter)
    }

    /// Fills in the prospect, and adds the illegal ones of `rules` to `breaches`.
    fn judge(
        &mut self,
        rules: &[CellRule],
        breaches: &mut Vec<Breach>,
        meter: &mut Meter<'_>,
    ) -> Result<(), Limit> {
        let (space, here) = (self.space, &self.space.game[self.location]);
        for &edge in self.edges.iter().filter(|&&edge| space.game.owner(edge) == Player::Environment) {
            let enabled = space.enabled(edge, &space.everything, meter)?;
            self.keep(enabled.size(), meter)?;
            self.prospect.threats.push((edge, enabled));
        }
        // The points at which the play goes on, or ends within its budget.
        let mut alive = Union::default();
        match &here.role {
            Role::Target(cost) => alive = space.at_least(&cost.function(), &space.everything, meter)?,
            Role::Environment => {
                let waits = space.waiting(self.location).at_least(&space.constant(&here.dwell.least));
                let waits =
                    here.dwell.most.iter().fold(waits, |waits, most| waits.at_most(&space.constant(most)));
                for (_, enabled) in &self.prospect.threats {
                    alive.extend(enabled.before(&waits, &space.everything, meter)?, meter)?;
                }
                self.expose(&space.everything, waits, meter)?;
            }
            Role::Controller => alive.extend(rules.iter().map(|rule| rule.cell.clone()), meter)?,
        }
        self.prospect.lost = Union::from(space.everything.clone()).without(&alive.merged(meter)?, meter)?;
        for (index, rule) in rules.iter().enumerate() {
            let illegal = match &rule.action {
                Action::Take(edge, delay) => self.take(&rule.cell, *edge, delay, meter)?,
                Action::SitStill => self.sit_still(&rule.cell, meter)?,
            };
            if let Some(piece) = illegal.pieces().first() {
                let clocks = &piece.sample()[..space.game.clocks.len()];
                let reason = objection(space.game, self.location, clocks, &rule.action_at(clocks));
                breaches.push(Breach { location: self.location, rule: index, reason });
            }
            self.prospect.lost.extend(illegal, meter)?;
        }
        self.keep(self.prospect.lost.size(), meter)
    }

    /// Notes what can come of proposing `delay` and `edge` in `cell`, and returns the points at which that is illegal.
    fn take(
        &mut self,
        cell: &Polyhedron,
        edge: EdgeId,
        delay: &Affine,
        meter: &mut Meter<'_>,
    ) -> Result<Union, Limit> {
        let (space, game, location) = (self.space, self.space.game, self.location);
        let is_own = game[edge].source == location
            && game[location].role == Role::Controller
            && game.owner(edge) == Player::Controller;
        let Some(window) = game.delay_window(edge, &space.greatest_delta).filter(|_| is_own) else {
            return Ok(cell.clone().into());
        };
        let shift = game.perturbation(edge, &space.greatest_delta);
        let (earliest, latest) = (delay.clone().minus(&space.constant(&shift)), delay.clone().raised(&shift));
        let between = |least, most| space.waiting(location).at_least(least).at_most(most);
        self.expose(cell, space.waiting(location).at_most(&latest), meter)?;
        self.prospect.proposals.push((edge, (cell.clone(), between(&earliest, &latest))));
        self.keep(cell.size(), meter)?;

        let checked = match game.semantics {
            Semantics::Excess => between(delay, delay),
            Semantics::Conservative => between(&earliest, &latest),
        };
        let disabled = Union::from(space.everything.clone())
            .without(&space.enabled(edge, &space.everything, meter)?, meter)?;
        let mut illegal = disabled.before(&checked, cell, meter)?;
        let in_time = [HalfSpace::at_most(&space.constant(&window.from), delay)];
        for bound in
            in_time.into_iter().chain(window.to.map(|most| HalfSpace::at_most(delay, &space.constant(&most))))
        {
            illegal.extend(cell.cut([bound.complement()], meter)?, meter)?;
        }
        Ok(illegal)
    }

    /// Notes what can come of sitting still in `cell`, and returns the points at which that forces nothing.
    fn sit_still(&mut self, cell: &Polyhedron, meter: &mut Meter<'_>) -> Result<Union, Limit> {
        let (space, mut illegal) = (self.space, Union::from(cell.clone()));
        for timeout in space.timeouts(self.location, self.edges, &space.everything, meter)? {
            for from in timeout.ends.before(&timeout.waiting, cell, meter)? {
                self.expose(&from, space.waiting(self.location).at_most(&timeout.delay), meter)?;
                illegal = illegal.without_piece(&from, meter)?;
            }
        }
        Ok(illegal)
    }
}
