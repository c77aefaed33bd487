//! Turns a panic into a value, so that a compiler bug costs one file and not the process.

use std::{
    any::Any,
    env,
    panic::{self, AssertUnwindSafe},
    path::Path,
    sync::{Mutex, PoisonError},
};

use salsa::Cancelled;

use crate::error::{Bug, Error};

/// Where the last panic happened, which its payload does not tell. It may be on another thread.
static LAST_LOCATION: Mutex<Option<String>> = Mutex::new(None);

/// Why guarded work did not finish.
#[derive(Debug)]
pub enum Stop {
    /// An edit made the work stale.
    Cancelled,
    Bug(Bug),
}

impl Stop {
    /// For work on `path` that nothing should have cancelled.
    pub fn on(self, path: &Path) -> Error {
        Error::Bug(Bug { path: Some(path.to_owned()), ..self.into_bug() })
    }

    fn into_bug(self) -> Bug {
        match self {
            Stop::Cancelled => Bug { message: "a query was cancelled".to_owned(), path: None },
            Stop::Bug(bug) => bug,
        }
    }
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Error {
        Error::Bug(stop.into_bug())
    }
}

/// Silences panics, which [`catch`] reports instead, unless `RUST_BACKTRACE` asks for them.
pub fn install_hook() {
    let default = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        replace_location(info.location().map(ToString::to_string));
        if env::var_os("RUST_BACKTRACE").is_some_and(|it| it != "0") {
            default(info);
        }
    }));
}

/// Runs `work`. A database survives a panic in a query: it keeps nothing that was half done.
pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T, Stop> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| classify(&*payload))
}

fn classify(payload: &(dyn Any + Send)) -> Stop {
    let (message, location) = match payload.downcast_ref() {
        // salsa says this also when the thread that was waited for was merely cancelled.
        Some(Cancelled::PropagatedPanic) => match replace_location(None) {
            None => return Stop::Cancelled,
            location => ("a panic on another thread", location),
        },
        Some(_) => return Stop::Cancelled,
        None => {
            let owned = || payload.downcast_ref::<String>().map(String::as_str);
            let text = payload.downcast_ref::<&str>().copied().or_else(owned);
            (text.unwrap_or("a panic"), replace_location(None))
        }
    };
    let message = location.map_or_else(|| message.to_owned(), |it| format!("{message}, at {it}"));
    Stop::Bug(Bug { message, path: None })
}

fn replace_location(location: Option<String>) -> Option<String> {
    let mut last = LAST_LOCATION.lock().unwrap_or_else(PoisonError::into_inner);
    std::mem::replace(&mut last, location)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_names_the_file_and_asks_for_a_report() {
        let stop = catch(|| panic!("index {} is out of range", 3)).unwrap_err();
        let text = stop.on(Path::new("a.swift")).to_string();
        assert!(
            text.contains("on `a.swift` (index 3 is out of range); please report it"),
            "{text}"
        );
    }

    #[test]
    fn cancellation_is_no_bug() {
        let stop = catch(|| panic::resume_unwind(Box::new(Cancelled::PendingWrite)));
        assert!(matches!(stop, Err(Stop::Cancelled)));
    }
}
