//! The settings of the editor's text, and the edits that change them: statements in `.ptg`, and comments in XTA.
//!
//! None of this reads the model, so a slider need never wait for that.

use serde::Serialize;

use super::outline::{Range, ranges};
use crate::formats::uppaal::{self, PREFIX, is_xta};
use crate::game::Semantics;
use crate::number::Rational;
use crate::syntax::{self, Cursor, Span, WrittenSetting, edited, is_blank};

/// What the reader will make of the settings.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct SettingsView {
    pub title: Option<String>,
    /// `None` if it is wrong, or is an expression, whose value only the whole text gives.
    pub delta: Option<Rational>,
    /// δ as it is written, unless that is a number.
    pub delta_expression: Option<String>,
    /// `None` if it is wrong.
    pub semantics: Option<Semantics>,
    /// The query or the number that was chosen, and the cost, as they are written.
    pub ask: Option<String>,
    pub cost: Option<String>,
    /// Where the comments that choose those stand.
    pub choices: Vec<Range>,
}

/// An edit of the text. Its places are in UTF-16 units.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Change {
    pub from: usize,
    pub to: usize,
    pub insert: String,
}

/// The settings of one text.
struct Settings<'a> {
    text: &'a str,
    is_xta: bool,
    all: Vec<WrittenSetting>,
}

impl<'a> Settings<'a> {
    fn of(text: &'a str) -> Self {
        let is_xta = is_xta(text);
        let all = if is_xta { uppaal::written_settings(text) } else { syntax::written_settings(text) };
        Self { text, is_xta, all }
    }

    fn with_keys(&self, keys: &[&str]) -> impl Iterator<Item = &WrittenSetting> {
        self.all.iter().filter(|setting| keys.contains(&setting.key))
    }

    /// Of several comments the last counts. A second statement is an error.
    fn counting(&self, keys: &[&str]) -> Option<&WrittenSetting> {
        let mut candidates = self.with_keys(keys);
        if self.is_xta { candidates.last() } else { candidates.next() }
    }

    fn value(&self, setting: &WrittenSetting) -> &'a str {
        &self.text[setting.value.start..setting.value.end]
    }

    fn number(&self, setting: &WrittenSetting) -> Option<Rational> {
        let mut cursor = Cursor::new(self.value(setting), self.text);
        let number = cursor.number().ok()?;
        (cursor.is_done() && !number.is_negative()).then_some(number)
    }

    fn name(&self, setting: &WrittenSetting) -> Option<String> {
        let mut cursor = Cursor::new(self.value(setting), self.text);
        let name = cursor.name("a name").ok()?;
        cursor.is_done().then(|| name.into_owned())
    }

    fn semantics(&self, setting: &WrittenSetting) -> Option<Semantics> {
        self.name(setting)?.parse().ok()
    }

    /// The setting, with its line if it has that to itself.
    fn with_line(&self, WrittenSetting { whole, .. }: &WrittenSetting) -> Span {
        let starts_line = whole.start == 0 || self.text[..whole.start].ends_with('\n');
        let has_line = starts_line && self.text[whole.end..].starts_with('\n');
        Span { start: whole.start, end: whole.end + usize::from(has_line) }
    }

    fn line(&self, key: &str, value: &str) -> String {
        if self.is_xta { format!("// {PREFIX} {key} {value}\n") } else { format!("{key} {value}\n") }
    }

    /// The start of the first line after the title, δ and the comments that open the text.
    fn after_heading(&self) -> usize {
        let mut start = 0;
        for line in self.text.split_inclusive('\n').take(50) {
            let code = line.trim_start_matches(is_blank);
            let code_start = Span::of(code, self.text).start;
            let is_comment = code.starts_with("//") || code.starts_with('#');
            let is_statement = !self.is_xta && self.all.iter().any(|it| it.whole.start == code_start);
            if !(is_comment || is_statement) || !line.ends_with('\n') {
                break;
            }
            start += line.len();
        }
        start
    }
}

pub fn settings(text: &str) -> SettingsView {
    let settings = Settings::of(text);
    let written = |setting: &WrittenSetting| settings.value(setting).to_owned();
    let delta_setting = settings.counting(&["delta"]);
    let delta = delta_setting.map_or(Some(Rational::ZERO), |setting| settings.number(setting));
    let semantics = settings.counting(&["semantics"]);
    let ask = settings.counting(&["ask", "target"]).filter(|setting| setting.key == "ask");
    let choices: Vec<Span> = settings.with_keys(&["ask", "target", "cost"]).map(|it| it.whole).collect();
    let range = ranges(text, choices.clone());
    SettingsView {
        title: settings.counting(&["title"]).and_then(|setting| settings.name(setting)),
        delta_expression: if delta.is_none() { delta_setting.map(written) } else { None },
        delta,
        semantics: semantics.map_or(Some(Semantics::default()), |setting| settings.semantics(setting)),
        ask: ask.map(written),
        cost: settings.counting(&["cost"]).map(written),
        choices: choices.into_iter().map(range).collect(),
    }
}

/// What stays the same in `text` as its δ and its semantics change from one right value to another.
pub fn without_settings(text: &str) -> String {
    let settings = Settings::of(text);
    let is_right = |setting: &&WrittenSetting| match setting.key {
        "delta" => settings.number(setting).is_some(),
        "semantics" => settings.semantics(setting).is_some(),
        _ => false,
    };
    let removals = settings.all.iter().filter(is_right).map(|it| (settings.with_line(it), String::new()));
    edited(text, removals.collect())
}

/// The edit that gives the setting `key` this value, where it stands or else near the top.
pub fn set(text: &str, key: &str, value: &str) -> Vec<Change> {
    let settings = Settings::of(text);
    let edit = match settings.counting(&[key]) {
        Some(old) if text[..old.value.start].ends_with([' ', '\t', '=']) => (old.value, value.to_owned()),
        Some(old) => (old.value, format!(" {value}")),
        None => {
            let start = settings.after_heading();
            (Span { start, end: start }, settings.line(key, value))
        }
    };
    changes(text, vec![edit])
}

/// The edits that make XTA text ask this query or goal, and for this cost. `None` leaves a choice, and `""` takes it back.
pub fn choose(text: &str, ask: Option<&str>, cost: Option<&str>) -> Vec<Change> {
    let settings = Settings::of(text);
    let ask = ask.map(uppaal::query_for);
    let mut edits = Vec::new();
    let mut lines = String::new();
    for (keys, choice) in [(&["ask", "target"][..], ask.as_deref()), (&["cost"], cost)] {
        let Some(value) = choice else { continue };
        edits.extend(settings.with_keys(keys).map(|old| (settings.with_line(old), String::new())));
        if !value.is_empty() {
            lines += &settings.line(keys[0], value);
        }
    }
    if !lines.is_empty() && !edited(text, edits.clone()).ends_with('\n') {
        lines.insert(0, '\n');
    }
    edits.push((Span { start: text.len(), end: text.len() }, lines));
    changes(text, edits)
}

fn changes(text: &str, edits: Vec<(Span, String)>) -> Vec<Change> {
    let range = ranges(text, edits.iter().map(|(span, _)| *span).collect());
    let change = |(span, insert): (Span, String)| {
        let [from, to] = range(span);
        Change { from, to, insert }
    };
    edits.into_iter().map(change).collect()
}

/// A comment that says how a location or an edge is drawn or played.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct MarkComment {
    pub range: Range,
    pub clauses: Vec<(&'static str, Range)>,
}

/// Those in a stretch of XTA text.
pub fn mark_comments(text: &str) -> Vec<MarkComment> {
    let comments = uppaal::written_marks(text);
    let clause_spans = comments.iter().flat_map(|it| &it.clauses).map(|(_, span)| *span);
    let range = ranges(text, comments.iter().map(|it| it.span).chain(clause_spans).collect());
    let located = comments.iter().map(|comment| MarkComment {
        range: range(comment.span),
        clauses: comment.clauses.iter().map(|(keyword, span)| (*keyword, range(*span))).collect(),
    });
    located.collect()
}
