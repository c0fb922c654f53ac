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
    let squares: String =
        (0..40).map(|index| format!("const int N{} = N{index} * N{index};", index + 1)).collect();
    assert_refused(
        "check -",
        format!("<nta><declaration>const int N0 = 99;{squares}</declaration><template/></nta>"),
        "1,000 digits",
    );
}

#[test]
fn nesting() {
    assert_refused("check -", format!("min A\nA -> A when {}", "(".repeat(100_000)), "64 levels");
    assert_refused("check -", "<a>".repeat(100_000), "64 levels");
    assert_refused(
        "check -",
        format!("<nta><declaration>const int N = {}1;</declaration><template/></nta>", "-".repeat(100_000)),
        "64 levels",
    );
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
fn a_link_that_inflates_past_the_limit() {
    assert_mentions(&link::unpack(&link::pack(&" ".repeat(17 << 20))).unwrap_err().message, &["16 MiB"]);
}
