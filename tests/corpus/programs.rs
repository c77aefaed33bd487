//! The programs that cases are made of.

pub(super) const ECHO: &str = "let line = readString()\nwrite(line)";
pub(super) const TYPE_ERROR: &str = "let a: Int = \"s\"";
pub(super) const UNDEFINED: &str = "write(missing)";
