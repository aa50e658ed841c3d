//! All that can be proved about the wild kernel WK_2(F).

mod contradiction;

mod result;

mod groups;
mod output;
mod proved;
mod statements;

pub use contradiction::Contradiction;
pub use result::{KernelError, Statement, WildKernel};

use crate::engines::{Computation, Options, catching_panics};
use crate::error::Error;
use crate::polynomial::Polynomial;
use crate::report::{Dyadic, Group, Place, PlaceKind, Report};
use logclass_fast::k2;
use logclass_fast::wild_kernel::{Candidates, Constraints, DyadicFacts, abelian};
use malachite::Natural;
use statements::Grounds;

/// The most cyclic factors that a supplied tame kernel may have.
const MAX_FACTORS: usize = 1000;

/// The 2-rank of the wild kernel by Tate's description of the 2-torsion in K_2(F). It uses neither
/// logarithmic nor positive classes, and so checks [`Dyadic::wild_kernel_2_rank`].
///
/// Only the reference engine has it, so the field must be small, and nothing is assumed.
///
/// ```
/// use logclass::{Options, tate_2_rank};
///
/// assert_eq!(tate_2_rank(&"x^2 - 194".parse()?, &Options::default())?, 1);
/// # Ok::<(), logclass::Error>(())
/// ```
pub fn tate_2_rank(polynomial: &Polynomial, options: &Options) -> Result<u32, Error> {
    let options = Computation::start(&options.plain().with_ell(2)).reference_options();
    catching_panics(|| {
        logclass_reference::tate_2_rank(polynomial.integer_coefficients(), &options)
            .map_err(Error::from_reference)
    })
    .map(|rank| rank as u32)
}

/// What can be proved about the wild kernel of the field that an irreducible polynomial defines.
///
/// `tame_kernel` is K_2(O_F), if it is known, as the orders of any cyclic groups whose product it
/// is. Of the options, `ell`, `galois` and `stats` play no part, and the time limit is for the
/// whole call. A small field, or any with [`Options::groups`] or [`Options::prove`], also gets
/// [`WildKernel::groups`]. Where those are proved, under GRH at most, they fill the other values.
///
/// ```
/// use logclass::{Natural, Options, Polynomial, wild_kernel};
///
/// let options = Options::default();
/// let real = wild_kernel(&Polynomial::from_discriminant(776)?, None, &options)?;
/// assert_eq!(real.group.unwrap(), [502]);
///
/// let tame = [2u32, 12].map(Natural::from);
/// let imaginary = wild_kernel(&Polynomial::from_discriminant(-399)?, Some(&tame), &options)?;
/// assert_eq!(imaginary.group.unwrap(), [4]);
///
/// let groups = wild_kernel(&Polynomial::from_discriminant(-303)?, None, &options)?.groups.unwrap();
/// assert_eq!(groups.tame_kernel, [22]);
/// assert_eq!(groups.wild_kernel, [11]);
/// # Ok::<(), logclass::KernelError>(())
/// ```
pub fn wild_kernel(
    polynomial: &Polynomial,
    tame_kernel: Option<&[Natural]>,
    options: &Options,
) -> Result<WildKernel, KernelError> {
    let tame = tame_kernel.map(tame_group).transpose()?;
    let (asked, options) = (options, options.plain().with_ell(2));
    let known = logclass_fast::Known::new(polynomial.integer_coefficients());
    let computation = Computation::start(&options).keeping(&known);
    let report = computation.report(polynomial.clone())?;
    let mut constraints = constraints(&report)?;

    let mut unfinished = Unfinished::default();
    let given_order = tame.as_ref().and_then(Group::order);
    if let Some(order) = &given_order {
        constraints.wild_order(order).map_err(Contradiction::new)?;
    }
    let computed_order = match computation.birch_tate_order(&report) {
        // A tame kernel that is given has an order, so a sum that was not finished is not missed.
        result if tame.is_some() => Unfinished::default().keep("", result)?.flatten(),
        result => unfinished.keep("wild_kernel_order", result)?.flatten(),
    };
    if let (Some(given), Some(proved)) = (given_order.clone(), computed_order.clone())
        && given != proved
    {
        return Err(Contradiction::BirchTate { given, proved }.into());
    }
    let birch_tate = computed_order.is_some();
    let tame_order = computed_order.or(given_order);
    let order = (tame_order.as_ref().map(|n| constraints.wild_order(n)))
        .transpose()
        .map_err(|_| fault("the index does not divide the Birch-Tate order"))?;

    // What the prime 2 refutes is refused before the slow step at 3.
    if let Some(tame) = &tame {
        constraints
            .subgroups_of(tame.factors())
            .map_err(Contradiction::new)?;
    }
    let at_three = unfinished.keep("wild_kernel_3_rank", computation.three_ranks(&report))?;
    constraints.at_three = at_three.as_ref().map(|three| three.ranks);

    let (tame_group, wild_order) = (tame.as_ref(), order.as_ref());
    let groups = possible_groups(&constraints, tame_group, wild_order, &computation)?;
    let proved = Constraints {
        at_two: constraints.at_two.filter(|_| !report.assumes_grh),
        at_three: at_three
            .filter(|three| !three.assumes_grh)
            .map(|three| three.ranks),
        ..constraints.clone()
    };
    let grounds = Grounds {
        birch_tate,
        at_three,
        groups_need_grh: possible_groups(&proved, tame_group, wild_order, &computation)? != groups,
    };
    let mut kernel = WildKernel {
        polynomial: polynomial.clone(),
        discriminant: report.discriminant.clone(),
        tame_kernel: tame,
        tame_kernel_order: tame_order,
        index: constraints.index,
        two_rank: dyadic(&report)?.wild_kernel_2_rank,
        three_rank: constraints.at_three.map(|ranks| ranks.wild),
        order,
        group: only(&groups),
        candidates: groups.map(|groups| groups.into_iter().map(Group::new).collect()),
        groups: None,
        generators: None,
        generators_assume: Ok(false),
        groups_cause: None,
        groups_are_in_reach: k2::is_in_reach(report.degree as usize, &report.discriminant),
        statements: Vec::new(),
        unfinished: unfinished.0,
    };
    kernel.statements = statements::statements(&kernel, &report, &grounds);
    groups::add(
        &mut kernel,
        &report,
        &Computation {
            options: asked,
            ..computation
        },
    )?;
    proved::take_up(&mut kernel, &report)?;
    Ok(kernel)
}

/// The groups that the constraints leave, given the tame kernel or the order of the wild one.
fn possible_groups(
    constraints: &Constraints,
    tame: Option<&Group>,
    order: Option<&Natural>,
    computation: &Computation,
) -> Result<Candidates, KernelError> {
    Ok(match (tame, order) {
        (Some(tame), _) => constraints
            .subgroups_of(tame.factors())
            .map_err(Contradiction::new)?,
        (None, Some(order)) => groups_of_order(order, constraints, computation)?,
        (None, None) => None,
    })
}

fn only(candidates: &Candidates) -> Option<Group> {
    match candidates.as_deref() {
        Some([group]) => Some(Group::new(group.clone())),
        _ => None,
    }
}

fn tame_group(orders: &[Natural]) -> Result<Group, KernelError> {
    if orders.len() > MAX_FACTORS {
        return Err(KernelError::Field(Error::Limit {
            what: "the number of cyclic factors of the tame kernel",
            limit: MAX_FACTORS as u64,
            unit: "",
        }));
    }
    if orders.iter().any(|order| *order == 0u32) {
        return Err(Contradiction::Infinite.into());
    }
    let mut order = Natural::from(1u32);
    for factor in orders {
        order *= factor;
        crate::input::limits::check_size(&order)?;
    }
    Ok(Group::new(abelian::from_cyclic_factors(orders)))
}

fn dyadic(report: &Report) -> Result<&Dyadic, Error> {
    (report.dyadic.as_ref()).ok_or_else(|| fault("the report is not at l = 2"))
}

fn constraints(report: &Report) -> Result<Constraints, Error> {
    let dyadic = dyadic(report)?;
    let unsigned_degree =
        |place: &Place| (place.kind == Some(PlaceKind::Unsigned)).then_some(place.degree_valuation);
    let facts = DyadicFacts {
        degree: report.degree,
        real_places: report.signature.0,
        roots_of_unity: report.roots_of_unity,
        unsigned_degrees: report.places.iter().map(unsigned_degree).collect(),
        s_class_group: report.s_class_group.factors(),
        index: &dyadic.wild_kernel_index,
        two_rank: dyadic.wild_kernel_2_rank,
    };
    Constraints::new(&facts).map_err(|error| fault(&error.to_string()))
}

fn groups_of_order(
    order: &Natural,
    constraints: &Constraints,
    computation: &Computation,
) -> Result<Candidates, Error> {
    // A Birch-Tate order is below 10^24, so factoring it needs no time limit.
    let computation = Computation {
        deadline: None,
        ..*computation
    };
    match constraints.groups_of_order(&computation.factor(order)?) {
        Some(groups) if groups.is_empty() => Err(fault("no group has the order and the ranks")),
        candidates => Ok(candidates),
    }
}

fn fault(what: &str) -> Error {
    Error::Internal(what.to_owned())
}

/// The steps that gave no value. The others do not wait on them.
#[derive(Default)]
struct Unfinished(Vec<(&'static str, Error)>);

impl Unfinished {
    /// Records a failed step, unless it shows a fault in logclass or was cancelled: then nothing
    /// is reported.
    fn keep<T>(&mut self, key: &'static str, step: Result<T, Error>) -> Result<Option<T>, Error> {
        match step {
            Ok(value) => Ok(Some(value)),
            Err(error) if error.ends_everything() => Err(error),
            Err(error) => {
                self.0.push((key, error));
                Ok(None)
            }
        }
    }
}
