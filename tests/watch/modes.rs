//! The report for people, `--run`, `--test`, and Ctrl-C.

use std::fs;

use serde_json::json;

use super::watcher::{Watcher, each_backend, program};
use crate::support::Sandbox;

const ENDLESS: &str = "write(\"started\\n\")\nwhile true {}";

#[test]
fn the_report_has_all_current_diagnostics() {
    let sandbox = Sandbox::new(&[("a.swift", "write(missing)"), ("b.swift", "write(1)")]);
    let watcher = Watcher::spawn(&sandbox, ".");
    watcher.until_says("2 files: 1 error, 0 warnings in ");
    watcher.save("b.swift", "write(2)");
    watcher.until_says("error[E0501]");
    let summary = watcher.until_says("2 files: 1 error");
    let end = " ms; recomputed tokens 1, parse 1, scopes 1, types 1, code 1 (the main body)";
    assert!(summary.ends_with(end), "{summary}");
}

#[test]
fn a_save_cancels_a_run_and_a_new_input_repeats_it() {
    let sandbox = Sandbox::new(&[("a.swift", ENDLESS), ("a.in", "1\n")]);
    let watcher = Watcher::spawn(&sandbox, "a.swift --run");
    assert_eq!(watcher.next_line(), "started");
    watcher.save("a.swift", "let n = readInt() ?? 0\nwrite(10 / n, \"\\n\")");
    while watcher.next_line() != "10" {}
    watcher.until_says("a.swift ended with status 0");
    watcher.save("a.in", "0\n");
    watcher.until_says("division by zero");
}

#[test]
fn a_saved_program_runs_before_an_endless_one() {
    let sandbox = Sandbox::new(&[("a.swift", ENDLESS), ("b.swift", ENDLESS), ("c.swift", "")]);
    let watcher = Watcher::spawn(&sandbox, ". --run");
    watcher.until_says("running ./a.swift");
    watcher.save("c.swift", &program(1));
    watcher.until_says("c.swift ended with status 0");
    watcher.until_says("running ./a.swift");
}

#[test]
#[cfg(unix)]
fn ctrl_c_ends_a_run_cleanly() {
    let sandbox = Sandbox::new(&[("a.swift", ENDLESS)]);
    let mut watcher = Watcher::spawn(&sandbox, "a.swift --run");
    assert_eq!(watcher.next_line(), "started");
    watcher.signal(rustix::process::Signal::INT);
    assert_eq!(watcher.child.wait().unwrap().code(), Some(0));
}

#[test]
fn a_change_to_any_file_of_a_case_tests_that_case() {
    let files = [
        ("cases/.gitignore", "*.out"),
        ("cases/a.swift", &program(1)),
        ("cases/a.out", "1"),
        ("cases/wrong.swift", "write(missing)"),
        ("cases/wrong.rc", "5"),
        ("cases/folder/prog", &program(3)),
    ];
    each_backend(&files, "cases --test", |sandbox, watcher| {
        let expect_failed = |failed: usize| {
            let report = watcher.until(|it| it["tests"]["failed"] == failed);
            assert_eq!(report["tests"], json!({"ran": 1, "passed": 3 - failed, "failed": failed}));
            report
        };
        watcher.save("cases/a.swift", &program(2));
        let report = expect_failed(1);
        assert!(
            report["queries"]["code"] == 1 && report["diagnostics"][0]["reason"] == "output",
            "{report}"
        );
        watcher.save("cases/a.out", "2");
        assert_eq!(expect_failed(0)["queries"]["parse"], 0);
        watcher.save("cases/folder/out", "4");
        expect_failed(1);
        fs::remove_file(sandbox.path("cases/folder/out")).unwrap();
        watcher.until(|it| it["tests"]["failed"] == 0);
    });
}

#[test]
fn a_save_cancels_an_endless_case() {
    let sandbox = Sandbox::new(&[("a.swift", ENDLESS)]);
    let watcher =
        Watcher::spawn(&sandbox, "a.swift --test --time-limit 3600 --out-dir out --format json");
    while sandbox.read("out/a.code").is_none() {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    watcher.save("a.swift", &program(1));
    assert_eq!(watcher.next()["tests"], json!({"ran": 1, "passed": 1, "failed": 0}));
}
