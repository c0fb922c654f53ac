//! The locations of the game, each made when a move first leads to its state.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use super::errors::{self, broken_start};
use super::moves::{Part, Parts};
use super::{Halt, Reach};
use crate::budget::Meter;
use crate::game::{
    Cases, Dwell, Edge, EdgeId, Game, Guard, Location, LocationId, MAX_EDGES, Relation, Role, TargetCost,
};
use crate::network::condition::too_many_cases;
use crate::network::{Evaluation, Fault, Machine, Network, Rate, Site};
use crate::number::{Extended, Rational, Scalar};
use crate::syntax::{Diagnostic, Span};

/// The machine's steps in one unit of the budget's work.
const STEPS_PER_UNIT: u64 = 8;

/// What a location is for.
pub(super) enum Kind {
    State,
    /// Where the goal reads clocks: the state is being entered, and the play may be over already.
    Entry,
    /// There, the goal has come to hold; or the state is no longer safe.
    Goal,
    Lost,
    /// The environment picks a branch of the state's move with this number.
    Branching(usize),
    /// The state's broadcast with this number has been sent, and it is being settled who hears it.
    Sent(usize),
    /// A branch or the listeners are settled, and the state is being entered.
    Branched,
    Fault(Box<Fault>),
}

pub(super) struct Node {
    pub state: Arc<[i32]>,
    pub kind: Kind,
    /// Once they have been made.
    pub edges: Option<Range<usize>>,
    /// Whether a play may get here.
    pub is_reached: bool,
    /// Roughly how long its name is.
    pub name_bytes: usize,
}

/// The clock values at which the play ends in a state, if only some do, each with the target that stands for that.
#[derive(Clone)]
pub(super) struct Endings {
    pub goal: (Cases, LocationId),
    pub lost: (Cases, LocationId),
}

/// The location of a state, and the one through which edges enter it.
#[derive(Clone, Copy)]
pub(super) struct Door {
    pub inside: LocationId,
    pub entry: LocationId,
}

pub(super) struct Unfolder<'a, 'meter> {
    pub network: &'a Network,
    pub reach: &'a Reach,
    pub machine: Machine<'a>,
    pub meter: &'a mut Meter<'meter>,
    /// Its locations have no names yet, and some turn out to be out of reach.
    pub game: Game,
    /// One for each location of the game, and one for each edge.
    pub nodes: Vec<Node>,
    pub moves: Vec<Arc<[Part]>>,
    /// `None` for a state whose invariant never holds.
    doors: HashMap<Arc<[i32]>, Option<Door>>,
    pub endings: HashMap<LocationId, Endings>,
    pub move_names: HashMap<Parts, (Arc<[Part]>, Arc<str>)>,
    /// The pieces that are held, and the machine's steps that have been paid for.
    pub held: u64,
    paid: u64,
    /// What the names of the processes and the variables add to that of a state.
    name_bytes: usize,
}

impl<'a, 'meter> Unfolder<'a, 'meter> {
    pub fn new(network: &'a Network, reach: &'a Reach, meter: &'a mut Meter<'meter>) -> Self {
        let allowance = meter.budget().work.saturating_add(1).saturating_mul(STEPS_PER_UNIT);
        let (title, clocks) = (network.title.clone(), network.game_clocks.clone());
        Self {
            network,
            reach,
            machine: Machine::new(&network.program, network.memory.clone(), allowance),
            meter,
            game: Game {
                title,
                clocks,
                delta: reach.delta.clone(),
                semantics: reach.semantics,
                ..Game::default()
            },
            nodes: Vec::new(),
            moves: Vec::new(),
            doors: HashMap::new(),
            endings: HashMap::new(),
            move_names: HashMap::new(),
            held: 0,
            paid: 0,
            name_bytes: (network
                .processes
                .iter()
                .map(|it| it.name.len())
                .chain(network.variables.iter().map(|it| it.0.len())))
            .sum(),
        }
    }

    /// Pays for `work` and for the machine's steps, and checks the room that is taken.
    pub fn pay(&mut self, work: u64) -> Result<(), Halt> {
        let units = self.machine.steps / STEPS_PER_UNIT;
        self.meter.spend(work + units - std::mem::replace(&mut self.paid, units))?;
        self.meter.hold(self.held)?;
        let is_too_large = self.game.edges.len().max(self.nodes.len()) > MAX_EDGES;
        if is_too_large { Err(Halt::Size("1,000,000", "moves")) } else { Ok(()) }
    }

    /// The initial locations. With `keeps_all`, it first makes one for each site of the only process.
    pub fn starts(&mut self, keeps_all: bool) -> Result<Vec<LocationId>, Diagnostic> {
        let (network, reach, process) = (self.network, self.reach, &self.network.processes[0]);
        self.machine.memory.state.clone_from(self.reach.start.as_ref().unwrap_or(&network.memory.state));
        let first = self.machine.memory.state[process.cell] as usize;
        let mut enter = |site: usize| {
            self.machine.memory.state[process.cell] = site as i32;
            let door = self.door();
            self.pay(1).map(|()| door).map_err(|halt| errors::refusal(self, halt))
        };
        (0..process.sites.len()).filter(|_| keeps_all).try_for_each(|site| enter(site).map(drop))?;
        let others = network.other_starts.iter().filter(|_| reach.start.is_none());
        let doors = [&first].into_iter().chain(others).map(|&site| {
            let broken = || {
                let mut state = reach.start.as_ref().unwrap_or(&network.memory.state).clone();
                state[process.cell] = site as i32;
                broken_start(network, state)
            };
            Ok(enter(site)?.ok_or_else(broken)?.inside)
        });
        let starts = doors.collect::<Result<Vec<_>, Diagnostic>>()?;
        starts.iter().for_each(|start| self.game.locations[start.0].initial = true);
        Ok(starts)
    }

    pub fn add(&mut self, state: &Arc<[i32]>, kind: Kind, location: Location) -> LocationId {
        let name_bytes =
            self.name_bytes + self.network.sites(state).map(|site| site.name.len()).sum::<usize>();
        self.held += 4 + (state.len() / 8 + location.invariant.0.len() + name_bytes / 100) as u64;
        let edges = (!matches!(kind, Kind::State)).then_some(0..0);
        self.nodes.push(Node {
            state: state.clone(),
            kind,
            edges,
            is_reached: false,
            name_bytes: name_bytes + 2 * state.len(),
        });
        self.game.add_location(location)
    }

    pub fn add_fault(&mut self, state: &Arc<[i32]>, fault: Box<Fault>) -> LocationId {
        self.add(state, Kind::Fault(fault), hopeless())
    }

    /// The way into the machine's state, unless its invariant never holds.
    pub fn door(&mut self) -> Option<Door> {
        self.machine.steps += self.machine.memory.state.len() as u64 / 4;
        if let Some(&known) = self.doors.get(&self.machine.memory.state[..]) {
            return known;
        }
        let state = Arc::from(&self.machine.memory.state[..]);
        let door = self.build(&state);
        self.held += if door.is_none() { 1 + state.len() as u64 / 16 } else { 0 };
        self.doors.insert(state, door);
        door
    }

    fn build(&mut self, state: &Arc<[i32]>) -> Option<Door> {
        let network = self.network;
        let mut invariant = Guard::default();
        let mut rates = Vec::new();
        let mut outcome = Ok(());
        for site in network.sites(state) {
            let known = rates.len();
            match self.machine.invariant(site, &network.clocks, &mut rates) {
                Ok(own) => invariant.0.append(&mut own?.0),
                Err(fault) => outcome = outcome.and(Err(fault)),
            }
            outcome = outcome.and_then(|()| self.check_rates(&rates[known..]));
        }
        let door = outcome.and_then(|()| self.furnish(state, invariant.clone(), &rates));
        Some(door.unwrap_or_else(|fault| {
            // No play runs into the fault where the invariants keep it out.
            let inside = self.add(state, Kind::Fault(fault), Location { invariant, ..hopeless() });
            Door { inside, entry: inside }
        }))
    }

    /// The way into a state whose processes have this invariant and give these rates.
    fn furnish(&mut self, state: &Arc<[i32]>, invariant: Guard, rates: &[&Rate]) -> Evaluation<Door> {
        let network = self.network;
        let objective = &network.objective;
        let mut location = Location { invariant, ..Location::new(String::new(), Role::Controller) };
        if let [only] = &network.processes[..] {
            self.adopt(&only.sites[state[only.cell] as usize], &mut location)?;
        }
        let safe = self.machine.cases(&objective.safe, &network.clocks, &mut Vec::new())?;
        let lost = Cases::always().outside(&safe.0).map_err(too_many_cases(objective.span))?;
        let goal = self.machine.cases(&objective.goal, &network.clocks, &mut Vec::new())?;
        let is_over = goal.is_always();
        // A state that is not safe is lost, even if the goal holds in it.
        let goal = goal.outside(&lost.0).map_err(too_many_cases(objective.span))?;
        let toll = if goal.is_never() { Rational::ZERO } else { self.machine.amount(&objective.toll)? };
        let won = Role::Target(TargetCost::Constant(Extended::Finite(toll)));
        if goal.is_always() {
            location.role = won.clone();
        } else if lost.is_always() {
            location.role = hopeless().role;
        }
        if location.is_target() {
            let inside = self.add(state, Kind::State, Location { dwell: Dwell::default(), ..location });
            return Ok(Door { inside, entry: inside });
        }
        if is_over {
            return Ok(self.last_door(state, location, [(goal, won), (lost, hopeless().role)]));
        }
        location.price = self.price(rates)?;
        let inside = self.add(state, Kind::State, location);
        if goal.is_never() && lost.is_never() {
            return Ok(Door { inside, entry: inside });
        }
        let goal = (goal, self.add(state, Kind::Goal, Location::new(String::new(), won)));
        let endings = Endings { goal, lost: (lost, self.add(state, Kind::Lost, hopeless())) };
        self.endings.insert(inside, endings);
        Ok(Door { inside, entry: self.entry(inside)? })
    }

    /// The way into a state in which the play ends at once. The clocks decide whether it is won or lost, so nobody has a
    /// choice.
    fn last_door(&mut self, state: &Arc<[i32]>, location: Location, ends: [(Cases, Role); 2]) -> Door {
        let has_invariant = !location.invariant.is_trivial();
        let location = Location { role: Role::Environment, dwell: Dwell::URGENT, ..location };
        let inside = self.add(state, Kind::State, location);
        // A shift can break the invariant, and the play ends all the same.
        let entry = has_invariant.then(|| self.add(state, Kind::Entry, urgent(Role::Environment)));
        let mut ways = Vec::new();
        for ((cases, role), kind) in ends.into_iter().zip([Kind::Goal, Kind::Lost]) {
            let end = self.add(state, kind, Location::new(String::new(), role));
            ways.extend(cases.0.into_iter().map(|guard| (guard, end)));
        }
        for source in [inside].into_iter().chain(entry) {
            let edge =
                |(guard, end): &(Guard, LocationId)| Edge { guard: guard.clone(), ..Edge::new(source, *end) };
            self.attach(source, ways.iter().map(|way| (edge(way), Parts::new())).collect());
        }
        Door { inside, entry: entry.unwrap_or(inside) }
    }

    /// Gives `location` what only the site of a lone process can have.
    fn adopt(&mut self, site: &Site, location: &mut Location) -> Evaluation<()> {
        let toll = self.machine.amount(&site.toll)?;
        location.role = match &site.role {
            Role::Target(TargetCost::Constant(cost)) => Role::Target(TargetCost::Constant(cost.plus(&toll))),
            Role::Environment if self.network.objective.is_cooperative => Role::Controller,
            role => role.clone(),
        };
        location.position = site.position.clone().filter(|_| self.network.variables.is_empty());
        for forced in &site.forced {
            location.forced.extend(self.machine.cases(forced, &self.network.clocks, &mut Vec::new())?.0);
        }
        let Some((least, most)) = &site.dwell else { return Ok(()) };
        let most = most.as_ref().map(|most| self.machine.amount(most)).transpose()?;
        location.dwell = Dwell { least: self.machine.amount(least)?, most };
        let Dwell { least, most } = &location.dwell;
        if least.is_negative() || most.as_ref().is_some_and(|most| most < least) {
            return Err(Fault::new(site.span, format!("the dwell time would be {}", location.dwell)));
        }
        Ok(())
    }

    /// One process may give each cost one rate.
    fn check_rates(&mut self, rates: &[&Rate]) -> Evaluation<()> {
        let mut given = Vec::new();
        for Rate { clock, span, .. } in rates.iter().filter(|_| rates.len() > 1) {
            let index = self.machine.index(&clock.0)?;
            if given.contains(&index) {
                return Err(Fault::new(
                    *span,
                    format!("`{}` is given two rates", self.network.clocks[index].name),
                ));
            }
            given.extend((!self.network.clocks[index].weight.is_zero()).then_some(index));
        }
        Ok(())
    }

    /// The price: over all costs, the weight times the sum of the rates.
    pub(super) fn price(&mut self, rates: &[&Rate]) -> Evaluation<Rational> {
        let (mut price, mut given) =
            (self.network.objective.price.clone(), smallvec::SmallVec::<[usize; 4]>::new());
        for Rate { clock, rate, .. } in rates {
            let index = self.machine.index(&clock.0)?;
            let cost = &self.network.clocks[index];
            if cost.weight.is_zero() {
                continue;
            }
            let mut rate = self.machine.amount(rate.as_ref().map_err(Clone::clone)?)?;
            if !given.contains(&index) {
                given.push(index);
                rate = rate.minus(&cost.default_rate);
            }
            price = price.plus(&rate.times(&cost.weight));
        }
        Ok(price)
    }

    /// Where edges into a state with endings lead. A shift can break its invariant, and then only a location
    /// without one can still see that the goal holds.
    fn entry(&mut self, inside: LocationId) -> Evaluation<LocationId> {
        let (invariant, span) = (&self.game[inside].invariant, self.network.objective.span);
        let Endings { goal: (goal, won), .. } = self.endings[&inside].clone();
        if invariant.is_trivial() || goal.is_never() {
            return Ok(inside);
        }
        if has_lower_bound(invariant) {
            return Err(Fault::new(span, "a goal that reads clocks needs invariants that are upper bounds"));
        }
        let state = self.nodes[inside.0].state.clone();
        let entry = self.add(&state, Kind::Entry, urgent(Role::Controller));
        let onward = Cases::always().outside(&goal.0).map_err(too_many_cases(span))?;
        let each =
            |cases: Cases, to| cases.0.into_iter().map(move |guard| Edge { guard, ..Edge::new(entry, to) });
        let edges = each(goal, won).chain(each(onward, inside)).map(|edge| (edge, Parts::new())).collect();
        self.attach(entry, edges);
        Ok(entry)
    }

    pub fn name(&self, id: LocationId) -> String {
        let (node, network) = (&self.nodes[id.0], self.network);
        let name = network.state_name(&node.state);
        match &node.kind {
            Kind::State => name,
            Kind::Entry => name + ", on entry",
            Kind::Goal => name + ", at the goal",
            Kind::Lost => name + ", not safe",
            Kind::Branching(number) => format!("{name}, branching {number}"),
            Kind::Sent(number) => format!("{name}, broadcast {number}"),
            Kind::Branched => format!("{name}, entry {}", id.0),
            Kind::Fault(_) => format!("{name}, error {}", id.0),
        }
    }

    /// Where the edge's first transition stands, or else the query.
    pub fn span(&self, edge: EdgeId) -> Span {
        self.moves[edge.0].first().map_or(self.network.objective.span, |part| part.of(self.network).span)
    }

    /// The guard under which `edge` is enabled, given that its source's invariant holds; unless it never is.
    pub fn enabling(&self, edge: &Edge) -> Option<Guard> {
        let mut guard = Guard::default()
            .and(&edge.guard)?
            .and(&edge.leading_into(&self.game[edge.destination].invariant)?)?;
        guard.0.retain(|constraint| !self.game[edge.source].invariant.implies(constraint));
        Some(guard)
    }
}

/// Whether waiting can make `invariant` hold again.
pub(super) fn has_lower_bound(invariant: &Guard) -> bool {
    invariant
        .0
        .iter()
        .any(|it| it.minus.is_none() && !matches!(it.relation, Relation::Less | Relation::AtMost))
}

fn hopeless() -> Location {
    Location::new(String::new(), Role::Target(TargetCost::Constant(Extended::Infinity)))
}

pub(super) fn urgent(role: Role) -> Location {
    Location { dwell: Dwell::URGENT, ..Location::new(String::new(), role) }
}
