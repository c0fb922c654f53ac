//! Strategies: building them, checking them, and carrying them across transformations.

mod rules;

pub use rules::{Phase, Rule, Strategy, Table, Wait, rule_at};
