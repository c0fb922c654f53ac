use rptg::syntax::print;

use crate::support::{
    Signs, assert_mentions, cases, errors, for_seeds, game, model, pick, random_game, values,
};

#[test]
fn print_then_parse_is_the_identity() {
    let awkward = [
        "min",
        "x",
        "a b",
        "\"",
        "\\nu",
        "\\",
        "\\u{41}",
        "#",
        "名前",
        "1",
        "",
        "a\nb",
        "ﬁn",
        "“q”",
        "<img src=x>",
        "clock",
        "true",
        "and",
        "inf",
        "cost",
    ];
    for_seeds(600, |rng| {
        let mut original = game(&random_game(rng, Signs::Mixed));
        let first = rng.usize(..awkward.len());
        for (index, location) in original.locations.iter_mut().enumerate() {
            location.name = awkward[(first + index) % awkward.len()].to_owned();
            location.initial = rng.bool();
            location.position =
                rng.bool().then(|| (rng.i64(-99..99).into(), rptg::Rational::ratio(rng.i64(0..9), 2)));
        }
        original.title = rng.bool().then(|| pick(rng, &awkward).to_owned());
        original.clocks = vec![pick(rng, &awkward).to_owned()];
        assert_eq!(game(&print(&original)), original);
    });
    for case in cases("named") {
        assert_eq!(game(&print(&game(&case.text))), game(&case.text));
    }
}

#[test]
fn several_clocks_round_trip() {
    let text = "clocks x, y, z\n\nmin A invariant y <= 3\ntarget T\n\nA -> T when 0 < x <= 2 and z != 1 and y < 4 reset x, z wrap y\n";
    assert_eq!(print(&game(text)), text);
}

#[test]
fn other_spellings_mean_the_same() {
    let plain = game(
        "delta 1/10\nmin A price -2 dwell [1, inf]\nmax B\ntarget T cost -inf\nA -> B when 0 < x <= 2 and x != 1 reset x\nB -> T when x = 1 and x >= 1/2",
    );
    for text in [
        "δ 0.1;\nController A price −2 dwell [1, ∞]\nENVIRONMENT B // note\ntarget T cost −∞\nA → B when 0<x≤2 ∧ x≠1 x := 0;\nB->T when x==1&&x≥.5",
        "A -> B RESET x WHEN (0 < 𝑥 ⩽ 2) and (1 != x)\rB –> T when x = 1 and ½ <= x\u{2028}min\u{a0}A dwell [1, inf) price -4/2\r\nmax “B”\ntarget T cost -inf # end\n𝛿 = 1 / 10",
    ] {
        assert_eq!(game(text), plain, "{text}");
    }
}

#[test]
fn every_error_is_reported_with_its_place_and_a_hint() {
    let text = "min Heat prize 5 dwell [2, 1]\nmin Heat\ntarget Done cost (1, 0) (1, 2)\nHeet -> Done when y < 1\nHeat -> Done wrap x\ndelta 0,5\ntraget T";
    assert_eq!(
        errors(text),
        [
            "line 1, column 10: expected a clause of a `min` or `max` location, found `prize` (did you mean `price`?)",
            "line 1, column 24: a dwell time `[a, b]` needs 0 <= a <= b (a dwell time looks like `[1, 3]` or `[1, inf]`)",
            "line 2, column 5: `Heat` is declared twice (rename one, or put all its clauses on one line)",
            "line 3, column 25: the points of a cost must have rising clock values (the point before it is at 1)",
            "line 4, column 1: unknown location `Heet` (did you mean `Heat`?)",
            "line 4, column 19: unknown clock `y` (the clock is `x`; `clock t` renames it, and `clocks x, y` declares several)",
            "line 5, column 14: `wrap` needs a guard with an upper bound (add one, as in `when x < 2`)",
            "line 6, column 7: `0,5` has a decimal comma (write `0.5`, or a fraction)",
            "line 7, column 1: expected a statement, found `traget` (did you mean `target`?)",
        ]
    );
}

#[test]
fn a_decimal_comma_is_named_wherever_it_stands() {
    for line in [
        "min B price 2,5",
        "min B dwell [0,5, 1]",
        "min B dwell [0, 1,5]",
        "target B cost (0,5, 1)",
        "A -> A when x < 1,5",
        "A -> A when 0,5 < x",
        "A -> A cost 1,5 exact",
    ] {
        assert_mentions(&errors(&format!("min A\n{line}"))[0], &["decimal comma"]);
    }
    assert_eq!(game("min A dwell [0,5]").locations[0].dwell.to_string(), "[0, 5]");
}

#[test]
fn places_are_also_counted_as_javascript_counts() {
    let refusal = rptg::load("# 😀\r\nmin é ?", &Default::default()).unwrap_err();
    let rptg::Diagnostic { line, column, from, to, .. } = refusal.diagnostics[0];
    assert_eq!((line, column, from, to), (2, 7, 12, 13));
}

fn warnings(text: &str) -> String {
    rptg::check(&model(text)).diagnostics.iter().map(|warning| format!("{warning}\n")).collect()
}

#[test]
fn what_is_probably_unmeant_gets_a_warning() {
    let dead = warnings("delta 1/10\nmin A\ntarget T\nA -> T when x = 0");
    assert_mentions(
        &dead,
        &[
            "line 4, column 1: this edge can never fire at δ = 1/10",
            "line 2, column 5: `A` has no way to a target",
        ],
    );
    let stranded = "delta 1/10\nmin A\nmax B\ntarget T\nA -> B when x <= 1\nB -> T when x <= 1";
    assert_mentions(&warnings(stranded), &["a perturbation can leave `B` stuck", "x in (1, 11/10]"]);
    assert_mentions(
        &warnings("delta 1/10\nmin A\nmax B\ntarget T\nA -> B when x = 1 wrap x\nB -> T when x <= 1/2"),
        &["x in [9/10, 1)"],
    );
    assert_eq!(warnings(&stranded.replace("delta 1/10", "")), "");
    assert_mentions(
        &warnings("clocks x, y\nmin A\ntarget T\nA -> T\nA -> T when y < 1 and y > 2"),
        &["line 5", "never fire"],
    );
}

#[test]
fn the_generated_families_are_those_of_the_cases() {
    for (family, size) in [("doubling", 4), ("plant", 12), ("mesh", 12)] {
        let (ours, theirs) = (
            game(&rptg::families::generate(family, size).unwrap()),
            game(&crate::support::named(&format!("{family}-{size}"))),
        );
        assert_eq!((values(&ours), ours.edges), (values(&theirs), theirs.edges));
    }
    let at_start = |family| {
        let game = game(&rptg::families::generate(family, 100).unwrap());
        values(&game)[game.first_initial().0].at_zero().to_string()
    };
    assert_eq!([at_start("plant"), at_start("mesh")], ["86057/150", "6/85"]);
}

#[test]
fn differences_of_clocks_and_resets_to_constants_read_back() {
    let text = "clocks x, y\n\nmin A invariant -1 < x - y <= 2\ntarget T\n\nA -> T when y - x != 1/2 reset x := 3, y\n";
    assert_eq!(rptg::syntax::print(&game(text)), text);
    assert_eq!(
        game(&text.replace("reset x := 3, y", "x := 3 reset y := 0, x := 3").replace(" - ", "−")),
        game(text)
    );
    for (clause, problem) in [
        ("when x - x < 1", "subtracted from itself"),
        ("when x - 1 < 1", "a clock"),
        ("reset x := -1", "cannot be negative"),
        ("reset x := 1, x", "two values"),
        ("when x < 2 wrap x := 1", "takes no value"),
        ("when x - y < 2 wrap x", "upper bound"),
    ] {
        assert_mentions(&errors(&format!("clocks x, y\nmin A\nA -> A {clause}"))[0], &[problem]);
    }
}
