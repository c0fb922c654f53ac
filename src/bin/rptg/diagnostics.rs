//! Shows diagnostics on standard error, each with its line of source.

use std::io::{self, IsTerminal, Write};

use annotate_snippets::{Level, Renderer, Snippet};
use rptg::Diagnostic;
use rptg::syntax::{Span, lines};

use crate::files::Source;

/// How many bytes of a line are shown on each side of a diagnostic's start.
const CONTEXT: usize = 160;

/// Users' text without the characters that a terminal would obey.
pub fn harmless(text: &str) -> String {
    text.replace('\t', " ").replace(char::is_control, "\u{fffd}")
}

pub fn show(source: &Source, diagnostics: &[Diagnostic]) {
    let is_coloured = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    let renderer = if is_coloured { Renderer::styled() } else { Renderer::plain() }.term_width(8 * CONTEXT);
    for diagnostic in diagnostics {
        let level = if diagnostic.is_error() { Level::Error } else { Level::Warning };
        let (title, hint, name) = (
            harmless(&diagnostic.message),
            diagnostic.hint.as_deref().map(harmless),
            harmless(&source.name()),
        );
        let place = format!("at {name}:{}:{}", diagnostic.line, diagnostic.column);
        let excerpt = diagnostic.span.map(|span| excerpt(&source.text, span));
        let line = excerpt.as_ref().map(|parts| parts.concat()).unwrap_or_default();
        let mut message = level.title(&title);
        if let Some([before, marked, _]) = &excerpt {
            let mark = level.span(before.len()..before.len() + marked.len());
            let snippet = Snippet::source(&line).line_start(diagnostic.line).annotation(mark);
            // The renderer counts columns itself, which is right only if the line's start is shown.
            let is_whole = before.chars().count() + 1 == diagnostic.column;
            message = if is_whole {
                message.snippet(snippet.origin(&name))
            } else {
                message.snippet(snippet).footer(Level::Note.title(&place))
            };
        }
        let message = message.footers(hint.as_deref().map(|hint| Level::Help.title(hint)));
        // Nothing is left to do if standard error is closed.
        let _ = writeln!(io::stderr(), "{}\n", renderer.render(message));
    }
}

/// What stands before the span on its line, the span, and what follows it.
fn excerpt(text: &str, Span { start, end }: Span) -> [String; 3] {
    let before = lines(&text[text.ceil_char_boundary(start.saturating_sub(CONTEXT))..start])
        .last()
        .unwrap_or_default();
    let rest = lines(&text[start..text.floor_char_boundary(start + CONTEXT)]).next().unwrap_or_default();
    let (marked, after) = rest.split_at((end - start).min(rest.len()));
    [before, if marked.is_empty() { " " } else { marked }, after].map(harmless)
}
