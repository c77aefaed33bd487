//! `ifj23 test` and `ifj23 generate`.

mod cache;
mod cases;
mod generate;
#[cfg(unix)]
mod outside;
#[cfg(unix)]
mod reduce;
mod reports;
