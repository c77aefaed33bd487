//! Snapshots of the style. Each also goes through the checks in `properties`.

mod properties;

use expect_test::{Expect, expect};
use ifj23_syntax::Extensions;

use self::properties::format_checked;
use super::format;

#[track_caller]
fn check(source: &str, expected: Expect) {
    expected.assert_eq(&format_checked(source, Extensions::ALL));
}

#[test]
fn spaces_and_braces() {
    check(
        "\n\nfunc  add (_ a :Int,to  b:Int?)->Int\n{\n\n\treturn a+( b ?? 0 )*2\n\n}\n\n\n\
         var x:Int?=add( 1 ,to :nil )\nif let x{write(x!)}\nelse\nif !( x==nil )&&true{\n}else{}\n\
         for _ in 0 ..< x! { continue }\nwhile(false){break}",
        expect![[r#"
            func add(_ a: Int, to b: Int?) -> Int {
                return a + (b ?? 0) * 2
            }

            var x: Int? = add(1, to: nil)
            if let x {
                write(x!)
            } else if !(x == nil) && true {} else {}
            for _ in 0..<x! {
                continue
            }
            while (false) {
                break
            }
        "#]],
    );
}

#[test]
fn operators_and_statements() {
    check(
        "func f(x:inout Int,by n:Int= - 1){x<<=n>0 ?~ x:- -x%0xFF;}\nvar a=1,b:Int;b=2\n\
         (a,b)=(b,a)\nouter :for i in stride(from:0,to:9,by:3){repeat{break  outer}\nwhile a<b}\n\
         do{f(x:& a)}\nwhile let s=readString(){}",
        expect![[r#"
            func f(x: inout Int, by n: Int = -1) {
                x <<= n > 0 ? ~x : - -x % 0xFF
            }
            var a = 1, b: Int
            b = 2
            (a, b) = (b, a)
            outer: for i in stride(from: 0, to: 9, by: 3) {
                repeat {
                    break outer
                } while a < b
            }
            do {
                f(x: &a)
            }
            while let s = readString() {}
        "#]],
    );
}

#[test]
fn aggregates() {
    check(
        "struct P{var x:Int=0;let row:[ 2 of[2 of Int?] ]}\n\
         var p=P(row: . init(repeating:[ 1,nil, ]))\np . row [0] [ 1 ]=p.row\n.count+1 .count",
        expect![[r#"
            struct P {
                var x: Int = 0
                let row: [2 of [2 of Int?]]
            }
            var p = P(row: .init(repeating: [1, nil,]))
            p.row[0][1] = p.row.count + 1 .count
        "#]],
    );
}

#[test]
fn keeps_a_semicolon_that_carries_meaning() {
    check(
        "func f() -> Int { return; f() }\nfunc g() -> Int { return\n1; }\na = b; (a, b) = (b, a);",
        expect![[r#"
            func f() -> Int {
                return;
                f()
            }
            func g() -> Int {
                return 1
            }
            a = b;
            (a, b) = (b, a)
        "#]],
    );
}

#[test]
fn comments() {
    check(
        "  // first  \n\n\n/* a */ /* b */ let a/* c */=1// d\nif a>0{// e\n\n// f\nf(/* g */a/* h */,\
         /* i */2)\n\n// j\n\n}// k\n// l\nelse{/* m */}\nfunc f()// n\n{\n// o\n}\n\
         let b = // p\n1 + // q\n2\nf(1, // r\n2 // s\n)\nf() /* t\n  u */ f()\n\n// last",
        expect![[r#"
            // first

            /* a */ /* b */ let a /* c */ = 1 // d
            if a > 0 { // e

                // f
                f(/* g */ a /* h */, /* i */ 2)

                // j
            } // k
            // l
            else { /* m */ }
            func f() // n
            {
                // o
            }
            let b = // p
                1 + // q
                    2
            f(
                1, // r
                2 // s
            )
            f()
            /* t
              u */ f()

            // last
        "#]],
    );
}

#[test]
fn strings() {
    check(
        "do {\nwrite( \"a  \\( f( 1,2 )+1 )\\(\"\\( x )\") \" )\nlet s=\n\"\"\"\n\t one \\\n\n\
         \t\\( 1+2 ) two\n\t\"\"\"\nf(\n\"\"\"\nx\n\"\"\", 1)\n}",
        expect![[r#"
            do {
                write("a  \(f(1, 2) + 1)\("\(x)") ")
                let s = """
                     one \

                    \(1 + 2) two
                    """
                f(
                    """
                    x
                    """, 1
                )
            }
        "#]],
    );
}

#[test]
fn keeps_breaks_in_lists_and_before_operators() {
    check(
        "let m = [[1, 0],\n[0, 1]]\nf(g(\n1))\nlet\nx\n=\na +\nb\nif a\n&& b { f(\n) }\n\
         let sign = n < 0 ? 1\n: n > 0 ? 2\n: 3",
        expect![[r#"
            let m = [
                [1, 0],
                [0, 1]
            ]
            f(g(
                1
            ))
            let x = a
                + b
            if a
                && b
            {
                f()
            }
            let sign = n < 0 ? 1
                : n > 0 ? 2
                : 3
        "#]],
    );
}

#[test]
fn wraps_long_lines() {
    let list = |element: &str, separator, count| vec![element; count].join(separator);
    let source = format!(
        "func f({}) -> Int {{\nif {} {{ write({}) }}\nreturn {}\n}}\nf(1) // {}",
        list("label name: Double", ", ", 5),
        list("first * 2 < second", " && ", 6),
        list("element(at: 1)", ", ", 9),
        list("optional", " ?? ", 20),
        list("word", " ", 22),
    );
    check(
        &source,
        expect![[r#"
        func f(
            label name: Double, label name: Double, label name: Double, label name: Double,
            label name: Double
        ) -> Int {
            if first * 2 < second && first * 2 < second && first * 2 < second && first * 2 < second
                && first * 2 < second && first * 2 < second
            {
                write(
                    element(at: 1), element(at: 1), element(at: 1), element(at: 1), element(at: 1),
                    element(at: 1), element(at: 1), element(at: 1), element(at: 1)
                )
            }
            return optional ?? optional ?? optional ?? optional ?? optional ?? optional ?? optional
                ?? optional ?? optional ?? optional ?? optional ?? optional ?? optional ?? optional
                ?? optional ?? optional ?? optional ?? optional ?? optional ?? optional
        }
        f(1) // word word word word word word word word word word word word word word word word word word word word word word
    "#]],
    );
}

#[test]
fn keeps_line_ends() {
    let lines = ["do{/*", "*/", "f(\"\"\"", "a", "\"\"\")}"];
    let formatted = format_checked(&lines.join("\n"), Extensions::ALL);
    for end in ["\r\n", "\r"] {
        assert_eq!(format_checked(&lines.join(end), Extensions::ALL), formatted.replace('\n', end));
    }
    assert_eq!(format_checked("f()\nf()\r\nf()\r\n", Extensions::ALL), "f()\r\nf()\r\nf()\r\n");
}

#[test]
fn files_without_code() {
    assert_eq!(format_checked(" \n\n", Extensions::NONE), "");
    assert_eq!(format_checked("\n/* a */", Extensions::NONE), "/* a */\n");
}

#[test]
fn refuses_syntax_errors() {
    let errors = |source| format(source, Extensions::DEFAULT).map_err(|errors| errors.len());
    assert_eq!(errors("let = 1\nfunc f( {}"), Err(2));
    assert_eq!(errors("x+=1"), Err(1));
    let source = "// ifj23: extensions=all\nx+=1";
    assert_eq!(errors(source).as_deref(), Ok("// ifj23: extensions=all\nx += 1\n"));
}

#[test]
fn long_chains_stay_flat() {
    let chain = |link: &str| link.repeat(10_000);
    for source in [
        format!("x = {}1", chain("a+")),
        format!("x = {}1", chain("a ?? ")),
        format!("x = {}1", chain("a ? 1 : ")),
        format!("x = {}a{}", chain("!"), chain(".b")),
        format!("{}{{}}", chain("if a {f()} else ")),
    ] {
        let formatted = format(&source, Extensions::ALL).unwrap();
        assert!(formatted.len() < 3 * source.len());
        assert!(!formatted.contains("     "));
    }
}

#[test]
fn classic() {
    check(
        "// ifj23: extensions=all,CLASSIC\n\
         l:for(var i=0,j=9;i<j;i ++,-- j){a [ i ++ ]=b=- --j+j--- 1;continue l}\n\
         for( ; ; ){}\nfor(;x;/* c */){}\nx=y;( a++ ,'b' );++ x;end :goto  end;u=UInt (7u)",
        expect![[r#"
            // ifj23: extensions=all,CLASSIC
            l: for (var i = 0, j = 9; i < j; i++, --j) {
                a[i++] = b = - --j + j-- - 1
                continue l
            }
            for (;;) {}
            for (; x; /* c */) {}
            x = y;
            (a++, 'b')
            ++x
            end:
            goto end
            u = UInt(7u)
        "#]],
    );
}

#[test]
fn attributes_and_arrays_of_any_length() {
    check(
        "// ifj23: extensions=all\n\
         write(1);@inline ( always )func f(_ a:inout [ Int ],b:[[2 of Int?]]){}\n\
         // Why.\n@inline(never) // Here.\n  func g(){}",
        expect![[r#"
            // ifj23: extensions=all
            write(1)
            @inline(always)
            func f(_ a: inout [Int], b: [[2 of Int?]]) {}
            // Why.
            @inline(never) // Here.
            func g() {}
        "#]],
    );
}
