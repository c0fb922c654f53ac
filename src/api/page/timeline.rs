//! A play of a network: where each process is now, and where it was when.

use serde::Serialize;

use super::network::{MOST_PROCESSES, shown_cells};
use crate::api::unfolding::Unfolding;
use crate::network::{Network, Process};
use crate::number::{Rational, Scalar};
use crate::play::Play;

/// A time for which a process and its own variables stayed as they were.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Stay {
    site: i32,
    label: String,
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
        Self {
            sites: processes().map(|process| now[process.cell]).collect(),
            variables: shown_cells(network).map(|cell| now[cell]).collect(),
            lanes: processes().map(lane).collect(),
            times,
        }
    }
}

/// The first few variables of the process itself, each with its short name.
fn own_cells<'a>(network: &'a Network, process: &Process) -> Vec<(&'a str, usize)> {
    let prefix = if network.processes.len() == 1 { String::new() } else { format!("{}.", process.name) };
    let single = network.variables.iter().filter(|(_, cells)| cells.len() == 1);
    single.filter_map(|(name, cells)| Some((name.strip_prefix(&prefix)?, cells.start))).take(3).collect()
}
