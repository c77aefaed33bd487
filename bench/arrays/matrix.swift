// ifj23: extensions=all
// Nested arrays of Double, passed and returned: powers of a Markov chain's matrix.
func product(_ a: [24 of [24 of Double]], _ b: [24 of [24 of Double]]) -> [24 of [24 of Double]] {
    var result: [24 of [24 of Double]] = .init(repeating: .init(repeating: 0))
    for i in 0..<24 {
        for j in 0..<24 {
            var sum = 0.0
            for k in 0..<24 { sum += a[i][k] * b[k][j] }
            result[i][j] = sum
        }
    }
    return result
}

var step: [24 of [24 of Double]] = .init(repeating: .init(repeating: 0))
for i in 0..<24 {
    step[i][(i + 1) % 24] += 0.75
    step[i][i / 2] += 0.25
}
var power = step
for _ in 0..<(readInt() ?? 0) { power = product(power, step) }
write(Double2Int(power[0][1] * 1000000), "\n")
