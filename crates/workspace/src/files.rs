//! The file system: finding sources, and writing results.

mod discover;
mod write;

pub use self::{
    discover::{Found, discover, is_file, is_source, walk, walk_failure, walker},
    write::{folder_of, is_stream, write_if_changed, write_pieces},
};
