//! `ifj23 fmt`: what it does to files. The style itself is tested beside the formatter.

use std::{fs, path::Path, time::SystemTime};

use expect_test::expect;

use crate::support::Sandbox;

const MESSY: &str = "let a = 1\nwrite( a+1 )";
const TIDY: &str = "let a = 1\nwrite(a + 1)\n";

#[test]
fn formats_a_folder_and_leaves_a_broken_file() {
    let broken = "let  = 1";
    let sandbox = Sandbox::new(&[("a.swift", broken), ("sub/b.ifj", MESSY), ("c.txt", MESSY)]);
    let output = sandbox.run("fmt .");
    assert_eq!(output.status, 2);
    assert!(output.stderr.contains("a.swift:1:"), "{output:?}");
    let texts = ["a.swift", "sub/b.ifj", "c.txt"].map(|name| sandbox.read(name).unwrap());
    assert_eq!(texts, [broken, TIDY, MESSY]);
}

#[test]
fn a_missing_file_stops_no_other() {
    let sandbox = Sandbox::new(&[("b.swift", MESSY)]);
    let output = sandbox.run("fmt a.swift b.swift");
    assert_eq!(output.status, 99);
    assert!(output.stderr.contains("`a.swift`"), "{output:?}");
    assert_eq!(sandbox.read("b.swift").unwrap(), TIDY);
}

#[test]
fn check_changes_nothing() {
    let sandbox = Sandbox::new(&[("messy.swift", MESSY), ("tidy.swift", TIDY)]);
    sandbox.run("fmt --check tidy.swift messy.swift").check(expect![[r#"
        status 1
        --- stdout
        messy.swift:2:7: not formatted
    "#]]);
    assert_eq!(sandbox.read("messy.swift").unwrap(), MESSY);
    assert_eq!(sandbox.pipe(TIDY, "fmt --check -").status, 0);
}

#[test]
fn filters_standard_input() {
    let sandbox = Sandbox::new(&[]);
    assert_eq!(sandbox.pipe(TIDY, "fmt -").stdout, TIDY);
    // `n` is undefined, which is no concern of the formatter.
    sandbox.pipe("n+=1", "fmt --extensions all -").check(expect![[r#"
        status 0
        --- stdout
        n += 1
    "#]]);
    let refused = sandbox.pipe("n+=1", "fmt -");
    assert_eq!((refused.status, &*refused.stdout), (2, ""));
}

#[test]
fn keeps_the_encoding_and_line_ends() {
    type Encode = fn(&str) -> Vec<u8>;
    let encodings: [(&str, Encode); 4] = [
        ("\u{FEFF}", |text| text.into()),
        ("\u{FEFF}", |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("", |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("", |text| encoding_rs::WINDOWS_1250.encode(text).0.into_owned()),
    ];
    let sandbox = Sandbox::new(&[]);
    for (index, (mark, encode)) in encodings.into_iter().enumerate() {
        sandbox.write("a.swift", encode(&format!("{mark}write( \"žluť\" )\r\n")));
        let output = sandbox.run("fmt a.swift");
        assert_eq!((output.status, output.stderr.contains("Windows-1250")), (0, index == 3));
        let formatted = fs::read(sandbox.path("a.swift")).unwrap();
        assert_eq!(formatted, encode(&format!("{mark}write(\"žluť\")\r\n")));
    }
}

#[test]
fn does_not_rewrite_a_formatted_file() {
    let sandbox = Sandbox::new(&[("a.swift", TIDY)]);
    let path = sandbox.path("a.swift");
    let file = fs::File::options().write(true).open(&path).unwrap();
    file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
    assert_eq!(sandbox.run("fmt a.swift").status, 0);
    assert_eq!(fs::metadata(path).unwrap().modified().unwrap(), SystemTime::UNIX_EPOCH);
}

#[cfg(unix)]
#[test]
fn keeps_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let sandbox = Sandbox::new(&[("real.swift", MESSY)]);
    let (real, link) = (sandbox.path("real.swift"), sandbox.path("link.swift"));
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&real, &link).unwrap();
    assert_eq!(sandbox.run("fmt link.swift").status, 0);
    assert!(link.is_symlink());
    assert_eq!(sandbox.read("real.swift").unwrap(), TIDY);
    assert_eq!(fs::metadata(real).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn the_examples_are_formatted() {
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples");
    let output = Sandbox::new(&[]).command("fmt --check").arg(examples).output().unwrap();
    assert!(output.status.success(), "{output:?}");
}
