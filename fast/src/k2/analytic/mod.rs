//! The real numbers of the stopping rule, each with a proved bound on its error.

mod constants;
mod dilogarithm;
mod fixed_point;
mod float_dilogarithm;
mod lichtenbaum;
mod logarithm;
pub(super) mod w_2;

pub(super) use constants::Constants;
pub(super) use dilogarithm::{Dilogarithm, ERROR_FACTOR};
pub(super) use fixed_point::{
    Complex, FLOAT_PRECISION, MAX_PRECISION, TOO_MANY_DIGITS, add_multiple, from_float,
};
pub(super) use float_dilogarithm::float_dilogarithm;
pub(super) use lichtenbaum::{euler_product, predicted_covolume};
pub(super) use logarithm::Logarithms;
