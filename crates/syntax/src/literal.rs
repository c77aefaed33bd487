//! The values of numbers and strings. The lexer checks them, and the AST reads them, with this.

use std::borrow::Cow;

use crate::lexer::is_line_break;

pub(crate) const TRIPLE_QUOTE: &str = "\"\"\"";

pub(crate) fn radix_prefix(text: &[u8]) -> Option<u32> {
    match text {
        [b'0', b'x', ..] => Some(16),
        [b'0', b'o', ..] => Some(8),
        [b'0', b'b', ..] => Some(2),
        _ => None,
    }
}

/// The value of an Int token, if it is in range. The smallest Int only fits when `negated`.
pub(crate) fn int_value(text: &str, negated: bool) -> Option<i64> {
    let magnitude = magnitude(text)?;
    if negated { 0_i64.checked_sub_unsigned(magnitude) } else { magnitude.try_into().ok() }
}

/// The value of a token such as `7u`, if it is in range.
pub(crate) fn unsigned_value(text: &str) -> Option<u64> {
    magnitude(text.strip_suffix('u')?)
}

fn magnitude(text: &str) -> Option<u64> {
    let (radix, digits) = radix_prefix(text.as_bytes()).map_or((10, text), |it| (it, &text[2..]));
    u64::from_str_radix(&without_separators(digits), radix).ok()
}

/// The value of a token such as `'a'`, if it is one byte.
pub(crate) fn character_value(text: &str) -> Option<u8> {
    let content = text.strip_prefix('\'')?.strip_suffix('\'')?;
    match *content.as_bytes() {
        [b'\\', ..] => match escape(content) {
            (len, Escape::Byte(byte)) if len == content.len() => Some(byte),
            _ => None,
        },
        [byte] if byte >= b' ' => Some(byte),
        _ => None,
    }
}

/// The value of a Double token, unless it overflows or vanishes to zero.
pub(crate) fn double_value(text: &str) -> Option<f64> {
    let value: f64 = without_separators(text).parse().ok()?;
    let mut mantissa = text.bytes().take_while(|byte| !matches!(byte, b'e' | b'E'));
    let vanished = value == 0.0 && mantissa.any(|byte| matches!(byte, b'1'..=b'9'));
    (value.is_finite() && !vanished).then_some(value)
}

fn without_separators(text: &str) -> Cow<'_, str> {
    if text.bytes().any(|byte| byte == b'_') { text.replace('_', "").into() } else { text.into() }
}

pub(crate) fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

pub(crate) enum Escape {
    Byte(u8),
    Char(char),
    /// `\` at a line's end. Its length stops before the line break.
    JoinLines,
    Invalid(&'static str),
}

/// The length and meaning of the escape that `text` starts with.
pub(crate) fn escape(text: &str) -> (usize, Escape) {
    let rest = &text[1..];
    let byte = match rest.chars().next() {
        Some('n') => b'\n',
        Some('r') => b'\r',
        Some('t') => b'\t',
        Some('0') => 0,
        Some(same @ ('"' | '\'' | '\\')) => same as u8,
        Some('u') => return unicode_escape(text),
        other => {
            let blanks = rest.bytes().take_while(|&byte| is_blank(byte)).count();
            if rest.as_bytes().get(blanks).is_none_or(|&byte| is_line_break(byte)) {
                return (1 + blanks, Escape::JoinLines);
            }
            let help = r#"the escapes are `\"` `\'` `\\` `\n` `\r` `\t` `\0` and `\u{…}`"#;
            return (1 + other.map_or(0, char::len_utf8), Escape::Invalid(help));
        }
    };
    (2, Escape::Byte(byte))
}

fn unicode_escape(text: &str) -> (usize, Escape) {
    const FORM: Escape = Escape::Invalid("write 1 to 8 hex digits in braces, as in `\\u{41}`");
    let Some(rest) = text.strip_prefix("\\u{") else { return (2, FORM) };
    let digits = &rest[..rest.bytes().take_while(u8::is_ascii_alphanumeric).count()];
    if !rest[digits.len()..].starts_with('}') {
        return (3 + digits.len(), FORM);
    }
    let escape = match u32::from_str_radix(digits, 16) {
        Ok(value) if digits.len() <= 8 => match (u8::try_from(value), char::from_u32(value)) {
            (Ok(byte), _) => Escape::Byte(byte),
            (_, Some(character)) => Escape::Char(character),
            _ => Escape::Invalid("no Unicode character has this value"),
        },
        _ => FORM,
    };
    (4 + digits.len(), escape)
}

/// The blanks on the last line of a multi-line string's content, if that line has nothing else.
pub(crate) fn closing_indent(content: &str) -> Option<&str> {
    let before = content.trim_end_matches([' ', '\t']);
    before.ends_with(['\n', '\r']).then(|| &content[before.len()..])
}

/// The bytes that a piece of string text stands for. Each line break gives `\n` and takes
/// `indent` off the next line.
pub(crate) fn unescape(mut text: &str, indent: &str) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(text.len());
    while let Some(special) = text.bytes().position(|it| it == b'\\' || is_line_break(it)) {
        bytes.extend_from_slice(&text.as_bytes()[..special]);
        text = &text[special..];
        if !text.starts_with('\\') {
            bytes.push(b'\n');
            text = next_line(text, indent);
            continue;
        }
        let (len, escape) = escape(text);
        text = &text[len..];
        match escape {
            Escape::Byte(byte) => bytes.push(byte),
            Escape::Char(it) => bytes.extend_from_slice(it.encode_utf8(&mut [0; 4]).as_bytes()),
            Escape::JoinLines => text = next_line(text, indent),
            Escape::Invalid(_) => {}
        }
    }
    bytes.extend_from_slice(text.as_bytes());
    bytes
}

/// What follows the line break at the start of `text` and the next line's indentation.
pub(crate) fn next_line<'a>(text: &'a str, indent: &str) -> &'a str {
    let line = text.strip_prefix('\r').unwrap_or(text);
    let line = line.strip_prefix('\n').unwrap_or(line);
    // Only a blank line may lack the indentation.
    line.strip_prefix(indent).unwrap_or_else(|| line.trim_start_matches([' ', '\t']))
}

/// `text` without its last line, which holds only the closing quotes' `indent`.
pub(crate) fn without_last_line<'a>(text: &'a str, indent: &str) -> &'a str {
    let text = text.strip_suffix(indent).unwrap_or(text);
    let text = text.strip_suffix('\n').unwrap_or(text);
    text.strip_suffix('\r').unwrap_or(text)
}
