//! Maximal minors of a large integer matrix, from one p-adic solution and a bound for their size.
//!
//! Let A be n independent rows, and x the last column of its inverse. By Cramer's rule, putting a row r
//! in the place of the last one multiplies the determinant by r x. For a random r, the denominator of
//! that fraction is nearly all of det A, and a few residues give the rest.
//!
//! The same factors of A solve y A = d r. If d y is integral, that is a relation among the rows, and so a
//! vector of the kernel modulo a prime of any size, for which nothing is eliminated modulo that prime.

use crate::arithmetic::ring::{Ring, WordRing};
use crate::arithmetic::{Int, Matrix};
use crate::context::Context;
use crate::linear::triangular::Triangular;
use crate::linear::triangular::lazy::LAZY_MODULUS;
use crate::linear::{lifting::Lifting, minor_bound};
use crate::{Error, parallel};
use malachite::base::num::arithmetic::traits::{BalancedMod, ModInverse, Pow, PowerOf2};
use malachite::base::num::factorization::traits::IsPrime;
use malachite::{Integer, Natural, Rational};

/// Each prime used gives at least this many bits, even after half a million of them.
const PRIME_BITS: f64 = 27.9;

const NO_PRIME: Error = Error::TooLarge("a minor has too many digits");

/// The random row has entries up to this. Any row gives the right answer.
const RANDOM_ENTRY: i64 = 8;

/// From this many columns on, each thread lifts the solution modulo a prime of its own. That takes one
/// more elimination, which is about a third of the whole lifting, so no more than these do.
const THREADED_SIZE: usize = 200;
const MOST_LIFTINGS: usize = 3;

/// A field, and a triangular form over it.
type Form = (WordRing, Triangular<u64>);

/// For a matrix with k columns: the k by k minors made of one fixed choice of k - 1 rows and each other
/// row in turn, up to sign.
pub(crate) struct Minors {
    /// The first is not zero.
    pub(crate) values: Vec<Int>,
    /// The numbers of the fixed rows, and of the others in their turn. In this order no leading minor
    /// vanishes modulo the prime of `form`.
    pub(crate) rows: Vec<usize>,
    /// The rows in that order, and then a random one.
    matrix: Matrix<i64>,
    /// Of the transposed matrix.
    form: Form,
}

impl Minors {
    /// `None` if the columns are dependent.
    pub(crate) fn new(matrix: &Matrix<i64>, context: &Context) -> Result<Option<Self>, Error> {
        const INCONSISTENT: Error = Error::FailedCheck("a minor exceeds its bound");
        let primes = &mut (1..LAZY_MODULUS).rev().filter(IsPrime::is_prime);
        let Some(mut this) = Self::ordered(matrix, primes, context)? else {
            return Ok(None);
        };
        let mut rng = fastrand::Rng::with_seed(0);
        let random = (0..matrix.columns()).map(|_| rng.i64(-RANDOM_ENTRY..=RANDOM_ENTRY));
        this.matrix.push_row(random);
        let bits = minor_bound::bits(&this.matrix, context)?.max(0.0) as u64 + 1;
        let bound = Natural::power_of_2(bits);
        let mut others = Vec::new();
        while matrix.columns() >= THREADED_SIZE
            && others.len() + 1 < context.threads().min(MOST_LIFTINGS)
        {
            others.push(this.next_form(primes, context)?);
        }
        let forms = Vec::from_iter([&this.form].into_iter().chain(&others));
        // A fraction is determined modulo more than twice the product of the bounds of its terms.
        let (ratios, modulus) = this.ratios(&forms, 2 * bits + 1, context)?;
        let random = ratios.last().ok_or(INCONSISTENT)?;
        let divisor = Rational::reconstruct_with_bounds_ref(random, &modulus, &bound, &bound)
            .ok_or(INCONSISTENT)?
            .into_denominator();
        let first = this.determinant(&forms, divisor, &bound, primes, context)?;
        let modulus = Integer::from(modulus);
        this.values.push(Int::from(&first));
        for ratio in ratios {
            let minor = (Integer::from(ratio) * &first).balanced_mod(&modulus);
            if *minor.unsigned_abs_ref() > bound {
                return Err(INCONSISTENT);
            }
            this.values.push(minor.into());
        }
        // The minor of the random row has served as a check.
        this.values.pop();
        Ok(Some(this))
    }

    /// Combinations of the rows that vanish modulo `p`, each with a weight for every row in its original
    /// order. The first is on A alone, and the others hold all rows. `None` unless p divides the first
    /// minor, and that over p times any row lies in the lattice of A. Both hold if p divides the index
    /// of the lattice of all rows.
    pub(crate) fn kernel_modulo(
        &self,
        p: &Int,
        count: usize,
        context: &Context,
    ) -> Result<Option<Vec<Vec<Int>>>, Error> {
        let (size, first) = (self.matrix.columns(), &self.values[0]);
        if !first.divisible_by(p) {
            return Ok(None);
        }
        let square = Matrix::from_fn(size, size, |j, i| self.matrix[(i, j)]);
        // Other minors of A are about as long as its determinant.
        let digits = 2 * (first.bits() as f64 / PRIME_BITS) as usize + 8;
        let vectors = parallel::each(count, size >= THREADED_SIZE, context, &|number, context| {
            let mut rng = fastrand::Rng::with_seed(number as u64);
            let (scale, rows) = match number {
                0 => (first.magnitude(), self.rows.len()..self.matrix.rows()),
                _ => (first.div_exact(p).magnitude(), size..self.rows.len()),
            };
            let (mut target, mut vector) = (vec![0; size], vec![Int::ZERO; self.rows.len()]);
            let opposite = -&Int::from(&scale % p.magnitude());
            for row in rows {
                let weight = rng.i64(1..=RANDOM_ENTRY);
                for (sum, &entry) in target.iter_mut().zip(self.matrix.row(row)) {
                    *sum += i128::from(weight) * i128::from(entry);
                }
                if let Some(&original) = self.rows.get(row) {
                    vector[original] = &opposite * &Int::Small(weight);
                }
            }
            let lifting = Lifting::new(&square, (&self.form.0, &self.form.1), false)?;
            let solution =
                lifting.integer_solution((&scale, &target), &p.integer(), digits, context)?;
            Ok(solution.map(|solution| {
                (self.rows.iter().zip(solution)).for_each(|(&row, x)| vector[row] = x.into());
                vector
            }))
        })?;
        Ok(vectors.into_iter().collect())
    }

    /// Short rows come first. `None` if the columns are dependent.
    fn ordered(
        matrix: &Matrix<i64>,
        primes: &mut dyn Iterator<Item = u64>,
        context: &Context,
    ) -> Result<Option<Self>, Error> {
        let size = matrix.columns();
        let mut order: Vec<usize> = (0..matrix.rows()).collect();
        order.sort_by_cached_key(|&row| squared_length(matrix.row(row)).to_bits());
        let transposed = Matrix::from_fn(size, order.len(), |j, i| matrix[(order[i], j)]);
        // By Hadamard's bound, a minor that is not zero has fewer prime factors of this size.
        let bits = |column: &[i64]| 0.5 * squared_length(column).max(1.0).log2();
        let tries = (transposed.iter_rows().map(bits).sum::<f64>() / PRIME_BITS) as usize + 1;
        for field in primes.take(tries).map(WordRing::field) {
            let form = Triangular::of_integers(&field, &transposed, context)?;
            if form.rank() == size {
                let rows: Vec<usize> = form.columns.iter().map(|&i| order[i]).collect();
                let entry = |i: usize, j| matrix[(rows[i], j)];
                let matrix = Matrix::from_fn(order.len(), size, entry);
                return Ok(Some(Self {
                    values: Vec::new(),
                    rows,
                    matrix,
                    form: (field, form),
                }));
            }
        }
        Ok(None)
    }

    /// The form of the transpose of A at the next prime that divides no leading minor. None of them is
    /// zero, so few primes are lost.
    fn next_form(
        &self,
        primes: &mut dyn Iterator<Item = u64>,
        context: &Context,
    ) -> Result<Form, Error> {
        let size = self.matrix.columns();
        let square = Matrix::from_fn(size, size, |j, i| self.matrix[(i, j)]);
        for field in primes.map(WordRing::field) {
            let form = Triangular::of_integers(&field, &square, context)?;
            if form.rank() == size && form.columns.is_sorted() {
                return Ok((field, form));
            }
        }
        Err(NO_PRIME)
    }

    /// Each later minor over the first, modulo a number of more than these bits, and that number.
    fn ratios(
        &self,
        forms: &[&Form],
        bits: u64,
        context: &Context,
    ) -> Result<(Vec<Natural>, Natural), Error> {
        let digits = (bits as f64 / PRIME_BITS) as usize / forms.len() + 1;
        let mut parts = parallel::each(forms.len(), forms.len() > 1, context, &|i, context| {
            let (field, form) = forms[i];
            let lifting = Lifting::new(&self.matrix, (field, form), true)?;
            let modulus = Natural::from(field.modulus()).pow(digits as u64);
            Ok((lifting.products_with_solution(digits, context)?, modulus))
        })?;
        let (mut ratios, mut modulus) = parts.pop().ok_or(NO_PRIME)?;
        for (residues, other) in parts {
            let inverse = (&modulus % &other).mod_inverse(&other).ok_or(NO_PRIME)?;
            for (ratio, residue) in ratios.iter_mut().zip(residues) {
                let difference = residue + &other - &*ratio % &other;
                *ratio += difference * &inverse % &other * &modulus;
            }
            modulus *= other;
        }
        Ok((ratios, modulus))
    }

    /// The first minor, from one of its divisors and a bound for its absolute value.
    fn determinant(
        &self,
        forms: &[&Form],
        divisor: Natural,
        bound: &Natural,
        primes: &mut dyn Iterator<Item = u64>,
        context: &Context,
    ) -> Result<Integer, Error> {
        let needed = (bound / &divisor) << 1u32;
        let (mut moduli, mut residues) = (Vec::new(), Vec::new());
        let (divisor, mut forms) = (Int::from(divisor), forms.iter());
        while moduli.iter().product::<Natural>() <= needed {
            let (field, minor) = match forms.next() {
                Some((field, form)) => (*field, form.minor),
                None => self
                    .next_form(primes, context)
                    .map(|(field, form)| (field, form.minor))?,
            };
            if let Some(inverse) = field.inverse(&field.reduce(&divisor)) {
                moduli.push(Natural::from(field.modulus()));
                residues.push(Natural::from(field.mul(&minor, &inverse)));
            }
        }
        let quotient = Integer::multi_balanced_crt(&moduli, &residues).ok_or(NO_PRIME)?;
        Ok(quotient * &*divisor.integer())
    }
}

fn squared_length(vector: &[i64]) -> f64 {
    vector.iter().map(|&x| (x as f64).powi(2)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;
    use crate::linear::bareiss;

    fn minors(matrix: &Matrix<i64>, context: &Context) -> Result<Vec<Int>, Error> {
        Ok(Minors::new(matrix, context)?.map_or_else(Vec::new, |minors| minors.values))
    }

    #[test]
    fn the_first_minor_of_a_square_matrix_is_its_determinant() {
        let (options, mut rng) = (Options::default(), fastrand::Rng::with_seed(2));
        let context = Context::new(&options);
        for (size, bits) in [(1, 62), (2, 1), (9, 40), (20, 3), (31, 12)] {
            let mut matrix = Matrix::from_fn(size, size, |_, _| rng.i64(-1 << bits..1 << bits));
            // The first prime that is tried divides this determinant.
            matrix.row_mut(0).fill(LAZY_MODULUS as i64 - 57);
            let mut expected = bareiss::minors(matrix.map(|&x| Int::Small(x)), &context).unwrap();
            expected.retain(|minor| !minor.is_zero());
            let sizes = |minors: Vec<Int>| minors.iter().map(Int::magnitude).collect::<Vec<_>>();
            assert_eq!(sizes(minors(&matrix, &context).unwrap()), sizes(expected));
        }
    }

    /// The rows share a large factor, so most of the determinant shows in no denominator.
    #[test]
    fn the_minors_of_a_triangle_are_the_products_of_its_diagonal() {
        let (options, mut rng) = (Options::default(), fastrand::Rng::with_seed(4));
        for (size, diagonal) in [(7, 1), (12, 1 << 20), (200, 3)] {
            // Short rows d e_i + (entries to the right), and long ones that are zero but for the end.
            let mut matrix = Matrix::from_fn(size - 1, size, |i, j| match i.cmp(&j) {
                std::cmp::Ordering::Less => diagonal * rng.i64(-2..3),
                std::cmp::Ordering::Equal => diagonal,
                std::cmp::Ordering::Greater => 0,
            });
            let ends = [1 << 28, (1 << 28) + 5, -3 << 28];
            for end in ends {
                matrix.push_row((0..size).map(|j| if j + 1 == size { end } else { 0 }));
            }
            let common = Natural::from(diagonal.unsigned_abs()).pow(size as u64 - 1);
            let found = minors(
                &matrix,
                &Context::new(&Options {
                    threads: 3,
                    ..options
                }),
            )
            .unwrap();
            assert_eq!(
                found.iter().map(Int::magnitude).collect::<Vec<_>>(),
                ends.map(|end| &common * Natural::from(end.unsigned_abs()))
            );
        }
    }

    #[test]
    fn every_minor_is_a_multiple_of_the_index_of_the_lattice() {
        let (options, mut rng) = (Options::default(), fastrand::Rng::with_seed(3));
        let (size, index) = (25, 1_000_003);
        let mut matrix = Matrix::from_fn(size + 12, size, |_, _| rng.i64(-9..10));
        for i in 0..matrix.rows() {
            matrix[(i, 0)] = index * matrix[(i, 0)] + matrix.row(i)[1..].iter().sum::<i64>();
        }
        let context = &Context::new(&options);
        let found = Minors::new(&matrix, context).unwrap().unwrap();
        let (p, field) = (Int::Small(index), WordRing::field(index as u64));
        let kernel = found.kernel_modulo(&p, 3, context).unwrap().unwrap();
        let mut kernel = Matrix::from_fn(3, matrix.rows(), |i, j| field.reduce(&kernel[i][j]));
        for column in matrix.transposed().iter_rows() {
            assert!(
                kernel
                    .iter_rows()
                    .all(|vector| field.evaluate(vector, column) == 0)
            );
        }
        assert_eq!(crate::linear::echelon(&field, &mut kernel).len(), 3);
        // Neither the determinant itself nor a prime that does not divide it is in the index.
        for other in [&found.values[0], &Int::Small(1_000_033)] {
            assert!(found.kernel_modulo(other, 2, context).unwrap().is_none());
        }
        assert_eq!(found.values.len(), 13);
        let gcd = found
            .values
            .iter()
            .fold(Int::ZERO, |gcd, minor| gcd.gcd(minor));
        assert!(
            gcd.divisible_by(&Int::Small(index)) && gcd.bits() < 26,
            "{gcd:?}"
        );
    }
}
