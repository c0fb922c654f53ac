//! The rules that look one move ahead, and keep within the winning budgets.
//!
//! Such rules can go round in circles that cost nothing, so only the checker can say that they reach a target.

use super::CellRule;
use crate::budget::{Limit, Meter};
use crate::game::Action;
use crate::number::Rational;
use crate::polyhedron::{
    Affine, Description, HalfSpace, Polyhedron, Substitution, TimeLimit, Union, partition,
};
use crate::solve::polyhedral::Operator;
use crate::surface::Surface;

/// One way to win, with the forms that bound its wait.
struct Opening {
    action: Action<()>,
    from: Union,
    limits: Vec<TimeLimit>,
    /// What the delay to propose has more than the wait.
    extra: Affine,
    /// How many edges lead on from there to a target, at least.
    distance: usize,
}

/// Which waits to try.
#[derive(Clone, Copy)]
enum Waits {
    /// The closed bounds that guards and dwell times set, which read best.
    Natural,
    /// Enough to find one wherever there is one.
    All,
}

impl Opening {
    fn waits(&self, which: Waits) -> Vec<Affine> {
        let closed = self.limits.iter().filter(|bound| !bound.strict).map(|bound| bound.form.clone());
        if matches!(which, Waits::Natural) {
            return closed.filter(|form| form.0.last().is_some_and(Rational::is_zero)).collect();
        }
        let (lower, upper): (Vec<_>, Vec<_>) = self.limits.iter().partition(|bound| bound.is_lower);
        let middles = lower.iter().flat_map(|low| {
            let beyond = upper.is_empty().then(|| low.form.clone().raised(&Rational::ONE));
            upper
                .iter()
                .map(|high| low.form.clone().plus(&high.form).times(&Rational::ratio(1, 2)))
                .chain(beyond)
        });
        closed.chain(middles).collect()
    }

    /// The parts of `states` in which it wins with each of the waits, if the height is set by `budget`.
    fn claims(
        &self,
        states: &Union,
        budget: &Substitution,
        which: Waits,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<Claim>, Limit> {
        let states = self.from.preimage(budget, states, meter)?;
        let Action::Take(edge, ()) = self.action else {
            return Ok(states.into_iter().map(|cell| (cell, Action::SitStill)).collect());
        };
        let mut claims = Vec::new();
        for wait in self.waits(which).into_iter().filter(|_| !states.is_empty()) {
            let respects = |TimeLimit { form, is_lower, strict }: &TimeLimit| {
                let excess = wait.clone().minus(form).after(budget);
                HalfSpace::new(&if *is_lower { excess } else { excess.negated() }, *strict)
            };
            let action = Action::Take(edge, wait.after(budget).plus(&self.extra));
            meter.spend(self.limits.len() as u64)?;
            let cells = states.cut(&self.limits.iter().map(respects).collect::<Vec<_>>(), meter)?;
            claims.extend(cells.into_iter().map(|cell| (cell, action.clone())));
        }
        Ok(claims)
    }
}

type Claim = (Polyhedron, Action<Affine>);

/// Rules for every state at which the operator's own budgets are finite. It must not raise them, and they must be
/// nowhere `−∞`. A move loses nothing where that is possible, and at most `slack` elsewhere. Of equal moves it takes the one
/// whose destination has the least `distances`.
pub fn greedy_rules(
    operator: &Operator<'_>,
    distances: &[Option<usize>],
    slack: &Rational,
    meter: &mut Meter<'_>,
) -> Result<Vec<CellRule>, Limit> {
    let (openings, mut claims, mut held) = (openings(operator, distances, meter)?, Vec::new(), 0);
    for (cell, value) in Surface::of(&operator.budgets[operator.location.0]).cells(meter)? {
        let (mut unclaimed, Some(value)) = (Union::from(cell), value) else { continue };
        for loss in [&Rational::ZERO, slack] {
            let budget = Substitution::of_height(value.clone().raised(loss));
            let groups = openings.chunk_by(|left, right| left.distance == right.distance);
            for (group, which) in groups.flat_map(|group| [(group, Waits::Natural), (group, Waits::All)]) {
                let mut fresh = Vec::new();
                for opening in group.iter().filter(|_| !unclaimed.is_empty()) {
                    fresh.extend(opening.claims(&unclaimed, &budget, which, meter)?);
                }
                unclaimed =
                    fresh.iter().try_fold(unclaimed, |rest, (cell, _)| rest.without_piece(cell, meter))?;
                held += fresh.iter().map(|(cell, _)| cell.size()).sum::<u64>();
                meter.hold(held)?;
                claims.extend(fresh);
            }
        }
    }
    let rule = |(cell, action): Claim| {
        let action = action.map(|delay| Description::of(&cell).reduced(delay.clone()));
        CellRule { cell, action }
    };
    let mut rules: Vec<_> = partition(claims, meter)?.into_iter().map(rule).collect();
    rules.sort_by_cached_key(|rule| (rule.cell.vertices().min(), rule.cell.sample()));
    Ok(rules)
}

/// The location's ways to win, the nearest to a target first.
fn openings(
    operator: &Operator<'_>,
    distances: &[Option<usize>],
    meter: &mut Meter<'_>,
) -> Result<Vec<Opening>, Limit> {
    let (space, mut openings, mut held) = (operator.space, Vec::new(), 0);
    operator.for_each_way(
        |_| true,
        meter,
        |way, meter| {
            held += way.from.size() + way.into.size();
            let edge = way.action.edge();
            let mut limits: Vec<_> = way.waiting.limits(way.into).collect();
            // Of two waits that are as good, the shorter is what people expect.
            limits.sort_by_key(|limit| !limit.is_lower);

            openings.push(Opening {
                limits,
                extra: edge
                    .and_then(|edge| space.perturbation(edge).cloned())
                    .unwrap_or_else(|| space.constant(&Rational::ZERO)),
                distance: edge
                    .and_then(|edge| distances[space.game[edge].destination.0])
                    .unwrap_or(usize::MAX),
                action: way.action,
                from: way.from,
            });
            meter.hold(held)
        },
    )?;
    openings.sort_by_key(|opening| opening.distance);
    Ok(openings)
}
