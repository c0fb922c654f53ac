//! A two-counter machine beside the run of its automaton.

use serde::{Deserialize, Serialize};

use super::Shown;
use super::graph::Graph;
use crate::api::Refusal;
use crate::api::convert::reduced;
use crate::game::LocationId;
use crate::number::{Extended, Rational};
use crate::reduction::{Conduct, Configuration, Instruction, Run, decode};
use crate::syntax::{Diagnostic, print};

#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct MachineRequest {
    machine: String,
    delta: Rational,
    /// One for each instruction that has been run.
    #[serde(default)]
    conducts: Vec<Conduct>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Automaton {
    text: String,
    graph: Graph,
}

pub fn automaton(request: &MachineRequest) -> Result<Automaton, Refusal> {
    let (_, reduction) = reduced(&request.machine, Some(&request.delta))?;
    let mut graph = Graph::of(&reduction.game);
    graph.nodes.iter_mut().zip(reduction.modules).for_each(|(node, modules)| node.groups = modules);
    Ok(Automaton { text: print(&reduction.game), graph })
}

/// The machine and the automaton, just before an instruction.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Row {
    instruction: String,
    /// Those of the plain interpreter.
    counters: [u32; 2],
    clocks: [Shown; 2],
    decoded: [Option<u32>; 2],
    /// Whether the automaton is at the interpreter's instruction with its counters.
    faithful: bool,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct MoveView {
    location: LocationId,
    name: String,
    clocks: Vec<Rational>,
    delay: Rational,
    shift: Rational,
    cost: Rational,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct RunView {
    rows: Vec<Row>,
    /// The moves of the last instruction.
    moves: Vec<MoveView>,
    location: LocationId,
    outcome: Option<Shown>,
    /// How the outcome compares with the reduction's threshold of 2.
    exceeds_two: bool,
    halted: bool,
    /// Whether the next instruction lowers a counter, so that there is a branch to get wrong.
    decrements: bool,
    /// Whether it is a zero test that succeeds, in which nobody decides anything.
    is_forced: bool,
}

pub fn run(request: &MachineRequest) -> Result<RunView, Refusal> {
    let (machine, reduction) = reduced(&request.machine, Some(&request.delta))?;
    let mut run = Run::new(&reduction).map_err(Diagnostic::general)?;
    let (mut plain, mut rows, mut earlier) = (Configuration::default(), Vec::new(), 0);
    let row = |run: &Run<'_>, plain: Configuration| {
        let (line, clocks) = (run.line()?, &run.play.state.clocks);
        let decoded = [0, 1].map(|clock| decode(&clocks[clock]));
        Some(Row {
            instruction: machine.line_text(line),
            counters: plain.counters,
            clocks: [0, 1].map(|clock| (&Extended::Finite(clocks[clock].clone())).into()),
            faithful: line == plain.line && decoded == plain.counters.map(Some),
            decoded,
        })
    };
    rows.extend(row(&run, plain));
    for conduct in &request.conducts {
        earlier = run.play.turns.len();
        run.execute(conduct).map_err(Diagnostic::general)?;
        plain = machine.step(plain).unwrap_or(plain);
        rows.extend(row(&run, plain));
    }
    let moves = run.play.turns[earlier..].iter().map(|turn| MoveView {
        location: turn.from.location,
        name: reduction.game[turn.from.location].name.clone(),
        clocks: turn.from.clocks.clone(),
        delay: turn.proposal.delay.clone(),
        shift: turn.shift.clone(),
        cost: turn.cost.clone(),
    });
    let (next, outcome) = (run.line().map(|line| &machine.instructions[line]), run.play.outcome());
    let is_zero = match next {
        Some(Instruction::Decrement { counter, .. }) => {
            Some(run.play.state.clocks[counter.clock().0] == Rational::ONE)
        }
        _ => None,
    };
    Ok(RunView {
        rows,
        moves: moves.collect(),
        location: run.play.state.location,
        exceeds_two: outcome.as_ref().is_some_and(|cost| *cost > Extended::Finite(2.into())),
        outcome: outcome.as_ref().map(Shown::from),
        halted: next == Some(&Instruction::Halt),
        decrements: is_zero == Some(false),
        is_forced: is_zero == Some(true),
    })
}
