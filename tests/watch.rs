//! `watch`, on a real file system.
//!
//! A slow machine may split one change over several builds, so a test waits for the state that
//! it expects. To show that nothing happened, it makes a change and looks at the very next report.

#[cfg(unix)]
mod links;
mod modes;
#[cfg(unix)]
mod suites;
mod watcher;

use std::fs;

use serde_json::json;

use self::watcher::{Watcher, each_backend, program};
use crate::support::Sandbox;

#[test]
fn a_body_edit_recomputes_one_function() {
    let source = |n| format!("func f() -> Int {{ return {n} }}\nfunc g() {{ write(f()) }}\ng()\n");
    let sandbox = Sandbox::new(&[("a.swift", &source(1))]);
    // The optimiser would inline `f`, and so generate `g` again too.
    let (watcher, first) = Watcher::start(&sandbox, "a.swift -O0");
    assert_eq!(
        (&first["files"], &first["errors"], &first["queries"]["code"]),
        (&json!(1), &json!(0), &json!(3))
    );

    watcher.save("a.swift", &source(2));
    let report = watcher.next();
    assert_eq!(
        report["queries"],
        json!({"tokens": 1, "parse": 1, "scopes": 1, "types": 1, "code": 1})
    );
    assert_eq!(report["recomputed"], json!(["f"]));
    assert!(report["elapsed_ms"].as_f64().unwrap() > 0.0);

    let (optimising, _) = Watcher::start(&sandbox, "a.swift");
    optimising.save("a.swift", &source(3));
    let report = optimising.next();
    assert_eq!((&report["queries"]["types"], &report["queries"]["code"]), (&json!(1), &json!(2)));
    assert_eq!(report["recomputed"], json!(["f", "g"]));
}

#[test]
fn every_way_to_save_is_seen() {
    each_backend(&[("src/a.swift", &program(0))], "src --out-dir out", |sandbox, watcher| {
        watcher.save("src/a.swift", &program(1));
        watcher.until_prints("out/a.code", 1);

        let truncated = fs::File::create(sandbox.path("src/a.swift")).unwrap();
        watcher.until(|_| sandbox.read("out/a.code").is_some_and(|it| !it.contains("WRITE")));
        std::io::Write::write_all(&mut &truncated, program(2).as_bytes()).unwrap();
        watcher.until_prints("out/a.code", 2);

        // Back to an earlier text.
        sandbox.write("src/a.swift", program(1));
        watcher.until_prints("out/a.code", 1);
    });
}

#[test]
fn two_saves_in_one_tick_are_both_seen() {
    each_backend(&[("a.swift", &program(0))], "a.swift --out-dir out", |sandbox, watcher| {
        let mut file = fs::File::options().write(true).open(sandbox.path("a.swift")).unwrap();
        let tick = file.metadata().unwrap().modified().unwrap();
        for number in [1, 2] {
            std::io::Seek::rewind(&mut file).unwrap();
            std::io::Write::write_all(&mut file, program(number).as_bytes()).unwrap();
            file.set_modified(tick).unwrap();
            watcher.until_prints("out/a.code", number);
        }
    });
}

#[test]
fn a_failed_build_keeps_the_output_and_a_deleted_source_takes_it() {
    for root in ["src", "src/a.swift"] {
        each_backend(
            &[("src/a.swift", &program(1))],
            &format!("{root} --out-dir out"),
            |sandbox, watcher| {
                let good = sandbox.read("out/a.code").unwrap();
                watcher.save("src/a.swift", "write(missing)");
                let report = watcher.until(|it| it["errors"] == 1);
                assert_eq!(report["diagnostics"][0]["code"], "E0501");
                assert_eq!(sandbox.read("out/a.code").unwrap(), good);

                fs::remove_file(sandbox.path("src/a.swift")).unwrap();
                assert_eq!(watcher.until(|it| it["files"] == 0)["errors"], 0);
                assert_eq!(sandbox.read("out/a.code"), None);

                watcher.save("src/a.swift", &program(2));
                watcher.until_prints("out/a.code", 2);
            },
        );
    }
}

#[test]
fn folders_come_go_and_move() {
    each_backend(
        &[("top/src/a.swift", &program(1))],
        "top/src --out-dir out",
        |sandbox, watcher| {
            sandbox.write("top/src/new/deep/b.swift", program(2));
            watcher.until_prints("out/new/deep/b.code", 2);

            fs::rename(sandbox.path("top/src/new"), sandbox.path("top/src/moved")).unwrap();
            watcher.until(|_| sandbox.read("out/new/deep/b.code").is_none());
            watcher.save("top/src/moved/deep/b.swift", &program(3));
            watcher.until_prints("out/moved/deep/b.code", 3);

            // At once, and then with time for the watcher to see it gone.
            for (number, waits) in [(4, false), (6, true)] {
                fs::remove_dir_all(sandbox.path("top")).unwrap();
                if waits {
                    watcher.until(|it| it["files"] == 0);
                }
                sandbox.write("top/src/a.swift", program(number));
                watcher.until_prints("out/a.code", number);
                watcher.save("top/src/a.swift", &program(number + 1));
                watcher.until_prints("out/a.code", number + 1);
            }
        },
    );
}

#[test]
fn a_folder_on_the_way_is_replaced() {
    each_backend(&[("a/b/src/a.swift", "")], "a/b/src --out-dir out", |sandbox, watcher| {
        fs::rename(sandbox.path("a"), sandbox.path("old")).unwrap();
        sandbox.write("a/b/src/a.swift", program(1));
        watcher.until_prints("out/a.code", 1);
    });
}

#[test]
fn saving_again_retries_a_write_and_restores_an_output() {
    let files = [("src/a.swift", &*program(1)), ("out/a.code/in-the-way", "")];
    each_backend(&files, "src --out-dir out", |sandbox, watcher| {
        for _ in 0..2 {
            fs::remove_dir_all(sandbox.path("out")).unwrap();
            watcher.save("src/a.swift", &program(1));
            watcher.until(|it| it["errors"] == 0 && watcher.prints("out/a.code", 1));
        }
    });
}

#[test]
fn deleted_outputs_come_back_with_the_next_build() {
    let files = [("src/a.swift", &*program(1)), ("src/deep/b.swift", &*program(2))];
    each_backend(&files, "src --out-dir out", |sandbox, watcher| {
        fs::remove_dir_all(sandbox.path("out")).unwrap();
        watcher.save("src/a.swift", &program(3));
        watcher.until_prints("out/a.code", 3);
        assert!(watcher.prints("out/deep/b.code", 2));
    });
}

#[test]
#[cfg(unix)]
fn the_working_folder_is_deleted_and_made_again() {
    for arguments in [".", ". --poll", "src"] {
        let sandbox = Sandbox::new(&[("up/work/src/a.swift", "")]);
        let mut command = sandbox.command(&format!("watch {arguments} --format json"));
        let watcher = Watcher::of(&sandbox, command.current_dir(sandbox.path("up/work")));
        watcher.until(|it| it["files"] == 1);
        fs::remove_dir_all(sandbox.path("up")).unwrap();
        watcher.until(|it| it["files"] == 0);
        sandbox.write("up/work/src/b.swift", "");
        watcher.until(|it| it["files"] == 1);
        watcher.save("up/work/src/b.swift", "write(missing)");
        watcher.until(|it| it["errors"] == 1);
    }
}

#[test]
fn ignore_files_are_honoured_as_they_change() {
    let files = [("src/a.swift", ""), ("src/skip/b.swift", "@"), ("src/.gitignore", "skip/")];
    each_backend(&files, "src", |sandbox, watcher| {
        sandbox.write("src/skip/b.swift", "@ ");
        watcher.save("src/a.swift", &program(1));
        assert_eq!(watcher.next()["errors"], 0);
        fs::remove_file(sandbox.path("src/.gitignore")).unwrap();
        watcher.until(|it| it["files"] == 2 && it["errors"] == 1);
        sandbox.write(".gitignore", "b.swift");
        watcher.until(|it| it["files"] == 1 && it["errors"] == 0);
    });
}

#[test]
fn its_own_reads_and_writes_do_not_retrigger_it() {
    for out in ["out", "."] {
        each_backend(
            &[("sub/a.swift", &program(0))],
            &format!(". --out-dir {out}"),
            |sandbox, watcher| {
                for number in 1..4 {
                    // Time for a wrong report to come first.
                    std::thread::sleep(std::time::Duration::from_millis(150));
                    sandbox.write("notes.txt", number.to_string());
                    watcher.save("sub/a.swift", &program(number));
                    assert_eq!(watcher.next()["queries"]["code"], 1);
                    assert!(watcher.prints(&format!("{out}/sub/a.code"), number));
                }
            },
        );
    }
}

#[test]
fn a_clash_of_outputs_lasts_as_long_as_both_sources() {
    each_backend(&[("src/a.swift", &program(1))], "src --out-dir out", |sandbox, watcher| {
        watcher.save("src/a.ifj", &program(2));
        watcher.until(|it| it["errors"] == 2);
        fs::remove_file(sandbox.path("src/a.swift")).unwrap();
        watcher.until(|it| it["errors"] == 0 && watcher.prints("out/a.code", 2));
    });
}

#[test]
fn thousands_of_files_change_at_once() {
    const FILES: usize = 2000;
    let sandbox = Sandbox::new(&[("src/0/0.swift", "")]);
    let (watcher, _) = Watcher::start(&sandbox, "src");
    for (text, errors) in [("write(missing)", FILES), ("write(1)", 0)] {
        (0..FILES).for_each(|it| sandbox.write(format!("src/{}/{it}.swift", it % 20), text));
        let report = watcher.until(|it| it["files"] == FILES && it["errors"] == errors);
        assert_eq!(report["omitted_files"], errors.saturating_sub(50));
    }
    watcher.save("src/7/7.swift", "write(missing)");
    watcher.until(|it| it["errors"] == 1);
    watcher.save("src/7/7.swift", &program(7));
    assert_eq!(watcher.until(|it| it["errors"] == 0)["built"], 1);
}

#[test]
#[cfg(target_os = "linux")]
fn nothing_is_lost_when_events_overflow() {
    use rustix::process::Signal;

    let sandbox = Sandbox::new(&[("src/a.swift", &program(1)), ("src/b.swift", "")]);
    let (watcher, _) = Watcher::start(&sandbox, "src --out-dir out");
    let limit = fs::read_to_string("/proc/sys/fs/inotify/max_queued_events");
    let limit = limit.ok().and_then(|it| it.trim().parse().ok()).unwrap_or(16384).min(1 << 20);

    watcher.signal(Signal::STOP);
    // Two files in turn, since the system merges an event with an equal one before it.
    let noise = ["src/x", "src/y"].map(|it| fs::File::create(sandbox.path(it)).unwrap());
    (0..2 * limit).for_each(|it: usize| noise[it % 2].set_len(it as u64).unwrap());
    sandbox.write("src/a.swift", program(2));
    sandbox.write("src/new/c.swift", program(3));
    fs::remove_file(sandbox.path("src/b.swift")).unwrap();
    watcher.signal(Signal::CONT);

    watcher.until(|_| watcher.prints("out/a.code", 2) && watcher.prints("out/new/c.code", 3));
    assert_eq!(sandbox.read("out/b.code"), None);
    watcher.save("src/new/c.swift", &program(4));
    watcher.until_prints("out/new/c.code", 4);
}
