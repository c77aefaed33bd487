//! Malformed tokens and syntax errors: statuses 1 and 2.

use ifj23_syntax::Extension::*;

use super::{Form::*, Mistake, Place::*};
use crate::ast::Scalar;

pub(super) const TOKENS: &[Mistake] = &[
    Mistake::new(
        1,
        "unknown-character",
        "this character is in no token",
        &[
            Value("$(T) # $(T)"),
            Value("$(T) ` $(T)"),
            Value(r"$(T) \ $(T)"),
            Lines("let $a# = $(T)"),
        ],
    ),
    Mistake::new(
        1,
        "unknown-operator",
        "the language has no such operator",
        &[
            ValueOf(Scalar::Int, "$(T) % $(T)"),
            ValueOf(Scalar::Int, "$(T) | $(T)"),
            ValueOf(Scalar::Int, "$(T) ^ $(T)"),
        ],
    )
    .unless(Operators),
    Mistake::new(1, "lone-question-mark", "a lone ? is no token", &[Value("$(name T?) ? $(T)")])
        .unless(Operators)
        .like_swift(),
    Mistake::new(
        1,
        "semicolon",
        "the language has no semicolon",
        &[Lines("let $a = $(T);"), Lines("write($(term T));")],
    )
    .unless(Statements)
    .like_swift(),
    Mistake::new(
        1,
        "missing-fraction",
        "a digit must follow the point",
        &[ValueOf(Scalar::Double, "1."), ValueOf(Scalar::Double, "25.e3")],
    ),
    Mistake::new(
        1,
        "missing-exponent",
        "the exponent has no digit",
        &[
            ValueOf(Scalar::Double, "1e"),
            ValueOf(Scalar::Double, "2.5E+"),
            ValueOf(Scalar::Double, "3e-"),
        ],
    ),
    Mistake::new(
        1,
        "missing-whole-part",
        "a digit must come before the point",
        &[ValueOf(Scalar::Double, ".5")],
    )
    .like_swift(),
    Mistake::new(
        1,
        "two-points",
        "a number has one point at most",
        &[ValueOf(Scalar::Double, "1.2.3")],
    )
    .like_swift(),
    Mistake::new(
        1,
        "number-out-of-range",
        "the number is too large for its type",
        &[ValueOf(Scalar::Int, "92233720368547758080"), ValueOf(Scalar::Double, "1e999")],
    )
    .like_swift(),
    Mistake::new(
        1,
        "unclosed-string",
        "the string does not end on its line",
        &[
            Lines(r#"let $a = "open"#),
            Lines(r#"write("open)"#),
            Lines(r#"$(var String) = "open\""#),
        ],
    ),
    Mistake::new(
        1,
        "unknown-escape",
        "the string has an unknown escape",
        &[
            ValueOf(Scalar::String, r#""a\qb""#),
            ValueOf(Scalar::String, r#""\x41""#),
            ValueOf(Scalar::String, r#""\ ""#),
        ],
    ),
    Mistake::new(
        1,
        "malformed-unicode-escape",
        "this escape takes 1 to 8 hexadecimal digits in braces",
        &[
            ValueOf(Scalar::String, r#""\u{}""#),
            ValueOf(Scalar::String, r#""\u{4G}""#),
            ValueOf(Scalar::String, r#""\u41""#),
            ValueOf(Scalar::String, r#""\u{41""#),
            ValueOf(Scalar::String, r#""\u{000000041}""#),
        ],
    ),
    Mistake::new(
        1,
        "control-character",
        "the string holds a raw character below 32",
        &[ValueOf(Scalar::String, "\"a\x01b\""), ValueOf(Scalar::String, "\"a\tb\"")],
    ),
    Mistake::new(
        1,
        "unclosed-comment",
        "the comment never ends",
        &[Lines("/* open"), Lines("/* outer /* inner */ still open")],
    ),
    Mistake::new(
        1,
        "text-after-opening-quotes",
        "a multi-line string starts on the next line",
        &[Lines("let $a = \"\"\"text //!\n\"\"\"")],
    )
    .like_swift(),
    Mistake::new(
        1,
        "text-before-closing-quotes",
        "the closing quotes need a line of their own",
        &[Lines("let $a = \"\"\"\ntext\"\"\"")],
    )
    .like_swift(),
    Mistake::new(
        1,
        "short-indentation",
        "this line is indented less than the closing quotes",
        &[Lines("let $a = \"\"\"\n  text //!\n    \"\"\"")],
    )
    .like_swift(),
    Mistake::new(
        1,
        "interpolation-is-off",
        "this needs the extension INTERPOLATION",
        &[ValueOf(Scalar::String, r#""a\(1)""#)],
    )
    .unless(Interpolation),
];

pub(super) const GRAMMAR: &[Mistake] = &[
    Mistake::new(
        2,
        "missing-operand",
        "an operand is missing",
        &[Value("($(T) + )"), Value("$(T) + * $(T)"), Value("()")],
    ),
    Mistake::new(
        2,
        "missing-operator",
        "an operator is missing",
        &[Value("($(term T) $(name T))"), Lines("let $a = $(term T) $(name T)")],
    ),
    Mistake::new(
        2,
        "unary-minus",
        "the language has no unary minus",
        &[ValueOf(Scalar::Int, "-$(T)"), ValueOf(Scalar::Double, "-$(T)")],
    )
    .unless(Operators)
    .like_swift(),
    Mistake::new(
        2,
        "unclosed-parenthesis",
        "a closing parenthesis is missing",
        &[
            Lines("let $a = ($(T) + $(T)"),
            Lines("write($(term T)"),
            Lines("if ($(test) { //!\n} else {}"),
        ],
    ),
    Mistake::new(
        2,
        "extra-parenthesis",
        "this parenthesis closes nothing",
        &[Value("$(T))"), Lines("write($(term T)))")],
    ),
    Mistake::new(
        2,
        "unclosed-block",
        "this block is never closed",
        &[Lines("while $(test) {"), Lines("if $(test) {} else {")],
    ),
    Mistake::new(2, "extra-brace", "this brace closes nothing", &[Lines("}")]).at(TopLevel),
    Mistake::new(
        2,
        "missing-braces",
        "the body needs braces",
        &[Lines("while $(test) write($(term T))"), Lines("if $(test) {} else write($(term T))")],
    ),
    Mistake::new(
        2,
        "missing-condition",
        "the condition is missing",
        &[Lines("while {}"), Lines("if {} else {}")],
    ),
    Mistake::new(
        2,
        "else-without-if",
        "this else follows no if",
        &[Lines("write($(term T))\nelse {}")],
    ),
    Mistake::new(
        2,
        "bare-block",
        "a block is no statement",
        &[Lines("let $a = $(T)\n{ //!\nwrite($a)\n}")],
    ),
    Mistake::new(
        2,
        "two-statements-on-a-line",
        "a line break must separate two statements",
        &[
            Lines("let $a = $(T) let $b = $(U)"),
            Lines("write($(term T)) write($(term U))"),
            Lines("var $a = $(T) $a = $(T)"),
        ],
    ),
    Mistake::new(
        2,
        "expression-as-statement",
        "an expression is no statement",
        &[Lines("$(name T) + $(T)"), Lines("$(var T) == $(T)")],
    )
    .like_swift(),
    Mistake::new(
        2,
        "definition-without-type-or-value",
        "a definition needs a type or a value",
        &[Lines("var $a //!\nwrite($(term T))"), Lines("let $a //!\nwrite($(term T))")],
    )
    .like_swift(),
    Mistake::new(
        2,
        "missing-type",
        "a type must follow the colon",
        &[Lines("let $a: = $(T)"), Lines("var $a: 5 = $(T)")],
    ),
    Mistake::new(
        2,
        "keyword-as-name",
        "a keyword cannot be a name",
        &[Lines("let while = $(T)"), Lines("var Int = $(T)"), Lines("let nil: $T = $(T)")],
    ),
    Mistake::new(
        2,
        "underscore-as-name",
        "a lone _ is no name",
        &[Lines("let _ = $(T)"), Value("_")],
    )
    .like_swift(),
    Mistake::new(
        2,
        "chained-comparison",
        "comparisons do not chain",
        &[Lines("if $(T) < $(T) < $(T) { //!\n} else {}"), Lines("while $(T) == $(T) != $(T) {}")],
    )
    .like_swift(),
    Mistake::new(
        2,
        "missing-comma",
        "a comma is missing between the arguments",
        &[Lines("write($(term T) $(name U))"), Call("$(function)(with: $(term T) $(name U))")],
    ),
    Mistake::new(
        2,
        "missing-argument",
        "an argument is missing before the comma",
        &[Lines("write(, $(term T))"), Lines("write($(term T), , $(term U))")],
    ),
    Mistake::new(
        2,
        "malformed-function-header",
        "the header of the function is malformed",
        &[
            Lines("func $f {}"),
            Lines("func (_ $a: $T) {}"),
            Lines("func $f(_ $a $T) {}"),
            Lines("func $f(_ $a) {}"),
            Lines("func $f() -> {}"),
            Lines("func $f() $T { //!\nreturn $(T)\n}"),
        ],
    )
    .at(TopLevel),
    Mistake::new(
        2,
        "parameter-without-label",
        "a parameter needs a label and a name",
        &[Lines("func $f($a: $T) {}")],
    )
    .at(TopLevel)
    .unless(Statements),
    Mistake::new(
        2,
        "nested-function",
        "a function can only be defined at the top level",
        &[Lines("func $f() {}"), Lines("func $f(_ $a: $T) -> $T { //!\nreturn $a\n}")],
    )
    .at(InBlock),
    Mistake::new(
        2,
        "return-outside-function",
        "return is only allowed in a function",
        &[Lines("return $(T)"), Lines("if $(test) {\nreturn //!\n} else {}")],
    )
    .at(OutsideFunctions)
    .like_swift(),
    Mistake::new(
        2,
        "missing-range",
        "a for loop needs a range",
        &[Lines("for $a in {}"), Lines("for $a 0..<3 {}"), Lines("for $a in 0... {}")],
    )
    .needs(Cycles),
    Mistake::new(
        2,
        "boolthen-is-off",
        "this needs the extension BOOLTHEN",
        &[
            Lines("if $(test) {} //!\nwrite($(term T))"),
            Lines("if $(test) {} else if $(test) {} else {}"),
            Lines("while $(test) && $(test) {}"),
        ],
    )
    .unless(BoolThen),
    Mistake::new(
        2,
        "funexp-is-off",
        "this needs the extension FUNEXP",
        &[Lines("write($(T) + $(T))"), Lines("let $a = $(Int) + length($(term String))")],
    )
    .unless(FunExp),
    Mistake::new(
        2,
        "cycles-is-off",
        "this needs the extension CYCLES",
        &[Lines("for $a in 0..<3 {}")],
    )
    .unless(Cycles),
];
