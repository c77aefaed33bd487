// Integer division in a small function: counts the pairs with no common divisor.
func greatestDivisor(_ first: Int, _ second: Int) -> Int {
    var a = first
    var b = second
    while b != 0 {
        let rest = a - a / b * b
        a = b
        b = rest
    }
    return a
}

let input = readInt()
let limit = input ?? 0
var pairs = 0
var high = 1
while high <= limit {
    var low = 1
    while low < high {
        let divisor = greatestDivisor(high, low)
        if divisor == 1 {
            pairs = pairs + 1
        } else {}
        low = low + 1
    }
    high = high + 1
}
write(pairs, "\n")
