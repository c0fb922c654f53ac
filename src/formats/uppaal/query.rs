//! The queries that say which locations are targets.

use super::expression::{is_word_character, operands};
use crate::syntax::is_blank;

/// A query that asks only to reach some locations.
pub struct Reachability {
    pub goals: Vec<String>,
    /// Whether it asks for a strategy, as rptg does, and not just whether some run gets there.
    pub is_control: bool,
    /// Whether it asks if every run gets there.
    pub is_universal: bool,
    /// Whether it has a bound or an objective that rptg does not use.
    pub asks_more: bool,
}

impl Reachability {
    /// Reads a query such as `control: A<> P.Goal || P.Done`. `cost` is the name of the model's cost.
    pub fn read(query: &str, process: &str, cost: &str) -> Option<Self> {
        let (head, goal) = query.split_once("<>").or_else(|| query.split_once("true U"))?;
        let head = head.replace(is_blank, "");
        let head = head
            .strip_prefix("strategy")
            .and_then(|named| named.split_once('='))
            .map_or(head.as_str(), |(_, head)| head);
        let is_like =
            |start: &str, end: &str| head.starts_with(start) && head.ends_with(end) && !head.contains("[]");
        let (is_control, asks_more) = match head {
            "control:A" | "control:A[" => (true, false),
            "E" | "A" => (false, false),
            _ if is_like(&format!("minE({cost})"), ":") || is_like("control_t", ":A") => (true, true),
            _ if is_like("Pr[", "(") => (false, true),
            _ => return None,
        };
        let goal = if head.ends_with(['(', '[']) { &goal[..goal.rfind([')', ']'])?] } else { goal };
        let location = |term: &str| {
            let name = term.strip_prefix(process)?.strip_prefix('.')?;
            name.chars().all(is_word_character).then(|| name.to_owned())
        };
        let goals: Vec<_> =
            operands(goal, &["||", "or"]).ok()?.into_iter().map(location).collect::<Option<_>>()?;
        (!goals.is_empty()).then_some(Self { goals, is_control, is_universal: head == "A", asks_more })
    }
}

/// Whether the query asks Tiga or Stratego for a strategy, or is about one.
pub fn asks_for_strategy(query: &str) -> bool {
    const KEYWORDS: [&str; 8] =
        ["control", "control_t", "strategy", "under", "minE", "maxE", "minPr", "maxPr"];
    // A location may have one of these names, but then a dot comes first.
    query
        .split(|character| !is_word_character(character) && character != '.')
        .any(|word| KEYWORDS.contains(&word))
}
