//! Carries a strategy of a transformed game back to the original, as the paper's lemmas do.

use super::table::{clipped, merged, overlaid};
use super::{Rule, Table, Wait, rule_at};
use crate::function::{Function, Interval, Region};
use crate::game::{Action, Game, components};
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
        if let Action::Take(edge, Wait::Until(time) | Wait::For(time)) = &mut rule.action {
            *time = time.plus(&original.perturbation(*edge, &original.delta));
        }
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
            // No stage has interruptions, so no rule sits still.
            let interval = rule.interval.shifted(&offset).and_then(|it| it.intersection(&stage.span(origin)));
            let (Some(interval), Action::Take(edge, wait)) = (interval, &rule.action) else { continue };
            let wait = match wait {
                Wait::Until(time) => Wait::Until(time.plus(&offset)),
                relative => relative.clone(),
            };
            match stage.edge_origins[edge.0] {
                Some(edge) => rules.push(Rule::take(interval, edge, wait)),
                None => rules.extend(then(&interval.into(), &wait, &proposals[game[*edge].destination.0])),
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
            let onward =
                rule_at(next, time).map(|rule| rule.action_at(time).map(|more| Wait::Until(time.plus(more))));
            onward.map(|action| Rule { interval: Interval::everything(), action }).into_iter().collect()
        }
        Wait::For(delay) => {
            let earlier = |rule: &Rule| {
                let action = rule.action.map(|wait| match wait {
                    Wait::For(more) => Wait::For(delay.plus(more)),
                    absolute => absolute.clone(),
                });
                Some(Rule { interval: rule.interval.shifted(&delay.negated())?, action })
            };
            next.iter().filter_map(earlier).collect()
        }
    };
    clipped(&rules, states)
}
