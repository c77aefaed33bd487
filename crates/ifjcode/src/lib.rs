//! Internal to `ifj23`, with no stable API: the IFJcode23 instruction set, its parser and its printer.
