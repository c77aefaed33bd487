//! Internal to `ifj23`, with no stable API: the incremental database, scopes, types and diagnostics.
