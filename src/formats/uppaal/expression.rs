//! Constant expressions of UPPAAL's language.

use std::collections::HashMap;

use crate::number::{NumberError, Rational, Scalar};
use crate::syntax::{MAX_NESTING, is_blank, shortened};

/// A value, and whether it is an `int`, whose division rounds towards zero.
#[derive(Debug, Clone)]
pub struct Constant {
    pub value: Rational,
    pub is_integer: bool,
}

pub type Constants = HashMap<String, Constant>;

pub fn is_word_character(character: char) -> bool {
    unicode_ident::is_xid_continue(character)
}

/// The parts of `text` between separators that no bracket encloses. A separator that is a word must stand alone.
pub fn split_outside_brackets<'a>(text: &'a str, separators: &[&str]) -> Vec<&'a str> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0_i64);
    for (index, character) in text.char_indices() {
        depth +=
            i64::from(matches!(character, '(' | '[' | '{')) - i64::from(matches!(character, ')' | ']' | '}'));
        let (before, rest) = text.split_at(index);
        let separates = |separator: &&&str| {
            rest.strip_prefix(**separator).is_some_and(|after| {
                !separator.starts_with(is_word_character)
                    || !(before.ends_with(is_word_character) || after.starts_with(is_word_character))
            })
        };
        if let Some(separator) = separators.iter().find(separates).filter(|_| depth == 0 && index >= start) {
            parts.push(&text[start..index]);
            start = index + separator.len();
        }
    }
    parts.push(&text[start..]);
    parts.into_iter().map(|part| part.trim_matches(is_blank)).filter(|part| !part.is_empty()).collect()
}

/// What is inside, if one pair of brackets encloses all of `text`.
pub fn unbracketed(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('(')?.strip_suffix(')')?;
    let mut depth = 0_i64;
    let stays_inside = inside.chars().all(|character| {
        depth += i64::from(character == '(') - i64::from(character == ')');
        depth >= 0
    });
    stays_inside.then(|| inside.trim_matches(is_blank))
}

/// The operands of a chain of one operator, with brackets around any part of the chain taken off.
pub fn operands<'a>(text: &'a str, separators: &[&str]) -> Result<Vec<&'a str>, String> {
    let (mut found, mut pending) = (Vec::new(), vec![(text, 0)]);
    while let Some((text, depth)) = pending.pop() {
        if depth > MAX_NESTING {
            return Err("this is past the limit of 64 levels of nesting".into());
        }
        match split_outside_brackets(text, separators)[..] {
            [only] => match unbracketed(only) {
                Some(inside) => pending.push((inside, depth + 1)),
                None => found.push(only),
            },
            ref several => pending.extend(several.iter().rev().map(|&part| (part, depth))),
        }
    }
    Ok(found)
}

/// The value of `text`, which may use `+ - * / %`, brackets and `constants`.
pub fn evaluate(text: &str, constants: &Constants) -> Result<Constant, String> {
    let mut evaluator = Evaluator { rest: text, constants, depth: 0 };
    let constant = evaluator.sum()?;
    match evaluator.rest.trim_matches(is_blank) {
        "" => Ok(constant),
        rest if rest.starts_with(',') => Err(NumberError::DecimalComma.to_string()),
        _ => Err(format!("`{}` is not a constant expression", shortened(text))),
    }
}

struct Evaluator<'a> {
    rest: &'a str,
    constants: &'a Constants,
    depth: usize,
}

impl Evaluator<'_> {
    fn operator(&mut self, options: &[char]) -> Option<char> {
        self.rest = self.rest.trim_start_matches(is_blank);
        let found = self.rest.chars().next().filter(|first| options.contains(first))?;
        self.rest = &self.rest[found.len_utf8()..];
        Some(found)
    }

    fn chain(
        &mut self,
        operators: &[char],
        operand: impl Fn(&mut Self) -> Result<Constant, String>,
    ) -> Result<Constant, String> {
        let mut left = operand(self)?;
        while let Some(operator) = self.operator(operators) {
            left = apply(&left, operator, &operand(self)?)?;
        }
        Ok(left)
    }

    fn sum(&mut self) -> Result<Constant, String> {
        self.chain(&['+', '-', '−'], |this| this.chain(&['*', '/', '%'], Self::factor))
    }

    fn factor(&mut self) -> Result<Constant, String> {
        let Some(prefix) = self.operator(&['(', '-', '−', '+']) else { return self.atom() };
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err("this is past the limit of 64 levels of nesting".into());
        }
        let inner = if prefix == '(' { self.sum()? } else { self.factor()? };
        self.depth -= 1;
        match prefix {
            '(' if self.operator(&[')']).is_none() => Err("a bracket is never closed".into()),
            '(' | '+' => Ok(inner),
            _ => Ok(Constant { value: inner.value.negated(), ..inner }),
        }
    }

    fn atom(&mut self) -> Result<Constant, String> {
        let length =
            self.rest.find(|next| !is_word_character(next) && next != '.').unwrap_or(self.rest.len());
        let word;
        (word, self.rest) = self.rest.split_at(length);
        if word.starts_with(|first: char| first.is_ascii_digit()) {
            let value = word.parse().map_err(|error: NumberError| error.to_string())?;
            return Ok(Constant { value, is_integer: !word.contains('.') });
        }
        let unknown = || {
            if word.is_empty() {
                "a number is missing".into()
            } else {
                format!("`{}` is not a constant", shortened(word))
            }
        };
        self.constants.get(word).cloned().ok_or_else(unknown)
    }
}

fn apply(left: &Constant, operator: char, right: &Constant) -> Result<Constant, String> {
    let (a, b, is_integer) = (&left.value, &right.value, left.is_integer && right.is_integer);
    let truncated = || {
        let magnitude = a.over(b).abs().floor();
        if a.over(b).is_negative() { magnitude.negated() } else { magnitude }
    };
    let value = match operator {
        '+' => a.plus(b),
        '*' => a.times(b),
        '/' | '%' if b.is_zero() => return Err("this divides by 0".into()),
        '/' if is_integer => truncated(),
        '/' => a.over(b),
        '%' => a.minus(&truncated().times(b)),
        _ => a.minus(b),
    };
    // Constants can square one another, so their size must be checked at every step.
    if value.weight() > 1 {
        value.to_string().parse::<Rational>().map_err(|error| error.to_string())?;
    }
    Ok(Constant { value, is_integer })
}
