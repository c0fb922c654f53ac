//! What the edge numbers of a strategy file stood for when it was written.

use std::cell::LazyCell;
use std::collections::{BTreeSet, HashMap};

use serde::{Deserialize, Serialize};

use crate::budget::{Limit, Meter};
use crate::game::{EdgeId, Game};
use crate::syntax::{edge_clauses, shortened};

/// An edge that a strategy's rules name by its number, as the game had it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct WrittenEdge {
    /// Its number, counting the game's edge statements from 0.
    pub edge: usize,
    /// The name of the location that it leaves.
    pub source: String,
    /// The name of the location that it enters.
    pub destination: String,
    /// The rest of its `.ptg` statement, which tells it from other edges with the same ends.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub clauses: Option<String>,
}

/// About how many bytes the budget counts as one piece.
const PIECE_BYTES: usize = 100;

/// The record of the edges that a strategy's rules take.
pub fn written_edges(
    game: &Game,
    taken: BTreeSet<EdgeId>,
    meter: &Meter<'_>,
) -> Result<Vec<WrittenEdge>, Limit> {
    let mut bytes = 0;
    let write = |id: EdgeId| {
        let [source, destination] = ends(game, id).map(str::to_owned);
        // An imported model spells a long name once, however many edges have it.
        bytes += source.len() + destination.len();
        meter.hold((bytes / PIECE_BYTES) as u64)?;
        Ok(WrittenEdge { edge: id.0, source, destination, clauses: Some(edge_clauses(game, id)) })
    };
    taken.into_iter().map(write).collect()
}

fn ends(game: &Game, id: EdgeId) -> [&str; 2] {
    [game[id].source, game[id].destination].map(|end| game[end].name.as_str())
}

fn statement([source, destination]: [&str; 2], clauses: &str) -> String {
    format!("{} -> {} {}", shortened(source), shortened(destination), shortened(clauses))
        .trim_end()
        .to_owned()
}

/// A problem for each of a strategy's edges whose number now stands for another edge than in `written`.
///
/// An edge whose guard or cost was edited is still the same edge: asking what an old strategy guarantees
/// then is a use of the checker. It is another if its ends differ, or if the old statement stands elsewhere.
pub(super) fn displaced_edges(game: &Game, taken: BTreeSet<EdgeId>, written: &[WrittenEdge]) -> Vec<String> {
    // Only a game that has changed needs these.
    let places: LazyCell<HashMap<_, _>, _> = LazyCell::new(|| {
        game.edge_ids()
            .map(|id| ((game[id].source, game[id].destination, edge_clauses(game, id)), id))
            .collect()
    });
    let locations: LazyCell<HashMap<_, _>, _> =
        LazyCell::new(|| game.location_ids().map(|id| (game[id].name.as_str(), id)).collect());
    let new_place = |old: &WrittenEdge| {
        let (source, destination) =
            (locations.get(old.source.as_str())?, locations.get(old.destination.as_str())?);
        places.get(&(*source, *destination, old.clauses.clone()?))
    };
    let mut unchecked = taken;
    let problem = |old: &WrittenEdge| {
        let id = unchecked.take(&EdgeId(old.edge))?;
        let (old_ends, clauses) = ([old.source.as_str(), old.destination.as_str()], edge_clauses(game, id));
        if ends(game, id) == old_ends && (old.clauses.as_ref() == Some(&clauses) || new_place(old).is_none())
        {
            return None;
        }
        let remedy = new_place(old).map_or_else(
            || "make the strategy again, or take `gameEdges` out of it to go by the numbers alone".to_owned(),
            |place| {
                format!(
                    "the former is now edge {}, so put the edges back in order or make the strategy again",
                    place.0
                )
            },
        );
        Some(format!(
            "it was made when edge {} was `{}`, but this game's edge {} is `{}`; {remedy}",
            id.0,
            statement(old_ends, old.clauses.as_deref().unwrap_or_default()),
            id.0,
            statement(ends(game, id), &clauses),
        ))
    };
    written.iter().filter_map(problem).collect()
}

/// For each number in `written`, the edge of `game` with the same statement, or else the only one with the same ends.
pub(super) fn new_numbers(game: &Game, written: &[WrittenEdge]) -> HashMap<usize, EdgeId> {
    let mut between: HashMap<_, Vec<EdgeId>> = HashMap::new();
    game.edge_ids().for_each(|id| between.entry(ends(game, id)).or_default().push(id));
    let statements: HashMap<_, _> =
        game.edge_ids().map(|id| ((ends(game, id), edge_clauses(game, id)), id)).collect();
    let each = written.iter().filter_map(|old| {
        let ends = [old.source.as_str(), old.destination.as_str()];
        let same = old.clauses.clone().and_then(|clauses| statements.get(&(ends, clauses)));
        let only = between.get(&ends).filter(|all| all.len() == 1).map(|all| &all[0]);
        Some((old.edge, *same.or(only)?))
    });
    each.collect()
}
