use rptg::formats::{decode, link};
use rptg::{Format, Options};

use crate::support::{assert_mentions, errors, file, game, model, worth};

fn as_ptg(text: &str) -> String {
    rptg::convert(&model(text), Format::Ptg).text
}

#[test]
fn an_uppaal_model_is_read() {
    let text = file("tests/files/lift.xml");
    let expected = "clock t\n\nmin Rise price 3 initial invariant t <= 3 at (0, 0)\nmin id1 urgent at (150, 0)\n\
        min Held price 2 invariant t <= 1 at (300, -80)\ntarget Top at (450, 0)\n\n\
        Rise -> id1 when t >= 2 reset t cost 1\nid1 -> Held reset t uncontrollable\nid1 -> Top uncontrollable\nHeld -> Top when t = 1\n";
    assert_eq!(as_ptg(&text), expected);
    assert_mentions(
        &as_ptg(&text.replace("clock t;", "clock t; // rptg: turn-based")),
        &["max id1 urgent", "id1 -> Top\n"],
    );
}

#[test]
fn xml_becomes_xta_with_its_layout_and_its_comments_and_comes_back() {
    let bent = "<label kind=\"guard\" x=\"310\" y=\"-40\">t == 1</label><nail x=\"400\" y=\"-80\"/>";
    let text = file("tests/files/lift.xml").replace("<label kind=\"guard\">t == 1</label>", bent);
    let xta = rptg::convert(&model(&text), Format::Xta).text;
    let kept = [
        "/* rounds to 2 */",
        "// The doors close.",
        "rptg: at (300, -80)",
        "rptg: via (400, -80) label (310, -40)",
        "query A[] not deadlock",
    ];
    assert_mentions(&xta, &kept);
    let xml = rptg::convert(&model(&xta), Format::Uppaal).text;
    assert_mentions(&rptg::convert(&model(&xml), Format::Xta).text, &kept);
    assert_eq!(as_ptg(&xml), as_ptg(&text));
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
fn an_error_in_xml_has_its_place_in_the_xml() {
    let text =
        file("tests/files/lift.xml").replace("TRIP &lt;= t", "TRIP &lt;= tt").replace("t == 1", "t == n");
    assert_mentions(
        &errors(&text).join("\n"),
        &["line 27, column 35: unknown name `tt`", "line 42, column 29: unknown name `n`"],
    );
    assert_mentions(&errors("<nta><template></nta>")[0], &["not well-formed"]);
    assert_mentions(&errors("<html/>")[0], &["not an UPPAAL model"]);
}

#[test]
fn a_live_sequence_chart_is_left_out() {
    let text = file("tests/files/lift.xml")
        .replace("<system>", "<lsc><name>Chart</name></lsc><system>Scenario = Chart(2);");
    assert_eq!(as_ptg(&text), as_ptg(&file("tests/files/lift.xml")));
}

#[test]
fn dehoucks_format_is_read() {
    let text = file("tests/files/toll.xml");
    let expected = "min road price 4 initial\nmax gate price 1\ntarget home\n\n\
        road -> gate when 0 <= x <= 1 reset x\nroad -> home when 1 <= x <= 2 cost 3\ngate -> home when 0 <= x <= 2 cost 1\n";
    assert_eq!(as_ptg(&text), expected.replace("0 <= x", "x"));
    assert_eq!(worth(&text), "3");
    assert_mentions(&errors(&text.replace("[1,2]", "[2,1]"))[0], &["line 9,", "`[a,b]`"]);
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
    for name in ["cafe.ptg", "lift.xml", "ferry.txt", "oven.xta", "toll.xml"] {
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
