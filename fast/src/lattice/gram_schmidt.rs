//! Projections and determinants of a few real vectors, in floating point.
//!
//! The bases here may have fewer vectors than coordinates, and a determinant has a proved error.
//! [`super::Lattice`] has neither, and raises short Gram-Schmidt vectors above the rounding noise.

pub(crate) use crate::arithmetic::vectors::dot;
use smallvec::SmallVec;

/// A short vector.
pub(crate) type Floats = SmallVec<[f64; 4]>;

/// Two bounds for a real number.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Interval {
    pub(crate) low: f64,
    pub(crate) high: f64,
}

/// The Gram-Schmidt vectors of a basis.
fn orthogonalise<'a>(basis: impl Iterator<Item = &'a [f64]>) -> Vec<Floats> {
    let mut done: Vec<Floats> = Vec::new();
    for vector in basis {
        let mut vector = Floats::from_slice(vector);
        for other in &done {
            let mu = dot(&vector, other) / dot(other, other);
            vector.iter_mut().zip(other).for_each(|(x, y)| *x -= mu * y);
        }
        done.push(vector);
    }
    done
}

/// The coordinates of a vector's projection on the span of a basis, and its squared distance.
pub(crate) fn project(vector: &[f64], basis: &[&[f64]]) -> (Floats, f64) {
    let orthogonal = orthogonalise(basis.iter().copied());
    let (mut rest, mut coordinates) = (Floats::from_slice(vector), Floats::new());
    for (b, star) in basis.iter().zip(&orthogonal).rev() {
        let x = dot(&rest, star) / dot(star, star);
        rest.iter_mut().zip(*b).for_each(|(r, y)| *r -= x * y);
        coordinates.push(x);
    }
    coordinates.reverse();
    (coordinates, dot(&rest, &rest))
}

/// The absolute value of a determinant, from its rows, each with a bound on the error of its entries.
///
/// By Hadamard's inequality, moving the rows changes it by no more than it changes the product of
/// their lengths. The Gram-Schmidt process is exact for rows that are moved by far less than 10^-12
/// of their lengths.
pub(crate) fn determinant(rows: &[(Vec<f64>, f64)]) -> Interval {
    let length = |row: &[f64]| dot(row, row).sqrt();
    let orthogonal = orthogonalise(rows.iter().map(|row| &row.0[..]));
    let value: f64 = orthogonal.iter().map(|row| length(row)).product();
    let lengths: f64 = rows.iter().map(|row| length(&row.0)).product();
    let moved = |(row, error): &(Vec<f64>, f64)| {
        length(row) * (1.0 + 1e-12) + error * (row.len() as f64).sqrt()
    };
    let error = rows.iter().map(moved).product::<f64>() - lengths;
    Interval {
        low: value - error,
        high: value + error,
    }
}
