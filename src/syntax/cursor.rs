//! Walks the tokens of one line, and reads the smallest phrases: names and numbers.

use std::borrow::Cow;

use super::lexer::{Lexeme, Lexer, Token};
use super::{Diagnostic, Span, shortened};
use crate::game::Relation;
use crate::number::{Extended, NumberError, Rational, Scalar};

pub type Outcome<T> = Result<T, Diagnostic>;

/// A line that is being read, with two tokens of lookahead.
#[derive(Clone)]
pub struct Cursor<'a> {
    text: &'a str,
    lexer: Lexer<'a>,
    ahead: [Option<Lexeme<'a>>; 2],
    /// The token that was taken last.
    pub previous: Span,
    /// The latest comma between two digits. If the phrase around it fails, it was a decimal comma.
    tight_comma: Option<Span>,
}

impl<'a> Cursor<'a> {
    /// `line` must be a slice of `text`.
    pub fn new(line: &'a str, text: &'a str) -> Self {
        let mut lexer = Lexer::new(line, text);
        let ahead = [lexer.next(), lexer.next()];
        Self { text, lexer, ahead, previous: Span::of(&line[..0], text), tight_comma: None }
    }

    pub fn peek(&self, distance: usize) -> Option<&Token<'a>> {
        self.ahead[distance].as_ref().map(|lexeme| &lexeme.token)
    }

    /// The next token's span, or the last one's at the end of the line.
    pub fn span(&self) -> Span {
        self.ahead[0].as_ref().map_or(self.previous, |lexeme| lexeme.span)
    }

    pub fn advance(&mut self) -> Option<Token<'a>> {
        self.tight_comma = self.tight_comma.or(self.comma_between_digits());
        let after = std::mem::replace(&mut self.ahead[1], self.lexer.next());
        let lexeme = std::mem::replace(&mut self.ahead[0], after)?;
        self.previous = lexeme.span;
        if matches!(lexeme.token, Token::Symbol(")" | "]")) {
            self.tight_comma = None;
        }
        Some(lexeme.token)
    }

    fn comma_between_digits(&self) -> Option<Span> {
        let Span { start, end } = self.span();
        let is_digit = |character: char| character.is_ascii_digit();
        (self.is_at(",") && self.text[..start].ends_with(is_digit) && self.text[end..].starts_with(is_digit))
            .then(|| self.previous.through(self.ahead[1].as_ref().map_or(self.span(), |next| next.span)))
    }

    /// Whether nothing but a trailing `;` is left.
    pub fn is_done(&self) -> bool {
        self.peek(0).is_none() || (self.is_at(";") && self.peek(1).is_none())
    }

    /// Whether the next token is this keyword or punctuation.
    pub fn is_at(&self, expected: &str) -> bool {
        match self.peek(0) {
            Some(Token::Word(word)) => word.eq_ignore_ascii_case(expected),
            Some(Token::Symbol(symbol)) => *symbol == expected,
            _ => false,
        }
    }

    pub fn eat(&mut self, expected: &str) -> bool {
        self.is_at(expected) && self.advance().is_some()
    }

    pub fn expect(&mut self, expected: &str, example: &str) -> Outcome<()> {
        if self.eat(expected) { Ok(()) } else { Err(self.unexpected(&format!("`{expected}`"), example)) }
    }

    /// Expects the end of the line.
    pub fn finish(&self, hint: &str) -> Outcome<()> {
        if self.is_done() { Ok(()) } else { Err(self.unexpected("the end of the line", hint)) }
    }

    /// The error for finding the next token where `expected` should be.
    pub fn unexpected(&self, expected: &str, hint: &str) -> Diagnostic {
        if let Some(Token::Invalid(diagnostic)) = self.peek(0) {
            return (**diagnostic).clone();
        }
        if let Some(span) = self.tight_comma.or(self.comma_between_digits()).filter(|_| self.is_at(",")) {
            let number = shortened(&self.text[span.start..span.end]);
            return Diagnostic::error(span, format!("`{number}` has a decimal comma"))
                .with_hint(format!("write `{}`, or a fraction", number.replace(',', ".")));
        }
        let span = self.span();
        let found = match self.peek(0) {
            Some(_) => format!("`{}`", shortened(&self.text[span.start..span.end])),
            None => "the end of the line".to_owned(),
        };
        Diagnostic::error(span, format!("expected {expected}, found {found}")).with_hint(hint)
    }

    pub fn is_at_name(&self) -> bool {
        self.peek_name().is_some()
    }

    pub fn peek_name(&self) -> Option<&str> {
        match self.peek(0)? {
            Token::Word(word) => Some(word),
            Token::Quoted(text) => Some(text),
            _ => None,
        }
    }

    /// How many tokens a sign takes here: one or none.
    fn sign_length(&self) -> usize {
        usize::from(matches!(self.peek(0), Some(Token::Symbol("+" | "-"))))
    }

    pub fn is_at_number(&self) -> bool {
        matches!(self.peek(self.sign_length()), Some(Token::Number(_)))
    }

    pub fn eat_relation(&mut self, relation: Relation) -> bool {
        self.peek(0) == Some(&Token::Relation(relation)) && self.advance().is_some()
    }

    pub fn name(&mut self, expected: &str) -> Outcome<Cow<'a, str>> {
        let name = match self.peek(0) {
            Some(Token::Word(word)) => word.clone(),
            Some(Token::Quoted(text)) => text.clone().into(),
            _ => return Err(self.unexpected(expected, "a name starts with a letter, or is \"in quotes\"")),
        };
        self.advance();
        Ok(name)
    }

    pub fn relation(&mut self) -> Option<Relation> {
        let Some(&Token::Relation(relation)) = self.peek(0) else { return None };
        self.advance();
        Some(relation)
    }

    /// Reads a sign, if there is one, and tells whether it was a minus.
    fn sign(&mut self) -> bool {
        !self.eat("+") && self.eat("-")
    }

    pub(super) fn unsigned(&mut self) -> Outcome<Rational> {
        let Some(Token::Number(number)) = self.peek(0) else {
            return Err(self.unexpected("a number", "numbers look like `3`, `-7/3` or `0.1`"));
        };
        let number = number.clone();
        self.advance();
        Ok(number)
    }

    /// A number that is written out, such as `-7/3`.
    pub fn number(&mut self) -> Outcome<Rational> {
        let (negative, start) = (self.sign(), self.span());
        let mut number = self.unsigned()?;
        if matches!(self.peek(1), Some(Token::Number(_))) && self.eat("/") {
            let denominator = self.unsigned()?;
            if denominator.is_zero() {
                let error =
                    Diagnostic::error(start.through(self.previous), NumberError::ZeroDenominator.to_string());
                return Err(error.with_hint("where infinity is allowed, write `inf`"));
            }
            number = number.over(&denominator);
        }
        Ok(if negative { number.negated() } else { number })
    }

    /// Reads `inf` or `-inf`, if that comes next.
    pub fn infinity(&mut self) -> Option<Extended> {
        match self.peek(self.sign_length())? {
            Token::Word(word) if word.eq_ignore_ascii_case("inf") => {}
            Token::Symbol("∞") => {}
            _ => return None,
        }
        let infinity = if self.sign() { Extended::MinusInfinity } else { Extended::Infinity };
        self.advance().map(|_| infinity)
    }

    pub fn extended(&mut self) -> Outcome<Extended> {
        self.infinity().map_or_else(|| self.number().map(Extended::Finite), Ok)
    }
}
