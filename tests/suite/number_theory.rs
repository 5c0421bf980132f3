//! Tests of number_theory.
