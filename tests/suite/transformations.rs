use rptg::game::Game;
use rptg::syntax::print;
use rptg::transform::{Stage, Transformed, transform};

use crate::support::{
    Signs, assert_mentions, cases, file, finite, for_seeds, game, meter, model, named, number, one, options,
    random_game, table, values, warnings,
};

const STAGES: [Stage; 4] = [Stage::Dwell, Stage::Bands, Stage::ResetFree, Stage::Split];

/// The stage, after checking that its text solves to the original's values. `None` if it is refused.
fn faithful(original: &Game, stage: Stage) -> Option<Transformed> {
    let result = transform(one(original), stage, &mut meter()).ok()?;
    let reread = game(&print(&result.game));
    assert_eq!(reread, result.game);
    assert!(reread.delta.is_zero());
    assert_eq!(
        result.map_back(&values(&reread), original.locations.len()),
        values(original),
        "{stage} of\n{}",
        print(original)
    );
    Some(result)
}

fn text_of(text: &str, stage: Stage) -> String {
    print(&faithful(&game(text), stage).unwrap().game)
}

fn refusal(text: &str, stage: Stage) -> String {
    rptg::transform(&model(text), stage).unwrap_err().to_string()
}

#[test]
fn every_stage_keeps_every_value_of_random_games() {
    let mut accepted = [0; 4];
    let mut unrolled = 0;
    for_seeds(620, |rng| {
        let original = game(&random_game(rng, Signs::NonNegative));
        for (count, stage) in accepted.iter_mut().zip(STAGES) {
            let result = faithful(&original, stage);
            *count += u32::from(result.is_some());
            unrolled +=
                u32::from(result.is_some_and(|result| result.origins.iter().any(|origin| origin.unrolled)));
        }
    });
    assert!(
        accepted[..2] == [620; 2] && accepted[2] >= 300 && accepted[3] >= 300 && unrolled >= 50,
        "{accepted:?}, {unrolled}"
    );
}

#[test]
fn every_stage_that_accepts_a_game_with_negative_prices_keeps_its_values() {
    let mut accepted = 0;
    for_seeds(100, |rng| {
        let original = game(&random_game(rng, Signs::Mixed));
        accepted += STAGES.into_iter().filter_map(|stage| faithful(&original, stage)).count();
    });
    for case in cases("named") {
        accepted += STAGES.into_iter().filter_map(|stage| faithful(&game(&case.text), stage)).count();
    }
    assert!(accepted > 330, "{accepted}");
}

#[test]
fn the_gadget_is_the_papers() {
    assert_eq!(
        text_of("delta 1/10\nmin A price 3\ntarget B\nA -> B when x = 1 reset x cost 2", Stage::Dwell),
        "min A price 3 initial\ntarget B\nmax \"(A,e0)\" urgent\nmax \"(A,e0)−\" price 3 dwell [0, 1/10]\nmax \"(A,e0)+\" price 3 dwell [1/10, 1/5]\n\n\
         \"(A,e0)\" -> \"(A,e0)−\"\n\"(A,e0)−\" -> B reset x cost 2\n\"(A,e0)\" -> \"(A,e0)+\"\n\"(A,e0)+\" -> B reset x cost 2\nA -> \"(A,e0)\" when x = 9/10\n"
    );
}

#[test]
fn the_answer_maps_locations_and_edges_back() {
    let answer = rptg::transform(&model(&named("excess")), Stage::ResetFree).unwrap();
    let late = answer.locations.iter().find(|origin| origin.name == "(A,e0)+@1^0").unwrap();
    assert_eq!(
        (late.origin.as_deref(), late.part, late.edge, late.band, late.copy),
        (Some("A"), rptg::Part::Late, Some(0), Some(1), Some(0))
    );
    assert_eq!(answer.edges.len(), game(&answer.text).edges.len());
    assert!(answer.edges.contains(&Some(0)) && answer.edges.contains(&None));
}

#[test]
fn a_failed_precondition_is_named_with_its_place() {
    assert_mentions(
        &refusal("min A\ntarget T\nA -> T\nA -> A when x < 2 wrap x", Stage::ResetFree),
        &["line 4", "no `wrap` on a cycle"],
    );
    let cycle = "min A price 2\nmax B price 1\ntarget T\nA -> B when x < 1\nB -> A when x < 1\nA -> T";
    assert_mentions(&refusal(cycle, Stage::Split), &["line 2", "is the environment's"]);
    assert_mentions(&refusal(&named("needs-memory"), Stage::Split), &["no negative edge cost"]);
    assert_mentions(
        &refusal("min A\ntarget T\nA -> T when x = 1000000000", Stage::Bands),
        &["200,000 locations"],
    );
}

// One test for each row of the table of repairs in docs/method.md.

#[test]
fn repair_values_have_jumps() {
    assert_eq!(table(&values(&game(&named("jump")))[1]), "[0, 0]: 5; (0, 1]: 0; (1, inf): inf");
}

#[test]
fn repair_a_bounded_wait_reaches_into_the_next_segment() {
    assert_eq!(values(&game(&named("window-over-valley")))[0].at(&number("9/20")), finite("3/2"));
}

#[test]
fn repair_only_perturbed_moves_need_a_delay_of_delta() {
    let text =
        "delta 1/10\nmax E price -1\nmin C price 1\nmin P price 1\ntarget T\nE -> T\nC -> T exact\nP -> T";
    let at_zero: Vec<_> = values(&game(text)).iter().map(|value| value.at_zero().to_string()).collect();
    assert_eq!(at_zero, ["0", "0", "1/5", "0"]);
}

#[test]
fn repair_the_guard_at_zero_is_shifted_away_with_a_warning() {
    let text = text_of(&named("zero-guard"), Stage::Dwell);
    assert!(!text.contains("A ->") && text.contains("B -> T when x = 0"), "{text}");
    assert_mentions(
        &rptg::transform(&model(&named("zero-guard")), Stage::Dwell).unwrap().diagnostics[1].message,
        &["never fire at δ = 1/10"],
    );
}

#[test]
fn repair_both_sides_of_the_gadget_cross_an_integer() {
    let text = text_of(&named("perturbed-across-integer"), Stage::Bands);
    assert_mentions(
        &text,
        &[
            "\"(A,e0)−@0\" -> \"T@1\" when 1 <= x < 2 wrap x",
            "\"(A,e0)+@0\" -> \"T@1\" when 1 <= x < 2 wrap x",
        ],
    );
}

#[test]
fn repair_a_location_hops_only_towards_an_edge_that_can_fire() {
    let text = text_of("max A price 1\nmax B\ntarget T\nA -> T when x < 1\nB -> T when x <= 1", Stage::Bands);
    assert!(
        !text.contains("\"A@0\" -> \"A@1\"") && text.contains("\"B@0\" -> \"B@1\" when x = 1 reset x"),
        "{text}"
    );
}

#[test]
fn repair_the_last_band_is_unbounded() {
    assert_mentions(&text_of(&named("stuck-and-unbounded"), Stage::Bands), &["\"Earn@3\" -> \"T@3\"\n"]);
}

#[test]
fn repair_the_papers_non_negative_cycle_can_earn() {
    assert_mentions(
        &refusal(&file("gallery/paper-cycle.ptg"), Stage::ResetFree),
        &["needs non-negative cycles", "as little as -11/10"],
    );
}

#[test]
fn the_gallery_has_a_game_in_which_every_stage_has_work_to_do() {
    let original = game(&file("gallery/paper-pipeline.ptg"));
    let stages = STAGES.map(|stage| faithful(&original, stage).unwrap());
    assert!(stages.windows(2).all(|pair| pair[0].game.locations.len() < pair[1].game.locations.len()));
    assert!(stages[3].split_components > 0 && stages[3].warnings.is_empty());
    assert_eq!(faithful(&game(&file("gallery/train.ptg")), Stage::Split).unwrap().split_components, 0);
}

#[test]
fn a_long_dwell_time_costs_no_search_for_copies_that_do_not_exist() {
    let edges = "A -> T when x <= 40000 exact\n".repeat(20_000);
    let original = game(&format!("min A dwell [40000, 40000]\ntarget T\n{edges}"));
    let banded = transform(one(&original), Stage::Bands, &mut meter()).unwrap();
    assert_eq!(banded.game.edges.len(), 20_000);
}

#[test]
fn an_unfolded_game_warns_when_it_is_asked_for_more_than_it_was_unfolded_for() {
    let network = file("tests/faults/page/unfolded-at-zero.ptg");
    let load = |text: &str, delta: &str, semantics: &str| {
        rptg::load(text, &options(serde_json::json!({ "delta": delta, "semantics": semantics }))).unwrap()
    };
    let unfolded =
        |delta, semantics| rptg::convert(&load(&network, delta, semantics), rptg::Format::Ptg).text;
    let is_marked =
        |text: &str, delta, semantics| warnings(&load(text, delta, semantics)).contains("unfolded only for");

    let at_zero = unfolded("0", "excess");
    assert!(is_marked(&at_zero, "1/10", "excess"));
    assert!(!is_marked(&at_zero, "0", "excess") && !is_marked(&at_zero, "0", "conservative"));

    let careful = unfolded("1/10", "conservative");
    assert!(is_marked(&careful, "1/10", "excess") && is_marked(&careful, "1/5", "conservative"));
    assert!(!is_marked(&careful, "1/20", "conservative"));

    // Files that do not name their semantics, with their comment anywhere.
    let older = format!("min A\ntarget T\nA -> T\r\n{}\r\n", careful.lines().next().unwrap());
    assert!(is_marked(&older, "1/5", "excess") && !is_marked(&older, "1/10", "excess"));
}
