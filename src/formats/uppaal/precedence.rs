//! Older versions of UPPAAL let `not`, `and` and `or` bind more loosely than every symbol. This finds where that matters.

use super::lexer::{Kind, tokens};
use super::parser::is_binary;
use crate::syntax::{Diagnostic, Span};

/// What has stood in one expression so far, outside its brackets.
#[derive(Clone, Copy, Default)]
struct Seen {
    not: bool,
    and: bool,
    or: bool,
    bars: bool,
}

/// The warning for the first operator in `span` of `text` that such a version groups differently.
pub fn older_reading(span: Span, text: &str) -> Option<Diagnostic> {
    let (mut seen, mut outer) = (Seen::default(), Vec::new());
    let all = tokens(&text[span.start..span.end], text).ok()?;
    let differing = all.into_iter().filter(|token| token.kind != Kind::Comment).find(|token| {
        let before = seen;
        match token.text {
            "(" | "[" => outer.push(std::mem::take(&mut seen)),
            ")" | "]" => seen = outer.pop().unwrap_or_default(),
            "," | ";" | "{" | "}" | "U" => seen = Seen::default(),
            "not" => seen.not = true,
            "or" | "imply" | "xor" => seen = Seen { or: true, ..Seen::default() },
            "and" => seen = Seen { not: false, and: true, ..seen },
            "||" => seen.bars = true,
            _ => {}
        }
        match token.text {
            "and" => before.bars,
            "||" => before.not || before.and,
            "?" => before.not || before.and || before.or,
            symbol => before.not && token.kind == Kind::Symbol && is_binary(symbol),
        }
    })?;
    let message =
        "older versions of UPPAAL group this differently, since `not`, `and` and `or` bind last there";
    Some(
        Diagnostic::warning(differing.span, message)
            .with_hint("it is read as `!`, `&&` and `||` would be; brackets settle it"),
    )
}
