//! The automaton for Graphviz, which lays it out itself.

use crate::drawing::{Blueprint, Shape, Stroke};

/// Lines as one quoted label, in which Graphviz finds no escape or entity of the user's.
fn label<'a>(lines: impl IntoIterator<Item = &'a String>) -> String {
    let escape = |line: &String| {
        line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace(char::is_control, " ")
    };
    format!("\"{}\"", lines.into_iter().map(escape).collect::<Vec<_>>().join("\\n"))
}

pub fn dot(Blueprint { nodes, arrows, clusters }: &Blueprint, title: Option<&String>) -> String {
    let mut lines = vec!["digraph {".to_owned(), "  rankdir=LR; nodesep=0.6; forcelabels=true".to_owned()];
    lines.extend(title.map(|title| format!("  labelloc=t; label={}", label([title]))));
    for (index, node) in nodes.iter().enumerate() {
        let shape = match node.shape {
            Shape::Min => "circle, margin=0",
            Shape::Max => "square, margin=0",
            Shape::Target => "triangle, margin=0",
            Shape::Group => "box, style=rounded",
        };
        // A frame that holds another comes before it.
        let frames = clusters.iter().enumerate().filter(|(_, cluster)| {
            node.suggested.is_some_and(|centre| cluster.area.nearest(centre) == centre)
        });
        let openings: Vec<_> = frames
            .map(|(frame, it)| format!("subgraph cluster{frame} {{ label={}; ", label(&it.name.lines)))
            .collect();
        lines.push(format!(
            "  {}n{index} [shape={shape}, label={}, xlabel={}]{}",
            openings.concat(),
            label(&node.inside),
            label(node.name.lines.iter().chain(&node.caption.lines)),
            " }".repeat(openings.len())
        ));
    }
    for index in (0..nodes.len()).filter(|&index| nodes[index].initial) {
        lines.push(format!("  start{index} [shape=point, style=invis]; start{index} -> n{index}"));
    }
    for arrow in arrows {
        let style = match arrow.stroke {
            Stroke::Plain => "",
            Stroke::Exact => ", style=dashed",
            Stroke::Interruption => ", style=dotted, penwidth=1.5, arrowhead=empty",
        };
        let (source, destination) = (arrow.source, arrow.destination);
        lines.push(format!("  n{source} -> n{destination} [label={}{style}]", label(&arrow.label.lines)));
    }
    lines.join("\n") + "\n}\n"
}
