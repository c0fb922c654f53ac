//! The statements of a function.

use super::super::liberties::Liberty;
use super::super::tree::{Statement, Term};
use super::{Outcome, Parser};
use crate::syntax::Diagnostic;

impl<'a> Parser<'a> {
    pub(super) fn block(&mut self) -> Outcome<Statement<'a>> {
        self.expect("{")?;
        let mut statements = Vec::new();
        while !self.eat("}") {
            let start = self.span();
            let next = self.nested(Self::statement)?;
            let is_declaration = |statement: &Statement<'_>| matches!(statement, Statement::Declare(_));
            if is_declaration(&next) && !statements.last().is_none_or(is_declaration) {
                self.liberties.note(Liberty::LateDeclaration, start);
            }
            statements.push(next);
        }
        Ok(Statement::Block(statements))
    }

    /// Any number of terms, and then `end`.
    fn terms_up_to(&mut self, end: &str) -> Outcome<Vec<Term<'a>>> {
        let terms = if self.is_at(end) { Vec::new() } else { self.terms()? };
        self.expect(end).map(|()| terms)
    }

    /// One of the parts in the brackets of a loop, and then `end`.
    fn loop_part(&mut self, end: &str) -> Outcome<Vec<Term<'a>>> {
        if self.is_at(end) {
            self.allow(Liberty::EmptyLoopPart);
        }
        self.terms_up_to(end)
    }

    fn body(&mut self) -> Outcome<Statement<'a>> {
        if self.is_at_declaration() {
            self.allow(Liberty::LateDeclaration);
        }
        if self.is_at("{") { self.block() } else { self.nested(Self::statement) }
    }

    fn statement(&mut self) -> Outcome<Statement<'a>> {
        let start = self.span();
        if matches!(self.peek(0).text, "switch" | "break" | "continue") {
            self.allow(Liberty::Jump);
        }
        let statement = if self.is_at("{") {
            return self.block();
        } else if self.eat_all(&["if", "("]) {
            return self.cases();
        } else if self.eat_all(&["for", "("]) {
            return self.for_loop();
        } else if self.eat_all(&["while", "("]) {
            let (test, body) = (self.loop_part(")")?, Box::new(self.body()?));
            return Ok(Statement::Loop {
                start: Vec::new(),
                test,
                step: Vec::new(),
                body,
                tests_first: true,
            });
        } else if self.eat("do") {
            let body = Box::new(self.body()?);
            ["while", "("].into_iter().try_for_each(|expected| self.expect(expected))?;
            Statement::Loop {
                start: Vec::new(),
                test: self.loop_part(")")?,
                step: Vec::new(),
                body,
                tests_first: false,
            }
        } else if self.eat("return") {
            Statement::Return((!self.is_at(";")).then(|| self.term()).transpose()?, start)
        } else if self.eat("assert") {
            Statement::Assert(self.term()?)
        } else if self.eat("break") {
            Statement::Break(start)
        } else if self.eat("continue") {
            Statement::Continue(start)
        } else if self.eat_all(&["switch", "("]) {
            return self.switch();
        } else if self.is_at_declaration() {
            return self.local_item().map(|item| Statement::Declare(Box::new(item)));
        } else {
            let terms = self.terms_up_to(";")?;
            if let Some(second) = terms.get(1) {
                self.liberties.note(Liberty::CommaStatement, second.span);
            }
            return Ok(Statement::Do(terms));
        };
        self.expect(";").map(|()| statement)
    }

    /// What follows `if (`.
    fn cases(&mut self) -> Outcome<Statement<'a>> {
        let mut cases = Vec::new();
        while cases.is_empty() || self.eat_all(&["else", "if", "("]) {
            let test = self.terms()?;
            self.expect(")")?;
            cases.push((test, self.body()?));
        }
        Ok(Statement::Cases(cases, self.eat("else").then(|| self.body().map(Box::new)).transpose()?))
    }

    /// What follows `switch (`.
    fn switch(&mut self) -> Outcome<Statement<'a>> {
        let subject = self.terms()?;
        self.expect(")")?;
        self.expect("{")?;
        let mut arms = Vec::new();
        let mut has_default = false;
        while !self.eat("}") {
            let start = self.span();
            let label = if self.eat("case") {
                Some(self.term()?)
            } else if self.eat("default") {
                None
            } else {
                return Err(self.unexpected("`case` or `default`"));
            };
            if label.is_none() && has_default {
                return Err(Diagnostic::error(start, "a `switch` has at most one `default`"));
            }
            has_default |= label.is_none();
            self.expect(":")?;
            let mut statements = Vec::new();
            while !matches!(self.peek(0).text, "case" | "default" | "}") {
                statements.push(self.nested(Self::statement)?);
            }
            arms.push((label, Statement::Block(statements)));
        }
        Ok(Statement::Switch(subject, arms))
    }

    /// What follows `for (`.
    fn for_loop(&mut self) -> Outcome<Statement<'a>> {
        if self.peek(1).text == ":" {
            let binder = Box::new(self.binder()?);
            self.expect(")")?;
            return Ok(Statement::Each(binder, Box::new(self.body()?)));
        }
        let (start, test, step) = (self.loop_part(";")?, self.loop_part(";")?, self.loop_part(")")?);
        Ok(Statement::Loop { start, test, step, body: Box::new(self.body()?), tests_first: true })
    }
}
