//! The complex roots in floating point, each inside a disc that is proved to hold it alone.

use crate::arithmetic::{Int, nearest};
use num_complex::Complex64;
use smallvec::SmallVec;
use std::array::from_fn;
use wide::f64x4;

/// A closed disc around one root.
#[derive(Clone, Copy)]
pub(crate) struct Disc {
    pub(crate) centre: Complex64,
    pub(crate) radius: f64,
}

impl Disc {
    /// An upper bound for the absolute value on the disc.
    pub(crate) fn reach(&self) -> f64 {
        (modulus(self.centre) + self.radius) * SLACK
    }
}

/// One disc for each infinite place: the real roots in increasing order, then one root of each
/// conjugate pair.
pub(crate) struct FloatRoots {
    pub(crate) real: usize,
    pub(crate) discs: SmallVec<[Disc; 8]>,
}

/// Covers the rounding in the few operations that compute an error bound.
const SLACK: f64 = 1.0 + 1e-9;

/// With longer coefficients, the squares in [`modulus`] could underflow.
const MAX_BITS: u64 = 200;

/// [`FloatRoots::rule_out_factors`] walks through 2^(places - 1) subsets.
const MAX_PLACES: usize = 14;

/// After this many sweeps, rounding may be what keeps the iteration from settling.
const USUAL_SWEEPS: usize = 12;

fn modulus(z: Complex64) -> f64 {
    z.norm_sqr().sqrt()
}

/// The polynomial and its derivative, by Horner's rule.
#[inline]
fn evaluate(f: &[f64], z: Complex64) -> (Complex64, Complex64) {
    let zero = Complex64::default();
    f.iter().rev().fold((zero, zero), |(value, slope), c| {
        (value * z + c, slope * z + value)
    })
}

/// Whether a value of the polynomial is no larger than its rounding error.
fn is_noise(f: &[f64], z: Complex64, value: Complex64) -> bool {
    let reach = modulus(z);
    value.l1_norm() <= 4.0 * f64::EPSILON * f.iter().rev().fold(0.0, |sum, c| sum * reach + c.abs())
}

/// This many roots move at once, on vector instructions.
const LANES: usize = 4;

/// The real and the imaginary parts of some numbers.
type Lanes = [f64x4; 2];

#[inline(always)]
fn multiply_add([a, b]: Lanes, [c, d]: Lanes, [x, y]: Lanes) -> Lanes {
    [a * c - b * d + x, a * d + b * c + y]
}

/// The inverses, with 0 for that of 0.
#[inline(always)]
fn invert([x, y]: Lanes) -> Lanes {
    let scale = f64x4::ONE / (x * x + y * y + f64::MIN_POSITIVE);
    [x * scale, -y * scale]
}

/// The polynomial at the roots from number `first` on, and what Aberth's iteration subtracts from them.
fn aberth_steps(f: &[f64], roots: &[Complex64], first: usize) -> [[Complex64; LANES]; 2] {
    let z: [_; LANES] = from_fn(|lane| roots[(first + lane).min(roots.len() - 1)]);
    let (z, zero) = (
        [z.map(|z| z.re).into(), z.map(|z| z.im).into()],
        f64x4::ZERO,
    );
    let [mut value, mut slope, mut repulsion] = [[zero; 2]; 3];
    for &c in f.iter().rev() {
        slope = multiply_add(slope, z, value);
        value = multiply_add(value, z, [f64x4::splat(c), zero]);
    }
    for other in roots {
        let [x, y] = invert([z[0] - other.re, z[1] - other.im]);
        repulsion = [repulsion[0] - x, repulsion[1] - y];
    }
    let step = multiply_add(
        value,
        invert(multiply_add(value, repulsion, slope)),
        [zero; 2],
    );
    let numbers = |[x, y]: Lanes| from_fn(|i| Complex64::new(x.as_array()[i], y.as_array()[i]));
    [numbers(value), numbers(step)]
}

/// Approximations to all the roots, by Aberth's iteration.
fn approximate(f: &[f64]) -> SmallVec<[Complex64; 8]> {
    let n = f.len() - 1;
    let centre = Complex64::from(-f[n - 1] / (n as f64 * f[n]));
    let spread = (evaluate(f, centre).0.re / f[n]).abs();
    if n == 2 {
        let offset = Complex64::from(spread.sqrt())
            * if evaluate(f, centre).0.re > 0.0 {
                Complex64::I
            } else {
                1.0.into()
            };
        let large = if centre.re < 0.0 {
            centre - offset
        } else {
            centre + offset
        };
        return [large, f[0] / f[2] / large].into_iter().collect();
    }
    let turn = Complex64::cis(std::f64::consts::TAU / n as f64);
    // The odd direction keeps the start from being symmetric about the real line.
    let first = Complex64::new(0.93, 0.39)
        * if spread > 0.0 {
            spread.powf(1.0 / n as f64)
        } else {
            1.0
        };
    let circle = std::iter::successors(Some(first), |offset| Some(offset * turn));
    let mut roots: SmallVec<[Complex64; 8]> =
        circle.take(n).map(|offset| centre + offset).collect();
    for sweep in 0..40 + 4 * n {
        let mut settled = true;
        for first in (0..n).step_by(LANES) {
            let [values, steps] = aberth_steps(f, &roots, first);
            for (lane, z) in roots[first..].iter_mut().take(LANES).enumerate() {
                let (value, step) = (values[lane], steps[lane]);
                settled &= step.norm_sqr() <= 1e-14 * z.norm_sqr()
                    || sweep >= USUAL_SWEEPS && is_noise(f, *z, value);
                *z -= step;
            }
        }
        if settled {
            break;
        }
    }
    roots
}

/// Distinct approximations to all the roots, with no claim; or none, where floating point fails.
pub(super) fn rough(coefficients: &[Int]) -> SmallVec<[Complex64; 8]> {
    if coefficients.len() < 4 || coefficients.iter().any(|c| c.bits() > MAX_BITS) {
        return SmallVec::new();
    }
    let f: Vec<f64> = coefficients.iter().map(Int::to_f64).collect();
    let roots = approximate(&f);
    let apart = |i: usize| {
        roots[..i]
            .iter()
            .all(|other| modulus(roots[i] - other) > 1e-12)
    };
    let usable = (0..roots.len()).all(|i| modulus(roots[i]) < 1e100 && apart(i));
    if usable { roots } else { SmallVec::new() }
}

/// A disc around `z` that holds a root: f'/f is the sum of 1 / (z - root), so some root is within
/// n |f(z) / f'(z)|.
fn enclose(f: &[f64], z: Complex64) -> Option<Disc> {
    let n = (f.len() - 1) as f64;
    let (value, slope) = evaluate(f, z);
    let reach = modulus(z);
    let (size, slope_size) = f
        .iter()
        .rev()
        .fold((0.0, 0.0), |(a, b), c| (a * reach + c.abs(), b * reach + a));
    // Each step of Horner's rule errs by at most (1 + sqrt 5) 2^-53 of the sum of absolute values,
    // and the derivative goes through it twice.
    let rounding = (2.0 * n + 2.0) * f64::EPSILON;
    let least_slope = modulus(slope) - 2.0 * rounding * slope_size;
    let radius = n * (modulus(value) + rounding * size) / least_slope * SLACK;
    (least_slope > 0.0 && least_slope.is_finite() && radius.is_finite())
        .then_some(Disc { centre: z, radius })
}

impl FloatRoots {
    /// Finds n disjoint discs, each with a root and so with exactly one. A disc centred on the real
    /// line then holds a real root, and one that misses its mirror image does not.
    pub(crate) fn new(coefficients: &[Int]) -> Option<Self> {
        if coefficients.iter().any(|c| c.bits() > MAX_BITS)
            || coefficients[0].is_zero() && coefficients.len() > 2
        {
            return None;
        }
        let f: SmallVec<[f64; 16]> = coefficients.iter().map(Int::to_f64).collect();
        let mut discs = SmallVec::<[Disc; 8]>::new();
        for z in approximate(&f) {
            if z.im.abs() <= 1e-9 * z.re.abs() {
                discs.push(enclose(&f, z.re.into())?);
            } else if z.im > 0.0 {
                discs.push(enclose(&f, z).filter(|disc| disc.radius < z.im)?);
            }
        }
        discs.sort_unstable_by(|a, b| {
            a.centre
                .im
                .total_cmp(&b.centre.im)
                .then(a.centre.re.total_cmp(&b.centre.re))
        });
        let real = discs.iter().filter(|disc| disc.centre.im == 0.0).count();
        let apart =
            |a: &Disc, b: &Disc| modulus(a.centre - b.centre) > (a.radius + b.radius) * SLACK;
        let disjoint =
            (1..discs.len()).all(|i| discs[..i].iter().all(|other| apart(&discs[i], other)));
        (disjoint && 2 * discs.len() - real == f.len() - 1).then_some(Self { real, discs })
    }

    /// The discriminant of the polynomial, if the discs leave only one integer for it. That spares a
    /// small field of degree 7 a twentieth of its time.
    pub(crate) fn discriminant(&self, leading: &Int) -> Option<i64> {
        let mut roots = self.discs.clone();
        for disc in &self.discs[self.real..] {
            let centre = disc.centre.conj();
            roots.push(Disc { centre, ..*disc });
        }
        // The relative error of a squared distance is twice that of the distance, and a few roundings.
        let (mut product, mut error, mut is_normal) = (1.0, 0.0, true);
        for (i, a) in roots.iter().enumerate().skip(1) {
            product *= leading.to_f64().powi(2);
            for b in &roots[..i] {
                let square = (a.centre - b.centre).norm_sqr();
                product *= square;
                error += 2.0 * (a.radius + b.radius) / square.sqrt() + 8.0 * f64::EPSILON;
                is_normal &= square.is_normal() & product.is_normal();
            }
        }
        let sign = if (self.discs.len() - self.real) % 2 == 1 {
            -1.0
        } else {
            1.0
        };
        // While their sum is small, relative errors multiply to less than 1.01 times it.
        (is_normal && error < 1e-3 && product * error < 0.4)
            .then(|| (sign * nearest(product)) as i64)
    }

    /// True only if the polynomial is irreducible. With a the leading coefficient, a times a root is
    /// an algebraic integer, so its first two power sums over the roots of a factor are integers.
    pub(crate) fn rule_out_factors(&self, coefficients: &[Int]) -> bool {
        let places = self.discs.len();
        if places > MAX_PLACES {
            return false;
        }
        let leading = coefficients[coefficients.len() - 1].to_f64();
        // A factor or its cofactor misses the last place.
        let subsets = 1usize << (places - 1);
        let rounding = (subsets + 8) as f64 * f64::EPSILON;
        let mut tolerance = [0.0; 2];
        let mut terms = SmallVec::<[[f64; 2]; 8]>::new();
        for (place, disc) in self.discs.iter().enumerate() {
            let weight = if place < self.real { 1.0 } else { 2.0 };
            let (z, reach, radius) = (
                disc.centre * leading,
                disc.reach() * leading,
                disc.radius * leading,
            );
            terms.push([weight * z.re, weight * (z * z).re]);
            tolerance[0] += weight * (radius + rounding * reach) * SLACK;
            tolerance[1] += weight * reach * (2.0 * radius + rounding * reach) * SLACK;
        }
        let mut sums = [0.0; 2];
        // In Gray's order each subset differs from the last in one place.
        (1..subsets).all(|step| {
            let place = step.trailing_zeros() as usize;
            let sign = if (step ^ step >> 1) >> place & 1 == 1 {
                1.0
            } else {
                -1.0
            };
            sums = [0, 1].map(|k| sums[k] + sign * terms[place][k]);
            (0..2).any(|k| tolerance[k] < 0.25 && (sums[k] - nearest(sums[k])).abs() > tolerance[k])
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The discriminant of a x^n + b x + c is known in closed form.
    #[test]
    fn the_discs_give_the_discriminant_of_a_trinomial_or_nothing() {
        let (mut rng, mut settled) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..3000 {
            let (n, size) = (rng.u32(2..8), 1 << rng.u32(1..12));
            let (a, b, c) = (rng.i64(1..4), rng.i64(-size..size), rng.i64(1..size));
            let mut f = vec![Int::ZERO; n as usize + 1];
            (f[0], f[1], f[n as usize]) = (Int::Small(c), Int::Small(b), Int::Small(a));
            let [a, b, c, m] = [a, b, c, n.into()].map(i128::from);
            let sum = m.pow(n) * a * c.pow(n - 1) + (1 - m).pow(n - 1) * b.pow(n);
            let expected = (-1i128).pow(n * (n - 1) / 2) * a.pow(n - 2) * sum;
            let roots = FloatRoots::new(&f);
            if let Some(found) = roots.and_then(|roots| roots.discriminant(&f[n as usize])) {
                assert_eq!(i128::from(found), expected);
                settled += 1;
            }
        }
        assert!((1000..3000).contains(&settled));
    }
}
