use rptg::formats::{decode, link, uppaal};
use rptg::{Format, Options};

use crate::support::{assert_mentions, errors, file, game, model};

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
    assert_eq!(uppaal::target_candidates(&text), ["Rise", "id1", "Held", "Top"]);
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
    assert_mentions(&format!("{:?}", rptg::check(&model(&two_goals))), &["others name other locations"]);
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
