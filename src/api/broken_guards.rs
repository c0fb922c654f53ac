//! Where a shift makes a strategy take an edge that is not enabled.
//!
//! Excess semantics allows that. But whoever writes an UPPAAL model means its guards and invariants as requirements.

use std::collections::HashSet;

use super::Model;
use crate::budget::{Limit, Meter};
use crate::game::{EdgeId, Finding, Game, Semantics, Space, Subject};
use crate::network::Unfolded;
use crate::number::Rational;
use crate::polyhedron::{Polyhedron, Union};
use crate::strategy::{Course, Rulebook};

/// What is known of the guards that a strategy can break.
#[derive(Default)]
pub(super) struct BrokenGuards {
    /// `None` if that was not asked, or was not found out.
    pub any: Option<bool>,
    pub warnings: Vec<Finding>,
}

/// Whether the model's guards are requirements that a shift of one of these rules could break.
pub(super) fn are_at_risk(model: &Model, rules: Rulebook<'_>) -> bool {
    let game = model.game();
    let is_at_risk = |edge| game.is_perturbed(edge) && game.constraints_on(edge) > 0;
    are_requirements(model) && rules.ids().into_iter().filter_map(|id| rules.edge(id)).any(is_at_risk)
}

fn are_requirements(model: &Model) -> bool {
    model.reading().is_some() && model.game.semantics == Semantics::Excess && model.game.delta.is_positive()
}

impl BrokenGuards {
    /// `course` is that of `rules`, unless the guards are not [at risk](are_at_risk) or it was too long to follow.
    pub fn of(model: &Model, rules: Rulebook<'_>, course: Option<&Course>) -> Self {
        if !are_at_risk(model, rules) {
            return Self { any: are_requirements(model).then_some(false), warnings: Vec::new() };
        }
        let hint = model.options.shell.pick([
            "excess semantics checks it only at the proposed time; with `--semantics conservative` it holds under every shift",
            "excess semantics checks it only at the proposed time; with conservative semantics it holds under every shift",
            "excess semantics checks it only at the proposed time; choose conservative, and it holds under every shift",
        ]);
        let meter = &mut Meter::new(model.budget_for_course());
        let found = course
            .zip(model.unfolding.as_ref())
            .and_then(|(course, unfolding)| breaches(model.game(), &unfolding.unfolded, course, meter).ok());
        let Some(found) = found else {
            let message = "this strategy's plays were too many to follow, so it may be able to break a guard";
            return Self { any: None, warnings: vec![Finding::new(Subject::Game, message, hint)] };
        };
        let warning = |it: &Breach| Finding::new(Subject::Edge(it.edge), it.in_words(model.game()), hint);
        Self { any: Some(!found.is_empty()), warnings: found.iter().map(warning).collect() }
    }
}

/// An edge can fire at these clock values, where it is not enabled.
struct Breach {
    edge: EdgeId,
    clocks: Vec<Rational>,
    /// Whether its guard includes the invariants that the move leads into.
    has_arrival: bool,
}

impl Breach {
    fn in_words(&self, game: &Game) -> String {
        let edge = &game[self.edge];
        let broken = if !game[edge.source].invariant.holds(&self.clocks) {
            "the invariant of the state that it leaves"
        } else if edge.guard.holds(&self.clocks) {
            "the invariant of the state that it enters"
        } else if self.has_arrival {
            "its guard or the invariant of the state that it enters"
        } else {
            "its guard"
        };
        format!(
            "a shift can make this strategy take {} at {}, where {broken} does not hold",
            game.edge_name(self.edge),
            game.valuation_text(&self.clocks)
        )
    }
}

/// One for each move of the network that has any.
fn breaches(
    game: &Game,
    unfolded: &Unfolded,
    course: &Course,
    meter: &mut Meter<'_>,
) -> Result<Vec<Breach>, Limit> {
    let space = Space::at(game, &game.delta);
    let outgoing = game.outgoing();
    let mut reported = HashSet::new();
    let mut found = Vec::new();
    for (&edge, firing) in &course.firings {
        let transitions = &unfolded.moves[edge.0];
        if reported.contains(transitions) {
            continue;
        }
        let mut broken: Union = firing.clone();
        for &sibling in &outgoing[game[edge].source.0] {
            meter.spend(1)?;
            // A guard with alternatives has an edge for each. An edge with no transition ends the play.
            let theirs = &unfolded.moves[sibling.0];
            if theirs == transitions || theirs.is_empty() {
                broken = broken.without(&space.enabled(sibling, &space.everything, meter)?, meter)?;
            }
        }
        if let Some(piece) = broken.pieces().first() {
            reported.insert(transitions);
            let has_arrival = unfolded.is_passage[game[edge].destination.0];
            found.push(Breach { edge, clocks: example(piece, game.clocks.len()), has_arrival });
        }
    }
    Ok(found)
}

/// The clock values at one of its points. A corner has the roundest numbers.
fn example(piece: &Polyhedron, clocks: usize) -> Vec<Rational> {
    let corner = piece.vertices().filter(|vertex| piece.contains(vertex)).min();
    let mut point = corner.unwrap_or_else(|| piece.sample());
    point.truncate(clocks);
    point
}
