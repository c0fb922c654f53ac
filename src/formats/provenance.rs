//! The comment that says which plays of a network an unfolded game holds.

use crate::game::{Game, Semantics};
use crate::number::Rational;
use crate::syntax::{Diagnostic, Span};

const DELTA_LEAD: &str =
    "# Unfolded from a network: this has only what a play from the start can reach with δ up to ";
const SEMANTICS_LEAD: &str = "# It was unfolded under the semantics ";

/// What a game was unfolded for. Beyond that it may lack moves, so that its values are not the network's.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Provenance {
    pub delta: Rational,
    /// Older files do not say.
    pub semantics: Option<Semantics>,
}

impl Provenance {
    /// That of `game`, which has just been unfolded.
    pub fn of(game: &Game) -> Self {
        Self { delta: game.delta.clone(), semantics: Some(game.semantics) }
    }

    pub fn comment(&self) -> String {
        let semantics = self.semantics.map(|semantics| format!("{SEMANTICS_LEAD}{semantics}.\n"));
        format!("{DELTA_LEAD}{}.\n{}", self.delta, semantics.unwrap_or_default())
    }

    /// What the comment in `text` says, and where its first line is.
    pub fn read(text: &str) -> Option<(Self, Span)> {
        let (delta, span) = value_after(DELTA_LEAD, text)?;
        let semantics = value_after(SEMANTICS_LEAD, text).and_then(|(name, _)| name.parse().ok());
        Some((Self { delta: delta.parse().ok()?, semantics }, span))
    }

    /// Whether the values of `game` from its start are still the network's. At δ = 0 the semantics agree.
    pub fn covers(&self, game: &Game) -> bool {
        let has_same_semantics = self.semantics.is_none_or(|semantics| semantics == game.semantics);
        game.delta <= self.delta && (has_same_semantics || game.delta.is_zero())
    }

    /// Such as "δ up to 1/10, under excess semantics".
    pub fn scope(&self) -> String {
        match self.semantics {
            _ if self.delta.is_zero() => "δ = 0".to_owned(),
            Some(semantics) => format!("δ up to {}, under {semantics} semantics", self.delta),
            None => format!("δ up to {}", self.delta),
        }
    }

    /// A warning, if `game` was read from the `text` of an unfolded game, and is now asked more than it was unfolded for.
    pub fn warning(text: &str, game: &Game) -> Option<Diagnostic> {
        let (provenance, span) = Self::read(text)?;
        if provenance.covers(game) {
            return None;
        }
        let message = format!(
            "this game was unfolded only for {}, so its values may not be those of its model",
            provenance.scope()
        );
        let warning = Diagnostic::warning(span, message);
        Some(warning.with_hint("set δ and the semantics in the model, and unfold that again"))
    }
}

/// The rest of the first line that starts with `lead`, without its full stop; and that line's place.
fn value_after<'a>(lead: &str, text: &'a str) -> Option<(&'a str, Span)> {
    let is_at_line_start = |start: usize| start == 0 || text[..start].ends_with(['\n', '\r', '\u{feff}']);
    let (start, _) = text.match_indices(lead).find(|(start, _)| is_at_line_start(*start))?;
    let line = text[start..].split(['\n', '\r']).next()?;
    let value = line[lead.len()..].trim_end().strip_suffix('.')?;
    Some((value, Span { start, end: start + line.len() }))
}
