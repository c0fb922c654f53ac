//! One move of look-ahead on winning budgets: the points whose budget is at least the cost of their state.

use super::Scope;
use crate::budget::{Limit, Meter};
use crate::game::{Action, EdgeId, LocationId, Player, Role, Semantics, Space};
use crate::number::Rational;
use crate::polyhedron::{Affine, HalfSpace, Polyhedron, Sweep, Union};

/// One way for the controller to win.
pub struct Way<'a> {
    pub action: Action<()>,
    /// From these points,
    pub from: Union,
    /// any of these waits that leads
    pub waiting: &'a Sweep,
    /// into here wins. For a perturbed edge the wait is δ short of the delay to propose.
    pub into: &'a Polyhedron,
}

/// The operator at one location, if its successors win with `budgets`.
pub struct Operator<'a> {
    pub space: &'a Space<'a>,
    pub location: LocationId,
    /// All those that leave it.
    pub edges: &'a [EdgeId],
    pub scope: &'a Scope,
    pub budgets: &'a [Union],
}

impl Operator<'_> {
    /// The location's winning budgets, if the controller may choose only the `chosen` edges, or sit still.
    pub fn look_ahead(&self, chosen: impl Fn(EdgeId) -> bool, meter: &mut Meter<'_>) -> Result<Union, Limit> {
        let mut winning = Union::default();
        if self.space.game[self.location].role == Role::Environment {
            winning = self.against_every_move(meter)?;
        } else {
            self.for_each_way(chosen, meter, |way, meter| {
                // A value is an infimum, so a budget wins if every greater one does.
                way.from
                    .into_iter()
                    .try_for_each(|piece| winning.insert(piece.closed_in_height(meter)?, meter))
            })?;
        }
        Ok(winning)
    }

    fn successor(&self, edge: EdgeId) -> &Union {
        &self.budgets[self.space.game[edge].destination.0]
    }

    /// The waits of the dwell time, less `early`.
    fn dwelling(&self, early: Option<&Affine>) -> Sweep {
        let (space, dwell) = (self.space, &self.space.game[self.location].dwell);
        let shortened = |delay: &Rational| early.into_iter().fold(space.constant(delay), Affine::minus);
        let waiting = space.waiting(self.location);
        let waiting =
            if dwell.least.is_zero() { waiting } else { waiting.at_least(&shortened(&dwell.least)) };
        dwell.most.iter().fold(waiting, |waiting, most| waiting.at_most(&shortened(most)))
    }

    /// The points at which one of the environment's edges is enabled, and those at which taking one beats the budget.
    fn environments_moves(&self, meter: &mut Meter<'_>) -> Result<[Union; 2], Limit> {
        let (space, [mut enabled, mut losing]) = (self.space, [Union::default(), Union::default()]);
        for &edge in self.edges.iter().filter(|&&edge| space.game.owner(edge) == Player::Environment) {
            let own = space.enabled(edge, &self.scope.future, meter)?;
            let safe = space.crossing(edge, self.successor(edge), &own, meter)?;
            losing.extend(own.clone().without(&safe, meter)?, meter)?;
            enabled.extend(own, meter)?;
        }
        Ok([enabled, losing.irredundant(meter)?])
    }

    /// Where the environment has a move, and none that beats the budget.
    fn against_every_move(&self, meter: &mut Meter<'_>) -> Result<Union, Limit> {
        let (dwelling, entry) = (self.dwelling(None), &self.scope.entry);
        let [enabled, losing] = self.environments_moves(meter)?;
        enabled.before(&dwelling, entry, meter)?.without(&losing.before(&dwelling, entry, meter)?, meter)
    }

    /// Calls `visit` with ways that together hold every point from which the controller can stay within its budget.
    pub fn for_each_way(
        &self,
        chosen: impl Fn(EdgeId) -> bool,
        meter: &mut Meter<'_>,
        mut visit: impl FnMut(Way<'_>, &mut Meter<'_>) -> Result<(), Limit>,
    ) -> Result<(), Limit> {
        let (space, future) = (self.space, &self.scope.future);
        let [interruptible, threats] = self.environments_moves(meter)?;
        let mut visit_all = |action: Action<()>, goals: Union, waiting: &Sweep, meter: &mut Meter<'_>| {
            goals.pieces().iter().try_for_each(|into| {
                let from = self.unhindered(into, waiting, &threats, meter)?;
                visit(Way { action: action.clone(), from, waiting, into }, meter)
            })
        };
        let mut late_threats = None;
        for &edge in self.edges.iter().filter(|&&edge| !space.game.is_interruption(edge) && chosen(edge)) {
            if self.successor(edge).is_empty() {
                continue;
            }
            let enabled = space.enabled(edge, future, meter)?;
            let goals = match space.perturbation(edge) {
                None => {
                    space.crossing(edge, self.successor(edge), &enabled, meter)?.without(&threats, meter)?
                }
                Some(delta) => {
                    let shifting = space.waiting(self.location).at_most(&delta.times(&2.into()));
                    let late = match late_threats.take() {
                        Some(known) => known,
                        None => threats.before(&shifting, future, meter)?,
                    };
                    let goals =
                        self.despite_shifts(edge, &enabled, &shifting, meter)?.without(&late, meter)?;
                    late_threats = Some(late);
                    goals
                }
            };
            visit_all(Action::Take(edge, ()), goals, &self.dwelling(space.perturbation(edge)), meter)?;
        }
        if !interruptible.is_empty() {
            for timeout in space.timeouts(self.location, self.edges, future, meter)? {
                visit_all(Action::SitStill, timeout.ends.without(&threats, meter)?, &timeout.waiting, meter)?;
            }
        }
        Ok(())
    }

    /// The points δ before a legal proposal of `edge`, from which crossing it after every wait of `shifting` wins.
    fn despite_shifts(
        &self,
        edge: EdgeId,
        enabled: &Union,
        shifting: &Sweep,
        meter: &mut Meter<'_>,
    ) -> Result<Union, Limit> {
        let (space, future) = (self.space, &self.scope.future);
        let legal =
            enabled.preimage(&space.elapse(self.location, &space.delta), &future.clone().into(), meter)?;
        // The edge really fires past the lower bounds of these, and at most 2δ past their upper bounds.
        let earlier = space.elapse(self.location, &space.delta.times(&(-2).into()));
        let landing = legal.map(meter, |piece, meter| {
            let widened = |face: &HalfSpace| {
                if shifting.trend(face).is_lt() { face.preimage(&earlier) } else { face.clone() }
            };
            future.cut(piece.faces().iter().map(widened), meter)
        })?;
        let allowed = match space.game.semantics {
            Semantics::Excess => &landing,
            Semantics::Conservative => enabled,
        };
        let safe = space.crossing(edge, self.successor(edge), allowed, meter)?;
        let losing = landing.without(&safe, meter)?;
        legal.without(&losing.before(shifting, future, meter)?, meter)
    }

    /// The points from which one of `waiting` leads into `goal` without passing any of `threats`, which `goal`
    /// must avoid. On each line of waiting a convex threat then lies wholly before the goal, or wholly after it.
    fn unhindered(
        &self,
        goal: &Polyhedron,
        waiting: &Sweep,
        threats: &Union,
        meter: &mut Meter<'_>,
    ) -> Result<Union, Limit> {
        let (space, Scope { entry, future }) = (self.space, self.scope);
        let mut from = Union::from(waiting.before(goal, entry, meter)?);
        if threats.is_empty() || from.is_empty() {
            return Ok(from);
        }
        let (any_wait, richer) = (space.waiting(self.location), Sweep::new(&space.budget().0));
        let Some(approach) = any_wait.before(goal, future, meter)? else { return Ok(from) };
        for threat in threats.pieces() {
            let Some(obstacle) = threat.intersection(&approach, meter)? else { continue };
            let Some(blocked) = any_wait.before(&obstacle, future, meter)? else { continue };
            // A smaller budget loses too. Taking that away as well leaves pieces that no height bounds from above.
            if let Some(blocked) = richer.before(&blocked, future, meter)? {
                from = from.without_piece(&blocked, meter)?;
            }
        }
        Ok(from)
    }
}
