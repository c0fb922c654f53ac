//! Leads each edge round the locations, away from other edges, and where its label has room.

use std::collections::BTreeMap;

use super::curve::{arc, flattened, leaving, parabola, petal, polyline, segments};
use super::geometry::{Point, Rectangle, Segment, along, distance, fan, heading, leftward, side_of};
use super::labels::Anchor;
use super::obstacles::{Obstacle, Obstacles, cheapest};
use super::order::{by_cost, sorted_by};
use super::{Arrow, Blueprint, Node};

/// An edge passes no nearer than this to a location that is not its own.
const CLEARANCE: f64 = 6.0;

/// A chain of cubic curves for each arrow, from rim to rim. They are added to `obstacles`.
pub fn route(blueprint: &Blueprint, centres: &[Point], obstacles: &mut Obstacles) -> Vec<Vec<Point>> {
    let arrows = &blueprint.arrows;
    let mut bundles = BTreeMap::<[usize; 2], Vec<usize>>::new();
    for (index, Arrow { source, destination, .. }) in arrows.iter().enumerate() {
        bundles.entry([*source.min(destination), *source.max(destination)]).or_default().push(index);
    }
    // Those that have no choice go first, then the short ones, and last the loops, which fit anywhere.
    let mut turns = Vec::new();
    for bundle in bundles.values() {
        for (rank, &index) in bundle.iter().enumerate() {
            let arrow = &arrows[index];
            let turn = match arrow {
                _ if !arrow.bends.is_empty() || arrow.suggested_between(centres).is_some() => -1.0,
                _ if arrow.source == arrow.destination => f64::MAX,
                _ => distance(centres[arrow.source], centres[arrow.destination]),
            };
            turns.push((turn, (index, rank as f64 - (bundle.len() - 1) as f64 / 2.0)));
        }
    }
    let mut paths = vec![Vec::new(); arrows.len()];
    for (_, (index, lane)) in by_cost(&turns) {
        let router = Router { nodes: &blueprint.nodes, centres, arrow: &arrows[index], index };
        paths[index] = router.best(lane, obstacles);
        if obstacles.is_exhausted() {
            continue;
        }
        let line = flattened(&paths[index]);
        if let Some((_, area)) = router.label(&line, obstacles) {
            obstacles.add(Obstacle::Reserved(index, area));
        }
        if router.arrow.source == router.arrow.destination {
            // A name within a loop would read as the loop's.
            obstacles.add(Obstacle::Label(Rectangle {
                half: [1.0; 2],
                ..Rectangle::around(line.iter().copied())
            }));
        }
        segments(&line).for_each(|segment| obstacles.add(Obstacle::Line(Some(index), segment)));
    }
    paths
}

struct Router<'a> {
    nodes: &'a [Node],
    centres: &'a [Point],
    arrow: &'a Arrow,
    index: usize,
}

impl Router<'_> {
    fn ends(&self) -> Segment {
        [self.arrow.source, self.arrow.destination].map(|end| self.centres[end])
    }

    fn is_end(&self, node: usize) -> bool {
        node == self.arrow.source || node == self.arrow.destination
    }

    /// `lane` counts the edges between the same two locations, from the straight line.
    fn best(&self, lane: f64, obstacles: &mut Obstacles) -> Vec<Point> {
        let (ends @ [from, to], is_loop) = (self.ends(), self.arrow.source == self.arrow.destination);
        match self.arrow.bends[..] {
            [] => {}
            [apex] if is_loop => return self.trimmed(&petal(from, apex)),
            [bend] => return self.trimmed(&parabola(from, bend, to)),
            ref bends => return self.trimmed(&polyline(&[&[from], bends, &[to]].concat())),
        }
        if obstacles.is_exhausted() {
            return self.trimmed(&if is_loop {
                petal(from, [from[0], from[1] - 48.0])
            } else {
                arc(from, to, [44.0 * lane; 2])
            });
        }
        let suggested = self
            .arrow
            .suggested_between(self.centres)
            .map(|route| self.trimmed(&[&[from], &route.points[1..route.points.len() - 1], &[to]].concat()));
        if let Some(path) = suggested.filter(|path| self.friction(path, f64::MAX, obstacles).is_some()) {
            return path;
        }
        let candidates = if is_loop { self.loops() } else { self.arcs(lane) };
        match cheapest(candidates, |path, most| self.friction(&self.trimmed(path), most, obstacles)) {
            Some((_, path)) => self.trimmed(&path),
            None if is_loop => self.trimmed(&self.loops()[0].1),
            None => {
                self.trimmed(&polyline(&[&[from][..], &self.detour(ends, 10, obstacles), &[to]].concat()))
            }
        }
    }

    fn trimmed(&self, path: &[Point]) -> Vec<Point> {
        let cut = |path: &[Point], end: usize| {
            let mut rest = leaving(path, |point| self.nodes[end].covers(self.centres[end], point));
            rest.reverse();
            rest
        };
        cut(&cut(path, self.arrow.source), self.arrow.destination)
    }

    fn arcs(&self, lane: f64) -> Vec<(f64, Vec<Point>)> {
        let [from, to] = self.ends();
        let lane = if self.arrow.source < self.arrow.destination { lane } else { -lane };
        let wanted = lane * (distance(from, to) / 5.0).clamp(28.0, 44.0);
        let mut arcs = vec![(0.0, arc(from, to, [wanted; 2]))];
        for offset in [14.0_f64, 28.0, 42.0, 58.0, 76.0, 100.0, 130.0, 170.0] {
            for &(side, skew) in
                &[(1.0, 0.0_f64), (1.0, 0.6), (1.0, -0.6), (-1.0, 0.0), (-1.0, 0.6), (-1.0, -0.6)]
            {
                let bulges = [1.0 + skew, 1.0 - skew].map(|factor| wanted + side * offset * factor);
                arcs.push((0.4 * offset + 15.0 * skew.abs(), arc(from, to, bulges)));
            }
        }
        by_cost(&arcs)
    }

    fn loops(&self) -> Vec<(f64, Vec<Point>)> {
        let (centre, body) = (self.ends()[0], self.nodes[self.arrow.source].body(self.ends()[0]));
        let mut loops = Vec::new();
        for (direction, turn) in fan([0.0, -1.0], 16) {
            let rim = body.core.support(direction) + body.radius;
            let slant = 8.0 * (direction[0] * direction[1]).abs();
            for more in [0.0, 30.0, 60.0, 90.0] {
                loops.push((
                    4.0 * turn + slant + more,
                    petal(centre, along(centre, direction, rim + 28.0 + more)),
                ));
            }
        }
        by_cost(&loops)
    }

    /// The corners that take a straight line past the locations in its way, if `depth` of them in a row can.
    fn detour(&self, line @ [from, to]: Segment, depth: u32, obstacles: &mut Obstacles) -> Vec<Point> {
        let near = if depth == 0 { Vec::new() } else { obstacles.near(&Rectangle::around(line), CLEARANCE) };
        let in_the_way = near.into_iter().filter_map(|obstacle| match obstacle {
            Obstacle::Node(node, body) if !self.is_end(node) && obstacle.gap_to(line) < 1.5 * CLEARANCE => {
                Some(body)
            }
            _ => None,
        });
        let bodies = sorted_by(&Vec::from_iter(in_the_way), |body| distance(from, body.core.centre));
        let Some(body) = bodies.get(bodies.len() / 2) else { return Vec::new() };
        let away = if side_of(line, body.core.centre) > 1e-6 { -1.0 } else { 1.0 };
        // Edges that go round the same location keep apart.
        let berth = distance([0.0; 2], body.core.half) + body.radius + 18.0 + 5.0 * (self.index % 4) as f64;
        let corner = along(body.core.centre, leftward(heading(from, to)), away * berth);
        let [before, after] =
            [[from, corner], [corner, to]].map(|part| self.detour(part, depth - 1, obstacles));
        [before, vec![corner], after].concat()
    }

    fn label(&self, line: &[Point], obstacles: &mut Obstacles) -> Option<(f64, Rectangle)> {
        let (label, suggested) = (&self.arrow.label, self.arrow.suggested_between(self.centres));
        let anchor = Anchor::Arrow { index: self.index, line, suggested: suggested.map(|route| route.label) };
        (!label.lines.is_empty()).then(|| anchor.beside(label.half(), 4, obstacles)).flatten()
    }

    /// How much is against `path`; `None` if it runs into a location, or as soon as that is more than `most`.
    fn friction(&self, path: &[Point], most: f64, obstacles: &mut Obstacles) -> Option<f64> {
        let (line, mut total) = (flattened(path), 0.0);
        for segment in segments(&line) {
            let mut worst = 0.0_f64;
            for obstacle in obstacles.near(&Rectangle::around(segment), 9.0) {
                worst = worst.max(match (obstacle, obstacle.gap_to(segment)) {
                    (Obstacle::Node(node, _), _) if self.is_end(node) => 0.0,
                    (Obstacle::Node(..), gap) if gap < CLEARANCE => return None,
                    (Obstacle::Node(..), gap) => (24.0 - gap) / 3.0,
                    (Obstacle::Line(..), gap) => 9.0 - gap,
                    (Obstacle::Label(_) | Obstacle::Reserved(..), gap) => 8.0 - 2.0 * gap,
                });
            }
            total += worst * distance(segment[0], segment[1]) / 12.0;
            if total > most {
                return None;
            }
        }
        let has_label = !self.arrow.label.lines.is_empty();
        Some(
            total
                + if has_label {
                    self.label(&line, obstacles).map_or(60.0, |(cost, _)| cost / 2.0)
                } else {
                    0.0
                },
        )
    }
}

/// The short arrow into an initial location: from the left, unless something is there.
pub fn entry(node: &Node, centre: Point, obstacles: &mut Obstacles) -> Segment {
    let arrow = |direction: Point| {
        let far = along(centre, direction, 3.0 * node.reach[0].max(node.reach[1]));
        let rim = leaving(&arc(centre, far, [0.0; 2]), |point| node.covers(centre, point))[0];
        [along(rim, direction, 24.0), rim]
    };
    let candidates =
        fan([-1.0, 0.0], 16).into_iter().map(|(direction, turn)| (12.0 * turn, arrow(direction)));
    let best = cheapest(candidates, |line, _| {
        let near = obstacles.near(&Rectangle::around(*line), 12.0);
        let others = near
            .iter()
            .filter(|it| !matches!(it, Obstacle::Node(_, body) if body.core.gap_to([centre; 2]) == 0.0));
        Some(others.map(|it| 3.0 * (11.0 - it.gap_to(*line))).fold(0.0, f64::max))
    });
    let line = best.map_or_else(|| arrow([-1.0, 0.0]), |(_, line)| line);
    obstacles.add(Obstacle::Line(None, line));
    line
}
