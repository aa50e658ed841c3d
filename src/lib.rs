//! Logarithmic class groups, positive divisor classes and wild kernels of number fields.
//!
//! Give [`compute`] a [`Polynomial`] and [`Options`], and it returns the field's [`Report`]:
//!
//! ```
//! use logclass::{Options, Polynomial, compute};
//!
//! let polynomial: Polynomial = "x^4 + 14".parse()?;
//! let report = compute(&polynomial, &Options::default())?;
//! assert_eq!(report.class_group, [4, 4]);
//!
//! let dyadic = report.dyadic.expect("l is 2 by default");
//! assert_eq!(dyadic.positive_class_group, [4]);
//! assert_eq!(dyadic.wild_kernel_2_rank, 1);
//! # Ok::<(), logclass::Error>(())
//! ```
//!
//! A [`Table`] does that for many fields, on many threads and in order.
//!
//! | feature | default | what it adds |
//! |---|---|---|
//! | `cli` | on | the `logclass` command, with the crates that only it needs |
//! | `files` | with `cli` | the module `files`, which reads lists and tables of fields |
//! | `serde` | off | `Serialize` for [`Report`], [`WildKernel`], [`Group`] and [`Polynomial`] |
//!
//! Numbered definitions and theorems are those of Jaulent, Pauli, Pohst and Soriano-Gafiuk,
//! *Computation of 2-groups of positive classes of exceptional number fields*.

// Each module imports only from those above it.

mod output;

mod json;
mod polynomial;

mod error;

mod report;

mod engines;

mod input;

mod entry;
#[cfg(feature = "files")]
pub mod files;

mod certificate;
mod explain;
mod kernel;
mod table;

#[cfg(feature = "serde")]
mod serialize;

#[cfg(feature = "cli")]
mod cli;

#[cfg(fuzzing)]
#[doc(hidden)]
pub use cli::fuzzing;

pub use certificate::{Certificate, CertificateError};
#[cfg(feature = "cli")]
pub use cli::commands::{run_command, run_command_with};
pub use engines::progress::Progress;
pub use engines::{
    ElementValues, Engine, FiniteValue, Options, compute, compute_for_primes, element_values,
    parse_precision,
};
pub use entry::{Entry, Refusal};
pub use error::Error;
pub use explain::Explanation;
pub use input::expression::parse_integer;
pub use input::limits;
#[doc(hidden)]
pub use json::exact_json;
pub use kernel::{Contradiction, KernelError, Statement, WildKernel, tate_2_rank, wild_kernel};
pub use logclass_fast::GaloisGroup;
pub use malachite::{Integer, Natural, Rational};
pub use polynomial::Polynomial;
pub use report::{
    Assumption, ClassGenerator, ClassGenerators, Dyadic, Generators, Group, KernelGroups, Place,
    PlaceKind, PrimeIdeal, Report, Stats, Symbol, TheoremCase, Tower, Value,
};
pub use table::{Batch, Column, Condition, Ells, Row, Run, Table, TableError};

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct LibraryManual;

pub mod precision {
    //! Strategies for the fast engine's l-adic precision.
    //!
    //! A [`Strategy`] only chooses precisions. The [`Solver`] decides whether they prove the groups,
    //! so no strategy can cause a wrong answer.
    //!
    //! ```
    //! use logclass::precision::{Solver, SolverError, Strategy};
    //!
    //! /// Adds eight digits a round.
    //! #[derive(Debug)]
    //! struct Steps;
    //!
    //! impl Strategy for Steps {
    //!     fn run(&self, solver: &mut dyn Solver) -> Result<(), SolverError> {
    //!         let mut digits = 8;
    //!         while !solver.refine(digits)? {
    //!             digits += 8;
    //!         }
    //!         Ok(())
    //!     }
    //! }
    //!
    //! let mut options = logclass::Options::default();
    //! options.precision = std::sync::Arc::new(Steps);
    //! let report = logclass::compute(&"x^2 - x + 2^22".parse()?, &options)?;
    //! assert_eq!(report.log_class_group.factors().last(), Some(&(1u32 << 21).into()));
    //! # Ok::<(), logclass::Error>(())
    //! ```

    /// Why a [`Solver`] stopped. A strategy passes it on with `?`.
    pub use logclass_fast::Error as SolverError;
    pub use logclass_fast::precision::{
        Doubling, Fixed, Incremental, MAX_DIGITS, Solver, Strategy,
    };
}
