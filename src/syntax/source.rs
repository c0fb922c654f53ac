//! Places in the text, and which part of the game each one declares.

use super::{Diagnostic, Severity};
use crate::game::{Finding, Game, Subject};
use crate::number::Rational;

/// A range of bytes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn through(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }

    /// The span of `part`, which must be a slice of `text`.
    pub fn of(part: &str, text: &str) -> Self {
        let (inner, outer) = (part.as_bytes().as_ptr_range(), text.as_bytes().as_ptr_range());
        debug_assert!(outer.start <= inner.start && inner.end <= outer.end, "the part lies outside the text");
        let start = part.as_ptr().addr() - text.as_ptr().addr();
        Self { start, end: start + part.len() }
    }
}

impl From<std::ops::Range<usize>> for Span {
    fn from(range: std::ops::Range<usize>) -> Self {
        Self { start: range.start, end: range.end }
    }
}

/// Where a statement and its parts stand.
#[derive(Debug, Clone, Default)]
pub struct Statement {
    pub span: Span,
    /// A location's keyword and name, or an edge's two ends.
    pub head: [Span; 2],
    /// Each clause, under its usual keyword.
    pub clauses: Vec<(&'static str, Span)>,
}

impl Statement {
    /// A statement of another format, whose parts are not told apart.
    pub fn whole(span: Span) -> Self {
        Self { span, head: [span; 2], clauses: Vec::new() }
    }
}

/// A named number that can be given another value.
#[derive(Debug, Clone)]
pub struct Constant {
    pub name: String,
    pub value: Rational,
    /// The expression that defines it.
    pub span: Span,
    /// Whether that names other constants.
    pub is_derived: bool,
}

/// `text` with each span replaced. They must not overlap.
pub fn edited(text: &str, mut changes: Vec<(Span, String)>) -> String {
    changes.sort_by_key(|(span, _)| (span.start, span.end));
    let (mut result, mut done) = (String::new(), 0);
    for (span, replacement) in changes {
        result.extend([&text[done..span.start], &replacement]);
        done = span.end;
    }
    result + &text[done..]
}

#[derive(Debug, Clone, Default)]
pub struct SourceMap {
    pub constants: Vec<Constant>,
    pub locations: Vec<Statement>,
    pub edges: Vec<Statement>,
    /// `title`, `delta`, `semantics` and `clock`, each with its whole statement.
    pub settings: Vec<(&'static str, Span)>,
}

impl SourceMap {
    pub fn setting(&self, keyword: &str) -> Option<Span> {
        self.settings.iter().find(|(name, _)| *name == keyword).map(|(_, span)| *span)
    }

    pub fn diagnose(&self, severity: Severity, finding: Finding) -> Diagnostic {
        let span = match finding.subject {
            Subject::Game => None,
            Subject::Clocks => self.setting("clock"),
            Subject::Location(id) => self.locations.get(id.0).map(|statement| statement.head[1]),
            Subject::Edge(id) => self.edges.get(id.0).map(|statement| statement.span),
        };
        Diagnostic::new(severity, span, finding.message).with_hint(finding.hint)
    }
}

/// A game that was read without error.
#[derive(Debug, Clone)]
pub struct Parsed {
    pub game: Game,
    pub map: SourceMap,
    pub warnings: Vec<Diagnostic>,
}

fn is_line_end(character: char) -> bool {
    matches!(character, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// The lines of `text`, whatever system ended them. A `\r\n` leaves an empty one between its halves.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_line_end)
}

/// A place as people and editors count it.
#[derive(Debug, Clone, Copy)]
pub struct Position {
    pub line: usize,
    /// In characters, from 1.
    pub column: usize,
    /// From the start of the text, in the UTF-16 units that JavaScript counts.
    pub utf16: usize,
}

/// Turns byte offsets into positions, in one pass over the text however many there are.
pub struct Positions(Vec<(usize, Position)>);

impl Positions {
    pub fn new(text: &str, spans: impl IntoIterator<Item = Span>) -> Self {
        let mut offsets: Vec<usize> = spans.into_iter().flat_map(|span| [span.start, span.end]).collect();
        offsets.sort_unstable();
        let mut characters = text.char_indices().peekable();
        let mut position = Position { line: 1, column: 1, utf16: 0 };
        let locate = |offset: usize| {
            while let Some((index, character)) = characters.next_if(|(index, _)| *index < offset) {
                position.utf16 += character.len_utf16();
                if is_line_end(character) && !text[index..].starts_with("\r\n") {
                    (position.line, position.column) = (position.line + 1, 1);
                } else if character != '\u{feff}' {
                    position.column += 1;
                }
            }
            (offset, position)
        };
        Self(offsets.into_iter().map(locate).collect())
    }

    /// The ends of `span`, which must be one of those given to [`Self::new`].
    pub fn of(&self, span: Span) -> [Position; 2] {
        [span.start, span.end].map(|offset| {
            let (found, position) = self.0[self.0.partition_point(|(known, _)| *known < offset)];
            debug_assert!(found == offset, "the span was not located");
            position
        })
    }
}
