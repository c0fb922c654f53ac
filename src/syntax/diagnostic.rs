//! Errors and warnings, each with its place and a hint.

use std::fmt;

use serde::Serialize;

use super::{Parsed, Positions, SourceMap, Span};
use crate::game::Game;

/// Whether a diagnostic stops the work.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// The input is refused.
    Error,
    /// The input is legal, but probably not what was meant.
    Warning,
}

/// Why an input is refused.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cause {
    Mistake,
    Limit,
    /// It may be valid, but uses what is not read.
    Unsupported,
}

/// An error or a warning about the input. One about the input as a whole stands at its start.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS), ts(optional_fields))]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it stops the work.
    pub severity: Severity,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hint: Option<String>,
    /// The line on which it starts, from 1.
    pub line: usize,
    /// The character of that line at which it starts, from 1.
    pub column: usize,
    /// Its start in the text, in UTF-16 units.
    pub from: usize,
    /// Its end in the text, in UTF-16 units.
    pub to: usize,
    #[serde(skip)]
    #[doc(hidden)]
    pub span: Option<Span>,
    #[serde(skip)]
    pub(crate) cause: Cause,
}

#[doc(hidden)]
impl Diagnostic {
    pub fn new(severity: Severity, span: Option<Span>, message: impl Into<String>) -> Self {
        let message = message.into();
        Self {
            severity,
            message,
            hint: None,
            line: 1,
            column: 1,
            from: 0,
            to: 0,
            span,
            cause: Cause::Mistake,
        }
    }

    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, Some(span), message)
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, Some(span), message)
    }

    /// An error that has no one place.
    pub fn general(message: impl Into<String>) -> Self {
        Self::new(Severity::Error, None, message)
    }

    /// The refusal of an input that has more than `limit` of `what`.
    pub fn over_limit(span: Option<Span>, limit: &str, what: &str) -> Self {
        let error = Self::new(Severity::Error, span, format!("this is past the limit of {limit} {what}"));
        Self { cause: Cause::Limit, ..error.with_hint("make the input smaller") }
    }

    /// The refusal of `what`, which is in the plural.
    pub(crate) fn unsupported(span: Span, what: &str) -> Self {
        Self { cause: Cause::Unsupported, ..Self::error(span, format!("{what} are not supported")) }
    }

    pub(crate) fn is_over_limit(&self) -> bool {
        self.cause == Cause::Limit
    }

    pub(crate) fn is_unsupported(&self) -> bool {
        self.cause == Cause::Unsupported
    }

    pub fn with_hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// Sorts `diagnostics` by place, and works out their lines and columns in `text`.
    pub fn locate(text: &str, unsorted: Vec<Self>) -> Vec<Self> {
        // A report is short, and a general sort would add its code to the page's first screen.
        let (start, mut diagnostics) = (|it: &Self| it.span.map(|span| span.start), Vec::new());
        for next in unsorted {
            diagnostics.insert(diagnostics.partition_point(|known| start(known) <= start(&next)), next);
        }
        let positions = Positions::new(text, diagnostics.iter().filter_map(|diagnostic| diagnostic.span));
        for diagnostic in &mut diagnostics {
            if let Some([start, end]) = diagnostic.span.map(|span| positions.of(span)) {
                (diagnostic.line, diagnostic.column) = (start.line, start.column);
                (diagnostic.from, diagnostic.to) = (start.utf16, end.utf16);
            }
        }
        diagnostics
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.span.is_some() {
            write!(f, "line {}, column {}: ", self.line, self.column)?;
        }
        f.write_str(&self.message)?;
        self.hint.as_ref().map_or(Ok(()), |hint| write!(f, " ({hint})"))
    }
}

/// The diagnostics of one reading. It holds a bounded number, so that no input can flood it.
#[derive(Debug, Default)]
pub struct Report {
    diagnostics: Vec<Diagnostic>,
    errors: usize,
    warnings: usize,
}

impl Report {
    /// How many errors are kept, and how many warnings.
    pub const CAPACITY: usize = 500;

    pub fn add(&mut self, diagnostic: Diagnostic) {
        let count = if diagnostic.is_error() { &mut self.errors } else { &mut self.warnings };
        *count += 1;
        if *count <= Self::CAPACITY {
            self.diagnostics.push(diagnostic);
        } else if *count == Self::CAPACITY + 1 {
            let message = format!("only the first {} problems of this kind are listed", Self::CAPACITY);
            self.diagnostics.push(Diagnostic::new(diagnostic.severity, None, message));
        }
    }

    /// Keeps the error of a failed step, so that reading can go on.
    pub fn keep<T>(&mut self, outcome: Result<T, Diagnostic>) -> Option<T> {
        outcome.map_err(|diagnostic| self.add(diagnostic)).ok()
    }

    pub fn error_count(&self) -> usize {
        self.errors
    }

    pub fn is_full(&self) -> bool {
        self.errors > Self::CAPACITY
    }

    pub fn into_diagnostics(self) -> Vec<Diagnostic> {
        self.diagnostics
    }

    /// The game, unless there was an error.
    pub fn conclude(mut self, game: Game, map: SourceMap) -> Result<Parsed, Vec<Diagnostic>> {
        if game.locations.is_empty() && self.errors == 0 {
            let hint = "declare some, as in `min Start` and `target Done`";
            self.add(Diagnostic::general("the game has no locations").with_hint(hint));
        }
        if self.errors > 0 {
            Err(self.diagnostics)
        } else {
            Ok(Parsed { game, map, warnings: self.diagnostics })
        }
    }
}

/// The candidate that `word` is most likely a slip for.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // Edit distance is quadratic, and nobody types a longer name by hand.
    const LONGEST: usize = 64;
    if word.len() > LONGEST {
        return None;
    }
    let (word, slack) = (word.to_ascii_lowercase(), 1 + word.chars().count() / 3);
    (candidates.into_iter())
        .filter(|candidate| candidate.len() <= LONGEST)
        .map(|candidate| (strsim::osa_distance(&word, &candidate.to_ascii_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= slack)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate)
}

/// The start of a user's text, short enough to quote in a message.
pub fn shortened(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
