//! The sizes of a sieve. They change the time, never an answer.

/// The longest interval. With the space after it, a position then fits 16 bits.
pub(super) const MAX_INTERVAL: usize = 1 << 15;

/// How to sieve for one discriminant.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    /// How many odd primes the base holds.
    pub(crate) primes: usize,
    /// How many values of each form are sieved; a multiple of 64.
    pub(crate) interval: usize,
    /// A value may keep one prime up to this many times the largest of the base.
    pub(crate) large_primes: u64,
    /// Primes below this cost more to sieve with than they tell.
    pub(crate) least_sieved: u32,
    /// How many bits a value may fall short, beyond what the primes left out give on average.
    pub(crate) slack: f64,
    /// How many families are sieved between two looks at the results, and so can share threads.
    pub(crate) batch: usize,
}

/// A size of discriminant in bits, and for it the first five numbers of a [`Plan`].
type Row = (f64, [f64; 5]);

/// Chosen on random discriminants of both signs with 12, 16, 20, 30 and 40 digits, by the time of the
/// whole report, and continued from there. A larger base would find relations sooner, and lose more
/// in the algebra.
const CLASS_GROUP: [Row; 8] = [
    (38.0, [38.0, 256.0, 1.0, 3.0, 5.0]),
    (66.0, [85.0, 3072.0, 1.0, 13.0, 4.0]),
    (100.0, [180.0, 6144.0, 8.0, 45.0, 3.0]),
    (133.0, [480.0, 12288.0, 25.0, 80.0, 3.0]),
    (166.0, [1250.0, 20480.0, 80.0, 110.0, 4.0]),
    (200.0, [3200.0, 32768.0, 100.0, 150.0, 5.0]),
    (233.0, [7000.0, 32768.0, 120.0, 200.0, 6.0]),
    (280.0, [14000.0, 32768.0, 150.0, 250.0, 7.0]),
];

/// The same, but for a larger base, since the algebra is only modulo 2.
const FACTORING: [Row; 7] = [
    (64.0, [60.0, 2048.0, 8.0, 13.0, 3.0]),
    (100.0, [160.0, 8192.0, 20.0, 45.0, 3.0]),
    (133.0, [480.0, 16384.0, 40.0, 80.0, 3.0]),
    (166.0, [1400.0, 32768.0, 60.0, 110.0, 4.0]),
    (200.0, [3800.0, 32768.0, 80.0, 150.0, 5.0]),
    (233.0, [9000.0, 32768.0, 100.0, 200.0, 6.0]),
    (280.0, [22000.0, 32768.0, 150.0, 250.0, 7.0]),
];

/// From this many primes on, a family takes long enough to be worth a thread.
const THREADED_PRIMES: usize = 400;

impl Plan {
    /// The largest discriminant that the tables cover. Its sieve would run for days.
    pub(crate) const MAX_BITS: u64 = 280;

    pub(crate) fn for_class_group(bits: u64) -> Self {
        Self::interpolated(&CLASS_GROUP, bits as f64)
    }

    pub(crate) fn for_factoring(bits: u64) -> Self {
        Self::interpolated(&FACTORING, bits as f64)
    }

    /// Each number grows geometrically from one row to the next.
    fn interpolated(table: &[Row], bits: f64) -> Self {
        let upper = table
            .partition_point(|row| row.0 < bits)
            .clamp(1, table.len() - 1);
        let ((low_bits, low), (high_bits, high)) = (table[upper - 1], table[upper]);
        let share = ((bits - low_bits) / (high_bits - low_bits)).clamp(0.0, 1.0);
        let [primes, interval, large_primes, least_sieved, slack] =
            std::array::from_fn(|i| low[i] * (high[i] / low[i]).powf(share));
        let primes = primes as usize;
        Self {
            primes,
            interval: (interval as usize).next_multiple_of(64).min(MAX_INTERVAL),
            large_primes: large_primes as u64,
            least_sieved: least_sieved as u32,
            slack,
            batch: if primes < THREADED_PRIMES {
                1
            } else {
                primes / 32
            },
        }
    }
}
