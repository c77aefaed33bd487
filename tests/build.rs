//! The filter and `build`.

use std::{fs, time::SystemTime};

use expect_test::expect;

use crate::support::Sandbox;

const HELLO: &str = "let unused = 1\nlet n = 6 * 7\nwrite(n)\n";

#[test]
fn every_way_to_build_gives_the_same_code() {
    let sandbox = Sandbox::new(&[("a.swift", HELLO)]);
    let filtered = sandbox.pipe(HELLO, "");
    assert!(filtered.stdout.starts_with(".IFJcode23\n") && filtered.stderr.starts_with("warning"));
    assert_eq!(sandbox.run("build a.swift").stdout, filtered.stdout);
    assert_eq!(sandbox.pipe(HELLO, "build - -o -"), filtered);
    assert_eq!(sandbox.run("build a.swift -o new/a.code").stdout, "");
    assert_eq!(sandbox.run("build a.swift --out-dir out").stdout, "");
    assert_eq!(sandbox.read("new/a.code").unwrap(), filtered.stdout);
    assert_eq!(sandbox.read("out/a.code").unwrap(), filtered.stdout);
    assert_eq!(sandbox.run("exec out/a.code").stdout, "42");
}

#[test]
fn only_check_lists_every_warning() {
    let source: String = (0..30).map(|it| format!("let unused{it} = 1\n")).collect();
    let sandbox = Sandbox::new(&[]);
    let warnings = |arguments| sandbox.pipe(&source, arguments).stderr.matches("warning[").count();
    assert_eq!((warnings(""), warnings("check -")), (10, 30));
}

#[test]
fn the_filter_takes_options() {
    let sandbox = Sandbox::new(&[]);
    assert!(!sandbox.pipe(HELLO, "").stdout.contains("MUL"));
    assert!(sandbox.pipe(HELLO, "-O0").stdout.contains("MUL"));
    assert_eq!(sandbox.pipe("let _n = 7 % 2", "--extensions all").status, 0);
}

#[test]
fn an_error_gives_its_status_and_no_code() {
    let sandbox = Sandbox::new(&[]);
    let sources = [
        "@",
        "let",
        "f()",
        "let n = length(1)",
        "write(x)",
        "func f() { return 1 }",
        "let n = 1 + \"a\"",
        "let n = nil",
        "let n = 1\nn = 2",
    ];
    for (status, source) in (1..).zip(sources) {
        let output = sandbox.pipe(source, "");
        assert_eq!((output.status, output.stdout.as_str()), (status, ""), "{source}");
    }
}

#[test]
fn a_tree_is_mirrored_and_unchanged_outputs_are_untouched() {
    let sandbox = Sandbox::new(&[
        ("src/a.swift", "write(1)"),
        ("src/bad.swift", "write(x)"),
        ("src/sub/b.x.ifj", "write(2)"),
        ("out/bad.code", "the last good code"),
    ]);
    assert_eq!(sandbox.run("build src --out-dir out").status, 5);
    assert_eq!(sandbox.read("out/bad.code").unwrap(), "the last good code");

    let unchanged = fs::File::options().write(true).open(sandbox.path("out/a.code")).unwrap();
    unchanged.set_modified(SystemTime::UNIX_EPOCH).unwrap();
    sandbox.write("src/sub/b.x.ifj", "write(3)");
    sandbox.run("build src --out-dir out");
    let modified = fs::metadata(sandbox.path("out/a.code")).unwrap().modified().unwrap();
    assert_eq!(modified, SystemTime::UNIX_EPOCH);
    assert_eq!(sandbox.run("exec out/sub/b.x.code").stdout, "3");
    assert_eq!(fs::read_dir(sandbox.path("out")).unwrap().count(), 3);
}

#[test]
fn several_sources_need_a_folder() {
    Sandbox::new(&[("a.swift", "")]).run("build .").check(expect![[r#"
        status 99
        --- stderr
        error: a folder or several sources need `--out-dir FOLDER` for their code
    "#]]);
}

#[test]
fn two_sources_for_one_output_are_an_error() {
    let sandbox = Sandbox::new(&[("a.swift", ""), ("a.ifj", ""), ("b.swift", "")]);
    sandbox.run("build a.swift a.ifj b.swift --out-dir .").check(expect![[r#"
        status 99
        --- stderr
        error: `a.swift` and `a.ifj` both map to `./a.code`
        error: `a.ifj` and `a.swift` both map to `./a.code`
        3 files: 2 errors, 0 warnings
    "#]]);
    assert!(sandbox.read("a.code").is_none() && sandbox.read("b.code").is_some());
}

#[test]
#[cfg(unix)]
fn no_source_is_overwritten() {
    let names = ["a.swift", "b.swift", "prog", "x.code", "out/b.code"];
    let sandbox = Sandbox::new(&names.map(|it| (it, "write(1)")));
    std::os::unix::fs::symlink("a.swift", sandbox.path("a.code")).unwrap();
    for arguments in [
        "a.swift -o a.swift",
        "a.swift -o b.swift",
        "a.swift -o a.code",
        "prog -o ./prog",
        "a.swift --out-dir .",
        "x.code --out-dir .",
        "b.swift out/b.code --out-dir out",
    ] {
        let output = sandbox.run(&format!("build {arguments}"));
        assert!(output.status == 99 && output.stderr.contains("it is a source"), "{arguments}");
    }
    assert_eq!(names.map(|it| sandbox.read(it).unwrap()), ["write(1)"; 5]);
}
