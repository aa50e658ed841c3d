//! The JSON of records, summaries and the audit. A value is kept as its text, which is the form in
//! which the library gives one, and which rounds no integer.

use serde_json::value::{RawValue, Value};

/// The members of an object, in order, each with the text of its value.
pub(crate) type Members = indexmap::IndexMap<String, String>;

/// The text of a number, a flag, a string, or a list or option of those.
pub(crate) fn of(value: impl Into<Value>) -> String {
    value.into().to_string()
}

/// The text of an object, from its keys and the texts of their values.
pub(crate) fn object<K: AsRef<str>>(members: &[(K, String)]) -> String {
    let mut out = String::from("{");
    for (key, value) in members {
        out.extend((out.len() > 1).then_some(','));
        out.extend([&of(key.as_ref()), ":", value]);
    }
    out + "}"
}

/// The same for members that were read.
pub(crate) fn joined(members: &Members) -> String {
    object(&Vec::from_iter(members.clone()))
}

/// `None` if the text is no object.
pub(crate) fn members(text: &str) -> Option<Members> {
    let raw: indexmap::IndexMap<String, &RawValue> = serde_json::from_str(text).ok()?;
    let owned = |(key, value): (String, &RawValue)| (key, value.get().to_owned());
    Some(raw.into_iter().map(owned).collect())
}

/// `None` if the text is no string.
pub(crate) fn string(text: &str) -> Option<String> {
    serde_json::from_str(text).ok()
}

/// A value as a table shows it: a string with no quotes, and nothing for null.
pub(crate) fn plain(text: &str) -> String {
    match text {
        "null" => String::new(),
        _ => string(text).unwrap_or_else(|| text.to_owned()),
    }
}
