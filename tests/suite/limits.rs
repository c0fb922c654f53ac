//! Past each limit the binary refuses by name, and it does so under a cap on memory.

use std::process::Command;

use rptg::formats::link;

use crate::support::{assert_mentions, run};

fn capped(arguments: &str, input: impl Into<Vec<u8>>) -> (i32, String, String) {
    // Only Linux enforces a cap on the address space.
    let cap = if cfg!(target_os = "linux") { "ulimit -v 1000000 &&" } else { "" };
    let mut command = Command::new("sh");
    command.args(["-c", &format!("{cap} exec \"$0\" {arguments}"), env!("CARGO_BIN_EXE_rptg")]);
    run(command, input)
}

#[track_caller]
fn assert_refused(arguments: &str, input: impl Into<Vec<u8>>, limit: &str) {
    let (code, _, errors) = capped(arguments, input);
    assert_eq!(code, 1, "{errors}");
    assert_mentions(&errors, &[limit]);
}

/// A model with one loop, which has these labels.
fn network(declarations: &str, labels: &str) -> String {
    format!(
        "{declarations}\nprocess P() {{ state A, B; init A; trans A -> A {{ {labels} }}; }} system P; // rptg: query E<> P.B"
    )
}

#[test]
fn a_long_chain_of_operators_is_no_nesting() {
    let text = network("int n;", &format!("assign n = n{};", " + n".repeat(200_000)));
    assert_eq!(capped("check -", text).0, 0);
}

#[test]
fn the_size_of_a_network() {
    assert_refused("check -", network("int a[30000][30000];", ""), "limit");
    assert_refused("check -", network(&"int n;".repeat(100_001), ""), "100,000 declarations");
    // Each edge of the printed game would spell all the array twice.
    assert_refused(
        "convert - --to ptg",
        network("int a[100000];", "select i : int[0, 30000]; assign a[0] = 0;"),
        "budget",
    );
    assert_refused("check -", network("", "guard forall (i : int) forall (j : int) i != j;"), "3,000,000");
    assert_refused("check -", network("", "select i : int, j : int, k : int;"), "limit");
    assert_refused(
        "check -",
        "process P(const int[0, 9999] i, const int[0, 9999] j) { state A; init A; } system P;",
        "limit",
    );
    let (code, _, errors) = capped(
        "check -",
        network("int a, b; bool flag;", "select i : bool; assign a = (a + i) % 900, b = (b + 1) % 901;"),
    );
    assert_eq!(code, 1);
    assert_mentions(&errors, &["200,000 states", "`a` with ", "`b` with "]);
    assert_refused(
        "check - --max-work 1000",
        network("int n; void f() { for (i : int) n = n; }", "assign f(), n++;"),
        "budget of work",
    );
}

#[test]
fn text() {
    assert_refused("check -", "#".repeat((16 << 20) + 1), "16 MiB");
    assert_refused("check /dev/zero", "", "16 MiB");
    assert_eq!(capped("check -", format!("target T\n{}", "#".repeat((16 << 20) - 9))).0, 0);
}

#[test]
fn locations_and_edges() {
    assert_refused(
        "check -",
        (0..=200_000).map(|index| format!("min L{index}\n")).collect::<String>(),
        "200,000 locations",
    );
    assert_refused("check -", format!("min A\n{}", "A->A\n".repeat(1_000_001)), "1,000,000 edges");
}

#[test]
fn digits() {
    assert_refused("check -", format!("min A price {}", "9".repeat(1001)), "1,000 digits");
    let squares =
        |line: fn(u32, u32) -> String| (0..40).map(|index| line(index + 1, index)).collect::<String>();
    let doubles = squares(|next, last| format!("const double N{next} = N{last} * N{last};"));
    assert_refused("check -", network(&format!("const double N0 = 99;{doubles}"), ""), "1,000 digits");
    let constants = squares(|next, last| format!("const N{next} = N{last} * N{last}\n"));
    assert_refused("check -", format!("const N0 = 99\n{constants}target T"), "1,000 digits");
}

#[test]
fn nesting() {
    assert_refused("check -", format!("min A\nA -> A when {}", "(".repeat(100_000)), "64 levels");
    assert_refused("check -", "<a>".repeat(100_000), "64 levels");
    for opening in ["- ", "(", "a[", "f(", "1 ? 1 : ", "a = ", "forall (i : bool) ", "{"] {
        assert_refused(
            "check -",
            network(&format!("int n = {}1;", opening.repeat(100_000)), ""),
            "64 levels",
        );
    }
    for opening in ["{", "if (1) ", "while (1) ", "struct { "] {
        assert_refused(
            "check -",
            network(&format!("void f() {{ {}", opening.repeat(100_000)), ""),
            "64 levels",
        );
    }
    let calls: String =
        (0..5000).map(|index| format!("int f{}() {{ return f{index}(); }}", index + 1)).collect();
    assert_refused(
        "check -",
        network(&format!("int f0() {{ return 0; }} {calls}"), "guard f5000();"),
        "levels",
    );
    assert_refused("check -", format!("min A price {}1", "-(".repeat(100_000)), "64 levels");
    assert_refused("check -", "<!DOCTYPE a [<!ENTITY b \"c\">]><a>&b;</a>", "entities");
}

#[test]
fn transformations_and_wraps() {
    assert_refused(
        "transform bands -",
        format!("min A\ntarget T\nA -> T when x = 1{}", "0".repeat(99)),
        "200,000 locations",
    );
    assert_refused(
        "transform bands -",
        "max A dwell [0, 9000]\ntarget T\nA -> T when x < 9000",
        "1,000,000 edges",
    );
    assert_refused(
        "transform reset-free -",
        "min A\ntarget T\nA -> T when x = 2000\nA -> A reset x",
        "200,000 locations",
    );
    assert_refused(
        "transform bands -",
        format!("min {0}\ntarget T\n{0} -> T when x = 9000", "A".repeat(1 << 20)),
        "16 MiB",
    );
    assert_refused("solve -", "min A\ntarget T\nA -> T when x < 1000000000 wrap x", "10,000 time units");
    assert_eq!(capped("solve - --delta 1000000000", "min A\ntarget T\nA -> T when x < 1 wrap x").0, 3);
}

#[test]
fn invariants_under_a_wrap() {
    let holes: String = (1..300).map(|index| format!(" and x != 1/{index}")).collect();
    assert_refused(
        "check -",
        format!("min A\ntarget T invariant x < 1{holes}\nA -> T when x <= 10000 wrap x"),
        "1,000,000 copies",
    );
}

#[test]
fn the_budget_of_pieces_stops_a_game_before_the_memory_does() {
    let (code, out, _) =
        capped("solve - --json --max-pieces 100000", rptg::families::generate("doubling", 40).unwrap());
    assert_eq!(code, 3);
    assert_mentions(&out[out.len() - 400..], &["budget of pieces (100000)"]);
}

#[test]
fn a_long_invariant_is_not_laid_over_each_of_many_edges() {
    let (code, _, errors) = capped("check -", crate::shapes::holes(7000));
    assert_eq!(code, 0, "{errors}");
    assert_mentions(&errors, &["the edges were not checked"]);
    assert_eq!(capped("solve - --max-pieces 100000", crate::shapes::holes(7000)).0, 3);
}

#[test]
fn an_unresolved_answer_is_short() {
    let game = rptg::families::generate("doubling", 30).unwrap();
    let length = |flags: &str| capped(&format!("solve - --max-pieces 100000 {flags}"), game.clone()).1.len();
    assert!(length("") < 300 && length("--json") < 200_000 && length("--full-bounds") > 2_000_000);
}

#[test]
fn a_link_that_inflates_past_the_limit() {
    assert_mentions(&link::unpack(&link::pack(&" ".repeat(17 << 20))).unwrap_err().message, &["16 MiB"]);
}
