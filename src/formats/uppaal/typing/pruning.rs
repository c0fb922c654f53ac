//! Leaves out what cannot affect the answer, refuses what is unknown and can, and runs the model's own preparations.

use super::{Entity, Outcome, Scope, Typing};
use crate::network::{Address, Expr, Influence, Region, unset_warning};
use crate::syntax::{Diagnostic, Span};

/// The special functions that UPPAAL calls before it answers a query, in this order.
const PREPARATIONS: [&str; 2] = ["__ON_CONSTRUCT__", "__ON_BEGIN__"];

impl Typing<'_> {
    /// The calls of the special functions. A process is constructed before the system is.
    fn preparations(&self) -> Vec<Expr> {
        let call = |scope: &Scope<'_>, name| match scope.get(name)? {
            Entity::Function(signature) => signature.bare_call(Span::default()),
            _ => None,
        };
        let scopes = || self.members.iter().map(|member| &member.scope).chain([&self.scopes[1]]);
        PREPARATIONS
            .into_iter()
            .flat_map(|name| scopes().filter_map(move |scope| call(scope, name)))
            .collect()
    }

    /// Whether `clock` starts at 0 and only ever grows by amounts that are known, as a cost must.
    pub fn can_be_cost(&mut self, clock: usize) -> bool {
        let mut preparations = self.preparations();
        let others = preparations.iter_mut().chain(&mut self.hooks);
        let influence = Influence::of(&mut self.network, others, &self.objects);
        influence.only_accumulates(clock) && !self.late_clocks.iter().any(|(late, _)| late.contains(&clock))
    }

    /// `clocks` are those that the answer depends on.
    pub(super) fn prune_and_prepare(&mut self, clocks: impl Iterator<Item = usize>) {
        let mut preparations = self.preparations();
        if self.last_unknown.is_some() || self.variables.iter().any(|it| it.is_meta) {
            self.prune(clocks, &mut preparations);
        }
        if self.report.error_count() > 0 {
            return;
        }
        for call in preparations {
            self.reads_scratch = false;
            let outcome = self.prepare(&call, Span::default());
            self.keep(outcome);
        }
        for (cell, span) in std::mem::take(&mut self.network.unset) {
            if self.watch.read_first.contains(&cell) {
                let name = &self.network.program.state[cell].name;
                let first = self.network.program.state[cell].nearest_zero();
                self.report.add(unset_warning(span, name, first));
            } else if self.watch.unwritten.contains(&cell) {
                self.network.unset.push((cell, span));
            }
        }
    }

    /// Runs `update` before the play starts.
    pub(super) fn prepare(&mut self, update: &Expr, span: Span) -> Outcome<()> {
        let mut watch = std::mem::take(&mut self.watch);
        let moved = self.evaluate(true, span, |machine| machine.prepare(update, &mut watch));
        self.watch = watch;
        self.late_clocks.extend(moved?.into_iter().map(|(clock, span)| (clock..clock + 1, span)));
        Ok(())
    }

    fn prune(&mut self, clocks: impl Iterator<Item = usize>, preparations: &mut [Expr]) {
        let in_state = |index| Address { region: Region::State, index };
        // Which clock a link leads to is not followed, so a struct that has any is kept.
        let links = self.links.keys().copied().map(in_state);
        let vital: Vec<_> =
            clocks.map(|index| Address { region: Region::Clock, index }).chain(links).collect();
        let metas = self.variables.iter().filter(|it| it.is_meta && it.is_written && !self.keeps_meta);
        let optional: Vec<_> = metas.map(|it| in_state(it.cells.start)).collect();
        let others = preparations.iter_mut().chain(&mut self.hooks);
        let verdict = Influence::of(&mut self.network, others, &self.objects).prune(&vital, &optional);

        let mut dropped = Vec::new();
        for variable in &mut self.variables {
            if variable.is_written && verdict.drops(in_state(variable.cells.start)) {
                variable.is_written = false;
                dropped.push((variable.name.clone(), variable.span));
            }
        }
        for refusal in verdict.refusals {
            self.keep::<()>(Err(refusal));
        }
        self.list_variables();
        self.warn_of_dropped(&dropped, "no guard, invariant, cost or goal depends on such a variable");
        self.dropped = dropped.into_iter().map(|(name, _)| name).collect();
    }

    /// Says that these, each with its declaration, are left out.
    pub(super) fn warn_of_dropped(&mut self, dropped: &[(String, Span)], hint: &str) {
        const NAMED: usize = 8;
        let Some(&(_, span)) = dropped.first() else { return };
        let names: Vec<_> = dropped.iter().take(NAMED).map(|(name, _)| format!("`{name}`")).collect();
        let more = if dropped.len() > NAMED {
            format!(" and {} more", dropped.len() - NAMED)
        } else {
            String::new()
        };
        self.report
            .add(Diagnostic::warning(span, format!("left out: {}{more}", names.join(", "))).with_hint(hint));
    }
}
