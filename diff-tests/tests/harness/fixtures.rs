//! The fast engine, through the library, against every key of the fixtures.

use diff_tests::check::{Check, equal, for_all};
use diff_tests::effort::{quick_or_soak, soak, spread_or_all};
use diff_tests::fixtures::{ANY_PRIME, Fixture, SMALL, load};

fn with_seeds(fields: &[Fixture], seeds: u64) {
    for_all(fields, |field| {
        (0..seeds).try_for_each(|seed| field.check_with(|o| o.seed = seed).map(drop))
    });
}

#[test]
fn small_fields_with_several_seeds() {
    with_seeds(&load(&SMALL), quick_or_soak(3, 20));
}

#[test]
fn other_primes_and_paris_values_with_several_seeds() {
    with_seeds(&load(&ANY_PRIME), quick_or_soak(2, 20));
}

#[test]
fn awkward_fields() {
    let mut fields = load(&["awkward"]);
    fields.retain(|field| soak() || field.discriminant_digits() < Some(25));
    with_seeds(&fields, quick_or_soak(2, 20));
}

#[test]
fn roots_with_equal_imaginary_parts_keep_their_places() {
    with_seeds(&load(&["tied-roots"]), quick_or_soak(20, 200));
}

#[test]
fn large_fields() {
    let mut fields = load(&["large"]);
    fields.retain(|field| soak() || field.discriminant_digits() <= Some(20));
    with_seeds(&fields, quick_or_soak(1, 3));
}

#[test]
fn frontier_fields_of_degree_three_and_up() {
    // These three take the sieve, the ranking and the automorphisms.
    let quick = [5, 8, 27];
    let mut fields = load(&["frontier"]);
    fields.retain(|field| {
        let degree = field.polynomial.degree();
        degree > 2 && (soak() || quick.contains(&degree))
    });
    with_seeds(&fields, quick_or_soak(1, 3));
}

#[test]
fn fields_with_subfields() {
    let mut fields = load(&["composita"]);
    fields.retain(|field| soak() || [4, 8].contains(&field.polynomial.degree()));
    with_seeds(&fields, quick_or_soak(1, 3));
}

#[test]
fn cyclotomic_fields() {
    // Q(zeta_87) needs a relation at a dyadic ideal of norm 2^28. The soak's degree 72 has primes that
    // divide both the class number and the number of roots of unity.
    let mut fields = load(&["cyclotomic"]);
    fields.retain(|field| {
        field.polynomial.degree() <= quick_or_soak(24, 72)
            || field.expected["polynomial"] == "Q(zeta_87)"
    });
    // The file names its fields, and a report has their polynomials.
    for field in &mut fields {
        field.expected.remove("polynomial");
    }
    with_seeds(&fields, quick_or_soak(1, 3));
}

/// The class groups are those of PARI's `quadclassunit` and `bnfinit`.
#[test]
fn very_large_primes_l() {
    let cases: [(&str, &[u64], &str); 5] = [
        // One unit, and no prime that is 1 modulo l and splits fits a word.
        ("x^2 - 2", &[72057594037927879], "[]"),
        ("x^4 + 1", &[72057594037927843], "[]"),
        // It is inert, and two units would need discrete logarithms.
        ("x^3 - x^2 - 2*x + 1", &[1125899906842769], "[]"),
        // The second prime divides the class number.
        (
            "x^2 - 123771021924270713514104422408512397442",
            &[4294967311, 370976264807293],
            "[186972037462875672]",
        ),
        // It is too large for a leading coefficient of the sieve, and the field for the general path.
        (
            "x^2 + 10^36 + 67",
            &[72057594037927931],
            "[319863222109346853]",
        ),
    ];
    for (text, ells, expected) in cases.into_iter().take(quick_or_soak(3, 5)) {
        let polynomial: logclass::Polynomial = text.parse().unwrap();
        let coefficients: Vec<logclass::Integer> = (polynomial.coefficients().iter())
            .map(|c| c.try_into().unwrap())
            .collect();
        let options = logclass_fast::Options::default();
        for outcome in logclass_fast::compute_for_primes(&coefficients, ells, &options).unwrap() {
            assert_eq!(format!("{:?}", outcome.unwrap().class_group), expected);
        }
    }
}

#[test]
fn the_answers_without_grh_are_the_same() {
    // Minkowski's bound grows as the square root of the discriminant.
    let mut fields = load(&SMALL);
    fields.retain(|field| field.discriminant_digits() <= Some(quick_or_soak(10, 13)));
    let mut others = load(&ANY_PRIME);
    others.retain(|field| field.polynomial.degree() <= 4);
    fields.extend(others);
    let compare = |field: &Fixture| -> Check<bool> {
        let mut usual = field.check_with(|_| {})?;
        let proved = field.check_with(|options| options.unconditional = true)?;
        let assumed = std::mem::replace(&mut usual.assumes_grh, false);
        equal("the unconditional report", proved, usual)?;
        Ok(assumed)
    };
    let assumed = for_all(&spread_or_all(fields, 600), compare);
    assert!(assumed.contains(&true), "no field used GRH");
}
