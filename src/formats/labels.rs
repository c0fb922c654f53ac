//! What a drawing writes on locations and edges, in the paper's notation.

use crate::drawing::{Arrow, Blueprint, Label, Node, Point, Shape, Stroke};
use crate::game::{Edge, EdgeId, Game, Location, Marks, Pin, Role, TargetCost};
use crate::number::Extended;
use crate::syntax::{Notation, guard_text, shortened};

pub fn pixels((x, y): &Pin) -> Point {
    [x, y].map(|pixels| pixels.to_f64().clamp(-1e6, 1e6))
}

pub fn stroke(game: &Game, edge: EdgeId) -> Stroke {
    match (game.is_interruption(edge), game[edge].exact) {
        (true, _) => Stroke::Interruption,
        (false, true) => Stroke::Exact,
        (false, false) => Stroke::Plain,
    }
}

/// The whole game, to be drawn.
pub fn blueprint(game: &Game) -> Blueprint {
    let (first, wish) = (game.first_initial(), |marks: Option<&Marks>| marks?.label.as_ref().map(pixels));
    let nodes = game.location_ids().zip(&game.locations).map(|(id, location)| {
        let inside = Label::new(vec![location_figure(location)], None);
        let shape = match location.role {
            Role::Controller => Shape::Min,
            Role::Environment => Shape::Max,
            Role::Target(_) => Shape::Target,
        };
        Node {
            shape,
            reach: shape.reach(&inside),
            inside: inside.lines,
            name: Label::new(vec![location.name.clone()], wish(game.location_marks.get(&id))),
            caption: Label::new(location_caption(game, location), None),
            initial: location.initial || id == first,
            pin: location.position.as_ref().map(pixels),
            suggested: None,
        }
    });
    let arrows = game.edge_ids().zip(&game.edges).map(|(id, edge)| {
        let marks = game.edge_marks.get(&id);
        Arrow {
            source: edge.source.0,
            destination: edge.destination.0,
            stroke: stroke(game, id),
            label: Label::new(edge_label(game, edge), wish(marks)),
            bends: marks.iter().flat_map(|marks| &marks.bends).map(pixels).collect(),
            suggested: None,
        }
    });
    Blueprint { nodes: nodes.collect(), arrows: arrows.collect(), clusters: Vec::new() }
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

/// The guard on one line, and the updates and the cost on another.
pub fn edge_label(game: &Game, edge: &Edge) -> Vec<String> {
    let (clocks, number) = (&game.clocks, Notation::DISPLAY.number);
    let resets = edge.resets.iter().map(|it| format!("{} := {}", clocks[it.clock.0], number(&it.value)));
    let wraps = edge.wraps.iter().map(|clock| format!("[{}] := 0", clocks[clock.0]));
    let sign = if edge.cost.is_positive() { "+" } else { "" };
    let cost = (!edge.cost.is_zero()).then(|| format!("{sign}{}", number(&edge.cost)));
    let effects = resets.chain(wraps).chain(cost).collect::<Vec<_>>().join(", ");
    [guard_text(&edge.guard, clocks, &Notation::DISPLAY), effects]
        .into_iter()
        .filter(|line| !line.is_empty())
        .collect()
}

/// The edge's destination with its label, as in `B (x ≤ 2, +3)`: how a reader tells it from its siblings.
/// A network's move has its own name in place of the destination.
pub fn edge_caption(game: &Game, edge: EdgeId) -> String {
    let name = game.move_names.get(edge.0).map_or(game[game[edge].destination].name.as_str(), |name| name);
    let label = edge_label(game, &game[edge]);
    if label.is_empty() { name.to_owned() } else { format!("{name} ({})", label.join(", ")) }
}

/// What the values of `game` are for, such as "δ = 1/10, under excess semantics".
pub fn setting_text(game: &Game) -> String {
    format!("δ = {}, under {} semantics", shortened(&game.delta.to_string()), game.semantics)
}

/// The updates of an UPPAAL edge with `:=` for each `=`, which in a drawing would pass for a guard.
pub(super) fn with_assignment_signs(updates: &str) -> String {
    let mut text = String::new();
    for (index, character) in updates.char_indices() {
        let ends_operator = updates[..index].ends_with(|before| "=!<>:+-*/%&|^".contains(before));
        if character == '=' && !ends_operator && !updates[index + 1..].starts_with('=') {
            text.push(':');
        }
        text.push(character);
    }
    text
}
