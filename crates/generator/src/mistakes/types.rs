//! Mistakes in calls, results and types: statuses 4, 6, 7 and 8.

use ifj23_syntax::Extension::*;

use super::{Form::*, Mistake, Place::*};
use crate::ast::Scalar;

pub(super) const CALLS: &[Mistake] = &[
    Mistake::new(
        4,
        "too-few-arguments",
        "an argument is missing",
        &[
            Call("$(function)(with: $(term T))"),
            Lines("$(procedure)()"),
            CallOf(Scalar::Int, "length()"),
            CallOf(Scalar::Double, "Int2Double()"),
        ],
    ),
    Mistake::new(
        4,
        "too-many-arguments",
        "there is an argument too many",
        &[
            Call("$(function)(with: $(term T), $(term U), $(term T))"),
            Lines("$(procedure)($(term T), $(term T))"),
            Lines("let $a = readInt($(term T))"),
            CallOf(Scalar::Int, "ord($(term String), $(term T))"),
        ],
    ),
    Mistake::new(
        4,
        "wrong-label",
        "the label is not that of the parameter",
        &[
            Call("$(function)(by: $(term T), $(term U))"),
            Lines("let $a = substring(from: $(term String), startingAt: 0, endingBefore: 1)"),
        ],
    ),
    Mistake::new(
        4,
        "missing-label",
        "the argument needs its label",
        &[
            Call("$(function)($(term T), $(term U))"),
            Lines("let $a = substring($(term String), startingAt: 0, endingBefore: 1)"),
        ],
    ),
    Mistake::new(
        4,
        "extra-label",
        "this parameter has no label",
        &[
            Lines("$(procedure)(with: $(term T))"),
            CallOf(Scalar::Int, "length(of: $(term String))"),
        ],
    ),
    Mistake::new(4, "label-in-write", "write takes no labels", &[Lines("write(with: $(term T))")])
        .like_swift(),
    Mistake::new(
        4,
        "argument-type",
        "the argument has the wrong type",
        &[
            Call("$(function)(with: $(term U), $(term U))"),
            Call("$(function)(with: $(term T), $(term T))"),
            Lines("$(procedure)($(term U))"),
            CallOf(Scalar::Int, "length($(term Int))"),
            CallOf(Scalar::String, "chr($(term String))"),
            CallOf(Scalar::Int, "Double2Int($(name Int))"),
        ],
    ),
    Mistake::new(
        4,
        "optional-argument",
        "the parameter is not optional",
        &[
            Lines("$(procedure)($(name T?))"),
            Lines("$(procedure)(nil)"),
            Call("$(function)(with: $(name T?), $(term U))"),
            CallOf(Scalar::Int, "length($(name String?))"),
        ],
    ),
    Mistake::new(
        4,
        "no-value-as-argument",
        "the inner call has no result",
        &[Lines("$(procedure)(write($(term T)))"), Lines("write($(procedure)($(term T)))")],
    )
    .needs(FunExp),
    Mistake::new(
        4,
        "no-overload-fits",
        "no function $f takes this argument",
        &[Lines("func $f(_ $a: $T) {}\nfunc $f(with $a: $U) {}\n$f($(term U))")],
    )
    .at(TopLevel)
    .needs(Overload),
    Mistake::new(
        4,
        "returned-type",
        "the result must be of type $T",
        &[
            Lines("if $(test) {\nreturn $(U) //!\n} else {}"),
            Lines("while $(test) {\nreturn $(U) + $(U) //!\n}"),
        ],
    )
    .at(InFunction),
    Mistake::new(
        4,
        "returned-optional",
        "the result is not optional",
        &[
            Lines("if $(test) {\nreturn nil //!\n} else {}"),
            Lines("if $(test) {} else {\nreturn $(name T?) //!\n}"),
        ],
    )
    .at(InFunction),
    Mistake::new(
        4,
        "returned-no-value",
        "this call has no result to return",
        &[Lines("if $(test) {\nreturn write($(term T)) //!\n} else {}")],
    )
    .at(InFunction)
    .needs(FunExp),
    Mistake::new(
        4,
        "missing-return",
        "the function ends without return",
        &[Lines("func $f() -> $T {}"), Lines("func $f(_ $a: $T) -> $T {\nwrite($a)\n}")],
    )
    .at(TopLevel),
    Mistake::new(
        4,
        "path-without-return",
        "a path reaches this brace without return",
        &[
            Lines("func $f(_ $a: $T) -> $T {\nif $a < $(T) {\nreturn $a\n} else {}\n}"),
            Lines("func $f(_ $a: $T) -> $T {\nwhile $a != $(T) {\nreturn $a\n}\n}"),
        ],
    )
    .at(TopLevel)
    .like_swift(),
];

pub(super) const RETURNS: &[Mistake] = &[
    Mistake::new(
        6,
        "return-without-value",
        "this function must return a value",
        &[Lines("if $(test) {\nreturn //!\n} else {}"), Lines("while $(test) {\nreturn //!\n}")],
    )
    .at(InFunction),
    Mistake::new(
        6,
        "return-with-value",
        "this function has no result",
        &[
            Lines("if $(test) {\nreturn $(T) //!\n} else {}"),
            Lines("if $(test) {} else {\nreturn $(T) + $(T) //!\n}"),
        ],
    )
    .at(InProcedure),
];

pub(super) const TYPES: &[Mistake] = &[
    Mistake::new(
        7,
        "mixed-operands",
        "the operands have different types",
        &[Value("$(T) + $(U)"), Value("$(U) + $(T)")],
    ),
    Mistake::new(
        7,
        "int-variable-with-double",
        "an Int variable never becomes a Double",
        &[
            ValueOf(Scalar::Double, "$(name Int) * $(Double)"),
            ValueOf(Scalar::Double, "$(Double) - $(name Int)"),
            ValueOf(Scalar::Double, "$(Double) / $(name Int)"),
        ],
    ),
    Mistake::new(
        7,
        "string-arithmetic",
        "this operator does not take Strings",
        &[
            ValueOf(Scalar::String, "$(T) - $(T)"),
            ValueOf(Scalar::String, "$(T) * $(T)"),
            ValueOf(Scalar::String, "$(T) / $(T)"),
        ],
    ),
    Mistake::new(
        7,
        "optional-operand",
        "an operand of this operator cannot be optional or nil",
        &[Value("$(name T?) + $(T)"), Value("$(T) + $(name T?)"), Value("$(T) + nil")],
    ),
    Mistake::new(
        7,
        "mixed-comparison",
        "the compared values have different types",
        &[
            Lines("if $(T) == $(U) { //!\n} else {}"),
            Lines("while $(T) < $(U) {}"),
            Lines("if $(U) >= $(T) { //!\n} else {}"),
        ],
    ),
    Mistake::new(
        7,
        "ordered-optional",
        "optionals have no order",
        &[
            Lines("if $(name T?) < $(T) { //!\n} else {}"),
            Lines("while $(name T?) >= $(name T?) {}"),
        ],
    ),
    Mistake::new(
        7,
        "initialiser-type",
        "the value is not of type $T",
        &[
            Lines("let $a: $T = $(U)"),
            Lines("var $a: $T? = $(U)"),
            Lines("let $a: Int = Int2Double($(term Int))"),
        ],
    ),
    Mistake::new(
        7,
        "assigned-type",
        "the value does not have the type of the variable",
        &[
            Lines("$(var T) = $(U)"),
            Lines("$(var T?) = $(U)"),
            Lines("$(var U) = $(function)(with: $(term T), $(term U))"),
        ],
    ),
    Mistake::new(
        7,
        "optional-assigned",
        "the variable is not optional",
        &[
            Lines("let $a: $T = nil"),
            Lines("$(var T) = nil"),
            Lines("$(var T) = $(name T?)"),
            Lines("let $a: Int = readInt()"),
        ],
    ),
    Mistake::new(
        7,
        "default-type",
        "the default is not of type $T",
        &[Value("($(name T?) ?? $(U))")],
    ),
    Mistake::new(
        7,
        "optional-default",
        "the default cannot be optional",
        &[Lines("let $a = $(name T?) ?? $(name T?)")],
    )
    .like_swift(),
    Mistake::new(
        7,
        "unwrapped-non-optional",
        "only an optional can be unwrapped",
        &[Value("$(name T)!")],
    )
    .like_swift(),
    Mistake::new(
        7,
        "condition-type",
        "a condition must be a Bool",
        &[Lines("if $(T) { //!\n} else {}"), Lines("while $(T) + $(T) {}")],
    ),
    Mistake::new(
        7,
        "no-value",
        "this call has no result",
        &[Lines("let $a: $T = $(procedure)($(term T))"), Lines("$(var T) = write($(term T))")],
    )
    .like_swift(),
    Mistake::new(
        7,
        "logical-operand",
        "this operator takes only Bools",
        &[
            Lines("if $(T) && $(test) {}"),
            Lines("while $(test) || $(T) {}"),
            Lines("let $a = !$(T)"),
        ],
    )
    .needs(BoolThen),
    Mistake::new(
        7,
        "bool-operand",
        "this operator does not take Bools",
        &[Lines("let $a = $(Bool) + $(Bool)"), Lines("if $(Bool) < $(Bool) {}")],
    )
    .needs(BoolThen),
    Mistake::new(
        7,
        "range-bound",
        "the bounds of a range must be Ints",
        &[Lines("for $a in 0..<$(name Double) {}"), Lines("for _ in $(String)...3 {}")],
    )
    .needs(Cycles),
    Mistake::new(
        7,
        "stored-comparison",
        "this needs the extension BOOLTHEN",
        &[Lines("let $a = $(T) < $(T)")],
    )
    .unless(BoolThen),
];

pub(super) const INFERENCE: &[Mistake] = &[Mistake::new(
    8,
    "type-from-nil",
    "nil does not tell the type of $a",
    &[Lines("let $a = nil"), Lines("var $a = nil")],
)];
