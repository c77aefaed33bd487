//! What an edit recomputes, and that the result is that of a fresh database.

mod edits;
mod fresh;
mod large_file;
mod session;
mod tour;
