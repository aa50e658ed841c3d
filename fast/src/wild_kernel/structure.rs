//! The groups that WK_2(F) can be, given what is known of it and of the tame kernel.

use super::abelian;
use super::partitions::{self, Cotype, TooMany};
use super::ranks::Ranks;
use super::refutation::Refutation;
use crate::arithmetic::sorting;
use crate::error::Error;
use crate::invariants::{Group, Invariants, PlaceKind};
use malachite::Natural;
use malachite::base::num::arithmetic::traits::{DivisibleBy, Pow};
use malachite::base::num::factorization::traits::{Primes, RemovePower};

/// The most candidates that are listed.
pub const MAX_CANDIDATES: usize = 1000;

/// The possible groups in increasing order, or `None` if there are too many to list.
pub type Candidates = Option<Vec<Group>>;

/// What the class groups and the places of F prove about the two kernels.
#[derive(Clone, Debug)]
pub struct Constraints {
    /// The degree of F.
    pub degree: u32,
    /// The index of WK_2(F) in K_2(O_F).
    pub index: Natural,
    /// The type of the 2-part of K_2(O_F) / WK_2(F).
    pub two_cotype: Vec<u64>,
    /// The 2-ranks, if they are to be used.
    pub at_two: Option<Ranks>,
    /// The 3-ranks, if they are known and to be used.
    pub at_three: Option<Ranks>,
}

/// What either engine finds for a field at l = 2, as far as the kernels depend on it.
#[derive(Clone, Debug)]
pub struct DyadicFacts<'a> {
    /// The degree.
    pub degree: u32,
    /// The number of real places.
    pub real_places: u32,
    /// The number of roots of unity.
    pub roots_of_unity: u64,
    /// For each dyadic place whose completion holds i, the exponent of 2 in its degree; `None` for
    /// each other dyadic place.
    pub unsigned_degrees: Vec<Option<u32>>,
    /// The 2-part of the class group modulo the dyadic primes.
    pub s_class_group: &'a [Natural],
    /// The index of the wild kernel.
    pub index: &'a Natural,
    /// The 2-rank of the wild kernel.
    pub two_rank: u32,
}

/// The type of the 2-part of K_2(O_F) / WK_2(F), given the exponents of the 2-parts of the groups
/// of roots of unity: of the real and dyadic completions, and of F.
///
/// By Moore's exact sequence the quotient is the kernel of a map from the sum of the local groups
/// to the global one, and each summand maps onto it. Subtracting multiples of a generator of the
/// smallest summand puts the generators of the others in the kernel, and keeps their orders.
fn two_cotype(mut local: Vec<u64>, global: u64) -> Vec<u64> {
    sorting::sort_by(&mut local, |a, b| b.cmp(a));
    if let Some(smallest) = local.last_mut() {
        *smallest = smallest.saturating_sub(global);
    }
    local.retain(|&exponent| exponent > 0);
    local
}

impl Constraints {
    /// All that follows from the invariants at l = 2.
    pub fn new(field: &DyadicFacts) -> Result<Self, Error> {
        // A completion that holds i has norms 1 + 2^k Z_2, where 2^k counts its 2-power roots of
        // unity, and so deg p = 2^k.
        let dyadic_roots = field
            .unsigned_degrees
            .iter()
            .map(|k| k.map_or(1, u64::from));
        let local: Vec<u64> = dyadic_roots
            .chain((0..field.real_places).map(|_| 1))
            .collect();
        // Tate's formula.
        let tame = abelian::rank(field.s_class_group, 2) + local.len() as u32 - 1;
        let two_cotype = two_cotype(local, field.roots_of_unity.trailing_zeros().into());
        if field.index.trailing_zeros() != Some(two_cotype.iter().sum()) {
            return Err(Error::FailedCheck(
                "the dyadic places do not give the index",
            ));
        }
        Ok(Self {
            degree: field.degree,
            index: field.index.clone(),
            two_cotype,
            at_two: Some(Ranks {
                wild: field.two_rank,
                tame,
            }),
            at_three: None,
        })
    }

    /// The same from the fast engine's own invariants.
    pub(crate) fn of(field: &Invariants) -> Result<Self, Error> {
        let dyadic = field.dyadic.as_ref();
        let dyadic = dyadic.ok_or(Error::FailedCheck("the field is not at l = 2"))?;
        let unsigned_degrees = field.places.iter().map(|place| {
            (place.kind == Some(PlaceKind::Unsigned)).then_some(place.degree_valuation)
        });
        Self::new(&DyadicFacts {
            degree: field.degree,
            real_places: field.signature.0,
            roots_of_unity: field.roots_of_unity,
            unsigned_degrees: unsigned_degrees.collect(),
            s_class_group: &field.s_class_group,
            index: &dyadic.wild_kernel_index,
            two_rank: dyadic.wild_kernel_2_rank,
        })
    }

    fn ranks(&self, prime: &Natural) -> Option<Ranks> {
        match u32::try_from(prime) {
            Ok(2) => self.at_two,
            Ok(3) => self.at_three,
            _ => None,
        }
    }

    /// A completion that holds the q^k-th roots of unity has degree at least (q - 1) q^(k - 1).
    fn cotype(&self, prime: &Natural) -> Cotype {
        let room = match u32::try_from(prime) {
            Ok(2) => return Cotype::Exactly(self.two_cotype.clone()),
            Ok(prime) => (self.degree / (prime - 1)).checked_ilog(prime),
            Err(_) => None,
        };
        Cotype::Bounded {
            size: (&self.index).remove_power(prime).1,
            exponent: room.map_or(0, |k| u64::from(k) + 1),
        }
    }

    /// The order of the wild kernel, from that of the tame kernel.
    pub fn wild_order(&self, tame_order: &Natural) -> Result<Natural, Refutation> {
        if !tame_order.divisible_by(&self.index) {
            return Err(Refutation::Index {
                order: tame_order.clone(),
                index: self.index.clone(),
            });
        }
        Ok(tame_order / &self.index)
    }

    /// The groups of a given factored order that have the ranks. Empty if there is none.
    pub fn groups_of_order(&self, factors: &[(Natural, u32)]) -> Candidates {
        let mut sizes = factors.to_vec();
        for prime in [2u32, 3].map(Natural::from) {
            if factors.iter().all(|(other, _)| *other != prime) {
                sizes.push((prime, 0));
            }
        }
        let sylow = |(prime, size): (Natural, u32)| {
            let rank = self.ranks(&prime).map(|ranks| ranks.wild);
            (prime, partitions::group_types(size.into(), rank))
        };
        combine(Vec::new(), sizes.into_iter().map(sylow).collect())
    }

    /// The p-parts of the tame and of the wild kernel, if only one pair is possible. `size` is the
    /// exponent of p in the order of the tame kernel, if that is proved.
    pub(crate) fn forced(&self, prime: &Natural, size: Option<u64>) -> Option<[Group; 2]> {
        let (cotype, ranks) = (self.cotype(prime), self.ranks(prime));
        let (tame_rank, wild_rank) = ranks.map(|ranks| (ranks.tame, ranks.wild)).unzip();
        let size = size.or((wild_rank == Some(0)).then(|| cotype.size()))?;
        let mut pairs = Vec::new();
        for tame in partitions::group_types(size, tame_rank).ok()? {
            let wild = partitions::subgroup_types(&tame, &cotype, wild_rank).ok()?;
            pairs.extend(wild.into_iter().map(|wild| [tame.clone(), wild]));
            if pairs.len() > 1 {
                return None;
            }
        }
        Some(
            pairs
                .pop()?
                .map(|parts| abelian::with_sylow(&[], prime, &parts)),
        )
    }

    /// The subgroups of a tame kernel that have the ranks and the quotient of the wild kernel.
    pub fn subgroups_of(&self, tame: &[Natural]) -> Result<Candidates, Refutation> {
        self.wild_order(&abelian::order(tame))?;
        // The index has no larger prime, so the other Sylow subgroups are shared and nothing
        // needs factoring.
        let mut shared = tame.to_vec();
        let mut sylows = Vec::new();
        for small in u32::primes_less_than_or_equal_to(&(self.degree + 2)) {
            let prime = Natural::from(small);
            let parts = abelian::remove_sylow(&mut shared, &prime);
            let (cotype, ranks) = (self.cotype(&prime), self.ranks(&prime));
            let rank = ranks.map(|ranks| ranks.wild);
            let types = partitions::subgroup_types(&parts, &cotype, rank);
            if types == Ok(Vec::new()) {
                return Err(no_subgroup(small, &parts, &cotype, rank));
            }
            sylows.push((prime, types));
        }
        for (prime, ranks) in [(2, self.at_two), (3, self.at_three)] {
            let given = abelian::rank(tame, prime);
            if let Some(Ranks { tame: proved, .. }) = ranks.filter(|ranks| ranks.tame != given) {
                return Err(Refutation::TameRank {
                    prime,
                    given,
                    proved,
                });
            }
        }
        Ok(combine(shared, sylows))
    }
}

/// Blames the rank if that and the index are enough to leave no subgroup, and else the quotient.
fn no_subgroup(prime: u32, parts: &[u64], cotype: &Cotype, rank: Option<u32>) -> Refutation {
    let size = cotype.size();
    let group = |parts: &[u64]| abelian::with_sylow(&[], &prime.into(), parts);
    let power = |exponent: u64| Natural::from(prime).pow(exponent);
    let any_quotient = Cotype::Bounded {
        size,
        exponent: size,
    };
    let (sylow, index) = (group(parts), power(size));
    match (rank, cotype) {
        (Some(rank), _)
            if partitions::subgroup_types(parts, &any_quotient, Some(rank)) == Ok(Vec::new()) =>
        {
            Refutation::WildRank {
                prime,
                sylow,
                index,
                rank,
            }
        }
        (_, Cotype::Exactly(quotient)) => Refutation::Quotient {
            sylow,
            rank: rank.unwrap_or(0),
            quotient: group(quotient),
        },
        (_, Cotype::Bounded { exponent, .. }) => Refutation::QuotientExponent {
            prime,
            sylow,
            index,
            exponent: power(*exponent),
        },
    }
}

type Sylow = (Natural, Result<Vec<Vec<u64>>, TooMany>);

/// Every product of `shared` with one of the possible Sylow subgroups at each prime.
fn combine(shared: Vec<Natural>, sylows: Vec<Sylow>) -> Candidates {
    if sylows.iter().any(|(_, types)| *types == Ok(Vec::new())) {
        return Some(Vec::new());
    }
    let mut groups = vec![shared];
    for (prime, types) in sylows {
        let types = types.ok()?;
        if groups.len() * types.len() > MAX_CANDIDATES {
            return None;
        }
        let pairs = groups
            .iter()
            .flat_map(|g| types.iter().map(move |t| (g, t)));
        groups = pairs
            .map(|(group, parts)| abelian::with_sylow(group, &prime, parts))
            .collect();
    }
    sorting::sort_by(&mut groups, Ord::cmp);
    Some(groups)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn constraints(index: u32, two_cotype: &[u64], wild: u32, tame: u32) -> Constraints {
        Constraints {
            degree: 4,
            index: index.into(),
            two_cotype: two_cotype.to_vec(),
            at_two: Some(Ranks { wild, tame }),
            at_three: None,
        }
    }

    fn subgroups(constraints: &Constraints, tame: &[u32]) -> Result<String, Refutation> {
        let tame: Vec<Natural> = tame.iter().map(|&order| order.into()).collect();
        constraints.subgroups_of(&tame).map(shown)
    }

    fn shown(candidates: Candidates) -> String {
        let orders = |group: &Group| group.iter().map(Natural::to_string).collect::<Vec<_>>();
        candidates
            .unwrap()
            .iter()
            .map(|group| format!("[{}]", orders(group).join(",")))
            .collect()
    }

    #[test]
    fn moores_quotient_loses_the_global_roots_from_its_smallest_summand() {
        assert_eq!(two_cotype(vec![1, 1, 1], 1), [1, 1]);
        assert_eq!(two_cotype(vec![3, 1, 2], 1), [3, 2]);
        assert_eq!(two_cotype(vec![3, 4], 2), [4, 1]);
        assert_eq!(two_cotype(vec![3], 3), [0; 0]);
    }

    #[test]
    fn the_quotient_decides_where_index_and_rank_do_not() {
        let elementary = constraints(4, &[1, 1], 2, 2);
        assert_eq!(subgroups(&elementary, &[4, 16]).unwrap(), "[2,8]");
        let cyclic = constraints(4, &[2], 2, 2);
        assert_eq!(subgroups(&cyclic, &[4, 16]).unwrap(), "[2,8][4,4]");
    }

    #[test]
    fn a_pair_is_forced_only_if_no_other_fits() {
        let forced = |known: &Constraints, prime: u32, size| {
            let pair = known.forced(&prime.into(), size)?;
            Some(shown(Some(pair.into())))
        };
        let cyclic = constraints(4, &[1, 1], 1, 2);
        assert_eq!(forced(&cyclic, 2, Some(5)).unwrap(), "[2,16][8]");
        assert_eq!(forced(&cyclic, 2, None), None);
        assert_eq!(forced(&cyclic, 5, Some(1)).unwrap(), "[5][5]");
        assert_eq!(forced(&cyclic, 5, Some(2)), None);
        let trivial = constraints(8, &[2, 1], 0, 2);
        assert_eq!(forced(&trivial, 2, None).unwrap(), "[2,4][]");
        let wide = constraints(4, &[1, 1], 2, 2);
        assert_eq!(forced(&wide, 2, Some(5)).unwrap(), "[4,8][2,4]");
        assert_eq!(forced(&wide, 2, Some(6)), None);
    }

    #[test]
    fn each_contradiction_is_named() {
        let refusal = |index, cotype: &[u64], wild, tame_rank, tame: &[u32]| {
            subgroups(&constraints(index, cotype, wild, tame_rank), tame).unwrap_err()
        };
        use Refutation::*;
        assert!(matches!(refusal(6, &[1], 1, 2, &[2, 4]), Index { .. }));
        assert!(matches!(refusal(2, &[1], 1, 2, &[4, 4]), WildRank { .. }));
        assert!(matches!(refusal(4, &[1, 1], 1, 2, &[8]), Quotient { .. }));
        assert!(matches!(refusal(2, &[1], 1, 2, &[8]), TameRank { .. }));
        let exponent = refusal(9, &[], 0, 0, &[9]);
        assert!(matches!(exponent, QuotientExponent { prime: 3, .. }));
    }

    #[test]
    fn an_order_leaves_every_group_with_the_ranks() {
        let mut known = constraints(4, &[1, 1], 2, 3);
        known.at_three = Some(Ranks { wild: 1, tame: 1 });
        let groups = |factors: &[(u32, u32)]| {
            let factors: Vec<_> = factors.iter().map(|&(p, k)| (p.into(), k)).collect();
            known.groups_of_order(&factors)
        };
        assert_eq!(shown(groups(&[(2, 3), (3, 2), (7, 1)])), "[2,252]");
        let open = groups(&[(2, 4), (3, 1), (5, 2)]);
        assert_eq!(shown(open), "[2,600][4,300][10,120][20,60]");
        assert_eq!(groups(&[(2, 2)]), Some(Vec::new()));
        assert_eq!(groups(&[(2, 2), (3, 1), (5, 30)]), None);
    }
}
