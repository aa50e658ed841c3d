//! The Jacobi symbol of two words.
//!
//! malachite's takes 100 ns on words of 20 bits, in divisions and in branches that cannot be
//! predicted. That was a twentieth of the time of a quadratic field of 30 digits.

/// The symbol (a / n) for an odd n, by the binary algorithm.
#[inline]
pub(crate) fn jacobi(mut a: u64, mut n: u64) -> i8 {
    debug_assert_eq!(n % 2, 1);
    // Bit 1 of this is the sign.
    let mut flips = 0;
    while a != 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        // The symbol of 2 is -1 if bits 1 and 2 of n differ, and reciprocity gives -1 if both
        // numbers have bit 1.
        flips ^= u64::from(twos << 1) & (n ^ n >> 1);
        flips ^= a & n & u64::from(a < n) << 1;
        (a, n) = (a.abs_diff(n), a.min(n));
    }
    i8::from(n == 1) * (1 - (flips & 2) as i8)
}

#[cfg(test)]
mod tests {
    use super::jacobi;
    use malachite::base::num::arithmetic::traits::JacobiSymbol;

    #[test]
    fn it_agrees_with_malachite() {
        let mut rng = fastrand::Rng::with_seed(1);
        let small = (0..100).flat_map(|a| (0..100).map(move |n| (a, n)));
        let mut random = || rng.u64(..) >> rng.u32(..64);
        let large = std::iter::repeat_with(|| (random(), random())).take(10_000);
        for (a, n) in small.chain(large).chain([(u64::MAX, u64::MAX)]) {
            assert_eq!(jacobi(a, n | 1), a.jacobi_symbol(n | 1), "{a}, {n}");
        }
    }
}
