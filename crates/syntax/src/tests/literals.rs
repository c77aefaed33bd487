//! The values of strings and numbers.

use super::parse_losslessly;
use crate::{
    Extensions,
    ast::{self, AstNode, LiteralValue, StringPart},
};

fn first<N: AstNode<Language = crate::Ifj23>>(expr: &str) -> N {
    let parse = parse_losslessly(&format!("x = {expr}"), Extensions::ALL);
    assert_eq!(parse.errors(), []);
    parse.syntax().descendants().find_map(N::cast).unwrap()
}

/// The string's bytes, with `@` for an interpolation.
fn string(expr: &str) -> Vec<u8> {
    let parts = first::<ast::StringExpr>(expr).parts().into_iter();
    parts.flat_map(|part| if let StringPart::Text(it) = part { it } else { vec![b'@'] }).collect()
}

#[test]
fn escapes_are_bytes_up_to_255() {
    assert_eq!(string(r#""\"\n\r\t\\\0\'""#), b"\"\n\r\t\\\0'");
    assert_eq!(string(r#""\u{e9}\u{00000100}é""#), b"\xe9\xc4\x80\xc3\xa9");
}

#[test]
fn multiline_strings_ignore_the_kind_of_line_end() {
    for line_end in ["\n", "\r\n", "\r"] {
        let string = |text: &str| string(&text.replace('\n', line_end));
        assert_eq!(
            string("\"\"\"\n  a \"b\"\n\n \n   \\(1) c\\\n  d\n  \"\"\""),
            b"a \"b\"\n\n\n @ cd"
        );
        assert_eq!(string("\"\"\"\n  \"\"\""), b"");
        assert_eq!(string("\"\"\"\n\n\n\"\"\""), b"\n");
        assert_eq!(string("\"\"\" \n \\(1)\n \"\"\""), b"@");
    }
}

#[test]
fn numbers() {
    let value = |text| first::<ast::Literal>(text).value().unwrap();
    assert_eq!(value("0017"), LiteralValue::Int(17));
    assert_eq!(value("0xF_f"), LiteralValue::Int(255));
    assert_eq!(value("0o17"), LiteralValue::Int(15));
    assert_eq!(value("0b101"), LiteralValue::Int(5));
    assert_eq!(value("1_0.5E+1"), LiteralValue::Double(105.0));
    assert_eq!(first::<ast::PrefixExpr>("-9223372036854775808").negated_int(), Some(i64::MIN));
}
