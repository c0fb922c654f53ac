//! Labels are clear of everything, and edges of locations. The check samples points, and shares no geometry with the layout.

use std::fmt::Write;

use rptg::Format;
use rptg::drawing::{Blueprint, Drawing, Point, Rectangle, Shape, arrange};
use rptg::formats::blueprint;
use rptg::syntax::print;

use crate::support::{assert_mentions, errors, file, for_seeds, game, model, pick};

fn is_inside([x, y]: Point, area: &Rectangle) -> bool {
    (x - area.centre[0]).abs() < area.half[0] && (y - area.centre[1]).abs() < area.half[1]
}

fn samples(chain: &[Point]) -> Vec<Point> {
    let curves = chain.windows(4).step_by(3).flat_map(|curve| {
        (0..=200).map(move |step| {
            let (t, u) = (f64::from(step) / 200.0, 1.0 - f64::from(step) / 200.0);
            let weights = [u * u * u, 3.0 * u * u * t, 3.0 * u * t * t, t * t * t];
            [0, 1].map(|axis| curve.iter().zip(weights).map(|(point, weight)| point[axis] * weight).sum())
        })
    });
    curves.collect()
}

/// Everything that is in the way of something else.
fn clashes(blueprint: &Blueprint, drawing: &Drawing) -> Vec<String> {
    let covers = |index: usize, [x, y]: Point| {
        let (node, centre) = (&blueprint.nodes[index], drawing.nodes[index].centre);
        let (x, y, [across, down]) = (x - centre[0], y - centre[1], node.reach);
        match node.shape {
            Shape::Min => x.hypot(y) < across,
            Shape::Target => y < 0.65 * down && 1.75 * x.abs() < y + 1.1 * down,
            _ => x.abs() < across && y.abs() < down,
        }
    };
    let entries = drawing.nodes.iter().flat_map(|node| node.entry).map(|[from, to]| vec![from, from, to, to]);
    let lines: Vec<_> =
        drawing.arrows.iter().map(|it| it.points.clone()).chain(entries).map(|it| samples(&it)).collect();
    let (areas, nodes): (Vec<_>, _) =
        (drawing.labels().map(|label| label.area).collect(), 0..drawing.nodes.len());
    let mut found = Vec::new();
    for (index, area) in areas.iter().enumerate() {
        let grid: Vec<Point> = (0..441)
            .map(|cell| [cell % 21, cell / 21].map(|step| f64::from(step) / 10.0 - 1.0))
            .map(|shares| [0, 1].map(|axis| area.centre[axis] + shares[axis] * area.half[axis]))
            .collect();
        let meets = |other: &Rectangle| {
            (0..2).all(|axis| {
                (area.centre[axis] - other.centre[axis]).abs() < area.half[axis] + other.half[axis]
            })
        };
        found.extend(areas[..index].iter().any(meets).then(|| format!("label {index} is on a label")));
        found.extend(
            lines
                .iter()
                .flatten()
                .any(|at| is_inside(*at, area))
                .then(|| format!("label {index} is on a line")),
        );
        let is_on_node = nodes.clone().any(|node| grid.iter().any(|at| covers(node, *at)));
        found.extend(is_on_node.then(|| format!("label {index} is on a location")));
    }
    for (index, (arrow, line)) in blueprint.arrows.iter().zip(&lines).enumerate() {
        let mut others = nodes.clone().filter(|node| ![arrow.source, arrow.destination].contains(node));
        let is_through = others.any(|node| line.iter().any(|at| covers(node, *at)));
        found.extend(is_through.then(|| format!("edge {index} runs through a location")));
    }
    found
}

/// Asserts that the game is drawn clear, and returns how many labels it has, and how many of them need a leader.
fn assert_clear(text: &str) -> [usize; 2] {
    let blueprint = blueprint(model(text).game());
    let drawing = arrange(&blueprint);
    assert!(!drawing.is_crowded, "{text}");
    assert_eq!(clashes(&blueprint, &drawing), [""; 0], "{text}");
    [drawing.labels().count(), drawing.labels().filter(|label| label.leader.is_some()).count()]
}

#[test]
fn the_check_finds_each_kind_of_clash() {
    let blueprint =
        blueprint(&game("min A at (0, 0)\nmin B at (150, 0)\ntarget T at (300, 0)\nA -> T when x < 1"));
    let good = arrange(&blueprint);
    let with_label_at = |centre: Point| {
        let mut drawing = good.clone();
        drawing.arrows[0].label.as_mut().unwrap().area.centre = centre;
        clashes(&blueprint, &drawing).concat()
    };
    assert_mentions(&with_label_at([150.0, 0.0]), &["on a location"]);
    assert_mentions(&with_label_at(good.nodes[0].name.unwrap().area.centre), &["on a label"]);
    assert_mentions(&with_label_at(samples(&good.arrows[0].points)[60]), &["on a line"]);
    let mut straight = good.clone();
    straight.arrows[0].points = vec![[20.0, 0.0], [100.0, 0.0], [200.0, 0.0], [280.0, 0.0]];
    assert_mentions(&clashes(&blueprint, &straight).concat(), &["runs through"]);
}

#[test]
fn the_gallery_is_drawn_clear() {
    let paths = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/gallery")).unwrap();
    let names = paths.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let counts: Vec<_> = names
        .filter(|name| name.ends_with(".ptg"))
        .map(|name| assert_clear(&file(&format!("gallery/{name}"))))
        .collect();
    assert!(
        counts.len() > 20 && counts.iter().all(|[labels, leaders]| leaders * 20 <= *labels),
        "{counts:?}"
    );
}

#[test]
fn seeded_layouts_are_drawn_clear() {
    let totals = std::sync::Mutex::new([0; 2]);
    for_seeds(150, |rng| {
        let (count, is_pinned, mut text) = (rng.usize(2..16), rng.u8(0..4) > 0, String::new());
        let mut places: Vec<[i32; 2]> = Vec::new();
        while places.len() < count {
            // Half of them line up, as hands tend to place them.
            let step = if rng.bool() { 110 } else { 5 };
            let at = [rng.i32(0..800) / step * step, rng.i32(0..500) / step * step];
            if places.iter().all(|other| (other[0] - at[0]).pow(2) + (other[1] - at[1]).pow(2) >= 90 * 90) {
                places.push(at);
            }
        }
        let stems: Vec<_> = (0..count).map(|_| pick(rng, &["q_", "Conveyor", "L"])).collect();
        for (index, [x, y]) in places.iter().enumerate() {
            let kind =
                pick(rng, &["min # price 3600", "max # dwell [1, 2]", "min # invariant x <= 86400", "min #"]);
            let kind = if index + 1 == count { "target # cost 3600" } else { kind };
            let pin = if is_pinned { format!(" at ({x}, {y})") } else { String::new() };
            writeln!(text, "{}{pin}", kind.replace('#', &format!("{}{index}", stems[index]))).unwrap();
        }
        for _ in 0..rng.usize(count..=2 * count) {
            let (from, to) = (rng.usize(..count - 1), rng.usize(..count));
            let label = pick(rng, &["", "when x <= 2", "when 60 <= x <= 3600 reset x cost 250", "cost 1"]);
            writeln!(text, "{}{from} -> {}{to} {label}", stems[from], stems[to]).unwrap();
        }
        let (counts, mut totals) = (assert_clear(&text), totals.lock().unwrap());
        *totals = [totals[0] + counts[0], totals[1] + counts[1]];
    });
    let [labels, leaders] = *totals.lock().unwrap();
    assert!(leaders * 20 < labels, "{leaders} of {labels} labels are away from their owners");
}

const BENT: &str = "min A at (0, 0) label (-60, 30)
target T at (200, 0)

A -> T when x <= 2 via (100, 80) label (90, 100)
A -> A cost 1 via (-50, -50)
";

#[test]
fn bends_and_labels_stay_where_the_text_puts_them() {
    assert_eq!(print(&game(BENT)), BENT);
    let drawing = arrange(&blueprint(&game(BENT)));
    let corners =
        [drawing.nodes[0].name, drawing.arrows[0].label].map(|label| label.unwrap().area.corners()[0]);
    assert_eq!(corners.map(|corner| corner.map(f64::round)), [[-60.0, 30.0], [90.0, 100.0]]);
    for (arrow, [x, y]) in drawing.arrows.iter().zip([[100.0, 80.0], [-50.0, -50.0]]) {
        assert!(samples(&arrow.points).iter().any(|at| (at[0] - x).hypot(at[1] - y) < 1.0));
    }
    let xml = rptg::convert(&model(BENT), Format::Uppaal).text;
    assert_mentions(&xml, &[r#"<nail x="100" y="80"/>"#, r#"kind="guard" x="90" y="100""#]);
    // A wish for a place that is taken is granted as nearly as it can be.
    assert_clear(&BENT.replace("label (90, 100)", "label (90, 72)"));
    let many = format!("min A\nA -> A via{}", " (1, 1)".repeat(33));
    assert_mentions(&errors(&many).concat(), &["limit of 32 bends"]);
}

#[test]
fn a_long_chain_is_folded_and_a_vast_drawing_is_shrunk_for_tex() {
    let chain: String =
        (0..200).map(|index| format!("min L{index}\nL{index} -> L{} when x <= 9\n", index + 1)).collect();
    let text = chain + "target L200";
    assert_eq!(assert_clear(&text), [401, 0]);
    let centres = arrange(&blueprint(&game(&text))).nodes.into_iter().map(|node| node.centre);
    assert!(Rectangle::around(centres).half.iter().all(|half| *half < 1500.0));
    let warnings = rptg::convert(&model(&text), Format::Tikz).diagnostics;
    assert!(warnings.len() == 1 && warnings[0].message.contains("shrunk to fit a page"));

    let vast = rptg::convert(&model("min A at (0, 0)\ntarget T at (900000, 0)\nA -> T"), Format::Tikz);
    assert_mentions(&vast.diagnostics[0].message, &["very large"]);
    let numbers = vast.text.split(['(', ',', ')']).filter_map(|part| part.parse::<f64>().ok());
    assert_eq!(numbers.fold(0.0, f64::max), 5000.0);
}
