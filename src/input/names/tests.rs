//! Names, calls and descriptions.

use crate::engines::{Options, compute};
use crate::error::Error;
use crate::polynomial::Polynomial;

/// Asserts that each text gives the polynomial, and shows all that do not.
#[track_caller]
fn assert_all(polynomial: &str, texts: &[&str]) {
    let read = |text: &&str| {
        (
            text.to_string(),
            text.parse::<Polynomial>().map(|found| found.to_string()),
        )
    };
    let faults: Vec<_> = texts
        .iter()
        .map(read)
        .filter(|(_, found)| found.as_deref() != Ok(polynomial))
        .collect();
    assert!(faults.is_empty(), "not {polynomial}: {faults:#?}");
}

#[test]
fn quadratic_fields() {
    assert_all(
        "x^2 + 46",
        &[
            "Qsqrt-46",
            "qsqrt-46",
            "Qroot-46",
            "Q(sqrt-46)",
            "Q(sqrt(-184))",
            "Q(√−46)",
            "ℚ(√(-2·23))",
            "QQ[sqrt(-46)]",
            "$K = \\mathbb{Q}(\\sqrt{-46})$",
            "\\Q\\left(\\sqrt{-46}\\right)",
            "{\\mathbb Q}(i\\sqrt{46})",
            "Q((-46)^(1/2))",
            "Q(sqrt(-23/2))",
            "Q(Sqrt[-46])",
            "Q(1 + 3*sqrt(-46))",
            "2.0.184.1",
            "QuadraticField(-46)",
            "quadpoly(-184)",
            "K.<a> = QuadraticField(-46, 'a')",
            "K<w> := QuadraticField(-184);",
            "K, a = quadratic_field(-46)",
            "quadratic_field(ZZ(-46))",
            "quadratic_field(-ZZ(2)^3*23)",
            "QuadraticField(QQ(-23, 2))",
            "QuadraticField(Integers()!-46)",
            "Imaginary quadratic field defined by x^2 + 46",
            "(Imaginary quadratic field defined by x^2 + 46, sqrt(-46))",
            "Quadratic Field with defining polynomial $.1^2 + 46 over the Rational Field",
            "Number Field in a with defining polynomial x^2 + 46 with a = 6.782329983125268?*I",
        ],
    );
    assert_all(
        "x^2 + 1",
        &[
            "Qi",
            "Q(i)",
            "QQ[I]",
            "Qzeta4",
            "Q(sqrt(-1), i)",
            "Q((-4)^(1/4))",
        ],
    );
    assert_all(
        "x^2 - x - 1",
        &[
            "Qsqrt5",
            "Q(\\frac{1+\\sqrt5}{2})",
            "Q(cos(2*pi/5))",
            "2.2.5.1",
        ],
    );
    assert_all(
        "x^2 - 2",
        &[
            "Q(sqrt2, sqrt8)",
            "Q(sqrt2 + sqrt8)",
            "Q(sin(pi/4))",
            "Q(zeta_8 + 1/zeta_8)",
        ],
    );
    assert_all(
        "x",
        &[
            "Q",
            "QQ",
            "\\mathbb{Q}",
            "Rationals()",
            "Rational Field",
            "1.1.1.1",
            "Q(sqrt4)",
            "Qzeta2",
            "Qzeta6+",
        ],
    );
}

#[test]
fn cyclotomic_fields_and_radicals() {
    assert_all(
        "x^6 + x^5 + x^4 + x^3 + x^2 + x + 1",
        &[
            "Qzeta7",
            "Q(zeta_7)",
            "Q(zeta(7))",
            "ℚ(ζ₇)",
            "\\mathbf{Q}(\\mu_{7})",
            "Q(e^{2\\pi i/7})",
            "Q(exp(2*pi*I/7))",
            "Q(zeta_7, sqrt-7)",
            "Q(zeta_7^3)",
            "polcyclo(7)",
            "polcyclo(7, 'y)",
            "f = cyclotomic_polynomial(7, 'x')",
            "cyclotomic(7, t)",
            "CyclotomicPolynomial(7)",
            "Cyclotomic[7, x]",
            "\\Phi_{7}(x)",
            "Phi_7",
            "polcyclo(14, -x)",
            "(x^7-1)/(x-1)",
            "\\frac{x^7 - 1}{x - 1}",
            "bnfinit(polcyclo(7))",
            "K.<z> = CyclotomicField(7)",
            "K, z = cyclotomic_field(7)",
            "Cyclotomic Field of order 7 and degree 6",
            "Cyclotomic field of order 7",
        ],
    );
    assert_all(
        "x^3 + x^2 - 2*x - 1",
        &[
            "Qzeta7+",
            "Q(zeta_7)^+",
            "Q(zeta_7+)",
            "Q(\\zeta_{7})^{+}",
            "ℚ(ζ₇)⁺",
            "Q(\\zeta_7 + \\zeta_7^{-1})",
            "Q(\\cos\\frac{2\\pi}{7})",
            "cyclotomic_real_subfield(7)",
            "polsubcyclo(7, 3)",
            "bnfinit(polsubcyclo(21, 3, 'y))",
            "Maximal real subfield of cyclotomic field of order 7",
        ],
    );
    assert_all(
        "x^3 - 2",
        &[
            "Qcbrt2",
            "Q(2^(1/3))",
            "Q(\\sqrt[3]{2})",
            "Q(∛16)",
            "Q(³√2)",
            "Q(root(2, 3))",
            "Q(zeta_3*cbrt2)",
            "K<a> := RadicalExtension(Rationals(), 3, 2);",
            "radical_extension(3, QQ(2), \"a\")",
        ],
    );
    assert_all(
        "x^4 - 10*x^2 + 1",
        &[
            "Q(sqrt2,sqrt3)",
            "Q(sqrt2)(sqrt3)",
            "Q(sqrt2)*Q(sqrt3)",
            "Q(√2+√3)",
            "Q(sqrt2, sqrt3, sqrt6)",
        ],
    );
}

#[test]
fn calls_and_descriptions() {
    assert_all(
        "x^4 + 14",
        &[
            "NumberField(x^4 + 14, 'a')",
            "x = polygen(QQ); K.<a> = NumberField(x^4 + 14)",
            "R.<t> = QQ[]\nf = t^4 + 14\nK.<a> = NumberField(f, embedding=1+I)",
            "sage: K.<a> = QQ.extension(x^4 + 14)",
            "? K = bnfinit(y^4 + 14, 1);",
            "nfinit(polredabs(Pol([1, 0, 0, 0, 14])))",
            "nfinit([x^4 + 14, 10^6])",
            "f = x^4 + 14; nfinit([f, [2, 7]])",
            "nfinit([x^4 + 14, [1, x, x^2, x^3]])",
            "Polrev([14, 0, 0, 0, 1])",
            "%1 = x^4 + 14",
            "R<x> := PolynomialRing(Rationals()); K<a> := NumberField(x^4 + 14 : DoLinearExtension := true);",
            "K := ext<Rationals() | x^4 + 14>;",
            "NumberField(R![14, 0, 0, 0, 1])",
            "Polynomial([RationalField() | 14, 0, 0, 0, 1])",
            "Qx, x = polynomial_ring(QQ); K, a = number_field(x^4 + 14)",
            "julia> K, a = number_field(x^4 + 14, \"a\"; cached = false)",
            "Q[x]/(x^4 + 14)",
            "Poly(x**4 + 14, x, domain='ZZ')",
            "Number Field in a with defining polynomial x^4 + 14",
            "Number field with defining polynomial x^4 + 14\n  over rational field",
            "Number field over Rational Field with defining polynomial _$^4 + 14",
        ],
    );
}

/// The discriminants are PARI's `nfdisc`, of `polcompositum` where there are several generators,
/// and of `polsubcyclo`.
#[test]
fn composita_have_their_discriminants() {
    for (name, discriminant) in [
        ("Q(zeta_8, sqrt2)", 256),
        ("Q(zeta_3, zeta_4)", 144),
        ("Q(sqrt5, sqrt-3)", 225),
        ("Q(cbrt2, zeta_3)", -34992),
        ("Q(cbrt2, cbrt4, sqrt-3)", -34992),
        ("Q(cbrt8, zeta_3)", -3),
        ("Q(2^(1/4), sqrt2)", -2048),
        ("Q(2^(1/4), (-2)^(1/4))", 16_777_216),
        ("Q(sqrt(2 + sqrt2))", 2048),
        ("Q(sqrt2 + sqrt3 + sqrt6)", 2304),
        ("Qzeta7+ * Qi", -153_664),
        ("NumberField([x^2 - 2, 2*x^2 - 3], 'a')", 2304),
        ("polsubcyclo(13, 3)", 169),
        ("polsubcyclo(13, 4)", 2197),
        ("polsubcyclo(14, 6)", -16807),
        ("polsubcyclo(25, 5)", 390_625),
        ("polsubcyclo(27, 6)", -19683),
        ("polsubcyclo(28, 4)", 784),
        ("polsubcyclo(16, 8)", 16_777_216),
        ("polsubcyclo(1009, 2)", 1009),
    ] {
        let report = compute(&name.parse().expect(name), &Options::default()).expect(name);
        assert_eq!(report.discriminant, discriminant, "{name}");
    }
}

#[test]
fn what_is_not_one_field_is_refused_with_the_reason() {
    let cases = [
        ("Q(cbrt8)", "does not determine one field"),
        ("Q(4^(1/4))", "does not determine one field"),
        ("Q(cbrt2, cbrt4)", "does not determine one field"),
        ("Q(sqrt2 - sqrt8/2)", "does not determine one field"),
        (
            "polcompositum(x^3 - 2, x^3 - 2)",
            "does not determine one field",
        ),
        ("NumberField([x^2 - 1, x^2 + 1])", "reducible"),
        ("Q(1/(sqrt4 - 2))", "zero"),
        ("Q(-23)", "Q(sqrt(-23))"),
        ("Q(3√2)", "factor or its index"),
        ("Q(sqrt 2*3)", "where the root ends"),
        ("Q(sqrt2) Q(sqrt3)", "end of the name"),
        ("Q(sqrt2)+", "only of a cyclotomic field"),
        ("Q(pi)", "expected a number"),
        ("Q(cos(2/pi))", "expected"),
        ("Q(zeta_0)", "positive integer"),
        ("QuadraticField(4)", "square"),
        ("quadpoly(7)", "7 is no discriminant"),
        ("quadpoly(5/2)", "no discriminant"),
        ("polsubcyclo(8, 2)", "several subfields"),
        ("polsubcyclo(63, 3)", "several subfields"),
        ("polsubcyclo(7, 4)", "no subfield"),
        ("polsubcyclo(1009, 3)", "too large"),
        ("polsubcyclo(7)", "two numbers"),
        ("RadicalExtension(K, 3, 2)", "other than Q"),
        ("RadicalExtension(5, 3, 2)", "only two numbers"),
        ("NumberField([x^2 + 23, 100])", "constant"),
        ("3.3.3973.1", "polynomial is needed"),
        ("2.0.46.1", "not a fundamental discriminant"),
        ("2.0.184.2", "no number field"),
        ("Number field of degree 4 over QQ", "polynomial is needed"),
        (
            "Number Field in b with defining polynomial x^2 - 3 over its base field",
            "other than Q",
        ),
        (
            "Cyclotomic Field of order 7 and degree 3",
            "does not have degree",
        ),
        ("K.extension(x^2 - 3)", "other than Q"),
        ("R.<y> = K[]; L = NumberField(y^2 - 3)", "position 10"),
        ("NumberField(f)", "not defined"),
        ("NumberField(x^2 + 1).galois_closure()", "end of the call"),
        ("NumberField(x^2 + 1, x^2 + 2)", "may change the field"),
        ("K = bnfinit(x^2 + 1); L = bnfinit(x^2 + 2)", "several"),
        ("bnfinit(x^2 ++ 1)", "position 14"),
        ("(x^7 - 1)/(x - 2)", "remainder"),
    ];
    let says = |text: &str, words: &str| {
        text.parse::<Polynomial>()
            .is_err_and(|error| error.to_string().contains(words))
    };
    let faults: Vec<_> = (cases.iter().filter(|(text, words)| !says(text, words)))
        .map(|(text, _)| {
            (
                text,
                text.parse::<Polynomial>().map(|found| found.to_string()),
            )
        })
        .collect();
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn names_have_the_limits_of_polynomials() {
    for (name, degree) in [
        ("Qzeta256", 128),
        ("Q(zeta_257)+", 128),
        ("polcyclo(255)", 128),
    ] {
        assert_eq!(
            name.parse::<Polynomial>().map(|found| found.degree()),
            Ok(degree)
        );
    }
    for name in [
        "Q(zeta_1000000007)",
        "Q(zeta_131)",
        "Q((-46)^(1/214))",
        "Q(i, 4^(1/255))",
        "polsubcyclo(131, 130)",
        "RadicalExtension(Rationals(), 10^12, 2)",
        "Qzeta263+",
        "polcyclo(10^40)",
        "polcyclo(131)",
        "CyclotomicField(2^64)",
        "Q(2^(1/1000000007))",
        "Q(zeta_101, zeta_103)",
        "Q(sqrt(10^10^10))",
        "Q((1 + sqrt2)^1000000000)",
        &format!("Q({}2{})", "sqrt(".repeat(1000), ")".repeat(1000)),
        &format!("{}x{}", "bnfinit(".repeat(1000), ")".repeat(1000)),
    ] {
        assert!(
            matches!(name.parse::<Polynomial>(), Err(Error::Limit { unit, .. }) if unit != "seconds"),
            "{name:.40}"
        );
    }
}
