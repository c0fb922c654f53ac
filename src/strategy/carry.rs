//! Carries a strategy of a transformed game back to the original, as the paper's lemmas do.

use super::table::{clipped, merged, overlaid};
use super::{Rule, Table, Wait, rule_at};
use crate::function::{Function, Interval, Region};
use crate::game::{Game, components};
use crate::number::{Extended, Extremum, Scalar};
use crate::transform::{Part, Transformed};

/// The original's rules for the memoryless `table` of `stage`, which `guarantees` so much there.
///
/// Of the copies of a state it follows the cheapest, and of those the deepest: a lap that costs nothing
/// then cannot come back to a state that it left, since it would come back in a deeper copy.
pub fn carry_back(original: &Game, stage: &Transformed, table: &Table, guarantees: &[Function]) -> Table {
    let proposals = proposals(stage, table);
    let mut entries: Vec<usize> =
        (0..table.len()).filter(|&index| stage.origins[index].part == Part::Main).collect();
    entries
        .sort_by_key(|&index| std::cmp::Reverse((stage.origins[index].copy, stage.origins[index].unrolled)));
    let mut best = vec![Function::constant(Extended::Infinity); original.locations.len()];
    let mut carried: Table = vec![Vec::new(); original.locations.len()];
    for index in entries {
        let origin = &stage.origins[index];
        let Some(location) = origin.location else { continue };
        let guarantee = stage.lifted(origin, &guarantees[index]);
        carried[location.0] =
            overlaid(&carried[location.0], &guarantee.below(&best[location.0]), &proposals[index]);
        best[location.0] = best[location.0].envelope(&guarantee, Extremum::Min);
    }
    // The dwell stage has the controller leave δ early.
    for rule in carried.iter_mut().flatten() {
        let (Wait::Until(time) | Wait::For(time)) = &mut rule.wait;
        *time = time.plus(&original.perturbation(rule.edge, &original.delta));
    }
    carried
}

/// For each location of the stage, the original edge that its rules lead up to and the whole wait before
/// it, on the original clock. Edges that stay within an original location are followed through.
fn proposals(stage: &Transformed, table: &Table) -> Table {
    let game = &stage.game;
    let inner = game.edge_ids().filter(|id| stage.edge_origins[id.0].is_none());
    let order = components(table.len(), inner.map(|id| (game[id].source.0, game[id].destination.0))).concat();
    let mut proposals: Table = vec![Vec::new(); table.len()];
    for index in order {
        let origin = &stage.origins[index];
        let offset = origin.offset();
        let mut rules = Vec::new();
        for rule in &table[index] {
            let Some(interval) =
                rule.interval.shifted(&offset).and_then(|it| it.intersection(&stage.span(origin)))
            else {
                continue;
            };
            let wait = match &rule.wait {
                Wait::Until(time) => Wait::Until(time.plus(&offset)),
                relative => relative.clone(),
            };
            match stage.edge_origins[rule.edge.0] {
                Some(edge) => rules.push(Rule { interval, edge, wait }),
                None => {
                    rules.extend(then(&interval.into(), &wait, &proposals[game[rule.edge].destination.0]))
                }
            }
        }
        proposals[index] = merged(rules);
    }
    proposals
}

/// The rules for waiting `first` from `states` and going on by `next`.
fn then(states: &Region, first: &Wait, next: &[Rule]) -> Vec<Rule> {
    let rules: Vec<Rule> = match first {
        Wait::Until(time) => {
            let onward = rule_at(next, time)
                .map(|rule| (rule.edge, Wait::Until(time.plus(&rule.wait.delay_from(time)))));
            onward
                .map(|(edge, wait)| Rule { interval: Interval::everything(), edge, wait })
                .into_iter()
                .collect()
        }
        Wait::For(delay) => {
            let earlier = |rule: &Rule| {
                let wait = match &rule.wait {
                    Wait::For(more) => Wait::For(delay.plus(more)),
                    absolute => absolute.clone(),
                };
                Some(Rule { interval: rule.interval.shifted(&delay.negated())?, edge: rule.edge, wait })
            };
            next.iter().filter_map(earlier).collect()
        }
    };
    clipped(&rules, states)
}
