//! XTA text that remembers where each of its parts came from. An XML model is read by writing it as such a text.

use crate::syntax::{Diagnostic, Report, Span};

#[derive(Debug, Clone, Copy)]
enum Origin {
    /// The same bytes stand at this offset.
    Copy(usize),
    /// It stands for what is there.
    For(Span),
    /// It is not from the source, but from the user's options.
    Outside,
}

#[derive(Debug, Clone, Default)]
pub struct Transcript {
    pub text: String,
    /// What was odd in the source, with its place in `text`.
    pub warnings: Vec<Diagnostic>,
    /// Each with the offset in `text` from which it holds.
    origins: Vec<(usize, Origin)>,
}

impl Transcript {
    fn push(&mut self, text: &str, origin: Origin) {
        if !text.is_empty() {
            self.origins.push((self.text.len(), origin));
            self.text.push_str(text);
        }
    }

    /// Adds `part`, which must be a slice of `source`.
    pub fn copy(&mut self, part: &str, source: &str) {
        self.push(part, Origin::Copy(Span::of(part, source).start));
    }

    /// Adds `text`, which stands for `span` of the source.
    pub fn write(&mut self, text: &str, span: Span) {
        self.push(text, Origin::For(span));
    }

    /// Warns of all that has been added from the offset `start` on.
    pub fn warn(&mut self, start: usize, message: &str, hint: &str) {
        if self.warnings.len() < Report::CAPACITY {
            self.warnings.push(Diagnostic::warning((start..self.text.len()).into(), message).with_hint(hint));
        }
    }

    pub fn add_outside(&mut self, text: &str) {
        self.push(text, Origin::Outside);
    }

    fn index_at(&self, offset: usize) -> usize {
        self.origins.partition_point(|(start, _)| *start <= offset).saturating_sub(1)
    }

    /// Adds `span` of another transcript of the same source.
    pub fn append(&mut self, other: &Self, span: Span) {
        let mut start = span.start;
        for index in other.index_at(start)..other.origins.len() {
            let (from, origin) = other.origins[index];
            let end = other.origins.get(index + 1).map_or(span.end, |(next, _)| span.end.min(*next));
            self.push(
                &other.text[start..end],
                if let Origin::Copy(at) = origin { Origin::Copy(at + start - from) } else { origin },
            );
            start = end;
            if start == span.end {
                break;
            }
        }
    }

    /// Where `span` of this text stands in the source, if anywhere.
    pub fn place(&self, span: Span) -> Option<Span> {
        let ends = |inside: usize, offset: usize| match *self.origins.get(self.index_at(inside))? {
            (from, Origin::Copy(at)) => Some(Span::from(at + offset - from..at + offset - from)),
            (_, Origin::For(span)) => Some(span),
            (_, Origin::Outside) => None,
        };
        let start = ends(span.start, span.start).filter(|_| span != Span::default())?.start;
        let end = ends(span.end.saturating_sub(1).max(span.start), span.end).map_or(start, |it| it.end);
        Some((start..end.max(start)).into())
    }

    /// A diagnostic about this text, as one about the source.
    pub fn relocated(&self, diagnostic: Diagnostic) -> Diagnostic {
        Diagnostic { span: diagnostic.span.and_then(|span| self.place(span)), ..diagnostic }
    }
}
