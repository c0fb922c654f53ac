//! What cannot affect the answer is left out, and what can is never left out.

use fastrand::Rng;
use serde_json::json;

use super::{load, one_edge, result};
use crate::support::{assert_mentions, for_seeds, pick, warnings};

#[test]
fn what_only_affects_itself_refuses_no_model() {
    for (declarations, update) in [
        ("double d = 0.5, e[2];", "d += sin(r), e[r] = d = 2, r = 1"),
        ("double d; int log;", "log = fint(d), r = 1"),
        ("double d; hybrid clock h;", "h = d, h = fint(d) + 1, r = 1"),
        ("double d;", "d = ++r"),
        ("double d; void f() { if (d > 1) d = 0; r++; while (d < 9) d += 1; }", "f()"),
        (
            "double d; double twice(double a) { return 2 * a; } void f(double &a, int &n) { a = 1; n = 1; }",
            "d = twice(d), f(d, r)",
        ),
        (
            "double d; int log; int most(int a, int b) { return a >? b; }",
            "log = most(fint(d), 2), r = most(0, 1)",
        ),
        ("double d; int log; void bump(int &n) { n++; }", "log = fint(d), bump(log), bump(r)"),
        ("int roll() { return fint(random(6)); }", "r = 1"),
        ("int seed = fint(random(6)); const int N = fint(2.5);", "seed += N, r = 1"),
        ("clock x; bool late; void f() { late = x > 3; r = 1; }", "f()"),
        (
            "const string name = \"log\"; import \"lib.so\" { void log(const string s, int n); }; import \"m\" sine = double sin(double a);",
            "log(name, r), r = 1",
        ),
        ("struct { double d; int n; } a = {0.5, 1}, b;", "b = a, r = b.n"),
        ("meta int[0, 1] steps; void f() { steps += 5; r = 1; }", "f()"),
        ("dynamic Child(); void never() { spawn Child(); }", "r = 1"),
        ("int old; before_update { old = r }", "r = 1"),
        ("const bool LOGGING = false; double d;", "r = 1 + (LOGGING && d > 1)"),
    ] {
        assert_eq!(result(declarations, update), "1", "{declarations} {update}");
    }
}

#[test]
fn what_reaches_the_answer_by_any_way_is_refused_by_name() {
    for (declarations, update, name) in [
        ("double d;", "r = d > 1", "`double`"),
        ("double d; int n;", "n = d > 1, r = n", "`double`"),
        ("double d; int a[2];", "a[d > 1] = 1, r = a[0]", "`double`"),
        ("double d; void f() { if (d > 1) r = 1; }", "f()", "`double`"),
        ("double d; void f() { if (d > 1) return; r = 1; }", "f()", "`double`"),
        ("double d; void f() { for (i : int[0, 3]) { r++; if (d > 1) break; } }", "f()", "`double`"),
        ("double d; void f() { switch (1) { case 1: if (d > 1) break; case 2: r = 1; } }", "f()", "`double`"),
        ("double d; void g() { r = 1; } void f() { if (d > 1) g(); }", "f()", "`double`"),
        ("double d; void f(int &n) { n = d > 1; }", "f(r)", "`double`"),
        (
            "double d; void g(int a[2], int &n) { n = d > 1; } void f(int &n) { int a[2]; g(a, n); }",
            "f(r)",
            "`double`",
        ),
        ("double d; void f(int n) { r = n; }", "f(d > 1)", "`double`"),
        ("double d; double f() { r++; return d; }", "d = f()", "`double`"),
        ("double d; hybrid clock h;", "h = sin(r++)", "floating point"),
        ("struct { double d; } a, b;", "r = a == b", "whole arrays or structs"),
        ("clock x; int n;", "(x > 1 ? r : n) = 1", "depend on clocks"),
        ("clock x; int f() { return x > 1; }", "r = f()", "compare clocks"),
        ("int seed = fint(random(6));", "r = seed", "floating point"),
        ("import \"lib.so\" void fill(int &n);", "fill(r)", "external functions"),
        ("dynamic Child();", "spawn Child()", "spawned"),
        ("int n; after_update { n = 1 }", "r = n", "`after_update`"),
    ] {
        assert_mentions(&result(declarations, update), &["line ", name, "not supported"]);
    }
}

#[test]
fn a_variable_that_is_left_out_is_named_and_is_no_part_of_a_state() {
    let text = one_edge("meta int steps, kept;", "steps++, kept = 2, r = kept");
    let network = load(&text, json!({ "cost": "r" }));
    assert_mentions(&warnings(&network), &["line 1,", "left out: `steps` ("]);
    assert_eq!(network.game().locations[0].name, "A [r=0, kept=0]");
}

#[test]
fn a_strategy_that_names_its_states_with_such_a_variable_is_still_read() {
    let text = one_edge("meta int steps;", "steps++, r = 2");
    let network = load(&text, json!({ "cost": "r" }));
    // Earlier releases read a `meta` variable as an ordinary one.
    for made_for in [text.replace("meta ", ""), text] {
        let strategy = rptg::strategy(&load(&made_for, json!({ "cost": "r" })), &Default::default()).unwrap();
        let answer = rptg::verify(&network, &serde_json::to_string(&strategy).unwrap(), &Default::default());
        assert_eq!(answer.unwrap().initial[0].value.as_ref().unwrap().to_string(), "2");
    }
}

fn random_statement(rng: &mut Rng, depth: u32, calls: bool) -> String {
    let mut name = || pick(rng, &["r", "a", "b", "m", "m", "k", "k", "p", "q"]).to_owned();
    let [target, left, right] = [name(), name(), name()];
    let choice = rng.u32(..if depth == 0 { 4 } else { 8 });
    let mut inner = || random_statement(rng, depth - 1, calls);
    match choice {
        0 if calls => format!("g({target}, {left});"),
        1 if calls => format!("{target} = g({right}, 1);"),
        0..=3 => format!("{target} = ({left} + 1) % 5;"),
        4 => format!("if ({left} < {right}) {{ {} }} else {{ {} }}", inner(), inner()),
        5 => format!("if ({left} == 1) return {right};"),
        6 => format!("for (i : int[0, 2]) {{ {} if ({left} == 2) break; }}", inner()),
        _ => format!("switch ({left}) {{ case 0: {} case 1: {} break; }}", inner(), inner()),
    }
}

#[test]
fn leaving_out_meta_variables_never_changes_the_answer() {
    let mut pruned = 0;
    for_seeds(600, |rng| {
        let [g, f] = [false, true].map(|calls| {
            (0..rng.u32(1..4)).map(|_| random_statement(rng, 2, calls)).collect::<String>() + " return q;"
        });
        let declarations = format!(
            "int a = 1, b; META int m = 2, k; int g(int &p, int q) {{ {g} }} int f(int &p, int q) {{ {f} }}"
        );
        let update = pick(rng, &["f(a, 1), f(b, 2)", "f(m, k), f(r, 0)", "k = f(a, b), r = (r + a) % 5"]);
        let [plain, meta] = ["", "meta"].map(|prefix| declarations.replace("META", prefix));
        assert_eq!(result(&plain, update), result(&meta, update), "{meta}\n{update}");
        let network = load(&one_edge(&meta, update), json!({ "cost": "r" }));
        pruned += u32::from(warnings(&network).contains("left out"));
    });
    assert!((100..500).contains(&pruned), "{pruned}");
}
