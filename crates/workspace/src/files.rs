//! The file system: finding sources, and writing results.

mod discover;
mod identity;
mod ignores;
pub mod sniff;
mod walk;
mod write;

pub use self::{
    discover::{Found, discover, is_source},
    identity::FileId,
    walk::{Entry, Folder, IgnoreFiles, Kind, Visibility, list, walk},
    write::{folder_of, is_stream, write_if_changed, write_pieces},
};
