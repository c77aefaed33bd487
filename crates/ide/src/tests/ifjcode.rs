//! The features for IFJcode, and the examples of its diagnostics.

use expect_test::expect;
use ifj23_semantics::diagnostics::Code;
use text_size::TextSize;

use crate::{Access, ifjcode};

const PROGRAM: &str = "\
.IFJcode23
CREATEFRAME
DEFVAR TF@x # ž
MOVE TF@x float@0x1.8p+0
CALL f
LABEL f
PUSHFRAME
LABEL again
JUMPIFEQ again LF@x nil@nil
adds 1
JUMP again
";

fn at(word: &str) -> TextSize {
    TextSize::new(PROGRAM.find(word).unwrap() as u32)
}

#[test]
fn each_example_has_its_diagnostic_and_no_other() {
    for &code in Code::ALL.iter().filter(|it| it.is_about_ifjcode()) {
        let wrong = ifjcode::diagnostics(code.explanation().wrong);
        let found: Vec<_> = wrong.list.iter().map(|it| it.code).collect();
        assert_eq!((&found[..], wrong.status), (&[code][..], code.status()), "{code}");
        assert_eq!(ifjcode::diagnostics(code.explanation().right).list, [], "{code}");
    }
}

#[test]
fn malformed_text_decides_the_status() {
    assert_eq!(ifjcode::diagnostics(".IFJcode23\nLABEL a\nLABEL a\nNOP").status, 51);
}

#[test]
fn labels_and_variables_lead_to_their_definitions() {
    let starts = |word| ifjcode::definitions(PROGRAM, at(word)).into_iter().map(|it| it.start());
    assert!(starts("again LF").eq([at("again")]));
    assert!(starts("LF@x").eq([at("TF@x")]));
    assert_eq!(starts("nil@").count(), 0);
    let accesses = |word| ifjcode::references(PROGRAM, at(word)).into_iter().map(|it| it.access);
    assert!(accesses("again").eq([Access::Definition, Access::Read, Access::Read]));
    assert!(accesses("LF@x").eq([Access::Definition, Access::Write, Access::Read]));
}

#[test]
fn the_outline_lists_labels() {
    let entries = ifjcode::outline(PROGRAM).into_iter();
    let lines: String =
        entries.map(|it| format!("{:?} {:?}\n", it.kind, &PROGRAM[it.range])).collect();
    expect![[r#"
        Function "LABEL f\nPUSHFRAME"
        Constant "LABEL again\nJUMPIFEQ again LF@x nil@nil\nadds 1\nJUMP again"
    "#]]
    .assert_eq(&lines);
}

#[test]
fn hover_describes_instructions_and_floats() {
    let hover = |word| {
        let hover = ifjcode::hover(PROGRAM, at(word));
        hover.map_or("none\n".into(), |it| format!("{}: {:?}\n", it.code, it.documentation))
    };
    expect![[r#"
        JUMPIFEQ label a b: Some("Jumps to `label` if `a` equals `b`. It takes two values of one type, or nil and anything.")
        ADDS: Some("Pops `b`, then `a`, from the data stack. Sets `v` to `a + b`. Pushes `v`. It takes int and int, or float and float.")
        1.5: None
        none
    "#]].assert_eq(&["JUMPIFEQ", "adds", "0x1", "ž"].map(hover).concat());
}

#[test]
fn generated_code_is_clean() {
    for seed in 0..20 {
        for optimize in [false, true] {
            let mut db = ifj23_semantics::Database::default();
            let options = ifj23_semantics::Options { optimize, ..Default::default() };
            let file =
                db.open(ifj23_generator::generate(seed, &Default::default()).source, options);
            let code = ifj23_codegen::compile(&db, file).text();
            assert_eq!(ifjcode::diagnostics(&code).list, [], "seed {seed}");
        }
    }
}
