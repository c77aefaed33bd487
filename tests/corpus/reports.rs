//! Choosing cases, their order, and reports for programs.

use expect_test::expect;
use serde_json::Value;

use crate::support::Sandbox;

/// The JSON lines of a run, without their times.
fn json(corpus: &Sandbox, options: &str) -> Vec<Value> {
    let output = corpus.run(&format!("test --format json {options}"));
    let parse = |line| {
        let mut value: Value = serde_json::from_str(line).unwrap();
        value.as_object_mut().unwrap().remove("elapsed_ms");
        value
    };
    output.stdout.lines().map(parse).collect()
}

fn names(corpus: &Sandbox, options: &str) -> Vec<String> {
    json(corpus, options).iter().filter_map(|it| Some(it["case"].as_str()?.to_owned())).collect()
}

fn numbered(count: usize) -> Sandbox {
    let corpus = Sandbox::new(&[]);
    for number in 0..count {
        // The first is the slowest, so others finish before it.
        let rounds = if number == 0 { 100_000 } else { 1 };
        corpus.write(
            format!("cases/{number:02}.swift"),
            format!("for i in 0..<{rounds} {{ write(i) }}"),
        );
    }
    corpus
}

#[test]
fn the_order_does_not_depend_on_the_jobs() {
    let corpus = numbered(30);
    let order = names(&corpus, "cases --no-cache --jobs 8");
    assert!(order.len() == 30 && order.is_sorted());
    assert_eq!(order, names(&corpus, "cases --no-cache -j 1"));
}

#[test]
fn shards_cover_the_filtered_cases_once() {
    let corpus = numbered(30);
    let filter = "cases --filter 1 --filter 25";
    let shards = [1, 2, 3].map(|k| names(&corpus, &format!("{filter} --shard {k}/3")));
    assert_eq!(shards.each_ref().map(Vec::len), [5, 4, 4]);
    let mut all = shards.concat();
    all.sort();
    assert_eq!(all, names(&corpus, filter));
}

#[test]
fn bad_options_exit_with_99() {
    let corpus = numbered(1);
    for option in [
        "--shard 0/2",
        "--shard 3/2",
        "--shard 1",
        "--jobs 0",
        "--time-limit 0",
        "--time-limit nan",
        "--output-limit 1X",
        "--compiler=",
        "--compiler 'open",
    ] {
        let output = corpus.run(&format!("test cases {option}"));
        assert!(
            output.status == 99 && output.stderr.starts_with("error: invalid value"),
            "{output:?}"
        );
    }
}

fn mixed() -> Sandbox {
    Sandbox::new(&[
        ("a&b.swift", "write(\"<\\\"\\0]]>\\u{FFFF}\\n\")"),
        ("a&b.out", "x\n"),
        ("passes.swift", ""),
        ("unreadable.swift", ""),
        ("unreadable.rc", "none"),
    ])
}

#[test]
fn json_has_a_line_for_each_case_and_the_totals() {
    let lines: Vec<_> = json(&mixed(), "a&b.swift passes.swift unreadable.swift")
        .iter()
        .map(Value::to_string)
        .collect();
    expect![[r#"
        {"actual_status":0,"cached":false,"case":"a&b.swift","details":"--- expected\n+++ actual\n@@ line 1 @@\n-x\n+<\"\\0]]>\\u{ffff}\n","expected_status":0,"message":"the output differs","reason":"output","result":"failed"}
        {"cached":false,"case":"passes.swift","expected_status":0,"result":"passed"}
        {"actual_status":null,"cached":false,"case":"unreadable.swift","details":"","expected_status":null,"message":"`unreadable.rc` does not start with a status from 0 to 255","reason":"error","result":"failed"}
        {"blessed":0,"by_expected_status":{"0":{"failed":1,"passed":1}},"cached":0,"failed":2,"layouts":{"side-by-side":3},"not_run":0,"outputs_compared":1,"passed":1,"warnings":{},"without_expectation":1}"#]].assert_eq(&lines.join("\n"));
}

#[test]
fn junit_keeps_text_as_text() {
    let corpus = mixed();
    corpus.run("test a&b.swift passes.swift unreadable.swift --junit reports/junit.xml");
    let xml = corpus.read("reports/junit.xml").unwrap();
    let mut pieces = xml.split(" time=\"");
    let head = pieces.next().unwrap().to_owned();
    expect![[r#"
        <?xml version="1.0" encoding="UTF-8"?>
        <testsuites name="ifj23" tests="3" skipped="0" failures="1" errors="1">
            <testsuite name="ifj23" tests="3" skipped="0" errors="1" failures="1">
                <testcase name="a&amp;b.swift" classname=".">
                    <failure message="the output differs" type="output">--- expected
        +++ actual
        @@ line 1 @@
        -x
        +&lt;&quot;\0]]&gt;\u{ffff}</failure>
                </testcase>
                <testcase name="passes.swift" classname="."/>
                <testcase name="unreadable.swift" classname=".">
                    <error message="`unreadable.rc` does not start with a status from 0 to 255" type="error"></error>
                </testcase>
            </testsuite>
        </testsuites>
    "#]].assert_eq(&pieces.fold(head, |xml, it| xml + it.split_once('"').unwrap().1));
}

#[test]
fn junit_replaces_no_file_of_a_case() {
    let files = [("a.swift", ""), ("a.out", ""), ("folder/prog", ""), ("named.txt", "")];
    let corpus = Sandbox::new(&files);
    for (name, _) in files {
        let output = corpus.run(&format!("test . named.txt --junit {name}"));
        assert!(output.status == 99 && output.stderr.contains(name), "{output:?}");
        assert_eq!(corpus.read(name).unwrap(), "");
    }
}

#[test]
fn junit_is_written_after_the_reader_has_gone() {
    let corpus = mixed();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    corpus.command("test . --junit junit.xml").stdout(writer).status().unwrap();
    assert!(corpus.read("junit.xml").unwrap().contains(r#"tests="3" skipped="0" failures="1""#));
}
