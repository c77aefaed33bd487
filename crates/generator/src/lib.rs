//! Internal to `ifj23`, with no stable API: random valid programs with their expected output.
