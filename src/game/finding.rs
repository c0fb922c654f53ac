//! Something to tell the user about a part of a game, before it is tied to a place in the text.

use super::{EdgeId, LocationId};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    Game,
    Clocks,
    Location(LocationId),
    Edge(EdgeId),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Finding {
    pub subject: Subject,
    pub message: String,
    pub hint: String,
}

impl Finding {
    pub fn new(subject: Subject, message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self { subject, message: message.into(), hint: hint.into() }
    }
}
