//! The memory limit. Everything that a run can grow is a `Vec` that grows through a [`Budget`].

/// The limit was reached, or the system refused the memory.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OutOfMemory;

#[derive(Clone, Default)]
pub(crate) struct Budget {
    limit: usize,
    remaining: usize,
}

/// A copy with the same capacity, which so grows, and runs out of memory, just as the original does.
pub(crate) fn duplicate<T: Clone>(items: &Vec<T>) -> Vec<T> {
    let mut copy = Vec::with_capacity(items.capacity());
    copy.extend_from_slice(items);
    copy
}

/// How many bytes of the budget `items` holds.
pub(crate) fn reserved<T>(items: &Vec<T>) -> usize {
    items.capacity() * size_of::<T>()
}

#[inline(always)]
pub(crate) fn has_room<T>(items: &Vec<T>) -> bool {
    items.len() != items.capacity()
}

impl Budget {
    pub(crate) fn new(limit: usize) -> Budget {
        Budget { limit, remaining: limit }
    }

    pub(crate) fn used(&self) -> usize {
        self.limit.saturating_sub(self.remaining)
    }

    #[inline(always)]
    pub(crate) fn push<T>(&mut self, items: &mut Vec<T>, item: T) -> Result<(), OutOfMemory> {
        if !has_room(items) {
            self.grow(items, 1)?;
        }
        items.push(item);
        Ok(())
    }

    /// Makes room for `extra` more items.
    #[inline(always)]
    pub(crate) fn reserve<T>(
        &mut self,
        items: &mut Vec<T>,
        extra: usize,
    ) -> Result<(), OutOfMemory> {
        if items.capacity() - items.len() < extra { self.grow(items, extra) } else { Ok(()) }
    }

    /// Doubles the capacity, or takes what is left of the budget.
    #[cold]
    fn grow<T>(&mut self, items: &mut Vec<T>, extra: usize) -> Result<(), OutOfMemory> {
        const MIN_CAPACITY: usize = 16;
        let old = items.capacity();
        let needed = items.len().checked_add(extra).ok_or(OutOfMemory)?;
        // Positions in these vectors are stored in 32 bits, and the largest number is reserved.
        let allowed =
            old.saturating_add(self.remaining / size_of::<T>()).min(u32::MAX as usize - 2);
        if needed > allowed {
            return Err(OutOfMemory);
        }
        let new = old.saturating_mul(2).max(MIN_CAPACITY).clamp(needed, allowed);
        items.try_reserve_exact(new - items.len()).map_err(|_| OutOfMemory)?;
        self.remaining = self.remaining.saturating_sub((items.capacity() - old) * size_of::<T>());
        Ok(())
    }

    /// Empties a buffer. A small one keeps its memory for the next use.
    #[inline]
    pub(crate) fn recycle(&mut self, bytes: &mut Vec<u8>) {
        const MAX_KEPT_CAPACITY: usize = 256;
        if bytes.capacity() > MAX_KEPT_CAPACITY {
            self.remaining = self.remaining.saturating_add(std::mem::take(bytes).capacity());
        }
        bytes.clear();
    }
}
