//! What UPPAAL has no words for, kept in comments that start with `rptg:`.

use super::lexer::{Kind, Token, tokens};
use super::tree::Marks;
use crate::game::Semantics;
use crate::number::Rational;
use crate::syntax::{Cursor, Diagnostic, Span, Statement, WrittenSetting, is_blank, nearest};

pub const PREFIX: &str = "rptg:";
/// The keys that are about the whole model, and those that are about the location or the edge before them.
const SETTINGS: [&str; 8] = ["title", "delta", "semantics", "query", "ask", "target", "cost", "turn-based"];
const MARKS: [&str; 5] = ["at", "max", "via", "label", "exact"];

/// What is to be answered in place of the model's first query.
#[derive(Debug, Clone, Copy)]
pub enum Choice {
    /// A query, or its number.
    Query(Span),
    /// Locations, with commas between them.
    Targets(Span),
}

/// Where a key is given twice, the later counts; but queries add up.
#[derive(Debug, Default)]
pub struct Settings {
    pub title: Option<String>,
    pub delta: Rational,
    pub semantics: Semantics,
    pub is_turn_based: bool,
    pub queries: Vec<Span>,
    pub choice: Option<Choice>,
    pub cost: Option<Span>,
    /// Each key that was given, with its comment.
    pub comments: Vec<(&'static str, Span)>,
}

/// What a comment says, without its marks.
pub fn content(comment: &str) -> &str {
    comment.strip_prefix("//").unwrap_or_else(|| &comment[2..comment.len() - 2]).trim_matches(is_blank)
}

/// What follows the prefix, if this is a comment of ours.
fn ours<'a>(token: &Token<'a>) -> Option<&'a str> {
    Some(
        content(Some(token).filter(|it| it.kind == Kind::Comment)?.text)
            .strip_prefix(PREFIX)?
            .trim_start_matches(is_blank),
    )
}

fn key_of(content: &str) -> (&str, &str) {
    let (key, rest) =
        content.split_at(content.find(|it: char| !it.is_alphabetic() && it != '-').unwrap_or(content.len()));
    (key, rest.trim_start_matches(is_blank))
}

/// Whether the comment is about the location or the edge before it.
pub fn is_mark(token: &Token<'_>) -> bool {
    ours(token).is_some_and(|content| MARKS.contains(&key_of(content).0))
}

/// The tokens of `text`, up to its first character that starts none.
fn readable_tokens(text: &str) -> Vec<Token<'_>> {
    let before = |error: Diagnostic| tokens(&text[..error.span.map_or(0, |span| span.start)], text);
    tokens(text, text).or_else(before).unwrap_or_default()
}

/// The comments of `text` that are settings, in their order. The model may have errors.
pub fn written_settings(text: &str) -> Vec<WrittenSetting> {
    let setting = |token: &Token<'_>| {
        let (word, rest) = key_of(ours(token)?);
        let key = SETTINGS.into_iter().find(|key| *key == word)?;
        Some(WrittenSetting { key, whole: token.span, value: Span::of(rest, text) })
    };
    readable_tokens(text).iter().filter_map(setting).collect()
}

/// The comments of `text` that are about a location or an edge, each with its clauses.
pub fn written_marks(text: &str) -> Vec<Statement> {
    let statement = |token: &Token<'_>| {
        let mut cursor = Cursor::new(ours(token)?, text);
        let mut clauses: Vec<(&'static str, Span)> = Vec::new();
        while !cursor.is_done() {
            match (MARKS.into_iter().find(|mark| cursor.is_at(mark)), clauses.last_mut()) {
                (Some(keyword), _) => clauses.push((keyword, cursor.span())),
                (None, Some((_, span))) => *span = span.through(cursor.span()),
                (None, None) => return None,
            }
            cursor.advance();
        }
        Some(Statement { clauses, ..Statement::whole(token.span) })
    };
    readable_tokens(text).iter().filter(|token| is_mark(token)).filter_map(statement).collect()
}

/// `typed`, if it is a query, the number of one or nothing; or else the query that has it as the controller's goal.
pub fn query_for(typed: &str) -> String {
    const QUERIES: [&str; 12] = [
        "strategy ",
        "control : ",
        "control_t ",
        "minE ",
        "maxE ",
        "Pr ",
        "sup : ",
        "inf : ",
        "E < > ",
        "E [ ] ",
        "A < > ",
        "A [ ] ",
    ];
    let words = readable_tokens(typed);
    let opening: String = words.iter().take(3).flat_map(|word| [word.text, " "]).collect();
    let is_number = matches!(words[..], [Token { kind: Kind::Number, .. }]);
    if typed.is_empty() || is_number || QUERIES.iter().any(|start| opening.starts_with(start)) {
        typed.to_owned()
    } else {
        format!("control: A<> {typed}")
    }
}

impl Settings {
    /// Takes in a comment of `text`, and tells whether it was a setting.
    pub fn read(&mut self, token: &Token<'_>, text: &str) -> Result<bool, Diagnostic> {
        let Some((word, rest)) = ours(token).filter(|_| !is_mark(token)).map(key_of) else {
            return Ok(false);
        };
        let key = SETTINGS.into_iter().find(|key| *key == word).ok_or_else(|| {
            let all = SETTINGS.into_iter().chain(MARKS);
            let hint = nearest(word, all.clone()).map_or_else(
                || format!("it can say `{}`", all.collect::<Vec<_>>().join("`, `")),
                |guess| format!("did you mean `{guess}`?"),
            );
            Diagnostic::error(token.span, "this comment is for rptg, which does not understand it")
                .with_hint(hint)
        })?;
        let (span, cursor) = (Span::of(rest, text), &mut Cursor::new(rest, text));
        match key {
            "title" => self.title = Some(cursor.name("a title in quotes")?.into_owned()),
            "delta" => self.delta = cursor.number()?,
            "semantics" => {
                let named = cursor.name("`excess` or `conservative`")?.parse();
                self.semantics = named
                    .map_err(|hint: &str| Diagnostic::error(span, "unknown semantics").with_hint(hint))?;
            }
            "query" => self.queries.push(span),
            "ask" => self.choice = Some(Choice::Query(span)),
            "target" => self.choice = Some(Choice::Targets(span)),
            "cost" => self.cost = Some(span),
            _ => self.is_turn_based = true,
        }
        if !matches!(key, "query" | "ask" | "target" | "cost") {
            cursor.finish("one setting a comment")?;
        }
        if self.delta.is_negative() {
            return Err(Diagnostic::error(span, "delta cannot be negative"));
        }
        self.comments.push((key, token.span));
        Ok(true)
    }
}

impl Marks {
    /// Takes in a comment of `text` that follows a location, or else an edge.
    pub fn read(&mut self, token: &Token<'_>, text: &str, is_location: bool) -> Result<(), Diagnostic> {
        const EXAMPLE: &str = "a location takes `at (40, 80)` and `max`, and an edge `via (40, 80) (90, 80)`, `label (50, 60)` and `exact`";
        self.comments.push(token.span);
        let Some(content) = ours(token) else { return Ok(()) };
        let (cursor, [points, flag]) =
            (&mut Cursor::new(content, text), if is_location { ["at", "max"] } else { ["via", "exact"] });
        let point = |cursor: &mut Cursor<'_>| {
            cursor.expect("(", EXAMPLE)?;
            let across = cursor.number()?;
            cursor.expect(",", EXAMPLE)?;
            let down = cursor.number()?;
            cursor.expect(")", EXAMPLE).map(|_| (across, down))
        };
        while !cursor.is_done() {
            if cursor.eat(flag) {
                self.is_flagged = true;
            } else if !is_location && cursor.eat("label") {
                self.label = Some(point(cursor)?);
            } else {
                cursor.expect(points, EXAMPLE)?;
                while cursor.is_at("(") {
                    self.points.push(point(cursor)?);
                }
            }
        }
        Ok(())
    }
}
