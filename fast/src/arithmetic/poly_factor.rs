//! Roots and factors of polynomials over a prime field that fits a word.

use super::poly::{self, Poly};
use super::ring::{Ring, WordRing, odd_inverse, power};
use super::set_bits;
use super::vectors::{Vectors, mask};
use smallvec::{SmallVec, smallvec};

/// A polynomial over a word-sized prime field.
pub(crate) type WordPoly = Poly<WordRing>;

/// A short list of residues.
pub(crate) type Roots = SmallVec<[u64; 8]>;

/// The distinct roots of a nonconstant polynomial.
pub(crate) fn roots(field: &WordRing, f: &WordPoly, rng: &mut fastrand::Rng) -> Roots {
    match field.modulus() {
        2 => [f[0], f.iter().sum::<u64>() % 2]
            .into_iter()
            .zip(0..)
            .filter(|(value, _)| *value == 0)
            .map(|(_, x)| x)
            .collect(),
        3..WIDE_SCAN => scan_roots::<16>(field, f),
        p @ WIDE_SCAN..SCAN_LIMIT if f.len() < LAZY_LENGTH || p < LONG_SCAN_LIMIT => {
            Vectors::best().run(
                #[inline(always)]
                || scan_roots::<64>(field, f),
            )
        }
        p => {
            let f = poly::monic(field, f.clone());
            let x: WordPoly = smallvec![0, 1];
            let frobenius = pow_mod(field, &x, p, &f);
            let linear = poly::gcd(field, f, poly::add_scaled(field, &frobenius, -1, &x));
            split_equal_degree(field, linear, 1, rng)
                .iter()
                .map(|g| field.neg(&g[0]))
                .collect()
        }
    }
}

/// Modulo a prime below this, the sums in [`mul_mod_lazily`] fit a word: 256 products below 2^54.
const LAZY_PRIME: u64 = 1 << 27;

/// From this length on, a polynomial repays the choice of vector instructions.
const LAZY_LENGTH: usize = 8;

/// A power modulo a monic polynomial.
fn pow_mod(field: &WordRing, base: &WordPoly, exponent: u64, modulus: &[u64]) -> WordPoly {
    if field.modulus() >= LAZY_PRIME || !(LAZY_LENGTH..=129).contains(&modulus.len()) {
        return poly::pow_mod(field, base, exponent, modulus);
    }
    let product = |a: &WordPoly, b: &WordPoly| {
        Vectors::best().run(
            #[inline(always)]
            || mul_mod_lazily(field, b, a, modulus),
        )
    };
    power(base, &exponent.into(), product).unwrap_or_else(|| smallvec![1])
}

/// As [`poly::mul_mod`], with one reduction for each coefficient.
#[inline(always)]
fn mul_mod_lazily(field: &WordRing, a: &[u64], b: &[u64], modulus: &[u64]) -> WordPoly {
    let add = |sums: &mut [u64], factor: u64, terms: &[u64]| {
        if factor != 0 {
            for (sum, &term) in sums.iter_mut().zip(terms) {
                *sum += u64::from(factor as u32) * u64::from(term as u32);
            }
        }
    };
    let (mut product, degree): (WordPoly, _) = (smallvec![0; a.len() + b.len()], modulus.len() - 1);
    let sums = &mut product[..];
    for (shift, &factor) in a.iter().enumerate() {
        add(&mut sums[shift..], factor, b);
    }
    for top in (degree..sums.len()).rev() {
        let factor = field.neg(&field.word(sums[top]));
        add(&mut sums[top - degree..top], factor, modulus);
    }
    product.truncate(degree);
    product.iter_mut().for_each(|sum| *sum = field.word(*sum));
    poly::trimmed(field, product)
}

/// From this prime on, a scan is long enough to repay the choice of vector instructions.
const WIDE_SCAN: u64 = 128;

/// Below this, residues fit the 16-bit lanes of [`scan_roots`].
const SCAN_LIMIT: u64 = 1 << 14;

/// Past this, a power of x costs less than a scan if the polynomial is long. Chosen on fields of degrees 8
/// to 64.
const LONG_SCAN_LIMIT: u64 = 1 << 13;

/// Evaluates at every residue, by Horner's rule in Montgomery's form on 16-bit lanes, which
/// compiles to vector instructions. Lane x stands for the point x / 2^16.
///
/// With p < 2^14, a value a in [-p, 2p) and x < p give a high half of a x of at most p/2
/// in absolute value (far less for small p), and the correction is at most p/2. Adding a
/// coefficient in [0, p) keeps lanes below p inside [-p, 2p).
#[inline(always)]
fn scan_roots<const LANES: usize>(field: &WordRing, f: &[u64]) -> Roots {
    let high = |a: i16, b: i16| ((i32::from(a) * i32::from(b)) >> 16) as i16;
    let (p, inverse) = (field.modulus() as i16, odd_inverse(field.modulus()) as i16);
    // If the compiler sees that these are equal, it no longer takes their high halves in one instruction.
    let primes = std::hint::black_box([p; LANES]);
    let (mut x, mut roots): ([i16; LANES], _) =
        (std::array::from_fn(|lane| lane as i16), Roots::new());
    while x[0] < p {
        let mut values = [0i16; LANES];
        for &coefficient in f.iter().rev() {
            for lane in 0..LANES {
                let scaled = values[lane].wrapping_mul(x[lane].wrapping_mul(inverse));
                values[lane] = high(values[lane], x[lane])
                    .wrapping_sub(high(scaled, primes[lane]))
                    .wrapping_add(coefficient as i16);
            }
        }
        for (values, first) in values.as_chunks::<16>().0.iter().zip((x[0]..).step_by(16)) {
            let hits =
                mask(|lane| (values[lane] == 0) | (values[lane] == p) | (values[lane] == -p));
            for point in set_bits(hits.into()).map(|lane| first + lane as i16) {
                if point < p {
                    roots.push(field.small((-high(point.wrapping_mul(inverse), p)).into()));
                }
            }
        }
        x.iter_mut().for_each(|x| *x += LANES as i16);
    }
    roots
}

/// Divides `f` by the highest power of a monic `factor`, and returns the exponent.
pub(crate) fn remove_factor(field: &WordRing, f: &mut WordPoly, factor: &[u64]) -> u32 {
    let (mut copy, mut exponent) = (WordPoly::from_slice(f), 0);
    let mut rest = &mut copy[..];
    while rest.len() >= factor.len() {
        poly::divide_in_place(field, rest, factor);
        let (remainder, quotient) = rest.split_at_mut(factor.len() - 1);
        if remainder.iter().any(|c| *c != 0) {
            break;
        }
        f.truncate(quotient.len());
        f.copy_from_slice(quotient);
        (rest, exponent) = (quotient, exponent + 1);
    }
    exponent
}

/// The monic irreducible factors, with their exponents, of a monic polynomial that has no factor of
/// degree below `least_degree`.
pub(crate) fn factor(
    field: &WordRing,
    mut f: WordPoly,
    least_degree: usize,
    rng: &mut fastrand::Rng,
) -> Vec<(WordPoly, u32)> {
    let mut factors = Vec::new();
    let x: WordPoly = smallvec![0, 1];
    let mut frobenius = x.clone();
    let mut degree = 1;
    while 2 * degree.max(least_degree) < f.len() {
        frobenius = pow_mod(field, &frobenius, field.modulus(), &f);
        if degree >= least_degree {
            let product = poly::gcd(
                field,
                f.clone(),
                poly::add_scaled(field, &frobenius, -1, &x),
            );
            for g in split_equal_degree(field, product, degree, rng) {
                let exponent = remove_factor(field, &mut f, &g);
                factors.push((g, exponent));
            }
        }
        degree += 1;
    }
    if f.len() > 1 {
        factors.push((f, 1));
    }
    factors
}

/// Cantor and Zassenhaus's splitting of a product of distinct irreducibles of one degree.
fn split_equal_degree(
    field: &WordRing,
    product: WordPoly,
    degree: usize,
    rng: &mut fastrand::Rng,
) -> Vec<WordPoly> {
    let p = field.modulus();
    let mut factors = Vec::new();
    let mut pending = Vec::from_iter((product.len() > 1).then_some(product));
    while let Some(f) = pending.pop() {
        if f.len() == degree + 1 {
            factors.push(f);
            continue;
        }
        // The trace of a random residue lies in the prime field at each factor.
        let mut conjugate = poly::random(field, f.len() - 1, rng);
        let mut trace = conjugate.clone();
        for _ in 1..degree {
            conjugate = pow_mod(field, &conjugate, p, &f);
            trace = poly::add_scaled(field, &trace, 1, &conjugate);
        }
        let test = poly::add_scaled(field, &pow_mod(field, &trace, p / 2, &f), -1, &[1]);
        let part = poly::gcd(field, f.clone(), test);
        if 1 < part.len() && part.len() < f.len() {
            pending.push(poly::div_rem(field, &f, &part).0);
            pending.push(part);
        } else {
            pending.push(f);
        }
    }
    factors
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn roots_are_those_of_a_plain_scan_on_both_sides_of_the_limit() {
        let mut rng = fastrand::Rng::with_seed(2);
        for p in [2, 3, 5, 31, 37, 257, 8191, 16_381, 16_411] {
            let field = WordRing::field(p);
            for length in (2..12).cycle().take(40) {
                let mut f: WordPoly = (0..length)
                    .map(|_| if rng.bool() { p - 1 } else { rng.u64(..p) })
                    .collect();
                f[length - 1] = rng.u64(1..p);
                let value = |x: &u64| f.iter().rev().fold(0, |sum, c| (sum * x + c) % p);
                let mut found = roots(&field, &f, &mut rng).to_vec();
                found.sort_unstable();
                assert_eq!(
                    found,
                    (0..p).filter(|x| value(x) == 0).collect::<Vec<_>>(),
                    "{f:?} mod {p}"
                );
            }
        }
    }

    #[test]
    fn splits_the_field_equation_into_the_known_number_of_irreducibles() {
        // x^64 - x over F_2 has 2, 1, 2 and 9 factors of degrees 1, 2, 3 and 6; here it is squared.
        let field = WordRing::field(2);
        let f: WordPoly = (0..=128).map(|i| u64::from(i == 2 || i == 128)).collect();
        let factors = factor(&field, f, 1, &mut fastrand::Rng::with_seed(3));
        let count = |degree: usize| {
            factors
                .iter()
                .filter(|(g, e)| g.len() == degree + 1 && *e == 2)
                .count()
        };
        assert_eq!(([1, 2, 3, 6].map(count), factors.len()), ([2, 1, 2, 9], 14));
    }
}
