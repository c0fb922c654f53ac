//! Places locations and routes edges without Graphviz. All in pixels, with y downwards.

use std::collections::{BTreeMap, HashMap};

use serde::{Deserialize, Serialize};

use crate::game::{Game, Location, distances};
use crate::number::Rational;

pub type Point = [f64; 2];

/// How far from a location's centre an edge stops.
const RADIUS: f64 = 24.0;
/// The room that a character of a label takes, and a line of them.
const CHARACTER: Point = [6.8, 15.0];

/// An edge's path, as a chain of cubic curves, and the centre of its label.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Route {
    pub points: Vec<Point>,
    pub label: Point,
}

/// A place for each location and a route for each edge.
#[derive(Debug, Clone, Deserialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct Drawing {
    pub positions: Vec<Point>,
    pub routes: Vec<Route>,
}

impl Drawing {
    pub fn fits(&self, game: &Game) -> bool {
        self.positions.len() == game.locations.len() && self.routes.len() == game.edges.len()
    }
}

/// Columns by distance from the start, with the targets last. Each location stands about level with
/// those that lead to it, and pinned ones where they are pinned.
pub fn layered(game: &Game) -> Vec<Point> {
    let arcs = || game.edges.iter().map(|edge| (edge.source.0, edge.destination.0));
    let steps = distances(game.locations.len(), arcs(), game.initial_locations().into_iter().map(|id| id.0));
    let mut columns = BTreeMap::<usize, Vec<usize>>::new();
    for (index, location) in game.locations.iter().enumerate() {
        let column = if location.is_target() { usize::MAX } else { steps[index].unwrap_or(0) };
        columns.entry(column).or_default().push(index);
    }
    let mut sources = vec![Vec::new(); steps.len()];
    arcs().for_each(|(source, destination)| sources[destination].push(source));
    let mut positions = vec![[0.0; 2]; steps.len()];
    for (column, members) in columns.into_values().enumerate() {
        let level = |index: usize| {
            sources[index].iter().map(|&source| positions[source][1]).sum::<f64>()
                / sources[index].len().max(1) as f64
        };
        let mut levelled: Vec<_> = members.into_iter().map(|index| (level(index), index)).collect();
        levelled.sort_by(|left, right| left.0.total_cmp(&right.0));
        let middle = (levelled.len() as f64 - 1.0) / 2.0;
        for (row, (_, index)) in levelled.into_iter().enumerate() {
            positions[index] = [150.0 * column as f64, 120.0 * (row as f64 - middle)];
        }
    }
    game.locations.iter().zip(positions).map(|(location, free)| pin(location).unwrap_or(free)).collect()
}

/// Where the location is pinned, if it is.
pub fn pin(location: &Location) -> Option<Point> {
    location.position.as_ref().map(pixels)
}

pub fn pixels((x, y): &(Rational, Rational)) -> Point {
    [x, y].map(|pixels| pixels.to_f64().clamp(-1e6, 1e6))
}

fn along(from: Point, direction: Point, distance: f64) -> Point {
    [from[0] + direction[0] * distance, from[1] + direction[1] * distance]
}

/// The unit vector from one point to another, and their distance.
fn heading(from: Point, to: Point) -> (Point, f64) {
    let length = (to[0] - from[0]).hypot(to[1] - from[1]);
    if length < 1e-6 {
        ([1.0, 0.0], 0.0)
    } else {
        ([(to[0] - from[0]) / length, (to[1] - from[1]) / length], length)
    }
}

/// Routes for edges, each given by its ends and the lines of its label. Parallel edges fan out, an edge
/// bends around locations in its way, and self-loops nest above their location.
pub fn route(positions: &[Point], edges: &[(usize, usize, Vec<String>)]) -> Vec<Route> {
    let pair = |from: usize, to: usize| (from.min(to), from.max(to));
    let mut bundles: HashMap<(usize, usize), (f64, f64)> = HashMap::new();
    edges.iter().for_each(|(from, to, _)| bundles.entry(pair(*from, *to)).or_default().0 += 1.0);
    // Looking for obstacles is quadratic, and a drawing that large is not read anyway.
    let obstacles = if positions.len() <= 500 { positions } else { &[] };
    let each = edges.iter().map(|(from, to, lines)| {
        let width = lines.iter().map(|line| line.chars().count()).max().unwrap_or(0);
        let size = [width as f64 * CHARACTER[0], lines.len() as f64 * CHARACTER[1]];
        let (count, placed) = bundles.entry(pair(*from, *to)).or_default();
        let (low, high) = pair(*from, *to);
        if from == to {
            let route = self_loop(positions[low], *placed, size);
            *placed += size[1] + 12.0;
            return route;
        }
        *placed += 1.0;
        let mut route = arc(positions[low], positions[high], *placed - (*count + 1.0) / 2.0, size, obstacles);
        if from > to {
            route.points.reverse();
        }
        route
    });
    each.collect()
}

/// A loop that clears the `beneath` pixels that earlier loops and their labels take.
fn self_loop([x, y]: Point, beneath: f64, size: Point) -> Route {
    let (foot, height, spread) = (y - RADIUS * 0.85, 30.0 + beneath, 34.0 + 3.2 * beneath);
    let shoulder = foot - height * 4.0 / 3.0;
    let points = vec![[x - 11.0, foot], [x - spread, shoulder], [x + spread, shoulder], [x + 11.0, foot]];
    Route { points, label: [x, foot - height - 3.0 - size[1] / 2.0] }
}

/// The edge in `lane` of its bundle, counted from the straight line.
fn arc(from: Point, to: Point, lane: f64, size: Point, obstacles: &[Point]) -> Route {
    let (forward, length) = heading(from, to);
    let side = [forward[1], -forward[0]];
    let reach = (side[0].abs() * size[0] + side[1].abs() * size[1]) / 2.0 + 4.0;
    let is_clear = |bulge: &f64| {
        obstacles.iter().all(|point| {
            let [ahead, aside] =
                [forward, side].map(|axis| (point[0] - from[0]) * axis[0] + (point[1] - from[1]) * axis[1]);
            let part = ahead / length.max(1.0);
            ahead < RADIUS
                || ahead > length - RADIUS
                || (aside - bulge * 4.0 * part * (1.0 - part)).abs() > 2.0 * RADIUS
        })
    };
    let preferred = lane * (44.0 + side[0].abs() * 30.0);
    let outward = if lane < 0.0 { -1.0 } else { 1.0 };
    let detours =
        [0.0, 60.0, -60.0, 90.0, -90.0, 130.0].into_iter().filter(|detour| lane == 0.0 || *detour >= 0.0);
    let bulge = detours.map(|detour| preferred + outward * detour).find(is_clear).unwrap_or(preferred);
    let control = |part: f64| along(along(from, forward, length * part), side, bulge * 4.0 / 3.0);
    let (first, second) = (control(1.0 / 3.0), control(2.0 / 3.0));
    let rim = |centre: Point, towards: Point| along(centre, heading(centre, towards).0, RADIUS);
    let label =
        along(along(from, forward, length / 2.0), side, bulge + if bulge < 0.0 { -reach } else { reach });
    Route { points: vec![rim(from, first), first, second, rim(to, second)], label }
}
