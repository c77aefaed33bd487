//! Every kind of fix is applied, and the result is compiled and run.

use std::fmt::Write;

use expect_test::expect_file;
use ifj23_semantics::{Database, File, Options};

use crate::support::Sandbox;

/// The extensions, a program, and what its writer expects it to print for the lines `5` and `3`.
#[rustfmt::skip]
const MENDED: &[(&str, &str, &str)] = &[
    // C
    ("default", "#include <stdio.h>\n#define N 4\nwrite(N)", "4"),
    ("default", "double half(double x) { return x / 2; }\nprintf(\"%g\", half(5));", "2.5"),
    ("default", "int one(void);\nint main() { puts(\"a\"); return one(); }\nint one(void) { return 1; }", "a\n"),
    ("default", "func f(int x) -> int { return x }\nwrite(f(1))", "1"),
    ("default", "const float a = 2., b = 0.5f\nwrite(a * b == 1)", "true"),
    ("default", "for (int i = 0; i <= 2; i++) write(i)", "012"),
    ("default", "for (int i = 4; i > 0; i--) {\n    if (i == 2) continue\n    write(i)\n}", "431"),
    ("default", "for (i in 1...2) { write(i) }", "12"),
    ("default", "let n = 2\nif (n = 2)\n    write(\"a\")\nelse\n    write(\"b\")", "a"),
    ("default", "var n = 2\nwhile (n) { n-- }\nif (!n) { write(n) }", "0"),
    ("default", "var area = 2\narea *= 1 + 2\nwrite(area % 4, -area)", "2-6"),
    ("default", "var n = 0\ndo { ++n } while (n < 3)\nwrite(n)", "3"),
    ("default", "let n = 2\nswitch (n) {\ncase 1:\ncase 2: write(\"a\"); break\ndefault: write(\"b\")\n}", "a"),
    ("default", "let n = 2\nlet s = n > 1 ? \"a\" : \"b\"\nwrite(s)", "a"),
    ("default", "int n\nscanf(\"%d\", &n)\nwrite((double) n == 5)", "true"),
    ("default", "let p: Int? = NULL\nwrite(p == nil)\nreturn 0", "true"),
    ("default", "var a = 1, b = 2\na = b = 3\nwrite(a++, b)\na = 1, b = 2\nwrite(a + b)", "333"),
    ("default", "let n = (write(\"a\"), 2)\nwrite(n)", "a2"),
    ("default", "let n: UInt = 7u\nwrite(n, UInt(1), 'c')", "71c"),
    // Python
    ("default", "# A comment\nimport math\ntotal = 7\nprint(total // 2)", "3\n"),
    ("default", "def square(x):\n    \"\"\"Its square.\"\"\"\n    return x ** 2\nprint(square(3), 2 ** 10)", "9 1024\n"),
    ("default", "def add(a, b):\n    return a + b\nprint(add(1.5, 2.25), end=\"\")", "3.75"),
    ("default", "def bump():\n    global n\n    n += 1\nn = 0\nbump()\nprint(n)", "1\n"),
    ("default", "def f(x):\n    pass\nif __name__ == \"__main__\":\n    f(\"a\")", ""),
    ("default", "func f(x) { write(x) }\nf(1)", "1"),
    ("default", "n: int = 2\nif n > 2:\n    s = \"a\"\nelif not n == 1 and True:\n    s = \"b\"\nelse:\n    s = \"c\"\nwrite(s)", "b"),
    ("default", "for i in range(3):\n    write(i)\nfor i in range(6, 0, -2):\n    write(i)", "012642"),
    ("default", "n = int(input(\"n: \"))\nname = input()\nwrite(f\"{name}, {n + 1}\", str(n) + \"!\")", "n: 3, 65!"),
    ("default", "word = 'ab'\nfor c in word:\n    write(c, len(word), word[0])", "a2ab2a"),
    ("default", "a, b = 1, 2\na, b = b, a + b\nwrite(a, b, 1 < a < b)", "23true"),
    ("default", "let n = 1\nlet s = \"a\" if n > 1 else \"b\"\nwrite(s)\nwrite(\"-\" * 2)\nwrite(\"n: \" + n)", "b--n: 1"),
    ("default", "func f(by n: Int) { write(n) }\nf(by=1)", "1"),
    ("default", "write(“a”, \"\"\"b\"\"\", 3 – 1)", "ab2"),
    ("default", "def gcd(a, b):\n    while b:\n        a, b = b, a % b\n    return a\nwrite(gcd(12, 18))", "6"),
    ("default", "let r = 1.5\nwrite(r ** 2 == 2.25, f'{r}')", "true1.5"),
    ("default", "let s = \"abcd\"\nwrite(s[1:3], s[:1], s[3:])", "bcad"),
    // Swift
    ("default", "func square(x: Int) -> Int { x * x }\nfunc f() -> Int {\n    square(x: 2)\n}\nwrite(f())", "4"),
    ("default", "func f(_ x: Int?) -> Void {\n    guard let y = x, y > 0 else { return }\n    write(y)\n}\nf(1)\nf(0)\nf(nil)", "1"),
    ("default", "func f(_ s: String) {\n    guard !s.isEmpty else { return }\n    write(s.count)\n}\nf(\"\")\nf(\"ab\")", "2"),
    ("default", "while let line = readLine() { write(line) }", "53"),
    ("default", "if let n = readInt() { write(Double(n) == 5) }", "true"),
    ("default", "for i in stride(from: 0, through: 4, by: 2) { write(i) }", "024"),
    ("default", "for x in [1, 2, 3] { write(x) }", "123"),
    ("default", "var s = \"a\"\ns.append(\"b\")\nwrite(s)", "ab"),
    ("default", "func main() { write(1) }", "1"),
    // Mistakes in the language itself
    ("default", "let a = 1\na = 2\nvar b = a\nwrite(b!)", "2"),
    ("default", "for i in 1...2 { write(substring(\"ab\", 0, 1)) }", "aa"),
    ("default", "let count = 2\nlet d: Double = cuont\nwrite(Double2Int(d) * readInt())", "10"),
    ("default", "let a: Itn = 1\nwhlie a < 1 {}\nwrite(a)", "1"),
    // Other extensions
    ("none", "for i in 1...2 { write(i) }\nfor (int i = 0; i < 2; i++) { write(i) }", "1201"),
    ("none", "for i in range(3):\n    if not i == 1:\n        print(i + 1)", "1\n3\n"),
    ("none", "let n = 2\nwrite(f\"n is {n}\")\nif true { write(length(\"ab\") + 1) } else {}", "n is 23"),
    ("all", "int a[2] = {1, 2};\nwrite(a)\nfor i in range(0, 4, 2) { write(len(a) ** i) }", "1 2 14"),
    ("all", "let a = {{1, 2}, {3, 4}}\nwrite(a[1][0])", "3"),
    ("all", "let s = \"abcd\"\nwrite(s[1...2], s[:1], s[3..<4])", "bcad"),
    ("all", "func f(_ n: inout Int) { n++ }\nvar n = 1\nf(n)\nwrite(n)", "2"),
    ("all,CLASSIC", "for (int i = 0; i < 2; i++) { write(i) }", "01"),
];

/// Mistakes for which no edit is right for everyone.
#[rustfmt::skip]
const ADVISED: &[(&str, &str)] = &[
    ("default", "var i = 0\nagain:\ni = i + 1\nif i < 3 { goto again }"),
    ("default", "if readInt() == nil { goto end }\nwrite(1)\nend: write(2)"),
    ("default", "var n = 0\nwhile (n = n + 1) < 5 { write(n) }"),
    ("default", "var xs = [1, 5]\nxs.append(2)\nfor x in xs { write(x) }"),
    ("default", "let n = 3\nwrite(2 ** n)"),
    ("default", "func f(_ n: Int) {}\nvar n = 1\nf(&n)"),
    ("default", "void twice(int *p) {\n    int n = *p;\n    *p = 2 * n;\n}"),
    ("default", "let n = 1\nwrite(\"%d\" % n, \"{}\".format(n))\nif n in [1] {}"),
    ("default", "let pair = (1, 2)"),
    ("default", "if true {\n    let k = 1\n    func f() -> Int { return k }\n    write(f())\n}"),
    ("default", "let scale = { (x: Double, by: Int) -> Double in\n    return x * 2\n}\nwrite(scale(2, 1))"),
    ("default", "let twice = { $0 * 2 }\nlet hello = { write(1) }\nhello()\nwrite(twice(2), missing)"),
    ("default", "func run() {}\nrun { x in write(x) }"),
    ("default", "func f() -> Int { return g { $0 } }"),
    ("default", "add = lambda a, b: a + b\nwrite(add(1, 2))"),
    ("default", "func apply(_ f: (Int) -> Void) { f(1) }\napply({ x in write(x) })"),
    ("default", "let s = \"ab\"\ns.forEach { c in\n    write(c)\n}"),
    ("default", "let ages = {\"a\": 1, \"b\": 2}\nlet primes = {2, 3}"),
    ("default", "func both() -> (Int, Int) { return (1, 2) }"),
    ("default", "enum Colour { RED, GREEN };\nwrite(RED)"),
    ("default", "class Point:\n    def __init__(self, x):\n        self.x = x\nwrite(missing)"),
    ("default", "extension Int {\n    func twice() -> Int { self * 2 }\n}\ntypedef int Size;"),
    ("default", "try:\n    write(1)\nexcept ValueError:\n    write(2)"),
    ("default", "let s = readString()\nlet n = s?.count ?? 0\nwrite(n)"),
    ("default", "let ages = [\"a\": 1, \"b\": 2]\nlet squares = [x * x for x in range(3)]"),
    ("default", "func f() throws {\n    defer { write(1) }\n    assert 1 > 0\n}\nlet d = 1 as Double\nstd::cout << d"),
    ("all", "let s = readString()\nwrite(s?.uppercased()?.count, s![::-1])"),
    ("all", "let ages = [\"a\": 1, \"b\": 2]\nlet squares = [x * x for x in range(3)]"),
    ("all", "let a = [3, 1]\nlet b = a.map { $0 * 2 }\nwrite(b[0])"),
    ("all", "enum Colour {\n    case red\n    case green\n}\nlet c: Colour = Colour.red"),
    ("all", "class P {\n    var x = 0\n    func get() -> Int { return self.x }\n}\nlet p = P()"),
    ("all", "typedef struct Node {\n    int x;\n} Node;"),
    ("all", "var xs = [1, 5]\nxs.append(2)"),
    ("all", "let n = 1\nwrite(++n, n++ + 1, n--1)"),
];

fn open(extensions: &str, text: &str) -> (Database, File) {
    let mut db = Database::default();
    let options = Options { extensions: extensions.parse().unwrap(), ..Options::default() };
    let file = db.open(text.to_owned(), options);
    (db, file)
}

/// Takes the certain fixes first, as `--fix` does, and then an editor's first offer.
fn mend(extensions: &str, text: &str) -> String {
    let (mut db, file) = open(extensions, text);
    for _ in 0..10 {
        db.fix(file);
        let list = file.diagnostics(&db).list;
        let mut offers = list.iter().filter_map(|it| it.fixes.first());
        let Some(fix) = offers.find(|it| !it.title.starts_with("Turn on")) else { break };
        db.set_text(file, fix.apply(file.text(&db)));
    }
    file.text(&db).to_owned()
}

#[test]
fn fixes_lead_to_the_program_that_was_meant() {
    let sandbox = Sandbox::new(&[]);
    let failures = MENDED.iter().filter_map(|&(extensions, text, expected)| {
        let mended = mend(extensions, text);
        sandbox.write("a.swift", &mended);
        let output = sandbox.pipe("5\n3\n", &format!("run --extensions {extensions} a.swift"));
        let is_right = mended != text && (output.status, &*output.stdout) == (0, expected);
        (!is_right).then(|| format!("{mended}\n{}{}\n", output.stdout, output.stderr))
    });
    let failures: String = failures.collect();
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn each_mistake_has_one_error_with_advice() {
    let mut snapshot = String::new();
    for (extensions, text) in MENDED.iter().map(|it| (it.0, it.1)).chain(ADVISED.iter().copied()) {
        writeln!(snapshot, "--- {extensions}\n{text}\n---").unwrap();
        let (db, file) = open(extensions, text);
        for it in file.diagnostics(&db).list {
            writeln!(snapshot, "{} «{}» {}", it.code, &text[it.range], it.message).unwrap();
            for (range, note) in &it.related {
                writeln!(snapshot, "    «{}» {note}", &text[*range]).unwrap();
            }
            for help in &it.help {
                let before_flag = help.split(" with `--extensions").next().unwrap();
                writeln!(snapshot, "    help: {before_flag}").unwrap();
            }
        }
        snapshot.push('\n');
    }
    expect_file!["advice.txt"].assert_eq(&snapshot);
}
