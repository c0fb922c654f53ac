//! Long chains and deep nests are read or refused, within the stack that WebAssembly has.

use super::one_edge;
use crate::support::{assert_mentions, outcome};

const LINKS: usize = 15_000;

/// The value of `text`, or its errors.
fn on_a_small_stack(text: String) -> String {
    let work = move || outcome(&text, &rptg::Options::default());
    std::thread::Builder::new().stack_size(1 << 20).spawn(work).unwrap().join().unwrap()
}

fn ptg(clauses: &str) -> String {
    on_a_small_stack(format!("var n in [0, 1] = 1\nmin A\ntarget T\nA -> T {clauses}"))
}

fn uppaal(declarations: &str, update: &str) -> String {
    on_a_small_stack(one_edge(&format!("int n = 1, a[2]; clock x; {declarations}"), update))
}

#[test]
fn each_operator_of_ptg_makes_a_flat_chain() {
    for link in [
        " or n = 0",
        " || n = 0",
        " and n = 1",
        " && x >= 0",
        " or n = 0 and not n = 0",
        " or (n = 0 or n = 2)",
    ] {
        assert_eq!(ptg(&format!("when n = 1{} cost 1", link.repeat(LINKS))), "1", "{link}");
    }
    for link in [" + 0 * n", " - 0", " * n", " / n", " % 2", " + n - n"] {
        assert_eq!(ptg(&format!("cost n{}", link.repeat(LINKS))), "1", "{link}");
    }
    for function in ["min", "max"] {
        assert_eq!(ptg(&format!("cost {function}(n{})", ", n".repeat(LINKS))), "1");
    }
    for (clause, opening) in [("when", "not "), ("when", "("), ("cost", "- "), ("cost", "min(")] {
        assert_mentions(&ptg(&format!("{clause} {}n", opening.repeat(LINKS))), &["64 levels"]);
    }
    assert_eq!(
        ptg(&format!("when {}n = 1{} cost 1", "(n = 0 or n = 1 and ".repeat(64), ")".repeat(64))),
        "1"
    );
}

#[test]
fn each_operator_of_uppaal_makes_a_flat_chain() {
    let neutral = [
        "* n", "/ n", "** n", "% 2", "+ a[0]", "- a[0]", "<< 0", ">> 0", "<? n", ">? n", "& n", "| n", "^ 0",
    ];
    let logical =
        ["<= n", ">= n", "< 2", "> 0", "== n", "!= 0", "&& n", "and n", "|| n", "or n", "xor 0", "imply n"];
    let fractional = ["* 1.0", "/ 1.0", "+ 0.0", "- 0.0", "<? 1.0", ">? 1.0"];
    for link in [&neutral[..], &logical, &fractional].concat() {
        assert_eq!(uppaal("", &format!("cost += n{}", format!(" {link}").repeat(LINKS))), "1", "{link}");
    }
    assert_eq!(uppaal("", &format!("{}cost += 1", "n = 1, ".repeat(LINKS))), "1");
    assert_eq!(uppaal("double d;", &format!("d = d{}, cost += 1", " + d".repeat(LINKS))), "1");
    let cases = format!("int f() {{ {} return 1; }}", "if (n == 0) return 0; else ".repeat(LINKS));
    assert_eq!(uppaal(&cases, "cost += f()"), "1");
    let arms = format!(
        "meta int m; int f() {{ switch (n) {{ {} }} return 1; }}",
        "case 0: m++; break;".repeat(LINKS)
    );
    assert_eq!(uppaal(&arms, "cost += f()"), "1");
}

#[test]
fn chains_on_clocks_are_read_or_meet_a_limit() {
    let guard = |link: &str| {
        let text = one_edge("int n = 1; clock x;", "cost += 1");
        on_a_small_stack(text.replace("assign", &format!("guard x >= 0{}; assign", link.repeat(LINKS))))
    };
    for link in [" && x >= 0", " || x >= 0", " + n", " - n", " || n == 0 && x > 1"] {
        assert_eq!(guard(link), "1", "{link}");
    }
    for link in [" imply x >= 0", " + x"] {
        assert_mentions(&guard(link), &["past the limit"]);
    }
}

#[test]
fn what_nests_is_refused_past_the_limit() {
    for opening in [
        "- ",
        "+ ",
        "!",
        "not ",
        "++ ",
        "n ? 1 : ",
        "n ? ",
        "n = ",
        "n += ",
        "x = ",
        "a[",
        "abs(",
        "sum (i : bool) ",
    ] {
        assert_mentions(&uppaal("", &format!("r = {}n", opening.repeat(LINKS))), &["64 levels"]);
    }
    for suffix in ["[0]", ".n", "()", "'", "++", " < 0.5"] {
        assert_mentions(&uppaal("", &format!("r = n{}", suffix.repeat(LINKS))), &["64 levels"]);
    }
}

#[test]
fn the_deepest_nests_that_are_allowed_fit() {
    for (opening, closing) in
        [("(", ")"), ("a[", "]"), ("abs(", ")"), ("same(", ")"), ("n ? 0 : ", ""), ("n = ", "")]
    {
        let update = format!("r = {}0{}, cost += 1", opening.repeat(62), closing.repeat(62));
        assert_eq!(uppaal("meta int m; int same(int i) { return i; }", &update), "1", "{opening}");
    }
    let branches =
        format!("meta int m; void f() {{ {} cost += 1; {} }}", "if (n) {".repeat(60), "}".repeat(60));
    assert_eq!(uppaal(&branches, "f()"), "1");
    let calls: String =
        (0..83).map(|index| format!("int f{}() {{ return f{index}(); }}", index + 1)).collect();
    assert_eq!(uppaal(&format!("int f0() {{ return n; }} {calls}"), "cost += f83()"), "1");
}
