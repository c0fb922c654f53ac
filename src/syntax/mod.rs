//! The `.ptg` language: text to game and back, with diagnostics.

mod clauses;
mod cursor;
mod diagnostic;
mod lexer;
mod lint;
mod parser;
mod printer;
mod source;

pub use cursor::Cursor;
pub use diagnostic::{Diagnostic, Report, Severity, nearest, shortened};
pub use lexer::{CONTROL_CHARACTER, is_blank};
pub use lint::{dead_edge, lint};
pub use parser::{parse, past_limit};
pub use printer::{Notation, edge_clauses, guard_text, print, quoted_name, target_cost_text, with_settings};
pub use source::{Parsed, Positions, SourceMap, Span, Statement, lines};

/// The most bytes that an input may have.
pub const MAX_TEXT_BYTES: usize = 16 << 20;
/// The deepest that brackets or elements may nest.
pub const MAX_NESTING: usize = 64;
