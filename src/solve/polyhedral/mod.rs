//! Optimal costs of games with any number of clocks.
//!
//! Each location has its *winning budgets*: the points (clocks, c) with c at least the optimal cost of that state.
//!
//! | Module | Its job |
//! |---|---|
//! | `operator` | one move of look-ahead, on sets |
//! | `iteration` | applies it, from above or from below |
//! | `shortcut` | proved jumps over what negative cycles would take for ever |
//! | `zones` | the states that a play from a given one can reach, or a few more |

mod arena;
mod iteration;
mod operator;
mod shortcut;
mod zones;

pub use arena::{Arena, Scope};
pub use iteration::{Iteration, Side};
pub use operator::{Operator, Way};
pub use shortcut::Test;

use std::sync::Arc;

use super::{PLAIN_SWEEPS, Stop};
use crate::budget::{Limit, Meter};
use crate::game::{LocationId, Space};
use crate::number::{Extended, Rational};
use crate::polyhedron::Union;
use crate::surface::Surface;

/// What is known of each location's optimal cost, as winning budgets.
#[derive(Debug, Clone)]
pub struct Bounds {
    pub upper: Arc<[Union]>,
    /// `None` for a location with no lower bound. Where the cost is known it is left out too: see [`Self::lower`].
    lower: Vec<Option<Union>>,
    is_exact: Vec<bool>,
    /// Why the run ended before the question was answered, if it did.
    pub stop: Option<Stop>,
    /// The work that the meter had counted by its end.
    pub work: u64,
}

impl Bounds {
    /// The lower bound at a state, if one is known, and the upper bound. δ must be fixed.
    pub fn at(&self, location: LocationId, clocks: &[Rational]) -> (Option<Extended>, Extended) {
        let at = |budgets| Surface::of(budgets).at(clocks);
        let upper = at(&self.upper[location.0]);
        (
            self.lower(location).map(at).or(Some(Extended::MinusInfinity).filter(|least| *least == upper)),
            upper,
        )
    }

    /// Whether the upper bound of `location` is known to be its optimal cost, at every state in question.
    pub fn is_exact(&self, location: LocationId) -> bool {
        self.stop.is_none() || self.is_exact[location.0]
    }

    /// Whether every upper bound is known to be the optimal cost, at all the states that a play can reach.
    pub fn is_settled(&self) -> bool {
        !self.is_exact.contains(&false)
    }

    /// A lower bound for `location`, if one is known.
    pub fn lower(&self, location: LocationId) -> Option<&Union> {
        if self.is_exact[location.0] {
            Some(&self.upper[location.0])
        } else {
            self.lower[location.0].as_ref()
        }
    }
}

/// The states whose optimal costs are wanted.
#[derive(Debug, Clone, Copy)]
pub enum Question<'a> {
    Everywhere,
    /// These locations, with these clock values. The bounds then mean nothing at the states that no play from there
    /// reaches, and need not meet at the others.
    At(&'a [LocationId], &'a [Rational]),
    /// Those, and all that a play from there reaches with δ up to this. The bounds mean nothing elsewhere.
    From(&'a [LocationId], &'a [Rational], &'a Rational),
}

/// The optimal costs that `question` asks for.
///
/// A fixed point that is reached from above is the optimal cost, as with one clock. So is an upper bound that meets a
/// lower one. Each round doubles the sweeps, so that a component that never settles cannot starve those before it.
pub fn solve(space: Space<'_>, question: Question<'_>, meter: &mut Meter<'_>) -> Bounds {
    let (game, arena) = (space.game, Arena::new(space));
    let prepared = arena.for_question(question, meter).and_then(|arena| {
        let start = arena.starting_budgets(&Extended::Infinity, meter)?;
        Ok((arena, start))
    });
    let (arena, start) = match prepared {
        Ok(prepared) => prepared,
        Err(limit) => {
            let (count, changing) = (game.locations.len(), game.location_ids().collect());
            let stop = Some(Stop::new(limit, changing));
            return Bounds {
                upper: vec![Union::default(); count].into(),
                lower: vec![None; count],
                is_exact: vec![false; count],
                stop,
                work: meter.work(),
            };
        }
    };
    let mut run = Run { upper: Iteration::new(&arena, Side::Upper, start), lower: None, lower_work: 0 };
    let stop = run.until_answered(question, meter).err().and_then(|limit| {
        let changing = run.upper.unsettled().collect();
        (!run.use_reserve(question, meter)).then_some(Stop::new(limit, changing))
    });
    let is_exact = run.upper.settled_for_good();
    let lower = run
        .lower
        .map_or_else(|| vec![None; is_exact.len()], |lower| lower.budgets.into_iter().map(Some).collect());
    Bounds { upper: run.upper.budgets.into(), lower, is_exact, stop, work: meter.work() }
}

struct Run<'a> {
    upper: Iteration<'a>,
    /// It starts once the upper one has taken long, and only if no play can cost less than 0.
    lower: Option<Iteration<'a>>,
    lower_work: u64,
}

impl Run<'_> {
    fn until_answered(&mut self, question: Question<'_>, meter: &mut Meter<'_>) -> Result<(), Limit> {
        let (arena, mut sweeps) = (self.upper.arena, PLAIN_SWEEPS);
        loop {
            for component in &arena.components {
                if !self.upper.settle(component, sweeps, meter)? && arena.can_earn(component) {
                    shortcut::descend(&mut self.upper, component, sweeps, meter)?;
                }
            }
            if self.upper.unsettled().next().is_none() {
                return Ok(());
            }
            self.raise_lower(meter.work() / 3, meter)?;
            if self.is_answered(question, meter)? {
                return Ok(());
            }
            sweeps = sweeps.saturating_mul(2);
        }
    }

    /// Sweeps from below until that has taken `share` of work in all.
    fn raise_lower(&mut self, share: u64, meter: &mut Meter<'_>) -> Result<(), Limit> {
        let arena = self.upper.arena;
        if self.lower.is_none() && !arena.space.game.has_negative_number() {
            let free = arena.starting_budgets(&Extended::Finite(Rational::ZERO), meter)?;
            self.lower = Some(Iteration::new(arena, Side::Lower, free));
        }
        let Some(lower) = &mut self.lower else { return Ok(()) };
        lower.adopt(&self.upper);
        while self.lower_work < share && lower.unsettled().next().is_some() {
            let before = meter.work();
            lower.sweep_all(1, meter)?;
            self.lower_work += meter.work() - before;
        }
        Ok(())
    }

    /// Whether the bounds meet at all the states in question.
    fn is_answered(&self, question: Question<'_>, meter: &mut Meter<'_>) -> Result<bool, Limit> {
        let (upper, is_exact) = (&self.upper.budgets, self.upper.settled_for_good());
        let space = &self.upper.arena.space;
        let (locations, there) = match question {
            Question::Everywhere | Question::From(..) => (space.game.location_ids().collect(), Vec::new()),
            Question::At(locations, clocks) => (locations.to_vec(), space.exactly(clocks)),
        };
        for LocationId(index) in locations.into_iter().filter(|location| !is_exact[location.0]) {
            let Some(lower) = &self.lower else { return Ok(false) };
            if !upper[index].includes(&lower.budgets[index].cut(&there, meter)?, meter)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// After the budget has run out, a small reserve carries both bounds to the initial states. Tells whether they meet.
    fn use_reserve(&mut self, question: Question<'_>, meter: &mut Meter<'_>) -> bool {
        // Running out again only leaves the bounds as they are.
        let reserve = meter.budget().work / 16;
        meter.allow(reserve);
        _ = self.upper.pass_upstream(meter);
        meter.allow(reserve);
        _ = self.raise_lower(u64::MAX, meter);
        meter.allow(reserve);
        self.is_answered(question, meter) == Ok(true)
    }
}
