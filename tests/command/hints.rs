//! What a new user types, and the way that the command then points.

use crate::manual::words;
use crate::run::{feed, fixture, name, run};

#[test]
fn a_missing_subcommand_is_supplied() {
    let file = fixture("inputs/plain.txt");
    for (typed, meant) in [
        (&["x^2+23"][..], "logclass field \"x^2+23\""),
        (
            &["Q(zeta_5)", "-l", "5"],
            "logclass field \"Q(zeta_5)\" -l 5",
        ),
        (&["--disc", "-23"], "logclass field --disc -23"),
        (&["-23"], "logclass field --disc -23"),
        (
            &["--quadratic", "-9..9"],
            "logclass table --quadratic -9..9",
        ),
        (&[name(&file)], "logclass table "),
        (&["feild", "x^2+23"], "'field'"),
    ] {
        run(typed).refused(2, meant);
    }
}

#[test]
fn the_prime_is_found_under_its_other_names() {
    for flag in [
        &["--prime", "3"][..],
        &["--prime=3"],
        &["-p", "3"],
        &["--l", "3"],
    ] {
        for start in [["field", "x^2+23"], ["explain", "x^2+23"], ["table", "-"]] {
            let found = run(&[&start, flag].concat());
            found.refused(2, "--ell 3");
            assert!(!found.err.contains("--primes"), "{}", found.err);
        }
    }
    run(&["field", "x^2+23", "--prime", "10^20+39"]).refused(2, "--primes");
}

#[test]
fn ell_has_a_short_form() {
    for start in [
        &["field", "x^2+23"][..],
        &["explain", "x^2+23"],
        &["table", "--disc", "-23"],
    ] {
        let long = run(&[start, &["--ell", "3"]].concat()).succeeded().out;
        assert!(long.contains("l = 3"));
        for short in [&["-l", "3"][..], &["-l3"], &["-l=3"]] {
            assert_eq!(run(&[start, short].concat()).succeeded().out, long);
        }
    }
    // These are still polynomials.
    for polynomial in ["-l^2-23", "-lambda^2-23"] {
        assert!(run(&["field", polynomial]).succeeded().out.contains("-23"));
    }
}

#[test]
fn the_input_or_option_of_another_subcommand_is_named() {
    let file = fixture("inputs/plain.txt");
    for (typed, status, meant) in [
        (
            &["table", "--disc", "-100..-1"][..],
            2,
            "--quadratic -100..-1",
        ),
        (
            &["field", "--disc", "-100..-1"],
            2,
            "table --quadratic -100..-1",
        ),
        (&["table", "--quadratic", "-23"], 2, "--disc"),
        (
            &["table", "--disc", "5", "--column", "h,Cl"],
            2,
            "'--columns'",
        ),
        (&["table", "5..100"], 1, "--quadratic 5..100"),
        (&["table", "x^2+23"], 1, "logclass field \"x^2+23\""),
        (&["field", name(&file)], 1, "logclass table "),
        (
            &["field", "x^2+23", "--where", "h>1"],
            2,
            "'logclass table'",
        ),
        (&["kernel", "x^2+23", "--torsion"], 2, "'logclass field'"),
    ] {
        run(typed).refused(status, meant);
    }
}

/// Each suggestion is run, and must succeed.
#[test]
fn the_line_that_was_meant_is_suggested() {
    for (typed, meant) in [
        // The subcommand.
        ("x^2 + 23", "field \"x^2 + 23\""),
        ("Qi", "field Qi"),
        ("-9..9", "table --quadratic -9..9"),
        ("-l 3 field x^2+23", "field \"x^2+23\" -l 3"),
        ("classgroup x^2+23", "field \"x^2+23\""),
        ("search --quadratic -9..9", "table --quadratic -9..9"),
        // Other names of options.
        ("field -d -23 --json", "field --disc -23 --format json"),
        ("field --poly=x^2+23 -p3", "field \"x^2+23\" --ell 3"),
        (
            "table --range 1..9 -j 1",
            "table --quadratic 1..9 --threads 1",
        ),
        ("table -d 5 --filter h>1", "table --disc 5 --where \"h>1\""),
        // Values that the shell has split.
        ("field x^3 -x - 1 -l 3", "field \"x^3 -x - 1\" -l 3"),
        ("kernel x^2 +3", "kernel \"x^2 +3\""),
        ("field --ell 2, 3 x^2+23", "field \"x^2+23\" --ell 2,3"),
        ("table --quadratic -9 -1", "table --quadratic -9..-1"),
        ("table --disc -23 -31", "table --disc -23,-31"),
        (
            "table --disc 5 --where h == 1 --columns h Cl",
            "table --disc 5 --where \"h == 1\" --columns h,Cl",
        ),
        // Input without its option.
        ("field x^2+23 3", "field \"x^2+23\" --ell 3"),
        ("field x^2+23 l=3", "field \"x^2+23\" --ell 3"),
        ("table -9..-1", "table --quadratic -9..-1"),
        ("table -9 -1", "table --quadratic -9..-1"),
        ("table -23", "table --disc -23"),
    ] {
        run(&words(typed)).refused(2, &format!("try logclass {meant}\n"));
        run(&words(meant)).succeeded();
    }
    run(&["field", "Qi", "x^2+5"]).refused(2, "printf '%s\\n' Qi \"x^2+5\" | logclass table");
}

#[test]
fn a_value_of_another_kind_is_named() {
    for (typed, status, meant) in [
        ("field sqrt(-23)", 1, "\"Q(sqrt(-23))\""),
        ("field --disc -23,-31", 1, "table --disc -23,-31"),
        ("table 13", 1, "--disc 13"),
        ("table --disc 5 --where h", 2, "quotes"),
        ("explain Qi -l 2,3", 2, "one prime"),
        ("field Qi -o out", 2, "'logclass table'"),
    ] {
        run(&words(typed)).refused(status, meant);
    }
    run(&words("table --cubic -9..-1")).refused(2, "unexpected argument '--cubic'");
    feed(&["table", "--column", "h"], "x^2+23\n").refused(1, "--columns");
    assert!(
        !run(&["field", "Qi", "--verbose"])
            .err
            .contains("as a value")
    );
}

#[test]
fn greenbergs_conjecture_is_only_for_totally_real_fields() {
    for (field, verdict) in [("Qi", "does not apply"), ("Qsqrt2", "holds")] {
        let out = run(&["field", field, "--tower", "1"]).succeeded().out;
        let line = out.lines().find(|line| line.contains("Greenberg"));
        assert!(line.unwrap().contains(verdict), "{out}");
    }
}

#[test]
fn the_help_shows_that_a_field_may_be_named() {
    for subcommand in ["field", "kernel", "explain"] {
        assert!(
            run(&[subcommand, "--help"])
                .succeeded()
                .out
                .contains("Q(zeta_7)")
        );
    }
}
