//! The editor's process. If it dies, its children may keep the server's input open for ever.

use std::time::Duration;

use process_alive::{Pid, State};

pub(crate) const CHECK_INTERVAL: Duration = Duration::from_millis(500);

#[derive(Clone, Copy)]
pub(crate) struct ClientProcess(pub(crate) u32);

impl ClientProcess {
    pub(crate) fn has_ended(self) -> bool {
        process_alive::state(Pid::from(self.0)) == State::Dead
    }
}
