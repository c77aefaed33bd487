//! Snapshots of whole programs.

use expect_test::{Expect, expect};

use super::compile;

#[track_caller]
fn check(source: &str, expect: Expect) {
    expect.assert_eq(&compile(source, true));
}

const SUM_OF_SQUARES: &str = "
    func square(_ x: Int) -> Int { return x * x }
    func sum(upTo n: Int) -> Int {
        var total = 0
        for i in 1...n { total += square(i) }
        return total
    }
    write(sum(upTo: 3))";

#[test]
fn without_the_optimiser_variables_keep_their_names() {
    expect![[r#"
        .IFJcode23
        DEFVAR GF@%t
        DEFVAR GF@%0

        DEFVAR GF@$0
        MOVE GF@%0 int@3
        CALL sum$upTo&Int-Int
        MOVE GF@$0 GF@%0
        WRITE GF@$0
        EXIT int@0

        LABEL sum$upTo&Int-Int
        CREATEFRAME
        PUSHFRAME
        DEFVAR LF@n$0
        DEFVAR LF@total$1
        DEFVAR LF@i$2
        DEFVAR LF@$3
        DEFVAR LF@$4
        DEFVAR LF@$5
        MOVE LF@n$0 GF@%0
        MOVE LF@total$1 int@0
        MOVE LF@i$2 int@1
        MOVE LF@$3 LF@n$0
        GT GF@%t LF@i$2 LF@$3
        JUMPIFEQ sum$upTo&Int-Int%0 GF@%t bool@true
        ADD LF@$4 LF@$3 int@1
        LABEL sum$upTo&Int-Int%1
        MOVE GF@%0 LF@i$2
        CALL square$Int-Int
        MOVE LF@$5 GF@%0
        ADD LF@total$1 LF@total$1 LF@$5
        ADD LF@i$2 LF@i$2 int@1
        JUMPIFNEQ sum$upTo&Int-Int%1 LF@i$2 LF@$4
        LABEL sum$upTo&Int-Int%0
        MOVE GF@%0 LF@total$1
        POPFRAME
        RETURN

        LABEL square$Int-Int
        CREATEFRAME
        PUSHFRAME
        DEFVAR LF@x$0
        DEFVAR LF@$1
        MOVE LF@x$0 GF@%0
        MUL LF@$1 LF@x$0 LF@x$0
        MOVE GF@%0 LF@$1
        POPFRAME
        RETURN
    "#]]
    .assert_eq(&compile(SUM_OF_SQUARES, false));
}

#[test]
fn a_leaf_has_no_frame_and_a_loop_with_calls_has_one() {
    check(
        SUM_OF_SQUARES,
        expect![[r#"
            .IFJcode23
            DEFVAR GF@%t
            DEFVAR GF@%0
            DEFVAR GF@%1
            DEFVAR GF@%2
            DEFVAR GF@%3

            MOVE GF@%0 int@3
            CALL sum$upTo&Int-Int
            WRITE GF@%0
            EXIT int@0

            LABEL sum$upTo&Int-Int
            MOVE GF@%1 int@0
            MOVE GF@%2 int@1
            GT GF@%t int@1 GF@%0
            JUMPIFEQ sum$upTo&Int-Int%0 GF@%t bool@true
            ADD GF@%0 GF@%0 int@1
            LABEL sum$upTo&Int-Int%1
            MUL GF@%3 GF@%2 GF@%2
            ADD GF@%1 GF@%1 GF@%3
            ADD GF@%2 GF@%2 int@1
            JUMPIFNEQ sum$upTo&Int-Int%1 GF@%2 GF@%0
            LABEL sum$upTo&Int-Int%0
            MOVE GF@%0 GF@%1
            RETURN
        "#]],
    );
}

#[test]
fn recursion_saves_on_the_stack_only_where_it_calls() {
    check(
        "func ways(_ n: Int) -> Int { return n < 3 ? 1 : ways(n - 1) + ways(n - 3) }
         write(ways(9))",
        expect![[r#"
            .IFJcode23
            DEFVAR GF@%t
            DEFVAR GF@%0
            DEFVAR GF@%1

            MOVE GF@%0 int@9
            CALL ways$Int-Int
            WRITE GF@%0
            EXIT int@0

            LABEL ways$Int-Int
            LT GF@%t GF@%0 int@3
            JUMPIFEQ ways$Int-Int%4 GF@%t bool@false
            MOVE GF@%0 int@1
            RETURN
            LABEL ways$Int-Int%4
            JUMP ways$Int-Int%rest

            LABEL ways$Int-Int%rest
            SUB GF@%1 GF@%0 int@1
            LT GF@%t GF@%1 int@3
            JUMPIFEQ ways$Int-Int%rest%5 GF@%t bool@false
            MOVE GF@%1 int@1
            JUMP ways$Int-Int%rest%6
            LABEL ways$Int-Int%rest%5
            PUSHS GF@%0
            MOVE GF@%0 GF@%1
            CALL ways$Int-Int%rest
            MOVE GF@%1 GF@%0
            POPS GF@%0
            LABEL ways$Int-Int%rest%6
            SUB GF@%0 GF@%0 int@3
            LT GF@%t GF@%0 int@3
            JUMPIFEQ ways$Int-Int%rest%9 GF@%t bool@false
            ADD GF@%0 GF@%1 int@1
            RETURN
            LABEL ways$Int-Int%rest%9
            PUSHS GF@%1
            CALL ways$Int-Int%rest
            POPS GF@%1
            ADD GF@%0 GF@%1 GF@%0
            RETURN
        "#]],
    );
}

#[test]
fn arguments_that_swap_registers() {
    check(
        "func less(_ a: Int, _ b: Int) -> Bool { return a < b }
         func greater(_ a: Int, _ b: Int) -> Bool { return less(b, a) }
         write(greater(1, 2))",
        expect![[r#"
            .IFJcode23
            DEFVAR GF@%t
            DEFVAR GF@%0
            DEFVAR GF@%1

            MOVE GF@%0 int@1
            MOVE GF@%1 int@2
            CALL greater$Int$Int-Bool
            WRITE GF@%0
            EXIT int@0

            LABEL greater$Int$Int-Bool
            LT GF@%0 GF@%1 GF@%0
            RETURN
        "#]],
    );
}

#[test]
fn only_what_is_reachable_is_linked() {
    check(
        "func unused() { write(\"\\(1.5)\") }
         func dead() { unused() }
         let verbose = false
         func used() { if verbose { dead() }; write(readInt()!, \"a #\\\\\\n\") }
         used()",
        expect![[r#"
            .IFJcode23
            DEFVAR GF@%t
            DEFVAR GF@%0

            CALL used$
            EXIT int@0

            LABEL used$
            READ GF@%0 int
            JUMPIFEQ used$%2 GF@%0 nil@nil
            WRITE GF@%0
            WRITE string@a\032\035\092\010
            RETURN
            LABEL used$%2
            CALL %nil_unwrapped

            # Fails with status 53.
            LABEL %nil_unwrapped
            MOVE GF@%t nil@nil
            ADD GF@%t GF@%t GF@%t
        "#]],
    );
}

#[test]
fn a_small_structure_is_so_many_variables() {
    check(
        "struct Pair { var a: Int; var b: Int = 2 }
         func flip(_ p: inout Pair) { p = Pair(a: p.b, b: p.a) }
         var p = Pair(a: 1)
         flip(&p)
         write(p.a)",
        expect![[r#"
            .IFJcode23
            DEFVAR GF@%t
            DEFVAR GF@%0
            DEFVAR GF@%1
            DEFVAR GF@%2

            MOVE GF@%0 int@1
            MOVE GF@%1 int@2
            CALL flip$!Pair
            WRITE GF@%0
            EXIT int@0

            LABEL flip$!Pair
            MOVE GF@%2 GF@%0
            MOVE GF@%0 GF@%1
            MOVE GF@%1 GF@%2
            RETURN
        "#]],
    );
}

#[test]
fn an_array_is_searched_by_one_subroutine() {
    check(
        "let a = [10, 20, 30], i = readInt() ?? 0; write(a[0], a[i], a[i + 1])",
        expect![[r#"
            .IFJcode23
            DEFVAR GF@%t
            DEFVAR GF@%0
            DEFVAR GF@%1
            DEFVAR GF@%a
            DEFVAR GF@%b
            DEFVAR GF@%c
            DEFVAR GF@%d
            DEFVAR GF@a$r0&0
            DEFVAR GF@a$r0&1
            DEFVAR GF@a$r0&2

            MOVE GF@a$r0&0 int@10
            MOVE GF@a$r0&1 int@20
            MOVE GF@a$r0&2 int@30
            READ GF@%0 int
            JUMPIFEQ main%0 GF@%0 nil@nil
            LABEL main%1
            IDIV GF@%1 GF@%0 int@3
            JUMPIFNEQ main%2 GF@%1 int@0
            MOVE GF@%a GF@%0
            CALL %load$a$r0
            MOVE GF@%1 GF@%a
            ADD GF@%a GF@%0 int@1
            IDIV GF@%0 GF@%a int@3
            JUMPIFNEQ main%4 GF@%0 int@0
            CALL %load$a$r0
            WRITE GF@a$r0&0
            WRITE GF@%1
            WRITE GF@%a
            EXIT int@0
            LABEL main%0
            MOVE GF@%0 int@0
            JUMP main%1
            LABEL main%2
            CALL %index_out_of_range
            LABEL main%4
            CALL %index_out_of_range

            # Fails with status 58.
            LABEL %index_out_of_range
            GETCHAR GF@%t string@ int@0

            LABEL %load$a$r0
            JUMPIFEQ %load$a$r0%0 GF@%a int@0
            JUMPIFEQ %load$a$r0%1 GF@%a int@1
            MOVE GF@%a GF@a$r0&2
            RETURN
            LABEL %load$a$r0%0
            MOVE GF@%a GF@a$r0&0
            RETURN
            LABEL %load$a$r0%1
            MOVE GF@%a GF@a$r0&1
            RETURN
        "#]],
    );
}

#[test]
fn labels_spell_signatures_and_stay_short() {
    let long = "_ a: Double?, ".repeat(20).replace(" a:", " _:");
    let source = format!(
        "func f() {{}}
         func f(_ a: Int?) -> Bool {{ return true }}
         func f(of a: inout [2 of [1 of String]]) {{}}
         func f({long} last: Int) {{}}
         var a = [[\"\"], [\"\"]]
         f(); f(1); f(of: &a); f({} last: 1)",
        "nil, ".repeat(20)
    );
    let code = compile(&source, true);
    let labels: Vec<_> = code.lines().filter(|it| it.starts_with("LABEL f")).collect();
    expect![[r#"
        LABEL f$
        LABEL f$Int?-Bool
        LABEL f$of&!2*1*String
        LABEL f$Double?$Double?$Double?$Double?$Double?$Double?$$$3d1d848b3fca1a6c"#]]
    .assert_eq(&labels.join("\n"));
}
