//! Generated programs agree across `-O0`, the default and the generator's own evaluator.

use std::ops::Range;

use ifj23_semantics::Options;
use ifj23_syntax::{Extension, Extensions};

use super::{execute, open_with};

fn check(extensions: Extensions, seeds: Range<u64>) {
    for seed in seeds {
        let size = [8, 16, 40][seed as usize % 3];
        let options =
            ifj23_generator::Options { extensions, size, failures: true, portable: false };
        let program = ifj23_generator::generate(seed, &options);
        let (mut db, file) = open_with(&program.source, Options { extensions, optimize: true });
        for optimize in [false, true] {
            db.set_options(file, Options { extensions, optimize });
            let (output, outcome) = execute(&crate::compile(&db, file).text(), &program.input);
            assert_eq!(
                (output.escape_ascii().to_string(), outcome.status()),
                (program.output.escape_ascii().to_string(), program.status),
                "seed {seed}, optimize {optimize}:\n{}",
                program.source
            );
        }
    }
}

#[test]
fn without_extensions() {
    check(Extensions::NONE, 0..40);
}

#[test]
fn with_the_course_extensions() {
    check(Extensions::DEFAULT, 0..60);
}

#[test]
fn with_each_further_extension() {
    for extension in [Extension::Operators, Extension::Statements, Extension::Aggregates] {
        check(Extensions::DEFAULT.with(extension), 0..20);
    }
}

#[test]
fn with_all_extensions() {
    check(Extensions::ALL, 0..100);
}
