//! The few points on which the systems read the same text differently.

use super::lines::Line;

// The signs of each system, between bars.
const PYTHON: &str = ".<|polygen|sage.|pari(|pari.|var(|.extension(|.gen(";
/// These show Python only where nothing shows Julia or Magma.
const LIKE_PYTHON: &str = "import |')|QuadraticField(";
const JULIA: &str = "Oscar|Nemo|using Hecke|import Hecke|Hecke.|= number_field(|\
    = quadratic_field(|= cyclotomic_field(|= polynomial_ring(";
const GP: &str = "nfinit|rnf|polcompositum";

/// The systems of which a program shows signs.
#[derive(Default)]
pub(super) struct System {
    python: bool,
    like_python: bool,
    julia: bool,
    gp: bool,
    pub(super) magma: bool,
    /// The last assignment had `:=`. A list may mix the statements of several systems.
    pub(super) is_in_magma: bool,
}

impl System {
    /// Judges by the prompts and the code. What a comment says does not count.
    pub(super) fn see(&mut self, program: &str) {
        let (mut comment, may_be_magma) = (None, self.magma || program.contains(":="));
        for whole in program.split('\n') {
            let code = Line::new(whole, &mut comment, may_be_magma).text;
            let has = |signs: &str| signs.split('|').any(|sign| code.contains(sign));
            self.python |= has(PYTHON) || whole.trim_start().starts_with("sage:");
            self.like_python |= has(LIKE_PYTHON);
            self.julia |= has(JULIA) || whole.trim_start().starts_with("julia>");
            self.gp |= has(GP);
            self.magma |= has(":=");
        }
    }

    /// Whether `//` rounds.
    pub(super) fn is_python(&self) -> bool {
        !self.julia && (self.python || (self.like_python && !self.magma))
    }

    /// Whether `name=` in a call is surely an option. In GP it is an assignment.
    pub(super) fn has_options(&self) -> bool {
        (self.is_python() || self.julia) && !self.gp
    }

    /// The index of a list's first item, if the program shows it.
    pub(super) fn first_index(&self) -> Option<u64> {
        let is_other = self.magma || self.julia || self.gp;
        let is_python = self.python || self.is_python();
        (is_python != is_other).then_some(is_other.into())
    }
}
