//! What programs with parameters such as `[Int]` print.

use super::run;

const SUM: &str = "func sum(_ a: [Int]) -> Int { var s = 0; for n in a { s += n }; return s }\n";

#[test]
fn one_function_serves_every_length() {
    let program = "
        struct Box { var tag: Int; var items: [3 of Int] }
        func twice(_ a: inout [Int]) { for i in 0..<a.count { a[i] *= 2 } }
        func local() -> Int { var a = [1, 2]; twice(&a); return sum(a) }
        var one = [7], many: [100 of Int] = .init(repeating: 1), grid = [[1, 2], [3, 4]]
        var box = Box(tag: 9, items: [1, 2, 3]), row = 1
        twice(&one); twice(&many); twice(&grid[row]); twice(&box.items)
        write(sum(one), sum(many), sum(grid[0]), sum(grid[1]), sum(box.items), box.tag, local())";
    assert_eq!(run(&format!("{SUM}{program}"), ""), "142003141296");
}

#[test]
fn elements_have_any_type() {
    let program = r#"
        struct P { var x: Int; var y: Double? }
        struct Empty {}
        func last(_ a: [P]) -> P { return a[a.count - 1] }
        func last(_ a: [[2 of String]]) -> String { return a[a.count - 1][1] }
        func last(_ a: [Double]) -> Double { return a[a.count - 1] }
        func count(_ a: [Empty]) -> Int { var n = 0; for _ in a { n += 1 }; return n + a.count }
        write(last([P(x: 1), P(x: 2)]).x, last([["a", "b"], .init(repeating: "c")]))
        write(" \(last([1, 2, 3])) ", count([Empty(), Empty(), Empty()]))"#;
    assert_eq!(run(program, ""), "2c 3.0 6");
}

#[test]
fn an_index_is_checked_against_the_argument() {
    let program = "func third(_ a: [Int]) { write(a[2]) }; third([1, 2, 3]); third([1, 2])";
    assert_eq!(run(program, ""), "3<58>");
}

#[test]
fn the_exact_length_wins_among_any_number_of_overloads() {
    for overloads in [3, 40] {
        let exact =
            (2..overloads).map(|n| format!("func f(_ a: inout [{n} of Int]) {{ write({n}) }}\n"));
        let program = exact.collect::<String>()
            + "func f(_ a: inout [Int]) { write(0) }
               func g(_ a: inout [Int]) { f(&a) }
               var a = [1], b = [1, 2]
               f(&a); f(&b); g(&b)";
        assert_eq!(run(&program, ""), "020");
    }
}

#[test]
fn it_is_still_a_value() {
    let program = "
        var g = [1, 2, 3]
        func spoil(_ a: [Int]) -> Int { g[0] = 100; return a[0] }
        func shift(_ a: inout [Int], _ b: [Int]) { for i in 1..<a.count { a[i] = b[i - 1] } }
        func relay(_ a: inout [Int]) { shift(&a, a); for n in a { a[a.count - 1] += n } }
        func fallback(_ a: [Int] = [5, 6]) -> Int { return sum(a) * a.count }
        var h = [1, 2, 3]
        relay(&h)
        write(spoil(g), h[0], h[1], h[2], fallback(), fallback(h))";
    assert_eq!(run(&format!("{SUM}{program}"), ""), "11162224");
}
