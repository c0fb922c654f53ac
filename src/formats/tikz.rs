//! The automaton as a TikZ picture that needs only `\usepackage{tikz}`.

use super::labels::edge_label_in;
use super::tex::{suits_pdflatex, tex_text, tex_variable};
use super::{Drawing, Export, Point, Stroke, location_figure};
use crate::game::{Finding, Game, LocationId, Relation, Role, Subject};
use crate::syntax::{Notation, guard_text};

const PREAMBLE: &str = r"% Needs \usepackage{tikz}.
\usetikzlibrary{arrows.meta, shapes.geometric}
\begin{tikzpicture}[x=0.02cm, y=-0.02cm, >={Stealth[round]}, semithick, font=\small,
  controller/.style={draw, circle, minimum size=7.5mm, inner sep=1pt},
  environment/.style={draw, rectangle, minimum size=6.5mm, inner sep=1pt},
  target/.style={draw, regular polygon, regular polygon sides=3, minimum size=9.5mm, inner sep=-1pt},
  note/.style={font=\footnotesize, align=center, inner sep=1pt}]";

const NOTATION: Notation = Notation {
    relation: |relation| match relation {
        Relation::AtMost => "\\le",
        Relation::AtLeast => "\\ge",
        Relation::Unequal => "\\ne",
        plain => plain.symbol(),
    },
    and: " \\land ",
    ..Notation::PTG
};

fn point([x, y]: Point) -> String {
    format!("({x:.0},{y:.0})")
}

fn math_lines(lines: impl IntoIterator<Item = String>) -> Vec<String> {
    lines.into_iter().filter(|line| !line.is_empty()).map(|line| format!("${line}$")).collect()
}

/// `drawing` must have a position for each location and a route for each edge.
pub fn tikz(game: &Game, drawing: &Drawing) -> Export {
    assert!(drawing.fits(game), "the drawing is of another game");
    let clocks: Vec<String> = game.clocks.iter().map(|clock| tex_variable(clock)).collect();
    let mut lines = vec![PREAMBLE.to_owned()];
    let mut has_loop = vec![false; game.locations.len()];
    game.edges
        .iter()
        .filter(|edge| edge.source == edge.destination)
        .for_each(|edge| has_loop[edge.source.0] = true);
    lines.extend(
        game.location_ids().map(|id| node(game, id, drawing.positions[id.0], has_loop[id.0], &clocks)),
    );
    lines.extend(game.initial_locations().iter().map(|id| format!("  \\draw[<-] (n{}) -- ++(-44,0);", id.0)));
    for ((id, edge), route) in game.edge_ids().zip(&game.edges).zip(&drawing.routes) {
        // The path ends at the nodes themselves, so that TikZ finds their rims.
        let inner = route.points.get(1..route.points.len().saturating_sub(1)).unwrap_or_default();
        let stops = inner
            .iter()
            .copied()
            .map(point)
            .chain([format!("(n{})", edge.destination.0)])
            .collect::<Vec<_>>();
        let path: String = stops
            .as_chunks()
            .0
            .iter()
            .map(|[first, second, end]| format!(" .. controls {first} and {second} .. {end}"))
            .collect();
        let style = match Stroke::of(game, id) {
            Stroke::Plain => "",
            Stroke::Exact => ", dashed",
            Stroke::Interruption => ", densely dotted, thick",
        };
        lines.push(format!("  \\draw[->{style}] (n{}){path};", edge.source.0));
        let label = math_lines(edge_label_in(edge, &clocks, &NOTATION));
        if !label.is_empty() {
            lines.push(format!("  \\node[note] at {} {{{}}};", point(route.label), label.join("\\\\")));
        }
    }
    lines.push("\\end{tikzpicture}\n".to_owned());
    let foreign = game.location_ids().find(|&id| !suits_pdflatex(&game[id].name)).map(Subject::Location);
    let foreign =
        foreign.or(game.clocks.iter().any(|clock| !suits_pdflatex(clock)).then_some(Subject::Clocks));
    let warning = |subject| {
        Finding::new(
            subject,
            "pdfLaTeX lacks some letters of this name",
            "compile with LuaLaTeX or XeLaTeX, and a font that has them",
        )
    };
    Export { text: lines.join("\n"), warnings: foreign.map(warning).into_iter().collect() }
}

fn node(game: &Game, id: LocationId, position: Point, has_loop: bool, clocks: &[String]) -> String {
    let location = &game[id];
    let style = match location.role {
        Role::Controller => "controller",
        Role::Environment => "environment",
        Role::Target(_) => "target",
    };
    let figure = location_figure(location).replace('−', "-").replace('∞', "\\infty");
    let dwell = if location.dwell.is_free() {
        String::new()
    } else {
        location.dwell.to_string().replace("inf]", "\\infty)")
    };
    let mut below = math_lines([dwell, guard_text(&location.invariant, clocks, &NOTATION)]);
    let mut lines = vec![format!("  \\node[{style}] (n{}) at {} {{${figure}$}};", id.0, point(position))];
    // Loops stand above a location, so its name then moves below.
    if has_loop {
        below.insert(0, tex_text(&location.name));
    } else {
        lines.push(format!(
            "  \\node[note, above=1pt] at (n{}.north) {{{}}};",
            id.0,
            tex_text(&location.name)
        ));
    }
    if !below.is_empty() {
        lines.push(format!("  \\node[note, below=1pt] at (n{}.south) {{{}}};", id.0, below.join("\\\\")));
    }
    lines.join("\n")
}
