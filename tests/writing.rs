//! Writing a file loses nothing.

use std::{
    fs::{self, File},
    os::unix::fs::{MetadataExt, chown, symlink},
};

use crate::support::Sandbox;

#[test]
fn a_stream_is_added_to() {
    let sandbox = Sandbox::new(&[("a.swift", ""), ("log", "let earlier = 1\n")]);
    let log = File::options().append(true).open(sandbox.path("log")).unwrap();
    assert!(
        sandbox.command("build a.swift -o /dev/stdout").stdout(log).status().unwrap().success()
    );
    assert!(sandbox.read("log").unwrap().starts_with("let earlier = 1\n.IFJcode23\n"));
}

#[test]
fn a_dangling_link_is_written_through() {
    let sandbox = Sandbox::new(&[("a.swift", "")]);
    for (target, link) in [("middle", "a.code"), ("out/real.code", "middle"), ("circle", "circle")]
    {
        symlink(target, sandbox.path(link)).unwrap();
    }
    assert_eq!(sandbox.run("build a.swift -o a.code").status, 0);
    assert!(sandbox.path("a.code").is_symlink() && sandbox.read("out/real.code").is_some());
    assert!(sandbox.run("build a.swift -o circle").stderr.contains("its links go in a circle"));
}

#[test]
fn formatting_keeps_hard_links_and_the_owner() {
    let sandbox =
        Sandbox::new(&[("linked.swift", "write(   1   )"), ("owned.swift", "write( 2 )")]);
    fs::hard_link(sandbox.path("linked.swift"), sandbox.path("twin")).unwrap();
    // Only root can give a file away. For anyone else the owner has to stay the same too.
    _ = chown(sandbox.path("owned.swift"), Some(1234), Some(5678));
    let owner =
        || fs::metadata(sandbox.path("owned.swift")).map(|it| (it.uid(), it.gid())).unwrap();
    let before = owner();

    assert_eq!(sandbox.run("fmt .").status, 0);
    assert_eq!(sandbox.read("twin").unwrap(), "write(1)\n");
    assert_eq!((owner(), &*sandbox.read("owned.swift").unwrap()), (before, "write(2)\n"));
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 3);
}

#[test]
fn code_in_lower_case_is_no_source() {
    let sandbox = Sandbox::new(&[("a.swift", ""), ("a.code", ".IFJcode23\nwrite string@a:\n")]);
    assert_eq!(sandbox.run("build a.swift -o a.code").status, 0);
}

#[test]
fn no_source_of_any_layout_is_overwritten() {
    let sources =
        [("one/prog", "@"), ("two/b.in", "@"), ("shared", "let n = 1"), ("c.swift", "let n = 2")];
    let sandbox = Sandbox::new(&sources);
    for (name, text) in [
        ("two/b.rc", "1"),
        ("x.swift", "write(1)"),
        ("y.swift", "write(2)"),
        ("z.swift", "write(3)"),
    ] {
        sandbox.write(name, text);
    }
    fs::create_dir(sandbox.path("three")).unwrap();
    for (target, link) in
        [("one/prog", "x.out"), ("two/b.in", "y.out"), ("../shared", "three/prog")]
    {
        symlink(target, sandbox.path(link)).unwrap();
    }
    fs::hard_link(sandbox.path("c.swift"), sandbox.path("z.out")).unwrap();

    let blessed = sandbox.run("test x.swift y.swift z.swift --bless");
    assert_eq!(blessed.stdout.matches("it is a source").count(), 3, "{blessed:?}");
    for output in ["x.out", "y.out", "z.out", "one/prog", "two/b.in", "three/prog", "shared"] {
        assert!(
            sandbox.run(&format!("build x.swift -o {output}")).stderr.contains("it is a source"),
            "{output}"
        );
    }
    assert_eq!(sources.map(|it| sandbox.read(it.0).unwrap()), sources.map(|it| it.1));
}
