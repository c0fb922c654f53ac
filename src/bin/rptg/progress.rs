//! Shows on a terminal that work is going on, once it has taken more than a second.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar};

const QUIET: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);

static WORK: AtomicU64 = AtomicU64::new(0);

/// Notes how much work the present step has done.
pub fn report(work: u64) {
    WORK.store(work, Ordering::Relaxed);
}

/// It spins on standard error until it is dropped, and leaves nothing behind.
pub struct Spinner(Option<(Sender<()>, JoinHandle<()>)>);

impl Spinner {
    /// `None` unless standard error is a terminal.
    pub fn start() -> Option<Self> {
        let (running, stopped) = io::stderr().is_terminal().then(mpsc::channel)?;
        let thread = thread::Builder::new().spawn(move || spin(&stopped)).ok()?;
        Some(Self(Some((running, thread))))
    }
}

fn spin(stopped: &Receiver<()>) {
    let (start, bar, mut pause) = (Instant::now(), ProgressBar::new_spinner(), QUIET);
    while stopped.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
        let work = Some(WORK.load(Ordering::Relaxed)).filter(|work| *work > 0);
        let work = work.map_or_else(String::new, |work| format!(", {} units of work", HumanCount(work)));
        bar.set_message(format!("Working: {} s{work}", start.elapsed().as_secs()));
        bar.tick();
        pause = TICK;
    }
    bar.finish_and_clear();
}

impl Drop for Spinner {
    fn drop(&mut self) {
        if let Some((running, thread)) = self.0.take() {
            drop(running);
            // The line must be cleared before anything else is written. If that failed, nothing is left to do.
            _ = thread.join();
        }
    }
}
