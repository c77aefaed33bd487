//! What holds of generated programs without a compiler. The `ifj23` crate's tests run them.

use std::collections::BTreeSet;

use ifj23_generator::{Options, Program, generate};
use ifj23_syntax::Extensions;

fn programs(extensions: Extensions, failures: bool) -> impl Iterator<Item = Program> {
    let options = Options { extensions, failures, ..Options::default() };
    (0..300).map(move |seed| generate(seed, &options))
}

fn sources(extensions: Extensions) -> String {
    programs(extensions, false).map(|it| it.source).collect()
}

#[test]
fn a_seed_gives_one_program_and_no_other_seed_gives_it() {
    assert!(programs(Extensions::ALL, true).eq(programs(Extensions::ALL, true)));
    let distinct: BTreeSet<_> = programs(Extensions::NONE, false).map(|it| it.source).collect();
    assert_eq!(distinct.len(), 300);
}

#[test]
fn programs_fail_only_when_asked_to() {
    let statuses = |failures| -> BTreeSet<_> {
        programs(Extensions::ALL, failures).map(|it| it.status).collect()
    };
    assert_eq!(statuses(false), [0].into());
    assert_eq!(statuses(true), [0, 53, 57, 58].into());
}

#[test]
fn size_sets_the_length() {
    let lines = |size| generate(1, &Options { size, ..Options::default() }).source.lines().count();
    assert!((15..80).contains(&lines(Options::DEFAULT_SIZE)));
    assert!((1000..2500).contains(&lines(1000)));
}

#[test]
fn each_extension_brings_its_syntax() {
    let base = sources(Extensions::NONE);
    for (extensions, marks) in [
        ("BOOLTHEN", &["Bool", "true", " && ", " || ", "else if"][..]),
        ("FUNEXP", &["write(length(", "+ ord("]),
        ("OVERLOAD", &["(way"]),
        ("CYCLES", &["for ", "..<", "...", "break", "continue"]),
        ("INTERPOLATION", &["\"a\\("]),
        ("OPERATORS", &[" % ", " << ", " ^ ", " += ", "~", " ? ", "0x", "pow("]),
        ("STATEMENTS", &["} while ", "do {", "; ", ": inout ", "&", ") = (", "while let"]),
        ("STATEMENTS,CYCLES", &["stride(", "through:", "break outer", "continue outer"]),
        ("AGGREGATES", &["struct Point", ".init(repeating:", "][", "].", ".count", ": [Int]"]),
        ("STATEMENTS", &["@inline(always)", "@inline(never)"]),
        ("STATEMENTS,AGGREGATES", &[": inout [Int]"]),
    ] {
        let extended = sources(extensions.parse().unwrap());
        for mark in marks {
            assert!(extended.contains(mark), "no `{mark}` with {extensions}");
            assert!(!base.contains(mark), "`{mark}` without {extensions}");
        }
    }
}

#[test]
fn only_classic_brings_its_syntax() {
    let [all, classic] = ["all", "all,CLASSIC"].map(|it| sources(it.parse().unwrap()));
    let marks = ["++ + ", "(--", "[++", "for (var ", "for (;", ";;", "goto ", "'a'", "UInt(", "0u"];
    for mark in marks {
        assert!(classic.contains(mark) && !all.contains(mark), "{mark}");
    }
}

#[test]
fn only_programs_beyond_the_default_name_their_extensions() {
    let first_line = |extensions| {
        let program = generate(1, &Options { extensions, ..Options::default() });
        program.source.lines().next().filter(|it| it.contains("ifj23:")).map(str::to_owned)
    };
    assert_eq!(first_line(Extensions::NONE), None);
    assert_eq!(first_line(Extensions::DEFAULT), None);
    assert_eq!(first_line(Extensions::ALL).unwrap(), "// ifj23: extensions=all");
}

#[test]
fn portable_programs_leave_out_the_rulings() {
    let options = Options { portable: true, failures: true, ..Options::default() };
    let portable: Vec<_> = (0..300).map(|seed| generate(seed, &options)).collect();
    let statuses: BTreeSet<_> = portable.iter().map(|it| it.status).collect();
    assert_eq!(statuses, [0, 57, 58].into());
    let portable: String = portable.into_iter().flat_map(|it| [it.source, it.input]).collect();
    let ruled = sources(Extensions::DEFAULT);
    for mark in ["== nil", "!= nil", "\\'", "č", "_ _:", "9223372036854775807", "/ 0", "repeat"] {
        let is_in = |text: &str| {
            let mut rests = text.split(mark).skip(1);
            rests.any(|rest| !rest.starts_with(|it: char| it.is_ascii_digit() || it == '.'))
        };
        assert!(is_in(&ruled) && !is_in(&portable), "{mark}");
    }
}
