//! Reads the variables of any call in a stopped machine.

use std::cell::RefCell;

use ifj23_codegen::debug_info::{FrameId, Memory};
use ifj23_ifjcode::Frame;
use ifj23_vm::{Datum, View};
use rustc_hash::FxHashMap;

/// A call is known by its depth: how many others are outside it.
pub(crate) struct Machine<'a> {
    pub(crate) view: View<'a>,
    frames_at_calls: &'a [u32],
    /// The frames below the top that were asked for, which take a search to list.
    outer_frames: RefCell<FxHashMap<usize, FxHashMap<&'a str, Datum<'a>>>>,
}

impl<'a> Machine<'a> {
    /// `frames_at_calls` is needed only to look into outer calls.
    pub(crate) fn new(view: View<'a>, frames_at_calls: &'a [u32]) -> Machine<'a> {
        Machine { view, frames_at_calls, outer_frames: RefCell::default() }
    }

    /// The line of code at which a call stands.
    pub(crate) fn line(&self, depth: usize) -> Option<u32> {
        if depth == self.view.call_depth() {
            self.view.line()
        } else {
            Some(self.view.call(depth)?.0)
        }
    }

    /// How many local frames there were on that line.
    pub(crate) fn frame_count(&self, depth: usize) -> usize {
        self.frames_at_calls.get(depth).map_or(self.view.local_frame_count(), |&it| it as usize)
    }

    pub(crate) fn read(&self, frame: FrameId, name: &str) -> Option<Datum<'a>> {
        let index = match frame {
            FrameId::Global => return self.view.variable(Frame::Global, name),
            FrameId::Local(index) => index,
        };
        if index + 1 == self.view.local_frame_count() {
            return self.view.variable(Frame::Local, name);
        }
        let mut frames = self.outer_frames.borrow_mut();
        let list = || self.view.local_frame(index).into_iter().flatten().collect();
        frames.entry(index).or_insert_with(list).get(name).cloned()
    }
}

impl Memory for Machine<'_> {
    fn int(&self, frame: FrameId, name: &str) -> Option<i64> {
        if let Datum::Int(value) = self.read(frame, name)? { Some(value) } else { None }
    }

    fn first_frame_with(&self, from: usize, name: &str, value: i64) -> Option<usize> {
        let mut holders = self.view.in_local_frames(name);
        holders.find(|it| it.0 >= from && it.1 == Datum::Int(value)).map(|it| it.0)
    }
}
