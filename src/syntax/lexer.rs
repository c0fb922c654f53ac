//! Splits one line into tokens, folding the spellings of papers and other tools into ours.

use std::borrow::Cow;

use unicode_ident::{is_xid_continue, is_xid_start};

use super::{Diagnostic, Span};
use crate::game::Relation;
use crate::number::Rational;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Token<'a> {
    Word(Cow<'a, str>),
    Quoted(String),
    /// Unsigned.
    Number(Rational),
    Relation(Relation),
    /// Punctuation, in its plain spelling.
    Symbol(&'static str),
    /// Something that is no token, with the reason.
    Invalid(Box<Diagnostic>),
}

#[derive(Debug, Clone)]
pub struct Lexeme<'a> {
    pub token: Token<'a>,
    pub span: Span,
}

/// Spaces of every width, and the invisible marks that word processors leave behind.
pub fn is_blank(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{1a}')
}

/// The hint for a character that the user cannot see.
pub const CONTROL_CHARACTER: &str =
    "this is an invisible control character, as in a terminal's colour codes; delete it";

fn starts_word(character: char) -> bool {
    character == '_' || is_xid_start(character)
}

/// The plain letters behind a ligature or a mathematical italic, as text copied from a PDF has them.
fn plain_letters(character: char) -> Option<Cow<'static, str>> {
    Some(match character {
        'ﬀ' => "ff".into(),
        'ﬁ' => "fi".into(),
        'ﬂ' => "fl".into(),
        'ﬃ' => "ffi".into(),
        'ﬄ' => "ffl".into(),
        '𝛿' => "δ".into(),
        'ℎ' => "h".into(),
        '𝐴'..='𝑍' => char::from(b'A' + (character as u32 - '𝐴' as u32) as u8).to_string().into(),
        '𝑎'..='𝑧' => char::from(b'a' + (character as u32 - '𝑎' as u32) as u8).to_string().into(),
        _ => return None,
    })
}

/// Whether `name`, written without quotes, reads back as itself.
pub fn is_identifier(name: &str) -> bool {
    name.starts_with(starts_word)
        && name.chars().all(|letter| is_xid_continue(letter) && plain_letters(letter).is_none())
}

fn word(text: &str) -> (Token<'_>, usize) {
    let word = &text[..text.find(|letter| !is_xid_continue(letter)).unwrap_or(text.len())];
    let plain = |letter: char| plain_letters(letter).unwrap_or_else(|| letter.to_string().into());
    let spelling =
        if word.is_ascii() { word.into() } else { word.chars().map(plain).collect::<String>().into() };
    (Token::Word(spelling), word.len())
}

/// `text` starts with the opening quote. `\"`, `\\` and `\u{…}` are escapes; any other backslash is itself.
fn quoted(text: &str, opening: char) -> Option<(Token<'_>, usize)> {
    let (mut name, mut rest) = (String::new(), &text[opening.len_utf8()..]);
    loop {
        let mut character = rest.chars().next()?;
        rest = &rest[character.len_utf8()..];
        if character == '"' || (opening != '"' && matches!(character, '”' | '“')) {
            return Some((Token::Quoted(name), text.len() - rest.len()));
        }
        if character == '\\' {
            (character, rest) = escape(rest).unwrap_or((character, rest));
        }
        name.push(character);
    }
}

fn escape(text: &str) -> Option<(char, &str)> {
    if let Some(rest) = text.strip_prefix(['"', '\\']) {
        return Some((text.chars().next()?, rest));
    }
    let code = text.strip_prefix("u{")?;
    let length = code.bytes().take(7).position(|byte| byte == b'}')?;
    Some((char::from_u32(u32::from_str_radix(&code[..length], 16).ok()?)?, &code[length + 1..]))
}

fn punctuation(text: &str, first: char) -> Option<(Token<'static>, usize)> {
    let single = |character: char| {
        Some(match character {
            '<' => Token::Relation(Relation::Less),
            '≤' | '⩽' | '≦' => Token::Relation(Relation::AtMost),
            '=' => Token::Relation(Relation::Equal),
            '≥' | '⩾' | '≧' => Token::Relation(Relation::AtLeast),
            '>' => Token::Relation(Relation::Greater),
            '≠' => Token::Relation(Relation::Unequal),
            '-' | '−' | '–' | '—' | '‐' | '‑' => Token::Symbol("-"),
            '→' | '⟶' => Token::Symbol("->"),
            '∧' => Token::Symbol("&&"),
            '∨' => Token::Symbol("||"),
            '!' | '¬' => Token::Symbol("!"),
            '*' | '×' | '·' | '⋅' | '∗' => Token::Symbol("*"),
            '%' => Token::Symbol("%"),
            '∈' => Token::Symbol("in"),
            '≔' => Token::Symbol(":="),
            '/' | '⁄' | '∕' => Token::Symbol("/"),
            '∞' => Token::Symbol("∞"),
            '+' => Token::Symbol("+"),
            '(' => Token::Symbol("("),
            ')' => Token::Symbol(")"),
            '[' => Token::Symbol("["),
            ']' => Token::Symbol("]"),
            ',' => Token::Symbol(","),
            ';' => Token::Symbol(";"),
            ':' => Token::Symbol(":"),
            '½' => Token::Number(Rational::ratio(1, 2)),
            '¼' => Token::Number(Rational::ratio(1, 4)),
            '¾' => Token::Number(Rational::ratio(3, 4)),
            _ => return None,
        })
    };
    let second = text.chars().nth(1).unwrap_or(' ');
    let double = match (first, second) {
        ('<', '=') => Token::Relation(Relation::AtMost),
        ('>', '=') => Token::Relation(Relation::AtLeast),
        ('=', '=') => Token::Relation(Relation::Equal),
        ('!', '=') | ('=', '\u{338}') | ('\u{338}', '=') => Token::Relation(Relation::Unequal),
        ('&', '&') => Token::Symbol("&&"),
        ('|', '|') => Token::Symbol("||"),
        (':', '=') => Token::Symbol(":="),
        (_, '>' | '→') if single(first) == Some(Token::Symbol("-")) => Token::Symbol("->"),
        _ => return Some((single(first)?, first.len_utf8())),
    };
    Some((double, first.len_utf8() + second.len_utf8()))
}

/// The tokens of a line, up to its comment.
#[derive(Clone)]
pub struct Lexer<'a> {
    rest: &'a str,
    /// The offset in the whole text at which the line ends.
    end: usize,
}

impl<'a> Lexer<'a> {
    /// `line` must be a slice of `text`.
    pub fn new(line: &'a str, text: &str) -> Self {
        Self { rest: line, end: Span::of(line, text).end }
    }
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Lexeme<'a>;

    fn next(&mut self) -> Option<Lexeme<'a>> {
        let text = self.rest.trim_start_matches(is_blank);
        let first = text.chars().next().filter(|&first| first != '#' && !text.starts_with("//"))?;
        let start = self.end - text.len();
        let invalid = |length: usize, message: String, hint: &str| {
            let diagnostic = Diagnostic::error((start..start + length).into(), message).with_hint(hint);
            (Token::Invalid(Box::new(diagnostic)), length)
        };
        let (token, length) = if starts_word(first) {
            word(text)
        } else if first.is_ascii_digit() || first == '.' {
            let length = text.find(|next: char| !next.is_ascii_digit() && next != '.').unwrap_or(text.len());
            match text[..length].parse() {
                Ok(number) => (Token::Number(number), length),
                Err(error) => {
                    invalid(length, format!("{error}"), "write an integer, a fraction or a decimal")
                }
            }
        } else if matches!(first, '"' | '“' | '„' | '”') {
            quoted(text, first).unwrap_or_else(|| {
                invalid(text.len(), "this quote is never closed".into(), "end the name with `\"`")
            })
        } else {
            punctuation(text, first).unwrap_or_else(|| {
                let hint = match first {
                    '|' => "a guard on clocks is a conjunction; for `or`, write two edges",
                    _ if first.is_control() => CONTROL_CHARACTER,
                    _ => "put a name with unusual characters in \"quotes\"",
                };
                invalid(first.len_utf8(), format!("unexpected character `{}`", first.escape_debug()), hint)
            })
        };
        self.rest = &text[length..];
        Some(Lexeme { token, span: (start..start + length).into() })
    }
}
