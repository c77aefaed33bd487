//! Files as people save them: encodings, line ends and names.

use expect_test::expect;

use crate::support::{Output, Sandbox};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn marked_encodings(text: &str) -> [Vec<u8>; 3] {
    let marked = format!("\u{FEFF}{text}");
    [utf16(&marked, u16::to_le_bytes), utf16(&marked, u16::to_be_bytes), marked.into_bytes()]
}

/// `text` in every Unicode encoding, with every kind of line end.
fn variants(text: &str) -> Vec<Vec<u8>> {
    let mixed = text.lines().zip(["\r\n", "\r"].into_iter().chain(["\n"]).cycle());
    let mixed: String = mixed.flat_map(|(line, end)| [line, end]).collect();
    let texts = [text.to_owned(), text.replace('\n', "\r\n"), text.replace('\n', "\r"), mixed];
    let encode = |text: String| {
        let unmarked = [utf16(&text, u16::to_le_bytes), utf16(&text, u16::to_be_bytes)];
        marked_encodings(&text).into_iter().chain(unmarked).chain([text.into_bytes()])
    };
    texts.into_iter().flat_map(encode).collect()
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    let sandbox = Sandbox::new(&[]);
    let valid = "// kůň\nlet s = \"\"\"\n  žlutý\n  🐎\n  \"\"\"\nwrite(s)\n";
    let invalid = "// kůň\nlet n = readInt()\nwrite(\"ž\", n + 1)\n";
    for (source, status) in [(valid, 0), (invalid, 7)] {
        let expected = sandbox.pipe(source, "");
        assert_eq!(expected.status, status);
        for variant in variants(source) {
            assert_eq!(sandbox.pipe(&variant, ""), expected, "{variant:?}");
        }
    }
}

#[test]
fn other_bytes_are_windows_1250_with_a_warning() {
    let sandbox = Sandbox::new(&[]);
    sandbox.write("a.swift", b"write(\"\x9Elu\x9Dou\xE8k\xFD\")");
    sandbox.run("run a.swift").check(expect![[r#"
        status 0
        --- stdout
        žluťoučký
        --- stderr
        warning[W0005]: this file is not valid UTF-8, so it is read as Windows-1250
         --> a.swift:1:8
          |
        1 | write("žluťoučký")
          |        ^
          |
          = help: save it as UTF-8
    "#]]);
}

#[test]
fn damaged_utf16_is_refused() {
    Sandbox::new(&[]).pipe(b"\xFF\xFEw\0r", "").check(expect![[r#"
        status 99
        --- stderr
        error: cannot read `<stdin>`: it starts as UTF-16 but is not valid UTF-16
    "#]]);
}

#[test]
fn code_may_have_a_mark_or_be_utf16() {
    let sandbox = Sandbox::new(&[]);
    for code in marked_encodings(".IFJcode23\r\nWRITE string@ž\r\n") {
        sandbox.write("a.code", code);
        assert_eq!(sandbox.run("exec a.code").stdout, "ž");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn any_name_works() {
    use std::{ffi::OsStr, os::unix::ffi::OsStrExt, path::Path};

    let sandbox = Sandbox::new(&[]);
    let name = Path::new(OsStr::from_bytes(b"m\xC5\xAFj \xFF/a b.swift"));
    sandbox.write(Path::new("src").join(name), "let unused = 1\nwrite(7)");
    assert_eq!(sandbox.run("build src --out-dir out").status, 0);
    let code = Path::new("out").join(name).with_extension("code");
    assert_eq!(Output::of(sandbox.command("exec").arg(code), b"").stdout, "7");
    sandbox.run("check src --format short").check(expect![[r#"
        status 0
        --- stderr
        src/můj �/a b.swift:1:5: warning[W0001]: `unused` is never read
    "#]]);
}
