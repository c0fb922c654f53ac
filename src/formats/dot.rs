//! The automaton for Graphviz.

use super::{Stroke, edge_label, location_caption, location_figure};
use crate::game::{Game, Role};

/// Lines as one quoted label, in which Graphviz finds no escape or entity of the user's.
fn label(lines: impl IntoIterator<Item = String>) -> String {
    let escape = |line: String| {
        line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace(char::is_control, " ")
    };
    format!("\"{}\"", lines.into_iter().map(escape).collect::<Vec<_>>().join("\\n"))
}

pub fn dot(game: &Game) -> String {
    let mut lines = vec!["digraph {".to_owned(), "  rankdir=LR; nodesep=0.6; forcelabels=true".to_owned()];
    lines.extend(game.title.iter().map(|title| format!("  labelloc=t; label={}", label([title.clone()]))));
    for (id, location) in game.location_ids().zip(&game.locations) {
        let shape = match location.role {
            Role::Controller => "circle",
            Role::Environment => "square",
            Role::Target(_) => "triangle",
        };
        let beside = label([location.name.clone()].into_iter().chain(location_caption(game, location)));
        lines.push(format!(
            "  n{} [shape={shape}, margin=0, label={}, xlabel={beside}]",
            id.0,
            label([location_figure(location)])
        ));
    }
    for id in game.initial_locations() {
        lines.push(format!("  start{0} [shape=point, style=invis]; start{0} -> n{0}", id.0));
    }
    for (id, edge) in game.edge_ids().zip(&game.edges) {
        let style = match Stroke::of(game, id) {
            Stroke::Plain => "",
            Stroke::Exact => ", style=dashed",
            Stroke::Interruption => ", style=dotted, penwidth=1.5, arrowhead=empty",
        };
        lines.push(format!(
            "  n{} -> n{} [label={}{style}]",
            edge.source.0,
            edge.destination.0,
            label(edge_label(game, edge))
        ));
    }
    lines.join("\n") + "\n}\n"
}
