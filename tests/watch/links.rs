//! Sources and folders behind symbolic links.

use std::{fs, os::unix::fs::symlink};

use super::watcher::{each_backend, program};
use crate::support::Sandbox;

/// Replaces `name` in one step.
fn link(sandbox: &Sandbox, name: &str, target: &str) {
    symlink(target, sandbox.path("new-link")).unwrap();
    fs::rename(sandbox.path("new-link"), sandbox.path(name)).unwrap();
}

#[test]
fn a_linked_file_is_followed() {
    let files = [
        ("src/a.swift", &*program(0)),
        ("far/one.txt", &program(1)),
        ("farther/two.txt", &program(3)),
    ];
    each_backend(&files, "src --out-dir out", |sandbox, watcher| {
        link(sandbox, "far/hop", "one.txt");
        link(sandbox, "src/a.swift", "../far/hop");
        watcher.until_prints("out/a.code", 1);
        watcher.save("far/one.txt", &program(2));
        watcher.until_prints("out/a.code", 2);

        link(sandbox, "far/hop", "../farther/two.txt");
        watcher.until_prints("out/a.code", 3);

        fs::remove_file(sandbox.path("farther/two.txt")).unwrap();
        watcher.until(|it| it["files"] == 0);
        sandbox.write("farther/two.txt", program(4));
        watcher.until_prints("out/a.code", 4);
    });
}

#[test]
fn a_linked_folder_is_followed() {
    let files = [("src/real/a.swift", &*program(1)), ("far/a.swift", &program(3))];
    each_backend(&files, "src --out-dir out", |sandbox, watcher| {
        link(sandbox, "src/alias", "real");
        watcher.until_prints("out/alias/a.code", 1);
        watcher.save("src/real/a.swift", &program(2));
        watcher.until(|_| {
            watcher.prints("out/alias/a.code", 2) && watcher.prints("out/real/a.code", 2)
        });

        link(sandbox, "src/alias", "../far");
        watcher.until_prints("out/alias/a.code", 3);
        watcher.save("far/b.swift", &program(4));
        watcher.until_prints("out/alias/b.code", 4);
    });
}

#[test]
fn link_loops_are_harmless() {
    each_backend(&[("src/sub/a.swift", "")], "src --out-dir out", |sandbox, watcher| {
        link(sandbox, "src/sub/up", "..");
        link(sandbox, "src/itself.swift", "itself.swift");
        watcher.save("src/b.swift", &program(1));
        let report = watcher.until(|_| watcher.prints("out/b.code", 1));
        assert!(report["files"] == 2 && report["errors"] == 0, "{report}");
    });
}

#[test]
fn a_linked_file_of_a_case_is_followed() {
    let files = [("src/a.swift", &*program(1)), ("far/one", "2"), ("farther/two", "2")];
    for root in ["src", "src/a.swift"] {
        each_backend(&files, &format!("{root} --test"), |sandbox, watcher| {
            let until_failed = |count: usize| watcher.until(|it| it["tests"]["failed"] == count);
            link(sandbox, "far/hop", "one");
            link(sandbox, "src/a.out", "../far/hop");
            until_failed(1);
            watcher.save("far/one", "1");
            until_failed(0);
            link(sandbox, "far/hop", "../farther/two");
            until_failed(1);
        });
    }
}
