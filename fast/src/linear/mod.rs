//! Linear algebra. Look here before writing an elimination.
//!
//! | over | module | what it gives |
//! |---|---|---|
//! | F_2 | [`bit_echelon`] | an echelon basis that grows a row at a time, and the dependencies among the rows |
//! | F_p or Z/p^k, small | `gauss`, exported here | products, the reduced echelon form, kernels and subspaces |
//! | F_p or Z/p^k, large | [`triangular`] | ranks, kernels and minors, on vectors and on all threads |
//! | Z_p | [`smith`] | elementary divisors and determinants, with their lifting to more digits |
//! | Z, small | [`bareiss`] | determinants and maximal minors, without fractions |
//! | Z, large | [`modular_minors`] | maximal minors, and kernels modulo their large primes, from p-adic solutions (`lifting`) and a bound (`minor_bound`) |
//! | Z, large | [`hermite`] | a triangular basis of a lattice whose index is known |
//!
//! Two stages eliminate over Z and record their steps: `class_group::reduction` takes only the pivots
//! 1 and -1, and `k2::elimination` goes on to a triangular basis and the kernel.
//!
//! The matrices and the rings are in [`crate::arithmetic`], and the reduction of bases is in
//! [`crate::lattice`].

pub(crate) mod bareiss;
pub(crate) mod bit_echelon;
mod gauss;
pub(crate) mod hermite;
mod lifting;
mod minor_bound;
pub(crate) mod modular_minors;
pub(crate) mod smith;
pub(crate) mod triangular;

pub(crate) use gauss::{Indices, Subspace, apply, combine, echelon, first_indices, product};
