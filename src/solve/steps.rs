//! The operator at one location, with every intermediate function kept: the paper's Algorithm 1 to watch.

use super::{Arena, Move, Node};
use crate::function::{Cut, Function, Interval, Region};
use crate::game::{EdgeId, LocationId};
use crate::number::{Extremum, Rational};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum StepKind {
    /// What crossing each edge is worth.
    Superimpose,
    /// The same after the environment's worst shift.
    Perturb,
    /// The same, where each edge may fire.
    Restrict,
    /// The interior or the exterior.
    Envelope,
    /// The envelope after the least delay allowed.
    Delay(Rational),
    /// Waiting longer is better on this interval, and gives a line of this slope.
    Replace(Interval, Rational),
    /// What each interruption is worth, where it is enabled.
    Interruptions,
    /// The worth of waiting, once the environment may interrupt it.
    Until,
    /// The worth of letting time run out.
    SitStill,
    /// The location's optimal cost.
    Result,
}

#[derive(Debug, Clone)]
pub struct Step {
    pub kind: StepKind,
    /// Whether the step is about the perturbed edges or the others, when the location has both.
    pub perturbed: Option<bool>,
    /// The functions that the step makes; with its edge, if it has one.
    pub made: Vec<(Option<EdgeId>, Function)>,
    /// The functions that it makes them from.
    pub from: Vec<Function>,
}

/// The steps that give `location` its value from the `values` of its successors. Replacements past the
/// first `most` of a group are done in its last step.
pub fn steps(arena: &Arena, location: LocationId, values: &[Function], most: usize) -> Vec<Step> {
    let node = &arena.nodes[location.0];
    let mut trace = Trace { steps: Vec::new(), perturbed: None };
    let Some(aim) = node.aim else {
        trace.push(StepKind::Result, vec![(None, values[location.0].clone())], Vec::new());
        return trace.steps;
    };
    let group = |perturbed: bool| {
        node.moves.iter().filter(|option| option.perturbed == perturbed).collect::<Vec<_>>()
    };
    let groups: Vec<_> = [group(true), group(false)].into_iter().filter(|group| !group.is_empty()).collect();
    let (mut results, threat) = (Vec::new(), arena.threat(node, values));
    if threat.is_some() {
        let each = node
            .interruptions
            .iter()
            .map(|it| (Some(it.edge), arena.firing(node, it, Extremum::Max, values)));
        trace.push(StepKind::Interruptions, each.collect(), Vec::new());
    }
    for moves in &groups {
        trace.perturbed = (groups.len() > 1).then_some(moves[0].perturbed);
        let best = trace.envelope(arena, node, aim, moves, values);
        let mut result = trace.wait(node, aim, moves[0], &best, most);
        if let Some(threat) = &threat {
            let interrupted =
                arena.exposed(node, moves[0], best, threat).until(threat, &moves[0].delays, &node.price);
            trace.push(StepKind::Until, vec![(None, interrupted.clone())], vec![result, threat.clone()]);
            result = interrupted;
        }
        results.push(result);
    }
    trace.perturbed = None;
    if let Some(still) = threat.as_ref().and_then(|threat| node.sitting_still(threat)) {
        trace.push(StepKind::SitStill, vec![(None, still.clone())], threat.into_iter().collect());
        results.push(still);
    }
    let best = Function::envelope_of(results.clone(), aim).unwrap_or_else(|| Function::constant(aim.worst()));
    trace.push(StepKind::Result, vec![(None, node.with_dead_ends(&best))], results);
    trace.steps
}

struct Trace {
    steps: Vec<Step>,
    perturbed: Option<bool>,
}

impl Trace {
    fn push(&mut self, kind: StepKind, made: Vec<(Option<EdgeId>, Function)>, from: Vec<Function>) {
        self.steps.push(Step { kind, perturbed: self.perturbed, made, from });
    }

    /// Adds a step that starts from what the last one made.
    fn follow(&mut self, kind: StepKind, made: Vec<(Option<EdgeId>, Function)>) {
        let from =
            self.steps.last().into_iter().flat_map(|last| &last.made).map(|(_, made)| made.clone()).collect();
        self.push(kind, made, from);
    }

    fn envelope(
        &mut self,
        arena: &Arena,
        node: &Node<Rational>,
        aim: Extremum,
        moves: &[&Move<Rational>],
        values: &[Function],
    ) -> Function {
        let each = |worth: &dyn Fn(&Move<Rational>) -> Function| -> Vec<_> {
            moves.iter().map(|option| (Some(option.edge), worth(option))).collect()
        };
        self.push(StepKind::Superimpose, each(&|option| option.crossing(values)), Vec::new());
        // No perturbed move is proposed below δ, and the operator's numbers there mean nothing.
        let earliest = if moves[0].perturbed { arena.delta.clone() } else { Rational::ZERO };
        let proposable: Region = Interval::closed(earliest, None).into_iter().collect();
        if moves[0].perturbed {
            let worst = |option: &Move<Rational>| arena.perturbed(node, &option.crossing(values));
            self.follow(
                StepKind::Perturb,
                each(&|option| worst(option).restricted(&proposable, aim.worst())),
            );
        }
        let firing =
            each(&|option| arena.firing(node, option, aim, values).restricted(&proposable, aim.worst()));
        let best = Function::envelope_of(firing.iter().map(|(_, worth)| worth.clone()), aim);
        let best = best.unwrap_or_else(|| Function::constant(aim.worst()));
        self.follow(StepKind::Restrict, firing);
        self.follow(StepKind::Envelope, vec![(None, best.clone())]);
        best
    }

    fn wait(
        &mut self,
        node: &Node<Rational>,
        aim: Extremum,
        first: &Move<Rational>,
        best: &Function,
        most: usize,
    ) -> Function {
        let least = &first.delays.from;
        let hasty = best.delayed(least, &node.price, aim.worst());
        if least.is_positive() {
            self.follow(StepKind::Delay(least.clone()), vec![(None, hasty.clone())]);
        }
        let result = best.window(&first.delays, &node.price, aim);
        let improved = if aim == Extremum::Min { result.below(&hasty) } else { hasty.below(&result) };
        let mut replacements = Vec::new();
        for stretch in result.stretches() {
            let parts = improved.intersection(&stretch.interval.into());
            replacements
                .extend(parts.intervals().iter().map(|part| (part.clone(), stretch.line.slope.clone())));
        }
        for (count, (interval, slope)) in replacements.into_iter().rev().take(most).enumerate() {
            let start = if count + 1 == most { Cut::before(Rational::ZERO) } else { interval.start.clone() };
            let done = hasty.patched(&Interval { start, end: None }.into(), &result);
            self.follow(StepKind::Replace(interval, slope), vec![(None, done)]);
        }
        result
    }
}
