//! `field`, the options that it shares with `table`, and the help.

use crate::run::{HARD_PRIMES, assert_has, fixture_rows, hard_field, run};
use serde_json::{Value, json};

fn report(arguments: &[&str]) -> Value {
    let finished = run(&[&["field", "--format", "json"], arguments].concat()).succeeded();
    let [report] = finished.rows().try_into().unwrap();
    report
}

fn expected(file: &str, polynomial: &str) -> Value {
    fixture_rows(file)
        .into_iter()
        .find(|row| row["polynomial"] == polynomial)
        .unwrap()
}

#[test]
fn the_text_report_names_groups_case_and_hypothesis() {
    let text = run(&["field", "x^4 + 14", "--unconditional"])
        .succeeded()
        .out;
    let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
    for part in [
        "class group Cl [4,4] (Z/4)^2",
        "positive classes [4]",
        "2-rank 1",
        "case (iii)",
        "GRH was not used",
    ] {
        assert!(words.contains(part), "no {part:?} in\n{text}");
    }
}

#[test]
fn each_case_of_theorem_1_is_named() {
    let rows = fixture_rows("families.jsonl");
    for (real, case) in [(false, "case (i):"), (true, "case (ii):")] {
        let fits =
            |row: &&Value| row["exceptional_places"] == 0 && (row["signature"][0] != 0) == real;
        let polynomial = rows.iter().find(fits).unwrap()["polynomial"]
            .as_str()
            .unwrap();
        let text = run(&["field", polynomial]).succeeded().out;
        assert!(text.contains(case) && text.contains("Z_2"), "{text}");
    }
}

#[test]
fn every_engine_gives_the_fixture() {
    for engine in ["fast", "reference", "both"] {
        let found = report(&["x**4 + 14", "--engine", engine]);
        assert_has(&found, &expected("paper-fields.jsonl", "x^4 + 14"));
        assert!(engine == "fast" || found["assumes_grh"] == false);
    }
}

#[test]
fn negative_values_work_as_typed() {
    assert_has(
        &report(&["--disc", "-184"]),
        &expected("paper-fields.jsonl", "x^2 + 46"),
    );
    assert_has(
        &report(&["--disc", "-479"]),
        &expected("tables.jsonl", "x^2 - x + 120"),
    );
    assert_has(
        &report(&["-x^2 + x - 1"]),
        &json!({"polynomial": "-x^2 + x - 1", "discriminant": -3}),
    );
}

#[test]
fn a_rational_polynomial_is_reported_as_given() {
    assert_has(
        &report(&["3t^2 + 5t/2 - 9/2"]),
        &expected("families.jsonl", "3*x^2 + 5/2*x - 9/2"),
    );
}

#[test]
fn a_refusal_names_its_cause() {
    for engine in ["fast", "reference", "both"] {
        run(&["field", "x^3 - 2x^2 + x - 2", "--engine", engine])
            .refused(1, "reducible: it has the factor x");
    }
    run(&["field", "7"]).refused(1, "constant");
    run(&["field", "x - x"]).refused(1, "constant");
    run(&["field", "x^2 + * 1"]).refused(1, "position 7");
    run(&["field", "x^2 + 1", "--ell", "91"]).refused(1, "factor 7");
    run(&["field", "x^2 + 1", "--ell", "1"]).refused(1, "less than 2");
    let causes = [
        ("7", "3 modulo 4"),
        ("-75", "5^2"),
        ("-16", "2^2"),
        ("1", "square"),
        ("0", "square"),
        ("5/2", "not an integer"),
    ];
    for (number, cause) in causes {
        run(&["field", "--disc", number]).refused(1, cause);
    }
    run(&["field", "--disc", "5*(10^12+39)^2"]).refused(1, "1000000000039^2");
}

#[test]
fn wrong_usage_is_status_2() {
    run(&["field"]).refused(2, "--disc");
    run(&["field", "x^2+1", "--disc", "-4"]).refused(2, "cannot be used with");
    run(&["field", "--frobnicate"]).refused(2, "unexpected argument '--frobnicate'");
    run(&["field", "x^2+1", "--precision", "fixed:0"]).refused(2, "fixed:N");
    run(&["field", "x^2+1", "--timeout", "nan"]).refused(2, "seconds");
    run(&["field", "x^2+1", "--stats", "--engine", "reference"]).refused(2, "fast engine");
    run(&["table", "--shard", "0/2"]).refused(2, "from 1 to N");
    run(&["table", "--quadratic", "5..-5"]).refused(2, "-5..5");
    run(&["table", "--resume"]).refused(2, "--output");
    run(&["table", "--threads", "0"]).refused(2, "--threads");
}

#[test]
fn an_odd_prime_leaves_out_the_dyadic_keys() {
    let found = report(&["x^2 + 3994", "--ell", "5"]);
    assert_has(&found, &expected("odd-primes.jsonl", "x^2 + 3994"));
    assert!(
        found.get("positive_class_group").is_none() && found["places"][0].get("kind").is_none()
    );
    assert!(report(&["x^2 + 3994"]).get("ell").is_none());
}

#[test]
fn places_and_the_subgroup_above_ell_are_those_of_pari() {
    // bnflogef gives [1, 2] for x^2 + 46, and bnflog gives [[32], [16], [2]] for x^2 + 255.
    let place = json!({"ramification_index": 2, "residue_degree": 1, "log_ramification_index": 1, "log_residue_degree": 2});
    assert_has(&report(&["x^2 + 46"])["places"][0], &place);
    let groups =
        json!({"log_class_group": [32], "log_class_group_above_ell": [16], "s_class_group": [2]});
    assert_has(&report(&["x^2 + 255"]), &groups);
}

#[test]
fn strategies_agree_and_too_few_digits_are_an_error() {
    let deep = "x^2 - x + 2^22";
    let known = expected("families.jsonl", "x^2 - x + 4194304");
    for strategy in ["incremental", "doubling", "fixed:60"] {
        let found = report(&[deep, "--precision", strategy, "--stats"]);
        assert_has(&found, &known);
        let digits = |key: &str| found["stats"][key].as_u64().unwrap();
        assert!(21 < digits("digits_needed") && digits("digits_needed") <= digits("digits_used"));
        assert!(digits("rounds") >= 1 && found["stats"]["stage_seconds"]["smith_form"].is_number());
    }
    run(&["field", deep, "--precision", "fixed:8"]).refused(1, "8 l-adic digits are too few");
}

#[test]
fn the_galois_group_is_added_on_request() {
    assert_eq!(report(&["x^4 + 14", "--galois"])["galois_group"], "D4");
    assert!(report(&["x^4 + 14"]).get("galois_group").is_none());
    assert!(
        report(&["x^6 + x + 1", "--galois"])
            .get("galois_group")
            .is_none()
    );
}

#[test]
fn the_timeout_holds_while_factoring() {
    run(&["field", &hard_field(), "--timeout", "0.2"])
        .refused(1, "timed out in the stage: factoring");
    let discriminant = HARD_PRIMES.join("*");
    run(&["field", "--disc", &discriminant, "--timeout", "0.2"]).refused(1, "timed out");
}

#[test]
fn known_primes_open_a_hard_discriminant() {
    // The field is Q(cube root of 2), of discriminant -108, behind an index with two large primes.
    let [p, q] = HARD_PRIMES;
    let found = report(&[
        &format!("x^3 - 2*({p}*{q})^3"),
        "--primes",
        &format!("{p},{q}"),
    ]);
    assert_eq!(found["discriminant"], -108);
    run(&["field", "--disc", &format!("5*{p}^2*{q}^2"), "--primes", p]).refused(1, "007^2");
}

#[test]
fn help_has_examples_and_completions_have_the_options() {
    for subcommand in [
        &[][..],
        &["field"],
        &["table"],
        &["merge"],
        &["completions"],
    ] {
        let help = run(&[subcommand, &["--help"]].concat()).succeeded().out;
        assert!(help.contains("Examples:"), "{help}");
    }
    for shell in ["bash", "zsh", "fish"] {
        assert!(
            run(&["completions", shell])
                .succeeded()
                .out
                .contains("quadratic")
        );
    }
}

#[test]
fn a_mistyped_flag_is_named_with_the_right_one() {
    for arguments in [
        &["field", "--uncondtional", "x^2+46"][..],
        &["field", "x^2+46", "--uncondtional"],
        &["field", "--uncondtional", "--disc", "-184"],
        &["kernel", "--engine", "both", "--uncondtional", "-x^2-46"],
        &["table", "--quadratic", "-9..9", "--uncondtional"],
    ] {
        let found = run(arguments);
        found.refused(2, "unexpected argument '--uncondtional'");
        found.refused(2, "a similar argument exists: '--unconditional'");
    }
    run(&["field", "--fromat=json", "x^2+46"]).refused(2, "'--format'");
    run(&["field", "--format", "jsn", "x^2+46"]).refused(2, "'jsn'");
}

#[test]
fn a_flag_with_one_dash_is_named_with_two() {
    for (arguments, flag) in [
        (
            &["field", "-unconditional", "x^2+46"][..],
            "'--unconditional'",
        ),
        (&["field", "-uncondtional", "x^2+46"], "'--unconditional'"),
        (&["field", "x^2+46", "-ell=3"], "'--ell'"),
        (&["kernel", "-disc", "-23"], "'--disc'"),
        (&["table", "-quadratic", "-9..9"], "'--quadratic'"),
        (&["table", "-output", "unwritten"], "'--output'"),
    ] {
        run(arguments).refused(2, flag);
    }
    assert_eq!(report(&["-theta"])["degree"], 1);
}

#[test]
fn a_number_for_the_polynomial_points_to_disc() {
    for subcommand in ["field", "kernel", "explain"] {
        run(&[subcommand, "-23"]).refused(1, "--disc -23");
    }
}

/// By PARI's `quaddisc`.
#[test]
fn a_number_that_is_no_discriminant_gets_that_of_its_field() {
    for (typed, meant) in [
        ("-46", "-184"),
        ("-1", "-4"),
        ("20", "5"),
        ("18", "8"),
        ("-99", "-11"),
        ("-16", "-4"),
    ] {
        run(&["field", "--disc", typed]).refused(1, &format!("did you mean {meant},"));
    }
}

#[test]
fn small_known_primes_point_to_ell() {
    let with = |primes| {
        run(&["field", "x^2+46", "--primes", primes])
            .succeeded()
            .err
    };
    assert!(with("2,3,5").contains("--ell 2,3,5"));
    assert_eq!(with("2,10^20+39"), "");
}
