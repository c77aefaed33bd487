// A first program: functions, labelled arguments, an optional and interpolation.
func greeting(to name: String?) -> String {
    return "Hello, \(name ?? "world")!"
}

func factorial(_ n: Int) -> Int {
    if n < 2 {
        return 1
    }
    return n * factorial(n - 1)
}

write(greeting(to: nil), "\n")
for n in 1...5 {
    write("\(n)! = \(factorial(n))\n")
}
