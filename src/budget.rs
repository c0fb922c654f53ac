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
    /// The pieces that are held outside the present step.
    aside: u64,
    next_report: u64,
    progress: Progress<'a>,
}

impl<'a> Meter<'a> {
    const REPORT_EVERY: u64 = 250_000;

    pub fn new(budget: Budget) -> Self {
        Self::reporting(budget, &|_| {})
    }

    pub fn reporting(budget: Budget, progress: Progress<'a>) -> Self {
        Self { budget, work: 0, aside: 0, next_report: Self::REPORT_EVERY, progress }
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
        if pieces.saturating_add(self.aside) > self.budget.pieces { Err(Limit::Pieces) } else { Ok(()) }
    }

    /// Checks that there is room for a step that makes so many short-lived `copies` of `pieces`. They may take five times the
    /// memory of the budget's pieces, or of the default's if that is more: 2 GB.
    pub fn make_room(&self, pieces: u64, copies: u64) -> Result<(), Limit> {
        let room = self.budget.pieces.max(Budget::default().pieces).saturating_mul(5);
        if pieces.saturating_mul(copies) > room { Err(Limit::Pieces) } else { Ok(()) }
    }

    /// Runs `step` while `pieces` are held that it does not count.
    pub fn beside<T>(&mut self, pieces: u64, step: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.aside;
        self.aside = outer.saturating_add(pieces);
        let result = step(self);
        self.aside = outer;
        result
    }

    /// Runs `step` on at most `work` of the budget. `None` if that was too little, though the budget has more.
    pub fn trial<T>(
        &mut self,
        work: u64,
        step: impl FnOnce(&mut Self) -> Result<T, Limit>,
    ) -> Result<Option<T>, Limit> {
        let whole = self.budget.work;
        self.budget.work = whole.min(self.work.saturating_add(work));
        let outcome = step(self);
        self.budget.work = whole;
        self.spend(0).map(|()| outcome.ok())
    }

    /// Allows this much more work, whatever was left of the budget.
    pub fn allow(&mut self, work: u64) {
        self.budget.work = self.work.saturating_add(work);
    }
}
