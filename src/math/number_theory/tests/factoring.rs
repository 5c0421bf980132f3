use std::collections::BTreeMap;

use num_bigint::BigInt;

use super::{is_prime_by_trial, random_prime};
use crate::math::number_theory::primes::small_primes;
use crate::math::number_theory::*;
use crate::math::{Budget, Stop, big};

#[test]
fn the_factors_of_a_word_are_ascending_primes_that_multiply_to_it() {
    let mut rng = fastrand::Rng::with_seed(6);
    let edges = [1 << 20, 1 << 32, 1 << 40, 1 << 63, u64::MAX - 100].into_iter().flat_map(|n| n - 100..=n + 100);
    let rough =
        [1031u64, 1033, 65_521, 2_642_239].into_iter().flat_map(|p| (2..=u64::MAX.ilog(p)).map(move |k| p.pow(k)));
    for n in (1..3000).chain(edges).chain(rough).chain((0..500).map(|_| rng.u64(1..) >> rng.u32(..30))) {
        let factors = factor_u64(n);
        assert_eq!(factors.iter().map(|&(p, exponent)| p.pow(exponent)).product::<u64>(), n);
        assert!(factors.is_sorted_by(|a, b| a.0 < b.0));
        assert!(factors.iter().all(|&(p, _)| if p < 1 << 24 { is_prime_by_trial(p) } else { is_prime_u64(p) }), "{n}");
    }
}

#[test]
fn a_product_of_chosen_primes_comes_apart_again() {
    let (mut rng, budget) = (fastrand::Rng::with_seed(7), Budget::default());
    let shapes: &[&[(u64, u64)]] = &[
        &[(31, 1), (32, 1)],
        &[(33, 1), (33, 1)],
        &[(39, 1), (40, 1)],
        &[(41, 1), (41, 1)],
        &[(50, 1), (51, 1)],
        &[(62, 1), (63, 1)],
        &[(30, 2), (45, 1)],
        &[(42, 6), (43, 6)],
        &[(70, 35)],
        &[(30, 2 * 307)],
        &[(11, 1), (12, 3), (13, 1), (14, 2), (15, 1), (16, 1), (17, 1), (18, 1)],
        &[(2, 9), (9, 40), (26, 1), (300, 1)],
        &[(20, 1), (22, 1), (400, 1)],
        &[(3, 4000), (8, 1), (12, 700), (17, 3), (90, 1)],
    ];
    for shape in shapes {
        let mut expected = BTreeMap::new();
        shape
            .iter()
            .for_each(|&(bits, exponent)| *expected.entry(random_prime(&mut rng, bits)).or_default() += exponent);
        let n: BigInt = expected.iter().map(|(p, &exponent)| p.pow(exponent as u32)).product();
        assert_eq!(factor(&-n, &budget).unwrap(), Vec::from_iter(expected), "{shape:?}");
    }
}

#[test]
fn close_factors_are_found_beyond_the_sieve() {
    let (p, budget) = (random_prime(&mut fastrand::Rng::with_seed(8), 250), Budget::default());
    let q = next_prime(&(&p + (1u128 << 100)), &budget).unwrap();
    assert_eq!(factor(&(&p * &q), &budget).unwrap(), [(p, 1), (q, 1)]);
}

#[test]
fn a_factorial_has_the_exponents_of_legendre() {
    let budget = Budget::default();
    for n in [30u32, 1100, 6000] {
        let legendre = |&p: &u32| (p.into(), (1..=n.ilog(p)).map(|k| u64::from(n / p.pow(k))).sum());
        let expected: Vec<(BigInt, u64)> = small_primes(n.into()).iter().map(legendre).collect();
        assert_eq!(factor(&big::factorial(n.into(), &budget).unwrap(), &budget).unwrap(), expected);
        assert_eq!(eta(&expected), n.into());
        let odd_part = big::factorial(n.into(), &budget).unwrap() >> expected[0].1;
        assert_eq!(factor(&odd_part, &budget).unwrap(), expected[1..]);
    }
}

#[test]
fn hopeless_work_reports_its_progress_and_can_be_stopped() {
    let (mut rng, budget) = (fastrand::Rng::with_seed(9), Budget::default());
    let n = random_prime(&mut rng, 180) * random_prime(&mut rng, 200);
    std::thread::scope(|scope| {
        let work = scope.spawn(|| factor(&n, &budget));
        while budget.progress().is_none() && !work.is_finished() {
            std::thread::sleep(std::time::Duration::from_millis(5));
        }
        budget.stop(Stop::Interrupt);
        assert_eq!(work.join().unwrap(), Err(Stop::Interrupt.into()));
    });
}
