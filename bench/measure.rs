//! The benchmark's native half: `measure FAMILY SIZE` prints the game, and `measure FILE` times it.

use std::error::Error;
use std::io::{BufWriter, sink};
use std::time::Instant;

/// The most memory that this process has held, where Linux tells.
fn peak_kilobytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.split_whitespace().next()?.parse().ok()
}

fn measure(text: &str) -> Result<serde_json::Value, Box<dyn Error>> {
    let start = Instant::now();
    let model = rptg::load(text, &rptg::Options::default())?;
    let answer = rptg::solve(&model, &rptg::SolveRequest::default())?;
    let solved = Instant::now();
    serde_json::to_writer(BufWriter::with_capacity(1 << 16, std::hint::black_box(sink())), &answer)?;
    let write = solved.elapsed();
    let values = answer.values.ok_or("the game is unresolved")?;
    Ok(serde_json::json!({
        "solve": (solved - start).as_secs_f64() * 1e3,
        "write": write.as_secs_f64() * 1e3,
        "kilobytes": peak_kilobytes(),
        "pieces": values.iter().map(|(_, function)| function.breakpoints().len()).sum::<usize>(),
        "value": answer.initial.first().map(|initial| &initial.value),
    }))
}

fn main() -> Result<(), Box<dyn Error>> {
    match &std::env::args().skip(1).collect::<Vec<_>>()[..] {
        [family, size] => {
            print!("{}", rptg::families::generate(family, size.parse()?).ok_or("no such game")?)
        }
        [file] => println!("{}", measure(&std::fs::read_to_string(file)?)?),
        _ => return Err("usage: measure FAMILY SIZE, or measure FILE".into()),
    }
    Ok(())
}
