//! What holds for any program, tried on generated ones with scrambled blanks and comments.

use fastrand::Rng;
use ifj23_generator::{Options as GeneratorOptions, generate};
use ifj23_semantics::{Database, Options};
use ifj23_syntax::{Extensions, NodeOrToken, SyntaxKind::*, WalkEvent, parse_file};

use crate::format::{format, lines};

/// Formats, and checks that this is idempotent and keeps the tree and the comments.
#[track_caller]
pub(super) fn format_checked(source: &str, extensions: Extensions) -> String {
    let formatted = format(source, extensions).unwrap_or_else(|it| panic!("{it:?} in:\n{source}"));
    let again = format(&formatted, extensions).unwrap_or_else(|it| panic!("{it:?}:\n{formatted}"));
    assert!(again == formatted, "not idempotent:\n{formatted}\nbecame:\n{again}");
    assert_eq!(essence(&formatted, extensions), essence(source, extensions), "{formatted}");
    formatted
}

/// The tree without blanks, `;` and the text of strings; and the comments.
fn essence(source: &str, extensions: Extensions) -> (Vec<String>, Vec<String>) {
    let (mut tree, mut comments) = (Vec::new(), Vec::new());
    for event in parse_file(source, extensions).syntax().preorder_with_tokens() {
        match event {
            WalkEvent::Enter(NodeOrToken::Token(token)) => match token.kind() {
                WHITESPACE | SEMICOLON | STRING_TEXT => {}
                kind if kind.is_comment() => {
                    comments.extend(lines(token.text().trim_end()).map(String::from));
                }
                _ => tree.push(token.text().to_owned()),
            },
            WalkEvent::Leave(NodeOrToken::Node(node)) => tree.push(format!("{:?}", node.kind())),
            _ => {}
        }
    }
    (tree, comments)
}

fn code(source: &str, extensions: Extensions) -> String {
    let mut db = Database::default();
    let file = db.open(source.into(), Options { extensions, optimize: false });
    ifj23_codegen::compile(&db, file).text()
}

/// Puts blanks and comments between tokens, and line breaks wherever they mean nothing.
fn scramble(source: &str, extensions: Extensions, rng: &mut Rng) -> String {
    const INLINE: &[&str] =
        &[" ", "\t", "   ", " /* é /* nested */, and long enough to make a line wrap */", " /**/ "];
    const BREAKING: &[&str] = &["\n", "\r\n", "\n\n\n\t", " // note \n", " /* a\n b */", "\r"];
    let rarity = rng.usize(2..40);
    let mut out = String::new();
    let mut strings = 0;
    let parse = parse_file(source, extensions);
    let tokens = parse.syntax().descendants_with_tokens().filter_map(NodeOrToken::into_token);
    for token in tokens {
        let kind = token.kind();
        out.push_str(token.text());
        strings += i32::from(kind == STRING_START) - i32::from(kind == STRING_END);
        let in_text = strings > 0 && matches!(kind, STRING_START | STRING_TEXT | INTERPOLATION_END);
        if in_text || kind.is_scalar_type() || kind.is_trivia() || rng.usize(..rarity) > 0 {
            continue;
        }
        let may_break = strings == 0 && !matches!(kind, RETURN_KW | BREAK_KW | CONTINUE_KW);
        for _ in 0..rng.usize(1..4) {
            let choices = if may_break && rng.bool() { BREAKING } else { INLINE };
            out.push_str(choices[rng.usize(..choices.len())]);
        }
    }
    out
}

#[test]
fn generated_programs_keep_their_code() {
    for seed in 0..60 {
        let extensions =
            [Extensions::ALL, Extensions::DEFAULT, Extensions::NONE][seed as usize % 3];
        let source = generate(seed, &GeneratorOptions { extensions, ..Default::default() }).source;
        let scrambled = scramble(&source, extensions, &mut Rng::with_seed(seed));
        let expected = code(&source, extensions);
        for source in [source, scrambled] {
            let formatted = format_checked(&source, extensions);
            assert!(code(&formatted, extensions) == expected, "seed {seed}:\n{formatted}");
        }
    }
}

#[test]
fn multi_line_strings_keep_their_value() {
    const LINES: &[&str] = &["", " ", "\t", "      ", "a ", " \"b\"", "c \\", "\\( 1+1 ) ", "\\n"];
    let mut rng = Rng::with_seed(1);
    for _ in 0..200 {
        let indent = ["", " ", "\t", "         "][rng.usize(..4)];
        let mut source = String::from("do { write(\"\"\"\n");
        for _ in 0..rng.usize(..5) {
            let line = LINES[rng.usize(..LINES.len())];
            let indent = if line.trim().is_empty() && rng.bool() { "" } else { indent };
            source.extend([indent, line, ["\n", "\r\n", "\r"][rng.usize(..3)]]);
        }
        source.extend([indent, "\"\"\") }"]);
        let formatted = format_checked(&source, Extensions::ALL);
        assert_eq!(code(&formatted, Extensions::ALL), code(&source, Extensions::ALL), "{source:?}");
    }
}
