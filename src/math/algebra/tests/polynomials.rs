use std::f64::consts::PI;

use fastrand::Rng;
use num_bigint::BigInt;
use num_complex::Complex64;

use super::{integers, random_row};
use crate::math::Budget;
use crate::math::algebra::{Gaussian, Polynomial, complex_roots, integer_roots};

fn polynomial(coefficients: &[i64]) -> Polynomial {
    Polynomial::new(integers(coefficients))
}

fn product<'a>(factors: impl IntoIterator<Item = &'a Polynomial>) -> Polynomial {
    factors.into_iter().fold(Polynomial::one(), |all, one| all.times(one, &Budget::default()).unwrap())
}

/// The polynomial whose roots are the sums `±√p₁ ± √p₂ …`. It is irreducible, yet splits modulo every prime.
fn swinnerton_dyer(primes: &[i64]) -> Polynomial {
    let (budget, x) = (&Budget::default(), polynomial(&[0, 1]));
    let sum = |a: Polynomial, b: &Polynomial, factor: i64| a.plus_multiple(b, &factor.into(), budget).unwrap();
    primes.iter().fold(x.clone(), |f, &prime| {
        // f(x + √p) = even + odd·√p
        let (mut even, mut odd) = (Polynomial::default(), Polynomial::default());
        for coefficient in f.coefficients().iter().rev() {
            (even, odd) = (sum(product([&even, &x]), &odd, prime), sum(product([&odd, &x]), &even, 1));
            even = even.plus_multiple(&Polynomial::one(), coefficient, budget).unwrap();
        }
        sum(product([&even, &even]), &product([&odd, &odd]), -prime)
    })
}

fn roots(polynomial: &Polynomial) -> Vec<Complex64> {
    let source = |_| Ok(polynomial.coefficients().iter().map(|c| Gaussian::from(c.clone())).collect());
    let parts = complex_roots(&source, 80, &Budget::default()).unwrap();
    let mut roots: Vec<_> = parts.iter().map(|[re, im]| Complex64::new(re.to_f64(), im.to_f64())).collect();
    roots.sort_by(|a, b| a.re.total_cmp(&b.re).then(a.im.total_cmp(&b.im)));
    roots
}

#[test]
fn products_of_eisenstein_polynomials_come_apart() {
    let (mut random, budget) = (Rng::with_seed(1), &Budget::default());
    for _ in 0..150 {
        let mut expected: Vec<(Polynomial, usize)> = Vec::new();
        for _ in 0..random.usize(1..5) {
            let (prime, inner) = ([2, 3, 5][random.usize(..3)], random.usize(..6));
            let middle = random_row(&mut random, inner, 9).into_iter().map(|c| c * prime);
            let coefficients: Vec<i64> = [prime].into_iter().chain(middle).chain([7i64.pow(random.u32(..3))]).collect();
            if expected.iter().all(|(factor, _)| *factor != polynomial(&coefficients)) {
                expected.push((polynomial(&coefficients), random.usize(1..=2)));
            }
        }
        let whole = product(expected.iter().flat_map(|(factor, power)| std::iter::repeat_n(factor, *power)));
        let found = whole.factor(budget).unwrap();
        assert!(found.len() == expected.len() && expected.iter().all(|factor| found.contains(factor)), "{whole:?}");
    }
}

#[test]
fn a_power_less_one_has_a_factor_for_each_divisor() {
    for n in [1, 2, 12, 30, 64, 105] {
        let whole = polynomial(&[vec![-1], vec![0; n - 1], vec![1]].concat());
        let found = whole.factor(&Budget::default()).unwrap();
        assert_eq!(found.len(), (1..=n).filter(|d| n % d == 0).count());
        assert_eq!(product(found.iter().map(|(factor, _)| factor)), whole);
        // An extra factor hides the shape, so that the general method must agree.
        for binomial in [whole.plus_multiple(&Polynomial::one(), &2.into(), &Budget::default()).unwrap(), whole] {
            let mut general = product([&binomial, &polynomial(&[0, 1])]).factor(&Budget::default()).unwrap();
            general.retain(|(factor, _)| *factor != polynomial(&[0, 1]));
            assert_eq!(general, binomial.factor(&Budget::default()).unwrap());
        }
    }
}

#[test]
fn many_local_factors_need_no_exponential_search() {
    let factors = [swinnerton_dyer(&[2, 3, 5, 7, 11]), swinnerton_dyer(&[2, 3, 5, 7, 13])];
    let found = product(&factors).factor(&Budget::default()).unwrap();
    assert!(found.len() == 2 && factors.into_iter().all(|factor| found.contains(&(factor, 1))));
}

#[test]
fn integer_roots_are_found_at_any_size() {
    let (huge, budget) = (BigInt::from(10).pow(60) + 7u8, &Budget::default());
    let far = Polynomial::new(vec![-&huge, 1.into()]);
    let whole = product([&far, &far, &polynomial(&[0, 1]), &polynomial(&[3, 1]), &polynomial(&[1, -2, 0, 0, 5, -10])]);
    assert_eq!(integer_roots(whole.coefficients(), budget).unwrap(), Some(vec![(-3).into(), 0.into(), huge]));
    assert_eq!(integer_roots(&integers(&[5]), budget).unwrap(), Some(vec![]));
    assert_eq!(integer_roots(&integers(&[0, 0]), budget).unwrap(), None);
}

#[test]
fn the_roots_of_a_chebyshev_polynomial_are_cosines() {
    let (mut before, mut last) = (Polynomial::one(), polynomial(&[0, 1]));
    for _ in 1..60 {
        let next = product([&last, &polynomial(&[0, 2])]).plus_multiple(&before, &(-1).into(), &Budget::default());
        before = std::mem::replace(&mut last, next.unwrap());
    }
    for (k, root) in roots(&last).into_iter().enumerate() {
        assert!(root.im == 0.0 && (root.re + (PI * (k as f64 + 0.5) / 60.0).cos()).abs() < 1e-15, "{k}: {root}");
    }
}

#[test]
fn clustered_roots_are_told_apart() {
    // (x - 1)² = ∓10^-120, and a pair on the imaginary axis
    let scale = BigInt::from(10).pow(120);
    let near_one = |shift: i8| Polynomial::new(vec![&scale + shift, &scale * -2, scale.clone()]);
    let found = roots(&product([&near_one(1), &near_one(-1), &polynomial(&[4, 0, 1])]));
    let expected = [(0.0, -2.0), (0.0, 2.0), (1.0, -1e-60), (1.0, 0.0), (1.0, 0.0), (1.0, 1e-60)];
    assert_eq!(found, expected.map(|(re, im)| Complex64::new(re, im)));
}

#[test]
fn gaussian_integer_roots_come_out_exactly() {
    let mut random = Rng::with_seed(2);
    for _ in 0..30 {
        let mut pairs: Vec<(i64, i64)> = (0..8).map(|_| (random.i64(-4..5), random.i64(1..5))).collect();
        pairs.sort();
        pairs.dedup();
        let factors: Vec<_> = pairs.iter().map(|(a, b)| polynomial(&[a * a + b * b, -2 * a, 1])).collect();
        let mut expected: Vec<_> = pairs.iter().flat_map(|&(a, b)| [(a, b), (a, -b)]).collect();
        expected.sort();
        let expected: Vec<_> = expected.into_iter().map(|(a, b)| Complex64::new(a as f64, b as f64)).collect();
        assert_eq!(roots(&product(&factors)), expected);
    }
}
