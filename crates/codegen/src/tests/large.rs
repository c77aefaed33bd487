//! Programs past the sizes at which the back end changes its methods.

use super::{compile, run};

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

/// `body` as the main body, and as a function's.
#[track_caller]
fn check(body: &str, expected: impl ToString) {
    let prelude = "func same(_ x: Int) -> Int { return x }\n";
    let body = format!("let one = readInt()!\n{body}\n");
    for source in [format!("{prelude}{body}"), format!("{prelude}func f() {{\n{body}}}\nf()")] {
        assert_eq!(run(&source, "1\n"), expected.to_string());
    }
}

#[test]
fn more_live_variables_than_are_tracked_or_share_registers() {
    let definitions = lines(300, |it| format!("var v{it} = one + {it}"));
    let updates = lines(300, |it| format!("if v{it} % 2 == 0 {{ v{it} += 1 }}"));
    let sum = (0..300).map(|it| format!("v{it}")).collect::<Vec<_>>().join(" + ");
    let expected: usize = (1..=300).map(|it| it | 1).sum();
    for between in ["", "same(0)", "for _ in 0..<2 { same(0) }"] {
        check(&format!("{definitions}{updates}{between}\nwrite({sum})"), expected);
        check(&format!("{definitions}{between}\nwrite({sum})"), 300 * 301 / 2);
    }
}

#[test]
fn long_chains() {
    check(&format!("write({})", vec!["same(one)"; 10_000].join(" + ")), 10_000);
    let arms = lines(10_000, |it| format!("if 9_000 * one == {it} {{ write({it}) }} else"));
    check(&format!("{arms} {{}}"), 9_000);
}

#[test]
fn many_arguments_in_another_order() {
    let list = |item: fn(usize) -> String| (0..60).map(item).collect::<Vec<_>>().join(", ");
    let (params, all) = (list(|it| format!("_ p{it}: Int")), list(|it| format!("p{it}, \" \"")));
    let (shuffled, args) = (list(|it| format!("p{}", it * 7 % 60)), list(|it| it.to_string()));
    let source = format!(
        "func show({params}) {{ write({all}) }}\nfunc pass({params}) {{ show({shuffled}) }}\npass({args})"
    );
    let expected: String = (0..60).map(|it| format!("{} ", it * 7 % 60)).collect();
    assert_eq!(run(&source, ""), expected);
}

#[test]
fn code_grows_with_accesses_plus_elements() {
    let size = |elements: usize, accesses: usize| {
        let ty = format!("[{elements} of Int]");
        let access = "a[i] += same(a)[i]; (a, b) = (b, a); for x in a { b[x] = x }";
        let source = format!(
            "func same(_ a: {ty}) -> {ty} {{ return a }}
             var a: {ty} = .init(repeating: 0), b = a
             let i = readInt()!
             {}",
            lines(accesses, |_| access.to_owned())
        );
        compile(&source, true).lines().count()
    };
    let growth = |elements| size(elements, 20) - size(elements, 10);
    assert!(growth(1024) < 2 * growth(32));
}

#[test]
fn arrays_that_are_never_alive_together_share_a_row() {
    let size = |wrap: &dyn Fn(usize, String) -> String, count| {
        let block = |it| {
            let (ty, index) = (format!("[{} of Int]", 1024 - it), "readInt()!");
            wrap(
                it,
                format!("var a: {ty} = .init(repeating: 1); a[{index}] = 2; keep(&a[{index}])"),
            )
        };
        let keep = "func keep(_ n: inout Int) { if n > 0 { n -= 1; keep(&n); write(n) } }\n";
        compile(&(keep.to_owned() + &lines(count, block)), true).len()
    };
    let in_blocks = |_, body| format!("do {{ {body} }}");
    let in_functions = |it, body| format!("func f{it}() {{ {body} }}\nf{it}()");
    assert!(size(&in_blocks, 30) < 2 * size(&in_blocks, 3));
    assert!(size(&in_functions, 30) < 2 * size(&in_functions, 3));
}

#[test]
fn code_grows_with_calls_plus_defaults() {
    let size = |count: usize| {
        let params: Vec<_> = (0..count).map(|it| format!("p{it}: Int = {it}")).collect();
        let calls = lines(count, |it| format!("f(); f(p{it}: 0)"));
        compile(&format!("func f({}) {{ write(p0) }}\n{calls}", params.join(", ")), true).len()
    };
    assert!(size(200) < 12 * size(20));
}

#[test]
fn the_largest_array() {
    let body = "
        var a: [64 of [64 of Int]] = .init(repeating: .init(repeating: one))
        for i in 0..<4096 { a[i / 64][i % 64] += i }
        var sum = 0
        for row in a { for x in row { sum += x } }
        write(sum)";
    check(body, 4096 * 4097 / 2);
}

#[test]
fn doubling_a_string_is_left_to_run_time() {
    let doublings = lines(60, |it| format!("let s{} = s{it} + s{it}", it + 1));
    let code = compile(&format!("let s0 = \"ab\"\n{doublings}write(s60)"), true);
    assert!(code.len() < 4000, "{code}");
}
