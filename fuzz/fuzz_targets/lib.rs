//! What the fuzz targets share.

use std::time::{Duration, Instant};

use ifj23_semantics::{Database, File, Options, diagnostics::Diagnostics};
use ifj23_vm::{Outcome, Program, Streams};

pub fn build(db: &Database, file: File) -> (Diagnostics, Option<String>) {
    let diagnostics = file.diagnostics(db);
    let code = (diagnostics.errors == 0).then(|| ifj23_codegen::compile(db, file).text());
    (diagnostics, code)
}

pub fn build_fresh(text: &str, options: Options) -> (Diagnostics, Option<String>) {
    let mut db = Database::default();
    let file = db.open(text.to_owned(), options);
    build(&db, file)
}

/// The status and the output, or `None` if the program ran into a limit.
pub fn run(program: &Program) -> Option<(u8, Vec<u8>)> {
    let mut output = Vec::new();
    let streams = Streams { input: &mut &b"3\n0.5\ntext\n"[..], output: &mut output, debug: None };
    let options = ifj23_vm::Options {
        memory_limit: 8 << 20,
        output_limit: Some(1 << 16),
        deadline: Some(Instant::now() + Duration::from_millis(5)),
        ..ifj23_vm::Options::default()
    };
    match program.run(streams, &options).outcome {
        outcome @ (Outcome::Exited(_) | Outcome::Failed(_)) => Some((outcome.status(), output)),
        _ => None,
    }
}
