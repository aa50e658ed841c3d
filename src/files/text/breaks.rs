//! Whether the formula that starts a line continues the one that ends the line above.
//!
//! The powers of one printed polynomial fall all the way, or rise all the way, and those of a field
//! include 0. So a break beside an operator is plain to see. A break inside a term can leave two
//! whole fields, which are read as two unless the file shows that it is wrapped.

use crate::files::cells::looks::{SIGNS, is_ordered, mentions_power, powers};
use crate::input::expression;

const OPERATORS: [char; 8] = ['*', '^', '/', '·', '⋅', '×', '(', '{'];

/// No program cuts its lines shorter than this unless it is told to.
const NARROWEST_MARGIN: usize = 60;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Link {
    Apart,
    /// Two whole fields, which a cut inside a coefficient at a usual margin would leave as well.
    Noted,
    /// The line break stands for a space.
    Joined,
    /// The line break cuts a number.
    Glued,
    Unclear,
}

/// What the lines of a file show of how it was printed.
#[derive(Clone, Copy, Default)]
pub(super) struct Margin {
    /// The characters of the longest line, without its indentation.
    pub(super) widest: usize,
    /// The bytes of the first line, and whether another has more or fewer.
    first: Option<usize>,
    is_ragged: bool,
    /// Some line is only a piece of a polynomial.
    pub(super) has_piece: bool,
    /// What stands between a coefficient and the variable: "*", " " or nothing.
    product: Option<&'static str>,
    /// The last line that has been searched for pieces.
    pub(super) surveyed: u64,
}

impl Margin {
    /// Takes in a line that starts with this formula.
    pub(super) fn see(&mut self, line: &str, head: &str) {
        self.is_ragged |= *self.first.get_or_insert(line.len()) != line.len();
        if line.len() > self.widest {
            self.widest = self.widest.max(line.trim().chars().count());
        }
        let product = |bytes: &[u8]| match bytes {
            [b'0'..=b'9', b'*', b'A'..=b'z'] => Some("*"),
            [b'0'..=b'9', b' ', b'A'..=b'z'] => Some(" "),
            [b'0'..=b'9', b'A'..=b'Z' | b'a'..=b'z', _] => Some(""),
            _ => None,
        };
        let mut triples = head.as_bytes().windows(3);
        self.product = self.product.or_else(|| triples.find_map(product));
    }
}

/// Whether a formula is less, or more, than one polynomial with a constant term.
pub(super) fn is_piece(formula: &str) -> bool {
    let is_whole = |powers: Vec<usize>| {
        powers == [1] || (powers.len() > 1 && powers.contains(&0) && is_distinct(&powers))
    };
    formula.contains(char::is_alphanumeric)
        && (ends_open(formula) || starts_open(formula) || !powers(formula).is_none_or(is_whole))
}

pub(super) fn ends_open(formula: &str) -> bool {
    formula.ends_with(SIGNS) || formula.ends_with(OPERATORS) || formula.ends_with("\\cdot")
}

fn starts_open(formula: &str) -> bool {
    formula.starts_with(['*', '^', '/', '·', '⋅', '×', ')']) || formula.starts_with("\\cdot")
}

fn is_distinct(powers: &[usize]) -> bool {
    (1..powers.len()).all(|index| !powers[..index].contains(&powers[index]))
}

fn starts_ordered(powers: &[usize]) -> bool {
    is_ordered(&powers[..powers.len().saturating_sub(1)])
}

fn joined_if(condition: bool) -> Link {
    if condition { Link::Joined } else { Link::Apart }
}

/// The two formulas at a line break.
#[derive(Default)]
pub(super) struct Break<'a> {
    pub(super) tail: &'a str,
    pub(super) head: &'a str,
    /// The characters of the first line.
    pub(super) width: usize,
    /// How much further the second line is indented than the first.
    pub(super) indent: usize,
    /// The first line starts a statement, and only the second has the ";" that ends it.
    pub(super) is_in_statement: bool,
}

impl Break<'_> {
    /// `survey` gives the margin of the lines above and below. It is seldom asked.
    pub(super) fn link(&self, survey: &mut dyn FnMut() -> Margin) -> Link {
        if !self.tail.contains(char::is_alphanumeric) || self.head.is_empty() {
            Link::Apart
        } else if ends_open(self.tail) {
            self.after_operator()
        } else if starts_open(self.head) {
            let is_bullet = self.head.starts_with("* ") && !self.tail.contains(" * ");
            joined_if(!is_bullet)
        } else if self.head.starts_with(SIGNS) {
            self.before_sign()
        } else if self.could_cut_term() {
            self.inside_term(survey())
        } else {
            Link::Apart
        }
    }

    fn has_terms(&self) -> bool {
        self.tail.trim_matches(SIGNS).contains(SIGNS)
    }

    /// Whether the first line ends in more than a number or a letter.
    fn has_formula(&self) -> bool {
        mentions_power(self.tail) || self.has_terms() || self.tail.contains(['^', '*'])
    }

    /// Parentheses hide the order of the powers.
    fn has_parentheses(&self) -> bool {
        self.tail.contains(['(', ')']) || self.head.contains('(')
    }

    /// Whether the powers of both lines pass a test, with this text in place of the break.
    fn fits(&self, glue: &str, test: fn(&[usize]) -> bool) -> bool {
        let head = self
            .head
            .trim_end_matches(OPERATORS)
            .trim_end_matches([')', '.']);
        powers(&[self.tail, glue, head].concat()).is_some_and(|powers| test(&powers))
    }

    /// The first line is unfinished. It stays apart only if it may be a slip above a whole field,
    /// as in "x^2 +" above "x^4 + 14".
    fn after_operator(&self) -> Link {
        let test = if self.has_terms() {
            is_distinct
        } else {
            is_ordered
        };
        let is_formula = self.has_formula() || mentions_power(self.head);
        joined_if(is_formula && (self.indent > 0 || self.has_parentheses() || self.fits(" ", test)))
    }

    /// The second line may be further terms, or a polynomial whose first coefficient has a sign.
    fn before_sign(&self) -> Link {
        let has_plus = self.head.starts_with('+');
        let is_binary = has_plus || self.head.chars().nth(1) == Some(' ');
        let are_alike = self.tail.chars().next() == self.head.chars().next();
        let may_be_terms = || self.fits(" ", is_distinct) && expression::glance(self.head).is_ok();
        // Powers do not rise from "5*x", which is a whole field.
        let is_whole = powers(self.tail) == Some(vec![1]) && mentions_power(self.head);
        if is_whole {
            Link::Apart
        } else if !self.has_formula() {
            joined_if(has_plus && self.fits(" ", is_ordered))
        } else if self.fits(" ", is_ordered) || (self.has_parentheses() && is_binary && !are_alike)
        {
            Link::Joined
        } else if (is_binary || self.indent > 1) && may_be_terms() {
            Link::Unclear
        } else {
            Link::Apart
        }
    }

    /// Whether the two lines, with nothing between them, are a polynomial as one is printed.
    fn could_cut_term(&self) -> bool {
        let before = self.tail.trim_end_matches(|c: char| c.is_ascii_digit());
        let after = self.head.trim_start_matches(|c: char| c.is_ascii_digit());
        let (digits, has_more) = (&self.tail[before.len()..], after.len() < self.head.len());
        let is_factor = |c: char| c == '*' || c.is_alphabetic();
        let is_spelled = match before.ends_with(['^', '{']) || before.ends_with("**") {
            true => has_more && !after.trim_start().starts_with(is_factor),
            // No coefficient 1 is printed.
            false => has_more || digits != "1",
        };
        if digits.is_empty() || !is_spelled || !self.has_formula() {
            return false;
        }
        // The last exponent of the second line may be cut too.
        let is_cut = self.head.ends_with('^') || powers(self.head).is_some_and(|p| !is_ordered(&p));
        let test = if is_cut { starts_ordered } else { is_ordered };
        let letter = after.chars().find(|c| c.is_alphabetic());
        letter.is_none_or(|letter| self.tail.contains(letter)) && self.fits("", test)
    }

    /// Whether the break leaves what no system prints: an exponent that is 1 or out of order, or a
    /// first coefficient that is 1 or starts with 0.
    fn leaves_misprint(&self) -> bool {
        let has_one = |formula: &str| ["1*", "1x", "1 x"].iter().any(|s| formula.starts_with(s));
        (has_one(self.head) && !has_one(self.tail))
            || self.head.starts_with('0')
            || self.tail.ends_with("^1")
            || self.tail.ends_with("**1")
            || !powers(self.tail).is_some_and(|powers| is_ordered(&powers))
    }

    fn inside_term(&self, margin: Margin) -> Link {
        let before_variable = self.head.starts_with(char::is_alphabetic);
        let slack = match margin.product {
            Some("*") if before_variable => return Link::Apart,
            // A line that is wrapped at a space falls short of the margin by up to a word.
            Some(" ") | None if before_variable => self.head.find(' ').unwrap_or(self.head.len()),
            _ => 0,
        };
        let is_full = self.width + slack >= margin.widest;
        if self.head.bytes().all(|byte| byte.is_ascii_digit()) {
            let is_cut = is_full && self.width >= NARROWEST_MARGIN && self.has_terms();
            return if is_cut { Link::Glued } else { Link::Apart };
        }
        // One space is a slip, and in a list that is aligned on the right the shorter lines are indented
        // too. So are all but the first line of a pasted list, which may show no product to compare with.
        let is_hanging = (self.indent > 1 && margin.is_ragged)
            && (margin.product.is_some() || self.tail.contains('{') || !mentions_power(self.head));
        let is_wrapped = is_full && (margin.has_piece || self.leaves_misprint());
        match is_wrapped || is_hanging || self.is_in_statement {
            true => Link::Unclear,
            false if is_full && self.width >= NARROWEST_MARGIN && !before_variable => Link::Noted,
            false => Link::Apart,
        }
    }
}
