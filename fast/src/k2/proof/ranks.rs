//! The two tests that the p-part of the group of symbols maps one to one into K_2(F).

use super::cyclic::{CyclicDilogarithm, MAX_MODULUS};
use super::primary::Primary;
use crate::Error;
use crate::arithmetic::Int;
use crate::arithmetic::ring::{Ring, WordRing};
use crate::context::Context;
use crate::k2::prime_set::{next_ideals, norm};
use crate::k2::steinberg::Relations;
use crate::k2::units::SUnits;
use crate::primes::{PrimeIdeal, Splitting};

/// A character costs 3p products for each relation. At this p that is some seconds.
const MAX_PRIME: u64 = 1 << 20;

/// The same for a tenth of a second.
const QUICK_PRIME: u64 = 1 << 14;

/// If any prime q has an ideal of degree 1, at least one in n has. The search ends after this many
/// times n in a row have none.
const PATIENCE: usize = 40;

/// Characters are random. The first round takes enough that they fall short by chance about once in
/// so many times, and the second likewise.
const ODDS: [u64; 2] = [30, 10_000];

/// What a test shows.
pub(in crate::k2) enum Verdict {
    /// This p-part, which all the relations present, maps one to one.
    Injects(Primary),
    /// It may be too large: relations are missing, or S lacks a place above p.
    Short,
    /// No test applies, for this cause.
    Untestable(Error),
}

/// A presentation under test.
pub(in crate::k2) struct RankTests<'a> {
    pub(in crate::k2) units: &'a SUnits<'a>,
    pub(in crate::k2) relations: &'a Relations,
    pub(in crate::k2) w_2: u64,
}

/// Fails if the test at a prime that does not divide w would take too long.
pub(in crate::k2) fn check_size(p: u64, context: &Context) -> Result<(), Error> {
    match context.options.quick_symbols {
        true if p > QUICK_PRIME => Err(Error::TooLarge(
            "its wild kernel needs the rank test at a prime above 2^14",
        )),
        _ if p > MAX_PRIME => Err(Error::TooLarge(
            "its wild kernel needs the rank test at a prime above 2^20",
        )),
        _ => Ok(()),
    }
}

impl RankTests<'_> {
    /// The test at p. The tame kernel is expected to have p^`size` in its order.
    pub(in crate::k2) fn at(
        &self,
        p: u64,
        size: u32,
        context: &mut Context,
    ) -> Result<Verdict, Error> {
        if let Err(cause) = check_size(p, context) {
            return Ok(Verdict::Untestable(cause));
        }
        let prime = Int::from(p);
        let tame = self.units.primes.iter();
        let tame = tame.map(|ideal| Int::from(norm(ideal) - 1).valuation(&prime));
        let tame: Vec<u32> = tame.filter(|&digits| digits > 0).collect();
        let digits = size + tame.iter().max().unwrap_or(&0) + 1;
        let ring = WordRing::try_new(&prime, digits.min(i64::MAX.ilog(p as i64)));
        let ring = ring.ok_or(Error::FailedCheck("a power of p does not fit a word"))?;
        match (self.relations.wedge.roots_of_unity as u64).is_multiple_of(p) {
            true => self.by_tates_kernel(p, &ring, context),
            false => self.by_dilogarithms(p, &ring, tame.len() + size as usize, context),
        }
    }

    fn primary(
        &self,
        ring: &WordRing,
        characters: &[Vec<u64>],
        context: &Context,
    ) -> Result<Option<Primary>, Error> {
        let matrix = (&self.relations.rows[..], self.relations.wedge.columns());
        Primary::new(ring, matrix, characters, context)
    }

    /// For a root of unity z of order p, the x with {z, x} = 1 have dimension c + 1 modulo p-th powers
    /// (Tate). The S-units have dimension |S| + r + c. So the symbols {z, u}, which p kills in the
    /// presentation too, span at least |S| + r - 1 dimensions in K_2(F). If that is the p-rank, they are
    /// all that p kills, and none of them dies.
    fn by_tates_kernel(
        &self,
        p: u64,
        ring: &WordRing,
        context: &mut Context,
    ) -> Result<Verdict, Error> {
        let (field, primes) = (self.units.field, self.units.primes);
        // One such x is 1 - z, of valuation e / (p - 1) above p. Where it is no S-unit times a p-th
        // power, the S-units meet those x in one dimension less.
        let sees = |ideal: &&PrimeIdeal| {
            ideal.prime() == p && !u64::from(ideal.ramification).is_multiple_of(p * (p - 1))
        };
        let above = Splitting::up_to(field, p, f64::INFINITY, context)?;
        let outside = above.ideals.iter().filter(sees).count() > primes.iter().filter(sees).count();
        let least = primes.len() + field.signature().0 - 1 + usize::from(outside);
        match self.primary(ring, &[], context)? {
            Some(group) if group.kept.len() < least => Err(Error::FailedCheck(
                "the relations contradict Tate's theorem on the symbols with a root of unity",
            )),
            Some(group) if group.kept.len() == least => Ok(Verdict::Injects(group)),
            _ => Ok(Verdict::Short),
        }
    }

    /// The combinations of relations that vanish modulo p map onto the elements that p kills. Those
    /// that map to an element that dies in K_2(F) lie in the Bloch group, up to multiples of p, and it
    /// has dimension c, or c + 1 if p divides w_2. So if characters of the pre-Bloch group reach that
    /// plus the p-rank on those combinations, no element dies.
    fn by_dilogarithms(
        &self,
        p: u64,
        ring: &WordRing,
        likely_rank: usize,
        context: &mut Context,
    ) -> Result<Verdict, Error> {
        let field = self.units.field;
        let bloch = field.signature().1 + usize::from(self.w_2.is_multiple_of(p));
        let largest = self.units.primes.last().map_or(0, norm);
        // The odd numbers that are -1 modulo p, above the primes of S.
        let first = (largest + 2).next_multiple_of(2 * p) - 1;
        let mut moduli = (first..MAX_MODULUS).step_by(2 * p as usize);
        let (mut characters, mut missing) = (Vec::new(), bloch + likely_rank);
        for odds in ODDS {
            let wanted = characters.len() + missing + odds.ilog(p) as usize;
            while characters.len() < wanted {
                let Some(ideals) =
                    next_ideals(field, &mut moduli, PATIENCE * field.degree(), context)?
                else {
                    return Ok(Verdict::Untestable(Error::Unproved(
                        "a prime p of its wild kernel has no rank test, since the field meets \
                         Q(zeta_p) in an imaginary field",
                    )));
                };
                let dilogarithm = CyclicDilogarithm::new(p, ideals[0].field);
                for ideal in ideals.iter().take(wanted - characters.len()) {
                    characters.push(dilogarithm.values(&self.points(ideal)?, context)?);
                }
            }
            let Some(group) = self.primary(ring, &characters, context)? else {
                break;
            };
            missing = (bloch + group.kept.len())
                .checked_sub(group.character_rank)
                .ok_or(Error::FailedCheck(
                    "the cyclic dilogarithms pass the rank of the Bloch group",
                ))?;
            if missing == 0 {
                return Ok(Verdict::Injects(group));
            }
        }
        Ok(Verdict::Short)
    }

    /// The residue of x = -a / c for each relation, at an ideal outside S.
    fn points(&self, ideal: &PrimeIdeal) -> Result<Vec<u64>, Error> {
        let residues = &ideal.field;
        let points = self.relations.relations.iter().map(|relation| {
            let [a, _, c] = relation.triple.terms;
            let [top, bottom] = [a, c].map(|term| {
                let element = &self.units.elements[term.element as usize];
                residues.evaluate(&ideal.forms, &element.coordinates)
            });
            let quotient = residues.mul(&top, &residues.inverse(&bottom)?);
            Some(match a.negated == c.negated {
                true => residues.neg(&quotient),
                false => quotient,
            })
        });
        (points.collect::<Option<_>>()).ok_or(Error::FailedCheck("an S-unit has a prime outside S"))
    }
}
