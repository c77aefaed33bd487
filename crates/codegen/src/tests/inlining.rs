//! What is inlined, and what stays a call.

use expect_test::{Expect, expect};

use super::{open, run};

/// The calls that are left in each function.
#[track_caller]
fn check(source: &str, expect: Expect) {
    let (db, file) = open(source, true);
    let ir = crate::ir_text(&db, file);
    let name = |label: &str| label.split('$').next().unwrap().to_owned();
    let functions = ir.split("\n\n").map(|function| {
        let calls = function.split("call ").skip(1).map(name);
        let head = name(function.lines().next().unwrap().trim_start_matches("func "));
        format!("{head}({})", calls.collect::<Vec<_>>().join(" "))
    });
    expect.assert_eq(&functions.collect::<Vec<_>>().join(" "));
    run(source, "");
}

#[test]
fn small_functions_are_inlined_through_each_other() {
    let large = "write(n, n + 1, n + 2, n + 3); ".repeat(6);
    check(
        &format!(
            "func square(_ n: Int) -> Int {{ return n * n }}
             func fourth(_ n: Int) -> Int {{ return square(square(n)) }}
             func large(_ n: Int) {{ {large} }}
             func both(_ n: Int) {{ large(fourth(n)) }}"
        ),
        expect!["square() fourth() large() both(large) main()"],
    );
}

#[test]
fn the_main_body_inlines_only_in_loops() {
    check(
        "func once() { write(1) }; func often() { write(2) }
         once(); for _ in 0..<3 { often() }",
        expect!["once() often() main(once)"],
    );
}

#[test]
fn of_a_recursive_function_only_the_base_cases_are_inlined() {
    check(
        "func fib(_ n: Int) -> Int { return n < 2 ? n : fib(n - 1) + fib(n - 2) }
         func isEven(_ n: Int) -> Bool { return n == 0 || isOdd(n - 1) }
         func isOdd(_ n: Int) -> Bool { return n != 0 && isEven(n - 1) }
         for i in 0..<9 { write(fib(i), isEven(i)) }",
        expect!["fib(fib) fib(fib fib) isEven(isOdd) isOdd(isEven) main(fib isEven)"],
    );
}

#[test]
fn a_caller_grows_only_within_its_budget() {
    let calls = "step(&n); ".repeat(500);
    let source = format!(
        "func step(_ n: inout Int) {{ n = n * n + 1 }}\nfunc f(_ n: inout Int) {{ {calls} }}"
    );
    let (db, file) = open(&source, true);
    let left = crate::ir_text(&db, file).matches("call step").count();
    assert!((450..500).contains(&left), "{left}");
}

#[test]
fn an_inlined_function_reaches_its_argument_without_a_search() {
    let source = "
        struct Stack { var items: [20 of Int]; var size: Int }
        func push(_ s: inout Stack, _ x: Int) { s.items[s.size] = x; s.size += 1 }
        func isFull(_ s: Stack) -> Bool { if s.size < 20 { return false }; return true }
        var s = Stack(items: .init(repeating: 0), size: 0)
        while !isFull(s) { push(&s, 7) }";
    let (db, file) = open(source, true);
    let ir = crate::ir_text(&db, file);
    expect![[r#"
        main
            push 0
            push 0
            push 0
            push 0
            %0 = 2
        L0:
            push 0
            push 0
            push 0
            push 0
            push 0
            push 0
            push 0
            push 0
            %0 = add %0, -1
            if %0 != 0 goto L0
            push 0
            @s[0..<21] = pop
        L2:
            if @s[20] >= 20 goto L1
            %7 = @s[20]
            %9 = idiv %7, 20
            check %9 == 0 else IndexOutOfRange
            @s[%7] = 7
            @s[20] = add @s[20], 1
            goto L2
        L1:
            return
    "#]]
    .assert_eq(&ir[ir.find("main").unwrap()..]);
}

#[test]
fn the_attribute_overrules_the_optimiser() {
    let large = "write(n * n)\n".repeat(100);
    let source = format!(
        "@inline(always) func large(_ n: Int) {{ {large} }}
         @inline(never) func small(_ n: Int) {{ write(n) }}
         for i in 1...2 {{ small(i) }}
         large(3)"
    );
    let code = super::compile(&source, true);
    let calls: Vec<_> = code.lines().filter(|it| it.starts_with("CALL")).collect();
    assert_eq!(calls, ["CALL small$Int"]);
    assert_eq!(super::run(&source, ""), format!("12{}", "9".repeat(100)));
}
