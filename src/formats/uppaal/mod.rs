//! UPPAAL's XML, for models with one process.

mod declarations;
mod export;
mod expression;
mod import;
mod labels;
mod query;
mod targets;
mod xml;

pub use export::export;
pub use import::{TargetChoice, import, target_choice};
