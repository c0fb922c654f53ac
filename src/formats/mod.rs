//! Games and values in other formats, coming in and going out.

mod cells;
mod decode;
mod dot;
mod labels;
mod latex;
pub mod link;
pub mod parreaux;
mod provenance;
mod tables;
mod tex;
mod tikz;
pub mod uppaal;

pub use cells::{Clocks, Condition, Formula, Spelling};
pub use decode::{Decoded, decode};
pub use dot::dot;
pub use labels::{
    blueprint, edge_caption, edge_label, location_caption, location_figure, pixels, setting_text, stroke,
};
pub use latex::{cases, surface_cases};
pub use provenance::Provenance;
pub use tables::{RuleRow, cell_rules_csv, strategy_csv, surfaces_csv, values_csv};
pub use tex::{foreign_letters, tex_name, tex_number, tex_variable};
pub use tikz::tikz;

use crate::game::{Finding, Subject};
use crate::syntax::{Diagnostic, MAX_TEXT_BYTES, is_blank};

/// The formats that can be read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Ptg,
    Xml,
    Xta,
    Parreaux,
}

impl Dialect {
    /// Tells by the content: no `.ptg` text starts with `<`, or has a line that says only `States`.
    pub fn of(text: &str) -> Self {
        if text.trim_start_matches(is_blank).starts_with('<') {
            Self::Xml
        } else if uppaal::is_xta(text) {
            Self::Xta
        } else if parreaux::is_recognised(text) {
            Self::Parreaux
        } else {
            Self::Ptg
        }
    }
}

/// Refuses a text that is past the limit on size.
pub fn check_length(bytes: usize) -> Result<(), Diagnostic> {
    if bytes > MAX_TEXT_BYTES { Err(Diagnostic::over_limit(None, "16 MiB", "of text")) } else { Ok(()) }
}

/// A game in another format, with what that format could not say.
pub struct Export {
    pub text: String,
    pub warnings: Vec<Finding>,
}

fn game_finding(message: String, hint: &str) -> Finding {
    Finding::new(Subject::Game, message, hint)
}
