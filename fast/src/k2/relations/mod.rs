//! The search for Steinberg relations, and the columns in which they are written.

mod ideals;
mod mirror;
mod pool;
mod search;
mod selection;
mod triples;
mod wedge;

pub(super) use ideals::intersection;
pub(super) use pool::Element;
pub(super) use search::{Effort, Search};
pub(super) use triples::Triple;
pub(super) use wedge::{Exponents, Wedge};
