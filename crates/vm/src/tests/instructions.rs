//! What the instructions do, and how they fail.

use expect_test::expect;

use super::{check, load, run, summarise};
use crate::Options;

#[test]
fn arithmetic() {
    check(
        &[
            "PUSHS int@9223372036854775807;PUSHS int@1;ADDS;DEFVAR GF@r;POPS GF@r;WRITE GF@r",
            "DEFVAR GF@r;IDIV GF@r int@-7 int@2;WRITE GF@r;IDIV GF@r int@7 int@-3;WRITE GF@r",
            "DEFVAR GF@r;IDIV GF@r int@-9223372036854775808 int@-1;WRITE GF@r",
            "DEFVAR GF@r;DIV GF@r float@0x1p+0 float@0x1.8p+1;WRITE GF@r",
            "DEFVAR GF@r;FLOAT2INT GF@r float@-0x1.cp+1;WRITE GF@r",
            "DEFVAR GF@r;FLOAT2INT GF@r float@0x1p+63;WRITE GF@r",
            "DEFVAR GF@r;IDIV GF@r int@1 int@0",
            "DEFVAR GF@r;DIV GF@r float@0x1p+0 float@-0x0p+0",
            "DEFVAR GF@r;DIV GF@r int@1 int@0",
            "DEFVAR GF@r;ADD GF@r int@1 float@0x1p+0",
        ],
        expect![[r#"
            "-9223372036854775808" exit 0
            "-4-3" exit 0
            "-9223372036854775808" exit 0
            "0x1.5555555555555p-2" exit 0
            "-3" exit 0
            "-9223372036854775808" exit 0
            "" 57 on line 3: division by zero
            "" 57 on line 3: division by zero
            "" 53 on line 3: `DIV` cannot take an int and an int
            "" 53 on line 3: `ADD` cannot take an int and a float
        "#]],
    );
}

#[test]
fn comparisons() {
    check(
        &[
            r"DEFVAR GF@r;LT GF@r string@a string@a\000;WRITE GF@r",
            r"DEFVAR GF@r;GT GF@r string@\200 string@zzzzzzzzzz;WRITE GF@r",
            "DEFVAR GF@r;LT GF@r string@ba string@ab;WRITE GF@r",
            "DEFVAR GF@r;LT GF@r bool@false bool@true;WRITE GF@r",
            "DEFVAR GF@r;EQ GF@r nil@nil int@0;WRITE GF@r;EQ GF@r nil@nil nil@nil;WRITE GF@r",
            "DEFVAR GF@r;EQ GF@r string@long_enough string@long_enough;WRITE GF@r",
            "DEFVAR GF@r;EQ GF@r float@0x0p+0 float@-0x0p+0;WRITE GF@r",
            "DEFVAR GF@r;LT GF@r nil@nil nil@nil",
            "JUMPIFEQ end int@1 string@1;LABEL end",
        ],
        expect![[r#"
            "true" exit 0
            "true" exit 0
            "false" exit 0
            "true" exit 0
            "falsetrue" exit 0
            "true" exit 0
            "true" exit 0
            "" 53 on line 3: `LT` cannot take nil and nil
            "" 53 on line 2: `JUMPIFEQ` cannot take an int and a string
        "#]],
    );
}

#[test]
fn strings_are_values_even_when_they_share_a_buffer() {
    let with_copy = |code| {
        format!(
            "DEFVAR GF@a;DEFVAR GF@b;CONCAT GF@a string@01234 string@56789;MOVE GF@b GF@a;{code};\
             WRITE GF@a;WRITE string@|;WRITE GF@b"
        )
    };
    check(
        &[
            &with_copy("CONCAT GF@a GF@a string@x;CONCAT GF@b GF@b string@y"),
            &with_copy("CONCAT GF@a GF@a string@x;SETCHAR GF@a int@0 string@y"),
            &with_copy("CONCAT GF@b GF@a string@x;MOVE GF@b nil@nil;CONCAT GF@a GF@a GF@a"),
            &with_copy("SETCHAR GF@a int@9 GF@a;GETCHAR GF@b GF@b int@9"),
            &with_copy("SETCHAR GF@a int@10 string@x"),
            &with_copy("SETCHAR GF@a int@0 string@"),
            &with_copy("STRI2INT GF@a GF@a int@-1"),
            &with_copy("INT2CHAR GF@a int@256"),
        ],
        expect![[r#"
            "0123456789x|0123456789y" exit 0
            "y123456789x|0123456789" exit 0
            "01234567890123456789|" exit 0
            "0123456780|9" exit 0
            "" 58 on line 6: index 10 is outside a string of length 10
            "" 58 on line 6: `SETCHAR` cannot take an empty string
            "" 58 on line 6: index -1 is outside a string of length 10
            "" 58 on line 6: character code 256 is outside 0 to 255
        "#]],
    );
}

#[test]
fn frames() {
    let outer = |code| format!("CREATEFRAME;DEFVAR TF@x;MOVE TF@x int@1;PUSHFRAME;{code}");
    check(
        &[
            &outer(
                "CREATEFRAME;DEFVAR TF@x;ADD TF@x LF@x LF@x;PUSHFRAME;WRITE LF@x;POPFRAME;WRITE LF@x;WRITE TF@x",
            ),
            &outer("CREATEFRAME;PUSHFRAME;ADD LF@x LF@x int@1"),
            &outer("POPFRAME;PUSHFRAME;WRITE LF@x;WRITE TF@x"),
            &outer("POPFRAME;CREATEFRAME;WRITE TF@x"),
            &outer("POPFRAME;WRITE LF@x"),
            &outer("DEFVAR LF@x"),
            &outer("PUSHFRAME"),
            "POPFRAME",
        ],
        expect![[r#"
            "212" exit 0
            "" 54 on line 8: variable `LF@x` is not defined
            "1" 55 on line 9: there is no temporary frame
            "" 54 on line 8: variable `TF@x` is not defined
            "" 55 on line 7: there is no local frame
            "" 52 on line 6: variable `LF@x` is already defined
            "" 55 on line 6: there is no temporary frame
            "" 55 on line 2: there is no local frame
        "#]],
    );
}

#[test]
fn control() {
    check(
        &[
            "CALL f;WRITE int@2;EXIT int@49;LABEL f;WRITE int@1;RETURN",
            "CALL f;LABEL f;CALL g;LABEL g;POPS GF@x",
            "JUMPIFEQ nowhere int@1 int@2;WRITE int@1;JUMP nowhere",
            "WRITE int@1;LABEL twice;LABEL twice",
            "LABEL twice;LABEL twice;NONSENSE",
            "RETURN",
            "EXIT int@50",
            "DEFVAR GF@unset;EXIT GF@unset",
        ],
        expect![[r#"
            "12" exit 49
            "" 56 on line 6: the data stack has too few values for `POPS`, called from [4, 2]
            "1" 52 on line 4: label `nowhere` does not exist
            52 at load, line 4: label `twice` is already defined on line 3
            51 at load, line 4: unknown instruction `NONSENSE`
            "" 56 on line 2: `RETURN` has no call to return from
            "" 57 on line 2: exit status 50 is outside 0 to 49
            "" 53 on line 3: `EXIT` cannot take a variable with no value
        "#]],
    );
}

#[test]
fn the_first_failed_check_decides_the_status() {
    check(
        &[
            "ADD GF@missing LF@x int@1",
            "DEFVAR GF@r;ADD GF@r LF@x GF@missing",
            "DEFVAR GF@r;ADD GF@r GF@missing GF@r",
            "DEFVAR GF@r;ADD GF@r nil@nil GF@r",
            "POPS GF@missing",
            "DEFVAR GF@r;TYPE GF@r GF@r;WRITE GF@r;READ GF@r nil",
        ],
        expect![[r#"
            "" 54 on line 2: variable `GF@missing` is not defined
            "" 54 on line 3: variable `GF@missing` is not defined
            "" 54 on line 3: variable `GF@missing` is not defined
            "" 56 on line 3: variable `GF@r` has no value yet
            "" 56 on line 2: the data stack has too few values for `POPS`
            "" 53 on line 5: `READ` cannot read the type `nil`
        "#]],
    );
}

#[test]
fn reading() {
    let read = |ty: &str, lines: &[&str]| -> String {
        let code = format!("DEFVAR GF@v;READ GF@v {ty};WRITE GF@v");
        let read = |line: &str| summarise(&code, line.as_bytes(), &Options::default());
        lines.iter().map(|line| format!("{ty} {line:?}: {}\n", read(line))).collect()
    };
    let ints =
        ["-12\n", "+0x1F", "010", "09", "0x", "-", " 1", "1\r\n", "1\0x", "-99999999999999999999"];
    let floats =
        ["1.5", "-.5e1", "1e+", "0x1.8p1", "0x1e", "0x1p", "0x", "inf", "-inf", "1e5e", "."];
    let text = [
        read("int", &ints),
        read("float", &floats),
        read("bool", &["true\n", "TRUE\n"]),
        read("string", &["a b\r\nc", "a line with no end"]),
    ];
    expect![[r#"
        int "-12\n": "-12"
        int "+0x1F": "31"
        int "010": "8"
        int "09": ""
        int "0x": "0"
        int "-": ""
        int " 1": ""
        int "1\r\n": ""
        int "1\0x": "1"
        int "-99999999999999999999": "-9223372036854775808"
        float "1.5": "0x1.8p+0"
        float "-.5e1": "-0x1.4p+2"
        float "1e+": "0x1p+0"
        float "0x1.8p1": "0x1.8p+1"
        float "0x1e": "0x1.ep+4"
        float "0x1p": "0x1p+0"
        float "0x": ""
        float "inf": ""
        float "-inf": "-inf"
        float "1e5e": ""
        float ".": ""
        bool "true\n": "true"
        bool "TRUE\n": ""
        string "a b\r\nc": "a b\r"
        string "a line with no end": "a line with no end"
    "#]]
    .assert_eq(&text.concat().replace(" exit 0", ""));
}

#[test]
fn debug_output() {
    let program = load(
        r"DEFVAR GF@s;MOVE GF@s string@a\027;CREATEFRAME;DEFVAR TF@x;PUSHS nil@nil;DPRINT int@7;CALL f;LABEL f;BREAK",
    );
    let debug = |trace| run(&program, b"", &Options { trace, ..Options::default() }, 0).debug;
    expect![[r#"
        7
        BREAK on line 10
          GF: GF@s=string@a\027
          LF: does not exist
          TF: TF@x=unset
          data stack, top first: nil@nil
          called from lines: 8
    "#]]
    .assert_eq(&String::from_utf8(debug(false)).unwrap());
    expect![[r#"
        line 2: DEFVAR GF@s
        line 3: MOVE GF@s=unset string@a\027
        line 4: CREATEFRAME
        line 5: DEFVAR TF@x
        line 6: PUSHS nil@nil
        line 7: DPRINT int@7
        7
        line 8: CALL f
        line 9: LABEL f
        line 10: BREAK
        BREAK on line 10
          GF: GF@s=string@a\027
          LF: does not exist
          TF: TF@x=unset
          data stack, top first: nil@nil
          called from lines: 8
    "#]]
    .assert_eq(&String::from_utf8(debug(true)).unwrap());
}

#[test]
fn profile() {
    let program = load(
        "DEFVAR GF@i;MOVE GF@i int@0;LABEL loop;ADD GF@i GF@i int@1;JUMPIFNEQ loop GF@i int@500;\
         RETURN;LABEL unused;EXIT int@0",
    );
    let options = Options { profile: true, ..Options::default() };
    let profile = run(&program, b"", &options, 0).report.profile.unwrap();
    let lines: Vec<_> = profile.lines.iter().map(|it| (it.line, it.executed)).collect();
    assert_eq!(lines, [(2, 1), (3, 1), (4, 500), (5, 500), (6, 500), (7, 1)]);
    let labels: Vec<_> =
        profile.labels.iter().map(|it| (it.name.as_deref(), it.entered, it.executed)).collect();
    assert_eq!(labels, [(None, 1, 2), (Some("loop"), 500, 1501)]);
    assert_eq!(profile.total, 1503);
}

#[test]
fn the_table_of_types_is_what_the_machine_does() {
    use ifj23_ifjcode::{Opcode, Shape, Type};
    let constants = ["int@1", "float@0x1p+0", "string@ab", "bool@true", "nil@nil"];
    let typed = || Type::ALL.into_iter().zip(constants);
    let pairs = typed().flat_map(|a| typed().map(move |b| [a, b]));
    for (pair, &opcode) in pairs.flat_map(|it| Opcode::ALL.iter().map(move |opcode| (it, opcode))) {
        let mut values = pair.iter();
        let mut text = ".IFJcode25\nDEFVAR GF@v\nMOVE GF@v string@ab\n".to_owned();
        text.extend(values.by_ref().take(opcode.popped()).map(|it| format!("PUSHS {}\n", it.1)));
        text += opcode.name();
        for shape in opcode.shapes() {
            text.push(' ');
            text += match shape {
                Shape::Variable => "GF@v",
                Shape::Symbol => values.next().unwrap().1,
                Shape::Label => "end",
                Shape::Type => "int",
            };
        }
        let types: Vec<_> = pair[..2 - values.len()].iter().map(|it| Some(it.0)).collect();
        let is_refused = super::summarise_text(&text, b"", &Options::default()).contains(" 53 on");
        assert_eq!(opcode.accepts(&types), !is_refused, "{text}");
    }
}
