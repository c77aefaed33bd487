//! What ends a run.

use std::io;

use crate::{Outcome, fault::Fault, memory::OutOfMemory};

/// Why the machine stopped.
pub(crate) enum Stop {
    Fault(Fault),
    ReadError(io::Error),
    Outcome(Box<Outcome>),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Stop {
        Stop::Fault(fault)
    }
}

impl From<OutOfMemory> for Stop {
    fn from(error: OutOfMemory) -> Stop {
        Stop::Fault(error.into())
    }
}

impl From<Outcome> for Stop {
    fn from(outcome: Outcome) -> Stop {
        Stop::Outcome(Box::new(outcome))
    }
}
