//! Generated programs, and through them the whole compiler against an independent evaluator.

use std::{collections::BTreeMap, ffi::OsString, fs};

use crate::support::Sandbox;

fn files(corpus: &Sandbox, folder: &str) -> BTreeMap<OsString, Vec<u8>> {
    let entries = fs::read_dir(corpus.path(folder)).unwrap().map(Result::unwrap);
    entries.map(|it| (it.file_name(), fs::read(it.path()).unwrap())).collect()
}

/// The optimiser, the plain translation and the generator's evaluator all agree.
fn check_agreement(extensions: &str, count: u32) {
    let corpus = Sandbox::new(&[]);
    let extensions = format!("--extensions {extensions}");
    corpus.run(&format!("generate cases --count {count} --size 30 --failures {extensions}"));
    for level in ["-O0", "-O1"] {
        let report = corpus.run(&format!("test cases --no-cache {level} {extensions}")).stdout;
        assert!(report.ends_with(&format!("\n{count} passed, 0 failed\n")), "{level} {extensions}");
    }
}

#[test]
fn the_base_language_agrees() {
    check_agreement("none", 100);
}

#[test]
fn the_default_extensions_agree() {
    check_agreement("default", 150);
}

#[test]
fn all_extensions_agree() {
    check_agreement("all", 200);
}

#[test]
fn classic_agrees() {
    check_agreement("all,CLASSIC", 200);
}

#[test]
fn each_extension_agrees_alone() {
    for extension in ifj23_syntax::Extension::ALL {
        check_agreement(extension.name(), 20);
    }
}

#[test]
fn programs_name_the_extensions_that_they_need() {
    let corpus = Sandbox::new(&[]);
    let report = corpus.run("generate cases --count 10 --extensions all");
    assert_eq!(report.stderr, "wrote 10 cases to cases\n");
    assert_eq!(corpus.run("test cases").tally(), "10 passed, 0 failed");
}

#[test]
fn a_seed_fixes_the_cases_and_a_larger_count_adds_to_them() {
    let corpus = Sandbox::new(&[]);
    for options in ["few --count 5 --seed 7", "many --count 9 --seed 7", "other --count 9 --seed 8"]
    {
        corpus.run(&format!("generate {options}"));
    }
    let [few, many, other] = ["few", "many", "other"].map(|it| files(&corpus, it));
    assert!(few.len() >= 10 && few.iter().all(|(name, bytes)| many[name] == *bytes));
    let source = &many[&OsString::from("gen-7-000001.swift")];
    assert!(other.values().all(|it| it != source));
}

#[test]
fn generating_again_leaves_no_stale_expectation() {
    let corpus = Sandbox::new(&[]);
    corpus.run("generate again --count 30 --failures --extensions all");
    assert!(files(&corpus, "again").keys().any(|it| it.to_string_lossy().ends_with(".rc")));
    corpus.run("generate again --count 30");
    corpus.run("generate fresh --count 30");
    assert!(files(&corpus, "again") == files(&corpus, "fresh"));
}

#[test]
fn an_unwritable_folder_is_named() {
    let report = Sandbox::new(&[("file", "")]).run("generate file/cases");
    assert!(report.stderr.starts_with("error: cannot create `file/cases`: "), "{report:?}");
    assert_eq!(report.status, 99);
}

#[test]
fn portable_programs_need_no_extension() {
    let corpus = Sandbox::new(&[]);
    corpus.run("generate cases --portable --failures --count 60");
    assert_eq!(corpus.run("test cases --extensions none").tally(), "60 passed, 0 failed");
    let refused = corpus.run("generate cases --portable --extensions all");
    assert!(refused.status == 99 && refused.stderr.contains("no extension"), "{refused:?}");
}

#[test]
fn an_invalid_case_names_its_mistake_and_has_only_a_status() {
    let corpus = Sandbox::new(&[]);
    corpus.run("generate cases --invalid --portable --count 9");
    let cases = files(&corpus, "cases");
    assert_eq!(cases.len(), 18);
    assert_eq!(cases[&OsString::from("gen-0-000007-status8-type-from-nil.rc")], b"8\n");
    assert_eq!(corpus.run("test cases").tally(), "9 passed, 0 failed");
    let filtered = corpus.run("test cases --no-cache --filter type-from-nil");
    assert_eq!(filtered.tally(), "1 passed, 0 failed");
}
