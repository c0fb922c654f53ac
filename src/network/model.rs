//! Processes that share variables, clocks and channels, and what is asked of them.

use std::fmt::Write;
use std::ops::Range;

use super::{Amount, Condition, Expr, Memory, Program};
use crate::game::{ClockId, Role, Semantics};
use crate::number::Rational;
use crate::syntax::Span;

/// A clock or a cost, as the model declares it.
#[derive(Debug, Clone)]
pub struct Clock {
    pub name: String,
    /// Its place among the game's clocks, if a condition reads it.
    pub in_game: Option<ClockId>,
    /// What one unit of it adds to the cost.
    pub weight: Rational,
    /// Its rate where no process gives it one.
    pub default_rate: Rational,
}

#[derive(Debug, Clone)]
pub struct Channel {
    pub is_urgent: bool,
    pub is_broadcast: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SiteKind {
    Ordinary,
    Urgent,
    /// Urgent, and while a process is in one, only such processes move.
    Committed,
    /// No process rests here: the environment picks the edge that goes on from it.
    BranchPoint,
}

/// A location of one process. A location of the game is one site of each process, with the variables.
#[derive(Debug, Clone)]
pub struct Site {
    pub name: String,
    pub kind: SiteKind,
    /// Only a network of one process has others than the controller's.
    pub role: Role,
    /// A target's cost, on top of its role's.
    pub toll: Amount,
    /// With the rates.
    pub invariant: Condition,
    /// As in a game's location.
    pub forced: Vec<Condition>,
    /// The least dwell time and the most, if it has any.
    pub dwell: Option<(Amount, Option<Amount>)>,
    pub position: Option<(Rational, Rational)>,
    /// The transitions that leave it.
    pub outgoing: Vec<usize>,
    pub span: Span,
}

impl Site {
    pub fn new(name: impl Into<String>, span: Span) -> Self {
        Self {
            name: name.into(),
            kind: SiteKind::Ordinary,
            role: Role::Controller,
            toll: Amount::ZERO,
            invariant: Condition::TRUE,
            forced: Vec::new(),
            dwell: None,
            position: None,
            outgoing: Vec::new(),
            span,
        }
    }

    pub fn is_urgent(&self) -> bool {
        self.kind != SiteKind::Ordinary
    }
}

/// A name that a transition selects a value for: any in the range of this scratch cell.
pub type Binding = usize;

#[derive(Debug, Clone)]
pub struct Synchronisation {
    /// Its address.
    pub channel: Expr,
    pub sends: bool,
}

/// An edge of one process.
#[derive(Debug, Clone)]
pub struct Transition {
    pub source: usize,
    pub destination: usize,
    pub select: Vec<Binding>,
    pub guard: Condition,
    pub synchronisation: Option<Synchronisation>,
    /// Run in turn.
    pub updates: Vec<Expr>,
    pub wraps: Vec<ClockId>,
    pub exact: bool,
    pub uncontrollable: bool,
    pub span: Span,
}

impl Transition {
    pub fn new(source: usize, destination: usize, span: Span) -> Self {
        Self {
            source,
            destination,
            select: Vec::new(),
            guard: Condition::TRUE,
            synchronisation: None,
            updates: Vec::new(),
            wraps: Vec::new(),
            exact: false,
            uncontrollable: false,
            span,
        }
    }
}

#[derive(Debug, Clone)]
pub struct Process {
    pub name: String,
    /// The state cell that holds its site.
    pub cell: usize,
    pub sites: Vec<Site>,
    pub transitions: Vec<Transition>,
}

impl Process {
    pub fn add(&mut self, transition: Transition) {
        self.sites[transition.source].outgoing.push(self.transitions.len());
        self.transitions.push(transition);
    }
}

/// What the controller is after.
#[derive(Debug, Clone)]
pub struct Objective {
    /// The play ends when this holds, or in a site that is a target.
    pub goal: Condition,
    /// If this fails first, the play costs `inf`.
    pub safe: Condition,
    /// What a unit of time costs where no process gives a rate.
    pub price: Rational,
    /// What the state in which the goal is reached adds.
    pub toll: Amount,
    /// Whether every edge is the controller's.
    pub is_cooperative: bool,
    /// Whether a state whose moves are all the environment's is a `max` location.
    pub is_turn_based: bool,
    pub span: Span,
}

impl Default for Objective {
    fn default() -> Self {
        Self {
            goal: Condition::Test(Expr::Number(0)),
            safe: Condition::TRUE,
            price: Rational::ZERO,
            toll: Amount::ZERO,
            is_cooperative: false,
            is_turn_based: false,
            span: Span::default(),
        }
    }
}

#[derive(Debug, Clone, Default)]
pub struct Network {
    pub title: Option<String>,
    pub delta: Rational,
    pub semantics: Semantics,
    pub program: Program,
    /// At the start.
    pub memory: Memory,
    /// Further sites in which the first process may start.
    pub other_starts: Vec<usize>,
    /// The variables that an update can change, each with its state cells.
    pub variables: Vec<(String, Range<usize>)>,
    /// The state cells that are given no first value and cannot hold 0, each with its declaration.
    pub unset: Vec<(usize, Span)>,
    pub clocks: Vec<Clock>,
    /// The names of the game's clocks: at least one.
    pub game_clocks: Vec<String>,
    pub channels: Vec<Channel>,
    pub processes: Vec<Process>,
    pub objective: Objective,
}

impl Network {
    /// The site of each process in `state`.
    pub fn sites<'a>(&'a self, state: &[i32]) -> impl Iterator<Item = &'a Site> {
        self.processes.iter().map(|process| &process.sites[state[process.cell] as usize])
    }

    /// Every invariant, guard and goal.
    pub fn conditions(&self) -> impl Iterator<Item = &Condition> {
        let own = self.processes.iter().flat_map(|process| {
            process
                .sites
                .iter()
                .map(|site| &site.invariant)
                .chain(process.transitions.iter().map(|it| &it.guard))
        });
        own.chain([&self.objective.goal, &self.objective.safe])
    }

    /// Whether it is a game already: one process, with no state but its site.
    pub fn is_plain(&self) -> bool {
        let [process] = &self.processes[..] else { return false };
        self.variables.is_empty()
            && process.sites.iter().all(|site| site.kind != SiteKind::BranchPoint)
            && process.transitions.iter().all(|it| it.select.is_empty() && it.synchronisation.is_none())
    }

    /// Whether one of its transitions is the environment's.
    pub fn has_interruptions(&self) -> bool {
        self.processes.iter().flat_map(|process| &process.transitions).any(|it| it.uncontrollable)
    }

    /// Whether `state` gives each cell a value in its range, and leaves no process in a branch point.
    pub fn admits(&self, state: &[i32]) -> bool {
        let cells = &self.program.state;
        state.len() == cells.len()
            && cells.iter().zip(state).all(|(cell, value)| (cell.range[0]..=cell.range[1]).contains(value))
            && self.sites(state).all(|site| site.kind != SiteKind::BranchPoint)
    }

    /// `P.Idle Q.Busy [n=2, queue={1,0}]`. A lone process is not named.
    pub fn state_name(&self, state: &[i32]) -> String {
        let mut name = String::with_capacity(16 * (self.processes.len() + self.variables.len()));
        for (index, (process, site)) in self.processes.iter().zip(self.sites(state)).enumerate() {
            if self.processes.len() > 1 {
                name.extend([if index > 0 { " " } else { "" }, &process.name, "."]);
            }
            name.push_str(&site.name);
        }
        for (index, (variable, cells)) in self.variables.iter().enumerate() {
            let [open, close] = if cells.len() > 1 { ["={", "}"] } else { ["=", ""] };
            name.extend([if index > 0 { ", " } else { " [" }, variable, open]);
            for cell in cells.clone() {
                name.extend([
                    if cell > cells.start { "," } else { "" },
                    itoa::Buffer::new().format(state[cell]),
                ]);
            }
            name.extend([close, if index + 1 == self.variables.len() { "]" } else { "" }]);
        }
        name
    }

    /// `P: Idle → Busy`. A lone process is not named.
    pub(super) fn write_transition(&self, text: &mut String, process: usize, transition: usize) {
        let Process { name, sites, transitions, .. } = &self.processes[process];
        let Transition { source, destination, .. } = transitions[transition];
        if self.processes.len() > 1 {
            text.extend([name, ": "]);
        }
        _ = write!(text, "{} → {}", sites[source].name, sites[destination].name);
    }
}
