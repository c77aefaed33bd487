//! Every query that each kind of edit runs, in a file large enough for groups and durability.

use std::fmt::Write;

use expect_test::{Expect, expect};

use crate::session::Session;

const FUNCTIONS: usize = 260;

fn function(n: usize) -> String {
    let call = if n > 0 { format!("step{}(total)", n / 2) } else { "limit".to_owned() };
    format!(
        "// Step {n}.
func step{n}(_ value: Int) -> Int {{
    var total = value + {n}
    while total > 1000 {{
        write(total, total * 3, total * 5, total * 7, total * 11, total * 13, total * 17)
        write(total - 3, total - 5, total - 7, total - 11, total - 13, total - 17, total - 19)
        total = total / 2 - {call}
    }}
    return total
}}

"
    )
}

pub(crate) fn source() -> String {
    let mut text: String = (0..FUNCTIONS).map(function).collect();
    text += "func unused() {}\n\nvar limit = readInt() ?? 0\nvar sum = 0\n";
    (0..FUNCTIONS).for_each(|n| writeln!(text, "sum = step{n}(sum)").unwrap());
    text + "write(sum)\n"
}

/// Makes each edit in turn, and shows what the last one ran.
#[track_caller]
fn check(edits: &[&[(&str, &str)]], expect: Expect) {
    let mut session = Session::open(&source());
    let (errors, executed) = edits.iter().map(|it| session.edit(it)).last().unwrap();
    assert_eq!(errors, 0);
    expect.assert_eq(&session.list(&executed));
}

#[test]
fn a_body() {
    check(
        &[&[("value + 100", "value - 100")]],
        expect![[r#"
            tokens: step100
            parse: step100
            scopes: step100
            types: step100
            code: step100
            diagnostics
            group_code
            group_problems
            inlinable_form: step100
            outer_names: step100
            problems: step100
            program
        "#]],
    );
}

#[test]
fn the_same_body_again_and_again() {
    check(
        &[&[("+ 100", "+ 1001")], &[("+ 1001", "+ 10012")], &[("+ 10012", "+ 100123")]],
        expect![[r#"
            tokens: step100
            parse: step100
            scopes: step100
            types: step100
            code: step100
            diagnostics
            group_code
            group_problems
            inlinable_form: step100
            outer_names: step100
            problems: step100
            program
        "#]],
    );
}

#[test]
fn the_edit_that_lowers_a_durability() {
    check(
        &[&[("+ 100", "+ 1001")], &[("+ 1001", "+ 10012")]],
        expect![[r#"
            tokens: step100
            parse: step100
            scopes: step100
            types: step100
            code: step100 step200 step201
            diagnostics
            global_accesses
            global_users
            group_code: 2 times
            group_effects
            group_problems
            inlinable_form: step100
            outer_names: step100
            problems: step100
            program
        "#]],
    );
}

#[test]
fn a_comment_typed_in_a_body() {
    check(
        &[&[("+ 100", "+ 100 // A")], &[("// A", "// Ad")]],
        expect![[r#"
        tokens: step100
        parse: step100
        scopes: step100
        diagnostics
        group_problems
        problems: step100
    "#]],
    );
}

#[test]
fn a_body_that_gains_a_call() {
    check(
        &[&[("value + 100", "value + step7(100)")]],
        expect![[r#"
            tokens: step100
            parse: step100
            scopes: step100
            types: step100
            code: step100
            diagnostics
            global_accesses
            global_users
            group_code
            group_effects
            group_problems
            inlinable_form: step100
            outer_names: step100
            problems: (main) step100
            program
        "#]],
    );
}

#[test]
fn a_header() {
    check(
        &[&[("step100(_ value: Int)", "step100(_ value: Int )")]],
        expect![[r#"
        tokens: step100
        parse: step100
        scopes: step100
        diagnostics
        group_problems
        problems: step100
        signature: step100
    "#]],
    );
}

#[test]
fn a_signature() {
    check(
        &[&[("step100(_ value: Int)", "step100(_ value: Int, by n: Int = 1)")]],
        expect![[r#"
            tokens: step100
            parse: step100
            scopes: step100
            types: (main) step100 step200 step201
            code: (main) step100 step200 step201
            constants: (main) step100
            defaults: step100
            diagnostics
            global_accesses
            global_users
            globals
            group_code: 2 times
            group_effects
            group_problems: 2 times
            group_signatures
            index
            inlinable_form: step100
            outer_names: step100
            problems: (main) step100 step200 step201
            program
            signature: step100
        "#]],
    );
}

#[test]
fn the_comment_above_a_function() {
    check(
        &[&[("// Step 100.", "// Step 100,\n// at length.")]],
        expect![[r#"
        diagnostics
    "#]],
    );
}

#[test]
fn a_new_function() {
    check(
        &[&[("// Step 100.", "// New.\nfunc added() { write(limit) }\n\n// Step 100.")]],
        expect![[r#"
            tokens: added
            parse: added
            scopes: added
            types: added
            code: added
            constants: added
            diagnostics
            global_accesses
            global_users
            group_code
            group_effects
            group_problems
            group_signatures
            groups
            index
            outer_names: 86 times
            problems: added
            program
            signature: added
        "#]],
    );
}

#[test]
fn a_moved_function() {
    let moved = function(100);
    check(
        &[&[(&moved, ""), ("var sum", &format!("{moved}var sum"))]],
        expect![[r#"
        diagnostics
        groups
    "#]],
    );
}

#[test]
fn a_deleted_function() {
    check(
        &[&[("func unused() {}\n\n", "")]],
        expect![[r#"
            diagnostics
            global_accesses
            global_users
            group_code
            group_effects
            group_problems
            group_signatures
            groups
            index
            outer_names: 87 times
            program
        "#]],
    );
}

#[test]
fn a_statement_of_the_main_body() {
    check(
        &[&[("step100(sum)", "step100(sum + 1)")]],
        expect![[r#"
        tokens: (main)
        parse: (main)
        scopes: (main)
        types: (main)
        code: (main)
        clashes
        constants: (main)
        diagnostics
        global_constants
        globals
        outer_names: (main)
        problems: (main)
        program
    "#]],
    );
}
