//! `ifj23 test` and `ifj23 generate`.

mod cache;
mod cases;
mod generate;
#[cfg(unix)]
mod groups;
mod layouts;
#[cfg(unix)]
mod outside;
mod programs;
#[cfg(unix)]
mod reduce;
mod reports;
mod warnings;
