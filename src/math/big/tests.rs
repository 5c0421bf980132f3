//! Each operation beside num-bigint's, or beside its definition, on both sides of every threshold.

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{One, Pow, Signed, Zero};

use super::*;
use crate::math::{Budget, Error, Limits, Stop};

/// Exactly `len` limbs, often with the long runs of zeros and ones that provoke carries.
fn random(rng: &mut fastrand::Rng, len: usize) -> BigInt {
    let (style, mut run) = (rng.u8(..5), 0);
    let mut limb = |_| {
        run = if rng.u8(..8) == 0 { !run } else { run };
        match style {
            0 => u64::MAX,
            1 => run,
            _ => rng.u64(..),
        }
    };
    let mut all: Vec<u64> = (0..len).map(&mut limb).collect();
    if let Some(top) = all.last_mut() {
        *top = (*top >> (rng.u32(..2) * rng.u32(..64))).max(1);
    }
    limbs::to_integer(if rng.bool() { Sign::Plus } else { Sign::Minus }, &all)
}

/// Calls `check` on numbers of each two of the lengths.
fn pairs(lengths: &[usize], check: impl Fn(&BigInt, &BigInt, &Budget) -> crate::math::Result<()>) {
    let (mut rng, budget) = (fastrand::Rng::with_seed(1), Budget::default());
    for &left in lengths {
        for &right in lengths {
            for _ in 0..(60 / (1 + left + right)).clamp(1, 8) {
                check(&random(&mut rng, left), &random(&mut rng, right), &budget).unwrap();
            }
        }
    }
}

#[test]
fn products_match() {
    pairs(&[0, 1, 19, 20, 23, 39, 40, 79, 81, 202, 1199, 1200], |a, b, budget| {
        assert!(multiply(a, b, budget)? == a * b, "{} by {} bits", a.bits(), b.bits());
        assert!(a.bits() < b.bits() || multiply(b, b, budget)? == b * b, "the square of {} bits", b.bits());
        Ok(())
    });
}

#[test]
fn a_lopsided_product_goes_in_pieces() {
    let mut rng = fastrand::Rng::with_seed(0);
    for (long, short) in [(10_000, 1200), (70_000, 20)] {
        let (a, b) = (random(&mut rng, long), random(&mut rng, short));
        assert!(multiply(&a, &b, &Budget::default()).unwrap() == a * b);
    }
}

#[test]
fn the_transform_holds_its_largest_coefficients() {
    for len in (8..420).step_by(3).chain([13_000]) {
        let (ones, mut product) = (vec![u64::MAX; len], vec![0; 2 * len]);
        ntt::write_product(&mut product, &ones, &ones, &Budget::default()).unwrap();
        let expected = (BigInt::one() << (128 * len)) - (BigInt::from(2) << (64 * len)) + 1;
        assert!(limbs::to_integer(Sign::Plus, &product) == expected, "{len} limbs");
    }
}

#[test]
fn quotients_match() {
    pairs(&[1, 2, 3, 6, 11, 47, 48, 200, 301, 1300], |a, b, budget| {
        let unit = BigInt::one() << (64 * (limbs::count(b) - 1));
        for (a, b) in [(a.clone(), b), (a * b, b), (a * b - 1, b), (a.clone(), &unit)] {
            let expected = a.div_rem(b);
            assert!(div_rem(&a, b, budget)? == expected, "{} by {} bits", a.bits(), b.bits());
            assert!(remainder(&a, b, budget)? == expected.1, "{} by {} bits", a.bits(), b.bits());
        }
        Ok(())
    });
}

#[test]
fn a_gcd_divides_both_and_is_a_combination_of_them() {
    pairs(&[0, 1, 2, 3, 5, 40, 420, 600], |a, b, budget| {
        let common = (a >> (a.bits() * 7 / 8)) + 1;
        let (a, b) = (a * &common, b * &common);
        let (g, u, v) = extended_gcd(&a, &b, budget)?;
        assert!(g == &u * &a + &v * &b && !g.is_negative() && gcd(&a, &b, budget)? == g);
        assert!(a.is_multiple_of(&g) && b.is_multiple_of(&g));
        assert!(b.is_zero() || u.abs() * &g * 2 <= b.abs());
        Ok(())
    });
}

#[test]
fn modular_powers_and_inverses_match() {
    pairs(&[1, 2, 3, 4, 5, 6, 7, 20], |a, modulus, budget| {
        let modulus = modulus.abs();
        for exponent in [0.into(), 2.into(), 15.into(), 16.into(), a.abs() % (BigInt::one() << 130u8)] {
            assert_eq!(power_modulo(a, &exponent, &modulus, budget)?, a.modpow(&exponent, &modulus));
        }
        assert_eq!(inverse(a, &modulus, budget)?, a.modinv(&modulus).map(|x| x % &modulus));
        Ok(())
    });
}

#[test]
fn roots_are_right_beside_perfect_powers() {
    let (mut rng, budget) = (fastrand::Rng::with_seed(2), Budget::default());
    for degree in [2u32, 3, 4, 5, 7, 64, 101] {
        for bits in [2, 17, 32, 35, 36, 37, 38, 63, 64, 65, 130, 20_000 / u64::from(degree)] {
            let base = (random(&mut rng, 200).abs() % (BigInt::one() << bits)) | BigInt::one() << (bits - 1);
            let n = power(&base, degree.into(), &budget).unwrap();
            assert_eq!(n, Pow::pow(&base, degree));
            for (offset, floor) in [(-1, &base - 1), (0, base.clone()), (2, base.clone())] {
                assert_eq!(root(&(&n + offset), degree, &budget).unwrap(), floor);
                assert_eq!(exact_root(&(&n + offset), degree, &budget).unwrap(), (offset == 0).then_some(floor));
            }
        }
    }
}

#[test]
fn digits_match_and_read_back() {
    let (mut rng, budget) = (fastrand::Rng::with_seed(3), Budget::default());
    let round = |zeros: u32| [-1, 0, 1].map(|offset| Pow::pow(BigInt::from(10), zeros) + offset);
    let randoms = [0, 1, 51, 53, 127, 128, 300, 4200].map(|len| random(&mut rng, len));
    for n in randoms.into_iter().chain(round(1001)).chain(round(7000)) {
        let text = n.magnitude().to_string();
        assert!(to_decimal(&n, &budget).unwrap() == n.to_string());
        assert!(from_decimal(&text, &budget).unwrap() == n.abs());
        for keep in [0, 1, 30].map(|keep| text.len().min(keep)) {
            let expected = (text[..keep].to_owned(), text[text.len() - keep..].to_owned(), text.len() as u64);
            assert_eq!(decimal_ends(&n, keep, &budget).unwrap(), expected);
        }
        let expected: Vec<BigInt> = n.to_radix_be(253).1.into_iter().map(BigInt::from).collect();
        assert!(digits(&n.abs(), &253.into(), &budget).unwrap() == expected);
    }
}

#[test]
fn factorials_and_binomials_follow_their_recurrences() {
    let (budget, mut running) = (Budget::default(), BigInt::one());
    for n in 1..1030u64 {
        running *= n;
        assert!(n % 97 > 0 && n < 995 || factorial(n, &budget).unwrap() == running);
    }
    for n in [-70, -1, 0, 5, 140, 20_000, i128::from(u64::MAX), 1 << 70].map(BigInt::from) {
        let (mut falling, mut chosen) = (BigInt::one(), BigInt::one());
        for k in 0..150u64 {
            assert_eq!(falling_factorial(&n, k, &budget).unwrap(), falling);
            assert_eq!(binomial(&n, k, &budget).unwrap(), chosen);
            (falling, chosen) = (falling * (&n - k), chosen * (&n - k) / (k + 1));
        }
    }
}

#[test]
fn a_divisor_is_removed_as_often_as_it_divides() {
    for divisor in [2, 3, 10, (1i64 << 61) - 1].map(BigInt::from) {
        for count in (0..70u64).chain([1000]) {
            for rest in [BigInt::from(-1), Pow::pow(BigInt::from(7), 300u32)] {
                let n = Pow::pow(&divisor, count) * &rest;
                assert_eq!(remove(&n, &divisor, &Budget::default()).unwrap(), (count, rest));
            }
        }
    }
}

#[test]
fn words_match() {
    let mut rng = fastrand::Rng::with_seed(4);
    for _ in 0..5000 {
        let [a, b] = [(); 2].map(|()| rng.u64(..) >> rng.u32(..64));
        assert_eq!(gcd_u64(a, b), a.gcd(&b));
        for n in [a, (a >> 32).pow(2), !b] {
            assert_eq!(is_square_u64(n), n.isqrt().pow(2) == n);
        }
    }
}

#[test]
fn giants_are_refused_or_stopped() {
    let budget = Budget::new(Limits { number_bits: 1 << 20, ..Limits::default() });
    assert!(power(&2.into(), (1 << 20) - 1, &budget).is_ok());
    assert_eq!(power(&(-1).into(), u64::MAX, &budget), Ok((-1).into()));
    let refusals = [
        power(&2.into(), 1 << 20, &budget),
        power(&3.into(), 700_000, &budget),
        factorial(u64::MAX, &budget),
        binomial(&u64::MAX.into(), 1 << 40, &budget),
    ];
    assert!(refusals.iter().all(|result| matches!(result, Err(Error::TooLarge(_)))));
    let (a, b) = (power(&3.into(), 100_000, &budget).unwrap(), power(&5.into(), 30_000, &budget).unwrap());
    budget.stop(Stop::Interrupt);
    let results = [multiply(&a, &b, &budget), remainder(&a, &b, &budget), gcd(&a, &b, &budget), root(&a, 2, &budget)];
    assert!(results.iter().all(|result| *result == Err(Stop::Interrupt.into())));
}
