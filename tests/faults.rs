//! Closed pipes, full disks, and inputs past the limits.

use std::{
    io::{self, Write},
    process::Stdio,
};

use expect_test::expect;

use crate::support::Sandbox;

/// Commands that print, and their statuses if they cannot.
const PRINTERS: [(&str, i32); 6] = [
    ("build endless.swift", 99),
    ("run endless.swift", 60),
    ("exec endless.code", 60),
    ("watch endless.swift --format json", 99),
    ("completions bash", 99),
    ("--help", 99),
];

fn print_to(stdout: impl Into<Stdio>, arguments: &str) -> (Option<i32>, String) {
    let sandbox = Sandbox::new(&[
        ("endless.swift", "while true { write(1) }"),
        ("endless.code", ".IFJcode23\nLABEL l\nWRITE int@1\nJUMP l"),
    ]);
    let output = sandbox.command(arguments).stdout(stdout).output().unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn a_closed_pipe_ends_quietly() {
    for (arguments, _) in PRINTERS {
        let (_, mut writer) = io::pipe().unwrap();
        // Another test's child may hold the reading end for a moment, as it starts.
        while writer.write_all(b"x").is_ok() {}
        assert_eq!(print_to(writer, arguments), (Some(0), String::new()), "{arguments}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_named() {
    for (arguments, status) in PRINTERS {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        let message = "error: cannot write `<stdout>`: No space left on device\n".to_owned();
        assert_eq!(print_to(full, arguments), (Some(status), message), "{arguments}");
    }
    Sandbox::new(&[("a.swift", "")]).run("build a.swift -o /dev/full").check(expect![[r#"
        status 99
        --- stderr
        error: cannot write `/dev/full`: No space left on device
    "#]]);
}

#[test]
#[cfg(unix)]
fn a_path_that_cannot_be_used_is_named() {
    let sandbox = Sandbox::new(&[("a.swift", ""), ("file", "")]);
    sandbox.run("build missing.swift").check(expect![[r#"
        status 99
        --- stderr
        error: cannot read `missing.swift`: No such file or directory
    "#]]);
    sandbox.run("run .").check(expect![[r#"
        status 99
        --- stderr
        error: cannot read `.`: Is a directory
    "#]]);
    sandbox.run("build a.swift --out-dir file/out").check(expect![[r#"
        status 99
        --- stderr
        error: cannot write `file/out/a.code`: Not a directory
    "#]]);
}

#[test]
#[cfg(unix)]
fn an_endless_source_is_refused() {
    Sandbox::new(&[]).run("check /dev/zero").check(expect![[r#"
        status 99
        --- stderr
        error[E9903]: `/dev/zero` is longer than 64 MiB, the limit for a source
    "#]]);
}

#[test]
fn deep_nesting_is_refused_on_every_thread() {
    let deep = format!("write({}1{})", "(".repeat(5000), ")".repeat(5000));
    let long = format!("let a = readInt() ?? 0\nlet b = a{}\nwrite(b)", " + a".repeat(9999));
    let sandbox = Sandbox::new(&[
        ("a.swift", &deep),
        ("b.swift", &long),
        ("c.swift", &long),
        ("d.swift", &deep),
    ]);
    assert_eq!(sandbox.run("build . --out-dir out").status, 99);
    assert_eq!(sandbox.pipe("2\n", "exec out/c.code").stdout, "20000");
}

#[test]
#[cfg(target_os = "linux")]
fn running_out_of_memory_is_a_refusal() {
    use crate::support::{BINARY, Output};

    let mut limited = std::process::Command::new("sh");
    limited.args(["-c", "ulimit -d 40000 && exec \"$0\"", BINARY]).env("RUST_BACKTRACE", "0");
    let output = Output::of(&mut limited, "write(1)\n".repeat(1 << 20).as_bytes());
    assert!(output.status == 99 && output.stderr.contains("memory"), "{output:?}");
}
