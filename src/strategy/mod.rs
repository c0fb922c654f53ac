//! Strategies: building them, checking them, following them, and carrying them across transformations.

mod advisor;
mod attainable;
mod attempt;
mod carry;
pub mod cells;
mod choice;
mod concise;
mod course;
mod edges;
mod explanation;
mod json;
mod objection;
mod onward;
mod open_ends;
mod outlook;
mod possible;
mod replies;
mod rulebook;
mod rules;
mod synthesis;
mod table;
mod verify;

pub use advisor::{Advisor, Plan};
pub use attainable::{Attainable, attainable};
pub use carry::carry_back;
pub use choice::Chooser;
pub use course::{Course, follow};
pub use edges::{Passages, WrittenEdge, written_edges};
pub use explanation::{MOVES_AT_ONCE, explanation, no_play_wins, play_out};
pub use json::{
    Memory, StrategyFile, WrittenInterval, WrittenPhase, WrittenRule, WrittenTable, written_stillness,
    written_table,
};
pub use open_ends::is_only_approached;
pub use outlook::{Costs, Outlook};
pub use possible::is_goal_out_of_reach;
pub use replies::Replies;
pub use rulebook::{RuleId, Rulebook};
pub use rules::{Phase, Rule, Strategy, Table, Wait, rule_at};
pub use synthesis::{Checked, Goal, Shortfall, synthesize};
pub use verify::{Verdict, Violation, verify};
