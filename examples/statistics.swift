// Reads whole numbers, one on each line, and describes them.
func squareRoot(of x: Double) -> Double {
    if x == 0 {
        return 0
    }
    // Newton's method comes down to the root from above.
    var guess = x + 1
    while true {
        let better = (guess + x / guess) / 2
        if better >= guess {
            return guess
        }
        guess = better
    }
}

var count = 0
var sum = 0.0
var sumOfSquares = 0.0
var largest: Int?

while true {
    let number = readInt()
    if let number {
        let value = Int2Double(number)
        count = count + 1
        sum = sum + value
        sumOfSquares = sumOfSquares + value * value
        if largest == nil || number > largest! {
            largest = number
        }
    } else {
        break
    }
}

if let largest {
    let mean = sum / Int2Double(count)
    let variance = sumOfSquares / Int2Double(count) - mean * mean
    write("count      \(count)\n")
    write("largest    \(largest)\n")
    write("mean       \(mean)\n")
    write("deviation  \(squareRoot(of: variance))\n")
} else {
    write("no numbers\n")
}
