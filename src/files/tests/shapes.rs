//! The shapes in which other systems print their fields.

use super::{assert_rows, entries, rows};

#[test]
fn programs_and_sessions() {
    let both = "x^2+46 x^4+14";
    assert_rows(
        None,
        &[
            (
                "R.<x> = QQ[]\nK.<a> = NumberField(x^2 + 46)\nK.class_group()\nL.<b> = NumberField(x^4 + 14)",
                both,
            ),
            (
                "using Oscar\nQx, x = QQ[\"x\"]\nK, a = quadratic_field(-46)\nL, b = number_field(x^4 + 14, \"b\")",
                both,
            ),
            ("sage: QuadraticField(-46)\n%1 = x^4 + 14", both),
            ("[\n    x^2 + 46,\n    x^4 + 14\n]", both),
            (
                "[\n    [ 46, 0, 1 ],\n    [ RationalField() | 14, 0, 0, 0, 1 ]\n]",
                both,
            ),
            (
                "[*\n    Number Field with defining polynomial x^2 + 46 over the Rational\n    Field,\n    Number Field with defining polynomial $.1^4 +\n    14 over the Rational Field\n*]",
                both,
            ),
            (
                "[ Polynomial(\\[46, 0, 1]), Polynomial([IntegerRing() | 14, 0, 0,\n 0, 1]) ]",
                both,
            ),
            ("[ <x^2 + 46, -184>, <x^4 + 14,\n702464> ]", both),
            ("v = [\nx^2 + 46\nx^4 + 14\n]", both),
            ("{\nv = [x^2 + 46,\nx^4 + 14];\n}", both),
            ("{x^2 + 46, x^4 + 14}", both),
            ("[x^2 + 46, x^4 + 14]~", both),
            (
                "2-element Vector{QQPolyRingElem}:\n x^2 + 46\n x^4 + 14",
                both,
            ),
            ("['x^2 + 46', 'x^4 + 14']", both),
            ("[Q(sqrt(-46)), x^4 + 14]", both),
        ],
    );
}

#[test]
fn names_in_tables() {
    assert_rows(
        None,
        &[
            ("Qi Qsqrt2", "!1"),
            ("| name | poly |\n|--|--|\n| A | Qi |", "A=x^2+1"),
            ("Field\nQ(sqrt2,sqrt3)\nQ(i)", "x^4-10x^2+1 x^2+1"),
            (
                "field,h\nQ(sqrt2,sqrt3),1\n\"Q(sqrt2, sqrt3)\",1",
                "x^4-10x^2+1 x^4-10x^2+1",
            ),
            (
                "Q(sqrt-46);x^2 + 46\nQ(i);x^2 + 1",
                "Q(sqrt-46)=x^2+46 Q(i)=x^2+1",
            ),
            (
                "$\\mathbb{Q}(\\sqrt{-46})$ & 4 \\\\\n$\\mathbb{Q}(\\zeta_7)^+$ & 1 \\\\",
                "x^2+46 x^3+x^2-2x-1",
            ),
        ],
    );
}

#[test]
fn objects_and_yaml() {
    let both = "A=x^2+46 B=x^4+14";
    assert_rows(
        None,
        &[
            (
                "A:\n  coeffs: [46, 0, 1]\nB:\n  degree: 4\n  coeffs:\n  - 14\n  - 0\n  - 0\n  - 0\n  - 1",
                both,
            ),
            (
                "---\n- label: A # first\n  polynomial: x^2 + 46\n- {label: B, polynomial: \"x^4 + 14\"}",
                both,
            ),
            (
                "fields:\n  A: x^2 + 46\n  B: [14, 0, 0, 0, 1]\nversion: 2",
                both,
            ),
            (
                "label: A\npolynomial: x^2 + 46\n---\nlabel: B\npolynomial: x^4 +\n  14",
                both,
            ),
            ("A: x^2 + 46\nB: [14, 0, 0, 0, 1]", both),
            (
                "```yaml\nA:\n\tpoly:\u{a0}x^2 + 46\nB:\n\tpoly: x^4 + 14\n```",
                both,
            ),
            (
                "{'A': 'x^2 + 46',\n 'B': {'coeffs': [14, 0, 0, 0, 1]}}",
                both,
            ),
            ("- - 46\n  - 0\n  - 1", "x^2+46"),
            ("2.0.184.1:\n  [46, 0, 1]", "2.0.184.1=x^2+46"),
            (
                "class A: x^2 + 46\nclass B: x^4 + 14",
                "class A=x^2+46 class B=x^4+14",
            ),
            ("polynomials:\n- x^2 + 46\n- x^4 + 14", "x^2+46 x^4+14"),
            ("Polynomials:\n  x^2 + 46\n  x^4 + 14", "x^2+46 x^4+14"),
            ("2.0.184.1:\n  disc: -184\n3.1.23.1:\n  disc: -23", "!!"),
            ("A:\n  coeffs: [46, 0, 1\nB:\n  coeffs: [1, 0, 1]", "!!"),
            (
                "{\"coeffs\": [123456789012345678901234567890123, 0, \"1\"]}",
                "x^2+123456789012345678901234567890123",
            ),
        ],
    );
}

#[test]
fn quadratic_discriminants() {
    let both = "x^2+46 x^2-x-1";
    assert_rows(
        None,
        &[
            ("-184\n5", both),
            ("Discriminant\n−184\n5", both),
            ("D,h\n-184,4\n5,1", both),
            ("Some fundamental discriminants\n-184\n5", both),
            ("-184, 5, -4,\n8, 12", "x^2+46 x^2-x-1 x^2+1 x^2-2 x^2-3"),
            ("-184, 4, 2\n5, 1, 1", "!!"),
            ("$h$ & $d_K$ \\\\\n4 & $-184$ \\\\\n1 & 5", both),
            ("discs = [-184, 5]", both),
            ("discriminants:\n- -184\n- 5", both),
            ("{\"disc\": -184}\n{\"disc\": 5}", both),
            ("-184\n-46\n1\nx^2 + 1", "x^2+46 !2 !3 !4"),
            ("5\nx^2 + 46", "!1 x^2+46"),
            ("h\n5\n8", "!!"),
            ("disc,degree\n-23,3\n49,3", "!!"),
            ("D,f\n-23,x^3 - x - 1", "x^3-x-1"),
        ],
    );
    assert_rows(
        Some("2"),
        &[
            ("A,-184\nB,5", "A=x^2+46 B=x^2-x-1"),
            ("x^3 - x - 1;-23", "!1"),
        ],
    );
    assert_rows(Some("N"), &[("N\n-184\n5", both)]);
}

#[test]
fn a_long_list_keeps_its_line_numbers() {
    let text = format!(
        "data = [\n{}[\"B\", x^^2],\n[\"C\", x^2 + 1]]",
        "[\"A\",\n x^2 + 46],\n".repeat(5000)
    );
    assert_eq!(
        rows(&text, None),
        "A=x^2+46 ".repeat(5000) + "!10002 C=x^2+1"
    );
}

#[test]
fn an_unreadable_file_gets_one_message() {
    let message = entries(&"x3 - 10x + 1\n".repeat(2000), None).unwrap_err();
    assert!(
        message.contains("no line") && message.contains("write x^3"),
        "{message}"
    );
    let text = "not a field\n".repeat(1000) + "x^2 + 46";
    assert_eq!(entries(&text, None).unwrap().len(), 1001);
}

#[test]
fn a_named_list_of_coefficients_gives_one_row_however_it_is_used() {
    let programs = [
        "R<x> := PolynomialRing(Rationals());\nc := [46, 0,\n 1];\nK<a> := NumberField(R!c);",
        "R.<x> = QQ[]\nc = [46,\n 0,\n 1]\nK.<a> = NumberField(R(c))",
        "c = [46, 0,\n 1];\nK = bnfinit(Polrev(c));",
        "c = [46, 0, 1];\nK = bnfinit(Pol(c));",
    ];
    assert_rows(None, &programs.map(|program| (program, "x^2+46")));
}

#[test]
fn an_escaped_quote_does_not_end_a_string_of_json() {
    for mark in ["# b", "// b", "/* b"] {
        let text = format!(
            "{{\"note\": \"a \\\" {mark}\", \"polynomial\": \"x^2 + 46\"}}\n{{\"polynomial\": \"x^4 + 14\"}}"
        );
        assert_rows(None, &[(&text, "x^2+46 x^4+14")]);
    }
}

#[test]
fn a_line_of_json_is_no_header() {
    let quoting = r#"{"note": "Label;Polynomial;h", "polynomial": "x^2 + 46"}"#;
    let plain = r#"{"polynomial": "x^4 + 14"}"#;
    let text = [quoting, plain, quoting].join("\n");
    assert_rows(None, &[(&text, "x^2+46 x^4+14 x^2+46")]);
}
