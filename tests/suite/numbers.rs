use num_rational::BigRational;
use rptg::number::{NumberError, Rational, Scalar, Symbolic, with_horizon};

use crate::support::{for_seeds, number};

#[test]
fn arithmetic_agrees_with_big_rationals_across_the_edge_of_a_machine_word() {
    for_seeds(20_000, |rng| {
        let mut integer = || {
            let bits = [2, 8, 31, 32, 62, 63, 64, 100][rng.usize(..8)];
            if rng.bool() { (1_i128 << bits) - rng.i128(0..3) } else { rng.i128(1..1 << bits) }
        };
        let parts = [integer(), integer(), integer(), integer()];
        let texts = [0, 2].map(|at| format!("{}/{}", parts[at] * rng.i128(-1..=1), parts[at + 1]));
        let [a, b] = texts.each_ref().map(|text| number(text));
        let [big_a, big_b] = texts.each_ref().map(|text| text.parse::<BigRational>().unwrap());
        let same = |ours: Rational, theirs: BigRational| {
            assert_eq!(ours.to_string(), theirs.to_string(), "{texts:?}");
            assert_eq!(ours, number(&theirs.to_string()));
        };
        same(a.plus(&b), &big_a + &big_b);
        same(a.minus(&b), &big_a - &big_b);
        same(a.times(&b), &big_a * &big_b);
        same(a.floor(), big_a.floor());
        if !b.is_zero() {
            same(a.over(&b), &big_a / &big_b);
        }
        assert_eq!(a.cmp(&b), big_a.cmp(&big_b));
    });
}

#[test]
fn numbers_are_read_exactly() {
    assert_eq!(number("0.1"), Rational::ratio(1, 10));
    assert_eq!(number("−6/4").to_string(), "-3/2");
    assert_eq!("1/0".parse::<Rational>(), Err(NumberError::ZeroDenominator));
    assert_eq!("0,5".parse::<Rational>(), Err(NumberError::DecimalComma));
    assert_eq!("9".repeat(1001).parse::<Rational>(), Err(NumberError::TooLong));
    for text in ["", "-", ".", "1e3", "1_0", "--1", "1/-2", "1.2.3"] {
        assert_eq!(text.parse::<Rational>(), Err(NumberError::Malformed), "{text}");
    }
}

#[test]
fn decimal_labels_say_whether_they_are_exact() {
    let label = |text| number(text).decimal_label();
    assert_eq!(label("43/3").unwrap(), "≈ 14.3333");
    assert_eq!(label("-5/2").unwrap(), "= -2.5");
    assert_eq!(label("1/1000000").unwrap(), "= 0.000001");
    assert_eq!(label("999999/100000").unwrap(), "= 9.99999");
    assert_eq!(label("65535/65536").unwrap(), "≈ 0.99998");
    assert_eq!(label("750001/3000000").unwrap(), "≈ 0.2500003");
    let hair = format!("1{}", "0".repeat(30));
    let near = |base: &str, step: &str| {
        number(base).plus(&number(&format!("{step}/{hair}"))).decimal_label().unwrap()
    };
    assert_eq!([near("1", "-1"), near("-5/2", "1")], ["(just below 1)", "(just above -2.5)"]);
    assert_eq!([near("0", "-1"), near("3600", "1")], ["(just below 0)", "(just above 3600)"]);
    assert_eq!(label("7"), None);
}

#[test]
fn a_symbolic_comparison_reports_where_it_would_flip() {
    let symbolic = |base, rate| Symbolic { base: number(base), rate: number(rate) };
    assert_eq!(with_horizon(|| symbolic("0", "3") < symbolic("1", "1")), (true, Some(number("1/2"))));
    assert_eq!(with_horizon(|| symbolic("1", "3") > symbolic("1", "1")), (true, None));
    assert_eq!(with_horizon(|| symbolic("2", "3") > symbolic("1", "1")), (true, None));
}
