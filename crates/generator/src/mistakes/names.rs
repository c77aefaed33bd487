//! Mistakes in defining, reading and assigning names: statuses 3, 5 and 9.

use ifj23_syntax::Extension::*;

use super::{Form::*, Mistake, Place::*};
use crate::ast::Scalar;

pub(super) const DEFINITIONS: &[Mistake] = &[
    Mistake::new(3, "undefined-function", "there is no function $f", &[Call("$f()"), Call("$f($(term T))"), Call("$f(with: $(term T), $(term U))")]),
    Mistake::new(3, "variable-defined-twice", "this block already has $a", &[Lines("let $a = $(T)\nlet $a = $(T)"), Lines("var $a: $T?\nwrite($a)\nvar $a = $(U)"), Lines("var $a = $(T)\nlet $a: $U = $(U)")]),
    Mistake::new(3, "function-defined-twice", "there already is such a function $f", &[Lines("func $f() {}\nfunc $f() {}"), Lines("func $f(_ $a: $T) -> $T {\nreturn $a\n}\nfunc $f(_ $b: $T) -> $T { //!\nreturn $b\n}")]).at(TopLevel),
    Mistake::new(3, "built-in-defined-again", "this function is built in", &[Lines("func length(_ $a: String) -> Int { //!\nreturn 0\n}"), Lines("func readInt() -> Int? { //!\nreturn nil\n}")]).at(TopLevel),
    Mistake::new(3, "write-defined-again", "write cannot be defined again", &[Lines("func write(_ $a: $T) {}")]).at(TopLevel).like_swift(),
    Mistake::new(3, "variable-called", "$a is a variable, not a function", &[Lines("let $a = $(T)\n$a()"), Lines("var $a = $(T)\nlet $b = $a($(term U))")]).like_swift(),
    Mistake::new(3, "ambiguous-call", "both functions fit this call equally well", &[Lines("func $f(_ $a: $T?) {}\nfunc $f(_ $a: $U?) {}\n$f(nil)"), Lines("func $f() -> $T {\nreturn $(T)\n}\nfunc $f() -> $U {\nreturn $(U)\n}\nlet $a = $f()")]).at(TopLevel).needs(Overload),
    Mistake::new(3, "overload-is-off", "this needs the extension OVERLOAD", &[Lines("func $f(_ $a: $T) {}\nfunc $f(_ $a: $U) {}")]).at(TopLevel).unless(Overload),
];

pub(super) const VARIABLES: &[Mistake] = &[
    Mistake::new(
        5,
        "undefined-variable",
        "there is no variable $a",
        &[
            Value("$a"),
            Value("$(T) + $a"),
            Lines("write($(term T), $a)"),
            Lines("$(procedure)($a)"),
            Lines("if let $a { //!\n} else {}"),
        ],
    ),
    Mistake::new(
        5,
        "assignment-to-undefined",
        "there is no variable $a",
        &[Lines("$a = $(T)"), Lines("$a = readInt()")],
    ),
    Mistake::new(
        5,
        "variable-out-of-scope",
        "$a ended with its block",
        &[
            Lines("if $(test) {\nlet $a = $(T)\n} else {}\nwrite($a)"),
            Lines("while $(test) {\nvar $a = $(T)\n}\n$a = $(T)"),
            Lines("if $(test) {\nlet $a = $(T)\n} else {\nlet $b = $a //!\n}"),
        ],
    ),
    Mistake::new(
        5,
        "local-of-another-function",
        "$a belongs to the function above",
        &[
            Lines("func $f(_ $a: $T) {}\nwrite($a)"),
            Lines("func $f() {\nlet $a = $(T)\n}\n$f()\nlet $b = $a"),
        ],
    )
    .at(TopLevel),
    Mistake::new(
        5,
        "label-read",
        "a label is no variable",
        &[Lines("func $f($a $b: $T) {\nwrite($a) //!\n}")],
    )
    .at(TopLevel),
    Mistake::new(
        5,
        "use-before-definition",
        "$a is not defined yet",
        &[Lines("write($a) //!\nlet $a = $(T)"), Lines("let $a: $T = $a + $(T)")],
    ),
    Mistake::new(5, "function-read", "a function is no variable", &[Value("$(function)")])
        .like_swift(),
    Mistake::new(
        5,
        "uninitialised-variable",
        "$a has no value yet",
        &[
            Lines("var $a: $T\nwrite($a)"),
            Lines("let $a: $T\nlet $b = $a + $(T)"),
            Lines("var $a: $T\n$a = $a + $(T)"),
            Lines("var $a: $T\nif $a < $(T) { //!\n} else {}"),
        ],
    ),
    Mistake::new(
        5,
        "uninitialised-on-a-path",
        "$a has no value on some path",
        &[
            Lines("var $a: $T\nif $(test) {\n$a = $(T)\n} else {}\nwrite($a)"),
            Lines("var $a: $T\nwhile $(test) {\n$a = $(T)\n}\nlet $b = $a"),
        ],
    )
    .like_swift(),
    Mistake::new(
        5,
        "uninitialised-by-jump",
        "a jump skips the assignment of $b",
        &[Lines("var $b: $T\nif $(test) {\ngoto $a\n} else {}\n$b = $(T)\n$a: write($b)")],
    )
    .needs(Classic),
    Mistake::new(
        5,
        "counter-out-of-scope",
        "$a ended with its loop",
        &[Lines("for $a in 0..<3 {}\nwrite($a)")],
    )
    .needs(Cycles),
    Mistake::new(
        5,
        "undefined-in-interpolation",
        "there is no variable $a",
        &[ValueOf(Scalar::String, r#""a\($a)""#)],
    )
    .needs(Interpolation),
];

pub(super) const OTHERS: &[Mistake] = &[
    Mistake::new(
        9,
        "constant-assigned",
        "a let cannot change",
        &[
            Lines("$(let T) = $(T)"),
            Lines("let $a = $(T)\nif $(test) {\n$a = $(T) //!\n} else {}"),
            Lines("let $a: $T\n$a = $(T)\n$a = $(T)"),
        ],
    ),
    Mistake::new(
        9,
        "constant-assigned-on-a-path",
        "$a may already hold a value",
        &[
            Lines("let $a: $T\nif $(test) {\n$a = $(T)\n} else {}\n$a = $(T)"),
            Lines("let $a: $T\nwhile $(test) {\n$a = $(T) //!\n}"),
        ],
    )
    .like_swift(),
    Mistake::new(
        9,
        "parameter-assigned",
        "a parameter cannot change",
        &[
            Lines("func $f(_ $a: $T) {\n$a = $(T) //!\n}"),
            Lines("func $f(with $a: $T) -> $T {\n$a = $a + $(T) //!\nreturn $a\n}"),
        ],
    )
    .at(TopLevel),
    Mistake::new(
        9,
        "unwrapped-copy-assigned",
        "the copy that if let makes cannot change",
        &[Lines("let $a: $T? = $(T)\nif let $a {\n$a = $(T) //!\n} else {}")],
    ),
    Mistake::new(
        9,
        "label-equals-name",
        "the label and the name of a parameter must differ",
        &[Lines("func $f($a $a: $T) {}"), Lines("func $f(_ $a: $T, $b $b: $U) {}")],
    )
    .at(TopLevel),
    Mistake::new(
        9,
        "parameter-twice",
        "two parameters have one name",
        &[Lines("func $f(_ $a: $T, with $a: $U) {}")],
    )
    .at(TopLevel)
    .like_swift(),
    Mistake::new(
        9,
        "if-let-on-non-optional",
        "if let needs an optional",
        &[Lines("let $a = $(T)\nif let $a { //!\n} else {}")],
    )
    .like_swift(),
    Mistake::new(
        9,
        "counter-assigned",
        "the counter of a loop cannot change",
        &[Lines("for $a in 0..<3 {\n$a = $(Int) //!\n}")],
    )
    .needs(Cycles),
    Mistake::new(
        9,
        "jump-outside-loop",
        "there is no loop around this",
        &[
            Lines("if $(test) {\nbreak //!\n} else {}"),
            Lines("if $(test) {} else {\ncontinue //!\n}"),
        ],
    )
    .at(OutsideLoops)
    .needs(Cycles),
    Mistake::new(
        9,
        "missing-goto-label",
        "there is no label $a",
        &[Lines("if $(test) {\ngoto $a //!\n} else {}")],
    )
    .needs(Classic),
    Mistake::new(
        9,
        "jump-into-block",
        "$a is inside another block",
        &[Lines("if $(test) {\ngoto $a //!\n} else {\n$a: write($(term T))\n}")],
    )
    .needs(Classic),
    Mistake::new(
        9,
        "jump-over-definition",
        "this skips the definition of $b",
        &[Lines("if $(test) {\ngoto $a //!\n} else {}\nlet $b = $(T)\n$a: write($(term T))")],
    )
    .needs(Classic),
];
