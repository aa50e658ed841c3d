//! The stages, in order.

use crate::arithmetic::Int;
use crate::arithmetic::ring::WordRing;
use crate::class_group::ClassGroup;
use crate::context::Context;
use crate::groups::{Groups, PrimeIdeals, Setting, Site};
use crate::local::{self, CompletionNorms, LocalRelations};
use crate::order::{Field, Order};
use crate::polynomial::Polynomial;
use crate::primes::algebra::{Component, decompose};
use crate::primes::two_elements::two_elements;
use crate::primes::{GeneratingBound, PrimeTable};
use crate::s_units::{FactorBase, SUnits, Search};
use crate::{Error, Group, Invariants, Known, NamedPlace, Stage, Stats};
use malachite::base::num::factorization::traits::IsPrime;
use malachite::{Integer, Rational};
use std::sync::Arc;

/// For each of several primes l, its result.
pub(crate) type Outcomes = Vec<Result<Invariants, Error>>;

/// Refuses an l that is no prime, or too large.
pub(crate) fn check_ell(ell: u64) -> Result<(), Error> {
    if ell != 2 && !ell.is_prime() {
        return Err(Error::CompositeEll(ell));
    }
    if ell >= 1 << 56 {
        return Err(Error::TooLarge("the prime l must be below 2^56"));
    }
    Ok(())
}

/// The first stages, which every entry point shares.
pub(crate) fn maximal_order(
    coefficients: &[Integer],
    context: &mut Context,
) -> Result<(Polynomial, Order), Error> {
    order_if(coefficients, |_, _| Ok(()), context)
}

/// The same, unless `admit` refuses the polynomial.
fn order_if(
    coefficients: &[Integer],
    admit: fn(&Polynomial, &mut Context) -> Result<(), Error>,
    context: &mut Context,
) -> Result<(Polynomial, Order), Error> {
    check_ell(context.ell)?;
    context.enter(Stage::Polynomial)?;
    let polynomial = Polynomial::new(coefficients, context)?;
    admit(&polynomial, context)?;
    context.enter(Stage::MaximalOrder)?;
    let order = Order::maximal(&polynomial, context)?;
    Ok((polynomial, order))
}

/// The field with a reduced basis, unless an earlier call has kept it. `order` may be at hand.
pub(crate) fn field(
    coefficients: &[Integer],
    order: Option<(Polynomial, Order)>,
    context: &mut Context,
) -> Result<Arc<Field>, Error> {
    let known = Known::of(coefficients, context.options);
    if let Some(field) = known.and_then(|known| known.field.get()) {
        return Ok(field.clone());
    }
    let (polynomial, order) = match order {
        Some(both) => both,
        None => order_if(coefficients, Field::admit, context)?,
    };
    let field = Arc::new(Field::new(polynomial, order, context)?);
    Ok(match known {
        Some(known) => known.field.get_or_init(|| field).clone(),
        None => field,
    })
}

/// The part of a result that is no group.
pub(crate) struct Summary {
    pub(crate) discriminant: Integer,
    pub(crate) signature: (usize, usize),
    pub(crate) roots_of_unity: u64,
    pub(crate) assumes_grh: bool,
}

impl Summary {
    pub(crate) fn invariants(
        self,
        class_group: Group,
        groups: Groups,
        context: &mut Context,
    ) -> Invariants {
        let (r, c) = (self.signature.0 as u32, self.signature.1 as u32);
        Invariants {
            degree: r + 2 * c,
            discriminant: self.discriminant,
            signature: (r, c),
            roots_of_unity: self.roots_of_unity,
            class_group,
            places: groups.places,
            s_class_group: groups.s_class_group,
            log_class_group: groups.log_class_group,
            log_class_group_above_ell: groups.above_ell,
            dyadic: groups.dyadic,
            narrow_class_group: groups.narrow_class_group,
            torsion_group: groups.torsion_group,
            generators: groups.generators,
            unsplit_layer: groups.unsplit_layer,
            assumes_grh: self.assumes_grh,
            elements: Vec::new(),
            stats: context.options.stats.then(|| Stats {
                digits_needed: groups.digits_needed,
                digits_used: groups.rounds.digits,
                rounds: groups.rounds.count,
                stage_times: context.stage_times(),
            }),
        }
    }
}

const NEVER_COMPLETE: Error =
    Error::Unproved("the relations never passed the rank test at an odd prime");

/// The general path, for each of these distinct primes l. The relations are found once.
pub(crate) fn compute(
    field: Arc<Field>,
    ells: &[u64],
    context: &mut Context,
) -> Result<Outcomes, Error> {
    let ground = Ground::new(field, ells, context)?;
    let (mut search, mut classes, assumes_grh) = ground.class_group(context)?;
    let outcomes =
        classes.for_each_ell(&mut search, ells, context, |search, classes, context| {
            ground.finish(search.units(), classes, assumes_grh, context)
        })?;
    let or_refusal = |outcome: Option<_>| outcome.unwrap_or(Err(NEVER_COMPLETE));
    Ok(outcomes.into_iter().map(or_refusal).collect())
}

/// A field with its relations proved complete: all that does not depend on the l-adic precision.
pub(crate) struct Prepared {
    ground: Ground,
    units: SUnits,
    classes: ClassGroup,
    assumes_grh: bool,
}

impl Prepared {
    pub(crate) fn new(coefficients: &[Integer], context: &mut Context) -> Result<Self, Error> {
        let field = field(coefficients, None, context)?;
        let ground = Ground::new(field, &[context.ell], context)?;
        let (mut search, mut classes, assumes_grh) = ground.class_group(context)?;
        if !classes.present(&mut search, context)? {
            return Err(NEVER_COMPLETE);
        }
        let units = search.into_units();
        Ok(Self {
            ground,
            units,
            classes,
            assumes_grh,
        })
    }

    pub(crate) fn finish(&self, context: &mut Context) -> Result<Invariants, Error> {
        self.ground
            .finish(&self.units, &self.classes, self.assumes_grh, context)
    }
}

/// A field, and its places above each prime l.
struct Ground {
    field: Arc<Field>,
    components: Vec<(u64, Vec<Component<u64>>)>,
}

impl Ground {
    fn new(field: Arc<Field>, ells: &[u64], context: &mut Context) -> Result<Self, Error> {
        context.enter(Stage::Primes)?;
        let above = |&ell: &u64| {
            let components = decompose(&field.order, &WordRing::field(ell), context)?;
            // Their signs must fit one word.
            if ell == 2 && components.len() > 64 {
                return Err(Error::TooLarge("it has more than 64 places above 2"));
            }
            Ok((ell, components))
        };
        let components = ells.iter().map(above).collect::<Result<_, Error>>()?;
        Ok(Self { field, components })
    }

    /// The search, the class group, and whether it assumes GRH.
    fn class_group(&self, context: &mut Context) -> Result<(Search<'_>, ClassGroup, bool), Error> {
        let field = &self.field;
        let above = self
            .components
            .iter()
            .map(|(ell, components)| (*ell, &components[..]));
        let mut table = PrimeTable::new(field, above);
        let bound = GeneratingBound::new(
            field.signature(),
            field.log_discriminant,
            context,
            |index, exponent, context| table.degrees(index, exponent, context),
        )?;
        context.enter(Stage::Relations)?;
        let mut search = Search::new(field, table, bound.norm, context)?;
        let classes = ClassGroup::new(&mut search, context)?.ok_or(NEVER_COMPLETE)?;
        Ok((search, classes, bound.assumes_grh))
    }

    /// The last stages, for the context's l.
    fn finish(
        &self,
        units: &SUnits,
        classes: &ClassGroup,
        assumes_grh: bool,
        context: &mut Context,
    ) -> Result<Invariants, Error> {
        context.enter(Stage::LocalData)?;
        let (field, ell) = (&self.field, context.ell);
        let (order, real) = (&field.order, field.signature().0);
        let components = self.components.iter().find(|(prime, _)| *prime == ell);
        let (_, components) =
            components.ok_or(Error::Unproved("the relations are for another prime l"))?;
        let mut places = Vec::with_capacity(components.len());
        let mut twos = real as u32;
        for component in components {
            let (place, level) = local::place(order, ell, component, context)?;
            places.push(place);
            twos += level;
        }
        let others = classes
            .other_columns()
            .iter()
            .map(|&column| &units.base.ideals[column]);
        let setting = Setting {
            real,
            places,
            wild_kernel_index: (ell == 2)
                .then(|| local::wild_kernel_index(field, twos, units.roots_of_unity, context))
                .transpose()?,
            others: others.map(|ideal| (ideal.prime(), ideal.degree)).collect(),
            ideals: &(&**field, &units.base),
            relations: &units.relations,
            reduction: &classes.reduction,
            classes,
        };
        let groups = Groups::new(
            setting,
            LocalRelations::General(CompletionNorms::new(
                order,
                components,
                &units.relations,
                units.base.columns_above(ell).start,
            )),
            context,
        )?;
        let summary = Summary {
            discriminant: order.discriminant.integer().into_owned(),
            signature: field.signature(),
            roots_of_unity: units.roots_of_unity,
            assumes_grh,
        };
        let mut invariants = summary.invariants(classes.group(), groups, context);
        if context.options.certificate {
            invariants.elements = self.elements(units);
        }
        Ok(invariants)
    }

    /// Every element that the proof used, as a polynomial in the root.
    fn elements(&self, units: &SUnits) -> Vec<Vec<Rational>> {
        let order = &self.field.order;
        let polynomial = |element: &[i64]| {
            order.polynomial(&element.iter().map(|&x| Int::Small(x)).collect::<Vec<_>>())
        };
        units
            .relations
            .elements()
            .iter_rows()
            .chain(units.witnesses.iter_rows())
            .map(polynomial)
            .collect()
    }
}

impl PrimeIdeals for (&Field, &FactorBase) {
    fn count(&self) -> usize {
        self.1.len()
    }

    fn below(&self, column: usize) -> (u64, u32) {
        let ideal = &self.1.ideals[column];
        (ideal.prime(), ideal.degree)
    }

    fn name(&self, site: Site, context: &mut Context) -> Result<NamedPlace, Error> {
        let (field, base) = *self;
        let column = match site {
            Site::AboveEll(place) => base.columns_above(context.ell).start + place,
            Site::Column(column) => column,
        };
        two_elements(field, &base.ideals[column], context)
    }
}
