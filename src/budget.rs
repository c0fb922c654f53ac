//! How much a run may do, and how much it has done.

use serde::Serialize;

/// The most that one operation may do.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Budget {
    /// Affine pieces processed. One with numbers beyond 64 bits counts for more.
    pub work: u64,
    /// Affine pieces held at once.
    pub pieces: u64,
}

impl Default for Budget {
    fn default() -> Self {
        Self { work: 50_000_000, pieces: 5_000_000 }
    }
}

/// The part of the budget that ran out.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Limit {
    /// The number of affine pieces processed.
    Work,
    /// The number of affine pieces held at once.
    Pieces,
}

impl Budget {
    /// "the budget of work (1000) ran out".
    pub fn exhausted(&self, limit: Limit) -> String {
        match limit {
            Limit::Work => format!("the budget of work ({}) ran out", self.work),
            Limit::Pieces => format!("the budget of pieces ({}) ran out", self.pieces),
        }
    }
}

/// Told now and then of the work done so far.
pub type Progress<'a> = &'a dyn Fn(u64);

/// Counts work against a budget. It counts steps, never time, so every machine gives the same answer.
pub struct Meter<'a> {
    budget: Budget,
    work: u64,
    next_report: u64,
    progress: Progress<'a>,
}

impl<'a> Meter<'a> {
    const REPORT_EVERY: u64 = 250_000;

    pub fn new(budget: Budget) -> Self {
        Self::reporting(budget, &|_| {})
    }

    pub fn reporting(budget: Budget, progress: Progress<'a>) -> Self {
        Self { budget, work: 0, next_report: Self::REPORT_EVERY, progress }
    }

    pub fn budget(&self) -> Budget {
        self.budget
    }

    pub fn work(&self) -> u64 {
        self.work
    }

    pub fn spend(&mut self, work: u64) -> Result<(), Limit> {
        self.work = self.work.saturating_add(work);
        if self.work >= self.next_report {
            self.next_report = self.work.saturating_add(Self::REPORT_EVERY);
            (self.progress)(self.work);
        }
        if self.work > self.budget.work { Err(Limit::Work) } else { Ok(()) }
    }

    pub fn hold(&self, pieces: u64) -> Result<(), Limit> {
        if pieces > self.budget.pieces { Err(Limit::Pieces) } else { Ok(()) }
    }

    /// Allows this much more work, whatever was left of the budget.
    pub fn allow(&mut self, work: u64) {
        self.budget.work = self.work.saturating_add(work);
    }
}
