//! What a drawing of a template needs beyond its process: the labels as they are written, and the bends of its edges.

use super::lexer::one_line;
use super::tree::{Template, extent};
use crate::number::Rational;
use crate::syntax::Span;

#[derive(Debug)]
pub struct Sketch {
    /// For each location, its invariant.
    pub invariants: Vec<String>,
    /// For each edge, its labels.
    pub labels: Vec<Vec<String>>,
    pub bends: Vec<Vec<(Rational, Rational)>>,
}

impl Sketch {
    pub(super) fn of(template: &Template<'_>, text: &str) -> Self {
        let line = |span: Span| one_line(&text[span.start..span.end]);
        Self {
            invariants: template
                .states
                .iter()
                .map(|state| extent(&state.invariant).map(line).unwrap_or_default())
                .collect(),
            labels: template
                .edges
                .iter()
                .map(|edge| edge.labels.iter().map(|(_, span)| line(*span)).collect())
                .collect(),
            bends: template.edges.iter().map(|edge| edge.marks.points.clone()).collect(),
        }
    }
}
