//! CLASSIC's trees and errors.

use expect_test::{Expect, expect};

use super::{errors::check_with, parse_losslessly, trees::render};
use crate::{Extension, Extensions};

pub(super) const CLASSIC: Extensions = Extensions::ALL.with(Extension::Classic);

#[track_caller]
fn check(text: &str, expect: Expect) {
    let parse = parse_losslessly(text, CLASSIC);
    assert_eq!(parse.errors(), []);
    expect.assert_eq(&render(&parse.syntax()));
}

#[test]
fn it_is_not_in_all_and_turns_on_what_it_needs() {
    let spell = |list: &str| list.parse::<Extensions>().unwrap().to_string();
    assert_eq!(spell("classic,all"), "all,CLASSIC");
    assert_eq!(spell("CLASSIC"), "OPERATORS,STATEMENTS,CLASSIC");
    assert!(!Extensions::ALL.has(Extension::Classic));
    let without = parse_losslessly("let goto = a--b\nlet UInt = --goto", Extensions::ALL);
    assert_eq!(without.errors(), []);
}

#[test]
fn expressions() {
    check(
        "a = b += c ? d = 1 : e\nx = -a[i++]-- + ++b.c\n++x\nf(a = 1, (b, c))\n(a++, b)\nx = Int(7u) + '}'",
        expect![[r#"
            ASSIGN_STMT⟨a = ASSIGN_EXPR⟨b += CONDITIONAL_EXPR⟨c ? ASSIGN_EXPR⟨d = 1⟩ : e⟩⟩⟩
            ASSIGN_STMT⟨x = BIN_EXPR⟨PREFIX_EXPR⟨- INCREMENT_EXPR⟨INDEX_EXPR⟨a [ INCREMENT_EXPR⟨i ++⟩ ]⟩ --⟩⟩ + INCREMENT_EXPR⟨++ FIELD_EXPR⟨b . c⟩⟩⟩⟩
            EXPR_STMT⟨INCREMENT_EXPR⟨++ x⟩⟩
            CALL_STMT⟨CALL_EXPR⟨f ARG_LIST⟨( ARG⟨ASSIGN_EXPR⟨a = 1⟩⟩ , ARG⟨COMMA_EXPR⟨( b , c )⟩⟩ )⟩⟩⟩
            EXPR_STMT⟨COMMA_EXPR⟨( INCREMENT_EXPR⟨a ++⟩ , b )⟩⟩
            ASSIGN_STMT⟨x = BIN_EXPR⟨CALL_EXPR⟨Int ARG_LIST⟨( ARG⟨7u⟩ )⟩⟩ + '}'⟩⟩
        "#]],
    );
}

#[test]
fn statements() {
    check(
        "for (;;) {}\nl: for (var i = 0, j = 1, let k = 2; i < j; i++, j -= 1) {}\na: b: goto a\n(a[i = 1], b) = (1, 2)",
        expect![[r#"
            THREE_PART_FOR⟨for ( ; ; ) BLOCK⟨{ }⟩⟩
            THREE_PART_FOR⟨LABEL⟨l⟩ : for ( FOR_START⟨LET_STMT⟨var BINDING⟨i = 0⟩ , BINDING⟨j = 1⟩⟩ , LET_STMT⟨let BINDING⟨k = 2⟩⟩⟩ ; BIN_EXPR⟨i < j⟩ ; FOR_STEP⟨EXPR_STMT⟨INCREMENT_EXPR⟨i ++⟩⟩ , ASSIGN_STMT⟨j -= 1⟩⟩ ) BLOCK⟨{ }⟩⟩
            LABEL_STMT⟨LABEL⟨a⟩ :⟩
            LABEL_STMT⟨LABEL⟨b⟩ :⟩
            GOTO_STMT⟨goto LABEL⟨a⟩⟩
            TUPLE_ASSIGN_STMT⟨TUPLE⟨( INDEX_EXPR⟨a [ ASSIGN_EXPR⟨i = 1⟩ ]⟩ , b )⟩ = TUPLE⟨( 1 , 2 )⟩⟩
        "#]],
    );
}

#[test]
fn a_brace_in_a_character_ends_no_function() {
    check(
        "func f() { g('}', '\"') }\ng('\\'')",
        expect![[r#"
        FUNC⟨func f PARAM_LIST⟨( )⟩ BLOCK⟨{ CALL_STMT⟨CALL_EXPR⟨g ARG_LIST⟨( ARG⟨'}'⟩ , ARG⟨'"'⟩ )⟩⟩⟩ }⟩⟩
        CALL_STMT⟨CALL_EXPR⟨g ARG_LIST⟨( ARG⟨'\''⟩ )⟩⟩⟩
    "#]],
    );
}

#[test]
fn errors() {
    check_with(
        CLASSIC,
        &[
            "x = a--b",
            "if x = true {}",
            "while x += 1 {}",
            "repeat {} while x = true",
            "for (; x = true; ) {}",
            "for (int i = 0; i < 9; i++) { write(i) }",
            "for (;; var i = 0) {}",
            "for (i = 0; i < 9) {}",
            "if a { end: }",
            "goto 1",
            "++a + 1",
            "x = ''",
            "x = 'ab'",
            "x = 'é'",
            "x = '\\u{100}'",
            "x = 'a",
            "x = 18446744073709551616u",
        ],
        expect![[r#"
            x = a--b
                7..8 MissingLineBreak: two statements in a row need a line break between them
            if x = true {}
                5..6 UnexpectedToken: `=` assigns, and cannot be a condition
            while x += 1 {}
                8..10 UnexpectedToken: expected `{`, found `+=`
            repeat {} while x = true
                18..19 UnexpectedToken: expected the end of the statement, found `=`
            for (; x = true; ) {}
                9..10 UnexpectedToken: `=` assigns, and cannot be a condition
            for (int i = 0; i < 9; i++) { write(i) }
                5..8 UnexpectedToken: a variable is defined with `var` or `let`
            for (;; var i = 0) {}
                8..11 UnexpectedToken: expected an assignment, a call, `++` or `--`, found the keyword `var`
            for (i = 0; i < 9) {}
                17..18 UnexpectedToken: expected `;`, found `)`
            if a { end: }
                12..13 UnexpectedToken: expected a statement after the label, found `}`
            goto 1
                5..6 UnexpectedToken: expected a label, found a number
            ++a + 1
                0..2 UnexpectedToken: this value is not used
            x = ''
                4..6 MalformedString: a character constant holds exactly one byte
            x = 'ab'
                4..8 MalformedString: a character constant holds exactly one byte
            x = 'é'
                4..8 MalformedString: a character constant holds exactly one byte
            x = '\u{100}'
                4..13 MalformedString: a character constant holds exactly one byte
            x = 'a
                4..5 MalformedString: this `'` is not closed on its line
            x = 18446744073709551616u
                4..25 MalformedNumber: this number is too large for a `UInt`
        "#]],
    );
}
