//! What the heading of a column, or the key of an object, says about its contents.

// Each list has its words between spaces, as `simplified` leaves them.

const POLYNOMIAL: &str = "polynomial polynomials poly pol coeffs coefficients definingpolynomial \
    minimalpolynomial minpoly polredabs equation polynom polynome polynôme polinomio polynomialcoefficients";

/// Headings of the label's column, best first.
pub(crate) const LABEL: &str = "label lmfdblabel fieldlabel lmfdb name id field fieldname nflabel";

const DISCRIMINANT: &str = "d ds dk df delta δ disc discs discriminant discriminants \
    fundamentaldiscriminant fundamentaldiscriminants";

/// Parts of the headings over lists of numbers that are no coefficients.
const OTHER_LISTS: &str = "sig r1 class group prime ram disc rank kernel invariant place";

/// Parts of the headings over polynomials and names that do not define the row's field.
const OTHER_FIELDS: &str = "subfield unit basefield resolvent basis";

/// Parts of the headings that a table of quadratic fields has no use for.
const OTHER_DEGREES: &str = "deg sig galois cubic quartic";

/// The text that `=HYPERLINK("address", "text")` shows, as in the LMFDB's CSV.
pub(crate) fn link_text(heading: &str) -> &str {
    let text = heading.rsplit('"').nth(1);
    text.filter(|_| is_link(heading)).unwrap_or(heading)
}

pub(crate) fn is_link(heading: &str) -> bool {
    let start = heading.get(..10).unwrap_or_default();
    start.eq_ignore_ascii_case("=hyperlink")
}

/// A heading's letters and digits, in lower case.
pub(crate) fn simplified(heading: &str) -> String {
    let letters = link_text(heading).chars().filter(|c| c.is_alphanumeric());
    letters.flat_map(char::to_lowercase).collect()
}

fn is_among(heading: &str, names: &str) -> bool {
    let heading = simplified(heading);
    names.split(' ').any(|name| name == heading)
}

fn has_part(heading: &str, parts: &str) -> bool {
    let heading = simplified(heading);
    parts.split(' ').any(|part| heading.contains(part))
}

pub(crate) fn names_polynomial(heading: &str) -> bool {
    is_among(heading, POLYNOMIAL)
}

pub(crate) fn names_label(heading: &str) -> bool {
    is_among(heading, LABEL)
}

pub(crate) fn names_discriminant(heading: &str) -> bool {
    is_among(heading, DISCRIMINANT)
}

/// Whether a line announces discriminants of quadratic fields.
pub(crate) fn heads_discriminants(line: &str) -> bool {
    names_discriminant(line)
        || (has_part(line, "discriminant") && has_part(line, "quadratic fundamental"))
}

/// Whether a list of numbers under this heading is something other than coefficients.
pub(crate) fn names_other_list(heading: &str) -> bool {
    has_part(heading, OTHER_LISTS) || names_other_field(heading)
}

pub(crate) fn names_other_field(heading: &str) -> bool {
    has_part(heading, OTHER_FIELDS)
}

/// Whether a table with this heading may hold fields of other degrees than 2.
pub(crate) fn allows_other_degrees(heading: &str) -> bool {
    has_part(heading, OTHER_DEGREES) || is_among(heading, "n r1 r2") || is_link(heading)
}

/// Whether a line that stands right above a plain list is its heading, and no faulty field.
pub(crate) fn heads_plain_list(line: &str) -> bool {
    let letters = simplified(line.strip_suffix("(x)").unwrap_or(line));
    let is_letter = letters.chars().count() == 1 && letters.chars().all(char::is_alphabetic);
    let is_words = (line.chars()).all(|c| c.is_alphabetic() || " _:$\"()".contains(c));
    let singular = letters.strip_suffix('s').unwrap_or(&letters);
    let mut words = line.split_whitespace();
    is_words
        && (is_letter
            || names_label(singular)
            || singular == "numberfield"
            || (words.clone().any(names_label) && words.any(names_polynomial)))
}
