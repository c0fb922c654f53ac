//! The environment's answers: its own moves, and its worst perturbation of any proposal.

use super::choice::{Chooser, pay_for_choosing};
use super::table::{domain, overlaid};
use super::{Rule, Table};
use crate::budget::{Limit, Meter};
use crate::function::{Function, Interval, Region};
use crate::number::{Extended, Extremum, Rational, Scalar};
use crate::solve::Arena;

/// Each answer is within a tenth of ε of the best one.
#[derive(Debug, Clone)]
pub struct Replies {
    /// Rules for the environment's locations, wherever it has a move.
    pub moves: Table,
    /// For each perturbed edge, rules over the proposed clock value: shift `For` so much, or land `Until` there.
    pub shifts: Vec<Vec<Rule>>,
}

impl Replies {
    /// Against the optimal costs `values`. Where every answer is worth `−∞`, it answers the controller's
    /// actual `guarantees`, and failing that it just moves.
    pub fn new(
        arena: &Arena,
        values: &[Function],
        guarantees: &[Function],
        epsilon: &Rational,
        meter: &mut Meter<'_>,
    ) -> Result<Self, Limit> {
        let tolerance = &epsilon.over(&10.into());
        let chooser = Chooser { aim: Extremum::Max, tolerance, far: &Rational::ZERO };
        let indifferent = vec![Function::constant(Extended::Finite(Rational::ZERO)); values.len()];
        let outlooks = [values, guarantees, &indifferent];
        let (mut moves, mut shifts, mut held) = (Vec::new(), Vec::new(), 0);
        for node in &arena.nodes {
            let needed =
                if node.aim == Some(Extremum::Max) { node.stuck.complement() } else { Region::empty() };
            let rules =
                covering(&needed, outlooks, |values| Ok(chooser.among(arena, node, values, meter)?.rules))?;
            held += 2 * rules.len() as u64;
            moves.push(rules);
            for option in node.moves.iter().filter(|option| option.perturbed) {
                let late_enough = Interval::closed(option.delays.from.clone(), None).into_iter().collect();
                let rules = covering(&option.firing_times.intersection(&late_enough), outlooks, |values| {
                    option.charge(&arena.delta, values, meter)?;
                    let crossing = option.clipped_crossing(&arena.delta, values);
                    pay_for_choosing(crossing.weight(), meter)?;
                    Ok(chooser.worst_shift(option.edge, &crossing, &arena.delta, &node.price).rules)
                })?;
                held += 2 * rules.len() as u64;
                meter.hold(held)?;
                shifts.push(rules);
            }
            meter.hold(held)?;
        }
        shifts.retain(|rules| !rules.is_empty());
        shifts.sort_by_key(|rules| rules[0].action.edge());
        Ok(Self { moves, shifts })
    }
}

/// Rules for all of `needed`: at each clock value, what `choose` makes of the first of `outlooks` that gives it one.
fn covering(
    needed: &Region,
    outlooks: [&[Function]; 3],
    mut choose: impl FnMut(&[Function]) -> Result<Vec<Rule>, Limit>,
) -> Result<Vec<Rule>, Limit> {
    outlooks.into_iter().try_fold(Vec::new(), |rules, values| {
        let missing = needed.without(&domain(&rules));
        Ok(if missing.is_empty() { rules } else { overlaid(&rules, &missing, &choose(values)?) })
    })
}
