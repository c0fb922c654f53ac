//! Each construct of UPPAAL's language, with the meaning that its documentation gives it.

use serde_json::json;

use crate::support::{assert_mentions, errors, model, options, outcome, warnings, worth};

/// The cost of an edge that runs `update` and then pays `term`.
fn value(declarations: &str, update: &str, term: &str) -> String {
    worth(&format!("{declarations}\nprocess P() {{ state A, B; init A; trans A -> B {{ assign {update}, cost += ({term}); }}; }}
        system P; // rptg: query control: A<> P.B"))
}

#[test]
fn operators_have_their_precedence_and_integer_arithmetic() {
    for (term, expected) in [
        ("2 + 3 * 4 - 1", "13"),
        ("10 - 3 - two", "5"),
        ("7 / two", "3"),
        ("-7 / two", "-3"),
        ("-7 % two", "-1"),
        ("two ** 3 * 2", "16"),
        ("1 << two + 1", "8"),
        ("-8 >> two", "-2"),
        ("6 & 3 | 8 ^ two", "10"),
        ("1 | two == 2", "1"),
        ("5 <? 1 + two", "3"),
        ("5 >? 1 + two", "5"),
        ("1 < two == 1", "1"),
        ("!two + 1", "1"),
        ("not two == 1", "0"),
        ("true || false && !two", "1"),
        ("false and two or true", "1"),
        ("two == 1 imply false", "1"),
        ("two == 2 xor true", "0"),
        ("two == 0 ? 1 : two == 2 ? 5 : 6", "5"),
        ("two == 2 || 1 / 0", "1"),
        ("abs(-two)", "2"),
        ("+two - -two", "4"),
        ("INT16_MAX + INT8_MIN + UINT8_MAX", "32894"),
        ("two / 4.0 + 1e-1", "3/5"),
        ("(two == 2 ? 1 : 2.0) / 2", "1/2"),
        ("1.5 ** two", "9/4"),
    ] {
        // A constant is worked out as the model is read, and a variable as it is unfolded.
        assert_eq!(
            [value("const int two = 2; int n;", "n = 0", term), value("int two;", "two = 2", term)],
            [expected; 2],
            "{term}"
        );
    }
}

#[test]
fn assignments_give_their_values_and_run_in_turn() {
    for (update, expected) in [
        ("n := 3", "30"),
        ("n += 2, n *= 3, n -= 1, n /= 2, n %= 7", "40"),
        ("n <<= 2, n >>= 1, n |= 1, n &= 7, n ^= 2", "70"),
        ("m = n++", "76"),
        ("m = --n", "55"),
        ("n = m = 4", "44"),
        ("(n > 0 ? m : n) = 1", "61"),
    ] {
        assert_eq!(value("int n = 6, m;", update, "10 * n + m"), expected, "{update}");
    }
}

#[test]
fn types_are_declared_initialised_and_copied() {
    for (declarations, update, term, expected) in [
        ("bool b;", "b = 5", "b", "1"),
        ("int a[2][3] = {{1, 2, 3}, {4, 5, 6}};", "a[0] = a[1]", "a[0][2] + (a[0] == a[1])", "7"),
        ("typedef int[3, 5] id_t; int a[id_t] = {7, 8, 9};", "a[3]++", "a[3] + a[5]", "17"),
        (
            "typedef struct { int n; bool f[2]; } s_t; const s_t k = {4, {false, true}}; s_t s;",
            "s = k",
            "s.n + s.f[1]",
            "5",
        ),
        ("struct { int a, b; } list[2];", "list[1].b = 3", "list[1].b + list[0].b", "3"),
        ("typedef scalar[3] set_t; set_t s; int a[set_t];", "a[s] = 4", "sum (t : set_t) a[t]", "4"),
        ("meta int swap; int a = 1, b = 2;", "swap = a, a = b, b = swap", "10 * a + b", "21"),
        ("int32_t big = 100000; uint8_t small;", "small = 255", "big + small", "100255"),
        (
            "const double rate = 1.0 / 3, unused = sqrt(2.0), root = 2 ** 0.5; int n;",
            "n = 6",
            "rate * n",
            "2",
        ),
        (
            "int a[3] = {1, 2, 3};",
            "a[0] = 1",
            "(forall (i : int[0, 2]) a[i] > 0) + 2 * (exists (i : int[0, 2]) a[i] > 3)",
            "1",
        ),
    ] {
        assert_eq!(value(declarations, update, term), expected, "{declarations}");
    }
}

#[test]
fn functions_have_loops_references_and_their_own_scopes() {
    for (function, expected) in [
        ("int f() { int s = 0, i; for (i = 1; i <= 4; i++) s += i; return s; }", "10"),
        ("int f() { int s; for (i : int[2, 4]) s += i; return s; }", "9"),
        ("int f() { int i = 9; while (i > 2) i -= 3; do { i++; } while (false); return i; }", "1"),
        (
            "int f() { int s; for (i : int[0, 9]) { if (i == 1) continue; if (i == 4) break; s += i; } return s; }",
            "5",
        ),
        ("int f() { if (n == 1) return 1; else if (n == 0) return 2; else return 3; }", "2"),
        ("int f() { int n = 3; { int n = 4; } return n; }", "3"),
        (
            "void swap(int &a, int &b) { int t = a; a = b; b = t; } int f() { int m = 8; swap(n, m); return n - m; }",
            "8",
        ),
        ("void spoil(int a[2]) { a[0] = 9; } int f() { int a[2] = {1, 2}; spoil(a); return a[0]; }", "1"),
        ("void fill(int &a[2]) { a[0] = 9; } int f() { int a[2]; fill(a); return a[0]; }", "9"),
        ("int add(int a, const int b) { return a + b; } int f() { return add(add(1, 2), add(3, 4)); }", "10"),
        (
            "typedef struct { int a; } s_t; s_t make() { s_t s = {6}; return s; } int f() { return make().a; }",
            "6",
        ),
        ("int count() { int c; return ++c; } int f() { return count() + count(); }", "2"),
    ] {
        assert_eq!(value(&format!("int n, r; {function}"), "r = f()", "r"), expected, "{function}");
    }
}

fn time(text: &str, goal: &str) -> String {
    outcome(text, &options(json!({ "query": format!("control_t*: A<> {goal}") })))
}

#[test]
fn templates_take_parameters_and_are_partly_instantiated() {
    let text = "int total; clock t; chan go[2];
        process W(const int[0, 1] id, int wait, int &sum_of, clock &c, chan &start) {
            state A, B; init A; trans A -> B { guard c >= wait; sync start?; assign sum_of += id + 1, wait = 0; }; }
        process Boss() { state A; init A; trans A -> A { select i : int[0, 1]; sync go[i]!; }; }
        Worker(const int[0, 1] i) = W(i, 5 + i, total, t, go[i]);
        system Worker, Boss;";
    let goals = ["total == 1", "Worker(1).B", "forall (i : int[0, 1]) Worker(i).wait == 0", "total == 4"];
    assert_eq!(goals.map(|goal| time(text, goal)), ["5", "6", "6", "inf"]);
}

#[test]
fn the_older_spelling_is_read() {
    let text = "const N 3; const M 2; clock x; int n := 1; chan c;
        process P(const wait; int v) { state A { x <= 9, x <= N * M }, B, C; init A;
            trans A -> B { guard x >= wait, v == 1; assign v := 2, x := 0; }, -> C { guard x >= N + M; }; }
        Q := P(N, n); system Q;";
    assert_eq!(["n == 2", "Q.C"].map(|goal| time(text, goal)), ["3", "5"]);
}

#[test]
fn where_older_versions_group_otherwise_there_is_a_warning() {
    let warns = |guard: &str, goal: &str| {
        let text = format!(
            "bool a, b, c; process P() {{ state A; init A; trans A -> A {{ guard {guard}; }}; }} system P;
            // rptg: query control: A<> {goal}"
        );
        warnings(&model(&text)).contains("older versions")
    };
    for term in ["not a == b", "not a && b", "a || b and c", "a and b || c", "a or b ? a : c"] {
        assert!(warns(term, "P.A") && warns("true", term), "{term}");
    }
    for term in [
        "not (a == b)",
        "(not a) == b",
        "not a and b == c",
        "a && b or not c",
        "a || b or b and c",
        "!a == b",
    ] {
        assert!(!warns(term, term), "{term}");
    }
}

#[test]
fn guards_on_clocks_have_the_whole_logic() {
    for (guard, expected) in [
        ("x >= 7 || y >= 4", "6"),
        ("!(x < 5)", "5"),
        ("x < 6 imply y > 9", "6"),
        ("x != 2 && x >= 3", "3"),
        ("x - y >= 4", "4"),
        ("x >= y + 5", "5"),
        ("8 <= x", "8"),
        ("y >= n * 2", "8"),
        ("z[n - 2] >= 1", "3"),
        ("forall (i : int[0, 1]) z[i] >= i + 4", "7"),
        ("false", "inf"),
    ] {
        let text = format!("clock x, y, z[2]; int n; process P() {{ state A, B, C; init A;
            trans A -> B {{ guard x >= 2; assign y = 0, z[1] = 0, n = 3; }}, B -> C {{ guard {guard}; }}; }} system P;");
        assert_eq!(time(&text, "P.C"), expected, "{guard}");
    }
}

#[test]
fn a_guard_in_parts_holds_across_their_seam() {
    let text = "// rptg: delta 1\n// rptg: semantics conservative\nclock x; process P() { state A, B; init A;
        trans A -> B { guard (x >= 4 && x <= 5) || (x SEAM 5 && x <= 6); }; } system P;";
    assert_eq!(
        [
            time(&text.replace("SEAM", ">"), "P.B"),
            time(&text.replace("x <= 5", "x < 5").replace("SEAM", ">"), "P.B")
        ],
        ["6", "inf"]
    );
}

#[test]
fn what_cannot_affect_the_answer_is_dropped() {
    let text = "clock x, unread; hybrid clock heat, wear; int n;
        process P() { state A { cost' == 2 && heat' == -heat + 1 && wear' == 3; 5 }, B; init A;
            trans A -> B { guard x >= 4; assign unread = 0, heat = 20; }; }
        system P; progress { n; } gantt { C: P.A -> 1; } // rptg: query control: A<> P.B";
    let (network, said) = (model(text), warnings(&model(text)));
    assert_eq!((worth(text), network.game().clocks.len()), ("8".into(), 1));
    assert_mentions(&said, &["left out: `heat`, `wear`", "worst case"]);
    assert_eq!(said.lines().count(), 2, "{said}");
}

#[test]
fn what_is_not_supported_is_named_once_with_its_place() {
    for (declarations, labels, name) in [
        ("", "A { x' == 0 && x <= 1 }", "stopwatches"),
        ("", "A { x' == x && x <= 1 }", "differential equations"),
        ("clock cost;", "A { cost' == 1 && cost <= 4 }", "stopwatches"),
        ("", "A { x <= 2 imply cost' == 3 }", "whether a rate applies"),
        ("double d, e;", "A { x <= d + e }", "variables of type `double`"),
        ("", "A { x <= random(3) }", "`random`"),
        ("import \"lib.so\" { int f(int a); };", "A { x <= f(1) }", "external functions"),
        ("chan a, b; chan priority a < b;", "A", "priorities"),
        ("dynamic Child(int n); int f() { spawn Child(1); return 1; }", "A { x <= f() }", "spawn"),
        ("int f() { return f(); }", "A", "`f`"),
    ] {
        let text = format!(
            "clock x; {declarations}\nprocess P(const int[0, 3] i) {{ state {labels}, B; init A; }} system P;\n\
            // rptg: query control: A<> P(0).B"
        );
        let found = errors(&text);
        assert_mentions(&found.join("\n"), &[name, "line "]);
        assert_eq!(found.len(), 1, "{found:?}");
    }
    assert_mentions(
        &errors("process P() { state A; init A; } process Q() { state A; init A; } system P < Q;")[0],
        &["priorities"],
    );
}

#[test]
fn mistakes_are_named_with_their_places() {
    for (declaration, message) in [
        ("int n = m;", "unknown name `m`"),
        ("int n, n;", "declared twice"),
        ("const int k = 1; void f() { k = 2; }", "only a variable can be changed"),
        ("int a[2] = {1};", "1 values, where 2"),
        ("int[1, 5] n = 0;", "outside [1, 5]"),
        ("int n; int a[n];", "constant"),
        ("int n = (1;", "expected `)`"),
        ("/* open", "never"),
        ("// rptg: delat 1", "did you mean `delta`"),
    ] {
        let found = errors(&format!(
            "process P() {{ state A; init A; }}\n{declaration}\nsystem P; // rptg: query E<> P.A"
        ));
        assert_mentions(&found.join("\n"), &["line 2,", message]);
    }
}

#[test]
fn a_constant_is_overridden_within_its_type() {
    let text = "const int[0, 9] N = 2; clock x; process P() { const int K = 1; state A, B; init A; trans A -> B { guard x >= N * K; }; }
        system P; // rptg: query control_t*: A<> P.B";
    let with = |set| outcome(text, &options(json!({ "set": set })));
    assert_eq!(with(json!({ "N": 7, "P.K": 3 })), "21");
    assert_mentions(&with(json!({ "N": 10 })), &["outside [0, 9]"]);
    assert_mentions(&with(json!({ "M": 1 })), &["`M`"]);
}
