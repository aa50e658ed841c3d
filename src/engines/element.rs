//! The logarithmic valuations and signs of elements that the caller supplies.

use super::computation::{Computation, catching_panics};
use super::fast;
use super::options::check_ell;
use crate::engines::Options;
use crate::error::Error;
use crate::polynomial::Polynomial;
use crate::report::Place;
use malachite::{Integer, Natural};

/// An element at one finite place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FiniteValue {
    /// The rational prime under the place.
    pub prime: Natural,
    /// The ramification index of the place.
    pub ramification_index: u32,
    /// The residue degree of the place.
    pub residue_degree: u32,
    /// The usual valuation.
    pub valuation: i64,
    /// Away from l, the usual valuation. Above l, -Log|x| / deg p as the least nonnegative residue
    /// to the precision asked for, where deg p is l^[`Place::degree_valuation`].
    pub logarithmic_valuation: Integer,
    /// The sign of Definition 3, as 1 or -1; `None` for odd l.
    pub sign: Option<i8>,
}

/// An element at every place where it can be nontrivial.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ElementValues {
    /// Its signs at the real places, as 1 or -1, by increasing root of the polynomial.
    pub real_signs: Vec<i8>,
    /// Its values at the places above l. Within one call, every element has the same order.
    pub above_ell: Vec<(Place, FiniteValue)>,
    /// Its values at the other finite places where its valuation is not 0, by increasing prime.
    pub elsewhere: Vec<FiniteValue>,
}

/// The valuations and signs of nonzero elements of the field that `polynomial` defines.
///
/// Each element is a polynomial in the root. Logarithmic valuations above l are given modulo
/// l^`digits`. The fast engine does the work, whatever [`Options::engine`] says, and needs no GRH.
///
/// ```
/// use logclass::{Options, element_values};
///
/// // 1 + sqrt(2) is a unit, negative at the first real place.
/// let values = element_values(&"x^2 - 2".parse()?, &["1 + x".parse()?], 20, &Options::default())?;
/// assert_eq!(values[0].real_signs, [-1, 1]);
/// assert!(values[0].elsewhere.is_empty());
///
/// // Its norm is -1, so at the one dyadic place its sign is -1 and its logarithmic valuation 0.
/// let (_, dyadic) = &values[0].above_ell[0];
/// assert_eq!((dyadic.sign, &dyadic.logarithmic_valuation), (Some(-1), &0.into()));
/// # Ok::<(), logclass::Error>(())
/// ```
pub fn element_values(
    polynomial: &Polynomial,
    elements: &[Polynomial],
    digits: u32,
    options: &Options,
) -> Result<Vec<ElementValues>, Error> {
    check_ell(options.ell)?;
    let field = polynomial.integer_coefficients();
    let elements: Vec<_> = elements.iter().map(Polynomial::coefficients).collect();
    let found = catching_panics(|| {
        Computation::start(options)
            .call_fast(|options| logclass_fast::element_data(field, &elements, digits, &options))
    })?;
    let values = found.into_iter().map(|data| ElementValues {
        real_signs: data.real_signs,
        above_ell: (data.above_ell.into_iter())
            .map(|(place, value)| (fast::place(place), finite_value(value)))
            .collect(),
        elsewhere: data.elsewhere.into_iter().map(finite_value).collect(),
    });
    Ok(values.collect())
}

fn finite_value(value: logclass_fast::FiniteValue) -> FiniteValue {
    FiniteValue {
        prime: value.prime,
        ramification_index: value.ramification_index,
        residue_degree: value.residue_degree,
        valuation: value.valuation,
        logarithmic_valuation: value.logarithmic_valuation,
        sign: value.sign,
    }
}
