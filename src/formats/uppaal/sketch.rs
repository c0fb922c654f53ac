//! What a drawing of a template needs beyond its process: the labels as they are written, and where edges and labels lie.

use super::lexer::one_line;
use super::tree::{Edge, Template, extent};
use crate::drawing::Point;
use crate::formats::pixels;
use crate::syntax::Span;

#[derive(Debug)]
pub struct Sketch {
    /// For each location, its invariant.
    pub invariants: Vec<String>,
    pub edges: Vec<SketchedEdge>,
    /// Where the comments on each location can stand, and those on each edge.
    pub marks: [Vec<[Span; 2]>; 2],
}

#[derive(Debug)]
pub struct SketchedEdge {
    pub labels: Vec<String>,
    /// The upper left one of its labels.
    pub corner: Option<Point>,
    pub bends: Vec<Point>,
}

impl Sketch {
    pub(super) fn of(template: &Template<'_>, text: &str) -> Self {
        let line = |span: Span| one_line(&text[span.start..span.end]);
        let label = |&(kind, span): &(&str, Span)| match kind {
            "assignment" => crate::formats::labels::with_assignment_signs(&line(span)),
            _ => line(span),
        };
        let edge = |edge: &Edge<'_>| SketchedEdge {
            labels: edge.labels.iter().map(label).collect(),
            corner: edge.marks.label.as_ref().map(pixels),
            bends: edge.marks.points.iter().map(pixels).collect(),
        };
        Self {
            invariants: template
                .states
                .iter()
                .map(|state| extent(&state.invariant).map(line).unwrap_or_default())
                .collect(),
            edges: template.edges.iter().map(edge).collect(),
            marks: [
                template.states.iter().map(|it| it.marks.spans).collect(),
                template.edges.iter().map(|it| it.marks.spans).collect(),
            ],
        }
    }
}
