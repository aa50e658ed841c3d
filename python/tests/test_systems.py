"""Input from NumPy, SymPy, cypari2 and Sage, with the real packages."""

import subprocess
import sys

import cypari2
import numpy
import pytest
import sage.all__sagemath_symbolics  # noqa: F401 (Sage's modules can be imported only after this.)
import sympy
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import CyclotomicField, NumberField, QuadraticField
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RR
from sage.symbolic.ring import SR

import logclass

pari = cypari2.Pari()
s, other = sympy.symbols("s other")
t = QQ["t"].gen()
u, v = QQ["u, v"].gens()
x = SR.var("x")

# Each defines the field of x^3 - 10 x + 1. With its coefficients reversed it would too, so the
# test compares the polynomial.
CUBICS = {
    "numpy": lambda: numpy.array([1, -10, 0, 1]),
    "sympy expression": lambda: s * (s**2 - 10) + 1,
    "sympy Poly": lambda: sympy.Poly(s**3 - 10 * s + 1, s, domain="QQ"),
    "sympy ring": lambda: sympy.ring("s", sympy.ZZ)[0](s**3 - 10 * s + 1),
    "sympy numbers": lambda: [sympy.Integer(1), sympy.Rational(-20, 2), 0, 1],
    "pari polynomial": lambda: pari("y^3 - 10*y + 1"),
    "pari vector": lambda: pari("[1, -10, 0, 1]"),
    "pari nf": lambda: pari("nfinit(y^3 - 10*y + 1)"),
    "pari bnf": lambda: pari("bnfinit(y^3 - 10*y + 1)"),
    "sage over QQ": lambda: t**3 - 10 * t + 1,
    "sage over ZZ": lambda: ZZ["t"]([1, -10, 0, 1]),
    "sage in two variables": lambda: v**3 - 10 * v + 1,
    "sage expression": lambda: x * (x**2 - 10) + 1,
    "sage vector": lambda: vector(ZZ, [1, -10, 0, 1]),
    "sage numbers": lambda: [ZZ(1), QQ(-10), ZZ(0), ZZ(1)],
    "sage field": lambda: NumberField(t**3 - 10 * t + 1, "a"),
}

REFUSED = {
    "numpy floats": lambda: numpy.array([1.0, 0.0, 1.0]),
    "sympy float": lambda: s**2 + 0.5,
    "sympy irrational": lambda: s**2 + sympy.pi,
    "sympy two variables": lambda: s**2 + other,
    "sympy function": lambda: sympy.Poly(sympy.sin(s) ** 2 + 1),
    "sympy quotient": lambda: s**2 + 1 / s,
    "sympy residues": lambda: sympy.Poly(s**2 + 1, s, modulus=3),
    "sympy equation": lambda: sympy.Eq(s**2, 2),
    "pari float": lambda: pari("x^2 + 0.5"),
    "pari two variables": lambda: pari("x^2 + y"),
    "pari residues": lambda: pari("Mod(1, 3) * (x^2 + 1)"),
    "pari series": lambda: pari("1 + x^2 + O(x^5)"),
    "pari relative field": lambda: pari("rnfinit(nfinit(y^2 - 2), x^2 - 3)"),
    "sage floats": lambda: RR["t"]([1, 0, 1]),
    "sage residues": lambda: GF(3)["t"]([1, 0, 1]),
    "sage residues in a list": lambda: [GF(3)(1), 0, 1],
    "sage two variables": lambda: u**2 + v,
    "sage quotient": lambda: x**2 + 1 / x,
    "sage irrational": lambda: x**2 + SR(2).sqrt(),
    "sage reducible relative polynomial": lambda: QuadraticField(2)["t"]([-8, 0, 1]),
    "sage finite field": lambda: GF(7),
    "sage element": lambda: CyclotomicField(5).gen() + 2,
}


@pytest.mark.parametrize("name", CUBICS)
def test_each_form_of_one_polynomial(name):
    assert logclass.field(CUBICS[name]()).polynomial == "x^3 - 10*x + 1"


@pytest.mark.parametrize("name", REFUSED)
def test_what_is_no_polynomial_over_q_is_refused(name):
    value = REFUSED[name]()
    with pytest.raises(logclass.InputError):
        logclass.field(value)


def test_fractions_and_large_numbers_stay_exact():
    n = 3**200
    forms = [s**2 + sympy.Rational(46, n), pari(f"x^2 + 46/{n}"), t**2 + QQ(46) / n]
    forms.append(x**2 + QQ(46) / n)
    assert [row.polynomial for row in logclass.table(forms)] == [f"x^2 + 46/{n}"] * 4


def test_sages_fields_of_every_class():
    tower = NumberField([t**2 - 2, t**2 - 3], "a")
    fields = [QQ, QuadraticField(-46), CyclotomicField(7), tower]
    assert [row.discriminant for row in logclass.table(fields)] == [1, -184, -16807, 2304]


def test_a_polynomial_over_a_number_field_gives_its_field_over_q():
    base = QuadraticField(2)
    forms = [base["t"]([-3, 0, 1]), base["t"]([-4 - 2 * base.gen(), 0, 2])]
    forms.append(pari("x^2 - Mod(y + 2, y^2 - 2)"))
    assert [row.discriminant for row in logclass.table(forms)] == [2304, 2048, 2048]
    with pytest.raises(logclass.InputError):
        logclass.element_values(base, forms[:1])


def test_sages_numbers_serve_as_keywords():
    report = logclass.field(disc=ZZ(-15976), ell=ZZ(5), seed=ZZ(1), timeout=RR(600))
    assert report.log_class_group == [5]
    assert logclass.kernel(disc=-399, tame_kernel=[ZZ(2), ZZ(12)]).wild_kernel == [4]
    assert logclass.field("x^2 + 3994", ell=pari(5)).ell == 5


def test_elements_must_belong_to_the_field():
    field = QuadraticField(2)
    elements = ["3 + x", 3 + field.gen(), pari("Mod(3 + y, y^2 - 2)"), 3 + s]
    assert len(set(logclass.element_values(field, elements))) == 1
    for stranger in (3 + QuadraticField(3).gen(), pari("Mod(3 + y, y^2 - 8)")):
        with pytest.raises(logclass.InputError, match="modulo"):
            logclass.element_values(field, [stranger])


@pytest.mark.parametrize(
    ("polynomial", "ell"), [("x^4 + 14", 2), ("x^2 + 521951", 2), ("x^4 + 13*x^2 - 12*x + 52", 3)]
)
def test_the_keys_that_the_manual_gives_for_bnflog(polynomial, ell):
    bnf = pari(f"bnfinit({polynomial}, 1)")
    report = logclass.field(bnf, ell)
    ours = [report.log_class_group, report.log_class_group_above_ell, report.s_class_group]
    assert ours == [sorted(map(int, group)) for group in bnf.bnflog(ell)]
    pairs = [[place.log_ramification_index, place.log_residue_degree] for place in report.places]
    primes = bnf.idealprimedec(ell)
    assert sorted(pairs) == sorted([int(n) for n in bnf.bnflogef(prime)] for prime in primes)


def test_the_package_imports_none_of_them():
    script = "import logclass, sys; logclass.field([1, 0, 1]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "logclass" in loaded
    assert not {"cypari2", "numpy", "pandas", "sage", "sympy"} & set(loaded)
