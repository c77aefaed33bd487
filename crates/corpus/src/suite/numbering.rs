//! Tells the statuses in a folder's names (`sum_7`, `hello_0`) from a numbering (`add_1`, `add_2`).

use std::collections::{BTreeMap, BTreeSet};

/// How many programs are looked at where the names alone do not decide.
const MAX_PROBES: usize = 16;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reading {
    Numbering,
    Ambiguous,
    Statuses,
}

/// A source with a number in its name.
pub(super) struct Numbered<'a> {
    pub(super) number: u8,
    /// As `07` is.
    pub(super) is_padded: bool,
    /// The part of the name that the number would be counting.
    pub(super) series: &'a [u8],
}

/// What the sources' files say, asked by a source's index.
pub(super) trait Witness {
    fn has_status_file(&mut self, index: usize) -> bool;
    /// Whether it is expected to print something, which a rejected program cannot.
    fn has_output(&mut self, index: usize) -> bool;
    /// The status that our compiler gives, unless it is in another year's language.
    fn compile(&mut self, index: usize) -> Option<u8>;
}

/// Whether a compiler or an interpreter of the course can end with `number`.
pub(super) fn is_status(number: u8) -> bool {
    matches!(number, 0..=10 | 25 | 26 | 50..=60 | 99)
}

/// `total` counts the folder's sources, with or without a number.
pub(super) fn read(sources: &[Numbered<'_>], total: usize, witness: &mut impl Witness) -> Reading {
    let names = Names::new(sources);
    let is_most = |count: usize| 4 * count >= 3 * total;
    if sources.is_empty() || 4 * names.impossible > sources.len() {
        return Reading::Numbering;
    }
    if names.numbers == BTreeSet::from([0]) {
        return if is_most(sources.len()) { Reading::Statuses } else { Reading::Numbering };
    }
    // A status file wins over the name, so only the other sources have anything to tell.
    let untold: Vec<_> = (0..sources.len()).filter(|&it| !witness.has_status_file(it)).collect();
    let is_error = |index: &usize| (1..=9).contains(&sources[*index].number);
    let mut probes: Vec<_> = untold.iter().copied().filter(|&it| sources[it].number > 0).collect();
    if probes.iter().any(is_error) {
        probes.retain(is_error);
    }
    let probes = probes.iter().copied().step_by(probes.len().div_ceil(MAX_PROBES).max(1));
    let (counts, prints) = (names.count_series(), probes.clone().all(|it| witness.has_output(it)));
    if counts && prints {
        return Reading::Numbering;
    }
    let is_clean = is_most(sources.len()) && untold.len() == sources.len() && names.impossible == 0;
    let is_doubtful = counts || prints;
    if is_clean && !is_doubtful && names.show_statuses() {
        return Reading::Statuses;
    }

    // See whether the programs have the mistakes that their numbers would name.
    let mut lead = None;
    for index in probes.clone().filter(is_error) {
        let Some(status) = witness.compile(index) else { continue };
        *lead.get_or_insert(0) += if status == sources[index].number { 1 } else { -1 };
        // Most such folders are a numbering, and should not pay for many probes.
        if is_doubtful && lead < Some(0) {
            break;
        }
    }
    let has_many_statuses = names.numbers.iter().filter(|&&it| it > 1).count() > 1;
    let is_confirmed = match lead {
        Some(lead) => lead > 0,
        None => is_clean && !is_doubtful && names.has_repeats && has_many_statuses,
    };
    // Only a program that fails while it runs can print first.
    let is_refuted = counts || prints && probes.clone().any(|it| is_error(&it));
    if is_confirmed {
        Reading::Statuses
    } else if is_clean && !is_refuted && !sources.iter().any(|it| it.is_padded) {
        Reading::Ambiguous
    } else {
        Reading::Numbering
    }
}

struct Names<'a> {
    series: BTreeMap<&'a [u8], BTreeSet<u8>>,
    numbers: BTreeSet<u8>,
    has_repeats: bool,
    /// How many numbers are no status.
    impossible: usize,
}

impl<'a> Names<'a> {
    fn new(sources: &[Numbered<'a>]) -> Names<'a> {
        let mut series = BTreeMap::<_, BTreeSet<_>>::new();
        for source in sources {
            series.entry(source.series).or_default().insert(source.number);
        }
        let numbers: BTreeSet<_> = sources.iter().map(|it| it.number).collect();
        let impossible = sources.iter().filter(|it| !is_status(it.number)).count();
        Names { series, has_repeats: numbers.len() < sources.len(), numbers, impossible }
    }

    /// `add_1`, `add_2`, `sub_1`: each series counts up from its start.
    fn count_series(&self) -> bool {
        let counts = |it: &BTreeSet<u8>| it.first() <= Some(&1) && is_consecutive(it);
        self.has_long_series() && self.series.values().all(counts)
    }

    /// `a_0`, `b_0`, `c_7`: some programs are valid, and the others' numbers count nothing.
    fn show_statuses(&self) -> bool {
        let counts_the_folder = !self.has_repeats && is_consecutive(&self.numbers);
        self.numbers.contains(&0)
            && self.series.values().any(|it| !it.contains(&0))
            && !counts_the_folder
            && !self.has_long_series()
    }

    /// Whether a good part of the series have several members. In `test_7_01` it is the `01` that
    /// counts, so a series that is itself a number tells nothing.
    fn has_long_series(&self) -> bool {
        let is_long = |(name, numbers): &(&&[u8], &BTreeSet<u8>)| {
            numbers.len() > 1 && !name.iter().all(u8::is_ascii_digit)
        };
        3 * self.series.iter().filter(is_long).count() >= self.series.len()
    }
}

fn is_consecutive(numbers: &BTreeSet<u8>) -> bool {
    numbers.iter().zip(numbers.iter().skip(1)).all(|(a, b)| a + 1 == *b)
}

#[cfg(test)]
mod tests {
    use super::{Reading::*, *};

    /// The status of each program, if they can be compiled.
    struct Programs(Option<Vec<u8>>);

    impl Witness for Programs {
        fn has_status_file(&mut self, _: usize) -> bool {
            false
        }

        fn has_output(&mut self, _: usize) -> bool {
            false
        }

        fn compile(&mut self, index: usize) -> Option<u8> {
            Some(self.0.as_ref()?[index])
        }
    }

    #[test]
    fn names_decide_and_programs_break_ties() {
        // The readings if every program is valid, has its number as its status, or is foreign.
        for (names, readings) in [
            ("add_0 add_1 add_2 sub_0 sub_1 sub_2", [Numbering, Statuses, Numbering]),
            ("add_1 add_2 sub_1", [Numbering, Statuses, Numbering]),
            ("a_1 b_2 c_3 d_14 e_15", [Numbering; 3]),
            ("hello_0 sum_7", [Statuses; 3]),
            ("a_0 b_0 c_1 d_1", [Statuses; 3]),
            ("00_0 01_0 00_1 01_1 00_2", [Ambiguous, Statuses, Ambiguous]),
            ("a_1 b_2 c_3", [Ambiguous, Statuses, Ambiguous]),
            ("a_01 b_02 c_03", [Numbering, Statuses, Numbering]),
            ("add_1 add_3 sub_1", [Ambiguous, Statuses, Ambiguous]),
            ("a_7 b_7 c_2", [Ambiguous, Statuses, Statuses]),
        ] {
            let numbered = |name: &'static str| {
                let (series, digits) = name.split_once('_').unwrap();
                Numbered {
                    number: digits.parse().unwrap(),
                    is_padded: digits.len() > 1 && digits.starts_with('0'),
                    series: series.as_bytes(),
                }
            };
            let sources: Vec<_> = names.split(' ').map(numbered).collect();
            let own = sources.iter().map(|it| it.number).collect();
            let programs = [Some(vec![0; sources.len()]), Some(own), None];
            let found = programs.map(|it| read(&sources, sources.len(), &mut Programs(it)));
            assert_eq!(found, readings, "{names}");
        }
    }
}
