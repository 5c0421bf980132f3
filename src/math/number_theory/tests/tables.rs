use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::is_prime_by_trial;
use crate::math::number_theory::Arithmetic::*;
use crate::math::number_theory::counting::prime_pi;
use crate::math::number_theory::*;
use crate::math::{Budget, Limits};

const ALL: [Arithmetic; Arithmetic::COUNT] =
    [Eta, Sigma0, Sigma1, Sigma2, Aliquot, Phi, Carmichael, Moebius, IsPrime, PrimePi];

fn by_definition(function: Arithmetic, n: i64) -> i64 {
    let (divisors, units) = ((1..=n).filter(|d| n % d == 0), (1..=n).filter(|a| a.gcd(&n) == 1));
    // The first k at which the product of `factor(1)` to `factor(k)` is `goal` modulo n.
    let reaches = |goal: i64, factor: &dyn Fn(i64) -> i64| {
        let mut product = 1;
        (1..).find(|&k| (product = product * factor(k) % n, product == goal % n).1).unwrap()
    };
    match function {
        Eta => reaches(0, &|k| k),
        Sigma0 => divisors.count() as i64,
        Sigma1 => divisors.sum(),
        Sigma2 => divisors.map(|d| d * d).sum(),
        Aliquot => divisors.filter(|&d| d < n).sum(),
        Phi => units.count() as i64,
        Carmichael => units.fold(1, |all, a| all.lcm(&reaches(1, &|_| a))),
        Moebius => i64::from(n == 1) - divisors.filter(|&d| d < n).map(|d| by_definition(Moebius, d)).sum::<i64>(),
        PrimePi => (1..=n).map(|k| by_definition(IsPrime, k)).sum(),
        IsPrime => is_prime_by_trial(n as u64).into(),
    }
}

/// The value by the routines for numbers of any size.
fn at_any_size(function: Arithmetic, n: i64, budget: &Budget) -> Option<i64> {
    let factors = factor(&n.into(), budget).unwrap();
    let value = match function {
        Eta => Ok(eta(&factors)),
        Sigma0 => sigma(0, &factors, budget),
        Sigma1 => sigma(1, &factors, budget),
        Sigma2 => sigma(2, &factors, budget),
        Aliquot => sigma(1, &factors, budget).map(|sum| sum - n),
        Phi => phi(&factors, budget),
        Carmichael => carmichael(&factors, budget),
        Moebius => moebius(&n.into(), &mut Factoriser::new(budget)).map(BigInt::from),
        PrimePi => prime_pi(n, budget).map(BigInt::from),
        IsPrime => Ok(is_prime_u64(n as u64).into()),
    };
    value.unwrap().to_i64()
}

#[test]
fn every_way_gives_the_defined_values() {
    let budget = Budget::default();
    for function in ALL {
        for (n, sieved) in (1..).zip(tabulate(function, 1, 260, &budget).unwrap().unwrap()) {
            let ways = [Some(sieved), function.at(n as u64, &budget).unwrap(), at_any_size(function, n, &budget)];
            assert_eq!(ways, [Some(by_definition(function, n)); 3], "{function:?} at {n}");
        }
    }
    for n in 1..400u32 {
        let expected: Vec<BigInt> = (1..=n).filter(|d| n % d == 0).map(BigInt::from).collect();
        assert_eq!(divisors(&factor(&n.into(), &budget).unwrap(), &budget).unwrap(), expected);
    }
}

#[test]
fn sieved_and_single_values_agree_at_every_size() {
    let budget = Budget::default();
    for middle in [1 << 20, 1 << 31, 1 << 32, 3i64.pow(30), 1 << 53, 1031i64.pow(5), 1 << 60, i64::MAX - 19] {
        for function in ALL.into_iter().filter(|&function| function != PrimePi || middle < 1 << 31) {
            let singles: Vec<_> =
                (middle - 20..=middle + 19).map(|n| function.at(n as u64, &budget).unwrap()).collect();
            assert_eq!(singles[20], at_any_size(function, middle, &budget));
            let table = tabulate(function, middle - 20, 40, &budget).unwrap();
            assert_eq!(table, singles.into_iter().collect(), "{function:?} around {middle}");
        }
    }
}

#[test]
fn only_the_prime_functions_reach_below_one() {
    let budget = Budget::default();
    assert_eq!(tabulate(PrimePi, -2, 6, &budget).unwrap(), Some(vec![0, 0, 0, 0, 1, 2]));
    assert_eq!(tabulate(IsPrime, i64::MIN, 2, &budget).unwrap(), Some(vec![0, 0]));
    assert_eq!(tabulate(Phi, 0, 2, &budget).unwrap(), None);
    assert_eq!(Lookups::default().get(Eta, 0, &budget).unwrap(), None);
}

#[test]
fn the_cache_is_right_whatever_the_order_of_calls() {
    let (mut rng, budget) = (fastrand::Rng::with_seed(13), Budget::default());
    for function in [Eta, PrimePi] {
        let expected = tabulate(function, 1, 300_000, &budget).unwrap().unwrap();
        let mut lookups = Lookups::default();
        for round in 0..40 {
            let (start, step) = (rng.i64(100_000..200_000), rng.i64(-90..90));
            for k in 0..1000 {
                let n = if round % 8 == 7 { rng.i64(1..=3000 * round) } else { start + k * step - rng.i64(0..3) };
                assert_eq!(lookups.get(function, n, &budget).unwrap(), Some(expected[n as usize - 1]));
            }
            lookups = if round % 3 == 0 { lookups.fork() } else { lookups };
        }
    }
    let mut lookups = Lookups::default();
    for (function, start) in [(PrimePi, 1 << 21), (Phi, i64::MAX - 300), (Sigma2, 2_400_000_000)] {
        for n in start..=start + 300 {
            assert_eq!(lookups.get(function, n, &budget), function.at(n as u64, &budget));
        }
    }
}

#[test]
fn scans_earn_blocks_and_scattered_calls_earn_a_table_within_the_memory_limit() {
    let lengths = |memory, arguments: &mut dyn Iterator<Item = i64>| {
        let (mut lookups, budget) = (Lookups::default(), Budget::new(Limits { memory, ..Limits::default() }));
        arguments.for_each(|n| assert!(lookups.get(Phi, n, &budget).unwrap().is_some()));
        lookups.windows[Phi as usize].map(|window| window.len)
    };
    let scattered = |calls| (0..calls).map(|k: i64| 1 + k * 7919 % 100_000);
    assert_eq!(lengths(1 << 30, &mut (1..200_000)), [1 << 10, 1 << 15]);
    assert_eq!(lengths(1 << 30, &mut scattered(20)), [1 << 10, 0]);
    assert_eq!(lengths(1 << 30, &mut scattered(30_000)), [1 << 17, 0]);
    assert_eq!(lengths(1 << 22, &mut scattered(30_000)), [1 << 14, 0]);
}
