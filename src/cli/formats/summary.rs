//! The distribution of ranks and groups over a run.
//!
//! It is counted from the rows as written, so a resumed or merged run gets the same one.

use super::shape::Shape;
use super::style::Style;
use crate::Natural;
use crate::cli::json;
use indexmap::IndexMap;
use malachite::base::num::arithmetic::traits::DivisibleBy;

const RANK: &str = "wild_kernel_2_rank";

/// Whole class groups are too many to list, so only their ranks are counted.
const CLASS_GROUP: &str = "class_group";

/// The groups that are counted, if the run has them.
const GROUPS: &[&str] = &[
    "s_class_group",
    "log_class_group",
    "positive_class_group",
    "positive_class_group_degree_zero",
    "torsion_group",
    "groups.tame_kernel",
    "groups.wild_kernel",
];

/// What the tower settles, which is counted by its value.
const TOWER: [&str; 2] = ["tower.stable_from", "tower.greenberg"];

/// One tally for each prime l.
pub(crate) struct Summary {
    tallies: IndexMap<u64, Tally>,
}

impl Summary {
    pub(crate) fn new(shape: &Shape) -> Self {
        let counters = |keys: &[&'static str]| {
            let shown = keys.iter().filter(|key| shape.has(key));
            shown.map(|&key| (key, Counts::new())).collect()
        };
        let options = &shape.options;
        let empty = Tally {
            kernels: options.groups || options.prove,
            has_tower: options.tower.is_some(),
            groups: counters(GROUPS),
            tower: counters(&TOWER),
            ..Tally::default()
        };
        let tally = |&ell| {
            (
                ell,
                Tally {
                    ell,
                    ..empty.clone()
                },
            )
        };
        Self {
            tallies: shape.ells.iter().map(tally).collect(),
        }
    }

    fn has_several(&self) -> bool {
        self.tallies.len() > 1
    }

    /// A failed row that names no prime counts for all.
    pub(crate) fn count(&mut self, style: &dyn Style, row: &str) {
        let ell = self.has_several().then(|| style.ell(row)).flatten();
        match ell.and_then(|ell| self.tallies.get_mut(&ell)) {
            Some(tally) => tally.count(style, row),
            None => (self.tallies.values_mut()).for_each(|tally| tally.count(style, row)),
        }
    }

    /// `searched` is the number of fields in the run, if only some have a row.
    pub(crate) fn text(&self, searched: Option<u64>) -> String {
        let texts: Vec<String> = self
            .tallies
            .values()
            .map(|tally| tally.text(self.has_several(), searched))
            .collect();
        texts.join("\n")
    }

    /// One line for each prime.
    pub(crate) fn json(&self, searched: Option<u64>) -> String {
        self.tallies
            .values()
            .map(|tally| tally.json(self.has_several(), searched) + "\n")
            .collect()
    }
}

#[derive(Clone, Default)]
struct Tally {
    ell: u64,
    /// The run has `--groups`.
    kernels: bool,
    has_tower: bool,
    fields: u64,
    failed: u64,
    /// Of the fields, those that lack their kernels or a layer.
    unfinished: u64,
    wild_kernel_ranks: Ranks,
    class_group_ranks: Ranks,
    /// For each key of a group, how often each text was seen.
    groups: Vec<(&'static str, Counts)>,
    /// The same for the keys of [`TOWER`], with the values spelled as in JSON.
    tower: Vec<(&'static str, Counts)>,
}

/// How many fields have each value.
type Counts = IndexMap<String, u64>;

/// The counts for one key of the report.
type Distribution = (&'static str, Counts);

/// How many fields have each rank, from 0 on.
#[derive(Clone, Default)]
struct Ranks(Vec<u64>);

impl Ranks {
    fn add(&mut self, rank: usize, fields: u64) {
        self.0.resize(self.0.len().max(rank + 1), 0);
        self.0[rank] += fields;
    }

    fn counts(&self) -> Counts {
        let seen = self.0.iter().enumerate().filter(|(_, count)| **count > 0);
        seen.map(|(rank, count)| (rank.to_string(), *count))
            .collect()
    }
}

impl Tally {
    fn count(&mut self, style: &dyn Style, row: &str) {
        let class_group = style.value(row, CLASS_GROUP);
        if class_group.is_none() && !style.is_report(row) {
            self.failed += 1;
            return;
        }
        self.fields += 1;
        self.unfinished +=
            u64::from((self.kernels || self.has_tower) && style.error_kind(row).is_some());
        if let Some(text) = class_group {
            self.class_group_ranks.add(rank(text, self.ell), 1);
        }
        // A row may come from a damaged file, so its rank is bounded.
        if let Some(Ok(rank)) = style.value(row, RANK).map(str::parse::<u16>) {
            self.wild_kernel_ranks.add(rank.into(), 1);
        }
        for (key, seen) in &mut self.tower {
            let value = match style.value(row, key) {
                None | Some("-") => "null",
                Some("yes") => "true",
                Some(other) => other,
            };
            *seen.entry(value.to_owned()).or_default() += 1;
        }
        for (key, seen) in &mut self.groups {
            let Some(text) = style.value(row, key).filter(|text| text.starts_with('[')) else {
                continue;
            };
            match seen.get_mut(text) {
                Some(count) => *count += 1,
                None => drop(seen.insert(text.to_owned(), 1)),
            }
        }
    }

    fn ranks(&self) -> Vec<Distribution> {
        let mut all = vec![
            (RANK, self.wild_kernel_ranks.counts()),
            (CLASS_GROUP, self.class_group_ranks.counts()),
        ];
        for (key, seen) in &self.groups {
            let mut ranks = Ranks::default();
            for (text, count) in seen {
                ranks.add(rank(text, self.ell), *count);
            }
            all.push((name(key), ranks.counts()));
        }
        all.retain(|(_, counts)| !counts.is_empty());
        all
    }

    fn text(&self, several: bool, searched: Option<u64>) -> String {
        let at = if several {
            format!(" at l = {}", self.ell)
        } else {
            String::new()
        };
        let which = searched.map_or("fields computed".into(), |all| {
            format!("of {all} fields meet the conditions")
        });
        let mut out = format!(
            "Summary{at}: {} {which}, {} failed\n",
            self.fields, self.failed
        );
        if self.unfinished > 0 {
            let parts = match (self.kernels, self.has_tower) {
                (true, false) => "The tame and wild kernels",
                (true, true) => "The kernels or some layers",
                (false, _) => "Some layers",
            };
            out += &format!(
                "{parts} are missing for {} of these fields.\n",
                self.unfinished
            );
        }
        let ranks = self.ranks().into_iter().map(|(key, counts)| match key {
            RANK => ("2-rank of the wild kernel".to_owned(), counts),
            _ => (format!("{}-rank of {key}", self.ell), counts),
        });
        let groups = (sorted(&self.groups).into_iter())
            .chain(sorted(&self.tower))
            .map(|(key, counts)| (key.to_owned(), counts));
        for (title, counts) in ranks.chain(groups) {
            out += &format!("\n{title}\n");
            for (value, count) in counts {
                let share = 100.0 * count as f64 / self.fields as f64;
                out += &format!("  {value:<18} {count:>10} {share:>7.2}%\n");
            }
        }
        out
    }

    fn json(&self, several: bool, searched: Option<u64>) -> String {
        let mut summary = vec![
            ("fields", self.fields.to_string()),
            ("failed", self.failed.to_string()),
            ("ranks", as_json(self.ranks())),
            ("groups", as_json(sorted(&self.groups))),
        ];
        if self.has_tower {
            summary.push(("tower", as_json(sorted(&self.tower))));
        }
        if self.kernels || self.has_tower {
            summary.push(("unfinished", self.unfinished.to_string()));
        }
        summary.extend(several.then(|| ("ell", self.ell.to_string())));
        summary.extend(searched.map(|searched| ("searched", searched.to_string())));
        json::object(&[("summary", json::object(&summary))])
    }
}

/// Those that are not empty. Groups go by increasing rank and then by their factors, and any other
/// values by their texts.
fn sorted(distributions: &[Distribution]) -> Vec<Distribution> {
    let sort = |(key, counts): &Distribution| {
        let mut counts = counts.clone();
        counts.sort_by_cached_key(|text, _| match text.starts_with('[') {
            true => (orders(text).len(), orders(text), String::new()),
            false => (0, Vec::new(), text.clone()),
        });
        (name(key), counts)
    };
    let seen = distributions.iter().filter(|(_, seen)| !seen.is_empty());
    seen.map(sort).collect()
}

fn as_json(distributions: Vec<Distribution>) -> String {
    let member = |(key, counts): Distribution| {
        let counts = counts.into_iter().map(|(text, n)| (text, n.to_string()));
        (key, json::object(&Vec::from_iter(counts)))
    };
    json::object(&Vec::from_iter(distributions.into_iter().map(member)))
}

/// A key without the name of its object.
fn name(key: &str) -> &str {
    key.split_once('.').map_or(key, |(_, member)| member)
}

/// The cyclic factors of a group that a row shows as `[2,4]`.
fn orders(text: &str) -> Vec<Natural> {
    let orders = text.trim_matches(['[', ']']).split(',');
    orders.filter_map(|order| order.parse().ok()).collect()
}

/// The l-rank of such a group.
fn rank(text: &str, ell: u64) -> usize {
    let ell = Natural::from(ell);
    orders(text)
        .iter()
        .filter(|order| order.divisible_by(&ell))
        .count()
}
