//! A comparison multiplied out, as a polynomial in the parts of it that are not arithmetic.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::math::Budget;
use crate::search::nest::{Nest, Unknowns, builtin_call};
use crate::search::trees::as_comparison;
use crate::syntax::ast::{BinaryOp, CompareOp, Expr, ExprKind, UnaryOp};
use crate::syntax::unparse;
use crate::value::{Outcome, Value, ops};
use crate::vm::Vm;

const MOST_TERMS: usize = 200;
const HIGHEST_DEGREE: usize = 64;
const MOST_BITS: u64 = 1 << 14;

/// The numbers of atoms, ascending, each as often as its power.
pub type Monomial = Vec<usize>;

#[derive(Clone, Default, PartialEq)]
pub struct Terms(pub BTreeMap<Monomial, BigInt>);

impl Terms {
    pub fn constant(n: BigInt) -> Terms {
        let mut terms = Terms::default();
        terms.add_term(Vec::new(), n);
        terms
    }

    pub fn add_term(&mut self, monomial: Monomial, coefficient: BigInt) {
        let sum = self.0.remove(&monomial).unwrap_or_default() + coefficient;
        self.0.extend((!sum.is_zero()).then_some((monomial, sum)));
    }

    pub fn coefficient(&self, monomial: &Monomial) -> BigInt {
        self.0.get(monomial).cloned().unwrap_or_default()
    }

    pub fn as_constant(&self) -> Option<BigInt> {
        self.0.keys().all(Vec::is_empty).then(|| self.coefficient(&Vec::new()))
    }

    /// `self + factor·other`
    pub fn plus(mut self, factor: &BigInt, other: &Terms) -> Terms {
        other.0.iter().for_each(|(monomial, coefficient)| self.add_term(monomial.clone(), factor * coefficient));
        self
    }

    /// `None` if it grows too large to be of use.
    fn times(&self, other: &Terms) -> Option<Terms> {
        let mut product = Terms::default();
        for ((a, m), (b, n)) in self.0.iter().flat_map(|left| other.0.iter().map(move |right| (left, right))) {
            if a.len() + b.len() > HIGHEST_DEGREE || m.bits() + n.bits() > MOST_BITS || product.0.len() > MOST_TERMS {
                return None;
            }
            let mut monomial = [&a[..], b].concat();
            monomial.sort_unstable();
            product.add_term(monomial, m * n);
        }
        Some(product)
    }

    fn power(&self, exponent: u32) -> Option<Terms> {
        let root = if exponent < 2 { Terms::constant(BigInt::one()) } else { self.power(exponent / 2)? };
        if exponent % 2 == 1 { root.times(&root)?.times(self) } else { root.times(&root) }
    }
}

/// Terms that are ready to be evaluated.
pub struct Formula(pub Vec<(Value, Monomial)>);

impl Formula {
    pub fn new(terms: &Terms) -> Formula {
        Formula(terms.0.iter().map(|(monomial, coefficient)| (coefficient.clone().into(), monomial.clone())).collect())
    }

    pub fn value(&self, atoms: &[Value], budget: &Budget) -> Outcome {
        let small = |value: &Value| if let Value::Int(n) = value { Some(*n) } else { None };
        let in_words = self.0.iter().try_fold(0i64, |sum, (coefficient, monomial)| {
            sum.checked_add(monomial.iter().try_fold(small(coefficient)?, |n, &at| n.checked_mul(small(&atoms[at])?))?)
        });
        if let Some(sum) = in_words {
            return Ok(Value::Int(sum));
        }
        self.0.iter().try_fold(Value::Int(0), |sum, (coefficient, monomial)| {
            let term = monomial.iter().try_fold(coefficient.clone(), |n, &at| ops::multiply(&n, &atoms[at], budget))?;
            ops::add(&sum, &term, budget)
        })
    }
}

/// An unknown, or a part such as `η(x)` or `2^y` that is taken as it is.
pub struct Atom {
    pub expr: Expr,
    pub unknowns: Unknowns,
    text: String,
}

/// `terms op 0`, which holds wherever the comparison does, provided that the atoms are rational.
pub struct Relation {
    pub atoms: Vec<Atom>,
    pub terms: Terms,
    pub op: CompareOp,
    /// Whether the comparison also holds wherever this does, because no divisor can be zero.
    pub is_equivalent: bool,
    /// The `m` and `r` of a congruence, which is `mod(terms, m) = r` instead.
    modulo: Option<[Terms; 2]>,
}

impl Relation {
    pub fn new(test: &Expr, nest: &Nest, vm: &mut Vm) -> Option<Relation> {
        let (left, op, right) = as_comparison(test)?;
        let mut expansion = Expansion { nest, atoms: Vec::new(), divisors: Vec::new() };
        let (left, right) = (expansion.ratio(left)?, expansion.ratio(right)?);
        let terms = left.plus(-1, &right)?.above;
        let divisors: Vec<_> = expansion.divisors.iter().map(|divisor| nest.bounds(divisor, vm)).collect();
        let is_equivalent = divisors.iter().all(|bounds| bounds.is_some_and(|it| it.truth() == Some(true)));
        let keeps_sign = divisors.iter().all(|bounds| bounds.is_some_and(|it| it.low > 0.0));
        let has_no_side = matches!(op, CompareOp::Equal | CompareOp::NotEqual);
        (has_no_side || keeps_sign).then_some(Relation {
            atoms: expansion.atoms,
            terms,
            op,
            is_equivalent,
            modulo: None,
        })
    }

    pub fn congruence(test: &Expr, nest: &Nest) -> Option<Relation> {
        let (left, CompareOp::Equal, right) = as_comparison(test)? else { return None };
        let (dividend, modulus, remainder) = [(left, right), (right, left)].into_iter().find_map(|(call, other)| {
            let ("mod", [dividend, modulus]) = builtin_call(&nest.scope, call)? else { return None };
            Some((dividend, modulus, other))
        })?;
        let mut expansion = Expansion { nest, atoms: Vec::new(), divisors: Vec::new() };
        let [terms, modulus, remainder] =
            [dividend, modulus, remainder].map(|part| expansion.ratio(part)?.into_whole());
        let (terms, modulo, op) = (terms?, Some([modulus?, remainder?]), CompareOp::Equal);
        expansion.divisors.is_empty().then_some(Relation {
            atoms: expansion.atoms,
            terms,
            op,
            is_equivalent: true,
            modulo,
        })
    }

    pub fn is_congruence(&self) -> bool {
        self.modulo.is_some()
    }

    /// Those of a congruence, unless they mention `unknowns`.
    pub fn modulus_and_remainder(&self, unknowns: Unknowns) -> Option<[Terms; 2]> {
        let [modulus, remainder] = self.modulo.as_ref()?.each_ref().map(|terms| {
            let mut collected = self.collect(terms, unknowns);
            Some(collected.remove(&Vec::new()).unwrap_or_default()).filter(|_| collected.is_empty())
        });
        Some([modulus?, remainder?])
    }

    /// Whether each atom that mentions one of `unknowns` is just that unknown.
    pub fn is_polynomial_in(&self, unknowns: Unknowns) -> bool {
        self.atoms.iter().all(|atom| atom.unknowns & unknowns == 0 || atom.expr.as_name().is_some())
    }

    /// The atoms that mention one of `unknowns`, or those that mention none.
    pub fn side(&self, unknowns: Unknowns, is_inside: bool) -> impl Iterator<Item = &Atom> {
        self.atoms.iter().filter(move |atom| (atom.unknowns & unknowns != 0) == is_inside)
    }

    /// For each monomial in the atoms that mention `unknowns`, what it is multiplied by. The atoms of either
    /// [`Relation::side`] are numbered among themselves.
    pub fn collected(&self, unknowns: Unknowns) -> BTreeMap<Monomial, Terms> {
        self.collect(&self.terms, unknowns)
    }

    fn collect(&self, terms: &Terms, unknowns: Unknowns) -> BTreeMap<Monomial, Terms> {
        let is_inside = |at: usize| self.atoms[at].unknowns & unknowns != 0;
        let renumbered = |at: usize| (0..at).filter(|&earlier| is_inside(earlier) == is_inside(at)).count();
        let mut collected = BTreeMap::<Monomial, Terms>::new();
        for (monomial, coefficient) in &terms.0 {
            let part = |side| monomial.iter().filter(|&&at| is_inside(at) == side).map(|&at| renumbered(at)).collect();
            collected.entry(part(true)).or_default().add_term(part(false), coefficient.clone());
        }
        collected
    }
}

struct Ratio {
    above: Terms,
    /// Positive where every divisor is.
    below: Terms,
}

impl Ratio {
    fn whole(above: Terms) -> Ratio {
        Ratio { above, below: Terms::constant(BigInt::one()) }
    }

    fn plus(self, sign: i32, other: &Ratio) -> Option<Ratio> {
        if self.below == other.below {
            return Some(Ratio { above: self.above.plus(&sign.into(), &other.above), below: self.below })
                .filter(|sum| sum.above.0.len() <= MOST_TERMS);
        }
        let above = self.above.times(&other.below)?.plus(&sign.into(), &other.above.times(&self.below)?);
        Some(Ratio { above, below: self.below.times(&other.below)? })
    }

    fn times(&self, other: &Ratio) -> Option<Ratio> {
        Some(Ratio { above: self.above.times(&other.above)?, below: self.below.times(&other.below)? })
    }

    fn into_whole(self) -> Option<Terms> {
        self.below.as_constant()?.is_one().then_some(self.above)
    }
}

struct Expansion<'a> {
    nest: &'a Nest,
    atoms: Vec<Atom>,
    divisors: Vec<&'a Expr>,
}

impl<'a> Expansion<'a> {
    fn ratio(&mut self, expr: &'a Expr) -> Option<Ratio> {
        let expr = expr.bare();
        if let Some(value) = self.nest.constant(expr) {
            let fraction = value.as_fraction()?;
            let [above, below] = [fraction.numer(), fraction.denom()].map(|n| Terms::constant(n.into_owned()));
            return Some(Ratio { above, below });
        }
        match &expr.kind {
            ExprKind::Unary(UnaryOp::Negate, a) => Ratio::whole(Terms::default()).plus(-1, &self.ratio(a)?),
            ExprKind::Binary(BinaryOp::Add, a, b) => self.ratio(a)?.plus(1, &self.ratio(b)?),
            ExprKind::Binary(BinaryOp::Subtract, a, b) => self.ratio(a)?.plus(-1, &self.ratio(b)?),
            ExprKind::Binary(BinaryOp::Multiply | BinaryOp::Juxtapose, a, b) => self.ratio(a)?.times(&self.ratio(b)?),
            ExprKind::Binary(BinaryOp::Divide, a, b) => self.ratio(a)?.times(&self.reciprocal(b)?),
            ExprKind::Binary(BinaryOp::Power, base, exponent) => {
                let (atoms, divisors) = (self.atoms.len(), self.divisors.len());
                self.power(base, exponent).or_else(|| {
                    self.atoms.truncate(atoms);
                    self.divisors.truncate(divisors);
                    Some(self.atom(expr))
                })
            }
            _ => Some(self.atom(expr)),
        }
    }

    fn power(&mut self, base: &'a Expr, exponent: &'a Expr) -> Option<Ratio> {
        let exponent = self.ratio(exponent)?.into_whole()?.as_constant()?.to_i32()?;
        let base = if exponent < 0 { self.reciprocal(base)? } else { self.ratio(base)? };
        let exponent = exponent.unsigned_abs();
        Some(Ratio { above: base.above.power(exponent)?, below: base.below.power(exponent)? })
    }

    fn reciprocal(&mut self, divisor: &'a Expr) -> Option<Ratio> {
        let Ratio { above, below } = self.ratio(divisor)?;
        match above.as_constant() {
            Some(n) if n.is_zero() => return None,
            Some(n) if below.as_constant().is_some() => {
                return Some(Ratio {
                    above: Terms::default().plus(&n.signum(), &below),
                    below: Terms::constant(n.abs()),
                });
            }
            _ => self.divisors.push(divisor),
        }
        Some(Ratio { above: below, below: above })
    }

    fn atom(&mut self, expr: &Expr) -> Ratio {
        let text = unparse(expr);
        let at = self.atoms.iter().position(|atom| atom.text == text).unwrap_or_else(|| {
            self.atoms.push(Atom { expr: expr.clone(), unknowns: self.nest.unknowns_in(expr), text });
            self.atoms.len() - 1
        });
        Ratio::whole(Terms([(vec![at], BigInt::one())].into()))
    }
}
