//! Walks the tokens of one line, and reads the smallest phrases: names and numbers.

use std::borrow::Cow;

use super::lexer::{Lexeme, Lexer, Token};
use super::{Diagnostic, Span, shortened};
use crate::game::Relation;
use crate::number::{Extended, NumberError, Rational, Scalar};

pub type Outcome<T> = Result<T, Diagnostic>;

/// A line that is being read, with two tokens of lookahead.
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
        matches!(self.peek(0), Some(Token::Word(_) | Token::Quoted(_)))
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

    fn unsigned(&mut self) -> Outcome<Rational> {
        let Some(Token::Number(number)) = self.peek(0) else {
            return Err(self.unexpected("a number", "numbers look like `3`, `-7/3` or `0.1`"));
        };
        let number = number.clone();
        self.advance();
        Ok(number)
    }

    fn magnitude(&mut self, negative: bool) -> Outcome<Rational> {
        let start = self.span();
        let mut number = self.unsigned()?;
        if self.eat("/") {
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

    pub fn number(&mut self) -> Outcome<Rational> {
        let negative = self.sign();
        self.magnitude(negative)
    }

    pub fn extended(&mut self) -> Outcome<Extended> {
        let negative = self.sign();
        if self.eat("inf") || self.eat("∞") {
            return Ok(if negative { Extended::MinusInfinity } else { Extended::Infinity });
        }
        self.magnitude(negative).map(Extended::Finite)
    }

    /// `(a, b)`.
    pub fn pair(&mut self) -> Outcome<(Rational, Rational)> {
        const EXAMPLE: &str = "a point looks like `(1/2, 3)`";
        self.expect("(", EXAMPLE)?;
        let first = self.number()?;
        self.expect(",", EXAMPLE)?;
        let second = self.number()?;
        self.expect(")", EXAMPLE)?;
        Ok((first, second))
    }
}
