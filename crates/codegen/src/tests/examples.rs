//! Every program in `examples/` gives the output that is beside it.

#![expect(clippy::disallowed_methods, reason = "the examples are files")]

use std::{fs, path::Path};

use ifj23_semantics::Options;

use super::{execute, open_with};

#[test]
fn examples_give_their_output() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples");
    let paths = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path());
    let sources: Vec<_> = paths.filter(|it| it.extension() == Some("swift".as_ref())).collect();
    assert!(!sources.is_empty());
    for (path, optimize) in sources.iter().flat_map(|it| [(it, false), (it, true)]) {
        let read = |extension| fs::read_to_string(path.with_extension(extension));
        let options = Options { optimize, ..Options::default() };
        let (db, file) = open_with(&read("swift").unwrap(), options);
        let code = crate::compile(&db, file).text();
        let (output, outcome) = execute(&code, &read("in").unwrap_or_default());
        assert_eq!(String::from_utf8(output).unwrap(), read("out").unwrap(), "{path:?}");
        assert_eq!(outcome.status(), 0, "{path:?}");
    }
}
