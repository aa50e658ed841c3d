//! The values that are computed apart from a report's groups, each by either engine or both.

use super::computation::{Computation, catching_panics};
use super::options::Engine;
use crate::error::Error;
use crate::polynomial::Polynomial;
use crate::report::Report;
use logclass_fast::GaloisGroup;
use logclass_fast::wild_kernel::{self as fast, Ranks, Route, ThreeRanks};
use logclass_reference as reference;
use malachite::Natural;

const BIRCH_TATE: &str = "Birch-Tate sum";

/// The stage and the key that a disagreement on a value names.
type Subject = (&'static str, &'static str);

impl Computation<'_> {
    /// The value of the engine that the options name. If that is both, they must agree in what
    /// `shown` tells of their values, and the reference's is returned.
    fn by_engine<T>(
        &self,
        (stage, key): Subject,
        fast: impl FnOnce() -> Result<T, Error>,
        reference: impl FnOnce() -> Result<T, Error>,
        shown: impl Fn(&T) -> String,
    ) -> Result<T, Error> {
        catching_panics(|| match self.options.engine {
            Engine::Fast => fast(),
            Engine::Reference => reference(),
            Engine::Both => {
                let (fast, value) = (shown(&fast()?), reference()?);
                let reference = shown(&value);
                if fast != reference {
                    return Err(Error::Disagreement {
                        stage,
                        key,
                        fast,
                        reference,
                    });
                }
                Ok(value)
            }
        })
    }

    /// The Galois group of an irreducible polynomial; `None` above degree 5.
    pub(super) fn galois_group(
        &self,
        polynomial: &Polynomial,
    ) -> Result<Option<GaloisGroup>, Error> {
        self.by_engine(
            ("Galois group", "galois_group"),
            || {
                Ok(logclass_fast::galois_group(
                    polynomial.integer_coefficients(),
                ))
            },
            || self.reference_galois_group(polynomial),
            or_absent,
        )
    }

    /// The Galois group by the reference, whatever engine the options name.
    pub(crate) fn reference_galois_group(
        &self,
        polynomial: &Polynomial,
    ) -> Result<Option<GaloisGroup>, Error> {
        let name = catching_panics(|| {
            reference::galois_group(polynomial.integer_coefficients(), &self.reference_options())
                .map_err(Error::from_reference)
        })?;
        let unknown = || Error::Internal("the reference names an unknown Galois group".into());
        name.map(|name| GaloisGroup::from_name(name).ok_or_else(unknown))
            .transpose()
    }

    /// The 3-ranks of the wild and tame kernels of a report's field.
    pub(crate) fn three_ranks(&self, field: &Report) -> Result<ThreeRanks, Error> {
        let coefficients = field.polynomial.integer_coefficients();
        let route = Route::for_field(field.degree, field.roots_of_unity);
        let fast = || {
            self.call_fast(|options| {
                fast::three_ranks(coefficients, &field.discriminant, route, &options)
            })
        };
        let reference = || {
            let mut options = self.reference_options();
            options
                .known_primes
                .push(field.discriminant.unsigned_abs_ref().clone());
            let found =
                reference::three_ranks(coefficients, &options).map_err(Error::from_reference)?;
            Ok(ThreeRanks {
                ranks: Ranks {
                    wild: found.wild_kernel as u32,
                    tame: found.tame_kernel as u32,
                },
                route,
                assumes_grh: false,
            })
        };
        let shown = |found: &ThreeRanks| {
            format!(
                "{} (and {} for the tame kernel)",
                found.ranks.wild, found.ranks.tame
            )
        };
        self.by_engine(("3-rank", "wild_kernel_3_rank"), fast, reference, shown)
    }

    /// The order of the tame kernel by the Birch-Tate formula, for Q and real quadratic fields.
    pub(crate) fn birch_tate_order(&self, field: &Report) -> Result<Option<Natural>, Error> {
        self.enter(BIRCH_TATE);
        if field.signature == (2, 0) && field.discriminant > fast::MAX_DISCRIMINANT {
            return Err(Error::Limit {
                what: "the discriminant, for the Birch-Tate sum,",
                limit: fast::MAX_DISCRIMINANT,
                unit: "",
            });
        }
        let fast = || {
            self.call_fast(|options| {
                fast::birch_tate_order(field.signature, &field.discriminant, &options)
            })
        };
        let reference = || {
            reference::tame_kernel_order(
                field.polynomial.integer_coefficients(),
                &self.reference_options(),
            )
            .map_err(Error::from_reference)
        };
        self.by_engine(
            (BIRCH_TATE, "tame_kernel_order"),
            fast,
            reference,
            or_absent,
        )
        .map_err(|error| match error {
            Error::Timeout { .. } => Error::Timeout { stage: BIRCH_TATE },
            other => other,
        })
    }
}

fn or_absent(value: &Option<impl ToString>) -> String {
    value.as_ref().map_or("absent".into(), ToString::to_string)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engines::Options;

    #[test]
    fn each_engine_gives_its_own_value_and_both_must_agree() {
        let value = |engine, fast: u32, reference: u32| {
            let options = Options {
                engine,
                ..Options::default()
            };
            Computation::start(&options).by_engine(
                ("stage", "key"),
                || Ok(fast),
                || Ok(reference),
                u32::to_string,
            )
        };
        assert_eq!(value(Engine::Fast, 1, 2), Ok(1));
        assert_eq!(value(Engine::Reference, 1, 2), Ok(2));
        assert_eq!(value(Engine::Both, 2, 2), Ok(2));
        assert!(matches!(
            value(Engine::Both, 1, 2),
            Err(Error::Disagreement { key: "key", .. })
        ));
    }
}
