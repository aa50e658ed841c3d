//! A Sylow subgroup of the group of symbols, and the kernels of local symbols on it, modulo l^k.

use crate::Error;
use crate::arithmetic::ring::Ring;
use crate::arithmetic::{Int, Matrix};
use crate::linear::smith::Elimination;

/// A cyclic factor of order l^`exponent`.
pub(super) struct Factor {
    pub(super) exponent: u32,
    /// A generator, on the columns of the triangular matrix.
    pub(super) generator: Vec<Int>,
}

/// A finite l-group, with as many relations as generators.
///
/// Changing the relations by a multiple of l times the order does not change their lattice. The ring
/// starts with more digits than that, and a step loses only as many as it takes from the order.
pub(super) struct Sylow<'a, R: Ring> {
    ring: &'a R,
    /// The group has order l to this power.
    order: u32,
    relations: Matrix<R::Element>,
    /// Each generator, on the columns that are kept.
    generators: Matrix<R::Element>,
    /// The columns of the triangular matrix whose pivot l divides. The others are redundant.
    kept: Vec<usize>,
    columns: usize,
}

impl<'a, R: Ring> Sylow<'a, R> {
    /// The l-part of the group that a triangular matrix presents.
    pub(super) fn new(ring: &'a R, pivots: &[Vec<Int>]) -> Self {
        let mut rows: Vec<_> = (pivots.iter().map(|row| ring.reduce_all(row))).collect();
        let inverses: Vec<_> = (0..rows.len()).map(|j| ring.inverse(&rows[j][j])).collect();
        let kept: Vec<usize> = (0..rows.len()).filter(|&j| inverses[j].is_none()).collect();
        for &i in &kept {
            let (earlier, rest) = rows.split_at_mut(i);
            for (j, source) in earlier.iter().enumerate().rev() {
                if let Some(inverse) = &inverses[j] {
                    let factor = ring.neg(&ring.mul(&rest[0][j], inverse));
                    ring.add_multiple(&mut rest[0], &factor, source);
                }
            }
        }
        let entry = |i: usize, j: usize| rows[kept[i]].get(kept[j]).cloned();
        let size = kept.len();
        Self {
            ring,
            order: kept.iter().map(|&j| ring.valuation(&rows[j][j])).sum(),
            relations: Matrix::from_fn(size, size, |i, j| entry(i, j).unwrap_or(ring.zero())),
            generators: Matrix::diagonal(size, ring.zero(), &ring.one()),
            columns: rows.len(),
            kept,
        }
    }

    pub(super) fn is_trivial(&self) -> bool {
        self.order == 0
    }

    /// Passes to the kernel of a homomorphism to Z / l^`digits`, given on each column. Returns the
    /// exponent of l in the order of its image.
    pub(super) fn restrict(
        &mut self,
        digits: u32,
        value: impl Fn(usize) -> u64,
    ) -> Result<u32, Error> {
        let ring = self.ring;
        let on_columns: Vec<_> = (self.kept.iter().map(|&j| ring.small(value(j) as i64))).collect();
        let on_generators = self.generators.iter_rows();
        let values: Vec<_> = on_generators.map(|y| ring.dot(y, &on_columns)).collect();
        let valuations = values.iter().map(|x| ring.valuation(x)).zip(0..);
        let Some((least, pivot)) = valuations.min().filter(|least| least.0 < digits) else {
            return Ok(0);
        };
        let image = digits - least;
        let ratios = ratios(ring, &values, pivot, least)?;
        // The new generators are y_i - c_i y_pivot, and y_pivot times the order of the image.
        for (i, ratio) in ratios.iter().enumerate().filter(|entry| entry.0 != pivot) {
            let (target, source) = self.generators.row_pair(i, pivot);
            ring.add_multiple(target, &ring.neg(ratio), source);
        }
        let power = ring.pow(&ring.reduce(&ring.prime()), image.into());
        (self.generators.row_mut(pivot).iter_mut()).for_each(|x| *x = ring.mul(x, &power));
        for i in 0..self.relations.rows() {
            let entry = ring.dot(self.relations.row(i), &ratios);
            if image > self.order || ring.valuation(&entry) < image {
                return Err(Error::FailedCheck("a local symbol is not 1 on a relation"));
            }
            self.relations[(i, pivot)] = ring.shift_down(&entry, image);
        }
        self.order -= image;
        Ok(image)
    }

    /// The cyclic factors, by increasing order, from the Smith form.
    pub(super) fn factors(&self) -> Result<Vec<Factor>, Error> {
        let (ring, size) = (self.ring, self.kept.len());
        let form = Elimination::new(ring, self.relations.clone(), size, ring.digits());
        let mut factors = Vec::new();
        for (step, &exponent) in form.exponents.iter().enumerate().filter(|e| *e.1 > 0) {
            // The pivot's relation is l^exponent times an element, and these elements are a basis.
            let ratios = ratios(ring, &form.factors.row(step)[step..], 0, exponent)?;
            let mut element = vec![ring.zero(); size];
            for (ratio, &column) in ratios.iter().zip(&form.columns[step..]) {
                ring.add_multiple(&mut element, ratio, self.generators.row(column));
            }
            let mut generator = vec![Int::ZERO; self.columns];
            (self.kept.iter().zip(&element)).for_each(|(&j, x)| generator[j] = ring.lift(x));
            factors.push(Factor {
                exponent,
                generator,
            });
        }
        if !form.is_complete()
            || factors.iter().map(|factor| factor.exponent).sum::<u32>() != self.order
        {
            return Err(Error::FailedCheck("a Smith form has the wrong order"));
        }
        Ok(factors)
    }
}

/// The quotients of some values by the one at `pivot`, which has the least valuation.
fn ratios<R: Ring>(
    ring: &R,
    values: &[R::Element],
    pivot: usize,
    valuation: u32,
) -> Result<Vec<R::Element>, Error> {
    let inverse = (valuation < ring.digits())
        .then(|| ring.inverse(&ring.shift_down(&values[pivot], valuation)))
        .flatten()
        .ok_or(Error::FailedCheck("a finite group has no pivot"))?;
    let ratio = |x| ring.mul(&ring.shift_down(x, valuation), &inverse);
    Ok(values.iter().map(ratio).collect())
}
