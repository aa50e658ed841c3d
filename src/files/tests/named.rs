//! Shapes that the user names, and columns between spaces.

use super::{assert_rows, entries, rows, rows_as};
use crate::files::{ReadOptions, Reader, Shape};
use std::io::Write;

#[test]
fn a_named_shape_is_the_only_one_tried() {
    for (name, text, column, expected) in [
        (
            "lines",
            "x^3 + x\n- 5\n\n# no\n2 x^2 + 1 # yes\n#N/A",
            None,
            "x^3+x !2 2x^2+1 !6",
        ),
        (
            "lines",
            "poly\nA: x^2 + 1\n[46, 0, 1]\n2.0.4.1",
            None,
            "!1 !2 x^2+46 2.0.4.1=x^2+1",
        ),
        ("lines", "-4\n-8", None, "!1 !2"),
        ("lines", "x^2 + 1", Some("1"), "!!"),
        (
            "list",
            "A: x^3 + x\n + 5\npoly\n[x^2 + 1, x^2 + 2]",
            None,
            "A=x^3+x+5 !3 x^2+1 x^2+2",
        ),
        ("json", "{\"poly\": \"x^2 + 1\"}", None, "x^2+1"),
        ("csv", "x^2 + 1,000\nx^2 + 2,7", Some("1"), "x^2+1 x^2+2"),
        ("table", "f\nx^2 + 1\nx^2 + 2", None, "x^2+1 x^2+2"),
        ("table", "-4\n-8", None, "!!"),
        ("columns", "1 x^2 + 46 4\n2 x^3 + 2 1", None, "x^2+46 x^3+2"),
        (
            "discriminants",
            "n\n-4\nx^2 + 1\n5 8",
            None,
            "!1 x^2+1 !3 x^2-x-1 x^2-2",
        ),
        ("discriminants", "D\n-4", None, "x^2+1"),
        ("sage", "K.<a> = NumberField(x^2 + 1)", None, "x^2+1"),
        ("yaml", "- x^2 + 46\n- x^3 + 2", None, "x^2+46 x^3+2"),
    ] {
        let shape = Some(name.parse().unwrap());
        assert_eq!(rows_as(shape, text, column), expected, "{name}: {text}");
    }
    for shape in Shape::ALL {
        assert_eq!(shape.to_string().parse::<Shape>().unwrap(), *shape);
    }
}

/// A reader that waited for a second line would join it to the first, or never return.
#[test]
fn lines_are_answered_one_by_one() {
    let (pipe, mut writer) = std::io::pipe().unwrap();
    let options = ReadOptions {
        shape: Some(Shape::Lines),
        ..ReadOptions::default()
    };
    writer.write_all(b"x\n").unwrap();
    let mut reader = Reader::live(pipe, &options).unwrap();
    assert_eq!(reader.next().unwrap().unwrap().input(), "x");
    for line in ["title", "x^2 +", "[1, 0,", "\"open", "x^2 + 1\\", "/* x"] {
        writer.write_all(format!("{line}\r\n").as_bytes()).unwrap();
        assert_eq!(reader.next().unwrap().unwrap().input(), line);
    }
}

#[test]
fn a_program_on_a_pipe_is_answered_as_it_comes() {
    let (pipe, mut writer) = std::io::pipe().unwrap();
    writer.write_all(b"k = nfinit(y^2 - 2)\n").unwrap();
    let mut reader = Reader::live(pipe, &ReadOptions::default()).unwrap();
    // A reader that waits for the end gets it in time, and the second line is then missed.
    let (lines, written) = std::sync::mpsc::channel::<&str>();
    std::thread::spawn(move || {
        writer.write_all(
            written
                .recv_timeout(std::time::Duration::from_secs(30))
                .unwrap_or("")
                .as_bytes(),
        )
    });
    let mut degree = || reader.next().unwrap().unwrap().field().unwrap().degree();
    assert_eq!(degree(), 2);
    lines.send("rnfequation(k, x^2 - y - 2)\n").unwrap();
    assert_eq!(degree(), 4);
}

#[test]
fn columns_between_spaces() {
    let both = "x^2+1 x^2-3";
    assert_rows(
        Some("2"),
        &[
            ("# A003658\n1 -4\n2 12\n", both),
            ("  9   -4  # first\n 10   12", both),
            ("Some discriminants of fields\nn a(n)\n1 -4\n2 12", both),
            ("1 x^2 + 1 1\n2 [-3, 0, 1] 1", both),
            ("1 -4\n2\n3 12 5\n4 9\n5 12", "x^2+1 !2 !3 !4 x^2-3"),
            ("A -4\nB 12", "A=x^2+1 B=x^2-3"),
        ],
    );
    assert_rows(Some("1"), &[("-4 1\n12 1", both), ("2 x^2 + 3", "2x^2+3")]);
    assert_rows(
        Some("m"),
        &[("n m\n1 -4\n2 12", both), ("n,m\n1,-4\n2,12", both)],
    );
    assert_rows(
        None,
        &[
            ("D h\n-4 1\n12 1", both),
            ("disc poly h\n-4 x^2 + 1 1\n12 x^2 - 3 1", both),
            ("My polynomials\n2 x^2 + 3", "!1 2x^2+3"),
            ("disc degree\n-23 3\n49 3", "!!"),
        ],
    );
    assert!(
        entries("1 -3\n2 12\n3 60", None)
            .unwrap_err()
            .contains("--column 2")
    );
}

#[test]
fn no_field_of_a_list_is_taken_for_a_label() {
    let typed = "[PolynomialRing(Rationals()) | [-2,0,0,1], [-11,0,0,1]]";
    assert_eq!(rows(typed, None), "x^3-2 x^3-11");
    assert_rows(
        None,
        &[
            ("[Unknown([-2,0,0,1]), [-11,0,0,1]]", "!1 x^3-11"),
            ("[unknown(x^3 - 2), x^3 - 11]", "!1 x^3-11"),
            ("[-8,[1,0,2]]\n[-4,[1,0,1]],[-20,[1,0,5]]", "x^2+2 !2"),
            ("[-8,[1,0,2]]\n[-8,[1,0,2]],[-20,[1,0,5]]", "x^2+2 !2"),
        ],
    );
}

#[test]
fn data_in_a_program_is_read_in_the_rings_of_that_program() {
    let degrees = |text: &str| {
        let degree = |entry: &crate::Entry| entry.field().map_or(0, |field| field.degree());
        Vec::from_iter(entries(text, None).unwrap().iter().map(degree))
    };
    let rings = "x^3 + 2\nk.<s> = NumberField(x^2 - 5)\nP.<y> = k[]\n";
    for data in [
        "y^2 + 1",
        "v = [y^2 + 1]",
        "v = [\ny^2 + 1,\n]",
        "data = [\n[\"A\", y^2 + 1]]",
    ] {
        assert_eq!(
            degrees(&format!("{rings}{data}\nx^5 + 2")),
            [3, 2, 4, 5],
            "{data}"
        );
    }
}

#[test]
fn definitions_in_lists_and_joined_files() {
    assert_rows(
        None,
        &[
            ("f = x^2+1\t-4\ng = x^2+2\t-8", "x^2+1 x^2+2"),
            ("f = x^2+1\ng = x^2 + 46 -184\nh = x^2+2\t-8", "x^2+1 !2 !3"),
            (
                "f := x^2+1\ng := x^3+2 // cubic\nlabel,poly\nA,x^2+2",
                "x^2+1 x^3+2 A=x^2+2",
            ),
            ("K = x^2+1\nK: x^3+2", "x^2+1 K=x^3+2"),
            (
                "c = [46,0,1]\nR.<x> = QQ[]\nK.<a> = NumberField(R(c))",
                "x^2+46",
            ),
            ("label,poly\nA,x^2+1\n[\n[46,0,1]\n]", "A=x^2+1 x^2+46"),
            (
                "label,poly\nA,x^2+1\nv = [x^2+2,\nx^2+3]",
                "A=x^2+1 x^2+2 x^2+3",
            ),
            ("D\n-4\n[x^2+2, x^2+3]", "x^2+1 x^2+2 x^2+3"),
        ],
    );
}

#[test]
fn a_program_is_one_from_its_first_line() {
    assert_rows(
        None,
        &[
            ("default(parisize, \"1G\");\nK = bnfinit(x^2 + 1)", "x^2+1"),
            (
                "if h:\n    d = 7\nelse:\n    d = 5\nK = QuadraticField(d)",
                "!5",
            ),
            (
                "\"\"\"\nNot x^2 + 5\n\"\"\"\nK = QuadraticField(-1)",
                "x^2+1",
            ),
            (
                "K = QuadraticField(-1)\n\"\"\"Not\nx^2 + 5\n\"\"\"\nx^2 + 2",
                "x^2+1 x^2+2",
            ),
            (
                "primes = [2, 3, 5]\nK = QuadraticField(-1)\nfor p in primes: print(p)",
                "x^2+1",
            ),
            (
                "K := QuadraticField(-1);\nDecomposition(K, 5);\nDecompositionField(P);",
                "x^2+1 !3",
            ),
            ("K = bnfinit(x^2 + 1)\nf = algdep(z, 4)", "x^2+1 !2"),
            ("y = x^2 + 1\ny^2 + 5", "x^2+1 x^4+2x^2+6"),
            ("{\ndata = [\n[\"A\", x^2 + 1]];\n}", "A=x^2+1"),
            ("1, 5, 8, 12", "!1 x^2-x-1 x^2-2 x^2-3"),
        ],
    );
    let degrees = |text: &str| {
        let degree = |entry: &crate::Entry| entry.field().map_or(0, |field| field.degree());
        Vec::from_iter(entries(text, None).unwrap().iter().map(degree))
    };
    for ring in [
        "PolynomialRing(k, 'y').inject_variables()\nNumberField(y^2 + 1, 'i')",
        "c = [1, 0, 1]\nR.<y> = k[]\nL.<b> = NumberField(R(c))",
    ] {
        assert_eq!(degrees(&format!("k = QuadraticField(5)\n{ring}")), [2, 4]);
    }
}
