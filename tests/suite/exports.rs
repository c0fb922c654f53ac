use rptg::Format;
use rptg::formats::{cases, values_csv};
use rptg::function::Function;
use rptg::game::{Dwell, Role, TargetCost};
use rptg::number::{Extended, Rational};
use rptg::plot::{Canvas, Emphasis, Figure, Palette, horizon, pgfplots, svg};
use rptg::syntax::print;

use crate::support::{Signs, any_random_game, assert_mentions, for_seeds, game, model, named, values};

const HOSTILE: &str = "min \"=<b>&\\\"$_{x}%\\\\N\" price 1\ntarget T\n\"=<b>&\\\"$_{x}%\\\\N\" -> T when 0 < x <= 1/2 reset x cost 2 exact";

#[test]
fn a_round_trip_through_uppaal_keeps_the_values() {
    for_seeds(300, |rng| {
        let mut original = game(&any_random_game(rng, Signs::NonNegative));
        original.edges.iter_mut().for_each(|edge| edge.wraps.clear());
        for location in &mut original.locations {
            if !location.dwell.is_urgent() {
                location.dwell = Dwell::default();
            }
            if location.is_target() {
                location.role = Role::Target(TargetCost::FREE);
            }
        }
        let xml = rptg::convert(&model(&print(&original)), Format::Uppaal).text;
        assert_eq!(values(model(&xml).game()), values(&original), "{xml}");
    });
}

#[test]
fn several_clocks_go_through_uppaal() {
    let text = "clocks x, y\n\nmin A price 2 initial invariant y <= 3 at (0, 0)\ntarget T at (90, 0)\n\nA -> T when x >= 1 and y < 2 reset x, y cost -1\n";
    let xml = rptg::convert(&model(text), Format::Uppaal).text;
    assert_eq!(rptg::convert(&model(&xml), Format::Ptg).text, text);
}

#[test]
fn what_uppaal_cannot_say_gets_a_warning() {
    let text =
        "delta 1/10\nmin \"a b\" dwell [1, 2]\ntarget T cost (0, 1) (1, 0)\n\"a b\" -> T when x < 5/2 wrap x";
    let warnings: String =
        rptg::convert(&model(text), Format::Uppaal).diagnostics.iter().map(ToString::to_string).collect();
    assert_mentions(
        &warnings,
        &[
            "no perturbations",
            "no dwell times",
            "no `wrap`",
            "varying cost",
            "whole numbers",
            "plain identifiers",
        ],
    );
}

fn canvas(title: &str) -> Canvas {
    let palette = Palette { background: [255; 3], ink: [0; 3], series: [[0, 0, 255]; 6] };
    Canvas { width: 400.0, height: 240.0, scale: 4.0, palette, title: Some(title.to_owned()) }
}

#[test]
fn names_stay_text_in_every_format() {
    let (model, game) = (model(HOSTILE), game(HOSTILE));
    let (name, values) = (&game.locations[0].name, values(&game));
    let in_tex = r"=\ensuremath{<}b\ensuremath{>}\&\texttt{\char34}\$\_\{x\}\%\textbackslash{}N";
    assert_mentions(
        &rptg::convert(&model, Format::Tikz).text,
        &[in_tex, r"$0 < x \le 1/2$\\$x := 0, +2$", "dashed"],
    );
    assert_mentions(
        &cases(&game, &values),
        &[in_tex, r"2 & \text{if } 0 \le x \le \frac{1}{2} \\", r"+\infty & \text{if } x > \frac{1}{2}"],
    );
    assert_mentions(&pgfplots(name, "x", &values[0]), &[in_tex, "coordinates {(0,2) (1/2,2)}"]);
    assert_mentions(&rptg::convert(&model, Format::Dot).text, &[r#"xlabel="=<b>&amp;\"$_{x}%\\N""#]);
    assert_mentions(&values_csv(&game, &values), &["\"'=<b>&\"\"$_{x}%\\N\",0,true,1/2,true,0,2\r\n"]);
    assert_mentions(&rptg::convert(&model, Format::Uppaal).text, &[">__b______x___N</name>"]);
    let picture = svg(&Figure::new("x", &Rational::ONE), &canvas(name)).unwrap();
    let document = roxmltree::Document::parse(&picture).unwrap();
    assert!(
        document.descendants().any(|node| node.text().is_some_and(|text| text.trim() == name)),
        "{picture}"
    );
}

#[test]
fn a_figure_has_dots_at_jumps_and_shades_infinities() {
    let value = &values(&game(&named("jump")))[1];
    let mut figure = Figure::new("x", &horizon([value]));
    figure.add("B", 0, Emphasis::Solid, value);
    let series = &figure.series[0];
    assert_eq!((&series.closed, &series.open), (&vec![[0.0, 5.0], [1.0, 0.0]], &vec![[0.0, 0.0]]));
    assert_eq!((&series.paths, &series.above), (&vec![vec![[0.0, 0.0], [1.0, 0.0]]], &vec![[1.0, 1.2]]));
    assert_mentions(&svg(&figure, &canvas("B")).unwrap(), &["+∞", "<circle"]);
}

#[test]
fn a_compared_function_shows_the_infinities_that_are_its_own() {
    let values = values(&game(&named("jump")));
    let (partial, total) = (&values[1], &Function::constant(Extended::Finite(Rational::ZERO)));
    let marks = |solid, dashed| {
        let mut figure = Figure::new("x", &horizon([partial]));
        figure.add("value", 0, Emphasis::Solid, solid);
        figure.add("guarantee", 1, Emphasis::Dashed, dashed);
        svg(&figure, &canvas("B")).unwrap().matches("+∞").count()
    };
    assert_eq!([marks(total, total), marks(total, partial), marks(partial, partial)], [0, 1, 1]);
}

#[test]
fn thinning_a_figure_keeps_its_peaks() {
    let height = |step: i64| {
        if step == 31_337 {
            900
        } else if step == 50_001 {
            -700
        } else {
            step % 2
        }
    };
    let points: Vec<_> =
        (0..65_000).map(|step| (Rational::ratio(step, 65_000), height(step).into())).collect();
    let mut figure = Figure::new("x", &Rational::ONE);
    figure.add("f", 0, Emphasis::Solid, &rptg::Function::through(&points));
    let heights: Vec<f64> = figure.series[0].paths.concat().iter().map(|[_, y]| *y).collect();
    assert!(
        heights.len() <= 6010 && heights.contains(&900.0) && heights.contains(&-700.0),
        "{}",
        heights.len()
    );
}
