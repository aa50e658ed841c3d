//! Row reduction of a matrix with integer columns and real ones, whose rows span a lattice.
//!
//! It takes any pivot, and gives a triangular basis and the kernel. The elimination of the class group
//! stops when the pivots 1 and -1 run out, and gives neither.

mod trace;

// The stages, in order.
mod sparse;

mod dense;

mod modular;

mod real;

pub(super) use dense::{Echelon, Outcome, Row};
pub(super) use modular::Block;
pub(super) use real::{RealVector, lattice_basis};
pub(super) use sparse::Reduced;
pub(super) use trace::{Trace, Tracked};

/// The nonzero entries of a row, each after its column, which increases.
pub(super) type SparseRow = Vec<(u32, i64)>;
