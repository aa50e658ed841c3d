//! Valuations and signs of given elements. Every place is computed on its own, so the product
//! formulas are a test of the result.

use crate::arithmetic::factor::factor;
use crate::arithmetic::ring::{Ring, WordRing, with_adic_ring, with_ring};
use crate::arithmetic::sorting;
use crate::arithmetic::{Int, Matrix};
use crate::context::Context;
use crate::linear::bareiss;
use crate::local::{self, Completion, Logarithm, is_negative, lift_idempotent, working_digits};
use crate::order::{Order, Quotient, apply};
use crate::polynomial::{Polynomial, PreciseRoots};
use crate::precision::MAX_DIGITS;
use crate::primes::algebra::{Component, decompose};
use crate::primes::valuation::{divider, valuation};
use crate::{ElementData, Error, FiniteValue, Place, Stage, engine};
use malachite::base::num::arithmetic::traits::{Lcm, Pow};
use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural, Rational};

/// A nonzero element, as an integer of the field over a positive integer.
struct Fraction {
    numerator: Vec<Int>,
    denominator: Int,
    /// The norm of the numerator.
    norm: Int,
}

pub(crate) fn element_data(
    coefficients: &[Integer],
    elements: &[Vec<Rational>],
    digits: u32,
    context: &mut Context,
) -> Result<Vec<ElementData>, Error> {
    if digits > MAX_DIGITS {
        return Err(Error::TooLarge(
            "logarithmic valuations are given to at most 16384 digits",
        ));
    }
    let (polynomial, order) = engine::maximal_order(coefficients, context)?;
    context.enter(Stage::LocalData)?;
    let ell = context.options.ell;
    let mut places = Vec::new();
    for component in decompose(&order, &WordRing::field(ell), context)? {
        places.push((local::place(&order, ell, &component, context)?.0, component));
    }
    sorting::sort_by_key(&mut places, |(place, _)| *place);
    let mut roots = PreciseRoots::new(&polynomial, context)?;
    let mut data = Vec::with_capacity(elements.len());
    for element in elements {
        let x = Fraction::new(&polynomial, &order, element, context)?;
        let above_ell = places
            .iter()
            .map(|(place, component)| {
                Ok((
                    *place,
                    x.above_ell(&order, place, component, digits, context)?,
                ))
            })
            .collect::<Result<_, Error>>()?;
        data.push(ElementData {
            real_signs: x.real_signs(&order, &mut roots, context)?,
            above_ell,
            elsewhere: x.elsewhere(&order, context)?,
        });
    }
    Ok(data)
}

impl Fraction {
    fn new(
        polynomial: &Polynomial,
        order: &Order,
        element: &[Rational],
        context: &Context,
    ) -> Result<Self, Error> {
        // Horner's rule in the integer a x, where a is the leading coefficient.
        let common = element
            .iter()
            .fold(Natural::ONE, |lcm, c| lcm.lcm(c.denominator_ref()));
        let generator = order.multiplication_matrix(&order.generator);
        let mut numerator = vec![Int::ZERO; order.degree];
        let mut scale = Int::ONE;
        for c in element.iter().rev() {
            context.check()?;
            scale = &scale * polynomial.leading();
            numerator = apply(&numerator, &generator);
            let whole = Integer::from_sign_and_abs(
                *c >= 0,
                c.numerator_ref() * (&common / c.denominator_ref()),
            );
            numerator[0].add_mul(&whole.into(), &scale);
        }
        if numerator.iter().all(Int::is_zero) {
            return Err(Error::ZeroElement);
        }
        let denominator = &scale * &common.into();
        let content = numerator
            .iter()
            .fold(denominator.clone(), |gcd, x| gcd.gcd(x));
        let numerator: Vec<Int> = numerator.iter().map(|x| x.div_exact(&content)).collect();
        let norm = bareiss::minors(order.multiplication_matrix(&numerator), context)?
            .pop()
            .ok_or(Error::ZeroElement)?;
        Ok(Self {
            numerator,
            denominator: denominator.div_exact(&content),
            norm,
        })
    }

    fn real_signs(
        &self,
        order: &Order,
        roots: &mut PreciseRoots,
        context: &mut Context,
    ) -> Result<Vec<i8>, Error> {
        let mut polynomial = Matrix::empty(1, order.degree);
        polynomial.push_row(order.numerator(&self.numerator));
        let mut scale = 32;
        // No conjugate is zero, so some scale lifts each above the error of 2.
        loop {
            let values = roots.values(&polynomial, scale, context)?;
            let real = values[0][..roots.real].iter().map(|value| &value.real);
            if real.clone().all(|value| value.significant_bits() > 2) {
                return Ok(real.map(|value| if *value < 0 { -1 } else { 1 }).collect());
            }
            scale *= 2;
        }
    }

    /// The usual valuation at one place, with the logarithmic one set to it and no sign yet.
    fn value_at<R: Ring>(
        &self,
        order: &Order,
        field: &R,
        component: &Component<R::Element>,
    ) -> FiniteValue {
        let p = field.prime();
        let divider = divider(order, field, component.forms.clone());
        let most = self.norm.valuation(&p) / component.degree();
        let upper = with_ring!(&p, most + 1, |ring| valuation(
            ring,
            &divider.map(|entry| ring.reduce(entry)),
            ring.reduce_all(&self.numerator)
        ));
        let valuation = i64::from(upper)
            - i64::from(component.ramification) * i64::from(self.denominator.valuation(&p));
        FiniteValue {
            prime: p.magnitude(),
            ramification_index: component.ramification,
            residue_degree: component.degree(),
            valuation,
            logarithmic_valuation: valuation.into(),
            sign: None,
        }
    }

    fn above_ell(
        &self,
        order: &Order,
        place: &Place,
        component: &Component<u64>,
        digits: u32,
        context: &Context,
    ) -> Result<FiniteValue, Error> {
        let ell = context.options.ell;
        let mut value = self.value_at(order, &WordRing::field(ell), component);
        let norm_loss = self
            .norm
            .valuation(&ell.into())
            .max(self.denominator.valuation(&ell.into()) * component.local_degree());
        with_adic_ring!(
            ell,
            working_digits(ell, digits + place.degree_valuation + norm_loss),
            |ring| {
                let quotient = Quotient::new(order, ring);
                let idempotent =
                    lift_idempotent(&quotient, ring.words(&component.idempotent), context)?;
                let completion = Completion::new(&quotient, &idempotent);
                let upper = completion.unit_norm(&ring.reduce_all(&self.numerator), norm_loss)?;
                let lower = completion.unit_norm(&[ring.reduce(&self.denominator)], norm_loss)?;
                let logarithm = Logarithm::new(ring, ell);
                let scaled = ring.shift_down(
                    &ring.sub(
                        &logarithm.of(&lower, context)?,
                        &logarithm.of(&upper, context)?,
                    ),
                    place.degree_valuation,
                );
                value.logarithmic_valuation =
                    (ring.lift(&scaled).magnitude() % Natural::from(ell).pow(digits.into())).into();
                value.sign = (ell == 2).then(|| {
                    if is_negative(ring, &upper) == is_negative(ring, &lower) {
                        1
                    } else {
                        -1
                    }
                });
            }
        );
        Ok(value)
    }

    fn elsewhere(&self, order: &Order, context: &mut Context) -> Result<Vec<FiniteValue>, Error> {
        let ell = context.options.ell;
        context.enter(Stage::Factoring)?;
        let mut primes = factor(&self.norm.magnitude(), context)?;
        primes.extend(factor(&self.denominator.magnitude(), context)?);
        context.enter(Stage::LocalData)?;
        sorting::sort_by(&mut primes, Ord::cmp);
        primes.dedup_by(|a, b| a.0 == b.0);
        let mut values = Vec::new();
        for (prime, _) in primes.into_iter().filter(|(prime, _)| *prime != ell) {
            with_ring!(&prime.into(), 1, |field| {
                values.extend(
                    decompose(order, field, context)?
                        .iter()
                        .map(|component| self.value_at(order, field, component)),
                );
            });
        }
        values.retain(|value| value.valuation != 0);
        for value in values.iter_mut().filter(|_| ell == 2) {
            let negative = &value.prime % Natural::from(4u32) == 3u32
                && value.residue_degree % 2 == 1
                && value.valuation % 2 != 0;
            value.sign = Some(if negative { -1 } else { 1 });
        }
        sorting::sort_by(&mut values, Ord::cmp);
        Ok(values)
    }
}
