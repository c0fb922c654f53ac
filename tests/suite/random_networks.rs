//! Seeded random networks of two or three processes.

use fastrand::Rng;

use crate::support::pick;

/// XTA text with a query. The variable `n` stays within its range.
pub fn random_network(rng: &mut Rng) -> String {
    let mut text = format!("clock x, y; int[0, 2] n; {} chan c;\n", pick(rng, &["", "", "broadcast"]));
    let count = rng.usize(2..=3);
    for process in 0..count {
        let state = |index| {
            let bound = pick(rng, &["", "", "x <= 3 && ", "y <= 2 + n && "]);
            format!("S{index} {{ {bound}cost' == {} }}", pick(rng, &["0", "1", "2", "n"]))
        };
        let states: Vec<_> = (0..3).map(state).collect();
        let kind = pick(rng, &["", "", "", "urgent S1;", "commit S1;"]);
        let edge = |index: usize| {
            let (source, destination) =
                if index < 2 { (index, index + 1) } else { (rng.usize(..3), rng.usize(..3)) };
            let guard = pick(
                rng,
                &[
                    "true",
                    "true",
                    "x >= 1",
                    "y >= n",
                    "x <= 2",
                    "n < 2",
                    "x < 1 || y > 2",
                    "x - y >= 1",
                    "y == 2",
                ],
            );
            let sync = pick(rng, &["", "", "", "", "sync c!;", "sync c?;"]);
            let update = pick(rng, &["x = 0", "y = 0", "n = (n + 1) % 3", "cost += 2", "n = 0, x = 0"]);
            let arrow = pick(rng, &["->", "->", "->", "-u->"]);
            format!("S{source} {arrow} S{destination} {{ guard {guard}; {sync} assign {update}; }}")
        };
        let edges: Vec<_> = (0..4).map(edge).collect();
        text += &format!(
            "process P{process}() {{ state {}; {kind} init S0; trans\n{}; }}\n",
            states.join(", "),
            edges.join(",\n")
        );
    }
    let names: Vec<_> = (0..count).map(|process| format!("P{process}")).collect();
    let goal = pick(rng, &["A<> P0.S2", "A<> P0.S1 && P1.S1", "A<> P1.S1 && x >= 2", "A[ n < 2 U P0.S2 ]"]);
    format!("{text}system {};\n// rptg: query control: {goal}\n", names.join(", "))
}
