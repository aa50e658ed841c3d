//! The library, as a program meets it.

use logclass::precision::{Solver, SolverError, Strategy};
use logclass::{
    Engine, Error, Integer, Options, PlaceKind, Polynomial, Report, TheoremCase, compute,
    element_values,
};
use std::sync::Arc;
use std::time::Duration;

fn polynomial(text: &str) -> Polynomial {
    text.parse().unwrap()
}

fn with(text: &str, change: impl FnOnce(&mut Options)) -> Result<Report, Error> {
    let mut options = Options::default();
    change(&mut options);
    compute(&polynomial(text), &options)
}

#[test]
fn a_report_is_typed_and_has_its_json() {
    // The row of D = -399 in fixtures/paper-fields.jsonl.
    let report = compute(
        &Polynomial::from_discriminant(-399).unwrap(),
        &Options::default(),
    )
    .unwrap();
    assert_eq!((report.degree, report.signature), (2, (0, 1)));
    assert_eq!(report.class_group, [2, 8]);
    assert_eq!(report.class_group.order(), Some(16u32.into()));
    assert_eq!(
        (report.class_group.rank(2), report.class_group.rank(3)),
        (2, 0)
    );
    assert_eq!(report.theorem_case(), Some(TheoremCase::Exceptional));
    assert!(
        report
            .places
            .iter()
            .map(|place| place.kind)
            .eq([Some(PlaceKind::Exceptional); 2])
    );
    assert_eq!(report.dyadic.as_ref().unwrap().wild_kernel_index, 6u32);

    let json = logclass::exact_json(&report.to_json()).unwrap();
    assert_eq!(
        (json["polynomial"].as_str(), json["discriminant"].as_i64()),
        (Some("x^2 - x + 100"), Some(-399))
    );
}

#[test]
fn an_infinite_group_has_no_order() {
    let group = with("x^2 + 1", |_| {})
        .unwrap()
        .dyadic
        .unwrap()
        .positive_class_group;
    assert_eq!(
        (group.to_string().as_str(), group.order(), group.rank(2)),
        ("[0]", None, 1)
    );
    assert_eq!((group.rank_at(2, 2), group.rank_at(3, 2)), (1, 0));
}

#[test]
fn errors_are_typed() {
    for engine in [Engine::Fast, Engine::Reference, Engine::Both] {
        let Err(Error::Reducible { factor, .. }) =
            with("(x^2 + 3)^2", |options| options.engine = engine)
        else {
            panic!("{engine:?} accepts a square");
        };
        assert_eq!(factor, polynomial("x^2 + 3"));
    }
    assert!(matches!(
        with("x^2 + 3", |options| options.ell = 4),
        Err(Error::CompositeEll { ell: 4, .. })
    ));
    assert!(matches!(
        Polynomial::from_discriminant(45),
        Err(Error::NotFundamental { .. })
    ));
    assert!(with("x^2 + 3", |options| options.timeout = Some(Duration::MAX)).is_ok());
}

#[derive(Debug)]
enum Faulty {
    GivesUp,
    Panics,
}

impl Strategy for Faulty {
    fn run(&self, solver: &mut dyn Solver) -> Result<(), SolverError> {
        match self {
            Self::GivesUp => solver.restart(4).map(drop),
            Self::Panics => panic!("planted"),
        }
    }
}

#[test]
fn a_faulty_strategy_gives_an_error_and_never_a_group() {
    let run = |strategy| {
        with("x^2 - x + 2^22", |options| {
            options.precision = Arc::new(strategy)
        })
    };
    assert!(matches!(
        run(Faulty::GivesUp),
        Err(Error::InsufficientPrecision { digits: 4, .. })
    ));
    assert_eq!(run(Faulty::Panics), Err(Error::Internal("planted".into())));
}

#[test]
fn the_values_of_rational_numbers() {
    let elements = ["5", "-25/2", "3"].map(polynomial);
    let values = element_values(&polynomial("x"), &elements, 10, &Options::default()).unwrap();
    let dyadic = |index: usize| &values[index].above_ell[0].1;
    // By PARI, -log(n + O(2^20))/4 modulo 2^10 for n = 5, 25 and 3.
    let expected: [Integer; 3] = [609, 194, 451].map(Integer::from);
    assert_eq!(
        [0, 1, 2].map(|index| dyadic(index).logarithmic_valuation.clone()),
        expected
    );
    assert_eq!(
        [0, 1, 2].map(|index| dyadic(index).sign),
        [Some(1), Some(-1), Some(-1)]
    );
    assert_eq!(
        (dyadic(1).valuation, values[1].real_signs.as_slice()),
        (-1, &[-1][..])
    );
    assert_eq!(
        (
            &values[1].elsewhere[0].prime,
            values[1].elsewhere[0].valuation
        ),
        (&5u32.into(), 2)
    );

    let zero = element_values(
        &polynomial("x^2 + 1"),
        &[polynomial("2x^2 + 2")],
        10,
        &Options::default(),
    );
    assert_eq!(zero, Err(Error::ZeroElement));
}

#[cfg(feature = "serde")]
#[test]
fn reports_serialize_with_the_keys_of_their_json() {
    let options = Options::default().with_galois(true);
    let polynomial = "x^4 + 14".parse().unwrap();
    let report = compute(&polynomial, &options).unwrap();
    assert_eq!(serde_json::to_string(&report).unwrap(), report.to_json());
    let kernel = logclass::wild_kernel(&polynomial, None, &options).unwrap();
    assert_eq!(serde_json::to_string(&kernel).unwrap(), kernel.to_json());

    let large = compute(&"x^2 + 289466060198164710898".parse().unwrap(), &options).unwrap();
    let value = serde_json::to_value(large).unwrap();
    assert_eq!(value["discriminant"], "-1157864240792658843592");
}

/// Cargo turns a crate's features on for the whole of a user's program.
#[test]
fn serde_json_behaves_as_it_does_by_default() {
    let value: serde_json::Value = r#"{"b":1.50,"a":0}"#.parse().unwrap();
    assert_eq!(value.to_string(), r#"{"a":0,"b":1.5}"#);
}

#[test]
fn a_set_flag_cancels_either_engine() {
    let flag = std::sync::Arc::new(std::sync::atomic::AtomicBool::new(true));
    let polynomial = "x^4 + 14".parse().unwrap();
    for engine in [logclass::Engine::Fast, logclass::Engine::Reference] {
        let options = Options::default()
            .with_engine(engine)
            .with_cancel(flag.clone());
        assert_eq!(
            compute(&polynomial, &options),
            Err(logclass::Error::Cancelled)
        );
    }
}
