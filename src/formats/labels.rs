//! What a drawing writes on locations and edges, in the paper's notation.

use serde::Serialize;

use crate::game::{Edge, EdgeId, Game, Location, Role, TargetCost};
use crate::number::Extended;
use crate::syntax::{Notation, guard_text};

/// How an edge's line is drawn: solid, dashed or dotted.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Stroke {
    Plain,
    Exact,
    Interruption,
}

impl Stroke {
    pub fn of(game: &Game, edge: EdgeId) -> Self {
        match (game.is_interruption(edge), game[edge].exact) {
            (true, _) => Self::Interruption,
            (false, true) => Self::Exact,
            (false, false) => Self::Plain,
        }
    }
}

/// What stands inside the shape: the price, or a target's cost.
pub fn location_figure(location: &Location) -> String {
    match &location.role {
        Role::Target(TargetCost::Points(_)) => "f".to_owned(),
        Role::Target(TargetCost::Constant(Extended::Infinity)) => "∞".to_owned(),
        Role::Target(TargetCost::Constant(Extended::MinusInfinity)) => "−∞".to_owned(),
        Role::Target(TargetCost::Constant(Extended::Finite(number))) => (Notation::DISPLAY.number)(number),
        _ => (Notation::DISPLAY.number)(&location.price),
    }
}

/// What stands below the shape: the dwell time and the invariant.
pub fn location_caption(game: &Game, location: &Location) -> Vec<String> {
    let dwell = (!location.dwell.is_free()).then(|| location.dwell.to_string().replace("inf]", "∞)"));
    let invariant = (!location.invariant.is_trivial())
        .then(|| guard_text(&location.invariant, &game.clocks, &Notation::DISPLAY));
    dwell.into_iter().chain(invariant).collect()
}

/// The edge's updates and cost, with `clocks` as already spelled for `notation`.
fn effects(edge: &Edge, clocks: &[String], notation: &Notation) -> String {
    let resets =
        edge.resets.iter().map(|it| format!("{} := {}", clocks[it.clock.0], (notation.number)(&it.value)));
    let wraps = edge.wraps.iter().map(|clock| format!("[{}] := 0", clocks[clock.0]));
    let sign = if edge.cost.is_positive() { "+" } else { "" };
    let cost = (!edge.cost.is_zero()).then(|| format!("{sign}{}", (notation.number)(&edge.cost)));
    resets.chain(wraps).chain(cost).collect::<Vec<_>>().join(", ")
}

/// The guard on one line, and the updates and the cost on another.
pub(super) fn edge_label_in(edge: &Edge, clocks: &[String], notation: &Notation) -> Vec<String> {
    let lines = [guard_text(&edge.guard, clocks, notation), effects(edge, clocks, notation)];
    lines.into_iter().filter(|line| !line.is_empty()).collect()
}

pub fn edge_label(game: &Game, edge: &Edge) -> Vec<String> {
    edge_label_in(edge, &game.clocks, &Notation::DISPLAY)
}

/// The edge's destination with its label, as in `B (x ≤ 2, +3)`: how a reader tells it from its siblings.
/// A network's move has its own name in place of the destination.
pub fn edge_caption(game: &Game, edge: EdgeId) -> String {
    let name = game.move_names.get(edge.0).map_or(game[game[edge].destination].name.as_str(), |name| name);
    let label = edge_label(game, &game[edge]);
    if label.is_empty() { name.to_owned() } else { format!("{name} ({})", label.join(", ")) }
}
