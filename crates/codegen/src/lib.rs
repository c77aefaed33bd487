//! Internal to `ifj23`, with no stable API: the IR, the optimiser, the emitter and the linker.
