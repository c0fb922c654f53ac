use rptg::budget::{Budget, Meter};
use rptg::game::Game;
use rptg::number::{Extended, Rational, Scalar, Symbolic};
use rptg::surface::Surface;
use rptg::{Options, RobustnessAnswer, RobustnessRequest, Status, Threshold};

use crate::random_clocks::Kind;
use crate::several_clocks::{epigraphs, random_clocks};
use crate::support::{
    Signs, any_random_game, assert_mentions, file, finite, for_seeds, game, meter, model, model_within,
    named, number, one, table,
};

fn request(up_to: &str, budget: Option<&str>) -> RobustnessRequest {
    let mut request = RobustnessRequest::default();
    (request.up_to, request.budget) = (number(up_to), budget.map(number));
    request
}

fn curve(text: &str, up_to: &str, budget: Option<&str>) -> RobustnessAnswer {
    rptg::robustness(&model(text), &request(up_to, budget)).unwrap()
}

/// Compares with the plain solver at every breakpoint, between them and near 0, wherever the curve is known.
fn assert_agrees(text: &str, answer: &RobustnessAnswer) {
    let curve = answer.curve.as_ref().or(answer.partial_curve.as_ref()).unwrap();
    let ends: Vec<_> =
        curve.breakpoints().iter().map(|at| at.x.clone()).chain([answer.up_to.clone()]).collect();
    let between = ends.windows(2).flat_map(|pair| {
        [1, 5].map(|sevenths| pair[0].plus(&pair[1].minus(&pair[0]).times(&Rational::ratio(sevenths, 7))))
    });
    for delta in
        between.chain(ends.clone()).chain([number("1/1000000")]).filter(|delta| answer.is_known(delta))
    {
        let plain = rptg::solve::solve(
            one(&game(text)),
            &delta,
            &mut Meter::new(Budget { work: 1_000_000, ..Budget::default() }),
        );
        // Some other location can have about 1/δ pieces. The upper bound must then be exact: nothing is below `-inf`.
        assert!(
            plain.stop.is_none() || curve.at(&delta) == Extended::MinusInfinity,
            "at δ = {delta} in\n{text}"
        );
        assert_eq!(curve.at(&delta), plain.values[0].at(&answer.clock), "at δ = {delta} in\n{text}");
    }
}

#[test]
fn curves_agree_with_the_plain_solver() {
    let (mut solved, mut gaps) = (0, 0);
    for_seeds(300, |rng| {
        let text = any_random_game(rng, Signs::NonNegative);
        let mut request = request("3/2", None);
        request.clock = Rational::ratio(rng.i64(0..3), 3);
        let answer = rptg::robustness(&model(&text), &request).unwrap();
        assert_agrees(&text, &answer);
        solved += u32::from(answer.status == Status::Solved);
        gaps += u32::from(answer.limit != answer.unperturbed);
    });
    assert!(solved >= 295 && gaps > 5, "{solved} solved, {gaps} with a gap");
}

#[test]
fn curves_with_negative_cycles_are_right_where_they_are_known() {
    let mut options = Options::default();
    options.max_work = Some(400_000);
    let mut solved = 0;
    for_seeds(300, |rng| {
        let text = any_random_game(rng, Signs::Mixed);
        let answer = rptg::robustness(&rptg::load(&text, &options).unwrap(), &request("1", None)).unwrap();
        assert_agrees(&text, &answer);
        solved += u32::from(answer.status == Status::Solved);
    });
    assert!(solved >= 285, "{solved}");
}

#[test]
fn a_gap_at_zero_is_stated() {
    let answer = curve(&named("limit-gap"), "2", Some("21/2"));
    assert_eq!(table(answer.curve.as_ref().unwrap()), "[0, 0]: 1; (0, 1]: x + 10; (1, inf): inf");
    assert_eq!(answer.limit, Some(finite("10")));
    assert_eq!(answer.reachable, Threshold::UpTo { delta: number("1"), attained: true });
    assert_eq!(answer.within_budget, Some(Threshold::UpTo { delta: number("1/2"), attained: true }));
    assert_mentions(
        &answer.summary[0],
        &["tends to 10, but at δ = 0 it is 1", "out of any real controller's reach"],
    );
    assert_eq!(curve(&named("limit-gap"), "0", None).limit, Some(finite("10")));
}

#[test]
fn thresholds_say_whether_they_are_attained() {
    let open = curve("min A\ntarget T cost 1\nA -> T when x < 1", "2", Some("0"));
    assert_eq!(
        (open.reachable, open.within_budget),
        (Threshold::UpTo { delta: number("1"), attained: false }, Some(Threshold::Never))
    );
    assert_eq!(
        curve(&named("excess"), "1/2", None).reachable,
        Threshold::WholeRange { delta: number("1/2") }
    );
}

#[test]
fn a_run_that_does_not_end_leaves_the_rest_of_the_range_known() {
    // The controller earns 1 for each step, and about 1/(2δ) steps fit.
    let text = "min A\ntarget T\nA -> A when x <= 1 cost -1\nA -> T exact";
    let mut options = Options::default();
    options.max_work = Some(200_000);
    let answer = rptg::robustness(&rptg::load(text, &options).unwrap(), &request("1", None)).unwrap();
    assert_eq!(
        (answer.status, &answer.curve, &answer.limit),
        (Status::Unresolved, &None, &Some(Extended::MinusInfinity))
    );
    assert!(
        answer.is_known(&number("0"))
            && answer.is_known(&number("1/10"))
            && !answer.is_known(&number("1/1000000"))
    );
    assert_agrees(text, &answer);
}

#[test]
fn a_descent_that_grows_without_end_towards_a_jump_takes_few_runs() {
    let answer = curve(&named("geometric"), "1/2", None);
    assert_eq!(table(answer.curve.as_ref().unwrap()), "[0, 1/4): 2x + 5/2; [1/4, inf): 4");
    assert_agrees(&named("geometric"), &answer);
    // Just below 1/4, each lap gains only a multiple of the distance to it.
    let just_below = Symbolic { base: number("1/4"), rate: number("-1") };
    let solution = rptg::solve::solve(one(&game(&named("geometric"))), &just_below, &mut meter());
    assert_eq!(
        (solution.stop, solution.values[0].at_zero().finite()),
        (None, Some(&Symbolic { base: number("3"), rate: number("-2") }))
    );
}

#[test]
fn the_gallery_changes_its_mind_where_it_says() {
    for (name, delta) in [("train", "1/6"), ("oven", "1/4"), ("green-light", "1/8")] {
        let text = file(&format!("gallery/{name}.ptg"));
        assert_eq!(curve(&text, "1/2", None).curve.unwrap().breakpoints()[1].x, number(delta), "{name}");
        assert_mentions(&text, &[delta]);
    }
}

#[test]
fn with_delta_as_a_coordinate_one_clock_gives_the_same_curve() {
    let mut solved = 0;
    for_seeds(200, |rng| {
        // With several clocks a target's cost is a constant.
        let text = any_random_game(rng, Signs::NonNegative).replace("cost (", "# (");
        let mut request = request("3/2", Some("5"));
        request.clock = Rational::ratio(rng.i64(0..3), 3);
        let [one, two] = [text.clone(), format!("clocks x, unused\n{text}")]
            .map(|text| rptg::robustness(&model_within(&text, 1_000_000), &request).unwrap());
        if one.status == Status::Solved && two.status == Status::Solved {
            assert_eq!((one.stretches(), one.summary.clone()), (two.stretches(), two.summary), "{text}");
            solved += 1;
        }
    });
    assert!(solved >= 190, "{solved}");
}

#[test]
fn curves_of_several_clocks_agree_with_the_solver_at_each_delta() {
    let (mut solved, mut bent) = (0, 0);
    for_seeds(250, |rng| {
        let signs = if rng.u32(..4) == 0 { Signs::Mixed } else { Signs::NonNegative };
        let text = Kind::any(rng, signs).game(rng);
        let (mut request, plain) = (request("1", None), game(&text));
        let clocks = random_clocks(rng, &plain);
        request.clock_values = plain.clocks.iter().cloned().zip(clocks.clone()).collect();
        let answer = rptg::robustness(&model_within(&text, 500_000), &request).unwrap();
        let curve = answer.curve.as_ref().or(answer.partial_curve.as_ref()).unwrap();
        let bends = curve.breakpoints().iter().map(|at| at.x.clone()).take(5);
        for delta in bends.chain(["1/100", "2/7", "1"].map(number)).filter(|delta| answer.is_known(delta)) {
            let exact = epigraphs(&Game { delta: delta.clone(), ..plain.clone() });
            assert!(
                exact.is_none_or(|exact| Surface::of(&exact[0]).at(&clocks) == curve.at(&delta)),
                "at δ = {delta} in\n{text}"
            );
        }
        solved += u32::from(answer.status == Status::Solved);
        bent += u32::from(curve.breakpoints().len() > 1);
    });
    assert!(solved >= 240 && bent > 30, "{solved} solved, {bent} bent");
}

#[test]
fn with_several_clocks_too_the_part_of_the_range_that_ends_is_known() {
    let text = "clocks x, y\nmin A\ntarget T\nA -> A when x <= 1 reset y cost -1\nA -> T exact";
    let answer = rptg::robustness(&model_within(text, 1_000_000), &request("1", None)).unwrap();
    assert_eq!(
        (answer.status, &answer.limit, &answer.unperturbed),
        (Status::Unresolved, &None, &Some(Extended::MinusInfinity))
    );
    assert_eq!(answer.partial_curve.as_ref().unwrap().at(&number("1/5")), finite("-3"));
    assert!(answer.is_known(&number("1/5")) && !answer.is_known(&number("1/1000000")));

    let mut request = request("1", None);
    request.clock_values.insert("z".into(), number("1"));
    assert_mentions(&rptg::robustness(&model(text), &request).unwrap_err().to_string(), &["no clock `z`"]);
}

#[test]
fn dinner_changes_its_plan_where_it_says() {
    let text = file("gallery/dinner.ptg");
    let first_edge = |delta: &str| {
        let answer = rptg::strategy(&model(&text.replace("delta 1/10", delta)), &Default::default()).unwrap();
        answer.cell_rules.unwrap()["Rice"][0].edge
    };
    assert_eq!(["delta 1/4", "delta 251/1000"].map(first_edge), [Some(0), Some(1)]);
    assert_mentions(&text, &["past 1/4"]);
}

#[test]
fn a_curve_of_endless_steps_is_followed_down_to_the_cost_that_is_asked_about() {
    let text = "min A\ntarget T\nA -> A when x <= 1 cost -1\nA -> T when x <= 2";
    // 39 laps may take 2δ each, and the 40th must be proposed δ later and by x = 1.
    let threshold = Threshold::UpTo { delta: number("1/79"), attained: true };
    assert_eq!(curve(text, "1/2", Some("-40")).within_budget, Some(threshold));
    assert!(!curve(text, "1/2", None).is_known(&number("1/79")));
}
