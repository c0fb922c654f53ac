//! Rationals that live in machine words while they fit, and in `BigRational` when they do not.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::num::NonZeroI64;
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::Scalar;

/// An exact rational of any size.
///
/// ```
/// let tenth: rptg::Rational = "0.1".parse()?;
/// assert_eq!(tenth.to_string(), "1/10");
/// # Ok::<(), rptg::NumberError>(())
/// ```
#[derive(Clone)]
#[cfg_attr(feature = "shapes", derive(ts_rs::TS), ts(type = "string"))]
pub struct Rational(Repr);

/// Always in lowest terms, with a positive denominator. A small numerator is never `i64::MIN`.
#[derive(Clone)]
enum Repr {
    Small(i64, NonZeroI64),
    Big(Arc<BigRational>),
}

/// The benchmark's baseline turns machine words off.
const USE_WORDS: bool = !cfg!(feature = "plain-bigrational");
const UNIT: NonZeroI64 = NonZeroI64::new(1).unwrap();

impl Rational {
    /// The number 0.
    pub const ZERO: Self = Self(Repr::Small(0, UNIT));
    /// The number 1.
    pub const ONE: Self = Self(Repr::Small(1, UNIT));

    /// `numerator / denominator`. The denominator must not be zero.
    #[doc(hidden)]
    pub fn ratio(numerator: i64, denominator: i64) -> Self {
        Self::from(numerator).over(&denominator.into())
    }

    #[inline]
    pub(super) fn words(&self) -> Option<(i64, i64)> {
        match self.0 {
            Repr::Small(numerator, denominator) if USE_WORDS => Some((numerator, denominator.get())),
            _ => None,
        }
    }

    /// From a fraction in lowest terms with a positive denominator, if it may be stored in words.
    #[inline]
    fn from_words(numerator: i64, denominator: i64) -> Option<Self> {
        let denominator = NonZeroI64::new(denominator)?;
        (USE_WORDS && numerator != i64::MIN).then_some(Self(Repr::Small(numerator, denominator)))
    }

    #[inline]
    fn reduced(numerator: i64, denominator: i64) -> Option<Self> {
        match gcd(numerator.unsigned_abs(), denominator.unsigned_abs()) as i64 {
            1 => Self::from_words(numerator, denominator),
            common => Self::from_words(numerator / common, denominator / common),
        }
    }

    pub(super) fn big(&self) -> Cow<'_, BigRational> {
        match &self.0 {
            Repr::Small(n, d) => Cow::Owned(BigRational::new_raw((*n).into(), d.get().into())),
            Repr::Big(big) => Cow::Borrowed(big),
        }
    }

    pub(super) fn from_big(big: BigRational) -> Self {
        let words = big.numer().to_i64().zip(big.denom().to_i64());
        words.and_then(|(n, d)| Self::from_words(n, d)).unwrap_or_else(|| Self(Repr::Big(Arc::new(big))))
    }

    /// Tries `small` on machine words, and falls back on `big` when an operand or the result does not fit.
    #[inline]
    fn combine(
        &self,
        other: &Self,
        small: impl FnOnce((i64, i64), (i64, i64)) -> Option<Self>,
        big: fn(&BigRational, &BigRational) -> BigRational,
    ) -> Self {
        if let (Some(left), Some(right)) = (self.words(), other.words())
            && let Some(result) = small(left, right)
        {
            return result;
        }
        self.combine_big(other, big)
    }

    #[cold]
    #[inline(never)]
    fn combine_big(&self, other: &Self, big: fn(&BigRational, &BigRational) -> BigRational) -> Self {
        Self::from_big(big(&self.big(), &other.big()))
    }

    #[cold]
    #[inline(never)]
    fn compare_big(&self, other: &Self) -> Ordering {
        if let (Some((a, b)), Some((c, d))) = (self.words(), other.words()) {
            return (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b)));
        }
        // Cross-multiplied here: `BigRational`'s own comparison recurses once for each partial quotient.
        let (left, right) = (self.big(), other.big());
        (left.numer() * right.denom()).cmp(&(right.numer() * left.denom()))
    }

    /// How the number compares with 0.
    ///
    /// ```
    /// use std::cmp::Ordering;
    ///
    /// let signs = [-2, 0, 5].map(|number| rptg::Rational::from(number).sign());
    /// assert_eq!(signs, [Ordering::Less, Ordering::Equal, Ordering::Greater]);
    /// ```
    #[inline]
    pub fn sign(&self) -> Ordering {
        match &self.0 {
            Repr::Small(numerator, _) => numerator.cmp(&0),
            Repr::Big(big) => big.numer().cmp(&BigInt::ZERO),
        }
    }

    /// Whether the number is 0.
    ///
    /// ```
    /// use rptg::Rational;
    ///
    /// assert!("0/7".parse::<Rational>()?.is_zero());
    /// assert!(!"0.001".parse::<Rational>()?.is_zero());
    /// # Ok::<(), rptg::NumberError>(())
    /// ```
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.sign().is_eq()
    }

    /// Whether the number is above 0.
    ///
    /// ```
    /// use rptg::Rational;
    ///
    /// assert!(Rational::from(1).is_positive());
    /// assert!(!Rational::from(0).is_positive());
    /// ```
    pub fn is_positive(&self) -> bool {
        self.sign().is_gt()
    }

    /// Whether the number is below 0.
    ///
    /// ```
    /// use rptg::Rational;
    ///
    /// assert!(Rational::from(-1).is_negative());
    /// assert!(!Rational::from(0).is_negative());
    /// ```
    pub fn is_negative(&self) -> bool {
        self.sign().is_lt()
    }

    /// The absolute value.
    ///
    /// ```
    /// use rptg::Rational;
    ///
    /// assert_eq!("-7/3".parse::<Rational>()?.abs().to_string(), "7/3");
    /// # Ok::<(), rptg::NumberError>(())
    /// ```
    pub fn abs(&self) -> Self {
        if self.is_negative() { self.negated() } else { self.clone() }
    }

    /// The greatest integer that is not above the number.
    ///
    /// ```
    /// use rptg::Rational;
    ///
    /// assert_eq!("7/3".parse::<Rational>()?.floor(), 2.into());
    /// assert_eq!("-7/3".parse::<Rational>()?.floor(), (-3).into());
    /// # Ok::<(), rptg::NumberError>(())
    /// ```
    pub fn floor(&self) -> Self {
        match self.words() {
            Some((numerator, denominator)) => numerator.div_euclid(denominator).into(),
            None => Self::from_big(self.big().floor()),
        }
    }

    /// The number as a machine integer, if it is one.
    ///
    /// ```
    /// use rptg::Rational;
    ///
    /// assert_eq!("6/3".parse::<Rational>()?.to_integer(), Some(2));
    /// assert_eq!("7/3".parse::<Rational>()?.to_integer(), None);
    /// # Ok::<(), rptg::NumberError>(())
    /// ```
    pub fn to_integer(&self) -> Option<i64> {
        match self.words() {
            Some((numerator, denominator)) => (denominator == 1).then_some(numerator),
            None => self.big().is_integer().then(|| self.big().numer().to_i64())?,
        }
    }

    /// The nearest float, for pixels and labels only.
    ///
    /// ```
    /// use rptg::Rational;
    ///
    /// assert_eq!("5/4".parse::<Rational>()?.to_f64(), 1.25);
    /// # Ok::<(), rptg::NumberError>(())
    /// ```
    pub fn to_f64(&self) -> f64 {
        match self.words() {
            Some((numerator, denominator)) => numerator as f64 / denominator as f64,
            None => self.big().to_f64().unwrap_or(f64::NAN),
        }
    }

    /// The number halfway to `other`.
    #[doc(hidden)]
    pub fn midpoint(&self, other: &Self) -> Self {
        self.plus(other).over(&2.into())
    }

    /// The greatest number of which both are whole multiples; 0 if both are 0.
    #[doc(hidden)]
    pub fn common_measure(&self, other: &Self) -> Self {
        let small = |(a, b): (i64, i64), (c, d): (i64, i64)| {
            let numerator = if c == 0 { a.abs() } else { gcd(a.unsigned_abs(), c.unsigned_abs()) as i64 };
            Self::from_words(numerator, product(b / gcd(b as u64, d as u64) as i64, d)?)
        };
        self.combine(other, small, |a, b| {
            BigRational::new_raw(a.numer().gcd(b.numer()), a.denom().lcm(b.denom()))
        })
    }

    /// The least positive integer whose product with both numbers is whole.
    #[doc(hidden)]
    pub fn common_denominator(&self, other: &Self) -> Self {
        Self::from_big(self.big().denom().lcm(other.big().denom()).into())
    }
}

/// The greatest common divisor. `b` must be positive.
#[inline]
pub fn gcd(a: u64, b: u64) -> u64 {
    debug_assert!(b > 0);
    if a == 0 {
        return b;
    }
    let twos = (a | b).trailing_zeros();
    let mut b = b >> b.trailing_zeros();
    if b == 1 {
        return 1 << twos;
    }
    // Numerators often dwarf denominators, and one division saves many halvings.
    let mut a = a % b;
    while a != 0 {
        a >>= a.trailing_zeros();
        (a, b) = (a.abs_diff(b), a.min(b));
    }
    b << twos
}

/// `a · b`, if it fits in a word.
#[inline]
fn product(a: i64, b: i64) -> Option<i64> {
    // WebAssembly has no overflow flag, and its checked multiplication is a slow library call.
    if cfg!(target_arch = "wasm32")
        && a.unsigned_abs().leading_zeros() + b.unsigned_abs().leading_zeros() > 64
    {
        return Some(a.wrapping_mul(b));
    }
    a.checked_mul(b)
}

#[inline]
fn add_words((a, b): (i64, i64), (c, d): (i64, i64)) -> Option<Rational> {
    if b == 1 {
        Rational::from_words(product(a, d)?.checked_add(c)?, d)
    } else if d == 1 {
        Rational::from_words(product(c, b)?.checked_add(a)?, b)
    } else if b == d {
        Rational::reduced(a.checked_add(c)?, b)
    } else {
        add_unlike_words((a, b), (c, d))
    }
}

/// Knuth's addition (TAOCP 4.5.1), whose intermediate products stay as small as they can.
fn add_unlike_words((a, b): (i64, i64), (c, d): (i64, i64)) -> Option<Rational> {
    let common = gcd(b.max(d) as u64, b.min(d) as u64) as i64;
    let (b_part, d_part) = (b / common, d / common);
    let numerator = product(a, d_part)?.checked_add(product(c, b_part)?)?;
    match gcd(numerator.unsigned_abs(), common as u64) as i64 {
        1 => Rational::from_words(numerator, product(b_part, d)?),
        shared => Rational::from_words(numerator / shared, product(b_part, d / shared)?),
    }
}

#[inline]
fn multiply_words((a, b): (i64, i64), (c, d): (i64, i64)) -> Option<Rational> {
    let cancel = |numerator: i64, denominator: i64| {
        if denominator == 1 {
            return (numerator, 1);
        }
        match gcd(denominator as u64, numerator.unsigned_abs()) as i64 {
            1 => (numerator, denominator),
            common => (numerator / common, denominator / common),
        }
    };
    if a == 0 || c == 0 {
        return Some(Rational::ZERO);
    }
    let ((a, d), (c, b)) = (cancel(a, d), cancel(c, b));
    Rational::from_words(product(a, c)?, product(b, d)?)
}

impl Scalar for Rational {
    #[inline]
    fn plus(&self, other: &Self) -> Self {
        self.combine(other, add_words, |a, b| a + b)
    }

    #[inline]
    fn minus(&self, other: &Self) -> Self {
        self.combine(other, |left, (c, d)| add_words(left, (-c, d)), |a, b| a - b)
    }

    #[inline]
    fn times(&self, factor: &Self) -> Self {
        self.combine(factor, multiply_words, |a, b| a * b)
    }

    #[inline]
    fn over(&self, divisor: &Self) -> Self {
        assert!(!divisor.is_zero(), "division by zero");
        self.combine(divisor, |left, (c, d)| multiply_words(left, (d * c.signum(), c.abs())), |a, b| a / b)
    }

    fn standard(&self) -> &Rational {
        self
    }

    #[inline]
    fn weight(&self) -> u64 {
        match &self.0 {
            Repr::Big(big) if USE_WORDS => {
                // A big gcd is quadratic in the length, and allocation comes on top.
                let words = (big.numer().bits() + big.denom().bits()) / 64;
                16 + 4 * words + words * words / 8
            }
            _ => 1,
        }
    }

    #[inline]
    fn extra_room(&self) -> u64 {
        match &self.0 {
            Repr::Big(big) if USE_WORDS => 1 + (big.numer().bits() + big.denom().bits()) / 640,
            _ => 0,
        }
    }

    fn coordinatewise(terms: &[Self], combine: fn(Vec<Rational>) -> Option<Rational>) -> Option<Self> {
        combine(terms.to_vec())
    }
}

impl From<i64> for Rational {
    #[inline]
    fn from(integer: i64) -> Self {
        Self::from_words(integer, 1).unwrap_or_else(|| Self::from_big(BigInt::from(integer).into()))
    }
}

impl Default for Rational {
    fn default() -> Self {
        Self::ZERO
    }
}

impl Ord for Rational {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if let (Some((a, b)), Some((c, d))) = (self.words(), other.words())
            && let (Some(left), Some(right)) = (product(a, d), product(c, b))
        {
            return left.cmp(&right);
        }
        self.compare_big(other)
    }
}

impl PartialOrd for Rational {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Rational {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (self.words(), other.words()) {
            (Some(left), Some(right)) => left == right,
            _ => self.compare_big(other).is_eq(),
        }
    }
}

impl Eq for Rational {}
