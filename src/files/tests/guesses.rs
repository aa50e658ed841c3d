//! Files in which a guess could drop a field or make one up.

use super::{assert_rows, entries};

#[test]
fn a_comment_mark_may_be_an_operator() {
    assert_rows(
        None,
        &[
            (
                "x^3 - 3//4*x - 1//8 // Julia\nx^2 + x//2 + 1 # too",
                "x^3-3/4x-1/8 x^2+1/2x+1",
            ),
            (
                "x^2 + (1//2)*x + 1\n[1//3, 0, 1]\nv = [x^2 + 1//3, x^3 + 2]",
                "x^2+1/2x+1 x^2+1/3 x^2+1/3 x^3+2",
            ),
            ("label,poly\nA,x^3 - 3//4*x - 1//8", "A=x^3-3/4x-1/8"),
            (
                "x^3 - 3 // 4*x - 1 // 8\nx^2 + 46 // 4\nx^2 + 46 % 7\nx^2 + 1",
                "!1 !2 !3 x^2+1",
            ),
            (
                "x^2 + 46 // 2.0.184.1\nx^2 + 46 // 2 primes ramify\nx^2 + 46 \\\\ h = 4\nx^2 + 46 // not x^2 + 47",
                "x^2+46 x^2+46 x^2+46 x^2+46",
            ),
            (
                "x^2 /* two */ + 46 /* goes\nx^3 + 2\non */\nx^4 + 14",
                "x^2+46 x^4+14",
            ),
            (
                "A & $x^2+46$\n\\\\ B & $x^4+14$\n\\hline C & [2, 0, 1] \\\\",
                "A=x^2+46 \\\\ B=x^4+14 \\hline C=x^2+2",
            ),
        ],
    );
}

#[test]
fn a_space_or_a_dash_may_end_a_cell() {
    assert_rows(
        None,
        &[
            ("x^2+46\t-184\nx^2+1\t-4", "x^2+46 x^2+1"),
            (
                "x^2 + 1\nx^2 + 46 -184\nx^2 + 46\t-184\nx^2 + 46 (4)\nx^2 + 46 x^3 + 2",
                "x^2+1 !2 !3 !4 !5",
            ),
            ("1 x^2 + 46\n2 x^3 + 2\nx^2 + 1", "!1 !2 x^2+1"),
            (
                "x^2 + 1\n-184 x^2 + 46\n(2) x^2 + 3\n5    x^2 + 3\n1 - x^2 + 46",
                "x^2+1 !2 !3 !4 !5",
            ),
            (
                "2 x^2 + 3\n2 x^3 - 10 x + 1\n46 - x^2\nx^2 -46",
                "2x^2+3 2x^3-10x+1 -x^2+46 x^2-46",
            ),
            ("- x^2 + 46\n- x^3 + 2", "!!"),
            ("- 8\n- 24", "!!"),
            ("$x^2+46$ $-184$", "!1"),
            (
                "* x^2 + 46\n* x^3 + 2\n- $x^2 + 5$\n- `x^2 + 6`",
                "x^2+46 x^3+2 x^2+5 x^2+6",
            ),
            (
                "1. x^2 + 46\n2) x^3 + 2\nK3 x^2 + 5\nmy field: x^2 + 6\na [7,0,1]",
                "1=x^2+46 2=x^3+2 K3=x^2+5 my field=x^2+6 a=x^2+7",
            ),
        ],
    );
}

#[test]
fn a_letter_or_a_short_list_is_not_the_field_q() {
    assert_rows(
        None,
        &[
            (
                "P\nx^2 + 46\nB\nx^3 + 2\n2a\nx - 1\nQ",
                "x^2+46 !3 x^3+2 !5 x-1 x",
            ),
            (
                "label,poly\nA,N\nB,1E+21\nC,x\nD,\"[0, 1]\"",
                "!2 !3 C=x D=x",
            ),
            ("A;[0, 1]\nB;[1, 1]", "!!"),
            ("A;[2, 3, 23]\nB;[2, 5, 7]", "!!"),
            ("A;[46, 0, 1]\nB;[0, 1]", "A=x^2+46 !2"),
            (
                "label,poly,signature\nA,x^2+46,\"[0, 1]\"\nB,\"[0, 1]\"",
                "A=x^2+46 !3",
            ),
            (
                "v = [x^2 + 46]\nsignatures = [[0, 1], [1, 1]]\nprimes = [2, 3, 5]",
                "x^2+46 !3",
            ),
            ("[-3, -4, -7, -8]", "!1"),
            ("degrees = [1, 2, 3]\nv = [x^2 + 46]", "!1 x^2+46"),
            ("fields:\n- x^2 + 46\nranks: [1, 0, 1]", "x^2+46 !3"),
        ],
    );
}

#[test]
fn a_doubt_outlasts_our_own_output() {
    assert_rows(
        None,
        &[
            (
                "{\"input\":\"x^2+1\",\"error\":\"e\",\"error_kind\":\"timeout\"}\n{\"input\":\"- x^2+46\",\"error\":\"e\",\"error_kind\":\"input\"}",
                "x^2+1 !2",
            ),
            (
                "polynomial,input,error,error_kind\n,x^2+1,e,timeout\n,1 x^2+46,e,input",
                "x^2+1 !3",
            ),
        ],
    );
}

#[test]
fn a_quoted_cell_keeps_its_lines() {
    let both = "A=x^2+46 B=x^4+14";
    let long_note = format!(
        "name,poly,note\nA,x^2+46,\"{}\"\nB,x^4+14,",
        "x^2+47\n".repeat(200)
    );
    assert_rows(
        None,
        &[
            (&long_note, both),
            (
                "name,poly,note\nA,x^2+46,\"see\nC,x^2+47,too\n\n# and \"\"more\"\"\"\nB,x^4+14,",
                both,
            ),
            ("name;note;poly\nA;\"see\nx^2+47\";x^2+46\nB;;x^4+14", both),
            (
                "name\tpoly\ta\tb\nA\tx^2+46\t\"one\nx^2+47\"\t\"two\n[48,0,1]\"\nB\tx^4+14\t\t",
                both,
            ),
            ("A,x^2+46,\"see\nx^2+47\nlater\"\nB,x^4+14,", both),
            (
                "poly,note\nx^2+46,\"see\nx^2+47\"\nx^4+14,",
                "x^2+46 x^4+14",
            ),
            (
                "name,poly,note\nA,x^2+46,\"5 inch\nB,x^4+14,\"a note\"",
                both,
            ),
            (
                "name,poly,note\nA,x^2+46,\"5 inch\nB,x^4+14,7\"",
                "A=x^2+46 !3",
            ),
            (
                "name,poly,note\nA,x^2+46,\"never closed\nx^2+47",
                "A=x^2+46 !3",
            ),
            ("poly,note\nx^2+46,\"never closed\nx^2+47", "x^2+46 !3"),
            ("name\tpoly\tnote\nA\tx^2+46\tsee\nx^2+47", "A=x^2+46 !3"),
        ],
    );
}

#[test]
fn no_polynomial_in_a_list_or_a_row_is_dropped() {
    assert_rows(
        None,
        &[
            ("[x^2+46, x^^3]", "x^2+46 !1"),
            ("[x^2+46, x - 30\n3]", "x^2+46 !1"),
            ("v = [x^2+46,\n oops,\n x^3+2]", "x^2+46 !2 x^3+2"),
            ("[x^2+46, 1; x^3+2, 2]\nx^2+1", "!1 x^2+1"),
            ("a = [x^2+46]; b = [x^3+2]", "x^2+46 x^3+2"),
            ("A;x^2+46;\nB;x^3+2;x^4+1\nC;x^2+5;;x^2+6", "A=x^2+46 !2 !3"),
            (
                "$x^2+46$ & 1 \\\\\n$x^2+5$ & 1 \\\\ $x^3+2$ & 2 \\\\",
                "x^2+46 !2",
            ),
            (
                "v = [x^2+46]\nv.append(x^3+2)\ng = x^^3\nK = QuadraticField(-5 * n)\nhello\nn = len(v)",
                "x^2+46 !2 !3 !4 !5",
            ),
            ("Field one is x^2+46\nv = [x^3+2]", "!1 x^3+2"),
            ("Fields x^2 - d\nlabel,poly\nA,x^2+46", "A=x^2+46"),
            ("2.0.4.1;TBD\n2.0.184.1;x^2+46", "!1 2.0.184.1=x^2+46"),
            ("f = x^2+1\ng = f^2+2\nK = bnfinit(f)", "x^2+1 x^4+2x^2+3"),
            (
                "f1 = x^2+1\nf2 = 2f1^2+2\nK = QuadraticField(d)",
                "x^2+1 2x^4+4x^2+4 !3",
            ),
            (
                "nf,poly\n3.1.23.1,x^2+46\n2.0.184.1,x^2+46",
                "!2 2.0.184.1=x^2+46",
            ),
            (
                "K.<a> = NumberField(x^2+1)\nR.<y> = K[]\nS<y> := PolynomialRing(K);",
                "x^2+1",
            ),
            (
                "data = [\n[\"A\", x^2+46,\n[\"B\", x^3+2],\n[\"C\", x^4+14]]",
                "!2 B=x^3+2 C=x^4+14",
            ),
            (
                "{\"polynomial\":\"x^2+46\",\"polynomial\":\"x^2+1\"}\n{\"label\":\"A\",\n{\"poly\":\"x^3+2\"}{\"poly\":\"x^4+14\"}",
                "!1 !2 x^3+2 x^4+14",
            ),
        ],
    );
    assert_rows(
        Some("1"),
        &[
            (
                "a = [x^2+46, x^3+2]\nb = [[x^4+1, x^2+1], [x^4+5, x^2+5]]",
                "x^2+46 x^3+2 x^4+1 x^4+5",
            ),
            (
                "[x^2+46, x^3+2]\n[[x^4+1, x^2+1], [x^4+5, x^2+5]]",
                "x^2+46 x^3+2 x^4+1 x^4+5",
            ),
            (
                "b = [[x^4+1, x^2+1]]\na = [x^2+46,\n x^3+2]\nc = [[46,0,1], [2,0,0,1]]",
                "x^4+1 x^2+46 x^3+2 x^2+46 x^3+2",
            ),
            ("[x^4+1, x^2+1]\n[x^4+5, x^2+5]", "x^4+1 x^4+5"),
            (
                "v = [[x^2+46, x^3+2], [[x^4+1, x^2+1]]]",
                "x^2+46 x^3+2 x^4+1",
            ),
            ("[x^2+46, x^3+2]\n[x^4+1, 1]", "x^2+46 x^4+1"),
        ],
    );
}

#[test]
fn several_fields_on_a_line_are_pointed_to_brackets() {
    for text in ["x^2+1, x^2+2", "x^2+5\nx^2+1, x^2+2", "x^2+5\nQ(i); x^2+2"] {
        let last = entries(text, None).unwrap().pop().unwrap();
        let cause = last.refusal().unwrap_or_default();
        assert!(cause.contains("[x^2 + 1, x^2 + 2]"), "{text}: {cause}");
    }
}
