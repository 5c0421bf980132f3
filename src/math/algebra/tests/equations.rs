use fastrand::Rng;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::{integers, random_row};
use crate::math::Budget;
use crate::math::algebra::integer::{Conic, Linear, Orbits, pell, solve_linear};
use crate::math::algebra::matrix::{Matrix, dot, hermite};
use crate::math::algebra::{Points, conic_points, linear_points};
use crate::math::number_theory::Factoriser;

fn listed(mut points: Points) -> Matrix {
    let budget = Budget::default();
    std::iter::from_fn(|| points.next(&budget).unwrap()).collect()
}

/// Every point of a box that passes a test, in lexicographic order.
fn brute_force(sides: &[(i64, i64)], holds: impl Fn(&[i64]) -> bool) -> Matrix {
    let (mut point, mut found): (Vec<i64>, _) = (sides.iter().map(|side| side.0).collect(), Vec::new());
    loop {
        found.extend(holds(&point).then(|| integers(&point)));
        let Some(at) = (0..sides.len()).rfind(|&at| point[at] < sides[at].1) else { return found };
        point[at] += 1;
        (at + 1..sides.len()).for_each(|later| point[later] = sides[later].0);
    }
}

fn conic_at([a, b, c, d, e, f]: [i64; 6], p: &[i64]) -> i64 {
    (a * p[0] + b * p[1] + d) * p[0] + (c * p[1] + e) * p[1] + f
}

/// Plain conics, line pairs and their shifts, and parabolas; most pass through a small point.
fn random_conic(random: &mut Rng) -> [i64; 6] {
    let [p, q, r, s, t, u] = [(); 6].map(|()| random.i64(-4..=4));
    let mut conic = match random.u8(..6) {
        0 => [p * s, p * t + q * s, q * t, p * u + r * s, q * u + r * t, r * u],
        1 => [r * p * p, 2 * r * p * q, r * q * q, s * 3, t * 4, u],
        2 => [r * p * p, 2 * r * p * q, r * q * q, s * p, s * q, u],
        3 => [p, 0, q * r * r, 0, 0, 4 * u * s * t],
        4 => [p * u, q * u, r * u, s, t, 0],
        _ => [(); 6].map(|()| random.i64(-9..=9)),
    };
    if random.bool() {
        conic[5] -= conic_at(conic, &random_row(random, 2, 8));
    }
    conic
}

fn in_square(conic: [i64; 6], reach: &BigInt) -> Matrix {
    let side = -reach..=reach.clone();
    listed(conic_points(&conic.map(BigInt::from), &[side.clone(), side], &Budget::default()).unwrap())
}

#[test]
fn conics_in_a_box_match_brute_force() {
    let (mut random, budget) = (Rng::with_seed(1), &Budget::default());
    for _ in 0..2000 {
        let (conic, sides) = (random_conic(&mut random), [(); 2].map(|()| (random.i64(-30..5), random.i64(5..30))));
        let expected = brute_force(&sides, |point| conic_at(conic, point) == 0);
        let points =
            || conic_points(&conic.map(BigInt::from), &sides.map(|(a, b)| a.into()..=b.into()), budget).unwrap();
        assert_eq!(listed(points()), expected, "{conic:?} in {sides:?}");
        assert_eq!(points().count(budget).unwrap(), expected.len().into(), "{conic:?} in {sides:?}");
    }
}

#[test]
fn negating_a_conic_or_swapping_its_unknowns_changes_nothing() {
    let (mut random, reach) = (Rng::with_seed(2), &BigInt::from(60));
    for _ in 0..250 {
        let conic @ [a, b, c, d, e, f] = random_conic(&mut random);
        let mut swapped = in_square([c, b, a, e, d, f], reach);
        swapped.iter_mut().for_each(|point| point.reverse());
        swapped.sort();
        assert_eq!(in_square(conic, reach), swapped, "{conic:?}");
        assert_eq!(in_square(conic.map(|n| -n), reach), swapped, "{conic:?}");
    }
}

/// The members of every family for `|n| ≤ 30`, as far as they are within reach.
fn members(orbits: &Orbits, reach: &BigInt) -> Matrix {
    let (Orbits { discriminant, unit: [t, u], centre, scale, seeds }, mut found) = (orbits, Vec::new());
    for ([p, q], direction) in seeds.iter().flat_map(|seed| [(seed, 1), (seed, -1)]) {
        let (mut p, mut q, u) = (p.clone(), q.clone(), u * direction);
        for n in 0..=30 {
            let point: Vec<_> = (0..2).map(|k| (&centre[k] + &p[k]).div_rem(scale)).collect();
            assert!(point.iter().all(|(_, rest)| rest.is_zero()));
            if point.iter().any(|(part, _)| part.abs() > *reach) {
                break;
            }
            found.extend((n > 0 || direction > 0).then(|| point.into_iter().map(|(part, _)| part).collect()));
            (p, q) =
                (0..2).map(|k| ((t * &p[k] + &u * &q[k]) / 2, (t * &q[k] + &u * discriminant * &p[k]) / 2)).unzip();
        }
    }
    found.sort();
    found
}

#[test]
fn the_families_of_a_hyperbola_hold_each_of_its_points_once() {
    let (mut random, budget, reach) = (Rng::with_seed(3), &Budget::default(), &BigInt::from(10).pow(9));
    let mut with_families = 0;
    for _ in 0..800 {
        let small = random_conic(&mut random);
        let conic = Conic(small.map(BigInt::from));
        if !conic.discriminant().is_positive() || conic.discriminant().sqrt().pow(2) == conic.discriminant() {
            continue;
        }
        let (found, expected) = (conic.solve(None, &mut Factoriser::new(budget)).unwrap(), in_square(small, reach));
        with_families += usize::from(found.orbits.is_some());
        assert_eq!(found.orbits.map_or(found.points, |orbits| members(&orbits, reach)), expected, "{small:?}");
    }
    assert!(with_families > 60);
}

#[test]
fn an_obstacle_is_named_only_where_there_is_no_solution() {
    let (mut random, budget, mut named) = (Rng::with_seed(4), &Budget::default(), 0);
    for small in (0..150).map(|_| random_conic(&mut random)).filter(|conic| conic[..3] != [0; 3]) {
        if Conic(small.map(BigInt::from)).obstacle(budget).unwrap().is_some() {
            assert_eq!(in_square(small, &1000.into()), Matrix::new(), "{small:?}");
            named += 1;
        }
    }
    assert!(named > 15);
}

#[test]
fn pell_gives_the_least_solution() {
    let budget = &Budget::default();
    for d in (2..300i64).filter(|d| d.isqrt().pow(2) != *d) {
        let [x, y] = pell(&d.into(), budget).unwrap();
        assert!((&x * &x - &y * &y * d).is_one() && y.is_positive());
        let smaller = conic_points(&[1, 0, -d, 0, 0, -1].map(BigInt::from), &[1.into()..=x, 1.into()..=y], budget);
        assert!(smaller.unwrap().count(budget).unwrap().is_one(), "{d}");
    }
    // Fermat's challenge to Frénicle
    assert_eq!(pell(&61.into(), budget).unwrap(), [1_766_319_049, 226_153_980].map(BigInt::from));
    let n = BigInt::from(10).pow(40);
    assert_eq!(pell(&(&n * &n + 1), budget).unwrap(), [&n * &n * 2 + 1, n * 2]);
}

fn linear_at(row: &[i64], point: &[i64]) -> i64 {
    row.iter().zip(point).map(|(a, x)| a * x).sum::<i64>() + row[point.len()]
}

#[test]
fn linear_systems_in_a_box_match_brute_force() {
    let (mut random, budget) = (Rng::with_seed(5), &Budget::default());
    for round in 0..1200 {
        let (unknowns, reach) = if round < 2 { (5, 5) } else { (random.usize(1..=4), random.i64(1..5)) };
        let rows = if round < 2 { round } else { random.usize(1..=2) };
        let system: Vec<_> = (0..rows).map(|_| random_row(&mut random, unknowns + 1, 5)).collect();
        let sides: Vec<_> = (0..unknowns).map(|_| (random.i64(-1..2) - reach, reach - random.i64(0..2))).collect();
        let expected = brute_force(&sides, |point| system.iter().all(|row| linear_at(row, point) == 0));
        let ranges: Vec<_> = sides.iter().map(|&(low, high)| low.into()..=high.into()).collect();
        let sign = if random.bool() { 1 } else { -1 };
        let rows: Matrix = system.iter().map(|row| row.iter().map(|n| (n * sign).into()).collect()).collect();
        let points = || linear_points(&rows, &ranges, budget).unwrap();
        assert_eq!(listed(points()), expected, "{system:?} in {sides:?}");
        assert_eq!(points().count(budget).unwrap(), expected.len().into(), "{system:?} in {sides:?}");
    }
}

#[test]
fn a_huge_box_costs_only_its_solutions() {
    let (budget, n) = (&Budget::default(), BigInt::from(10).pow(30));
    let sides = vec![BigInt::ZERO..=n.clone(); 3];
    let plane = || linear_points(&[vec![1.into(), 1.into(), 1.into(), -&n]], &sides, budget).unwrap();
    assert_eq!(plane().count(budget).unwrap(), (&n + 1) * (&n + 2) / 2);
    assert_eq!(plane().next(budget).unwrap(), Some(vec![0.into(), 0.into(), n.clone()]));
    let (steep, known) = ([2u8, 3, 7].map(|base| BigInt::from(base).pow(300) % n.pow(2)), [&n / 3, &n / 5, &n / 11]);
    let equation = [&steep[..], &[-dot(&steep, &known, budget).unwrap()]].concat();
    assert!(listed(linear_points(&[equation], &sides, budget).unwrap()).contains(&known.to_vec()));
}

#[test]
fn families_of_congruences_hold_exactly_the_solutions() {
    let (mut random, budget) = (Rng::with_seed(6), &Budget::default());
    for _ in 0..1000 {
        let unknowns = random.usize(1..=3);
        let draw = |_| (random_row(&mut random, unknowns + 1, 6), random.i64(0..3).min(1) * random.i64(2..9));
        let system: Vec<_> = (0..2).map(draw).collect();
        let linear = |(row, modulus): &(Vec<i64>, i64)| Linear {
            modulus: (*modulus).into(),
            ..Linear::equation(integers(&row[..unknowns]), row[unknowns].into())
        };
        let equations: Vec<_> = system.iter().map(linear).collect();
        let holds = |point: &[i64]| system.iter().all(|(row, m)| Integer::is_multiple_of(&linear_at(row, point), m));
        let expected = brute_force(&vec![(-4, 4); unknowns], holds);
        let Ok(found) = solve_linear(&equations, unknowns, budget).unwrap() else {
            assert_eq!(expected, Matrix::new(), "{system:?}");
            continue;
        };
        for Linear { coefficients, constant, modulus } in &equations {
            assert!((dot(coefficients, &found.origin, budget).unwrap() + constant).is_multiple_of(modulus));
            assert!(found.basis.iter().all(|step| dot(coefficients, step, budget).unwrap().is_multiple_of(modulus)));
        }
        let offsets =
            expected.iter().map(|point| point.iter().zip(&found.origin).map(|(x, start)| x - start).collect());
        let lattice = hermite(found.basis.clone(), budget).unwrap();
        assert_eq!(hermite(found.basis.iter().cloned().chain(offsets).collect(), budget).unwrap(), lattice);
        assert_eq!(lattice.len(), found.basis.len());
    }
}
