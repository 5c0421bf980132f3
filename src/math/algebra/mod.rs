//! Polynomials, exact linear algebra, roots and the solvers of Diophantine equations.
