//! Exports that UPPAAL's parser must accept, or that say why it will not.
//!
//! Each verdict here is that of utap 2.1.1, which was run on these texts.

use rptg::Format;
use serde_json::json;

use crate::support::{assert_mentions, file, model, options, outcome, warnings};

/// What the export of `text` adds to the model's own warnings.
fn objections(text: &str, format: Format) -> String {
    let network = model(text);
    let own = rptg::check(&network).diagnostics;
    let all = rptg::convert(&network, format).diagnostics;
    all.iter().filter(|it| !own.contains(it)).map(|it| format!("{it}\n")).collect()
}

fn exported(text: &str, format: Format) -> String {
    rptg::convert(&model(text), format).text
}

#[test]
fn a_location_without_a_name_does_not_take_that_of_a_variable() {
    let text = file("tests/faults/writing/duplicate-name.xml");
    assert_mentions(&exported(&text, Format::Uppaal), &[">_id0</name>", "int id0;"]);
    assert_eq!([Format::Uppaal, Format::Xta].map(|format| objections(&text, format)), ["", ""]);
}

#[test]
fn two_guards_become_one() {
    let text = file("tests/faults/writing/two-guards.xml");
    assert_mentions(&warnings(&model(&text)), &["line 2,", "several labels of this kind"]);
    assert_mentions(&exported(&text, Format::Uppaal), &[">(x&gt;=4) &amp;&amp; (x&gt;=1)</label>"]);
    assert_eq!(objections(&text, Format::Uppaal), "");
    assert_eq!(
        outcome(&text.replace("x&gt;=1", "x&gt;=5 || true"), &options(json!({ "cost": "time" }))),
        "4"
    );
}

#[test]
fn a_keyword_is_named_in_just_the_format_that_refuses_it() {
    let text = file("tests/faults/writing/keyword-location.xml");
    assert_mentions(&objections(&text, Format::Xta), &["UPPAAL refuses", "keywords: `exit`"]);
    assert_eq!(objections(&text, Format::Uppaal), "");
    let other = text.replace("exit", "deadlock");
    assert_mentions(&objections(&other, Format::Uppaal), &["`deadlock`"]);
    assert_eq!(objections(&other, Format::Xta), "");
}

#[test]
fn an_undeclared_cost_is_only_for_cora() {
    for name in ["tests/faults/writing/undeclared-cost.xta", "gallery/antennas.xta"] {
        for format in [Format::Uppaal, Format::Xta] {
            let said = objections(&file(name), format);
            assert_mentions(&said, &["line ", "a cost that is not declared", "CORA"]);
            assert_eq!(said.lines().count(), 1, "{said}");
        }
    }
}

#[test]
fn the_stand_in_for_a_chart_keeps_its_parameters() {
    let chart = "<lsc><name>Chart</name><parameter>const int n</parameter></lsc><system>Scenario = Chart(2);";
    let text = file("tests/faults/writing/duplicate-name.xml").replace("<system>", chart);
    assert_mentions(&exported(&text, Format::Xta), &["process Chart(const int n)"]);
    assert_mentions(&exported(&text, Format::Uppaal), &["<parameter>const int n</parameter>"]);
}

/// A model that UPPAAL accepts.
const PLAIN: &str = "clock x; hybrid clock h; int n; bool b; chan c;
void f(int &i) { i = 1; }
process P(int &m) { int own; state A { x <= 2 }, B; init A; trans A -> B { guard x >= 1; assign n = 1; }; }
Q = P(n);
system Q; // rptg: query E<> Q.B";

#[test]
fn each_liberty_that_we_take_is_named_in_an_export() {
    for format in [Format::Uppaal, Format::Xta] {
        assert_eq!(objections(PLAIN, format), "");
        for (plain, free, named) in [
            ("x >= 1", "x ≥ 1", "this character"),
            ("int own", "int größe", "this character"),
            ("x >= 1", "x >= 3000000000", "this number"),
            ("x >= 1", "x >= 1.", "this number"),
            ("int own", "int round", "`round`"),
            ("chan c;", "const N 3;", "older spelling"),
            ("x >= 1", "x >= 1, n == 0", "older spelling"),
            ("x >= 1", "x => 1", "older spelling"),
            ("i = 1; }", "i = 1; };", "semicolon"),
            ("chan c", "broadcast urgent chan c", "prefix"),
            ("system Q", "process T() { state A; init A; } R = T; system Q", "without brackets"),
            ("i = 1;", "i = 1; int late;", "declaration after a statement"),
            ("i = 1;", "i = 1, i = 2;", "commas"),
            ("i = 1;", "for (;;) return;", "empty part"),
            ("i = 1;", "while (true) break;", "`break`"),
            ("i = 1;", "switch (i) { case 0: i = 1; }", "`switch`"),
            ("int own", "int A", "something else has too: `A`"),
            ("chan c;", "const int INT8_MAX = 3;", "`INT8_MAX`"),
            ("x >= 1", "x >= 1 || x < 0", "on clocks"),
            ("x >= 1", "!(x < 1)", "on clocks"),
            ("x >= 1", "x != 1", "on clocks"),
            ("x <= 2", "x == 0", "in an invariant"),
            ("n = 1", "h += 1", "this operator on a clock"),
            ("n = 1", "b++", "`bool`"),
            ("guard", "select i : bool; guard", "`bool`"),
            ("int own", "int own = n", "reads a variable"),
            ("int &m", "int m", "for this parameter"),
            ("int &m", "int[0, 3] &m", "another range"),
            ("chan c;", "int a[2]; bool z[2]; void g() { a = z; }", "another range"),
            ("chan c;", "scalar[2] s; void g() { n = s + 1; }", "a scalar"),
            ("chan c;", "int a[scalar[2]]; void g() { a[0] = 1; }", "a scalar"),
            ("chan c;", "double d; void g() { d += 1; }", "`double`"),
            ("chan c;", "int g() { return n; } int k = g();", "reads a variable"),
            ("chan c;", "typedef int T[2]; T g() { T a; return a; }", "returns an array"),
            ("i = 1;", "const int N = 2; int a[N];", "as a size"),
            ("x >= 1", "b ? x > 1 : x > 2", "`?`"),
            ("n = 1", "n = 1; probability w", "not declared: `w`"),
            ("system Q", "R = P(); system Q", "number of arguments"),
            ("system Q;", "system Q; gantt { } progress { }", "after `gantt`"),
            ("chan c;", "string s;", "not constant"),
            ("chan c;", "double d; void g() { n = d; }", "value of an integer"),
            ("i = 1;", "b = x > 1;", "value of an integer"),
            ("chan c;", "bool g() { return x > 1; }", "value of an integer"),
            ("x >= 1", "x >= 5.0 % 3", "`%`"),
            ("i = 1;", "int k = n++;", "changes a variable"),
            ("chan c;", "struct { chan c; } s;", "channel in a struct"),
            ("chan c;", "int g() { if (b) return 1; }", "no `return`"),
        ] {
            let said = objections(&PLAIN.replace(plain, free), format);
            assert_mentions(&said, &["line ", "UPPAAL refuses", named]);
            assert_eq!(said.lines().count(), 1, "{said}");
        }
    }
}

#[test]
fn a_guard_that_changes_what_is_left_out_is_still_refused_by_uppaal() {
    for variable in ["meta int k", "double k"] {
        let text = PLAIN.replace("chan c;", &format!("{variable}; bool g() {{ k = k + 1; return true; }}"));
        assert_eq!(objections(&text, Format::Xta), "");
        assert_mentions(&objections(&text.replace("x >= 1", "g()"), Format::Xta), &["changes a variable"]);
    }
}

#[test]
fn a_liberty_is_not_named_in_the_format_that_does_not_keep_it() {
    for (plain, free, [keeping, mending], named) in [
        (", B;", ", B { };", [Format::Xta, Format::Uppaal], "braces"),
        ("n = 1; }", "n = 1; }, -> A { probability 1; }", [Format::Xta, Format::Uppaal], "names no source"),
        ("system Q;", "system Q; query { E<> Q.A }", [Format::Xta, Format::Uppaal], "`query` block"),
        ("E<> Q.B", "E<> own == 0", [Format::Uppaal, Format::Xta], "name of the process"),
    ] {
        let text = PLAIN.replace(plain, free);
        assert_mentions(&objections(&text, keeping), &[named]);
        assert_eq!(objections(&text, mending), "");
    }
}
