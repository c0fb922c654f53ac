//! The environment's answers: its own moves, and its worst perturbation of any proposal.

use super::choice::Chooser;
use super::table::{domain, overlaid};
use super::{Rule, Table};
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
    pub fn new(arena: &Arena, values: &[Function], guarantees: &[Function], epsilon: &Rational) -> Self {
        let tolerance = &epsilon.over(&10.into());
        let chooser = Chooser { aim: Extremum::Max, tolerance, far: &Rational::ZERO };
        let indifferent = vec![Function::constant(Extended::Finite(Rational::ZERO)); values.len()];
        let outlooks = [values, guarantees, &indifferent];
        let (mut moves, mut shifts) = (Vec::new(), Vec::new());
        for node in &arena.nodes {
            let needed =
                if node.aim == Some(Extremum::Max) { node.stuck.complement() } else { Region::empty() };
            moves.push(covering(&needed, outlooks, |values| chooser.among(arena, node, values).rules));
            for option in node.moves.iter().filter(|option| option.perturbed) {
                let late_enough = Interval::closed(option.delays.from.clone(), None).into_iter().collect();
                let rules = covering(&option.firing_times.intersection(&late_enough), outlooks, |values| {
                    chooser
                        .worst_shift(option.edge, &option.crossing(values), &arena.delta, &node.price)
                        .rules
                });
                shifts.push(rules);
            }
        }
        shifts.retain(|rules| !rules.is_empty());
        shifts.sort_by_key(|rules| rules[0].action.edge());
        Self { moves, shifts }
    }
}

/// Rules for all of `needed`: at each clock value, what `choose` makes of the first of `outlooks` that gives it one.
fn covering(
    needed: &Region,
    outlooks: [&[Function]; 3],
    choose: impl Fn(&[Function]) -> Vec<Rule>,
) -> Vec<Rule> {
    outlooks.into_iter().fold(Vec::new(), |rules, values| {
        let missing = needed.without(&domain(&rules));
        if missing.is_empty() { rules } else { overlaid(&rules, &missing, &choose(values)) }
    })
}
