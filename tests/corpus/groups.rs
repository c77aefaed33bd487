//! From many failures of an outside compiler to its few faults.

use expect_test::expect;

use super::programs::{TYPE_ERROR, UNDEFINED};
use crate::support::{BINARY, Output, Sandbox};

/// A compiler with two faults: it adds for `-`, and accepts any program that ours rejects.
fn faulty() -> Sandbox {
    let script = format!("sed 's/ - / + /g' | '{BINARY}' 2> /dev/null || echo .IFJcode23");
    Sandbox::new(&[
        ("cc.sh", &script),
        ("t/long.swift", "let total = 9\nwrite(\"sum\", total - 4)"),
        ("t/long.out", "sum5"),
        ("t/name.swift", UNDEFINED),
        ("t/name.rc", "5"),
        ("t/right.swift", "write(1)"),
        ("t/right.out", "1"),
        ("t/short one.swift", "write(3 - 2)"),
        ("t/short one.out", "1"),
        ("t/type.swift", TYPE_ERROR),
        ("t/type.rc", "7"),
    ])
}

fn test(suite: &Sandbox, options: &str) -> Output {
    Output::of(suite.command(&format!("test t {options} --compiler")).arg("sh cc.sh"), b"")
}

#[test]
fn each_group_shows_its_smallest_case_and_how_to_reduce_it() {
    let suite = faulty();
    test(&suite, "--time-limit 30").check(expect![[r#"
        status 1
        --- stdout
        FAIL t/short one.swift: the output differs
            --- expected
            +++ actual
            @@ line 1 @@
            -1
            \ no line end
            +5
            \ no line end
            and 1 more case like it: t/long.swift
            to find the cause: ifj23 reduce 't/short one.swift' --compiler 'sh cc.sh' --time-limit 30
        FAIL t/name.swift: expected status 5, but the run gave 0
            ifj23 finds E0501: an undefined variable
            to find the cause: ifj23 reduce t/name.swift --compiler 'sh cc.sh' --time-limit 30
        FAIL t/type.swift: expected status 7, but the run gave 0
            ifj23 finds E0702: a value of the wrong type for a variable
            to find the cause: ifj23 reduce t/type.swift --compiler 'sh cc.sh' --time-limit 30
        4 failures in 3 groups; --all-failures shows each
        expected status  passed  failed
                      0       1       2
                      5       0       1
                      7       0       1
        layout: side by side
        3 outputs compared, 0 cases with no expectation
        1 passed, 4 failed
    "#]]);
    assert_eq!(test(&suite, "--all-failures").stdout.matches("FAIL").count(), 4);
    assert_eq!(test(&suite, "--format json").stdout.matches(r#""result":"failed""#).count(), 4);
}

#[test]
fn reducing_merges_the_failures_of_one_fault() {
    let report = test(&faulty(), "--reduce --filter o").stdout;
    let faults = &report[report.find("FAULT").unwrap()..report.find("expected status  ").unwrap()];
    expect![[r#"
        FAULT 1 of 1, from t/short one.swift, t/long.swift
            | write(0 - 1)
            expected: status 0, and the output "-1"
            actual:   the output differs
                --- expected
                +++ actual
                @@ line 1 @@
                --1
                \ no line end
                +1
                \ no line end
    "#]]
    .assert_eq(faults);
}

#[test]
fn fail_fast_stops_at_the_first_failure() {
    let output = test(&faulty(), "--fail-fast");
    assert!(output.stdout.ends_with("4 cases not run\n0 passed, 1 failed\n"), "{output:?}");
    assert_eq!(output.status, 1);
}

#[test]
fn differential_testing_needs_no_expectations() {
    let suite = faulty();
    for name in ["long.out", "name.rc", "short one.out", "type.rc"] {
        std::fs::remove_file(suite.path("t").join(name)).unwrap();
    }
    suite.write("t/right.out", "out of date");
    assert_eq!(test(&suite, "").tally(), "4 passed, 1 failed");
    let output = test(&suite, "--differential");
    assert!(
        output
            .stdout
            .ends_with("3 outputs compared, 0 cases with no expectation\n1 passed, 4 failed\n")
    );
    assert_eq!(suite.run("test t --differential").status, 99);
}

#[test]
fn other_years_are_cases_for_an_outside_compiler() {
    let suite = Sandbox::new(&[
        ("cc.sh", "exit $(cat)"),
        ("t/a.zig", "3"),
        ("t/a.rc", "3"),
        ("t/b.wren", "2"),
        ("t/b.ret", "4"),
        ("t/older/c.txt", "1"),
        ("t/older/c.exit", "1"),
    ]);
    let output = test(&suite, "");
    assert_eq!(output.tally(), "2 passed, 1 failed");
    assert!(!output.stdout.contains("reduce"));
}
