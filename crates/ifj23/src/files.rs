//! The file system: finding sources, and writing results.

mod discover;
mod write;

pub(crate) use self::{
    discover::{Found, discover, is_source, walk},
    write::{write_if_changed, write_pieces},
};
