use rptg::formats::{decode, link, uppaal};
use rptg::{Format, Options};

use crate::support::{assert_mentions, errors, file, finite, game, model};

fn as_ptg(text: &str) -> String {
    rptg::convert(&model(text), Format::Ptg).text
}

#[test]
fn an_uppaal_model_is_read() {
    let text = file("tests/files/lift.xml");
    let expected = "clock t\n\nmin Rise price 3 initial invariant t <= 3 at (0, 0)\nmax id1 urgent at (150, 0)\n\
        min Held price 2 invariant t <= 1 at (300, -80)\ntarget Top at (450, 0)\n\n\
        Rise -> id1 when t >= 2 reset t cost 1\nid1 -> Held reset t\nid1 -> Top\nHeld -> Top when t = 1\n";
    assert_eq!(as_ptg(&text), expected);
    assert_mentions(&rptg::check(&model(&text)).diagnostics[0].message, &["the environment must move"]);
}

#[test]
fn a_hybrid_clock_is_the_cost_and_runs_at_1_by_default() {
    let text = file("tests/files/lift.xml")
        .replace("clock t;", "clock t; hybrid clock fuel;")
        .replace("(cost'==2) and ", "")
        .replace("cost += 1", "fuel = fuel + 2 * TRIP")
        .replace("cost", "fuel");
    assert_mentions(&as_ptg(&text), &["min Rise price 3", "min Held price 1", "reset t cost 4"]);
}

#[test]
fn the_target_comes_from_a_query_or_is_asked_for() {
    let with_query = |query: &str| file("tests/files/lift.xml").replace("control: A&lt;&gt; Car.Top", query);
    for query in [
        "E&lt;&gt; (Car.Top)",
        "strategy s = minE(cost) [t&lt;=9] : &lt;&gt; Car.Top",
        "control: A[ true U Car.Top ]",
        "Pr[&lt;=9](&lt;&gt; Car.Top or Car.Held)",
    ] {
        assert_mentions(&as_ptg(&with_query(query)), &["target Top"]);
    }
    let text = with_query("E&lt;&gt; Car.Top &amp;&amp; t &lt; 3");
    assert_mentions(&errors(&text)[0], &["--target NAME", "Rise, id1, Held, Top"]);
    assert_eq!(uppaal::target_choice(&text).unwrap().locations, ["Rise", "id1", "Held", "Top"]);
    let mut options = Options::default();
    options.target = Some("Held".into());
    assert_mentions(
        &rptg::convert(&rptg::load(&text, &options).unwrap(), Format::Ptg).text,
        &["target Held", "min Top"],
    );
}

#[test]
fn a_query_that_asks_something_else_does_not_choose_the_target() {
    let lift = file("tests/files/lift.xml");
    for query in ["control: A[] A", "strategy s = maxE(cost)[#&lt;9]: ", "minE(t)[t&lt;9]: "] {
        assert_mentions(&errors(&lift.replace("control: A", query))[0], &["--target NAME"]);
    }
    let two_goals = lift.replace("A[] not deadlock", "E&lt;&gt; Car.Held");
    assert_mentions(&as_ptg(&two_goals), &["target Top", "min Held"]);
    assert_mentions(&warnings(&model(&two_goals)), &["`E<> Car.Held` is not answered"]);
}

fn warnings(model: &rptg::Model) -> String {
    rptg::check(model).diagnostics.iter().map(|warning| format!("{warning}\n")).collect()
}

/// A model that gets to `Bad` at a cost of 3, and to `Good` at 4.
fn asking(queries: &[&str]) -> String {
    let query = |text: &&str| format!("<query><formula>{}</formula></query>\n", text.replace('<', "&lt;"));
    let plain = rptg::convert(
        &model("min A price 1\nmin Bad\nmin Good\nA -> Bad when x >= 3\nA -> Good when x >= 4"),
        Format::Uppaal,
    );
    let queries: String = queries.iter().map(query).collect();
    plain.text.replace("</nta>", &format!("<queries>\n{queries}</queries></nta>"))
}

#[test]
fn a_strategy_query_that_is_not_supported_is_never_replaced_by_a_query_about_runs() {
    for (query, reason) in [
        ("control: A[] not Process.Bad", "safety is not supported"),
        ("strategy safe = control: A[] not Process.Bad", "safety is not supported"),
        ("control: A[ not Process.Bad U Process.Good ]", "only reaching"),
        ("control_t*(9,0): A[ not Process.Bad U Process.Good ]", "only reaching"),
        ("strategy s = maxE(cost)[<=10]: <> Process.Good", "only reaching"),
        ("strategy s = minE(cost)[<=10]: <> Process.Good under safe", "only reaching"),
    ] {
        for queries in [[query, "E<> Process.Bad"], ["E<> Process.Bad", query]] {
            let text = asking(&queries);
            let line = text.lines().position(|line| line.contains(&query[..8])).unwrap() + 1;
            assert_mentions(&errors(&text)[0], &[&format!("line {line},"), query, reason, "--target NAME"]);
            assert_mentions(&uppaal::target_choice(&text).unwrap().reason, &[query, reason]);
        }
    }
}

#[test]
fn every_query_that_is_not_answered_is_named() {
    let queries = [
        "A[] not Process.Bad",
        "",
        "E<> Process.Bad",
        "control: A<> Process.Good",
        "control: A[] not Process.Bad",
    ];
    let left_out = |model: &rptg::Model| {
        queries.map(|query| warnings(model).contains(&format!("the query `{query}` is not answered")))
    };
    let chosen = model(&asking(&queries));
    assert_eq!(rptg::solve(&chosen, &Default::default()).unwrap().initial[0].value, Some(finite("4")));
    assert_eq!(left_out(&chosen), [true, false, true, false, true]);
    assert_mentions(&warnings(&chosen), &["the targets come from `control: A<> Process.Good`"]);
    let mut options = Options::default();
    options.target = Some("Bad".into());
    assert_eq!(left_out(&rptg::load(&asking(&queries), &options).unwrap()), [true, false, true, true, true]);
}

#[test]
fn a_query_about_runs_is_told_apart_from_the_game_that_is_solved() {
    let differs = |text: &str| warnings(&model(text)).contains("asks about runs");
    assert!(!differs(&asking(&["E<> Process.Good"])));
    assert!(differs(&asking(&["A<> Process.Good"])));
    assert!(differs(&file("tests/files/lift.xml").replace("control: A", "E")));
    assert!(!differs(&file("tests/files/lift.xml")));
}

#[test]
fn all_that_cannot_be_expressed_is_named_at_once() {
    let text = file("tests/files/lift.xml")
        .replace("clock t;", "clock t;\nint n = 0;\nchan go;\nvoid f() { n++; }")
        .replace("t := 0,", "t := 1, n++,")
        .replace("t == 1", "t == n")
        .replace("\"comments\">The doors close.", "\"synchronisation\">go!")
        .replace("system Car;", "system Car, Car2;")
        .replacen(" controllable=\"false\"", "", 1);
    assert_mentions(
        &errors(&text).join("\n"),
        &[
            "line 7, column 1: `int n = 0` declares a variable",
            "line 8, column 1: `chan go` declares a channel",
            "declares a function",
            "`t := 1` neither resets",
            "`n++` neither resets",
            "`n` is not a constant",
            "`go!` is a synchronisation label",
            "2 processes: Car, Car2",
            "`id1` has edges of both players",
        ],
    );
    assert_mentions(&errors("<nta><template></nta>")[0], &["not well-formed"]);
    assert_mentions(&errors("<html/>")[0], &["not an UPPAAL model"]);
}

#[test]
fn parreauxs_format_is_read() {
    let text = file("tests/files/ferry.txt");
    let expected = "title \"Ferry\"\n\nmin quay price 2\nmax tide price 1\ntarget shore cost 3/2\n\n\
        quay -> tide when 0 < x <= 1\nquay -> shore when x <= 2 reset x cost 7\ntide -> shore when 1 <= x <= 2 cost -1\n";
    assert_eq!(as_ptg(&text), expected);
    let faulty = errors(
        &text.replace("3/2", "1,5").replace("false tide", "maybe tide").replace("true shore", "true shoe"),
    );
    assert_mentions(
        &faulty.join("\n"),
        &["line 5, column 16: `1,5` has a decimal comma", "`true` or `false`", "unknown state `shoe`"],
    );
}

#[test]
fn files_as_people_save_them_give_the_clean_files_game() {
    for name in ["cafe.ptg", "lift.xml", "ferry.txt"] {
        let clean = file(&format!("tests/files/{name}"));
        let marked = format!("\u{feff}{clean}");
        let little = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
        let big = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>();
        let variants = [
            marked.clone().into_bytes(),
            little(&marked),
            big(&marked),
            little(&clean),
            big(&clean),
            clean.chars().map(|character| u8::try_from(character).unwrap()).collect(),
            clean.replace('\n', "\r\n").into_bytes(),
            clean.replace('\n', "\r").into_bytes(),
            format!("\n\n{}", clean.replace(" 2", "\u{a0}2").replace("-1", "−1")).into_bytes(),
        ];
        for (index, bytes) in variants.iter().enumerate() {
            assert_eq!(as_ptg(&decode(bytes).unwrap().text), as_ptg(&clean), "variant {index} of {name}");
        }
    }
    let guessed = decode(b"min \x93A\x94").unwrap();
    assert_eq!(game(&guessed.text).locations[0].name, "A");
    assert_mentions(&guessed.warning.unwrap().message, &["Windows-1252"]);
}

#[test]
fn a_stray_byte_or_a_control_character_is_named() {
    let stray = ["min Préparer\nmin B".as_bytes(), b"\xff"].concat();
    assert_mentions(&decode(&stray).err().unwrap().message, &["line 2 has a stray byte"]);
    for text in
        ["min \u{1b}[31mA".to_owned(), file("tests/files/ferry.txt").replace("tide Max", "ti\0de Max")]
    {
        assert_mentions(&errors(&text)[0], &["control character"]);
    }
}

#[test]
fn links_hold_the_text_with_its_comments() {
    let text = file("tests/files/cafe.ptg");
    let opened = |model: &rptg::Model| link::unpack(rptg::link(model).strip_prefix("#v1=").unwrap()).unwrap();
    assert_eq!(opened(&model(&text)), text);
    let mut options = Options::default();
    (options.delta, options.semantics) = (Some(2.into()), Some(rptg::Semantics::Conservative));
    assert_eq!(
        opened(&rptg::load(&text, &options).unwrap()),
        format!("semantics conservative\n{}", text.replace("delta 0.1", "delta 2"))
    );
    // Made by zlib, so that the format does not drift with our own compressor.
    assert_eq!(link::unpack("y83MU3DkKkksSk8tUQgBAA").unwrap(), "min A\ntarget T");
    for damaged in ["y83MU3DkKkks", "***", ""] {
        assert_mentions(&link::unpack(damaged).unwrap_err().message, &["damaged"]);
    }
}
