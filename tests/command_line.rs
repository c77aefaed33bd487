//! Help, mistakes on the command line, and the commands that only print.

use expect_test::expect;

use crate::support::{Output, Sandbox};

#[test]
fn a_bad_command_line_is_never_a_syntax_error() {
    let sandbox = Sandbox::new(&[]);
    for (arguments, status) in [
        ("--nonsense", 99),
        ("nonsense", 99),
        ("check", 99),
        ("check --format xml a", 99),
        ("--extensions NONSENSE", 99),
        ("-O2", 99),
        ("-O0 check a", 99),
        ("build a -o b --out-dir c", 99),
        ("run a --memory-limit lots", 99),
        ("watch a --run --test", 99),
        ("watch missing", 99),
        ("explain E7777", 99),
        ("exec", 50),
        ("exec a b", 50),
        ("exec --nonsense a", 50),
        ("exec missing", 60),
    ] {
        let output = sandbox.run(arguments);
        assert_eq!((output.status, output.stdout.as_str()), (status, ""), "{arguments}");
        assert!(output.stderr.starts_with("error"), "{arguments}: {}", output.stderr);
    }
}

#[test]
fn help_completions_and_the_manual_go_to_standard_output() {
    let sandbox = Sandbox::new(&[]);
    for (arguments, text) in [
        ("--help", "ifj23 < program.swift"),
        ("--version", env!("CARGO_PKG_VERSION")),
        ("exec -h", "--silent"),
        ("completions bash", "--out-dir"),
        ("completions zsh", "--out-dir"),
        ("completions fish", "out-dir"),
        ("man", ".SH \"IFJ23 WATCH\""),
        ("man", r"\-\-out\-dir"),
        ("explain", "\nW0005 "),
    ] {
        let output = sandbox.run(arguments);
        assert_eq!((output.status, output.stderr.as_str()), (0, ""), "{arguments}");
        assert!(output.stdout.contains(text), "{arguments}");
    }
}

#[test]
fn explain_shows_a_wrong_and_a_right_example() {
    let sandbox = Sandbox::new(&[]);
    let output = sandbox.run("explain E0701");
    output.check(expect![[r#"
        status 0
        --- stdout
        E0701: operands of the wrong types

        An operator takes operands of one type. Only `==`, `!=` and the left side of `??` take optionals,
        and a variable is never converted between Int and Double.

        The exit status is 7.

        Wrong:

            let n = readInt()
            write(n + 1)

        Right:

            let n = readInt()
            write((n ?? 0) + 1)
    "#]]);
    assert_eq!(sandbox.run("explain 701"), output);
}

#[test]
fn the_log_names_each_query_with_its_item_and_time() {
    let sandbox = Sandbox::new(&[("a.swift", "func twice(_ n: Int) { write(n * 2) }\ntwice(1)\n")]);
    let run = |setting| Output::of(sandbox.command("run a.swift").env("IFJ23_LOG", setting), b"");
    let logged = run("1");
    assert_eq!((logged.status, &*logged.stdout), (0, "2"));
    for query in ["parse{item=twice}", "types{item=(main)}", "code{item=twice}", "diagnostics"] {
        let line = format!("{query}: close time.busy=");
        assert!(logged.stderr.contains(&line), "{query} in {}", logged.stderr);
    }
    assert_eq!(run("0").stderr, "");
}
