//! Rows with planted changes. The whole audit is run by the tests of the command.

use super::*;

fn row(discriminant: i32) -> PrintedRow {
    let mut rows = rows().unwrap().into_iter();
    rows.find(|row| row.cells["discriminant"] == discriminant.to_string())
        .unwrap()
}

fn audited(row: &PrintedRow) -> AuditedRow {
    audit(
        row,
        &crate::compute(&row.polynomial, &options()).unwrap(),
        &options(),
    )
    .unwrap()
}

#[test]
fn an_unrecorded_difference_fails_the_audit() {
    let mut row = row(-184);
    assert!(audited(&row).is_as_recorded());
    row.cells["class_group"] = "[2,2]".into();
    let result = audited(&row);
    assert_eq!(json::joined(&result.corrections), r#"{"class_group":[4]}"#);
    assert!(!result.is_as_recorded());
    assert!(output::text(&[result]).contains("NOT AS RECORDED"));
}

#[test]
fn a_recorded_correction_that_is_not_found_fails_the_audit() {
    let mut row = row(-248);
    row.corrections["positive_class_group_degree_zero"] = "[4]".into();
    assert!(!audited(&row).is_as_recorded());
    row.cells["positive_class_group_degree_zero"] = "[2]".into();
    assert!(!audited(&row).is_as_recorded());
}

#[test]
fn evidence_is_given_only_where_it_contradicts_the_cell() {
    let mut row = row(776);
    let evidence = |row: &PrintedRow| audited(row).evidence[0].1.join(" ");
    assert!(evidence(&row).contains("|WK_2| = 502"));
    // This has the right rank, so the judges have nothing against it.
    row.cells["positive_class_group"] = "[8]".into();
    assert_eq!(evidence(&row), "Both engines give [4].");
}

#[test]
fn the_tame_kernel_is_computed_and_not_taken_on_trust() {
    let mut row = row(-184);
    row.cells[TAME_KERNEL] = "[4,4]".into();
    let corrections = audited(&row).corrections;
    assert_eq!(json::joined(&corrections), r#"{"tame_kernel":[2]}"#);
}

#[test]
fn every_format_has_the_wild_kernel_of_a_row_that_prints_none() {
    let rows = [audited(&row(776))];
    for format in [output::text, output::json, output::csv, output::latex] {
        assert!(format(&rows).contains("[502]"));
    }
}

#[test]
fn every_format_shows_both_values_of_a_wrong_cell() {
    let rows = [audited(&row(-184)), audited(&row(-399))];
    let text = output::text(&rows);
    assert!(text.contains("[:]: printed 2, computed 6"));
    assert!(text.ends_with(
        "1 of 24 cells differ, in 1 of 2 rows. They are exactly the recorded corrections.\n"
    ));
    assert!(output::csv(&rows).contains(",wild_kernel_index,2,6,true,"));
    assert!(output::latex(&rows).contains("$\\mathbf{6}$ (printed $2$)"));
}

/// The order of the tame kernel of an imaginary field is not proved, and this field is abelian.
#[test]
fn generation_has_the_letter_that_tables_give_it() {
    let text = output::text(&[audited(&row(-184))]);
    let computed = text
        .lines()
        .find(|line| line.trim_start().starts_with("computed  "));
    assert!(computed.unwrap().ends_with(" S"), "{text}");
    assert!(text.contains("S where they assume generation by S"));
}
