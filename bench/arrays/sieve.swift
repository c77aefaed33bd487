// ifj23: extensions=all
// Filling, storing and iterating over a function's own array: the sieve of Eratosthenes.
func primes(below limit: Int) -> Int {
    var isPrime: [4096 of Bool] = .init(repeating: true)
    var n = 2
    while n * n < limit {
        if isPrime[n] {
            for multiple in stride(from: n * n, to: limit, by: n) { isPrime[multiple] = false }
        }
        n += 1
    }
    var count = limit - isPrime.count - 2
    for flag in isPrime {
        if flag { count += 1 }
    }
    return count
}

var total = 0
for round in 0..<(readInt() ?? 0) { total += primes(below: 4096 - round % 100) }
write(total, "\n")
