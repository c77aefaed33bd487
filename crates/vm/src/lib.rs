//! Internal to `ifj23`, with no stable API: a virtual machine for IFJcode23.
