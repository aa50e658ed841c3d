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
            "Q(zeta_8^4, sqrt2)",
            "Q(sqrt4 + 1 + sqrt2)",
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
            "Z[x]/(x^4 + 14)",
            "bnfinit(14 + Z^3*Z)",
            "bnfinit(var(var^3) + 14)",
            "nfinit([x^4 + 14, [2, 7]~])",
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
        ("polsubcyclo(1009, 3)", 1009 * 1009),
        ("Q(ω, ∛2)", -34992),
        ("Q(\\omega_5)", 125),
        ("Q(sqrt(2^3/5))", 40),
        ("Q(zeta_5^2)", 125),
        ("polcompositum(x^2 + 1, x^2 - 5, 1)[1][1]", 400),
    ] {
        let report = compute(&name.parse().expect(name), &Options::default()).expect(name);
        assert_eq!(report.discriminant, discriminant, "{name}");
    }
}

/// In the subfield of degree d of Q(zeta_p), the primes that split are the d-th powers modulo p.
#[test]
fn cyclotomic_subfields_of_any_conductor_have_their_splitting_law() {
    use malachite::Integer;
    use malachite::base::num::arithmetic::traits::{DivisibleBy, ModPow};
    use malachite::base::num::factorization::traits::{IsPrime, Primes};
    // The primes are 1 and 5 modulo 8, on both sides of the limit for periods.
    for (start, residue) in [(10_000u64, 1), (1 << 30, 1), (1 << 30, 5), (1 << 63, 5)] {
        for degree in [3, 4, 5, 6, 7, 11] {
            let prime = (start..)
                .find(|p| p % degree == 1 && p % 8 == residue && p.is_prime())
                .unwrap();
            let polynomial: Polynomial = format!("polsubcyclo({prime}, {degree})").parse().unwrap();
            let coefficients = polynomial.integer_coefficients();
            let value = |x: u64| {
                (coefficients.iter().rev())
                    .fold(Integer::from(0), |sum, c| sum * Integer::from(x) + c)
            };
            let values: Vec<Integer> = (0..400).map(value).collect();
            // A prime that divides the index gives a repeated root, and shows nothing.
            let mut shown = [0, 0];
            for q in u64::primes_less_than(&400).filter(|q| *q > degree) {
                let roots = values[..q as usize]
                    .iter()
                    .filter(|value| value.divisible_by(Integer::from(q)))
                    .count() as u64;
                if roots == 0 || roots == degree {
                    assert_eq!(
                        roots == degree,
                        q.mod_pow((prime - 1) / degree, prime) == 1,
                        "{prime}, {degree}, {q}"
                    );
                    shown[usize::from(roots > 0)] += 1;
                }
            }
            assert!(
                polynomial.degree() as u64 == degree && shown[0] > 30 && shown[1] > 0,
                "{prime}, {degree}: {shown:?}"
            );
        }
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
        ("Q(1/(sqrt(4) - 2))", "zero"),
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
        ("polsubcyclo(1000000009, 8)", "conductor"),
        (
            "Q(2^1/3)",
            "(2^1)/3, which adds nothing to the field, and it may mean 2^(1/3)",
        ),
        ("Q(i, 2^2/3)", "2^(2/3)"),
        ("Q(1 + (-3)^1/2)", "(-3)^(1/2)"),
        (
            "Q(zeta_2^4)",
            "(zeta_2)^4, which adds nothing to the field, and it may mean zeta_(2^4)",
        ),
        ("Q(ζ₃³)", "zeta_(3^3)"),
        ("Q(sqrt 4/3)", "two readings"),
        ("Q(sqrt4+1, i)", "two readings"),
        ("Q(exp(2*pi*i)/7)", "two readings"),
        ("polcompositum(x^2 + 1, x^4 + 1, 2)", "linearly disjoint"),
        (
            "K.<a> = NumberField(x^2 - 2); K.extension(x^2 - 8)",
            "reducible over its base",
        ),
        (
            "K.<a> = NumberField(x^2 - 2); K.extension((x - a)^2)",
            "reducible over its base",
        ),
        ("rnfequation(y^2 - 1, x^2 - 3)", "reducible over its base"),
        ("rnfequation(x^2 - 2, x^2 - 3)", "another variable"),
        (
            "rnfequation(polredabs(y^2 - 8), x^2 - y)",
            "by its own rules",
        ),
        (
            "K.<a> = QuadraticField(2); L.<b> = QuadraticField(3); K.extension(x^2 - b)",
            "mixes two fields",
        ),
        ("polsubcyclo(7)", "another argument"),
        ("RadicalExtension(K, 3, 2)", "expected a field"),
        ("RadicalExtension(5, 3, 2)", "expected a field"),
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
        ("K.extension(x^2 - 3)", "not defined"),
        ("R.<y> = K[]; L = NumberField(y^2 - 3)", "not understood"),
        ("NumberField(f)", "not defined"),
        ("NumberField(x^2 + 1).galois_closure()", "not understood"),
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
        "Q(i, 4^(1/256))",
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

/// The rows of a program: the discriminant of each field, or "!" and the line of a failure.
fn rows(program: &str) -> String {
    let row = |entry: &crate::Entry| {
        let field = entry.polynomial().ok();
        match field.and_then(|field| compute(&field, &Options::default()).ok()) {
            Some(report) => report.discriminant.to_string(),
            None => format!("!{}", entry.line),
        }
    };
    let mut session = super::Session::new(program);
    session.run(program);
    Vec::from_iter(session.entries().iter().map(row)).join(" ")
}

#[track_caller]
fn assert_rows(cases: &[(&str, &str)]) {
    let found = cases
        .iter()
        .map(|(program, expected)| (program, rows(program), expected));
    let faults: Vec<_> = found
        .filter(|(_, rows, expected)| rows != **expected)
        .collect();
    assert!(faults.is_empty(), "{faults:#?}");
}

/// The discriminants are PARI's `nfdisc` of `rnfequation`, or of `minpoly`.
#[test]
fn relative_fields_and_subfields_are_fields_over_q() {
    assert_rows(&[
        (
            "k<s> := QuadraticField(5);\nP<y> := PolynomialRing(k);\nF<i> := NumberField(y^2 + 1);",
            "5 400",
        ),
        (
            "k, s = quadratic_field(5)\nky, y = k[\"y\"]\nF, i = number_field(y^2 + 1, \"i\")",
            "5 400",
        ),
        (
            "k, s = quadratic_field(5)\n_, y = polynomial_ring(k, :y)\nF, i = number_field(y^2 + 1)\nA, m = absolute_simple_field(F)",
            "5 400",
        ),
        (
            "k.<s> = NumberField(x^2 - 5)\nP.<y> = k[]\ny^2 + 1",
            "5 400",
        ),
        (
            "k = QuadraticField(5, 's')\ng = x^2 + 1\nF = k.extension(g, 'i')",
            "5 400",
        ),
        (
            "k = QuadraticField(2)\na = k.gen()\nt = polygen(k)\nL.<b> = NumberField(t^2 - a - 2)\nM.<c> = L.extension(t^2 - b - 2)",
            "8 2048 2147483648",
        ),
        (
            "k = nfinit(y^2 - 2);\ng = x^2 - y - 2;\nf = rnfequation(k, g);\nk1 = nfinit(subst(f, x, y));\nrnfequation(k1, g)",
            "8 2048 2147483648",
        ),
        (
            "k = QuadraticField(5)\nPolynomialRing(k, 'y').inject_variables()\nNumberField(y^2 + 1, 'i')",
            "5 400",
        ),
        ("T = y^2 - 2;\nrnfequation(T, x^2 - Mod(1/y, T))", "8 -2048"),
        (
            "k = bnfinit(y^2 + 1);\nL = nfinit(rnfinit(k, polsubcyclo(9, 3)))",
            "-4 -419904",
        ),
        (
            "C<z> := CyclotomicField(7);\nF<t> := sub<C | z + 1/z>;\nG := sub<C | z + z^2 + z^4>;\nH := ext<F | Polynomial([4 - t^2, 0, 1])>;",
            "-16807 49 -7 -16807",
        ),
        (
            "C<z> := CyclotomicField(24);\nF := sub<C | z^6, z^8>;",
            "5308416 144",
        ),
        (
            "C.<z> = CyclotomicField(7)\nF, m = C.subfield(z + z^-1, 't')\nG.<u> = NumberField((z + z^2 + z^4).minpoly())",
            "-16807 49 -7",
        ),
        (
            "C, z = cyclotomic_field(7)\nF, m = subfield(C, [z + conj(z)])\nG, m = subfield(C, [z + inv(z)])",
            "-16807 !2 49",
        ),
        (
            "f = minpoly(Mod(x + 1/x, polcyclo(7)))\nK = bnfinit(f)",
            "49",
        ),
        (
            "K.<a, b> = NumberField([x^2 - 2, x^2 + 1])\nL = K.extension(x^2 - a - 2)",
            "256 16777216",
        ),
        (
            "k<w> := CyclotomicField(3);\nL := RadicalExtension(k, 3, 2);",
            "-3 -34992",
        ),
        // A subfield of a relative field contains its base.
        (
            "k<s> := QuadraticField(5);\nL<z> := ext<k | Polynomial([1, 0, 0, 0, 1])>;\nsub<L | z^2>;",
            "5 40960000 400",
        ),
        // Magma's generator is the root of the squarefree part, and Sage's that of the number.
        (
            "k<s> := QuadraticField(8);\nP<y> := PolynomialRing(k);\nNumberField(y^2 - s - 2);",
            "8 2048",
        ),
        (
            "k.<s> = QuadraticField(8)\nk.extension(x^2 - s - 2)",
            "8 -1024",
        ),
    ]);
}

#[test]
fn each_field_has_one_row() {
    assert_rows(&[
        (
            "f = x^2 + 1\ng = x^3 + 2\nK = NumberField(g)\nL = nfinit(f); B = bnfinit(L)\npolredabs(f)",
            "-4 -108",
        ),
        (
            "f = x^2 + 1\ng = x^2 - 5\nK = bnfinit(polcompositum(f, g)[1])",
            "400",
        ),
        ("f(x) = x^2 - 2\ng = f(f)", "8 2048"),
        ("v = [first(), g,\n  x^2 + 1]", "!1 !1 -4"),
        (
            "columns = [\"label\", \"coeffs\", \"h\"]; w = [first(), g]",
            "",
        ),
        ("p = 23; K = bnfinit(x^2 + p)", "-23"),
        (
            "k = nfinit(y^2 - 2); g = x^2 - y - 2\nrnfequation(k, g)\nf = rnfequation(k, g)",
            "8 2048 2048",
        ),
        (
            "{\n  K = bnfinit(x^2 + 1);\n  L = bnfinit(x^2 + 2);\n}",
            "-4 -8",
        ),
        (
            "? K = bnfinit(x^2 + 23);\n? K.no\n%2 = 3\n? K.cyc\n%3 = [3]",
            "-23",
        ),
        (
            "K<a> := NumberField(x^2 - 5)\nQ(sqrt7)\nk.<s> = QuadraticField(8)\nk.extension(x^2 - s - 2)",
            "5 28 8 -1024",
        ),
        (
            "v := [x^2 + 1, x^2 + 2, x^2 + 3];\next<NumberField(v[1]) | v[2]>;",
            "-4 -3 256",
        ),
        (
            "cubics := [PolynomialRing(Rationals()) | [-2, 0, 0, 1], [-11, 0, 0, 1]];",
            "-108 -3267",
        ),
        ("v = [x^2 + 1,\n  TBD(),\n  x^2 + 2]", "-4 !2 -8"),
        (
            "v = [x^2 + 1, x^2 + 2]\nfor f in v:\n    K = NumberField(f, 'a')\n    print(K.class_number())",
            "-4 -8",
        ),
        (
            "Q := Rationals(); F := RationalField();\nP<x> := PolynomialRing(F);\nf := x^2 // the square\n  + 1\\\n0;\n/* K := QuadraticField(2); */",
            "-40",
        ),
        (
            "sage: from sage.all import *\nsage: proof.number_field(False)\nsage: K = QuadraticField(-1)  # Gauss",
            "-4",
        ),
        (
            "coeffs = [2, 0, 1]\nR.<x> = QQ[]\nK = NumberField(R(coeffs), 'a')",
            "-8",
        ),
    ]);
}

#[test]
fn questions_about_a_field_are_passed_over() {
    assert_rows(&[
        (
            "x = polygen(QQ);  K.<a> = NumberField(x^2 + 46)\nK.defining_polynomial()\nK.disc().support()\n(K.disc().abs())^(1./K.degree())\nUK = K.unit_group()\nr1, r2 = K.signature()\n2^r1 * (2*RR(pi))^r2 / sqrt(abs(K.disc()))\nK.galois_group(type='pari')\np = 7; [(e, pr.norm().valuation(p)) for pr,e in K.factor(p)]\nI = K.ideal(a^2 + 1)\nprimes = [2, 3, 5]\nfor p in primes: print(K.factor(p))",
            "-184",
        ),
        (
            "K = bnfinit(y^2 + 46, 1)\nK.pol\npoldegree(K.pol)\nfactor(abs(K.disc))[,1]~\nK.tu[2]\n\\p 100\n[polcoeff (lfunrootres (lfuncreate (K))[1][1][2], -1), 2^K.r1 * (2*Pi)^K.r2 / sqrt (abs (K.disc))]\nv = idealprimedec(K, 7); \\\\ above 7\nvector(#v, j, [v[j][3], v[j][4]])\nbnflog(bnfinit(K), 2)\nquit",
            "-184",
        ),
        (
            "R<x> := PolynomialRing(Rationals()); K<a> := NumberField(R![46, 0, 1]);\nDiscriminant(Integers(K));\nUK, f := UnitGroup(K);\n[K!f(g): g in Generators(UK)];\nH := sub<UK | UK.1>;\nRR := RealField(30);\nif #H eq 2 then\n  print \"two\";\nend if;\nL := QuadraticField(2);",
            "-184 8",
        ),
        (
            "using Oscar\nQx, x = polynomial_ring(QQ); K, a = number_field(x^2 + 46)\nOK = ring_of_integers(K); discriminant(OK)\nfor p in 2:5\n  println(p)\nend\nL, b = quadratic_field(2)",
            "-184 8",
        ),
        (
            "ZZx.<x> = ZZ[]\ndef create_record(row):\n    out = {c: v for c, v in zip(columns, row)}\n    field = NumberField(ZZx(out[\"coeffs\"]), \"a\")\n    return out\n\ndef make_data():\n    return [create_record(row) for row in data]\nfields = make_data()",
            "",
        ),
        (
            "create_record(row) =\n{\n  poly = Polrev(row[2]);\n  field = nfinit(poly);\n  return(field);\n}\nmake_data() = [create_record(row) | row <- data];",
            "",
        ),
        (
            "ZZx<x> := PolynomialRing(Integers());\nfunction create_record(row)\n  return NumberField(ZZx!row[2]);\nend function;\nfields := [create_record(r) : r in data];",
            "",
        ),
    ]);
}

#[test]
fn what_could_make_a_field_and_is_not_understood_fails() {
    assert_rows(&[
        (
            "K.<a> = NumberField(x^3 - 2)\nL.<b> = K.galois_closure()\nM = L.extension(x^2 + 1)\nK[sqrt(3)]",
            "-108 !2 !3 !4",
        ),
        (
            "P<y> := PolynomialRing(GF(5));\nNumberField(y^2 + 2);\ng := y^2 + 3;",
            "!2 !3",
        ),
        (
            "f = x^2 - 2\nfor n in range(3):\n    f = f.derivative()\nK = NumberField(f, 'a')",
            "8 !4",
        ),
        ("d = 5; d += 1\nK = QuadraticField(d)", "!2"),
        ("d = 5; for(i = 1, 3, d++);\nK = bnfinit(x^2 - d)", "!2"),
        (
            "d := 5;\nfor d in [2, 3] do\n  K := QuadraticField(d);\nend for;\nQuadraticField(d);",
            "!2 !5",
        ),
        ("p = 3\nmk(n) = my(p = 2*n); nfinit(x^2 - p)", "!2"),
        (
            "def make(c):\n    return NumberField(R(c), 'a')\nK = make([2, 0, 1])",
            "!3",
        ),
        ("f = load('f')\nK = NumberField(f, 'a')", "!2"),
        (
            "K.<a> = QuadraticField(2)\nL.<b> = grown(K)\nU.<u> = K.unit_group()",
            "8 !2",
        ),
        (
            "K.<a> = QuadraticField(5)\nL = QuadraticField(7//2)",
            "5 !2",
        ),
        ("n = 7; d = 2; bnfinit(x^2 - n \\ d)", "!1"),
        (
            "k, s = quadratic_field(5)\n@polynomial_ring(k, :y)\nnumber_field(y^2 + 1)",
            "5 !3",
        ),
        (
            "v := [x^2 + 1]; v[1] := g(2);\next<Rationals() | v[1]>;",
            "-4 !2",
        ),
        ("k = bnfinit(y^2 + 5);\nbnrclassfield(k)", "-20 !2"),
        ("k = nfinit(2*y^2 - 1);\nrnfequation(k, x^2 - y)", "8 !2"),
        ("K = bnfinit(x^2 + 1\nL = bnfinit(x^2 + 2)", "!1"),
        (
            "K = bnfinit(x^2 + 1)\n/* never closed\nL = bnfinit(x^2 + 2)",
            "-4 !2",
        ),
        ("K = bnfinit(x^2 + 1)\nn/a", "-4 !2"),
    ]);
}

/// The discriminants are PARI's `nfdisc`.
#[test]
fn a_polynomial_is_converted_to_the_field_that_a_call_names() {
    let over_k = |statement: &str| format!("k.<s> = QuadraticField(5)\nR.<x> = k[]\n{statement}");
    let tower = "L.<b> = k.extension(x^2 - 2)\nS.<x> = L[]\n";
    assert_rows(&[
        (
            &over_k("f = x^2 + 1\nNumberField(f.change_ring(QQ), 'i')"),
            "5 -4",
        ),
        (&over_k("ext<Rationals() | x^2 + 1>"), "5 -4"),
        (&over_k("NumberField(QQ['t'](x^2 + s^2), 'i')"), "5 -20"),
        (
            &over_k("NumberField(Polynomial(Rationals(), x^2 + 1))"),
            "5 -4",
        ),
        (&over_k("QQ.extension(x^2 + s)"), "5 !3"),
        (
            &over_k("L = QuadraticField(2)\nL.extension(x^2 + 1)"),
            "5 8 256",
        ),
        (
            &over_k(&format!("{tower}k.extension(x^2 + 1)")),
            "5 1600 400",
        ),
        (
            &over_k(&format!("{tower}k.extension(x^2 - s)")),
            "5 1600 -2000",
        ),
        (
            &over_k(&format!("{tower}k.extension(x^2 - b)")),
            "5 1600 !5",
        ),
        (
            &over_k(&format!("{tower}RadicalExtension(k, 2, -b^2)")),
            "5 1600 1600",
        ),
        ("NumberField(cyclotomic_polynomial(3)(x^2) + 1, 'a')", "392"),
        ("nfinit(Pol([1, 0, 5]~))", "-20"),
    ]);
}

#[test]
fn a_name_has_its_latest_value_or_none() {
    assert_rows(&[
        ("d := 20; d div:= 4; K := QuadraticField(d + 1);", "!1"),
        ("d = 23; d %= 4; K = bnfinit(x^2 + d)", "!1"),
        ("d = 23; d \\= 2; K = bnfinit(x^2 + d)", "!1"),
        ("d = 5; h = foo(d=7); K = bnfinit(x^2 - d)", "!1"),
        ("d = 5; L = nfinit(x^2 + 1, d=0); bnfinit(x^2 - d)", "-4 !1"),
        ("next(n) = d += n\nd = 5\nnext(2)\nbnfinit(x^2 - d)", "!4"),
        ("d = 5\nnext(n) = d += n\nbnfinit(x^2 - d)", "5"),
        (
            "def f():\n    global d\n    d = 7\nd = 5\nf()\nQuadraticField(d)",
            "!6",
        ),
        ("d = 5\nh = foo(d=7)\nK.<a> = QuadraticField(d)", "5"),
        ("d = 5\nf() = g()\ng() = d = 7\nf()\nbnfinit(x^2 - d)", "!5"),
        ("d = 5\nclass A:\n    d = 7\nQuadraticField(d)", "!4"),
        ("d = 5; v = apply(n -> d = n, w); bnfinit(x^2 - d)", "!1"),
        ("d = 5\nif (a) d = 7 end\nquadratic_field(d)", "!3"),
        ("d = 5; d <<= 1; K = bnfinit(x^2 - d)", "!1"),
        ("d = 5; issquare(49, &d); K = bnfinit(x^2 - d)", "!1"),
        (
            "d = 5\nfor e, d in w:\n    print(e)\nQuadraticField(d)",
            "!4",
        ),
        ("n = 3\nf(x) = x^2 + n\nn = 5\nbnfinit(f(x))", "-3 !4"),
        (
            "K.<a> = NumberField(a^2 + 1)\nL.<a> = NumberField(a^3 - 2)",
            "-4 -108",
        ),
        ("Q = x^2 + 1\nQ(sqrt5)", "-4 5"),
        ("Q = [2, 5]; i = 2; bnfinit(x^2 - Q[i])", "5"),
        ("K = NumberField(QQ['x'](c), 'a')", "!1"),
        ("K := NumberField(Evaluate(f, x^2 + 1));", "!1"),
    ]);
}

#[test]
fn the_code_shows_the_system_and_its_comments_do_not() {
    assert_rows(&[
        ("# using a list\nd = [2, 5]\nQuadraticField(d[1])", "5"),
        (
            "# usage: a comparison\nd = [2, 5]\nK, a = quadratic_field(d[1])",
            "8",
        ),
        ("import Oscar\nK, a = quadratic_field(7//2)", "56"),
        ("p = 7; K = QuadraticField(p//2)", "!1"),
        ("print(QuadraticField(7//2).disc())", "!1"),
        ("K = NumberField(x^2 - 7//2, 'a')", "!1"),
    ]);
}

#[test]
fn no_field_that_is_built_on_another_is_dropped() {
    for statement in [
        "K(i)",
        "K(2^(1/3))",
        "K(\\sqrt{3})",
        "K[2^(1/3)]",
        "K[z]",
        "QQ[z + 1/z]",
        "K^+",
        "K*K",
    ] {
        let program = format!("K.<z> = CyclotomicField(5)\nL = {statement}");
        assert_rows(&[(&program, "125 !2")]);
    }
    assert_rows(&[("v = [x^2 + 1]\nfor(i = 1, 1, bnfinit(v[i] + 4))", "-4 !2")]);
}

#[test]
fn a_question_may_make_its_own_field() {
    assert_all(
        "x^2 + 46",
        &[
            "ClassGroup(QuadraticField(-46));",
            "h := #ClassGroup(MaximalOrder(NumberField(x^2 + 46)));",
            "bnfinit(x^2 + 46).clgp",
            "print(bnflog(bnfinit(x^2 + 46, 1), 2)[1])",
            "QuadraticField(-46).class_group().invariants()",
        ],
    );
    assert_rows(&[
        (
            "k = QuadraticField(5)\nk.extension(x^2 + 1, 'i').class_number()",
            "5 400",
        ),
        ("HilbertClassField(QuadraticField(-23))", "!1"),
        ("IsIsomorphic(QuadraticField(2), QuadraticField(3))", "!1"),
        ("d = 5; vector(9, d, bnfinit(x^2 + d).no)", "!1"),
        (
            "d = 5; sum(QuadraticField(d).class_number() for d in w)",
            "!1",
        ),
        ("lift(bnfinit(x^2 + 1).pol)", "!1"),
    ]);
    let error = "bnrclassfield(bnfinit(x^2 + 23))"
        .parse::<Polynomial>()
        .unwrap_err();
    assert!(
        error
            .to_string()
            .starts_with("cannot read the statement at position 1"),
        "{error}"
    );
}

#[test]
fn one_text_gives_the_top_of_its_tower() {
    let tower =
        "k.<a> = QuadraticField(2)  # the base\nR.<y> = k[]\nL.<b> = NumberField(y^2 - a - 2)";
    assert_all(
        "x^4 - 4*x^2 + 2",
        &[tower, "rnfequation(nfinit(y^2 - 2), x^2 - y - 2)"],
    );
}

#[test]
fn a_program_cannot_ask_for_unbounded_work() {
    let doubled = |first: &str, step: &str| format!("{first}\n{}", format!("{step}\n").repeat(600));
    for program in [
        doubled("f = x^2 + 1", "f = f(f)"),
        doubled("n = 2", "n = n*n") + "x^2 + n",
        doubled("K = QuadraticField(2)", "K = Compositum(K, K)"),
        doubled("K.<a> = QuadraticField(2)", "K.<a> = K.extension(x - a)"),
        doubled("v = [x^2 + 1]", "v = [v, v]") + "K = NumberField(v)",
    ] {
        assert!(program.parse::<Polynomial>().is_err(), "{program:.40}");
    }
}
