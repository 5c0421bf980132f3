use num_bigint::BigInt;

use super::is_prime_by_trial;
use crate::math::Budget;
use crate::math::number_theory::counting::prime_pi;
use crate::math::number_theory::primality::passes_baillie_psw;
use crate::math::number_theory::primes::small_primes;
use crate::math::number_theory::*;

#[test]
fn words_are_tested_and_sieved_as_trial_division_says() {
    for (first, len) in
        [(0, 9000), (1_373_600, 100), ((1 << 24) - 200, 400), ((1 << 32) - 100, 200), (4_759_123_100, 80)]
    {
        let expected: Vec<i64> = (first..=first + len).filter(|&n| is_prime_by_trial(n as u64)).collect();
        assert_eq!((first..=first + len).filter(|&n| is_prime_u64(n as u64)).collect::<Vec<_>>(), expected);
        assert_eq!(primes_between(first, first + len, &Budget::default()).unwrap(), expected);
    }
}

#[test]
fn baillie_psw_agrees_with_the_deterministic_test() {
    let budget = Budget::default();
    // The least strong pseudoprimes to the first prime bases, and the squares of the Wieferich primes.
    let liars =
        [2047, 1_373_653, 25_326_001, 3_215_031_751, 2_152_302_898_747, 341_550_071_728_321, 1093 * 1093, 3511 * 3511];
    for n in liars.into_iter().chain([3_825_123_056_546_413_051]) {
        assert!(!is_prime_u64(n) && !passes_baillie_psw(&n.into(), &budget).unwrap(), "{n}");
    }
    for n in (1001..11_000).step_by(2).chain((u64::MAX - 1000..u64::MAX).step_by(2)) {
        assert_eq!(passes_baillie_psw(&n.into(), &budget).unwrap(), is_prime_u64(n), "{n}");
    }
}

#[test]
fn mersenne_primes_are_found_at_every_size_of_ring() {
    let is_mersenne = |p: &&u32| is_prime(&((BigInt::from(1) << **p) - 1), &Budget::default()).unwrap();
    let exponents: Vec<u32> = small_primes(530).iter().filter(is_mersenne).copied().collect();
    assert_eq!(exponents, [2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127, 521]);
}

#[test]
fn lists_and_neighbours_agree_across_the_word_boundaries() {
    let budget = Budget::default();
    for middle in [100, 1i128 << 48, (1 << 63) - 401, 1 << 63, 1 << 64, 1 << 100] {
        let range = (middle - 400..=middle + 400).map(BigInt::from);
        let expected: Vec<_> = range.filter(|n| is_prime(n, &budget).unwrap()).collect();
        assert_eq!(big_primes_between(&(middle - 400).into(), &(middle + 400).into(), &budget).unwrap(), expected);
        if let Ok(last) = i64::try_from(middle + 400) {
            let sieved = primes_between(last - 800, last, &budget).unwrap();
            assert_eq!(sieved.into_iter().map(BigInt::from).collect::<Vec<_>>(), expected);
        }
        for pair in expected.windows(2) {
            assert_eq!(next_prime(&pair[0], &budget).unwrap(), pair[1]);
            assert_eq!(previous_prime(&pair[1], &budget).unwrap().unwrap(), pair[0]);
        }
    }
}

#[test]
fn counting_agrees_with_the_sieve() {
    let (mut rng, budget) = (fastrand::Rng::with_seed(5), Budget::default());
    let primes = primes_between(0, 20_000_000, &budget).unwrap();
    let powers = [1 << 20, 1031 * 1031, 103 * 103 * 103, 251 * 251 * 251, 37i64.pow(4), 61i64.pow(4), 4001 * 4001];
    let squares = (1025..1400).map(|root| root * root);
    for x in
        powers.into_iter().flat_map(|x| x - 1..x + 2).chain(squares).chain((0..150).map(|_| rng.i64(-5..20_000_000)))
    {
        assert_eq!(prime_pi(x, &budget).unwrap() as usize, primes.partition_point(|&p| p <= x), "π({x})");
    }
    for n in (1..30)
        .chain((1_000_000..1_050_000).step_by(7))
        .chain((1_100_000..1_150_000).rev().step_by(7))
        .chain((0..60).map(|_| rng.usize(950_000..primes.len())))
    {
        assert_eq!(nth_prime(n as u64, &budget).unwrap(), primes[n - 1] as u64);
    }
}

#[test]
fn counting_agrees_with_published_values() {
    let budget = Budget::default();
    for (x, count) in [(1 << 32, 203_280_221), ((1 << 32) + 15, 203_280_222), (10i64.pow(11), 4_118_054_813)] {
        assert_eq!(prime_pi(x, &budget).unwrap(), count);
    }
    assert_eq!(nth_prime(10u64.pow(8), &budget).unwrap(), 2_038_074_743);
}
