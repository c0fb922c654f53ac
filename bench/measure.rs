//! The benchmark's native half. `measure game FAMILY SIZE` and `measure job-shop JOBS OPERATIONS` print a game,
//! `measure library FILE [--initial-only]` times solving it, `measure load FILE` reading and unfolding it, and
//! `measure process PROGRAM ARGUMENT…` times a whole process.

// `wasm-pack test` builds this too.
#![cfg_attr(target_arch = "wasm32", no_main)]
#![cfg(not(target_arch = "wasm32"))]

use std::error::Error;
use std::io::{BufWriter, sink};
use std::process::{Command, Stdio};
use std::time::Instant;

/// The command line's allocator.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The most memory that this process has held, where Linux tells.
fn peak_kilobytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.split_whitespace().next()?.parse().ok()
}

fn measure(text: &str, initial_only: bool) -> Result<serde_json::Value, Box<dyn Error>> {
    let start = Instant::now();
    let model = rptg::load(text, &rptg::Options::default())?;
    let mut request = rptg::SolveRequest::default();
    request.initial_only = initial_only;
    let answer = rptg::solve(&model, &request)?;
    let solved = Instant::now();
    serde_json::to_writer(BufWriter::with_capacity(1 << 16, std::hint::black_box(sink())), &answer)?;
    let write = solved.elapsed();
    if let Some(reason) = answer.reason {
        return Err(reason.into());
    }
    let functions = answer.values.iter().flat_map(rptg::Values::iter);
    Ok(serde_json::json!({
        "solve": (solved - start).as_secs_f64() * 1e3,
        "write": write.as_secs_f64() * 1e3,
        "kilobytes": peak_kilobytes(),
        "pieces": functions.map(|(_, function)| function.breakpoints().len()).sum::<usize>(),
        "value": answer.initial.first().map(|initial| &initial.value),
    }))
}

/// Node takes milliseconds just to start a process, so it is started from here.
fn time_process(program: &str, arguments: &[&str]) -> Result<f64, Box<dyn Error>> {
    let start = Instant::now();
    let status =
        Command::new(program).args(arguments).stdout(Stdio::null()).stderr(Stdio::null()).status()?;
    if status.success() { Ok(start.elapsed().as_secs_f64() * 1e3) } else { Err(status.to_string().into()) }
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["game", family, size] => {
            print!("{}", rptg::families::generate(family, size.parse()?).ok_or("no such game")?)
        }
        ["job-shop", jobs, operations] => {
            print!("{}", rptg::families::job_shop(jobs.parse()?, operations.parse()?))
        }
        ["library", file, ref flags @ ..] => {
            println!("{}", measure(&std::fs::read_to_string(file)?, flags == ["--initial-only"])?)
        }
        ["load", file] => {
            let (text, start) = (std::fs::read_to_string(file)?, Instant::now());
            let model = rptg::load(&text, &rptg::Options::default())?;
            let milliseconds = start.elapsed().as_secs_f64() * 1e3;
            println!(
                "{}",
                serde_json::json!({ "milliseconds": milliseconds, "states": model.game().locations.len() })
            )
        }
        ["process", program, ref rest @ ..] => println!("{}", time_process(program, rest)?),
        _ => return Err("expected game, job-shop, library, load or process".into()),
    }
    Ok(())
}
