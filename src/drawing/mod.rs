//! Lays out an automaton: places its locations, leads its edges round them, and puts each label clear of everything.
//! It knows nothing of games. All is in pixels, with y downwards.

mod blueprint;
mod curve;
mod geometry;
mod labels;
mod obstacles;
mod order;
mod positions;
mod routes;

use serde::Serialize;

pub use blueprint::{Arrow, Blueprint, Cluster, LINE_HEIGHT, Label, Node, Route, Shape, Stroke};
pub use geometry::{Point, Rectangle};
pub use order::sorted_by;
pub use positions::positions;

use labels::Anchor;
use obstacles::{Obstacle, Obstacles};

/// Where a label stands.
#[derive(Debug, Clone, Copy, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct PlacedLabel {
    pub area: Rectangle,
    /// A line to what it belongs to, if there was no room beside that.
    pub leader: Option<[Point; 2]>,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct PlacedNode {
    pub centre: Point,
    pub name: Option<PlacedLabel>,
    pub caption: Option<PlacedLabel>,
    /// The arrow into an initial location.
    pub entry: Option<[Point; 2]>,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
pub struct PlacedArrow {
    /// A chain of cubic curves, from rim to rim.
    pub points: Vec<Point>,
    pub label: Option<PlacedLabel>,
}

/// A place for each part of a [`Blueprint`].
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Drawing {
    pub nodes: Vec<PlacedNode>,
    pub arrows: Vec<PlacedArrow>,
    /// Whether it was too large to look for room for everything.
    pub is_crowded: bool,
}

impl Drawing {
    pub fn labels(&self) -> impl Iterator<Item = &PlacedLabel> {
        let of_nodes = self.nodes.iter().flat_map(|node| node.name.iter().chain(&node.caption));
        of_nodes.chain(self.arrows.iter().flat_map(|arrow| &arrow.label))
    }

    fn leaders(&self) -> usize {
        self.labels().filter(|label| label.leader.is_some()).count()
    }
}

/// A drawing of more arrows than this is laid out only once.
const MOST_TO_SPREAD: usize = 60;

/// Where nobody has said where the locations go, they are moved apart until every label fits beside its owner.
pub fn arrange(blueprint: &Blueprint) -> Drawing {
    assert!(blueprint.is_consistent(), "an arrow ends at no node");
    let (centres, is_ours) =
        (positions(blueprint), blueprint.nodes.iter().all(|node| node.given().is_none()));
    let mut best = arrange_at(blueprint, &centres);
    for spread in [1.2, 1.45, 1.7, 2.0, 2.3] {
        if !is_ours || blueprint.arrows.len() > MOST_TO_SPREAD || best.is_crowded || best.leaders() == 0 {
            break;
        }
        let wider = arrange_at(blueprint, &Vec::from_iter(centres.iter().map(|at| at.map(|it| it * spread))));
        if wider.leaders() < best.leaders() {
            best = wider;
        }
    }
    best
}

fn arrange_at(blueprint: &Blueprint, centres: &[Point]) -> Drawing {
    let Blueprint { nodes, arrows, clusters } = blueprint;
    let mut obstacles = Obstacles::default();
    for (index, (node, &centre)) in nodes.iter().zip(centres).enumerate() {
        obstacles.add(Obstacle::Node(index, node.body(centre)));
    }
    clusters.iter().for_each(|cluster| obstacles.add(Obstacle::Label(cluster.title())));
    let paths = routes::route(blueprint, centres, &mut obstacles);
    let mut drawing = Drawing {
        nodes: Vec::from_iter(nodes.iter().zip(centres).map(|(node, &centre)| PlacedNode {
            centre,
            name: None,
            caption: None,
            entry: node.initial.then(|| routes::entry(node, centre, &mut obstacles)),
        })),
        arrows: paths.iter().map(|path| PlacedArrow { points: path.clone(), label: None }).collect(),
        is_crowded: false,
    };
    // Those that their author has placed go first, so that no other takes their room.
    for is_wished in [true, false] {
        let mut place = |label: &Label, anchor: Anchor<'_>, slot: &mut Option<PlacedLabel>| {
            if !label.lines.is_empty() && label.wish.is_some() == is_wished {
                *slot = Some(labels::place(label, &anchor, &mut obstacles));
            }
        };
        for (node, placed) in nodes.iter().zip(&mut drawing.nodes) {
            place(&node.name, Anchor::Above(node.body(placed.centre)), &mut placed.name);
        }
        for (node, placed) in nodes.iter().zip(&mut drawing.nodes) {
            place(&node.caption, Anchor::Below(node.body(placed.centre)), &mut placed.caption);
        }
        for (index, (arrow, placed)) in arrows.iter().zip(&mut drawing.arrows).enumerate() {
            let (line, suggested) = (curve::flattened(&placed.points), arrow.suggested_between(centres));
            let anchor = Anchor::Arrow { index, line: &line, suggested: suggested.map(|route| route.label) };
            place(&arrow.label, anchor, &mut placed.label);
        }
    }
    Drawing { is_crowded: obstacles.is_exhausted(), ..drawing }
}
