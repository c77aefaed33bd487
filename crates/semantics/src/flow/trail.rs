//! A stack whose entries carry the time at which they were pushed.

pub(super) type Time = u32;

pub(super) struct Trail<T>(Vec<(Time, T)>);

impl<T> Default for Trail<T> {
    fn default() -> Self {
        Trail(Vec::new())
    }
}

impl<T> Trail<T> {
    pub(super) fn push(&mut self, time: Time, value: T) {
        self.0.push((time, value));
    }

    pub(super) fn since(&self, time: Time) -> &[(Time, T)] {
        &self.0[self.start_of(time)..]
    }

    pub(super) fn take_since(&mut self, time: Time) -> impl Iterator<Item = T> {
        self.0.drain(self.start_of(time)..).map(|(_, value)| value)
    }

    /// The time of the last entry from before `time` that is still here.
    pub(super) fn last_before(&self, time: Time) -> Option<Time> {
        self.0[..self.start_of(time)].last().map(|&(time, _)| time)
    }

    fn start_of(&self, time: Time) -> usize {
        self.0.partition_point(|&(pushed, _)| pushed < time)
    }
}
