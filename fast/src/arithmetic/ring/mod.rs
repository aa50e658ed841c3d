//! The rings Z/p^k in several sizes, behind one interface, so that each algorithm is written once.

mod big;
mod montgomery;
mod word;
mod wrapping;

pub(crate) use big::BigRing;
pub(crate) use montgomery::MontgomeryRing;
pub(crate) use word::WordRing;
pub(crate) use wrapping::{WrappingRing, odd_inverse};

use super::Int;

/// The ring Z/p^k. The base p is a prime, except where a caller says how it copes with another.
pub(crate) trait Ring: Sync {
    /// A residue, in one form only, so that equality is congruence.
    type Element: Clone + PartialEq + std::fmt::Debug + Send + Sync;

    /// The base p.
    fn prime(&self) -> Int;
    /// The exponent k.
    fn digits(&self) -> u32;
    fn small(&self, value: i64) -> Self::Element;
    fn reduce(&self, value: &Int) -> Self::Element;
    fn lift(&self, a: &Self::Element) -> Int;
    fn is_zero(&self, a: &Self::Element) -> bool;
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// `a * b + c`.
    fn mul_add(&self, a: &Self::Element, b: &Self::Element, c: &Self::Element) -> Self::Element;
    /// The inverse of a unit.
    fn inverse(&self, a: &Self::Element) -> Option<Self::Element>;
    /// The exponent of p in `a`, or k for zero.
    fn valuation(&self, a: &Self::Element) -> u32;
    /// A multiple of p^`shift` divided by it. The top `shift` digits of the result mean nothing.
    fn shift_down(&self, a: &Self::Element, shift: u32) -> Self::Element;
    fn random(&self, rng: &mut fastrand::Rng) -> Self::Element;

    #[inline]
    fn zero(&self) -> Self::Element {
        self.small(0)
    }

    #[inline]
    fn one(&self) -> Self::Element {
        self.small(1)
    }

    #[inline]
    fn neg(&self, a: &Self::Element) -> Self::Element {
        self.sub(&self.zero(), a)
    }

    #[inline]
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.mul_add(a, b, &self.zero())
    }

    #[inline]
    fn square(&self, a: &Self::Element) -> Self::Element {
        self.mul(a, a)
    }

    #[inline]
    fn pow(&self, base: &Self::Element, exponent: u64) -> Self::Element {
        power(base, &exponent.into(), |a, b| self.mul(a, b)).unwrap_or_else(|| self.one())
    }

    /// Adds `factor * source` to `target`.
    #[inline]
    fn add_multiple(
        &self,
        target: &mut [Self::Element],
        factor: &Self::Element,
        source: &[Self::Element],
    ) {
        if !self.is_zero(factor) {
            for (x, y) in target.iter_mut().zip(source) {
                *x = self.mul_add(factor, y, x);
            }
        }
    }

    /// Writes the sum of `weights[i]` times row i. The rows stand one after another, each as long as `target`.
    #[inline]
    fn combine(
        &self,
        target: &mut [Self::Element],
        weights: &[Self::Element],
        rows: &[Self::Element],
    ) {
        combine_by_rows(self, target, weights, rows);
    }

    #[inline]
    fn dot(&self, a: &[Self::Element], b: &[Self::Element]) -> Self::Element {
        a.iter()
            .zip(b)
            .fold(self.zero(), |sum, (x, y)| self.mul_add(x, y, &sum))
    }

    fn reduce_all(&self, values: &[Int]) -> Vec<Self::Element> {
        values.iter().map(|value| self.reduce(value)).collect()
    }

    /// Words below 2^63, such as residues modulo the prime.
    fn words(&self, values: &[u64]) -> Vec<Self::Element> {
        values
            .iter()
            .map(|&value| self.small(value as i64))
            .collect()
    }

    fn lift_all(&self, values: &[Self::Element]) -> Vec<Int> {
        values.iter().map(|value| self.lift(value)).collect()
    }
}

/// [`Ring::combine`], one row at a time.
fn combine_by_rows<R: Ring + ?Sized>(
    ring: &R,
    target: &mut [R::Element],
    weights: &[R::Element],
    rows: &[R::Element],
) {
    target.fill(ring.zero());
    for (weight, row) in weights.iter().zip(rows.chunks_exact(target.len().max(1))) {
        ring.add_multiple(target, weight, row);
    }
}

/// [`Ring::combine`] for N rows of words, with one call of `reduce` for each sum modulo 2^64.
#[inline(always)]
fn combine_by_columns<const N: usize>(
    target: &mut [u64],
    weights: &[u64],
    rows: &[u64],
    reduce: impl Fn(u64) -> u64,
) {
    let (width, weights) = (target.len(), &weights[..N]);
    let rows: [&[u64]; N] = std::array::from_fn(|i| &rows[i * width..][..width]);
    for k in 0..width {
        let terms = (0..N).map(|i| weights[i].wrapping_mul(rows[i][k]));
        target[k] = reduce(terms.fold(0, u64::wrapping_add));
    }
}

/// A positive power under any multiplication; `None` for the exponent 0.
#[inline]
pub(crate) fn power<T: Clone>(
    base: &T,
    exponent: &Int,
    mut multiply: impl FnMut(&T, &T) -> T,
) -> Option<T> {
    use malachite::base::num::logic::traits::BitAccess;
    let top = exponent.bits().checked_sub(1)?;
    let mut result = base.clone();
    for bit in (0..top).rev() {
        result = multiply(&result, &result);
        let set = match exponent {
            Int::Small(small) => small >> bit & 1 == 1,
            Int::Big(big) => big.get_bit(bit),
        };
        if set {
            result = multiply(&result, base);
        }
    }
    Some(result)
}

/// Evaluates `$body` with `$ring` bound to Z/p^k, in one word if that holds it.
macro_rules! with_ring {
    ($prime:expr, $digits:expr, |$ring:ident| $body:expr) => {{
        let (prime, digits): (&$crate::arithmetic::Int, u32) = ($prime, $digits);
        match $crate::arithmetic::ring::WordRing::try_new(prime, digits) {
            Some(ref $ring) => $body,
            None => {
                let $ring = &$crate::arithmetic::ring::BigRing::new(prime.magnitude(), digits);
                $body
            }
        }
    }};
}

/// Like [`with_ring`] for a `u64` prime, but free to give more digits where those cost nothing.
macro_rules! with_adic_ring {
    ($prime:expr, $digits:expr, |$ring:ident| $body:expr) => {{
        let (prime, digits): (u64, u32) = ($prime, $digits);
        if prime == 2 && digits <= 64 {
            let $ring = &$crate::arithmetic::ring::WrappingRing;
            $body
        } else {
            $crate::arithmetic::ring::with_ring!(&prime.into(), digits, |$ring| $body)
        }
    }};
}

/// Evaluates `$body` with `$ring` bound to Z/m for an odd `Natural` m, taken as Z/p^1.
macro_rules! with_odd_modulus {
    ($modulus:expr, |$ring:ident| $body:expr) => {{
        use $crate::arithmetic::ring::{BigRing, MontgomeryRing};
        let modulus: &malachite::Natural = $modulus;
        if let Some(ref $ring) = MontgomeryRing::<1>::try_new(modulus) {
            $body
        } else if let Some(ref $ring) = MontgomeryRing::<2>::try_new(modulus) {
            $body
        } else if let Some(ref $ring) = MontgomeryRing::<3>::try_new(modulus) {
            $body
        } else {
            let $ring = &BigRing::new(modulus.clone(), 1);
            $body
        }
    }};
}

pub(crate) use {with_adic_ring, with_odd_modulus, with_ring};

#[cfg(test)]
mod tests {
    use super::*;

    fn agrees_with_big(ring: &impl Ring) {
        let big = BigRing::new(ring.prime().magnitude(), ring.digits());
        let mut rng = fastrand::Rng::with_seed(1);
        let mut values: Vec<Int> = [0, 1, -1, 6, 1 << 40, i64::MIN, i64::MAX]
            .map(Int::Small)
            .into();
        values.extend((0..6).map(|_| &Int::Small(rng.i64(..)) * &Int::Small(rng.i64(..))));
        for (count, width) in (1..=9).flat_map(|count| [(count, 3), (count, 19)]) {
            // With -1 for all, the sums are as large as they can be.
            for entries in [&values[..], &[-1; 13].map(Int::Small)] {
                let weights = &entries[..count];
                let rows: Vec<Int> = entries
                    .iter()
                    .rev()
                    .cycle()
                    .take(width * count)
                    .cloned()
                    .collect();
                let mut sums = vec![ring.one(); width];
                ring.combine(
                    &mut sums,
                    &ring.reduce_all(weights),
                    &ring.reduce_all(&rows),
                );
                for (k, sum) in sums.iter().enumerate() {
                    let mut exact = Int::ZERO;
                    (0..count).for_each(|i| exact.add_mul(&weights[i], &rows[width * i + k]));
                    assert_eq!(ring.lift(sum), big.lift(&big.reduce(&exact)));
                }
            }
        }
        for a in &values {
            let (x, wide_x) = (ring.reduce(a), big.reduce(a));
            let valuation = big.valuation(&wide_x);
            assert_eq!(ring.valuation(&x), valuation);
            assert_eq!(
                ring.inverse(&x).map(|y| ring.mul(&x, &y)),
                (valuation == 0).then(|| ring.one())
            );
            if !ring.is_zero(&x) {
                assert_eq!(
                    ring.lift(&ring.shift_down(&x, valuation)),
                    big.lift(&big.shift_down(&wide_x, valuation))
                );
            }
            for b in &values {
                let y = ring.reduce(b);
                assert_eq!(
                    ring.lift(&ring.mul_add(&x, &y, &x)),
                    big.lift(&big.reduce(&(&(a * b) + a)))
                );
                assert_eq!(
                    ring.lift(&ring.add(&x, &y)),
                    big.lift(&big.reduce(&(a + b)))
                );
                assert_eq!(
                    ring.lift(&ring.sub(&x, &y)),
                    big.lift(&big.reduce(&(a - b)))
                );
            }
        }
    }

    #[test]
    fn word_rings_agree_with_malachite_on_both_sides_of_each_size() {
        agrees_with_big(&WrappingRing);
        let mersenne =
            |bits: u32| (malachite::Natural::from(1u32) << bits) - malachite::Natural::from(1u32);
        let primes = [
            (1u128 << 63) - 25,
            (1 << 63) + 29,
            (1 << 64) + 13,
            (1 << 127) + 29,
        ];
        let widest = mersenne(191) - malachite::Natural::from(18u32);
        for prime in primes
            .map(Into::into)
            .into_iter()
            .chain([mersenne(127), widest])
        {
            with_odd_modulus!(&prime, |ring| agrees_with_big(ring));
        }
        for (bits, gap) in [(255, 18u32), (319, 794)] {
            let modulus = mersenne(bits) - malachite::Natural::from(gap);
            agrees_with_big(&MontgomeryRing::<5>::try_new(&modulus).unwrap());
        }
        for (prime, digits) in [
            (2, 1),
            (2, 23),
            (2, 30),
            (2, 31),
            (2, 32),
            (2, 62),
            (3, 15),
            (3, 18),
            (3, 19),
            (3, 20),
            (3, 21),
            (3, 39),
            (4_294_967_291, 1),
            (4_294_967_311, 1),
        ] {
            agrees_with_big(&WordRing::try_new(&Int::Small(prime), digits).unwrap());
        }
        assert!(WordRing::try_new(&Int::Small(3), 40).is_none());
    }
}
