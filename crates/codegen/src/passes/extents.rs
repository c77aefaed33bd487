//! Finds how far each loop extends, and whether it can be entered other than from its top.
//!
//! A label is the top of a loop if a later instruction jumps to it. Loops from `while` and `for`
//! nest, but those from `goto` and from tail calls can overlap, and `goto` can jump into one.

use crate::ir::{Function, Op};

#[derive(Clone, Copy)]
pub(super) struct Extent {
    /// The last position from which control can get back to the top without leaving the loop.
    pub(super) bottom: usize,
    /// Whether a later loop that starts inside this one makes it longer.
    pub(super) overlaps: bool,
    /// The position of the first jump from before the top to a label after it, within the loop.
    pub(super) side_entry: Option<usize>,
}

/// A label, or a whole loop.
struct Span {
    start: usize,
    end: usize,
    /// The position of the first jump into it, or else its start.
    first_entry: usize,
}

/// By label; `None` for one that is not the top of a loop.
pub(super) fn extents(function: &Function) -> Vec<Option<Extent>> {
    let mut jumps = vec![(usize::MAX, 0); function.label_count()];
    for (position, inst) in function.code.iter().enumerate() {
        if let Some(label) = inst.op.target() {
            jumps[label.index()] = (jumps[label.index()].0.min(position), position);
        }
    }
    let mut extents = vec![None; function.label_count()];
    // The spans after the scan's position, the nearest last.
    let mut later: Vec<Span> = Vec::new();
    for (top, inst) in function.code.iter().enumerate().rev() {
        let Op::Label(label) = inst.op else { continue };
        let (first_jump, last_jump) = jumps[label.index()];
        let mut span = Span { start: top, end: last_jump.max(top), first_entry: top };
        while let Some(inner) = later.pop_if(|it| it.start <= span.end) {
            span.end = span.end.max(inner.end);
            span.first_entry = span.first_entry.min(inner.first_entry);
        }
        if last_jump > top {
            let side_entry = (span.first_entry < top).then_some(span.first_entry);
            let overlaps = span.end > last_jump;
            extents[label.index()] = Some(Extent { bottom: span.end, overlaps, side_entry });
        }
        span.first_entry = span.first_entry.min(first_jump);
        later.push(span);
    }
    extents
}
