//! What differs between the years, and the instructions that only some of them have.

use expect_test::{Expect, expect};
use ifj23_ifjcode::Dialect;

use super::summarise_text;
use crate::{Options, Program};

fn in_year(year: u8, code: &str) -> String {
    let text = format!(".IFJcode{year}\nDEFVAR GF@r\n{}\n", code.replace(';', "\n"));
    summarise_text(&text, b"", &Options::default())
}

/// Snapshots what `opcode` gives for each operand. Its stack form must give the same.
#[track_caller]
fn check_unary(opcode: &str, operands: &str, expect: Expect) {
    let mut lines = String::new();
    for operand in operands.split(' ') {
        let direct = in_year(25, &format!("{opcode} GF@r {operand};WRITE GF@r"));
        // A label keeps the fast path from joining the push with the operation.
        for between in ["", "LABEL apart"] {
            let code = format!("PUSHS {operand};{between};{opcode}S;POPS GF@r;WRITE GF@r");
            let start = |summary: &str| summary.split(" on line").next().map(str::to_owned);
            assert_eq!(start(&in_year(25, &code)), start(&direct), "{code}");
        }
        lines += &format!("{operand}: {direct}\n");
    }
    expect.assert_eq(&lines);
}

#[test]
fn write_follows_the_header() {
    let code = "WRITE nil@nil;WRITE float@0x1.8p+1;WRITE float@0x0p+0;WRITE float@0x1p-1";
    assert_eq!(in_year(23, code), r#""0x1.8p+10x0p+00x1p-1" exit 0"#);
    assert_eq!(in_year(24, code), r#""null0x1.8p10x0p00x1p-1" exit 0"#);
    assert_eq!(in_year(25, code), r#""null0x1.8p+10x0p+00x1p-1" exit 0"#);
}

#[test]
fn a_year_refuses_what_it_lacks() {
    let only_24 = Program::load_as(b".IFJcode25", Dialect::of_year(24)).err().unwrap();
    let lines = [in_year(24, "TYPES"), in_year(26, ""), format!("{} {only_24}", only_24.status)];
    expect![[r#"
        51 at load, line 3: IFJcode24 has no `TYPES`, which is new in IFJcode25
        51 at load, line 1: the program must start with `.IFJcode23`, `.IFJcode24` or `.IFJcode25`, not `.IFJcode26`
        51 line 1: the program must start with `.IFJcode24`, not `.IFJcode25`"#]].assert_eq(&lines.join("\n"));
}

#[test]
fn rounding() {
    // 2.5, -1.5, 2.75, the float just below a half, 2^32 + 1.5 and 2^63.
    let operands = "float@0x1.4p+1 float@-0x1.8p+0 float@0x1.6p+1 float@0x1.fffffffffffffp-2 \
                    float@0x1.000000018p+32 float@0x1p+63 int@1";
    check_unary(
        "FLOAT2R2EINT",
        operands,
        expect![[r#"
        float@0x1.4p+1: "2" exit 0
        float@-0x1.8p+0: "-2" exit 0
        float@0x1.6p+1: "3" exit 0
        float@0x1.fffffffffffffp-2: "1" exit 0
        float@0x1.000000018p+32: "4294967297" exit 0
        float@0x1p+63: "-9223372036854775808" exit 0
        int@1: "" 53 on line 3: `FLOAT2R2EINT` cannot take an int
    "#]],
    );
    check_unary(
        "FLOAT2R2OINT",
        operands,
        expect![[r#"
        float@0x1.4p+1: "3" exit 0
        float@-0x1.8p+0: "-1" exit 0
        float@0x1.6p+1: "3" exit 0
        float@0x1.fffffffffffffp-2: "1" exit 0
        float@0x1.000000018p+32: "4294967298" exit 0
        float@0x1p+63: "-9223372036854775808" exit 0
        int@1: "" 53 on line 3: `FLOAT2R2OINT` cannot take an int
    "#]],
    );
}

#[test]
fn whole_numbers() {
    let operands = "int@-7 float@0x1p+70 float@0x1.8p+0 float@0x1p+1024 nil@nil GF@r";
    check_unary(
        "ISINT",
        operands,
        expect![[r#"
        int@-7: "true" exit 0
        float@0x1p+70: "true" exit 0
        float@0x1.8p+0: "false" exit 0
        float@0x1p+1024: "true" exit 0
        nil@nil: "" 53 on line 3: `ISINT` cannot take nil
        GF@r: "" 56 on line 3: variable `GF@r` has no value yet
    "#]],
    );
}

#[test]
fn numbers_as_strings() {
    check_unary(
        "INT2STR",
        "int@-7 int@-9223372036854775808 float@0x1p+0",
        expect![[r#"
        int@-7: "-7" exit 0
        int@-9223372036854775808: "-9223372036854775808" exit 0
        float@0x1p+0: "" 53 on line 3: `INT2STR` cannot take a float
    "#]],
    );
    let operands =
        "float@0x1p-3 float@0x1.8p-2 float@-0x1p-10 float@0x1p+70 float@-0x1p+1024 int@1";
    check_unary(
        "FLOAT2STR",
        operands,
        expect![[r#"
        float@0x1p-3: "0.12" exit 0
        float@0x1.8p-2: "0.38" exit 0
        float@-0x1p-10: "-0.00" exit 0
        float@0x1p+70: "1180591620717411303424.00" exit 0
        float@-0x1p+1024: "-inf" exit 0
        int@1: "" 53 on line 3: `FLOAT2STR` cannot take an int
    "#]],
    );
}

#[test]
fn types_on_the_stack() {
    check_unary(
        "TYPE",
        "nil@nil string@longer_than_seven int@1",
        expect![[r#"
        nil@nil: "nil" exit 0
        string@longer_than_seven: "string" exit 0
        int@1: "int" exit 0
    "#]],
    );
    assert!(in_year(25, "PUSHS GF@r;TYPES;POPS GF@r").contains("56 on line 3"));
}

#[test]
fn formatted_strings_are_freed() {
    let text = ".IFJcode25\nDEFVAR GF@i\nDEFVAR GF@s\nMOVE GF@i int@100000000\nLABEL again\n\
                PUSHS GF@i\nINT2STRS\nLABEL apart\nTYPES\nPOPS GF@s\nINT2STR GF@s GF@i\n\
                ADD GF@i GF@i int@1\nJUMPIFNEQ again GF@i int@100002000\nWRITE GF@s";
    let options = Options { memory_limit: 4096, ..Options::default() };
    assert_eq!(summarise_text(text, b"", &options), r#""100001999" exit 0"#);
}
