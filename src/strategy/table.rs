//! Cutting, overlaying and merging one location's rules. Rules rise and are disjoint, going in and out.

use super::rules::are_rising;
use super::{Rule, Wait};
use crate::function::Region;
use crate::game::Action;

pub fn domain(rules: &[Rule]) -> Region {
    rules.iter().map(|rule| rule.interval.clone()).collect()
}

/// The rules, on `region` only.
pub fn clipped(mut rules: &[Rule], region: &Region) -> Vec<Rule> {
    debug_assert!(are_rising(rules), "the rules do not rise");
    let (mut parts, mut kept) = (region.intervals(), Vec::new());
    while let (Some(rule), Some(part)) = (rules.first(), parts.first()) {
        kept.extend(rule.interval.intersection(part).map(|interval| Rule { interval, ..rule.clone() }));
        if rule.interval.ends_before(part) { rules = &rules[1..] } else { parts = &parts[1..] }
    }
    kept
}

/// `above` on `region`, and `below` elsewhere.
pub fn overlaid(below: &[Rule], region: &Region, above: &[Rule]) -> Vec<Rule> {
    merged([clipped(below, &region.complement()), clipped(above, region)].concat())
}

/// Sorts disjoint rules, and joins neighbours that propose the same.
pub fn merged(mut rules: Vec<Rule>) -> Vec<Rule> {
    rules.sort_unstable_by(|left, right| left.interval.start.cmp(&right.interval.start));
    debug_assert!(are_rising(&rules), "the rules overlap");
    rules.dedup_by(|next, kept| {
        let touch = kept.interval.end.as_ref() == Some(&next.interval.start);
        let Some(action) = common_action(kept, next).filter(|_| touch) else { return false };
        (kept.action, kept.interval.end) = (action, next.interval.end.take());
        true
    });
    rules
}

/// At a single clock value, `until` and `for` can say the same thing.
fn common_action(left: &Rule, right: &Rule) -> Option<Action<Wait>> {
    let obeys = |rule: &Rule, model: &Rule| {
        rule.action == model.action
            || rule.interval.as_point().is_some_and(|x| rule.action_at(x) == model.action_at(x))
    };
    [left, right]
        .into_iter()
        .find(|model| obeys(left, model) && obeys(right, model))
        .map(|model| model.action.clone())
}
