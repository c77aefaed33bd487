//! The programs in the manual and in `examples/` do what they say.

use std::{
    fs,
    path::{Path, PathBuf},
};

use crate::support::{Output, Sandbox};

fn project_file(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(name)
}

#[track_caller]
fn check(program: &str, arguments: &str, expected: &str) {
    let Output { status, stdout, stderr } = Sandbox::new(&[("a.swift", program)]).run(arguments);
    assert_eq!((status, &*stdout, &*stderr), (0, expected, ""), "{program}");
}

#[test]
fn code_blocks_print_what_their_comments_say() {
    for page in ["docs/language.md", "docs/extensions.md"] {
        let text = fs::read_to_string(project_file(page)).unwrap();
        let blocks: Vec<_> = text.split("```swift\n").skip(1).collect();
        assert!(!blocks.is_empty(), "{page}");
        for block in blocks {
            let (program, _) = block.split_once("```").unwrap();
            let (_, comment) = program.split_once("// prints \"").unwrap();
            check(program, "run a.swift", comment.split_once('"').unwrap().0);
        }
    }
}

#[test]
fn each_row_from_other_languages_runs() {
    let text = fs::read_to_string(project_file("docs/extensions.md")).unwrap();
    let (_, table) = text.split_once("| Example | Prints |\n|---|---|---|---|\n").unwrap();
    assert!(table.starts_with('|'));
    for row in table.lines() {
        let cells: Vec<_> = row.split('|').map(|cell| cell.trim().trim_matches('`')).collect();
        check(cells[3], "run --extensions all a.swift", cells[4]);
    }
}

#[test]
fn the_examples_pass_and_are_clean() {
    let sandbox = Sandbox::new(&[]);
    for arguments in ["test", "check"] {
        let output = Output::of(sandbox.command(arguments).arg(project_file("examples")), b"");
        assert_eq!(output.status, 0, "{output:?}");
        assert!(!output.stderr.contains("warning["), "{output:?}");
    }
}
