//! What the edge numbers of a strategy file stood for when it was written.

use std::cell::LazyCell;
use std::collections::{BTreeSet, HashMap};

use serde::{Deserialize, Serialize};

use crate::budget::{Limit, Meter};
use crate::game::{EdgeId, Game, LocationId, Player, Role};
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

/// The locations of an unfolded game that are only a step within a move, or the end of a play, each with the name of
/// the network's state there.
pub type Passages = HashMap<LocationId, String>;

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

/// For each number in `written`, the edge of `game` with the same statement; or else the [`successor`] among those with
/// the same ends; or else among those that get there through passages in which the controller has no say.
pub(super) fn new_numbers(
    game: &Game,
    written: &[WrittenEdge],
    passages: &Passages,
) -> HashMap<usize, EdgeId> {
    let mut between: HashMap<_, Vec<EdgeId>> = HashMap::new();
    game.edge_ids().for_each(|id| between.entry(ends(game, id)).or_default().push(id));
    let statements: HashMap<_, _> =
        game.edge_ids().map(|id| ((ends(game, id), edge_clauses(game, id)), id)).collect();
    let passing = LazyCell::new(|| passing_edges(game, passages));
    let each = written.iter().filter_map(|old| {
        let ends = [old.source.as_str(), old.destination.as_str()];
        let same = old.clauses.clone().and_then(|clauses| statements.get(&(ends, clauses))).copied();
        let candidates = || between.get(&ends).or_else(|| passing.get(&ends));
        Some((old.edge, same.or_else(|| successor(game, old, candidates()?))?))
    });
    each.collect()
}

/// The one of `candidates` that has taken the place of `old`. Where several could have, they must differ in nothing but
/// their guards, so that the choice cannot change what a legal rule leads to.
fn successor(game: &Game, old: &WrittenEdge, candidates: &[EdgeId]) -> Option<EdgeId> {
    const MOST_CANDIDATES: usize = 64;
    if let [only] = candidates {
        return Some(*only);
    }
    let written = old.clauses.as_deref().filter(|_| candidates.len() <= MOST_CANDIDATES)?;
    let (guard, effect) = split_clauses(written);
    let mut alike = Vec::new();
    for &edge in candidates {
        let clauses = edge_clauses(game, edge);
        let (own_guard, own_effect) = split_clauses(&clauses);
        if own_effect == effect {
            alike.push((guard.symmetric_difference(&own_guard).count(), edge));
        }
    }
    let &(_, nearest) = alike.iter().min()?;
    alike.iter().all(|&(_, edge)| game[edge].destination == game[nearest].destination).then_some(nearest)
}

/// The bounds in an edge's guard, and its other clauses.
fn split_clauses(clauses: &str) -> (BTreeSet<&str>, &str) {
    let Some(rest) = clauses.strip_prefix("when ") else { return (BTreeSet::new(), clauses) };
    let keywords = [" reset ", " wrap ", " cost ", " exact", " uncontrollable"];
    let end = keywords.iter().filter_map(|keyword| rest.find(keyword)).min().unwrap_or(rest.len());
    let bounds = rest[..end].split(" and ").flat_map(single_bounds);
    (bounds.collect(), rest[end..].trim_start())
}

/// `1 <= x < 3` as `1 <= x` and `x < 3`. Any other comparison is left whole.
fn single_bounds(comparison: &str) -> Vec<&str> {
    let signs: Vec<usize> = comparison.match_indices(" <").map(|(place, _)| place).collect();
    let [first, second] = signs[..] else { return vec![comparison] };
    let upper = comparison[first..].trim_start_matches([' ', '<', '=']);
    vec![&comparison[..second], upper]
}

/// The controller's edges into the environment's passages, by their source and by each location that those lead on to.
fn passing_edges<'a>(game: &'a Game, passages: &'a Passages) -> HashMap<[&'a str; 2], Vec<EdgeId>> {
    let outgoing = game.outgoing();
    let is_passed = |id: &LocationId| passages.contains_key(id) && game[*id].role == Role::Environment;
    let mut passing: HashMap<_, Vec<EdgeId>> = HashMap::new();
    for edge in game.edge_ids().filter(|&edge| game.owner(edge) == Player::Controller) {
        let mut landings = BTreeSet::new();
        let mut pending = vec![game[edge].destination];
        while let Some(location) = pending.pop() {
            if !landings.insert(location) || !is_passed(&location) {
                continue;
            }
            pending.extend(outgoing[location.0].iter().map(|&next| game[next].destination));
        }
        let source = game[game[edge].source].name.as_str();
        let names = landings.iter().map(|&id| game[id].name.as_str());
        // A play that ends on entering a state comes only to that state's passages.
        let states =
            landings.iter().filter_map(|id| passages.get(id)).map(String::as_str).filter(|it| *it != source);
        for state in names.chain(states).collect::<BTreeSet<_>>() {
            passing.entry([source, state]).or_default().push(edge);
        }
    }
    passing
}
