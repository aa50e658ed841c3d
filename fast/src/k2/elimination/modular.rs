//! The dense block that is left when the entries start to grow exponentially.
//!
//! It has n columns. Take n - 1 independent rows and t + 1 others, each of which makes a minor with the
//! first. The short relations among those minors are the combinations of the others that lie in the
//! span of the first over Q. Those that lie in their span over Z give the kernel, and their index,
//! divided into the greatest common divisor of the minors, is that of the lattice of all the rows.

use super::{Echelon, Row, Trace, Tracked};
use crate::Error;
use crate::arithmetic::factor::factor;
use crate::arithmetic::ring::{Ring, WordRing};
use crate::arithmetic::sorting::sort_by;
use crate::arithmetic::{Int, Matrix};
use crate::context::Context;
use crate::k2::analytic::add_multiple;
use crate::lattice::syzygies;
use crate::linear::triangular::Triangular;
use crate::linear::triangular::lazy::LAZY_MODULUS;
use crate::linear::{hermite, modular_minors};
use malachite::base::num::arithmetic::traits::{
    Abs, AddMulAssign, BalancedMod, DivExact, DivMod, DivRound, Gcd,
};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::comparison::traits::OrdAbs;
use malachite::base::num::factorization::traits::IsPrime;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Natural};

/// The number t is this, plus two for each real column, plus one for every few columns. With s rows to
/// spare, random rows fail to span the lattice about once in 2^s times, and more rows shorten the kernel.
const SPARE_ROWS: usize = 20;
const COLUMNS_A_SPARE_ROW: usize = 40;

/// Each row that is left out is added to this many of the first n, or to more if such rows are few.
const COPIES: usize = 2;
const LEAST_ADDED: usize = 4;

/// No tame kernel in reach has this many bits, so a group that is so large lacks relations.
const MAX_EXCESS_BITS: u64 = 128;

/// The coefficients of the first rows seldom have 30 bits more than those of the others.
const MAX_SKEW_BITS: u64 = 512;

/// A triangular basis of the rows that an elimination has left, and some vectors of their kernel.
#[derive(Default)]
pub(in crate::k2) struct Block {
    /// Row j ends at column j.
    pub(in crate::k2) pivots: Vec<Vec<Int>>,
    pub(in crate::k2) kernel: Vec<Tracked>,
}

impl Block {
    /// `None` if the rank is too low, or if the index of the whole matrix is no small multiple of
    /// `divisor`. The lattice may be smaller than that of all the rows.
    pub(in crate::k2) fn new(
        echelon: &mut Echelon,
        (real_columns, divisor): (usize, &Natural),
        trace: &mut Trace,
        context: &mut Context,
    ) -> Result<Option<Self>, Error> {
        let columns = echelon.columns;
        let spare = SPARE_ROWS + 2 * real_columns + columns / COLUMNS_A_SPARE_ROW;
        let rows = mixed(
            std::mem::take(&mut echelon.rows),
            columns,
            spare,
            trace,
            context,
        )?;
        let matrix = Matrix::from_fn(rows.len(), columns, |i, j| rows[i].entries[j]);
        // One prime settles this, where the minors would try as many as a proof takes.
        if Triangular::of_integers(&WordRing::field(LAZY_MODULUS - 57), &matrix, context)?.rank()
            < columns
        {
            return Ok(None);
        }
        let minors = modular_minors::Minors::new(&matrix, context)?;
        let (order, minors) = minors.map_or_else(Default::default, |all| (all.rows, all.values));
        let common = minors
            .iter()
            .fold(Int::ZERO, |gcd, minor| gcd.gcd(minor))
            .magnitude();
        let earlier = echelon
            .pivots
            .iter()
            .map(|row| Natural::from(row.lead().unsigned_abs()));
        let (excess, rest) = (earlier.product::<Natural>() * &common).div_mod(divisor);
        if rest != 0 || !(1..=MAX_EXCESS_BITS).contains(&excess.significant_bits()) {
            return Ok(None);
        }
        let minors: Vec<Integer> = minors
            .iter()
            .map(|minor| minor.integer().into_owned())
            .collect();
        let Some(relations) = syzygies::modulo(&minors[1..], &minors[0], context)? else {
            return Ok(None);
        };
        let transposed = Matrix::from_fn(columns, order.len(), |j, i| matrix[(order[i], j)]);
        let Some(solution) = Solution::new(&transposed, &relations, excess.into(), context)? else {
            return Ok(None);
        };
        let (combinations, index) = solution.integral_combinations(context)?;
        let tracked: Vec<Tracked> = order.iter().map(|&i| rows[i].tracked).collect();
        let zero_row = |z: &Vec<Integer>| solution.zero_row(z, &tracked, trace);
        let kernel = combinations.iter().map(zero_row).collect();
        let primes = factor(&(common / index.unsigned_abs_ref()), context)?;
        let word = |(prime, exponent): &(Natural, u32)| {
            Some((i64::try_from(prime).ok()? as u64, *exponent))
        };
        let Some(primes) = primes.iter().map(word).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let pivots = hermite::triangular_basis(&matrix, &primes, context)?;
        Ok(Some(Self { pivots, kernel }))
    }
}

/// The smallest rows, as many as the columns and `spare` more. Each of the first gains a few of those
/// that are left out, which makes them nearly independent, and each spare one a combination of all.
fn mixed(
    mut rows: Vec<Row>,
    columns: usize,
    spare: usize,
    trace: &mut Trace,
    context: &mut Context,
) -> Result<Vec<Row>, Error> {
    sort_by(&mut rows, |a, b| a.size.total_cmp(&b.size));
    let mut others = rows.split_off((columns + spare).min(rows.len()));
    let (first, last) = rows.split_at_mut(columns);
    context.rng.shuffle(&mut others);
    let count = (COPIES * others.len()).max(LEAST_ADDED * columns);
    // A step that would overflow is left out.
    for other in others.iter().cycle().take(count) {
        let sign = if context.rng.bool() { 1 } else { -1 };
        let _ = first[context.rng.usize(..columns)].add(sign, other, trace);
    }
    for row in last {
        context.check()?;
        for other in &others {
            let _ = row.add(context.rng.i64(-1..=1), other, trace);
        }
    }
    Ok(rows)
}

/// A basis over Q of the combinations of the rows that are zero.
struct Solution {
    denominator: Integer,
    /// Each row has the numerators of one combination.
    coefficients: Matrix<Integer>,
}

impl Solution {
    /// From the coefficients of the later rows, modulo word primes and by the Chinese remainder theorem.
    /// The matrix is transposed, and starts with independent rows. `None` if the denominator is wrong.
    fn new(
        transposed: &Matrix<i64>,
        later: &[Vec<Integer>],
        denominator: Integer,
        context: &Context,
    ) -> Result<Option<Self>, Error> {
        let (size, width) = (transposed.rows(), transposed.columns());
        let entry = |i: usize, j: usize| match j.checked_sub(size) {
            Some(k) => &later[i][k] * &denominator,
            None => Integer::ZERO,
        };
        let mut coefficients = Matrix::from_fn(later.len(), width, entry);
        let bits = |values: &Matrix<Integer>| {
            let bits = values.entries().iter().map(|x| x.significant_bits());
            bits.max().unwrap_or(0)
        };
        let largest = transposed.entries().iter().map(|x| x.unsigned_abs()).max();
        let growth = (width.significant_bits()) + largest.unwrap_or(0).significant_bits();
        let (most, mut modulus) = (bits(&coefficients) + MAX_SKEW_BITS, Integer::ONE);
        for field in (1..LAZY_MODULUS)
            .rev()
            .filter(u64::is_prime)
            .map(WordRing::field)
        {
            // Each combination is zero modulo the modulus, so it is zero once it is smaller.
            if bits(&coefficients) + growth < modulus.significant_bits() || later.is_empty() {
                return Ok(Some(Self {
                    denominator,
                    coefficients,
                }));
            }
            if modulus.significant_bits() > most {
                break;
            }
            let form = Triangular::of_integers(&field, transposed, context)?;
            if form.rank() < size || form.columns[..size].iter().any(|&j| j >= size) {
                continue;
            }
            let (prime, reduce) = (Integer::from(field.modulus()), |x: &Integer| {
                field.reduce(&x.into())
            });
            let inverse = field.pow(&reduce(&modulus), field.modulus() - 2);
            for i in 0..later.len() {
                context.check()?;
                let row = coefficients.row_mut(i);
                let mut residues: Vec<u64> = row.iter().map(reduce).collect();
                form.complete(&field, &mut residues);
                for (&j, residue) in form.columns[..size].iter().zip(&residues) {
                    let digit = field.mul(&field.sub(residue, &reduce(&row[j])), &inverse);
                    row[j].add_mul_assign(&modulus, Integer::from(digit).balanced_mod(&prime));
                }
            }
            modulus *= prime;
        }
        Ok(None)
    }

    /// A basis of the combinations of these that have whole coefficients, and its index.
    fn integral_combinations(
        &self,
        context: &Context,
    ) -> Result<(Vec<Vec<Integer>>, Integer), Error> {
        let count = self.coefficients.rows();
        let entries = self.coefficients.entries().iter();
        let content = entries.fold(self.denominator.unsigned_abs_ref().clone(), |gcd, x| {
            gcd.gcd(x.unsigned_abs_ref())
        });
        let content = Integer::from(content);
        let modulus = &(&self.denominator).div_exact(&content);
        let residues = self.coefficients.map(|x| x.div_exact(&content) % modulus);
        let unit = |j: usize| (0..count).map(|i| Integer::from(i == j)).collect();
        let (mut basis, mut index): (Vec<Vec<Integer>>, _) =
            ((0..count).map(unit).collect(), 1.into());
        for column in 0..residues.columns() {
            let with_value = |z: Vec<Integer>| (dot(&z, &residues, column) % modulus, z);
            let mut active: Vec<_> = basis.drain(..).map(with_value).collect();
            active.push((modulus.clone(), vec![Integer::ZERO; count]));
            loop {
                context.check()?;
                basis.extend(active.extract_if(.., |row| row.0 == 0).map(|row| row.1));
                if active.len() == 1 {
                    break;
                }
                euclid_round(&mut active);
            }
            index *= modulus.div_exact((&active[0].0).abs());
        }
        Ok((basis, index))
    }

    /// A new row of the trace, from a combination with whole coefficients.
    fn zero_row(&self, combination: &[Integer], rows: &[Tracked], trace: &mut Trace) -> Tracked {
        let mut sum = trace.new_row();
        for (i, row) in rows.iter().enumerate() {
            let factor = dot(combination, &self.coefficients, i) / &self.denominator;
            sum.add(factor.into(), row, trace);
        }
        sum
    }
}

/// Reduces each value by the next smaller one, with its combination.
fn euclid_round(rows: &mut [(Integer, Vec<Integer>)]) {
    sort_by(rows, |a, b| a.0.cmp_abs(&b.0));
    for i in (1..rows.len()).rev() {
        let (smaller, rest) = rows.split_at_mut(i);
        let (row, next) = (&mut rest[0], &smaller[i - 1]);
        let factor = Int::from(-(&row.0).div_round(&next.0, RoundingMode::Nearest).0);
        add_multiple(&mut row.0, &factor, &next.0);
        for (x, y) in row.1.iter_mut().zip(&next.1) {
            add_multiple(x, &factor, y);
        }
    }
}

/// A row vector times one column of a matrix.
fn dot(vector: &[Integer], matrix: &Matrix<Integer>, column: usize) -> Integer {
    let mut sum = Integer::ZERO;
    for (x, row) in vector.iter().zip(matrix.iter_rows()) {
        sum.add_mul_assign(x, &row[column]);
    }
    sum
}
