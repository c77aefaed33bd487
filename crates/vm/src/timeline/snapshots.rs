//! The snapshots of a run, within bounded memory: dense near the present, and sparse far from it.

use std::mem;

use super::{Moment, SLICE, stacks::Stacks};
use crate::machine::Suspended;

const MAX_COUNT: usize = 256;
/// For all but one copy of the stacks, which the memory limit of the run bounds.
const MAX_BYTES: usize = 128 << 20;
/// Copying this much takes about as long as one instruction. Long strings are so copied rarely.
const BYTES_PER_INSTRUCTION: usize = 16;

pub(super) struct Snapshots {
    /// In order of time. The first is the start of the run, and always stays.
    list: Vec<Snapshot>,
    /// Each has a copy of the program's constants, which the machine's budget does not count.
    constant_bytes: usize,
}

struct Snapshot {
    time: u64,
    consumed: usize,
    /// Its own stacks are empty.
    machine: Suspended,
    machine_bytes: usize,
    stacks: Stacks,
    /// No moment from the previous snapshot to this one has fewer calls in progress.
    shallowest: usize,
}

impl Snapshot {
    fn new(now: &mut Moment, machine_bytes: usize, shallowest: usize) -> Snapshot {
        let Moment { time, consumed, .. } = *now;
        let stacks = now.saved.save(&now.machine.state, &now.frames_at_calls);
        let machine = now.machine.duplicate_without_stacks();
        Snapshot { time, consumed, machine, machine_bytes, stacks, shallowest }
    }
}

impl Snapshots {
    pub(super) fn new(start: &mut Moment, constant_bytes: usize) -> Snapshots {
        Snapshots { list: vec![Snapshot::new(start, 0, 0)], constant_bytes }
    }

    fn index(&self, time: u64) -> usize {
        self.list.partition_point(|it| it.time <= time) - 1
    }

    /// Takes `now` to the last snapshot that is not after `time`.
    pub(super) fn restore(&self, now: &mut Moment, time: u64) {
        let snapshot = &self.list[self.index(time)];
        let mut old = mem::replace(&mut now.machine, snapshot.machine.duplicate_without_stacks());
        now.machine.state.swap_stacks(&mut old.state);
        now.saved.restore(&snapshot.stacks, &mut now.machine.state, &mut now.frames_at_calls);
        (now.time, now.consumed) = (snapshot.time, snapshot.consumed);
    }

    /// Goes back from `time` for as long as it is known that all moments are deeper than `depth`.
    pub(super) fn skip_deeper(&self, time: u64, depth: usize) -> u64 {
        let index = self.index(time);
        if self.list[index].time != time {
            return time;
        }
        self.list[..=index].iter().rfind(|it| it.shallowest <= depth).map_or(0, |it| it.time)
    }

    /// Keeps a copy of `now` if no snapshot is near, and tells whether it did.
    pub(super) fn offer(&mut self, now: &mut Moment, shallowest: usize) -> bool {
        let previous = self.index(now.time);
        let bytes = now.machine.bytes_without_stacks() + self.constant_bytes;
        let distance = now.time - self.list[previous].time;
        if distance < SLICE.max((bytes / BYTES_PER_INSTRUCTION) as u64) || bytes > MAX_BYTES {
            return false;
        }
        let snapshot = Snapshot::new(now, bytes, shallowest);
        let limit = MAX_BYTES + snapshot.stacks.bytes_beyond(&Stacks::default());
        self.list.insert(previous + 1, snapshot);
        while self.list.len() > MAX_COUNT || self.bytes() > limit {
            self.remove_least_useful(now.time);
        }
        true
    }

    fn bytes(&self) -> usize {
        let pairs = self.list.array_windows();
        pairs
            .map(|[previous, it]| it.machine_bytes + it.stacks.bytes_beyond(&previous.stacks))
            .sum()
    }

    /// Removes the snapshot that leaves the smallest gap for its distance from the one at `now`.
    fn remove_least_useful(&mut self, now: u64) {
        let loss = |index: usize| {
            let (previous, this) = (self.list[index - 1].time, self.list[index].time);
            let gap = self.list.get(index + 1).map_or(this, |it| it.time) - previous;
            gap as f64 / now.abs_diff(this) as f64
        };
        let index = (1..self.list.len()).min_by(|&a, &b| loss(a).total_cmp(&loss(b)));
        let index = index.expect("the first snapshot alone is within the limits");
        let removed = self.list.remove(index);
        if let Some(next) = self.list.get_mut(index) {
            next.shallowest = next.shallowest.min(removed.shallowest);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::value::Value;

    fn restored_time(snapshots: &Snapshots, time: u64) -> u64 {
        let mut moment = Moment::default();
        snapshots.restore(&mut moment, time);
        moment.time
    }

    #[test]
    fn a_long_run_keeps_few_snapshots_and_the_latest_ones() {
        let constant_bytes = MAX_BYTES / 20;
        let interval = (constant_bytes / BYTES_PER_INSTRUCTION) as u64;
        let mut snapshots = Snapshots::new(&mut Moment::default(), constant_bytes);
        for time in (1..=1000).map(|it| it * interval) {
            assert!(snapshots.offer(&mut Moment { time, ..Moment::default() }, 0));
            assert!(snapshots.bytes() <= MAX_BYTES);
        }
        assert_eq!(restored_time(&snapshots, 1000 * interval - 1), 999 * interval);
        assert!(restored_time(&snapshots, 900 * interval) > 800 * interval);
    }

    #[test]
    fn snapshots_of_a_growing_stack_take_little_more_than_one_copy() {
        let mut now = Moment::default();
        let mut snapshots = Snapshots::new(&mut now, 0);
        for _ in 0..100 {
            now.time += SLICE;
            now.machine.state.stack.extend([Value::NIL; 10_000]);
            assert!(snapshots.offer(&mut now, 0));
        }
        assert_eq!(snapshots.list.len(), 101);
        assert!(snapshots.bytes() < size_of_val(&*now.machine.state.stack) * 3 / 2);
    }
}
