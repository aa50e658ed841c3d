//! Polynomials, rows and descriptions that are wrapped over lines.

use super::{assert_rows, rows};

const OCTIC: &str = "x^8 - 4*x^7 + 10*x^6 - 16*x^5 + 19*x^4 - 16*x^3 + 10*x^2 - 4*x + 3";
const SHOWN: &str = "x^8-4x^7+10x^6-16x^5+19x^4-16x^3+10x^2-4x+3";

/// The text with a line break in place of each of its spaces in turn, and then of all.
fn wrapped(text: &str, line_break: &str) -> Vec<String> {
    let one = |(index, _)| format!("{}{line_break}{}", &text[..index], &text[index + 1..]);
    text.match_indices(' ')
        .map(one)
        .chain([text.replace(' ', line_break)])
        .collect()
}

#[test]
fn a_break_at_any_space_is_undone() {
    let ascending = "3 - 4*x + 10*x^2 - 16*x^3 + 19*x^4 - 16*x^5 + 10*x^6 - 4*x^7 + x^8";
    let frames = [
        ("x^2 + 46\nF\nx^4 + 14", "x^2+46 F x^4+14"),
        ("F\n-x^3 + 2", "F -x^3+2"),
        ("f = F;\nx^4 + 14", "F x^4+14"),
        ("K = NumberField(F, 'a')\nx^4 + 14", "F x^4+14"),
        ("v = [x^2 + 46, F, x^4 + 14]", "x^2+46 F x^4+14"),
        (
            "data = [\n[\"A\", F, 1],\n[\"B\", x^4 + 14, 2]]",
            "A=F B=x^4+14",
        ),
        ("label,polynomial\nA,F\nB,x^4 + 14", "A=F B=x^4+14"),
        (
            "label,polynomial,h\nA,\"F\",1\nB,x^4 + 14,2",
            "A=F B=x^4+14",
        ),
        ("A;F;1\nB;x^4 + 14;2", "A=F B=x^4+14"),
    ];
    for line_break in ["\n", "\n    ", " \\\n  ", "\r\n\r\n"] {
        for text in [
            wrapped(OCTIC, line_break),
            wrapped(ascending, line_break).split_off(1),
        ]
        .concat()
        {
            // A first line of one number may be a discriminant.
            for (frame, expected) in frames
                .iter()
                .filter(|_| !text.starts_with("3\n") && !text.starts_with("3\r"))
            {
                if !(frame.contains("\"F") && line_break.contains('\\')) {
                    assert_rows(
                        None,
                        &[(
                            &frame
                                .replace('F', &text)
                                .replace(&format!("Number{text}"), "NumberF"),
                            &expected.replace('F', SHOWN),
                        )],
                    );
                }
            }
        }
    }
}

#[test]
fn a_cut_inside_a_coefficient_is_in_doubt_once_some_line_is_a_piece() {
    let long = "x^7 - 123456*x^6 + 234567*x^5 - 345678*x^4 + 456789*x^3 - 56";
    let plain = format!("{long}\n7890*x^2 + 678901*x - 789013\n");
    let found = rows(&plain, None);
    assert_eq!(found.split(' ').nth(1), Some("7890x^2+678901x-789013"));
    let wrapped = plain + &"x^2 + 1\n".repeat(500) + "x^3 + x +\n5";
    assert!(rows(&wrapped, None).starts_with("!1 x^2+1"));
    assert!(rows(&format!("{long}\n789"), None).ends_with("x^3-56789"));
}

#[test]
fn descriptions_wrap_at_any_word() {
    for description in [
        "Number Field with defining polynomial x^3 - 10*x + 1 over the Rational Field",
        "Number Field in a with defining polynomial x^3 - 10*x + 1 with a = 3.11?",
        "Number field with defining polynomial x^3 - 10*x + 1 over rational field",
    ] {
        for text in wrapped(description, "\n  ")
            .into_iter()
            .filter(|text| !text.starts_with("Number\n"))
        {
            assert_rows(
                None,
                &[(
                    &format!("{text}\n{text}\nx^2 + 46"),
                    "x^3-10x+1 x^3-10x+1 x^2+46",
                )],
            );
        }
    }
}

#[test]
fn other_wraps_and_lines_that_only_look_wrapped() {
    assert_rows(
        None,
        &[
            ("x^2 + 123\\\n456", "x^2+123456"),
            ("[46,\n 0, 1]\n[14, 0,\n0, 0\n, 1]", "x^2+46 x^4+14"),
            (
                "[-184,[1,0,\n46],4,[4]]\n[702464,\n[1,0,0,0,14],16,[4,4]]",
                "x^2+46 x^4+14",
            ),
            ("x^3 - x^2 + # so far\n\n# and then\n 2", "x^3-x^2+2"),
            (
                "x^4 + x^3 \\\\\n& \\quad + 2x + 2 \\\\\nx^2 + 46",
                "x^4+x^3+2x+2 x^2+46",
            ),
            (
                "(x + 1)^3\n - 2\n(x^2 + 1)*\n(x + 1) + 1",
                "x^3+3x^2+3x-1 x^3+x^2+x+2",
            ),
            (
                "f =\n  x^2 + 46\ndata =\n[x^3 + 2, x^4 + 14]",
                "x^2+46 x^3+2 x^4+14",
            ),
            ("K = NumberField(\n    x^4 + 14,\n    'a'\n)", "x^4+14"),
            ("x^2 +\nx^4 + 14", "!1 x^4+14"),
            ("x^3 + 2 +\nx", "x^3+x+2"),
            ("x^3 + 2\n-5*x", "x^3+2 -5x"),
            ("x^3 + 2\n- 5*x", "!1"),
            ("f = x^3 - 12\n34*x + 1;", "!1"),
            ("x^3 - 2\n1*x + 5", "!1"),
            ("x^3 - 2//\n3\nx^2 + 1", "!1 !2 x^2+1"),
            ("x^3 - 2\n//3", "!1"),
            (
                "A\tx^2 + 1\t1\nB\tx^4 + x^3 +\t5\n\tx^2 + 3\t",
                "A=x^2+1 !2 !3",
            ),
            (
                "-x^2 - 46\n-x^3 + 2\n+x^4 + 14\nx^2 + 1",
                "-x^2-46 -x^3+2 x^4+14 x^2+1",
            ),
            ("+x^2 + 46\n+x^4 + 14", "x^2+46 x^4+14"),
            ("x^3 - 10\n    x + 1\nx^2 + 46", "!1 x^2+46"),
            ("x^{11} + 2\n    x^{9} - 9", "!1"),
            ("x^4 + 14\n    x^2 + 1", "x^4+14 x^2+1"),
            ("x^14 + 14\n  2*x + 1", "x^14+14 2x+1"),
            ("1 + x^19 + x^2\n1 - x^22", "!1"),
            ("[\nx\n^\n1\n2\n+\n3\n*\nx\n+\n1\n]", "!2"),
            ("1 + x^10 + x^1\n1 - x^13 + x^\n17", "!!"),
            ("5*x\n-3*x^2 +\n1", "5x -3x^2+1"),
            ("x^3 - 10\nx + 1", "x^3-10 x+1"),
            ("Qzeta7+\nx^2 + 46", "x^3+x^2-2x-1 x^2+46"),
            (
                "label,poly,grade\nA,x^2+46,B+\nB,x^4+14,-",
                "A=x^2+46 B=x^4+14",
            ),
            ("D,h+\n-184,4\n5,1", "x^2+46 x^2-x-1"),
            ("$x^4 + x^3$ & 5 \\\\\n$+2x + 2$ & \\\\", "x^4+x^3 !2"),
        ],
    );
}

#[test]
fn two_fields_that_may_be_one_long_polynomial_get_a_note() {
    use crate::files::{ReadOptions, Reader};
    thread_local!(static NOTES: std::cell::RefCell<String> = Default::default());
    let notes = |text: String| {
        let options = ReadOptions {
            on_note: Some(|note| NOTES.with_borrow_mut(|notes| notes.push_str(note))),
            ..ReadOptions::default()
        };
        let entries = Reader::new(std::io::Cursor::new(text), &options).unwrap();
        assert_eq!(
            entries
                .filter(|entry| entry.as_ref().unwrap().field().is_ok())
                .count(),
            2
        );
        NOTES.take()
    };
    let long = "x^7 - 123456*x^6 + 234567*x^5 - 345678*x^4 + 456789*x^3 - 56";
    assert!(notes(format!("{long}\n78*x^2 + 1")).starts_with("lines 1 and 2 were read as two"));
    assert_eq!(notes(format!("{long}\nx^2 + 1")), "");
    assert_eq!(notes(format!("{long}\n\n78*x^2 + 1")), "");
}
