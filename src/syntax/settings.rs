//! Finds the settings of a text without reading the rest of it, which may be long or have errors.

use super::parser::is_edge;
use super::{Cursor, Span, is_blank, lines};
use crate::game::Relation;

/// Each keyword of a setting, with the setting's name.
const KEYWORDS: [(&str, &str); 4] =
    [("title", "title"), ("delta", "delta"), ("δ", "delta"), ("semantics", "semantics")];

/// A setting as it stands in a text, right or wrong.
#[derive(Debug, Clone, Copy)]
pub struct WrittenSetting {
    pub key: &'static str,
    /// Its statement or its comment.
    pub whole: Span,
    /// What follows its keyword. It may be empty.
    pub value: Span,
}

/// The statements `title`, `delta` and `semantics`, in their order.
pub fn written_settings(text: &str) -> Vec<WrittenSetting> {
    let may_be_setting = |first: char| !first.is_ascii() || "dDsStT".contains(first);
    lines(text)
        .filter(|line| line.trim_start_matches(is_blank).starts_with(may_be_setting))
        .filter_map(|line| setting(Cursor::new(line, text)))
        .collect()
}

fn setting(mut cursor: Cursor<'_>) -> Option<WrittenSetting> {
    if is_edge(&cursor) {
        return None;
    }
    let (_, key) = KEYWORDS.into_iter().find(|(keyword, _)| cursor.is_at(keyword))?;
    let keyword = cursor.span();
    cursor.advance();
    cursor.eat_relation(Relation::Equal);
    let start = if cursor.is_done() { cursor.previous.end } else { cursor.span().start };
    while !cursor.is_done() {
        cursor.advance();
    }
    let value = Span { start, end: cursor.previous.end };
    Some(WrittenSetting { key, whole: keyword.through(value), value })
}
