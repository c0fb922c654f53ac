//! Where the locations go: where they are pinned, or where Graphviz suggests, or else in columns.

use std::collections::BTreeMap;

use super::geometry::{Point, Rectangle};
use super::labels::rings;
use super::obstacles::{Obstacle, Obstacles};
use super::{Blueprint, Shape, sorted_by};
use crate::game::distances;

/// A drawing is folded into rows if it is wider than this, to about this ratio of width to height.
const WIDEST: f64 = 1000.0;
const RATIO: f64 = 1.8;

/// The centre of each node. Those that are not pinned lie on a grid of 5 pixels, and clear of those that are.
pub fn positions(blueprint: &Blueprint) -> Vec<Point> {
    let nodes = &blueprint.nodes;
    let given: Option<Vec<Point>> = nodes.iter().map(|node| node.given()).collect();
    let mut centres = given.unwrap_or_else(|| {
        nodes.iter().zip(layered(blueprint)).map(|(node, own)| node.given().unwrap_or(own)).collect()
    });
    if blueprint.clusters.is_empty() && nodes.iter().all(|node| node.pin.is_none()) {
        fold(&mut centres);
    }
    let mut taken = Obstacles::default();
    for (index, node) in nodes.iter().enumerate() {
        node.pin.into_iter().for_each(|pin| taken.add(Obstacle::Node(index, node.body(pin))));
    }
    for (index, (node, centre)) in
        nodes.iter().zip(&mut centres).enumerate().filter(|(_, (it, _))| it.pin.is_none())
    {
        let spots = rings(*centre, (1..60).map(|step| 30.0 * f64::from(step)));
        let free = spots.map(|(_, spot)| spot.map(|at| (at / 5.0).round() * 5.0)).find(|spot| {
            let area = node.body(*spot).bounds();
            taken.near(&area, 24.0).iter().all(|other| other.gap(&area) >= 24.0)
        });
        *centre = free.unwrap_or(*centre);
        taken.add(Obstacle::Node(index, node.body(*centre)));
    }
    centres
}

/// Columns by distance from the start, with each target past all that lead to it. Each location stands about level with those that lead to it.
fn layered(Blueprint { nodes, arrows, .. }: &Blueprint) -> Vec<Point> {
    let arcs = || arrows.iter().map(|arrow| (arrow.source, arrow.destination));
    let mut steps = distances(nodes.len(), arcs(), (0..nodes.len()).filter(|&index| nodes[index].initial));
    for (source, target) in arcs().filter(|&(_, destination)| nodes[destination].shape == Shape::Target) {
        steps[target] = steps[target].max(steps[source].map(|step| step + 1));
    }
    let mut columns = BTreeMap::<usize, Vec<usize>>::new();
    steps
        .iter()
        .enumerate()
        .for_each(|(index, step)| columns.entry(step.unwrap_or(0)).or_default().push(index));
    let (mut sources, mut widest) = (vec![Vec::new(); nodes.len()], vec![50.0_f64; nodes.len()]);
    for arrow in arrows {
        sources[arrow.destination].push(arrow.source);
        widest[arrow.source] = widest[arrow.source].max(arrow.label.width);
    }
    let (mut centres, mut left) = (vec![[0.0; 2]; nodes.len()], 0.0);
    for members in columns.into_values() {
        let level = |index: usize| {
            sources[index].iter().map(|&source| centres[source][1]).sum::<f64>()
                / sources[index].len().max(1) as f64
        };
        let levelled = sorted_by(&members, |&index| level(index));
        let middle = (levelled.len() as f64 - 1.0) / 2.0;
        for (row, index) in levelled.into_iter().enumerate() {
            centres[index] = [left, 120.0 * (row as f64 - middle)];
        }
        let room =
            |&index: &usize| (widest[index] + 2.0 * nodes[index].reach[0]).max(nodes[index].name.width);
        left += 30.0 + members.iter().map(room).fold(0.0, f64::max).min(400.0);
    }
    centres
}

/// Folds a long drawing into rows that run to the right and to the left in turn.
fn fold(centres: &mut [Point]) {
    let bounds = Rectangle::around(centres.iter().copied());
    let ([left, _], width, pitch) = (bounds.corners()[0], 2.0 * bounds.half[0], 2.0 * bounds.half[1] + 140.0);
    // How wide a frame of that ratio must be to hold it.
    let frame = |rows: f64| (width / rows + 100.0).max(RATIO * (rows * pitch - 40.0));
    let fewer = (width / pitch / RATIO).sqrt().floor().max(1.0);
    let rows = if frame(fewer) <= frame(fewer + 1.0) { fewer } else { fewer + 1.0 };
    if width <= WIDEST || frame(rows) > 0.85 * frame(1.0) {
        return;
    }
    let length = width / rows + 1.0;
    for [x, y] in centres {
        let (row, ahead) = (((*x - left) / length).floor(), (*x - left) % length);
        [*x, *y] = [if row % 2.0 == 0.0 { ahead } else { length - ahead }, *y + row * pitch];
    }
}
