//! UPPAAL models that are easy to misread, or to refuse although they are valid.

#[path = "reading/chains.rs"]
mod chains;
#[path = "reading/pruning.rs"]
mod pruning;
#[path = "reading/strategies.rs"]
mod strategies;

use rptg::formats::decode;
use rptg::{Format, Model, RobustnessRequest};
use serde_json::{Value, json};

use crate::random_networks::random_network;
use crate::support::{
    assert_mentions, errors, file, for_seeds, initial_value, model, number, options, outcome, pick, warnings,
    worth,
};

fn fault(name: &str) -> String {
    let path = format!("{}/tests/faults/reading/{name}", env!("CARGO_MANIFEST_DIR"));
    decode(&std::fs::read(path).unwrap()).unwrap().text
}

fn load(text: &str, settings: Value) -> Model {
    rptg::load(text, &options(settings)).unwrap_or_else(|refusal| panic!("{refusal} in\n{text}"))
}

/// The least time for `query`.
fn time(text: &str, query: &str) -> String {
    outcome(text, &options(json!({ "query": query, "cost": "time" })))
}

/// The value of `r` after an edge that runs `update`; or else the errors.
fn result(declarations: &str, update: &str) -> String {
    outcome(&one_edge(declarations, update), &options(json!({ "cost": "r" })))
}

fn one_edge(declarations: &str, update: &str) -> String {
    format!(
        "int r; {declarations}\nprocess P() {{ state A, B; init A; trans A -> B {{ assign {update}; }}; }}\n\
        system P; // rptg: query control: A<> P.B"
    )
}

#[test]
fn each_file_has_its_value_and_so_have_its_exports() {
    let by_time = json!({ "cost": "time" });
    let by_r = json!({ "cost": "r" });
    let plain = json!({});
    for (name, settings, value) in [
        ("until.xta", &plain, "inf"),
        ("listener.xta", &json!({ "delta": 1, "semantics": "conservative" }), "12"),
        ("start-hook.xta", &by_r, "7"),
        ("unnamed-location.xml", &by_time, "4"),
        ("value-parameter.xta", &by_r, "1"),
        ("controllable-0.xml", &by_time, "inf"),
        ("line-separator.xml", &by_time, "2"),
        ("false-fault.xta", &plain, "4"),
        ("unused-double.xta", &by_r, "1"),
        ("meta-counter.xta", &by_time, "1"),
        ("hook-on-meta-only.xta", &plain, "6"),
        ("guessed-cost-blocks-model.xta", &plain, "0"),
        ("guessed-cost-blocks-model.xta", &by_time, "2"),
        ("range-without-zero.xta", &plain, "4"),
        ("struct-with-clock.xta", &plain, "6"),
        ("constant-doubles.xta", &plain, "5/2"),
        ("horizon-without-goal.xta", &plain, "18"),
        ("named-initialiser.xta", &by_r, "12"),
        ("backslash.xta", &by_r, "3"),
        ("empty-range.xta", &by_r, "0"),
        ("old-comparisons.xta", &by_time, "3"),
        ("chained-assignment.xta", &by_time, "2"),
        ("process-by-variable.xta", &by_time, "0"),
        ("declared-encoding.xml", &by_time, "0"),
        ("cdata.xml", &by_time, "0"),
        ("eighteen-listeners.xta", &plain, "1"),
    ] {
        let network = load(&fault(name), settings.clone());
        assert_eq!(initial_value(&network), value, "{name}");
        for format in [Format::Ptg, Format::Uppaal, Format::Xta] {
            assert_eq!(worth(&rptg::convert(&network, format).text), value, "{name} as {format:?}");
        }
    }
}

#[test]
fn what_uppaal_refuses_too_is_refused_with_its_cause() {
    assert_mentions(&errors(&fault("recursion.xta"))[0], &["line 2,", "recursive", "`f` calls itself"]);
    assert_mentions(&errors(&fault("no-init.xml"))[0], &["line 3,", "no initial location"]);
}

#[test]
fn until_needs_its_left_side_at_the_instant_of_the_goal() {
    let text = "clock x; process P() { state A; init A; } system P;";
    for (path, value) in [
        ("x <= 3 U x >= 3", "3"),
        ("x < 3 U x >= 3", "inf"),
        ("x != 3 U x >= 3", "inf"),
        ("x >= 1 U true", "inf"),
        ("x <= 1 U true", "0"),
    ] {
        assert_eq!(time(text, &format!("control: A[ {path} ]")), value, "{path}");
    }
}

/// A sender that may send from 10 on, and a listener with these locations and edges.
fn broadcast(states: &str, edges: &str) -> String {
    format!(
        "clock x; broadcast chan c;
        process S() {{ state A {{ cost' == 1 }}, B; init A; trans A -> B {{ guard x >= 10; sync c!; }}; }}
        process L() {{ state A, {states}; init A; trans {edges}; }}
        system S, L; // rptg: query control: A<> S.B"
    )
}

#[test]
fn who_hears_a_broadcast_is_settled_after_the_shift() {
    for (states, edges, values) in [
        // To be sure that it is not heard, the broadcast must be proposed at 12.
        ("B", "A -> B { guard x < 11; sync c?; assign cost += 100; }", ["11", "13", "13"]),
        // Proposed at 10, it can still be heard at 11.
        ("B", "A -> B { guard x >= 11; sync c?; assign cost += 100; }", ["10", "111", "112"]),
        // A shift can carry it to where the listener is the environment's.
        ("B", "A -u-> B { guard x <= 9; sync c?; assign cost += 100; }", ["10", "11", "12"]),
        // Only conservative semantics holds the listener's next invariant against a late shift.
        ("B { x <= 11 }", "A -> B { guard x >= 5; sync c?; }", ["10", "11", "inf"]),
        (
            "B; branchpoint b",
            "A -> b { guard x >= 11; sync c?; }, b -> B { assign cost += 5; }, b -> B { }",
            ["10", "16", "17"],
        ),
    ] {
        let text = broadcast(states, edges);
        let at =
            |delta, semantics| outcome(&text, &options(json!({ "delta": delta, "semantics": semantics })));
        assert_eq!([at(0, "excess"), at(1, "excess"), at(1, "conservative")], values, "{edges}");
        let curve = rptg::robustness(&model(&text), &RobustnessRequest::default()).unwrap().curve.unwrap();
        assert_eq!(["0", "1"].map(|delta| curve.at(&number(delta)).to_string()), values[..2], "{edges}");
    }
}

#[test]
fn many_listeners_may_compare_clocks_of_their_own() {
    for (count, guard) in [(9, "y >= 1"), (5, "y >= 1 && y <= 9")] {
        let text = format!(
            "broadcast chan c; clock x;
            process L(const int[1, {count}] i) {{ clock y; state A, B; init A; trans A -> B {{ guard {guard}; sync c?; }}; }}
            process P() {{ state A, B; init A; trans A -> B {{ guard x >= 5; sync c!; }}; }}
            system P, L; // rptg: query control_t*: A<> P.B"
        );
        let at = |semantics| outcome(&text, &options(json!({ "delta": 1, "semantics": semantics })));
        assert_eq!([at("excess"), at("conservative")], ["6", "7"], "{guard}");
    }
}

#[test]
fn an_invariant_after_a_reception_refuses_a_model_only_if_a_shift_can_break_it() {
    let at = |states, edges| outcome(&broadcast(states, edges), &options(json!({ "delta": 1 })));
    assert_eq!(at("B { x >= 1 }", "A -> B { guard x <= 2; sync c?; }"), "11");
    assert_mentions(&at("B { x >= 10 }", "A -> B { guard x >= 2; sync c?; }"), &["must be upper bounds"]);
}

#[test]
fn the_edges_that_end_a_play_get_no_warnings() {
    for (states, query) in
        [("A, B", "x < 2 U P.B"), ("A, B { x <= 1 }", "x <= 9 U P.B"), ("A { x <= 4 }, B", "x < 3 U P.B")]
    {
        let text =
            format!("clock x; process P() {{ state {states}; init A; trans A -> B {{ }}; }} system P;");
        let network = load(&text, json!({ "query": format!("control: A[ {query} ]"), "cost": "time" }));
        assert_eq!(warnings(&network), "", "{query}");
    }
}

#[test]
fn the_side_of_a_choice_that_is_not_taken_decides_how_to_divide() {
    let least = |other: &str| {
        let text = format!(
            "const int N = fint(ceil(2.5)); double d; import \"lib.so\" {{ int period(); }}; clock x;
            process P() {{ state A, B; init A; trans A -> B {{ guard x >= (true ? 7 : {other}) / 2; }}; }} system P;"
        );
        time(&text, "E<> P.B")
    };
    assert_eq!(["N", "fint(d)", "2 * fint(d)", "d > 1", "1"].map(least), ["3"; 5]);
    assert_eq!(["d", "N * d", "N + 0.5", "sin(1)", "1.0"].map(least), ["7/2"; 5]);
    assert_mentions(&least("period()"), &["external functions"]);
}

#[test]
fn a_listener_whose_comparison_always_holds_is_like_one_that_has_none() {
    let mut compared = 0;
    for_seeds(600, |rng| {
        let text = random_network(rng).replacen("n;  chan", "n; broadcast chan", 1);
        // A listener with two edges could choose later than it otherwise can.
        let has_choice = text.split("process").any(|process| process.matches("c?").count() > 1);
        if has_choice || !text.contains("c?") || !text.contains("c!") {
            return;
        }
        let settings = json!({ "delta": "1/2", "semantics": pick(rng, &["excess", "conservative"]), "maxWork": 300_000 });
        let [plain, timed] = ["true", "x >= 0"].map(|guard| {
            let rewrite = |line: &str| match line.split_once("guard").zip(line.split_once("sync c?")) {
                Some(((before, _), (_, after))) => format!("{before}guard {guard}; sync c?{after}\n"),
                None => format!("{line}\n"),
            };
            load(&text.lines().map(rewrite).collect::<String>(), settings.clone())
        });
        let mut request = rptg::SolveRequest::default();
        request.initial_only = true;
        let value = |network| rptg::solve(network, &request).unwrap().initial[0].value.clone();
        if let Some((expected, found)) = value(&plain).zip(value(&timed)) {
            assert_eq!(found, expected, "{settings}\n{text}");
            let is_postponed = timed.game().locations.iter().any(|it| it.name.contains("broadcast"));
            compared += u32::from(is_postponed && found.to_string() != "inf");
        }
    });
    assert!(compared >= 15, "{compared}");
}

#[test]
fn the_special_functions_run_first_for_the_processes_and_then_for_the_system() {
    let text =
        "meta int r; void __ON_BEGIN__() { r = 10 * r + 4; } void __ON_CONSTRUCT__() { r = 10 * r + 3; }
        void __ON_END__() { r = 0; }
        process P(const int[1, 2] i) { void __ON_CONSTRUCT__() { r = 10 * r + i; } state A; init A; }
        system P; // rptg: query E<> true";
    assert_eq!(outcome(text, &options(json!({ "cost": "r" }))), "1234");
    let late = "clock x; void __ON_BEGIN__() { x = 2; } process P() { state A; init A; } system P;";
    assert_mentions(&time(late, "E<> x >= 3"), &["another value than 0"]);
    let initialised =
        late.replace("void __ON_BEGIN__() { x = 2; }", "int f() { x = 2; return 1; } int n = f();");
    assert_mentions(&time(&initialised, "E<> x >= 3"), &["another value than 0"]);
}

#[test]
fn a_location_without_a_name_answers_to_both_spellings_of_its_id() {
    let text = fault("unnamed-location.xml");
    assert_eq!(time(&text, "E<> P._id0"), "0");
    let free = text.replace("id0;", "n;").replace("id0=", "n=").replace("P.id0==1", "P.G");
    assert_eq!(["E<> not P.id0", "E<> not P._id0"].map(|query| time(&free, query)), ["4", "4"]);
    assert_eq!(model(&free).game().locations[0].name, "id0 [n=0]");
    let both = "process P() { int A; state A; init A; } system P;";
    assert_mentions(&time(both, "E<> P.A"), &["both a location and a variable"]);
}

#[test]
fn only_the_older_spelling_shares_a_variable_without_an_ampersand() {
    let text = fault("value-parameter.xta");
    let value = |text: &str| outcome(text, &options(json!({ "cost": "r" })));
    assert_mentions(&warnings(&model(&text)), &["`y` has no `&`, so it gets a copy"]);
    let older = [text.replace("P=T", "P:=T"), text.replace("y=9", "y:=9"), format!("const N 1; {text}")];
    for shared in older.into_iter().chain([text.replace("int y", "int &y")]) {
        assert_eq!(value(&shared), "9", "{shared}");
    }
}

#[test]
fn a_fault_in_a_state_counts_only_where_its_invariants_let_a_play_in() {
    let text = fault("false-fault.xta");
    assert_mentions(&worth(&text.replace("x<=1", "x<=2")), &["divides by 0", "a play gets here"]);
    let two = "clock x; int n; chan c;
        process P() { state A, B { x <= 1 / n }; init A; trans A -> B { guard x >= 2; sync c!; }; }
        process Q() { state A, B { x <= BOUND }; init A; trans A -> B { sync c?; }; } system P, Q;";
    assert_eq!(time(&two.replace("BOUND", "1"), "E<> x >= 5"), "5");
    assert_mentions(&time(&two.replace("BOUND", "2"), "E<> x >= 5"), &["divides by 0"]);
}

#[test]
fn a_cost_is_guessed_only_if_it_can_be_one() {
    let text = |declarations: &str, rate: &str, update: &str| {
        format!(
            "hybrid clock heat; clock x; {declarations} process P() {{ state A {{ heat' == {rate} }}, B; init A;
            trans A -> B {{ guard x >= 2; assign {update}; }}; }} system P; // rptg: query E<> P.B"
        )
    };
    for (declarations, rate, update, value) in [
        ("", "2", "heat = heat + 1", "5"),
        ("void never() { heat = 0; }", "2", "x = 0", "4"),
        ("const int cost[2] = {1, 2};", "cost[1]", "x = 0", "4"),
        (
            "void clear(clock &c) { c = 0; } void pay(clock &c) { c = c + 1; }",
            "2",
            "clear(x), pay(heat)",
            "5",
        ),
        ("const bool AGAIN = false; void f() { if (AGAIN) heat = 0; }", "2", "f()", "4"),
        ("void __ON_BEGIN__() { heat = 0; }", "2", "x = 0", "4"),
        ("", "-heat", "x = 0", "0"),
        ("double d;", "d", "x = 0", "0"),
        ("double d;", "2", "heat = heat + d", "0"),
        ("void clear(clock &c) { c = 0; }", "2", "clear(heat)", "0"),
    ] {
        let network = model(&text(declarations, rate, update));
        assert_eq!(initial_value(&network), value, "{declarations} {rate} {update}");
        let said =
            if value == "0" { "`heat` does not simply add up" } else { "`heat` is taken to be the cost" };
        assert_mentions(&warnings(&network), &[said]);
    }
    let chosen = outcome(&text("", "2", "heat = 0"), &options(json!({ "cost": "heat" })));
    assert_mentions(&chosen, &["may only add"]);
}

#[test]
fn a_range_without_0_starts_at_its_nearest_bound_with_a_warning_if_that_can_be_read() {
    let text = fault("range-without-zero.xta");
    assert_eq!(warnings(&model(&text)), "");
    let early = model(&text.replace("guard f > 1", "guard f > wanted"));
    assert_mentions(
        &warnings(&early),
        &["line 4,", "`wanted` may be read before it is given a value, and is then 1"],
    );
    assert_eq!(result("int[-5, -2] n; int[3, 4] a[2];", "a[0] = 4, r = n + a[1]"), "1");
    let said = warnings(&model(&one_edge("int[3, 4] a[2];", "a[0] = 4, r = a[0] + a[1]")));
    assert!(said.contains("`a[1]` may be read") && !said.contains("a[0]"), "{said}");
    for declarations in [
        "int[3, 5] k; int j = k;",
        "int[3, 5] k; void __ON_BEGIN__() { r = k; k = 4; }",
        "void f() { int[3, 5] k; r = k; }",
    ] {
        assert_mentions(&warnings(&model(&one_edge(declarations, "r++"))), &["`k` may be read", "then 3"]);
    }
    let prepared = model(&one_edge("int[3, 5] k; void __ON_BEGIN__() { k = 4; }", "r = k"));
    assert!(!warnings(&prepared).contains("may be read"));
}

#[test]
fn a_struct_can_mix_clocks_with_variables() {
    let text = "typedef struct { int[0, 2] uses; clock age[2]; double wear; } filter_t;
        filter_t f[2] = {{0, {0, 0}, 0.5}, {1, {0, 0.0}, 0.5}}; int[0, 1] k;
        void renew(filter_t &it) { it.age[1] = 0; it.uses++; it.wear += 0.1; }
        process P(filter_t &first) { state A, B, C; init A; trans
            A -> B { guard first.age[0] >= 2; assign k = 1, renew(f[k]); }, B -> C { guard f[k].age[1] >= 3; }; }
        Q = P(f[0]); system Q;";
    let network = load(text, json!({ "query": "E<> Q.C && f[1].uses == 2", "cost": "time" }));
    assert_eq!(initial_value(&network), "5");
    assert_eq!(network.game().locations[0].name, "A [f[0].uses=0, f[1].uses=1, k=0]");
    assert_mentions(
        &time(&text.replace("k = 1,", "f[0] = f[1],"), "E<> Q.C"),
        &["a whole struct that has clocks"],
    );
    assert_mentions(&time(&text.replace("{0, 0.0}", "{0, 1}"), "E<> Q.C"), &["another value than 0"]);
}

#[test]
fn constant_doubles_are_exact_in_arrays_structs_and_functions() {
    for (declarations, update, value) in [
        ("const double D[2] = {0.1, 1}; int i;", "cost += D[i], i++, cost += D[i] / 4", "7/20"),
        ("typedef double real; const real half = 0.5;", "cost += half", "1/2"),
        (
            "const struct { int n; double d; } s[2] = {{1, 0.5}, {2, 1.5}}; int i = 1;",
            "cost += s[i].n * s[i].d",
            "3",
        ),
        ("void pay() { const double fee = 0.25; cost += fee; }", "pay()", "1/4"),
    ] {
        assert_eq!(worth(&one_edge(declarations, update)), value, "{declarations}");
    }
}

#[test]
fn the_horizon_is_the_goal_of_a_query_that_has_none() {
    let text = fault("horizon-without-goal.xta");
    let value = |query: &str| outcome(&text, &options(json!({ "query": query })));
    assert_eq!(value("minE(bill)[now <= 5] {} -> {now}"), "13");
    assert_mentions(&value("minE(bill)[#<=5]"), &["number of steps"]);
    assert_mentions(&value("minE(bill)[<=5] under safe"), &["`under`"]);
    let reset = text.replace("guard now >= 4;", "guard now >= 4; assign now = 0;");
    assert_eq!(worth(&reset), "18");
}

#[test]
fn the_rarer_constructs_have_their_meaning() {
    let switch = "int f(int n) { int s; switch (n) { case 1: s += 1; case 2: s += 2; break; default: s += 4; case 3: s += 8; } return s; }";
    let looping = "int f() { int s; for (i : int[0, 3]) { switch (i) { case 0: continue; case 1: break; case 3: return s; } s++; } return 9; }";
    for (declarations, update, value) in [
        (switch, "r = f(1)", "3"),
        (switch, "r = f(2)", "2"),
        (switch, "r = f(3)", "8"),
        (switch, "r = f(7)", "12"),
        (looping, "r = f()", "2"),
        ("struct { int a, b, c; } s = {b: 2, 3, a: 1};", "r = 100 * s.a + 10 * s.b + s.c", "123"),
        (
            "typedef int[1, 0] none;",
            "r = (forall (i : none) false) + 2 * (exists (i : none) true) + sum (i : none) 5",
            "1",
        ),
        ("typedef const int fixed; fixed n = 3; const int m = n + 1;", "r = m", "4"),
        ("", "++(r = 3), (r += 2) *= 2", "12"),
        ("void twice(int &n) { n *= 2; }", "twice(++r)", "2"),
        ("int a[2], b[2], c[2] = {1, 2};", "a = b = c, r = a[1] + b[0]", "3"),
        ("process Draft() { } dynamic Child(int n);", "r = 1", "1"),
        ("// \u{2028} int r;\n// \u{85} int r;", "r = 1 + \\ \r\n 1", "2"),
    ] {
        assert_eq!(result(declarations, update), value, "{declarations} {update}");
    }
    for (declarations, message) in [
        ("struct { int a, b; } s = {b: 2, 3};", "after the last field"),
        ("struct { int a, b; } s = {1, a: 2};", "has a value already"),
        ("struct { int a, b; } s = {1, c: 2};", "no field `c`"),
        ("int a[2] = {a: 1, 2};", "no names"),
        ("int[1, 0] n;", "the range of `n` is empty"),
        ("int a[0];", "at least one element"),
        ("void f() { switch (r) { default: default: } }", "at most one `default`"),
        ("void f() { switch (r) { case 0: continue; } }", "not in a loop"),
    ] {
        assert_mentions(&result(declarations, "r = 1"), &["line 1,", message]);
    }
}

#[test]
fn an_empty_range_selects_nothing_and_makes_no_process() {
    let text = "process P() { state A, B; init A; trans A -> B { select i : int[1, 0]; }; }
        process Q(const int[1, 0] i) { state A; init A; } system P, Q;";
    assert_eq!(time(text, "E<> P.B"), "inf");
    assert_mentions(&time(&text.replace("P, Q", "Q"), "E<> true"), &["has no process"]);
}

#[test]
fn a_clock_can_take_the_number_that_another_has_just_got() {
    let text = fault("chained-assignment.xta");
    for (update, value) in [("x = v, y = x + 1", "2"), ("y = x = v++", "2"), ("x = y = 2 * v", "1")] {
        assert_eq!(time(&text.replace("y=x=v", update), "E<> P.G"), value, "{update}");
    }
    assert_mentions(&time(&text.replace("y=x=v", "y = x"), "E<> P.G"), &["may only set it to a number"]);
}

#[test]
fn a_query_can_pick_a_process_by_a_variable() {
    let text = "int k = 2; process P(const int[1, 3] i, const int[0, 1] j) { clock x; int n = 10 * i + j; state A, B; init A;
        trans A -> B { guard i == 2 && x >= 1 + j; assign x = 0; }; } system P;";
    let goals = ["P(k, 1).B", "P(k + 1, 0).B", "P(k, k - 1).n == 21", "P(k, 0).B && P(k, 0).x >= 3"];
    assert_eq!(goals.map(|goal| time(text, &format!("E<> {goal}"))), ["2", "inf", "0", "4"]);
    assert_mentions(&time(text, "E<> P(k + 2, 0).B"), &["4 is outside [1, 3]"]);
}

#[test]
fn what_is_not_read_is_refused_by_name() {
    let text = "chan c; process P() { state A; init A; trans A -> A { }; } system P;";
    assert_mentions(&time(&text.replace("{ }", "{ sync c; }"), "E<> true"), &["CSP"]);
    for (query, name) in [
        ("E<> P.location == 0", "`.location`"),
        ("acontrol: A[] true { P.location }", "`acontrol`"),
        ("minE[<=3]: <> P.A", "without a cost"),
        ("A[ true U P.A ]", "until without `control:`"),
    ] {
        assert_mentions(&time(text, query), &[name, "not supported"]);
    }
}

#[test]
fn an_invariant_may_be_a_union_that_is_convex() {
    let latest = |invariant: &str| {
        worth(&format!(
            "clock x, y; process P() {{ state A {{ ({invariant}) && cost' == -1 }}, B; init A; trans A -> B {{ }}; }}
            system P; // rptg: query control: A<> P.B"
        ))
    };
    for invariant in [
        "x <= 2 || x <= 1",
        "x <= 1 || x <= 2",
        "x < 2 || x == 2",
        "x <= 1 || (x >= 1 && x <= 2)",
        "(x <= 1 && y <= 1) || x <= 2",
        "(x > 5 && x < 4) || x <= 2",
    ] {
        assert_eq!(latest(invariant), "-2", "{invariant}");
    }
    for invariant in ["x <= 1 || y <= 2", "x < 1 || (x > 1 && x <= 2)"] {
        assert_mentions(&latest(invariant), &["a choice with \"or\""]);
    }
}

#[test]
fn a_guard_may_have_256_alternatives() {
    let earliest = |count: usize, alternative: fn(usize) -> String, settings: Value| {
        let guard = (1..=count).rev().map(alternative).collect::<Vec<_>>().join(" || ");
        let text = format!(
            "clock x; process P() {{ state A {{ cost' == 1 }}, B; init A; trans A -> B {{ guard {guard}; }}; }}
            system P; // rptg: query control: A<> P.B"
        );
        outcome(&text, &options(settings))
    };
    let point = |index| format!("x == {index}");
    assert_eq!([129, 256].map(|count| earliest(count, point, json!({}))), ["1", "1"]);
    assert_mentions(&earliest(257, point, json!({})), &["256 alternatives"]);
    // Only all of them together are wide enough.
    let stretch = |index| format!("(x >= {index} && x <= {index} + 1)");
    assert_eq!(earliest(100, stretch, json!({ "delta": 50, "semantics": "conservative" })), "101");
}

#[test]
fn xml_that_is_cut_short_is_refused_at_its_end() {
    let text = file("tests/files/lift.xml");
    let text = text.trim_end();
    for length in (100..text.len()).step_by(7).filter(|&length| text.is_char_boundary(length)) {
        let part = text[..length].trim_end();
        assert_mentions(&errors(part)[0], &[&format!("line {},", part.lines().count()), "ends too early"]);
    }
    assert!(!errors(&format!("{text} and more"))[0].contains("too early"));
}

#[test]
fn xml_is_read_as_uppaal_reads_it() {
    let text = fault("cdata.xml");
    let value = |text: &str| outcome(text, &options(json!({ "cost": "time" })));
    let draft = "</template><template><name>Draft</name></template>";
    let guard = "<label kind=\"guard\">x &gt;= 1 + \\\n 2</label></transition>";
    assert_eq!(value(&text.replace("nta>", "project>")), "0");
    assert_eq!(value(&text.replace("</template>", draft)), "0");
    assert_eq!(value(&text.replace("</transition>", guard)), "3");
    assert_eq!(value(&text.replace("clock x;", "clock x; // \u{2028} clock x;\n")), "0");
    assert_mentions(
        &value(&text.replace("</template>", draft).replace("system P;", "")),
        &["which templates"],
    );
    assert_mentions(
        &warnings(&model(&fault("controllable-0.xml"))),
        &["line 2,", "taken to be the environment's"],
    );
}

#[test]
fn the_bytes_of_a_comment_never_refuse_a_model() {
    let decoded = |declaration: &str, comment: &[u8]| {
        let model =
            "</declaration><template><name>P</name><location id=\"a\"/><init ref=\"a\"/></template></nta>";
        let decoded =
            decode(&[declaration.as_bytes(), b"<nta><declaration>// ", comment, model.as_bytes()].concat())
                .unwrap();
        assert_eq!(time(&decoded.text, "E<> true"), "0");
        (decoded.text, decoded.warning.map(|warning| warning.message).unwrap_or_default())
    };
    let (text, warning) = decoded("<?xml version='1.0' encoding='ISO-8859-1'?>", b"caf\xe9");
    assert!(text.contains("café") && warning.is_empty(), "{text} {warning}");
    assert_mentions(&decoded("<?xml version='1.0' encoding='Shift_JIS'?>", b"\x95\x5c").1, &["SHIFT_JIS"]);
    assert_mentions(&decoded("", b"caf\xc3\xa9 \xff").1, &["not UTF-8"]);
}

#[test]
fn an_edge_that_spares_the_environment_its_move_is_named_among_several_processes() {
    let text = file("tests/faults/misleading/pump-forced-off.xta");
    let said = |text: &str| warnings(&load(text, json!({ "set": { "H": 40 } })));
    assert_mentions(&said(&text), &["line 20,", "still enabled at b = 2", "runs out in `On`", "add `b < 2`"]);
    assert_eq!(said(&text.replace("guard p >= 10", "guard p >= 10 && b < 2")), "");
    assert_eq!(warnings(&model(&file("gallery/antennas.xta"))), "");
}
