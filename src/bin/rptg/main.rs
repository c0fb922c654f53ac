//! The command line: a thin shell over the library.

// `wasm-pack test` builds this too.
#![cfg_attr(target_arch = "wasm32", no_main)]
#![cfg(not(target_arch = "wasm32"))]

mod arguments;
mod diagnostics;
mod files;
mod progress;
mod tables;

use std::io::{self, Write};
use std::process::ExitCode;

use arguments::{Arguments, Command};
use clap::Parser;
use files::Source;
use progress::Spinner;
use rptg::{Diagnostic, Refusal, RobustnessRequest, SolveRequest, Status, StrategyRequest, VerifyRequest};
use serde::Serialize;

/// Large functions come and go, and the system's allocator pays for their pages anew each time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const REFUSED: u8 = 1;
const UNRESOLVED: u8 = 3;

enum Failure {
    Refused(Refusal),
    Output(io::Error),
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let mut source = Source::named(arguments.command.file());
    match source.read().map_err(Failure::from).and_then(|()| run(&arguments, &source)) {
        Ok(Status::Solved) => ExitCode::SUCCESS,
        Ok(_) => UNRESOLVED.into(),
        // A reader such as `head` has seen enough.
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(Failure::Output(error)) => {
            diagnostics::show(&source, &[Diagnostic::general(format!("cannot write the answer: {error}"))]);
            REFUSED.into()
        }
        Err(Failure::Refused(refusal)) => {
            diagnostics::show(&source, &refusal.diagnostics);
            REFUSED.into()
        }
    }
}

fn run(arguments: &Arguments, source: &Source) -> Result<Status, Failure> {
    let mut options = arguments.options();
    options.queries = source.queries()?;
    let output = Output { source, json: arguments.json, spinner: Spinner::start() };
    if let Command::Reduce { .. } = arguments.command {
        let answer = rptg::reduce(&source.text, &options)?;
        return output
            .emit(&answer, &answer.diagnostics, Status::Solved, |out| out.write_all(answer.text.as_bytes()));
    }
    // The process ends with the answer, so freeing the model piece by piece would only cost time.
    let model = std::mem::ManuallyDrop::new(rptg::load(&source.text, &options)?.reporting(progress::report));
    match &arguments.command {
        Command::Solve { bound, initial_only, full_bounds, .. } => {
            let mut request = SolveRequest::default();
            (request.bound, request.initial_only, request.explain) =
                (bound.clone(), *initial_only, !arguments.json);
            request.full_bounds = *full_bounds;
            let answer = rptg::solve(&model, &request)?;
            output.emit(&answer, &answer.diagnostics, answer.status, |out| {
                tables::solution(out, &model, &answer, *full_bounds)
            })
        }
        Command::Strategy { epsilon, beat, via, .. } => {
            let mut request = StrategyRequest::default();
            (request.epsilon, request.beat, request.via) =
                (epsilon.clone(), beat.clone().unwrap_or(request.beat), *via);
            let answer = rptg::strategy(&model, &request)?;
            output.emit(&answer, &answer.diagnostics, answer.status, |out| {
                tables::strategy(out, &model, &answer)
            })
        }
        Command::Verify { strategy, allow_illegal, .. } => {
            let (mut file, mut request) = (Source::named(strategy), VerifyRequest::default());
            file.read()?;
            request.allow_illegal = *allow_illegal;
            let answer = rptg::verify(&model, &file.text, &request)?;
            output.emit(&answer, &answer.diagnostics, answer.status, |out| {
                tables::verdict(out, &model, &answer)
            })
        }
        Command::Robustness { up_to, budget, location, clock, clocks, .. } => {
            let mut request = RobustnessRequest::default();
            (request.up_to, request.budget) = (up_to.clone(), budget.clone());
            (request.location, request.clock) = (location.clone(), clock.clone());
            request.clock_values = clocks.iter().cloned().collect();
            let answer = rptg::robustness(&model, &request)?;
            output.emit(&answer, &answer.diagnostics, answer.status, |out| {
                tables::robustness(out, &model, &answer)
            })
        }
        Command::Transform { stage, .. } => {
            let answer = rptg::transform(&model, *stage)?;
            output.emit(&answer, &answer.diagnostics, Status::Solved, |out| {
                out.write_all(answer.text.as_bytes())
            })
        }
        Command::Convert { to, .. } => {
            let answer = rptg::convert(&model, *to);
            output.emit(&answer, &answer.diagnostics, Status::Solved, |out| {
                out.write_all(answer.text.as_bytes())
            })
        }
        Command::Link { .. } => {
            let link = rptg::link(&model);
            output
                .emit(&link, &rptg::check(&model).diagnostics, Status::Solved, |out| writeln!(out, "{link}"))
        }
        Command::Check { .. } | Command::Reduce { .. } => {
            let answer = rptg::check(&model);
            output.emit(&answer, &answer.diagnostics, Status::Solved, |_| Ok(()))
        }
    }
}

struct Output<'a> {
    source: &'a Source,
    json: bool,
    spinner: Option<Spinner>,
}

impl Output<'_> {
    /// Shows the warnings, and writes the answer as JSON or for people.
    fn emit(
        self,
        answer: &impl Serialize,
        warnings: &[Diagnostic],
        status: Status,
        for_people: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<Status, Failure> {
        drop(self.spinner);
        diagnostics::show(self.source, warnings);
        let mut out = io::BufWriter::with_capacity(1 << 16, io::stdout().lock());
        let written = if self.json {
            serde_json::to_writer(&mut out, answer).map_err(io::Error::from).and_then(|()| writeln!(out))
        } else {
            for_people(&mut out)
        };
        written.and_then(|()| out.flush()).map(|()| status).map_err(Failure::Output)
    }
}
