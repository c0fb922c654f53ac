//! Rationals as text: `3`, `-7/3` and `0.1` in; lowest terms and decimal labels out.

use std::fmt;
use std::str::FromStr;

use num_bigint::BigInt;
use num_rational::BigRational;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{Extended, Rational, Scalar};

/// The most digits that a number in the input may have.
const MAX_DIGITS: usize = 1000;

/// Why a text is not a number.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum NumberError {
    /// It is not an integer, a decimal or a fraction.
    Malformed,
    /// It has a comma where a decimal point belongs.
    DecimalComma,
    /// It divides by zero.
    ZeroDenominator,
    /// It has more than 1,000 digits.
    TooLong,
}

impl fmt::Display for NumberError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Malformed => "expected a number such as 3, -7/3 or 0.1",
            Self::DecimalComma => "this looks like a decimal comma; write a point (0.5) or a fraction (1/2)",
            Self::ZeroDenominator => "a fraction cannot have the denominator 0",
            Self::TooLong => "a number may have at most 1,000 digits",
        })
    }
}

impl std::error::Error for NumberError {}

fn unsigned_decimal(text: &str) -> Result<Rational, NumberError> {
    let (whole, decimals) = text.split_once('.').unwrap_or((text, ""));
    let digits = [whole, decimals].concat();
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        let comma = text.contains(',') && text.bytes().all(|byte| byte == b',' || byte.is_ascii_digit());
        return Err(if comma { NumberError::DecimalComma } else { NumberError::Malformed });
    }
    if digits.len() > MAX_DIGITS {
        return Err(NumberError::TooLong);
    }
    if let (Ok(integer), "") = (digits.parse::<i64>(), decimals) {
        return Ok(integer.into());
    }
    let numerator: BigInt = digits.parse().map_err(|_| NumberError::Malformed)?;
    Ok(Rational::from_big(BigRational::new(numerator, BigInt::from(10).pow(decimals.len() as u32))))
}

impl FromStr for Rational {
    type Err = NumberError;

    fn from_str(text: &str) -> Result<Self, NumberError> {
        let text = text.trim();
        let negative = text.strip_prefix(['-', '−']);
        let unsigned = negative.or(text.strip_prefix('+')).unwrap_or(text);
        let (numerator, denominator) = unsigned.split_once('/').unwrap_or((unsigned, "1"));
        let (numerator, denominator) =
            (unsigned_decimal(numerator.trim())?, unsigned_decimal(denominator.trim())?);
        if denominator.is_zero() {
            return Err(NumberError::ZeroDenominator);
        }
        let magnitude = numerator.over(&denominator);
        Ok(if negative.is_some() { magnitude.negated() } else { magnitude })
    }
}

impl Rational {
    /// Whether it has more digits than a number in a text may have.
    #[doc(hidden)]
    pub fn is_too_long(&self) -> bool {
        self.words().is_none() && self.to_string().parse::<Self>().is_err()
    }

    /// Lends the text in lowest terms. Answers hold millions of numbers, so small ones skip the heap.
    fn with_text<T>(&self, use_text: impl FnOnce(&str) -> T) -> T {
        let Some((numerator, denominator)) = self.words() else { return use_text(&self.big().to_string()) };
        let mut digits = itoa::Buffer::new();
        if denominator == 1 {
            return use_text(digits.format(numerator));
        }
        let mut text = arrayvec::ArrayString::<41>::new();
        text.push_str(digits.format(numerator));
        text.push('/');
        text.push_str(digits.format(denominator));
        use_text(&text)
    }

    /// A decimal label for a fraction, such as `= 2.5` or `≈ 14.3333`; `None` for an integer.
    #[doc(hidden)]
    pub fn decimal_label(&self) -> Option<String> {
        if *self == self.floor() {
            return None;
        }
        let (ten, round) = (Self::from(10), |number: &Self| number.plus(&Self::ratio(1, 2)).floor());
        // Rounded up or down to a last digit of 0, it would pass for a shorter number.
        let looks_round = |number: &Self| {
            round(number) != *number && round(number).over(&ten).floor().times(&ten) == round(number)
        };
        // Four decimals, and more until four digits are significant and the last one shows that it is rounded.
        let (mut scaled, mut places) = (self.abs().times(&10_000.into()), 4);
        while (scaled < 1000.into() || looks_round(&scaled)) && places < 20 {
            (scaled, places) = (scaled.times(&ten), places + 1);
        }
        let rounded = round(&scaled);
        let digits = format!("{:0>width$}", rounded.to_string(), width = places + 1);
        let (whole, decimals) = digits.split_at(digits.len() - places);
        let decimal = format!("{whole}.{decimals}");
        let sign = if self.is_negative() { "-" } else { "" };
        Some(if rounded == scaled {
            format!("= {sign}{}", decimal.trim_end_matches('0'))
        } else if looks_round(&scaled) {
            let (side, short) = (
                if (scaled < rounded) == self.is_negative() { "above" } else { "below" },
                decimal.trim_end_matches('0'),
            );
            format!(
                "(just {side} {}{})",
                if rounded.is_zero() { "" } else { sign },
                short.trim_end_matches('.')
            )
        } else {
            format!("≈ {sign}{decimal}")
        })
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.with_text(|text| f.pad(text))
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Serialize for Rational {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.with_text(|text| serializer.serialize_str(text))
    }
}

/// Reads strings and integers. Other JSON numbers have been through a float, so they are refused.
pub(super) struct ExactVisitor;

impl de::Visitor<'_> for ExactVisitor {
    type Value = Extended;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an exact number in quotes, such as \"1/10\"")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Extended, E> {
        match text {
            "inf" => Ok(Extended::Infinity),
            "-inf" => Ok(Extended::MinusInfinity),
            _ => text.parse().map(Extended::Finite).map_err(E::custom),
        }
    }

    fn visit_i64<E: de::Error>(self, integer: i64) -> Result<Extended, E> {
        Ok(Extended::Finite(integer.into()))
    }

    fn visit_u64<E: de::Error>(self, integer: u64) -> Result<Extended, E> {
        self.visit_str(&integer.to_string())
    }
}

impl<'de> Deserialize<'de> for Rational {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let number = Extended::deserialize(deserializer)?;
        number.finite().cloned().ok_or_else(|| de::Error::custom("expected a finite number"))
    }
}
