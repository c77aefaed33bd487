import Foundation

func square(_ x: Int) -> Int { x * x }
func twice(_ x: Int) -> Int {
    square(x)
}
func describe(score: Int) -> String {
    guard score >= 0 else { return "invalid" }
    switch score {
    case 0..<50: return "fail"
    case 50, 51: return "just"
    default: return "pass"
    }
}
func first(_ text: String?) -> Int {
    guard let t = text else { return 0 }
    return t.count
}
func hello() -> Void {
    print("hi", terminator: "")
}
func main() {
    var area = 2
    area *= 3
    let d = Double(area) / 4.0
    if let n = readInt() { print(n) }
    let name = readLine() ?? ""
    if name.isEmpty { print("none") }
    for c in name { print(c) }
    for i in stride(from: 0, to: 10, by: 2) { print(i) }
    var i = 0
    repeat { i += 1 } while i < 3
    print(describe(score: twice(area)), d, first(nil), String(i), -i)
    hello()
}
