//! The seam between finding and checking: a search makes a [`Claim`], only this module's checks make
//! it [`Checked`], and the later stages read nothing but [`Relations`].

use super::Checked;
use crate::arithmetic::Matrix;

/// A prime of S, by its column, with a nonzero valuation.
pub(crate) type Entry = (u32, i32);

/// What a search believes of an element.
#[derive(Clone, Copy)]
pub(crate) struct Claim<'a> {
    /// Coordinates in the order's basis, unless the search that made them says otherwise.
    pub(crate) element: &'a [i64],
    /// Bit i is set if the element is negative at real place i.
    pub(crate) signs: u64,
    /// Its valuations, where they are not zero.
    pub(crate) entries: &'a [Entry],
}

/// A list of checked S-units, each a small element with its valuations and real signs.
pub(crate) struct Relations {
    elements: Matrix<i64>,
    signs: Vec<u64>,
    entries: Vec<Entry>,
    /// Where each relation's entries start, and where the last one's end.
    bounds: Vec<usize>,
}

impl Relations {
    pub(crate) fn with_capacity(capacity: usize, degree: usize) -> Self {
        let mut bounds = Vec::with_capacity(capacity + 1);
        bounds.push(0);
        Self {
            elements: Matrix::empty(capacity, degree),
            signs: Vec::with_capacity(capacity),
            entries: Vec::with_capacity(5 * capacity),
            bounds,
        }
    }

    pub(crate) fn push(&mut self, relation: Checked) {
        self.elements.push_row(relation.element.iter().copied());
        self.signs.push(relation.signs);
        self.entries.extend_from_slice(relation.entries);
        self.bounds.push(self.entries.len());
    }

    pub(crate) fn len(&self) -> usize {
        self.signs.len()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Checked<'_>> {
        (0..self.len()).map(|index| {
            Checked(Claim {
                element: self.elements.row(index),
                signs: self.signs[index],
                entries: self.entries(index),
            })
        })
    }

    /// One row of coordinates for each relation.
    pub(crate) fn elements(&self) -> &Matrix<i64> {
        &self.elements
    }

    /// The real signs of each relation, as in [`Claim`].
    pub(crate) fn signs(&self) -> &[u64] {
        &self.signs
    }

    /// The nonzero valuations of all the relations.
    pub(crate) fn all_entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The nonzero valuations of one relation.
    pub(crate) fn entries(&self, index: usize) -> &[Entry] {
        &self.entries[self.bounds[index]..self.bounds[index + 1]]
    }
}
