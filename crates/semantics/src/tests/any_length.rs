//! The rules for parameters such as `[Int]`.

use super::check_statuses;

#[test]
fn any_array_of_the_same_elements_fits() {
    check_statuses(&[
        (0, "func f(_ a: [Int]) {}; f([1]); f([1, 2])"),
        (0, "func f(_ a: [Double], _ b: [Int?]) {}; f([1, 2], [nil, 3, 4])"),
        (0, "func f(_ a: [[2 of Int]]) {}; f([.init(repeating: 0), [1, 2]])"),
        (0, "struct P { var x: Int }; func f(_ a: inout [P]) { a[9].x = 1; f(&a) }"),
        (0, "func f(_ a: [Int] = [1, 2]) {}; f(); f(true ? [1] : [2])"),
        (4, "func f(_ a: [Double]) {}; let a = [1]; f(a)"),
        (4, "func f(_ a: [Int?]) {}; let a = [1]; f(a)"),
        (4, "func f(_ a: [Int]) {}; f([[1]])"),
        (4, "func f(_ a: [[2 of Int]]) {}; f([[1]])"),
        (4, "func f(_ a: [2 of Int]) {}; func g(_ a: [Int]) { f(a) }"),
        (8, "func f(_ a: [Int]) {}; f(.init(repeating: 0))"),
        (9, "func f(_ a: inout [Int], _ b: inout [Int]) { f(&a, &a) }"),
        (9, "func f(_ a: [Int]) { a[0] = 1 }"),
        (9, "func f(_ a: [Int]) { write(a[-1]) }"),
        (3, "func f(_ a: [Missing]) {}"),
    ]);
}

#[test]
fn only_a_parameter_has_such_a_type() {
    check_statuses(&[
        (2, "var a: [Int] = [1]"),
        (2, "func f() -> [Int] { return [1] }"),
        (2, "struct S { var a: [Int] }"),
        (2, "func f(_ a: [[Int]]) {}"),
        (2, "func f(_ a: [2 of [Int]]) {}"),
        (2, "func f(_ a: [Int]?) {}"),
        (2, "func f(_ a: [n of Int]) {}"),
        (7, "func f(_ a: [Int]) { let b = a }"),
        (7, "func f(_ a: [Int]) { let b: [1 of Int] = a }"),
        (7, "func f(_ a: [Int]) { f([a][0]) }"),
        (7, "func f(_ a: [Int]) { f(true ? a : a) }"),
        (7, "func f(_ a: [Int]) { f((1, a)) }"),
        (7, "func f(_ a: inout [Int]) { a = [1] }"),
        (7, "func f(_ a: inout [Int]) { f(&a); write((a = a).count) }"),
        (7, "func f(_ a: inout [Int], _ b: inout [Int]) { (a, b) = (b, a) }"),
        (4, "func f(_ a: [Int]) -> [1 of Int] { return a }"),
    ]);
}
