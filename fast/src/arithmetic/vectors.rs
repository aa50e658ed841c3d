//! The choice, at run time, of the instructions that a few hot loops are compiled for.
//!
//! Those loops are plain Rust. Each is compiled twice, and both versions give the same bits.

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Vectors {
    /// True only if [`Vectors::best`] has found AVX2 and BMI2.
    wide: bool,
}

impl Vectors {
    /// What every processor of the target has.
    #[cfg(test)]
    pub(crate) const PORTABLE: Self = Self { wide: false };

    /// The widest set that pays.
    pub(crate) fn best() -> Self {
        #[cfg(target_arch = "x86_64")]
        let wide =
            !portable() && is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi2");
        #[cfg(not(target_arch = "x86_64"))]
        let wide = false;
        Self { wide }
    }

    /// Runs a closure, which must be `#[inline(always)]` with all that it calls to gain anything.
    /// `docs/performance.md` gives the gain.
    #[inline]
    #[allow(unsafe_code)]
    pub(crate) fn run<T>(self, work: impl FnOnce() -> T) -> T {
        #[cfg(target_arch = "x86_64")]
        if self.wide {
            #[target_feature(enable = "avx2,bmi2")]
            fn widely<T>(work: impl FnOnce() -> T) -> T {
                work()
            }
            // SAFETY: `widely` is safe code that only needs these two features, and `wide` is set
            // nowhere but in `best`, which has asked the processor for them.
            return unsafe { widely(work) };
        }
        work()
    }
}

/// Bit i is set if `test(i)` holds, for i below 16. The compiler does not find the one instruction
/// for this, on which the lattice sieve spends most of its time.
#[inline(always)]
#[allow(unsafe_code)]
pub(crate) fn mask(test: impl Fn(usize) -> bool) -> u16 {
    let mut flags = [0u8; 16];
    for (lane, flag) in flags.iter_mut().enumerate() {
        *flag = u8::from(test(lane)).wrapping_neg();
    }
    #[cfg(target_arch = "x86_64")]
    if !portable() {
        use std::arch::x86_64::{_mm_loadu_si128, _mm_movemask_epi8};
        // SAFETY: every x86-64 processor has SSE2, and the load reads the 16 bytes of `flags`.
        return unsafe { _mm_movemask_epi8(_mm_loadu_si128(flags.as_ptr().cast())) } as u16;
    }
    // The product gathers the low bits of eight bytes in its top byte.
    let gather =
        |bytes: u64| (bytes & 0x0101_0101_0101_0101).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    let flags = u128::from_le_bytes(flags);
    (gather(flags as u64) | gather((flags >> 64) as u64) << 8) as u16
}

/// The inner product of two vectors of one length. Its sums run in lanes, which lets them become vector instructions.
#[inline(always)]
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    const LANES: usize = 8;
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<LANES>(), b.as_chunks::<LANES>());
    let rest = a_rest.iter().zip(b_rest).map(|(x, y)| x * y).sum();
    if a.is_empty() {
        return rest;
    }
    let mut sums = [0.0; LANES];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..LANES {
            sums[lane] += a[lane] * b[lane];
        }
    }
    sums.iter().sum::<f64>() + rest
}

#[cfg(test)]
thread_local! {
    /// Set by tests of the portable code.
    pub(crate) static PORTABLE: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn portable() -> bool {
    #[cfg(test)]
    return PORTABLE.get();
    #[cfg(not(test))]
    false
}
