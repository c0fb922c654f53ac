//! The automaton as a TikZ picture that needs only `\usepackage{tikz}`.

use super::tex::{foreign_letters, tex_formula, tex_name};
use super::{Export, game_finding};
use crate::drawing::{
    Blueprint, Label, Node, PlacedLabel, PlacedNode, Point, Rectangle, Shape, Stroke, arrange,
};
use crate::game::Finding;

/// The centimetres that a pixel takes. At this scale, type of 8 points is no wider than the page's.
const UNIT: f64 = 0.024;
/// The most pixels from side to side. TeX has no length past 5.75 metres, and squares some on the way.
const LARGEST: f64 = 5000.0;

/// The text of a plain LaTeX page, in centimetres; and the size of the picture's type, and the least that can be read, in points.
const PAGE: [f64; 2] = [12.1, 17.4];
const TYPE: f64 = 8.0;
const SMALLEST_TYPE: f64 = 4.0;

const STYLES: &str = r"  >={Stealth[round]}, semithick, font=\fontsize{8}{10.2}\selectfont, align=center, inner sep=0pt,
  controller/.style={draw, circle}, environment/.style={draw, rectangle},
  target/.style={draw, isosceles triangle, isosceles triangle apex angle=59.5, shape border rotate=90},
  group/.style={draw, rectangle, rounded corners}, leader/.style={very thin, gray}]";

/// Turns pixels into the picture's coordinates.
struct Paper {
    origin: Point,
    /// Below 1 if the picture has to be shrunk.
    scale: f64,
}

impl Paper {
    fn point(&self, at: Point) -> String {
        let [x, y] =
            [0, 1].map(|axis| ((at[axis] - self.origin[axis]) * self.scale * 10.0).round() / 10.0 + 0.0);
        format!("({x},{y})")
    }

    fn label(
        &self,
        placed: Option<PlacedLabel>,
        label: &Label,
        spell: impl Fn(&str) -> String,
    ) -> Vec<String> {
        let Some(PlacedLabel { area, leader }) = placed else { return Vec::new() };
        let text = label.lines.iter().map(|line| spell(line)).collect::<Vec<_>>().join(r"\\");
        let leader =
            leader.map(|[from, to]| format!(r"  \draw[leader] {} -- {};", self.point(from), self.point(to)));
        leader.into_iter().chain([format!(r"  \node at {} {{{text}}};", self.point(area.centre))]).collect()
    }

    fn node(&self, node: &Node, placed: &PlacedNode) -> Vec<String> {
        let ([x, y], [across, down]) = (placed.centre, node.reach);
        let (style, size, centre) = match node.shape {
            Shape::Min => ("controller", [2.0 * across; 2], [x, y]),
            Shape::Max => ("environment", [2.0 * across; 2], [x, y]),
            Shape::Target => ("target", [2.0 * across, 1.75 * down], [x, y + 0.08 * down]),
            Shape::Group => ("group", [2.0 * across, 2.0 * down], [x, y]),
        };
        let spell = |line: &str| if node.shape == Shape::Group { tex_name(line) } else { tex_formula(line) };
        let inside = node.inside.iter().map(|line| spell(line)).collect::<Vec<_>>().join(r"\\");
        let ([width, height], at) = (size.map(|length| length * UNIT), self.point(centre));
        let mut lines = vec![format!(
            r"  \node[{style}, minimum width={width:.2}cm, minimum height={height:.2}cm, label=center:{{{inside}}}] at {at} {{}};"
        )];
        lines.extend(
            placed
                .entry
                .map(|[from, to]| format!(r"  \draw[->] {} -- {};", self.point(from), self.point(to))),
        );
        lines.extend(self.label(placed.name, &node.name, tex_name));
        lines.extend(self.label(placed.caption, &node.caption, tex_formula));
        lines
    }

    fn path(&self, points: &[Point], stroke: Stroke) -> String {
        let stops: Vec<_> = points.iter().map(|point| self.point(*point)).collect();
        let curves = stops[1..].as_chunks().0.iter();
        let style = match stroke {
            Stroke::Plain => "",
            Stroke::Exact => ", dashed",
            Stroke::Interruption => ", densely dotted, thick",
        };
        let curves: String = curves
            .map(|[first, second, end]| format!(" .. controls {first} and {second} .. {end}"))
            .collect();
        format!(r"  \draw[->{style}] {}{curves};", stops[0])
    }
}

pub fn tikz(blueprint: &Blueprint) -> Export {
    let (Blueprint { nodes, arrows, clusters }, drawing) = (blueprint, arrange(blueprint));
    let points = (drawing.nodes.iter().map(|node| node.centre))
        .chain(drawing.arrows.iter().flat_map(|arrow| arrow.points.iter().copied()))
        .chain(drawing.labels().flat_map(|label| label.area.corners()));
    let bounds = Rectangle::around(points);
    let scale = (LARGEST / (2.0 * bounds.half[0].max(bounds.half[1]))).min(1.0);
    let paper = Paper { origin: bounds.corners()[0], scale };
    let shrunk = if scale < 1.0 {
        format!(" every node/.style={{scale={:.4}}},", scale.max(0.01))
    } else {
        String::new()
    };
    let mut lines = vec![format!("\\begin{{tikzpicture}}[x={UNIT}cm, y=-{UNIT}cm,{shrunk}\n{STYLES}")];
    for cluster in clusters {
        let [from, _, to, _] = cluster.area.corners().map(|corner| paper.point(corner));
        lines.push(format!(r"  \draw[thin, dotted, rounded corners] {from} rectangle {to};"));
        lines.extend(paper.label(
            Some(PlacedLabel { area: cluster.title(), leader: None }),
            &cluster.name,
            tex_name,
        ));
    }
    lines.extend(nodes.iter().zip(&drawing.nodes).flat_map(|(node, placed)| paper.node(node, placed)));
    for (arrow, placed) in arrows.iter().zip(&drawing.arrows) {
        lines.push(paper.path(&placed.points, arrow.stroke));
        lines.extend(paper.label(placed.label, &arrow.label, tex_formula));
    }
    // Loading the arrows fails right after a vertical skip, and the kern keeps them from that.
    let text = format!(
        "% Needs \\usepackage{{tikz}}. It shrinks to the page if it is larger.\n\
         \\kern0pt\\usetikzlibrary{{arrows.meta, shapes.geometric}}%\n{}\n",
        within_the_page(&(lines.join("\n") + "\n\\end{tikzpicture}"))
    );
    let fits = [0, 1].map(|axis| PAGE[axis] / (2.0 * bounds.half[axis] * UNIT));
    let is_tiny = TYPE * fits[0].min(fits[1]) < SMALLEST_TYPE;
    Export {
        warnings: foreign_letters(&text)
            .into_iter()
            .chain(size_warning(drawing.is_crowded, is_tiny))
            .collect(),
        text,
    }
}

/// `picture`, made no wider than a line and no taller than most of a page. Only TeX knows how large those are.
fn within_the_page(picture: &str) -> String {
    const TALLEST: &str = r"\ifdim\totalheight>0.9\textheight 0.9\textheight\else\totalheight\fi";
    const WIDEST: &str = r"\ifdim\width>\linewidth \linewidth\else\width\fi";
    format!("\\noindent\\resizebox*{{!}}{{{TALLEST}}}{{%\n\\resizebox{{{WIDEST}}}{{!}}{{%\n{picture}}}}}")
}

fn size_warning(is_crowded: bool, is_tiny: bool) -> Option<Finding> {
    if is_crowded {
        let message = "the picture is very large, so its labels may overlap".to_owned();
        Some(game_finding(message, "Graphviz lays out large graphs, from DOT"))
    } else if is_tiny {
        let message =
            "the picture is very large, so it is shrunk to fit a page, and its labels are small".to_owned();
        Some(game_finding(
            message,
            "it grows with the line, as on a landscape page; or move its locations closer",
        ))
    } else {
        None
    }
}
