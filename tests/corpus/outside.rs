//! Other people's compilers and interpreters, played by shell scripts.

use std::{
    fs,
    os::unix::fs::symlink,
    process::{Command, Stdio},
    thread,
    time::{Duration, Instant},
};

use expect_test::expect;

use crate::support::{Output, Sandbox};

/// Starts a child that outlives it unless it is killed too, and notes the child's id.
const LEAVES_A_CHILD: &str = "sleep 600 & echo $! > child.new; mv child.new child.pid\n";

fn with_script(script: &str) -> Sandbox {
    Sandbox::new(&[("a.swift", "write(1)"), ("tool.sh", script)])
}

/// Runs `ifj23` with arguments that may be quoted.
fn run(corpus: &Sandbox, line: &str) -> Output {
    Output::of(corpus.command("").args(shlex::split(line).unwrap()), b"")
}

fn eventually(what: &str, holds: impl Fn() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < Duration::from_secs(60), "gave up waiting until {what}");
        thread::sleep(Duration::from_millis(10));
    }
}

fn assert_child_ends(corpus: &Sandbox) {
    let id = corpus.read("child.pid").unwrap();
    eventually("the child ends", || {
        let stat = fs::read_to_string(format!("/proc/{}/stat", id.trim())).unwrap_or_default();
        let probe = Command::new("sh").args(["-c", &format!("kill -0 {id}")]).output().unwrap();
        // In a container, nobody may be there to collect a zombie.
        !probe.status.success() || stat.contains(") Z ")
    });
}

#[test]
fn our_own_commands_can_stand_in_and_are_never_cached() {
    let corpus = Sandbox::new(&[
        ("echo.swift", "write(readInt())"),
        ("echo.in", "5\n"),
        ("echo.out", "5"),
        ("fails.swift", "write(chr(300))"),
        ("fails.rc", "58"),
        ("rejected.swift", "let = 1"),
        ("rejected.rc", "2"),
        ("undetected.swift", ""),
        ("undetected.rc", "2"),
    ]);
    symlink(env!("CARGO_BIN_EXE_ifj23"), corpus.path("my tool")).unwrap();
    let (compiler, interpreter) = ("--compiler './my tool'", "--interpreter '\"./my tool\" exec'");
    let both = run(&corpus, &format!("test . {compiler} {interpreter}"));
    both.check(expect![[r#"
        status 1
        --- stdout
        FAIL ./undetected.swift: expected status 2, but the run gave 0
            to find the cause: ifj23 reduce ./undetected.swift --compiler './my tool' --interpreter '"./my tool" exec'
        expected status  passed  failed
                      0       1       0
                      2       1       1
                     58       1       0
        layout: side by side
        1 output compared, 0 cases with no expectation
        3 passed, 1 failed
    "#]]);
    let alone = run(&corpus, &format!("test . {compiler}"));
    assert_eq!(alone.stdout, both.stdout.replace(&format!(" {interpreter}"), ""));
    assert!(run(&corpus, &format!("test . {interpreter}")).stdout.contains("3 passed, 1 failed"));
    assert!(!corpus.path(".cache").exists());
}

#[test]
fn no_shell_runs_the_command() {
    let corpus = with_script("echo \"$@\" >&2; exit 3");
    run(&corpus, "test a.swift --compiler 'sh tool.sh $HOME * ; > made'").check(expect![[r#"
        status 1
        --- stdout
        FAIL a.swift: expected status 0, but the compiler gave 3
            $HOME * ; > made
            note: no expectation was found for this case, so status 0 is assumed
            to find the cause: ifj23 reduce a.swift --compiler 'sh tool.sh $HOME * ; > made'
        expected status  passed  failed
                      0       0       1
        layout: side by side
        0 outputs compared, 1 case with no expectation
        0 passed, 1 failed
    "#]]);
    assert_eq!(corpus.read("made"), None);
}

#[test]
fn a_missing_command_stops_the_run() {
    run(&with_script(""), "test . --compiler ./missing").check(expect![[r#"
        status 99
        --- stderr
        error: cannot run `./missing`: No such file or directory
    "#]]);
}

#[test]
fn crashes_bad_code_and_floods_are_reported() {
    let first_lines = |script| {
        let text =
            run(&with_script(script), "test a.swift --compiler 'sh tool.sh' --output-limit 1M")
                .stdout;
        text.split("expected status  passed").next().unwrap().to_owned()
    };
    let scripts = [
        "printf 'oh \\033[2J no' >&2; kill -KILL $$",
        "echo .IFJcode23; echo NONSENSE",
        "echo .IFJcode23; echo JUMP nowhere",
        "yes",
    ];
    expect![[r#"
        FAIL a.swift: the compiler crashed: signal: 9 (SIGKILL)
            oh ␛[2J no
            to find the cause: ifj23 reduce a.swift --compiler 'sh tool.sh' --output-limit 1048576
        FAIL a.swift: expected status 0, but the run gave 51
            line 2 of the code: unknown instruction `NONSENSE`
            note: no expectation was found for this case, so status 0 is assumed
            to find the cause: ifj23 reduce a.swift --compiler 'sh tool.sh' --output-limit 1048576
        FAIL a.swift: expected status 0, but the run gave 52
            line 2 of the code: label `nowhere` does not exist
              2 | JUMP nowhere
            frames, latest change first:
              GF: empty
              LF: does not exist
              TF: does not exist
            data stack, top first: empty
            note: no expectation was found for this case, so status 0 is assumed
            to find the cause: ifj23 reduce a.swift --compiler 'sh tool.sh' --output-limit 1048576
        FAIL a.swift: the compiler wrote more than 1 MiB (--output-limit)
            to find the cause: ifj23 reduce a.swift --compiler 'sh tool.sh' --output-limit 1048576
    "#]]
    .assert_eq(&scripts.map(first_lines).concat());
}

#[test]
fn the_header_chooses_the_dialect_unless_a_year_is_given() {
    let code = ".IFJcode25\nDEFVAR GF@a\nISINT GF@a float@0x1p+0\nWRITE GF@a\n";
    let corpus = Sandbox::new(&[("a.wren", code), ("a.out", "true")]);
    for (year, status) in [("", 0), ("--year 25", 0), ("--year 24", 1), ("--year 26", 99)] {
        assert_eq!(corpus.run(&format!("test . --compiler cat {year}")).status, status, "{year}");
    }
    assert_eq!(corpus.run("test . --compiler cat --year 25 --interpreter cat").status, 99);
}

#[test]
fn a_failed_run_explains_itself() {
    let code = ".IFJcode23\nDEFVAR GF@a\nREAD GF@a string\nADD GF@a GF@a int@1\n";
    let corpus = Sandbox::new(&[("a.swift", code), ("a.in", "text\n"), ("a.out", "")]);
    corpus.run("test . --compiler cat --year 23").check(expect![[r#"
        status 1
        --- stdout
        FAIL ./a.swift: expected status 0, but the run gave 53
            line 4 of the code: `ADD` cannot take a string and an int
              4 | ADD GF@a GF@a int@1
            operands:
              GF@a = string@text
                written on line 3: READ GF@a string
            frames, latest change first:
              GF: a = string@text
              LF: does not exist
              TF: does not exist
            data stack, top first: empty
            ifj23 finds E0101: a character that is no part of the language
            to find the cause: ifj23 reduce ./a.swift --compiler cat --year 23
        expected status  passed  failed
                      0       0       1
        layout: side by side
        0 outputs compared, 0 cases with no expectation
        0 passed, 1 failed
    "#]]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_command_that_needs_too_much_memory_is_stopped() {
    let corpus = with_script("s=x; while [ ${#s} -lt 16000000 ]; do s=$s$s; done; sleep 600");
    run(&corpus, "test a.swift --interpreter 'sh tool.sh' --memory-limit 8M --time-limit 60")
        .check(expect![[r#"
            status 1
            --- stdout
            FAIL a.swift: the interpreter needed more than 8 MiB (--memory-limit)
                to find the cause: ifj23 reduce a.swift --interpreter 'sh tool.sh' --time-limit 60 --memory-limit 8388608
            layout: side by side
            0 outputs compared, 1 case with no expectation
            0 passed, 1 failed
        "#]]);
}

#[test]
fn a_hang_is_killed_with_its_children() {
    let corpus = with_script(&format!("{LEAVES_A_CHILD}wait"));
    run(&corpus, "test a.swift --interpreter 'sh tool.sh' --time-limit 2").check(expect![[r#"
        status 1
        --- stdout
        FAIL a.swift: the interpreter took more than 2 s (--time-limit)
            to find the cause: ifj23 reduce a.swift --interpreter 'sh tool.sh' --time-limit 2
        layout: side by side
        0 outputs compared, 1 case with no expectation
        0 passed, 1 failed
    "#]]);
    assert_child_ends(&corpus);
}

#[test]
fn a_command_that_ends_leaves_no_children() {
    let corpus = with_script(LEAVES_A_CHILD);
    assert_eq!(
        run(&corpus, "test a.swift --interpreter 'sh tool.sh'").tally(),
        "1 passed, 0 failed"
    );
    assert_child_ends(&corpus);
}

#[test]
fn an_interrupt_kills_the_commands() {
    for signal in ["INT", "TERM"] {
        let corpus = with_script(&format!("{LEAVES_A_CHILD}wait"));
        let mut command = corpus.command("test a.swift --time-limit 600 --compiler");
        let mut run = command.arg("sh tool.sh").stdout(Stdio::null()).spawn().unwrap();
        eventually("the command starts", || corpus.read("child.pid").is_some());
        Command::new("sh").args(["-c", &format!("kill -{signal} {}", run.id())]).status().unwrap();
        assert_eq!(run.wait().unwrap().code(), Some(130));
        assert_child_ends(&corpus);
    }
}
