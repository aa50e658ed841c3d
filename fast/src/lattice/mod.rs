//! Lattices in Euclidean space. Look here before writing a reduction or an enumeration.
//!
//! | module | entries | what it gives |
//! |---|---|---|
//! | `basis`, exported here | words, with Gram-Schmidt data in floating point | [`Lattice`]: LLL, and the sublattice on which a form modulo p vanishes |
//! | `enumeration` | the same | [`Lattice::enumerate`]: all short vectors |
//! | [`float_lll`] | long integers, with Gram-Schmidt data in floating point | a basis that is as reduced as rounding allows |
//! | [`integral_lll`] | long integers throughout | an exactly reduced basis, with the transform and its inverse |
//! | [`syzygies`] | long integers, fed to the first module a few bits at a time | short integer relations among numbers of thousands of digits |
//! | [`gram_schmidt`] | floats | projections, and determinants with a bound for their error |
//!
//! A basis from dependent vectors whose entries are only approximate is in `k2::elimination::real`.
//!
//! Nothing here knows of number fields: a [`Metric`] gives the lengths.

mod basis;
mod enumeration;
pub(crate) mod float_lll;
pub(crate) mod gram_schmidt;
pub(crate) mod integral_lll;
pub(crate) mod syzygies;

pub(crate) use basis::{Lattice, Metric};
