//! Zassenhaus's Round 2: an order is maximal at p exactly when it is the ring of multipliers of its
//! p-radical.
//!
//! Following Buchmann and Lenstra, a large part of the discriminant is first treated as if it were
//! prime. That either enlarges the order or splits the number, so the index of a badly chosen
//! polynomial need not be factored. Maximality is concluded only at proved primes.

use super::dedekind::{self, Enlargement};
use super::{Order, Quotient, accumulate, apply};
use crate::arithmetic::factor;
use crate::arithmetic::ring::{Ring, WordRing, with_ring};
use crate::arithmetic::{Int, Matrix};
use crate::context::Context;
use crate::linear::{self, Subspace};
use crate::{Error, Stage};
use malachite::Natural;
use malachite::base::num::arithmetic::traits::Gcd;

/// Why a step left the order as it was.
enum Halt {
    /// The order is its radical's ring of multipliers, or nothing was learned about a composite.
    Stable,
    /// The modulus has this proper factor.
    Factor(Int),
    Failed(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// The table is reduced modulo p^2 before the multipliers are sought, from this degree on.
const REDUCED_TABLE_DEGREE: usize = 8;

/// An order on its way to the ring of integers.
struct Maximiser<'a> {
    order: &'a mut Order,
    f: &'a [Int],
    /// Whether Dedekind's criterion may enlarge the order. Then f must be monic.
    defers: bool,
    /// What that has found. Only the order's discriminant and obstruction include these.
    deferred: Vec<Enlargement>,
}

/// Enlarges an order to the ring of integers. If it `defers`, for a monic f, it returns the enlargements
/// that need no table, and applies them only to the discriminant and the obstruction.
pub(super) fn maximise(
    order: &mut Order,
    f: &[Int],
    defers: bool,
    context: &mut Context,
) -> Result<Vec<Enlargement>, Error> {
    let mut state = Maximiser {
        order,
        f,
        defers,
        deferred: Vec::new(),
    };
    if let Int::Small(discriminant) = state.order.discriminant {
        for prime in factor::square_divisors(discriminant.unsigned_abs()) {
            state.enlarge_at(&prime.into(), context)?;
        }
        return Ok(state.deferred);
    }
    let mut rest = state.order.discriminant.magnitude();
    for (prime, _) in factor::remove_small_primes(&mut rest) {
        state.enlarge_at(&prime.into(), context)?;
    }
    let mut pending = vec![rest];
    while let Some(piece) = pending.pop() {
        pending.extend(state.treat(piece, context)?);
    }
    Ok(state.deferred)
}

impl Maximiser<'_> {
    /// Works on a number without small primes, and returns the parts of it that are still in doubt.
    fn treat(&mut self, piece: Natural, context: &mut Context) -> Result<Vec<Natural>, Error> {
        let before = self.order.discriminant.clone();
        let piece = factor::primitive_root(piece.gcd(before.magnitude()), context)?;
        if let Ok(word) = u64::try_from(&piece) {
            for (prime, _) in factor::factor_word(word) {
                self.enlarge_at(&prime.into(), context)?;
            }
            return Ok(Vec::new());
        }
        let mut part = factor::hinted_factor(&piece, context);
        if part.is_none() {
            part = self
                .enlarge_at(&piece.clone().into(), context)?
                .map(|part| part.magnitude());
        }
        if part.is_none() && self.order.discriminant != before {
            return Ok(vec![piece]);
        }
        if part.is_none() {
            context.enter(Stage::Factoring)?;
            part = factor::split(&piece, context)?;
            context.enter(Stage::MaximalOrder)?;
        }
        Ok(part.map_or_else(Vec::new, |part| vec![piece / &part, part]))
    }

    /// Makes the order maximal at a prime. A composite modulus may return a proper factor instead.
    fn enlarge_at(&mut self, modulus: &Int, context: &Context) -> Result<Option<Int>, Error> {
        let order = &mut *self.order;
        let (f, untouched) = (self.f, modulus.gcd(&order.obstruction).is_one());
        if untouched && dedekind::is_plainly_maximal(f, &order.discriminant, modulus) {
            return Ok(None);
        }
        if !(self.defers && untouched) {
            return enlarge_fully(order, modulus, context);
        }
        context.check()?;
        let step = match dedekind::enlargement(modulus, f) {
            Ok(step) if step.numerator.len() == f.len() => return Ok(None),
            Ok(step) => step,
            Err(part) => return Ok(Some(part)),
        };
        let index = (step.numerator.len()..f.len()).fold(Int::ONE, |index, _| &index * modulus);
        let discriminant = order.discriminant.div_exact(&(&index * &index));
        let common = discriminant.gcd(modulus);
        if common == *modulus {
            return enlarge_fully(order, modulus, context);
        }
        if !common.is_one() {
            return Ok(Some(common));
        }
        (order.discriminant, order.obstruction) = (discriminant, &order.obstruction * &index);
        self.deferred.push(step);
        Ok(None)
    }
}

/// Repeats Round 2 until the order is stable, or the modulus shows a proper factor.
fn enlarge_fully(
    order: &mut Order,
    modulus: &Int,
    context: &Context,
) -> Result<Option<Int>, Error> {
    // A large modulus may hide a square factor that it would reveal.
    let square = if matches!(modulus, Int::Big(_)) {
        modulus.clone()
    } else {
        modulus * modulus
    };
    while order.discriminant.divisible_by(&square) {
        match with_ring!(modulus, 1, |ring| enlarge(order, ring, context)) {
            Ok(()) => {}
            Err(Halt::Stable) => break,
            Err(Halt::Factor(part)) => return Ok(Some(part)),
            Err(Halt::Failed(error)) => return Err(error),
        }
    }
    Ok(None)
}

/// The kernel of a matrix, if it is free.
fn kernel<R: Ring>(ring: &R, mut matrix: Matrix<R::Element>) -> Result<Subspace<R::Element>, Halt> {
    let pivots = linear::echelon(ring, &mut matrix);
    let rest = &matrix.entries()[pivots.len() * matrix.columns()..];
    // Modulo a composite, a column of non-units is passed over. The basis would not stay triangular.
    let passed = (pivots.iter().enumerate()).flat_map(|(i, &pivot)| &matrix.row(i)[..pivot]);
    let stray = rest
        .iter()
        .chain(passed)
        .filter(|entry| !ring.is_zero(entry));
    if stray.clone().next().is_none() {
        return Ok(Subspace::kernel_of_echelon(ring, &matrix, &pivots));
    }
    let mut parts = stray.map(|entry| ring.lift(entry).gcd(&ring.prime()));
    Err(parts
        .find(|part| !part.is_one())
        .map_or(Halt::Stable, Halt::Factor))
}

/// The radical modulo p: the kernel of the trace form if p exceeds the degree, else of Frobenius.
fn radical<R: Ring>(
    order: &Order,
    ring: &R,
    context: &Context,
) -> Result<Subspace<R::Element>, Halt> {
    if ring.prime().to_f64() > order.degree as f64 {
        return kernel(
            ring,
            order.trace_form(context)?.map(|entry| ring.reduce(entry)),
        );
    }
    let quotient = Quotient::new(order, ring);
    kernel(
        ring,
        quotient
            .stable_power(quotient.frobenius(context)?)
            .transposed(),
    )
}

/// Replaces the order by the ring of multipliers of its radical J, which is {x : x J in p J} / p.
fn enlarge<R: Ring>(order: &mut Order, ring: &R, context: &Context) -> Result<(), Halt> {
    let (n, p) = (order.degree, ring.prime());
    let radical = radical(order, ring, context)?;
    // J has the basis of these generators and of p w_k for each k that is no pivot.
    let generators = radical.basis.map(|entry| ring.lift(entry));
    // x p lies in p J exactly when x lies in J.
    let mut multipliers = radical.clone();
    let square = WordRing::try_new(&p, 2).filter(|_| n >= REDUCED_TABLE_DEGREE);
    let reduced = square.map(|square| order.table.map(|entry| square.lift(&square.reduce(entry))));
    for generator in generators.iter_rows() {
        context.check()?;
        let mut matrix = Matrix::zero(n, n);
        accumulate(
            matrix.entries_mut(),
            generator,
            reduced.as_ref().unwrap_or(&order.table),
        );
        let mut conditions = Matrix::filled(n, multipliers.dimension(), ring.zero());
        for (column, x) in multipliers.basis.iter_rows().enumerate() {
            let product = apply(&ring.lift_all(x), &matrix);
            for k in 0..n {
                let mut coordinate = product[k].clone();
                if !radical.pivots.contains(&k) {
                    for (i, &pivot) in radical.pivots.iter().enumerate() {
                        coordinate.add_mul(&product[pivot], &-&generators[(i, k)]);
                    }
                    coordinate = coordinate.div_exact(&p);
                }
                conditions[(k, column)] = ring.reduce(&coordinate);
            }
        }
        multipliers = multipliers.restricted(ring, &kernel(ring, conditions)?);
        if multipliers.dimension() == 0 {
            break;
        }
    }
    if multipliers.dimension() == 0 || multipliers.pivots.contains(&0) {
        return Err(Halt::Stable);
    }
    let numerators = multipliers.basis.map(|entry| ring.lift(entry));
    Ok(order.adjoin(&numerators, &multipliers.pivots, &p, context)?)
}
