//! Scopes, variables and `evaluate`.

use expect_test::expect;
use serde_json::json;

use super::client::Client;

/// Runs to the line that ends in `// here`, as often as `hits`.
fn stopped(file: &str, text: &str, hits: usize) -> Client {
    let line = text.lines().position(|it| it.ends_with("// here") || it.ends_with("# here"));
    let mut client = Client::at_entry(file, text);
    client.set_breakpoints(json!([{ "line": line.unwrap() + 1 }]));
    (0..hits).for_each(|_| assert!(client.step("continue").starts_with("breakpoint")));
    client
}

#[test]
fn each_frame_shows_what_is_in_scope() {
    let source = r#"
        let limit = 1
        var name: String? = "ž\n"
        func down(_ n: Int, by step: Double = 0.5) {
            var later: Bool
            if n < limit {
                let name = n + 10
                let n = "inner"
                write(name, n) // here
                return
            }
            down(n - 1)
            later = true
        }
        for i in 1...1 { down(i) }
        let last = 0
    "#;
    let mut client = stopped("a.swift", source, 1);
    expect![[r#"
        Locals {step: Double = 0.5; later: Bool = <no value>; name: Int = 10; n: String = "inner"}
        Globals {limit: Int = 1; name: String? = "ž\n"}
        Locals {n: Int = 1; step: Double = 0.5; later: Bool = <no value>}
        Globals {limit: Int = 1; name: String? = "ž\n"}
        Locals {i: Int = 1}
        Globals {limit: Int = 1; name: String? = "ž\n"}
    "#]]
    .assert_eq(&[0, 1, 2].map(|it| client.scopes(it)).concat());
}

#[test]
fn arrays_and_structures_expand() {
    let source = "
        struct Point { var x: Int; var y: Double? }
        struct Path { let name: String; var points: [2 of Point] }
        var path = Path(name: \"p\", points: [Point(x: 1, y: nil), Point(x: 2, y: 0.5)])
        var long: [300 of Int] = .init(repeating: 7)
        let i = 1
        long[299] = 8
        write(i) // here
    ";
    let mut client = stopped("a.swift", source, 1);
    let mut seen = client.scopes(0);
    for (expression, start) in [("path", 0), ("path.points", 0), ("long", 298)] {
        let reference = client.evaluate(expression).unwrap()["variablesReference"].take();
        let arguments = json!({ "variablesReference": reference, "start": start, "count": 5 });
        seen += &(client.children(&arguments) + "\n");
    }
    seen += &client.results(&[
        "path.points[i].y",
        "long[long.count - 1] * 2",
        "path.points[1].y! > 0 && path.name == \"p\"",
        "long[300]",
        "path.z",
        "i + path.name",
        "i / 0",
        "length(path.name)",
        "i) write(1",
    ]);
    expect![[r#"
        Locals {}
        Globals {path: Path = Path(name: "p", points: […]); long: [300 of Int] = [7, 7, 7, 7, 7, 7, 7, 7, 7, 7, …]; i: Int = 1}
        name: String = "p"; points: [2 of Point] = [Point(…), Point(…)]
        [0]: Point = Point(x: 1, y: nil); [1]: Point = Point(x: 2, y: 0.5)
        [298]: Int = 7; [299]: Int = 8
        path.points[i].y -> 0.5
        long[long.count - 1] * 2 -> 16
        path.points[1].y! > 0 && path.name == "p" -> true
        long[300] -> the index 300 is outside 0 to 299
        path.z -> there is no field `z`
        i + path.name -> `+` cannot take 1 and "p"
        i / 0 -> `/` cannot take 1 and 0
        length(path.name) -> only variables, literals and operators can be evaluated
        i) write(1 -> two statements in a row need a line break between them
    "#]].assert_eq(&seen);
}

#[test]
fn arrays_that_are_passed_on_belong_to_their_calls() {
    let source = "
        func fill(_ target: inout [Int], _ depth: Int) {
            var own: [9 of Int] = .init(repeating: depth)
            target[0] = 10 * depth
            if depth < 4 { fill(&own, depth + 1) }
            write(own[0]) // here
        }
        var top = [7, 8]
        fill(&top, 1)
    ";
    let mut client = stopped("a.swift", source, 1);
    let locals = [0, 1, 2, 3].map(|it| client.scopes(it).lines().next().unwrap().to_owned() + "\n");
    expect![[r#"
        Locals {target: [Int] = [40, 3, 3, 3, 3, 3, 3, 3, 3]; depth: Int = 4; own: [9 of Int] = [4, 4, 4, 4, 4, 4, 4, 4, 4]}
        Locals {target: [Int] = [30, 2, 2, 2, 2, 2, 2, 2, 2]; depth: Int = 3; own: [9 of Int] = [40, 3, 3, 3, 3, 3, 3, 3, 3]}
        Locals {target: [Int] = [20, 1, 1, 1, 1, 1, 1, 1, 1]; depth: Int = 2; own: [9 of Int] = [30, 2, 2, 2, 2, 2, 2, 2, 2]}
        Locals {target: [Int] = [10, 8]; depth: Int = 1; own: [9 of Int] = [20, 1, 1, 1, 1, 1, 1, 1, 1]}
    "#]].assert_eq(&locals.concat());
}

#[test]
fn a_uint_has_no_sign() {
    let source = "// ifj23: extensions=all,CLASSIC
        let top: UInt? = 1 << 63, all = [0u - 1]
        write(top, all[0]) // here";
    let mut client = stopped("a.swift", source, 1);
    let results =
        client.results(&["top! > 1", "top! >> 62", "all[0] / 2u", "top == nil ? 0 : 'a'"]);
    expect![[r#"
        Locals {}
        Globals {top: UInt? = 9223372036854775808u; all: [1 of UInt] = [18446744073709551615u]}
        top! > 1 -> true
        top! >> 62 -> 2u
        all[0] / 2u -> 9223372036854775807u
        top == nil ? 0 : 'a' -> 97
    "#]]
    .assert_eq(&(client.scopes(0) + &results));
}

#[test]
fn ifjcode_shows_its_frames_and_its_stack() {
    let code = "\
        .IFJcode23\nDEFVAR GF@a-b\nMOVE GF@a-b float@0x1.8p+0\nCREATEFRAME\nDEFVAR TF@x\n\
        MOVE TF@x int@1\nPUSHFRAME\nCALL f\nLABEL f\nCREATEFRAME\nPUSHFRAME\nDEFVAR LF@x\n\
        MOVE LF@x string@a\\032b\nPUSHS nil@nil\nPUSHS bool@true\nBREAK # here";
    let mut client = stopped("a.code", code, 1);
    let expressions = ["LF@x", "x", "TF@x", "gf@a-b>1", "LF@x!=string@a\\032b", "GF@a-b * 2"];
    expect![[r#"
        Global frame (GF) {a-b: float = 1.5}
        Local frame (LF) {x: string = "a b"}
        Temporary frame (TF): none {}
        Data stack, top first {[0]: bool = true; [1]: nil = nil}
        Global frame (GF) {a-b: float = 1.5}
        Local frame (LF) {x: int = 1}
        Temporary frame (TF): none {}
        Data stack, top first {[0]: bool = true; [1]: nil = nil}
        LF@x -> "a b"
        x -> "a b"
        TF@x -> there is no variable `TF@x` here
        gf@a-b>1 -> true
        LF@x!=string@a\032b -> false
        GF@a-b * 2 -> 3.0
    "#]]
    .assert_eq(&(client.scopes(0) + &client.scopes(1) + &client.results(&expressions)));
}

#[test]
fn a_reference_ends_with_its_stop() {
    let mut client = stopped("a.swift", "let a = [1, 2]\nwrite(1) // here\nwrite(a[0])", 1);
    let old = client.evaluate("a").unwrap();
    client.step("next");
    client.evaluate("a").unwrap();
    assert!(client.request("variables", old).is_err());
}
