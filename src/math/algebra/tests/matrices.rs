use fastrand::Rng;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::random_matrix;
use crate::math::Budget;
use crate::math::algebra::Polynomial;
use crate::math::algebra::matrix::*;
use crate::math::algebra::modular::Field;

/// Of any rank, and often with common factors.
fn awkward_matrix(random: &mut Rng, most: usize) -> Matrix {
    let [rows, inner, cols] = [(); 3].map(|()| random.usize(1..=most));
    let (left, right) = (random_matrix(random, rows, inner, 3), random_matrix(random, inner, cols, 2));
    product(&left, &right, &Budget::default()).unwrap()
}

#[test]
fn smith_transforms_are_unimodular_and_give_the_diagonal() {
    let (mut random, budget) = (Rng::with_seed(1), &Budget::default());
    for round in 0..600 {
        let a = awkward_matrix(&mut random, if round < 20 { 14 } else { 5 });
        let Smith { left, divisors, right } = smith(&a, budget).unwrap();
        let middle = product(&product(&left, &a, budget).unwrap(), &transposed(&right), budget).unwrap();
        for (i, row) in middle.iter().enumerate() {
            for (j, entry) in row.iter().enumerate() {
                assert_eq!(*entry, divisors.get(i).filter(|_| i == j).cloned().unwrap_or_default(), "{a:?}");
            }
        }
        assert!(divisors.iter().all(Signed::is_positive) && divisors.windows(2).all(|d| d[1].is_multiple_of(&d[0])));
        assert!([left, right].iter().all(|side| determinant(side, budget).unwrap().abs().is_one()), "{a:?}");
        assert_eq!(rank(&a, budget).unwrap(), divisors.len());
    }
}

#[test]
fn smith_transforms_stay_near_the_size_of_the_determinant() {
    let (mut random, budget) = (Rng::with_seed(2), &Budget::default());
    for _ in 0..10 {
        let a = random_matrix(&mut random, 15, 15, 100);
        let Smith { left, right, .. } = smith(&a, budget).unwrap();
        let longest = left.iter().chain(&right).flatten().map(BigInt::bits).max().unwrap();
        assert!(longest <= determinant(&a, budget).unwrap().bits() + 20);
    }
}

#[test]
fn the_hermite_form_is_reduced_and_ignores_row_operations() {
    let (mut random, budget) = (Rng::with_seed(3), &Budget::default());
    for _ in 0..300 {
        let mut a = awkward_matrix(&mut random, 6);
        let form = hermite(a.clone(), budget).unwrap();
        for (at, row) in form.iter().enumerate() {
            let col = leading_place(row).unwrap();
            assert!(form[..at].iter().all(|above| !above[col].is_negative() && above[col] < row[col]));
            assert!(form[at + 1..].iter().all(|below| leading_place(below) > Some(col)) && row[col].is_positive());
        }
        random.shuffle(&mut a);
        let (first, others) = a.split_first_mut().unwrap();
        others.iter().for_each(|row| add_multiple(first, row, &random.i64(-5..5).into(), budget).unwrap());
        assert_eq!(hermite(a, budget).unwrap(), form);
    }
}

#[test]
fn the_echelon_form_spans_the_rows() {
    let (mut random, budget) = (Rng::with_seed(4), &Budget::default());
    let unlucky = BigInt::from(Field::large().next().unwrap().prime);
    for round in 0..80 {
        let mut a = awkward_matrix(&mut random, 20);
        if round % 2 == 0 {
            a.iter_mut().for_each(|row| row[0] *= &unlucky);
        }
        let Echelon { numerators, denominator } = echelon(&a, budget).unwrap();
        let pivots: Vec<usize> = numerators.iter().map(|row| leading_place(row).unwrap()).collect();
        assert!(pivots.is_sorted() && pivots.len() == hermite(a.clone(), budget).unwrap().len());
        for row in &a {
            let mut rest: Vec<BigInt> = row.iter().map(|entry| -entry * &denominator).collect();
            numerators.iter().zip(&pivots).for_each(|(r, &col)| add_multiple(&mut rest, r, &row[col], budget).unwrap());
            assert!(rest.iter().all(Zero::is_zero));
        }
    }
}

#[test]
fn a_vandermonde_determinant_is_the_product_of_differences() {
    for size in 1..16u32 {
        let node = |k: u32| BigInt::from(k * k) - 7u8 * BigInt::from(k % 3) - 100 * k;
        let a: Matrix = (0..size).map(|row| (0..size).map(|col| node(row).pow(col)).collect()).collect();
        let expected: BigInt = (0..size).flat_map(|j| (0..j).map(move |i| node(j) - node(i))).product();
        assert_eq!(determinant(&a, &Budget::default()).unwrap(), expected);
    }
}

#[test]
fn the_characteristic_polynomial_takes_the_values_of_the_determinant() {
    let (mut random, budget) = (Rng::with_seed(5), &Budget::default());
    for round in 0..60 {
        let (size, x) = (1 + round % 12, BigInt::from(random.i64(-9..9)));
        let mut a = random_matrix(&mut random, size, size, if round % 5 < 3 { 1 } else { 1000 });
        let polynomial = Polynomial::new(characteristic_polynomial(&a, budget).unwrap());
        for (at, row) in a.iter_mut().enumerate() {
            negate(row);
            row[at] += &x;
        }
        assert_eq!(polynomial.at(&x, budget).unwrap(), determinant(&a, budget).unwrap());
    }
}
