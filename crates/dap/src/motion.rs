//! What the program does after each request that resumes it, and where that ends.

use ifj23_vm::View;

use crate::debuggee::Debuggee;

/// Each depth counts the calls in progress.
#[derive(Clone, Copy)]
pub(crate) enum Motion {
    Forward(Goal),
    /// To the previous statement that is at most this deep.
    StepBack(usize),
    ReverseContinue,
}

/// Where a forward motion ends, unless it meets a breakpoint first.
#[derive(Clone, Copy)]
pub(crate) enum Goal {
    End,
    /// The next statement. The string is the reason for the stop.
    Statement(&'static str),
    /// The next statement that is at most this deep.
    Over(usize),
    /// The return from a call of this depth.
    Out(usize),
    /// Any line that the user wrote. A pause settles for this in a loop without statements.
    Visible,
}

impl Goal {
    /// Call it after every instruction.
    #[inline]
    pub(crate) fn is_reached(
        &mut self,
        debuggee: &dyn Debuggee,
        view: View<'_>,
        is_stop: bool,
    ) -> bool {
        match self {
            Goal::End => false,
            Goal::Statement(_) => is_stop,
            Goal::Over(depth) => {
                // After a return, another call as deep as the old one is not the same call.
                *depth = view.call_depth().min(*depth);
                is_stop && view.call_depth() == *depth
            }
            Goal::Out(depth) if view.call_depth() >= *depth => false,
            Goal::Out(_) => {
                *self = Goal::Over(view.call_depth());
                is_stop || view.line().is_some_and(|line| debuggee.continues_statement(line))
            }
            Goal::Visible => view.line().is_some_and(|line| debuggee.position(line).is_some()),
        }
    }

    pub(crate) fn reason(self) -> &'static str {
        match self {
            Goal::Statement(reason) => reason,
            Goal::Visible => "pause",
            Goal::End | Goal::Over(_) | Goal::Out(_) => "step",
        }
    }
}
