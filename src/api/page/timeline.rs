//! A play of a network: where each process is now, and where it was when.

use std::collections::BTreeMap;

use serde::Serialize;

use super::network::{MOST_PROCESSES, shown_cells};
use crate::api::unfolding::Unfolding;
use crate::function::Interval;
use crate::network::{Network, Process};
use crate::number::{Rational, Scalar};
use crate::play::Play;
use crate::plot::{Figure, Window};

/// A time for which a process and its own variables stayed as they were.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Stay {
    #[serde(skip)]
    site: i32,
    label: String,
    /// The same label has the same one in every lane, so that a resource can be followed. The initial location has none.
    colour: Option<usize>,
    from: Rational,
    to: Rational,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Timeline {
    /// The location of each process, and the value of each variable, in the order of the outline.
    sites: Vec<i32>,
    variables: Vec<i32>,
    /// For each process, its stays.
    lanes: Vec<Vec<Stay>>,
    /// When each move was made.
    times: Vec<Rational>,
}

impl Timeline {
    pub(super) fn of(play: &Play<'_>, Unfolding { written, unfolded, .. }: &Unfolding) -> Self {
        let (network, now) = (written.network(), &unfolded.states[play.state.location.0]);
        let times = play.turns.iter().scan(Rational::ZERO, |time, turn| {
            *time = time.plus(&turn.proposal.delay).plus(&turn.shift);
            Some(time.clone())
        });
        let times: Vec<_> = times.collect();
        let lane = |process: &Process| {
            let (mut stays, own) = (Vec::<Stay>::new(), own_cells(network, process));
            let starts = std::iter::once(&Rational::ZERO).chain(&times);
            for ((turn, from), to) in play.turns.iter().zip(starts).zip(&times) {
                let state = &unfolded.states[turn.from.location.0];
                let is_at_rest = own
                    .iter()
                    .map(|(_, cell)| *cell)
                    .chain([process.cell])
                    .all(|cell| state[cell] == network.memory.state[cell]);
                let values = own
                    .iter()
                    .filter(|_| !is_at_rest)
                    .map(|(name, cell)| format!(" {name}={}", state[*cell]));
                let label =
                    process.sites[state[process.cell] as usize].name.clone() + &values.collect::<String>();
                match stays.last_mut().filter(|last| last.label == label) {
                    Some(last) => last.to = to.clone(),
                    None => stays.push(Stay {
                        site: state[process.cell],
                        label,
                        colour: None,
                        from: from.clone(),
                        to: to.clone(),
                    }),
                }
            }
            // Only a location in which time can pass is worth a mark for a stay that took none.
            let is_marked = |site: i32| {
                site != network.memory.state[process.cell] && !process.sites[site as usize].is_urgent()
            };
            stays.retain(|stay| stay.from != stay.to || is_marked(stay.site));
            stays
        };
        let processes = || network.processes.iter().take(MOST_PROCESSES);
        let (mut lanes, mut colours): (Vec<Vec<Stay>>, _) =
            (processes().map(lane).collect(), BTreeMap::new());
        for (process, stays) in processes().zip(&mut lanes) {
            for stay in stays.iter_mut().filter(|stay| stay.site != network.memory.state[process.cell]) {
                let next = colours.len();
                stay.colour = Some(*colours.entry(stay.label.clone()).or_insert(next));
            }
        }
        Self {
            sites: processes().map(|process| now[process.cell]).collect(),
            variables: shown_cells(network).map(|cell| now[cell]).collect(),
            lanes,
            times,
        }
    }

    /// As a Gantt chart.
    pub(super) fn figure(&self, network: &Network, window: Window) -> Figure {
        let end = self.times.last().filter(|end| end.is_positive()).unwrap_or(&Rational::ONE);
        let mut figure = Figure::new("time", end, Window { upwards: None, ..window });
        figure.title = "The timeline".to_owned();
        for (lane, (process, stays)) in network.processes.iter().zip(&self.lanes).enumerate() {
            figure.lanes.push(process.name.clone());
            for Stay { label, colour, from, to, .. } in stays {
                if let Some((interval, colour)) =
                    Interval::closed(from.clone(), Some(to.clone())).zip(*colour)
                {
                    figure.add_band(&interval, lane, colour, label.clone());
                }
            }
        }
        figure
    }
}

/// The first few variables of the process itself, each with its short name.
fn own_cells<'a>(network: &'a Network, process: &Process) -> Vec<(&'a str, usize)> {
    let prefix = if network.processes.len() == 1 { String::new() } else { format!("{}.", process.name) };
    let single = network.variables.iter().filter(|(_, cells)| cells.len() == 1);
    single.filter_map(|(name, cells)| Some((name.strip_prefix(&prefix)?, cells.start))).take(3).collect()
}
