//! What has been drawn so far, in a grid that finds what is near a place.

use std::collections::BTreeMap;

use super::geometry::{Body, Rectangle, Segment, gap_between};

const CELL: f64 = 64.0;
/// How many cells and obstacles may be looked at for one drawing. After that, every place counts as free.
const MOST_WORK: u64 = 4_000_000;

#[derive(Debug, Clone, Copy)]
pub enum Obstacle {
    Node(usize, Body),
    /// A stretch of the arrow with this index, or of some other line.
    Line(Option<usize>, Segment),
    Label(Rectangle),
    /// Where the label of the arrow with this index will probably go.
    Reserved(usize, Rectangle),
}

impl Obstacle {
    fn body(&self) -> Result<Body, Segment> {
        match *self {
            Self::Node(_, body) => Ok(body),
            Self::Label(area) | Self::Reserved(_, area) => Ok(area.into()),
            Self::Line(_, segment) => Err(segment),
        }
    }

    pub fn gap(&self, area: &Rectangle) -> f64 {
        self.body().map_or_else(|line| area.gap_to(line), |body| body.core.gap(area) - body.radius)
    }

    pub fn gap_to(&self, segment: Segment) -> f64 {
        self.body()
            .map_or_else(|line| gap_between(line, segment), |body| body.core.gap_to(segment) - body.radius)
    }
}

#[derive(Default)]
pub struct Obstacles {
    /// Each with a rectangle around it.
    all: Vec<(Obstacle, Rectangle)>,
    grid: BTreeMap<[i32; 2], Vec<usize>>,
    work: u64,
}

impl Obstacles {
    pub fn is_exhausted(&self) -> bool {
        self.work > MOST_WORK
    }

    /// The cells that `area` meets, at `price` for each; none once the work is used up.
    fn cells(&mut self, area: &Rectangle, price: u64) -> impl Iterator<Item = [i32; 2]> + use<> {
        let [low, _, high, _] = area.corners().map(|corner| corner.map(|at| (at / CELL).floor() as i32));
        let count = |axis: usize| u64::from(high[axis].abs_diff(low[axis])) + 1;
        self.work = self.work.saturating_add(count(0).saturating_mul(count(1)).saturating_mul(price));
        let columns = (!self.is_exhausted()).then_some(low[0]..=high[0]);
        columns.into_iter().flatten().flat_map(move |x| (low[1]..=high[1]).map(move |y| [x, y]))
    }

    pub fn add(&mut self, obstacle: Obstacle) {
        let bounds = obstacle.body().map_or_else(Rectangle::around, |body| body.bounds());
        // A location is felt from further away.
        let bounds = bounds.grown(if matches!(obstacle, Obstacle::Node(..)) { 15.0 } else { 0.0 });
        for cell in self.cells(&bounds, 8) {
            self.grid.entry(cell).or_default().push(self.all.len());
        }
        if !self.is_exhausted() {
            self.all.push((obstacle, bounds));
        }
    }

    /// All that are within `margin` of `area`, and some more.
    pub fn near(&mut self, area: &Rectangle, margin: f64) -> Vec<Obstacle> {
        let (area, mut found) = (area.grown(margin), Vec::new());
        for cell in self.cells(&area, 2) {
            let members = self.grid.get(&cell).map_or(&[][..], Vec::as_slice);
            self.work += members.len() as u64;
            found.extend(members.iter().filter(|&&index| self.all[index].1.meets(&area)));
        }
        found.sort_unstable();
        found.dedup();
        found.into_iter().map(|index: usize| self.all[index].0).collect()
    }
}

/// The candidate of least cost. Each comes with a cost of its own, in rising order, and `extra` adds to that or refuses it.
/// That is told how much would be too much.
pub fn cheapest<T>(
    candidates: impl IntoIterator<Item = (f64, T)>,
    mut extra: impl FnMut(&T, f64) -> Option<f64>,
) -> Option<(f64, T)> {
    let mut best: Option<(f64, T)> = None;
    for (own, candidate) in candidates {
        let to_beat = best.as_ref().map_or(f64::MAX, |(cost, _)| *cost);
        if own >= to_beat {
            break;
        }
        if let Some(cost) =
            extra(&candidate, to_beat - own).map(|extra| own + extra).filter(|cost| *cost < to_beat)
        {
            best = Some((cost, candidate));
        }
    }
    best
}
