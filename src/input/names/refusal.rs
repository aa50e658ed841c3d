//! The error for a text that names no one field.

use crate::error::Error;

pub(super) fn no_field(cause: impl Into<String>) -> Error {
    let cause = cause.into();
    Error::NoField { cause }
}
