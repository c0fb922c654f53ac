//! A play of a network: where each process is now, and where it was when.

use std::collections::BTreeMap;

use serde::Serialize;

use super::Shown;
use super::network::{MOST_PROCESSES, shown_cells};
use crate::api::unfolding::Unfolding;
use crate::function::Interval;
use crate::network::{Network, Process};
use crate::number::{Extended, Rational, Scalar};
use crate::play::Play;
use crate::plot::{Figure, Window, heads_and_tails};

/// A location of a process, with the values of its own variables.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Situation {
    /// Its label is the two together. The tail tells it from the labels that start alike.
    head: String,
    tail: String,
    /// The same label has the same one in every lane, so that a resource can be followed. The initial location has none.
    colour: Option<usize>,
}

/// A time for which a process and its own variables stayed as they were.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Stay {
    situation: Situation,
    /// Its start and its end, as places among the timeline's times.
    from: usize,
    to: usize,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Lane {
    stays: Vec<Stay>,
    /// Where the last move has left the process.
    last: Situation,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Timeline {
    /// The location of each process, and the value of each variable, in the order of the outline.
    sites: Vec<i32>,
    variables: Vec<i32>,
    lanes: Vec<Lane>,
    /// 0, and then when each move was made.
    times: Vec<Shown>,
    #[serde(skip)]
    instants: Vec<Rational>,
}

/// A process in one state of the play.
#[derive(PartialEq)]
struct Sighting {
    label: String,
    is_initial: bool,
    is_urgent: bool,
}

impl Timeline {
    pub(super) fn of(play: &Play<'_>, Unfolding { written, unfolded, .. }: &Unfolding) -> Self {
        let network = written.network();
        let mut instants = vec![Rational::ZERO];
        for (index, turn) in play.turns.iter().enumerate() {
            instants.push(instants[index].plus(&turn.proposal.delay).plus(&turn.shift));
        }
        let visited = play.turns.iter().map(|turn| &turn.from).chain([&play.state]);
        let states: Vec<&[i32]> = visited.map(|state| &unfolded.states[state.location.0][..]).collect();
        let processes = || network.processes.iter().take(MOST_PROCESSES);
        let sightings: Vec<_> = processes().map(|process| sightings(network, process, &states)).collect();
        let situations = situations(&sightings);
        let now = &unfolded.states[play.state.location.0];
        Self {
            sites: processes().map(|process| now[process.cell]).collect(),
            variables: shown_cells(network).map(|cell| now[cell]).collect(),
            lanes: sightings.iter().filter_map(|own| lane(own, &instants, &situations)).collect(),
            times: instants.iter().map(|time| (&Extended::Finite(time.clone())).into()).collect(),
            instants,
        }
    }

    /// As a Gantt chart. Past the line at the last move, it shows where that has left each process.
    pub(super) fn figure(&self, network: &Network, window: Window) -> Figure {
        let end = self.instants.last().cloned().unwrap_or_default();
        let extent = if end.is_positive() { end.times(&Rational::ratio(5, 4)) } else { Rational::ONE };
        let mut figure = Figure::new("time", &extent, Window { upwards: None, ..window });
        figure.title = "The timeline".to_owned();
        figure.caption = "Past the dashed line is where the last move leaves each process.".to_owned();
        figure.marker = Some(end.to_f64());
        for (index, (process, lane)) in network.processes.iter().zip(&self.lanes).enumerate() {
            figure.lanes.push(process.name.clone());
            let past =
                lane.stays.iter().map(|it| (&it.situation, &self.instants[it.from], &self.instants[it.to]));
            for (Situation { head, tail, colour }, from, to) in past.chain([(&lane.last, &end, &extent)]) {
                if let Some(interval) = Interval::closed(from.clone(), Some(to.clone())) {
                    figure.add_stay(&interval, index, *colour, [head, tail]);
                }
            }
        }
        figure
    }
}

/// `process` in each of the `states`.
fn sightings(network: &Network, process: &Process, states: &[&[i32]]) -> Vec<Sighting> {
    let own = own_cells(network, process);
    let first = &network.memory.state;
    let sighting = |state: &&[i32]| {
        let site = &process.sites[state[process.cell] as usize];
        let is_initial = state[process.cell] == first[process.cell];
        let is_at_rest = is_initial && own.iter().all(|&(_, cell)| state[cell] == first[cell]);
        let mut label = site.name.clone();
        if !is_at_rest {
            label.extend(own.iter().map(|&(name, cell)| format!(" {name}={}", state[cell])));
        }
        Sighting { label, is_initial, is_urgent: site.is_urgent() }
    };
    states.iter().map(sighting).collect()
}

/// How each label is shown, but for the colour that an initial location lacks.
fn situations(lanes: &[Vec<Sighting>]) -> BTreeMap<&str, Situation> {
    let mut colours = BTreeMap::new();
    for sighting in lanes.iter().flatten().filter(|it| !it.is_initial) {
        let next = colours.len();
        colours.entry(sighting.label.as_str()).or_insert(next);
    }
    let mut labels: Vec<&str> = lanes.iter().flatten().map(|it| it.label.as_str()).collect();
    labels.sort_unstable();
    labels.dedup();
    let each = labels.iter().zip(heads_and_tails(&labels)).map(|(&label, (head, tail))| {
        (
            label,
            Situation { head: head.to_owned(), tail: tail.to_owned(), colour: colours.get(label).copied() },
        )
    });
    each.collect()
}

fn lane(sightings: &[Sighting], times: &[Rational], situations: &BTreeMap<&str, Situation>) -> Option<Lane> {
    let situation = |sighting: &Sighting| {
        let shared = &situations[sighting.label.as_str()];
        Situation { colour: if sighting.is_initial { None } else { shared.colour }, ..shared.clone() }
    };
    let (last, earlier) = sightings.split_last()?;
    let mut stays = Vec::new();
    let mut from = 0;
    for alike in earlier.chunk_by(|left, right| left == right) {
        let sighting = &alike[0];
        let to = from + alike.len();
        // Only a location in which time can pass is worth a mark for a stay that took none.
        if times[from] != times[to] || !(sighting.is_initial || sighting.is_urgent) {
            stays.push(Stay { situation: situation(sighting), from, to });
        }
        from = to;
    }
    Some(Lane { stays, last: situation(last) })
}

/// The first few variables of the process itself, each with its short name.
fn own_cells<'a>(network: &'a Network, process: &Process) -> Vec<(&'a str, usize)> {
    let prefix = if network.processes.len() == 1 { String::new() } else { format!("{}.", process.name) };
    let single = network.variables.iter().filter(|(_, cells)| cells.len() == 1);
    single.filter_map(|(name, cells)| Some((name.strip_prefix(&prefix)?, cells.start))).take(3).collect()
}
