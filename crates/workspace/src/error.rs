//! Failures that are not the program's fault. Mistakes in a program are diagnostics instead.

use std::{
    fmt, io,
    path::{Path, PathBuf},
};

use ifj23_semantics::MAX_SOURCE_LEN;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Its text may hold control characters from a path: print it with `report::print_error`.
#[derive(Debug)]
pub enum Error {
    /// Reads as "cannot `action` `path`: `cause`".
    Io {
        action: &'static str,
        path: PathBuf,
        cause: io::Error,
    },
    SourceTooLong(PathBuf),
    /// Whoever read standard output has gone, so the command ends quietly.
    ClosedPipe,
    Bug(Bug),
    Message(String),
}

impl Error {
    pub const STATUS: u8 = 99;

    /// For `map_err`: `fs::read(path).map_err(Error::io("read", path))`.
    pub fn io(action: &'static str, path: &Path) -> impl FnOnce(io::Error) -> Error {
        move |cause| Error::Io { action, path: path.to_owned(), cause }
    }

    /// A failed write to standard output.
    pub fn stdout(cause: io::Error) -> Error {
        Error::stream("<stdout>")(cause)
    }

    /// For `map_err`: a failed write to the standard stream called `name`.
    pub fn stream(name: &'static str) -> impl FnOnce(io::Error) -> Error {
        move |cause| match cause.kind() {
            io::ErrorKind::BrokenPipe => Error::ClosedPipe,
            _ => Error::io("write", Path::new(name))(cause),
        }
    }

    pub fn path(&self) -> Option<&Path> {
        match self {
            Error::Io { path, .. } | Error::SourceTooLong(path) => Some(path),
            Error::Bug(bug) => bug.path.as_deref(),
            Error::ClosedPipe | Error::Message(_) => None,
        }
    }
}

impl From<ifj23_vm::LoadError> for Error {
    fn from(error: ifj23_vm::LoadError) -> Error {
        Error::Message(error.message)
    }
}

/// By hand, because an I/O error can only be copied as its kind and words.
impl Clone for Error {
    fn clone(&self) -> Error {
        match self {
            Error::Io { action, path, cause } => {
                Error::io(action, path)(io::Error::new(cause.kind(), cause.to_string()))
            }
            Error::SourceTooLong(path) => Error::SourceTooLong(path.clone()),
            Error::ClosedPipe => Error::ClosedPipe,
            Error::Bug(bug) => Error::Bug(bug.clone()),
            Error::Message(message) => Error::Message(message.clone()),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Io { action, path, cause } => {
                let cause = cause.to_string();
                let words = cause.split_once(" (os error").map_or(&*cause, |(words, _)| words);
                write!(f, "cannot {action} `{}`: {words}", path.display())
            }
            Error::SourceTooLong(path) => {
                let (path, limit) = (path.display(), MAX_SOURCE_LEN >> 20);
                write!(f, "`{path}` is longer than {limit} MiB, the limit for a source")
            }
            Error::ClosedPipe => f.write_str("standard output was closed"),
            Error::Bug(bug) => bug.fmt(f),
            Error::Message(message) => f.write_str(message),
        }
    }
}

/// A panic in ifj23 itself.
#[derive(Debug, Clone)]
pub struct Bug {
    pub message: String,
    /// The source that was being worked on.
    pub path: Option<PathBuf>,
}

impl fmt::Display for Bug {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ifj23 {} hit a bug of its own", env!("CARGO_PKG_VERSION"))?;
        if let Some(path) = &self.path {
            write!(f, " on `{}`", path.display())?;
        }
        write!(f, " ({}); please report it, with the source that caused it", self.message)
    }
}
