//! A prime ideal, with the data that decide membership in it and in its powers.

use super::algebra::Component;
use super::powers::{Powers, exact_divider};
use crate::arithmetic::ring::WordRing;
use crate::arithmetic::{Int, Matrix};
use crate::lattice::Lattice;
use crate::order::Field;
use smallvec::SmallVec;
use std::sync::OnceLock;

/// Linear forms on the order's basis, one after another.
pub(crate) type Forms = SmallVec<[u64; 8]>;

/// A prime ideal above a prime that fits a word.
#[derive(Clone)]
pub(crate) struct PrimeIdeal {
    /// The prime field below it.
    pub(crate) field: WordRing,
    pub(crate) ramification: u32,
    pub(crate) degree: u32,
    /// `degree` forms whose common kernel is the ideal. For degree 1 the form is the ring
    /// homomorphism to F_p.
    pub(crate) forms: Forms,
    powers: OnceLock<Box<Powers>>,
}

/// Each prime is split by one method only, so an ideal always has the same forms.
impl PartialEq for PrimeIdeal {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.prime() == other.prime() && self.forms.iter().eq(&other.forms)
    }
}

impl PrimeIdeal {
    #[inline]
    pub(super) fn new(field: WordRing, ramification: u32, degree: u32, forms: Forms) -> Self {
        Self {
            field,
            ramification,
            degree,
            forms,
            powers: OnceLock::new(),
        }
    }

    pub(super) fn from_component(field: WordRing, component: &Component<u64>) -> Self {
        let forms = SmallVec::from_slice(component.forms.entries());
        Self::new(field, component.ramification, component.degree(), forms)
    }

    #[inline]
    pub(crate) fn prime(&self) -> u64 {
        self.field.modulus()
    }

    /// The norm, exact below 2^53 and otherwise within `degree` units of the last place.
    #[inline]
    pub(crate) fn norm(&self) -> f64 {
        let p = self.prime() as f64;
        (1..self.degree).fold(p, |norm, _| norm * p)
    }

    #[inline(always)]
    pub(crate) fn contains(&self, element: &[i64]) -> bool {
        self.field.evaluate(&self.forms, element) == 0
            && (self.degree == 1 || self.other_forms_vanish(element))
    }

    #[inline(never)]
    fn other_forms_vanish(&self, element: &[i64]) -> bool {
        let mut forms = self.forms.chunks_exact(element.len()).skip(1);
        forms.all(|form| self.field.evaluate(form, element) == 0)
    }

    /// Keeps the vectors of a lattice in the order that lie in this ideal. It is left unreduced.
    #[inline]
    pub(crate) fn cut(&self, lattice: &mut Lattice, field: &Field) {
        for form in self.forms.chunks_exact(field.degree()) {
            lattice.intersect(&self.field, form, &field.embeddings);
        }
    }

    /// The matrix of an element t such that t / p has valuation -1 here and is integral elsewhere.
    pub(crate) fn divider(&self, field: &Field) -> &Matrix<Int> {
        self.powers(field)
            .exact
            .get_or_init(|| exact_divider(field, self))
    }

    #[inline]
    pub(crate) fn powers(&self, field: &Field) -> &Powers {
        self.powers
            .get_or_init(|| Box::new(Powers::new(field, self)))
    }
}
