//! What tells the page how far to let δ range.

use std::collections::BTreeSet;

use serde::Serialize;

use crate::api::Model;
use crate::game::{Game, Role, TargetCost};
use crate::number::Rational;
use crate::syntax::Diagnostic;

/// The median of the game's different positive constants of time; 2 if it has none.
pub(super) fn time_scale(game: &Game) -> Rational {
    let guards = game.locations.iter().map(|it| &it.invariant).chain(game.edges.iter().map(|it| &it.guard));
    let of_locations = game.locations.iter().flat_map(|location| {
        let points =
            if let Role::Target(TargetCost::Points(points)) = &location.role { &points[..] } else { &[] };
        [&location.dwell.least].into_iter().chain(&location.dwell.most).chain(points.iter().map(|(x, _)| x))
    });
    let all = guards.flat_map(|guard| &guard.0).map(|constraint| &constraint.bound).chain(of_locations);
    let mut constants = BTreeSet::new();
    constants.extend(all.filter(|constant| constant.is_positive()).take(10_000));
    constants.iter().nth(constants.len() / 2).map_or(2.into(), |median| (*median).clone())
}

/// What is known of a network only once it is unfolded.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Checked {
    diagnostics: Vec<Diagnostic>,
    time_scale: Rational,
}

pub fn check(model: &Model) -> Checked {
    Checked { diagnostics: model.warnings.clone(), time_scale: time_scale(model.game()) }
}
