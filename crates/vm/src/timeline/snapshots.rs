//! The snapshots of a run, within bounded memory: dense near the present, and sparse far from it.

use super::{Moment, SLICE};

const MAX_COUNT: usize = 256;
const MAX_BYTES: usize = 128 << 20;
/// Copying this much takes about as long as one instruction. A large machine is so copied rarely.
const BYTES_PER_INSTRUCTION: usize = 16;

pub(super) struct Snapshots {
    /// In order of time. The first is the start of the run, and always stays.
    list: Vec<Snapshot>,
    /// Each has a copy of the program's constants, which the machine's budget does not count.
    constant_bytes: usize,
}

struct Snapshot {
    moment: Moment,
    bytes: usize,
    /// No moment from the previous snapshot to this one has fewer calls in progress.
    shallowest: usize,
}

impl Snapshots {
    pub(super) fn new(start: &Moment, constant_bytes: usize) -> Snapshots {
        let first = Snapshot { moment: start.duplicate(), bytes: 0, shallowest: 0 };
        Snapshots { list: vec![first], constant_bytes }
    }

    fn index(&self, time: u64) -> usize {
        self.list.partition_point(|it| it.moment.time <= time) - 1
    }

    pub(super) fn at_or_before(&self, time: u64) -> &Moment {
        &self.list[self.index(time)].moment
    }

    /// Goes back from `time` for as long as it is known that all moments are deeper than `depth`.
    pub(super) fn skip_deeper(&self, time: u64, depth: usize) -> u64 {
        let index = self.index(time);
        if self.list[index].moment.time != time {
            return time;
        }
        self.list[..=index].iter().rfind(|it| it.shallowest <= depth).map_or(0, |it| it.moment.time)
    }

    /// Keeps a copy of `now` if no snapshot is near, and tells whether it did.
    pub(super) fn offer(&mut self, now: &Moment, mut shallowest: usize) -> bool {
        let (previous, bytes) = (self.index(now.time), now.bytes() + self.constant_bytes);
        let distance = now.time - self.list[previous].moment.time;
        if distance < SLICE.max((bytes / BYTES_PER_INSTRUCTION) as u64) || bytes > MAX_BYTES {
            return false;
        }
        while self.list.len() >= MAX_COUNT || self.bytes() + bytes > MAX_BYTES {
            let (index, removed) = self.remove_least_useful(now.time);
            if index == self.index(now.time) + 1 && removed.moment.time <= now.time {
                shallowest = shallowest.min(removed.shallowest);
            }
        }
        let snapshot = Snapshot { moment: now.duplicate(), bytes, shallowest };
        self.list.insert(self.index(now.time) + 1, snapshot);
        true
    }

    fn bytes(&self) -> usize {
        self.list.iter().map(|it| it.bytes).sum()
    }

    /// Removes the snapshot that leaves the smallest gap for its distance from `now`.
    fn remove_least_useful(&mut self, now: u64) -> (usize, Snapshot) {
        let time = |index: usize| self.list.get(index).map(|it| it.moment.time);
        let loss = |index: usize| {
            let (previous, this) = (self.list[index - 1].moment.time, self.list[index].moment.time);
            let gap = time(index + 1).unwrap_or(now.max(this)) - previous;
            gap as f64 / (now.abs_diff(this) + 1) as f64
        };
        let index = (1..self.list.len()).min_by(|&a, &b| loss(a).total_cmp(&loss(b)));
        let index = index.expect("the first snapshot alone is within the limits");
        let removed = self.list.remove(index);
        if let Some(next) = self.list.get_mut(index) {
            next.shallowest = next.shallowest.min(removed.shallowest);
        }
        (index, removed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_run_keeps_few_snapshots_and_the_latest_ones() {
        let constant_bytes = MAX_BYTES / 20;
        let interval = (constant_bytes / BYTES_PER_INSTRUCTION) as u64;
        let mut snapshots = Snapshots::new(&Moment::default(), constant_bytes);
        for time in (1..=1000).map(|it| it * interval) {
            assert!(snapshots.offer(&Moment { time, ..Moment::default() }, 0));
            assert!(snapshots.bytes() <= MAX_BYTES);
        }
        assert_eq!(snapshots.at_or_before(1000 * interval - 1).time, 999 * interval);
        assert!(snapshots.at_or_before(900 * interval).time > 800 * interval);
    }
}
