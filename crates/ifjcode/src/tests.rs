//! Snapshots of the parser, and round trips through the printer.

mod check;

use std::borrow::Cow;

use expect_test::{Expect, expect};
use proptest::{
    prelude::*,
    sample::select,
    test_runner::{Config, RngSeed},
};

use crate::{
    Dialect, Frame, HEADER, HexFloat, Instruction, Line, Opcode, Operand, Shape, Type, parse,
};

/// Snapshots each text as it prints after parsing, with line numbers, or its error.
#[track_caller]
fn check(texts: impl IntoIterator<Item = impl AsRef<[u8]>>, expect: Expect) {
    let mut out = String::new();
    for text in texts {
        for parsed in parse(text.as_ref()) {
            match parsed {
                Ok((line, instruction)) => {
                    out.push_str(&format!("{line}: "));
                    instruction.print(&mut out);
                }
                Err(error) => out.push_str(&format!("error on {error}\n")),
            }
        }
    }
    expect.assert_eq(&out);
}

#[track_caller]
fn check_operands(operands: &str, expect: Expect) {
    check(operands.split(' ').map(|operand| format!("{HEADER}\nWRITE {operand}")), expect);
}

#[test]
fn layout() {
    check(
        [
            "# about\n\n .ifjCODE23#\n\tmove  gf@a\tInt@1#one\r\nRETURN\rBREAK # \r EXIT\nread TF@b Bool",
            "",
            "RETURN",
            ".IFJcode23 RETURN",
            ".IFJcode23\nRETURN\nNOP\x1b\nRETURN",
            ".IFJcode23\nMOVE GF@a",
            ".IFJcode23\nMOVE int@1 int@1",
            ".IFJcode23\nJUMP a b",
            ".IFJcode23\nJUMP 1a",
        ],
        expect![[r#"
            4: MOVE GF@a int@1
            5: RETURN
            6: BREAK
            7: READ TF@b bool
            error on line 1: the program must start with `.IFJcode23`, `.IFJcode24` or `.IFJcode25`
            error on line 1: the program must start with `.IFJcode23`, `.IFJcode24` or `.IFJcode25`
            1: RETURN
            error on line 1: `.IFJcode23` has a surplus operand, `RETURN`
            2: RETURN
            error on line 3: unknown instruction `NOP\027`
            4: RETURN
            error on line 2: `MOVE` lacks an operand: a variable such as `GF@x` or a constant such as `int@1`
            error on line 2: expected a variable such as `GF@x`, found `int@1`
            error on line 2: `JUMP` has a surplus operand, `b`
            error on line 2: expected a label, found `1a`
        "#]],
    );
}

#[test]
fn ints() {
    check_operands(
        "int@+5 int@010 int@ int@-99999999999999999999 int@0x10",
        expect![[r#"
        2: WRITE int@5
        2: WRITE int@10
        2: WRITE int@0
        2: WRITE int@-9223372036854775808
        error on line 2: expected a decimal int such as `int@-5`, found `int@0x10`
    "#]],
    );
}

#[test]
fn floats() {
    check_operands(
        "float@0XA.8P+0 float@-0x0p+0 float@0x1p-1074 float@0x1p-1075 float@0x1.8p-1075 \
         float@0x1.00000000000008p+0 float@0x1.00000000000018p+0 float@0x1.0000000000000800001p+0 \
         float@0x1.fffffffffffff8p+1023 float@0x1p-99999999999999999999 float@0x1p0 float@0x.8p+0",
        expect![[r#"
            2: WRITE float@0x1.5p+3
            2: WRITE float@-0x0p+0
            2: WRITE float@0x0.0000000000001p-1022
            2: WRITE float@0x0p+0
            2: WRITE float@0x0.0000000000001p-1022
            2: WRITE float@0x1p+0
            2: WRITE float@0x1.0000000000002p+0
            2: WRITE float@0x1.0000000000001p+0
            2: WRITE float@0x1p+1024
            2: WRITE float@0x0p+0
            error on line 2: expected a hexadecimal float such as `float@0x1.8p+1`, found `float@0x1p0`
            error on line 2: expected a hexadecimal float such as `float@0x1.8p+1`, found `float@0x.8p+0`
        "#]],
    );
}

#[test]
fn strings_and_names() {
    check_operands(
        r"string@ string@a@\0659\035ž string@\256 string@\+12 string@a\ LF@_-$&%*!?1 LF@a.b",
        expect![[r#"
            2: WRITE string@
            2: WRITE string@a@A9\035\197\190
            error on line 2: expected a string with `\000` to `\255` for each control character and backslash, found `string@\256`
            error on line 2: expected a string with `\000` to `\255` for each control character and backslash, found `string@\+12`
            error on line 2: expected a string with `\000` to `\255` for each control character and backslash, found `string@a\`
            2: WRITE LF@_-$&%*!?1
            error on line 2: expected a name of letters, digits and `_-$&%*!?` with no digit first, found `LF@a.b`
        "#]],
    );
}

#[test]
fn floats_with_no_spelling() {
    let text = [f64::NEG_INFINITY, f64::NAN].map(|it| HexFloat::new(it).as_str().to_owned());
    assert_eq!(text, ["-inf", "nan"]);
}

#[test]
fn names_print_in_pieces() {
    let mut out = String::new();
    Line::new(&mut out, Opcode::JumpIfEq)
        .label(("f", '$', 12))
        .variable(Frame::Local, ("x", 3))
        .nil()
        .end();
    assert_eq!(out, "JUMPIFEQ f$12 LF@x3 nil@nil\n");
}

fn operand(shape: Shape) -> BoxedStrategy<Operand<'static>> {
    let name = || select(&["a", "_9", "-1", "$&%*!?", "int", "GF", "RETURN"][..]);
    let variable =
        (select(&Frame::ALL), name()).prop_map(|(frame, it)| Operand::Variable(frame, it));
    let floats = prop::num::f64::ANY.prop_filter("NaN has no spelling", |it| !it.is_nan());
    match shape {
        Shape::Variable => variable.boxed(),
        Shape::Label => name().prop_map(Operand::Label).boxed(),
        Shape::Type => select(&Type::ALL).prop_map(Operand::Type).boxed(),
        Shape::Symbol => prop_oneof![
            variable,
            Just(Operand::Nil),
            any::<bool>().prop_map(Operand::Bool),
            any::<i64>().prop_map(Operand::Int),
            floats.prop_map(Operand::Float),
            any::<Vec<u8>>().prop_map(|bytes| Operand::String(Cow::Owned(bytes))),
        ]
        .boxed(),
    }
}

fn instruction() -> impl Strategy<Value = Instruction<'static>> {
    select(Opcode::ALL).prop_flat_map(|opcode| {
        let operands: Vec<_> = opcode.shapes().iter().copied().map(operand).collect();
        operands.prop_map(move |operands| Instruction::new(opcode, operands).unwrap())
    })
}

fn print(instructions: &[Instruction<'_>]) -> String {
    let mut text = format!("{}\n", Dialect::NEWEST.header);
    instructions.iter().for_each(|instruction| instruction.print(&mut text));
    text
}

fn parse_all(text: &[u8]) -> Option<Vec<Instruction<'_>>> {
    parse(text).map(|parsed| Some(parsed.ok()?.1)).collect()
}

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(23),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn printing_and_parsing_round_trip(program in prop::collection::vec(instruction(), 0..40)) {
        let text = print(&program);
        prop_assert_eq!(parse_all(text.as_bytes()), Some(program));
    }

    #[test]
    fn damaged_text_is_refused_or_round_trips(
        program in prop::collection::vec(instruction(), 1..4),
        damage in prop::collection::vec(any::<(prop::sample::Index, u8)>(), 1..3),
    ) {
        let mut text = print(&program).into_bytes();
        for (index, byte) in damage {
            *index.get_mut(&mut text) = byte;
        }
        let lossy = String::from_utf8_lossy(&text);
        let problems = crate::Listing::new(&lossy).problems();
        let is_malformed = problems.iter().any(|it| matches!(it.kind, crate::ProblemKind::Malformed(_)));
        prop_assert_eq!(is_malformed, parse_all(&text).is_none());
        if let Some(parsed) = parse_all(&text) {
            let text = print(&parsed);
            prop_assert_eq!(parse_all(text.as_bytes()), Some(parsed));
        }
    }
}
