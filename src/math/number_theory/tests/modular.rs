use num_bigint::BigInt;
use num_integer::Integer;

use super::{random, random_prime};
use crate::math::Budget;
use crate::math::number_theory::*;

#[test]
fn square_roots_are_those_that_a_search_finds() {
    let budget = Budget::default();
    for m in (1..70u64).chain([81, 125, 128, 193, 360]) {
        let factors = factor(&m.into(), &budget).unwrap();
        for a in 0..m {
            let expected: Vec<BigInt> = (0..m).filter(|x| x * x % m == a).map(BigInt::from).collect();
            assert_eq!(square_roots(&(BigInt::from(a) - m), &m.into(), &budget).unwrap(), expected, "{a} modulo {m}");
            let least =
                SquareRoots::of(&a.into(), &factors, &budget).unwrap().map(|roots| roots.least(&budget).unwrap());
            assert_eq!(least, expected.first().map(|root| (root.clone(), true)));
        }
    }
}

#[test]
fn large_squares_give_back_their_roots() {
    let (mut rng, budget) = (fastrand::Rng::with_seed(10), Budget::default());
    let proth = (BigInt::from(3) << 189u8) + 1;
    for m in [proth * 35, random_prime(&mut rng, 64).pow(5) << 200u8, random_prime(&mut rng, 130) * 17u64.pow(9)] {
        let x = (random(&mut rng, 600) * 1190 + 1) % &m;
        let roots = square_roots(&(&x * &x), &m, &budget).unwrap();
        assert!(roots.contains(&x) && roots.iter().all(|root| (root * root - &x * &x).is_multiple_of(&m)));
    }
}

#[test]
fn orders_and_generators_follow_their_definitions() {
    let budget = Budget::default();
    let factoriser = &mut Factoriser::new(&budget);
    for m in 1..130u64 {
        let by_search =
            |a: u64| (1..=m).scan(1, |x, k| Some((k, std::mem::replace(x, *x * a % m) * a % m))).find(|x| x.1 == 1 % m);
        let orders: Vec<Option<u64>> = (0..m).map(|a| by_search(a).map(|(k, _)| k)).collect();
        for (a, expected) in orders.iter().enumerate() {
            assert_eq!(order(&a.into(), &m.into(), factoriser).unwrap(), expected.map(BigInt::from));
        }
        let units = orders.iter().flatten().count() as u64;
        let generator = orders.iter().position(|&order| order == Some(units));
        assert_eq!(primitive_root(&m.into(), factoriser).unwrap(), generator.map(BigInt::from), "modulo {m}");
    }
    // The least generator modulo 40487 is none modulo its square.
    assert_eq!(primitive_root(&40_487u64.pow(3).into(), factoriser).unwrap(), Some(10.into()));
}

#[test]
fn the_jacobi_symbol_is_a_product_of_eulers_criteria() {
    let (mut rng, budget) = (fastrand::Rng::with_seed(11), Budget::default());
    for bits in [2, 3, 5, 31, 32, 63, 64, 100] {
        let primes = [random_prime(&mut rng, bits), random_prime(&mut rng, bits + 1)];
        for a in (0..40).map(|size| random(&mut rng, 1 + 6 * size) - 20) {
            let euler = |p: &BigInt| i8::try_from((BigInt::modpow(&a, &(p >> 1), p) + 1) % p).unwrap() - 1;
            assert_eq!(
                jacobi(&a, &primes.iter().product(), &budget).unwrap(),
                primes.iter().map(euler).product::<i8>()
            );
        }
    }
}

#[test]
fn congruences_are_solved_or_two_of_them_conflict() {
    let (mut rng, budget) = (fastrand::Rng::with_seed(12), Budget::default());
    for _ in 0..400 {
        let system: Vec<(i64, i64)> = (0..rng.usize(..5)).map(|_| (rng.i64(-30..30), rng.i64(1..13))).collect();
        let period = system.iter().fold(1, |period, (_, m)| period.lcm(m));
        let least = (0..period).find(|x| system.iter().all(|(a, m)| (x - a) % m == 0));
        let system: Vec<_> = system.into_iter().map(|(a, m)| (a.into(), m.into())).collect();
        assert_eq!(chinese(&system, &budget).unwrap(), least.map(|x| (x.into(), period.into())));
        if least.is_none() {
            let [(a, m), (b, n)] = conflict(&system, &budget).unwrap();
            assert!(!(a - b).is_multiple_of(&m.gcd(n)));
        }
    }
}
