//! The shape of the tree for valid code.

use expect_test::{Expect, expect};

use super::parse_losslessly;
use crate::{Extensions, NodeOrToken, SyntaxKind::*, SyntaxNode};

pub(super) fn render(node: &SyntaxNode) -> String {
    let children = node.children_with_tokens().filter(|it| !it.kind().is_trivia());
    let children: Vec<_> = children
        .map(|child| match child {
            NodeOrToken::Node(node) => render(&node),
            NodeOrToken::Token(token) => token.text().to_owned(),
        })
        .collect();
    match node.kind() {
        SOURCE_FILE => children.join("\n") + "\n",
        NAME | NAME_REF | LITERAL | SCALAR_TYPE => children.concat(),
        kind => format!("{kind:?}⟨{}⟩", children.join(" ")),
    }
}

#[track_caller]
fn check(text: &str, expect: Expect) {
    let parse = parse_losslessly(text, Extensions::ALL);
    assert_eq!(parse.errors(), []);
    expect.assert_eq(&render(&parse.syntax()));
}

#[test]
fn functions_return_to_their_place_in_the_file() {
    check(
        "let a = 1\nfunc f(_ x: Int, by y: Double?) -> Int { return x }\nf(a, by: nil)",
        expect![[r#"
            LET_STMT⟨let BINDING⟨a = 1⟩⟩
            FUNC⟨func f PARAM_LIST⟨( PARAM⟨LABEL⟨_⟩ x : Int⟩ , PARAM⟨LABEL⟨by⟩ y : Double?⟩ )⟩ RESULT_TYPE⟨-> Int⟩ BLOCK⟨{ RETURN_STMT⟨return x⟩ }⟩⟩
            CALL_STMT⟨CALL_EXPR⟨f ARG_LIST⟨( ARG⟨a⟩ , ARG⟨LABEL⟨by⟩ : nil⟩ )⟩⟩⟩
        "#]],
    );
}

#[test]
fn precedence() {
    check(
        "x = a + b * c - d\nx = a ?? b < c ?? d && e || f\nx = !a! == -b << 2\nx = a ? b : c ? d : e",
        expect![[r#"
            ASSIGN_STMT⟨x = BIN_EXPR⟨BIN_EXPR⟨a + BIN_EXPR⟨b * c⟩⟩ - d⟩⟩
            ASSIGN_STMT⟨x = BIN_EXPR⟨BIN_EXPR⟨BIN_EXPR⟨a ?? BIN_EXPR⟨BIN_EXPR⟨b < c⟩ ?? d⟩⟩ && e⟩ || f⟩⟩
            ASSIGN_STMT⟨x = BIN_EXPR⟨PREFIX_EXPR⟨! UNWRAP_EXPR⟨a !⟩⟩ == BIN_EXPR⟨PREFIX_EXPR⟨- b⟩ << 2⟩⟩⟩
            ASSIGN_STMT⟨x = CONDITIONAL_EXPR⟨a ? b : CONDITIONAL_EXPR⟨c ? d : e⟩⟩⟩
        "#]],
    );
}

#[test]
fn line_breaks_stand_between_any_tokens() {
    check(
        "let\na\n=\nf\n(\n1\n)\n+\n2 /* one\ntwo */ let b = a",
        expect![[r#"
        LET_STMT⟨let BINDING⟨a = BIN_EXPR⟨CALL_EXPR⟨f ARG_LIST⟨( ARG⟨1⟩ )⟩⟩ + 2⟩⟩⟩
        LET_STMT⟨let BINDING⟨b = a⟩⟩
    "#]],
    );
}

#[test]
fn return_looks_at_the_next_line_only_for_a_result() {
    check(
        "func a() { return\ng() }\nfunc b() -> Int { return\ng() }\nfunc c() -> Int { return\nx = 1 }",
        expect![[r#"
            FUNC⟨func a PARAM_LIST⟨( )⟩ BLOCK⟨{ RETURN_STMT⟨return⟩ CALL_STMT⟨CALL_EXPR⟨g ARG_LIST⟨( )⟩⟩⟩ }⟩⟩
            FUNC⟨func b PARAM_LIST⟨( )⟩ RESULT_TYPE⟨-> Int⟩ BLOCK⟨{ RETURN_STMT⟨return CALL_EXPR⟨g ARG_LIST⟨( )⟩⟩⟩ }⟩⟩
            FUNC⟨func c PARAM_LIST⟨( )⟩ RESULT_TYPE⟨-> Int⟩ BLOCK⟨{ RETURN_STMT⟨return⟩ ASSIGN_STMT⟨x = 1⟩ }⟩⟩
        "#]],
    );
}

#[test]
fn control_flow() {
    check(
        "if let a {} else if b {} else {}
        outer: for _ in 1...n + 1 { while let x = f() { continue outer } }
        repeat { break } while c; do {}
        for i in stride(from: 1, to: 2, by: 3) {}
        for x in row {}",
        expect![[r#"
            IF_STMT⟨if LET_CONDITION⟨let a⟩ BLOCK⟨{ }⟩ else IF_STMT⟨if b BLOCK⟨{ }⟩ else BLOCK⟨{ }⟩⟩⟩
            FOR_STMT⟨LABEL⟨outer⟩ : for _ in RANGE⟨1 ... BIN_EXPR⟨n + 1⟩⟩ BLOCK⟨{ WHILE_STMT⟨while LET_CONDITION⟨let x = CALL_EXPR⟨f ARG_LIST⟨( )⟩⟩⟩ BLOCK⟨{ CONTINUE_STMT⟨continue LABEL⟨outer⟩⟩ }⟩⟩ }⟩⟩
            REPEAT_STMT⟨repeat BLOCK⟨{ BREAK_STMT⟨break⟩ }⟩ while c⟩
            ;
            DO_STMT⟨do BLOCK⟨{ }⟩⟩
            FOR_STMT⟨for i in STRIDE⟨CALL_EXPR⟨stride ARG_LIST⟨( ARG⟨LABEL⟨from⟩ : 1⟩ , ARG⟨LABEL⟨to⟩ : 2⟩ , ARG⟨LABEL⟨by⟩ : 3⟩ )⟩⟩⟩ BLOCK⟨{ }⟩⟩
            FOR_STMT⟨for x in row BLOCK⟨{ }⟩⟩
        "#]],
    );
}

#[test]
fn a_tuple_on_a_new_line_is_no_call() {
    check(
        "var a = 1, b = a\n(a, c[0]) = (b, a)\na += f(&b)",
        expect![[r#"
        LET_STMT⟨var BINDING⟨a = 1⟩ , BINDING⟨b = a⟩⟩
        TUPLE_ASSIGN_STMT⟨TUPLE⟨( a , INDEX_EXPR⟨c [ 0 ]⟩ )⟩ = TUPLE⟨( b , a )⟩⟩
        ASSIGN_STMT⟨a += CALL_EXPR⟨f ARG_LIST⟨( ARG⟨& b⟩ )⟩⟩⟩
    "#]],
    );
}

#[test]
fn aggregates() {
    check(
        "struct P { var x: Int = 1; let y: [2 of Q] }\np.y[0].z = [1, 2,]\nr = .init(repeating: 0)",
        expect![[r#"
            STRUCT⟨struct P FIELD_LIST⟨{ FIELD⟨var x : Int = 1⟩ ; FIELD⟨let y : ARRAY_TYPE⟨[ 2 of NAMED_TYPE⟨Q⟩ ]⟩⟩ }⟩⟩
            ASSIGN_STMT⟨FIELD_EXPR⟨INDEX_EXPR⟨FIELD_EXPR⟨p . y⟩ [ 0 ]⟩ . z⟩ = ARRAY_EXPR⟨[ 1 , 2 , ]⟩⟩
            ASSIGN_STMT⟨r = REPEATING_EXPR⟨. init ARG_LIST⟨( ARG⟨LABEL⟨repeating⟩ : 0⟩ )⟩⟩⟩
        "#]],
    );
}

#[test]
fn nested_interpolation() {
    check(
        r#"x = "a\(f("b\((1))"))} func g()""#,
        expect![[r#"
        ASSIGN_STMT⟨x = STRING_EXPR⟨" a INTERPOLATION⟨\( CALL_EXPR⟨f ARG_LIST⟨( ARG⟨STRING_EXPR⟨" b INTERPOLATION⟨\( PAREN_EXPR⟨( 1 )⟩ )⟩ "⟩⟩ )⟩⟩ )⟩ } func g() "⟩⟩
    "#]],
    );
}
