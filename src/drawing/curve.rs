//! Chains of cubic Bézier curves: a start, and then two controls and an end for each.

use super::geometry::{Point, Segment, along, between, distance, heading, leftward};

/// What is left of a cubic curve from `part` of its way on, by de Casteljau's construction.
fn tail(curve: &[Point], part: f64) -> [Point; 4] {
    let [a, b, c] = [0, 1, 2].map(|index| between(curve[index], curve[index + 1], part));
    let (d, e) = (between(a, b, part), between(b, c, part));
    [between(d, e, part), e, c, curve[3]]
}

fn cubics(points: &[Point]) -> impl Iterator<Item = &[Point]> {
    points.windows(4).step_by(3)
}

/// How far a curve may stray from the straight lines that stand for it.
const FLATNESS: f64 = 1.0;

/// Points along the chain, about 20 pixels apart, and closer in a tight bend.
pub fn flattened(points: &[Point]) -> Vec<Point> {
    let each = cubics(points).flat_map(|curve| {
        let length: f64 = segments(curve).map(|[from, to]| distance(from, to)).sum();
        // Wang's bound: n chords stray by at most 3/4 of the largest second difference, over n².
        let second_difference = |run: &[Point]| 2.0 * distance(between(run[0], run[2], 0.5), run[1]);
        let bend = curve.windows(3).map(second_difference).fold(0.0, f64::max);
        let count = (length / 20.0).max((0.75 * bend / FLATNESS).sqrt()).ceil().clamp(3.0, 120.0) as u32;
        (0..count).map(move |step| tail(curve, f64::from(step) / f64::from(count))[0])
    });
    each.chain(points.last().copied()).collect()
}

pub fn segments(line: &[Point]) -> impl Iterator<Item = Segment> {
    line.windows(2).map(|ends| [ends[0], ends[1]])
}

/// The chain from where it first leaves what `covers` it; all of it if it never does.
pub fn leaving(points: &[Point], covers: impl Fn(Point) -> bool) -> Vec<Point> {
    const STEPS: u32 = 16;
    for (index, curve) in cubics(points).enumerate() {
        let mut parts = (1..=STEPS).map(|step| f64::from(step) / f64::from(STEPS));
        let Some(mut outside) = parts.find(|part| !covers(tail(curve, *part)[0])) else { continue };
        let mut inside = outside - 1.0 / f64::from(STEPS);
        for _ in 0..10 {
            let middle = inside.midpoint(outside);
            *(if covers(tail(curve, middle)[0]) { &mut inside } else { &mut outside }) = middle;
        }
        return [&tail(curve, outside)[..], &points[3 * index + 4..]].concat();
    }
    points.to_vec()
}

/// The curve that passes about `bulges` to the left of the straight way, a third and two thirds along it.
pub fn arc(from: Point, to: Point, bulges: [f64; 2]) -> Vec<Point> {
    let side = leftward(heading(from, to));
    let control = |part: f64, bulge: f64| along(between(from, to, part), side, bulge * 4.0 / 3.0);
    vec![from, control(1.0 / 3.0, bulges[0]), control(2.0 / 3.0, bulges[1]), to]
}

/// The parabola whose middle is `bend`.
pub fn parabola(from: Point, bend: Point, to: Point) -> Vec<Point> {
    let peak = between(between(from, to, 0.5), bend, 2.0);
    vec![from, between(from, peak, 2.0 / 3.0), between(to, peak, 2.0 / 3.0), to]
}

/// The loop from `centre` out to `apex` and back.
pub fn petal(centre: Point, apex: Point) -> Vec<Point> {
    let (shoulder, side) = (between(centre, apex, 4.0 / 3.0), leftward(heading(centre, apex)));
    let spread = 20.0 + 0.75 * distance(centre, apex);
    vec![centre, along(shoulder, side, spread), along(shoulder, side, -spread), centre]
}

/// Straight lines from each of at least two `stops` to the next, with the corners rounded.
pub fn polyline(stops: &[Point]) -> Vec<Point> {
    let towards = |from: Point, to: Point| between(from, to, (16.0 / distance(from, to).max(1.0)).min(0.5));
    let line = |from: Point, to: Point| [between(from, to, 1.0 / 3.0), between(from, to, 2.0 / 3.0), to];
    let mut points = vec![stops[0]];
    for corner in stops.windows(3) {
        points.extend(line(points[points.len() - 1], towards(corner[1], corner[0])));
        points.extend([corner[1], corner[1], towards(corner[1], corner[2])]);
    }
    points.extend(line(points[points.len() - 1], stops[stops.len() - 1]));
    points
}
