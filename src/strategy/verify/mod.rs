//! The checker: what a strategy guarantees against the best environment.
//!
//! Its suprema, its sliding window and its iteration are its own, so that a fault in the solver's cannot both
//! produce a wrong strategy and approve it.
//!
//! A fault in what the two share could. They share the numbers; intervals and regions, with their operations;
//! the rules of play and the targets' cost functions; `Line` and `Function`, as containers; the search for
//! components; and the budget. The tests compare the checker with naive play for that reason.

mod bands;
mod curve;
mod descent;
mod evaluation;
mod legality;
mod one_move;
mod phase;
mod stride;
mod supremum;

use super::Strategy;
use crate::budget::{Limit, Meter};
use crate::function::{Function, Region};
use crate::game::{LocationId, OneClock};
use evaluation::Guarantees;
use legality::Referee;

/// What the checker found.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Verdict {
    /// For each location, the supremum of the cost over all that the environment can do, with no moves played.
    /// A state without a rule, an illegal move, a stuck environment and an endless play all cost `+∞`.
    pub guarantees: Vec<Function>,
    /// One for each rule that is illegal somewhere, reachable or not, by phase, location and rule.
    pub violations: Vec<Violation>,
}

/// A rule whose move breaks the rules of play.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Violation {
    /// An index into [`Strategy::tables`].
    pub phase: usize,
    pub location: LocationId,
    /// An index into the location's rules.
    pub rule: usize,
    /// The clock values of the rule's interval from which its move is illegal.
    pub states: Region,
    /// What goes wrong at one of those values, in words for a user.
    pub reason: String,
}

/// Evaluates `strategy` exactly, at the game's own δ and semantics.
///
/// The strategy must [fit](Strategy::fits) the game. A rule at a location that is
/// not the controller's is a violation, and has no effect on the guarantees.
pub fn verify(game: OneClock<'_>, strategy: &Strategy, meter: &mut Meter<'_>) -> Result<Verdict, Limit> {
    assert!(strategy.fits(&game), "the strategy is not one for this game");
    let referee = Referee::new(game, meter)?;
    let mut violations = Vec::new();
    // Costs flow from the end of the play to its start, so the last table comes first.
    let plan = referee.plan(strategy.opening.len(), &strategy.table, &mut violations, meter)?;
    let mut guarantees = Guarantees::for_ever(&referee, &plan, meter)?;
    for (index, phase) in strategy.opening.iter().enumerate().rev() {
        let plan = referee.plan(index, &phase.table, &mut violations, meter)?;
        guarantees.prepend(&plan, phase.moves, meter)?;
    }
    violations.sort_by_key(|violation| violation.phase);
    Ok(Verdict { guarantees: guarantees.into_functions(), violations })
}
