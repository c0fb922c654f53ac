use rptg::function::Function;
use rptg::number::{Extended, Rational};
use rptg::plot::{
    Canvas, Coordinate, Emphasis, Figure, Palette, Scale, Window, abridged, heads_and_tails, horizon,
    pgfplots, svg, ticks,
};

use crate::support::{assert_mentions, for_seeds, game, named, values};

pub fn canvas(title: &str) -> Canvas {
    let palette = Palette { background: [255; 3], ink: [0; 3], series: [[0, 0, 255]; 6] };
    Canvas { width: 400.0, height: 240.0, scale: 4.0, palette, title: Some(title.to_owned()) }
}

pub fn figure_of(function: &Function, window: Window) -> Figure {
    let mut figure = Figure::new("x", &horizon([function]), window);
    figure.add("cost", 0, Emphasis::Solid, function);
    figure
}

fn floats(points: &[[Coordinate; 2]]) -> Vec<[f64; 2]> {
    points.iter().map(|[x, y]| [x.float, y.float]).collect()
}

fn labels(range: [f64; 2]) -> Vec<String> {
    ticks(range, 4.0).into_iter().map(|tick| tick.label).collect()
}

#[test]
fn a_figure_has_dots_at_jumps_and_shades_infinities() {
    let figure = figure_of(&values(&game(&named("jump")))[1], Window::WHOLE);
    let series = &figure.series[0];
    assert_eq!(
        (floats(&series.closed), floats(&series.open)),
        (vec![[0.0, 5.0], [1.0, 0.0]], vec![[0.0, 0.0]])
    );
    assert_eq!(
        (floats(&series.paths.concat()), &series.above),
        (vec![[0.0, 0.0], [1.0, 0.0]], &vec![[1.0, 1.2]])
    );
    assert_mentions(&svg(&figure, &canvas("B")).unwrap(), &["+∞", "<circle"]);
}

#[test]
fn a_compared_function_shows_the_infinities_that_are_its_own() {
    let values = values(&game(&named("jump")));
    let (partial, total) = (&values[1], &Function::constant(Extended::Finite(Rational::ZERO)));
    let marks = |solid, dashed| {
        let mut figure = Figure::new("x", &horizon([partial]), Window::WHOLE);
        figure.add("value", 0, Emphasis::Solid, solid);
        figure.add("guarantee", 1, Emphasis::Dashed, dashed);
        let count = svg(&figure, &canvas("B")).unwrap().matches("+∞").count();
        assert_eq!(pgfplots(&figure).text.matches(r"+\infty").count(), count);
        count
    };
    assert_eq!([marks(total, total), marks(total, partial), marks(partial, partial)], [0, 1, 1]);
}

#[test]
fn thinning_keeps_the_peaks_and_a_window_brings_back_every_piece() {
    let height = |step: i64| match step {
        31_337 => 900,
        50_001 => -700,
        _ => step % 2,
    };
    let points: Vec<_> =
        (0..65_000).map(|step| (Rational::ratio(step, 65_000), height(step).into())).collect();
    let heights = |window| {
        let figure = figure_of(&Function::through(&points), window).cropped();
        (Vec::from_iter(figure.series[0].paths.concat().iter().map(|[_, y]| y.float)), figure.is_thinned)
    };
    let (all, is_thinned) = heights(Window::WHOLE);
    assert!(
        is_thinned && all.len() <= 6010 && all.contains(&900.0) && all.contains(&-700.0),
        "{}",
        all.len()
    );
    let near = Window { across: Some([31_335.0 / 65_000.0, 31_340.0 / 65_000.0]), upwards: None };
    let (mut some, is_thinned) = heights(near);
    some.dedup();
    assert_eq!((some, is_thinned), (vec![1.0, 0.0, 900.0, 0.0, 1.0, 0.0], false));
}

#[test]
fn a_window_cuts_lines_at_its_sides_and_can_look_past_the_last_breakpoint() {
    let ramp = Function::through(&[(0.into(), 0.into()), (10.into(), 100.into())]);
    let shown = |across, upwards| {
        floats(&figure_of(&ramp, Window { across, upwards }).cropped().series[0].paths.concat())
    };
    assert_eq!(shown(Some([2.0, 8.0]), Some([0.0, 50.0])), [[2.0, 20.0], [5.0, 50.0]]);
    assert_eq!(shown(Some([3000.0, 3600.0]), None), [[3000.0, 100.0], [3600.0, 100.0]]);
    assert_eq!(shown(None, Some([200.0, 300.0])), [[0.0; 2]; 0]);
}

#[test]
fn a_far_plateau_breaks_the_axis_and_leaves_room_for_the_rest() {
    let scale = Scale::fitting(vec![[178.0, 178.0], [178.0, 190.0], [3600.0, 3600.0]], 0.12).unwrap();
    assert!(scale.share(190.0) - scale.share(178.0) > 0.5 && scale.share(3600.0) < 1.0);
    let labels: Vec<_> = scale.ticks(5.0).into_iter().map(|tick| tick.label).collect();
    assert_eq!(labels, ["180", "185", "190", "3600"]);
    let parts = |spans: &[[f64; 2]]| Scale::fitting(spans.to_vec(), 0.12).unwrap().parts().len();
    assert_eq!(
        [parts(&[[0.0, 0.0], [5.0, 5.0]]), parts(&[[0.0, 2.6], [3.0, 3.0]]), parts(&[[0.0, 3600.0]])],
        [1; 3]
    );
    assert_eq!(parts(&[[-9000.0, -9000.0], [1.0, 2.0], [3600.0, 3600.0]]), 3);
}

#[test]
fn a_scale_keeps_the_order_of_the_values_that_it_was_fitted_to() {
    for_seeds(500, |rng| {
        let span = |_| {
            let start = f64::from(rng.i32(-9..10)) * 10_f64.powi(rng.i32(0..5));
            [start, start + f64::from(rng.i32(0..3) * rng.i32(0..9))]
        };
        let spans: Vec<_> = (0..4).map(span).collect();
        let (scale, mut ends) = (Scale::fitting(spans.clone(), 0.12).unwrap(), spans.concat());
        ends.sort_by(f64::total_cmp);
        let shares: Vec<_> = ends.iter().map(|end| scale.share(*end)).collect();
        assert!(shares.is_sorted() && shares[0] > 0.0 && shares[7] < 1.0, "{spans:?}");
        assert!(spans.iter().all(|[from, to]| scale.part_of(*from) == scale.part_of(*to)), "{spans:?}");
        assert!(scale.ticks(5.0).iter().map(|tick| scale.share(tick.at)).is_sorted(), "{spans:?}");
    });
}

#[test]
fn a_tick_is_labelled_with_exactly_its_number() {
    assert_eq!(labels([100_000.0, 100_001.0]), ["100000.0", "100000.5", "100001.0"]);
    assert_eq!(labels([0.999_999_99, 1.0]), ["0.999999990", "0.999999995", "1.000000000"]);
    assert_eq!(labels([-1e9, 2.5e9]), ["−1e9", "0", "1e9", "2e9"]);
    assert_eq!(labels([1e12, 1e12 + 3e7]), ["1e12", "1.00001e12", "1.00002e12", "1.00003e12"]);
    assert_eq!(labels([0.0, 3e-9]), ["0", "1e-9", "2e-9", "3e-9"]);
}

#[test]
fn pgfplots_tells_the_ticks_of_a_flat_plot_apart() {
    let value = &values(&game("min A price 1\ntarget B\nA -> B when x = 1 cost 100000"))[0];
    assert_mentions(
        &pgfplots(&figure_of(value, Window::WHOLE)).text,
        &["The y coordinates count from 100000.", "coordinates {(0,1) (1,0)}", "{$100000.0$},{$100000.2$}"],
    );
}

#[test]
fn a_broken_axis_keeps_its_true_coordinates_in_pgfplots() {
    let text = "min A price 3\ntarget T\nA -> T when x = 10 cost 165\nA -> T when x = 30 cost 3600";
    let tex = pgfplots(&figure_of(&values(&game(text))[0], Window::WHOLE)).text;
    assert_eq!(tex.matches(r"\begin{axis}").count(), 2, "{tex}");
    assert_mentions(&tex, &["(0,195) (10,165)", "(10,3660) (30,3600)"]);
    assert!(!tex.contains("count from") && !tex.contains("ymax=1,"), "{tex}");
}

#[test]
fn labels_that_start_alike_keep_what_tells_them_apart() {
    let labels = ["Run machine=4", "Run machine=12", "Run machine=13", "Heating", "HeatingHigh", "Hot"];
    let parts = heads_and_tails(&labels);
    assert_eq!(parts[..2], [("Run machine", "=4"), ("Run machine", "=12")]);
    assert_eq!(parts[3..], [("Heating", ""), ("Heating", "High"), ("Hot", "")]);
    let shown = [200.0, 56.0, 28.0, 8.0].map(|room| abridged("Run machine", "=12", room));
    assert_eq!(shown, ["Run machine=12", "Run…=12", "=12", ""]);
}

#[test]
fn no_words_of_a_picture_stand_outside_it() {
    let ramp = Function::through(&[(0.into(), 0.into()), (10.into(), 100.into())]);
    for end in [0.00002, 1.0, 30.0, 200_000.0, 3e7] {
        let figure = Figure {
            caption: "A caption that is too long for one line. ".repeat(3),
            ..figure_of(&ramp, Window { across: Some([0.0, end]), upwards: None })
        };
        let picture = svg(&figure, &canvas(&"A long title ".repeat(6))).unwrap();
        let document = roxmltree::Document::parse(&picture).unwrap();
        for text in document.descendants().filter(|node| node.has_tag_name("text")) {
            let number = |name| text.attribute(name).unwrap().parse::<f64>().unwrap();
            let words = text.text().unwrap().trim();
            // The width of a digit in a wide font, and about that of its letters.
            let width = 0.62 * number("font-size") * words.chars().count() as f64;
            let before = match text.attribute("text-anchor") {
                Some("middle") => width / 2.0,
                Some("end") => width,
                _ => 0.0,
            };
            let left = number("x") - before;
            assert!(left >= 0.0 && left + width <= 1600.0, "`{words}` of the range up to {end}");
        }
    }
}
