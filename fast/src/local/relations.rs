//! What the groups ask of the relations at the places above l.

use super::{CompletionNorms, Images, SplitNorms};
use crate::Error;
use crate::arithmetic::ring::Ring;
use crate::context::Context;

/// For each of some places, its number and one value for each relation.
pub(crate) type PlaceValues<E> = Vec<(usize, Vec<E>)>;

/// A way to compute the relations at the places above l, at any precision.
pub(crate) enum LocalRelations<'a> {
    General(CompletionNorms<'a>),
    Quadratic(SplitNorms<'a>),
}

impl LocalRelations<'_> {
    /// The place that needs no completion, because the product formula gives its values.
    pub(crate) fn derived(&self) -> usize {
        match self {
            Self::General(norms) => norms.derived(),
            Self::Quadratic(norms) => norms.derived(),
        }
    }

    /// The most digits that a norm loses with its power of l.
    pub(crate) fn loss(&self) -> u32 {
        match self {
            Self::General(norms) => norms.loss(),
            Self::Quadratic(norms) => norms.loss(),
        }
    }

    /// Drops what earlier precisions have left.
    pub(crate) fn forget(&mut self) {
        if let Self::General(norms) = self {
            norms.forget();
        }
    }

    /// The norms without their power of l, at each place but the derived one.
    pub(crate) fn unit_norms<R: Ring>(
        &mut self,
        ring: &R,
        context: &Context,
    ) -> Result<PlaceValues<R::Element>, Error> {
        match self {
            Self::General(norms) => norms.unit_norms(ring, context),
            Self::Quadratic(norms) => norms.unit_norms(ring, context),
        }
    }

    /// The largest valuation of one of the [`Self::images`] over its ramification index, rounded up.
    pub(crate) fn unit_loss(&self) -> u32 {
        match self {
            Self::General(norms) => norms.unit_loss(),
            Self::Quadratic(norms) => norms.unit_loss(),
        }
    }

    /// The relations in each completion, in any order.
    pub(crate) fn images<R: Ring>(
        &mut self,
        ring: &R,
        context: &Context,
    ) -> Result<Vec<Images<R::Element>>, Error> {
        match self {
            Self::General(norms) => norms.images(ring, context),
            Self::Quadratic(norms) => norms.images(ring, context),
        }
    }
}
