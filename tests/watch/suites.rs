//! `watch --test` on suites of any layout, and with an outside compiler.

use std::{
    fs::{self, Permissions},
    io::Write,
    os::unix::fs::PermissionsExt,
};

use serde_json::json;

use super::watcher::{Watcher, each_backend, program};
use crate::support::{BINARY, Sandbox};

#[test]
fn a_script_and_a_configuration_are_watched() {
    let script = "execTest A in/a.swift out/a.txt 0\n";
    let files = [("t/test.sh", script), ("t/in/a.swift", "write(7 % 6)"), ("t/out/a.txt", "1")];
    each_backend(&files, "t --test", |_, watcher| {
        let until = |passed: u32, failed: u32| {
            watcher.until(|it| it["tests"]["passed"] == passed && it["tests"]["failed"] == failed)
        };
        watcher.save("t/ifj23.toml", "unknown = 1");
        assert_eq!(until(0, 0)["errors"], 1);
        watcher.save("t/ifj23.toml", "extensions = \"all\"");
        until(1, 0);
        watcher.save("t/test.sh", &format!("{script}execTest B in/a.swift out/a.txt 7\n"));
        assert_eq!(until(1, 1)["broke"], json!(["t/in/a.swift (t/test.sh:2)"]));
        watcher.save("t/out/a.txt", "2");
        until(0, 2);
    });
}

/// A compiler that turns the digit `wrong` into 9.
fn compiler(wrong: usize) -> String {
    format!("#!/bin/sh\ntr {wrong} 9 | '{BINARY}'\n")
}

fn suite_with_compiler() -> Sandbox {
    let (one, two) = (program(1), program(2));
    let sandbox = Sandbox::new(&[
        ("t/1.swift", &one),
        ("t/1.out", "1"),
        ("t/2.swift", &two),
        ("t/2.out", "2"),
    ]);
    install(&sandbox, compiler(2).as_bytes());
    sandbox
}

fn install(sandbox: &Sandbox, executable: &[u8]) {
    sandbox.write("build/new", executable);
    fs::set_permissions(sandbox.path("build/new"), Permissions::from_mode(0o755)).unwrap();
    fs::rename(sandbox.path("build/new"), sandbox.path("build/cc")).unwrap();
}

#[test]
fn a_new_compiler_is_tested_with_the_failures_first() {
    let sandbox = suite_with_compiler();
    let watcher = Watcher::spawn(&sandbox, "t --test --compiler build/cc");
    watcher.until_says("1 passed, 1 failed; ran 2");
    fs::remove_dir_all(sandbox.path("build")).unwrap();
    watcher.until_says("waiting: `build/cc` does not exist");
    install(&sandbox, compiler(1).as_bytes());
    watcher.until_says("retested 1 case with failures first: 0 failed");
    watcher.until_says("fixed 1 case: t/2.swift");
    watcher.until_says("broke 1 case: t/1.swift");
}

#[test]
#[cfg(target_os = "linux")]
fn a_half_written_compiler_is_waited_for() {
    let sandbox = suite_with_compiler();
    let (watcher, _) = Watcher::start(&sandbox, "t --test --compiler build/cc");
    install(&sandbox, &fs::read("/bin/sh").unwrap()[..5000]);
    watcher.until_says("is only half written");

    let mut open = fs::File::create(sandbox.path("build/cc")).unwrap();
    open.write_all(compiler(0).as_bytes()).unwrap();
    watcher.until_says("waiting: cannot run `build/cc`");
    drop(open);
    let report = watcher.next();
    assert_eq!((&report["fixed"], &report["broke"]), (&json!(["t/2.swift"]), &json!([])));
}
