"""Turns the objects of Python, SymPy, PARI and Sage into text or exact coefficients.

Another system's object is known by the module of its type, so no system is imported unless the
caller already uses it. Inexact numbers and residue classes are refused, never rounded or lifted.
"""

from __future__ import annotations

import importlib
import numbers
import operator
import reprlib
from collections.abc import Iterable, Sequence
from typing import Any, Union

from ._errors import InputError, InputTypeError

#: An integer, or a numerator and a denominator.
Coefficient = Union[int, tuple[int, int]]

#: What the library reads: text, or coefficients with the constant term first.
Polynomial = Union[str, list[Coefficient]]

_PARI = ("cypari2", "cypari")


def polynomial(value: object) -> Polynomial:
    """The text or the coefficients of anything that stands for a field."""
    if isinstance(value, (list, tuple)):
        return _coefficients(value)
    return _relative(value) or _over_q(value)


def _over_q(value: object) -> Polynomial:
    if isinstance(value, str):
        return value
    system = _system(value)
    if system == "sympy":
        return _from_sympy(value)
    if system in _PARI:
        return _from_pari(value)
    if system == "sage":
        return _from_sage(value)
    if _is_vector(value):
        return _coefficients(list(value))  # type: ignore[call-overload]
    raise _not_a_field(value)


def element(value: Any) -> tuple[Polynomial, Polynomial | None]:
    """An element as a polynomial in the root, and the polynomial of that root if it has its own."""
    system = _system(value)
    if system in _PARI and value.type() == "t_POLMOD":
        return element(value.lift())[0], _from_pari(value.mod())
    if system == "sage" and _is_sage(
        value, "number_field.number_field_element", "NumberFieldElement"
    ):
        return _from_sage(value.polynomial()), _from_sage(value.parent())
    try:
        return [_coefficient(value)], None
    except InputError:
        return _over_q(value), None


def integer(name: str, value: Any) -> int:
    """An option that is an integer of any of the systems."""
    try:
        number = _coefficient(value)
    except InputError:
        number = (0, 0)
    if isinstance(number, tuple):
        raise InputTypeError(f"{name} must be an integer, not {shown(value)}")
    return number


def is_list(value: object) -> bool:
    """Whether an option holds several values."""
    if _system(value) in _PARI:
        return value.type() in ("t_VEC", "t_COL", "t_VECSMALL")  # type: ignore[attr-defined]
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes))


def is_polynomial(value: object) -> bool:
    """Whether it is a polynomial or number of Sage, which can be iterated but is no list."""
    return _system(value) == "sage" and type(value).__module__.startswith("sage.rings.")


def shown(value: object) -> str:
    """A short form of any object, for a message."""
    try:
        return reprlib.repr(value)
    except ValueError:  # It holds an integer that is too long for Python to print.
        return f"<{type(value).__name__}>"


def _system(value: object) -> str:
    return str(type(value).__module__).partition(".")[0]


def _is_vector(value: object) -> bool:
    if isinstance(value, Sequence):
        return not isinstance(value, (bytes, bytearray, memoryview))
    return _system(value) == "numpy" and getattr(value, "ndim", 0) == 1


def _not_a_field(value: object) -> InputError:
    hint = "; give a discriminant as disc=D" if isinstance(value, numbers.Integral) else ""
    return InputTypeError(
        "expected text, a list of coefficients, a polynomial in one variable or a number field, "
        f"not {shown(value)}{hint}"
    )


def _coefficients(values: Iterable[object]) -> list[Coefficient]:
    return [value if type(value) is int else _coefficient(value) for value in values]


def _coefficient(value: Any) -> Coefficient:
    system = _system(value)
    if system == "sage":
        parts = _sage_fraction(value)
    elif system == "sympy":
        parts = (value.p, value.q) if getattr(value, "is_Rational", False) else None
    elif system in _PARI:
        exact = value.type() in ("t_INT", "t_FRAC")
        parts = (value.numerator(), value.denominator()) if exact else None
    elif isinstance(value, numbers.Rational) and not isinstance(value, bool):
        parts = (value.numerator, value.denominator)
    else:
        parts = None
    if parts is None:
        raise InputTypeError(f"the coefficient {shown(value)} is not an integer or a fraction")
    numerator, denominator = map(operator.index, parts)
    return numerator if denominator == 1 else (numerator, denominator)


def _relative(value: Any) -> Polynomial | None:
    """The field of a polynomial over a number field, or None for any other object."""
    if _system(value) in _PARI and value.type() == "t_POL":
        return str(value) if any(c.type() == "t_POLMOD" for c in value.Vec()) else None
    if not _is_sage(value, "polynomial.polynomial_element", "Polynomial"):
        return None
    base = value.base_ring()
    if not _is_sage(base, "number_field.number_field", "NumberField_generic"):
        return None
    if value.degree() < 1 or not value.is_irreducible():
        raise InputError(f"{shown(value)} is not irreducible over its base, so it defines no field")
    return _from_sage(base.extension(value.monic(), "logclass_root"))


def _from_sympy(value: Any) -> Polynomial:
    sympy = importlib.import_module("sympy")
    if isinstance(value, sympy.polys.rings.PolyElement):
        value = sympy.Poly(value.as_expr(), *value.ring.symbols, domain=value.ring.domain)
    if isinstance(value, sympy.Poly):
        if value.domain.is_FiniteField:
            raise InputError(f"the polynomial is over {value.domain}, and not over Q")
        value = value.as_expr()
    if not isinstance(value, sympy.Expr) or len(value.free_symbols) != 1:
        raise _not_a_field(value)
    expanded = value.as_poly(*value.free_symbols)
    if expanded is None:
        raise _not_a_field(value)
    return _coefficients(reversed(expanded.all_coeffs()))


def _from_pari(value: Any) -> Polynomial:
    kind = value.type()
    if kind == "t_POL":
        return _coefficients(value.Vecrev())
    if kind == "t_STR":
        return str(value)
    if not is_list(value):
        raise _not_a_field(value)
    # An nf is a vector of 9 that starts with its polynomial, and a bnf has an nf as entry 7 of 10.
    if len(value) == 10 and value[6].type() == "t_VEC":
        value = value[6]
    if len(value) == 9 and value[0].type() == "t_POL" and value[1].type() == "t_VEC":
        return _from_pari(value[0])
    return _coefficients(value)


def _is_sage(value: object, module: str, name: str) -> bool:
    """Whether the object's class derives from one of ``sage.rings``, which may not be installed."""
    wanted = (f"sage.rings.{module}", name)
    return any((base.__module__, base.__name__) == wanted for base in type(value).__mro__)


def _is_symbolic(value: object) -> bool:
    return type(value).__module__ == "sage.symbolic.expression"


def _sage_fraction(value: Any) -> tuple[Any, Any] | None:
    if _is_symbolic(value) and value.is_numeric():
        value = value.pyobject()
    if isinstance(value, int) or _is_sage(value, "integer", "Integer"):
        return value, 1
    if _is_sage(value, "rational", "Rational"):
        return value.numerator(), value.denominator()
    return None


def _from_sage(value: Any) -> Polynomial:
    if _is_sage(value, "number_field.number_field_base", "NumberField"):
        value = value.absolute_polynomial()
    elif _is_sage(value, "polynomial.multi_polynomial", "MPolynomial") and value.is_univariate():
        value = value.univariate_polynomial()
    if _is_sage(value, "polynomial.polynomial_element", "Polynomial"):
        return _coefficients(value.list())
    if _is_symbolic(value) and len(value.variables()) == 1 and not value.is_relational():
        (variable,) = value.variables()
        if value.is_polynomial(variable):
            return _coefficients(value.expand().coefficients(variable, sparse=False))
    if type(value).__module__.startswith("sage.modules.") and hasattr(value, "list_from_positions"):
        return _coefficients(value.list())
    raise _not_a_field(value)
