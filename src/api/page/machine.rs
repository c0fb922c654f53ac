//! A two-counter machine beside the run of its automaton.

use serde::{Deserialize, Serialize};

use super::Shown;
use super::graph::Graph;
use crate::api::Refusal;
use crate::api::convert::reduced;
use crate::budget::{Budget, Meter};
use crate::game::LocationId;
use crate::number::{Extended, Rational};
use crate::reduction::{Challenge, Conduct, Configuration, Ending, Machine, Module, Run, decode};
use crate::syntax::{Diagnostic, print};

/// As many as a link holds.
const MOST_STEPS: usize = 2000;
/// Enough for that many steps, while the clocks have a few hundred digits.
const BUDGET: Budget = Budget { work: 20_000_000, pieces: 1_500_000 };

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

/// What the players can choose in a module.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct ModuleView {
    module: Module,
    has_guess: bool,
    challenges: Vec<Challenge>,
}

impl From<Module> for ModuleView {
    fn from(module: Module) -> Self {
        Self { module, has_guess: module.has_guess(), challenges: module.challenges().to_vec() }
    }
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct RunView {
    /// How many of the request's conducts were carried out.
    steps: usize,
    /// Why the one after those was not.
    obstacle: Option<String>,
    rows: Vec<Row>,
    /// The moves of the last instruction.
    moves: Vec<MoveView>,
    location: LocationId,
    /// How the run is over, and at what cost.
    end: Option<(Ending, Shown)>,
    /// How that cost compares with the reduction's threshold of 2.
    exceeds_two: bool,
    /// The module of the next instruction, and the one that the controller can wrongly take in its place.
    next: Option<ModuleView>,
    wrong_branch: Option<ModuleView>,
}

/// The row of the instruction that is about to start, if the run is at one.
fn row(machine: &Machine, run: &Run<'_>, plain: Configuration) -> Option<Row> {
    let line = run.line()?;
    let clocks = &run.play.state.clocks;
    let decoded = [0, 1].map(|clock| decode(&clocks[clock]));
    Some(Row {
        instruction: machine.line_text(line),
        counters: plain.counters,
        clocks: [0, 1].map(|clock| (&Extended::Finite(clocks[clock].clone())).into()),
        faithful: line == plain.line && decoded == plain.counters.map(Some),
        decoded,
    })
}

/// The run as far as the request's conducts can be carried out.
pub fn run(request: &MachineRequest) -> Result<RunView, Refusal> {
    let (machine, reduction) = reduced(&request.machine, Some(&request.delta))?;
    let meter = &mut Meter::new(BUDGET);
    let mut run =
        Run::new(&reduction, meter).map_err(|obstacle| Diagnostic::general(obstacle.to_string()))?;
    let mut plain = Configuration::default();
    let mut rows = Vec::from_iter(row(&machine, &run, plain));
    let mut steps = 0;
    let mut first_of_last_step = 0;
    let mut obstacle = None;
    for conduct in &request.conducts {
        if steps == MOST_STEPS {
            obstacle = Some("a run has at most 2,000 steps".to_owned());
            break;
        }
        let earlier = run.play.turns.len();
        if let Err(met) = run.execute(conduct, meter) {
            obstacle = Some(met.to_string());
            break;
        }
        steps += 1;
        first_of_last_step = earlier;
        plain = machine.step(plain).unwrap_or(plain);
        rows.extend(row(&machine, &run, plain));
    }
    let moves = run.play.turns[first_of_last_step..].iter().map(|turn| MoveView {
        location: turn.from.location,
        name: reduction.game[turn.from.location].name.clone(),
        clocks: turn.from.clocks.clone(),
        delay: turn.proposal.delay.clone(),
        shift: turn.shift.clone(),
        cost: turn.cost.clone(),
    });
    let outcome = run.outcome();
    Ok(RunView {
        steps,
        obstacle,
        rows,
        moves: moves.collect(),
        location: run.play.state.location,
        end: run.ending().zip(outcome.as_ref().map(Shown::from)),
        exceeds_two: outcome.is_some_and(|cost| cost > Extended::Finite(2.into())),
        next: run.module().map(ModuleView::from),
        wrong_branch: run.module().and_then(Module::wrong_branch).map(ModuleView::from),
    })
}
