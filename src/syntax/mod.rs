//! The `.ptg` language: text to game and back, with diagnostics.

mod clauses;
mod cursor;
mod diagnostic;
mod expression;
mod lexer;
mod lint;
mod names;
mod parser;
mod printer;
mod script;
mod settings;
mod source;

pub use cursor::Cursor;
pub use diagnostic::{Diagnostic, Report, Severity, nearest, shortened};
pub use lexer::{CONTROL_CHARACTER, is_blank};
pub use lint::{LiftedDeadline, broken_starts, dead_edge, lifted_deadlines, lint};
pub use names::{Overrides, unknown_overrides};
pub use parser::{check_wrapped_invariants, parse, past_limit, read};
pub use printer::{Notation, edge_clauses, guard_text, print, quoted_name, target_cost_text, with_settings};
pub use script::Script;
pub use settings::{WrittenSetting, written_settings};
pub use source::{Constant, Parsed, Positions, SourceMap, Span, Statement, edited, lines};

/// The most bytes that an input may have.
pub const MAX_TEXT_BYTES: usize = 16 << 20;
/// The deepest that brackets or elements may nest.
pub const MAX_NESTING: usize = 64;
