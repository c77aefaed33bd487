//! The `ifj23` binary. Everything it does is in the library.

mod allocator;

/// Here and not in the library, whose users choose their own.
#[global_allocator]
static ALLOCATOR: allocator::Allocator = allocator::Allocator;

fn main() -> std::process::ExitCode {
    allocator::configure();
    ifj23::main()
}
