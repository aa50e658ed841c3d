//! From text and discriminants to polynomials.

pub(crate) mod brackets;
pub(crate) mod discriminant;
pub(crate) mod expression;
pub mod limits;
pub(crate) mod names;
pub(crate) mod polynomial;
pub(crate) mod program;
mod refusal;
