// ifj23: extensions=all
// The sieve of Eratosthenes.
var isPrime: [200 of Bool] = .init(repeating: true)
var found = 0

for n in 2..<isPrime.count {
    if !isPrime[n] {
        continue
    }
    found += 1
    write(n, found % 10 == 0 ? "\n" : " ")
    for multiple in stride(from: n * n, to: isPrime.count, by: n) {
        isPrime[multiple] = false
    }
}
write("\n\(found) primes below \(isPrime.count)\n")
