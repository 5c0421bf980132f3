//! Tests of mathcad.
