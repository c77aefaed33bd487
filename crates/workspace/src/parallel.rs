//! Works on many files with all cores, and hands over the results in the files' order.

use std::{
    collections::BTreeMap,
    num::NonZero,
    sync::{Mutex, MutexGuard, PoisonError},
    thread,
};

use crate::error::Result;

/// Calls `work` for each item on `jobs` threads (all cores by default), each with a state of its
/// own, and `consume` for each result as soon as all before it are done. An error stops the rest.
///
/// The calling thread is one of the workers, so one item starts no thread.
pub fn map_ordered<T: Send, R: Send, State: Default>(
    items: Vec<T>,
    jobs: Option<NonZero<usize>>,
    work: impl Fn(&mut State, T) -> R + Sync,
    consume: impl FnMut(R) -> Result<()> + Send,
) -> Result<()> {
    let cores = || thread::available_parallelism().ok();
    let threads = match items.len() {
        0 | 1 => 1,
        len => jobs.or_else(cores).map_or(1, NonZero::get).min(len),
    };
    let queue = Mutex::new(items.into_iter().enumerate());
    let sink = Mutex::new(Sink { waiting: BTreeMap::new(), next: 0, consume, outcome: Ok(()) });
    let take = || lock(&queue).next();
    let worker = || {
        let mut state = State::default();
        while let Some((index, item)) = take() {
            let result = work(&mut state, item);
            if !lock(&sink).accept(index, result) {
                break;
            }
        }
    };
    thread::scope(|scope| {
        for _ in 1..threads {
            // If the system has no thread to give, the others do its share.
            _ = thread::Builder::new().spawn_scoped(scope, worker);
        }
        worker();
    });
    sink.into_inner().unwrap_or_else(PoisonError::into_inner).outcome
}

struct Sink<R, F> {
    waiting: BTreeMap<usize, R>,
    next: usize,
    consume: F,
    outcome: Result<()>,
}

impl<R, F: FnMut(R) -> Result<()>> Sink<R, F> {
    /// Returns whether more results are wanted.
    fn accept(&mut self, index: usize, result: R) -> bool {
        self.waiting.insert(index, result);
        while self.outcome.is_ok()
            && let Some(result) = self.waiting.remove(&self.next)
        {
            self.next += 1;
            self.outcome = (self.consume)(result);
        }
        self.outcome.is_ok()
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Error;

    #[test]
    fn results_come_in_order_until_an_error() {
        let mut seen = Vec::new();
        let work = |(): &mut (), item: u32| {
            thread::yield_now();
            item
        };
        let outcome = map_ordered((0..1000).collect(), NonZero::new(4), work, |item| {
            seen.push(item);
            if item == 700 { Err(Error::ClosedPipe) } else { Ok(()) }
        });
        assert!(outcome.is_err());
        assert_eq!(seen, (0..=700).collect::<Vec<_>>());
    }
}
