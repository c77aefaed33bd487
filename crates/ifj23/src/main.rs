//! The `ifj23` binary. Everything it does is in the library.

fn main() -> std::process::ExitCode {
    ifj23::main()
}
